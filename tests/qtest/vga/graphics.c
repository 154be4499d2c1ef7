/*
 * QTests: from the planes' bytes to the DAC, in graphics modes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

/* Mode 12h, whose first pixels are 0 to F */
static void set_ramp(Card *c)
{
    set_mode(c, &mode_12);
    put_planes(c, 0, 0x55, 0x33, 0x0f, 0x00, 0x55, 0x33, 0x0f, 0xff);
}

/* 4.55 */
static void test_planar(Card *c)
{
    set_ramp(c);
    put_planes(c, 80 * 480 - 1, 0x01, 0, 0x01, 0);
    assert_size(c, 640, 480);
    assert_dots(c, 0, 0, "0123456789abcdef0");
    assert_dots(c, 638, 479, "05");
}

static void test_cga(Card *c)
{
    set_mode(c, &mode_4);
    bus_w16(c, TEXT_WINDOW, 0xe41b);
    assert_size(c, 640, 400);
    assert_dots(c, 0, 1, "001122333322110000");

    /* Planes 2 and 3 give two more bits. */
    put_planes(c, 0, 0x1b, 0xe4, 0x55, 0xaa);
    set_ar(c, 0x12, 0x0f);
    look(c);
    assert_dots(c, 0, 1, "44556677bbaa998800");
}

/* 4.55, 4.61, 4.65: neither GR5[5] nor the attribute palette counts. */
static void test_256_colours(Card *c)
{
    set_mode(c, &mode_13);
    set_colour(c, 0x81, DAC_RED);
    bus_w32(c, VGA_WINDOW, 0x81030201);
    write_byte(c, 63999, 5);
    set_gr(c, 0x05, 0x60);
    set_ar(c, 0x01, 0x09);
    set_ar(c, 0x10, 0xc1);
    set_ar(c, 0x14, 0x0f);
    assert_size(c, 640, 400);
    assert_dots(c, 0, 1, "112233??00");
    assert_hex(pixel(c, 6, 0), RED);
    assert_column(c, 639, 397, "055");
}

/* 4.16 */
static void test_half_clock(Card *c)
{
    set_ramp(c);
    set_sr(c, 0x01, 0x09);
    assert_size(c, 1280, 480);
    assert_dots(c, 0, 0, "00112233");
}

/* 4.16: with a slower counter, the planes' bytes follow one another. */
static void test_shift_and_load(Card *c)
{
    set_mode(c, &mode_12);
    set_ar(c, 0x12, 0x01);
    put_planes(c, 0, 0x80, 0x40, 0x20, 0x10, 0x08, 0x04);
    set_sr(c, 0x01, 0x05);
    set_cr(c, 0x17, 0xeb);
    look(c);
    assert_dots(c, 0, 0, "10000000" "01000000" "00001000" "00000100");
    set_sr(c, 0x01, 0x11);
    set_cr(c, 0x14, 0x20);
    look(c);
    assert_dots(c, 0, 0, "10000000" "01000000" "00100000" "00010000" "00001");
}

/* 4.60 */
static void test_palette(Card *c)
{
    set_ramp(c);
    for (unsigned i = 0; i < 16; i++) {
        set_ar(c, i, 15 - i);
    }
    set_ar(c, 0x02, 0x32);
    set_colour(c, 0x32, DAC_RED);
    look(c);
    assert_dots(c, 0, 0, "fe?cba9876543210");
    assert_hex(pixel(c, 2, 0), RED);
}

/* 4.63 */
static void test_plane_enable(Card *c)
{
    set_ramp(c);
    set_ar(c, 0x12, 0x05);
    look(c);
    assert_dots(c, 0, 0, "0101454501014545");
    set_ar(c, 0x12, 0x0a);
    look(c);
    assert_dots(c, 0, 0, "0022002288aa88aa");
}

/* 4.61, 4.65 */
static void test_colour_select(Card *c)
{
    set_ramp(c);
    set_ar(c, 0x09, 0x19);
    set_ar(c, 0x14, 0x06);
    set_colour(c, 0x59, DAC_RED);
    set_colour(c, 0x69, DAC_BLUE);
    look(c);
    assert_hex(pixel(c, 9, 0), RED);
    set_ar(c, 0x10, 0x81);
    look(c);
    assert_hex(pixel(c, 9, 0), BLUE);
}

/* 4.59 */
static void test_display_enable(Card *c)
{
    set_ramp(c);
    set_ar(c, 0x11, 0x06);
    out(c, 0x3c0, 0x00);
    assert_size(c, 640, 480);
    assert_dots(c, 0, 0, "6666");
    assert_dots(c, 639, 479, "6");
}

/* 4.64 */
static void test_planar_panning(Card *c)
{
    set_ramp(c);
    put_planes(c, 80, 0xff, 0xff, 0, 0);
    for (unsigned value = 0; value < 8; value++) {
        set_ar(c, 0x13, value);
        look(c);
        assert_dots(c, 0, 0, &"0123456789abcdef0"[value]);
        assert_dots(c, 639 - value, 0, "0");
        assert_dots(c, 639, 0, value ? "3" : "0");
    }
    set_ar(c, 0x13, 8);
    look(c);
    assert_dots(c, 1, 0, "0123");
}

static void test_mode_x_panning(Card *c)
{
    set_mode(c, &mode_x);
    put_planes(c, 0, 1, 2, 3, 4, 5, 6, 7, 8);
    for (unsigned value = 0; value < 10; value++) {
        set_ar(c, 0x13, value);
        look(c);
        assert_dots(c, 0, 0, &"112233445566778800"[2 * MIN(value / 2, 3)]);
    }
}

/* The start address steps by four pixels, and VBE's 4F07h by one. */
static void test_packed_panning(Card *c)
{
    set_mode(c, &mode_packed);
    poke(c, 0, BYTES(1, 2, 3, 4, 5, 6, 7, 8));
    for (unsigned value = 0; value < 8; value++) {
        set_ar(c, 0x13, value);
        set_ar(c, 0x10, 0x01);
        look(c);
        assert_dots(c, 0, 0, &"123456780"[value]);
        set_ar(c, 0x10, 0x41);
        look(c);
        assert_dots(c, 0, 0, &"123456780"[value / 2]);
    }
}

/* 4.16, 4.30 */
static void test_packed_doubling(Card *c)
{
    Registers r = mode_packed;
    int64_t start;

    memcpy(r.cr, mode_4.cr, 6);
    r.sr[1] = 0x09;
    r.cr[0x09] = 0xc0;
    r.cr[0x13] = 320 / 8;
    set_mode(c, &r);
    poke(c, 320 * 240 - 2, BYTES(1, 2));
    assert_size(c, 640, 480);
    assert_dots(c, 635, 478, "01122");
    assert_column(c, 639, 477, "022");
    start = to_vsync(c);
    g_assert_cmpfloat_with_epsilon(1e9 / (to_vsync(c) - start), 59.95, 0.01);
}

void add_graphics_cases(void)
{
    add_case("graphics/gr5-planar", test_planar);
    add_case("graphics/gr5-cga", test_cga);
    add_case("graphics/gr5-ar10-256-colours", test_256_colours);
    add_case("graphics/sr1-half-clock", test_half_clock);
    add_case("graphics/sr1-shift-and-load", test_shift_and_load);
    add_case("graphics/arx-display-enable", test_display_enable);
    add_case("graphics/ar0-palette", test_palette);
    add_case("graphics/ar12-plane-enable", test_plane_enable);
    add_case("graphics/ar13-planar-panning", test_planar_panning);
    add_case("graphics/ar13-mode-x-panning", test_mode_x_panning);
    add_case("graphics/ar13-packed-panning", test_packed_panning);
    add_case("graphics/ar14-colour-select", test_colour_select);
    add_case("graphics/packed-doubling", test_packed_doubling);
}
