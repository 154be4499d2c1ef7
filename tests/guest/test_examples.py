# SPDX-License-Identifier: GPL-2.0-or-later
"""The tutorial's programs, each against what it says that it draws."""

import subprocess

import numpy as np
import pytest

from pictures import differences, eventually, from_yuv, widen

ROWS, COLUMNS = np.mgrid[0:480, 0:640]
YUV_TOLERANCE = 3


def shows(vm, expected, tolerance=0):
    def check():
        assert differences(vm.screen(), expected, tolerance) is None

    eventually(check)


@pytest.mark.parametrize('model', ['gd5462', 'gd5464', 'gd5465'])
def test_tutorial(linux, model):
    vm = linux(f'laguna,model={model},vgamem_mb=3')
    assert f'CL-{model.upper()} with 3 MB' in vm.shell('find-card')

    vm.shell('set-mode')
    expected = np.stack([widen(COLUMNS * 32 // 640, 5), 0 * ROWS,
                         widen(ROWS * 32 // 480, 5)], axis=-1)
    shows(vm, expected)
    assert vm.state()['refresh-hz'] == pytest.approx(59.95, abs=0.01)

    vm.shell('cursor')
    expected[50:114, 100:132] = 255, 255, 0
    expected[50:114, 132:164] = 0, 0, 255
    shows(vm, expected)

    vm.shell('blit')
    expected[200:280, 200:320] = expected[300:380, 400:520] = 0, 255, 0
    shows(vm, expected)

    vm.shell('yuv-picture 320 8 312 160')
    expected[8:168, 320:632] = from_yuv(140,
                                        48 + COLUMNS[:160, :312] * 160 / 312,
                                        48 + ROWS[:160, :312])
    shows(vm, expected, YUV_TOLERANCE + 1)

    if model != 'gd5462':
        vm.shell('set-mode; flip')
        expected[:] = 0
        expected[:, 30 * 16:31 * 16] = 255
        shows(vm, expected)
    assert vm.complaints() == []


@pytest.mark.parametrize('order', ['progressive', 'bb'])
def test_play_video(linux, tmp_path, order):
    """The player's picture is FFmpeg's own rendering of the clip."""
    clip = tmp_path / 'clip.y4m'
    subprocess.run(['ffmpeg', '-v', 'error', '-f', 'lavfi', '-i',
                    'color=s=320x240,format=yuv422p,'
                    "geq='40+(X*7+Y*13)-trunc((X*7+Y*13)/170)*170':"
                    "'90+X/2':'100+Y/4'", '-field_order', order,
                    '-frames:v', '1', clip], check=True)
    rgb = subprocess.run(['ffmpeg', '-v', 'error', '-i', clip, '-sws_flags',
                          'accurate_rnd+full_chroma_int', '-pix_fmt', 'rgb24',
                          '-f', 'rawvideo', '-'],
                         check=True, stdout=subprocess.PIPE).stdout
    vm = linux(f'laguna,video-file={clip}')
    vm.shell('set-mode; play-video 64 100 320 240 5')

    expected = np.frombuffer(rgb, np.uint8).reshape(240, 320, 3)
    assert differences(vm.screen()[100:340, 64:384], expected,
                       YUV_TOLERANCE) is None
    assert vm.complaints() == []
