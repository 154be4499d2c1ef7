# SPDX-License-Identifier: GPL-2.0-or-later
"""Assemble the Linux guest from Debian's packages, guest/ and examples/."""

import fnmatch
import functools
import lzma
import os
import re
import shutil
import stat
from pathlib import Path
from typing import BinaryIO, Callable, Iterator, List, Sequence, Tuple

import debian
from project import (BUILD, ROOT, Failure, fingerprint, locked, main, produce,
                     run, say)

GUEST = BUILD / 'guest'
KERNEL = GUEST / 'system' / 'vmlinuz'
INITRAMFS = GUEST / 'image' / 'initramfs.cpio'

PACKAGES = ('busybox', 'fbset', 'libdrm-tests', 'twm', 'v4l-utils',
            'x11-apps', 'x11-xserver-utils', 'xdotool', 'xserver-xorg-core',
            'xserver-xorg-input-evdev', 'xserver-xorg-video-cirrus',
            'xserver-xorg-video-vesa', 'xterm')
# Dependencies that nothing here runs: 3D, compilers, service managers.
UNUSED_PACKAGES = ('*mesa*', 'libllvm*', 'libz3*', 'cpp*', 'libisl*', 'perl*',
                   'systemd*', 'udev', 'man-db', 'groff*', 'dpkg', 'debconf',
                   'keyboard-configuration', 'libsystemd-shared', 'passwd',
                   'adduser', 'base-passwd', 'libdb5*', 'libpam-modules*')
UNUSED_FOLDERS = ('doc', 'info', 'locale', 'man')
# What a driver for the card may build on
DRIVER_MODULES = ('drm', 'drm_display_helper', 'drm_kms_helper',
                  'drm_shmem_helper', 'drm_ttm_helper', 'drm_vram_helper',
                  'i2c_algo_bit', 'i2c_dev', 'v4l2_dv_timings', 'vgem',
                  'videobuf2_dma_contig', 'videobuf2_v4l2',
                  'videobuf2_vmalloc', 'videodev')
MODULES = ('9p', '9pnet_virtio', 'cirrus', 'cirrus_qemu', 'cirrusfb', 'evdev',
           'virtio_blk', 'virtio_input', 'virtio_pci', *DRIVER_MODULES)
COMPILER = 'x86_64-linux-gnu-gcc'


def _needs(module: bytes) -> List[str]:
    names = b''.join(re.findall(rb'\0depends=([^\0]+)', module)).decode()
    return [name for name in names.replace('-', '_').split(',') if name]


def _copy_modules(source: Path, target: Path) -> None:
    """Copy MODULES and what they depend on. Some may be built in.

    The list of dependencies is written here, to spare each boot a depmod.
    """
    files = {file.name.split('.')[0].replace('-', '_'): file
             for file in source.rglob('*.ko.xz')}

    @functools.lru_cache(maxsize=None)
    def copy(name: str) -> List[str]:
        """The files to load for a module, in order, ending with its own."""
        module = lzma.decompress(files[name].read_bytes())
        (target / f'{name}.ko').write_bytes(module)
        order = [file for each in _needs(module) for file in copy(each)]
        return [*dict.fromkeys(order), f'{name}.ko']

    target.mkdir(parents=True)
    for name in files.keys() & MODULES:
        copy(name)
    (target / 'modules.dep').write_text(''.join(
        f"{file.name}: {' '.join(copy(file.stem)[-2::-1])}\n"
        for file in sorted(target.glob('*.ko'))))
    shutil.copy(source / 'modules.builtin', target)


def _add_kernel(folder: Path) -> None:
    unpacked = folder / 'kernel'
    debian.unpack_binaries(
        [name for name in debian.with_dependencies(['linux-image-amd64'])
         if re.match(r'linux-(image|binary|modules)-\d', name)], unpacked)
    shutil.copy(next(unpacked.glob('boot/vmlinuz-*')), folder / KERNEL.name)
    modules = next(unpacked.glob('usr/lib/modules/*'))
    _copy_modules(modules, folder / 'root/usr/lib/modules' / modules.name)
    shutil.rmtree(unpacked)


def _mend_cirrus_driver(root: Path) -> None:
    """It asks where the pointer is before there is one, and crashes."""
    driver = root / 'usr/lib/xorg/modules/drivers/cirrus_drv.so'
    old = b'miPointerGetPosition\0'
    driver.write_bytes(driver.read_bytes().replace(
        old, b'NoopDDA'.ljust(len(old), b'\0')))


def _make_system(folder: Path) -> None:
    root = folder / 'root'
    debian.unpack_binaries(
        [name for name in debian.with_dependencies(PACKAGES)
         if not any(fnmatch.fnmatch(name, unused)
                    for unused in UNUSED_PACKAGES)], root)
    for unused in UNUSED_FOLDERS:
        shutil.rmtree(root / 'usr/share' / unused, ignore_errors=True)
    for name in ('bin', 'sbin', 'lib', 'lib64'):
        (root / name).symlink_to(f'usr/{name}')
    for name in ('dev', 'proc', 'run', 'sys', 'tmp', 'var/lib/xkb'):
        (root / name).mkdir(parents=True, exist_ok=True)
    (root / 'usr/bin/sh').unlink(missing_ok=True)
    (root / 'usr/bin/sh').symlink_to('busybox')
    (root / 'etc/passwd').write_text('root::0:0:root:/root:/bin/sh\n')
    _mend_cirrus_driver(root)
    _add_kernel(folder)


def compile_program(program: Path, sources: Sequence[Path]) -> None:
    """It is static, since the guest's C library is not this machine's."""
    run([COMPILER, '-O2', '-Wall', '-Wextra', '-static', '-s', '-o', program,
         *sources, '-lm'],
        f'{sources[0].name} does not compile: see the errors above.')


def _compile_examples(folder: Path) -> None:
    say('Compiling the examples')
    folder.mkdir(parents=True, exist_ok=True)
    library = sorted((ROOT / 'examples/lib').glob('*.c'))
    for source in sorted((ROOT / 'examples').glob('*.c')):
        compile_program(folder / source.stem, [source, *library])


def _entries(folder: Path, prefix: str) -> Iterator[Tuple[str, int, bytes]]:
    if prefix:
        yield prefix, stat.S_IFDIR | 0o755, b''
    for path in sorted(folder.rglob('*')):
        data = (os.fsencode(path.readlink()) if path.is_symlink() else
                path.read_bytes() if path.is_file() else b'')
        yield (str(prefix / path.relative_to(folder)), path.lstat().st_mode,
               data)


def _append_archive(out: BinaryIO, folder: Path, prefix: str = '') -> None:
    """Write cpio's 'newc' format, with root as the owner of everything."""
    entries = [*_entries(folder, prefix), ('TRAILER!!!', 0, b'')]
    for inode, (path, mode, data) in enumerate(entries):
        name = os.fsencode(path) + b'\0'
        fields = (inode, mode, 0, 0, 1, 0, len(data), 0, 0, 0, 0, len(name), 0)
        for part in (b'070701' + b'%08x' * 13 % fields + name, data):
            out.write(part)
            out.write(bytes(-out.tell() % 4))


def prepare() -> None:
    GUEST.mkdir(exist_ok=True)
    system_key = repr((PACKAGES, UNUSED_PACKAGES, MODULES))
    own_files = [file for folder in ('guest', 'examples')
                 for file in (ROOT / folder).rglob('*') if file.is_file()]

    def make_image(folder: Path) -> None:
        _compile_examples(folder / 'examples')
        with open(INITRAMFS, 'wb') as out:
            _append_archive(out, KERNEL.parent / 'root')
            _append_archive(out, ROOT / 'guest')
            _append_archive(out, folder / 'examples', 'usr/local/bin')

    with locked(GUEST):
        produce(KERNEL.parent, system_key, _make_system)
        produce(INITRAMFS.parent, fingerprint(own_files, system_key),
                make_image)


def kernel_release() -> str:
    return next(KERNEL.parent.glob('root/usr/lib/modules/*')).name


def add_module(root: Path, module: Path) -> None:
    """Put a module below `root`, with a list in which modprobe finds it."""
    folder = Path('usr/lib/modules', kernel_release())
    listing = (KERNEL.parent / 'root' / folder / 'modules.dep').read_text()
    known = dict(re.findall(r'(\w+)\.ko: (.*)', listing))
    order: List[str] = []
    for name in _needs(module.read_bytes()):
        if name not in known:
            raise Failure(f'{module.name} needs {name}, which the guest '
                          'lacks. Add it to DRIVER_MODULES in '
                          'scripts/guest.py.')
        order += [*reversed(known[name].split()), f'{name}.ko']
    (root / folder).mkdir(parents=True)
    shutil.copy(module, root / folder)
    (root / folder / 'modules.dep').write_text(
        f"{listing}{module.name}: {' '.join(reversed(dict.fromkeys(order)))}"
        '\n')


def extended(name: str, key: str, fill: Callable[[Path], None]) -> Path:
    """An initramfs with what `fill` puts below the root that it is given.

    Linux unpacks one archive after the other, so INITRAMFS is only copied.
    """
    image = GUEST / name / INITRAMFS.name

    def make_image(folder: Path) -> None:
        root = folder / 'root'
        root.mkdir()
        fill(root)
        shutil.copyfile(INITRAMFS, image)
        with open(image, 'ab') as out:
            _append_archive(out, root)
        shutil.rmtree(root)

    with locked(image.parent):
        produce(image.parent, f'{INITRAMFS.stat().st_mtime_ns} {key}',
                make_image)
    return image


if __name__ == '__main__':
    main(prepare)
