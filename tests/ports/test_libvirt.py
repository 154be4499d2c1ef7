# SPDX-License-Identifier: GPL-2.0-or-later
"""The manual's domain, with the installed emulator and Debian's libvirt.

virsh runs the QEMU driver inside itself, so no daemon is needed and none of
the machine's own domains is touched. The domain runs under TCG.
"""

import contextlib
import os
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest

import pictures
from project import ROOT

DOMAIN = ROOT / 'docs/libvirt.xml'
# Mode 13h, filled with colour 2: mov ax, 13h; int 10h; push A000h; pop es;
# xor di, di; mov cx, 64000; mov al, 2; rep stosb; jmp $
BOOT_SECTOR = bytes.fromhex('b81300 cd10 6800a0 07 31ff b900fa b002 f3aa ebfe')
GREEN = (0x00, 0xaa, 0x00)
# As root, the driver would want the accounts of the system's daemon.
AS_USER = (dict(user='nobody', group='nogroup', extra_groups=[])
           if os.geteuid() == 0 else {})


@pytest.fixture
def folder():
    """Its name is short enough for the sockets below it."""
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)
        for file in Path(name).glob('run/qemu/laguna.pid'):
            with contextlib.suppress(ProcessLookupError):
                os.kill(int(file.read_text()), signal.SIGKILL)


def test_the_manuals_domain_boots(folder):
    def virsh(*words):
        return subprocess.run(
            ['virsh', '-c', f'qemu:///embed?root={folder}', *words],
            env={'HOME': folder, 'PATH': os.environ['PATH']}, cwd=folder,
            check=True, text=True, stdout=subprocess.PIPE, **AS_USER).stdout

    subprocess.run(['make', '-C', ROOT, 'install', f'PREFIX={folder}'],
                   check=True)
    (folder / 'etc').mkdir()
    (folder / 'etc/qemu.conf').write_text('stdio_handler = "file"\n')
    (folder / 'laguna.img').write_bytes(
        (BOOT_SECTOR.ljust(510, b'\0') + b'\x55\xaa').ljust(1 << 20, b'\0'))
    (folder / 'domain.xml').write_text(
        DOMAIN.read_text().replace("type='kvm'", "type='qemu'")
        .replace('/usr/local', str(folder))
        .replace('/var/lib/libvirt/images', str(folder)))
    if AS_USER:
        subprocess.run(['chown', '-R', 'nobody:', folder], check=True)

    virsh('create', '--validate', folder / 'domain.xml')

    def check():
        virsh('screenshot', 'laguna', folder / 'screen')
        screen = pictures.load(folder / 'screen')
        assert screen.shape == (400, 640, 3) and (screen == GREEN).all()

    pictures.eventually(check)
    assert 'memory (MB): 8' in virsh('qemu-monitor-command', '--hmp', 'laguna',
                                     'info laguna')
