# SPDX-License-Identifier: GPL-2.0-or-later
"""install.py install | uninstall | deb

The emulator and its firmware go in a folder of their own, and the command has
a name of its own, so that nothing clashes with the distribution's QEMU.
"""

import gzip
import hashlib
import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Dict

import linuxdriver
from build import emulator, other_targets
from project import (BUILD, FIRMWARE, QEMU, QEMU_TREE, ROOT, Failure, main,
                     run, say, symlink, version)

PACKAGE = 'laguna-qemu'
DRIVER_PACKAGE = 'laguna-dkms'
MAINTAINER = 'Laguna for QEMU <laguna@project.invalid>'

HOME = Path('lib') / PACKAGE
PROGRAM = HOME / 'bin' / QEMU.name
COMMAND = Path('bin/qemu-system-laguna')
MAN_PAGE = Path(f'share/man/man1/{COMMAND.name}.1.gz')
NOTICES = Path('share/doc') / PACKAGE


def _notices() -> Dict[str, Path]:
    notices = {
        'copyright': ROOT / 'docs/copyright.txt',
        'GPL-2': ROOT / 'LICENSE',
        'LGPL-3': ROOT / 'firmware/COPYING.LESSER',
        'GPL-3': ROOT / 'firmware/COPYING',
        'LGPL-2.1': QEMU_TREE / 'COPYING.LIB',
        'qemu.LICENSE': QEMU_TREE / 'LICENSE',
        'qemu.copyright': QEMU_TREE / 'debian/copyright',
        'qemu-firmware.README': QEMU_TREE / 'pc-bios/README',
    }
    for file in BUILD.glob('firmware-packages/usr/share/doc/*/copyright'):
        notices[f'{file.parent.name}.copyright'] = file
    return {name: file for name, file in notices.items() if file.exists()}


def _put(target: Path, data: bytes, mode: int = 0o644) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    # A running emulator cannot be written to, but can be replaced.
    target.unlink(missing_ok=True)
    target.write_bytes(data)
    target.chmod(mode)


def _copy_into(prefix: Path) -> None:
    os.umask(0o022)
    _put(prefix / PROGRAM, QEMU.read_bytes(), 0o755)
    symlink(prefix / COMMAND, '..' / PROGRAM)
    for target in other_targets():
        program = PROGRAM.with_name(emulator(target))
        _put(prefix / program, (BUILD / program.name).read_bytes(), 0o755)
        symlink(prefix / f'{COMMAND}-{target}', '..' / program)
    # QEMU finds this folder from where the program is.
    data = prefix / HOME / 'share/qemu'
    for image in FIRMWARE.iterdir():
        _put(data / image.name, image.read_bytes())
    for keymap in (QEMU_TREE / 'pc-bios/keymaps').iterdir():
        if keymap.name != 'meson.build':
            _put(data / 'keymaps' / keymap.name, keymap.read_bytes())
    page = (ROOT / 'docs' / MAN_PAGE.stem).read_bytes()
    page = page.replace(b'@VERSION@', version().encode())
    _put(prefix / MAN_PAGE, gzip.compress(page, mtime=0))
    for name, file in _notices().items():
        _put(prefix / NOTICES / name, file.read_bytes())


def _prefix() -> Path:
    prefix = Path(os.environ.get('PREFIX') or '/usr/local').expanduser()
    return Path(os.environ.get('DESTDIR', '') + str(prefix.absolute()))


def install() -> None:
    _copy_into(_prefix())
    say(f'Installed {_prefix() / COMMAND}')


def uninstall() -> None:
    for file in COMMAND, MAN_PAGE, *_prefix().glob(f'{COMMAND}-*'):
        (_prefix() / file).unlink(missing_ok=True)
    for folder in HOME, NOTICES:
        if (_prefix() / folder).exists():
            shutil.rmtree(_prefix() / folder)


def _libraries(work: Path, programs: Path) -> str:
    _put(work / 'debian/control', b'Source: any\n')
    output = run(['dpkg-shlibdeps', '-O', *programs.iterdir()],
                 "the emulator's libraries are in no package.", cwd=work,
                 quiet=True)
    return output.rpartition('shlibs:Depends=')[2].strip()


def _package_version() -> str:
    """For dpkg, 1.1~dev comes before 1.1."""
    return version().replace('-', '~')


def _pack(root: Path, name: str, number: str, architecture: str,
          fields: str) -> Path:
    package = BUILD / f'{name}_{number}_{architecture}.deb'
    files = [file for file in sorted(root.glob('usr/**/*'))
             if file.is_file() and not file.is_symlink()]
    _put(root / 'DEBIAN/md5sums', ''.join(
        f'{hashlib.md5(file.read_bytes()).hexdigest()}  '
        f'{file.relative_to(root)}\n' for file in files).encode())
    _put(root / 'DEBIAN/control', f'''\
Package: {name}
Version: {number}
Architecture: {architecture}
Maintainer: {MAINTAINER}
Installed-Size: {sum(file.stat().st_size for file in files) // 1024}
Priority: optional
{fields}'''.encode())
    run(['dpkg-deb', '--root-owner-group', '-Zgzip', '--build', root, package],
        'the package cannot be written.', quiet=True)
    return package


def emulator_deb() -> Path:
    architecture = run(['dpkg', '--print-architecture'], 'dpkg has failed.',
                       quiet=True).strip()
    number = (f'{_package_version()}+qemu'
              f"{(QEMU_TREE / 'VERSION').read_text().strip()}")
    with tempfile.TemporaryDirectory(dir=BUILD) as work:
        root = Path(work, 'root')
        _copy_into(root / 'usr')
        return _pack(root, PACKAGE, number, architecture, f'''\
Depends: {_libraries(Path(work), root / 'usr' / PROGRAM.parent)}
Section: otherosfs
Description: QEMU with the Cirrus Logic Laguna graphics card
 An x86 system emulator, {COMMAND.name}, with its own firmware.
 It installs beside the distribution's QEMU.
''')


def driver_deb() -> Path:
    """The Linux driver's source, which DKMS builds in the guest."""
    number = _package_version()
    source = linuxdriver.SOURCE
    places = {
        **{file: f'usr/src/laguna-{number}'
           for file in (*linuxdriver.sources(), source / 'dkms.conf')},
        source / 'package/copyright': f'usr/share/doc/{DRIVER_PACKAGE}',
        source / 'package/postinst': 'DEBIAN',
        source / 'package/prerm': 'DEBIAN',
    }
    os.umask(0o022)
    with tempfile.TemporaryDirectory(dir=BUILD) as work:
        root = Path(work, 'root')
        for file, folder in places.items():
            _put(root / folder / file.name,
                 file.read_bytes().replace(b'@VERSION@', number.encode()),
                 0o755 if folder == 'DEBIAN' else 0o644)
        return _pack(root, DRIVER_PACKAGE, number, 'all', '''\
Depends: dkms
Recommends: linux-headers-amd64 | linux-headers-generic
Section: kernel
Description: Linux driver for the Cirrus Logic Laguna graphics card
 The source of the module "laguna", which DKMS builds for Linux 6.12 or later.
 It gives the CL-GD5462, CL-GD5464 and CL-GD5465 a DRM display and V4L2 video
 capture. Install it in the guest, not on the machine that runs QEMU.
''')


def deb() -> None:
    say(f'The package is {emulator_deb()}')
    say(f"The Linux driver's package, for guests, is {driver_deb()}")


def _from_command_line() -> None:
    try:
        {job.__name__: job for job in (install, uninstall, deb)}[sys.argv[1]]()
    except OSError as error:
        raise Failure(f'{error.filename}: {error.strerror}. Use sudo, or give '
                      'a folder of your own, as in PREFIX=~/.local.') from None


if __name__ == '__main__':
    main(_from_command_line)
