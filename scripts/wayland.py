# SPDX-License-Identifier: GPL-2.0-or-later
"""The guest of DESKTOP=wayland: the demo's, with Weston and the driver.

With all that apt would add, Weston and GStreamer are hundreds of megabytes of
codecs and remote desktops. So the files that run are picked from the packages,
with the libraries that they name.
"""

import re
import shutil
from pathlib import Path
from typing import Dict, List

import debian
import guest
import linuxdriver
from project import Failure, locked, main, produce, run, say

FILES = guest.GUEST / 'wayland-files'

PACKAGES = '''
    gstreamer1.0-plugins-bad gstreamer1.0-plugins-base
    gstreamer1.0-plugins-good gstreamer1.0-tools seatd udev weston
    libatomic1 libcairo2 libdatrie1 libdisplay-info2 libfribidi0
    libglib2.0-0t64 libgraphite2-3 libgstreamer-plugins-bad1.0-0
    libgstreamer-plugins-base1.0-0 libgstreamer1.0-0 libgudev-1.0-0
    libharfbuzz0b libinput-bin libinput10 liborc-0.4-0t64 libpango-1.0-0
    libpangocairo-1.0-0 libpangoft2-1.0-0 libseat1 libsharpyuv0
    libsystemd-shared libthai0 libva-drm2 libva2 libwacom9 libwayland-cursor0
    libwebp7 libweston-14-0 libxcb-render0
    '''.split()
GSTREAMER_PLUGINS = ('coreelements', 'video4linux2', 'videoconvertscale',
                     'waylandsink')
# Below usr/. Without udev, Weston finds no input device and no new monitor.
WANTED = ('bin/gst-launch-1.0', 'bin/udevadm', 'bin/weston',
          'bin/weston-debug', 'bin/weston-screenshooter',
          'bin/weston-terminal', 'lib/*/libweston-14/drm-backend.so',
          'lib/*/weston/desktop-shell.so', 'lib/systemd/systemd-udevd',
          'lib/udev/rules.d/60-input-id.rules', 'libexec/weston-desktop-shell',
          'sbin/seatd', 'share/libinput/*', 'share/weston/*.png',
          *(f'lib/*/gstreamer-1.0/libgst{name}.so'
            for name in GSTREAMER_PLUGINS))


def _libraries(root: Path) -> Dict[str, Path]:
    return {file.name: file for file in root.glob('usr/lib/**/*.so*')}


def _needs(file: Path) -> List[str]:
    if not file.read_bytes().startswith(b'\x7fELF'):
        return []
    return re.findall(r'\(NEEDED\).*\[(.*)\]', run(
        ['readelf', '--dynamic', file], f'{file} is damaged.', quiet=True))


def _pick_files(folder: Path) -> None:
    unpacked = folder / 'packages'
    debian.unpack_binaries(PACKAGES, unpacked)
    offered = _libraries(unpacked)
    present = set(_libraries(guest.KERNEL.parent / 'root'))
    files = [file for pattern in WANTED
             for file in unpacked.glob(f'usr/{pattern}')]
    while files:
        file = files.pop()
        target = folder / file.relative_to(unpacked)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, target)
        for name in set(_needs(file)) - present:
            if name not in offered:
                raise Failure(f'{file.name} needs {name}. Add its package to '
                              'PACKAGES in scripts/wayland.py.')
            present.add(name)
            files.append(offered[name])
    shutil.rmtree(unpacked)


def image() -> Path:
    def fill(root: Path) -> None:
        shutil.copytree(FILES, root, dirs_exist_ok=True)

    guest.prepare()
    key = repr((PACKAGES, WANTED, guest.PACKAGES))
    with locked(FILES):
        produce(FILES, key, _pick_files)
    return linuxdriver.image('wayland', key, fill)


if __name__ == '__main__':
    main(lambda: say(f'The initramfs is {image()}'))
