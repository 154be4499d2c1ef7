# SPDX-License-Identifier: GPL-2.0-or-later
"""The video BIOS's modes: which there are, what they show and how often."""

import re

import numpy as np
import pytest

import bios
from bios import (CR, FAILED, GR, HAS_LINEAR, KEEP, LINEAR, MB, NO_WINDOW, SR,
                  Client)
from pictures import differences

MODELS = 'gd5462', 'gd5464', 'gd5465'
DEPTHS = 4, 8, 15, 16, 24, 32

# From VESA's monitor timings: MHz, totals, sync starts, sync widths, polarity
TIMINGS = {
    (320, 200): (12.5875, 400, 449, 328, 412, 48, 2, '-+'),
    (640, 400): (25.175, 800, 449, 656, 412, 96, 2, '-+'),
    (640, 480): (25.175, 800, 525, 656, 490, 96, 2, '--'),
    (800, 600): (40, 1056, 628, 840, 601, 128, 4, '++'),
    (1024, 768): (65, 1344, 806, 1048, 771, 136, 6, '--'),
    (1152, 864): (108, 1600, 900, 1216, 865, 128, 3, '++'),
    (1280, 1024): (108, 1688, 1066, 1328, 1025, 112, 3, '++'),
    (1600, 1200): (162, 2160, 1250, 1664, 1201, 192, 3, '++'),
}
REDUCED_BLANKING = (130.25, 1760, 1235, 1648, 1203, 32, 4, '+-')
CLOCK_TOLERANCE = 0.005

# The limits in X.Org's driver, at 1 to 4 bytes a pixel
MAX_MHZ = {'gd5462': (170, 135, 135, 85.5), 'gd5464': (250, 170, 170, 135),
           'gd5465': (250, 170, 170, 135)}

# From the GD5446's manual: Cirrus's number, then VESA's
NUMBERS = {
    (640, 400, 8): (0x5e, 0x100), (640, 480, 8): (0x5f, 0x101),
    (640, 480, 15): (0x66, 0x110), (640, 480, 16): (0x64, 0x111),
    (640, 480, 24): (0x71, 0x112), (800, 600, 4): (0x58, 0x102),
    (800, 600, 8): (0x5c, 0x103), (800, 600, 15): (0x67, 0x113),
    (800, 600, 16): (0x65, 0x114), (800, 600, 24): (0x78, 0x115),
    (1024, 768, 4): (0x5d, 0x104), (1024, 768, 8): (0x60, 0x105),
    (1024, 768, 15): (0x68, 0x116), (1024, 768, 16): (0x74, 0x117),
    (1024, 768, 24): (0x79, 0x118), (1152, 864, 8): (0x7c, None),
    (1280, 1024, 4): (0x6c, 0x106), (1280, 1024, 8): (0x6d, 0x107),
    (1280, 1024, 15): (0x69, 0x119), (1280, 1024, 16): (0x75, 0x11a),
    (1600, 1200, 8): (0x7b, None),
}
VGA_MODES = (*range(8), 0x0d, 0x0e, *range(0x10, 0x14))


def timing(width, height, depth):
    return (REDUCED_BLANKING if (width, depth) == (1600, 32)
            else TIMINGS[width, height])


def memory_needed(width, height, depth):
    return width * height * (16 if depth == 15 else depth) // 8


def possible_modes(model, megabytes):
    return {(*size, depth) for size in TIMINGS for depth in DEPTHS
            if memory_needed(*size, depth) <= megabytes * MB and
            timing(*size, depth)[0] <= MAX_MHZ[model][(depth - 1) // 8] and
            (model, depth) != ('gd5462', 15) and
            (size != (320, 200) or depth in (15, 16, 24))}


def shape(info):
    return info.width, info.height, info.depth


def check_refresh(client, info):
    mhz, htotal, vtotal, *_ = timing(*shape(info))
    assert client.refresh_hz() == pytest.approx(mhz * 1e6 / htotal / vtotal,
                                                rel=CLOCK_TOLERANCE)
    beam = client.vm.state()['beam']
    assert (beam['htotal'], beam['vtotal']) == (htotal, vtotal)


def check_picture(client, info, data, palette):
    assert np.array_equal(client.vm.screen(),
                          bios.picture(info, data, palette)), shape(info)


@pytest.mark.parametrize('model', MODELS)
def test_every_mode_banked_and_linear(machine, model):
    client = Client(machine, f'laguna,model={model},vgamem_mb=8')
    seen = set()

    for mode in client.modes():
        info = client.mode_info(mode)
        size = info.pitch * info.height
        seen.add(shape(info))
        if info.width == 320:
            continue
        assert bool(info.attributes & HAS_LINEAR) == (info.depth != 4)
        assert bool(info.attributes & NO_WINDOW) == (
            memory_needed(*shape(info)) > MB)

        if info.attributes & NO_WINDOW:
            assert client.int10(0x4f02, bx=mode).ax == FAILED
        else:
            client.set_mode(mode)
            palette = client.load_palette(info.depth)
            data = (client.draw_planes(size) if info.depth == 4
                    else client.draw_banked(size, first=mode))
            check_picture(client, info, data, palette)
            check_refresh(client, info)

        if info.attributes & HAS_LINEAR:
            client.set_mode(mode | LINEAR)
            palette = client.load_palette()
            check_picture(client, info, client.draw(info.address, size),
                          palette)
            check_refresh(client, info)
        else:
            assert client.int10(0x4f02, bx=mode | LINEAR).ax == FAILED

    assert seen == possible_modes(model, 8)
    assert client.complaints() == []


def test_sync_pulses_are_vesas(machine):
    client = Client(machine, 'laguna,vgamem_mb=8')

    for mode in 0x100, 0x101, 0x103, 0x105, 0x148, 0x107, 0x11c, 0x147:
        info = client.set_mode(mode | LINEAR | KEEP)
        cr = {index: client.indexed(CR, index)
              for index in (0x04, 0x05, 0x07, 0x10, 0x11, 0x1e)}
        hsync = cr[4] | (cr[0x1e] >> 4 & 1) << 8
        vsync = (cr[0x10] | (cr[7] >> 2 & 1) << 8 | (cr[7] >> 7) << 9 |
                 (cr[0x1e] & 1) << 10)
        misc = client.port(0x3cc)
        assert (8 * hsync, vsync, 8 * ((cr[5] - hsync) % 32),
                (cr[0x11] - vsync) % 16, '+-'[misc >> 6 & 1] + '+-'[misc >> 7]
                ) == timing(*shape(info))[3:]


@pytest.mark.parametrize('megabytes', range(1, 9))
def test_memory_is_sized_and_decides_the_modes(machine, megabytes):
    model = MODELS[megabytes % 3]
    client = Client(machine, f'laguna,model={model},vgamem_mb={megabytes}')
    possible = possible_modes(model, megabytes)

    assert {shape(client.mode_info(mode))
            for mode in client.modes()} == possible
    client.vbe(0x00)
    assert client.read(bios.BUFFER + 18, 2) == bytes([16 * megabytes, 0])
    assert client.int10(0x1200, bx=0x85).ax & 0xff == 16 * megabytes
    for mode, (cirrus, _) in NUMBERS.items():
        assert client.int10(0x1200 | cirrus, bx=0xa0).ax >> 8 & 1 == (
            mode in possible)

    # The card resets to the right values, so spoil them and start it again.
    client.set_indexed(SR, 0x14, megabytes % 8)
    client.set_mmio(0x200, 2, 0)
    client.set_mmio(0x202, 2, 0x485f)
    client.far_call(0xc000_0003)
    assert client.indexed(SR, 0x14) == megabytes - 1
    # Banks of 1 MB, the last transaction acknowledged, and the count
    assert client.mmio(0x200, 2) == 0x4000 + 0x1000 + megabytes - 1
    for megabyte in range(9):
        client.set_mmio(0x204, 2, megabyte << 8 | 3)
        assert bool(client.mmio(0x240, 4) & 2) == (megabyte < megabytes)
    assert client.complaints() == []


def test_each_rdram_is_timed_and_calibrated(machine):
    """Steps 3, 5 and 7 of the manual's procedure, on parts of 2, 2 and 1 MB"""
    delay, mode, ras_interval, broadcast = 2, 3, 6, -1
    least_current, automatic, enabled_with_skip = 0xc0c0c000, 0x80, 0x06
    client = Client(machine, 'laguna,vgamem_mb=5', '-trace', 'laguna_rambus_*')
    writes = [(int(part), int(register), int(value, 16))
              for part, register, value in re.findall(
                  r'RDRAM (\S+) register (\d+) = (\w+)',
                  (client.vm.folder / 'qemu.log').read_text())]

    def written(*place):
        return [write[2] for write in writes if write[:2] == place]

    assert written(broadcast, delay) == [0x18082838]
    for part in range(3):
        assert written(part, ras_interval) == [0x101c0a04]
        # Memory reads back at once, so each of four passes has one step.
        manual = least_current | enabled_with_skip
        assert written(part, mode)[1:] == [
            *4 * [manual, manual | automatic], manual | automatic]
        client.set_mmio(0x204, 2, 2 * part << 8 | 1)
        assert client.mmio(0x240, 4) == 2 * part << 2


def test_cirrus_and_vesa_numbers(machine):
    client = Client(machine, 'laguna')

    for mode, (cirrus, vesa) in [*NUMBERS.items(), ((800, 600, 4), (0x6a, 0))]:
        client.int10(cirrus)
        assert client.int10(0x0f00).ax & 0xff == cirrus
        state = client.vm.state()
        assert (state['width'], state['height']) == mode[:2]
        assert shape(client.mode_info(cirrus)) == mode
        assert not vesa or shape(client.mode_info(vesa)) == mode
    assert client.complaints() == []


@pytest.mark.parametrize('megabytes', (1, 7))
def test_mode_set_clears_all_memory_unless_told_not_to(machine, megabytes):
    client = Client(machine, f'laguna,vgamem_mb={megabytes}')
    address = client.set_mode(0x111 | LINEAR).address
    data = client.draw(address, megabytes * MB)

    client.set_mode(0x103 | KEEP)
    assert client.read(address, len(data)) == data
    client.set_mode(0x111)
    assert not any(client.read(address, len(data)))


def vga_picture(client, mode):
    """Fill the screen, through the BIOS and behind its back."""
    client.int10(mode)
    client.int10(0x0100, cx=0x2000)
    if mode > 3 and mode != 7:
        client.draw(0xb8000 if mode < 7 else bios.WINDOW, 0x4000)
    for number, letter in enumerate(b'Laguna\xb1\xc4\xdb'):
        client.int10(0x0200, dx=number * 0x203)
        client.int10(0x0900 | letter, bx=0x17 + 8 * number & 0x7f, cx=50)
    return client.vm.screen()


def test_vga_modes_look_as_on_qemus_vga(machine):
    reference = Client(machine, 'VGA')
    expected = {}
    for mode in VGA_MODES:
        # Its BIOS loses the CRTC's values on the way to and from mode 7.
        reference.int10(3)
        reference.int10(3)
        expected[mode] = vga_picture(reference, mode)
        assert expected[mode].any()
    reference.vm.qmp('stop')

    for model in MODELS:
        client = Client(machine, f'laguna,model={model}')
        for mode in VGA_MODES:
            if model != 'gd5464':
                client.set_mode(0x118 | LINEAR)
            assert differences(vga_picture(client, mode),
                               expected[mode]) is None, (model, mode)
            assert mode == 7 or client.refresh_hz() == pytest.approx(
                59.94 if mode in (0x11, 0x12) else 70.09, rel=CLOCK_TOLERANCE)
        assert client.complaints() == []


def leave_everything_on(client, model):
    """As a driver that has crashed might."""
    client.set_mode(0x117 | LINEAR)
    client.set_indexed(SR, 0x07, 0)
    for offset, size, value in (
            (0xc0, 2, 0x151a), (0xe0, 4, 0x00100010), (0xe6, 2, 0x0101),
            (0xb0, 1, 0x88), (0xb4, 1, 0x40), (0xd0, 4, 0x00800080),
            (0xd4, 1, 0xc0), (0xea, 2, 0x9092), (0x402, 2, 0x2000),
            (0x407, 1, 0x90), (0x5e8, 4, 0x0f0f0f0f), (0x10a, 2, 0x200),
            (0x10e, 2, 0x100),
            *{'gd5462': [(0x10c, 2, 0x0091)],
              'gd5464': [(0x110, 4, 0x2f), (0x144, 2, 0x100), (0x148, 1, 3)],
              'gd5465': [(0x110, 4, 0x2f), (0x2c4, 2, 0x9080)]}[model],
            # A blit that waits for its data
            (0x586, 2, 0x1120), (0x700, 4, 0x00100010)):
        client.set_mmio(offset, size, value)
    for port, index, value in (
            (SR, 0x07, 1), (SR, 0x18, 0x20), (SR, 0x0b, 0x10), (SR, 0x1c, 9),
            (GR, 0x09, 0x31), (GR, 0x0a, 0x52), (GR, 0x0b, 1),
            (CR, 0x1a, 0x03), (CR, 0x1b, 0x3f), (CR, 0x1d, 0x19),
            (CR, 0x1e, 0x88), (CR, 0x11, 0x80)):
        client.set_indexed(port, index, value)


@pytest.mark.parametrize('model', MODELS)
def test_mode_set_undoes_what_a_driver_did(machine, model):
    client = Client(machine, f'laguna,model={model},video-pattern=on')

    def banked_picture(mode):
        client.set_mode(mode)
        client.draw(bios.WINDOW, bios.WINDOW_BYTES)
        return client.vm.screen()

    for show, mode in ((lambda mode: vga_picture(client, mode), 0x03),
                       (lambda mode: vga_picture(client, mode), 0x13),
                       (banked_picture, 0x101), (banked_picture, 0x111)):
        expected, refresh = show(mode), client.refresh_hz()
        leave_everything_on(client, model)
        assert client.vm.state()['cursor']['enabled']
        assert client.vm.state()['tiling']['enabled']
        show(mode)
        assert client.refresh_hz() == pytest.approx(refresh, rel=0.001)
        assert differences(client.vm.screen(), expected) is None, mode
        state = client.vm.state()
        assert not any(state[unit]['enabled']
                       for unit in ('cursor', 'window', 'tiling'))
        assert [client.indexed(GR, index) for index in (9, 10, 11)] == [0] * 3
