# SPDX-License-Identifier: GPL-2.0-or-later
"""Guests whose picture depends on where the beam is, stopped at any moment."""

import math
import random
import struct
import time

import numpy as np

import bare
from pictures import differences, eventually, widen
from project import ROOT

VIRTUAL_TIME = '-icount', 'shift=7,sleep=off'
INSTRUCTION_NS = 128
FRAME_NS = 1e9 * 900 * 449 / 28.322e6
SCREENDUMPS = 25
FONT_VECTOR = 4 * 0x43
SCROLLED_TO = 0x200000

BANNER, BANNER_TOP, SPLIT = b'Laguna for QEMU  ', 112, 336
PANEL = ['', '  Text mode 3. The banner moves by one dot a frame, and this '
         'panel stays.', '  The bars are all colour 0, which changes after '
         'every line.', '']
HUES = [(1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 1, 1), (0, 0, 1), (1, 0, 1)]
WHITE, BLUE = (255, 255, 255), (0, 0, 170)


def read(vm, address, size):
    file = vm.folder / 'memory'
    vm.qmp('pmemsave', val=address, size=size, filename=str(file))
    return file.read_bytes()


def stops(vm):
    """Stop the machine again and again, some frames apart, and tell when."""
    pauses = random.Random(1)
    last = 0
    for _ in range(SCREENDUMPS):
        due = last + pauses.uniform(1, 3) * FRAME_NS
        while now(vm) < due:
            time.sleep(0.001)
        vm.qmp('stop')
        last = now(vm)
        yield last
        vm.qmp('cont')


def now(vm):
    return vm.qmp('query-replay')['icount'] * INSTRUCTION_NS


def bios_font(vm):
    """The dots of each character, from the ROM's copy in main memory."""
    offset, segment = struct.unpack('<HH', read(vm, FONT_VECTOR, 4))
    data = np.frombuffer(read(vm, 16 * segment + offset, 256 * 16), np.uint8)
    return np.unpackbits(data).reshape(256, 16, 8).astype(bool)


class Scene:
    def __init__(self, font):
        dots = np.hstack(font[list(BANNER)])
        # The upper half block is not quite half of its cell.
        upper = font[0xdf, :, 0].sum()
        self.banner = dots.repeat([upper, 16 - upper] * 8, 0).repeat(9, 1)
        self.period = self.banner.shape[1]

        levels = 2 * np.r_[0:28, 27:-1:-1]
        bars = np.vstack([np.outer(widen(levels, 6), hue) for hue in HUES])
        cells = np.pad(font, ((0, 0), (0, 0), (0, 1)))
        text = np.vstack([np.hstack(cells[list(row.ljust(80).encode())])
                          for row in PANEL])
        self.still = np.vstack([bars[:, None].repeat(720, 1),
                                np.where(text[..., None], WHITE, BLUE)])

    def scrolled_to(self, x):
        picture = self.still.copy()
        letters = np.roll(self.banner, -x, axis=1)[:, :720]
        picture[BANNER_TOP:BANNER_TOP + len(letters)][letters] = WHITE
        return picture

    def place_of(self, picture):
        """How far a picture has scrolled. All of it must be right."""
        line = 7 * 8 + 4
        seen = (picture[BANNER_TOP + line] == WHITE).all(axis=-1)
        x = np.tile(self.banner[line], 2).tobytes().find(seen.tobytes())
        assert x >= 0
        assert differences(picture, self.scrolled_to(x)) is None
        return x


def test_scroller(machine, card):
    """examples/boot/scroller.c has moved by a dot for each frame."""
    vm = machine(card, '-m', '16', *VIRTUAL_TIME, '-kernel',
                 bare.compiled(ROOT / 'examples/boot/scroller.c'))

    def first_sight():
        scene = Scene(bios_font(vm))
        scene.place_of(vm.screen())
        return scene

    scene = eventually(first_sight)
    sights = [(ns / FRAME_NS, scene.place_of(vm.screen())) for ns in stops(vm)]

    # The synthesizer's clock is within 0.1% of the VGA's.
    for (frames, x), (later, next_x) in zip(sights, sights[1:]):
        error = math.remainder(next_x - x - (later - frames), scene.period)
        assert abs(error) < 1 + (later - frames) / 1000
    assert vm.complaints() == []


def test_scrolling_alone_does_not_shake(machine, card):
    """This guest changes nothing within a frame but the start address."""
    vm = machine(card, *bare.options('scenes'), *VIRTUAL_TIME)
    bare.reply(vm)
    bare.ask(vm, 'scroll')
    wrong = 0
    for _ in stops(vm):
        x, = struct.unpack('<I', read(vm, SCROLLED_TO, 4))
        wrong += np.flatnonzero(vm.screen().any(axis=(0, 2))).tolist() != [
            639 - x]
    # A stop may fall in the few instructions from the retrace to the panning.
    assert wrong <= 2
