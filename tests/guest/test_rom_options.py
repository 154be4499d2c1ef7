# SPDX-License-Identifier: GPL-2.0-or-later
"""SeaBIOS with a card whose ROM has no BAR, is unsuitable or is missing."""

import pytest

from pictures import eventually

NOT_SET_UP = 'the screen is blank: no firmware has set the card up'


def boot(machine, card):
    """With no disk, until SeaBIOS gives up"""
    vm = machine(card, '-m', '32', '-chardev', 'ringbuf,id=log',
                 '-device', 'isa-debugcon,iobase=0x402,chardev=log')
    log = []

    def has_given_up():
        log.append(vm.qmp('ringbuf-read', device='log', size=65536))
        assert 'No bootable device' in ''.join(log)

    eventually(has_given_up)
    return vm


def info_laguna(vm):
    return vm.qmp('human-monitor-command', **{'command-line': 'info laguna'})


def test_rom_without_a_bar_boots_as_on_cirrus_vga(machine, card):
    vm = boot(machine, f'{card},rombar=0')
    peer = boot(machine, 'cirrus-vga,rombar=0')

    def same_text():
        lit = vm.screen().any(axis=-1)
        assert lit.any() and lit.shape == (400, 720)
        assert (lit == peer.screen().any(axis=-1)).all()

    eventually(same_text)
    assert 'the screen is blank' not in info_laguna(vm)
    assert vm.complaints() == []


@pytest.mark.parametrize('device', ['laguna', 'cirrus-gd5446'])
@pytest.mark.parametrize('rom, cause', [('', 'it has no ROM'),
                                        ('vgabios-stdvga.bin', 'must suit')])
def test_monitor_says_when_no_rom_has_run(machine, device, rom, cause):
    vm = boot(machine, f'{device},romfile={rom}')
    line, = (line for line in info_laguna(vm).splitlines() if 'blank' in line)

    assert NOT_SET_UP in line and cause in line
    assert not vm.screen().any()
