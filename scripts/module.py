# SPDX-License-Identifier: GPL-2.0-or-later
"""make module: build the user's kernel module for the demo guest.

The guest's kernel wants Debian 13's compiler and build tools, and those want
Debian 13's C library. So they are unpacked with it, and run by its loader.
"""

import fnmatch
import os
import platform
import re
import shlex
from pathlib import Path
from typing import List

import debian
import guest
from project import Failure, locked, main, produce, run, say

TOOLS = guest.GUEST / 'tools'
LIBRARIES = 'usr/lib/x86_64-linux-gnu'
PROGRAM_FOLDERS = ('usr/bin', 'usr/libexec', 'usr/lib/linux-kbuild-*')
# The compiler's libraries for programs in user space
UNUSED_PACKAGES = ('lib*san[0-9]', 'libgomp*', 'libgprofng*', 'libitm*',
                   'libquadmath*')


def _packages(release: str) -> List[str]:
    """The headers and the tools, without the kernel that Debian adds."""
    try:
        names = debian.with_dependencies([f'linux-headers-{release}'])
    except Failure as failure:
        raise Failure(f'{failure} If Debian has replaced Linux {release}, '
                      f'remove {guest.GUEST} to get its successor.') from None
    tools = debian.with_dependencies(
        [name for name in names if re.match(r'linux-kbuild|gcc-\d+$', name)])
    return [name for name in names if name.startswith('linux-headers-')] + [
        name for name in tools
        if not any(fnmatch.fnmatch(name, each) for each in UNUSED_PACKAGES)]


def _is_program(file: Path) -> bool:
    if file.is_symlink() or not file.is_file() or not os.access(file, os.X_OK):
        return False
    with open(file, 'rb') as start:
        return b'/ld-linux-x86-64.so' in start.read(4096)


def _run_through_loader(program: Path) -> None:
    """Put a script in its place. GCC finds its parts by the script's name."""
    binary = program.rename(f'{program}.elf')
    libraries = shlex.quote(str(TOOLS / LIBRARIES))
    program.write_text(
        f'#!/bin/sh\nexec {libraries}/ld-linux-x86-64.so.2 --library-path '
        f'{libraries} --argv0 "$0" {shlex.quote(str(binary))} "$@"\n')
    program.chmod(0o755)


def _headers(release: str) -> Path:
    return TOOLS / f'usr/src/linux-headers-{release}'


def _unpack_tools(release: str) -> None:
    debian.unpack_binaries(_packages(release), TOOLS)
    for pattern in PROGRAM_FOLDERS:
        for file in list(TOOLS.glob(f'{pattern}/**/*')):
            if _is_program(file):
                _run_through_loader(file)
    makefile = _headers(release) / 'Makefile'
    makefile.write_text(makefile.read_text().replace(' /usr/src/',
                                                     f' {TOOLS}/usr/src/'))
    # Without this file, the build adds no BTF, and so needs no pahole.
    (_headers(release) / 'vmlinux').unlink(missing_ok=True)


def _source_folder(name: str) -> Path:
    folder = Path(name).expanduser().resolve()
    if not name or not folder.is_dir():
        raise Failure(f"DIR: '{name}' is not a folder. Name the one with your "
                      "module's source, such as a copy of examples/module.")
    if not any((folder / file).is_file() for file in ('Kbuild', 'Makefile')):
        raise Failure(f"DIR: '{name}' has no Kbuild file. For driver.c, write "
                      "one with the line 'obj-m := driver.o'.")
    if re.search(r'[\s:]', str(folder)):
        raise Failure(f"DIR: Linux cannot build in '{folder}', whose name has "
                      'a space or a colon. Move the folder.')
    return folder


def build(name: str) -> None:
    folder = _source_folder(name)
    if platform.machine() != 'x86_64':
        raise Failure("the guest's compiler runs only on x86-64. Build the "
                      'module on such a machine.')
    guest.prepare()
    release = guest.kernel_release()
    with locked(TOOLS):
        produce(TOOLS, f'{release} {TOOLS}', lambda _: _unpack_tools(release))
    say(f'Building {folder} for Linux {release}')
    # Our own make's settings, such as DIR, are not meant for the kernel's.
    run(['make', '--no-print-directory', f'-j{os.cpu_count()}',
         '-C', _headers(release), f'M={folder}', 'modules'],
        'the module does not build: see the errors above.',
        env={'PATH': f"{TOOLS}/usr/bin:{os.environ['PATH']}", 'MAKEFLAGS': ''})


if __name__ == '__main__':
    main(lambda: build(os.environ.get('DIR', '')))
