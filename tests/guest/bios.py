# SPDX-License-Identifier: GPL-2.0-or-later
"""The video BIOS as a program sees it, by way of the one in boot/."""

import collections
import struct
from pathlib import Path

import numpy as np

import guest
from pictures import differences, from_masks, pixel_values, widen
from project import BUILD, fingerprint, locked, produce, run

SOURCE = Path(__file__).parent / 'boot'
# An instruction takes 128 ns of virtual time, however busy the host is.
VIRTUAL_TIME = ('-icount', 'shift=7,sleep=off')

VGA_MODES = (*range(8), *range(0x0d, 0x14))

MB = 1 << 20
BDA, TEXT = 0x400, 0xb8000
WINDOW, WINDOW_BYTES = 0xa0000, 0x10000
BUFFER_SEGMENT, BUFFER = 0x2000, 0x20000
STOP = 0x7c00
SR, GR, CR = 0x3c4, 0x3ce, 0x3d4
DONE, FAILED, NO_HARDWARE, WRONG_MODE = 0x004f, 0x014f, 0x024f, 0x034f
OWN_TIMING, LINEAR, KEEP = 0x800, 0x4000, 0x8000
HAS_TELETYPE, NO_WINDOW, HAS_LINEAR = 0x04, 0x40, 0x80
MASKS = {15: (0x7c00, 0x03e0, 0x001f), 16: (0xf800, 0x07e0, 0x001f),
         24: (0xff0000, 0xff00, 0xff), 32: (0xff0000, 0xff00, 0xff)}

INPUTS = 'ax bx cx dx si di es ds bp'.split()
Registers = collections.namedtuple(
    'Registers', [*INPUTS, 'stopped_at', 'stack_bytes', 'in_retrace'])
ModeInfo = collections.namedtuple(
    'ModeInfo', 'attributes window_a window_b granularity window_size segment '
    'window_function pitch width height planes depth model pages fields '
    'address linear_pitch banked_pages linear_pages max_clock')
MODE_INFO = '<HBBHHH2xIHHH2xBBxBxBx6s3xI6xHBB8xI'


def program():
    folder = BUILD / 'boot-program'

    def make(_):
        run([guest.COMPILER, '-m32', '-Os', '-Wall', '-Wextra', '-Werror',
             '-Wno-array-bounds', '-ffreestanding', '-fno-pie',
             '-fno-stack-protector', '-mgeneral-regs-only', '-nostdlib',
             '-static', '-Wl,-N,-Ttext=0x100000,--build-id=none,'
             '--no-warn-rwx-segments', '-o', folder / 'client',
             SOURCE / 'start.S', SOURCE / 'client.c'],
            'the boot program does not compile: see the errors above.')

    with locked(folder):
        return produce(folder, fingerprint(SOURCE.iterdir()), make) / 'client'


def pattern(size, first=0):
    """What Client.draw() writes."""
    values = (np.arange(first, first + size // 4, dtype=np.uint32) *
              np.uint32(2654435761))
    return (values ^ values >> 15).astype('<u4').tobytes()


def enlarged(image, shape):
    """A small mode shows each pixel twice, across or down."""
    if image.shape == shape:
        return image
    return (image.repeat(shape[0] // image.shape[0], axis=0)
            .repeat(shape[1] // image.shape[1], axis=1))


def picture(info, data, palette=None, pitch=None):
    """What a monitor shows of `data`, which is four planes at 4 bpp."""
    pitch = pitch or info.pitch
    if info.depth == 4:
        return palette[sum(
            np.unpackbits(np.frombuffer(plane, np.uint8, pitch * info.height))
            .reshape(info.height, -1)[:, :info.width] << number
            for number, plane in enumerate(data))]
    values = pixel_values(data, info.width, info.height, pitch,
                          (info.depth + 7) & ~7)
    return (palette[values] if info.depth == 8
            else from_masks(values, MASKS[info.depth]))


class Client:
    def __init__(self, machine, card, *options):
        self.vm = machine(card, '-m', '32', '-kernel', program(), '-no-reboot',
                          '-d', 'guest_errors,unimp', *VIRTUAL_TIME, *options)
        self.vm.expect('>')
        self.is_gd5446 = card.startswith('cirrus-gd5446')
        self.int10_entry = self.number(4 * 0x10, 4)

    def command(self, letter, *numbers):
        self.vm.send(letter + ' '.join(f'{number:x}' for number in numbers))
        reply = self.vm.expect('([0-9a-f ]*)>')[1]
        return [int(word, 16) for word in reply.split()]

    def far_call(self, target, **registers):
        registers.setdefault('es', BUFFER_SEGMENT)
        result = Registers(*self.command(
            'v', target, *(registers.get(name, 0) for name in INPUTS)))
        assert result.stopped_at == STOP, 'the BIOS has faulted'
        return result

    def int10(self, ax, **registers):
        return self.far_call(self.int10_entry, ax=ax, **registers)

    def vbe(self, function, **registers):
        result = self.int10(0x4f00 | function, **registers)
        assert result.ax == DONE
        return result

    def protected_call(self, target, **registers):
        """Returns whether it ended during the retrace."""
        return self.command('p', target,
                            *(registers.get(name, 0) for name in INPUTS))[0]

    def read(self, address, size):
        file = self.vm.folder / 'memory'
        self.vm.qmp('pmemsave', val=address, size=size, filename=str(file))
        return file.read_bytes()

    def number(self, address, size=1):
        return int.from_bytes(self.read(address, size), 'little')

    def read_far(self, pointer, size):
        return self.read(16 * (pointer >> 16) + (pointer & 0xffff), size)

    def store(self, address, size, value):
        self.command('s', address, size, value)

    def write(self, address, data):
        """This pads the data with zeros to a whole dword."""
        for at in range(0, len(data), 4):
            self.store(address + at, 4,
                       int.from_bytes(data[at:at + 4], 'little'))

    def port(self, port):
        return self.command('i', port, 1)[0]

    def indexed(self, port, index):
        self.command('o', port, 1, index)
        return self.port(port + 1)

    def set_indexed(self, port, index, value):
        self.command('o', port, 2, value << 8 | index)

    def attribute(self, index):
        status = 0x3da if self.port(0x3cc) & 1 else 0x3ba
        self.port(status)
        self.command('o', 0x3c0, 1, index | 0x20)
        value = self.port(0x3c1)
        self.port(status)
        return value

    def colours(self, first=0, count=256):
        self.int10(0x1017, bx=first, cx=count, dx=0x8000)
        return np.frombuffer(self.read(BUFFER + 0x8000, 3 * count),
                             np.uint8).reshape(count, 3).tolist()

    def font(self, which):
        """The glyphs at a pointer of function 1130h, as bytes"""
        result = self.int10(0x1130, bx=which << 8)
        return self.read_far(result.es << 16 | result.bp & 0xffff, 256 * 16)

    def _device(self):
        return next(device for device in self.vm.qmp('query-pci')[0]['devices']
                    if device['qdev_id'] == 'card')

    def config_address(self):
        return 1 << 31 | self._device()['slot'] << 11

    def bar(self, size):
        """Where the card's BAR of this size is."""
        return next(region['address'] for region in self._device()['regions']
                    if region['size'] == size)

    def mmio(self, offset, size):
        return self.number(self.bar(0x8000) + offset, size)

    def set_mmio(self, offset, size, value):
        self.store(self.bar(0x8000) + offset, size, value)

    def refresh_hz(self):
        return 1e9 / self.command('f')[0]

    def screen(self):
        """The picture, once a retrace has taken the start address"""
        self.command('w')
        return self.vm.screen()

    def shows(self, expected, tolerance=0):
        screen = self.screen()
        expected = enlarged(expected, screen.shape)
        return (np.array_equal(screen, expected) or
                differences(screen, expected, tolerance) is None)

    def modes(self):
        self.vbe(0x00)
        numbers = struct.unpack('<100H', self.read_far(
            self.number(BUFFER + 14, 4), 200))
        return numbers[:numbers.index(0xffff)]

    def mode_info(self, mode):
        self.vbe(0x01, cx=mode)
        return ModeInfo(*struct.unpack_from(MODE_INFO, self.read(BUFFER, 256)))

    def set_mode(self, mode, **registers):
        self.vbe(0x02, bx=mode, **registers)
        return self.mode_info(mode)

    def draw(self, address, size, first=0):
        self.command('d', address, size // 4, first)
        return pattern(size, first)

    def draw_banked(self, size, first=0):
        for at in range(0, size, WINDOW_BYTES):
            self.vbe(0x05, dx=at // WINDOW_BYTES)
            self.command('d', WINDOW, min(size - at, WINDOW_BYTES) // 4,
                         first + at // 4)
        return pattern(size, first)

    def draw_planes(self, size):
        planes = []
        for plane in range(4):
            self.set_indexed(SR, 2, 1 << plane)
            planes.append(self.draw_banked(size, plane * MB))
        return planes

    def palette_entries(self):
        """Put VBE's entries in the buffer, and return their colours."""
        data = self.draw(BUFFER, 1024, first=77)
        return np.frombuffer(data, np.uint8).reshape(256, 4)[:, 2::-1].astype(
            int)

    def load_palette(self, depth=8):
        """Load 6-bit colours, and return what the pixel values then show."""
        colours = widen(self.palette_entries() & 63, 6)
        self.vbe(0x09, cx=256)
        if depth == 4:
            self.write(BUFFER, bytes([*range(16), 0]))
            self.int10(0x1002)
        return colours

    def complaints(self):
        """The card's log, once it has had time to check the present mode."""
        self.refresh_hz()
        self.refresh_hz()
        return self.vm.complaints()
