# SPDX-License-Identifier: GPL-2.0-or-later
"""make run TEST=script: run the user's script in the demo guest."""

import os
import shutil
import sys
import tempfile
import time
from pathlib import Path
from typing import List, Sequence

from project import Failure, Word, say
from vm import Vm, share_options

# The kernel's errors, such as an oops, come out among the script's lines.
COMMAND_LINE = 'console=tty0 console=ttyS0'


def _copy_script(script: Path, target: Path) -> None:
    try:
        shutil.copyfile(script, target)
    except OSError as error:
        raise Failure(f"TEST: '{script}' cannot be read: {error.strerror}. "
                      'Name a script on this machine.') from None
    target.chmod(0o755)


def _follow(vm: Vm, deadline: float) -> int:
    """Start the script, pass its output on, and return its status."""
    mark = os.urandom(8).hex()
    vm.expect('shell ready\r?\n', deadline - time.monotonic())
    vm.send('(set -e; mount-share test; '
            'if grep -qw files /proc/cmdline; then cd /files; fi; '
            f'exec /test/script </dev/null); echo "{mark} $?"')
    while time.monotonic() < deadline:
        line = vm.expect(rf'(.*?)(?:{mark} (\d+))?\r?\n',
                         deadline - time.monotonic())
        if line[1] or not line[2]:
            sys.stdout.buffer.write(line[1] + b'\n')
            sys.stdout.buffer.flush()
        if line[2]:
            return int(line[2])
    raise Failure('the script is still writing.')


def run(script: Path, options: List[Word], fds: Sequence[int], seconds: float,
        screenshot: Path) -> int:
    with tempfile.TemporaryDirectory() as name:
        _copy_script(script, Path(name, 'script'))
        say(f'Booting to run {script}')
        deadline = time.monotonic() + seconds
        with Vm([*options, *share_options('test', Path(name))],
                pass_fds=fds) as vm:
            try:
                status = _follow(vm, deadline)
            except Failure:
                if time.monotonic() < deadline:
                    raise Failure('the guest stopped before the script ended: '
                                  'see the messages above.') from None
                vm.screendump(screenshot)
                raise Failure(f'the script has not ended after {seconds:g} '
                              f'seconds. The screen is in {screenshot}; '
                              'TIMEOUT=seconds allows more.') from None
            vm.screendump(screenshot)
    say(f'The status is {status}, and the screenshot is {screenshot}')
    return status
