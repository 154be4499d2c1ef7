# SPDX-License-Identifier: GPL-2.0-or-later
"""The video BIOS's functions, against VBE 3.0 and the GD5446's manual."""

import struct

import pytest

import bios
from bios import (BUFFER, CR, DONE, FAILED, GR, KEEP, LINEAR, MB, NO_HARDWARE,
                  OWN_TIMING, SR, WRONG_MODE, Client)
from pictures import widen

# The chip's type and revision, as function 12h gives them
MODELS = {'gd5462': (0xd0, 0), 'gd5464': (0xd4, 0), 'gd5465': (0xd6, 3),
          'gd5446': (0x39, None)}
on_lagunas = pytest.mark.parametrize('model', list(MODELS)[:3])


@pytest.fixture(params=MODELS)
def model(request):
    return request.param


@pytest.fixture
def client(machine, model):
    card = ('cirrus-gd5446' if model == 'gd5446'
            else f'laguna,model={model},vgamem_mb=8')
    client = Client(machine, f'{card},xres=1152,yres=864')
    client.memory = (4 if client.is_gd5446 else 8) * MB
    client.banked = client.memory if client.is_gd5446 else MB
    yield client
    assert client.complaints() == []


def test_controller_information(client):
    def strings():
        pointers = [client.number(BUFFER + at, 4) for at in (6, 22, 26, 30)]
        return pointers, [client.read_far(pointer, 64).partition(b'\0')[0]
                          for pointer in pointers]

    before = client.draw(BUFFER, 1024)
    client.vbe(0x00)
    assert struct.unpack('<4sH4xI', client.read(BUFFER, 14)) == (
        b'VESA', 0x300, not client.is_gd5446)
    assert client.read(BUFFER + 256, 768) == before[256:]
    texts = strings()[1]
    assert all(text.decode().isprintable() and text for text in texts)

    client.write(BUFFER, b'VBE2')
    client.vbe(0x00)
    assert client.read(BUFFER + 512, 512) == before[512:]
    assert strings()[1] == texts
    assert all(0x20000100 <= pointer < 0x20000200 for pointer in strings()[0])
    assert len(client.modes()) <= 47
    assert client.int10(0x4f14).ax & 0xff != 0x4f


def test_mode_information(client):
    # Pages start on a window: 640x480x8 takes 320 KB, 1024x768x16 1536 KB.
    info = client.mode_info(0x101)
    assert (info.window_a, info.granularity, info.window_size, info.segment,
            info.pitch, info.model) == (7, 64, 64, 0xa000, 640, 4)
    assert (info.pages + 1, info.banked_pages + 1, info.linear_pages + 1) == (
        *2 * [client.banked // 327680], client.memory // 327680)
    window_function = info.window_function

    # A game divides by the window's sizes, whether or not there is a window.
    info = client.mode_info(0x117)
    assert (info.granularity, info.window_size, info.window_function) == (
        64, 64, window_function)
    assert bool(info.attributes & bios.NO_WINDOW) == (client.banked == MB)
    assert (info.pages + 1, info.model, info.linear_pitch) == (
        client.memory // 0x180000, 6, 2048)
    assert info.fields == bytes([5, 11, 6, 5, 5, 0])
    assert info.address == client.bar(32 * MB)
    info = client.mode_info(0x104)
    assert (info.planes, info.pitch, info.pages, info.address) == (
        4, 128, 1, 0)
    assert client.int10(0x4f01, cx=0x1fe).ax == FAILED

    client.set_mode(0x117 | LINEAR)
    assert client.int10(0x4f02, bx=0x1fe).ax == FAILED
    assert client.vbe(0x03).bx == 0x117 | LINEAR


def test_information_on_the_vgas_modes(client):
    """Section 4.3 of appendix C3 says which modes are monochrome."""
    for mode, expected in {
            0x03: (0x0f, 0xb800, 160, 80, 25, 0, 7),
            0x07: (0x07, 0xb000, 160, 80, 25, 0, 7),
            0x06: (0x1f, 0xb800, 80, 640, 200, 1, 0),
            0x0d: (0x1f, 0xa000, 40, 320, 200, 3, 7),
            0x0f: (0x17, 0xa000, 80, 640, 350, 3, 1),
            0x13: (0x1f, 0xa000, 320, 320, 200, 4, 0)}.items():
        info = client.mode_info(mode)
        assert (info.attributes, info.segment, info.pitch, info.width,
                info.height, info.model, info.pages) == expected, mode


def test_present_mode_can_be_set_again(client):
    client.write(BUFFER, struct.pack('<6HBIH', 840, 656, 720, 500, 481, 484,
                                     0x0c, 31500000, 7500))
    client.set_mode(0x101 | OWN_TIMING)
    assert client.vbe(0x03).bx == 0x101
    client.int10(0x74)
    client.set_mode(client.vbe(0x03).bx)
    assert client.vbe(0x03).bx & ~LINEAR == 0x117


@on_lagunas
def test_bars_that_a_system_has_moved(client, model):
    mmio, memory = (0x14, 0x10) if model == 'gd5465' else (0x10, 0x14)
    for bar, address in (mmio, 0xe0000000), (memory, 0xe2000000):
        client.command('o', 0xcf8, 4, client.config_address() + bar)
        client.command('o', 0xcfc, 4, address)

    info = client.set_mode(0x111 | LINEAR)
    assert info.address == 0xe2000000
    assert client.bar(0x8000) == 0xe0000000
    assert client.shows(bios.picture(info, client.draw(info.address, MB)))


@pytest.mark.parametrize('devices', [
    ('laguna', '-machine', 'q35'),
    # The first device gets the ID 'card'.
    ('pci-bridge,chassis_nr=1', '-device', 'laguna,bus=card,addr=1')])
def test_mmio_is_reached_on_other_boards(machine, devices):
    client = Client(machine, *devices)
    info = client.set_mode(0x111)
    assert client.shows(bios.picture(info, client.draw_banked(640 * 480 * 2)))


def test_window(client):
    info = client.set_mode(0x101)
    last = client.banked // bios.WINDOW_BYTES - 1
    client.far_call(info.window_function, dx=last)
    data = client.draw(bios.WINDOW, bios.WINDOW_BYTES)
    assert client.read(info.address + last * len(data), len(data)) == data

    assert client.int10(0x4f05, dx=last + 1).ax == FAILED
    assert client.int10(0x4f05, bx=1).ax == FAILED
    assert client.vbe(0x05, bx=0x100).dx == last
    client.set_mode(0x101 | LINEAR)
    assert client.int10(0x4f05).ax == WRONG_MODE


@pytest.mark.parametrize('model, mode, pixels, pitch, x, y', [
    ('gd5464', 0x101, 1001, 1008, 37, 7700),
    ('gd5462', 0x111, 2100, 4200, 3, 1100),
    ('gd5465', 0x112, 700, 2104, 10, 2500),
    ('gd5464', 0x142, 1024, 4096, 383, 1568),
    ('gd5446', 0x101, 640, 640, 0, 480),
    ('gd5446', 0x101, 1001, 1008, 39, 3600),
    ('gd5446', 0x111, 1100, 2200, 1, 1000),
    ('gd5446', 0x112, 700, 2104, 7, 1200),
    ('gd5446', 0x142, 1000, 4000, 359, 560)])
def test_line_length_and_display_start(client, mode, pixels, pitch, x, y):
    info = client.set_mode(mode | LINEAR)
    size, lines = info.depth // 8, client.memory // pitch
    longest = 8 * (0x1ff if client.is_gd5446 else 0x3ff)
    palette = client.load_palette()
    data = client.draw(info.address, client.memory) + bytes(pitch)

    for result in client.vbe(0x06, cx=pixels), client.vbe(0x06, bx=1):
        assert result[1:4] == (pitch, pitch // size, lines)
    assert client.vbe(0x07, bx=0x80, cx=x, dx=y).in_retrace
    assert client.vbe(0x07, bx=1)[2:4] == (x, y)
    assert client.shows(bios.picture(info, data[y * pitch + x * size:],
                                     palette, pitch))

    assert client.int10(0x4f07, dx=lines - 478).ax == FAILED
    assert client.int10(0x4f06, cx=632).ax == NO_HARDWARE
    assert client.int10(0x4f06, bx=2, cx=longest + 8).ax == NO_HARDWARE
    assert client.vbe(0x06, bx=3).bx == longest

    # The start would now be out of memory.
    client.vbe(0x07, bx=0x80, dx=lines - 480)
    assert client.vbe(0x06, bx=2, cx=longest).bx == longest
    assert client.shows(bios.picture(info, data, palette, longest))


def test_line_length_and_display_start_of_text(client):
    """They count pixels there too: sections 4.8 and 4.9 of appendix C3."""
    client.int10(3)
    client.int10(0x0100, cx=0x2000)
    client.int10(0x1003)
    client.draw(bios.TEXT, 0x8000)
    assert client.vbe(0x06, cx=9 * 100)[1:4] == (200, 900, 0x8000 // 200 * 16)
    first = client.screen()

    client.vbe(0x07, bx=0x80, cx=9 * 3 + 5, dx=16 * 2 + 7)
    assert client.vbe(0x07, bx=1)[2:4] == (32, 39)
    assert (client.screen()[:-39, :-32] == first[39:, 32:]).all()


def test_page_flips_in_a_banked_mode(client):
    client.set_mode(0x101)
    assert client.indexed(CR, 0x1a) & 2, 'a flip would tear'
    assert client.vbe(0x07, bx=0x82, cx=640 * 480).in_retrace
    assert client.vm.state()['start-address'] == 640 * 480
    for call, address in (dict(dx=960), 640 * 960), (dict(bx=2, cx=64), 64):
        client.vbe(0x07, **call)
        client.refresh_hz()
        assert client.vm.state()['start-address'] == address

    assert client.vbe(0x06, bx=1).dx == client.banked // 640
    assert client.is_gd5446 or client.vbe(0x06, bx=3).bx == MB // 480 & ~7
    assert client.int10(0x4f07, dx=client.banked // 640 - 479).ax == FAILED
    assert client.int10(0x4f07, bx=0x02, cx=0xfffffffc).ax == FAILED


def test_planar_line_length_and_display_start(client):
    info = client.set_mode(0x102)
    palette = client.load_palette(4)
    planes = client.draw_planes(0x30000)

    assert client.vbe(0x06, cx=1000)[1:4] == (126, 1008, MB // 4 // 126)
    client.vbe(0x07, bx=0x80, cx=16, dx=900)
    assert client.shows(bios.picture(
        info, [plane[900 * 126 + 2:] for plane in planes], palette, 126))
    first = client.screen()
    client.vbe(0x07, bx=0x80, cx=21, dx=900)
    assert client.vbe(0x07, bx=1)[2:4] == (21, 900)
    assert (client.screen()[:, :-5] == first[:, 5:]).all()


def test_palette_and_dac_width(client):
    info = client.set_mode(0x101)
    data = client.draw_banked(640 * 480)
    assert client.vbe(0x08, bx=1).bx >> 8 == 6

    bits = 6 if client.is_gd5446 else 8
    assert client.vbe(0x08, bx=0x800).bx >> 8 == bits
    colours = client.palette_entries() % (1 << bits)
    client.vbe(0x09, cx=100)
    client.vbe(0x09, cx=155, dx=100, di=400)
    assert client.vbe(0x09, bx=0x80, cx=1, dx=255, di=1020).in_retrace
    assert client.shows(bios.picture(info, data, widen(colours, bits)))

    client.vbe(0x09, bx=1, cx=3, dx=7, di=0x1000)
    assert client.read(BUFFER + 0x1000, 12) == bytes(
        value for colour in colours[7:10] for value in (*colour[::-1], 0))
    assert client.int10(0x4f09, cx=2, dx=255).ax == FAILED
    assert client.int10(0x4f09, bx=2, cx=1).ax == NO_HARDWARE

    assert client.vbe(0x08, bx=0x700).bx >> 8 == 6
    assert client.shows(bios.picture(info, data, widen(colours & 63, 6)))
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
    data = client.draw(info.address, client.memory)
    colours = widen(client.palette_entries() & 63, 6)
    client.protected_call(set_palette, cx=200, di=BUFFER)
    assert client.protected_call(set_palette, bx=0x80, cx=56, dx=200,
                                 di=BUFFER + 800)
    for start in 0x151234 % (client.memory // 4), 0x0afedc:
        assert client.protected_call(set_start, bx=0x80, cx=start & 0xffff,
                                     dx=start >> 16)
        assert client.shows(bios.picture(info, data[4 * start:], colours))


def crtc_block(hz, htotal=1312, flags=0):
    """VESA's 1024x768 at 75 Hz"""
    return struct.pack('<6HBIH', htotal, 1040, 1136, 800, 769, 772, flags, hz,
                       7503)


def test_callers_own_timing(client):
    hz = client.vbe(0x0b, cx=78750000, dx=0x117).cx
    assert hz == pytest.approx(78750000, rel=0.005)
    client.write(BUFFER, crtc_block(hz))
    info = client.set_mode(0x117 | LINEAR | OWN_TIMING)
    assert client.shows(bios.picture(info, client.draw(info.address, 2 * MB)))
    assert client.vm.state()['pixel-clock-hz'] == pytest.approx(hz, abs=200)

    for block in (crtc_block(info.max_clock + 1), crtc_block(0),
                  crtc_block(hz, htotal=1000), crtc_block(hz, flags=3)):
        client.write(BUFFER, block)
        assert client.int10(0x4f02, bx=0x117 | LINEAR | OWN_TIMING
                            ).ax == FAILED
    assert client.refresh_hz() == pytest.approx(75.03, rel=0.005)

    for mode in 0x105, 0x117, 0x118, 0x143:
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
    info = client.set_mode(0x107 | LINEAR)
    client.draw(info.address, client.memory)
    client.vbe(0x08, bx=0x800)
    client.load_palette()
    client.vbe(0x06, cx=2200)
    client.vbe(0x07, bx=0x80, dx=700)
    client.set_indexed(GR, 9, 0x30)
    if client.is_gd5446:
        for index, value in (0x70, 0x0a), (0xb1, 0x0c), (0x12, 1):
            client.set_indexed(SR, index, value)
    else:
        client.set_mmio(0xe0, 4, 0x00500060)
        client.set_mmio(0xe6, 2, 1)
    assert client.vm.state()['cursor']['enabled']
    refresh = client.refresh_hz()
    expected = client.screen()
    client.command('o', SR, 1, 2)

    save_state(client)
    assert client.shows(expected)
    for other in 0x112, 0x104, 0x0d:
        client.set_mode(other | KEEP)
        assert client.screen().shape != expected.shape
        restore_state(client)
        assert client.port(SR) == 2
        assert client.refresh_hz() == pytest.approx(refresh, rel=0.001)
        assert client.shows(expected)
        assert client.vbe(0x03).bx == 0x107 | LINEAR
        assert client.indexed(GR, 9) == 0x30


@pytest.mark.parametrize('model', ('gd5464', 'gd5446'))
@pytest.mark.parametrize('mode', (3, 7))
def test_text_state_comes_back_over_an_extended_mode(client, mode):
    client.int10(mode)
    client.int10(0x0100, cx=0x2000)
    client.int10(0x0941, bx=0x0f, cx=1000)
    expected, misc = client.screen(), client.port(0x3cc)
    assert expected.any()

    save_state(client)
    client.set_mode(0x117 | LINEAR | KEEP)
    restore_state(client)
    assert client.shows(expected)
    assert client.port(0x3cc) == misc
    client.int10(3)


def test_power_management(client):
    info = client.set_mode(0x111)
    expected = bios.picture(info, client.draw_banked(640 * 480 * 2))
    assert client.vbe(0x10).bx == 0x0710

    # DPMS: standby stops the horizontal sync, and suspend the vertical one.
    port, index, hsync = (GR, 0x0e, 2) if client.is_gd5446 else (CR, 0x1a, 8)
    for state, stopped in (1, hsync), (2, 4), (4, hsync | 4), (0, 0):
        client.vbe(0x10, bx=state << 8 | 1)
        assert client.vbe(0x10, bx=2).bx >> 8 == state
        assert client.indexed(port, index) & (hsync | 4) == stopped
        assert (not client.vm.screen().any() if state
                else client.shows(expected))
    assert client.int10(0x4f10, bx=0x801).ax == NO_HARDWARE


def test_edid(client):
    assert client.vbe(0x15).bx & 0xff == 2
    # Leave the bus after a start condition and a clock pulse.
    for clock in 1, 0, 1, 0:
        if client.is_gd5446:
            client.set_indexed(SR, 0x08, 0x40 | clock)
        else:
            client.set_mmio(0x280, 2, clock << 7)

    client.vbe(0x15, bx=1)
    edid = client.read(BUFFER, 128)
    assert edid[:8] == b'\x00\xff\xff\xff\xff\xff\xff\x00'
    assert sum(edid) % 256 == 0
    assert (edid[56] | edid[58] >> 4 << 8,
            edid[59] | edid[61] >> 4 << 8) == (1152, 864)
    assert client.int10(0x4f15, bx=1, dx=edid[126] + 1).ax == FAILED
    assert client.int10(0x4f15, bx=1, cx=1).ax == FAILED


def test_cirrus_inquiries(client, model):
    device_id, revision = MODELS[model]
    if revision is None:
        client.command('o', 0xcf8, 4, client.config_address() + 8)
        revision = client.port(0xcfc)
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
    # Columns, the last row, the character's height and the page's size
    result = client.int10(0x1203, bx=0xa0)
    assert client.read_far(result.ds << 16 | result.si, 5) == bytes(
        [80, 24, 16, 0, 0x10])

    # DDC2 through the chip's own pins, and no DDC1
    assert client.int10(0x1200, bx=0xa7).ax == 0x0005
    assert client.int10(0x1201, bx=0xa5)[:2] == (0x1201, 0xa5)


def test_little_of_the_callers_stack_is_used(client):
    """After a mode set through VBE, calls run on that stack."""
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
    client.int10(0x0200, dx=47 << 8)
    for ax in 0x0e41, 0x0e0a, 0x0800, 0x1b00, 0x0074:
        assert client.int10(ax).stack_bytes < 512 - 32, ax
    assert client.int10(0x0e0a).stack_bytes < 32


def test_registers_are_kept(client):
    inputs = dict(bx=0x12340000 | 0x111, cx=0x23456789, dx=0x3456789a,
                  si=0x456789ab, di=0x56789abc, es=0x1234, ds=0x2345,
                  bp=0x6789abcd)
    assert client.int10(0x76544f02, **inputs)[:9] == (
        0x76540000 | DONE, *inputs.values())
