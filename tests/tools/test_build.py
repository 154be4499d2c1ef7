# SPDX-License-Identifier: GPL-2.0-or-later
"""The build's first steps, in a copy of the project with no build folder."""

import os
import shutil
import subprocess
import sys

import pytest

import qemutree
from project import QEMU_TREE, ROOT

PREPARE = 'import project, qemutree; project.main(qemutree.prepare)'


@pytest.fixture
def prepare(tmp_path):
    checkout = tmp_path / 'my checkout'
    shutil.copytree(ROOT, checkout,
                    ignore=shutil.ignore_patterns('build', '.git'))

    def run(**settings):
        environment = {**os.environ, 'XDG_CACHE_HOME': str(tmp_path / 'cache')}
        environment.pop('QEMU_SRC', None)
        return subprocess.run([sys.executable, '-c', PREPARE],
                              cwd=checkout / 'scripts', text=True,
                              env={**environment, **settings},
                              capture_output=True, check=False)

    run.build = checkout / 'build'
    return run


def small_qemu_tree(folder, version):
    shutil.copytree(qemutree.ORIGINALS, folder)
    shutil.copy(QEMU_TREE / 'configure', folder)
    (folder / 'VERSION').write_text(f'{version}\n')
    return folder


def contents(folder):
    return {file: file.is_file() and file.read_bytes()
            for file in folder.rglob('*')}


def test_users_tree_is_left_unchanged(prepare, tmp_path):
    source = small_qemu_tree(tmp_path / 'qemu', '10.0.2')
    before = contents(source)

    done = prepare(QEMU_SRC=str(source))
    assert done.returncode == 0, done.stderr
    assert contents(source) == before
    # The space in the checkout's name has moved the build elsewhere.
    assert 'is a link to' in done.stdout
    assert tmp_path / 'cache' in prepare.build.resolve().parents
    tree = prepare.build / 'qemu-src'
    assert '"laguna"' in (tree / 'system/vl.c').read_text()

    # The choice holds, and interrupted work is done again.
    (prepare.build / '.qemu-src.done').unlink()
    (tree / 'configure').unlink()
    assert prepare().returncode == 0
    assert (tree / 'configure').exists()


def test_wrong_trees_are_named(prepare, tmp_path):
    old = small_qemu_tree(tmp_path / 'old', '9.2.0')
    assert 'is QEMU 9.2.0' in prepare(QEMU_SRC=str(old)).stderr
    assert 'not a QEMU source tree' in prepare(QEMU_SRC=str(tmp_path)).stderr


def test_failed_download_is_named(prepare, tmp_path):
    done = prepare(DEBIAN_MIRROR=f'file:{tmp_path}/no-mirror')
    assert done.returncode != 0
    assert 'the package lists did not arrive' in done.stderr
    assert 'Traceback' not in done.stderr


def test_missing_tool_is_named(prepare, tmp_path):
    done = prepare(PATH=str(tmp_path))
    assert done.returncode != 0
    assert 'apt-get is missing' in done.stderr and 'QEMU_SRC' in done.stderr
