# SPDX-License-Identifier: GPL-2.0-or-later
"""Compile the device for a Windows host, with MinGW. Nothing is linked.

Debian has no GLib or pixman for Windows. Their headers are the same on every
system, except for glibconfig.h, so the host's own serve.
"""

import json
import re
from pathlib import Path

import build
from project import BUILD, QEMU_TREE, fingerprint, locked, produce, run

CROSS = 'x86_64-w64-mingw32-'
LIBRARIES = BUILD / 'windows-headers'

# A long has 32 bits there, and a process is a handle.
GLIBCONFIG_CHANGES = (
    (r'signed long (g\w*(int64|size|intptr));', r'signed long long \1;'),
    (r'(G_GU?INT64_CONSTANT\(val\)\s+\(val##U?)L\)', r'\1LL)'),
    (r'(G_G\w*(INT64|SIZE|INTPTR)_(MODIFIER|FORMAT) "l)', r'\1l'),
    (r'(G_M(AX|IN)S?SIZE\s+G_M(AX|IN)U?)LONG', r'\1INT64'),
    (r'\((gu?)long\) \(([piu])\)', r'(\1int64) (\2)'),
    (r'GLIB_SIZEOF_LONG +8', 'GLIB_SIZEOF_LONG 4'),
    (r'#define G_OS_UNIX', '#define G_OS_WIN32\n#define G_PLATFORM_WIN32'),
    (r'#define GLIB_HAVE_ALLOCA_H', ''),
    (r'typedef int GPid', 'typedef void *GPid'),
)


def _ask_host(*words: str) -> str:
    return run(['pkg-config', *words], 'GLib or pixman is missing.',
               quiet=True).strip()


def _describe_libraries(folder: Path) -> None:
    includes = _ask_host('--cflags-only-I', 'glib-2.0', 'pixman-1')
    text = next(file for word in includes.split()
                for file in Path(word[2:]).glob('glibconfig.h')).read_text()
    for pattern, replacement in GLIBCONFIG_CHANGES:
        text = re.sub(pattern, replacement, text)
    (folder / 'glibconfig.h').write_text(text)
    for name in 'glib-2.0', 'gmodule-no-export-2.0', 'pixman-1', 'zlib':
        (folder / f'{name}.pc').write_text(
            f'bindir={folder}\nName: {name}\nDescription: headers only\n'
            f"Version: {_ask_host('--modversion', name)}\n"
            f'Cflags: -I{folder} {includes}\n')
    (folder / 'pkg-config').write_text(
        f'#!/bin/sh\nPKG_CONFIG_LIBDIR={folder} exec pkg-config "$@"\n')
    (folder / 'pkg-config').chmod(0o755)


def compile_device() -> int:
    """Returns the number of files. Warnings are errors."""
    folder = BUILD / 'windows'
    with locked(folder):
        produce(LIBRARIES, fingerprint([Path(__file__)]), _describe_libraries)
        build.configure(
            folder, QEMU_TREE,
            [*build.target_options([]), *build.FEW_DEVICES, '--enable-tcg',
             '--disable-png', '--enable-werror', f'--cross-prefix={CROSS}'],
            {'PKG_CONFIG': str(LIBRARIES / 'pkg-config')})
        entries = json.loads((folder / 'compile_commands.json').read_text())
        objects = [entry['output'] for entry in entries
                   if '/hw/display/laguna/' in entry['file']]
        assert objects
        build.ninja(folder, QEMU_TREE, objects)
    return len(objects)
