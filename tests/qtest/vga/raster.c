/*
 * QTests: the raster's timing, blanking and the border
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define NOT_DISPLAYING 0x01
#define RETRACE        0x08

static void assert_frame(Card *c, double mhz, unsigned dots, unsigned lines)
{
    int64_t start = to_vsync(c);

    g_assert_cmpfloat_with_epsilon(dots * lines * 1e3 / (to_vsync(c) - start),
                                   mhz, 0.001);
}

static uint8_t status_at(Card *c, double line)
{
    to_line(c, line);
    return in(c, 0x3da) & (NOT_DISPLAYING | RETRACE);
}

/* 4.5, 4.16 */
static void test_clocks(Card *c)
{
    static const double mhz[] = { 25.180, 28.325, 41.165, 36.082 };

    set_mode(c, &mode_12);
    for (unsigned clock = 0; clock < 4; clock++) {
        out(c, 0x3c2, 0xe3 | clock << 2);
        assert_frame(c, mhz[clock], 800, 525);
    }
    set_sr(c, 0x01, 0x00);
    assert_frame(c, 36.082, 900, 525);
    set_sr(c, 0x01, 0x08);
    assert_frame(c, 36.082, 1800, 525);
}

/* 4.21, 4.27, 4.28 */
static void test_totals(Card *c)
{
    set_mode(c, &mode_12);
    set_cr(c, 0x00, 0x70);
    assert_frame(c, 25.180, 8 * 117, 525);
    set_cr(c, 0x06, 0x20);
    assert_frame(c, 25.180, 8 * 117, 0x222);
    set_cr(c, 0x07, 0x3f);
    assert_frame(c, 25.180, 8 * 117, 0x322);
}

/* 4.8, 4.22, 4.28, 4.39 */
static void test_display_ends(Card *c)
{
    set_mode(c, &mode_12);
    set_cr(c, 0x01, 9);
    set_cr(c, 0x12, 4);
    assert_size(c, 80, 0x105);
    assert_hex(status_at(c, 0x104 + 0.095), 0);
    assert_hex(status_at(c, 0x104 + 0.105), NOT_DISPLAYING);
    assert_hex(status_at(c, 0x105 + 0.05), NOT_DISPLAYING);
    set_cr(c, 0x07, 0x7c);
    assert_size(c, 80, 0x205);
}

/* 4.8, 4.28, 4.37, 4.38 */
static void test_vertical_sync(Card *c)
{
    set_mode(c, &mode_12);
    g_assert_false(status_at(c, 489.9) & RETRACE);
    g_assert_true(status_at(c, 490.1) & RETRACE);
    g_assert_true(status_at(c, 491.9) & RETRACE);
    g_assert_false(status_at(c, 492.1) & RETRACE);
    set_cr(c, 0x07, 0xba);
    set_cr(c, 0x10, 0x03);
    set_cr(c, 0x11, 0x28);
    find_beam(c);
    g_assert_false(status_at(c, 514.9) & RETRACE);
    g_assert_true(status_at(c, 515.1) & RETRACE);
    g_assert_true(status_at(c, 519.9) & RETRACE);
    g_assert_false(status_at(c, 520.1) & RETRACE);
}

/* 4.44: the counts are of pairs of lines, but each line has its address. */
static void test_line_pairs(Card *c)
{
    set_mode(c, &mode_12);
    put_planes(c, 80 * 501, 0x80);
    set_cr(c, 0x17, 0xe7);
    assert_size(c, 640, 960);
    assert_column(c, 0, 500, "010");
    assert_frame(c, 25.180, 800, 1050);
}

/* 8.31: the fields share out a picture's lines, but both show all of text. */
static void test_interlace(Card *c)
{
    set_mode(c, &mode_12);
    put_planes(c, 80 * 501, 0x80);
    set_cr(c, 0x1a, 0x01);
    assert_size(c, 640, 960);
    assert_column(c, 0, 500, "010");
    set_mode(c, &mode_3);
    put_planes(c, 2 * 80, 0, 0x10);
    set_cr(c, 0x1a, 0x01);
    assert_size(c, 720, 800);
    assert_column(c, 0, 31, "01");
}

static void assert_corner(Card *c, const char *dot)
{
    show(c);
    assert_dots(c, 0, 0, dot);
}

/* 4.15 */
static void test_sequencer_reset(Card *c)
{
    set_mode(c, &mode_12);
    set_sr(c, 0x03, 0x15);
    set_sr(c, 0x00, 0x01);
    assert_corner(c, ".");
    assert_hex(sr(c, 0x03), 0x15);
    set_sr(c, 0x00, 0x02);
    assert_corner(c, ".");
    assert_hex(sr(c, 0x03), 0x00);
    set_sr(c, 0x00, 0x03);
    assert_corner(c, "0");
}

/* 4.16: the syncs go on. */
static void test_screen_off(Card *c)
{
    set_mode(c, &mode_12);
    set_sr(c, 0x01, 0x21);
    assert_corner(c, ".");
    assert_frame(c, 25.180, 800, 525);
    set_sr(c, 0x01, 0x01);
    assert_corner(c, "0");
}

/* 4.44 */
static void test_timing_enable(Card *c)
{
    set_mode(c, &mode_12);
    set_cr(c, 0x17, 0x63);
    assert_corner(c, ".");
    set_cr(c, 0x17, 0xe3);
    assert_corner(c, "0");
}

/* 4.42, 4.43, 8.32 */
static void test_vertical_blanking(Card *c)
{
    const Registers *modes[] = { &mode_12, &mode_packed };

    for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
        set_mode(c, modes[i]);
        set_cr(c, 0x15, 299 & 0xff);
        set_cr(c, 0x16, 349 & 0xff);
        assert_size(c, 640, 480);
        assert_column(c, 0, 299, "0.");
        assert_column(c, 639, 349, ".0");

        /* With ten bits, it ends at line 524. */
        set_cr(c, 0x16, 0x0c);
        set_cr(c, 0x1a, 0x80);
        set_cr(c, 0x1b, 0x82);
        assert_size(c, 640, 480);
        assert_column(c, 0, 299, "0.");
        assert_dots(c, 0, 400, ".");

        /* The DAC then follows display enable instead. */
        set_cr(c, 0x1b, 0xa2);
        look(c);
        assert_dots(c, 0, 400, "0");
        set_cr(c, 0x1b, 0x82);
        set_cr(c, 0x09, 0x60);
        look(c);
        assert_dots(c, 0, 400, "0");
    }
}

/* 4.23, 4.24 */
static void test_horizontal_blanking(Card *c)
{
    set_mode(c, &mode_12);
    set_cr(c, 0x02, 69);
    assert_size(c, 640, 480);
    assert_dots(c, 8 * 70 - 1, 0, "0.");
    assert_dots(c, 639, 479, ".");
    if (!chip->is_5446) {
        /* The Laguna's ninth bit of the start puts it past the total. */
        set_cr(c, 0x1e, 0x20);
        look(c);
        assert_dots(c, 639, 479, "0");
    }
}

static void test_no_border_by_default(Card *c)
{
    set_mode(c, &mode_12);
    set_ar(c, 0x11, 5);
    assert_size(c, 640, 480);
    assert_dots(c, 0, 0, "0");
}

static void set_border(Card *c, const Registers *mode)
{
    set_mode(c, mode);
    set_ar(c, 0x11, 5);
}

/* 4.62 */
static void test_border(Card *c)
{
    set_border(c, &mode_12);
    put_planes(c, 0, 0x80);
    assert_size(c, 656, 496);
    assert_dots(c, 0, 8, "5555555510");
    assert_column(c, 8, 0, "5555555510");
    assert_dots(c, 647, 487, "055555555");
    assert_column(c, 647, 487, "055555555");
    set_ar(c, 0x11, 0x3a);
    set_colour(c, 0x3a, DAC_RED);
    look(c);
    assert_hex(pixel(c, 0, 0), RED);

    set_border(c, &mode_3);
    assert_size(c, 738, 414);
    assert_dots(c, 0, 7, "5555555550");
}

/* 4.23, 4.24, 4.26, 4.42, 4.43 */
static void test_border_sizes(Card *c)
{
    set_border(c, &mode_12);
    set_cr(c, 0x02, 0x52);
    assert_size(c, 8 + 640 + 24, 496);
    set_cr(c, 0x03, 0x9f);
    set_cr(c, 0x05, 0x00);
    assert_size(c, 32 + 640 + 24, 496);
    assert_dots(c, 31, 8, "50");
    set_cr(c, 0x15, 0xe1);
    set_cr(c, 0x16, 0x09);
    assert_size(c, 32 + 640 + 24, 3 + 480 + 2);
    assert_column(c, 32, 0, "5550");
}

static void test_blanked_border(Card *c)
{
    set_border(c, &mode_12);
    set_cr(c, 0x02, 69);
    set_cr(c, 0x15, 299 & 0xff);
    assert_size(c, 8 + 640, 8 + 480);
    assert_dots(c, 8 + 8 * 70 - 1, 0, "5.");
    assert_column(c, 0, 8 + 299, "5.");
}

/* 8.32 */
static void test_blanking_control(Card *c)
{
    set_border(c, &mode_12);
    set_cr(c, 0x1a, 0x90);
    set_cr(c, 0x1b, 0x80);
    assert_size(c, 656, 496);
    set_cr(c, 0x1b, 0x20);
    assert_size(c, 640, 480);
    assert_dots(c, 0, 0, "0");
}

/* The best known use of the beam: bars in the border */
static void test_border_on_the_beam(Card *c)
{
    set_border(c, &mode_12);
    before_line(c, 100);
    set_ar(c, 0x11, 6);
    before_line(c, 102);
    set_ar(c, 0x11, 5);
    to_vsync(c);
    look(c);
    assert_column(c, 0, 8 + 99, "5665");
    assert_column(c, 655, 8 + 99, "5665");
}

void add_raster_cases(void)
{
    add_case("raster/misc-sr1-clocks", test_clocks);
    add_case("raster/sr0-sequencer-reset", test_sequencer_reset);
    add_case("raster/sr1-screen-off", test_screen_off);
    add_case("raster/cr0-cr6-totals", test_totals);
    add_case("raster/cr1-cr12-display-ends", test_display_ends);
    add_case("raster/cr2-cr3-horizontal-blanking", test_horizontal_blanking);
    add_case("raster/cr10-cr11-vertical-sync", test_vertical_sync);
    add_case("raster/cr15-cr16-vertical-blanking", test_vertical_blanking);
    add_case("raster/cr17-line-pairs", test_line_pairs);
    add_case("raster/cr17-timing-enable", test_timing_enable);
    add_case("raster/cr1a-interlace", test_interlace);
    add_case("raster/no-border-by-default", test_no_border_by_default);
    add_case_with(",border=on", "border/ar11-colour", test_border);
    add_case_with(",border=on", "border/sizes", test_border_sizes);
    add_case_with(",border=on", "border/blanked", test_blanked_border);
    add_case_with(",border=on", "border/cr1b-blanking-control",
                  test_blanking_control);
    add_case_with(",border=on", "border/on-the-beam", test_border_on_the_beam);
}
