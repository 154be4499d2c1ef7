# SPDX-License-Identifier: GPL-2.0-or-later
"""make check-ports: other QEMU trees, other machines, Windows and libvirt.

The builds are not optimised and have few devices, so that they take less time.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Callable, Dict, List, Sequence

import build
import debian
import mingw
import qemutree
import series
import suites
from project import (BUILD, FIRMWARE, QEMU, QEMU_TREE, ROOT, Failure, locked,
                     main, produce, run, say)

NEWER, NEWER_SUITE = '10.2', 'sid'
NEWER_TREE = BUILD / 'qemu-newer'
PATCHED_TREE = BUILD / 'qemu-patched'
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


def _add_firmware(tree: Path) -> None:
    """Debian's source lacks a release's images. Only the PC's are real."""
    listing = (tree / 'pc-bios/meson.build').read_text()
    for name in re.findall(r"^ +'(.*)',$", listing, re.M):
        image = tree / 'pc-bios' / name.replace('.dts', '.dtb')
        if image.exists():
            continue
        if (FIRMWARE / name).exists():
            shutil.copy(FIRMWARE / name, image)
        else:
            image.touch()


def patches() -> bool:
    """The manual's steps, in a tree that has no link to this checkout."""
    tree, env = PATCHED_TREE, build.meson_environment()
    log = tree / 'build/meson-logs/testlog.json'
    options = ['--target-list=x86_64-softmmu', f'--python={sys.executable}',
               '--disable-download', '--disable-docs', '--disable-debug-info',
               '--with-devices-x86_64=laguna-newer', *QUICKLY]

    def configure(_: Path) -> None:
        say(f'Configuring QEMU ({tree.name})')
        run(['./configure', *options], "QEMU's configure failed.", cwd=tree,
            env=env, quiet=True)

    with locked(tree):
        series.write()
        qemutree.fetch(tree, qemutree.chosen_origin())
        _add_firmware(tree)
        series.apply(tree)
        produce(tree / '.configured', repr(options), configure)
        log.unlink(missing_ok=True)
        # Given no name, meson would build QEMU's own tests as well.
        subprocess.run(['build/pyvenv/bin/meson', 'test', '-C', 'build',
                        '--suite', 'laguna', 'laguna*'], cwd=tree,
                       env={**os.environ, **env}, check=False)
        return _passes('patches', suites.read_log(log))


def windows() -> bool:
    print(f'windows: {mingw.compile_device()} files compiled', flush=True)
    return True


def libvirt() -> bool:
    return _pytest('test_libvirt.py')


PORTS: Dict[str, Callable[[], bool]] = {
    port.__name__: port
    for port in (windows, libvirt, newer, machines, patches)}


def _check() -> None:
    names = sys.argv[1:] or list(PORTS)
    if not set(names) <= set(PORTS):
        raise Failure(f"ONLY must be one of {', '.join(PORTS)}.")
    build.prepare()
    if failed := [name for name in names if not PORTS[name]()]:
        raise Failure(f"these have failed: {', '.join(failed)}.")


if __name__ == '__main__':
    main(_check)
