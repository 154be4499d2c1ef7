# SPDX-License-Identifier: GPL-2.0-or-later
"""Build drivers/linux below build/, and give the result to the guest."""

import sys
from pathlib import Path
from typing import Callable, List

import guest
import module
from project import BUILD, ROOT, fingerprint, locked, main, say, symlink

SOURCE = ROOT / 'drivers/linux'
BUILDS = BUILD / 'linux-driver'
MODULE = 'laguna.ko'


def sources() -> List[Path]:
    return sorted([SOURCE / 'Kbuild', *SOURCE.glob('laguna*.h'),
                   *SOURCE.glob('laguna_*.c')])


def link_sources(folder: Path) -> Path:
    """Linux writes beside the sources, so it is given links to them."""
    folder.mkdir(parents=True, exist_ok=True)
    for link in folder.iterdir():
        if link.is_symlink() and not link.exists():
            link.unlink()
    for source in sources():
        symlink(folder / source.name, source)
    return folder


def build(tools: module.Toolchain) -> Path:
    """The module. Only the files that have changed are compiled."""
    folder = BUILDS / tools.release
    stamp = folder / 'sources.done'
    BUILDS.mkdir(exist_ok=True)
    with locked(folder):
        key = fingerprint(sources())
        if not stamp.exists() or stamp.read_text() != key:
            say(f'Building the driver for Linux {tools.release}')
            stamp.unlink(missing_ok=True)
            sys.stderr.write(tools.make(link_sources(folder), quiet=True))
            stamp.write_text(key)
    return folder / MODULE


def image(name: str, key: str, fill: Callable[[Path], None]) -> Path:
    """guest.extended()'s initramfs, in which 'modprobe laguna' works."""
    built = build(module.for_guest())

    def fill_all(root: Path) -> None:
        fill(root)
        guest.add_module(root, built)

    return guest.extended(name, fingerprint([built], key), fill_all)


def _from_command_line() -> None:
    newest = sys.argv[1:] == ['newest']
    tools = module.for_newest() if newest else module.for_guest()
    say(f'The module is {build(tools)}')


if __name__ == '__main__':
    main(_from_command_line)
