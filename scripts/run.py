# SPDX-License-Identifier: GPL-2.0-or-later
"""make run: boot the demo desktop, or the user's own disk, on the card."""

import contextlib
import os
import re
import shlex
import socket
import subprocess
import sys
import time
from pathlib import Path
from typing import Iterator, List, Optional, Tuple

import guest
import usertest
import wayland
from project import BUILD, QEMU, Failure, Word, main, run, say
from vm import Vm, linux_options, share_options

SCREENSHOT = Path(os.environ.get('SCREENSHOT') or
                  BUILD / 'screenshot.png').expanduser().absolute()
KVM_DEVICE = '/dev/kvm'
BOOT_OPTIONS = {'-blockdev', '-boot', '-cdrom', '-drive', '-fda', '-hda',
                '-hdb', '-kernel'}
DISPLAY_OPTIONS = {'-display', '-nographic', '-spice', '-vnc'}
# With one of these, the user can work with a machine that shows nothing.
CONSOLE_OPTIONS = {'-gdb', '-mon', '-monitor', '-qmp', '-s', '-serial'}
SERVERS = {'x11': 'X.Org', 'wayland': 'Weston'}
OWN_GUEST_SECONDS = 30
TEST_SECONDS = 600
VNC_PORTS = range(5900, 5920)

# The demo's player expects the size of the built-in pattern.
TO_NTSC = ('scale=720:480:force_original_aspect_ratio=decrease:'
           'force_divisible_by=2:out_color_matrix=bt601,'
           'pad=720:480:-1:-1,fps=30000/1001')


def _setting(name: str) -> str:
    return os.environ.get(name, '')


def _wanted(name: str) -> bool:
    return _setting(name) not in ('', '0', 'no', 'off')


def _ffmpeg(video: str, *output: str, loop: bool = False) -> List[Word]:
    is_file = Path(video).is_file()
    return ['ffmpeg', '-nostdin', '-v', 'fatal' if loop else 'error',
            *(['-stream_loop', '-1'] if loop and is_file else []),
            '-i', f'file:{video}' if is_file else video, '-an',
            '-vf', TO_NTSC, '-pix_fmt', 'yuv422p', *output, '-']


@contextlib.contextmanager
def _card() -> Iterator[Tuple[List[Word], List[int]]]:
    """The card's options, and the file descriptors that they name."""
    card = ','.join(filter(None, ['laguna', _setting('CARD')]))
    video = os.path.expanduser(_setting('VIDEO'))
    if not video:
        source = '' if 'video-' in card else ',video-pattern=on'
        yield ['-device', card + source], []
        return
    run(_ffmpeg(video, '-frames:v', '1', '-f', 'null'),
        f"FFmpeg finds no video in '{video}'. Set VIDEO to a file that it can "
        'play.', quiet=True)
    reader, writer = socket.socketpair()
    with reader, writer, subprocess.Popen(
            _ffmpeg(video, '-f', 'yuv4mpegpipe', loop=True),
            stdout=writer.fileno()) as ffmpeg:
        try:
            yield (['-chardev', f'socket,id=video,fd={reader.fileno()}',
                    '-device', f'{card},video-chardev=video'],
                   [reader.fileno()])
        finally:
            ffmpeg.kill()


def _user_options() -> List[str]:
    try:
        return [os.path.expanduser(word)
                for word in shlex.split(_setting('ARGS'))]
    except ValueError as error:
        raise Failure(f'ARGS: {error}. Quote it as in a shell.') from None


def _seconds(name: str, default: float) -> float:
    value = _setting(name)
    if value and not re.fullmatch(r'\d{1,6}(\.\d*)?', value):
        raise Failure(f"{name}: '{value}' is no time. Give it in seconds.")
    return float(value or default)


def _desktop() -> str:
    name = _setting('DESKTOP') or 'x11'
    if name not in SERVERS:
        raise Failure(f"DESKTOP: there is no desktop '{name}'. Set it to "
                      "'wayland' for Weston on the Linux driver, or to 'x11' "
                      'for X.Org.')
    return name


def _system_options(command_line: str) -> List[Word]:
    if _desktop() == 'wayland':
        return linux_options(f'{command_line} wayland', wayland.image())
    guest.prepare()
    return linux_options(command_line)


def _demo_options(command_line: str) -> List[Word]:
    files = Path(_setting('GUEST_FILES')).expanduser()
    if not files.is_dir():
        raise Failure(f"GUEST_FILES: '{files}' is not a folder. Name the "
                      'folder whose files the guest is to have.')
    if not _setting('GUEST_FILES'):
        return _system_options(command_line)
    return [*_system_options(f'{command_line} files'),
            *share_options('files', files.resolve())]


def accelerator() -> List[Word]:
    if not _wanted('KVM'):
        return []
    if not os.access(KVM_DEVICE, os.R_OK | os.W_OK):
        raise Failure(f'KVM=1 needs {KVM_DEVICE}, which is missing or closed '
                      "to you. Join the group 'kvm', or leave KVM out.")
    return ['-accel', 'kvm']


def _free_vnc_port() -> int:
    for port in VNC_PORTS:
        with socket.socket() as probe, contextlib.suppress(OSError):
            probe.bind(('127.0.0.1', port))
            return port
    raise Failure(f'ports {VNC_PORTS[0]} to {VNC_PORTS[-1]} are all in use. '
                  'Stop another VNC server.')


def _display_options(user_options: List[str]) -> Optional[List[Word]]:
    """None if the user has no way to work with the machine."""
    if _wanted('VNC'):
        port = _free_vnc_port()
        say(f'Serving VNC on 127.0.0.1:{port}. Ctrl-C stops QEMU.')
        return ['-vnc', f'127.0.0.1:{port - VNC_PORTS[0]}']
    if DISPLAY_OPTIONS & set(user_options):
        return []
    if _setting('DISPLAY') or _setting('WAYLAND_DISPLAY'):
        return ['-display', 'sdl']
    if CONSOLE_OPTIONS & set(user_options):
        say('There is no display: running without one. Ctrl-C stops QEMU.')
        return ['-display', 'none']
    return None


def _take_screenshot(options: List[Word], fds: List[int], demo: bool) -> None:
    say('There is no display: booting to take a screenshot')
    with Vm(options, pass_fds=fds) as vm:
        if not demo:
            time.sleep(_seconds('WAIT', OWN_GUEST_SECONDS))
        elif (end := vm.expect('desktop (ready|failed)'))[1] == b'failed':
            raise Failure(f'{SERVERS[_desktop()]} did not start on this '
                          'card:\n' + end.string.decode(errors='replace'))
        vm.screendump(SCREENSHOT)
    say(f'The screenshot is {SCREENSHOT}')


def _run() -> None:
    user_options = _user_options()
    demo = not (BOOT_OPTIONS & set(user_options) or
                user_options[:1] and not user_options[0].startswith('-'))
    test = _setting('TEST')
    if not demo and (test or _desktop() != 'x11'):
        raise Failure(f"{'TEST' if test else 'DESKTOP'} runs in the demo "
                      'guest, but ARGS names another system to boot. Leave '
                      'one of them out.')
    options = (_demo_options(usertest.COMMAND_LINE if test else
                             'desktop prompt') if demo else ['-m', '512'])
    options += accelerator()
    with _card() as (card, fds):
        options += [*card, *user_options]
        if test:
            sys.exit(usertest.run(Path(test).expanduser(), options, fds,
                                  _seconds('TIMEOUT', TEST_SECONDS),
                                  SCREENSHOT))
        if (display := _display_options(user_options)) is None:
            _take_screenshot(options, fds, demo)
        elif subprocess.run([QEMU, *display, *options], pass_fds=fds,
                            check=False).returncode:
            raise Failure('QEMU has stopped: see its message above.')


if __name__ == '__main__':
    main(_run)
