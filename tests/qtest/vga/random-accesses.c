/*
 * QTests: seeded random accesses to the window, against the reference VGA
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define SETTINGS 300
#define ACCESSES 8

static unsigned below(GRand *random, unsigned limit)
{
    return g_rand_int_range(random, 0, limit);
}

static void choose_addressing(GRand *random, Registers *r)
{
    static const struct {
        uint8_t sr4, gr5, gr6;
    } kinds[] = {
        { 0x06, 0x00, 0x01 }, { 0x06, 0x40, 0x01 }, { 0x02, 0x10, 0x02 },
        { 0x02, 0x10, 0x01 }, { 0x0e, 0x40, 0x01 }, { 0x0e, 0x40, 0x01 },
        { 0x0a, 0x10, 0x01 }, { 0x06, 0x10, 0x01 },
    };
    unsigned kind = below(random, ARRAY_SIZE(kinds));

    r->misc = 0xc1 | below(random, 2) << 5 | (below(random, 20) ? 0x02 : 0);
    r->sr[4] = kinds[kind].sr4;
    r->gr[5] = kinds[kind].gr5;
    r->gr[6] = kinds[kind].gr6 | below(random, 4) << 2;
    r->cr[0x14] = below(random, 2) << 6;
    r->cr[0x1b] = below(random, 4) ? 0 : 0x02;
}

/* Each register is often at rest, since the device has shortcuts for that. */
static void choose_data_path(GRand *random, Registers *r)
{
    static const uint8_t bits[] = { 0x0f, 0x0f, 0x0f, 0x1f, 0x03, 0x0b, 0, 0x0f,
                                    0xff };
    unsigned odds = 1 + below(random, 5);

    r->sr[2] = below(random, odds) ? 0x0f : below(random, 16);
    for (unsigned i = 0; i < sizeof(bits); i++) {
        r->gr[i] = (r->gr[i] & ~bits[i]) | (mode_12.gr[i] & bits[i]);
        if (!below(random, odds)) {
            r->gr[i] ^= g_rand_int(random) & bits[i];
        }
    }
}

/* Few places, so that they are used again; one in sixteen is in no map. */
static uint32_t choose_address(GRand *random, const Registers *r)
{
    static const uint32_t bases[] = { 0xa0000, 0xa0000, 0xb0000, 0xb8000 };
    unsigned map = r->gr[6] >> 2;
    uint32_t base = bases[map && !below(random, 16) ? below(random, 4) : map];

    return base + below(random, base == 0xa0000 ? 4 : 2) * 0x4000 +
           below(random, 2) * 0x3fd0 + below(random, 40);
}

static void read_both(Card *c, Host *host, uint32_t address, unsigned size)
{
    uint32_t expected = 0;

    for (unsigned i = 0; i < size; i++) {
        expected |= (uint32_t)reference_read(host, address + i) << 8 * i;
    }
    assert_hex(size == 1 ? bus_r8(c, address) :
               size == 2 ? bus_r16(c, address) :
               bus_r32(c, address), expected);
}

static void write_both(Card *c, Host *host, uint32_t address, unsigned size,
                       uint32_t data)
{
    for (unsigned i = 0; i < size; i++) {
        reference_write(host, address + i, data >> 8 * i);
    }
    if (size == 1) {
        bus_w8(c, address, data);
    } else if (size == 2) {
        bus_w16(c, address, data);
    } else {
        bus_w32(c, address, data);
    }
}

static void change(Card *c, Host *host, const Registers *r)
{
    change_registers(c, &host->r, r);
    host->r = *r;
}

static void test_accesses(Card *c)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(chip->is_5446);
    g_autofree uint8_t *memory = fill_with_noise(c, random);
    Host host = { mode_12, .memory = memory };
    Registers r = mode_12;

    change_registers(c, NULL, &r);
    for (unsigned i = 0; i < SETTINGS; i++) {
        /* Plain chain-4 is RAM, whose reads load no latches. */
        if (BIT_OF(r.sr[4], 3)) {
            change(c, &host, &mode_12);
            read_both(c, &host, VGA_WINDOW + i, 1);
        }
        if (below(random, 2)) {
            choose_addressing(random, &r);
        }
        choose_data_path(random, &r);
        change(c, &host, &r);
        for (unsigned n = 0; n < ACCESSES; n++) {
            uint32_t address = choose_address(random, &r);
            unsigned size = 1 << below(random, 3);

            if (below(random, 2)) {
                read_both(c, &host, address, size);
            } else {
                write_both(c, &host, address, size, g_rand_int(random));
            }
        }
        if (i % 50 == 49) {
            assert_memory(c, 0, memory, MEMORY_BYTES);
        }
    }
}

void add_random_access_cases(void)
{
    add_case("host/random", test_accesses);
}
