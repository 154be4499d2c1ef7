# SPDX-License-Identifier: GPL-2.0-or-later
"""The benchmark's guest part: one program under TCG, on each card in turn."""

import contextlib
import ctypes
import os
import statistics
import time
from typing import Dict, List, NamedTuple, Sequence

import bare
from project import Failure, Word
from vm import Vm

CARDS = {'laguna': 'laguna', 'gd5446': 'cirrus-gd5446'}
VGA, CIRRUS = ('VGA',), ('cirrus-vga',)
BOTH = VGA + CIRRUS
ROUNDS = 11
TURN_SECONDS = 0.02
# Long enough for a thread that has answered to fall asleep
SETTLE_SECONDS = 0.002


class Row(NamedTuple):
    name: str
    work: str
    peers: Sequence[str]
    target: float
    # How many of `work` a pass of the guest's program does
    in_pass: int = 1


ROWS = (
    Row('palette', 'Palette load with rep outsb', BOTH, 1.25),
    Row('status', 'Poll of 3DAh', BOTH, 1.5, 100),
    Row('gr8', 'Word write to GR8', BOTH, 1.0, 100),
    Row('sr2', 'Word write to SR2', BOTH, 1.0, 100),
    Row('banks', 'VBE bank switch and a line', BOTH, 1.0, 16),
    *(Row(f'{kind}-{width}', f'{kind.title()} of {width}x{height}', CIRRUS,
          0.4)
      for kind in ('fill', 'copy')
      for width, height in ((8, 16), (32, 32), (100, 100))),
    Row('text-8', 'Text from the host, 8x16', CIRRUS, 1.0),
    Row('text-640', 'Text from the host, 640x16', CIRRUS, 1.0),
    Row('pixels', 'Mode 12h pixel by the bit mask', BOTH, 1.0, 100),
    Row('columns', 'Mode X column', BOTH, 1.0),
    Row('frames', 'Mode 13h frame', BOTH, 1.0),
    Row('teletype', 'BIOS teletype, a line', BOTH, 1.0),
    *(Row(f'set-{mode}', f'BIOS mode set, {mode}h', VGA, 1.5)
      for mode in ('3', '12', '13', '101')),
)


class TimedVm(Vm):
    """One card under TCG"""

    def __init__(self, device: str, options: Sequence[Word]) -> None:
        super().__init__(['-accel', 'tcg', '-device', device, '-nic', 'none',
                          *options])
        self.device = device
        self._clock = ctypes.c_int()
        if ctypes.CDLL(None).clock_getcpuclockid(self.process.pid,
                                                 ctypes.byref(self._clock)):
            raise Failure("this system does not tell a process's CPU time.")

    def cpu_seconds(self) -> float:
        """The kernel's count is exact only for threads that sleep."""
        time.sleep(SETTLE_SECONDS)
        return time.clock_gettime(self._clock.value)


class Machine(TimedVm):
    """The program on one card, halted between its turns."""

    def __init__(self, device: str) -> None:
        super().__init__(device, bare.options('bench'))
        self._passes = 1

    def do(self, command: str, number: int = 0) -> None:
        if complaint := bare.ask(self, command, number):
            raise Failure(f'the work was not done on {self.device}: '
                          f'{complaint}')

    def turn(self) -> float:
        """The CPU time of one pass, over all of QEMU's threads."""
        before = self.cpu_seconds()
        self.do('run', self._passes)
        return (self.cpu_seconds() - before) / self._passes

    def prepare(self, row: Row) -> None:
        """Warm the row's code up, and find how many passes fill a turn."""
        self.do(row.name)
        self._passes = 1
        for _ in range(4):
            self._passes = max(round(TURN_SECONDS / self.turn()), 1)


def _measure(row: Row, machines: Sequence[Machine]) -> Dict[str, List[float]]:
    times: Dict[str, List[float]] = {each.device: [] for each in machines}
    for machine in machines:
        machine.prepare(row)
    for _ in range(ROUNDS):
        for machine in machines:
            times[machine.device].append(machine.turn() / row.in_pass * 1e6)
    for machine in machines:
        machine.do('check')
    return times


def report(row: Row, card: str, times: Dict[str, List[float]]) -> bool:
    """Print a line of the table, and tell whether it meets its target."""
    peer = min(row.peers, key=lambda peer: statistics.median(times[peer]))
    ours = times[CARDS[card]]
    ratio = round(statistics.median(
        our / their for our, their in zip(ours, times[peer])), 2)
    met = ratio <= row.target
    print(f'{row.name:9}{row.work:31}{card:7}{peer:11}'
          f'{statistics.median(ours):10.3f}'
          f'{statistics.median(times[peer]):10.3f}{ratio:6.2f}'
          f'{row.target:7.2f} {"met" if met else "MISSED"}', flush=True)
    return met


def print_heading(guest: str) -> None:
    print(f'{guest} under TCG: medians of {ROUNDS} rounds, in microseconds of '
          'CPU time\n')
    print(f'{"Row":9}{"Work":31}{"Card":7}{"Peer":11}{"Ours":>10}{"Peer":>10}'
          f'{"Ratio":>6}{"Target":>7}')


def _chosen(setting: str, names: Sequence[str]) -> List[str]:
    """The names that start with a word of the setting, or all of them."""
    words = os.environ.get(setting, '').replace(',', ' ').split()
    for word in words:
        if not any(name.startswith(word) for name in names):
            raise Failure(f"{setting} has '{word}'. Choose from: "
                          f"{' '.join(names)}.")
    return [name for name in names if name.startswith(tuple(words) or '')]


def bench() -> None:
    cards = _chosen('CARDS', list(CARDS))
    names = _chosen('ROWS', [row.name for row in ROWS])
    rows = [row for row in ROWS if row.name in names]
    ours = [CARDS[card] for card in cards]
    peers = sorted({peer for row in rows for peer in row.peers})
    missed = 0

    print_heading('A guest')
    with contextlib.ExitStack() as stack:
        machines = {device: stack.enter_context(Machine(device))
                    for device in ours + peers}
        for machine in machines.values():
            bare.reply(machine)
        for row in rows:
            times = _measure(row, [machines[device]
                                   for device in (*ours, *row.peers)])
            missed += sum(not report(row, card, times) for card in cards)
    print(f'\n{missed} targets missed')
