# SPDX-License-Identifier: GPL-2.0-or-later
"""Seeded random accesses: soak.py short | long

'short' is a test under the sanitizers. 'long' measures what a million and ten
million accesses cost in time, log and memory.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Dict

from build import build
from fuzz import CARDS
from project import Failure, main, say
from suites import environment

PROGRAM = 'tests/laguna/laguna-soak'
SHORT_ACCESSES = 100_000
LONGEST_MS = 100

# The log's bucket, and one line a second
LOG_BURST = 200
# The largest picture has 16 MB, and a long run is more likely to reach it.
GROWTH_MB = 24


def _soak(folder: Path, card: str, accesses: int) -> Dict[str, float]:
    log = folder / 'soak.log'
    start = os.times().elapsed
    with subprocess.Popen([folder / PROGRAM, card, str(accesses), '1', log],
                          env=environment(folder),
                          stdout=subprocess.PIPE) as process:
        assert process.stdout
        output = process.stdout.read()
        _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        raise Failure(f'{card} has failed: see the report above.')
    lines = len(log.read_bytes().splitlines())
    if not 0 < lines <= LOG_BURST + 1 + os.times().elapsed - start:
        raise Failure(f'{card} has logged {lines} lines.')
    return {**json.loads(output), 'lines': lines, 'mb': usage.ru_maxrss / 1024}


def _short() -> None:
    folder = build('sanitize', [PROGRAM])
    for name, card in CARDS.items():
        say(f'{SHORT_ACCESSES} random accesses to the {name} (sanitize)')
        _soak(folder, card, SHORT_ACCESSES)
    print(f'soak: {len(CARDS)} passed, 0 failed')


def _long() -> None:
    folder = build('release', [PROGRAM])
    print('Card     Accesses  Longest (ms)  Log lines  Peak memory (MB)')
    for name, card in CARDS.items():
        largest = card + (',vgamem_mb=8' if card.startswith('laguna') else '')
        runs = [_soak(folder, largest, accesses)
                for accesses in (10 ** 6, 10 ** 7)]
        for run in runs:
            print(f"{name} {run['accesses']:10} {run['longest_ms']:13.1f} "
                  f"{run['lines']:10} {run['mb']:17.0f}", flush=True)
        if max(run['longest_ms'] for run in runs) > LONGEST_MS:
            raise Failure(f'an access took more than {LONGEST_MS} ms.')
        if runs[1]['mb'] - runs[0]['mb'] > GROWTH_MB:
            raise Failure('memory has grown with the accesses.')


if __name__ == '__main__':
    main(_long if sys.argv[1:] == ['long'] else _short)
