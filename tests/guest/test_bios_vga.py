# SPDX-License-Identifier: GPL-2.0-or-later
"""The VGA's colours, fonts, options and reports, against appendix C2."""

import struct

import numpy as np
import pytest

from bios import BDA, BUFFER, BUFFER_SEGMENT, CR, SR, VGA_MODES, Client

OPTION_TAKEN = 0x12


def option(client, bl, al, **registers):
    return client.int10(0x1200 | al, bx=bl, **registers).ax & 0xff


def cursor_lines(client):
    port = client.number(BDA + 0x63, 2)
    return client.indexed(port, 0x0a), client.indexed(port, 0x0b)


def attributes(client):
    client.int10(0x1009, dx=0x9000)
    return client.read(BUFFER + 0x9000, 17)


def report(client):
    assert client.int10(0x1b00, di=0x9000).ax & 0xff == 0x1b
    return client.read(BUFFER + 0x9000, 64)


def far(offset):
    return BUFFER_SEGMENT << 16 | offset


def test_default_colours_are_those_of_qemus_vga(machine, client):
    reference = Client(machine, 'VGA')
    client.draw(BUFFER, 768)

    for mode in (*VGA_MODES, 0x101):
        client.int10(0x1012, cx=256)
        before = client.colours()
        for each in client, reference:
            each.vbe(0x02, bx=mode)
        # Section 5.27 gives the numbers of entries that are loaded.
        count = 248 if mode >= 0x13 else 64
        assert client.colours() == (reference.colours(0, count) +
                                    before[count:]), mode


@pytest.mark.parametrize('mode', (3, 7))
def test_palette_registers(client, mode):
    client.int10(mode)
    client.write(BUFFER, bytes(range(20, 37)))
    client.int10(0x1002)
    client.int10(0x1000, bx=0x2a05)
    assert attributes(client) == bytes([*range(20, 25), 0x2a, *range(26, 37)])
    client.int10(0x1001, bx=0x9900)
    assert client.attribute(0x11) == client.int10(0x1008).bx >> 8 == 0x99
    assert client.attribute(5) == client.int10(0x1007, bx=5).bx >> 8 == 0x2a

    for blinks in 0, 1:
        client.int10(0x1003, bx=blinks)
        assert client.attribute(0x10) >> 3 & 1 == blinks
        assert client.number(BDA + 0x65) >> 5 & 1 == blinks
        assert report(client)[0x2d] >> 5 & 1 == blinks
    for small_pages, page, ar14 in (0, 3, 12), (1, 9, 9):
        client.int10(0x1013, bx=small_pages << 8)
        client.int10(0x1013, bx=page << 8 | 1)
        assert client.attribute(0x14) == ar14
        assert client.int10(0x101a).bx == page << 8 | small_pages


def test_colour_registers_and_grey(client):
    def grey(red, green, blue):
        return pytest.approx(3 * [0.3 * red + 0.59 * green + 0.11 * blue],
                             abs=0.6)

    client.int10(0x13)
    client.int10(0x1010, bx=200, dx=0x3f00, cx=0x1020)
    assert client.int10(0x1015, bx=200)[2:4] == (0x1020, 0x3f00)
    client.int10(0x101b, bx=199, cx=2)
    assert client.colours(200, 1)[0] == grey(0x3f, 0x10, 0x20)
    client.int10(0x1018, bx=0x0f)
    assert [client.int10(0x1019).bx for _ in range(6)] == 6 * [0x0f]

    assert option(client, 0x33, 0) == OPTION_TAKEN
    client.int10(0x13)
    client.int10(0x1010, bx=0, dx=0x0100, cx=0x3f02)
    client.write(BUFFER, bytes([9, 8, 60]))
    client.int10(0x1012, bx=1, cx=1)
    assert client.colours(0, 3) == [grey(1, 63, 2), grey(9, 8, 60),
                                    grey(0, 42, 0)]
    option(client, 0x33, 1)
    client.int10(0x13)
    assert client.colours(2, 1) == [[0, 42, 0]]


def test_palettes_can_be_kept_over_a_mode_set(client):
    client.draw(BUFFER, 768)
    client.int10(0x1012, cx=256)
    client.int10(0x1002)
    kept = client.colours(), attributes(client)

    assert option(client, 0x31, 1) == OPTION_TAKEN
    for ax, bx in (0x03, 0), (0x13, 0), (0x4f02, 0x101), (0x4f02, 0x102):
        client.int10(ax, bx=bx)
        assert (client.colours(), attributes(client)) == kept
    assert report(client)[0x2d] & 8
    option(client, 0x31, 0)
    client.int10(3)
    assert (client.colours(1, 1), attributes(client)[6]) == ([[0, 0, 42]], 20)


def test_colours_of_the_cga(client):
    def shown():
        return [client.colours(index, 1)[0]
                for index in attributes(client)[:4]]

    client.int10(4)
    client.int10(0x0b00, bx=0x0009)
    client.int10(0x0b00, bx=0x0100)
    assert shown() == [[21, 21, 63], [0, 42, 0], [42, 0, 0], [42, 21, 0]]
    client.int10(0x0b00, bx=0x0011)
    client.int10(0x0b00, bx=0x0101)
    assert shown() == [[0, 0, 42], [21, 63, 63], [63, 21, 63], [63, 63, 63]]
    assert client.number(BDA + 0x66) == 0x31

    # In a text mode only the border changes.
    client.int10(3)
    before = attributes(client)
    client.int10(0x0b00, bx=0x000c)
    client.int10(0x0b00, bx=0x0100)
    assert attributes(client)[:16] == before[:16]
    assert client.colours(client.attribute(0x11), 1) == [[63, 21, 21]]


@pytest.mark.parametrize('al, lines, height, cursor', [
    (0, 200, 8, (6, 7)), (1, 350, 14, (11, 12)), (2, 400, 16, (13, 14))])
def test_scan_lines_of_text(client, al, lines, height, cursor):
    assert option(client, 0x30, al) == OPTION_TAKEN
    assert option(client, 0x30, 3) != OPTION_TAKEN
    font = client.font({8: 3, 14: 2, 16: 6}[height])

    for mode in 0, 3:
        client.int10(mode)
        assert cursor_lines(client) == cursor
        client.int10(0x0100, cx=0x0607)
        assert cursor_lines(client) == cursor
        assert client.int10(0x1130)[2:4] == (height, 24)
        assert report(client)[0x2a] == al

        client.int10(0x0100, cx=0x2000)
        client.int10(0x0941, bx=0x0e, cx=1)
        screen = client.screen()
        assert len(screen) == (350 if lines == 350 else 400)
        cell = screen[::len(screen) // lines, ::1 if mode else 2][:height, :8]
        glyph = np.unpackbits(np.frombuffer(font, np.uint8, height,
                                            0x41 * height)).reshape(-1, 8, 1)
        assert (cell == glyph * [255, 255, 85]).all()

    client.int10(7)
    assert client.screen().shape[:2] == (max(lines, 350), 720)


def test_cursor_emulation(client):
    client.int10(3)
    for asked, lines in ((0x0007, (0, 15)), (0x0407, (8, 15)),
                         (0x0627, (13, 0x2e)), (0x0b0c, (11, 12)),
                         (0x2607, (0x26, 7))):
        client.int10(0x0100, cx=asked)
        assert cursor_lines(client) == lines
        assert client.int10(0x0300).cx == asked

    assert option(client, 0x34, 1) == OPTION_TAKEN
    client.int10(3)
    client.int10(0x0100, cx=0x0607)
    assert (cursor_lines(client), client.number(BDA + 0x87) & 1) == ((6, 7), 1)


@pytest.mark.parametrize('mode', (3, 7))
def test_fonts_that_set_the_rows(client, mode):
    """Section 5.37 has each of these formulas."""
    client.int10(mode)
    port = client.number(BDA + 0x63, 2)
    for al, height in (0x11, 14), (0x12, 8), (0x10, 12), (0x14, 16):
        client.int10(0x1100 | al, bx=12 << 8, cx=256)
        rows = 400 // height
        assert client.int10(0x1130)[2:4] == (height, rows - 1)
        assert client.number(BDA + 0x4c, 2) == rows * 80 * 2
        assert cursor_lines(client) == (height - 2, height - 1)
        assert client.indexed(port, 0x14) == (height - 1 if mode == 7 else 31)
        assert len(client.screen()) == rows * height


def test_two_fonts_of_the_programs_own(client):
    client.int10(3)
    client.int10(0x0100, cx=0x2000)
    glyphs = client.draw(BUFFER, 32, first=5)
    client.int10(0x1100, bx=0x1005, cx=1, dx=0x41)
    client.int10(0x1100, bx=0x1002, cx=1, dx=0x41, bp=16)
    client.int10(0x1103, bx=0x19)
    client.write(BUFFER, b'A\x07A\x0f')
    client.int10(0x1302, cx=2)

    lit = client.screen()[:16].any(axis=-1)
    assert (np.packbits(lit[:, :8]).tobytes() +
            np.packbits(lit[:, 9:17]).tobytes()) == glyphs
    assert (report(client)[0x2b:0x2d], report(client)[0x32]) == (b'\5\2', 1)


def test_screen_and_card_can_be_turned_off(client):
    client.int10(0x13)
    client.draw(0xa0000, 64000)
    expected = client.screen()

    assert option(client, 0x36, 1) == OPTION_TAKEN
    assert not client.screen().any()
    option(client, 0x36, 0)
    assert client.shows(expected)

    for off, on in ((0x32, 1), (0x32, 0)), ((0x35, 2), (0x35, 3)):
        assert option(client, *off) == OPTION_TAKEN
        assert client.indexed(SR, 2) == 0xff
        client.draw(0xa0000, 64000, first=9)
        client.store(BDA + 0x49, 1, 3 if off[0] == 0x35 else 0x13)
        assert option(client, *on) == OPTION_TAKEN
        assert client.shows(expected)
        assert client.int10(0x0f00).ax == 0x2813
    assert option(client, 0x35, 1) != OPTION_TAKEN
    assert option(client, 0x37, 0) != OPTION_TAKEN


def test_reports(client):
    """Columns, rows, character height, colours, pages and scan lines' code"""
    for mode, expected in {
            0x01: (40, 25, 16, 16, 8, 2), 0x04: (40, 25, 8, 4, 1, 0),
            0x06: (80, 25, 8, 2, 1, 0), 0x07: (80, 25, 16, 0, 8, 2),
            0x0d: (40, 25, 8, 16, 8, 0), 0x0e: (80, 25, 8, 16, 4, 0),
            0x0f: (80, 25, 14, 0, 2, 1), 0x10: (80, 25, 14, 16, 2, 1),
            0x11: (80, 30, 16, 2, 1, 3), 0x13: (40, 25, 8, 256, 1, 0),
            0x5f: (80, 30, 16, 256, 1, 3)}.items():
        client.int10(mode)
        block, mono = report(client), expected[3] == 0
        assert struct.unpack_from('<5xH27xBH2xHBB', block) == expected, mode
        assert struct.unpack_from('<4xB25xH', block) == (
            mode, 0x3b4 if mono else 0x3d4)
        assert (block[0x25], block[0x2d] & 0x1f, block[0x31]) == (8, 0x11, 3)
        assert client.int10(0x1200, bx=0x10)[1:3] == (mono << 8 | 3, 9)
        assert client.number(BDA + 0x87) == 0x60 | mono << 1
        assert client.number(BDA + 0x10) & 0x30 == (0x30 if mono else 0x20)

    assert client.read_far(int.from_bytes(block[:4], 'little'), 16) == bytes(
        [0xff, 0xe0, 0x0f, 0, 0, 0, 0, 7, 2, 8, 0xff, 0x0e, 0, 0, 0x3f, 0])
    assert client.int10(0x1b00, bx=1).ax & 0xff != 0x1b
    assert client.int10(0x0400, bx=1, cx=2)[:3] == (0, 1, 2)
    assert client.number(4 * 0x42 + 2, 2) == 0xf000


def test_display_combination(client):
    assert client.int10(0x1a00)[:2] == (0x1a1a, 0x0008)
    assert client.int10(0x1a01, bx=0x0207).ax & 0xff == 0x1a
    assert client.int10(0x1a00).bx == 0x0207
    assert report(client)[0x25:0x27] == b'\7\2'


@pytest.mark.parametrize('parts', (1, 2, 4, 7))
def test_parts_of_the_state(client, parts):
    def state():
        return (client.attribute(0x14), client.indexed(CR, 0x13),
                client.port(0x3cc)), client.read(BDA + 0x49, 30), (
                    client.colours(), client.int10(0x1019).bx)

    client.int10(0x12)
    client.int10(0x1013, bx=0x0201)
    client.int10(0x1018, bx=0x7f)
    size = 64 * client.int10(0x1c00, cx=parts).bx
    guard = client.draw(BUFFER + size, 64)
    saved = state()
    assert client.int10(0x1c01, cx=parts).ax & 0xff == 0x1c
    assert (state(), client.read(BUFFER + size, 64)) == (saved, guard)

    client.int10(0x04)
    other = state()
    client.int10(0x1c02, cx=parts)
    assert state() == tuple((saved if parts >> bit & 1 else other)[bit]
                            for bit in range(3))
    assert client.int10(0x1c00, cx=8).ax & 0xff != 0x1c


def test_a_programs_own_tables(client):
    """They are laid out as for IBM's BIOS, which section 5.1 promises."""
    first = bytearray(client.read_far(client.number(BDA + 0xa8, 4), 28))
    parameters, second = struct.unpack_from('<I12xI', first)
    second = bytearray(client.read_far(second, 26))
    mode_12h = bytearray(client.read_far(parameters + 27 * 64, 64))
    mode_12h[10 + 0x13] = 50
    glyphs = client.draw(BUFFER + 0x4000, 4096)

    struct.pack_into('<5I', first, 0, far(0x1000), far(0x100), far(0x200),
                     far(0x220), far(0x40))
    struct.pack_into('<2I', second, 6, far(0x240), far(0x260))
    for offset, data in (
            (0, first), (0x40, second), (0x1000 + 27 * 64, mode_12h),
            (0x1000 + 24 * 64, client.read_far(parameters + 24 * 64, 64)),
            (0x200, struct.pack('<BBHHIB', 10, 0, 256, 0, far(0x4000), 0xff) +
             b'\2\3\xff'),
            (0x220, struct.pack('<BHI', 40, 12, far(0x4000)) + b'\x12\xff'),
            (0x240, struct.pack('<BBxI', 10, 6, far(0x400a)) + b'\3\xff'),
            (0x260, struct.pack('<b3xHHIHHI', 1, 2, 3, far(0x300), 1, 70,
                                far(0x302)) + b'\3\xff'),
            (0x300, bytes([11, 12, 1, 2, 3]))):
        client.write(BUFFER + offset, data)
    client.store(BDA + 0xa8, 4, far(0))

    client.int10(0x12)
    assert client.indexed(CR, 0x13) == 50
    result = client.int10(0x1130, bx=0x100)
    assert (result.cx, result.dx, result.es << 16 | result.bp) == (
        12, 39, far(0x4000))
    assert client.attribute(3) == 3

    client.int10(3)
    assert client.int10(0x1130)[2:4] == (10, 39)
    assert (client.attribute(3), client.attribute(4)) == (11, 12)
    assert client.colours(70, 1) == [[1, 2, 3]]
    assert client.indexed(CR, 0x14) == 9
    client.int10(0x1001, bx=0x0500)
    assert client.read(BUFFER + 0x100, 17) == attributes(client)
    assert report(client)[0x32] == 0x1f

    client.int10(0x0100, cx=0x2000)
    client.write(BUFFER + 0x400, b'\1\x07\1\x0f')
    client.int10(0x1302, cx=2, bp=0x400)
    lit = client.screen()[:10].any(axis=-1)
    assert (np.packbits(lit[:, :8]).tobytes() +
            np.packbits(lit[:, 9:17]).tobytes()) == glyphs[10:30]
