# SPDX-License-Identifier: GPL-2.0-or-later
"""examples/boot/scroller.c, whose picture depends on where the beam is."""

import math
import random
import struct
import time

import numpy as np

import bare
from pictures import differences, eventually, widen
from project import ROOT

INSTRUCTION_NS = 128
FRAME_NS = 1e9 * 900 * 449 / 28.322e6
SCREENDUMPS = 100
FONT_VECTOR = 4 * 0x43

BANNER, BANNER_TOP, SPLIT = b'Laguna for QEMU  ', 112, 336
PANEL = ['', '  Text mode 3. The banner moves by one dot a frame, and this '
         'panel stays.', '  The bars are all colour 0, which changes after '
         'every line.', '']
HUES = [(1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 1, 1), (0, 0, 1), (1, 0, 1)]
WHITE, BLUE = (255, 255, 255), (0, 0, 170)


def bios_font(vm):
    """The dots of each character, from the ROM's copy in main memory."""
    def read(address, size):
        file = vm.folder / 'memory'
        vm.qmp('pmemsave', val=address, size=size, filename=str(file))
        return file.read_bytes()

    offset, segment = struct.unpack('<HH', read(FONT_VECTOR, 4))
    data = np.frombuffer(read(16 * segment + offset, 256 * 16), np.uint8)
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
    """Stopped at any moment, it has moved by a dot for each frame."""
    vm = machine(card, '-m', '16', '-icount', 'shift=7,sleep=off', '-kernel',
                 bare.compiled(ROOT / 'examples/boot/scroller.c'))

    def first_sight():
        scene = Scene(bios_font(vm))
        scene.place_of(vm.screen())
        return scene

    scene = eventually(first_sight)
    pauses = random.Random(1)
    sights = []
    while len(sights) < SCREENDUMPS or len({x for _, x in sights}) < 20:
        vm.qmp('stop')
        frames = vm.qmp('query-replay')['icount'] * INSTRUCTION_NS / FRAME_NS
        sights.append((frames, scene.place_of(vm.screen())))
        vm.qmp('cont')
        time.sleep(pauses.uniform(0, 0.004))
        assert len(sights) < 10 * SCREENDUMPS, 'it does not move'

    # The synthesizer's clock is within 0.1% of the VGA's.
    for (frames, x), (later, next_x) in zip(sights, sights[1:]):
        error = math.remainder(next_x - x - (later - frames), scene.period)
        assert abs(error) < 1 + (later - frames) / 1000
    assert vm.complaints() == []
