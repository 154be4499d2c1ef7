# SPDX-License-Identifier: GPL-2.0-or-later
"""Run the C test programs: suites.py FLAVOUR [PART-OF-A-NAME]"""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Dict, List, Tuple

from build import build
from project import QEMU, ROOT, Failure, main, say

PROGRAMS = ('test-laguna-core', 'laguna-test', 'gd5446-test',
            'laguna-recompute-test')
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


def run_suites(flavour: str, wanted: str = '') -> Tuple[int, int]:
    """Run each case in its own process. Returns passes and failures."""
    programs = [f'tests/laguna/{name}' for name in PROGRAMS]
    folder = build(flavour, programs)
    env = environment(folder)
    cases = [(folder / program, case) for program in programs
             for case in _cases(folder / program, env) if wanted in case]

    def passes(program_and_case: Tuple[Path, str]) -> bool:
        program, case = program_and_case
        done = subprocess.run(
            ['timeout', str(CASE_SECONDS), program, '-p', case], env=env,
            check=False, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            text=True, errors='replace')
        passed = done.returncode == 0 and f'ok 1 {case}\n' in done.stdout
        if not passed:
            lines = [line for line in done.stdout.splitlines()
                     if not line.startswith('# ')]
            print(f'FAILED {case}', *lines[:40], sep='\n    ', flush=True)
        return passed

    say(f'Running {len(cases)} unit tests and qtests ({flavour})')
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = sum(pool.map(passes, cases))
    return passed, len(cases) - passed


def _from_command_line() -> None:
    passed, failed = run_suites(*sys.argv[1:3])
    print(f'{sys.argv[1]}: {passed} passed, {failed} failed')
    if failed or not passed:
        raise Failure('a test has failed, or none has that name.')


if __name__ == '__main__':
    main(_from_command_line)
