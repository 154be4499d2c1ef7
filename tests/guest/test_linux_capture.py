# SPDX-License-Identifier: GPL-2.0-or-later
"""The Linux driver's /dev/videoN, against the bytes of the source's file.

A boot is dear, so each model has one, in which it takes many steps. Its
second card has an RGB bus. Under -icount nothing depends on the host's speed.
"""

import re

import numpy as np
import pytest

from capturing import (BOTTOM, BOTTOM_FIRST, FRAMES, NONE, NTSC_RATE, TOP,
                       TOP_FIRST, Clip, Input, buffers_in, check_numbers,
                       check_times, dark, film, gaps, places)
from test_snapshots import finish_migration, save_stream

DRIVER = '/sys/bus/pci/drivers/laguna'
BLACK_FRAMES = '/sys/module/laguna/parameters/black_frames'
SLOT = '0000:00:02.0'

# The GD5464 and the GD5465 have the same V-Port, and so share the work.
STEPS = {
    'gd5462': ('formats', 'interruptions', 'progressive flips', 'compliance'),
    'gd5464': ('formats', 'trouble', 'flips'),
    'gd5465': ('interruptions', 'trouble', 'compliance', 'snapshot'),
}


def check_stream(video, clip, field, method='mmap', count=4, **part):
    buffers = video.grab(count, method)
    assert [each.sequence for each in buffers] == list(range(count))
    check_numbers(buffers, clip.frames(**part))
    if method != 'read':
        assert {each.field for each in buffers} == {field}
        check_times(buffers, clip.period)


def check_plain_use(video, clip, options='', **part):
    """v4l2-ctl's file has frames of the clip, in their order."""
    video.control(f'{options} --stream-mmap --stream-count=3 '
                  '--stream-to=/tmp/frames')
    frames = clip.frames(**part)
    assert video.vm.output_of('cat /tmp/frames') in [
        b''.join((frames * 2)[first:first + 3]) for first in range(FRAMES)]


def check_compliance(video, options):
    report = video.vm.shell(f'v4l2-compliance -d {video.device} {options} '
                            '>/tmp/report; grep -E "fail:|warn:|FAIL|^Total" '
                            '/tmp/report')
    assert re.fullmatch(r'Total.*Failed: 0, Warnings: 0\n', report), report


def has_signal(video):
    status, = re.findall(r'V-Port: (.*)\)', video.control('--get-input'))
    return status == 'ok'


def sources_are_recognized(video, folder):
    for source, words in (
            ((720, 576, 't', '25:1'), ('Top-Bottom', 'PAL-B', '(25/1)')),
            ((640, 480, 'p', '30:1'), (': None', '(30/1)')),
            ((320, 240, 'p', '24000:1001'), (': None', '(24000/1001)')),
            ((100, 74, 'p', '60:1'), (': None', '(60/1)')),
            # These two are against custom, which only the pictures can show.
            ((96, 64, 't', NTSC_RATE, film), ('Top-Bottom', 'NTSC-M')),
            ((96, 64, 'b', '25:1', film), ('Bottom-Top', 'PAL-B'))):
        clip = video.plug(Clip(folder, *source))
        check_plain_use(video, clip, '--all >/tmp/facts')
        facts = video.vm.shell('cat /tmp/facts')
        for word in f': {clip.width}/{clip.height}\n', "'UYVY'", *words:
            assert word in facts


def a_user_can_say_what_cannot_be_seen(video, folder):
    clip = video.plug(Clip(folder, 160, 120, 'p', '50:1', dark))
    video.control('--set-fmt-video=width=160,height=120,pixelformat=UYVY')
    check_plain_use(video, clip)

    clip = video.plug(Clip(folder, 64, 32, 't', NTSC_RATE))
    video.control('--set-fmt-video=field=interlaced_tb')
    check_stream(video, clip, TOP_FIRST)


def fields_and_frames(video, clip):
    video.control('--set-fmt-video=field=top')
    check_stream(video, clip, TOP, lines=np.s_[0::2])
    video.control('--set-fmt-video=field=bottom')
    check_stream(video, clip, BOTTOM, lines=np.s_[1::2])

    video.control('--set-fmt-video=field=alternate')
    buffers = video.grab(8)
    assert [each[:2] for each in buffers] == [
        (n, field) for n in range(4) for field in (BOTTOM, TOP)]
    assert places(buffers[0::2], clip.frames(lines=np.s_[1::2])) == places(
        buffers[1::2], clip.frames(lines=np.s_[0::2]))
    check_times([each._replace(sequence=n) for n, each in enumerate(buffers)],
                clip.period / 2)

    video.control('--set-fmt-video=field=interlaced_bt')
    for method in 'mmap', 'read', 'userptr', 'export', 'dmabuf':
        check_stream(video, clip, BOTTOM_FIRST, method)


def cropping_and_decimation(video, clip, field, rgb=False):
    def size(width, height):
        video.control(f'--set-fmt-video=width={width},height={height}')

    size(clip.width // 2, clip.height // 2)
    check_stream(video, clip, NONE, rgb=rgb, halved=True, lines=np.s_[::2])

    # The odd left edge is moved to a whole pair of pixels.
    video.control('--set-selection=target=crop,left=11,top=6,width=40,'
                  'height=20')
    part = {'rgb': rgb, 'lines': np.s_[6:26], 'columns': np.s_[10:50]}
    check_stream(video, clip, field, **part)
    size(20, 20)
    check_stream(video, clip, field, halved=True, **part)

    size(clip.width, clip.height)
    check_stream(video, clip, field, rgb=rgb)


def no_source_and_then_rgb(video, folder):
    assert not has_signal(video)
    check_compliance(video, '')
    video.control('--set-standard=pal')
    assert ': 720/576' in video.control('--get-fmt-video')

    # The capture is waiting when the source is plugged in.
    video.control('--set-fmt-video=width=64,height=48,pixelformat=RGBP,'
                  'field=none')
    video.start()
    clip = video.plug(Clip(folder, 64, 48, 'p', '60:1'))
    video.wait_for_frames()
    check_numbers(buffers_in(video.stop()), clip.frames(rgb=True))

    assert re.findall(r"'(\w+)'", video.control('--list-formats')) == ['RGBP']
    cropping_and_decimation(video, clip, NONE, rgb=True)
    check_plain_use(video, video.plug(Clip(folder, 80, 60, 't', '25:1')),
                    rgb=True)
    video.set('video-file', '')


def the_signal_is_lost(video, clip):
    video.start()
    video.wait_for_frames()
    video.set('video-signal', False)
    video.wait_for('lost')
    before = video.count('buffer')
    video.vm.shell('sleep 1')
    assert not has_signal(video)
    assert video.count('buffer') == before

    video.set('video-signal', True)
    video.wait_for_frames()
    assert has_signal(video)

    # STREAMOFF comes while there is no signal.
    video.set('video-signal', False)
    video.wait_for('lost', 2)
    log = video.stop()
    assert not has_signal(video)
    video.set('video-signal', True)

    assert re.findall('lost|found', log) == ['lost', 'found', 'lost']
    early, late = map(buffers_in, log.split('found'))
    for buffers in early, late:
        check_numbers(buffers, clip.frames())
        check_times(buffers, clip.period)
    gap, = gaps(early + late)
    pause = late[0].time - early[-1].time
    assert pause > 1
    assert gap + 1 == pytest.approx(pause / clip.period, rel=1e-3, abs=0.5)


def black_can_stand_in(video, clip):
    vm = video.vm
    vm.shell(f'echo 1 >{BLACK_FRAMES}')
    video.set('video-signal', False)
    check_compliance(video, '-s')

    video.start()
    video.wait_for_frames()
    video.set('video-signal', True)
    video.wait_for('found')
    video.wait_for_frames()
    without, with_signal = map(buffers_in, video.stop().split('found'))
    places(without, [bytes([128, 16]) * clip.width * clip.height])
    check_times(without[:5], clip.period)
    check_numbers(with_signal, clip.frames())
    vm.shell(f'echo 0 >{BLACK_FRAMES}')


def the_source_is_exchanged(video, clip, folder):
    """Interlaced, progressive at another rate, and interlaced again"""
    other = Clip(folder, clip.width, clip.height, 'p', '24:1', film)
    video.start()
    video.wait_for_frames()
    for times, new in enumerate((other, clip), 1):
        video.plug(new)
        video.wait_for('found', times)
        video.wait_for_frames()
    parts = video.stop().split('found')
    assert len(parts) == 3
    for part, source in zip(parts, (clip, other, clip)):
        # What was on its way at the exchange may be of either.
        check_numbers(buffers_in(part)[:4], source.frames())


def start_flips(vm):
    vm.shell('sleep 9999 | modetest -M laguna -v -s VGA-1:1024x768@XR24 '
             '>/dev/null 2>/tmp/flips & flipper=$!')
    vm.shell('until grep -q freq /tmp/flips; do sleep 0.2; '
             'kill -0 $flipper || break; done')


def stop_flips(vm):
    """The rates that modetest has measured, each over 60 flips"""
    text = vm.shell('kill $flipper; cat /tmp/flips')
    return [float(rate) for rate in re.findall(r'freq: ([\d.]+)Hz', text)]


def none_is_lost_while_the_display_flips(video, clip, trouble, slack=0.005):
    vm = video.vm
    video.plug(clip)
    start_flips(vm)
    assert (vm.state()['width'], vm.state()['height']) == (1024, 768)
    if trouble:
        video.set('monitor-connected', False)
    first = int(vm.shell('grep -c freq /tmp/flips'))
    video.start()
    if trouble:
        video.set('irq-fault', 'drop')
    video.wait_for('buffer', 300)
    refresh = vm.state()['refresh-hz']
    rates = stop_flips(vm)[first:]
    log = video.stop()

    buffers = buffers_in(log)
    assert [each.sequence for each in buffers[:300]] == list(range(300))
    assert 'lost' not in log
    check_numbers(buffers, clip.frames())
    check_times(buffers, clip.period)
    assert len(rates) >= 9
    assert np.mean(rates) == pytest.approx(refresh, rel=slack), rates
    assert vm.qmp('qom-get', path='card', property='irq-fault') == 'none'
    check_plain_use(video, clip)


def modes_are_set(video, clip):
    vm = video.vm
    video.start()
    for mode in '640x480@RG16', '800x600@XR24', '640x480@C8':
        video.wait_for_frames()
        vm.shell(f'sleep 0.5 | modetest -M laguna -s VGA-1:{mode} >/dev/null')
    video.wait_for_frames()
    log = video.stop()
    buffers = buffers_in(log)
    assert 'lost' not in log
    assert gaps(buffers)
    check_numbers(buffers, clip.frames())
    check_times(buffers, clip.period)


def the_monitor_is_unplugged(video, clip):
    """Within ten seconds, the console turns the display off or on."""
    video.start()
    for connected, word in (False, 'disabled'), (True, 'enabled'):
        video.set('monitor-connected', connected)
        video.vm.shell(f'until grep -q {word} /sys/class/drm/card0-*/enabled; '
                       'do sleep 1; done')
    video.wait_for_frames()
    buffers = buffers_in(video.stop())
    assert gaps(buffers) == []
    check_numbers(buffers, clip.frames())


def the_system_sleeps(video, clip):
    vm = video.vm
    video.start()
    video.wait_for_frames()
    vm.suspend()
    video.wait_for_frames()
    buffers = buffers_in(video.stop())
    assert gaps(buffers)
    places(buffers, clip.frames())
    check_numbers(buffers[-5:], clip.frames())


def the_driver_is_unbound(video, clip):
    vm = video.vm
    video.start()
    video.wait_for_frames()
    vm.shell(f'echo {SLOT} >{DRIVER}/unbind')
    video.wait_for('removed')
    assert not vm.state()['v-port']['enabled']
    log = video.stop()
    check_numbers(buffers_in(log), clip.frames())
    assert 'mapped' in log

    # A reader that waits for a signal is woken.
    video.set('video-signal', False)
    vm.shell(f'echo {SLOT} >{DRIVER}/bind; cat {video.device} 2>/dev/null & '
             'until grep -qs laguna-video /proc/[0-9]*/comm; do sleep 1; '
             f'done; echo {SLOT} >{DRIVER}/unbind; ! wait $!')
    video.set('video-signal', True)

    vm.shell('rmmod laguna && modprobe laguna')
    check_stream(video, clip, BOTTOM_FIRST)


def a_snapshot_resumes(video, clip, resume):
    video.start()
    video.wait_for_frames()
    file = video.vm.folder / 'snapshot'
    save_stream(video.vm, file)
    video.vm.qmp('stop')
    resumed = Input(resume('-incoming', f'file:{file}'))
    finish_migration(resumed.vm)
    file.unlink()

    resumed.wait_for_frames()
    log = resumed.stop()
    assert 'lost' not in log
    assert gaps(buffers_in(log)) == []
    check_numbers(buffers_in(log), clip.frames())
    return resumed.vm


def check_logs(vm):
    assert vm.kernel_warnings() == []
    assert vm.complaints() == []
    assert 'rgb:' not in (vm.folder / 'qemu.log').read_text()


def check_formats(video, clip, folder):
    fields_and_frames(video, clip)
    sources_are_recognized(video, folder)
    a_user_can_say_what_cannot_be_seen(video, folder)
    no_source_and_then_rgb(Input(video.vm, 'rgb', '/dev/video1'), folder)
    video.plug(clip)


def check_interruptions(video, clip, folder):
    the_source_is_exchanged(video, clip, folder)
    modes_are_set(video, clip)
    the_monitor_is_unplugged(video, clip)
    the_system_sleeps(video, clip)
    the_driver_is_unbound(video, clip)


@pytest.mark.parametrize('model', STEPS)
def test_capture(model, driver, machine, driver_image, tmp_path):
    steps = STEPS[model]
    clip = Clip(tmp_path, 64, 48, 'b', NTSC_RATE)
    options = (f'laguna,model={model},video-file={clip.path}',
               '-device', f'laguna,model={model},id=rgb,vga=off,'
               'video-bus=rgb565', '-icount', 'shift=2,sleep=off')
    video = Input(driver(*options))

    cropping_and_decimation(video, clip, BOTTOM_FIRST)
    if 'formats' in steps:
        check_formats(video, clip, tmp_path)
    if 'interruptions' in steps:
        check_interruptions(video, clip, tmp_path)
    the_signal_is_lost(video, clip)

    if 'trouble' in steps:
        video.set('engine-rate', 1)
    if 'flips' in steps:
        large = Clip(tmp_path, 720, 480, 'b', NTSC_RATE)
        none_is_lost_while_the_display_flips(video, large, 'trouble' in steps)
        video.plug(clip)
    if 'progressive flips' in steps:
        # The change to RGB888, which makes room, costs some flips. Packing it
        # then leaves the CPU so little time that others slip now and then.
        none_is_lost_while_the_display_flips(
            video, Clip(tmp_path, 720, 480, 'p', '30:1'), False, slack=0.1)
        video.plug(clip)
    if 'compliance' in steps:
        if 'trouble' in steps:
            video.set('monitor-connected', False)
            video.set('irq-fault', 'drop')
        check_compliance(video, '-s')
        black_can_stand_in(video, clip)
    check_logs(video.vm)

    if 'snapshot' in steps:
        check_logs(a_snapshot_resumes(video, clip, lambda *more: machine(
            *options, *more, linux='', initramfs=driver_image)))
