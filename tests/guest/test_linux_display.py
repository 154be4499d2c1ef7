# SPDX-License-Identifier: GPL-2.0-or-later
"""The Linux driver's pictures, each against what the program drew."""

import re

import numpy as np
import pytest

import fbdev
import kms
import xorg
from kms import HD, SXGA, UXGA, VGA, XGA, Client, Refused, colours
from pictures import differences, eventually, from_xwd

# The card, how it was started, and the EDID's modes that XRGB8888 or RGB888
# fits in its memory and within its clock
CASES = {
    'gd5462': ('vgamem_mb=2,xres=800,yres=600,engine-rate=1', 'vga=0x314',
               '800x600 640x480 720x400'),
    'gd5464': ('vgamem_mb=4', '',
               '1024x768 1280x1024 1440x900 1280x960 1280x800 1152x864 '
               '800x600 640x480 720x400'),
    'gd5465': ('vgamem_mb=8,engine-rate=1', 'vga=0x318',
               '1024x768 1920x1080 1600x1200 1680x1050 1280x1024 1440x900 '
               '1280x960 1280x800 1152x864 800x600 640x480 720x400'),
}
OPAQUE = 0xff000000
INTERLACE, DOUBLE_SCAN = 0x10, 0x20


def check_console(vm, size):
    assert vm.shell('cat /proc/fb').split() == ['0', 'lagunadrmfb']
    width, height = map(int, size.split('x'))
    fbdev.write_text(vm, 12)
    fbdev.check_picture(vm, width, height, 32)


def check_modetest(vm, size, formats):
    with Client(vm) as spy:
        spy.ask('drop-master')
        for wanted in formats:
            def is_shown():
                fourcc, expected = spy.others_picture()
                assert fourcc == wanted
                assert len(np.unique(expected[::8, ::8, 1])) >= 4
                spy.check(expected)

            vm.shell('mkfifo /tmp/keys; modetest -M laguna -F smpte -s '
                     f'VGA-1:{size}@{wanted} </tmp/keys >/dev/null 2>&1 3>&- &'
                     ' modetest=$!; exec 5>/tmp/keys; '
                     'until grep -q "allocated by = modetest" '
                     '/sys/kernel/debug/dri/0/state; do sleep 0.1; done')
            eventually(is_shown)
            vm.shell('exec 5>&-; wait $modetest && rm /tmp/keys')


def check_formats_and_gamma(client, formats):
    table = client.random.integers(0, 256, (256, 3))
    for fourcc in formats:
        buffer = client.noisy_buffer(fourcc, VGA, offset=12)
        client.set_mode(VGA, buffer)
        client.check_buffer(buffer)
        client.set_gamma(table)
        client.check(colours(fourcc, buffer.values, table))


def check_panning(client):
    for fourcc in 'RG24', 'XR24':
        buffer = client.buffer(fourcc, client.noise(fourcc, 701, 531))
        client.set_mode(VGA, buffer)
        for x, y in (1, 0), (61, 51):
            client.commit(primary={'SRC_X': x << 16, 'SRC_Y': y << 16})
            client.check(colours(fourcc, buffer.values[y:, x:][:480, :640]))
    client.commit(primary=client.plane(buffer, 701, 531, -40, -9))
    client.check(colours(fourcc, buffer.values[9:, 40:][:480, :640]))


def check_damage(client, mode):
    """Whichever page is next, it gets what it has missed."""
    pair = [client.noisy_buffer('XR24', mode) for _ in range(2)]
    values = pair[0].values.copy()
    client.set_mode(mode, pair[0])
    many = [(9 * i, 7 * i, 9 * i + 5, 7 * i + 3) for i in range(40)]
    for turn, boxes in enumerate(([(3, 5, 130, 77)], many,
                                  [(601, 400, 640, 480), (0, 0, 1, 1)]), 1):
        for x1, y1, x2, y2 in boxes:
            values[y1:y2, x1:x2] ^= 0x818181
        client.redraw(pair[turn % 2], values)
        client.commit(primary={
            'FB_ID': pair[turn % 2].id,
            'FB_DAMAGE_CLIPS': client.blob(np.array(boxes, '<i4').tobytes())})
        client.check(colours('XR24', values))

    # Nothing is copied but what is named.
    client.redraw(pair[1], ~values)
    client.ask('dirty', pair[1].id, 33, 20, 250, 101)
    values[20:101, 33:250] = ~values[20:101, 33:250]
    client.check(colours('XR24', values))


def check_prime(client):
    for way in 'import', 'draw-exported':
        buffer = client.noisy_buffer('XR24', VGA, way=way)
        client.set_mode(VGA, buffer)
        client.check_buffer(buffer)


def cursor_images(client):
    """Whether the chip can show each, and its pixels"""
    choice = client.random.integers(0, 12, (64, 64))
    alpha = client.random.integers(1, 256, (64, 64))
    soft = sum(client.random.integers(0, alpha + 1) << shift
               for shift in (0, 8, 16)) | alpha << 24
    plain = np.array([0, OPAQUE | 0x123457, OPAQUE, OPAQUE | 0xfe0180])
    return [(True, plain[choice % 3]), (False, soft),
            (False, plain[choice % 4]), (True, plain[choice % 2][:23, :23])]


def check_cursor(client, mode):
    primary = client.noisy_buffer('XR24', mode)
    picture = colours('XR24', primary.values)
    table = client.random.integers(0, 256, (256, 3))
    client.set_mode(mode, primary)
    client.set_gamma(table)

    def expected(image, x, y):
        return kms.with_gamma(kms.with_cursor(picture, image, x, y), table)

    for exact, image in cursor_images(client):
        buffer, size = client.buffer('AR24', image), len(image)
        for place in (-7, -20), (mode.width - 9, mode.height - 11):
            client.commit(cursor=client.plane(buffer, size, size, *place))
            client.check(expected(image, *place))
        assert client.state()['cursor']['enabled'] == exact
        client.ask('cursor', client.crtc, kms.CURSOR_IMAGE | kms.CURSOR_MOVE,
                   buffer.handle, size, 101, 53)
        client.ask('cursor', client.crtc, kms.CURSOR_MOVE, 0, 0, 90, 61)
        # The chip takes the place at its next sync.
        eventually(lambda: client.check(expected(image, 90, 61)))
        client.ask('flip', client.crtc, primary.id)
        client.ask('event')
        client.check(expected(image, 90, 61))
    image = image[::-1]
    client.redraw(buffer, image)
    client.ask('cursor', client.crtc, kms.CURSOR_MOVE, 0, 0, 90, 61)
    client.check(expected(image, 90, 61))
    client.ask('cursor', client.crtc, kms.CURSOR_MOVE, 0, 0, 5000, 5000)
    client.check(kms.with_gamma(picture, table))
    client.ask('cursor', client.crtc, kms.CURSOR_IMAGE, 0, 0, 0, 0)
    client.check(kms.with_gamma(picture, table))


def check_cursor_on_other_pixels(client):
    _, image = cursor_images(client)[1]
    cursor = client.plane(client.buffer('AR24', image), 64, 64, 30, 40)
    for fourcc, lost_bits in ('RG24', 0), ('RG16', 3):
        primary = client.noisy_buffer(fourcc, VGA)
        client.set_mode(VGA, primary)
        client.commit(cursor=cursor)
        client.check(kms.with_cursor(colours(fourcc, primary.values), image,
                                     30, 40), (1 << lost_bits) - 1)
    with pytest.raises(Refused, match='EINVAL'):
        client.set_mode(VGA, client.noisy_buffer('C8', VGA))

    black = np.zeros((480, 640, 3), int)
    client.set_mode(VGA, client.noisy_buffer('XR24', VGA))
    client.commit(primary={'FB_ID': 0, 'CRTC_ID': 0})
    client.check(kms.with_cursor(black, image, 30, 40))
    client.commit(cursor={'FB_ID': 0, 'CRTC_ID': 0})
    client.check(black)


def check_dpms(client):
    buffer = client.noisy_buffer('RG16', VGA)
    client.set_mode(VGA, buffer)
    client.commit(kms.ALLOW_MODESET, crtc={'ACTIVE': 0})
    assert client.state()['blank'] and client.state()['beam']['halted']
    with pytest.raises(Refused, match='EINVAL'):
        client.ask('flip', client.crtc, buffer.id)
    client.commit(kms.ALLOW_MODESET, crtc={'ACTIVE': 1})
    client.check_buffer(buffer)

    # The plane keeps its buffer while there is no mode at all.
    client.commit(kms.ALLOW_MODESET, crtc={'ACTIVE': 0, 'MODE_ID': 0},
                  connector={'CRTC_ID': 0})
    client.commit(kms.ALLOW_MODESET, connector={'CRTC_ID': client.crtc},
                  crtc={'ACTIVE': 1, 'MODE_ID': client.blob(VGA.blob())})
    client.check_buffer(buffer)


def check_large_modes(client, modes):
    for mode, fourcc, in_memory in modes:
        buffer = client.noisy_buffer(fourcc, mode)
        client.set_mode(mode, buffer)
        client.check_buffer(buffer)
        state = client.state()
        assert state['pitch'] == in_memory * mode.width
        assert state['refresh-hz'] == pytest.approx(1e6 / mode.frame_us,
                                                    rel=0.002)


def check_refusals(client):
    """On the GD5464 with 4 MB"""
    large = client.buffer('XR24', np.zeros((1200, 1600), int))
    small = client.buffer('AR24', np.zeros((65, 65), int))
    other = client.buffer('RG16', np.zeros((480, 640), int))
    client.set_mode(VGA, large)
    with pytest.raises(Refused, match='ENOSPC'):
        client.set_mode(UXGA, large)
    for wrong in ({'khz': 170000, 'htotal': 2000}, {'khz': 9000},
                  {'width': 636}, {'hsync_end': 657}, {'vsync_end': 506},
                  {'vtotal': 2100}, {'khz': 120000}, {'flags': INTERLACE},
                  {'flags': DOUBLE_SCAN}):
        with pytest.raises(Refused, match='EINVAL'):
            client.set_mode(VGA._replace(**wrong), large)
    for code, change in (
            ('ERANGE', {'primary': {'SRC_W': 320 << 16}}),
            ('EINVAL', {'primary': {'CRTC_X': 8}}),
            ('ENOSPC', {'primary': {'SRC_X': 961 << 16}}),
            ('EINVAL', {'primary': {'FB_ID': other.id}}),
            ('EINVAL', {'cursor': client.plane(small, 65, 65)}),
            ('EINVAL', {'crtc': {'GAMMA_LUT': client.blob(bytes(8 * 255))}})):
        with pytest.raises(Refused, match=code):
            client.commit(**change)
    client.set_mode(XGA, large, kms.ALLOW_MODESET | kms.TEST_ONLY)
    assert client.state()['mode'] == '640x480'


@pytest.mark.parametrize('model', CASES)
def test_linux_driver_shows_what_programs_draw(driver, model):
    card, firmware_mode, modes = CASES[model]
    first = modes.split()[0]
    formats = ['XR24', 'RG24', 'RG16', 'C8'] + ['XR15'] * (model != 'gd5462')
    vm = driver(f'laguna,model={model},{card}', command_line=firmware_mode,
                load=False)
    assert ('VESA' in vm.shell('cat /proc/fb')) == bool(firmware_mode)
    vm.shell('modprobe laguna')

    check_console(vm, first)
    listing = vm.shell('modetest -M laguna -c -p')
    assert re.findall(r'#\d+ (\S+).*type', listing)[:-1] == modes.split()
    assert re.search('formats: (.*)', listing)[1].split() == formats
    check_modetest(vm, first, formats)
    with Client(vm) as client:
        check_formats_and_gamma(client, formats)
        # Only the GD5462 has no room for two pages here.
        check_damage(client, VGA)
        check_cursor(client, VGA)
        check_dpms(client)
        if model == 'gd5462':
            check_large_modes(client, [(XGA, 'RG16', 2), (UXGA, 'C8', 1)])
        elif model == 'gd5465':
            check_large_modes(client, [(HD, 'XR24', 4), (UXGA, 'XR24', 3)])
            check_panning(client)
            check_prime(client)
        else:
            check_large_modes(client, [(SXGA, 'XR24', 3)])
            check_cursor_on_other_pixels(client)
            check_refusals(client)
    check_console(vm, first)
    assert vm.complaints() == [] and vm.kernel_warnings() == []


def check_xorg(vm, place):
    xorg.check_picture(vm, place)
    # The arrow is all that xwd lacks, so without it nothing may differ.
    vm.shell("printf '#define b_width 8\\n#define b_height 1\\n"
             '#define b_x_hot 0\\n#define b_y_hot 0\\n'
             "static char b_bits[] = {\\n0x00};\\n' >/tmp/none.xbm; "
             'xsetroot -cursor /tmp/none.xbm /tmp/none.xbm')

    def is_equal():
        expected = from_xwd(vm.output_of('xwd -root -silent'))
        assert differences(vm.screen(), expected) is None

    eventually(is_equal)
    vm.shell('xsetroot -cursor_name left_ptr')


def test_xorgs_modesetting_driver(driver):
    vm = driver('laguna')
    vm.shell('start-x 24 1024x768 modesetting')
    xorg.draw_scene(vm)
    check_xorg(vm, (400, 300))
    assert vm.state()['cursor']['enabled']

    for name, value in (('engine-rate', 1), ('irq-fault', 'drop'),
                        ('video-signal', False), ('monitor-connected', False)):
        vm.qmp('qom-set', path='card', property=name, value=value)
    vm.shell("xsetroot -mod 3 9 -fg '#20c060' -bg '#602080'")
    check_xorg(vm, (500, 200))
    assert 'VGA-1 disconnected' in vm.shell('xrandr')
    vm.qmp('qom-set', path='card', property='monitor-connected', value=True)
    assert 'VGA-1 connected' in vm.shell('xrandr')

    xorg.stop(vm)
    check_console(vm, '1024x768')
    assert vm.complaints() == [] and vm.kernel_warnings() == []
