# SPDX-License-Identifier: GPL-2.0-or-later
"""The video BIOS's functions, against VBE 3.0 and the GD5446's manual."""

import struct

import pytest

import bios
from bios import (BUFFER, CR, DONE, FAILED, GR, KEEP, LINEAR, MB, NO_HARDWARE,
                  OWN_TIMING, SR, WRONG_MODE, Client)
from pictures import differences, widen

MODELS = {'gd5462': (0xd0, 0), 'gd5464': (0xd4, 0), 'gd5465': (0xd6, 3)}


@pytest.fixture(params=MODELS)
def model(request):
    return request.param


@pytest.fixture
def client(machine, model):
    client = Client(machine, f'laguna,model={model},vgamem_mb=8,'
                    'xres=1152,yres=864')
    yield client
    assert client.complaints() == []


def shows(client, expected):
    return differences(client.vm.screen(), expected) is None


def test_mode_information(client):
    client.vbe(0x00)
    assert struct.unpack('<4sH4xI', client.read(BUFFER, 14)) == (
        b'VESA', 0x300, 1)

    # Pages start on a window: 640x480x8 takes 320 KB, 1024x768x16 1536 KB.
    info = client.mode_info(0x101)
    assert (info.window_a, info.granularity, info.window_size, info.segment,
            info.pitch, info.model) == (7, 64, 64, 0xa000, 640, 4)
    assert (info.pages, info.banked_pages, info.linear_pages) == (2, 2, 24)
    info = client.mode_info(0x117)
    assert (info.window_a, info.granularity, info.pages, info.model,
            info.linear_pitch) == (0, 64, 4, 6, 2048)
    assert info.fields == bytes([5, 11, 6, 5, 5, 0])
    assert info.address == client.bar(32 * MB)
    info = client.mode_info(0x104)
    assert (info.planes, info.pitch, info.pages, info.address) == (
        4, 128, 1, 0)
    assert client.int10(0x4f01, cx=0x1fe).ax == FAILED

    client.set_mode(0x117 | LINEAR)
    assert client.int10(0x4f02, bx=0x1fe).ax == FAILED
    assert client.vbe(0x03).bx == 0x117 | LINEAR


def test_bars_that_a_system_has_moved(client, model):
    device, = (device for device in client.vm.qmp('query-pci')[0]['devices']
               if device['qdev_id'] == 'card')
    mmio, memory = (0x14, 0x10) if model == 'gd5465' else (0x10, 0x14)
    for bar, address in (mmio, 0xe0000000), (memory, 0xe2000000):
        client.command('o', 0xcf8, 4, 1 << 31 | device['slot'] << 11 | bar)
        client.command('o', 0xcfc, 4, address)

    info = client.set_mode(0x111 | LINEAR)
    assert info.address == 0xe2000000
    assert client.bar(0x8000) == 0xe0000000
    assert shows(client, bios.picture(info, client.draw(info.address, MB)))


@pytest.mark.parametrize('devices', [
    ('laguna', '-machine', 'q35'),
    # The first device gets the ID 'card'.
    ('pci-bridge,chassis_nr=1', '-device', 'laguna,bus=card,addr=1')])
def test_mmio_is_reached_on_other_boards(machine, devices):
    client = Client(machine, *devices)
    info = client.set_mode(0x111)
    assert shows(client, bios.picture(info, client.draw_banked(640 * 480 * 2)))


def test_window(client):
    info = client.set_mode(0x101)
    client.far_call(info.window_function, ax=0x4f05, dx=15)
    data = client.draw(bios.WINDOW, bios.WINDOW_BYTES)
    assert client.read(info.address + MB - len(data), len(data)) == data

    assert client.int10(0x4f05, dx=16).ax == FAILED
    assert client.int10(0x4f05, bx=1).ax == FAILED
    assert client.vbe(0x05, bx=0x100).dx == 15
    client.set_mode(0x101 | LINEAR)
    assert client.int10(0x4f05).ax == WRONG_MODE


@pytest.mark.parametrize('mode, pixels, pitch, x, y', [
    (0x101, 1001, 1008, 36, 7700), (0x111, 2100, 4200, 2, 1100),
    (0x112, 700, 2104, 8, 2500), (0x142, 1024, 4096, 383, 1568)])
def test_line_length_and_display_start(machine, mode, pixels, pitch, x, y):
    client = Client(machine, 'laguna,vgamem_mb=8')
    info = client.set_mode(mode | LINEAR)
    size = info.depth // 8
    palette = client.load_palette()
    data = client.draw(info.address, 8 * MB) + bytes(pitch)

    for result in client.vbe(0x06, cx=pixels), client.vbe(0x06, bx=1):
        assert result[1:4] == (pitch, pitch // size, 8 * MB // pitch)
    assert client.vbe(0x07, bx=0x80, cx=x, dx=y).in_retrace
    assert client.vbe(0x07, bx=1)[2:4] == (x, y)
    assert shows(client, bios.picture(info, data[y * pitch + x * size:],
                                      palette, pitch))

    assert client.int10(0x4f07, dx=8 * MB // pitch - 478).ax == FAILED
    assert client.int10(0x4f06, cx=632).ax == NO_HARDWARE
    assert client.int10(0x4f06, bx=2, cx=8192).ax == NO_HARDWARE
    assert client.vbe(0x06, bx=3).bx == 8 * 0x3ff

    # The start would now be out of memory.
    assert client.vbe(0x06, bx=2, cx=8184).bx == 8184
    assert shows(client, bios.picture(info, data, palette, 8184))
    assert client.complaints() == []


def test_page_flips_in_a_banked_mode(client):
    client.set_mode(0x101)
    assert client.indexed(CR, 0x1a) & 2, 'a flip would tear'
    assert client.vbe(0x07, bx=0x82, cx=640 * 480).in_retrace
    assert client.vm.state()['start-address'] == 640 * 480
    for call, address in (dict(dx=960), 640 * 960), (dict(bx=2, cx=64), 64):
        client.vbe(0x07, **call)
        client.refresh_hz()
        assert client.vm.state()['start-address'] == address

    # Banks end at 1 MB.
    assert client.vbe(0x06, bx=1).dx == MB // 640
    assert client.vbe(0x06, bx=3).bx == MB // 480 & ~7
    assert client.int10(0x4f07, dx=MB // 640 - 479).ax == FAILED
    assert client.int10(0x4f07, bx=0x02, cx=0xfffffffc).ax == FAILED


def test_planar_line_length_and_display_start(client):
    info = client.set_mode(0x102)
    palette = client.load_palette(4)
    planes = client.draw_planes(0x30000)

    assert client.vbe(0x06, cx=1000)[1:4] == (126, 1008, MB // 4 // 126)
    client.vbe(0x07, bx=0x80, cx=16, dx=900)
    assert shows(client, bios.picture(
        info, [plane[900 * 126 + 2:] for plane in planes], palette, 126))


def test_palette_and_dac_width(client):
    info = client.set_mode(0x101)
    data = client.draw_banked(640 * 480)
    assert client.vbe(0x08, bx=1).bx >> 8 == 6

    assert client.vbe(0x08, bx=0x800).bx >> 8 == 8
    colours = client.palette_entries()
    client.vbe(0x09, cx=100)
    client.vbe(0x09, cx=155, dx=100, di=400)
    assert client.vbe(0x09, bx=0x80, cx=1, dx=255, di=1020).in_retrace
    assert shows(client, bios.picture(info, data, colours))

    client.vbe(0x09, bx=1, cx=3, dx=7, di=0x1000)
    assert client.read(BUFFER + 0x1000, 12) == bytes(
        value for colour in colours[7:10] for value in (*colour[::-1], 0))
    assert client.int10(0x4f09, cx=2, dx=255).ax == FAILED
    assert client.int10(0x4f09, bx=2, cx=1).ax == NO_HARDWARE

    assert client.vbe(0x08, bx=0x700).bx >> 8 == 6
    assert shows(client, bios.picture(info, data, widen(colours & 63, 6)))
    client.vbe(0x08, bx=0x800)
    client.set_mode(0x101)
    assert client.vbe(0x08, bx=1).bx >> 8 == 6
    client.int10(0x13)
    assert client.vbe(0x08, bx=0x800).bx >> 8 == 6
    client.set_mode(0x111)
    assert client.int10(0x4f08, bx=0x800).ax == WRONG_MODE


def test_protected_mode_interface(client):
    table = client.vbe(0x0a)
    code = client.read(16 * table.es + table.di, table.cx)
    copy = 16 * MB
    client.write(copy, code)
    set_window, set_start, set_palette = (
        copy + offset for offset in struct.unpack_from('<3H', code))

    info = client.set_mode(0x101)
    client.protected_call(set_window, dx=9)
    data = client.draw(bios.WINDOW, 64)
    assert client.read(info.address + 9 * bios.WINDOW_BYTES, 64) == data

    client.set_mode(0x101 | LINEAR)
    data = client.draw(info.address, 8 * MB)
    colours = widen(client.palette_entries() & 63, 6)
    client.protected_call(set_palette, cx=200, di=BUFFER)
    assert client.protected_call(set_palette, bx=0x80, cx=56, dx=200,
                                 di=BUFFER + 800)
    for start in 0x151234, 0x0afedc:
        assert client.protected_call(set_start, bx=0x80, cx=start & 0xffff,
                                     dx=start >> 16)
        assert shows(client, bios.picture(info, data[4 * start:], colours))


def crtc_block(hz, htotal=1312, flags=0):
    """VESA's 1024x768 at 75 Hz"""
    return struct.pack('<6HBIH', htotal, 1040, 1136, 800, 769, 772, flags, hz,
                       7503)


def test_callers_own_timing(client):
    hz = client.vbe(0x0b, cx=78750000, dx=0x117).cx
    assert hz == pytest.approx(78750000, rel=0.005)
    client.write(BUFFER, crtc_block(hz))
    info = client.set_mode(0x117 | LINEAR | OWN_TIMING)
    assert shows(client, bios.picture(info, client.draw(info.address, 2 * MB)))
    assert client.vm.state()['pixel-clock-hz'] == pytest.approx(hz, abs=200)

    for block in (crtc_block(info.max_clock + 1), crtc_block(0),
                  crtc_block(hz, htotal=1000), crtc_block(hz, flags=2)):
        client.write(BUFFER, block)
        assert client.int10(0x4f02, bx=0x117 | LINEAR | OWN_TIMING
                            ).ax == FAILED
    assert client.refresh_hz() == pytest.approx(75.03, rel=0.005)

    for mode in 0x105, 0x117, 0x118, 0x144:
        hz = client.vbe(0x0b, cx=400000000, dx=mode).cx
        assert hz == pytest.approx(client.mode_info(mode).max_clock, rel=0.01)
        client.write(BUFFER, crtc_block(hz))
        client.set_mode(mode | LINEAR | OWN_TIMING | KEEP)
        assert client.refresh_hz() == pytest.approx(hz / 1312 / 800, rel=0.001)


def save_state(client):
    size = 64 * client.vbe(0x04, cx=15).bx
    client.store(BUFFER + 0x4000 + size, 4, 0x12345678)
    client.vbe(0x04, cx=15, dx=1, bx=0x4000)
    assert client.read(BUFFER + 0x4000 + size, 4) == b'\x78\x56\x34\x12'


def restore_state(client):
    client.vbe(0x04, cx=15, dx=2, bx=0x4000)


def test_save_and_restore(client):
    info = client.set_mode(0x11c | LINEAR)
    client.draw(info.address, 8 * MB)
    client.vbe(0x08, bx=0x800)
    client.load_palette()
    client.vbe(0x06, cx=4200)
    client.vbe(0x07, bx=0x80, dx=700)
    client.set_indexed(GR, 9, 0x30)
    client.set_mmio(0xe0, 4, 0x00500060)
    client.set_mmio(0xe6, 2, 1)
    refresh = client.refresh_hz()
    expected = client.vm.screen()
    client.command('o', SR, 1, 2)

    save_state(client)
    assert shows(client, expected)
    for other in 0x112, 0x104, 0x0d:
        client.set_mode(other | KEEP)
        assert client.vm.screen().shape != expected.shape
        restore_state(client)
        assert client.port(SR) == 2
        assert client.refresh_hz() == pytest.approx(refresh, rel=0.001)
        assert shows(client, expected)
        assert client.vbe(0x03).bx == 0x11c | LINEAR
        assert client.indexed(GR, 9) == 0x30


@pytest.mark.parametrize('mode', (3, 7))
def test_text_state_comes_back_over_an_extended_mode(machine, mode):
    client = Client(machine, 'laguna')
    client.int10(mode)
    client.int10(0x0100, cx=0x2000)
    client.int10(0x0941, bx=0x0f, cx=1000)
    expected, misc = client.vm.screen(), client.port(0x3cc)
    assert expected.any()

    save_state(client)
    client.set_mode(0x117 | LINEAR | KEEP)
    restore_state(client)
    assert shows(client, expected)
    assert client.port(0x3cc) == misc
    client.int10(3)
    assert client.complaints() == []


def test_power_management(client):
    info = client.set_mode(0x111)
    expected = bios.picture(info, client.draw_banked(640 * 480 * 2))
    assert client.vbe(0x10).bx == 0x0710

    # DPMS: standby stops the horizontal sync, and suspend the vertical one.
    for state, stopped in (1, 0x08), (2, 0x04), (4, 0x0c), (0, 0):
        client.vbe(0x10, bx=state << 8 | 1)
        assert client.vbe(0x10, bx=2).bx >> 8 == state
        assert client.indexed(CR, 0x1a) & 0x0c == stopped
        assert shows(client, 0 * expected if state else expected)
    assert client.int10(0x4f10, bx=0x801).ax == NO_HARDWARE


def test_edid(client):
    assert client.vbe(0x15).bx & 0xff == 2
    # Leave the bus after a start condition and a clock pulse.
    for lines in 0x80, 0x00, 0x80, 0x00:
        client.set_mmio(0x280, 2, lines)

    client.vbe(0x15, bx=1)
    edid = client.read(BUFFER, 128)
    assert edid[:8] == b'\x00\xff\xff\xff\xff\xff\xff\x00'
    assert sum(edid) % 256 == 0
    assert (edid[56] | edid[58] >> 4 << 8,
            edid[59] | edid[61] >> 4 << 8) == (1152, 864)
    assert client.int10(0x4f15, bx=1, dx=edid[126] + 1).ax == FAILED


def test_cirrus_inquiries(client, model):
    device_id, revision = MODELS[model]
    assert client.int10(0x1200, bx=0x80)[:2] == (device_id, revision)
    assert client.int10(0x1200, bx=0x81).ax == 0x0100
    assert client.int10(0x12ff, bx=0x82).ax & 0xff == revision
    assert client.int10(0x1200, bx=0xa1).bx == 0x0e00
    assert client.int10(0x1234, bx=0xb4)[:2] == (0x1234, 0xb4)

    assert client.int10(0x1270, bx=0xa0).ax >> 8 == 0
    result = client.int10(0x125f, bx=0xa0)
    assert result.ax >> 8 == 1
    assert {result.ds, result.si, result.es, result.di} == {0xffff}
    client.far_call(0xc000 << 16 | result.bx)


def test_stack_use_fits_seavgabioss_own_stack(client):
    """After a VGA mode set, calls run on a stack of 512 bytes."""
    client.set_mode(0x101)
    client.write(BUFFER + 0x2000, crtc_block(78750000))
    for call in (dict(ax=0x4f00), dict(ax=0x4f01, cx=0x117),
                 dict(ax=0x4f02, bx=0x105 | OWN_TIMING, di=0x2000),
                 dict(ax=0x4f04, cx=15, dx=1), dict(ax=0x4f04, cx=15, dx=2),
                 dict(ax=0x4f06, cx=1200), dict(ax=0x4f08, bx=0x800),
                 dict(ax=0x4f15, bx=1)):
        result = client.int10(**call)
        assert result.ax == DONE
        assert 64 < result.stack_bytes < 512 - 32, call
    assert client.int10(0x0074).stack_bytes < 512 - 32


def test_registers_are_kept(client):
    inputs = dict(bx=0x12340000 | 0x111, cx=0x23456789, dx=0x3456789a,
                  si=0x456789ab, di=0x56789abc, es=0x1234, ds=0x2345)
    assert client.int10(0x76544f02, **inputs)[:8] == (
        0x76540000 | DONE, *inputs.values())
