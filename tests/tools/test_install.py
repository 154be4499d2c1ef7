# SPDX-License-Identifier: GPL-2.0-or-later
"""make install, make deb and make patches."""

import os
import re
import shutil
import subprocess

import pictures
import qemutree
from project import BUILD, FIRMWARE, QEMU_TREE, ROOT, version
from vm import Vm

TEXT_PAGE, TEXT_BYTES = 0xb8000, 4000


def output_of(*command, **options):
    return subprocess.run(command, check=True, text=True,
                          stdout=subprocess.PIPE, **options).stdout


def make(*words):
    return output_of('make', '-C', ROOT, *words)


def check_boots_to_the_bios(prefix, folder):
    command = prefix / 'bin/qemu-system-laguna'
    # It looks for firmware below its prefix alone, not in the checkout.
    for searched in output_of(command, '-L', 'help', cwd=folder).splitlines():
        assert searched.startswith(str(prefix))
    for file in prefix.rglob('*'):
        assert prefix in file.resolve().parents

    for card in 'laguna', 'cirrus-gd5446':
        check_card_boots(command, card, folder)


def check_card_boots(command, card, folder):
    with Vm(['-device', card, '-k', 'de', '-vnc', f'unix:{folder}/vnc'],
            program=command) as vm:
        def check():
            vm.qmp('pmemsave', val=TEXT_PAGE, size=TEXT_BYTES,
                   filename=str(folder / 'text'))
            assert b'No bootable device' in (folder / 'text').read_bytes()[::2]

        pictures.eventually(check)
        screen = pictures.load(vm.screendump(folder / 'screen.png'))
        assert screen.shape == (400, 720, 3) and screen.any()


def test_install_and_uninstall(tmp_path):
    prefix = tmp_path / 'my programs'
    make('install', f'PREFIX={prefix}')
    check_boots_to_the_bios(prefix, tmp_path)
    page = output_of('man', 'qemu-system-laguna',
                     env={**os.environ, 'MANPATH': f'{prefix}/share/man'})
    assert 'vgamem_mb' in page and f'Laguna for QEMU {version()}' in page

    make('uninstall', f'PREFIX={prefix}')
    assert [file for file in prefix.rglob('*') if not file.is_dir()] == []


def check_driver_package(package, root):
    """What can be told without installing it, which make check-dkms does."""
    number = version().replace('-', '~')
    assert output_of('dpkg-deb', '-W', '--showformat',
                     '${Package} ${Version} ${Architecture}', package
                     ) == f'laguna-dkms {number} all'
    output_of('dpkg-deb', '--raw-extract', package, root)
    output_of('md5sum', '--check', 'DEBIAN/md5sums', cwd=root)
    assert 'GPL-2' in (root / 'usr/share/doc/laguna-dkms/copyright'
                       ).read_text()
    source = root / f'usr/src/laguna-{number}'
    assert {file.name for file in source.iterdir()} == {
        file.name for file in (ROOT / 'drivers/linux').iterdir()
        if file.suffix in ('.c', '.h', '.conf') or file.name == 'Kbuild'}
    for file in (source / 'dkms.conf', *root.glob('DEBIAN/p*')):
        assert number in file.read_text()


def test_package(tmp_path):
    package, driver = re.findall(r' is (.*\.deb)\n', make('deb'))
    check_driver_package(driver, tmp_path / 'driver')
    assert 'libsdl2' in output_of('dpkg-deb', '-f', package, 'Depends')
    assert output_of('dpkg-deb', '-f', package, 'Version').startswith(
        version().replace('-', '~') + '+qemu')

    root = tmp_path / 'root'
    output_of('dpkg-deb', '-x', package, root)
    # No other package has a file with one of these names.
    for file in root.rglob('*'):
        assert file.is_dir() or 'laguna' in str(file.relative_to(root))
    notices = root / 'usr/share/doc/laguna-qemu'
    for name in 'copyright', 'GPL-2', 'LGPL-3', 'qemu.LICENSE':
        assert (notices / name).stat().st_size > 500
    check_boots_to_the_bios(root / 'usr', tmp_path)


def test_series_applies(tmp_path):
    make('patches')
    tree = tmp_path / 'qemu'
    shutil.copytree(qemutree.ORIGINALS, tree)
    git = ['git', '-C', tree, '-c', 'user.name=Test',
           '-c', 'user.email=test@project.invalid']
    output_of(*git, 'init', '-q')
    output_of(*git, 'add', '.')
    output_of(*git, 'commit', '-q', '-m', 'QEMU')
    output_of(*git, 'am', *sorted((BUILD / 'patches').glob('*.patch')))

    # The result is the tree that has been built and tested.
    names = output_of(*git, 'ls-files').splitlines()
    assert {'hw/display/laguna/meson.build', 'system/vl.c',
            'pc-bios/vgabios-laguna.bin', 'pc-bios/vgabios-gd5446.bin',
            'tests/laguna/run-cases.py',
            'tests/streams/gd5464-format-1.txt'} <= set(names)
    for name in names:
        built = (FIRMWARE / name.removeprefix('pc-bios/')
                 if name.startswith('pc-bios/') else QEMU_TREE / name)
        assert (tree / name).read_bytes() == built.read_bytes()
