# SPDX-License-Identifier: GPL-2.0-or-later
"""A command at a terminal of 80 by 25, as a person sees it, by way of tmux."""

import os
import re
import subprocess
import time

from project import ROOT
from vm import PATIENCE


class Terminal:
    def __init__(self, folder, command):
        self.socket = folder / 'tmux'
        # The shell stays, so that a failure's message does.
        self.tmux('new-session', '-d', '-x', '80', '-y', '25', '-c', ROOT,
                  'sh', '-c', f'{command}; echo "It has ended."; read -r _')

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.tmux('kill-server')

    def tmux(self, *words):
        environment = {name: value for name, value in os.environ.items()
                       if not re.search('DISPLAY$|^TMUX|^MAKE', name)}
        return subprocess.run(
            ['tmux', '-u', '-f', os.devnull, '-S', self.socket, *words],
            env={**environment, 'LC_ALL': 'C.UTF-8'}, check=True, text=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE).stdout

    def text(self, *options):
        return self.tmux('capture-pane', '-p', *options)

    def type(self, line):
        self.tmux('send-keys', '-l', f'{line}\r')

    def wait_for(self, pattern):
        deadline = time.monotonic() + 2 * PATIENCE
        while not re.search(pattern, text := self.text()):
            assert time.monotonic() < deadline and 'has ended.' not in text, (
                text)
            time.sleep(0.3)
