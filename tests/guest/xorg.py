# SPDX-License-Identifier: GPL-2.0-or-later
"""Checks of an X.Org server's picture, for any card and driver."""

import numpy as np

from pictures import differences, eventually, from_xwd

ARROW = 16


def draw_scene(vm):
    """Fill the screen with many colours that stand still."""
    vm.shell("xsetroot -mod 7 5 -fg '#c83214' -bg '#1464a0' "
             '-cursor_name left_ptr')
    vm.shell("xlogo -geometry 190x170+3+5 -fg gold -bg '#503070' & "
             'xterm -T scene -geometry 60x12-0-0 -e sh -c '
             "'for i in $(seq 0 63); do "
             'printf "\\033[3$((i % 8));4$((i / 8))m Laguna "; done; '
             "sleep 999' 2>/dev/null &")
    vm.shell('xdotool search --sync --onlyvisible --name scene')


def check_picture(vm, arrow_at, tolerance=0):
    """The screen is the server's own picture, but for the arrow."""
    x, y = arrow_at

    def check():
        expected = from_xwd(vm.output_of('xwd -root -silent'))
        assert len(np.unique(expected[::3, ::3].reshape(-1, 3), axis=0)) >= 10
        box = differences(vm.screen(), expected, tolerance)
        assert box, 'there is no arrow'
        assert abs(box[0] - x) <= 2 and abs(box[1] - y) <= 2
        assert ARROW // 2 <= box[2] - box[0] <= ARROW
        assert ARROW // 2 <= box[3] - box[1] <= ARROW

    vm.point_at(x, y)
    eventually(check)


def stop(vm):
    vm.shell('killall Xorg; while pidof Xorg >/dev/null; do sleep 0.1; done')


def text_console(vm):
    """Put a still page on the console, and return its picture."""
    vm.shell(r"printf '\033[?25l\033[1;33;44mThe text console\033[m\n' "
             '>/dev/tty1')
    return vm.screen()
