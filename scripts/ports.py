# SPDX-License-Identifier: GPL-2.0-or-later
"""make check-ports: a newer QEMU, other machines, Windows and libvirt.

The builds are not optimised and have few devices, so that they take less time.
"""

import os
import sys
from pathlib import Path
from typing import Callable, Dict, List, Sequence

import build
import debian
import mingw
import qemutree
import suites
from project import (BUILD, QEMU, QEMU_TREE, ROOT, Failure, locked, main,
                     produce, run)

NEWER, NEWER_SUITE = '10.2', 'sid'
NEWER_TREE = BUILD / 'qemu-newer'
OTHER_TARGETS = ('arm', 'ppc')
QUICKLY = ['--without-default-devices', '-Doptimization=0']


def _build(name: str, tree: Path, options: Sequence[str],
           targets: Sequence[str]) -> Path:
    folder = BUILD / name
    with locked(folder):
        build.configure(folder, tree, [*options, *QUICKLY])
        build.ninja(folder, tree, targets)
    return folder


def _passes(name: str, tally: suites.Tally) -> bool:
    tally.report(name)
    return tally.passed > 0 and not tally.failed


def _pytest(file: str) -> bool:
    build.build('release', [])
    try:
        run([sys.executable, '-m', 'pytest', f'tests/ports/{file}'], '',
            cwd=ROOT)
    except Failure:
        return False
    return True


def _newer_source() -> Path:
    if given := os.environ.get('NEWER_SRC'):
        return Path(given).expanduser().resolve()
    try:
        return produce(BUILD / f'qemu-{NEWER}-debian', NEWER,
                       lambda folder: debian.unpack_source(
                           'qemu', folder, NEWER_SUITE, NEWER))
    except Failure as failure:
        raise Failure(f'{failure}\nNEWER_SRC=dir names your own tree of QEMU '
                      f'{NEWER}.') from None


def newer() -> bool:
    """The tree is made as that of QEMU_SRC is, and has make's features."""
    qemutree.prepare_tree(NEWER_TREE, str(_newer_source()))
    folder = _build('newer', NEWER_TREE,
                    [*build.target_options([]), *build.feature_options([]),
                     '--with-devices-x86_64=laguna-newer'],
                    [QEMU.name, suites.PROGRAMS])
    return all([_passes('newer', suites.meson_test(folder, tree=NEWER_TREE)),
                _pytest('test_newer.py')])


def machines() -> bool:
    options: List[str] = [
        *build.target_options(OTHER_TARGETS), '--enable-tcg',
        *(f'--with-devices-{each}=laguna-tests'
          for each in (*OTHER_TARGETS, 'x86_64'))]
    folder = _build('machines', QEMU_TREE, options,
                    [*map(build.emulator, OTHER_TARGETS), 'laguna-qtests'])
    return all([_passes(each, suites.meson_test(folder, f'laguna-{each}'))
                for each in OTHER_TARGETS])


def windows() -> bool:
    print(f'windows: {mingw.compile_device()} files compiled', flush=True)
    return True


def libvirt() -> bool:
    return _pytest('test_libvirt.py')


PORTS: Dict[str, Callable[[], bool]] = {
    port.__name__: port for port in (windows, libvirt, newer, machines)}


def _check() -> None:
    names = sys.argv[1:] or list(PORTS)
    if not set(names) <= set(PORTS):
        raise Failure(f"ONLY must be one of {', '.join(PORTS)}.")
    build.prepare()
    if failed := [name for name in names if not PORTS[name]()]:
        raise Failure(f"these have failed: {', '.join(failed)}.")


if __name__ == '__main__':
    main(_check)
