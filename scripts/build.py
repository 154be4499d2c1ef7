# SPDX-License-Identifier: GPL-2.0-or-later
"""Build QEMU with the device: build.py FLAVOUR [NINJA-TARGET...]"""

import platform
import re
import sys
from pathlib import Path
from typing import Dict, List, Sequence

import debian
import firmware
import qemutree
from project import (BUILD, FIRMWARE, QEMU, QEMU_TREE, locked, main, produce,
                     run, say, symlink)

MESON_NEEDED = (1, 5)
PREFIX = 'usr/local'
COMMON_OPTIONS = [
    '--target-list=x86_64-softmmu', f'--python={sys.executable}',
    f'--prefix=/{PREFIX}', '--without-default-features',
    '--disable-install-blobs', '--disable-docs', '--disable-fdt',
    '--enable-pixman', '--enable-png',
    # Our own files are compiled with -Werror by 'make lint'.
    '--disable-werror',
]
# The qtests run no guest code, but QEMU wants one accelerator to be built.
QTESTS_ONLY = ['--without-default-devices',
               '--with-devices-x86_64=laguna-tests',
               *(['--disable-tcg', '--enable-kvm']
                 if platform.machine() == 'x86_64' else [])]
FLAVOURS = {
    'release': ['--enable-tcg', '-Dkvm=auto', '--enable-sdl', '--enable-vnc',
                '--enable-slirp', '--enable-vvfat', '--enable-vdi',
                '--enable-vmdk', '--enable-vpc', '--enable-vhdx',
                '--disable-debug-info'],
    'sanitize': [*QTESTS_ONLY, '--cc=clang', '--enable-asan', '--enable-ubsan',
                 '--disable-debug-info', '-Doptimization=1',
                 '--extra-cflags=-gline-tables-only -fno-sanitize-recover=all '
                 '-fsanitize=fuzzer-no-link -fsanitize-coverage-allowlist='
                 f'{QEMU_TREE}/tests/fuzz/instrumented.txt'],
    'coverage': [*QTESTS_ONLY, '--enable-gcov', '--disable-debug-info',
                 '-Doptimization=0',
                 '--extra-cflags=-fprofile-filter-files=display/laguna/'],
}


def _system_meson_is_new_enough() -> bool:
    version = run([sys.executable, '-c',
                   'import importlib.metadata as m\n'
                   'print(*[d.version for d in m.distributions(name="meson")])'
                   ], 'Python cannot list its packages.', quiet=True)
    return tuple(map(int, re.findall(r'\d+', version)[:2])) >= MESON_NEEDED


def _meson_environment() -> Dict[str, str]:
    """Bring in trixie's meson, unless QEMU or the machine has one."""
    if (any((QEMU_TREE / 'python/wheels').glob('meson*')) or
            _system_meson_is_new_enough()):
        return {}
    root = produce(BUILD / 'meson', debian.SUITE,
                   lambda root: debian.unpack_binaries(['meson'], root))
    return {'PYTHONPATH': str(root / 'usr/lib/python3/dist-packages')}


def _options(flavour: str) -> List[str]:
    # A git checkout of QEMU has to fetch its subprojects; a release has them.
    complete = (QEMU_TREE / 'subprojects/keycodemapdb').is_dir()
    return (COMMON_OPTIONS + FLAVOURS[flavour] +
            (['--disable-download'] if complete else []))


def build(flavour: str, targets: Sequence[str]) -> Path:
    """Build the emulator and `targets`, and return the flavour's folder."""
    tree_key = qemutree.prepare()
    firmware.prepare(tree_key)
    env = _meson_environment()
    options = _options(flavour)

    def configure(folder: Path) -> None:
        say(f'Configuring QEMU ({flavour})')
        run([QEMU_TREE / 'configure', *options],
            "QEMU's configure failed. The lines above name the tool or "
            'library that is missing: install it and run make again.',
            cwd=folder, env=env, quiet=True)

    folder = BUILD / flavour
    with locked(folder):
        produce(folder, repr((tree_key, options)), configure)
        # QEMU looks for its data in this folder beside the program.
        symlink(folder / 'qemu-bundle' / PREFIX / 'share/qemu-firmware',
                FIRMWARE)
        symlink(folder / 'tests/laguna/qemu-bundle', folder / 'qemu-bundle')
        run(['ninja', '-C', folder, QEMU.name, *targets],
            'the build failed: see the first error above.', env=env)
    if flavour == 'release':
        symlink(QEMU, Path(flavour) / QEMU.name)
    return folder


def _from_command_line() -> None:
    build(sys.argv[1], sys.argv[2:])


if __name__ == '__main__':
    main(_from_command_line)
