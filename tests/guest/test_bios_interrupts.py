# SPDX-License-Identifier: GPL-2.0-or-later
"""The video BIOS beside a program's interrupt handlers, and under a system."""

import re

import pytest

from bios import BUFFER, DONE, KEEP, LINEAR, Client

HANDLER, TICKS, LOOP = 0x5000, 0x5100, 0x5200
TIMER_HZ = 1193182

# INC WORD [CS:TICKS]; PUSHA; then `more`; MOV AL,20h; OUT 20h,AL; POPA; IRET
COUNT, FINISH = b'\x2e\xff\x06\x00\x51\x60', b'\xb0\x20\xe6\x20\x61\xcf'
# MOV AH,3; XOR BX,BX; INT 10h
GET_CURSOR = b'\xb4\x03\x31\xdb\xcd\x10'
# MOV AX,BP; INT 10h; DEC SI; JNZ to the start; IRET
REPEAT = b'\x89\xe8\xcd\x10\x4e\x75\xf9\xcf'


def ticks_during(client, calls, ax, more=b'', **registers):
    """With the timer at 1 kHz. The caller's loop lets no interrupt in."""
    client.write(HANDLER, COUNT + more + FINISH)
    client.write(LOOP, REPEAT)
    client.store(TICKS, 4, 0)
    client.store(4 * 8, 4, HANDLER)
    count = TIMER_HZ // 1000
    for port, value in ((0x43, 0x34), (0x40, count & 0xff), (0x40, count >> 8),
                        (0x21, 0xfe)):
        client.command('o', port, 1, value)
    result = client.far_call(LOOP, bp=ax, si=calls, **registers)
    client.command('o', 0x21, 1, 0xff)
    return client.number(TICKS, 2), result


@pytest.mark.parametrize('own_stack', (False, True))
def test_timer_runs_while_waiting_for_the_retrace(client, own_stack):
    """After function 00h, the handler's own call finds that stack in use."""
    client.int10(0x5f if own_stack else 0x4f02, bx=0x101)
    for ax, count in (0x4f07, 0), (0x4f09, 1):
        ticks, result = ticks_during(client, 30, ax, GET_CURSOR, bx=0x80,
                                     cx=count)
        assert 29 * 1000 / 60 <= ticks <= 32 * 1000 / 60
        assert result[:3] == (DONE, 0x80, count)


def test_timer_runs_while_reading_the_monitor(client):
    ticks, result = ticks_during(client, 1, 0x4f15, bx=1)
    assert result.ax == DONE
    # 128 bytes of nine bits take longer than this at 100 kHz.
    assert ticks >= 11


def test_bell(client):
    client.int10(3)
    client.vm.qmp('trace-event-set-state', name='memory_region_ops_write',
                  enable=True)
    ticks, _ = ticks_during(client, 1, 0x0e07)
    client.vm.qmp('trace-event-set-state', name='memory_region_ops_write',
                  enable=False)
    speaker = re.findall(r'addr 0x61 value (\w+)',
                         (client.vm.folder / 'qemu.log').read_text())
    assert [int(value, 16) & 3 for value in speaker] == [3, 0]
    assert 50 < ticks < 500
    assert client.int10(0x0300).dx == 0


def calls_that_reach_the_card(client):
    for call in (dict(ax=0x4f02, bx=0x101), dict(ax=0x4f01, cx=0x117),
                 dict(ax=0x4f08, bx=0x800), dict(ax=0x4f15, bx=1),
                 dict(ax=0x4f04, cx=15, dx=1), dict(ax=0x4f04, cx=15, dx=2),
                 dict(ax=0x4f02, bx=0x117 | LINEAR | KEEP),
                 dict(ax=0x1200, bx=0x80), dict(ax=0x1200, bx=0x32),
                 dict(ax=0x0003)):
        client.int10(**call)
        yield call


def test_configuration_address_is_left_as_found(client):
    client.command('o', 0xcf8, 4, 0x80000844)
    for call in calls_that_reach_the_card(client):
        assert client.command('i', 0xcf8, 4) == [0x80000844], call


def test_bar_is_at_a0000h_only_briefly(machine):
    """The longest stay is for a byte from the monitor."""
    client = Client(machine, 'laguna')
    for name in 'pci_update_mappings_*', 'memory_region_ops_*':
        client.vm.qmp('trace-event-set-state', name=name, enable=True)
    list(calls_that_reach_the_card(client))
    client.vm.qmp('stop')

    stays = re.findall(r'(?s)mappings_add[^\n]*,0xa0000\+(.*?)mappings_del',
                       (client.vm.folder / 'qemu.log').read_text())
    assert len(stays) > 128
    assert max(stay.count('\n') for stay in stays) < 400


def test_print_screen_prints_every_row(client):
    # MOV DI,[CS:TICKS]; MOV [CS:DI],AL; INC WORD [CS:TICKS]; then the status
    printer = b'\x57\x2e\x8b\x3e\x00\x51\x2e\x88\x05\x5f\x2e\xff\x06\x00\x51'
    paper = 0x8000
    client.store(4 * 0x17, 4, HANDLER)
    client.int10(3)
    client.int10(0x1112)
    client.write(BUFFER, b'last')
    client.int10(0x1300, bx=7, cx=4, dx=49 << 8 | 75)
    client.int10(0x1200, bx=0x20)

    def printed(status):
        client.write(HANDLER, printer + bytes([0xb4, status, 0xcf]))
        client.store(TICKS, 4, paper)
        client.far_call(client.number(4 * 5, 4))
        return (client.read(paper, client.number(TICKS, 2) - paper),
                client.number(0x500))

    assert printed(0x90) == (
        b'\r\n' + 49 * (80 * b' ' + b'\r\n') + 75 * b' ' + b'last \r\n', 0)
    out_of_paper = 0x20
    assert printed(out_of_paper) == (b'\r', 0xff)
