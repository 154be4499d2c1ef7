# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian trixie's packages, through an apt that keeps its state in build/."""

import functools
import os
import re
import shutil
from pathlib import Path
from typing import List, Sequence

from project import BUILD, Failure, locked, run, say

SUITE = 'trixie'
STATE = BUILD / 'apt'
# These hold only what they add to another suite.
BASES = {f'{SUITE}-backports': SUITE, 'experimental': 'sid'}
KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg'
RETRY = ('Check the network and the message above, then run the command '
         'again. DEBIAN_MIRROR=URL chooses another mirror.')


def mirror() -> str:
    if os.environ.get('DEBIAN_MIRROR'):
        return os.environ['DEBIAN_MIRROR']
    targets = run(['apt-get', 'indextargets', '--format',
                   '$(LABEL)|$(REPO_URI)'],
                  "apt's configuration cannot be read.", quiet=True)
    for line in targets.splitlines():
        label, _, uri = line.partition('|')
        if label == 'Debian':
            return uri
    # Before the first 'apt-get update' there are no labels to go by.
    targets = run(['apt-get', 'indextargets', '--no-release-info', '--format',
                   '$(REPO_URI)'],
                  "apt's configuration cannot be read.", quiet=True)
    for uri in targets.split():
        if uri.rstrip('/').endswith(('/debian', '/debian.list')):
            return uri
    raise Failure("apt's configuration names no Debian mirror. Give one with "
                  'DEBIAN_MIRROR=URL, or your own QEMU tree with '
                  'QEMU_SRC=dir.')


@functools.lru_cache(maxsize=None)
def _apt_get(suite: str = SUITE) -> List[str]:
    """The private apt-get, with fresh lists: Debian replaces revisions."""
    if not shutil.which('apt-get'):
        raise Failure('apt-get is missing. On a distribution other than '
                      'Debian, build from your own QEMU tree with '
                      'QEMU_SRC=dir; for the demo guest, install apt, dpkg '
                      'and debian-archive-keyring and set DEBIAN_MIRROR=URL.')
    url = mirror()
    state = STATE if suite == SUITE else STATE / suite
    sources = [('deb', suite), ('deb', BASES[suite]) if suite in BASES else
               ('deb-src', suite)]
    for folder in ('lists/partial', 'cache/archives/partial', 'none'):
        (state / folder).mkdir(parents=True, exist_ok=True)
    (state / 'status').touch()
    (state / 'sources.list').write_text(''.join(
        f'{kind} [signed-by={KEYRING}] {url} {name} main\n'
        for kind, name in sources))
    # The machine's proxy settings apply; its hooks would touch the system.
    (state / 'apt.conf').write_text(f'''
        Dir::Etc::SourceList "{state}/sources.list";
        Dir::Etc::SourceParts "{state}/none";
        Dir::Etc::Preferences "{state}/none/preferences";
        Dir::Etc::PreferencesParts "{state}/none";
        Dir::State "{state}";
        Dir::State::Lists "{state}/lists";
        Dir::State::status "{state}/status";
        Dir::Cache "{state}/cache";
        Dir::Log "{state}";
        APT::Architecture "amd64";
        APT::Default-Release "{suite if suite in BASES else ''}";
        APT::Install-Recommends "false";
        APT::Sandbox::User "root";
        Acquire::Languages "none";
        Acquire::Retries "3";
        #clear APT::Architectures;
        #clear APT::Update::Pre-Invoke;
        #clear APT::Update::Post-Invoke;
        #clear APT::Update::Post-Invoke-Success;
        ''')
    command = ['apt-get', '-q', '-y', '-c', str(state / 'apt.conf')]
    say(f"Reading Debian {suite}'s package lists")
    run(command + ['--error-on=any', 'update'],
        f'the package lists did not arrive from {url}. {RETRY}')
    return command


def _newest_source(package: str, suite: str, series: str) -> str:
    """A suite may list several versions, of which `series` chooses one."""
    listing = run(['apt-cache', *_apt_get(suite)[-2:], 'madison', package],
                  f"Debian {suite}'s lists cannot be read.", quiet=True)
    versions = [version for version in re.findall(r'\| *(\S+) \|', listing)
                if version.rpartition(':')[2].startswith(f'{series}.')]
    if not versions:
        raise Failure(f'Debian {suite} does not list {package} {series}.')
    return str(max(versions, key=lambda version: [
        int(number) for number in re.findall(r'\d+', version)]))


@locked(STATE)
def unpack_source(package: str, folder: Path, suite: str = SUITE,
                  series: str = '') -> None:
    """Unpack a source package, with Debian's patches, as `folder`."""
    downloads = STATE / 'sources' / package
    downloads.mkdir(parents=True, exist_ok=True)
    for old in downloads.glob('*.dsc'):
        old.unlink()
    command = _apt_get(suite)
    wanted = (f'{package}={_newest_source(package, suite, series)}' if series
              else f'{package}/{suite}')
    say(f'Fetching the source of {package}')
    run(command + ['source', '--download-only', wanted],
        f'the source of {package} did not arrive. {RETRY}', cwd=downloads)
    folder.rmdir()
    # apt has checked the files against the signed lists.
    run(['dpkg-source', '--no-check', '--no-copy', '-x',
         next(downloads.glob('*.dsc')), folder],
        f'the source of {package} cannot be unpacked. Is the disk full?',
        quiet=True)


@locked(STATE)
def with_dependencies(packages: Sequence[str],
                      suite: str = SUITE) -> List[str]:
    """All that apt would install on a machine that has nothing."""
    listing = run([*_apt_get(suite), '-qq', '--print-uris', 'install',
                   *packages], f'Debian {suite} lacks a package. {RETRY}',
                  quiet=True)
    return [line.split()[1].split('_')[0]
            for line in listing.splitlines() if line.startswith("'")]


@locked(STATE)
def unpack_binaries(packages: Sequence[str], folder: Path,
                    suite: str = SUITE) -> None:
    """Unpack binary packages into `folder`. None of their scripts runs."""
    command = _apt_get(suite)
    say(f'Fetching and unpacking {len(packages)} of its packages')
    failure = f'a package did not arrive. {RETRY}'
    downloads = STATE / 'binaries'
    downloads.mkdir(exist_ok=True)
    run(command + ['download', *packages], failure, cwd=downloads)
    listing = run(command + ['-qq', '--print-uris', 'download', *packages],
                  failure, cwd=STATE / 'none', quiet=True)
    for line in listing.splitlines():
        file = downloads / line.split()[1]
        run(['dpkg-deb', '-x', file, folder],
            f'{file} cannot be unpacked. Is the disk full?', quiet=True)
