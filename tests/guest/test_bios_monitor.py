# SPDX-License-Identifier: GPL-2.0-or-later
"""Refresh rates: Cirrus's monitor type, and table 3-2 of its manual."""

import pytest

import bios
from bios import FAILED, KEEP, LINEAR, Client

# For each height: the code of function A4h, MHz, kHz and Hz
RATES = {
    400: [(0, 25, 31.5, 70)],
    480: [(None, 25, 31.5, 60), (0, 31.5, 37.9, 72), (1, 31.5, 37.5, 75),
          (2, 36, 43.3, 85)],
    600: [(0, 36, 35.2, 56), (1, 40, 37.9, 60), (2, 50, 48.1, 72),
          (3, 49.5, 46.9, 75), (4, 56.25, 53.7, 85)],
    768: [(0, 44.9, 35.5, 43), (1, 65, 48.3, 60), (2, 75, 56, 70),
          (3, 77, 58, 72), (4, 78.7, 60, 75), (5, 94.5, 68.3, 85)],
    864: [(0, 94.5, 63.9, 70), (1, 108, 67.5, 75)],
    1024: [(0, 75, 48, 43), (1, 108, 65, 60), (3, 135, 80, 75)],
    1200: [(0, 135, 62.5, 48)],
}
# Each mode's height, and how many of those rates the table gives it
MODES = {
    0x12: (480, 4), 0x58: (600, 4), 0x6a: (600, 4), 0x5c: (600, 5),
    0x5d: (768, 5), 0x5e: (400, 1), 0x5f: (480, 4), 0x60: (768, 6),
    0x64: (480, 4), 0x65: (600, 5), 0x66: (480, 4), 0x67: (600, 5),
    0x68: (768, 6), 0x6c: (1024, 1), 0x6d: (1024, 3), 0x71: (480, 4),
    0x74: (768, 6), 0x75: (1024, 1), 0x78: (600, 5), 0x79: (768, 6),
    0x7b: (1200, 1), 0x7c: (864, 2),
}
# The table rounds its figures.
TOLERANCE = 0.017


def set_monitor(client, height, code):
    if height == 480:
        client.int10(0x1204 if code is None else 0x1214, bx=0xa4)
        client.int10(0x1200 | (code or 0), bx=0xaf)
    else:
        client.int10(0x1204, bx=code * 0x1100 | 0xa4, cx=code * 0x1100)


def test_every_rate_of_the_gd5446s_table(machine):
    client = Client(machine, 'cirrus-gd5446')

    for mode, (height, count) in MODES.items():
        for code, mhz, khz, hz in RATES[height][:count]:
            set_monitor(client, height, code)
            client.int10(0x80 | mode)
            state = client.vm.state()
            clock = state['pixel-clock-hz']
            assert (state['height'], state['beam']['interlaced']) == (
                height, hz < 50)
            assert (clock / 1e6, clock / state['beam']['htotal'] / 1e3,
                    state['refresh-hz']) == pytest.approx(
                        (mhz, khz, hz), rel=TOLERANCE), (mode, hz)
    assert client.complaints() == []


def test_pictures_at_the_slowest_and_fastest_rates(client):
    for mode, height, code, hz in ((0x105, 768, 0, 87), (0x105, 768, 5, 85),
                                   (0x107, 1024, 3, 75), (0x101, 480, 1, 75)):
        set_monitor(client, height, code)
        info = client.set_mode(mode | LINEAR)
        palette = client.load_palette()
        data = client.draw(info.address, info.pitch * info.height)
        assert client.shows(bios.picture(info, data, palette))
        # Only the GD5446 interlaces, and then has a retrace for each field.
        assert client.refresh_hz() == pytest.approx(
            60 if hz == 87 and not client.is_gd5446 else hz, rel=TOLERANCE)


def test_monitor_type_is_read_back(client):
    def options():
        result = client.int10(0x1200, bx=0x9a)
        return result.ax, result.cx, result.dx

    assert options() == (0, 0x1142, 0x4000)
    assert client.int10(0x1200, bx=0xae).ax & 1 == 1

    client.int10(0x1213, bx=0x52a4, cx=0x3000)
    client.int10(0x1200, bx=0xaf)
    client.int10(3)
    assert options() == (0x4000, 0x5236, 0)
    assert client.int10(0x1200, bx=0xae).ax & 1 == 0

    # The obsolete functions lead to the same options.
    client.int10(0x1200, bx=0xa3)
    client.int10(0x1205, bx=0xa2)
    assert options() == (0, 0x1230, 0)


def test_monitor_type_decides_the_modes(client):
    for code, lines in enumerate((480, 600, 768, 1024, 1200)):
        client.int10(0x1200 | code, bx=0x11a4, cx=0x1100)
        assert max(client.mode_info(mode).height
                   for mode in client.modes()) == lines
        assert client.int10(0x1260, bx=0xa0).ax >> 8 == (lines >= 768)
        assert (client.int10(0x4f02, bx=0x105 | KEEP).ax == FAILED) == (
            lines < 768)
