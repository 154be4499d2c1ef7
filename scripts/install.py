# SPDX-License-Identifier: GPL-2.0-or-later
"""install.py install | uninstall | deb

The emulator and its firmware go in a folder of their own, and the command has
a name of its own, so that nothing clashes with the distribution's QEMU.
"""

import gzip
import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Dict

from build import emulator, other_targets
from project import (BUILD, FIRMWARE, QEMU, QEMU_TREE, ROOT, Failure, main,
                     run, say, symlink, version)

PACKAGE = 'laguna-qemu'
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


def deb() -> None:
    architecture = run(['dpkg', '--print-architecture'], 'dpkg has failed.',
                       quiet=True).strip()
    # For dpkg, 1.1~dev comes before 1.1.
    number = (f"{version().replace('-', '~')}+qemu"
              f"{(QEMU_TREE / 'VERSION').read_text().strip()}")
    package = BUILD / f'{PACKAGE}_{number}_{architecture}.deb'
    with tempfile.TemporaryDirectory(dir=BUILD) as work:
        root = Path(work, 'root')
        _copy_into(root / 'usr')
        size = sum(file.lstat().st_size for file in root.rglob('*')) // 1024
        _put(root / 'DEBIAN/control', f'''\
Package: {PACKAGE}
Version: {number}
Architecture: {architecture}
Maintainer: {MAINTAINER}
Installed-Size: {size}
Depends: {_libraries(Path(work), root / 'usr' / PROGRAM.parent)}
Section: otherosfs
Priority: optional
Description: QEMU with the Cirrus Logic Laguna graphics card
 An x86 system emulator, {COMMAND.name}, with its own firmware.
 It installs beside the distribution's QEMU.
'''.encode())
        run(['dpkg-deb', '--root-owner-group', '-Zgzip', '--build', root,
             package], 'the package cannot be written.', quiet=True)
    say(f'The package is {package}')


def _from_command_line() -> None:
    try:
        {job.__name__: job for job in (install, uninstall, deb)}[sys.argv[1]]()
    except OSError as error:
        raise Failure(f'{error.filename}: {error.strerror}. Use sudo, or give '
                      'a folder of your own, as in PREFIX=~/.local.') from None


if __name__ == '__main__':
    main(_from_command_line)
