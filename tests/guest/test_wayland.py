# SPDX-License-Identifier: GPL-2.0-or-later
"""The desktop of 'make run DESKTOP=wayland'."""

import contextlib
import io
import re
import subprocess

import numpy as np
import pytest

import guest
import pictures
import wayland
from demo import BARS, run, type_keys
from pictures import differences
from vm import PATIENCE


def eventually(check):
    """Video keeps the guest busy, and Linux seldom looks for the monitor."""
    return pictures.eventually(check, PATIENCE)


def windows(vm):
    return vm.shell('weston-debug scene-graph')


def video(vm):
    """The part of the screen where Weston has put the player's picture"""
    place = re.search(r'(?s)sub-surface.*?position: '
                      r'\((\d+), (\d+)\) -> \((\d+), (\d+)\)', windows(vm))
    assert place, vm.shell('cat /tmp/desktop.log')
    left, top, right, bottom = map(int, place.groups())
    return slice(top, bottom), slice(left, right)


def check_video_plays(vm):
    place = eventually(lambda: video(vm))
    # Frames may be on their way from before a fault, but not so many.
    for _ in range(3):
        first = vm.screen()[place]
        height, width, _ = first.shape

        def check():
            now = vm.screen()[place]
            assert now[height // 5, width // 16::width // 8] == pytest.approx(
                np.array(BARS), abs=4)
            assert differences(now, first)

        eventually(check)


@contextlib.contextmanager
def paused_player(vm):
    vm.shell('killall -STOP gst-launch-1.0')
    try:
        yield
    finally:
        vm.shell('killall -CONT gst-launch-1.0')


def check_picture_is_westons(vm):
    """A screenshot redraws all, so the screen is also read before it."""
    def is_idle():
        assert 'repaint status: no repaint' in windows(vm)

    with paused_player(vm):
        eventually(is_idle)
        before = vm.screen()
        shot = vm.output_of('(cd /tmp && weston-screenshooter >/dev/null && '
                            'cat wayland-*.png && rm wayland-*.png)')
        after = vm.screen()
    expected = pictures.load(io.BytesIO(shot))
    assert expected.shape == (768, 1024, 3)
    assert len(np.unique(expected[::3, ::3].reshape(-1, 3), axis=0)) > 100
    assert differences(before, expected) is None
    assert differences(after, expected) is None


def check_desktop(vm):
    def check():
        check_video_plays(vm)
        check_picture_is_westons(vm)

    # The panel's clock may move on between the pictures.
    eventually(check)
    assert vm.complaints() == []
    assert vm.kernel_warnings() == []


def check_input_works(vm):
    def check_keys():
        """A key repeats if the host holds the guest up, so type anew."""
        type_keys(vm, 'touch typed')
        assert 'typed' in vm.shell('sleep 2; ls /root').split()

    def check_pointer():
        place = re.search(r'wl_pointer-cursor.*\s+position: \((\d+), (\d+)\)',
                          windows(vm))
        assert place
        assert tuple(map(int, place.groups())) == pytest.approx((990, 700),
                                                                abs=12)

    with paused_player(vm):
        eventually(check_keys)
        vm.point_at(990, 700)
        eventually(check_pointer)


def set_card(vm, name, value):
    vm.qmp('qom-set', path='card', property=name, value=value)


def plug_monitor(vm, connected):
    def check():
        assert ('Output 0' in windows(vm)) == connected

    set_card(vm, 'monitor-connected', connected)
    eventually(check)


def lose_signal(vm):
    def check():
        before = vm.screen()
        vm.shell('sleep 2')
        assert differences(vm.screen()[place], before[place]) is None

    place = video(vm)
    set_card(vm, 'video-signal', False)
    eventually(check)
    eventually(lambda: check_picture_is_westons(vm))
    set_card(vm, 'video-signal', True)


def drop_interrupt(vm):
    def check():
        assert vm.qmp('qom-get', path='card', property='irq-fault') == 'none'

    set_card(vm, 'irq-fault', 'drop')
    eventually(check)


def test_the_desktop_outlasts_each_fault(machine):
    vm = machine('laguna,video-pattern=on', linux='desktop wayland',
                 initramfs=wayland.image())
    end = vm.expect('desktop (ready|failed)')
    assert end[1] == b'ready', end.string.decode()
    check_input_works(vm)
    check_desktop(vm)

    set_card(vm, 'engine-rate', 1)
    check_desktop(vm)
    drop_interrupt(vm)
    check_desktop(vm)
    lose_signal(vm)
    check_desktop(vm)
    plug_monitor(vm, False)
    plug_monitor(vm, True)
    check_desktop(vm)

    vm.shell('stop-desktop && rmmod laguna')
    assert vm.kernel_warnings() == []


def test_a_script_has_the_driver_and_the_users_settings(tmp_path):
    clip = tmp_path / 'clip.mp4'
    subprocess.run(['ffmpeg', '-v', 'error', '-f', 'lavfi', '-i',
                    'color=0xe06020:s=360x240:d=0.5', clip], check=True)
    script = tmp_path / 'check.sh'
    script.write_text('set -e; modetest -M laguna -c; which v4l2-compliance\n'
                      'v4l2-ctl --stream-mmap --stream-skip=5 '
                      '--stream-count=1 --stream-to=frame')

    done = run(DESKTOP='wayland', TEST=str(script), VIDEO=str(clip),
               CARD='xres=800,yres=600', GUEST_FILES=str(tmp_path),
               SCREENSHOT=str(tmp_path / 'screen.png'))
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search('800x600 .*preferred', done.stdout)
    assert pictures.load(tmp_path / 'screen.png').shape == (600, 800, 3)
    frame = np.fromfile(tmp_path / 'frame', np.uint8).reshape(480, 360, 4)
    u, y, v, _ = frame[240, 180].astype(int)
    assert pictures.from_yuv(y, u, v) == pytest.approx((0xe0, 0x60, 0x20),
                                                       abs=4)


@pytest.mark.parametrize('settings, cause', [
    ({'DESKTOP': 'gnome'}, "no desktop 'gnome'. Set it to 'wayland'"),
    ({'DESKTOP': 'wayland', 'ARGS': '-cdrom system.iso'},
     'ARGS names another system'),
])
def test_run_names_a_wrong_desktop(settings, cause):
    done = run(**settings)
    assert done.returncode == 1
    assert cause in done.stderr and 'Traceback' not in done.stderr


def test_the_plain_guest_has_none_of_it():
    guest.prepare()
    archive = guest.INITRAMFS.read_bytes()
    assert b'usr/bin/Xorg\0' in archive
    for name in b'/laguna.ko\0', b'usr/bin/weston\0', b'libgstreamer':
        assert name not in archive
