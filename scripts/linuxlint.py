# SPDX-License-Identifier: GPL-2.0-or-later
"""Linux's own checks of drivers/linux: checkpatch, sparse and W=1."""

import shutil
from pathlib import Path
from typing import List

import debian
import linuxdriver
import module
from project import (BUILD, ROOT, Word, fingerprint, locked, main, produce,
                     run)

LINTERS = BUILD / 'linux-linters'
CHECKPATCH_FILES = ('checkpatch.pl', 'const_structs.checkpatch',
                    'spelling.txt')


def _unpack(tools: module.Toolchain, source: str) -> None:
    """Debian has checkpatch only in the archive of the kernel's source."""
    debian.unpack_binaries(['sparse', source], LINTERS)
    tools.adopt_programs(LINTERS)
    run(['tar', '--extract', '--occurrence', '--strip-components=1',
         f'--file=usr/src/{source}.tar.xz',
         *(f'{source}/scripts/{name}' for name in CHECKPATCH_FILES)],
        f'{source} cannot be unpacked. Is the disk full?', cwd=LINTERS)
    shutil.rmtree(LINTERS / 'usr/src')


def _prepare() -> module.Toolchain:
    tools = module.for_guest()
    source = 'linux-source-' + '.'.join(tools.release.split('.')[:2])
    with locked(LINTERS):
        produce(LINTERS, f'{source} {LINTERS}',
                lambda _: _unpack(tools, source))
    return tools


def checkpatch_command() -> List[Word]:
    _prepare()
    return ['perl', LINTERS / 'scripts/checkpatch.pl', '--no-tree', '--strict',
            '--terse', '--no-summary', '--show-types', '--file',
            *(file.relative_to(ROOT) for file in linuxdriver.sources())]


def warnings(tools: module.Toolchain, *settings: str) -> str:
    """What a build from nothing says, with the kernel's extra warnings."""
    folder = linuxdriver.BUILDS / f'{tools.release}-warnings'
    log = folder / 'warnings.txt'

    def make(_: Path) -> None:
        log.write_text(tools.make(linuxdriver.link_sources(folder), 'W=1',
                                  *settings, quiet=True))

    linuxdriver.BUILDS.mkdir(exist_ok=True)
    with locked(folder):
        produce(folder, fingerprint(linuxdriver.sources(), *settings), make)
    return log.read_text()


def sparse_and_warnings() -> str:
    return warnings(_prepare(), 'C=2', f'CHECK={LINTERS}/usr/bin/sparse')


if __name__ == '__main__':
    main(lambda: print(sparse_and_warnings(), end=''))
