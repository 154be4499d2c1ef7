# SPDX-License-Identifier: GPL-2.0-or-later
"""make bench: build the benchmark and run it, or only its part PART."""

import os
import tempfile

from build import build
from project import main, run

PROGRAM = 'tests/laguna/laguna-bench'


def _bench() -> None:
    folder = build('release', [PROGRAM])
    with tempfile.TemporaryDirectory() as clips:
        run([folder / PROGRAM, clips, *os.environ.get('PART', '').split()],
            'the benchmark has stopped: see its message above.')


if __name__ == '__main__':
    main(_bench)
