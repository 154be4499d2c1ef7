# SPDX-License-Identifier: GPL-2.0-or-later
"""Clips for the V-Port, and what a Linux guest captures of them."""

import collections
import fractions
import re

import numpy as np

NTSC_RATE = '30000:1001'
FRAMES = 7
# V4L2's numbers for what a buffer holds
NONE, TOP, BOTTOM, TOP_FIRST, BOTTOM_FIRST = 1, 2, 3, 8, 9
ALL = np.s_[:]

Buffer = collections.namedtuple('Buffer', 'sequence field time arrival sum')


def to_rgb(pairs):
    """BT.601's R, G and B, unrounded, for both pixels of each U, Y, V, Y"""
    pairs = pairs.astype(float)
    y = (pairs[..., 1::2] - 16) * 255 / 219
    u, v = ((pairs[..., [at]] - 128) * 255 / 224 for at in (0, 2))
    return np.stack([y + 1.402 * v, y - 0.344136 * u - 0.714136 * v,
                     y + 1.772 * u], axis=-1)


def noise(width, height):
    """Pairs of pixels whose RGB 5:6:5 does not depend on how one rounds"""
    random = np.random.default_rng(width * height)
    pairs = random.integers(16, 236, (100_000, 4), np.uint8)
    rgb, steps = to_rgb(pairs), np.array([8, 4, 8])
    safe = (rgb > 0) & (rgb < 255) & (rgb % steps > 0.5) & (
        rgb % steps < steps - 1.5)
    return random.choice(pairs[safe.all(axis=(1, 2))],
                         (FRAMES, height, width // 2))


def film(width, height):
    """Slanted stripes that move once a frame, not once a field"""
    n, y, x = np.ogrid[:FRAMES, :height, :width]
    pixels = np.full((FRAMES, height, width, 2), 100, np.uint8)
    pixels[..., 1] = 128 + 90 * np.sin((x + y) / 9 + 2 * np.pi * n / FRAMES)
    return pixels.reshape(FRAMES, height, -1, 4)


def dark(width, height):
    """A patch of noise on black"""
    pairs = np.tile(np.uint8([128, 16]), (FRAMES, height, width // 2, 2))
    pairs[:, 10:30, 5:15] = noise(20, 20)
    return pairs


class Clip:
    """A YUV4MPEG2 file. `order` is its header's: p, t or b."""

    def __init__(self, folder, width, height, order, rate, scene=noise):
        self.width, self.height = width, height
        self.period = 1 / fractions.Fraction(rate.replace(':', '/'))
        self.pairs = scene(width, height)
        self.path = folder / f'{scene.__name__}-{width}x{height}{order}.y4m'
        with open(self.path, 'wb') as file:
            file.write(f'YUV4MPEG2 W{width} H{height} F{rate} I{order} '
                       'C422\n'.encode())
            for frame in self.pairs:
                file.write(b'FRAME\n' + frame[..., 1::2].tobytes() +
                           frame[..., 0].tobytes() + frame[..., 2].tobytes())

    def frames(self, rgb=False, lines=ALL, columns=ALL, halved=False):
        """The bytes of each frame, halved as in the manual's section 6.10"""
        if rgb:
            r, g, b = np.moveaxis(to_rgb(self.pairs).astype('<u2'), -1, 0)
            pixels = (r >> 3 << 11 | g >> 2 << 5 | b >> 3).view(np.uint8)
        else:
            pixels = self.pairs
        pixels = pixels.reshape(FRAMES, self.height, -1, 2)[:, lines, columns]
        if halved:
            kept = [0, 1, 4, 5] if rgb else [0, 1, 2, 5]
            pixels = pixels.reshape(FRAMES, -1, 8)[..., kept]
        return [frame.tobytes() for frame in pixels]


def checksum(frame):
    """As in linux/grab.c"""
    return int(np.frombuffer(frame, '<u8').cumsum().sum())


def buffers_in(log):
    return [Buffer(int(n), int(field), float(time), float(arrival), int(total))
            for n, field, time, arrival, total in
            re.findall(r'^buffer (\S+) (\S+) (\S+) (\S+) (\S+)$', log, re.M)]


def places(buffers, frames):
    """Which of the frames each buffer is. It must be one of them."""
    sums = [checksum(frame) for frame in frames]
    assert buffers
    assert [each for each in buffers if each.sum not in sums] == []
    return [sums.index(each.sum) for each in buffers]


def check_numbers(buffers, frames):
    """The sequence numbers keep step with the clip, across any gap."""
    assert len({(place - each.sequence) % FRAMES for place, each in
                zip(places(buffers, frames), buffers)}) == 1


def check_times(buffers, period):
    """Each is within 0.25 ms of a steady beat, and before its arrival."""
    errors = [each.time - float(each.sequence * period) for each in buffers]
    # The guest has calibrated its clock only so well.
    drift = 20e-6 * (buffers[-1].time - buffers[0].time)
    assert max(errors) - min(errors) < 2 * 0.25e-3 + drift
    assert 0 < min(each.arrival - each.time for each in buffers) < period / 4


def gaps(buffers):
    """The lengths of the runs of frames that are missing"""
    steps = np.diff([each.sequence for each in buffers])
    assert (steps > 0).all()
    return [step - 1 for step in steps if step > 1]


class Input:
    """A card's V-Port, from outside the guest and from inside"""

    def __init__(self, vm, card='card', device='/dev/video0'):
        self.vm, self.card, self.device = vm, card, device

    def set(self, name, value):
        self.vm.qmp('qom-set', path=self.card, property=name, value=value)

    def plug(self, clip):
        self.set('video-file', str(clip.path))
        return clip

    def control(self, options):
        return self.vm.shell(f'v4l2-ctl -d {self.device} {options}')

    def grab(self, count=4, method='mmap'):
        log = self.vm.shell(f'grab {self.device} {method} {count}')
        return buffers_in(log)

    def start(self):
        """Capture in the background, until stop()."""
        self.vm.shell(f': >/tmp/log; grab {self.device} mmap 0 >>/tmp/log & '
                      'grabber=$!')
        self.wait_for('started')

    def wait_for(self, word, times=1):
        self.vm.shell(f'until [ $(grep -c ^{word} /tmp/log) -ge {times} ]; '
                      'do kill -0 $grabber || break; sleep 0.3; done; '
                      'kill -0 $grabber || ! tail -n 1 /tmp/log')

    def count(self, word):
        return int(self.vm.shell(f'grep -c ^{word} /tmp/log || :'))

    def wait_for_frames(self, count=5):
        self.wait_for('buffer', self.count('buffer') + count)

    def stop(self):
        self.vm.shell('kill $grabber; wait $grabber')
        return self.vm.output_of('cat /tmp/log').decode()
