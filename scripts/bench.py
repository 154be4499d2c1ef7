# SPDX-License-Identifier: GPL-2.0-or-later
"""make bench: build the benchmark and run it, or only its part PART."""

import os
import tempfile

import guestbench
import linuxbench
from build import build
from project import main, run

PROGRAM = 'tests/laguna/laguna-bench'


def _bench() -> None:
    part = os.environ.get('PART', '').split()
    if part not in (['guest'], ['linux']):
        folder = build('release', [PROGRAM])
        with tempfile.TemporaryDirectory() as clips:
            run([folder / PROGRAM, clips, *part],
                'the benchmark has stopped: see its message above.')
    if part in ([], ['guest']):
        build('release', [])
        guestbench.bench()
    if part in ([], ['linux']):
        build('release', [])
        linuxbench.bench()


if __name__ == '__main__':
    main(_bench)
