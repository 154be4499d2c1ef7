# SPDX-License-Identifier: GPL-2.0-or-later
"""make run at a terminal, on a machine with no display."""

import os
import sys

import pytest

import run
from project import ROOT, Failure
from terminal import Terminal


def test_the_tutorials_first_command_gives_a_shell(tmp_path):
    command = "make run GUEST_FILES=mine ARGS='-serial stdio'"
    assert command in (ROOT / 'docs/tutorial.rst').read_text()
    command = command.replace('mine', str(tmp_path))
    (tmp_path / 'sum').write_text('6 * 7')

    with Terminal(tmp_path, f'{command} PYTHON={sys.executable}') as terminal:
        terminal.wait_for(r'(?m)^~ #')
        terminal.type('find-card; echo $(($(cat /files/sum)))')
        # What is typed shows, and a new line starts at the left.
        terminal.wait_for(r'(?m)^~ # find-card; echo.*\n(.*\n)+42\n~ #')
        assert 'CL-GD5464' in terminal.text()


def test_kvm_is_asked_for_or_its_absence_explained(tmp_path, monkeypatch):
    monkeypatch.setenv('KVM', '1')
    monkeypatch.setattr(run, 'KVM_DEVICE', tmp_path / 'kvm')
    with pytest.raises(Failure, match='KVM=1 needs .*kvm.*leave KVM out'):
        run.accelerator()
    monkeypatch.setattr(run, 'KVM_DEVICE', os.devnull)
    assert run.accelerator() == ['-accel', 'kvm']
