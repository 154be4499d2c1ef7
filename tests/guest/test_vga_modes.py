# SPDX-License-Identifier: GPL-2.0-or-later
"""The BIOS's VGA modes look as on QEMU's VGA, but where the manual differs."""

import numpy as np

from bios import SR, WINDOW, Client
from pictures import differences, widen

TEXT_MODES = 0, 1, 2, 3, 7
MODES = (*range(8), *range(0x0d, 0x14))
CARDS = 'laguna', 'cirrus-gd5446'
MONOCHROME = 0x0f
LETTERS = b'Laguna\xb1\xc4\xdb'
REPEATS = 50


def draw(client, mode):
    """Fill the screen, through the BIOS and behind its back."""
    # QEMU's BIOS loses the CRTC's values on the way to and from mode 7.
    client.int10(3)
    client.int10(3)
    client.int10(mode)
    client.int10(0x0100, cx=0x2000)
    if mode == MONOCHROME:
        # QEMU's BIOS shows only the first of this mode's two planes.
        client.set_indexed(SR, 2, 1)
    if mode not in TEXT_MODES:
        client.draw(0xb8000 if mode < 7 else WINDOW, 0x4000)
    for number, letter in enumerate(LETTERS):
        client.int10(0x0200, dx=number * 0x203)
        colour = 1 if mode == MONOCHROME else 0x17 + 8 * number & 0x7f
        client.int10(0x0900 | letter, bx=colour, cx=REPEATS)
    return client.vm.screen()


def with_true_levels(picture):
    """The DAC is linear: 21 and 42 are 85 and 170, not QEMU's 87 and 168."""
    return widen(picture >> 2, 6)


def with_ninth_dots(picture, mode):
    """Sections 4.16 and 4.61 of the CL-GD5446's manual.

    A character has nine dots at half the clock too, where QEMU shows eight.
    The ninth repeats the eighth only for C0h to DFh; QEMU begins at B0h.
    """
    columns, zoom = (40, 2) if mode < 2 else (80, 1)
    cells = picture[:, ::zoom].reshape(25, 16, columns, -1, 3)
    cells = cells[:, :, :, [*range(8), 7]]
    for number, letter in enumerate(LETTERS):
        first = number * (2 * columns + 3)
        for row, column in (divmod(cell, columns)
                            for cell in range(first, first + REPEATS)):
            dots = cells[row, :, column]
            if letter < 0xc0:
                # Each of these has background in its top left corner.
                dots[:, 8] = dots[0, 0]
    return cells.reshape(400, -1, 3).repeat(zoom, axis=1)


def test_vga_modes_look_as_on_qemus_vga(machine):
    reference = Client(machine, 'VGA')
    expected = {}
    for mode in MODES:
        picture = with_true_levels(draw(reference, mode))
        assert len(np.unique(picture)) > 1
        expected[mode] = (with_ninth_dots(picture, mode) if mode in TEXT_MODES
                          else picture)
    reference.vm.qmp('stop')

    for card in CARDS:
        client = Client(machine, card)
        for mode in MODES:
            assert differences(draw(client, mode),
                               expected[mode]) is None, (card, mode)
        client.vm.qmp('stop')
