# SPDX-License-Identifier: GPL-2.0-or-later
"""Under -icount, the card shows the same frames in every run."""

from pictures import differences
from watching import frames_program, meanwhile

LINE = r'([0-9a-f]{4} ){24}\n'


def test_two_runs_give_the_same_frames(machine):
    program = frames_program()

    def start():
        return machine('laguna,addr=4,video-pattern=on', '-kernel', program,
                       '-icount', 'shift=7,sleep=off',
                       '-rtc', 'base=2000-01-01,clock=vm')

    unwatched = start()
    words = unwatched.expect(LINE)[0]
    assert len(set(words.split()[::2])) == 12

    # The host's refreshes make no difference.
    watched = start()
    with meanwhile(watched.screen):
        assert watched.expect(LINE)[0] == words
    assert differences(watched.screen(), unwatched.screen()) is None
