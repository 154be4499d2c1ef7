# SPDX-License-Identifier: GPL-2.0-or-later
"""make patches: a series that 'git am' applies to a QEMU tree."""

import os
import shutil
import tempfile
from pathlib import Path

import qemutree
import vgabios
from install import MAINTAINER
from project import BUILD, FIRMWARE, Word, main, run, say

SERIES = BUILD / 'patches'
FIRST_MESSAGE = """\
hw/display: add the Cirrus Logic Laguna and its tests

These are new files only. The patches that follow register them.
"""


def _git(tree: Path, *words: Word) -> None:
    name, _, address = MAINTAINER.rstrip('>').partition(' <')
    run(['git', '-c', f'user.name={name}', '-c', f'user.email={address}',
         *words], f'git {words[0]} has failed.', cwd=tree, quiet=True,
        env={'GIT_CONFIG_GLOBAL': os.devnull})


def _commit(tree: Path, message: str) -> None:
    _git(tree, 'add', '--all')
    _git(tree, 'commit', '--message', message)


def write() -> None:
    shutil.rmtree(SERIES, ignore_errors=True)
    with tempfile.TemporaryDirectory() as work:
        tree = Path(work, 'qemu')
        shutil.copytree(qemutree.ORIGINALS, tree)
        _git(tree, 'init')
        _commit(tree, 'The files of QEMU that the series changes')
        for path, file in qemutree.overlay().items():
            (tree / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, tree / path)
        for rom in map(vgabios.name, vgabios.CHIPS):
            (tree / 'pc-bios').mkdir(exist_ok=True)
            shutil.copy(FIRMWARE / rom, tree / 'pc-bios')
        _commit(tree, FIRST_MESSAGE)
        for patch in qemutree.PATCHES:
            _git(tree, 'apply', patch)
            _commit(tree, patch.read_text().partition('Subject: ')[2]
                    .partition('\n---\n')[0])
        _git(tree, 'format-patch', '--no-signature', '-o', SERIES,
             f'HEAD~{len(qemutree.PATCHES) + 1}')


def apply(tree: Path) -> None:
    """Apply the series as a user does, in place of an earlier one."""
    if (tree / '.git').exists():
        shutil.rmtree(tree / '.git/rebase-apply', ignore_errors=True)
        _git(tree, 'reset', '--hard', 'stock')
    else:
        _git(tree, 'init')
        # Git would take a minute over the files that the series leaves alone.
        _git(tree, 'add', *(file.relative_to(qemutree.ORIGINALS)
                            for file in qemutree.ORIGINALS.rglob('*')
                            if file.is_file()))
        _git(tree, 'commit', '--message', 'QEMU')
        _git(tree, 'tag', 'stock')
    _git(tree, 'am', *sorted(SERIES.glob('*.patch')))


def _from_command_line() -> None:
    write()
    say(f'In your QEMU tree, run: git am {SERIES}/*.patch')


if __name__ == '__main__':
    main(_from_command_line)
