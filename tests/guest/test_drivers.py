# SPDX-License-Identifier: GPL-2.0-or-later
"""What docs/drivers.rst offers to those who write a driver."""

import os
import re
import shutil
import subprocess
import sys
import textwrap

import pytest

import guest
import module
import pictures
from project import ROOT, Failure
from vm import PATIENCE, share_options

PAGE = (ROOT / 'docs/drivers.rst').read_text()

# It loads only after a module of each of the three subsystems.
NEEDY = '''
#include <linux/module.h>
extern char drm_atomic_helper_check, drm_gem_shmem_dumb_create,
    i2c_bit_add_bus, vb2_ioctl_qbuf, vb2_vmalloc_memops, video_ioctl2;
void *needs[] = {
    &drm_atomic_helper_check, &drm_gem_shmem_dumb_create, &i2c_bit_add_bus,
    &vb2_ioctl_qbuf, &vb2_vmalloc_memops, &video_ioctl2,
};
static int answer;
module_param(answer, int, 0444);
MODULE_LICENSE("GPL");
'''


@pytest.fixture(scope='module')
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp('modules')
    shutil.copytree(ROOT / 'examples/module', folder, dirs_exist_ok=True)
    (folder / 'needy.c').write_text(NEEDY)
    with open(folder / 'Kbuild', 'a') as kbuild:
        kbuild.write('obj-m += needy.o\nCFLAGS_vblank.o := -Werror\n')
    module.build(str(folder))
    return folder


def check_folder_is_live(vm, folder):
    for word in ('one', 'another'):
        (folder / 'program').write_text(f'#!/bin/sh\necho {word} >$0.said\n')
        (folder / 'program').chmod(0o755)
        vm.shell('/files/program')
        assert (folder / 'program.said').read_text() == f'{word}\n'


def check_subsystems(vm):
    for answer in (41, 42):
        assert vm.shell(f'load-module /files/needy.ko answer={answer} && cat '
                        '/sys/module/needy/parameters/answer') == f'{answer}\n'
    for name in guest.DRIVER_MODULES:
        vm.shell(f'modprobe {name} && test -e /sys/module/{name}')
    for tool in ('modetest', 'vbltest', 'v4l2-ctl', 'v4l2-compliance',
                 'i2cdetect'):
        assert re.search('(?i)usage|options', vm.shell(f'{tool} --help || :'))


def check_gdb(vm, folder, socket):
    vm.shell('load-module /files/vblank.ko && head -n 2 /dev/vblank')
    address = vm.shell(re.search('~ # (cat .*)', PAGE)[1]).strip()
    commands = [line.replace('127.0.0.1:1234', str(socket))
                .replace('ADDRESS', address).replace('mine/', '')
                for line in re.findall(r'\(gdb\) (.*)', PAGE)]
    output = subprocess.run(
        ['gdb', '-nx', '-batch', *(f'-ex={each}' for each in commands)],
        cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        text=True, timeout=PATIENCE, check=True).stdout
    assert re.search(r'Breakpoint [1.]+, vblank_interrupt \(irq=\d+', output)
    assert f'$1 = {0xd4}\n' in output
    assert 'model: gd5464' in output


def test_the_loop(linux, built, tmp_path):
    folder = tmp_path / 'my files, all of them'
    shutil.copytree(built, folder)
    socket = tmp_path / 'gdb'
    vm = linux('laguna', *share_options('files', folder),
               '-gdb', f'unix:{socket},server=on,wait=off',
               command_line='files')
    check_folder_is_live(vm, folder)
    check_subsystems(vm)

    assert vm.qmp('query-migrate')['blocked-reasons']
    vm.shell('umount /files')
    assert 'blocked-reasons' not in vm.qmp('query-migrate')
    vm.shell('mount-share files')
    check_gdb(vm, folder, socket)


def run_test(folder, script, **settings):
    (folder / 'check.sh').write_text(script)
    return subprocess.run(
        [sys.executable, ROOT / 'scripts/run.py'], cwd=folder,
        env={**os.environ, 'TEST': 'check.sh', 'SCREENSHOT': 'screen.png',
             **settings}, text=True, capture_output=True, check=False)


def test_a_scripts_output_status_and_timing(built, tmp_path):
    shutil.copytree(built, tmp_path / 'mine')
    script = textwrap.dedent(re.search(r'(?s)   set -e\n.*?\n\n', PAGE)[0])
    done = run_test(tmp_path, script + '''
                    time -f 'it took %e' head -n 60 /dev/vblank >/dev/null
                    printf 'no newline'; exit 7''', GUEST_FILES='mine',
                    ARGS=re.search("ARGS='(-icount .*)'", PAGE)[1])

    assert done.returncode == 7, done.stdout + done.stderr
    assert '\nno newline\n' in done.stdout
    frames = list(map(int, (tmp_path / 'mine/frames.txt').read_text().split()))
    assert frames == list(range(frames[0], frames[0] + 60))
    seconds = float(re.search('it took (.*)', done.stdout)[1])
    assert seconds == pytest.approx(1, abs=0.03)
    assert pictures.load(tmp_path / 'screen.png').shape == (480, 640, 3)


def test_a_panic_fails_the_run(tmp_path):
    done = run_test(tmp_path, 'echo c >/proc/sysrq-trigger')
    assert done.returncode == 1
    assert 'Kernel panic' in done.stdout
    assert 'the guest stopped before the script ended' in done.stderr


@pytest.mark.parametrize('setting, value, cause', [
    ('TIMEOUT', '0.2', 'has not ended after 0.2 seconds'),
    ('TIMEOUT', 'soon', 'Give it in seconds'),
    ('ARGS', '-cdrom system.iso', 'ARGS names another system'),
])
def test_a_run_that_cannot_end_says_why(tmp_path, setting, value, cause):
    done = run_test(tmp_path, 'sleep 1000', **{setting: value})
    assert done.returncode == 1
    assert cause in done.stderr and 'Traceback' not in done.stderr


def test_make_module_names_a_mistake(tmp_path):
    folder = tmp_path / 'my driver'
    for name in ('', str(folder)):
        with pytest.raises(Failure, match='is not a folder'):
            module.build(name)
    folder.mkdir()
    with pytest.raises(Failure, match='has no Kbuild file'):
        module.build(str(folder))
    (folder / 'Kbuild').write_text('obj-m := missing.o\n')
    with pytest.raises(Failure, match='has a space or a colon'):
        module.build(str(folder))
    with pytest.raises(Failure, match='does not build'):
        module.build(str(folder.rename(tmp_path / 'driver')))
