# SPDX-License-Identifier: GPL-2.0-or-later
"""Lint all our files, type-check the source, and build the manual."""

import graphlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Callable, Dict, List, Sequence, Set

import linuxdriver
import linuxlint
from build import build
from project import BUILD, QEMU_TREE, ROOT, Failure, Word, main, say

UNTAGGED = re.compile(r'LICENSE|COPYING.*|.*\.png')
EXCUSED = (
    # The BIOS has SeaBIOS's licence, which QEMU's own files may not.
    r'firmware/.*LGPL-3\.0-only',
    # These stand for several entries of a table.
    r'hw/display/laguna/(card/(i2c|signature)\.h|gd546x/engine\.c)'
    r'.*Macros with complex values',
    # UEFI's types are in capitals, and are taken for values.
    r'(firmware/uefi|tests/guest/gop)/.*'
    r'''(that '\*' \(ctx:Wx|"foo \* bar")''',
    r'firmware/uefi/ovmf\.c.*between function name and open parenthesis',
    # Linux's __user is taken for a factor.
    r"examples/module/.*spaces required around that '\*'",
    # These stand for several lines or values of a table.
    r'firmware/(bios/parameters\.c|common/chip\.h).*Macros with complex',
    # BYTES() stands for two arguments.
    r'tests/qtest/laguna/machine\.h.*Macros with complex values',
    # Unlike a driver inside Linux, ours is built for several versions.
    r'drivers/linux/laguna_compat\.h.*'
    r':(LINUX_VERSION_CODE|CONSTANT_COMPARISON):',
)


def _files(*suffixes: str) -> List[Path]:
    found: List[Path] = []
    for folder, folders, names in os.walk(ROOT):
        folders[:] = [name for name in folders
                      if name not in ('.git', 'build', '__pycache__')]
        found += [Path(folder, name).relative_to(ROOT) for name in names
                  if name != '.git' and name.endswith(suffixes or '')]
    return sorted(found)


def _qemu_style_files(*suffixes: str) -> List[Path]:
    """The Linux driver is left to Linux's tools."""
    return [file for file in _files(*suffixes)
            if ROOT / file.parent != linuxdriver.SOURCE]


def _complaints(command: Sequence[Word], cwd: Path = ROOT) -> str:
    """What a tool has printed, if it has failed."""
    try:
        done = subprocess.run(command, cwd=cwd, check=False, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    except FileNotFoundError:
        return f"the program '{command[0]}' is missing"
    return (done.stdout or 'no output') if done.returncode else ''


def licence_tags() -> str:
    return ''.join(f'{file} has no SPDX tag\n' for file in _files()
                   if not UNTAGGED.fullmatch(file.name) and
                   b'SPDX-License-' not in (ROOT / file).read_bytes()[:2000])


def _unexcused(output: str) -> str:
    return ''.join(line for line in output.splitlines(True)
                   if not any(re.match(each, line) for each in EXCUSED))


def checkpatch() -> str:
    return _unexcused(_complaints([
        'perl', QEMU_TREE / 'scripts/checkpatch.pl', '--no-tree', '--terse',
        '--no-summary', '-f',
        *_qemu_style_files('.c', '.h', '.c.inc', 'trace-events')]))


def cppcheck() -> str:
    return _complaints([
        'cppcheck', '--quiet', '--error-exitcode=1', '--inline-suppr',
        '--enable=warning,performance,portability', '--std=c11',
        f'--include={ROOT}/scripts/cppcheck-macros.h',
        *(f'-Dg_assert_cmp{kind}(a,is,b)=compare_values(a,b)'
          for kind in ('float', 'hex', 'int', 'str', 'uint')),
        # Version 2.10 cannot parse some compound literals.
        '--suppress=unknownEvaluationOrder:tests/*',
        '--suppress=internalAstError:tests/*',
        # Version 2.17 reports where it has not followed every branch.
        '--suppress=normalCheckLevelMaxBranches',
        '-DHOST_X86_64', *_qemu_style_files('.c')])


def compiler_warnings() -> str:
    """QEMU's build has all its warnings on; here they are errors."""
    entries = json.loads((BUILD / 'release/compile_commands.json').read_text())
    complaints = ''
    for entry in {entry['file']: entry for entry in entries}.values():
        if '/hw/display/laguna/' in entry['file']:
            command = shlex.split(entry['command'])
            complaints += _complaints(
                [*command[:command.index('-MD')], '-Werror', '-S', '-o',
                 os.devnull, entry['file']], Path(entry['directory']))
    return complaints + _complaints([
        'gcc', '-fsyntax-only', '-Wall', '-Wextra', '-Werror',
        *(file for file in ROOT.glob('examples/**/*.c')
          if file.parent.name != 'module')])


def _symbols(file: Path, kind: str) -> List[str]:
    return subprocess.run(['nm', '--extern-only', kind, '-j', file], text=True,
                          check=True, stdout=subprocess.PIPE).stdout.split()


def one_way_calls() -> str:
    """No circle among the device's files, and none that looks upwards."""
    entries = json.loads((BUILD / 'release/compile_commands.json').read_text())
    objects = {entry['file'].split('/laguna/')[-1]:
               Path(entry['directory'], entry['output']) for entry in entries
               if '/hw/display/laguna/' in entry['file'] and
               entry['output'].startswith('lib')}
    home = {symbol: name for name, file in objects.items()
            for symbol in _symbols(file, '--defined-only')}
    uses: Dict[str, Set[str]] = {
        name: {home[symbol] for symbol in _symbols(file, '--undefined-only')
               if symbol in home} for name, file in objects.items()}
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as circle:
        return f'these files use each other: {" ".join(circle.args[1])}\n'

    def may_use(name: str, other: str) -> bool:
        folder, others = name.split('/')[0], other.split('/')[0]
        return (others in (folder, 'core') or
                (others == 'card' and folder != 'core'))

    return ''.join(f'{name} uses {other}\n' for name in uses
                   for other in uses[name] if not may_use(name, other))


def linux_checkpatch() -> str:
    return _unexcused(_complaints(linuxlint.checkpatch_command()))


def linux_sparse() -> str:
    return linuxlint.sparse_and_warnings()


def shellcheck() -> str:
    return _complaints(['shellcheck', *[
        file for file in _files()
        if re.match(rb'#!/bin/(ba)?sh', (ROOT / file).read_bytes())]])


def flake8() -> str:
    return _complaints([sys.executable, '-m', 'flake8', *_files('.py')])


def mypy() -> str:
    return _complaints([sys.executable, '-m', 'mypy', '--strict',
                        '--cache-dir', BUILD / 'mypy', 'scripts'])


def manual() -> str:
    return _complaints([sys.executable, '-m', 'sphinx', '-q', '-W', '-n', '-E',
                        'docs', BUILD / 'docs'])


def register_reference() -> str:
    return _complaints([sys.executable, 'scripts/registers.py', '--check'])


CHECKS: Dict[str, Callable[[], str]] = {check.__name__: check for check in (
    cppcheck, compiler_warnings, checkpatch, licence_tags, one_way_calls,
    shellcheck, flake8, mypy, manual, register_reference, linux_checkpatch,
    linux_sparse)}


def _lint() -> None:
    names = sys.argv[1:] or list(CHECKS)
    build('release', [])
    say(f'Linting: {", ".join(names)}')
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda name: CHECKS[name](), names))
    for name, complaints in zip(names, results):
        if complaints:
            print(f'FAILED {name}\n{complaints}')
    if any(results):
        raise Failure('the linters have complaints.')


if __name__ == '__main__':
    main(_lint)
