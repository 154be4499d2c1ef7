# SPDX-License-Identifier: GPL-2.0-or-later
"""The Linux driver's flips, events and CRCs, and its comings and goings."""

import binascii
import errno
import re

import numpy as np
import pytest

import fbdev
import kms
import ovmf
from kms import VGA, XGA, Client, Refused, colours
from pictures import eventually

# Time is counted in instructions, so the host's load does not matter.
ICOUNT = '-icount', 'shift=2,sleep=off'
CRC = '/sys/kernel/debug/dri/0/crtc-0/crc'
CONNECTOR = '/sys/class/drm/card0-VGA-1'
DRIVER = '/sys/bus/pci/drivers/laguna'
FLIPS = 45


def signature(picture, source):
    """CCITT's CRC, of one bit of each pixel"""
    channel = ('red', 'green', 'blue').index(source[:-1])
    bits = picture[..., channel] >> int(source[-1]) & 1
    return binascii.crc_hqx(np.packbits(bits).tobytes(), 0xffff)


def check_events(events, mode):
    """Callers may try again: Linux can be busy at a sync with other work."""
    frames, stamps, arrivals = events.T
    assert (np.diff(frames) == 1).all()
    assert np.diff(stamps) == pytest.approx(mode.frame_us, rel=0.005)
    # The stamp is the first line's time, and the event comes in that frame.
    blanking = mode.frame_us * (mode.vtotal - mode.vsync) / mode.vtotal
    assert (arrivals - stamps > -blanking).all()
    assert (arrivals - stamps < mode.frame_us / 2).all()


def summed_flips(client, buffers, source):
    """The events, and the sum of each frame that has one"""
    vm = client.vm
    # One line of the shell's, since an idle guest's time runs fast.
    vm.shell(f"echo {source.replace('green7', 'auto')} >{CRC}/control; "
             f'cat {CRC}/data >/tmp/crc 3>&- & sleep 0.1; '
             f'echo flips {client.crtc} {FLIPS} '
             f"{' '.join(str(buffer.id) for buffer in buffers)} >&3; "
             'head -n 1 <&4 >/tmp/events; kill $!; wait $!; true')
    events = np.array(vm.shell('cat /tmp/events').split()[1:], int)
    results = re.findall(r'(0x\w+) (0x\w+)', vm.shell('cat /tmp/crc'))
    return events.reshape(FLIPS, 3), {int(frame, 16) - 1: int(value, 16)
                                      for frame, value in results}


def check_flips(client, mode, source='green7'):
    """The chip's own sum of each frame shows that it had one whole picture."""
    buffers = [client.noisy_buffer('XR24', mode) for _ in range(3)]
    wanted = [signature(colours('XR24', buffer.values), source)
              for buffer in buffers]
    client.set_mode(mode, buffers[-1])

    def check():
        events, sums = summed_flips(client, buffers, source)
        right = [sums[frame] == wanted[i % 3]
                 for i, frame in enumerate(events[:, 0]) if frame in sums]
        if not all(right):
            pytest.fail(f'frames are torn or misnumbered: {right}')
        check_events(events, mode)
        assert len(right) >= FLIPS // 2 - 2

    eventually(check)
    return buffers


def check_sums_outlast_a_mode(client):
    buffer = client.noisy_buffer('RG16', VGA)
    wanted = signature(colours('RG16', buffer.values), 'red7')
    client.vm.shell(f'echo red7 >{CRC}/control; exec 5<{CRC}/data')
    client.set_mode(VGA, buffer)
    # The kernel has kept up to 128 older ones.
    client.vm.shell(f'head -n 140 <&5 | grep -q " {wanted:#010x}" && '
                    f'exec 5<&- && ! echo red8 2>/dev/null >{CRC}/control')


def check_interrupt_faults(client, buffers, mode):
    def check():
        client.vm.qmp('qom-set', path=client.card, property='irq-fault',
                      value=fault)
        check_events(client.flips(10, buffers), mode)
        assert client.vm.qmp('qom-get', path=client.card,
                             property='irq-fault') == 'none'

    for fault in 'drop', 'spurious':
        eventually(check)


def check_cursor_does_not_wait(client, buffer):
    def check():
        _, first, stamp, _, extra_flip, moved, second, *_ = client.ask(
            'hurry', client.crtc, buffer.id)
        assert extra_flip == -errno.EBUSY
        assert moved - stamp < XGA.frame_us / 2 and second == first + 1

    image = client.buffer('AR24', np.full((64, 64), 0xffffffff))
    client.ask('cursor', client.crtc, kms.CURSOR_IMAGE, image.handle, 64, 0, 0)
    eventually(check)
    client.ask('cursor', client.crtc, kms.CURSOR_IMAGE, 0, 0, 0, 0)


def interrupts(vm):
    return sum(int(line.split()[1]) for line in
               vm.shell('cat /proc/interrupts').splitlines()
               if 'laguna' in line)


def check_monitor_is_noticed(vm):
    """Reading these files does not make the driver look."""
    def has(name, first_line):
        def check():
            assert vm.shell(f'head -n 1 {CONNECTOR}/{name}') == first_line
        eventually(check)

    for name, value in ('xres', 800), ('yres', 600):
        vm.qmp('qom-set', path='card', property=name, value=value)
    has('modes', '800x600\n')
    for status in 'disconnected', 'connected':
        vm.qmp('qom-set', path='card', property='monitor-connected',
               value=status == 'connected')
        has('status', f'{status}\n')


def test_flips_follow_the_beam(driver):
    vm = driver('laguna,engine-rate=1', *ICOUNT)
    with Client(vm) as client:
        check_flips(client, VGA, 'red0')
        before = interrupts(vm)
        # Two of these do not fit.
        buffers = check_flips(client, XGA)
        assert interrupts(vm) - before >= FLIPS
        check_interrupt_faults(client, buffers, XGA)
        check_cursor_does_not_wait(client, buffers[0])
        vm.qmp('qom-set', path='card', property='monitor-connected',
               value=False)
        vm.qmp('qom-set', path='card', property='video-signal', value=False)
        check_flips(client, XGA, 'blue3')
        vm.qmp('qom-set', path='card', property='monitor-connected',
               value=True)
        check_sums_outlast_a_mode(client)
    check_monitor_is_noticed(vm)
    assert vm.complaints() == [] and vm.kernel_warnings() == []


def test_cards_that_no_firmware_has_touched(driver):
    """One has no interrupt, and the other two share theirs."""
    vm = driver('laguna,model=gd5462,vga=off,irq=off,romfile=,addr=8', *ICOUNT,
                '-vga', 'none',
                '-device', 'laguna,model=gd5465,vga=off,id=second,addr=9',
                '-device', 'laguna,id=third,romfile=,addr=0xd')
    assert 'laguna, laguna' in vm.shell('cat /proc/interrupts')
    with Client(vm) as client:
        check_flips(client, XGA)
    for device, card in ('card1', 'second'), ('card2', 'third'):
        with Client(vm, device, card) as client:
            buffers = [client.noisy_buffer('RG16', VGA) for _ in range(3)]
            client.set_mode(VGA, buffers[0])
            check_interrupt_faults(client, buffers, VGA)
            client.check_buffer(buffers[0])
    assert vm.complaints('second', 'third') == []
    assert vm.kernel_warnings() == []


def check_console(vm):
    fbdev.write_text(vm, 12)
    fbdev.check_picture(vm, 1024, 768, 32)


def check_suspend(client):
    """Waking resets the card."""
    vm = client.vm
    primary = client.noisy_buffer('RG16', VGA)
    table = client.random.integers(0, 256, (256, 3))
    image = np.full((64, 64), 0xff4080c0)
    client.set_mode(VGA, primary)
    client.set_gamma(table)
    client.commit(cursor=client.plane(client.buffer('AR24', image), 64, 64,
                                      -5, 9))
    vm.suspend()
    client.check(kms.with_gamma(kms.with_cursor(
        colours('RG16', primary.values), image, -5, 9), table))
    assert (np.diff(client.flips(3, [primary] * 3)[:, 0]) > 0).all()


def check_unbinding(client):
    """In the middle of flips, with a reader of CRCs and a mapped console"""
    vm = client.vm
    buffer = client.noisy_buffer('XR24', XGA)
    client.set_mode(XGA, buffer)
    address = vm.shell(f'cd {DRIVER}; echo 0000:*; cd').strip()
    vm.shell(f'exec 5</dev/fb0; cat {CRC}/data >/dev/null 2>&1 3>&- &')
    client.start('flips', client.crtc, 1000, *[buffer.id] * 3)
    vm.shell(f'sleep 0.3; echo {address} >{DRIVER}/unbind')
    with pytest.raises(Refused, match='ENODEV'):
        client.answer()
    assert vm.state()['blank']
    vm.shell(f'echo {address} >{DRIVER}/bind; exec 5<&-')


def check_removal(vm):
    """From the bus, while a program has the device open"""
    vm.shell('exec 5<$(ls /dev/dri/card*); '
             f'echo 1 >$(ls -d {DRIVER}/0*)/remove; '
             'echo 1 >/sys/bus/pci/rescan; exec 5<&-')
    assert vm.shell('cat /sys/bus/i2c/devices/*/name') == 'Laguna DDC\n'


def test_suspend_unbinding_and_loading_again(driver):
    vm = driver('laguna')
    with Client(vm) as client:
        check_suspend(client)
        check_unbinding(client)
    check_console(vm)
    check_removal(vm)
    check_console(vm)
    vm.shell('rmmod laguna; modprobe laguna')
    check_console(vm)
    assert vm.complaints() == [] and vm.kernel_warnings() == []


def test_mode_from_the_command_line_with_no_monitor(driver):
    vm = driver('laguna,monitor-connected=off',
                command_line='video=VGA-1:1600x1200-16@60e')
    fbdev.write_text(vm, 12)
    fbdev.check_picture(vm, 1600, 1200, 16)
    assert vm.complaints() == []


def test_linux_driver_takes_over_from_uefi(driver):
    vm = driver('laguna', '-M', 'q35', *ovmf.FLASH, load=False)
    assert 'EFI' in vm.shell('cat /proc/fb')
    vm.shell('modprobe laguna')
    assert vm.shell('cat /proc/fb').split() == ['0', 'lagunadrmfb']
    check_console(vm)
    assert vm.complaints() == [] and vm.kernel_warnings() == []
