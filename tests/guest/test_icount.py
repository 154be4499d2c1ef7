# SPDX-License-Identifier: GPL-2.0-or-later
"""Under -icount, the card shows the same frames in every run."""

import subprocess
import threading

from guest import COMPILER
from pictures import differences
from project import ROOT

LINE = r'([0-9a-f]{4} ){24}\n'


def test_two_runs_give_the_same_frames(machine, tmp_path):
    program = tmp_path / 'frames'
    subprocess.run([COMPILER, '-m32', '-O2', '-ffreestanding', '-fno-pic',
                    '-mgeneral-regs-only', '-nostdlib', '-static', '-no-pie',
                    '-Wl,-N,--section-start=.multiboot=0x100000',
                    '-Wl,-Ttext=0x100100,--build-id=none', '-o', program,
                    ROOT / 'tests/guest/frames.c',
                    ROOT / 'examples/lib/mode.c'], check=True)

    def start():
        return machine('laguna,addr=4,video-pattern=on', '-kernel', program,
                       '-icount', 'shift=7,sleep=off',
                       '-rtc', 'base=2000-01-01,clock=vm')

    unwatched = start()
    words = unwatched.expect(LINE)[0]
    assert len(set(words.split()[::2])) == 12

    # The host's refreshes make no difference.
    watched = start()
    done = threading.Event()

    def watch():
        while not done.wait(0.01):
            watched.screen()

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        assert watched.expect(LINE)[0] == words
    finally:
        done.set()
        watcher.join()
    assert differences(watched.screen(), unwatched.screen()) is None
