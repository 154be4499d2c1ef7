# SPDX-License-Identifier: GPL-2.0-or-later
"""X.Org's cirrus driver, with the hardware cursor."""

import pytest

import xorg
from pictures import differences, eventually

NARROW, WIDE = 128, 256
SIX_BIT_DAC = 3

# Each mode: depth, bits per pixel, size, and the tile that the driver takes
CARDS = {
    'vgamem_mb=1': [(8, 8, '800x600', NARROW), (16, 16, '640x480', NARROW)],
    'vgamem_mb=2': [(15, 16, '800x600', NARROW), (24, 32, '640x480', NARROW)],
    'vgamem_mb=4': [(16, 16, '1280x1024', NARROW), (24, 32, '1024x768', WIDE),
                    (8, 8, '1024x768', NARROW)],
    'vgamem_mb=8': [(24, 32, '1280x1024', WIDE), (16, 16, '1024x768', NARROW)],
    'model=gd5462,vgamem_mb=4': [(16, 16, '1024x768', NARROW),
                                 (24, 32, '1024x768', WIDE)],
    'model=gd5465,vgamem_mb=4': [(16, 16, '1024x768', NARROW),
                                 (24, 32, '1024x768', WIDE)],
    'model=gd5465,vgamem_mb=8': [(16, 16, '1024x768', NARROW)],
}


@pytest.mark.parametrize('card', CARDS)
def test_screen_is_the_servers_picture(linux, card):
    vm = linux(f'laguna,{card}')
    console = xorg.text_console(vm)

    for depth, bpp, size, tile in CARDS[card]:
        vm.shell(f'start-x {depth} {size} cirrus {bpp}')
        log = vm.shell('cat /tmp/Xorg.log')
        assert f'VideoRAM: {int(card[-1]) * 1024} kByte' in log
        assert 'Monitor name: QEMU Laguna' in log

        xorg.draw_scene(vm)
        for place in (300, 100), (215, 207):
            xorg.check_picture(vm, place, SIX_BIT_DAC if depth == 8 else 0)
        state = vm.state()
        assert state['mode'] == size
        assert state['cursor']['enabled']
        assert state['tiling']['tile-width'] == tile

        xorg.stop(vm)

        def console_is_back():
            assert differences(vm.screen(), console) is None

        eventually(console_is_back)
