# SPDX-License-Identifier: GPL-2.0-or-later
"""The tutorial's programs, each against what it says that it draws."""

import re
import subprocess

import numpy as np
import pytest

from pictures import differences, eventually, from_yuv, widen
from project import ROOT
from vm import share_options

ROWS, COLUMNS = np.mgrid[0:480, 0:640]
YUV_TOLERANCE = 3
BUFFER_BYTES = 640 * 480 * 2


def shows(vm, expected, tolerance=0):
    def check():
        assert differences(vm.screen(), expected, tolerance) is None

    eventually(check)


def follow_tutorial(boot, folder, left_out):
    """Do as the page says. Yield each of the guest's commands, its output."""
    page = (ROOT / 'docs/tutorial.rst').read_text()
    for prompt, command in re.findall(r'(?m)^   (\$|~ #) (.*)', page):
        if command.startswith('make run GUEST_FILES=mine '):
            vm = boot()
            yield 'boot', vm
        elif prompt == '$':
            subprocess.run(re.sub(r'\bmine\b', str(folder), command),
                           shell=True, cwd=ROOT, check=True)
        elif (name := command.split()[0]) not in left_out:
            yield name, vm.shell(command)


def second_buffer(vm):
    bars = next(device['regions']
                for device in vm.qmp('query-pci')[0]['devices']
                if device['qdev_id'] == 'card')
    memory = max(bars, key=lambda bar: bar['size'])['address']
    vm.qmp('pmemsave', val=memory + BUFFER_BYTES, size=BUFFER_BYTES,
           filename=str(vm.folder / 'buffer'))
    return np.fromfile(vm.folder / 'buffer', '<u2').reshape(480, 640)


def draw_cursor(picture):
    picture[50:114, 100:132] = 255, 255, 0
    picture[50:114, 132:164] = 0, 0, 255


@pytest.mark.parametrize('model, megabytes, desktop', [
    ('gd5462', 3, False), ('gd5464', 4, True), ('gd5465', 3, False)])
def test_tutorial(linux, tmp_path, model, megabytes, desktop):
    folder = tmp_path / 'mine'
    left_out = ('flip', 'play-video') if model == 'gd5462' else ()

    def boot():
        return linux(f'laguna,model={model},vgamem_mb={megabytes},'
                     'video-pattern=on', *share_options('files', folder),
                     command_line='files' + ' desktop' * desktop)

    steps = follow_tutorial(boot, folder, left_out)

    def step(name):
        done, result = next(steps)
        assert done == name
        return result

    vm = step('boot')
    step('stop-desktop')
    if desktop:
        # The player is gone, but the card goes on capturing.
        assert vm.state()['v-port']['enabled']
    assert f'CL-{model.upper()} with {megabytes} MB' in step('find-card')

    step('set-mode')
    # The demo's capture does not suit the text mode that X.Org leaves.
    earlier_complaints = vm.complaints()
    gradient = np.stack([widen(COLUMNS * 32 // 640, 5), 0 * ROWS,
                         widen(ROWS * 32 // 480, 5)], axis=-1)
    expected = gradient.copy()
    shows(vm, expected)
    assert vm.state()['refresh-hz'] == pytest.approx(59.95, abs=0.01)

    step('cursor')
    draw_cursor(expected)
    shows(vm, expected)

    step('blit')
    expected[200:280, 200:320] = expected[300:380, 400:520] = 0, 255, 0
    shows(vm, expected)

    if 'flip' not in left_out:
        step('flip')
        expected[:] = 0
        expected[:, 30 * 16:31 * 16] = 255
        draw_cursor(expected)
        shows(vm, expected)

    step('load-module')
    counts = [int(line) for line in step('time').splitlines()[:60]]
    assert counts == sorted(set(counts)) and len(counts) == 60

    if 'flip' not in left_out:
        # A second later, the frame before the last is still whole.
        assert np.array_equal(second_buffer(vm),
                              0xffff * (COLUMNS // 16 == 29))

    step('yuv-picture')
    expected[8:168, 320:632] = from_yuv(140,
                                        48 + COLUMNS[:160, :312] * 160 / 312,
                                        48 + ROWS[:160, :312])
    shows(vm, expected, YUV_TOLERANCE + 1)

    if 'play-video' not in left_out:
        step('play-video')
        # The second of the 75% colour bars is yellow.
        assert tuple(vm.screen()[200, 135]) == pytest.approx((191, 191, 0),
                                                             abs=YUV_TOLERANCE)

    step('/files/first')
    shows(vm, gradient)
    assert next(steps, None) is None
    assert vm.complaints() == earlier_complaints
    assert desktop or not earlier_complaints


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
