# SPDX-License-Identifier: GPL-2.0-or-later
"""make fuzz: each target for MINUTES, under ASan and UBSan."""

import base64
import os
import random
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import List, Tuple

from build import build
from project import BUILD, ROOT, Failure, main, say
from suites import sanitizer_environment

PROGRAM = 'tests/laguna/laguna-fuzz'
WORK = BUILD / 'fuzz'
FINDINGS = WORK / 'findings'

# Small memories keep the largest blits quick.
CARDS = {
    'gd5462': 'laguna,model=gd5462,vgamem_mb=1,video-pattern=on,'
              'video-bus=rgb565',
    'gd5464': 'laguna,model=gd5464,vgamem_mb=1,video-pattern=on,border=on',
    'gd5465': 'laguna,model=gd5465,vgamem_mb=3,video-pattern=on',
    'gd5446': 'cirrus-gd5446,vgamem_mb=1,video-pattern=on,border=on',
}
MAX_INPUT = {'accesses': 2048, 'migration': 12000, 'y4m': 2048}
Y4M_SEEDS = [b'YUV4MPEG2 W3 H3 F25:1 I%s C%s XCOLORRANGE=FULL\n' % tags +
             b'FRAME Ip\n' + bytes(range(40))
             for tags in ((b't', b'420jpeg'), (b'b', b'411'), (b'p', b'422'),
                          (b'm', b'444alpha'), (b'?', b'mono'),
                          (b't', b'420p10'), (b'p', b'mono16'))]
Y4M_SEEDS.append(b'YUV4MPEG2 C420 W3 H3 Ib F25:1 A1:1\n' +
                 2 * (b'FRAME\n' + bytes(32)))
# The migration target writes more of its own.
SEEDS = {'y4m': Y4M_SEEDS,
         'accesses': [random.Random(seed).randbytes(MAX_INPUT['accesses'])
                      for seed in range(100)]}


def _kept_streams(card: str) -> List[bytes]:
    """Each released format, as from a board with the fuzzed card's memory."""
    model = card.encode().ljust(8, b'\0')
    megabytes = int(re.findall(r'vgamem_mb=(\d)', CARDS[card])[0])
    streams = []
    for path in sorted(ROOT.glob(f'tests/streams/{card}-format-*.txt')):
        part = bytearray(base64.b64decode(path.read_text().split('\n', 1)[1]))
        part[part.index(model) + len(model)] = megabytes
        # Its format in front, and a byte where a footer would be
        streams.append(bytes([int(path.stem.split('-')[-1]), *part, 0]))
    return streams


def _fuzz(folder: Path, target: str, card: str, seconds: int) -> bool:
    name = '-'.join(filter(None, (target, card)))
    corpus, log = WORK / name, WORK / f'{name}.log'
    corpus.mkdir(exist_ok=True)
    for number, seed in enumerate(SEEDS.get(target) or _kept_streams(card)):
        (corpus / f'given-{number}').write_bytes(seed)
    with open(log, 'wb') as output:
        status = subprocess.run(
            [folder / PROGRAM, corpus, f'-max_total_time={seconds}',
             f'-max_len={MAX_INPUT[target]}', '-len_control=20', '-timeout=25',
             '-close_fd_mask=2', '-rss_limit_mb=4096',
             # Only at the end: RCU's late frees would start a search each run.
             '-detect_leaks=0',
             f'-dict={ROOT}/tests/fuzz/words.txt',
             f'-artifact_prefix={FINDINGS}/{name}-'],
            env={**sanitizer_environment(), 'LAGUNA_FUZZ_TARGET': target,
                 'LAGUNA_FUZZ_CARD': CARDS.get(card, ''),
                 'LAGUNA_FUZZ_SEEDS': str(corpus)},
            stdout=output, stderr=output, check=False).returncode
    progress = re.findall(r'^#(\d+)\s.* cov: (\d+)',
                          log.read_text(errors='replace'), re.MULTILINE)
    if status or not progress:
        say(f'{name}: A FINDING; see {log} and {FINDINGS}')
        return False
    say(f'{name}: no finding in {seconds} s, {progress[-1][0]} runs, '
        f'{progress[-1][1]} edges')
    return True


def _chosen(setting: str, known: List[str]) -> List[str]:
    chosen = os.environ.get(setting, '').split() or known
    if set(chosen) - set(known):
        raise Failure(f'{setting} may name only {", ".join(known)}.')
    return chosen


def _fuzz_all() -> None:
    try:
        seconds = 60 * float(os.environ.get('MINUTES') or 30)
        workers = int(os.environ.get('JOBS') or os.cpu_count() or 1)
    except ValueError:
        raise Failure('MINUTES and JOBS must be numbers.') from None
    jobs: List[Tuple[str, str, int]] = []
    for target in _chosen('TARGETS', list(MAX_INPUT)):
        cards = [''] if target == 'y4m' else _chosen('CARDS', list(CARDS))
        jobs += [(target, card, max(int(seconds / len(cards)), 1))
                 for card in cards]

    folder = build('sanitize', [PROGRAM])
    FINDINGS.mkdir(parents=True, exist_ok=True)
    say(f'Fuzzing each target for {seconds / 60:g} minutes; see {WORK}')
    with ThreadPoolExecutor(workers) as pool:
        if not all(list(pool.map(lambda job: _fuzz(folder, *job), jobs))):
            raise Failure('the fuzzer has found a fault.')


if __name__ == '__main__':
    main(_fuzz_all)
