# SPDX-License-Identifier: GPL-2.0-or-later
"""A running machine moves from the QEMU of 'make' to the newer one."""

import pytest

import bare
import pictures
from conftest import CARDS
from project import BUILD, QEMU
from test_snapshots import MODES, finish_migration, save_stream
from vm import Vm

NEWER = BUILD / 'newer' / QEMU.name
# The newer build has few devices, so the machine has only those.
MACHINE = ['-machine', 'pc-q35-10.0,hpet=off,vmport=off', '-nodefaults']


def version_of(vm):
    numbers = vm.qmp('query-version')['qemu']
    return numbers['major'], numbers['minor']


@pytest.mark.parametrize('card', CARDS.values(), ids=CARDS)
def test_saved_machines_resume(card, tmp_path):
    options = [*MACHINE, '-device', card, *bare.options('scenes')]
    stream, screen = tmp_path / 'stream', tmp_path / 'screen.ppm'

    with Vm(options) as old:
        bare.reply(old)
        for name, mode in MODES.items():
            assert bare.ask(old, 'draw', mode) == ''
            picture = pictures.load(old.screendump(screen))
            assert picture.any()
            save_stream(old, stream)
            with Vm([*options, '-incoming', f'file:{stream}'], NEWER) as new:
                finish_migration(new)
                assert version_of(new) > version_of(old)
                assert pictures.differences(
                    pictures.load(new.screendump(screen)), picture) is None
                assert bare.ask(new, 'read') == 'whole', name
