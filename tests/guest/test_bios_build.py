# SPDX-License-Identifier: GPL-2.0-or-later
"""The ROM image, and where its source comes from."""

import graphlib
import re
import struct
import subprocess

import pytest

import debian
import vgabios
from project import FIRMWARE, ROOT, Failure


@pytest.mark.parametrize('chip, device', [('laguna', 0xd4), ('gd5446', 0xb8)])
def test_image_is_a_pci_rom_of_the_size_that_migration_knows(chip, device):
    image = (FIRMWARE / f'vgabios-{chip}.bin').read_bytes()
    data, = struct.unpack_from('<H', image, 0x18)

    assert len(image) == 64 * 1024
    assert image[:2] == b'\x55\xaa'
    assert sum(image[:512 * image[2]]) % 256 == 0
    assert image[2] <= 2 * 46, 'the rest is for the UEFI driver'
    assert struct.unpack_from('<4sHH', image, data) == (b'PCIR', 0x1013,
                                                        device)


@pytest.mark.parametrize('chip', vgabios.CHIPS)
def test_calls_go_one_way(chip):
    """And what a UEFI driver shares needs only what platform.h declares."""
    def symbols(kind):
        lines = subprocess.check_output(
            [f'{vgabios.CROSS_PREFIX}nm', '-gA', kind, *files], text=True)
        return [(line.split(':')[0], line.split()[-1])
                for line in lines.splitlines()]

    folder = vgabios.FOLDER / chip / 'out/firmware'
    files = [str(file) for file in folder.glob('*/*.o')]
    home = {symbol: file for file, symbol in symbols('--defined-only')}
    needs = {file: [] for file in files}
    for file, symbol in symbols('--undefined-only'):
        needs[file].append(symbol)
    assert len(files) > 20
    graphlib.TopologicalSorter(
        {file: {home[symbol] for symbol in needs[file] if symbol in home}
         for file in files}).prepare()

    platform = re.findall(r'(\w+)\(',
                          (ROOT / 'firmware/bios/platform.h').read_text())
    shared = [file for file in files
              if not file.startswith(f'{folder}/bios/')]
    assert not [symbol for file in shared for symbol in needs[file]
                if home.get(symbol) not in shared and symbol not in platform]


def test_image_that_does_not_fit_fails_the_build():
    with pytest.raises(Failure, match='takes 66048 bytes'):
        vgabios.padded(bytes(64 * 1024 + 512))


@pytest.fixture
def build(tmp_path, monkeypatch):
    """A build folder with no Debian, where compiling copies a tree's mark"""
    def no_debian(package, folder):
        raise Failure('apt-get is missing.')

    def compile_mark(chip, source, tree):
        (tree / 'out').mkdir()
        (tree / 'out/vgabios.bin').write_bytes(
            (source / 'vgasrc/vgahw.h').read_bytes())

    folder = tmp_path / 'build'
    folder.mkdir()
    monkeypatch.delenv('SEABIOS_SRC', raising=False)
    monkeypatch.setattr(debian, 'unpack_source', no_debian)
    monkeypatch.setattr(vgabios, 'BUILD', folder)
    monkeypatch.setattr(vgabios, 'FOLDER', folder / 'vgabios')
    monkeypatch.setattr(vgabios, '_compile', compile_mark)
    return folder


def seabios_tree(folder, mark):
    (folder / 'vgasrc').mkdir(parents=True)
    (folder / 'vgasrc/vgahw.h').write_bytes(mark)
    return str(folder)


def mark_in_image():
    return vgabios.image('gd5446').rstrip(b'\xff')


def test_choice_of_source(build, tmp_path, monkeypatch):
    (build / 'qemu-src.choice').write_text(str(tmp_path / 'qemu'))
    with pytest.raises(Failure, match='(?s)apt-get is missing.*SEABIOS_SRC'):
        mark_in_image()

    seabios_tree(tmp_path / 'qemu/roms/seabios', b"QEMU's")
    assert mark_in_image() == b"QEMU's"

    monkeypatch.setenv('SEABIOS_SRC', seabios_tree(tmp_path / 'own', b'own'))
    assert mark_in_image() == b'own'
    monkeypatch.setenv('SEABIOS_SRC', str(tmp_path))
    with pytest.raises(Failure, match='not a SeaBIOS source tree'):
        mark_in_image()
    monkeypatch.delenv('SEABIOS_SRC')
    assert mark_in_image() == b'own'
    monkeypatch.setenv('SEABIOS_SRC', '')
    assert mark_in_image() == b"QEMU's"
