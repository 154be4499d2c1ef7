# SPDX-License-Identifier: GPL-2.0-or-later
"""make coverage: the device's lines that the unit tests and qtests run."""

import json
from collections import defaultdict
from typing import Dict

from project import BUILD, ROOT, Failure, main, run
from suites import run_suites

DEVICE = 'hw/display/laguna/'
REQUIRED_PERCENT = 95


def _counts() -> Dict[str, Dict[int, int]]:
    """For each of our files, how often each line has run."""
    folder = BUILD / 'coverage'
    counts: Dict[str, Dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for notes in folder.rglob('*display_laguna*.gcno'):
        output = run(['gcov', '--json-format', '--stdout', notes],
                     f'gcov cannot read {notes}.', cwd=folder, quiet=True)
        for file in json.loads(output[output.index('{'):])['files']:
            _, ours, name = file['file'].partition(DEVICE)
            if ours and (ROOT / DEVICE / name).exists():
                path = (ROOT / DEVICE / name).resolve().relative_to(ROOT)
                for line in file['lines']:
                    counts[str(path)][line['line_number']] += line['count']
    return counts


def _measure() -> None:
    for old in (BUILD / 'coverage').rglob('*.gcda'):
        old.unlink()
    if run_suites('coverage').failed:
        raise Failure('a test has failed.')
    total = missed = 0
    for path, lines in sorted(_counts().items()):
        source = (ROOT / path).read_text().splitlines()
        total += len(lines)
        for number in sorted(line for line in lines if not lines[line]):
            missed += 1
            print(f'{path}:{number}: {source[number - 1].strip()}')
    percent = 100 * (total - missed) / total
    print(f'{percent:.1f}% of {total} lines have run; the {missed} above have '
          'not')
    if percent < REQUIRED_PERCENT:
        raise Failure(f'that is less than {REQUIRED_PERCENT}%.')


if __name__ == '__main__':
    main(_measure)
