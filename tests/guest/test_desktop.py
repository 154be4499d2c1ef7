# SPDX-License-Identifier: GPL-2.0-or-later
"""The demo desktop, as 'make run' starts it."""


import pytest

import pictures
from demo import BARS, run, type_keys
from pictures import differences, eventually
from project import ROOT

CARD = 'laguna,video-pattern=on'
VIDEO = slice(16, 496), slice(288, 1008)


def check_video_plays(vm):
    first = vm.screen()[VIDEO]

    def check():
        now = vm.screen()[VIDEO]
        for number, colour in enumerate(BARS):
            assert tuple(now[100, 45 + 90 * number]) == pytest.approx(colour,
                                                                      abs=3)
        assert differences(now[320:], first[320:])

    eventually(check)


def check_input_works(vm, word, place):
    type_keys(vm, f'touch {word}')
    vm.point_at(*place)

    def check():
        assert word in vm.shell('ls /root').split()
        cursor = vm.state()['cursor']
        assert cursor['enabled']
        assert (cursor['x'], cursor['y']) == pytest.approx(place, abs=4)

    eventually(check)


def test_desktop_goes_on_after_live_migration(linux, machine, tmp_path):
    source = linux(CARD, command_line='desktop')
    source.expect('desktop ready')
    check_video_plays(source)
    # No frame has been captured into the desktop, beside the windows.
    screen = source.screen()
    assert (screen[:480, 5] == screen[300, 1015]).all()
    check_input_works(source, 'before', (272, 300))

    channel = f'unix:{tmp_path}/migration'
    target = machine(CARD, '-incoming', channel, '-S', linux='desktop')
    source.qmp('migrate-set-parameters', **{'max-bandwidth': 1 << 32})
    source.qmp('migrate', uri=channel)

    def migrated():
        assert source.qmp('query-migrate')['status'] == 'completed'
        assert target.qmp('query-status')['status'] == 'paused'

    eventually(migrated)
    assert differences(target.screen(), source.screen()) is None
    assert target.state() == source.state()

    target.qmp('cont')
    check_video_plays(target)
    check_input_works(target, 'after', (100, 292))


def test_run_plays_the_users_video(tmp_path):
    video = tmp_path / 'my holiday, part 1.mp4'
    pictures.write_hd_clip(video)
    screenshot = tmp_path / 'screen.png'

    done = run(VIDEO=str(video), SCREENSHOT=str(screenshot))
    assert done.returncode == 0, done.stderr
    assert str(screenshot) in done.stdout
    picture = pictures.load(screenshot)[VIDEO]
    assert tuple(picture[240, 360]) == pytest.approx((32, 192, 64), abs=4)
    assert tuple(picture[10, 360]) == (0, 0, 0)


@pytest.mark.parametrize('setting, value, cause', [
    ('VIDEO', str(ROOT / 'Makefile'), 'FFmpeg finds no video'),
    ('GUEST_FILES', '/no/such/folder', 'is not a folder'),
    ('TEST', '/no/such/script', 'cannot be read'),
    ('ARGS', '-hda "unfinished', 'Quote it'),
    ('CARD', 'vgamem_mb=9', 'must be 1 to 8'),
])
def test_run_names_a_mistake(setting, value, cause):
    done = run(**{setting: value})
    assert done.returncode != 0
    assert cause in done.stderr
    assert 'Traceback' not in done.stderr
