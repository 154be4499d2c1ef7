# SPDX-License-Identifier: GPL-2.0-or-later
"""Build QEMU with the device: build.py FLAVOUR [NINJA-TARGET...]"""

import platform
import re
import shlex
import sys
from pathlib import Path
from typing import Dict, List, Mapping, Optional, Sequence

import debian
import firmware
import qemutree
from project import (BUILD, FIRMWARE, QEMU, QEMU_TREE, Failure, locked, main,
                     produce, remembered, run, say, symlink, version)

MESON_NEEDED = (1, 5)
PREFIX = 'usr/local'
HOST = platform.machine()
COMMON_OPTIONS = [
    f'--python={sys.executable}', f'--prefix=/{PREFIX}',
    f'--with-pkgversion=Laguna for QEMU {version()}',
    '--without-default-features', '--disable-install-blobs', '--disable-docs',
    '--disable-debug-info', '--enable-pixman', '--enable-png',
    # Our own files are compiled with -Werror by 'make lint'.
    '--disable-werror',
]
# VNC's passwords need GnuTLS, curses needs iconv, and 9p needs attr. libvirt
# asks for seccomp and vhost.
FEATURES = ['tcg', 'sdl', 'gtk', 'curses', 'iconv', 'vnc', 'gnutls', 'slirp',
            'vvfat', 'vdi', 'vmdk', 'vpc', 'vhdx']
LINUX_FEATURES = ['virtfs', 'attr', 'seccomp', 'vhost-kernel', 'vhost-net']

FEW_DEVICES = ['--without-default-devices',
               '--with-devices-x86_64=laguna-tests']
# The qtests run no guest code, but QEMU wants one accelerator to be built.
QTESTS_ONLY = [*FEW_DEVICES, *(['--disable-tcg', '--enable-kvm']
                               if HOST == 'x86_64' else [])]
TEST_FLAVOURS = {
    'sanitize': [*QTESTS_ONLY, '--cc=clang', '--enable-asan', '--enable-ubsan',
                 '-Doptimization=1',
                 '--extra-cflags=-gline-tables-only -fno-sanitize-recover=all '
                 '-fsanitize=fuzzer-no-link -fsanitize-coverage-allowlist='
                 f'{QEMU_TREE}/tests/fuzz/instrumented.txt'],
    'coverage': [*QTESTS_ONLY, '--enable-gcov', '-Doptimization=0',
                 '--extra-cflags=-fprofile-filter-files=display/laguna/'],
}


def emulator(target: str) -> str:
    return f'qemu-system-{target}'


def other_targets() -> List[str]:
    """The emulators that TARGETS asks for besides the PC's."""
    words = re.findall(r'[^\s,]+', remembered('TARGETS'))
    return sorted({word.removesuffix('-softmmu') for word in words} -
                  {'x86_64'})


def target_options(others: Sequence[str]) -> List[str]:
    # The PC's comes last, for the sake of tests/laguna/meson.build.
    names = ','.join(f'{target}-softmmu' for target in (*others, 'x86_64'))
    return [f'--target-list={names}',
            '--enable-fdt=system' if others else '--disable-fdt']


def feature_options(others: Sequence[str]) -> List[str]:
    features = list(FEATURES)
    if sys.platform == 'linux':
        features += LINUX_FEATURES
        # 'auto' would not do: --without-default-features turns that off.
        if HOST in ('x86_64', *others):
            features.append('kvm')
    return [f'--enable-{feature}' for feature in features]


def release_options() -> List[str]:
    others = other_targets()
    for target in others:
        if not (QEMU_TREE / f'configs/targets/{target}-softmmu.mak').exists():
            raise Failure(f"TARGETS: QEMU has no '{target}'. Give names such "
                          "as ppc and aarch64, or TARGETS= for none.")
    try:
        own = shlex.split(remembered('CONFIGURE'))
    except ValueError as error:
        raise Failure(f'CONFIGURE: {error}. Quote it as in a shell.') from None
    return [*target_options(others), *feature_options(others), *own]


def _system_meson_is_new_enough() -> bool:
    found = run([sys.executable, '-c',
                 'import importlib.metadata as m\n'
                 'print(*[d.version for d in m.distributions(name="meson")])'
                 ], 'Python cannot list its packages.', quiet=True)
    return tuple(map(int, re.findall(r'\d+', found)[:2])) >= MESON_NEEDED


def meson_environment(tree: Path = QEMU_TREE) -> Dict[str, str]:
    """Bring in trixie's meson, unless QEMU or the machine has one."""
    if (any((tree / 'python/wheels').glob('meson*')) or
            _system_meson_is_new_enough()):
        return {}
    with locked(BUILD / 'meson'):
        root = produce(BUILD / 'meson', debian.SUITE,
                       lambda root: debian.unpack_binaries(['meson'], root))
    return {'PYTHONPATH': str(root / 'usr/lib/python3/dist-packages')}


def configure(folder: Path, tree: Path, options: Sequence[str],
              env: Optional[Mapping[str, str]] = None) -> None:
    """A new tree empties `folder`. New options keep the objects that fit."""
    # A git checkout of QEMU has to fetch its subprojects; a release has them.
    complete = (tree / 'subprojects/keycodemapdb').is_dir()
    words = [*COMMON_OPTIONS, *(['--disable-download'] if complete else []),
             *options]

    def make(_: Path) -> None:
        say(f'Configuring QEMU ({folder.name})')
        run([tree / 'configure', *words],
            "QEMU's configure failed. The lines above name the option that "
            'it does not know, or the tool or library that is missing. Mend '
            'CONFIGURE or install that, and run make again.',
            cwd=folder, env={**meson_environment(tree), **(env or {})},
            quiet=True)

    produce(folder, (tree / '.origin').read_text(), lambda _: None)
    produce(folder / 'configured', repr(words), make)
    # QEMU looks for its data in this folder beside the program.
    symlink(folder / 'qemu-bundle' / PREFIX / 'share/qemu-firmware', FIRMWARE)


def ninja(folder: Path, tree: Path, targets: Sequence[str]) -> None:
    run(['ninja', '-C', folder, *targets],
        'the build failed: see the first error above.',
        env=meson_environment(tree))


def prepare() -> None:
    """Make the tree and the firmware ready."""
    firmware.prepare(qemutree.prepare(), bool(other_targets()))


def build(flavour: str, targets: Sequence[str]) -> Path:
    """Build the emulators and `targets`, and return the flavour's folder."""
    prepare()
    folder = BUILD / flavour
    programs = [QEMU.name]
    if flavour == 'release':
        options = release_options()
        programs += map(emulator, other_targets())
    else:
        options = [*target_options([]), *TEST_FLAVOURS[flavour]]
    with locked(folder):
        configure(folder, QEMU_TREE, options)
        ninja(folder, QEMU_TREE, [*programs, *targets])
    if flavour == 'release':
        for program in programs:
            symlink(BUILD / program, Path(flavour) / program)
    return folder


def _from_command_line() -> None:
    build(sys.argv[1], sys.argv[2:])


if __name__ == '__main__':
    main(_from_command_line)
