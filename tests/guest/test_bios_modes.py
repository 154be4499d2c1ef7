# SPDX-License-Identifier: GPL-2.0-or-later
"""The video BIOS's modes: which there are, what they show and how often."""

import re

import numpy as np
import pytest

import bios
from bios import (CR, FAILED, GR, HAS_LINEAR, HAS_TELETYPE, KEEP, LINEAR, MB,
                  NO_WINDOW, SR, VGA_MODES, Client)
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
    (1600, 1200, 8): (0x7b, None), (640, 480, 32): (0x76, None),
    (800, 600, 32): (0x72, None), (1024, 768, 32): (0x73, None),
    (1152, 864, 16): (0x7d, None), (1152, 864, 24): (0x7e, None),
    (1280, 1024, 24): (0x77, 0x11b),
}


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


def gd5446_modes(megabytes):
    """Its pitch ends at 4088 bytes. Table 3-2 has the fastest clocks."""
    return {(width, height, depth)
            for width, height, depth in possible_modes('gd5464', megabytes)
            if memory_needed(width, 1, depth) <= 4088 and
            (width != 1600 or depth == 8) and (width, depth) != (1152, 4)}


def shape(info):
    return info.width, info.height, info.depth


def check_refresh(client, info):
    if client.is_gd5446 and info.width > 1024:
        return  # test_bios_monitor.py has these.
    mhz, htotal, vtotal, *_ = timing(*shape(info))
    assert client.refresh_hz() == pytest.approx(mhz * 1e6 / htotal / vtotal,
                                                rel=CLOCK_TOLERANCE)
    beam = client.vm.state()['beam']
    assert (beam['htotal'], beam['vtotal']) == (max(htotal, 800), vtotal)


def check_picture(client, info, data, palette):
    assert client.shows(bios.picture(info, data, palette)), shape(info)


@pytest.mark.parametrize('model', (*MODELS, 'gd5446'))
def test_every_mode_banked_and_linear(machine, model):
    client = Client(machine, 'cirrus-gd5446' if model == 'gd5446'
                    else f'laguna,model={model},vgamem_mb=8')
    seen = set()

    for mode in client.modes():
        info = client.mode_info(mode)
        size = info.pitch * info.height
        seen.add(shape(info))
        assert bool(info.attributes & HAS_LINEAR) == (info.depth != 4)
        assert bool(info.attributes & NO_WINDOW) == (
            memory_needed(*shape(info)) > MB and not client.is_gd5446)
        assert bool(info.attributes & NO_WINDOW) != bool(
            info.attributes & HAS_TELETYPE)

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

    assert seen == (gd5446_modes(4) if client.is_gd5446
                    else possible_modes(model, 8))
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


@pytest.mark.parametrize('megabytes, sr15, srf', [
    (1, 2, 0x10), (2, 3, 0x18), (4, 4, 0x98)])
def test_gd5446s_memory_is_sized(machine, megabytes, sr15, srf):
    client = Client(machine, f'cirrus-gd5446,vgamem_mb={megabytes}')
    assert {shape(client.mode_info(mode))
            for mode in client.modes()} == gd5446_modes(megabytes)
    assert client.int10(0x1200, bx=0x85).ax & 0xff == 16 * megabytes

    for _ in 'first start', 'from spoiled registers':
        assert client.indexed(SR, 0x15) == sr15
        assert client.indexed(SR, 0x0f) & 0x98 == srf
        client.set_indexed(SR, 0x15, 0)
        client.set_indexed(SR, 0x0f, 0)
        client.far_call(0xc000_0003)
        client.int10(0x5f)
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


def test_cirrus_and_vesa_numbers(client):
    for mode, (cirrus, vesa) in [*NUMBERS.items(), ((800, 600, 4), (0x6a, 0))]:
        if client.is_gd5446 and mode == (1024, 768, 32):
            assert client.int10(0x1200 | cirrus, bx=0xa0).ax >> 8 == 0
            continue
        client.int10(cirrus)
        assert client.int10(0x0f00).ax & 0xff == cirrus
        state = client.vm.state()
        assert (state['width'], state['height']) == mode[:2]
        assert shape(client.mode_info(cirrus)) == mode
        assert not vesa or shape(client.mode_info(vesa)) == mode
    assert [shape(client.mode_info(mode)) for mode in (0x10d, 0x10e, 0x10f)
            ] == [(320, 200, 15), (320, 200, 16), (320, 200, 24)]


def test_old_programs_can_set_any_mode_again(client):
    """With the number that function 0Fh gives: appendix C3, section 3.2"""
    for mode in client.modes():
        linear = client.mode_info(mode).attributes & HAS_LINEAR
        client.vbe(0x02, bx=mode | KEEP | (LINEAR if linear else 0))
        number = client.int10(0x0f00).ax & 0xff
        client.int10(0x80 | 0x13)
        client.int10(number)
        assert client.vbe(0x03).bx & ~LINEAR == mode | KEEP


@pytest.mark.parametrize('device, megabytes', [
    ('laguna', 1), ('laguna', 7), ('cirrus-gd5446', 1), ('cirrus-gd5446', 4),
    ('cirrus-gd5446,blitter=off', 2)])
def test_mode_set_clears_all_memory_unless_told_not_to(machine, device,
                                                       megabytes):
    client = Client(machine, f'{device},vgamem_mb={megabytes}')
    address = client.set_mode(0x111 | LINEAR).address
    data = client.draw(address, megabytes * MB)

    client.set_mode(0x103 | KEEP)
    assert client.read(address, len(data)) == data
    client.set_mode(0x111)
    assert not any(client.read(address, len(data)))

    # SeaVGABIOS's Cirrus ROM leaves ones behind the picture.
    client.draw(address, megabytes * MB)
    client.int10(0x64)
    assert client.read(address, len(data)) == bytes(640 * 480 * 2).ljust(
        len(data), b'\xff' if client.is_gd5446 else b'\0')


def test_vga_modes_are_cleared_unless_told_not_to(client):
    for mode in VGA_MODES:
        expected = vga_picture(client, mode)
        client.int10(0x80 | mode)
        client.int10(0x0100, cx=0x2000)
        assert client.int10(0x0f00).ax & 0xff == 0x80 | mode
        assert client.shows(expected), mode
        client.int10(mode)
        client.int10(0x0100, cx=0x2000)
        assert not client.screen().any(), mode


def vga_picture(client, mode):
    """Fill the screen, through the BIOS and behind its back."""
    client.int10(mode)
    client.int10(0x0100, cx=0x2000)
    if mode > 3 and mode != 7:
        # SeaVGABIOS shows only the first of this mode's two planes.
        if mode == 0x0f:
            client.set_indexed(SR, 2, 1)
        client.draw(0xb8000 if mode < 7 else bios.WINDOW, 0x4000)
    for number, letter in enumerate(b'Laguna\xc5\xc4\xdb'):
        colour = 1 if mode == 0x0f else 0x17 + 8 * number & 0x7f
        client.int10(0x0200, dx=number * 0x203)
        client.int10(0x0900 | letter, bx=colour, cx=12)
    return client.screen()


def test_vga_modes_look_as_on_qemus_vga(machine):
    """Six bits of each colour count, and that card leaves some modes small."""
    reference = Client(machine, 'VGA')
    expected = {}
    for mode in VGA_MODES:
        # Its BIOS loses the CRTC's values on the way to and from mode 7.
        reference.int10(3)
        reference.int10(3)
        expected[mode] = vga_picture(reference, mode) >> 2
        assert expected[mode].any()
    reference.vm.qmp('stop')

    for device in (*(f'laguna,model={model}' for model in MODELS),
                   'cirrus-gd5446'):
        client = Client(machine, device)
        for mode in VGA_MODES:
            if 'gd5464' not in device:
                client.set_mode(0x105 | LINEAR | KEEP)
            screen = vga_picture(client, mode) >> 2
            if mode < 2:
                # That card leaves out the ninth dot of wide characters.
                screen = screen[:, np.arange(720) % 18 < 16]
            assert differences(screen, bios.enlarged(
                expected[mode], screen.shape)) is None, (device, mode)
            assert client.refresh_hz() == pytest.approx(
                59.94 if mode in (0x11, 0x12) else 70.09, rel=CLOCK_TOLERANCE)
        assert client.complaints() == []


def leave_everything_of_the_gd5446_on(client):
    client.set_mode(0x107 | LINEAR)
    for port, index, value in (
            (SR, 0x12, 0x03), (SR, 0x17, 0x04), (SR, 0x18, 0x20),
            (SR, 0x1f, 0x5c), (SR, 0x0b, 0x10), (SR, 0x1c, 9),
            (GR, 0x09, 0x31), (GR, 0x0a, 0x52), (GR, 0x0b, 0x1d),
            (GR, 0x18, 0x20), (CR, 0x1a, 0x03), (CR, 0x1b, 0x3f),
            (CR, 0x1d, 0xa0), (CR, 0x34, 0x40), (CR, 0x35, 0x40),
            (CR, 0x38, 0x80), (CR, 0x3e, 0x01), (CR, 0x50, 0x02),
            (CR, 0x57, 0x80), (CR, 0x51, 0x08), (CR, 0x5e, 0x02),
            (CR, 0x11, 0x80), (GR, 0x0e, 0x26), (GR, 0x33, 0x07),
            # A blit that waits for its data
            (GR, 0x2f, 0x07), (GR, 0x30, 0x04), (GR, 0x32, 0x0d),
            (GR, 0x31, 0x82)):
        client.set_indexed(port, index, value)
    client.screen()  # The window comes on at the next retrace.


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


@pytest.mark.parametrize('model', (*MODELS, 'gd5446'))
def test_mode_set_undoes_what_a_driver_did(machine, model):
    device = 'cirrus-gd5446' if model == 'gd5446' else f'laguna,model={model}'
    client = Client(machine, f'{device},video-pattern=on')

    def banked_picture(mode):
        client.set_mode(mode)
        client.draw(bios.WINDOW, bios.WINDOW_BYTES)
        return client.screen()

    def units_on():
        state = client.vm.state()
        return {unit for unit in ('cursor', 'window', 'tiling')
                if state.get(unit, {}).get('enabled')}

    for show, mode in ((lambda mode: vga_picture(client, mode), 0x03),
                       (lambda mode: vga_picture(client, mode), 0x13),
                       (banked_picture, 0x101), (banked_picture, 0x111)):
        expected, refresh = show(mode), client.refresh_hz()
        if client.is_gd5446:
            leave_everything_of_the_gd5446_on(client)
        else:
            leave_everything_on(client, model)
        assert 'cursor' in units_on() and len(units_on()) > 1
        show(mode)
        assert client.refresh_hz() == pytest.approx(refresh, rel=0.001)
        assert client.shows(expected), mode
        assert not units_on()
        assert [client.indexed(GR, index) for index in (9, 10, 11)] == [
            0, 0, 0x20 if client.is_gd5446 and mode > 0x13 else 0]
