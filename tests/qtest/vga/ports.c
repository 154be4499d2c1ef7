/*
 * QTests: the VGA's ports, its status and the DAC
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

/* 4.1 to 4.4: a PCI card has no ports that send it to sleep. */
static void test_sleep_ports(Card *c)
{
    static const uint16_t ports[] = { 0x94, 0x102, 0x3c3, 0x46e8 };

    set_mode(c, &mode_12);
    for (size_t i = 0; i < ARRAY_SIZE(ports); i++) {
        out(c, ports[i], 0);
        write_byte(c, 0, 1 + i);
        assert_hex(read_byte(c, 0), 1 + i);
        assert_hex(cr(c, 0x01), 0x4f);
    }
}

/* 4.5 */
static void test_crtc_address(Card *c)
{
    set_cr(c, 0x13, 0x5a);
    assert_hex(indexed_read(c, 0x3b4, 0x13), 0xff);
    out(c, 0x3c2, 0x66);
    assert_hex(in(c, 0x3cc), 0x66);
    assert_hex(indexed_read(c, 0x3b4, 0x13), 0x5a);
    assert_hex(cr(c, 0x13), 0xff);

    /* The status and feature registers move too. */
    out(c, 0x3c0, 0x20);
    in(c, 0x3da);
    assert_hex(indexed_read(c, 0x3b4, 0x24), 0x80);
    in(c, 0x3ba);
    assert_hex(indexed_read(c, 0x3b4, 0x24), 0x00);
    out(c, 0x3da, 0x08);
    assert_hex(in(c, 0x3ca), 0x00);
    out(c, 0x3ba, 0x08);
    assert_hex(in(c, 0x3ca), 0x08);
}

/* These fields keep their values, and leave the picture alone. */
static void test_stored_fields(Card *c)
{
    set_mode(c, &mode_12);
    put_planes(c, 0, 0xc0, 0x60, 0, 0);
    out(c, 0x3c2, 0x23);
    out(c, 0x3da, 0xff);
    set_ar(c, 0x10, 0x00);
    set_cr(c, 0x03, 0x62);
    set_cr(c, 0x04, 0x56);
    set_cr(c, 0x05, 0xe1);
    set_cr(c, 0x11, 0x6c);
    assert_hex(in(c, 0x3cc), 0x23);
    assert_hex(in(c, 0x3ca), 0x08);
    assert_hex(in(c, 0x3c1), 0x00);
    assert_hex(cr(c, 0x03), 0x62);
    assert_hex(cr(c, 0x04), 0x56);
    assert_hex(cr(c, 0x05), 0xe1);
    assert_hex(cr(c, 0x11), 0x6c);
    show(c);
    assert_dots(c, 0, 0, "1320");
}

static void test_reserved_bits(Card *c)
{
    static const uint8_t sr_bits[] = { 0x03, 0x3d, 0x0f, 0x3f, 0x0e };
    static const uint8_t ar_bits[] = { 0xef, 0xff, 0x3f, 0x0f, 0x0f };
    static const uint8_t gr_bits[] = { 0x0f, 0x1f, 0x03, 0x7b, 0x0f, 0x0f,
                                       0xff };

    assert_hex(sr(c, 0), 0x03);
    for (unsigned i = 0; i < sizeof(sr_bits); i++) {
        set_sr(c, i, 0xff);
        assert_hex(sr(c, i), sr_bits[i]);
    }
    /* The GD5446 has uses for the rest of GR0, GR1 and GR5. */
    for (unsigned i = 0; i < sizeof(gr_bits); i++) {
        set_gr(c, 2 + i, 2 + i == 5 ? 0xfb : 0xff);
        assert_hex(gr(c, 2 + i), gr_bits[i]);
    }
    for (unsigned i = 0; i <= 0x14; i++) {
        set_ar(c, i, 0xff);
        assert_hex(in(c, 0x3c1), i < 16 ? 0x3f : ar_bits[i - 16]);
    }
}

/* 4.14, 4.20, 4.49 */
static void test_indices(Card *c)
{
    static const uint16_t ports[] = { 0x3c4, 0x3ce, 0x3d4 };

    for (unsigned i = 0; i < ARRAY_SIZE(ports); i++) {
        indexed_write(c, ports[i], 3, 4 + i);
        indexed_write(c, ports[i], 2, 1 + i);
    }
    for (unsigned i = 0; i < ARRAY_SIZE(ports); i++) {
        assert_hex(in(c, ports[i]), 2);
        assert_hex(in(c, ports[i] + 1), 1 + i);
        assert_hex(indexed_read(c, ports[i], 3), 4 + i);
    }
}

/* 4.47, 4.48, 4.59 */
static void test_attribute_toggle(Card *c)
{
    in(c, 0x3da);
    out(c, 0x3c0, 0x11);
    out(c, 0x3c0, 0x02);
    out(c, 0x3c1, 0x15);
    assert_hex(in(c, 0x3c0), 0x11);
    assert_hex(in(c, 0x3c1), 0x02);
    assert_hex(cr(c, 0x24), 0x00);
    out(c, 0x3c0, 0x20);
    assert_hex(cr(c, 0x24), 0x80);
    assert_hex(cr(c, 0x26), 0x20);
    in(c, 0x3da);
    assert_hex(cr(c, 0x24), 0x00);
}

/* 4.38 */
static void test_write_protect(Card *c)
{
    set_cr(c, 0x11, 0x80);
    for (unsigned i = 0; i <= 8; i++) {
        set_cr(c, i, 0x7f);
        assert_hex(cr(c, i), i < 7 ? 0 : i == 7 ? 0x10 : 0x7f);
    }
}

/* 4.7, 4.38 */
static void test_interrupt(Card *c)
{
    set_mode(c, &mode_12);
    to_line(c, 0);
    set_cr(c, 0x11, 0x1c);
    to_line(c, 489.9);
    assert_hex(in(c, 0x3c2), 0x10);
    to_line(c, 490.1);
    assert_hex(in(c, 0x3c2), 0x90);
    g_assert_true(irq_is_raised(c));
    set_cr(c, 0x11, 0x3c);
    g_assert_false(irq_is_raised(c));
    set_cr(c, 0x11, 0x0c);
    to_line(c, 490.1);
    assert_hex(in(c, 0x3c2), 0x10);
    g_assert_false(irq_is_raised(c));
}

/* 4.8, 4.63: the pairs are P2 and P0, P5 and P4, P3 and P1, P7 and P6. */
static void test_diagnostic_bits(Card *c)
{
    static const uint8_t first[] = { 0x10, 0x20, 0x30, 0x10 };
    static const uint8_t second[] = { 0x20, 0x10, 0x00, 0x10 };

    set_mode(c, &mode_12);
    set_ar(c, 0x00, 0x14);
    set_ar(c, 0x0f, 0x2b);
    set_ar(c, 0x14, 0x04);
    fill(c, PLANES * 80 * 100, 0xff, PLANES * 40);
    for (unsigned mux = 0; mux < 4; mux++) {
        set_ar(c, 0x12, mux << 4 | 0x0f);
        to_line(c, 100.2);
        assert_hex(in(c, 0x3da), first[mux]);
        to_line(c, 100.6);
        assert_hex(in(c, 0x3da), second[mux]);
    }
}

/* 4.9 */
static void test_pixel_mask(Card *c)
{
    set_mode(c, &mode_13);
    bus_w32(c, VGA_WINDOW, 0x060ff381);
    out(c, 0x3c6, 0x0b);
    assert_hex(in(c, 0x3c6), 0x0b);
    show(c);
    assert_dots(c, 0, 0, "1133bb22");
    assert_hex(get_colour(c, 0x06), 0x063f00);
}

/* 4.10 to 4.13 */
static void test_dac_ports(Card *c)
{
    out(c, 0x3c8, 0xff);
    assert_hex(in(c, 0x3c7), 0x00);
    for (unsigned i = 1; i <= 6; i++) {
        out(c, 0x3c9, i);
    }
    assert_hex(in(c, 0x3c8), 0x01);
    out(c, 0x3c7, 0xff);
    assert_hex(in(c, 0x3c7), 0x03);
    for (unsigned i = 1; i <= 6; i++) {
        assert_hex(in(c, 0x3c9), i);
    }

    /* Nothing is stored before the third byte. */
    out(c, 0x3c8, 0);
    out(c, 0x3c9, 0x11);
    out(c, 0x3c9, 0x22);
    assert_hex(get_colour(c, 0), 0x040506);
}

static void test_dac_levels(Card *c)
{
    set_mode(c, &mode_12);
    set_colour(c, 0, 21 << 16 | 42 << 8 | 63);
    show(c);
    assert_hex(pixel(c, 0, 0), 85 << 16 | 170 << 8 | 255);
    set_colour(c, 0, 0xc1807f);
    show(c);
    assert_hex(pixel(c, 0, 0), 0x0400ff);
}

/* The Laguna's palette has eight bits, for its gamma tables. */
static void test_palette_bits(Card *c)
{
    set_colour(c, 7, 0xff8142);
    assert_hex(get_colour(c, 7), chip->is_5446 ? 0x3f0102 : 0xff8142);
}

void add_port_cases(void)
{
    add_case("ports/no-sleep-ports", test_sleep_ports);
    add_case("ports/misc-crtc-address", test_crtc_address);
    add_case("ports/stored-fields", test_stored_fields);
    add_case("ports/reserved-bits", test_reserved_bits);
    add_case("ports/indices", test_indices);
    add_case("ports/arx-cr24-cr26", test_attribute_toggle);
    add_case("ports/cr11-write-protect", test_write_protect);
    add_case("ports/cr11-interrupt", test_interrupt);
    add_case("ports/ar12-diagnostic-bits", test_diagnostic_bits);
    add_case("ports/pixel-mask", test_pixel_mask);
    add_case("ports/dac-addresses", test_dac_ports);
    add_case("ports/dac-levels", test_dac_levels);
    add_case("ports/palette-bits", test_palette_bits);
}
