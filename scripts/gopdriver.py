# SPDX-License-Identifier: GPL-2.0-or-later
"""Build the Laguna's UEFI driver, and add it to a ROM as its second image."""

import struct
from pathlib import Path

import efi
from project import BUILD, ROOT, Failure, fingerprint, locked, produce, say

OURS = ROOT / 'firmware'
SOURCE_FOLDERS = ('common', 'laguna', 'uefi')
FOLDER = BUILD / 'gop-driver'
NAME = 'laguna-gop.efi'

VENDOR, DEVICES, CLASS = 0x1013, (0x00d4, 0x00d0, 0x00d6), b'\0\0\3'

# The PCI Firmware Specification's layout, and UEFI's header for it
BLOCK = 512
SIGNATURE, EFI_SIGNATURE = 0xaa55, 0x0ef1
EFI_HEADER = struct.Struct('<HHIHH10xHH2x')
PCI_DATA = struct.Struct('<4sHHHHB3sH2xBB6x')
PCI_DATA_POINTER, PCI_DATA_ALIGNMENT, INDICATOR = 0x18, 4, 0x15
REVISION_3_0, EFI_CODE, LAST_IMAGE = 3, 3, 0x80
# Where SeaBIOS keeps the byte that makes its image's sum 0
CHECKSUM = 6


def _compile(folder: Path) -> None:
    say('Building the UEFI driver')
    efi.compile_image(folder / NAME, efi.BOOT_SERVICE_DRIVER, [
        f'-I{OURS}', f'-I{OURS}/laguna', f'-I{OURS}/uefi',
        *(file for name in SOURCE_FOLDERS
          for file in sorted((OURS / name).glob('*.c')))])


def driver() -> bytes:
    """The driver, built first if anything has changed."""
    inputs = [file for name in SOURCE_FOLDERS
              for file in (OURS / name).iterdir()]
    with locked(FOLDER):
        produce(FOLDER,
                fingerprint([*inputs, Path(__file__), Path(efi.__file__)]),
                _compile)
        return (FOLDER / NAME).read_bytes()


def _rom_image(program: bytes) -> bytes:
    """QEMU adapts only the first image's device ID, so this lists them all."""
    devices = struct.pack(f'<{len(DEVICES)}H2x', *DEVICES)
    start = efi.aligned(EFI_HEADER.size + PCI_DATA.size + len(devices), 16)
    blocks = efi.aligned(start + len(program), BLOCK) // BLOCK
    headers = (
        EFI_HEADER.pack(SIGNATURE, blocks, EFI_SIGNATURE,
                        efi.BOOT_SERVICE_DRIVER, efi.MACHINE_X64, start,
                        EFI_HEADER.size) +
        PCI_DATA.pack(b'PCIR', VENDOR, DEVICES[0], PCI_DATA.size,
                      PCI_DATA.size, REVISION_3_0, CLASS, blocks, EFI_CODE,
                      LAST_IMAGE) + devices)
    return (headers.ljust(start, b'\0') + program).ljust(blocks * BLOCK, b'\0')


def after(bios: bytes) -> bytes:
    """The BIOS's image, marked as not the last, and then the driver's."""
    first = bytearray(bios)
    data, = struct.unpack_from('<H', first, PCI_DATA_POINTER)
    if data % PCI_DATA_ALIGNMENT:
        raise Failure("the video BIOS's PCI data is not aligned, so UEFI "
                      'would not find the driver. Mend '
                      'firmware/bios/seabios.patch.')
    first[data + INDICATOR] &= ~LAST_IMAGE
    first[CHECKSUM] = (first[CHECKSUM] - sum(first)) % 256
    return bytes(first) + _rom_image(driver())
