# SPDX-License-Identifier: GPL-2.0-or-later
"""The benchmark's Linux part: our driver, beside Linux's for cirrus-vga."""

from typing import Dict, List, Sequence

import linuxdriver
from guestbench import CIRRUS, ROUNDS, Row, TimedVm, print_heading, report
from vm import linux_options

START_X = 'start-x 24 1024x768 modesetting'
REPAINTS = ('for i in 1 2 3 4 5; do xsetroot -solid red; '
            'xsetroot -solid blue; done')
# Each row's preparation, and its work
WORK = {
    Row('console', 'Console, a line and a scroll', CIRRUS, 1.0, 100):
        ('seq 100 >/dev/tty1', 'seq 100 >/dev/tty1'),
    Row('repaint', 'X.Org, the whole screen', CIRRUS, 1.0, 10):
        (START_X, REPAINTS),
}
# For the last update, which a worker in the kernel makes
DRAIN = 'usleep 50000'


def _measure(row: Row, machines: Sequence[TimedVm]) -> Dict[str, List[float]]:
    preparation, work = WORK[row]
    times: Dict[str, List[float]] = {each.device: [] for each in machines}
    for machine in machines:
        machine.shell(f'{preparation}; {work}')
    for _ in range(ROUNDS):
        for machine in machines:
            before = machine.cpu_seconds()
            machine.shell(f'{work}; {DRAIN}')
            times[machine.device].append(
                (machine.cpu_seconds() - before) / row.in_pass * 1e6)
    return times


def bench() -> None:
    options = linux_options('video=1024x768-32',
                            linuxdriver.image('bench', '', lambda _: None))
    print_heading('Linux')
    with TimedVm('laguna', options) as ours, \
            TimedVm(CIRRUS[0], options) as peer:
        for machine, module in (ours, 'laguna'), (peer, 'cirrus'):
            machine.expect('shell ready\n')
            machine.shell(f'modprobe {module}')
        for row in WORK:
            report(row, 'laguna', _measure(row, (ours, peer)))
