# SPDX-License-Identifier: GPL-2.0-or-later
"""A Debian 13 as its own installer scripts leave it, for make check-dkms.

It has systemd, udev, DKMS and the kernel's headers. All that is added is a
shell on the serial port.
"""

import os
import shlex
from pathlib import Path
from typing import List

import debian
import fresh
from project import BUILD, Word, locked, produce, run, say

FOLDER = BUILD / 'stock'
DISK = FOLDER / 'disk.img'
PACKAGES = ('dkms', 'linux-headers-amd64', 'linux-image-amd64', 'systemd-sysv',
            'udev')
SHELL_UNIT = '''\
[Unit]
After=multi-user.target
[Service]
ExecStart=/bin/sh -c 'stty -echo -onlcr; echo shell ready; sh 2>&1 | cat'
StandardInput=tty
TTYPath=/dev/ttyS0
TTYReset=no
'''
ADD_SHELL = f'''
    printf %s {shlex.quote(SHELL_UNIT)} >/etc/systemd/system/shell.service
    systemctl add-wants graphical.target shell.service
'''


def _install(folder: Path) -> None:
    root = folder / 'root'
    say(f'Installing Debian {debian.SUITE}')
    try:
        run(fresh.mmdebstrap(
            debian.SUITE, root, f"--include={','.join(PACKAGES)}",
            f'--customize-hook=chroot "$1" sh -ec {shlex.quote(ADD_SHELL)}'),
            f'Debian was not installed. {debian.RETRY}', quiet=True)
        DISK.touch()
        run([*fresh.AS_ROOT, '/sbin/mkfs.ext4', '-L', 'root', '-d', root,
             DISK, '2G'],
            f'{DISK} cannot be written. Is the disk full?', quiet=True)
        run([*fresh.AS_ROOT, 'install', f'--owner={os.getuid()}',
             root / 'vmlinuz', root / 'initrd.img', folder],
            'the kernel cannot be copied. Is the disk full?')
    finally:
        fresh.remove(root)


def options() -> List[Word]:
    """They boot the system, and discard what it writes."""
    with locked(FOLDER):
        produce(FOLDER, repr((PACKAGES, ADD_SHELL)), _install)
    disk = str(DISK).replace(',', ',,')
    return ['-m', '2048', '-kernel', FOLDER / 'vmlinuz',
            '-initrd', FOLDER / 'initrd.img',
            '-append', 'root=LABEL=root rw quiet mitigations=off',
            '-drive', f'file={disk},format=raw,if=virtio,snapshot=on']
