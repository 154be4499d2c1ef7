# SPDX-License-Identifier: GPL-2.0-or-later
"""A replay shows the guest what the recording did, at the same times."""

import contextlib
import itertools
import socket

import pytest

import bare
from watching import frames_program, meanwhile

CARDS = ['laguna', 'cirrus-gd5446']
LINE = r'[^\n]{100,}\n'
WIDTH, HEIGHT = 64, 48


def look(vm):
    vm.screendump(vm.folder / 'screen.ppm')
    assert 'card' in vm.qmp('human-monitor-command',
                            **{'command-line': 'info laguna -r'})


@pytest.fixture
def run(machine, tmp_path):
    """run(way, card, *options) gives the guest's line, and the card's log."""
    def once(way, card, *options, log=False, watched=False, feed=None,
             command=None):
        vm = machine(card, *options, '-S', '-no-shutdown',
                     '-d', 'guest_errors,unimp' if log else 'page', '-icount',
                     f'shift=7,rr={way},rrfile={tmp_path / "events"}')
        with contextlib.ExitStack() as stack:
            vm.qmp('cont')
            if watched:
                stack.enter_context(meanwhile(lambda: look(vm)))
            if feed:
                stack.enter_context(meanwhile(feed))
            if command:
                bare.reply(vm)
                if way == 'record':
                    vm.send(command)
            line = bare.reply(vm) if command else vm.expect(LINE)[0]
        if way == 'record':
            vm.qmp('quit')
            vm.process.wait()
        return line, vm.complaints()

    return once


@pytest.mark.parametrize('logged', ['record', 'replay'])
@pytest.mark.parametrize('card', CARDS)
def test_logging_changes_nothing(run, card, logged):
    lines = set()
    for way in 'record', 'replay':
        line, complaints = run(way, f'{card},video-pattern=on',
                               *bare.options('capture'), log=way == logged)
        assert bool(complaints) == (way == logged)
        lines.add(line)
    assert len(lines) == 1


@pytest.mark.parametrize('watched', ['record', 'replay'])
@pytest.mark.parametrize('card, program', [
    ('laguna,addr=4', 'frames'), *((card, 'capture') for card in CARDS)])
def test_looking_changes_nothing(run, card, program, watched):
    options = (['-kernel', frames_program()] if program == 'frames'
               else bare.options(program))
    recorded, replayed = (
        run(way, f'{card},video-pattern=on', *options, watched=way == watched)
        for way in ('record', 'replay'))
    assert replayed == recorded


@pytest.mark.parametrize('card', CARDS)
def test_changes_of_the_memory_map_are_replayed(run, card):
    """The command is in the recording."""
    for way in 'record', 'replay':
        line, _ = run(way, card, *bare.options('mixes'), command='mix 1',
                      watched=way == 'replay')
        assert line == 'sound'


def clip():
    yield f'YUV4MPEG2 W{WIDTH} H{HEIGHT} F30:1 It C422\n'.encode()
    for shade in itertools.cycle(range(16, 236)):
        yield b'FRAME\n' + bytes([shade]) * (2 * WIDTH * HEIGHT)


@pytest.mark.parametrize('card', CARDS)
def test_live_video_is_in_the_recording(run, card, tmp_path):
    """Nothing is sent to the replay."""
    path = tmp_path / 'video'
    options = (f'{card},video-chardev=video', *bare.options('capture'),
               '-chardev', f'socket,id=video,path={path},server=on,wait=off')
    parts, unsent = clip(), bytearray()

    with socket.socket(socket.AF_UNIX) as writer:
        def feed():
            if writer.getblocking():
                writer.connect(str(path))
                writer.setblocking(False)
            unsent.extend(b'' if unsent else next(parts))
            with contextlib.suppress(BlockingIOError):
                del unsent[:writer.send(unsent)]

        recorded = run('record', *options, feed=feed)
    assert run('replay', *options) == recorded
