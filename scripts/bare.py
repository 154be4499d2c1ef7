# SPDX-License-Identifier: GPL-2.0-or-later
"""Programs that boot on a bare PC, with QEMU's -kernel."""

from pathlib import Path
from typing import List

from guest import COMPILER
from project import BUILD, ROOT, Word, fingerprint, locked, produce, run
from vm import Vm

SOURCE = ROOT / 'tests/guest/bare'
LIBRARY = ('entry.S', 'pc.c', 'driver.c')
FLAGS = ('-m32', '-O2', '-Wall', '-Wextra', '-Werror', '-Wno-array-bounds',
         '-Wno-missing-field-initializers', '-ffreestanding', '-fno-pie',
         '-fno-stack-protector', '-mgeneral-regs-only', '-nostdlib', '-static',
         '-Wl,-N,--section-start=.multiboot=0x100000,-Ttext=0x100100',
         '-Wl,--build-id=none,--no-warn-rwx-segments')


def compiled(*sources: Path) -> Path:
    """The program, which is named after its first source."""
    name = sources[0].stem
    folder = BUILD / f'bare-{name}'
    inputs = {file for source in sources for file in source.parent.iterdir()
              if file.is_file()}

    def make(_: Path) -> None:
        run([COMPILER, *FLAGS, '-o', folder / name, *sources],
            f'{sources[0].name} does not compile: see the errors above.')

    with locked(folder):
        return produce(folder, fingerprint(inputs, *FLAGS), make) / name


def options(name: str) -> List[Word]:
    """QEMU's options to boot one of the programs in SOURCE."""
    program = compiled(*(SOURCE / file for file in (f'{name}.c', *LIBRARY)))
    return ['-m', '16', '-no-reboot', '-kernel', program]


def reply(vm: Vm) -> str:
    """What the program says up to its next prompt."""
    return vm.expect('([^>]*)>')[1].decode()


def ask(vm: Vm, command: str, number: int = 0) -> str:
    vm.send(f'{command} {number:x}')
    return reply(vm)
