# SPDX-License-Identifier: GPL-2.0-or-later
"""Checks of a Linux frame buffer driver's picture, for any card."""

import numpy as np

from pictures import (differences, eventually, from_masks, pixel_values,
                      widen)

MASKS = {16: (0xf800, 0x07e0, 0x001f), 24: (0xff0000, 0xff00, 0xff),
         32: (0xff0000, 0xff00, 0xff)}

# The Linux console's sixteen colours, as a 6-bit palette holds them
CONSOLE_COLOURS = widen(np.array(
    [[0, 0, 0], [0, 0, 42], [0, 42, 0], [0, 42, 42], [42, 0, 0], [42, 0, 42],
     [42, 21, 0], [42, 42, 42], [21, 21, 21], [21, 21, 63], [21, 63, 21],
     [21, 63, 63], [63, 21, 21], [63, 21, 63], [63, 63, 21], [63, 63, 63]]), 6)


def write_text(vm, lines):
    vm.shell(r"printf '\033[?25l' >/dev/tty1; "
             f'for i in $(seq {lines}); do printf '
             r'"\033[$((i % 2));3$((i % 8));4$((i / 3 % 8))mLine $i\033[m\n"; '
             'done >/dev/tty1')


def check_picture(vm, width, height, bpp, top=0):
    """The screen is /dev/fb0 from line `top` on."""
    pitch = int(vm.shell('cat /sys/class/graphics/fb0/stride'))

    def check():
        data = vm.output_of(f'dd if=/dev/fb0 bs={pitch} skip={top} '
                            f'count={height} 2>/dev/null')
        values = pixel_values(data, width, height, pitch, bpp)
        assert len(np.unique(values)) >= 8
        expected = (CONSOLE_COLOURS[values] if bpp == 8
                    else from_masks(values, MASKS[bpp]))
        assert differences(vm.screen(), expected) is None

    eventually(check)
