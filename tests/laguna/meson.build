# SPDX-License-Identifier: GPL-2.0-or-later
# Our test programs. QEMU's tests/meson.build reads this file, and
# 'meson test --suite laguna' runs them.

if not config_all_devices.has_key('CONFIG_LAGUNA') or host_os == 'windows'
  subdir_done()
endif

laguna_runner = files('run-cases.py')
laguna_run = {'protocol': 'tap', 'is_parallel': false, 'timeout': 0}
laguna_tests = []

# Unit tests

laguna_yuv = cc.find_library('yuv', required: false)
laguna_unit_cases = files(
  '../unit/laguna-kernels.c',
  '../unit/laguna-reference.c',
  '../unit/laguna-render.c',
  '../unit/laguna-vga.c',
  '../unit/laguna-y4m.c',
  '../unit/test-laguna-core.c',
)
if laguna_yuv.found()
  exe = executable('test-laguna-core', laguna_unit_cases, laguna_core, genh,
                   dependencies: [qemuutil, pixman, laguna_yuv],
                   build_by_default: false)
  laguna_tests += exe
  laguna_arguments = [laguna_runner, exe]
else
  laguna_arguments = ['-c', 'exit("Install libyuv, and configure again.")']
endif
test('laguna/core', python, args: laguna_arguments, suite: 'laguna',
     kwargs: laguna_run)

# QTests: NAME-test.c with its cases in the folder NAME

laguna_qtest_library = static_library(
  'laguna-qtest', genh,
  files('../qtest/laguna/board.c', '../qtest/laguna/clip.c',
        '../qtest/laguna/machine.c', '../qtest/laguna/stream.c'),
  include_directories: include_directories('../qtest'),
  build_by_default: false)

laguna_qtests = {
  'laguna': ['beam', 'card', 'cursor', 'display', 'engine', 'faults',
             'letter', 'migration', 'mistakes', 'monitor', 'pci', 'playing',
             'rambus', 'random-blits', 'safety', 'serial', 'source', 'vga',
             'vport'],
  'gd5446': ['capture', 'card', 'differences', 'display', 'engine', 'forgiven',
             'host', 'identity', 'migration', 'peer', 'window'],
  'vga': ['addresses', 'beam', 'card', 'graphics', 'host', 'ports',
          'random-accesses', 'random-pictures', 'raster', 'reference-host',
          'reference-picture', 'text'],
}
# The cases of these share a QEMU.
laguna_sharing = ['vga']
# The emulators for which tests/qtest/laguna/board.c knows a machine
laguna_boards = ['i386', 'x86_64', 'ppc', 'ppc64', 'arm', 'aarch64']

foreach name, units : laguna_qtests
  sources = files('../qtest' / name + '-test.c')
  foreach unit : units
    sources += files('../qtest' / name / unit + '.c')
  endforeach
  exe = executable(name + '-test', sources, link_with: laguna_qtest_library,
                   dependencies: [qemuutil, qos],
                   include_directories: include_directories('../qtest'),
                   build_by_default: false)
  laguna_tests += exe
  foreach arch : laguna_boards
    if emulators.has_key('qemu-system-' + arch)
      qemu = emulators['qemu-system-' + arch]
      test('laguna-@0@/@1@'.format(arch, name), python,
           args: [laguna_runner, name in laguna_sharing ? '--share' : [], exe],
           env: {'QTEST_QEMU_BINARY': qemu.full_path()}, depends: qemu,
           suite: ['laguna', 'laguna-' + arch], kwargs: laguna_run)
    endif
  endforeach
endforeach
alias_target('laguna-qtests', laguna_tests)

# The rest link the emulator itself. QEMU's meson.build leaves the last that it
# has made in these variables, and it must be the PC's.

if target == 'x86_64-softmmu'
  # Sources, and options for the linker. A NAME-test is a test.
  laguna_programs = {
    'bench': [files('../bench/blits.c', '../bench/capture.c',
                    '../bench/cards.c', '../bench/main.c', '../bench/pixman.c',
                    '../bench/scanout.c', '../bench/vga-refresh.c'),
              ['-lyuv']],
    'coalescing-test': [files('coalescing.c'),
                        ['-Wl,--wrap=qemu_flush_coalesced_mmio_buffer']],
    'fuzz': [files('../fuzz/fuzz.c', '../fuzz/script.c'),
             ['-fsanitize=fuzzer']],
    'recompute-test': [files('../fuzz/recompute.c', '../fuzz/script.c'), []],
    'soak': [files('../fuzz/script.c', '../fuzz/soak.c'), []],
    'text-console-test': [files('text-console.c'), []],
  }
  # QEMU looks for its firmware in a folder of this name beside the program.
  run_command('ln', '-sf', '../../qemu-bundle', meson.current_build_dir(),
              check: true)
  foreach name, program : laguna_programs
    exe = executable('laguna-' + name, program[0], 'machine.c', genh,
                     objects: lib.extract_all_objects(recursive: true),
                     dependencies: arch_deps,
                     link_args: link_args + program[1],
                     build_by_default: false)
    if name.endswith('-test')
      laguna_tests += exe
      test('laguna/' + name, python, args: [laguna_runner, exe],
           suite: 'laguna', kwargs: laguna_run)
    endif
  endforeach
endif
alias_target('laguna-tests', laguna_tests)
