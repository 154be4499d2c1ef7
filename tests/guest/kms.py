# SPDX-License-Identifier: GPL-2.0-or-later
"""A DRM client in the guest, and what DRM's documents say that it shows."""

import collections
import errno
import struct

import numpy as np

from pictures import differences, from_masks, pixel_values

TEST_ONLY, ALLOW_MODESET = 0x100, 0x400
CURSOR_IMAGE, CURSOR_MOVE = 1, 2

# Bits a pixel, and the masks of red, green and blue
FORMATS = {'XR24': (32, 0xff0000, 0xff00, 0xff),
           'RG24': (24, 0xff0000, 0xff00, 0xff),
           'RG16': (16, 0xf800, 0x07e0, 0x001f),
           'XR15': (16, 0x7c00, 0x03e0, 0x001f), 'C8': (8,), 'AR24': (32,)}
STRAIGHT = np.arange(256).repeat(3).reshape(256, 3)


class Mode(collections.namedtuple(
        'Mode', 'khz width hsync hsync_end htotal height vsync vsync_end '
        'vtotal flags', defaults=[0])):
    def blob(self):
        return struct.pack('<I4H2x4H6xI36x', *self)

    @property
    def frame_us(self):
        return 1000 * self.htotal * self.vtotal / self.khz


# VESA's and CEA's timings
VGA = Mode(25175, 640, 656, 752, 800, 480, 490, 492, 525)
XGA = Mode(65000, 1024, 1048, 1184, 1344, 768, 771, 777, 806)
HD = Mode(74250, 1280, 1390, 1430, 1650, 720, 725, 730, 750)
SXGA = Mode(108000, 1280, 1328, 1440, 1688, 1024, 1025, 1028, 1066)
UXGA = Mode(162000, 1600, 1664, 1856, 2160, 1200, 1201, 1204, 1250)

Buffer = collections.namedtuple('Buffer', 'id handle fourcc values')


def colours(fourcc, values, table=STRAIGHT):
    if fourcc == 'C8':
        return table[values]
    return with_gamma(from_masks(values, FORMATS[fourcc][1:]), table)


def with_gamma(picture, table):
    return table[picture, np.arange(3)]


def with_cursor(picture, image, x, y):
    """Porter and Duff's 'over', for premultiplied ARGB"""
    size = len(image)
    padded = np.pad(picture, [(size, size), (size, size), (0, 0)])
    under = padded[size + y:, size + x:][:size, :size]
    under[:] = (from_masks(image, FORMATS['XR24'][1:]) +
                np.rint(under * (255 - (image >> 24))[..., None] / 255))
    return padded[size:-size, size:-size]


class Refused(Exception):
    pass


class Client:
    """linux/kms.c, which runs beside the guest's shell"""

    def __init__(self, vm, device='card0', card='card'):
        self.vm, self.card = vm, card
        self.random = np.random.default_rng(1)
        vm.shell('rm -f /tmp/in /tmp/out; mkfifo /tmp/in /tmp/out; '
                 f'kms /dev/dri/{device} </tmp/in >/tmp/out & '
                 'kms=$!; exec 3>/tmp/in 4</tmp/out')
        self.ids = dict(zip(('crtc', 'connector', 'primary', 'cursor'),
                            self.ask('objects')[1:]))
        self.crtc = self.ids['crtc']
        self.properties = dict(word.split('=')
                               for word in self._words('properties')[1:])

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        if not failure:
            self.vm.shell('exec 3>&- 4<&-; wait $kms')

    def start(self, *words):
        self.vm.shell(f"echo {' '.join(map(str, words))} >&3")

    def answer(self):
        words = self.vm.shell('head -n 1 <&4').split()
        if int(words[0]) < 0:
            raise Refused(errno.errorcode[-int(words[0])])
        return words

    def _words(self, *words):
        self.start(*words)
        return self.answer()

    def ask(self, *words):
        return [int(word) for word in self._words(*words)]

    def _with_data(self, data, *words):
        with open(self.vm.scratch, 'r+b') as disk:
            disk.write(data)
        return self.ask(*words, len(data))[0]

    def blob(self, data):
        return self._with_data(data, 'blob')

    def noise(self, fourcc, width, height):
        bits = FORMATS[fourcc][0]
        return self.random.integers(0, 1 << bits, (height, width))

    @staticmethod
    def _bytes(fourcc, values):
        size = FORMATS[fourcc][0] // 8
        return values.astype('<u4')[..., None].view('u1')[..., :size].tobytes()

    def buffer(self, fourcc, values, way='draw', offset=0):
        data = bytes(offset) + self._bytes(fourcc, values)
        height, width = values.shape
        if way == 'import':
            handle = self._with_data(data, way)
        else:
            handle, = self.ask('dumb', len(data))
            self._with_data(data, way, handle)
        code, = struct.unpack('<I', fourcc.ljust(4).encode())
        number, = self.ask('framebuffer', handle, code, width, height,
                           (len(data) - offset) // height, offset)
        return Buffer(number, handle, fourcc, values)

    def noisy_buffer(self, fourcc, mode, **how):
        return self.buffer(fourcc, self.noise(fourcc, mode.width, mode.height),
                           **how)

    def redraw(self, buffer, values):
        self._with_data(self._bytes(buffer.fourcc, values), 'draw',
                        buffer.handle)

    def commit(self, flags=0, **objects):
        changes = [(self.ids[name], self.properties[key], value)
                   for name, values in objects.items()
                   for key, value in values.items()]
        self.ask('commit', flags, len(changes),
                 *(word for change in changes for word in change))

    def plane(self, buffer, width, height, x=0, y=0, **others):
        return {'FB_ID': buffer.id, 'CRTC_ID': self.crtc, 'CRTC_X': x,
                'CRTC_Y': y, 'CRTC_W': width, 'CRTC_H': height, 'SRC_X': 0,
                'SRC_Y': 0, 'SRC_W': width << 16, 'SRC_H': height << 16,
                **others}

    def set_mode(self, mode, buffer, flags=ALLOW_MODESET):
        self.commit(flags, connector={'CRTC_ID': self.crtc},
                    crtc={'MODE_ID': self.blob(mode.blob()), 'ACTIVE': 1,
                          'GAMMA_LUT': 0},
                    primary=self.plane(buffer, mode.width, mode.height))

    def set_gamma(self, table):
        entries = np.pad(table * 0x101, [(0, 0), (0, 1)]).astype('<u2')
        self.commit(crtc={'GAMMA_LUT': self.blob(entries.tobytes())})

    def flips(self, count, buffers):
        """Rows of each event's frame, its time, and when it came, in us"""
        answer = self.ask('flips', self.crtc, count,
                          *(buffer.id for buffer in buffers))
        return np.array(answer[1:]).reshape(count, 3)

    def others_picture(self):
        """The format and the picture of the program that has the screen"""
        _, code, width, height, pitch = self.ask('shown', self.crtc,
                                                 self.properties['GAMMA_LUT'])
        fourcc = struct.pack('<I', code).decode().strip()
        data = self.vm.output_of('cat /tmp/shown')
        entries = np.frombuffer(data, '<u2', 4 * 256).reshape(256, 4)
        table = entries[:, :3].astype(int) >> 8 if entries.any() else STRAIGHT
        values = pixel_values(data[entries.nbytes:], width, height, pitch,
                              FORMATS[fourcc][0])
        return fourcc, colours(fourcc, values, table)

    def state(self):
        return self.vm.qmp('qom-get', path=self.card, property='state')

    def check(self, expected, tolerance=0):
        """A commit that has ended is on the screen: this does not wait."""
        box = differences(self.vm.screen(self.card), expected, tolerance)
        assert box is None, box

    def check_buffer(self, buffer):
        self.check(colours(buffer.fourcc, buffer.values))
