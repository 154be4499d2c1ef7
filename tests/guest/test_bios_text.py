# SPDX-License-Identifier: GPL-2.0-or-later
"""Characters, pixels and scrolling, against appendix C2 of the manual."""

import numpy as np
import pytest

from bios import BDA, BUFFER, CR, GR, HAS_LINEAR, LINEAR, SR, TEXT, Client

# The colours of text, in thirds
SIXTEEN = 85 * np.array([
    (0, 0, 0), (0, 0, 2), (0, 2, 0), (0, 2, 2), (2, 0, 0), (2, 0, 2),
    (2, 1, 0), (2, 2, 2), (1, 1, 1), (1, 1, 3), (1, 3, 1), (1, 3, 3),
    (3, 1, 1), (3, 1, 3), (3, 3, 1), (3, 3, 3)])
PALETTES = {0x04: [0, 11, 13, 15], 0x05: [0, 11, 13, 15], 0x06: [0, 15],
            0x0f: 2 * [0, 7, 0, 7, 15, 15, 15, 15], 0x11: [0, 15]}
# Five bits come this near to a third.
TOLERANCE = 4
XOR = 0x80


class Paper:
    """Does in numbers of colours what it asks of the BIOS."""

    def __init__(self, client, mode):
        info = client.mode_info(mode)
        self.client, self.depth = client, info.depth
        self.palette = SIXTEEN[PALETTES.get(mode, list(range(16)))]
        self.pixels = np.zeros((info.height, info.width), np.uint8)
        self.lines = {200: 8, 350: 14}.get(info.height, 16)
        self.rows, self.columns = info.height // self.lines, info.width // 8
        font = client.font({8: 3, 14: 2, 16: 6}[self.lines])
        self.glyphs = np.unpackbits(np.frombuffer(
            font, np.uint8, 256 * self.lines)).reshape(256, self.lines, 8)

    def cells(self, top, left, bottom, right):
        return self.pixels[top * self.lines:(bottom + 1) * self.lines,
                           8 * left:8 * (right + 1)]

    def put(self, row, column, code, colour):
        cell = self.cells(row, column, row, column)
        drawn = self.glyphs[code] * (colour % len(self.palette))
        cell[:] = cell ^ drawn if colour & XOR else drawn

    def move(self, box, rows, colour):
        area = self.cells(*box)
        area[:] = np.roll(area, -rows * self.lines, axis=0)
        fresh = (area[-rows * self.lines:] if rows > 0
                 else area[:-rows * self.lines])
        fresh[:] = colour % len(self.palette)

    def write(self, row, column, code, colour, count=1):
        self.client.int10(0x0200, dx=row << 8 | column)
        self.client.int10(0x0900 | code, bx=colour, cx=count)
        for at in range(count):
            self.put(row, column + at, code, colour)

    def scroll(self, box, rows, colour):
        top, left, bottom, right = box
        self.client.int10((0x0600 if rows > 0 else 0x0700) | abs(rows),
                          bx=colour << 8, cx=top << 8 | left,
                          dx=bottom << 8 | right)
        self.move(box, rows, colour)

    def dot(self, x, y, colour):
        self.client.int10(0x0c00 | colour, cx=x, dx=y)
        before = self.pixels[y, x] if colour & XOR else 0
        self.pixels[y, x] = before ^ colour % len(self.palette)
        assert self.client.int10(0x0d00, cx=x, dx=y).ax & 0xff == (
            self.pixels[y, x])

    def is_shown(self):
        return self.client.shows(self.palette[self.pixels], TOLERANCE)


def exercise(client, mode):
    paper = Paper(client, mode)
    row, column = paper.rows - 1, paper.columns - 1
    # Only black turns into another of the sixteen in a direct-colour mode.
    xor = 0 if paper.depth == 8 else XOR

    for at in range(2, paper.rows, 7):
        paper.write(at, at % 5, 0x41 + at, 1 + 2 * (at % 8), column - 4)
    paper.write(row, column - 3, 0xb1, 9, 2)
    paper.write(row, column - 3, 0xb1, xor | 9)
    paper.write(1, 0, 0xe1, xor | 13)
    assert client.int10(0x0800).ax & 0xff == 0xe1
    paper.scroll((1, 3, row, 20), -2, 5)
    paper.scroll((row - 9, 9, row, column - 6), 3, 3)

    # The last cell wraps, and so scrolls the whole screen.
    client.int10(0x0200, dx=row << 8 | column)
    client.int10(0x0e5a, bx=15)
    paper.put(row, column, 0x5a, 15)
    paper.move((0, 0, row, column), 1, 0)
    assert client.int10(0x0300).dx == row << 8

    height, width = paper.pixels.shape
    paper.dot(width - 1, height - 1, 11)
    paper.dot(width - 2, height - 1, xor | 7)
    paper.dot(width - 2, height - 1, xor | 7)
    assert paper.is_shown(), hex(mode)


def test_output_in_the_vgas_graphics_modes(client):
    for mode in 4, 5, 6, *range(0x0d, 0x14):
        client.int10(mode)
        exercise(client, mode)


def test_output_on_the_whole_screen_of_every_extended_mode(client):
    """Beyond the Laguna's banks, the BIOS needs INT 15h to move the bytes."""
    for mode in client.modes():
        info = client.mode_info(mode)
        if info.window_a:
            client.set_mode(mode)
        elif mode in (0x107, 0x115, 0x143):
            assert info.attributes & HAS_LINEAR
            client.set_mode(mode | LINEAR)
        else:
            continue
        exercise(client, mode)


def test_output_leaves_the_programs_bank_and_registers(client):
    client.set_mode(0x104)
    client.vbe(0x05, dx=3)
    settings = {(SR, 2): 5, (GR, 1): 15, (GR, 3): 0x18, (GR, 4): 2,
                (GR, 5): 0x0a, (GR, 8): 0x11}
    for place, value in settings.items():
        client.set_indexed(*place, value)

    exercise(client, 0x104)
    assert client.vbe(0x05, bx=0x100).dx == 3
    assert {place: client.indexed(*place) for place in settings} == settings
    assert client.indexed(GR, 0x0b) & 1 == 0


@pytest.mark.parametrize('mode, page', [(0x0d, 7), (0x0e, 3), (0x10, 1)])
def test_pages_of_graphics(machine, mode, page):
    client = Client(machine, 'laguna')
    client.int10(mode)
    paper = Paper(client, mode)
    client.int10(0x0200, bx=page << 8, dx=0x0203)
    client.int10(0x0941, bx=page << 8 | 14, cx=1)
    client.int10(0x0c0c, bx=page << 8, cx=100, dx=50)
    assert client.int10(0x0800, bx=page << 8).ax & 0xff == 0x41
    assert [client.int10(0x0d00, bx=each << 8, cx=100, dx=50).ax & 0xff
            for each in (0, page)] == [0, 12]
    assert paper.is_shown()

    client.int10(0x0500 | page)
    client.int10(0x0500 | page + 1)
    assert client.int10(0x0f00).bx >> 8 == page
    paper.put(2, 3, 0x41, 14)
    paper.pixels[50, 100] = 12
    paper.scroll((0, 0, 9, 30), 1, 2)
    assert paper.is_shown()


def test_fonts_of_graphics(client):
    """The vector at 1Fh serves only the CGA's modes."""
    own = np.unpackbits(np.frombuffer(client.draw(BUFFER + 0x4000, 2560),
                                      np.uint8))
    client.int10(0x1120, bp=0x4000)
    for mode in 0x04, 0x13:
        client.int10(mode)
        paper = Paper(client, mode)
        if mode == 4:
            paper.glyphs[128:] = own[:128 * 64].reshape(128, 8, 8)
        paper.write(3, 3, 0x90, 1)
        assert paper.is_shown()

    client.int10(0x1121, cx=10, dx=20, bp=0x4000)
    assert client.int10(0x1130, bx=0x100)[2:4] == (10, 19)
    paper.glyphs, paper.lines = own.reshape(256, 10, 8), 10
    paper.write(19, 39, 0x90, 2)
    assert paper.is_shown()
    for al, bl, expected in (0x22, 1, (14, 13)), (0x23, 3, (8, 42)), (
            0x24, 2, (16, 24)):
        client.int10(0x1100 | al, bx=bl)
        assert client.int10(0x1130)[2:4] == expected


def cells(client, page=0):
    """As rows of codes and attributes, read as a program would"""
    client.write(0x5000, b'\xf3\xa5\xcf')  # REP MOVSW; IRET
    client.far_call(0x5000, ds=(TEXT >> 4) + 0x100 * page, di=0x4000, cx=2000)
    return np.frombuffer(client.read(BUFFER + 0x4000, 4000),
                         np.uint8).reshape(25, 80, 2).copy()


def test_text_and_teletype(client):
    client.int10(3)
    client.int10(0x0502)
    expected = cells(client, 2)
    assert (expected == (0x20, 7)).all()

    client.int10(0x0200, bx=0x200, dx=0x174e)
    client.int10(0x0961, bx=0x21e, cx=82)
    client.int10(0x0a62, bx=0x2ff, cx=1)
    expected.reshape(-1, 2)[23 * 80 + 78:] = 0x61, 0x1e
    expected[23, 78, 0] = 0x62
    assert client.int10(0x0800, bx=0x200).ax == 0x1e62

    # A new row takes the attribute of the line before (5.16).
    for code in b'xyz\bw\r\r\b\n':
        client.int10(0x0e00 | code, bx=0x0555)
    expected[23, 78:, 0], expected[24, 0, 0] = list(b'xy'), ord('w')
    expected = np.roll(expected, -1, axis=0)
    expected[24] = 0x20, 0x1e
    assert (cells(client, 2) == expected).all()
    assert client.int10(0x0300, bx=0x200).dx == 0x1800
    assert (client.indexed(CR, 0x0e) << 8 | client.indexed(CR, 0x0f),
            client.number(BDA + 0x4e, 2)) == (0x1000 + 24 * 80, 0x2000)

    client.int10(0x0702, bx=0x4f00, cx=0x1505, dx=0xffff)
    expected[21:, 5:] = np.roll(expected[21:, 5:], 2, axis=0)
    expected[21:23, 5:] = 0x20, 0x4f
    client.int10(0x0609, bx=0x2000, cx=0x1600, dx=0x1702)
    expected[22:24, :3] = 0x20, 0x20
    client.int10(0x0600, cx=0x0505, dx=0x0404)
    assert (cells(client, 2) == expected).all()
    assert (cells(client, 0) == (0x20, 7)).all()


def test_strings(client):
    client.int10(3)
    expected = cells(client, 1)
    client.write(BUFFER, b'a\x12\r\x00\n\x00b\x34')

    client.int10(0x1302, bx=0x100, cx=4, dx=0x0105)
    expected[1, 5], expected[2, 0] = list(b'a\x12'), list(b'b\x34')
    assert client.int10(0x0300, bx=0x100).dx == 0
    client.int10(0x1301, bx=0x156, cx=2, dx=0x044f)
    expected[4, 79], expected[5, 0] = list(b'a\x56'), list(b'\x12\x56')
    assert client.int10(0x0300, bx=0x100).dx == 0x0501
    assert (cells(client, 1) == expected).all()
