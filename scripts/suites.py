# SPDX-License-Identifier: GPL-2.0-or-later
"""Run the C test programs: suites.py FLAVOUR [PART-OF-A-NAME]"""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby
from pathlib import Path
from typing import Dict, List, Tuple

from build import build
from project import QEMU, ROOT, Failure, main, say

PROGRAMS = ('test-laguna-core', 'laguna-test', 'gd5446-test', 'vga-test',
            'laguna-recompute-test', 'laguna-text-console')
# The cases of these programs share a QEMU with the others of their folder.
SHARING = ('vga-test',)
CASE_SECONDS = 600


def environment(folder: Path) -> Dict[str, str]:
    return {
        **os.environ,
        'QTEST_QEMU_BINARY': str(folder / QEMU.name),
        'LAGUNA_STREAMS': str(ROOT / 'tests/streams'),
        'G_SLICE': 'always-malloc',
        'UBSAN_OPTIONS': 'print_stacktrace=1',
    }


def _cases(program: Path, env: Dict[str, str]) -> List[str]:
    listing = subprocess.run([program, '-l'], env=env, check=True, text=True,
                             stdout=subprocess.PIPE).stdout
    return [line.lstrip('# ') for line in listing.splitlines()
            if line.lstrip('# ').startswith('/')]


def _batches(program: Path, cases: List[str]) -> List[List[str]]:
    if program.name not in SHARING:
        return [[case] for case in cases]
    return [list(batch) for _, batch
            in groupby(cases, lambda case: Path(case).parent)]


def _passes(program: Path, cases: List[str], env: Dict[str, str]) -> int:
    """Run cases in one process, and after a failure the rest in another."""
    done = subprocess.run(
        ['timeout', str(CASE_SECONDS), program,
         *(word for case in cases for word in ('-p', case))], env=env,
        check=False, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        text=True, errors='replace')
    passed = sum(f'\nok {number} {case}\n' in done.stdout
                 for number, case in enumerate(cases, 1))
    if passed == len(cases) and done.returncode == 0:
        return passed
    passed = min(passed, len(cases) - 1)
    lines = [line for line in done.stdout.splitlines()
             if not line.startswith(('# ', 'ok ', '1..'))]
    print(f'FAILED {cases[passed]}', *lines[:40], sep='\n    ', flush=True)
    rest = cases[passed + 1:]
    return passed + (_passes(program, rest, env) if rest else 0)


def run_suites(flavour: str, wanted: str = '') -> Tuple[int, int]:
    """Run the cases, a process to a batch. Returns passes and failures."""
    programs = [f'tests/laguna/{name}' for name in PROGRAMS]
    folder = build(flavour, programs)
    env = environment(folder)
    batches = [(program, batch)
               for program in (folder / name for name in programs)
               for batch in _batches(program, [
                   case for case in _cases(program, env) if wanted in case])]
    count = sum(len(batch) for _, batch in batches)

    say(f'Running {count} unit tests and qtests ({flavour})')
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = [pool.submit(_passes, program, batch, env)
                for program, batch in batches]
    passed = sum(run.result() for run in runs)
    return passed, count - passed


def _from_command_line() -> None:
    passed, failed = run_suites(*sys.argv[1:3])
    print(f'{sys.argv[1]}: {passed} passed, {failed} failed')
    if failed or not passed:
        raise Failure('a test has failed, or none has that name.')


if __name__ == '__main__':
    main(_from_command_line)
