# SPDX-License-Identifier: GPL-2.0-or-later
"""Collect the firmware that the emulator needs in build/firmware."""

import shutil
from pathlib import Path
from typing import Sequence

import debian
import vgabios
from project import BUILD, FIRMWARE, QEMU_TREE, locked, produce

PACKAGES = ('seabios', 'qemu-system-data', 'ipxe-qemu')
X86_IMAGES = ('bios*.bin', 'vgabios*.bin', 'efi-*.rom', 'pxe-*.rom',
              'kvmvapic.bin', 'linuxboot*.bin', 'multiboot*.bin', 'pvh.bin',
              'qboot.rom')
# Whatever the other machines may ask for
OTHER_IMAGES = ('*.bin', '*.dtb', '*.img', '*.lid', '*.ndrv', '*.rom',
                'openbios-*', 'palcode-*', 'u-boot*')


def _copy_stock_images(folder: Path, patterns: Sequence[str]) -> None:
    sources = [QEMU_TREE / 'pc-bios']
    # Debian's source package comes without the images.
    if not (sources[0] / 'bios-256k.bin').exists():
        root = produce(BUILD / 'firmware-packages', repr(PACKAGES),
                       lambda root: debian.unpack_binaries(PACKAGES, root))
        sources = [root / 'usr/share/qemu', root / 'usr/share/seabios']
    for source in sources:
        for pattern in patterns:
            for image in source.glob(pattern):
                shutil.copy(image, folder)


def _install(image: bytes, file: Path) -> None:
    """Replace the file in one step, since a QEMU may be starting."""
    if not file.exists() or file.read_bytes() != image:
        new = file.with_suffix('.new')
        new.write_bytes(image)
        new.replace(file)


def prepare(tree_key: str, other_machines: bool = False) -> None:
    patterns = X86_IMAGES + (OTHER_IMAGES if other_machines else ())
    with locked(FIRMWARE):
        produce(FIRMWARE, repr((tree_key, patterns)),
                lambda folder: _copy_stock_images(folder, patterns))
        for chip in vgabios.CHIPS:
            _install(vgabios.image(chip), FIRMWARE / vgabios.name(chip))
