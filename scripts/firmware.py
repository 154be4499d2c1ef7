# SPDX-License-Identifier: GPL-2.0-or-later
"""Collect the firmware that the emulator needs in build/firmware."""

import shutil
from pathlib import Path

import debian
from project import BUILD, FIRMWARE, QEMU_TREE, produce

PACKAGES = ('seabios', 'qemu-system-data', 'ipxe-qemu')
X86_IMAGES = ('bios*.bin', 'vgabios*.bin', 'efi-*.rom', 'pxe-*.rom',
              'kvmvapic.bin', 'linuxboot*.bin', 'multiboot*.bin', 'pvh.bin',
              'qboot.rom')


def _copy_stock_images(folder: Path) -> None:
    sources = [QEMU_TREE / 'pc-bios']
    # Debian's source package comes without the images.
    if not (sources[0] / 'bios-256k.bin').exists():
        root = produce(BUILD / 'firmware-packages', repr(PACKAGES),
                       lambda root: debian.unpack_binaries(PACKAGES, root))
        sources = [root / 'usr/share/qemu', root / 'usr/share/seabios']
    for source in sources:
        for pattern in X86_IMAGES:
            for image in source.glob(pattern):
                shutil.copy(image, folder)


def prepare(tree_key: str) -> None:
    produce(FIRMWARE, tree_key, _copy_stock_images)
