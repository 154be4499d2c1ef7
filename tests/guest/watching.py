# SPDX-License-Identifier: GPL-2.0-or-later
"""For the tests in which the host acts while a guest watches the card."""

import contextlib
import threading
from concurrent.futures import ThreadPoolExecutor

import bare
from project import ROOT


def frames_program():
    return bare.compiled(ROOT / 'tests/guest/frames.c',
                         ROOT / 'examples/lib/mode.c')


@contextlib.contextmanager
def meanwhile(action):
    """Repeat `action` in another thread, at least once."""
    done = threading.Event()

    def repeat():
        action()
        while not done.wait(0.01):
            action()

    with ThreadPoolExecutor() as pool:
        repeating = pool.submit(repeat)
        try:
            yield
        finally:
            done.set()
        repeating.result()
