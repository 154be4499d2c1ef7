# SPDX-License-Identifier: GPL-2.0-or-later
"""The GD5446 in the place of cirrus-vga: each guest must show the same."""

import subprocess

import numpy as np
import pytest

import bare
import fbdev
import grub
from ovmf import Uefi
from pictures import differences, eventually
from project import QEMU

CARD, PEER = 'cirrus-gd5446', 'cirrus-vga'
STOCK_ROM = f'{CARD},romfile=vgabios-cirrus.bin'
SR, CONFIGURATION, MMIO = 0x3c4, 0x17, 0x04
MODES = (('640x480', 'RG16'), ('800x600', 'XR24'), ('1024x768', 'RG24'))


def colours(picture):
    return len(np.unique(picture @ [1 << 16, 1 << 8, 1]))


def same_picture(vm, peer, size=None, unlike=None):
    """Wait until both show one picture of many colours, and return it."""
    def check():
        expected = peer.screen()
        assert size in (None, '{1}x{0}'.format(*expected.shape))
        assert colours(expected) >= 8
        assert not np.array_equal(expected, unlike)
        assert differences(vm.screen(), expected) is None
        return expected

    return eventually(check)


def complaints(vm):
    """The registers that the guest has misused"""
    return {line.split()[1].rstrip(':') for line in vm.complaints()}


def check_drm(vms, modes):
    for vm in vms:
        vm.shell('modprobe cirrus || modprobe cirrus_qemu')
        assert 'cirrus' in vm.shell('cat /proc/fb')
        vm.shell(r"printf '\033c' >/dev/tty1")
        fbdev.write_text(vm, 70)
    console = same_picture(*vms)

    for size, pixels in modes:
        for vm in vms:
            vm.shell('connector=$(cd /sys/class/drm; echo card0-*); '
                     'sleep 999 | modetest -M cirrus -s '
                     f'${{connector#card0-}}:{size}@{pixels} >/dev/null &')
        same_picture(*vms, size, unlike=console)
        for vm in vms:
            vm.shell('killall sleep; wait')
        assert differences(same_picture(*vms), console) is None


def test_linuxs_drm_driver(linux):
    vm, peer = linux(CARD), linux(PEER)
    check_drm((vm, peer), MODES)
    assert 'CR17' in complaints(vm)


def test_ovmf_and_what_it_boots(machine):
    ours, theirs = Uefi(machine, CARD), Uefi(machine, PEER)

    shell = theirs.shell_picture()
    assert colours(shell) >= 3
    assert differences(ours.shell_picture(), shell) is None
    assert differences(ours.grub_picture(), theirs.grub_picture()) is None
    assert 'HDR' in complaints(ours.vm)
    check_drm((ours.boot_linux(), theirs.boot_linux()), MODES[:1])


def test_grubs_own_driver(machine, tmp_path):
    """Of the drivers in all_video, GRUB prefers this to the BIOS."""
    grub.make_background(tmp_path / 'background.png', 800, 600)
    disk = grub.disk(tmp_path, 'all_video', 'auto', '''
        serial
        terminal_output --append serial
        menuentry "The first entry" { echo }
        menuentry "The last entry" { echo }
        ''')

    def menu(card):
        vm = machine(card, '-drive', f'file={disk},format=raw,snapshot=on')
        vm.expect('The last entry')
        return vm

    peer = menu(PEER)
    for card in CARD, STOCK_ROM:
        with menu(card) as vm:
            # The driver programs one line too few.
            same_picture(vm, peer, '800x599')
            assert 'CR1B' in complaints(vm)


def sequencer(vm, index):
    bare.ask(vm, 'out', SR << 8 | index)
    return int(bare.ask(vm, 'in', SR + 1), 16)


@pytest.mark.parametrize('card, sr15', [
    (f'{CARD},vgamem_mb=1', 2), (f'{CARD},vgamem_mb=16', 4),
    (f'{STOCK_ROM},vgamem_mb=2', 3), (f'{STOCK_ROM},vgamem_mb=8', 4)])
def test_identity_and_the_return_to_text(machine, card, sr15):
    vm = machine(card, *bare.options('scenes'))
    bare.reply(vm)
    bare.ask(vm, 'draw', 0x03)
    text = vm.screen()

    bare.ask(vm, 'draw', 0x5f)
    bare.ask(vm, 'out', (SR + 1) << 8 | sequencer(vm, CONFIGURATION) | MMIO)
    bare.ask(vm, 'draw', 0x03)
    assert bare.ask(vm, 'read') == 'whole'
    assert differences(vm.screen(), text) is None

    assert sequencer(vm, 0x15) == sr15
    assert sequencer(vm, CONFIGURATION) >> 3 & 7 == 0b100
    assert vm.pci_identity() == (0x1af4, 0x1100, True)


def test_an_isa_vga_is_a_rival_too():
    said = subprocess.run(
        [QEMU, '-S', '-display', 'none', '-monitor', 'stdio', '-device', CARD,
         '-device', 'isa-vga'], input='quit\n', check=True, text=True,
        capture_output=True).stderr
    assert f'isa-vga and {CARD} both answer' in said
