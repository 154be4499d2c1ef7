# SPDX-License-Identifier: GPL-2.0-or-later
"""Machines for the guest tests."""

import contextlib
import itertools
import re
import shutil

import pytest

import bios
import guest
import linuxdriver
import pictures
from project import QEMU, ROOT, fingerprint, locked, produce
from vm import Vm, linux_options

PROGRAMS = ROOT / 'tests/guest/linux'
# But for the first, these come when the host holds the guest's CPU up.
NOT_OUR_FAULT = ('out-of-tree module taints kernel|hrtimer: interrupt took|'
                 'clocksource|TSC|sched_clock|hogged CPU')
SCRATCH_BYTES = 16 << 20
CARDS = {**{model: f'laguna,model={model}'
            for model in ('gd5462', 'gd5464', 'gd5465')},
         'gd5446': 'cirrus-gd5446'}


class Machine(Vm):
    """QEMU with one card, whose ID is 'card', and a log of guest errors."""

    def __init__(self, folder, card, options, program):
        self.folder = folder
        self.scratch = folder / 'scratch.img'
        with open(self.scratch, 'wb') as scratch:
            scratch.truncate(SCRATCH_BYTES)
        super().__init__(['-device', f'{card},id=card', '-nic', 'none',
                          '-d', 'guest_errors', '-D', folder / 'qemu.log',
                          *options(self)], program)

    def screen(self, card=None):
        return pictures.load(self.screendump(self.folder / 'screen.ppm', card))

    def state(self):
        return self.qmp('qom-get', path='card', property='state')

    def pci_identity(self):
        """The subsystem's two IDs, and whether BAR0 is prefetchable"""
        card, = (device for device in self.qmp('query-pci')[0]['devices']
                 if device['qdev_id'] == 'card')
        return (card['id']['subsystem-vendor'], card['id']['subsystem'],
                card['regions'][0]['prefetch'])

    def complaints(self, *others):
        log = self.folder / 'qemu.log'
        lines = log.read_text().splitlines() if log.exists() else []
        return [line for line in lines
                if line.split(':')[0] in ('card', *others)]

    def suspend(self):
        """To RAM, and back"""
        def is_asleep():
            assert self.qmp('query-status')['status'] == 'suspended'

        self.send('echo mem >/sys/power/state; echo "awake $?"')
        pictures.eventually(is_asleep)
        self.qmp('system_wakeup')
        self.expect('awake 0\n')

    def kernel_warnings(self):
        """All that Linux has logged as a warning or worse since it booted"""
        log = self.shell('dmesg -r').split('Run /init as init process')[-1]
        return [line for line in re.findall(r'^<[0-4]>(.*)', log, re.M)
                if not re.search(NOT_OUR_FAULT, line)]

    def output_of(self, command):
        """A command's binary output, by way of the scratch disk."""
        size = self.shell(f'{command} >/tmp/output && '
                          'dd if=/tmp/output of=/dev/vda bs=64k conv=fsync '
                          '2>/dev/null && wc -c </tmp/output')
        return self.scratch.read_bytes()[:int(size.split()[-1])]

    def point_at(self, x, y):
        state = self.state()
        self.qmp('input-send-event', events=[
            {'type': 'abs',
             'data': {'axis': axis, 'value': (2 * at + 1) * 0x4000 // size}}
            for axis, at, size in (('x', x, state['width']),
                                   ('y', y, state['height']))])


@pytest.fixture(params=CARDS)
def card(request):
    """The test runs on each of the four cards."""
    return CARDS[request.param]


@pytest.fixture
def machine(tmp_path):
    """machine(card, *options) starts QEMU, until the end of the test."""
    numbers = itertools.count()

    with contextlib.ExitStack() as stack:
        def start(card, *options, linux=None, program=QEMU, scratch=False,
                  initramfs=guest.INITRAMFS):
            def all_options(new):
                disk = ['-drive', f'file={new.scratch},format=raw,if=virtio']
                if linux is None:
                    return [*options, *disk] if scratch else options
                return [*linux_options(linux, initramfs), *options, *disk]

            folder = tmp_path / f'machine{next(numbers)}'
            folder.mkdir()
            return stack.enter_context(
                Machine(folder, card, all_options, program))

        yield start


@pytest.fixture
def linux(machine):
    """linux(card, *options, command_line='') boots to the serial shell."""
    def boot(card, *options, command_line=''):
        guest.prepare()
        vm = machine(card, *options, linux=command_line)
        vm.expect('shell ready\n')
        return vm

    return boot


def _compiled(source):
    folder = guest.GUEST / f'program-{source.stem}'
    program = folder / source.stem
    with locked(folder):
        produce(folder, fingerprint([source, *PROGRAMS.glob('*.h')]),
                lambda _: guest.compile_program(program, [source]))
    return program


@pytest.fixture(scope='session')
def driver_image():
    """The guest with laguna.ko, and with each linux/NAME.c as NAME."""
    guest.prepare()
    programs = [_compiled(source) for source in PROGRAMS.glob('*.c')]

    def fill(root):
        (root / 'usr/local/bin').mkdir(parents=True)
        for program in programs:
            shutil.copy(program, root / 'usr/local/bin')

    return linuxdriver.image('driver-tests', fingerprint(programs), fill)


@pytest.fixture
def driver(machine, driver_image):
    """Like `linux`, with driver_image. It loads the driver if `load`."""
    def boot(card, *options, command_line='', load=True):
        vm = machine(card, *options, linux=command_line,
                     initramfs=driver_image)
        vm.expect('shell ready\n')
        if load:
            vm.shell('modprobe laguna')
        return vm

    return boot


@pytest.fixture(params=('gd5464', 'gd5446'))
def client(machine, request):
    """A caller of each of the two BIOSes, which must break no rule."""
    started = bios.Client(machine, CARDS[request.param])
    yield started
    assert started.complaints() == []
