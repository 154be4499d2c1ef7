# SPDX-License-Identifier: GPL-2.0-or-later
"""The Laguna's UEFI driver under Debian's OVMF, GRUB and Linux."""

import collections
import re
import struct

import pytest

import debian
import efi
import fbdev
from ovmf import Uefi
from pictures import differences
from project import FIRMWARE, Failure

# VESA's refresh rates, and the VGA's
RATES = {'640x400': 70, '640x480': 60, '800x600': 60, '1024x768': 60,
         '1152x864': 75, '1280x1024': 60, '1600x1200': 60}
# A mode set clears memory in lines of this many bytes.
CLEARING_WIDTH = 4096

# `modes` are all that fit in the memory and the chip's clock, with the first
# to be set in front. `monitors` are what the EDIDs in gop/driver.c lead to,
# with a refresh rate where that is not in RATES.
Case = collections.namedtuple('Case', 'machine card modes monitors')
CASES = {
    'gd5464-pc': Case(
        'pc', 'laguna', '1024x768 640x400 640x480 800x600 1152x864',
        {'720p': ('1280x720', 60), 'odd-width': '1024x768',
         '1080p': '1152x864', '2160p': '1152x864',
         'no-blanking': ('1280x720', 60)}),
    # Its lines are padded, and the EDID's 75 Hz is beyond the chip.
    'gd5465-q35': Case(
        'q35', 'laguna,model=gd5465,vgamem_mb=8,xres=1400,yres=1050',
        '1400x1050 640x400 640x480 800x600 1024x768 1152x864 1280x1024 '
        '1600x1200',
        {'720p': ('1280x720', 60), 'odd-width': ('1360x768', 60),
         '1080p': ('1920x1080', 135e6 / 2080 / 1111), '2160p': '1600x1200',
         'no-blanking': ('1280x720', 60)}),
    # The preferred mode, 1024x768, does not fit, and blits take time.
    'gd5462-q35': Case(
        'q35', 'laguna,model=gd5462,vgamem_mb=2,engine-rate=100',
        '800x600 640x400 640x480',
        dict.fromkeys(('720p', 'odd-width', '1080p', '2160p', 'no-blanking'),
                      '800x600')),
}


def size_of(mode):
    return tuple(map(int, mode.split('x')))


def first_mode(case):
    return case.modes.split()[0]


def check_mode(vm, mode):
    size, rate = (mode, RATES.get(mode, 60)) if isinstance(mode, str) else mode
    state = vm.state()
    assert state['mode'] == size
    assert state['refresh-hz'] == pytest.approx(rate, rel=0.01)


def pixels_by_engine(vm):
    """Since the last mode set"""
    total = 0
    for width, height in re.findall(r'laguna_blit .* size (\d+)x(\d+)',
                                    (vm.folder / 'qemu.log').read_text()):
        total = (0 if int(width) == CLEARING_WIDTH
                 else total + int(width) * int(height))
    return total


def check_modes_and_blt(uefi, case):
    modes = iter(case.modes.split())
    events = []
    uefi.vm.qmp('trace-event-set-state', name='laguna_blit', enable=True)
    for event, numbers in uefi.check_gop('modes', 'arguments'):
        events.append(event)
        if event == 'mode':
            check_mode(uefi.vm, next(modes))
            assert pixels_by_engine(uefi.vm) == numbers[-1]
    uefi.vm.qmp('trace-event-set-state', name='laguna_blit', enable=False)
    assert events == ['mode'] * len(case.modes.split()) + ['arguments', 'done']


def check_long_waits(uefi):
    """The firmware's clock wraps every 4.7 seconds, so within one of these."""
    uefi.vm.qmp('qom-set', path='card', property='engine-rate', value=1)
    assert [event for event, _ in uefi.check_gop('long-fills')] == ['done']
    uefi.vm.qmp('qom-set', path='card', property='engine-rate', value=100)


def check_edid(edid, case):
    width, height = re.findall(r'res=(\d+)', case.card) or (1024, 768)
    assert edid.startswith(b'\0' + 6 * b'\xff' + b'\0')
    assert sum(edid) % 256 == 0 and b'QEMU Laguna' in edid
    assert edid[56] | edid[58] >> 4 << 8 == int(width)
    assert edid[59] | edid[61] >> 4 << 8 == int(height)


def check_driver_model(uefi, case):
    starts = {'started': first_mode(case), 'no-monitor': '800x600',
              **case.monitors, 'no-size': '640x400', 'bad-sum': '800x600',
              'cut-short': '800x600', 'only-if-none': first_mode(case)}
    events = []
    for event, numbers in uefi.check_gop('driver'):
        if event in ('unplug', 'plug'):
            uefi.vm.qmp('qom-set', path='card', property='monitor-connected',
                        value=event == 'plug')
            continue
        events.append(event)
        if event == 'edid':
            check_edid(uefi.read(numbers[0], 128), case)
        elif event == 'stopped':
            assert uefi.vm.state()['blank']
        elif event != 'done':
            check_mode(uefi.vm, starts[event])
    assert events == ['edid', 'stopped', *starts, 'done']


def check_linux(vm, case):
    width, height = size_of(first_mode(case))
    assert vm.shell('cat /proc/fb').split() == ['0', 'EFI', 'VGA']
    fbdev.write_text(vm, height // 16 + 10)
    fbdev.check_picture(vm, width, height, 32)


def pictures_on_qemus_vga(machine, case):
    """OVMF has a driver of its own for that card."""
    width, height = size_of(first_mode(case))
    uefi = Uefi(machine, f'VGA,xres={width},yres={height}', '-M', case.machine)
    with uefi.vm:
        return uefi.shell_picture(), uefi.grub_picture()


@pytest.mark.parametrize('name', CASES)
def test_uefi_from_shell_to_linux(machine, name):
    case = CASES[name]
    shell, grub = pictures_on_qemus_vga(machine, case)
    # The driver must leave alone a card that has no VGA ports.
    uefi = Uefi(machine, case.card, '-M', case.machine,
                '-device', 'laguna,vga=off,id=second')

    assert differences(uefi.shell_picture(), shell) is None
    check_modes_and_blt(uefi, case)
    if 'engine-rate' in case.card:
        check_long_waits(uefi)
    check_driver_model(uefi, case)
    assert differences(uefi.grub_picture(), grub) is None
    if 'gd5462' not in name:
        check_linux(uefi.boot_linux(), case)
    assert uefi.vm.complaints() == []
    second = uefi.vm.qmp('qom-get', path='second', property='state')
    assert 'no firmware' in second['blank-because']


def rom_images(rom):
    """Each image with its PCI data, as firmware walks them"""
    while True:
        signature, at = struct.unpack_from('<H22xH', rom)
        assert signature == 0xaa55 and at % 4 == 0
        tag, blocks, indicator = struct.unpack_from('<4s12xH3xB', rom, at)
        assert tag == b'PCIR' and 0 < 512 * blocks <= len(rom)
        yield rom[:512 * blocks], rom[at:]
        if indicator & 0x80:
            return
        rom = rom[512 * blocks:]


def test_uefi_driver_is_the_second_image_and_names_every_model():
    rom = (FIRMWARE / 'vgabios-laguna.bin').read_bytes()
    (_, bios_data), (image, data) = rom_images(rom)
    vendor, device_list, revision = struct.unpack_from('<4xH2xH2xB', data)
    *devices, end = struct.unpack_from('<4H', data, device_list)

    assert (bios_data[0x14], data[0x14]) == (0, 3)
    assert struct.unpack_from('<2xHIHHH', image) == (len(image) // 512, 0xef1,
                                                     11, 0x8664, 0)
    assert (vendor, revision) == (0x1013, 3)
    assert (sorted(devices), end) == ([0xd0, 0xd4, 0xd6], 0)


def test_uefi_headers_come_from_debian_if_not_installed(tmp_path, monkeypatch):
    def no_debian(packages, folder):
        raise Failure('apt-get is missing.')

    monkeypatch.setattr(efi, 'BUILD', tmp_path)
    monkeypatch.setattr(efi, 'SYSTEM_HEADERS', tmp_path / 'none')
    monkeypatch.setattr(debian, 'unpack_binaries', no_debian)
    with pytest.raises(Failure, match='(?s)apt-get is missing.*gnu-efi for'):
        efi.headers()

    monkeypatch.setattr(debian, 'unpack_binaries', lambda packages, folder:
                        (folder / 'usr/include/efi').mkdir(parents=True))
    assert efi.headers().is_dir()
