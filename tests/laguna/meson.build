# SPDX-License-Identifier: GPL-2.0-or-later
# Our test programs. QEMU's tests/meson.build reads this file.

if not config_all_devices.has_key('CONFIG_LAGUNA')
  subdir_done()
endif

executable('test-laguna-core', laguna_core, genh,
           files('../unit/laguna-kernels.c', '../unit/laguna-reference.c',
                 '../unit/laguna-render.c', '../unit/laguna-y4m.c',
                 '../unit/laguna-vga.c',
                 '../unit/test-laguna-core.c'),
           dependencies: [qemuutil], link_args: ['-lyuv'],
           build_by_default: false)

# For the qtests of any card
laguna_qtest_library = files('../qtest/laguna/clip.c',
                             '../qtest/laguna/machine.c',
                             '../qtest/laguna/stream.c')

laguna_qtest_cases = []
foreach unit : ['beam', 'card', 'cursor', 'display', 'engine', 'faults',
                'letter', 'migration', 'mistakes', 'monitor', 'pci', 'playing',
                'rambus', 'random-blits', 'safety', 'serial', 'source', 'vga',
                'vport']
  laguna_qtest_cases += files('../qtest/laguna' / unit + '.c')
endforeach
executable('laguna-test', files('../qtest/laguna-test.c'), laguna_qtest_cases,
           laguna_qtest_library, dependencies: [qemuutil, qos],
           include_directories: include_directories('../qtest'),
           build_by_default: false)

gd5446_qtest_cases = []
foreach unit : ['capture', 'card', 'differences', 'display', 'engine',
                'forgiven', 'host', 'identity', 'migration', 'peer', 'window']
  gd5446_qtest_cases += files('../qtest/gd5446' / unit + '.c')
endforeach
executable('gd5446-test', files('../qtest/gd5446-test.c'), gd5446_qtest_cases,
           laguna_qtest_library, dependencies: [qemuutil, qos],
           include_directories: include_directories('../qtest'),
           build_by_default: false)

vga_qtest_cases = []
foreach unit : ['addresses', 'beam', 'card', 'graphics', 'host', 'ports',
                'random-accesses', 'random-pictures', 'raster',
                'reference-host', 'reference-picture', 'text']
  vga_qtest_cases += files('../qtest/vga' / unit + '.c')
endforeach
executable('vga-test', files('../qtest/vga-test.c'), vga_qtest_cases,
           laguna_qtest_library, dependencies: [qemuutil, qos],
           include_directories: include_directories('../qtest'),
           build_by_default: false)

# The rest link the emulator itself, which QEMU's meson.build has just left
# in these variables.
if target != 'x86_64-softmmu'
  subdir_done()
endif

laguna_programs = {
  'bench': [files('../bench/blits.c', '../bench/capture.c', '../bench/cards.c',
                  '../bench/main.c', '../bench/scanout.c',
                  '../bench/vga-refresh.c'), ['-lyuv']],
  'fuzz': [files('../fuzz/fuzz.c', '../fuzz/script.c'), ['-fsanitize=fuzzer']],
  'recompute-test': [files('../fuzz/recompute.c', '../fuzz/script.c'), []],
  'soak': [files('../fuzz/script.c', '../fuzz/soak.c'), []],
  'text-console': [files('text-console.c'), []],
}
foreach name, program : laguna_programs
  executable('laguna-' + name, program[0], 'machine.c', genh,
             objects: lib.extract_all_objects(recursive: true),
             dependencies: arch_deps,
             link_args: link_args + program[1],
             build_by_default: false)
endforeach
