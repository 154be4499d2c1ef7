# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's GRUB for the BIOS, on a disk of its own."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

BOOT_SECTOR = Path('/usr/lib/grub/i386-pc/boot.img')
FONT = '/usr/share/grub/ascii.pf2'


def make_background(file, width, height):
    """Tiles of many colours, which compress well"""
    tiles = np.random.default_rng(1).integers(0, 256, (height // 8 + 1,
                                                       width // 8, 3))
    picture = tiles.repeat(8, axis=0).repeat(8, axis=1)[:height]
    Image.fromarray(picture.astype(np.uint8)).save(file)
    return picture


def disk(folder, driver, mode, script):
    """It shows the folder's background.png, and then runs the script."""
    shutil.copy(FONT, folder / 'font.pf2')
    (folder / 'grub.cfg').write_text(f'''
        loadfont /font.pf2
        set gfxmode={mode}
        terminal_output gfxterm
        background_image /background.png
        {script}''')
    subprocess.run(['tar', '-cf', 'files.tar', 'font.pf2', 'grub.cfg',
                    'background.png'], cwd=folder, check=True)
    subprocess.run(['grub-mkimage', '-O', 'i386-pc', '-o', 'core.img',
                    '-m', 'files.tar', '-p', '(memdisk)', 'memdisk', 'tar',
                    'normal', driver, 'gfxterm', 'gfxterm_background', 'png',
                    'echo', 'serial', 'terminal', 'sleep'], cwd=folder,
                   check=True)
    image = folder / 'disk.img'
    image.write_bytes((BOOT_SECTOR.read_bytes() +
                       (folder / 'core.img').read_bytes()).ljust(1 << 20))
    return image
