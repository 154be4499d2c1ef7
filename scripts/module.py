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
from project import BUILD, Failure, locked, main, produce, run, say

TOOLS = guest.GUEST / 'tools'
NEWEST = BUILD / 'linux-newest'
NEWER_SUITES = (f'{debian.SUITE}-backports', 'sid', 'experimental')
LIBRARIES = 'usr/lib/x86_64-linux-gnu'
PROGRAM_FOLDERS = ('usr/bin', 'usr/libexec', 'usr/lib/linux-kbuild-*')
HEADER_PACKAGES = r'linux-(headers|base)-\d'
TOOL_PACKAGES = r'linux-kbuild|gcc-\d+(-for-host)?$'
# The compiler's libraries for programs in user space
UNUSED_PACKAGES = ('lib*san[0-9]', 'libgomp*', 'libgprofng*', 'libitm*',
                   'libquadmath*')
# Type information for BPF would need pahole.
NO_BTF = 'CONFIG_DEBUG_INFO_BTF_MODULES='


def _packages(release: str, suite: str, home: Path) -> List[str]:
    """The headers and the tools, without the kernel that Debian adds."""
    try:
        names = debian.with_dependencies([f'linux-headers-{release}'], suite)
    except Failure as failure:
        raise Failure(f'{failure} If Debian has replaced Linux {release}, '
                      f'remove {home} to get its successor.') from None
    tools = debian.with_dependencies(
        [name for name in names if re.match(TOOL_PACKAGES, name)], suite)
    return [name for name in names if re.match(HEADER_PACKAGES, name)] + [
        name for name in tools
        if not any(fnmatch.fnmatch(name, each) for each in UNUSED_PACKAGES)]


def _is_program(file: Path) -> bool:
    if file.is_symlink() or not file.is_file() or not os.access(file, os.X_OK):
        return False
    with open(file, 'rb') as start:
        return b'/ld-linux-x86-64.so' in start.read(4096)


class Toolchain:
    """The headers of one of Debian's kernels, and what builds with them."""

    def __init__(self, folder: Path, release: str,
                 suite: str = debian.SUITE) -> None:
        if platform.machine() != 'x86_64':
            raise Failure("the guest's compiler runs only on x86-64. Build "
                          'the module on such a machine.')
        self.folder = folder
        self.release = release
        self.headers = folder / f'usr/src/linux-headers-{release}'
        with locked(folder):
            produce(folder, f'{release} {folder}',
                    lambda _: self._unpack(suite))

    def _unpack(self, suite: str) -> None:
        debian.unpack_binaries(
            _packages(self.release, suite, self.folder.parent), self.folder,
            suite)
        self.adopt_programs(self.folder)
        makefile = self.headers / 'Makefile'
        makefile.write_text(makefile.read_text().replace(
            '/usr/src/', f'{self.folder}/usr/src/'))

    def adopt_programs(self, root: Path) -> None:
        """Replace each program with a script that runs it by our loader.

        GCC finds its parts by the script's name.
        """
        libraries = shlex.quote(str(self.folder / LIBRARIES))
        for program in [file for pattern in PROGRAM_FOLDERS
                        for file in root.glob(f'{pattern}/**/*')
                        if _is_program(file)]:
            binary = shlex.quote(str(program.rename(f'{program}.elf')))
            program.write_text(
                f'#!/bin/sh\nexec {libraries}/ld-linux-x86-64.so.2 '
                f'--library-path {libraries} --argv0 "$0" {binary} "$@"\n')
            program.chmod(0o755)

    def make(self, folder: Path, *settings: str, quiet: bool = False) -> str:
        """Build the modules of a folder. If `quiet`, return the warnings."""
        # Our own make's settings, such as DIR, are not meant for the kernel's.
        return run(['make', '-s' if quiet else '--no-print-directory',
                    f'-j{os.cpu_count()}', '-C', self.headers, f'M={folder}',
                    NO_BTF, *settings, 'modules'],
                   'the module does not build: see the errors above.',
                   env={'PATH': f"{self.folder}/usr/bin:{os.environ['PATH']}",
                        'MAKEFLAGS': ''}, quiet=quiet)


def for_guest() -> Toolchain:
    guest.prepare()
    return Toolchain(TOOLS, guest.kernel_release())


def _newest_release() -> str:
    """The suite with the newest kernel, and that kernel's release."""
    found = [(suite, name[len('linux-headers-'):]) for suite in NEWER_SUITES
             for name in debian.with_dependencies(['linux-headers-amd64'],
                                                  suite)
             if re.fullmatch(r'linux-headers-\d.*-amd64', name)]
    found.sort(key=lambda each: [
        int(number) for number in re.split(r'[^\d.]', each[1])[0].split('.')])
    return ' '.join(found[-1])


def for_newest() -> Toolchain:
    """As with the guest, the choice holds until its folder is removed."""
    choice = NEWEST / 'release'

    def choose(_: Path) -> None:
        choice.write_text(_newest_release())

    with locked(NEWEST):
        produce(NEWEST, repr(NEWER_SUITES), choose)
    suite, release = choice.read_text().split()
    return Toolchain(NEWEST / 'tools', release, suite)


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
    tools = for_guest()
    say(f'Building {folder} for Linux {tools.release}')
    tools.make(folder)


if __name__ == '__main__':
    main(lambda: build(os.environ.get('DIR', '')))
