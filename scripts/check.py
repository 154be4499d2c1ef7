# SPDX-License-Identifier: GPL-2.0-or-later
"""check.py COMMAND...: run the checks, and fill their idle time.

Configuring, downloading and the last tests of a suite keep only one core busy.
So what later checks need is made meanwhile. A check that gets there first
waits for it, and one that finds it failed does it again and says why.
"""

import contextlib
import os
import signal
import subprocess
import sys
from typing import Iterator

import build
from project import BUILD, ROOT, Failure, main


@contextlib.contextmanager
def _meanwhile(niceness: int, script: str, *words: str) -> Iterator[None]:
    with open(BUILD / f'meanwhile-{script}.log', 'wb') as log:
        # A group, but no session: Linux shares the cores among sessions first.
        job = subprocess.Popen(
            ['nice', '-n', str(niceness), sys.executable,
             ROOT / f'scripts/{script}.py', *words], stdin=subprocess.DEVNULL,
            stdout=log, stderr=log, preexec_fn=os.setpgrp)
    try:
        yield
    finally:
        if job.poll() is None:
            os.killpg(job.pid, signal.SIGINT)
        job.wait()


def _check() -> None:
    build.prepare()
    with _meanwhile(0, 'wayland'), _meanwhile(10, 'linuxlint'), \
            _meanwhile(19, 'build', 'sanitize'):
        if subprocess.run(sys.argv[1:], check=False).returncode:
            raise Failure('a check has failed: see above.')


if __name__ == '__main__':
    main(_check)
