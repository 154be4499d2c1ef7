# SPDX-License-Identifier: GPL-2.0-or-later
"""Release 1.0, which writes format 1, from the project's history.

Only its device and its ROM are compiled. The rest is the QEMU in build/.
"""

import json
import os
import shlex
import sys
from concurrent.futures import ThreadPoolExecutor

import vgabios
from project import (BUILD, FIRMWARE, QEMU, QEMU_TREE, ROOT, locked, produce,
                     run)

COMMIT = '12e28c1a1c89d68d66cddb8bf32f68dc332085c3'
FOLDER = BUILD / 'release-1.0'
TODAY = BUILD / 'release'
DEVICE = 'hw/display/laguna'
DEVICE_OBJECT = 'hw_display_laguna_'
FAILED = 'release 1.0 does not build: see the errors above.'


def unpack():
    archive = FOLDER / 'source.tar'
    run(['git', '-C', ROOT, 'archive', '-o', archive, COMMIT, 'firmware', 'hw',
         'include', 'scripts'],
        "release 1.0 is not in this checkout's history. Use a whole clone, or "
        "run 'git fetch --unshallow'.", quiet=True)
    run(['tar', '-xf', archive], FAILED, cwd=FOLDER)


def todays_commands():
    """How one of the device's files is compiled, and how QEMU is linked."""
    entries = json.loads(run(['ninja', '-t', 'compdb', '-x', 'c_COMPILER',
                              'c_LINKER', 'c_LINKER_RSP'], FAILED, cwd=TODAY,
                             quiet=True))
    link = next(shlex.split(entry['command']) for entry in entries
                if entry['output'] == QEMU.name)
    sample = next(word for word in link if DEVICE_OBJECT in word)
    compile_ = next(shlex.split(entry['command']) for entry in entries
                    if entry['output'] == sample)
    return compile_[:compile_.index('-MD')], link


def build_emulator():
    (compiler, *flags), link = todays_commands()
    (FOLDER / 'trace').mkdir()
    run([sys.executable, QEMU_TREE / 'scripts/tracetool.py', '--backend=nop',
         '--group=hw_display_laguna', '--format=h', f'{DEVICE}/trace-events',
         'trace/trace-hw_display_laguna.h'], FAILED, cwd=FOLDER)

    def compile_(source):
        run([compiler, '-iquote', FOLDER, '-iquote', FOLDER / 'include',
             *flags, '-O0', '-c', source, '-o', source.with_suffix('.o')],
            FAILED, cwd=TODAY, quiet=True)
        return source.with_suffix('.o')

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        objects = list(pool.map(compile_, (FOLDER / DEVICE).rglob('*.c')))
    link = [word for word in link if DEVICE_OBJECT not in word]
    output = link.index(QEMU.name)
    link[output:output + 1] = FOLDER / QEMU.name, *objects
    run(link, FAILED, cwd=TODAY, quiet=True)


def build_rom():
    """With the release's own script, and the SeaBIOS that is here already."""
    run([sys.executable, '-c',
         'import project, vgabios; project.make_build_folder(); '
         '(project.ROOT / vgabios.NAME).write_bytes(vgabios.image())'], FAILED,
        cwd=FOLDER / 'scripts', quiet=True,
        env={'SEABIOS_SRC': str(vgabios.FOLDER / 'seabios')})


def emulator():
    """The program, and the options with which it finds its firmware."""
    def make(_):
        unpack()
        build_emulator()
        build_rom()

    with locked(FOLDER):
        produce(FOLDER, COMMIT + (QEMU_TREE / '.origin').read_text(), make)
    return FOLDER / QEMU.name, ['-L', FOLDER, '-L', FIRMWARE]
