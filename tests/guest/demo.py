# SPDX-License-Identifier: GPL-2.0-or-later
"""What the tests of the two demo desktops share."""

import os
import subprocess
import sys

from project import ROOT

# The 75% colour bars
BARS = [(191, 191, 191), (191, 191, 0), (0, 191, 191), (0, 191, 0),
        (191, 0, 191), (191, 0, 0), (0, 0, 191), (0, 0, 0)]


def type_keys(vm, line):
    for key in [*line, 'ret']:
        vm.qmp('send-key', **{'hold-time': 20},
               keys=[{'type': 'qcode', 'data': key.replace(' ', 'spc')}])


def run(**settings):
    environment = {name: value for name, value in os.environ.items()
                   if not name.endswith('DISPLAY')}
    return subprocess.run([sys.executable, ROOT / 'scripts/run.py'],
                          env={**environment, **settings}, text=True,
                          capture_output=True, check=False)
