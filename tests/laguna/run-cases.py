# SPDX-License-Identifier: GPL-2.0-or-later
"""Run a test program's cases side by side, and report them to meson as TAP.

Each case gets a process of its own: a failure ends its process, and a QEMU
that runs inside one cannot start again. With --share, the cases of a folder
share one. LAGUNA_ONLY=word runs only the cases with that word in their names.
"""

import argparse
import itertools
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import List

SECONDS = 600
EXIT_SKIPPED = 77


def cases_of(program: str) -> List[str]:
    listing = subprocess.run([program, '-l'], check=True, text=True,
                             stdout=subprocess.PIPE).stdout
    names = (line.lstrip('# ') for line in listing.splitlines())
    return [name for name in names if name.startswith('/') and
            os.environ.get('LAGUNA_ONLY', '') in name]


def results(program: str, cases: List[str]) -> List[str]:
    """Run cases in one process, and what is left when it ends in another."""
    done = subprocess.run(
        ['timeout', str(SECONDS), program,
         *(word for case in cases for word in ('-p', case))], check=False,
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
        errors='replace')
    lines = done.stdout.splitlines()
    passed = sum(f'ok {number} {case}' in lines
                 for number, case in enumerate(cases, 1))
    if done.returncode:
        passed = min(passed, len(cases) - 1)
    report = [f'ok {case}' for case in cases[:passed]]
    if passed == len(cases):
        return report
    if done.returncode == EXIT_SKIPPED:
        *_, reason = (line[2:] for line in lines if line.startswith('# '))
        report.append(f'ok {cases[passed]} # SKIP {reason}')
    else:
        why = [line for line in lines
               if not line.startswith(('# ', 'ok ', '1..'))]
        report.append('\n#   '.join([f'not ok {cases[passed]}', *why[:40]]))
    rest = cases[passed + 1:]
    return report + (results(program, rest) if rest else [])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('--share', action='store_true')
    parser.add_argument('program')
    options = parser.parse_args()
    # If this file is a link, the streams are those of the checkout behind it.
    os.environ.setdefault(
        'LAGUNA_STREAMS', str(Path(__file__).resolve().parents[1] / 'streams'))

    program = os.path.abspath(options.program)
    cases = cases_of(program)
    batches = [list(batch) for _, batch in itertools.groupby(
        cases, lambda case: os.path.dirname(case) if options.share else case)]
    print(f'1..{len(cases)}', flush=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for report in pool.map(lambda each: results(program, each), batches):
            print(*report, sep='\n', flush=True)


if __name__ == '__main__':
    main()
