# SPDX-License-Identifier: GPL-2.0-or-later
"""A private copy of QEMU, with our files linked into it."""

import os
import re
import shutil
import sys
from pathlib import Path
from typing import Dict, List

import debian
from project import (BUILD, QEMU_TREE, ROOT, Failure, fingerprint, locked,
                     produce, run, say, symlink)

MAJOR = 10
OVERLAID = ('configs', 'hw', 'include', 'tests/bench', 'tests/fuzz',
            'tests/laguna', 'tests/qtest', 'tests/streams', 'tests/unit')
PATCHES = sorted((ROOT / 'patches').glob('*.patch'))
ORIGINALS = QEMU_TREE / '.originals'


def overlay() -> Dict[Path, Path]:
    """Our files, by their paths in a QEMU tree."""
    files = {file.relative_to(ROOT): file
             for folder in OVERLAID for file in (ROOT / folder).rglob('*')
             if file.is_file() and '__pycache__' not in file.parts}
    for name in ('meson.build', 'Kconfig'):
        files[Path('hw/display/laguna') / name] = ROOT / name
    return files


def _major_version(tree: Path, origin: str) -> int:
    """Refuse what is no QEMU, or too old a one."""
    if not (tree / 'VERSION').is_file() or not (tree / 'configure').is_file():
        raise Failure(f'{origin} is not a QEMU source tree. Set QEMU_SRC to '
                      f'the folder that holds the source of QEMU {MAJOR}.x.')
    version = (tree / 'VERSION').read_text().strip()
    major = re.match(r'\d+', version)
    if not major or int(major[0]) < MAJOR:
        raise Failure(f'{origin} is QEMU {version}, and the device is written '
                      f'for {MAJOR}.x. Set QEMU_SRC to a {MAJOR}.x tree.')
    return int(major[0])


def _copy_tree(source: Path, tree: Path) -> None:
    def leave_out(folder: str, names: List[str]) -> List[str]:
        at_top = Path(folder) == source
        return [name for name in names if name == '.git' or
                (at_top and name in ('build', 'roms', 'GNUmakefile'))]

    say(f'Copying {source}')
    shutil.copytree(source, tree, symlinks=True, ignore=leave_out,
                    dirs_exist_ok=True)
    run(['chmod', '-R', 'u+w', tree], f'{tree} cannot be made writable.')


def chosen_origin() -> str:
    """QEMU_SRC, which holds until another is given. Empty for Debian's."""
    choice = BUILD / 'qemu-src.choice'
    if 'QEMU_SRC' in os.environ:
        given = os.environ['QEMU_SRC']
        origin = given and str(Path(given).expanduser().resolve())
        if origin:
            _major_version(Path(origin), origin)
        choice.write_text(origin)
    return choice.read_text() if choice.exists() else ''


def fetch(tree: Path, origin: str) -> None:
    """Make `tree` a copy of `origin`, or of Debian's source."""
    def make(_: Path) -> None:
        if origin:
            _major_version(Path(origin), origin)
            _copy_tree(Path(origin), tree)
        else:
            debian.unpack_source('qemu', tree)
        (tree / '.origin').write_text(f'{origin} {os.urandom(8).hex()}')

    produce(tree, origin, make)
    name = origin or f"Debian {debian.SUITE}'s package"
    if (major := _major_version(tree, name)) > MAJOR:
        print(f'warning: {name} is QEMU {major}, and the device is written '
              f'for {MAJOR}.x. Trying it all the same.', file=sys.stderr)


def _keep_originals(tree: Path, originals: Path) -> None:
    for patch in PATCHES:
        for name in re.findall(r'^\+\+\+ b/(.*)', patch.read_text(), re.M):
            if (tree / name).exists() and not (originals / name).exists():
                (originals / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(tree / name, originals / name)


def _patch(tree: Path) -> None:
    """Patch copies of the originals, and touch only the files that differ."""
    def make(patched: Path) -> None:
        _keep_originals(tree, tree / ORIGINALS.name)
        shutil.copytree(tree / ORIGINALS.name, patched, dirs_exist_ok=True)
        for patch in PATCHES:
            run(['patch', '-p1', '--batch', '--forward',
                 '--no-backup-if-mismatch', '-i', patch],
                f'{patch.name} does not fit this QEMU tree. Use an unchanged '
                f'{MAJOR}.x release.', cwd=patched, quiet=True)
        for file in filter(Path.is_file, patched.rglob('*')):
            target = tree / file.relative_to(patched)
            if target.read_bytes() != file.read_bytes():
                shutil.copy(file, target)

    produce(tree / '.patched', fingerprint(PATCHES), make)


def prepare_tree(tree: Path, origin: str) -> str:
    """Make `tree` ready, and return a key that changes when it is new."""
    with locked(tree):
        fetch(tree, origin)
        _patch(tree)
        for path, file in overlay().items():
            symlink(tree / path, file)
    return (tree / '.origin').read_text()


def prepare() -> str:
    return prepare_tree(QEMU_TREE, chosen_origin())
