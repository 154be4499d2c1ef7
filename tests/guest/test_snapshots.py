# SPDX-License-Identifier: GPL-2.0-or-later
"""Whole machines, saved while they run: by release 1.0, and by this one."""

import json
import subprocess
import sys
import time

import numpy as np
import pytest

import bare
import release
from pictures import differences
from project import QEMU_TREE
from vm import PATIENCE

MODES = {'3': 0x03, '4': 0x04, '12h': 0x12, '13h': 0x13, 'X': 0xffff,
         '101h': 0x101}
DAC_READ, DAC_WRITE, DAC_DATA, CR = 0x3c7, 0x3c8, 0x3c9, 0x3d4
SR, CONFIG_ADDRESS, CONFIG_DATA = 0x3c4, 0xcf8, 0xcfc
REVISION_IN_SLOT_2 = 0x80001008


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def monitor(vm, line):
    """The commands that are used here say nothing unless they fail."""
    assert vm.qmp('human-monitor-command', **{'command-line': line}) == ''


def add_disk(vm, file):
    """A disk for snapshots, which is made if it is not there."""
    is_new = not file.exists()
    file.touch()
    vm.qmp('blockdev-add', driver='file', filename=str(file),
           **{'node-name': 'file'})
    if is_new:
        vm.qmp('blockdev-create', **{'job-id': 'format'},
               options={'driver': 'qcow2', 'file': 'file', 'size': 0})
        wait_until(lambda: vm.qmp('query-jobs')[0]['status'] == 'concluded')
        vm.qmp('job-dismiss', id='format')
    vm.qmp('blockdev-add', driver='qcow2', file='file',
           **{'node-name': 'disk'})


def finish_migration(vm):
    def status():
        return vm.qmp('query-migrate').get('status')

    wait_until(lambda: status() in ('completed', 'failed'))
    assert status() == 'completed'


def save_stream(vm, file):
    vm.qmp('migrate-set-parameters', **{'max-bandwidth': 1 << 40})
    vm.qmp('migrate', uri=f'file:{file}')
    finish_migration(vm)
    wait_until(lambda: vm.qmp('query-status')['status'] == 'postmigrate')
    vm.qmp('cont')


def out(vm, port, *values):
    for value in values:
        bare.ask(vm, 'out', port << 8 | value)


@pytest.fixture
def start(machine, card):
    """start(*options) gives a machine with the program of bare/scenes.c."""
    return lambda *options, **how: machine(card, *bare.options('scenes'),
                                           *options, **how)


@pytest.fixture
def resume(start):
    def from_stream(file):
        vm = start('-incoming', f'file:{file}')
        finish_migration(vm)
        return vm

    return from_stream


def drawing(vm, mode):
    assert bare.reply(vm) == ''
    assert bare.ask(vm, 'draw', mode) == ''
    return vm


def test_machines_of_release_1_0_resume(start, resume, tmp_path):
    program, options = release.emulator()
    disk = tmp_path / 'snapshots.qcow2'
    pictures = {}

    with start(*options, program=program) as old:
        bare.reply(old)
        add_disk(old, disk)
        for name, mode in MODES.items():
            assert bare.ask(old, 'draw', mode) == ''
            pictures[name] = old.screen()
            assert len(np.unique(pictures[name] @ [1 << 16, 1 << 8, 1])) >= 4
            monitor(old, f'savevm mode-{name}')
            save_stream(old, tmp_path / name)
            assert bare.ask(old, 'read') == 'whole'

    def check(vm, name):
        # The DAC's six bits count: release 1.0 widened them in another way.
        assert differences(vm.screen() >> 2, pictures[name] >> 2) is None, name
        assert bare.ask(vm, 'read') == 'whole', name

    loading = start('-S')
    add_disk(loading, disk)
    for name in MODES:
        monitor(loading, f'loadvm mode-{name}')
        loading.qmp('cont')
        check(loading, name)
        with resume(tmp_path / name) as vm:
            check(vm, name)

    # The old BIOS goes on in the guest's memory, and the machine saves again.
    for name in '101h', '13h', '3':
        assert bare.ask(loading, 'draw', MODES[name]) == ''
        save_stream(loading, tmp_path / 'again')
        with resume(tmp_path / 'again') as vm:
            check(vm, name)


def test_a_gd5446_of_release_1_0_keeps_its_identity(machine, tmp_path):
    """One QEMU goes back and forth between an old machine and a new one."""
    def start(*options, **how):
        vm = machine('cirrus-gd5446', *bare.options('scenes'),
                     '-action', 'reboot=reset', *options, **how)
        assert bare.reply(vm) == ''
        add_disk(vm, tmp_path / 'snapshots.qcow2')
        return vm

    def identity(vm):
        """With the revision, SR15 and SR17[5:3]"""
        def read(port):
            return int(bare.ask(vm, 'in', port), 16)

        def sequencer(index):
            out(vm, SR, index)
            return read(SR + 1)

        monitor(vm, f'o /w {CONFIG_ADDRESS} {REVISION_IN_SLOT_2}')
        return (*vm.pci_identity(), read(CONFIG_DATA), sequencer(0x15),
                sequencer(0x17) >> 3 & 7)

    program, options = release.emulator()
    with start(*options, program=program) as vm:
        old = identity(vm)
        monitor(vm, 'savevm old')
    assert old == (0, 0, False, 0, 0, 0)

    vm = start()
    new = identity(vm)
    assert new == (0x1af4, 0x1100, True, 0x45, 4, 0b100)
    monitor(vm, 'savevm new')
    monitor(vm, 'loadvm old')
    monitor(vm, 'savevm old-again')
    for name, expected in ('old', old), ('new', new), ('old-again', old):
        monitor(vm, f'loadvm {name}')
        assert identity(vm) == expected, name
        vm.qmp('system_reset')
        bare.reply(vm)
        assert identity(vm) == expected, name


def test_machines_keep_the_rom_that_they_were_saved_with(machine, tmp_path):
    """The stream has the ROM's name and size, and a reset runs it again."""
    def start(card, *options, **how):
        return machine(card, *bare.options('scenes'), *options, **how)

    def has_stock_rom(vm):
        vm.qmp('pmemsave', val=0xc0000, size=0xc000,
               filename=str(tmp_path / 'rom'))
        return b'SeaBIOS VBE' in (tmp_path / 'rom').read_bytes()

    ours, stock = 'cirrus-gd5446', 'cirrus-gd5446,romfile=vgabios-cirrus.bin'
    program, options = release.emulator()
    assert not has_stock_rom(drawing(start(ours), MODES['3']))

    for old in start(ours, *options, program=program), start(stock):
        picture = drawing(old, MODES['101h']).screen()
        save_stream(old, tmp_path / 'stream')
        for card in ours, stock:
            with start(card, '-incoming', f'file:{tmp_path / "stream"}') as vm:
                finish_migration(vm)
                assert differences(vm.screen() >> 2, picture >> 2) is None
                vm.qmp('set-action', reboot='reset')
                vm.qmp('system_reset')
                assert bare.ask(drawing(vm, MODES['101h']), 'read') == 'whole'
                assert has_stock_rom(vm)


def test_a_palette_that_looks_like_a_subsection(start, resume, tmp_path):
    """The stream marks a subsection with 5, its name's length and its name."""
    colours = b'\x05\x05crtc'
    vm = drawing(start(), MODES['13h'])
    add_disk(vm, tmp_path / 'snapshots.qcow2')

    def palette(vm):
        out(vm, DAC_READ, 0)
        return [int(bare.ask(vm, 'in', DAC_DATA), 16) & 0x3f for _ in colours]

    out(vm, DAC_WRITE, 0)
    out(vm, DAC_DATA, *colours)
    monitor(vm, 'savevm palette')
    save_stream(vm, tmp_path / 'stream')
    bare.ask(vm, 'draw', MODES['3'])
    monitor(vm, 'loadvm palette')
    for loaded in vm, resume(tmp_path / 'stream'):
        assert palette(loaded) == [byte & 0x3f for byte in colours]


def fields(value, path=''):
    """Each field that the script shows, by its path, as bytes."""
    if isinstance(value, dict):
        for name, member in value.items():
            yield from fields(member, f'{path}/{name}')
    elif isinstance(value, list):
        yield path, b''.join(data for each in value
                             for _, data in fields(each))
    elif isinstance(value, str):
        yield path, bytes.fromhex(value.split('(')[0].removeprefix('0x'))


def test_qemus_script_decodes_a_stream(start, tmp_path):
    colours, addresses = bytes([11, 22, 33, 44, 55, 60]), b'\x12\x34\x56\x78'
    vm = drawing(start(), MODES['13h'])
    out(vm, DAC_WRITE, 7)
    out(vm, DAC_DATA, *colours)
    for index, value in enumerate(addresses, 0x0c):
        out(vm, CR, index)
        out(vm, CR + 1, value)
    save_stream(vm, tmp_path / 'stream')

    sections = json.loads(subprocess.run(
        [sys.executable, QEMU_TREE / 'scripts/analyze-migration.py', '-f',
         tmp_path / 'stream'], check=True, stdout=subprocess.PIPE).stdout)
    shown = dict(fields({name: section for name, section in sections.items()
                         if 'laguna' in name or 'gd5446' in name}))
    assert any(path.endswith('cr') and data[0x0c:0x10] == addresses
               for path, data in shown.items())
    assert any('palette' in path and data[3 * 7:3 * 9] == colours
               for path, data in shown.items())


def test_rules_are_checked_after_going_back_in_time(start, tmp_path):
    """The guest is a minute ahead, and writing registers, at the load."""
    vm = drawing(start('-icount', 'shift=10'), MODES['101h'])
    add_disk(vm, tmp_path / 'snapshots.qcow2')
    monitor(vm, 'savevm early')
    bare.ask(vm, 'later', 60)
    monitor(vm, 'loadvm early')

    before = len(vm.complaints())
    bare.ask(vm, 'break')
    assert any('CR1B' in line or 'CR51' in line
               for line in vm.complaints()[before:])
