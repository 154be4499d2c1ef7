# SPDX-License-Identifier: GPL-2.0-or-later
"""Pictures as arrays of rows, columns and RGB, from the card and elsewhere."""

import struct
import subprocess
import time

import numpy as np
from PIL import Image

from vm import PATIENCE


def load(file):
    with Image.open(file) as image:
        return np.array(image.convert('RGB')).astype(int)


def write_hd_clip(file):
    """Its colour is (32, 192, 64), by the equations of BT.709."""
    subprocess.run(['ffmpeg', '-v', 'error', '-f', 'lavfi', '-i',
                    'nullsrc=s=320x180:d=0.5,format=yuv420p,geq=144:88:63,'
                    'setparams=colorspace=bt709', '-colorspace', 'bt709',
                    file], check=True)


def widen(values, bits):
    return values << (8 - bits) | values >> (2 * bits - 8)


def pixel_values(data, width, height, pitch, bpp):
    size = bpp // 8
    rows = np.frombuffer(data, np.uint8, pitch * height).reshape(height, pitch)
    pixels = rows[:, :width * size].reshape(height, width, size).astype(int)
    return sum(pixels[..., byte] << 8 * byte for byte in range(size))


def from_masks(values, masks):
    def channel(mask):
        shift = (mask & -mask).bit_length() - 1
        return widen((values & mask) >> shift, bin(mask).count('1'))

    return np.stack([channel(mask) for mask in masks], axis=-1)


def from_xwd(data):
    (header, _, _, depth, width, height, _, _, _, _, _, bpp, pitch, _, red,
     green, blue, _, _, colours) = struct.unpack_from('>20I', data)
    values = pixel_values(data[header + 12 * colours:], width, height, pitch,
                          bpp)
    if depth > 8:
        return from_masks(values, (red, green, blue))
    palette = np.zeros((256, 3), int)
    for entry in range(colours):
        pixel, *rgb = struct.unpack_from('>I3H', data, header + 12 * entry)
        palette[pixel] = np.array(rgb) >> 8
    return palette[values]


def from_yuv(y, u, v):
    """BT.601's equations, for limited range."""
    y, u, v = (y - 16) * 255 / 219, u - 128, v - 128
    rgb = (y + 1.596 * v, y - 0.392 * u - 0.813 * v, y + 2.017 * u)
    return np.clip(np.stack(np.broadcast_arrays(*rgb), axis=-1), 0, 255)


def differences(a, b, tolerance=0):
    """The box (left, top, right, bottom) round all that differs, or None."""
    assert a.shape == b.shape
    rows, columns = np.nonzero((abs(a - b) > tolerance).any(axis=-1))
    if not rows.size:
        return None
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1


def eventually(check, seconds=PATIENCE / 10):
    """Repeat `check` until its assertions hold: guests draw at their pace."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            return check()
        except AssertionError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.3)
