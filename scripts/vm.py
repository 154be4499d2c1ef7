# SPDX-License-Identifier: GPL-2.0-or-later
"""A running QEMU, driven through QMP and the guest's serial shell."""

import json
import os
import re
import socket
import subprocess
import time
from pathlib import Path
from typing import Any, List, Optional, Sequence, TypeVar

import guest
from project import QEMU, Failure, Word

# Generous, since TCG on a busy machine is slow. Nothing is timed by it.
PATIENCE = 300

AnyVm = TypeVar('AnyVm', bound='Vm')


def linux_options(command_line: str = '',
                  initramfs: Path = guest.INITRAMFS) -> List[Word]:
    return ['-m', '768', '-kernel', guest.KERNEL, '-initrd', initramfs,
            '-append', f'quiet mitigations=off panic=-1 {command_line}',
            '-no-reboot', '-device', 'virtio-tablet-pci']


def share_options(tag: str, folder: Path) -> List[Word]:
    """Offer a folder to the guest's 'mount-share TAG'."""
    path = str(folder).replace(',', ',,')
    return ['-virtfs', f'local,path={path},mount_tag={tag},'
            'security_model=none,multidevs=remap']


class Vm:
    def __init__(self, options: Sequence[Word], program: Path = QEMU,
                 pass_fds: Sequence[int] = ()) -> None:
        monitor, their_monitor = socket.socketpair()
        self._serial, their_serial = socket.socketpair()
        self._unread = b''
        with their_monitor, their_serial:
            self.process = subprocess.Popen(
                [program, '-display', 'none',
                 '-chardev', f'socket,id=qmp,fd={their_monitor.fileno()}',
                 '-mon', 'qmp,mode=control',
                 '-chardev', f'socket,id=serial,fd={their_serial.fileno()}',
                 '-serial', 'chardev:serial', *options],
                stdin=subprocess.DEVNULL,
                pass_fds=[their_monitor.fileno(), their_serial.fileno(),
                          *pass_fds])
        with monitor:
            monitor.settimeout(PATIENCE)
            self._monitor = monitor.makefile('rw')
        self.qmp('qmp_capabilities')

    def __enter__(self: AnyVm) -> AnyVm:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        self._serial.close()

    def qmp(self, command: str, **arguments: Any) -> Any:
        try:
            self._monitor.write(json.dumps({'execute': command,
                                            'arguments': arguments}) + '\n')
            self._monitor.flush()
            for line in self._monitor:
                reply = json.loads(line)
                if 'return' in reply:
                    return reply['return']
                if 'error' in reply:
                    raise Failure(f"{command}: {reply['error']['desc']}")
        except ConnectionError:
            pass
        raise Failure('QEMU has stopped: see its message above.')

    def screendump(self, file: Path, device: Optional[str] = None) -> Path:
        self.qmp('screendump', filename=str(file), format=file.suffix[1:],
                 **({'device': device} if device else {}))
        return file

    def expect(self, pattern: str,
               seconds: float = PATIENCE) -> 're.Match[bytes]':
        """Read the serial port up to a match, whose string is all that."""
        deadline = time.monotonic() + seconds
        while not (match := re.search(pattern.encode(), self._unread)):
            self._serial.settimeout(max(deadline - time.monotonic(), 0.01))
            try:
                data = self._serial.recv(65536)
            except OSError:
                data = b''
            if not data:
                raise Failure(f"the guest never said '{pattern}'. Its last "
                              'words were:\n' +
                              self._unread[-2000:].decode(errors='replace'))
            self._unread += data
        self._unread = self._unread[match.end():]
        return match

    def send(self, line: str, end: str = '\n') -> None:
        self._serial.sendall(f'{line}{end}'.encode())

    def shell(self, command: str, seconds: float = PATIENCE) -> str:
        """Run a command in the guest, and return its output."""
        mark = os.urandom(4).hex()
        self.send(f'{command}\necho "{mark} $?"')
        match = self.expect(rf'{mark} (\d+)\n', seconds)
        output = match.string[:match.start()].decode(errors='replace')
        if int(match[1]):
            raise Failure(f"'{command}' failed in the guest:\n{output}")
        return output
