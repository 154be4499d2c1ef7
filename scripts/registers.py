# SPDX-License-Identifier: GPL-2.0-or-later
"""Write the register reference from the device's own table, or --check it."""

import sys
from typing import Any, Dict, Iterator, List, Sequence

from project import ROOT, Failure, main
from vm import Vm

Register = Dict[str, Any]

# Each page: its title, and each chip on it with its -device options
PAGES = {
    'registers.rst': ('Laguna register reference', {
        '5462': 'laguna,model=gd5462',
        '5464': 'laguna,model=gd5464',
        '5465': 'laguna,model=gd5465',
    }),
    'gd5446-registers.rst': ('GD5446 register reference', {
        '5446': 'cirrus-gd5446',
    }),
}

INTRODUCTION = """\
Each register is in one of three states:

modelled
  It does what the manual says.
stored only
  It keeps its value and does nothing. Single fields are marked so too.
inferred
  It works, but on the word of drivers or of an assumption, not of a manual.
  Check it on a real card.

The register is given with its place and width, its value after reset with the
default memory size, and its writable bits. A value that differs between the
chips is given for each.
"""


def _read(device: str) -> List[Register]:
    with Vm(['-accel', 'qtest', '-nodefaults',
             '-device', f'{device},id=card']) as vm:
        registers: List[Register] = vm.qmp('qom-get', path='card',
                                           property='registers')
    return registers


def _place(register: Register) -> str:
    space, offset = register['space'], register['offset']
    places = [f'{space}{offset:02X}' if space in ('SR', 'GR', 'CR', 'AR')
              else f'{space} {offset:X}h']
    if 'read-offset' in register:
        places.append(f"read at {register['read-offset']:X}h")
    if 'mmio-offset' in register:
        places.append(f"MMIO {register['mmio-offset']:X}h")
    return ', '.join(places)


def _values(variants: Sequence[Register], key: str) -> str:
    values = [f"{each[key]:0{2 * each['size']}X}" for each in variants]
    return values[0] if len(set(values)) == 1 else ' / '.join(values)


def _field(field: Dict[str, Any]) -> str:
    mask = field['mask']
    high, low = mask.bit_length() - 1, (mask & -mask).bit_length() - 1
    return (f"{field['name']} [{high}{f':{low}' if low < high else ''}]" +
            (' (read only)' if field['read-only'] else '') +
            (' (stored only)' if field['stored-only'] else ''))


def _row(chips: Dict[str, Register], all_chips: int) -> Iterator[str]:
    variants = list(chips.values())
    last = variants[-1]
    only = '' if len(chips) == all_chips else f" ({', '.join(chips)})"
    yield f"{last['name']}{only}"
    yield _place(last)
    yield str(8 * last['size'])
    yield _values(variants, 'value')
    yield _values(variants, 'writable')
    yield last['support']
    yield ', '.join(_field(field) for field in last['fields'])


def _page(title: str, devices: Dict[str, str]) -> Iterator[str]:
    units: Dict[str, Dict[str, Dict[str, Register]]] = {}
    for chip, device in devices.items():
        for register in _read(device):
            unit = units.setdefault(register['unit'], {})
            unit.setdefault(register['name'], {})[chip] = register

    yield '.. SPDX-License-Identifier: GPL-2.0-or-later'
    yield ".. Written by 'make docs' from the register table. Do not edit.\n"
    yield f"{title}\n{'=' * len(title)}\n\n{INTRODUCTION}"
    prefix = 'gd5446-reg' if '5446' in devices else 'reg'
    for name, registers in units.items():
        yield ''.join(f'.. _{prefix}-{each}:\n' for each in registers)
        yield f"{name}\n{'-' * len(name)}\n\n.. csv-table::"
        yield '   :delim: |'
        yield ('   :header-rows: 1\n\n'
               '   Register|Place|Bits|Reset|Writable|State|Fields')
        for chips in registers.values():
            yield '   ' + '|'.join(_row(chips, len(devices)))
        yield ''


def _generate() -> None:
    for name, (title, devices) in PAGES.items():
        page = ROOT / 'docs' / name
        text = '\n'.join(_page(title, devices))
        if '--check' not in sys.argv:
            page.write_text(text)
        elif not page.exists() or page.read_text() != text:
            raise Failure(f"docs/{name} is out of date. Run 'make docs'.")


if __name__ == '__main__':
    main(_generate)
