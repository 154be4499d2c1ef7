# SPDX-License-Identifier: GPL-2.0-or-later
"""make check-fresh: the README's two commands, on new Debian systems.

Each system has only git, make and sudo added, and a user who is not root. The
user clones the last commit of this checkout. Changes since then are not tried.
"""

import os
import re
import shlex
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import BinaryIO, List, Sequence

import debian
from project import BUILD, ROOT, Failure, Word, main, run, say

SUITES = {'12': 'bookworm', '13': 'trixie'}
FOLDER = BUILD / 'fresh'
BUNDLE = FOLDER / 'project.bundle'
USER = 'user'
CHECKOUT = f'home/{USER}/laguna'
AS_ROOT = [] if os.geteuid() == 0 else ['sudo']
PROXIES = ('http_proxy', 'https_proxy', 'no_proxy')

ADD_USER = f'''
    useradd --create-home --shell /bin/bash {USER}
    echo '{USER} ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/{USER}
    echo 'Defaults env_keep += "{' '.join(PROXIES)}"' >>/etc/sudoers.d/{USER}
    echo "127.0.1.1 $(uname -n)" >>/etc/hosts
    printf '#!/bin/sh\\nexit 101\\n' >/usr/sbin/policy-rc.d
    chmod +x /usr/sbin/policy-rc.d
'''
# The mounts and the processes end with the namespaces.
ENTER = '''
    root=$1
    shift
    mount --bind "$root" "$root"
    mount -o remount,bind,suid,exec "$root"
    mount -t proc proc "$root/proc"
    mount --rbind /sys "$root/sys"
    mount --rbind /dev "$root/dev"
    chroot "$root" "$@"
'''


def inside(root: Path, user: str, script: str) -> List[Word]:
    """The command that runs `script` in a system, with no display."""
    home = '/root' if user == 'root' else f'/home/{user}'
    path = '/usr/bin:/bin' + (':/usr/sbin:/sbin' if user == 'root' else '')
    return [*AS_ROOT, 'unshare', '--mount', '--pid', '--fork', '--kill-child',
            'sh', '-ec', ENTER, 'sh', root,
            'setpriv', '--reuid', user, '--regid', user, '--init-groups',
            'env', '-i', '-C', home, f'HOME={home}', f'USER={user}',
            f'PATH={path}', 'LANG=C.UTF-8',
            *(f'{name}={os.environ[name]}' for name in PROXIES
              if name in os.environ), 'sh', '-ec', script]


def _apt_proxies() -> List[str]:
    settings = run(['apt-config', 'dump'], "apt's settings cannot be read.",
                   quiet=True)
    return [f'--aptopt={line}' for line in
            re.findall(r'^Acquire::https?::Proxy\b.*', settings, re.M | re.I)]


def mmdebstrap(suite: str, root: Path, *options: str) -> List[Word]:
    """The command that installs a minimal Debian in `root`."""
    return [*AS_ROOT, 'env', *(f'{proxy}={os.environ[proxy]}' for proxy in
                               PROXIES if proxy in os.environ),
            'mmdebstrap', '--mode=root', '--variant=minbase',
            f'--keyring={debian.KEYRING}', *_apt_proxies(), *options, suite,
            root, debian.mirror()]


def remove(root: Path) -> None:
    run([*AS_ROOT, 'rm', '-rf', '--one-file-system', root],
        f'{root} cannot be removed.')


def _step(name: str, command: Sequence[Word], log: BinaryIO) -> None:
    start = time.monotonic()
    status = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=log,
                            stderr=log, check=False).returncode
    say(f"{name}: {'FAILED' if status else 'done'} after "
        f'{(time.monotonic() - start) / 60:.1f} minutes')
    if status:
        tail = Path(log.name).read_text(errors='replace').splitlines()[-30:]
        raise Failure('\n'.join([*tail, f'The whole log is {log.name}']))


def _install(name: str, root: Path, log: BinaryIO) -> None:
    remove(root)
    _step(f'{name}: mmdebstrap', mmdebstrap(
        root.name, root, '--include=ca-certificates,git,make,sudo',
        '--customize-hook=cp /etc/hosts "$1/etc/hosts"',
        f'--customize-hook=chroot "$1" sh -ec {shlex.quote(ADD_USER)}',
        f'--customize-hook=install -m 644 {shlex.quote(str(BUNDLE))} '
        '"$1/srv"'), log)
    _step(f'{name}: git clone',
          inside(root, USER, f'git clone -q /srv/{BUNDLE.name} /{CHECKOUT}'),
          log)


def _passes(number: str) -> bool:
    name, root = f'Debian {number}', FOLDER / SUITES[number]
    commands = os.environ.get('COMMANDS') or (
        'make run; test -s build/screenshot.png; make check')
    try:
        with open(FOLDER / f'debian-{number}.log', 'wb') as log:
            say(f'{name}: the log is {log.name}')
            _install(name, root, log)
            for command in map(str.strip, commands.split(';')):
                _step(f'{name}: {command}',
                      inside(root, USER, f'cd /{CHECKOUT}; {command}'), log)
        return True
    except Failure as failure:
        print(failure, file=sys.stderr, flush=True)
        return False
    finally:
        if not os.environ.get('KEEP'):
            remove(root)


def _chosen() -> List[str]:
    numbers = os.environ.get('DEBIAN', '').split() or list(SUITES)
    if not set(numbers) <= set(SUITES):
        raise Failure(f"DEBIAN must be {' or '.join(SUITES)}, or both.")
    return sorted(set(numbers))


def _check() -> None:
    numbers = _chosen()
    FOLDER.mkdir(exist_ok=True)
    run(['git', '-C', ROOT, 'bundle', 'create', '-q', BUNDLE, 'HEAD'],
        'the last commit cannot be packed. Use a whole git clone.')
    at_once = len(numbers) if os.environ.get('TOGETHER') else 1
    with ThreadPoolExecutor(at_once) as pool:
        passed = sum(pool.map(_passes, numbers))
    print(f'fresh: {passed} passed, {len(numbers) - passed} failed')
    if passed < len(numbers):
        raise Failure('a new system has failed: see above.')


def _enter() -> None:
    """fresh.py NUMBER [COMMAND]: go into a system that KEEP=1 has left."""
    command = ' '.join(sys.argv[2:]) or 'bash'
    sys.exit(subprocess.run(
        inside(FOLDER / SUITES[sys.argv[1]], USER,
               f'cd /{CHECKOUT}; {command}'), check=False).returncode)


if __name__ == '__main__':
    main(_enter if sys.argv[1:] else _check)
