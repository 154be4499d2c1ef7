# SPDX-License-Identifier: GPL-2.0-or-later
"""Seeded random accesses: soak.py short | long

'short' is a test under the sanitizers. 'long' measures what a million and ten
million accesses cost in time, log and memory, and then plays the largest file.
"""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Dict, List

from build import build
from fuzz import CARDS
from project import Failure, main, say
from suites import sanitizer_environment

PROGRAM = 'tests/laguna/laguna-soak'
SHORT_ACCESSES = 100_000
LONGEST_MS = 100
WORKS = ('access', 'timer', 'refresh')

# The largest picture, in the form that takes the most work
CLIP_HEADER = b'YUV4MPEG2 W4096 H4096 F25:1 C444p16 XCOLORRANGE=FULL\n'
CLIP_FRAME_BYTES = 4096 * 4096 * 3 * 2
CLIP_ACCESSES = 50_000

# The log's bucket, and one line a second
LOG_BURST = 200
# The largest picture has 16 MB, and a long run is more likely to reach it.
GROWTH_MB = 24


def _soak(folder: Path, card: str, accesses: int) -> Dict[str, float]:
    start = os.times().elapsed
    with tempfile.NamedTemporaryFile(dir=folder) as log, subprocess.Popen(
            [folder / PROGRAM, card, str(accesses), '1', log.name],
            env=sanitizer_environment(), stdout=subprocess.PIPE) as process:
        assert process.stdout
        output = process.stdout.read()
        _, process.returncode, usage = os.wait4(process.pid, 0)
        lines = len(log.readlines())
    if process.returncode:
        raise Failure(f'{card} has failed: see the report above.')
    if not 0 < lines <= LOG_BURST + 1 + os.times().elapsed - start:
        raise Failure(f'{card} has logged {lines} lines.')
    return {**json.loads(output), 'lines': lines, 'mb': usage.ru_maxrss / 1024}


def _short() -> None:
    folder = build('sanitize', [PROGRAM])
    say(f'{SHORT_ACCESSES} random accesses to each card (sanitize)')
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda card: _soak(folder, card, SHORT_ACCESSES),
                      CARDS.values()))
    print(f'soak: {len(CARDS)} passed, 0 failed')


def _write_clip(path: Path) -> None:
    with open(path, 'wb') as clip:
        clip.write(CLIP_HEADER)
        for _ in range(3):
            clip.write(b'FRAME\n')
            clip.seek(CLIP_FRAME_BYTES, os.SEEK_CUR)
        clip.truncate()


def _long() -> None:
    folder = build('release', [PROGRAM])

    def all_runs(card: str) -> List[Dict[str, float]]:
        largest = card + (',vgamem_mb=8' if card.startswith('laguna') else '')
        filmed = largest.replace('video-pattern=on', f'video-file={clip}')
        return [_soak(folder, largest, 10 ** 6),
                _soak(folder, largest, 10 ** 7),
                _soak(folder, filmed, CLIP_ACCESSES)]

    # A run mostly waits for RCU, so the cards go side by side.
    say('Making 11 million random accesses to each card')
    with tempfile.TemporaryDirectory() as scratch, \
            ThreadPoolExecutor(len(CARDS)) as pool:
        clip = Path(scratch) / 'clip.y4m'
        _write_clip(clip)
        results = list(pool.map(all_runs, CARDS.values()))
    print('Card     Accesses  Longest access, timer, refresh (ms)  Log lines  '
          'Peak memory (MB)')
    for name, runs in zip(CARDS, results):
        for run in runs:
            times = ''.join(f'{run[work]:12.1f}' for work in WORKS)
            print(f"{name} {run['accesses']:10} {times} {run['lines']:10} "
                  f"{run['mb']:17.0f}", flush=True)
    for runs in results:
        for work in WORKS:
            if max(run[work] for run in runs) > LONGEST_MS:
                raise Failure(f'one {work} took more than {LONGEST_MS} ms.')
        if runs[1]['mb'] - runs[0]['mb'] > GROWTH_MB:
            raise Failure('memory has grown with the accesses.')


if __name__ == '__main__':
    main(_long if sys.argv[1:] == ['long'] else _short)
