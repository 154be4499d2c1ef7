/*
 * QTests: text
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

static void put_cell(Card *c, unsigned cell, uint8_t code, uint8_t attribute)
{
    bus_w16(c, TEXT_WINDOW + 2 * cell, attribute << 8 | code);
}

static void put_glyph_row(Card *c, uint32_t font, uint8_t code, unsigned row,
                          uint8_t bits)
{
    poke(c, PLANES * (font + 32 * code + row) + 2, &bits, 1);
}

/* Mode 3, with a letter in ink E on ink 1 whose lines 0 and 3 are drawn */
static void set_text(Card *c)
{
    set_mode(c, &mode_3);
    put_glyph_row(c, 0, 'A', 0, 0xa3);
    put_glyph_row(c, 0, 'A', 3, 0xf0);
    put_cell(c, 0, 'A', 0x1e);
}

/* 4.18, 4.56, 4.61 */
static void test_cells(Card *c)
{
    set_text(c);
    put_cell(c, 1999, 'A', 0x42);
    assert_size(c, 720, 400);
    assert_dots(c, 0, 0, "e1e111ee10");
    assert_column(c, 0, 0, "e11e1111111111110");
    assert_dots(c, 710, 384, "0242444224");

    /* The font is watched too. */
    put_glyph_row(c, 0, 'A', 0, 0x40);
    look(c);
    assert_dots(c, 710, 384, "0424444444");
}

/* 4.16 */
static void test_eight_dots(Card *c)
{
    set_text(c);
    set_sr(c, 0x01, 0x01);
    set_ar(c, 0x13, 0);
    assert_size(c, 640, 400);
    assert_dots(c, 0, 0, "e1e111ee0");
}

/* 4.16, with the CRTC of the BIOS's mode 1 */
static void test_forty_columns(Card *c)
{
    static const uint8_t across[] = { 0x2d, 0x27, 0x28, 0x90, 0x2b, 0xa0 };

    set_text(c);
    set_sr(c, 0x01, 0x08);
    for (unsigned i = 0; i < sizeof(across); i++) {
        set_cr(c, i, across[i]);
    }
    assert_size(c, 720, 400);
    assert_dots(c, 0, 0, "ee11ee111111eeee110");
}

/* 4.18 */
static void test_fonts(Card *c)
{
    static const struct {
        uint8_t primary, secondary, kilobytes;
    } maps[] = {
        { 0x00, 0x00, 0 }, { 0x01, 0x04, 16 }, { 0x02, 0x08, 32 },
        { 0x03, 0x0c, 48 }, { 0x10, 0x20, 8 }, { 0x11, 0x24, 24 },
        { 0x12, 0x28, 40 }, { 0x13, 0x2c, 56 },
    };

    set_mode(c, &mode_3);
    put_cell(c, 0, 'A', 0x01);
    put_cell(c, 1, 'A', 0x09);
    for (unsigned i = 0; i < 8; i++) {
        put_glyph_row(c, maps[i].kilobytes * KiB, 'A', 0, 0x80 >> i);
    }
    for (unsigned i = 0; i < 8; i++) {
        char dots[] = "000000000000000000";

        set_sr(c, 0x03, maps[i].primary | maps[7 - i].secondary);
        dots[i] = '1';
        dots[9 + 7 - i] = '9';
        look(c);
        assert_dots(c, 0, 0, dots);
    }

    /* The second font needs SR4[1]. */
    set_sr(c, 0x03, 0x20);
    set_sr(c, 0x04, 0x00);
    look(c);
    assert_dots(c, 0, 0, "100000000900000000");
}

/* 4.30 */
static void test_cell_height(Card *c)
{
    set_text(c);
    put_cell(c, 80, 'A', 0x23);
    put_glyph_row(c, 0, 'A', 31, 0x80);
    set_cr(c, 0x09, 0x44);
    assert_size(c, 720, 400);
    assert_column(c, 0, 0, "e11e1322320");
    set_cr(c, 0x09, 0x5f);
    assert_size(c, 720, 400);
    assert_column(c, 0, 30, "1e32");
}

static void test_double_scan(Card *c)
{
    set_text(c);
    set_cr(c, 0x09, 0xc4);
    assert_size(c, 720, 400);
    assert_column(c, 0, 0, "ee1111ee110");
}

/* 4.29 */
static void test_preset_row(Card *c)
{
    set_text(c);
    put_cell(c, 80, 'A', 0x23);
    put_cell(c, 2000, 'A', 0x45);
    set_cr(c, 0x08, 3);
    show(c);
    assert_column(c, 0, 0, "e11111111111132");
    assert_column(c, 0, 396, "0544");
}

/* 4.64 */
static void test_panning(Card *c)
{
    static const char line[] = "e1e111ee1323222332";

    set_text(c);
    put_cell(c, 1, 'A', 0x23);
    put_cell(c, 80, 'A', 0x45);
    for (unsigned value = 0; value < 16; value++) {
        set_ar(c, 0x13, value);
        look(c);
        assert_dots(c, 0, 0, line + (value < 8 ? value + 1 : 0));
    }

    /* What follows the line in memory comes in at the right. */
    set_ar(c, 0x13, 2);
    look(c);
    assert_dots(c, 716, 0, "0545");
    set_sr(c, 0x01, 0x01);
    look(c);
    assert_dots(c, 0, 0, "e111ee32");
}

/* 4.61 */
static void test_line_graphics(Card *c)
{
    static const uint8_t codes[] = { 0xb2, 0xbf, 0xc0, 0xdf, 0xe0 };

    set_mode(c, &mode_3);
    for (unsigned i = 0; i < sizeof(codes); i++) {
        put_glyph_row(c, 0, codes[i], 0, 0x01);
        put_cell(c, i, codes[i], 0x07);
    }
    look(c);
    assert_dots(c, 0, 0, "000000070" "000000070" "000000077" "000000077"
                         "000000070");
    set_ar(c, 0x10, 0x08);
    look(c);
    assert_dots(c, 18, 0, "000000070" "000000070");
}

/* 4.41, 4.61 */
static void test_underline(Card *c)
{
    static const uint8_t attributes[] = { 0x01, 0x09, 0x07, 0x0f, 0x70 };

    set_mode(c, &mode_3);
    for (unsigned i = 0; i < sizeof(attributes); i++) {
        put_cell(c, i, ' ', attributes[i]);
    }
    set_ar(c, 0x10, 0x0e);
    set_cr(c, 0x14, 13);
    look(c);
    assert_column(c, 0, 0, "00000000000001000");
    assert_dots(c, 0, 13, "11111111");
    assert_dots(c, 9, 13, "99999999");
    assert_dots(c, 18, 13, "000000000" "000000000" "777777777");
    set_cr(c, 0x14, 2);
    look(c);
    assert_column(c, 7, 0, "00100000000000000");
}

/* One dot in each of a number of frames, which begin with a change */
static const char *dot_by_frame(Card *c, int x, int y, unsigned frames)
{
    static char text[40];
    unsigned count = 0;
    char first;

    look(c);
    first = *dots_at(c, x, y, 1);
    for (unsigned i = 0; count < frames; i++) {
        g_assert_cmpint(i, <, 2 * frames);
        to_line(c, 100);
        look(c);
        text[count] = *dots_at(c, x, y, 1);
        count += count || text[0] != first;
    }
    text[count] = '\0';
    return text;
}

/* A smaller picture makes many screendumps cheap. */
static void crop(Card *c)
{
    set_cr(c, 0x01, 7);
    set_cr(c, 0x07, 0x1d);
    set_cr(c, 0x12, 63);
}

/* 4.61 */
static void test_blink(Card *c)
{
    set_text(c);
    crop(c);
    put_cell(c, 0, 'A', 0x97);
    assert_contains("7777777777777777" "1111111111111111" "7 "
                    "1111111111111111" "7777777777777777" "1",
                    dot_by_frame(c, 0, 0, 33));
    assert_dots(c, 1, 0, "1");

    set_ar(c, 0x10, 0x04);
    for (unsigned i = 0; i < 5; i++) {
        show(c);
        assert_dots(c, 0, 0, "79");
    }
}

/* The manual gives no rate: this is IBM's. */
static void test_cursor_blink(Card *c)
{
    set_text(c);
    crop(c);
    set_cr(c, 0x0a, 0x0d);
    assert_contains("eeeeeeee11111111e 11111111eeeeeeee1",
                    dot_by_frame(c, 0, 13, 17));
}

/* The lines of a blank cell in which the cursor shows, in either phase */
static uint32_t cursor_lines(Card *c, unsigned column, unsigned row)
{
    uint32_t lines = 0;

    for (unsigned phase = 0; phase < 2; phase++) {
        look(c);
        for (unsigned y = 0; y < 16; y++) {
            const char *dots = dots_at(c, 9 * column, 16 * row + y, 9);

            assert_contains("000000000 777777777", dots);
            lines |= (*dots == '7') << y;
        }
        for (unsigned frame = 0; frame < 8; frame++) {
            to_line(c, 100);
        }
    }
    return lines;
}

static void set_cursor(Card *c, uint8_t first, uint8_t last)
{
    set_cr(c, 0x0a, first);
    set_cr(c, 0x0b, last);
}

static void set_blank_text(Card *c)
{
    set_mode(c, &mode_3);
    crop(c);
    for (unsigned i = 0; i < 8; i++) {
        put_cell(c, i, ' ', 0x07);
        put_cell(c, 0x140 + i, ' ', 0x07);
    }
    set_cursor(c, 13, 14);
    to_line(c, 100);
}

/* 4.31, 4.32 */
static void test_cursor_shape(Card *c)
{
    set_blank_text(c);
    assert_hex(cursor_lines(c, 0, 0), 0x6000);
    set_cursor(c, 5, 5);
    assert_hex(cursor_lines(c, 0, 0), 0x0020);
    set_cursor(c, 12, 31);
    assert_hex(cursor_lines(c, 0, 0), 0xf000);
    set_cursor(c, 6, 5);
    assert_hex(cursor_lines(c, 0, 0), 0);
    set_cursor(c, 0x20, 15);
    assert_hex(cursor_lines(c, 0, 0), 0);
}

static void test_cursor_skew(Card *c)
{
    set_blank_text(c);
    for (unsigned skew = 1; skew < 4; skew++) {
        set_cursor(c, 0, skew << 5);
        assert_hex(cursor_lines(c, skew - 1, 0), 0);
        assert_hex(cursor_lines(c, skew, 0), 1);
    }
}

/* 4.35, 4.36: it is an address in memory, not a place on the screen. */
static void test_cursor_location(Card *c)
{
    set_blank_text(c);
    set_cr(c, 0x0e, 0x01);
    set_cr(c, 0x0f, 0x45);
    set_cr(c, 0x0d, 0xa2);
    show(c);
    assert_hex(cursor_lines(c, 3, 2), 0x6000);
    assert_hex(cursor_lines(c, 2, 2), 0);
}

/* A frame drawn on the beam has the cursor at its place, in every phase. */
static void test_cursor_on_the_beam(Card *c)
{
    set_blank_text(c);
    set_cr(c, 0x0f, 3);
    for (unsigned frame = 0; frame < 16; frame++) {
        to_line(c, 30);
        set_colour(c, 15, frame);
        to_vsync(c);
        look(c);
        assert_dots(c, 0, 13, "0");
    }
}

/* 4.45: the split may fall inside a row of characters. */
static void test_split(Card *c)
{
    set_text(c);
    put_cell(c, 160, 'A', 0x23);
    set_cr(c, 0x0d, 160);
    set_cr(c, 0x08, 2);
    set_cr(c, 0x07, 0x0f);
    set_cr(c, 0x09, 0x0f);
    set_cr(c, 0x18, 4);
    show(c);
    assert_column(c, 0, 0, "23222e11e1");
}

void add_text_cases(void)
{
    add_case("text/cells", test_cells);
    add_case("text/sr1-eight-dots", test_eight_dots);
    add_case("text/sr1-forty-columns", test_forty_columns);
    add_case("text/sr3-fonts", test_fonts);
    add_case("text/cr8-preset-row", test_preset_row);
    add_case("text/cr9-cell-height", test_cell_height);
    add_case("text/cr9-double-scan", test_double_scan);
    add_case("text/cra-crb-cursor-shape", test_cursor_shape);
    add_case("text/crb-cursor-skew", test_cursor_skew);
    add_case("text/cre-crf-cursor-location", test_cursor_location);
    add_case("text/cursor-blink", test_cursor_blink);
    add_case("text/cursor-on-the-beam", test_cursor_on_the_beam);
    add_case("text/cr14-underline", test_underline);
    add_case("text/cr18-split", test_split);
    add_case("text/ar10-blink", test_blink);
    add_case("text/ar10-line-graphics", test_line_graphics);
    add_case("text/ar13-panning", test_panning);
}
