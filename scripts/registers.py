# SPDX-License-Identifier: GPL-2.0-or-later
"""Write the register reference, or --check it.

The device's own table gives the numbers, and docs/registers/*.ini the words.
There, a section names the registers that it serves. 'does' says what they do,
'tests' names the qtests that show it, and each other key describes a field.
"""

import configparser
import re
import sys
from typing import Any, Dict, Iterator, List, NamedTuple, Sequence, Set

from project import ROOT, Failure, main
from vm import Vm

Register = Dict[str, Any]
Variants = Dict[str, Register]  # by chip
Words = Dict[str, str]


class Page(NamedTuple):
    file: str
    title: str
    anchor: str
    words: str
    devices: Dict[str, str]


PAGES = (
    Page('registers.rst', 'Laguna register reference', 'reg', 'laguna.ini', {
        '5462': 'laguna,model=gd5462',
        '5464': 'laguna,model=gd5464',
        '5465': 'laguna,model=gd5465',
    }),
    Page('gd5446-registers.rst', 'GD5446 register reference', 'gd5446-reg',
         'gd5446.ini', {'5446': 'cirrus-gd5446'}),
)
SHARED_WORDS = 'vga.ini'

INTRODUCTION = """\
Each register is in one of three states:

modelled
  It does what the manual says, and the qtests that are named show it. To run
  one, give its last two words to ``make check-qtest ONLY=``.
stored only
  It keeps its value and does nothing that a guest can see. Single fields are
  marked so too.
inferred
  It works, but on the word of drivers or of an assumption, since no manual
  says how it should. Check it on a real card.

A register is given with its place and width, its value after reset with the
default memory size, and its writable bits. A value that differs between the
chips is given for each. SR, GR, CR and AR are the VGA's indexed registers.
"""


def _read(device: str) -> List[Register]:
    with Vm(['-accel', 'qtest', '-nodefaults',
             '-device', f'{device},id=card']) as vm:
        registers: List[Register] = vm.qmp('qom-get', path='card',
                                           property='registers')
    return registers


def _read_words(file: str) -> Dict[str, Words]:
    parser = configparser.ConfigParser(interpolation=None, delimiters=['='])
    setattr(parser, 'optionxform', str)
    parser.read_string((ROOT / 'docs/registers' / file).read_text('utf-8'))
    words: Dict[str, Words] = {}
    for section in parser.sections():
        for name in section.split():
            words.setdefault(name, {}).update(
                (key, ' '.join(text.split()))
                for key, text in parser[section].items())
    return words


def _listed_tests() -> Set[str]:
    """The cases that the qtest programs add, as FOLDER/GROUP/CASE."""
    added = re.compile(r'\badd_case\w*\((?:"[^"]*",\s*)?"([^"]+)"')
    return {f'{source.parent.name}/{case}'
            for source in (ROOT / 'tests/qtest').glob('*/*.c')
            for case in added.findall(source.read_text('utf-8'))}


def _gaps(register: Register, words: Words, tests: Set[str]) -> Iterator[str]:
    for key in 'does', *(field['name'] for field in register['fields']):
        if key not in words:
            yield f"has no line for '{key}'"
    if register['support'] != 'stored only' and 'tests' not in words:
        yield f"is {register['support']}, but names no test"
    for test in words.get('tests', '').split():
        if test not in tests:
            yield f'names the test {test}, which no qtest program has'


def _place(register: Register) -> str:
    space, offset = register['space'], register['offset']
    places = [f'{space} index {offset:02X}h' if space in ('SR', 'GR', 'CR',
                                                          'AR')
              else f'{space} {offset:X}h']
    if 'read-offset' in register:
        places.append(f"read at {register['read-offset']:X}h")
    if 'mmio-offset' in register:
        places.append(f"MMIO {register['mmio-offset']:X}h")
    return ', '.join(places)


def _values(variants: Sequence[Register], key: str) -> str:
    values = [f"{each[key]:0{2 * each['size']}X}h" for each in variants]
    return values[0] if len(set(values)) == 1 else ' / '.join(values)


def _field(field: Dict[str, Any], words: Words) -> str:
    mask = field['mask']
    high, low = mask.bit_length() - 1, (mask & -mask).bit_length() - 1
    return (f"- ``{field['name']}`` [{high}{f':{low}' if low < high else ''}]"
            f"{', read only' if field['read-only'] else ''}"
            f"{', stored only' if field['stored-only'] else ''}: "
            f"{words[field['name']]}")


def _entry(page: Page, chips: Variants, words: Words) -> Iterator[str]:
    variants = list(chips.values())
    last = variants[-1]
    name = last['name']
    only = ('' if len(chips) == len(page.devices)
            else f"; GD{' and GD'.join(chips)} only")
    tests = ', '.join(f'``{test}``' for test in words.get('tests', '').split())

    yield f".. _{page.anchor}-{name}:\n\n{name}\n{'~' * len(name)}\n"
    yield f"{words['does']}\n"
    yield (f"*{_place(last)}; {8 * last['size']} bits; reset "
           f"{_values(variants, 'value')}; writable "
           f"{_values(variants, 'writable')}{only}.* "
           f"**{last['support'].capitalize()}**"
           f"{f': {tests}' if tests else ''}.\n")
    if last['fields']:
        yield ''.join(f'{_field(field, words)}\n' for field in last['fields'])


def _join_words(page: Page, registers: Dict[str, Register]
                ) -> Dict[str, Words]:
    """Each register's words: the chip's own, over those that are shared."""
    shared, own = _read_words(SHARED_WORDS), _read_words(page.words)
    tests = _listed_tests()
    words = {name: {**shared.get(name, {}), **own.get(name, {})}
             for name in registers}
    gaps = [f'{name} {gap}' for name, register in registers.items()
            for gap in _gaps(register, words[name], tests)]
    gaps += [f'{name} is no register' for name in own if name not in registers]
    if gaps:
        raise Failure(f'mend docs/registers/{page.words} or {SHARED_WORDS}:\n'
                      + '\n'.join(gaps))
    return words


def _lines(page: Page) -> Iterator[str]:
    units: Dict[str, Dict[str, Variants]] = {}
    latest: Dict[str, Register] = {}
    for chip, device in page.devices.items():
        for register in _read(device):
            unit = units.setdefault(register['unit'], {})
            unit.setdefault(register['name'], {})[chip] = register
            latest[register['name']] = register
    words = _join_words(page, latest)

    yield '.. SPDX-License-Identifier: GPL-2.0-or-later'
    yield (".. Written by 'make docs' from the register table and "
           "docs/registers/. Do not edit.\n")
    yield f"{page.title}\n{'=' * len(page.title)}\n\n{INTRODUCTION}"
    yield '.. contents:: Units\n   :local:\n   :depth: 1\n'
    for unit_name, registers in units.items():
        yield f"{unit_name}\n{'-' * len(unit_name)}\n"
        for name, chips in registers.items():
            yield from _entry(page, chips, words[name])


def _generate() -> None:
    for page in PAGES:
        path = ROOT / 'docs' / page.file
        text = '\n'.join(_lines(page))
        if '--check' not in sys.argv:
            path.write_text(text, 'utf-8')
        elif not path.exists() or path.read_text('utf-8') != text:
            raise Failure(f"docs/{page.file} is out of date. Run 'make docs'.")


if __name__ == '__main__':
    main(_generate)
