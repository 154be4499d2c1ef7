# SPDX-License-Identifier: GPL-2.0-or-later
"""What the emulator that 'make' builds has besides the card."""

import re
import subprocess

from project import QEMU, ROOT, version
from vm import Vm


def output_of(*options):
    return subprocess.run([QEMU, *options], check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def monitor(vm, line):
    return vm.qmp('human-monitor-command', **{'command-line': line})


def test_kvm_is_built():
    assert {'kvm', 'tcg'} <= set(output_of('-accel', 'help').split())


def test_vga_laguna_is_the_default_card():
    assert re.search('^laguna ', output_of('-vga', 'help'), re.M)
    for machine in 'pc', 'q35':
        with Vm(['-S', '-machine', machine, '-vga', 'laguna']) as vm:
            assert [(device['id']['vendor'], device['id']['device'])
                    for device in vm.qmp('query-pci')[0]['devices']
                    if device['class_info']['class'] >> 8 == 3] == [
                        (0x1013, 0x00d4)]
            assert 'memory (MB): 4' in monitor(vm, 'info laguna')


def test_version_is_shown():
    name = f'Laguna for QEMU {version()}'
    assert re.fullmatch(r'\d+\.\d+(\.\d+)?(-\w+)?', version())
    assert output_of('--version').splitlines()[0].endswith(f'({name})')
    with Vm(['-S', '-device', 'laguna']) as vm:
        assert monitor(vm, 'info laguna').splitlines()[0] == name
    assert 'version |release|' in (ROOT / 'docs/laguna.rst').read_text()
