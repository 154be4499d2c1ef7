# SPDX-License-Identifier: GPL-2.0-or-later
"""A private copy of QEMU 10.0, with our files linked into it."""

import os
import shutil
from pathlib import Path
from typing import Dict, List

import debian
from project import (BUILD, QEMU_TREE, ROOT, Failure, fingerprint, locked,
                     produce, run, say, symlink)

SERIES = '10.0'
OVERLAID = ('configs', 'hw', 'include', 'tests/bench', 'tests/fuzz',
            'tests/laguna', 'tests/qtest', 'tests/unit')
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


def _check_version(tree: Path, origin: str) -> None:
    if not (tree / 'VERSION').is_file() or not (tree / 'configure').is_file():
        raise Failure(f'{origin} is not a QEMU source tree. Set QEMU_SRC to '
                      f'the folder that holds the source of QEMU {SERIES}.')
    version = (tree / 'VERSION').read_text().strip()
    if not version.startswith(f'{SERIES}.'):
        raise Failure(f'{origin} is QEMU {version}, and the device is written '
                      f'for {SERIES}. Set QEMU_SRC to a {SERIES} tree.')


def _copy_tree(source: Path, tree: Path) -> None:
    def leave_out(folder: str, names: List[str]) -> List[str]:
        at_top = Path(folder) == source
        return [name for name in names if name == '.git' or
                (at_top and name in ('build', 'roms', 'GNUmakefile'))]

    say(f'Copying {source}')
    shutil.copytree(source, tree, symlinks=True, ignore=leave_out,
                    dirs_exist_ok=True)
    run(['chmod', '-R', 'u+w', tree], f'{tree} cannot be made writable.')


def _fetch() -> None:
    """Fetch QEMU. The choice of QEMU_SRC holds until another is made."""
    choice = BUILD / 'qemu-src.choice'
    origin = choice.read_text() if choice.exists() else ''
    if 'QEMU_SRC' in os.environ:
        given = os.environ['QEMU_SRC']
        origin = given and str(Path(given).expanduser().resolve())
        if origin:
            _check_version(Path(origin), origin)
        choice.write_text(origin)

    def make(tree: Path) -> None:
        if origin:
            _check_version(Path(origin), origin)
            _copy_tree(Path(origin), tree)
        else:
            debian.unpack_source('qemu', tree)
            _check_version(tree, f"Debian {debian.SUITE}'s package")
        (tree / '.origin').write_text(f'{origin} {os.urandom(8).hex()}')

    produce(QEMU_TREE, origin, make)


def _patch() -> None:
    """Patch the files afresh from the originals, which are kept aside."""
    def make(_: Path) -> None:
        for patch in PATCHES:
            for line in patch.read_text().splitlines():
                if line.startswith('+++ b/'):
                    name = line[len('+++ b/'):]
                    if not (ORIGINALS / name).exists():
                        (ORIGINALS / name).parent.mkdir(parents=True,
                                                        exist_ok=True)
                        shutil.copy(QEMU_TREE / name, ORIGINALS / name)
        shutil.copytree(ORIGINALS, QEMU_TREE, dirs_exist_ok=True,
                        copy_function=shutil.copy)
        for patch in PATCHES:
            run(['patch', '-p1', '--forward', '--no-backup-if-mismatch',
                 '-i', patch],
                f'{patch.name} does not fit this QEMU tree. Use an unchanged '
                f'{SERIES} release.', cwd=QEMU_TREE, quiet=True)

    produce(QEMU_TREE / '.patched', fingerprint(PATCHES), make)


def prepare() -> str:
    """Make the tree ready, and return a key that changes when it is new."""
    with locked(QEMU_TREE):
        _fetch()
        _patch()
        for path, file in overlay().items():
            symlink(QEMU_TREE / path, file)
    return (QEMU_TREE / '.origin').read_text()
