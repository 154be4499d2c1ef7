# SPDX-License-Identifier: GPL-2.0-or-later
"""No byte is lost when an access changes the memory map under TCG."""

import os

import pytest

import bare

SEEDS = int(os.environ.get('SEEDS', 4))


@pytest.fixture(params=['-smp 1', '-smp 2'])
def program(machine, card, request):
    vm = machine(card, *bare.options('mixes'), *request.param.split())
    bare.reply(vm)
    return vm


def test_a_long_store_after_a_blit_from_the_host(program):
    for dwords in 1000, 16384:
        assert bare.ask(program, 'fill', dwords) == 'sound'


def test_strings_of_registers_that_change_the_map(program):
    assert bare.ask(program, 'strings', 8) == 'sound'


def test_seeded_mixes(program):
    for seed in range(SEEDS):
        assert bare.ask(program, 'mix', seed) == 'sound', f'seed {seed}'
