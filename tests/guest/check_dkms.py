# SPDX-License-Identifier: GPL-2.0-or-later
"""make check-dkms: laguna-dkms in a stock Debian, and the newest kernel.

Compiling in a guest takes minutes. The file's name keeps it out of make check.
"""

import shutil

import numpy as np
import pytest

import install
import linuxlint
import module
import pictures
import stock
from vm import PATIENCE, share_options

CARD = 'laguna,video-pattern=on'
COMPILING_SECONDS = 12 * PATIENCE
TRACES = ('dkms status; dpkg-query -W | grep laguna; '
          'grep -l laguna /lib/modules/*/modules.*; '
          "find / -xdev -iname '*laguna*'; :")


@pytest.mark.parametrize('toolchain', [module.for_guest, module.for_newest])
def test_it_builds_without_warnings(toolchain):
    assert linuxlint.warnings(toolchain()) == ''


def reboot(vm):
    vm.send('systemctl reboot')
    vm.expect('shell ready\n', 2 * PATIENCE)
    vm.shell('udevadm settle')


def check_console_is_the_drivers(vm):
    assert 'laguna' in vm.shell('cat /proc/fb')
    bpp, pitch = map(int, vm.shell(
        'cd /sys/class/graphics/fb0 && cat bits_per_pixel stride; cd').split())
    assert bpp == 32
    data = np.random.default_rng(0).bytes(768 * pitch)
    (vm.folder.parent / 'files/noise').write_bytes(data)
    vm.shell('mount -t 9p files /mnt && systemctl stop getty@tty1 && '
             r"printf '\033[?25l' >/dev/tty1")
    expected = pictures.from_masks(
        pictures.pixel_values(data, 1024, 768, pitch, bpp),
        (0xff0000, 0xff00, 0xff))

    def check():
        vm.shell('cat /mnt/noise >/dev/fb0 && sleep 1')
        assert pictures.differences(vm.screen(), expected) is None

    pictures.eventually(check)


def test_the_package_in_a_stock_debian(machine, tmp_path):
    files = tmp_path / 'files'
    files.mkdir()
    shutil.copy(install.driver_deb(), files / 'package.deb')
    vm = machine(CARD, *stock.options(), *share_options('files', files))
    vm.expect('shell ready\n', 2 * PATIENCE)
    assert vm.shell(TRACES) == ''
    assert vm.screen().shape == (400, 720, 3)

    vm.shell('mount -t 9p files /mnt && DEBIAN_FRONTEND=noninteractive '
             'apt-get -y install /mnt/package.deb </dev/null',
             COMPILING_SECONDS)
    assert vm.shell('dkms status').endswith(': installed\n')
    assert 'warning' not in vm.shell(
        'cat /var/lib/dkms/laguna/kernel-*/log/make.log')

    reboot(vm)
    for device in 'drm/card0', 'video4linux/video0':
        assert vm.shell(f'readlink /sys/class/{device}/device/driver'
                        ).endswith('/laguna\n')
    check_console_is_the_drivers(vm)
    assert vm.kernel_warnings() == []
    assert vm.complaints() == []

    vm.shell('apt-get -y remove laguna-dkms </dev/null', COMPILING_SECONDS)
    assert vm.shell(TRACES) == ''
