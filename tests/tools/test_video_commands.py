# SPDX-License-Identifier: GPL-2.0-or-later
"""The FFmpeg commands that the manual gives."""

import re
import subprocess

import pytest

import pictures
from project import ROOT

# The options between the input and the output's name
COMMANDS = re.findall(
    r'^ +ffmpeg .*?-i \S+ (.*) \S+$',
    (ROOT / 'docs/video.rst').read_text().replace('\\\n', ''), re.M)


def test_the_manuals_commands_keep_hd_colours(tmp_path):
    film, clip = tmp_path / 'film.mp4', tmp_path / 'clip.y4m'
    pictures.write_hd_clip(film)
    assert len(COMMANDS) == 2
    for options in COMMANDS:
        subprocess.run(['ffmpeg', '-v', 'error', '-y', '-i', film,
                        *options.split(), clip], check=True)
        frame = clip.read_bytes().split(b'FRAME\n')[1]
        y_u_v = frame[0], frame[len(frame) // 2], frame[-1]
        # (32, 192, 64) by the equations of BT.601
        assert y_u_v == pytest.approx((127, 95, 67), abs=2)
