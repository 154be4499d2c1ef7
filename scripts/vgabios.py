# SPDX-License-Identifier: GPL-2.0-or-later
"""Build the video BIOSes from SeaBIOS's source and firmware/."""

import os
import platform
import shutil
import sys
from pathlib import Path
from typing import List

import debian
import gopdriver
from project import (BUILD, ROOT, Failure, fingerprint, locked, produce, run,
                     say)

# Each back end's folder, and its device ID. QEMU changes that to suit a model.
CHIPS = {'laguna': 0x00d4, 'gd5446': 0x00b8}
# The size is part of the migration format, so it must never change.
ROM_BYTES = 64 * 1024
OURS = ROOT / 'firmware'
FOLDER = BUILD / 'vgabios'
CROSS_PREFIX = '' if platform.machine() == 'x86_64' else 'x86_64-linux-gnu-'
REMEDY = 'Set SEABIOS_SRC to a folder with the source of SeaBIOS 1.16.'


def name(chip: str) -> str:
    return f'vgabios-{chip}.bin'


def _folders(chip: str) -> List[Path]:
    return [OURS / 'common', OURS / 'bios', OURS / chip]


def _is_seabios(tree: Path) -> bool:
    return (tree / 'vgasrc/vgahw.h').is_file()


def _remembered(choice: Path) -> str:
    return choice.read_text() if choice.exists() else ''


def _origin() -> str:
    """The tree to copy, or '' for Debian's. SEABIOS_SRC is remembered."""
    choice = BUILD / 'seabios-src.choice'
    given = os.environ.get('SEABIOS_SRC')
    if given is not None:
        given = given and str(Path(given).expanduser().resolve())
        if given and not _is_seabios(Path(given)):
            raise Failure(f'{given} is not a SeaBIOS source tree. {REMEDY}')
        choice.write_text(given)
    if _remembered(choice):
        return _remembered(choice)
    qemu = _remembered(BUILD / 'qemu-src.choice')
    if qemu and _is_seabios(Path(qemu, 'roms/seabios')):
        return str(Path(qemu, 'roms/seabios'))
    return ''


def _fetch(origin: str, tree: Path) -> None:
    if not origin:
        try:
            debian.unpack_source('seabios', tree)
        except Failure as failure:
            raise Failure("the video BIOS needs SeaBIOS's source, and "
                          f"Debian's cannot be had: {failure}\nTo do without "
                          f'Debian: {REMEDY}') from None
        return
    if not _is_seabios(Path(origin)):
        raise Failure(f'{origin} no longer holds SeaBIOS. {REMEDY}')
    shutil.copytree(origin, tree, dirs_exist_ok=True,
                    ignore=shutil.ignore_patterns('.git', 'out', '.config*'))
    run(['chmod', '-R', 'u+w', tree], f'{tree} cannot be made writable.')


def padded(image: bytes) -> bytes:
    if len(image) > ROM_BYTES:
        raise Failure(f'the firmware takes {len(image)} bytes, and its ROM '
                      f'holds {ROM_BYTES}. Make the code in firmware/ '
                      'smaller, or build it with GCC.')
    return image.ljust(ROM_BYTES, b'\xff')


def _compile(chip: str, source: Path, tree: Path) -> None:
    say(f'Building {name(chip)}')
    shutil.copytree(source, tree, dirs_exist_ok=True)
    run(['patch', '-p1', '--forward', '-i', OURS / 'bios/seabios.patch'],
        f'firmware/bios/seabios.patch does not fit this SeaBIOS. {REMEDY}',
        cwd=tree, quiet=True)
    for folder in _folders(chip):
        shutil.copytree(folder, tree / 'firmware' / folder.name)
    (tree / '.config').write_text((OURS / 'bios/config').read_text() +
                                  f'CONFIG_VGA_DID={CHIPS[chip]:#x}\n')
    # Without a version, SeaBIOS puts the time and the host's name in the ROM.
    (tree / '.version').write_text('1.16\n')
    make = ['make', f'-j{os.cpu_count() or 1}', f'PYTHON={sys.executable}',
            f'CROSS_PREFIX={CROSS_PREFIX}', 'EXTRAVERSION=-laguna',
            f'CHIP={chip}']
    for target in 'olddefconfig', 'out/vgabios.bin':
        run([*make, target],
            'the video BIOS does not build: see the errors above. It needs '
            f'{CROSS_PREFIX}gcc and its binutils, able to make 32-bit x86 '
            'code.', cwd=tree, env={'MAKEFLAGS': ''}, quiet=True)


def image(chip: str) -> bytes:
    """A chip's ROM, built first if anything has changed."""
    FOLDER.mkdir(exist_ok=True)
    with locked(FOLDER):
        origin = _origin()
        source = produce(FOLDER / 'seabios', origin,
                         lambda tree: _fetch(origin, tree))
        inputs = [file for folder in _folders(chip)
                  for file in folder.iterdir()]
        tree = produce(FOLDER / chip,
                       fingerprint([*inputs, Path(__file__)], origin),
                       lambda tree: _compile(chip, source, tree))
        bios = (tree / 'out/vgabios.bin').read_bytes()
    # OVMF has a driver of its own for the GD5446.
    return padded(gopdriver.after(bios) if chip == 'laguna' else bios)
