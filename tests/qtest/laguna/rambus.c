/*
 * QTests: the manual's procedure for starting the Rambus, step by step
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define BROADCAST    0x80
#define PARKED       15
#define ACK_BITS     0x3000
#define NACK         0x2000
#define TYPE_2MB     0x0100
#define TYPE_NINTH   0x0004
#define MODE_ENABLE  0x02
#define MODE_SKIP    0x04
#define MODE_AUTO    0x80
#define FRAME_BUFFER 0xbf000

enum { TYPE, ID, DELAY, MODE, RAS_INTERVAL = 6, MANUFACTURER = 9 };

static const uint8_t current_bits[] = { 30, 22, 14, 31, 23, 15 };

static void begin(Card *c, unsigned megabyte, unsigned reg)
{
    w16(c, RAMBUS_TRANS, megabyte << 8 | reg);
    w16(c, RIF_CONTROL, (r16(c, RIF_CONTROL) & ~ACK_BITS) | NACK);
}

static void put(Card *c, unsigned megabyte, unsigned reg, uint32_t value)
{
    begin(c, megabyte, reg);
    w32(c, RAMBUS_DATA, value);
    g_assert_cmphex(r16(c, RIF_CONTROL) & ACK_BITS, !=, NACK);
}

static uint32_t get(Card *c, unsigned megabyte, unsigned reg)
{
    uint32_t value;

    begin(c, megabyte, reg);
    value = r32(c, RAMBUS_DATA);
    g_assert_cmphex(r16(c, RIF_CONTROL) & ACK_BITS, !=, NACK);
    return value;
}

static void move(Card *c, unsigned from, unsigned to)
{
    put(c, from, ID, to << 2);
}

/* Each device is tried at 0, put aside by its kind, and then packed. */
static unsigned find_size(Card *c)
{
    unsigned large = 0, small = 0, size = 0;

    w16(c, RAC_CONTROL, 0x485f);
    w16(c, RAC_CONTROL, 0x081f);
    g_assert_false(get(c, 0, MODE) & MODE_ENABLE);
    put(c, BROADCAST, MODE, MODE_AUTO);
    move(c, BROADCAST, PARKED);
    put(c, BROADCAST, DELAY, 0x18082838);

    for (;;) {
        move(c, PARKED, 0);
        put(c, 0, MODE, MODE_AUTO | MODE_ENABLE);
        if (!(get(c, 0, MODE) & MODE_ENABLE)) {
            break;
        }
        g_assert_cmpint(large + small, <, 8);
        assert_hex(get(c, 0, MANUFACTURER) >> 16, 5);
        assert_hex(get(c, 0, DELAY), 0x18082838);
        put(c, 0, RAS_INTERVAL, 0x101c0a04);
        g_assert_false(get(c, 0, TYPE) & TYPE_NINTH);
        move(c, 0, get(c, 0, TYPE) & TYPE_2MB ? 8 - 2 * large++ : 10 + small++);
    }
    for (unsigned i = 0; i < large; i++, size += 2) {
        move(c, 8 - 2 * i, size);
    }
    for (unsigned i = 0; i < small; i++) {
        move(c, 10 + i, size++);
    }
    return size;
}

static uint32_t encode_current(unsigned current)
{
    uint32_t mode = MODE_ENABLE | MODE_SKIP;

    for (unsigned bit = 0; bit < sizeof(current_bits); bit++) {
        mode |= (~current >> bit & 1u) << current_bits[bit];
    }
    return mode;
}

/* Raise the current until memory reads back, then hand over to the device. */
static void calibrate_device_at_0(Card *c)
{
    unsigned current = 0;

    for (;; current++) {
        g_assert_cmpint(current, <, 64);
        put(c, 0, MODE, encode_current(current));
        bus_w64(c, FRAME_BUFFER, UINT64_MAX);
        if (bus_r8(c, FRAME_BUFFER + 7) == 0xff) {
            break;
        }
    }
    put(c, 0, MODE, encode_current(current) | MODE_AUTO);
    assert_hex(get(c, 0, MODE), encode_current(current) | MODE_AUTO);
}

static unsigned calibrate_all(Card *c)
{
    unsigned at = 0;

    set_sr(c, VGA_SEQ_PLANE_WRITE, 0x0f);
    set_sr(c, VGA_SEQ_MEMORY_MODE, 0x0e);
    set_sr(c, SR_MODE, 1);
    set_gr(c, VGA_GFX_MISC, 0x0d);
    calibrate_device_at_0(c);
    for (;;) {
        at += get(c, at, TYPE) & TYPE_2MB ? 2 : 1;
        if (!(get(c, at, MODE) & MODE_ENABLE)) {
            return at;
        }
        assert_hex(get(c, at, ID), at << 2);
        move(c, 0, 14);
        move(c, at, 0);
        calibrate_device_at_0(c);
        move(c, 0, at);
        move(c, 14, 0);
    }
}

static void test_procedure(void)
{
    for (unsigned mb = 1; mb <= 8; mb++) {
        g_autoptr(Card) c = card_open(",vgamem_mb=%u", mb);

        /* With no BIOS at all, the chain is already in order. */
        g_assert_true(get(c, mb - 1, MODE) & MODE_ENABLE);
        assert_hex(get(c, mb, MODE), 0);
        assert_hex(r16(c, RIF_CONTROL) & ACK_BITS, 0);

        g_assert_cmpint(find_size(c), ==, mb);
        g_assert_cmpint(calibrate_all(c), ==, mb);
    }
}

static void test_read_only_registers(void)
{
    g_autoptr(Card) c = card_open(",vgamem_mb=3");

    put(c, 0, TYPE, 0);
    put(c, 0, MANUFACTURER, 0);
    put(c, 0, 0xff, ~0);
    /* Eleven column bits, nine or eight row bits, and one bank bit */
    assert_hex(get(c, 1, TYPE), 0x19b0);
    assert_hex(get(c, 2, TYPE), 0x18b0);
    assert_hex(get(c, 0, MANUFACTURER), 0x00050000);
    assert_hex(get(c, 0, 0xff), 0);
}

void add_rambus_cases(void)
{
    add_case("rambus/procedure", test_procedure);
    add_case("rambus/read-only", test_read_only_registers);
}
