# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's boot loaders, kernel and X server on the video BIOS."""

import shutil
import subprocess
from pathlib import Path

import pytest

import fbdev
import grub
import xorg
from grub import make_background
from pictures import differences, eventually

SYSLINUX = Path('/usr/lib/syslinux/modules/bios')


def tool(*command):
    subprocess.run(command, check=True)


def boot(machine, card, disk):
    return machine(card, '-drive', f'file={disk},format=raw')


def check_screen(vm, background, text_lines):
    """The screen is `background`, with text between those lines only."""
    def check():
        screen = vm.screen()
        box = differences(screen, background)
        assert box, 'there is no text'
        assert box[1] in text_lines and box[3] in text_lines
        return screen

    return eventually(check)


def grub_disk(folder, mode):
    return grub.disk(folder, 'vbe', mode, '''
        echo Laguna
        serial
        terminal_output --append serial
        echo ready
        sleep 9999
        ''')


@pytest.mark.parametrize('card, mode, width, height', [
    ('laguna,model=gd5462', '800x600x24', 800, 600),
    ('laguna,model=gd5464', '1024x768x32', 1024, 768),
    # GRUB takes the monitor's preferred size from the EDID.
    ('laguna,model=gd5465,xres=1152,yres=864', 'auto', 1152, 864),
    ('cirrus-gd5446,xres=800,yres=600', 'auto', 800, 600)])
def test_grubs_gfxterm(machine, tmp_path, card, mode, width, height):
    background = make_background(tmp_path / 'background.png', width, height)
    vm = boot(machine, card, grub_disk(tmp_path, mode))
    vm.expect('ready')
    check_screen(vm, background, range(80))
    assert vm.complaints() == []


def syslinux_disk(folder, width, height):
    disk = folder / 'disk.img'
    (folder / 'syslinux.cfg').write_text(f'''
        UI vesamenu.c32
        MENU RESOLUTION {width} {height}
        MENU BACKGROUND background.png
        MENU TITLE Laguna
        MENU ROWS 2
        MENU TABMSGROW 7
        LABEL nothing
            LOCALBOOT 0
        ''')
    tool('mformat', '-C', '-i', disk, '-t', '8', '-h', '16', '-s', '63', '::')
    tool('syslinux', '--install', disk)
    tool('mcopy', '-i', disk, folder / 'syslinux.cfg',
         folder / 'background.png',
         *(SYSLINUX / f'{name}.c32'
           for name in ('vesamenu', 'libcom32', 'libutil')), '::')
    return disk


@pytest.mark.parametrize('card, width, height', [
    ('model=gd5462,vgamem_mb=1', 640, 480), ('model=gd5465', 1024, 768)])
def test_syslinuxs_vesamenu(machine, tmp_path, card, width, height):
    background = make_background(tmp_path / 'background.png', width, height)
    disk = syslinux_disk(tmp_path, width, height)
    vm = boot(machine, f'laguna,{card}', disk)
    check_screen(vm, background, range(160))
    reference = boot(machine, 'VGA', shutil.copy(disk, tmp_path / 'copy.img'))

    def same_as_on_qemus_vga():
        assert differences(vm.screen(), reference.screen()) is None

    eventually(same_as_on_qemus_vga)
    assert vm.complaints() == []


def test_linuxs_vesafb(linux):
    vm = linux('laguna', command_line='vga=0x317')
    assert vm.shell('cat /proc/fb').split() == ['0', 'VESA', 'VGA']
    fbdev.write_text(vm, 60)
    fbdev.check_picture(vm, 1024, 768, 16)
    assert vm.complaints() == []


@pytest.mark.parametrize('card, modes', [
    ('model=gd5462,vgamem_mb=2', [(8, '1024x768'), (16, '800x600')]),
    # The driver takes no mode above the monitor's preferred one.
    ('model=gd5465,xres=1280,yres=1024,vgamem_mb=8', [(24, '1280x1024')])])
def test_xorgs_vesa_driver(linux, card, modes):
    """The server runs the BIOS in its own x86 emulator."""
    vm = linux(f'laguna,{card}')
    console = xorg.text_console(vm)

    for depth, size in modes:
        vm.shell(f'start-x {depth} {size} vesa')
        log = vm.shell('cat /tmp/Xorg.log')
        assert f'VBE Total Mem: {int(card[-1]) * 1024} kB' in log
        assert 'Monitor name: QEMU Laguna' in log

        xorg.draw_scene(vm)
        xorg.check_picture(vm, (300, 100))
        assert vm.state()['mode'] == size
        xorg.stop(vm)

        def console_is_back():
            assert differences(vm.screen(), console) is None

        eventually(console_is_back)
    assert vm.complaints() == []
