# SPDX-License-Identifier: GPL-2.0-or-later
"""Compile C into a UEFI image for x86-64.

The compiler makes a position-independent ELF file, which is then rewritten as
PE32+, so no linker with support for that format is needed.
"""

import itertools
import platform
import struct
from pathlib import Path
from typing import Dict, List, NamedTuple, Sequence

import debian
from project import BUILD, ROOT, Failure, Word, locked, produce, run

APPLICATION, BOOT_SERVICE_DRIVER = 10, 11
MACHINE_X64 = 0x8664

COMPILER = 'gcc' if platform.machine() == 'x86_64' else 'x86_64-linux-gnu-gcc'
SYSTEM_HEADERS = Path('/usr/include/efi')
LAYOUT = ROOT / 'firmware/uefi/image.lds'
OPTIONS = ('-std=gnu11', '-Os', '-Wall', '-DGNU_EFI_USE_MS_ABI',
           '-ffreestanding', '-fshort-wchar', '-fno-strict-aliasing',
           '-fno-stack-protector', '-fcf-protection=none', '-mno-red-zone',
           '-mgeneral-regs-only', '-fpie', '-ffunction-sections',
           '-fdata-sections', '-nostdlib', '-static-pie', '-T', str(LAYOUT),
           '-Wl,--gc-sections,--build-id=none')

PAGE, FILE_ALIGNMENT = 0x1000, 0x200
R_X86_64_RELATIVE = 8
PE32_PLUS = 0x20b
EXECUTABLE_AT_ANY_ADDRESS = 0x0022
RELOCATABLE_WITH_NO_EXECUTE = 0x0140
DIRECTORIES, RELOCATION_DIRECTORY = 16, 5
RELOCATE_64_BITS = 0xa000
SECTION_FLAGS = {'.text': 0x60000020, '.data': 0xc0000040,
                 '.reloc': 0x42000040}


class Section(NamedTuple):
    address: int
    data: bytearray


def aligned(number: int, unit: int) -> int:
    return number + -number % unit


def headers() -> Path:
    """gnu-efi's. A machine of another kind has only its own installed."""
    if (SYSTEM_HEADERS / 'x86_64/efibind.h').is_file():
        return SYSTEM_HEADERS
    folder = BUILD / 'gnu-efi'
    try:
        with locked(folder):
            produce(folder, debian.SUITE,
                    lambda root: debian.unpack_binaries(['gnu-efi'], root))
    except Failure as failure:
        raise Failure("the UEFI driver needs gnu-efi's headers, and Debian's "
                      f'cannot be had: {failure}\nTo do without Debian: '
                      f'install gnu-efi for x86-64 in {SYSTEM_HEADERS}.'
                      ) from None
    return folder / 'usr/include/efi'


def _elf_sections(elf: bytes) -> Dict[str, Section]:
    table, size, count, strings = struct.unpack_from('<40xQ10xHHH', elf)
    entries = [struct.unpack_from('<I12xQQQ', elf, table + i * size)
               for i in range(count)]
    names = elf[entries[strings][2]:]
    return {names[name:names.index(0, name)].decode():
            Section(address, bytearray(elf[offset:offset + length]))
            for name, address, offset, length in entries}


def _relocations(data: Section, rela: bytes) -> bytearray:
    """Store each pointer in `data`, and return PE's list of their places."""
    places: List[int] = []
    for place, kind, value in struct.iter_unpack('<QQQ', rela):
        if kind != R_X86_64_RELATIVE or place < data.address:
            raise Failure('the linker has left a relocation that a UEFI image '
                          'cannot have. Build with GCC and GNU ld.')
        struct.pack_into('<Q', data.data, place - data.address, value)
        places.append(place)
    blocks = bytearray()
    for page, group in itertools.groupby(sorted(places), lambda n: n // PAGE):
        words = [RELOCATE_64_BITS | place % PAGE for place in group]
        words += [0] * (len(words) % 2)
        blocks += struct.pack(f'<II{len(words)}H', page * PAGE,
                              8 + 2 * len(words), *words)
    return blocks


def _end(section: Section) -> int:
    return aligned(section.address + len(section.data), PAGE)


def _pe_headers(sections: Dict[str, Section], entry: int,
                subsystem: int) -> bytes:
    text, data, reloc = sections.values()
    directories = bytearray(8 * DIRECTORIES)
    struct.pack_into('<II', directories, 8 * RELOCATION_DIRECTORY,
                     reloc.address, len(reloc.data))
    optional = struct.pack(
        '<H2xII4xII8xII16xII4xHH36xI', PE32_PLUS, len(text.data),
        len(data.data), entry, text.address, PAGE, FILE_ALIGNMENT, _end(reloc),
        FILE_ALIGNMENT, subsystem, RELOCATABLE_WITH_NO_EXECUTE,
        DIRECTORIES) + directories
    dos = struct.Struct('<2s58xI')
    return (dos.pack(b'MZ', dos.size) +
            struct.pack('<4sHH12xHH', b'PE', MACHINE_X64, len(sections),
                        len(optional), EXECUTABLE_AT_ANY_ADDRESS) + optional)


def _to_pe(elf: bytes, subsystem: int) -> bytes:
    entry, = struct.unpack_from('<24xQ', elf)
    found = _elf_sections(elf)
    data = found['.data']
    reloc = Section(_end(data), _relocations(data, found['.rela.dyn'].data))
    sections = {'.text': found['.text'], '.data': data, '.reloc': reloc}
    head, body = _pe_headers(sections, entry, subsystem), b''
    for name, (address, contents) in sections.items():
        stored = aligned(len(contents), FILE_ALIGNMENT)
        head += struct.pack('<8s4I12xI', name.encode(), len(contents), address,
                            stored, FILE_ALIGNMENT + len(body),
                            SECTION_FLAGS[name])
        body += contents.ljust(stored, b'\0')
    return head.ljust(FILE_ALIGNMENT, b'\0') + body


def compile_image(target: Path, subsystem: int, arguments: Sequence[Word]
                  ) -> None:
    """`arguments` are the sources, with any more options for the compiler."""
    elf = target.with_suffix('.elf')
    include = headers()
    run([COMPILER, *OPTIONS, '-isystem', include, '-isystem',
         include / 'x86_64', '-o', elf, *arguments],
        f'{target.name} does not compile: see the errors above.')
    target.write_bytes(_to_pe(elf.read_bytes(), subsystem))
