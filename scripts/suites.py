# SPDX-License-Identifier: GPL-2.0-or-later
"""Run the C tests with meson: suites.py FLAVOUR [PART-OF-A-NAME]"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Dict, NamedTuple

from build import build, meson_environment
from project import QEMU_TREE, Failure, main, say

# Every test program, by a name that tests/laguna/meson.build gives them
PROGRAMS = 'laguna-tests'
LOG = 'laguna'


class Tally(NamedTuple):
    passed: int
    failed: int
    skipped: int

    def report(self, name: str) -> None:
        print(f'{name}: {self.passed} passed, {self.failed} failed' +
              (f', {self.skipped} skipped' if self.skipped else ''),
              flush=True)


def sanitizer_environment() -> Dict[str, str]:
    return {**os.environ, 'G_SLICE': 'always-malloc',
            'UBSAN_OPTIONS': 'print_stacktrace=1'}


def read_log(log: Path) -> Tally:
    """Count the cases in meson's log, and show those that did not pass."""
    if not log.exists():
        raise Failure('meson has not run the tests: see its message above.')

    passed = failed = skipped = 0
    for test in map(json.loads, log.read_text().splitlines()):
        output = test.get('stdout', '')
        failures = re.findall(r'^not ok (.*(?:\n#.*)*)', output, re.M)
        if not failures and test['result'] not in ('OK', 'SKIP'):
            failures = [f"{test['name']}\n{test.get('stderr', '')}"]
        for failure in failures:
            print('FAILED', failure.replace('\n#', '\n '), flush=True)
        failed += len(failures)
        passed += len(re.findall(r'^ok \S+$', output, re.M))
        for case, reason in re.findall(r'^ok (.*) # SKIP (.*)', output, re.M):
            print(f'SKIPPED {case}: {reason}', flush=True)
            skipped += 1
    return Tally(passed, failed, skipped)


def meson_test(folder: Path, suite: str = 'laguna', wanted: str = '',
               tree: Path = QEMU_TREE) -> Tally:
    """Run a suite that has been built, and show its failures."""
    log = folder / f'meson-logs/{LOG}-quick.json'
    log.unlink(missing_ok=True)
    say(f'Running the C tests ({folder.name}, suite {suite})')
    subprocess.run(
        [folder / 'pyvenv/bin/meson', 'test', '-C', folder, '--no-rebuild',
         '--quiet', '--suite', suite, '--setup', 'quick', '--logbase', LOG],
        env={**sanitizer_environment(), **meson_environment(tree),
             # Meson would have malloc() fill each block with a random byte.
             'MALLOC_PERTURB_': '0', 'LAGUNA_ONLY': wanted},
        check=False, stdout=subprocess.DEVNULL)
    return read_log(log)


def run_suites(flavour: str, wanted: str = '') -> Tally:
    return meson_test(build(flavour, [PROGRAMS]), wanted=wanted)


def _from_command_line() -> None:
    tally = run_suites(*sys.argv[1:3])
    tally.report(sys.argv[1])
    if tally.failed or not tally.passed:
        raise Failure('a test has failed, or none has that name.')


if __name__ == '__main__':
    main(_from_command_line)
