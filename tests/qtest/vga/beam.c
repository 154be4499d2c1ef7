/*
 * QTests: a picture that follows the beam
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "../laguna/manual.h"
#include "card.h"

static void look_at_frame(Card *c)
{
    to_vsync(c);
    look(c);
}

/* Packed pixels, with the Laguna's own pipeline so that it has a cursor */
static void set_extended_mode(Card *c)
{
    set_mode(c, &mode_packed);
    if (!chip->is_5446) {
        w32(c, MMIO_CONFIG(VS_CONTROL),
            r32(c, MMIO_CONFIG(VS_CONTROL)) | EXT_DISP);
    }
}

/* Make the first dot of the screen ink 1 when the start address is 100h. */
static void mark_second_page(Card *c, const Registers *mode)
{
    fill(c, 0, 0, 8 * KiB);
    if (mode == &mode_3) {
        put_planes(c, 0x200, 0, 0x10);
    } else if (mode == &mode_4) {
        put_planes(c, 0x200, 0x40);
    } else if (mode == &mode_12) {
        put_planes(c, 0x100, 0x80);
    } else {
        put_planes(c, mode == &mode_13 ? 0x400 : 0x100, 1);
    }
}

static void check_start_latch(Card *c, const Registers *mode)
{
    unsigned vsync = 256 + mode->cr[0x10];

    mark_second_page(c, mode);
    to_line(c, 100);
    set_cr(c, 0x0c, 0x01);
    look(c);
    assert_dots(c, 0, 0, "0");
    to_line(c, vsync - 0.1);
    look(c);
    assert_dots(c, 0, 0, "0");

    /* A write just after the retrace has begun is too late for this frame. */
    to_line(c, vsync + 0.1);
    set_cr(c, 0x0c, 0x00);
    to_line(c, 100);
    look(c);
    assert_dots(c, 0, 0, "1");
    look_at_frame(c);
    assert_dots(c, 0, 0, "0");
}

static void test_start_latch(Card *c)
{
    const Registers *modes[] = { &mode_3, &mode_4, &mode_12, &mode_13, &mode_x,
                                 &mode_packed };

    for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
        set_mode(c, modes[i]);
        check_start_latch(c, modes[i]);
    }
    set_extended_mode(c);
    check_start_latch(c, &mode_packed);
}

static void assert_post_at(Card *c, unsigned x)
{
    look(c);
    assert_dots(c, x - 1, 0, "0f0");
    assert_dots(c, x - 1, 479, "0f0");
}

/* The start address in mid-frame, and AR13 once the retrace has begun */
static void test_smooth_scrolling(Card *c)
{
    set_mode(c, &mode_12);
    set_cr(c, 0x01, 7);
    set_cr(c, 0x13, 0);
    put_planes(c, 5, 0x80, 0x80, 0x80, 0x80);
    for (unsigned x = 1; x < 18; x++) {
        to_line(c, 200);
        set_cr(c, 0x0d, x / 8);
        assert_post_at(c, 40 - (x - 1));
        to_line(c, 485);
        assert_post_at(c, 40 - (x - 1));
        to_line(c, 490.5);
        set_ar(c, 0x13, x % 8);
        assert_post_at(c, 40 - x);
        to_line(c, 10);
        assert_post_at(c, 40 - x);
    }
}

static void assert_red_over_blue(Card *c)
{
    look(c);
    assert_hex(pixel(c, 0, 0), RED);
    assert_hex(pixel(c, 639, 239), RED);
    assert_hex(pixel(c, 0, 240), BLUE);
    assert_hex(pixel(c, 639, 399), BLUE);
}

static void draw_red_over_blue(Card *c)
{
    set_colour(c, 0, DAC_RED);
    before_line(c, 240);
    set_colour(c, 0, DAC_BLUE);
    to_vsync(c);
}

static void test_red_over_blue(Card *c)
{
    const Registers *modes[] = { &mode_3, &mode_12, &mode_13, &mode_packed };

    for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
        set_mode(c, modes[i]);
        draw_red_over_blue(c);
        assert_red_over_blue(c);

        /* It is steady, wherever the beam is in the next such frame. */
        set_colour(c, 0, DAC_RED);
        to_line(c, 100);
        assert_red_over_blue(c);
        before_line(c, 240);
        set_colour(c, 0, DAC_BLUE);
        to_line(c, 300);
        assert_red_over_blue(c);

        show(c);
        assert_hex(pixel(c, 0, 0), BLUE);
    }
}

static void test_colour_on_every_line(Card *c)
{
    set_mode(c, &mode_12);
    for (unsigned y = 1; y < 480; y++) {
        before_line(c, y);
        set_colour(c, 0, y % 16 << 16 | 0x3f00);
    }
    look_at_frame(c);
    for (unsigned y = 0; y < 480; y += 16) {
        assert_column(c, 320, y, "0123456789abcdef");
    }
}

/* 4.40: each line's address is the last line's and the offset of its time. */
static void test_pitch(Card *c)
{
    set_mode(c, &mode_packed);
    for (unsigned i = 0; i < 8; i++) {
        poke(c, 640 * (98 + i), BYTES(1 + i));
    }
    before_line(c, 100);
    set_cr(c, 0x13, 2 * 640 / 8);
    before_line(c, 102);
    set_cr(c, 0x13, 0);
    look_at_frame(c);
    assert_column(c, 0, 97, "0124666");
    assert_dots(c, 0, 479, "6");
}

static void test_panning(Card *c)
{
    set_mode(c, &mode_12);
    set_cr(c, 0x13, 0);
    put_planes(c, 0, 0x55, 0x33, 0x0f, 0x00);
    for (unsigned y = 1; y < 8; y++) {
        before_line(c, 100 + y);
        set_ar(c, 0x13, y);
    }
    look_at_frame(c);
    assert_column(c, 0, 99, "0012345677");
}

/* 4.29: the row scan is preset at the top of the frame only. */
static void test_preset_row(Card *c)
{
    set_mode(c, &mode_x);
    put_planes(c, 80 * 100, 1);
    before_line(c, 100);
    set_cr(c, 0x08, 1);
    set_colour(c, 15, DAC_RED);
    look_at_frame(c);
    assert_column(c, 0, 199, "0110");
}

/* 4.45: a guest that moves the line compare on gets a second split. */
static void test_two_splits(Card *c)
{
    set_mode(c, &mode_12);
    put_planes(c, 0, 0x80);
    set_cr(c, 0x07, 0x2e);
    set_cr(c, 0x09, 0x00);
    set_cr(c, 0x18, 99);
    before_line(c, 150);
    set_cr(c, 0x18, 199);
    look_at_frame(c);
    assert_column(c, 0, 99, "010");
    assert_column(c, 0, 199, "010");
}

/* 4.16: the CRTC counts on while the screen is off. */
static void test_screen_off(Card *c)
{
    set_mode(c, &mode_12);
    put_planes(c, 80 * 201, 0x80);
    before_line(c, 100);
    set_sr(c, 0x01, 0x21);
    before_line(c, 200);
    set_sr(c, 0x01, 0x01);
    look_at_frame(c);
    assert_column(c, 0, 99, "0.");
    assert_column(c, 0, 199, ".010");
}

static void test_vga_format(Card *c)
{
    set_mode(c, &mode_x);
    set_cr(c, 0x13, 0);
    put_planes(c, 0, 1, 2, 3, 4);
    before_line(c, 200);
    set_gr(c, 0x05, 0x00);
    set_ar(c, 0x10, 0x01);
    look_at_frame(c);
    assert_dots(c, 0, 199, "11223344");
    assert_dots(c, 0, 200, "00000865");
}

static void set_565(Card *c)
{
    if (chip->is_5446) {
        set_sr(c, 0x07, 0x17);
        for (unsigned i = 0; i < 4; i++) {
            in(c, 0x3c6);
        }
        out(c, 0x3c6, 0xc1);
    } else {
        w16(c, FORMAT, GRAPHICS(16, RGB));
    }
}

static void test_extended_format(Card *c)
{
    set_extended_mode(c);
    set_cr(c, 0x13, 0);
    poke(c, 0, BYTES(0x00, 0xf8));
    before_line(c, 200);
    set_565(c);
    look_at_frame(c);
    assert_dots(c, 0, 199, "0");
    assert_hex(pixel(c, 0, 200), RED);
}

/* Over lines 100 to 299, the window shows bytes of FFh as white. */
static void place_window(Card *c, unsigned x)
{
    if (chip->is_5446) {
        set_cr(c, 0x33, x / 4);
    } else {
        w32(c, X_START_2, XY(x, 100));
        w32(c, X_END_2, XY(x + 64, 300));
    }
}

static void test_window(Card *c)
{
    static const uint16_t window_5446[] = {
        0x1034, 0x2035, 0x6437, 0x2b38, 0x0439, 0x0b3e,
    };

    set_extended_mode(c);
    set_cr(c, 0x13, 0);
    fill(c, 0, 0xff, 640);
    set_colour(c, 0xff, DAC_BLUE);
    place_window(c, 64);
    if (chip->is_5446) {
        for (size_t i = 0; i < ARRAY_SIZE(window_5446); i++) {
            out16(c, 0x3d4, window_5446[i]);
        }
    } else {
        w16(c, FORMAT, VIDEO(8, GREYSCALE));
        w8(c, START_BLT_2, WINDOW_ON | AS_VIDEO);
    }
    to_vsync(c);
    before_line(c, 200);
    place_window(c, 256);
    look_at_frame(c);
    assert_hex(pixel(c, 64, 199), 0xffffff);
    assert_hex(pixel(c, 256, 199), BLUE);
    assert_hex(pixel(c, 64, 200), BLUE);
    assert_hex(pixel(c, 256, 200), 0xffffff);
    assert_hex(pixel(c, 256, 300), BLUE);
}

static void set_cursor_colour(Card *c, uint32_t rgb)
{
    if (chip->is_5446) {
        set_sr(c, 0x12, 0x07);
        set_colour(c, 0x0f, rgb);
        set_sr(c, 0x12, 0x05);
    } else {
        w8(c, PALETTE_STATE, CURSOR_COLOURS);
        set_colour(c, 0x0f, rgb);
        w8(c, PALETTE_STATE, 0);
    }
}

static void move_cursor(Card *c, unsigned x, unsigned y)
{
    if (chip->is_5446) {
        out16(c, 0x3c4, x << 5 | 0x10);
        out16(c, 0x3c4, y << 5 | 0x11);
    } else {
        w32(c, CURSOR_X, XY(x, y));
    }
}

/* A red square of 64 pixels at (100, 200) */
static void set_cursor(Card *c)
{
    uint32_t image = 4 * MiB - 16 * KiB;

    set_extended_mode(c);
    fill(c, image, 0xff, KiB);
    if (!chip->is_5446) {
        w16(c, CURSOR_ADDRESS, image >> 8);
        w16(c, MISC_CONTROL, CURSOR_ON);
    }
    set_cursor_colour(c, DAC_RED);
    move_cursor(c, 100, 200);
    to_vsync(c);
}

static void test_cursor_colours(Card *c)
{
    set_cursor(c);
    before_line(c, 232);
    set_cursor_colour(c, DAC_BLUE);
    look_at_frame(c);
    assert_hex(pixel(c, 100, 231), RED);
    assert_hex(pixel(c, 100, 232), BLUE);
    assert_dots(c, 100, 264, "0");
}

/* Video memory has no history: it is read for each screendump. */
static void test_memory_is_live(Card *c)
{
    set_mode(c, &mode_12);
    draw_red_over_blue(c);
    look(c);
    put_planes(c, 80 * 300, 0x80);
    assert_red_over_blue(c);
    assert_dots(c, 0, 300, "1");
}

/* A test that never steps the clock sees what it has set. */
static void test_clock_stopped(Card *c)
{
    change_registers(c, NULL, &mode_3);
    assert_size(c, 720, 400);
    change_registers(c, NULL, &mode_12);
    set_colour(c, 0, DAC_RED);
    assert_size(c, 640, 480);
    assert_hex(pixel(c, 639, 479), RED);

    /* So does one that stops it after a frame with changes, or inside one. */
    find_beam(c);
    draw_red_over_blue(c);
    to_line(c, 300);
    set_colour(c, 0, 0x003f00);
    look(c);
    assert_dots(c, 0, 0, "0");
    assert_dots(c, 0, 479, "0");
}

static void test_migration(Card *c)
{
    g_autoptr(Card) successor = NULL;

    set_mode(c, &mode_13);
    write_byte(c, 0, 1);
    write_byte(c, 4 * 0x100, 2);
    to_line(c, 100);
    set_cr(c, 0x0c, 0x01);
    successor = load_machine(c, save_machine(c));
    qtest_qmp_assert_success(c->qts, "{'execute': 'cont'}");
    look(successor);
    assert_dots(successor, 0, 0, "1");
    show(successor);
    assert_dots(successor, 0, 0, "2");
}

/* Bit 7 of blue. It begins at the next VSYNC, where this stops. */
static void start_signature(Card *c)
{
    to_line(c, 100);
    set_sr(c, 0x18, 0x02);
    set_sr(c, 0x18, (chip->is_5446 ? 0x00 : 0xc0) | 7 << 2 | 0x01);
    to_vsync(c);
}

static uint16_t end_signature(Card *c)
{
    to_vsync(c);
    g_assert_false(sr(c, 0x18) & 0x01);
    return sr(c, 0x1a) << 8 | sr(c, 0x19);
}

static uint16_t signature(Card *c)
{
    start_signature(c);
    return end_signature(c);
}

static void test_signature_and_flip(Card *c)
{
    for (unsigned cr1a = 0; cr1a <= 2; cr1a += 2) {
        uint16_t before;

        set_mode(c, &mode_packed);
        set_colour(c, 1, DAC_BLUE);
        poke(c, 1000, BYTES(1));
        set_cr(c, 0x1a, cr1a);
        before = signature(c);
        start_signature(c);
        to_line(c, 100);
        set_cr(c, 0x0d, 1);
        assert_hex(end_signature(c), before);
        g_assert_cmphex(signature(c), !=, before);
    }
}

static void test_signature_and_cursor(Card *c)
{
    uint16_t before;

    set_cursor(c);
    set_cursor_colour(c, DAC_BLUE);
    before = signature(c);
    start_signature(c);
    to_line(c, 300);
    move_cursor(c, 110, 200);
    assert_hex(end_signature(c), before);
    g_assert_cmphex(signature(c), !=, before);
}

/* What comes after the last visible line is not in the frame. */
static void test_signature_and_late_writes(Card *c)
{
    uint16_t before;

    set_mode(c, &mode_packed);
    set_colour(c, 1, DAC_BLUE);
    before = signature(c);
    start_signature(c);
    to_line(c, 485);
    set_colour(c, 0, DAC_BLUE);
    assert_hex(end_signature(c), before);

    set_colour(c, 0, 0);
    start_signature(c);
    to_line(c, 485);
    poke(c, 1000, BYTES(1));
    assert_hex(end_signature(c), before);
    g_assert_cmphex(signature(c), !=, before);
}

/* The same picture, made once on the beam and once in memory */
static void test_signature_of_bands(Card *c)
{
    uint16_t on_the_beam;

    set_mode(c, &mode_packed);
    start_signature(c);
    before_line(c, 240);
    set_colour(c, 0, DAC_BLUE);
    on_the_beam = end_signature(c);
    g_assert_cmphex(signature(c), !=, on_the_beam);
    fill(c, 0, 1, 640 * 240);
    assert_hex(signature(c), on_the_beam);
}

void add_beam_cases(void)
{
    add_case("beam/start-latch", test_start_latch);
    add_case("beam/smooth-scrolling", test_smooth_scrolling);
    add_case("beam/red-over-blue", test_red_over_blue);
    add_case("beam/colour-on-every-line", test_colour_on_every_line);
    add_case("beam/pitch", test_pitch);
    add_case("beam/panning", test_panning);
    add_case("beam/preset-row", test_preset_row);
    add_case("beam/two-splits", test_two_splits);
    add_case("beam/screen-off", test_screen_off);
    add_case("beam/vga-format", test_vga_format);
    add_case("beam/extended-format", test_extended_format);
    add_case("beam/window", test_window);
    add_case("beam/cursor-colours", test_cursor_colours);
    add_case("beam/memory-is-live", test_memory_is_live);
    add_case("beam/clock-stopped", test_clock_stopped);
    add_case("beam/signature-and-flip", test_signature_and_flip);
    add_case("beam/signature-and-cursor", test_signature_and_cursor);
    add_case("beam/signature-and-late-writes", test_signature_and_late_writes);
    add_case("beam/signature-of-bands", test_signature_of_bands);
    add_case("beam/migration", test_migration);
}
