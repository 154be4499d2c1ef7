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
CONFIGURE = '''
import build, project, qemutree
def configure():
    qemutree.prepare()
    build.configure(project.BUILD / 'release', project.QEMU_TREE,
                    build.release_options())
project.main(configure)
'''


@pytest.fixture
def prepare(tmp_path):
    checkout = tmp_path / 'my checkout'
    shutil.copytree(ROOT, checkout,
                    ignore=shutil.ignore_patterns('build', '.git'))

    def run(program=PREPARE, **settings):
        environment = {**os.environ, 'XDG_CACHE_HOME': str(tmp_path / 'cache')}
        for name in 'QEMU_SRC', 'TARGETS', 'CONFIGURE':
            environment.pop(name, None)
        return subprocess.run([sys.executable, '-c', program],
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


@pytest.mark.parametrize('version, warns', [
    ('10.1.0', False), ('10.2.50', False), ('11.1.0', True)])
def test_later_releases_are_taken(prepare, tmp_path, version, warns):
    done = prepare(QEMU_SRC=str(small_qemu_tree(tmp_path / 'qemu', version)))
    assert done.returncode == 0, done.stderr
    assert ('warning' in done.stderr and 'is QEMU 11' in done.stderr) == warns
    assert 'laguna' in (prepare.build / 'qemu-src/system/vl.c').read_text()


def test_settings_reach_configure_and_are_remembered(prepare, tmp_path):
    source = small_qemu_tree(tmp_path / 'qemu', '10.0.2')
    (source / 'configure').write_text('#!/bin/sh\nprintf "%s\\n" "$@" >given')
    for name in 'configs/targets/ppc-softmmu.mak', 'python/wheels/meson.whl':
        (source / name).parent.mkdir(parents=True)
        (source / name).touch()
    release = prepare.build / 'release'

    def given(**settings):
        done = prepare(CONFIGURE, **settings)
        assert done.returncode == 0, done.stderr
        return (release / 'given').read_text().splitlines()

    assert '--target-list=x86_64-softmmu' in given(QEMU_SRC=str(source))
    (release / 'an-object').touch()
    words = given(TARGETS='ppc', CONFIGURE='--enable-spice --cc="a b"')
    assert '--target-list=ppc-softmmu,x86_64-softmmu' in words
    # Being last, they overrule ours.
    assert words[-2:] == ['--enable-spice', '--cc=a b']
    assert (release / 'an-object').exists()
    assert given() == words
    assert '--enable-spice' not in given(CONFIGURE='')
    assert "QEMU has no 'vax'" in prepare(CONFIGURE, TARGETS='vax').stderr


def test_failed_download_is_named(prepare, tmp_path):
    done = prepare(DEBIAN_MIRROR=f'file:{tmp_path}/no-mirror')
    assert done.returncode != 0
    assert 'the package lists did not arrive' in done.stderr
    assert 'Traceback' not in done.stderr


def test_missing_tool_is_named(prepare, tmp_path):
    done = prepare(PATH=str(tmp_path))
    assert done.returncode != 0
    assert 'apt-get is missing' in done.stderr and 'QEMU_SRC' in done.stderr
