# SPDX-License-Identifier: GPL-2.0-or-later
"""The GD5446 under Debian's drivers."""

import subprocess

import numpy as np
import pytest

import fbdev
import xorg
from pictures import differences, eventually, from_masks

CARD = 'cirrus-gd5446'
SIX_BIT_DAC = 3
YUV_TOLERANCE = 4


def test_xorg(linux):
    """The first mode has the doubled clock, and counts pairs of lines."""
    vm = linux(f'{CARD},xres=1280,yres=1024')
    console = xorg.text_console(vm)

    for depth, bpp, size in ((8, 8, '1280x1024'), (15, 16, '640x480'),
                             (16, 16, '1024x768')):
        vm.shell(f'start-x {depth} {size} cirrus {bpp}')
        log = vm.shell('cat /tmp/Xorg.log')
        assert 'VideoRAM: 4096 kByte' in log
        assert 'Monitor name: QEMU Laguna' in log

        xorg.draw_scene(vm)
        xorg.check_picture(vm, (215, 207), SIX_BIT_DAC if depth == 8 else 0)
        state = vm.state()
        assert state['mode'] == size
        assert state['cursor']['enabled']
        xorg.stop(vm)

    def console_is_back():
        assert differences(vm.screen(), console) is None

    eventually(console_is_back)


def console_pictures(linux, accelerated):
    vm = linux(CARD, '-cpu', 'max', '-trace', 'laguna_gd5446_blit')
    vm.shell(f'modprobe cirrusfb noaccel={int(not accelerated)}')

    def blits():
        return (vm.folder / 'qemu.log').read_text().count('gd5446_blit')

    for bpp in 8, 16, 24:
        vm.shell(f'fbset -g 640 480 640 480 {bpp}')
        vm.shell(r"printf '\033c' >/dev/tty1")
        before = blits()
        fbdev.write_text(vm, 40)
        fbdev.check_picture(vm, 640, 480, bpp)
        assert (blits() - before >= 40) == accelerated
        yield vm.screen()


def test_cirrusfb(linux):
    """What the blitter draws is what the kernel draws without it."""
    for ours, kernels in zip(console_pictures(linux, True),
                             console_pictures(linux, False)):
        assert differences(ours, kernels) is None


@pytest.mark.parametrize('options, mode, width, height, bpp', [
    ('vgamem_mb=1', 0x311, 640, 480, 16),
    ('vgamem_mb=2', 0x307, 1280, 1024, 8),
    ('romfile=vgabios-cirrus.bin', 0x318, 1024, 768, 24)])
def test_vesafb(linux, options, mode, width, height, bpp):
    vm = linux(f'{CARD},{options}', command_line=f'vga={mode}')
    assert vm.shell('cat /sys/class/graphics/fb0/name').strip() == 'VESA VGA'
    fbdev.write_text(vm, 25)
    fbdev.check_picture(vm, width, height, bpp)
    assert vm.complaints() == []


def test_video_example(linux, tmp_path):
    """The picture is FFmpeg's rendering of the clip, at twice its size."""
    clip = tmp_path / 'clip.y4m'
    subprocess.run(['ffmpeg', '-v', 'error', '-f', 'lavfi', '-i',
                    "color=s=280x210,format=yuv422p,geq='80+mod(X*7+Y*13,90)':"
                    "'110+X/4':'110+Y/6'", '-field_order', 'tt',
                    '-frames:v', '1', clip], check=True)
    rgb = subprocess.check_output(['ffmpeg', '-v', 'error', '-i', clip,
                                   '-pix_fmt', 'rgb24', '-f', 'rawvideo', '-'])
    source = np.frombuffer(rgb, np.uint8).reshape(210, 280, 3).astype(int)
    video = source.repeat(2, axis=0).repeat(2, axis=1)
    video[:, 1:-1:2] = (video[:, :-2:2] + video[:, 2::2]) // 2

    expected = from_masks(np.full((480, 640), 0x0210), fbdev.MASKS[16])
    expected[30:450, 40:600] = video
    expected[340:470, 420:620] = from_masks(np.array(0xc618), fbdev.MASKS[16])

    vm = linux(f'{CARD},video-file={clip}')
    vm.shell('gd5446-video 280 210')

    def plays():
        assert differences(vm.screen(), expected, YUV_TOLERANCE) is None

    eventually(plays)
    assert vm.complaints() == []
