/*
 * QTests: the host's way to the planes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

/* Mode 12h, with known bytes in the latches and at address 1 */
static void load_latches(Card *c)
{
    set_mode(c, &mode_12);
    put_planes(c, 0, 0x0f, 0x33, 0x55, 0xf0, 0x11, 0x22, 0x44, 0x88);
    read_byte(c, 0);
}

/* 4.5 */
static void test_memory_enable(Card *c)
{
    const Registers *modes[] = { &mode_12, &mode_13, &mode_packed };

    for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
        set_mode(c, modes[i]);
        write_byte(c, 0, 0x12);
        out(c, 0x3c2, 0xe1);
        write_byte(c, 0, 0x34);
        assert_hex(read_byte(c, 0), 0xff);
        out(c, 0x3c2, 0xe3);
        assert_hex(read_byte(c, 0), 0x12);
    }
}

/* 4.5: 0 selects the odd locations, unless the planes are chained. */
static void test_page(Card *c)
{
    set_mode(c, &mode_12);
    set_sr(c, 0x04, 0x02);
    set_gr(c, 0x05, 0x10);
    bus_w16(c, VGA_WINDOW + 2, 0x0201);
    out(c, 0x3c2, 0xc3);
    bus_w16(c, VGA_WINDOW + 2, 0x0403);
    assert_planes(c, 2, 1, 2, 1, 2, 3, 4, 3, 4);
    assert_hex(read_byte(c, 3), 4);
    set_gr(c, 0x06, 0x07);
    assert_hex(read_byte(c, 3), 2);
}

/* 4.17 */
static void test_plane_mask(Card *c)
{
    load_latches(c);
    set_sr(c, 0x02, 0x06);
    write_byte(c, 1, 0xab);
    assert_planes(c, 1, 0x11, 0xab, 0xab, 0x88);
}

/* 4.19, 4.55, 4.56 */
static void test_odd_even(Card *c)
{
    set_mode(c, &mode_3);
    bus_w32(c, TEXT_WINDOW + 4, 0x04030201);
    assert_planes(c, 4, 1, 2, 0, 0, 0, 0, 0, 0, 3, 4, 0, 0);
    set_sr(c, 0x02, 0x0c);
    bus_w16(c, TEXT_WINDOW + 4, 0x0605);
    assert_planes(c, 4, 1, 2, 5, 6);
    assert_hex(bus_r16(c, TEXT_WINDOW + 4), 0x0201);
    set_gr(c, 0x04, 2);
    assert_hex(bus_r16(c, TEXT_WINDOW + 4), 0x0605);
}

/* 4.56: a higher bit takes the place of address bit 0. */
static void test_chain_odd_to_even(Card *c)
{
    set_mode(c, &mode_3);
    set_gr(c, 0x06, 0x02);
    bus_w16(c, VGA_WINDOW + 0x00002, 0x0201);
    bus_w16(c, VGA_WINDOW + 0x10002, 0x0403);
    assert_planes(c, 2, 1, 2, 0, 0, 3, 4, 0, 0);
    set_sr(c, 0x04, 0x00);
    assert_hex(bus_r16(c, VGA_WINDOW + 0x4002), 0x0403);
}

/* 4.19: 64 KB in all are 16 KB a plane. */
static void test_extended_memory(Card *c)
{
    set_mode(c, &mode_12);
    write_byte(c, 0x4001, 0x12);
    set_sr(c, 0x04, 0x04);
    write_byte(c, 0x4001, 0x34);
    assert_hex(read_byte(c, 0xc001), 0x34);
    set_sr(c, 0x04, 0x06);
    assert_hex(read_byte(c, 0x0001), 0x34);
    assert_hex(read_byte(c, 0x4001), 0x12);
}

/* 4.19: the address picks the plane, whatever GR4 and odd/even say. */
static void test_chain_4(Card *c)
{
    set_mode(c, &mode_13);
    set_sr(c, 0x04, 0x0a);
    set_gr(c, 0x04, 3);
    set_gr(c, 0x05, 0x50);
    bus_w32(c, VGA_WINDOW, 0x04030201);
    set_sr(c, 0x02, 0x0d);
    bus_w16(c, VGA_WINDOW, 0x0605);
    assert_hex(bus_r32(c, VGA_WINDOW), 0x04030205);
    show(c);
    assert_dots(c, 0, 0, "5522334400");
}

/* The Laguna's extended I/O chapter, 4.19 */
static void test_every_fourth_byte(Card *c)
{
    set_mode(c, &mode_13);
    write_byte(c, 4, 7);
    write_byte(c, 0x8005, 9);
    change_registers(c, &mode_13, &mode_x);
    show(c);
    assert_dots(c, 2 * 3, 0, "000000");
    assert_dots(c, 2 * 15, 0, "007700");
    assert_planes(c, 4, 7, 0, 0, 0);

    /* The top of the address is its bottom too, as the CRTC has it (4.41). */
    assert_planes(c, 0x8006, 0, 9, 0, 0);
    write_byte(c, 8, 5);
    change_registers(c, &mode_x, &mode_13);
    assert_hex(bus_r32(c, VGA_WINDOW + 8), 0x05050505);
    assert_hex(read_byte(c, 0x8005), 9);
}

/* 8.2 */
static void test_chain_4_latches(Card *c)
{
    set_mode(c, &mode_13);
    write_byte(c, 1, 0x0c);
    set_gr(c, 0x05, 0x41);
    read_byte(c, 1);
    write_byte(c, 321, 0xff);
    set_gr(c, 0x05, 0x40);
    set_gr(c, 0x03, 0x18);
    write_byte(c, 641, 0x09);
    show(c);
    assert_dots(c, 0, 2, "00cc00");
    assert_dots(c, 0, 4, "005500");
}

/* 4.56 */
static void test_memory_map(Card *c)
{
    static const char *const answers[] = { "yyyy", "yynn", "nnyn", "nnny" };

    set_mode(c, &mode_12);
    for (unsigned map = 0; map < 4; map++) {
        uint32_t first = 0x8000 * strcspn(answers[map], "y");

        set_gr(c, 0x06, map << 2 | 1);
        for (unsigned part = 0; part < 4; part++) {
            write_byte(c, 0x8000 * part + 0x7fff, map);
            assert_hex(read_byte(c, 0x8000 * part + 0x7fff),
                       answers[map][part] == 'y' ? map : 0xff);
        }
        write_byte(c, first, map);
        assert_planes(c, 0, map);
    }
}

/* 4.46, 4.54, 4.55 */
static void test_read_plane(Card *c)
{
    static const uint8_t bytes[] = { 0x0f, 0x33, 0x55, 0xf0 };

    load_latches(c);
    for (unsigned plane = 0; plane < PLANES; plane++) {
        set_gr(c, 0x04, plane);
        set_gr(c, 0x05, 0x08);
        assert_hex(cr(c, 0x22), bytes[plane]);
        set_gr(c, 0x05, 0x00);
        assert_hex(read_byte(c, 0), bytes[plane]);
    }
}

/* 4.52, 4.57: from the left, the pixels are 8, C, A, E, 1, 5, 3 and 7. */
static void test_colour_compare(Card *c)
{
    load_latches(c);
    set_gr(c, 0x05, 0x08);
    set_gr(c, 0x02, 0x0a);
    assert_hex(read_byte(c, 0), 0x20);
    set_gr(c, 0x07, 0x06);
    assert_hex(read_byte(c, 0), 0x22);
    set_gr(c, 0x07, 0x00);
    assert_hex(read_byte(c, 0), 0xff);
}

/* 4.50, 4.51 */
static void test_set_reset(Card *c)
{
    load_latches(c);
    set_gr(c, 0x00, 0x05);
    set_gr(c, 0x01, 0x03);
    write_byte(c, 1, 0xab);
    assert_planes(c, 1, 0xff, 0x00, 0xab, 0xab);
}

/* 4.53 */
static void test_rotate(Card *c)
{
    load_latches(c);
    set_gr(c, 0x03, 3);
    write_byte(c, 1, 0x0d);
    assert_planes(c, 1, 0xa1, 0xa1, 0xa1, 0xa1);
}

/* 4.53 */
static void test_functions(Card *c)
{
    load_latches(c);
    for (unsigned function = 1; function < 4; function++) {
        set_gr(c, 0x03, function << 3);
        write_byte(c, function, 0x3c);
    }
    assert_planes(c, 1, 0x0c, 0x30, 0x14, 0x30);
    assert_planes(c, 2, 0x3f, 0x3f, 0x7d, 0xfc);
    assert_planes(c, 3, 0x33, 0x0f, 0x69, 0xcc);
}

/* 4.58: the other bits come from the latches. */
static void test_bit_mask(Card *c)
{
    load_latches(c);
    set_gr(c, 0x08, 0xf0);
    write_byte(c, 1, 0xab);
    assert_planes(c, 1, 0xaf, 0xa3, 0xa5, 0xa0);
}

/* 4.55 */
static void test_write_mode_1(Card *c)
{
    load_latches(c);
    set_sr(c, 0x02, 0x07);
    set_gr(c, 0x03, 0x18);
    set_gr(c, 0x05, 1);
    set_gr(c, 0x08, 0x01);
    write_byte(c, 1, 0xab);
    assert_planes(c, 1, 0x0f, 0x33, 0x55, 0x88);
}

static void test_write_mode_2(Card *c)
{
    load_latches(c);
    set_gr(c, 0x01, 0x0f);
    set_gr(c, 0x03, 1);
    set_gr(c, 0x05, 2);
    set_gr(c, 0x08, 0xf0);
    write_byte(c, 1, 0xf6);
    assert_planes(c, 1, 0x0f, 0xf3, 0xf5, 0x00);

    /* The manual says that GR3's function is ignored; programs rely on it. */
    set_gr(c, 0x03, 0x18);
    write_byte(c, 1, 0xf6);
    assert_planes(c, 1, 0x0f, 0xc3, 0xa5, 0xf0);
}

static void test_write_mode_3(Card *c)
{
    load_latches(c);
    set_gr(c, 0x00, 0x03);
    set_gr(c, 0x03, 4);
    set_gr(c, 0x05, 3);
    set_gr(c, 0x08, 0x7e);
    write_byte(c, 1, 0x0f);
    assert_planes(c, 1, 0x7f, 0x73, 0x05, 0x80);
}

/* 8.2: with SR7[0] and chain-4, a write is a plain byte. */
static void test_packed(Card *c)
{
    set_mode(c, &mode_packed);
    set_gr(c, 0x01, 0x0f);
    set_gr(c, 0x03, 0x1b);
    bus_w16(c, VGA_WINDOW + 5, 0x3412);
    assert_memory(c, 4, BYTES(0, 0x12, 0x34, 0));
}

/* 8.2: without chain-4, SR7[0] leaves the planes and their logic. */
static void test_packed_unchained(Card *c)
{
    load_latches(c);
    set_sr(c, 0x07, 0x11);
    set_gr(c, 0x05, 1);
    write_byte(c, 1, 0);
    assert_planes(c, 1, 0x0f, 0x33, 0x55, 0xf0);
}

/* 8.21: each address is eight bytes, and SR2[7] is the first of them. */
static void test_eight_latches(Card *c)
{
    const Registers *modes[] = { &mode_12, &mode_x, &mode_packed };

    for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
        set_mode(c, modes[i]);
        fill(c, 0, 0, 64);
        poke(c, 8, BYTES(1, 2, 3, 4, 5, 6, 7, 8));
        set_gr(c, 0x0b, 0x0e);
        set_gr(c, 0x05, 1);
        read_byte(c, 1);
        set_sr(c, 0x02, 0xff);
        write_byte(c, 3, 0);
        set_sr(c, 0x02, 0xc2);
        write_byte(c, 4, 0);
        set_gr(c, 0x0b, 0);
        assert_memory(c, 24, BYTES(1, 2, 3, 4, 5, 6, 7, 8));
        assert_memory(c, 32, BYTES(1, 2, 0, 0, 0, 0, 7, 0));
    }
}

void add_host_cases(void)
{
    add_case("host/misc-memory-enable", test_memory_enable);
    add_case("host/misc-page", test_page);
    add_case("host/sr2-plane-mask", test_plane_mask);
    add_case("host/sr4-odd-even", test_odd_even);
    add_case("host/sr4-extended-memory", test_extended_memory);
    add_case("host/sr4-chain-4", test_chain_4);
    add_case("host/chain-4-every-fourth-byte", test_every_fourth_byte);
    add_case("host/chain-4-latches", test_chain_4_latches);
    add_case("host/gr0-gr1-set-reset", test_set_reset);
    add_case("host/gr2-gr7-colour-compare", test_colour_compare);
    add_case("host/gr3-rotate", test_rotate);
    add_case("host/gr3-functions", test_functions);
    add_case("host/gr4-cr22-read-plane", test_read_plane);
    add_case("host/gr5-write-mode-1", test_write_mode_1);
    add_case("host/gr5-write-mode-2", test_write_mode_2);
    add_case("host/gr5-write-mode-3", test_write_mode_3);
    add_case("host/gr6-chain-odd-to-even", test_chain_odd_to_even);
    add_case("host/gr6-memory-map", test_memory_map);
    add_case("host/gr8-bit-mask", test_bit_mask);
    add_case("host/sr7-packed", test_packed);
    if (chip->is_5446) {
        add_case("host/sr7-packed-unchained", test_packed_unchained);
        add_case("host/grb-eight-latches", test_eight_latches);
    }
}
