# SPDX-License-Identifier: GPL-2.0-or-later
"""The picture as it reaches a person: through GTK, curses and VNC."""

import ctypes
import os
import socket
import struct
import subprocess

import numpy as np
import pytest

import bios
import pictures
from pictures import differences, eventually
from project import QEMU
from terminal import Terminal

PASSWORD = 'laguna'
# Text, a palette, and two formats in which the UI may read video memory itself
MODES = (0x03, 0x101, 0x111, 0x112)


def scenes(client):
    """Stop the machine in each mode, and yield its picture."""
    for mode in MODES:
        if mode < 0x100:
            client.int10(mode)
            client.draw(0xb8000, 4000)
        else:
            info = client.set_mode(mode | bios.LINEAR)
            client.draw(info.address, info.pitch * info.height)
        client.refresh_hz()
        client.vm.qmp('stop')
        picture = client.vm.screen()
        assert len(np.unique(picture @ [1 << 16, 1 << 8, 1])) >= 16
        yield picture
        client.vm.qmp('cont')


@pytest.fixture
def x_screen(tmp_path, monkeypatch):
    """An X server for QEMU, and a function that reads its screen"""
    with subprocess.Popen(
            ['Xvfb', '-displayfd', '1', '-screen', '0', '1024x768x24',
             '-fbdir', tmp_path, '-nolisten', 'tcp', '-nocursor'],
            stdout=subprocess.PIPE, text=True) as server:
        try:
            monkeypatch.setenv('DISPLAY', f':{int(server.stdout.readline())}')
            for name, value in dict(GDK_BACKEND='x11', GDK_SCALE='1',
                                    NO_AT_BRIDGE='1').items():
                monkeypatch.setenv(name, value)
            yield lambda: pictures.from_xwd(
                (tmp_path / 'Xvfb_screen0').read_bytes())
        finally:
            server.terminate()


def assert_within(screen, picture):
    """The picture is somewhere on the screen, pixel for pixel."""
    height, width, _ = picture.shape
    room = np.subtract(screen.shape[:2], (height, width)) + 1
    places = np.ones(room, bool)
    for y, x in zip(range(0, height, 23), range(0, width, 31)):
        places &= (screen[y:y + room[0], x:x + room[1]] ==
                   picture[y, x]).all(axis=-1)
    assert any(differences(screen[y:y + height, x:x + width], picture) is None
               for y, x in np.argwhere(places)[:20])


def test_gtk_shows_the_picture(x_screen, machine):
    client = bios.Client(machine, 'laguna', '-display', 'gtk,zoom-to-fit=off')
    for picture in scenes(client):
        eventually(lambda: assert_within(x_screen(), picture))


@pytest.mark.parametrize('device', ['-vga laguna', '-device cirrus-gd5446'])
def test_curses_shows_the_text(device, tmp_path):
    with Terminal(tmp_path, f'{QEMU} -display curses -nic none {device}') as (
            terminal):
        terminal.wait_for(r'(?m)\ASeaBIOS \(version (.*\n)+No bootable device')


def answer(challenge, password):
    """VNC's is DES, with each byte of the key mirrored"""
    nettle = ctypes.CDLL('libnettle.so.8')
    context, result = (ctypes.create_string_buffer(size) for size in (256, 16))
    key = bytes(int(f'{byte:08b}'[::-1], 2) for byte in password.encode())
    nettle.nettle_des_set_key(context, key.ljust(8, b'\0'))
    nettle.nettle_des_encrypt(context, ctypes.c_size_t(16), result, challenge)
    return result.raw


def vnc_picture(path, password):
    """What a viewer gets, or None if it is refused."""
    with socket.socket(socket.AF_UNIX) as viewer:
        viewer.connect(os.fspath(path))
        stream = viewer.makefile('rb')

        def receive(form):
            return struct.unpack(form, stream.read(struct.calcsize(form)))

        viewer.sendall(stream.read(12))
        assert receive('BB') == (1, 2), 'a password is the only way in'
        viewer.sendall(b'\2')
        viewer.sendall(answer(stream.read(16), password))
        if receive('>I') != (0,):
            return None
        viewer.sendall(b'\1')
        width, height, name = receive('>HH16xI')
        stream.read(name)
        viewer.sendall(struct.pack('>BB4H', 3, 0, 0, 0, width, height))
        picture = np.zeros((height, width, 3), int)
        for _ in range(*receive('>2xH')):
            x, y, w, h = receive('>4H4x')
            picture[y:y + h, x:x + w] = np.frombuffer(
                stream.read(4 * w * h), np.uint8).reshape(h, w, 4)[..., 2::-1]
        return picture


def test_vnc_asks_for_its_password(machine, tmp_path):
    path = tmp_path / 'vnc'
    client = bios.Client(machine, 'laguna',
                         '-object', f'secret,id=word,data={PASSWORD}',
                         '-vnc', f'unix:{path},password-secret=word')

    def check(picture):
        assert differences(vnc_picture(path, PASSWORD), picture) is None

    assert vnc_picture(path, 'another') is None
    for picture in scenes(client):
        eventually(lambda: check(picture))
