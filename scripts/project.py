# SPDX-License-Identifier: GPL-2.0-or-later
"""Paths and helpers that all the scripts share."""

import contextlib
import fcntl
import hashlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import (Callable, Iterable, Iterator, Mapping, Optional, Sequence,
                    Union)

Word = Union[str, Path]

ROOT = Path(__file__).resolve().parent.parent


def version() -> str:
    header = ROOT / 'hw/display/laguna/version.h'
    return str(re.findall(r'CL_VERSION "(.*)"', header.read_text())[0])


def _build_folder() -> Path:
    """build/, or the cache folder that stands in for it.

    QEMU's build refuses a path with a space or a colon.
    """
    folder = (ROOT / 'build').resolve()
    if not set(str(folder)) & set(' \t:'):
        return folder
    cache = Path(os.environ.get('XDG_CACHE_HOME') or Path.home() / '.cache')
    name = hashlib.sha256(bytes(ROOT)).hexdigest()[:12]
    return cache / 'laguna-qemu' / name


BUILD = _build_folder()
QEMU_TREE = BUILD / 'qemu-src'
FIRMWARE = BUILD / 'firmware'
QEMU = BUILD / 'qemu-system-x86_64'


class Failure(Exception):
    """Something that the user can put right: the cause, then the remedy."""


def say(message: str) -> None:
    print(f'==> {message}', flush=True)


def make_build_folder() -> None:
    link = ROOT / 'build'
    if set(str(BUILD)) & set(' \t:'):
        raise Failure(f"QEMU cannot be built in '{BUILD}', whose name has a "
                      'space or a colon. Set XDG_CACHE_HOME to a folder '
                      'without one.')
    BUILD.mkdir(parents=True, exist_ok=True)
    if not link.exists():
        say(f"QEMU cannot be built below '{ROOT}': build/ is a link to "
            f'{BUILD}')
        symlink(link, BUILD)


def run(command: Sequence[Word], failure: str, *, cwd: Optional[Path] = None,
        env: Optional[Mapping[str, str]] = None, quiet: bool = False) -> str:
    """Run a command. If `quiet`, return its output, and show it on failure."""
    try:
        done = subprocess.run(
            command, cwd=cwd, env={**os.environ, **(env or {})}, check=False,
            stdout=subprocess.PIPE if quiet else None,
            stderr=subprocess.STDOUT if quiet else None,
            text=True, errors='replace')
    except FileNotFoundError:
        raise Failure(f"the program '{command[0]}' is missing. Install it "
                      'and try again.') from None
    if done.returncode:
        sys.stderr.write(done.stdout or '')
        raise Failure(failure)
    return done.stdout or ''


def fingerprint(files: Iterable[Path], *words: str) -> str:
    digest = hashlib.sha256(repr(words).encode())
    for file in sorted(files):
        digest.update(file.name.encode() + b'\0' + file.read_bytes())
    return digest.hexdigest()


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait until no other make works on `folder`."""
    with open(folder.with_name(f'.{folder.name}.lock'), 'wb') as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def produce(folder: Path, key: str, make: Callable[[Path], None]) -> Path:
    """Fill `folder` with `make`, unless that was done for the same `key`.

    The stamp is written last, so that interrupted work is done again.
    """
    stamp = folder.with_name(f'.{folder.name}.done')
    if folder.is_dir() and stamp.exists() and stamp.read_text() == key:
        return folder
    stamp.unlink(missing_ok=True)
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    make(folder)
    stamp.write_text(key)
    return folder


def remembered(name: str) -> str:
    """A setting that holds until make is given another value for it."""
    file = BUILD / f'{name}.choice'
    kept = file.read_text() if file.exists() else ''
    value = os.environ.get(name, kept)
    if value != kept:
        file.write_text(value)
    return value


def symlink(link: Path, target: Path) -> None:
    if link.is_symlink() and link.readlink() == target:
        return
    link.parent.mkdir(parents=True, exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to(target)


def main(job: Callable[[], None]) -> None:
    try:
        make_build_folder()
        job()
    except Failure as failure:
        sys.exit(f'error: {failure}')
    except KeyboardInterrupt:
        sys.exit('Interrupted. The same command goes on from here.')
