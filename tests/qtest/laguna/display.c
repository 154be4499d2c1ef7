/*
 * QTests: pixel formats, window 2, the palette and the frame's addressing
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qobject/qnum.h"
#include "card.h"

#define WHITE 0xffffff

/* BT.601 has red as Y 81, U 90, V 240, and blue as Y 41, U 240, V 110. */
#define UYVY_RED  0x51f0515a
#define UYVY_BLUE 0x296e29f0

static void test_formats(void)
{
    static const struct {
        unsigned bpp, format;
        uint32_t value, rgb;
        int tolerance;
    } cases[] = {
        { 8, PALETTIZED, 0x42, 0xff8204 },
        { 8, GREYSCALE, 0x42, 0x424242 },
        { 16, RGB555, 0xfe01, 0xff8408 },
        { 16, RGB, 0xfc01, 0xff8208 },
        { 24, RGB, 0x123456, 0x123456 },
        { 32, RGB, 0xab123456, 0x123456 },
        { 16, YUV422, UYVY_RED, 0xff0000, 2 },
        { 16, YUV422, 0xeb80eb80, WHITE },
        { 24, YUV444, 0x29f06e, 0x0000ff, 2 },
        { 32, YUV444, 0x00515af0, 0xff0000, 2 },
        /* Luma 16 of 31, which widens to 132; colourless */
        { 8, ACCUPAK, 0x84210820, 0x878787, 1 },
        { 8, RGB, 0xff, 0 }, { 16, PALETTIZED, 0x4242, 0 }, { 16, 7, ~0, 0 },
    };
    g_autoptr(Card) c = card_in_mode(0);

    set_colour(c, 0x42, 0x3f2001);
    w16(c, MISC_TEST, NO_DIFFUSION);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        unsigned bpp = cases[i].bpp, format = cases[i].format;

        fill(c, 5 * PITCH, 0, PITCH);
        poke(c, 5 * PITCH + 8 * bpp / 8,
             &(uint32_t) { cpu_to_le32(cases[i].value) }, 4);

        w8(c, START_BLT_2, 0);
        w16(c, FORMAT, GRAPHICS(bpp, format));
        assert_size(c, WIDTH, HEIGHT);
        assert_near(pixel(c, 8, 5), cases[i].rgb, cases[i].tolerance);

        /* The same in the window, with nothing to see round it */
        w16(c, FORMAT, GRAPHICS(bpp, 7) | VIDEO(bpp, format));
        set_window(c, 8, 5, 16, 6);
        look(c);
        assert_near(pixel(c, 8, 5), cases[i].rgb, cases[i].tolerance);
    }
}

static void test_pitch_and_start(void)
{
    g_autoptr(Card) c = card_open(",vgamem_mb=8");
    const uint32_t start = 7 * MiB + 0x4321c, pitch = 6656;

    set_mode(c, GRAPHICS(32, RGB));
    show_from(c, start);
    set_pitch(c, pitch);
    poke(c, start + 90 * pitch + 4 * 3, BYTES(3, 2, 1));
    look(c);
    assert_hex(pixel(c, 3, 90), 0x010203);

    /* Tiling is invisible to the CPU and to the start address. */
    set_tiling(c, 26, true, 4);
    poke(c, start + 91 * pitch, BYTES(6, 5, 4));
    look(c);
    assert_hex(pixel(c, 3, 90), 0x010203);
    assert_hex(pixel(c, 0, 91), 0x040506);

    set_pitch(c, 0);
    poke(c, start, BYTES(9, 8, 7));
    look(c);
    assert_hex(pixel(c, 0, 95), 0x070809);
}

static void test_line_addressing(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(8, GREYSCALE));

    for (unsigned y = 0; y < 255; y++) {
        put_pixel(c, 0, y, 8, y + 1);
    }
    set_cr(c, VGA_CRTC_MAX_SCAN, 0xc0);
    assert_size(c, WIDTH, HEIGHT);
    assert_hex(pixel(c, 0, 9), 0x050505);
    set_cr(c, VGA_CRTC_MAX_SCAN, 0xc2);
    look(c);
    assert_hex(pixel(c, 0, 12), 0x030303);
    set_cr(c, VGA_CRTC_MAX_SCAN, 0x40);

    set_cr(c, VGA_CRTC_MODE, 0xc7);
    assert_size(c, WIDTH, 2 * HEIGHT);
    assert_hex(pixel(c, 0, 191), 0xc0c0c0);
    set_cr(c, VGA_CRTC_MODE, 0xc3);
    set_cr(c, CR_MISC, INTERLACED);
    assert_size(c, WIDTH, 2 * HEIGHT);
    assert_hex(pixel(c, 0, 101), 0x666666);
    set_cr(c, CR_MISC, 0);

    /* Split screen: after line 39 the address starts again at 0. */
    show_from(c, 100 * PITCH);
    set_cr(c, VGA_CRTC_MAX_SCAN, 0);
    set_cr(c, VGA_CRTC_OVERFLOW, cr(c, VGA_CRTC_OVERFLOW) & ~0x10);
    set_cr(c, VGA_CRTC_LINE_COMPARE, 39);
    look(c);
    assert_hex(pixel(c, 0, 39), 0x8c8c8c);
    assert_hex(pixel(c, 0, 40), 0x010101);
}

static void test_large_mode(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(8, GREYSCALE) | DOUBLE_CLOCK);

    set_timing(c, &(Timing) { 1600, 1200, 2160, 1250, 1201, 3 });
    set_pitch(c, 1664);
    poke(c, 1199 * 1664 + 1599, BYTES(0x77));
    assert_size(c, 1600, 1200);
    assert_hex(pixel(c, 1599, 1199), 0x777777);
}

static void test_address_wrap(void)
{
    g_autoptr(Card) c = card_open(",vgamem_mb=3");

    set_mode(c, GRAPHICS(8, GREYSCALE));
    poke(c, 0, BYTES(0x11));
    poke(c, 256 * KiB, BYTES(0x22));
    show_from(c, 3 * MiB - PITCH - 8);
    look(c);
    assert_hex(pixel(c, 8, 1), 0x111111);

    show_from(c, 256 * KiB - PITCH);
    look(c);
    assert_hex(pixel(c, 0, 1), 0x222222);
    set_cr(c, CR_EXTENDED, cr(c, CR_EXTENDED) & ~0x02);
    look(c);
    assert_hex(pixel(c, 0, 1), 0x111111);
}

static void test_chroma_interpolation(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(16, YUV422));

    /* Luma 126 is a grey of 128. V 148 adds 32 to red and takes 16 of green. */
    poke(c, 0, BYTES(128, 126, 128, 126, 128, 126, 168, 126));
    look(c);
    assert_near(pixel(c, 0, 0), 0x808080, 1);
    assert_near(pixel(c, 1, 0), 0xa07080, 1);
    w16(c, MISC_TEST, NO_INTERPOLATION);
    look(c);
    assert_near(pixel(c, 1, 0), 0x808080, 1);
}

static void test_accupak(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(8, ACCUPAK));
    g_autofree uint32_t *first = NULL;
    uint32_t packets[WIDTH / 4];
    unsigned levels = 0;

    /* From the left, luma 2, 31, 2 and 2 */
    put_pixel(c, 0, 1, 32, 2 << 27 | 2 << 22 | 31 << 17 | 2 << 12 | 0x820);
    for (size_t i = 0; i < ARRAY_SIZE(packets); i++) {
        packets[i] = cpu_to_le32(0x84210820);
    }
    poke(c, 0, packets, sizeof(packets));
    first = g_memdup2(look(c)->pixels, sizeof(uint32_t) * WIDTH);
    for (unsigned x = 0; x < WIDTH; x++) {
        /* Luma 128 to 135 */
        assert_near(pixel(c, x, 0), 0x868686, 5);
        levels |= 1 << (pixel(c, x, 0) & 0x0f);
    }
    g_assert_cmpint(__builtin_popcount(levels), ==, 8);

    w16(c, MISC_TEST, NO_DIFFUSION | NO_INTERPOLATION);
    look(c);
    assert_hex(pixel(c, 0, 1), 0);
    assert_hex(pixel(c, 1, 1), WHITE);
    assert_hex(pixel(c, 7, 0), pixel(c, 8, 0));

    w16(c, MISC_TEST, 0);
    step(c, 3 * FRAME_NS);
    g_assert_cmpmem(look(c)->pixels, 4 * WIDTH, first, 4 * WIDTH);
}

static void test_gamma(void)
{
    const uint16_t both = GRAPHICS(32, RGB) | VIDEO(32, RGB);
    g_autoptr(Card) c = card_in_mode(both | GRAPHICS_GAMMA);

    set_colour(c, 1, 0xa10000);
    set_colour(c, 2, 0x00b200);
    set_colour(c, 3, 0xd4e5c3);
    out(c, VGA_PEL_MSK, 0);
    put_pixel(c, 0, 0, 32, 0x010203);
    put_pixel(c, 8, 0, 32, 0x010203);
    set_window(c, 8, 0, 16, 8);
    look(c);
    assert_hex(pixel(c, 0, 0), 0xa1b2c3);
    assert_hex(pixel(c, 8, 0), 0x010203);

    w16(c, FORMAT, both | VIDEO_GAMMA);
    look(c);
    assert_hex(pixel(c, 0, 0), 0x010203);
    assert_hex(pixel(c, 8, 0), 0xa1b2c3);

    /* With a palette, the bit makes the entries eight bits wide. */
    out(c, VGA_PEL_MSK, 0xff);
    put_pixel(c, 8, 0, 8, 3);
    w16(c, FORMAT, VIDEO_GAMMA);
    look(c);
    assert_hex(pixel(c, 0, 0), 0x51960c);
    assert_hex(pixel(c, 8, 0), 0xd4e5c3);

    w16(c, FORMAT, GRAPHICS(8, GREYSCALE) | GRAPHICS_GAMMA);
    look(c);
    assert_hex(pixel(c, 0, 0), 0xd4e5c3);
}

static bool between(unsigned start, unsigned end, unsigned n)
{
    return start > end ? n >= start || n < end : n >= start && n < end;
}

static void test_window_edges(void)
{
    static const unsigned windows[][4] = {
        { 11, 7, 40, 20 }, { 0, 0, 8, 1 }, { 100, 7, 16, 20 },
        { 11, 80, 40, 20 }, { 101, 80, 16, 20 }, { 40, 7, 40, 20 },
        { 11, 20, 40, 20 }, { 11, 7, 47, 200 },
    };
    /* 7FFFh is white in 5:5:5, and has less red in 5:6:5. */
    g_autoptr(Card) c = card_in_mode(GRAPHICS(16, RGB) | VIDEO(16, RGB555));
    uint16_t line[WIDTH];

    for (unsigned x = 0; x < WIDTH; x++) {
        line[x] = cpu_to_le16(0x7fff);
    }
    poke(c, 0, line, sizeof(line));
    set_pitch(c, 0);
    for (size_t i = 0; i < ARRAY_SIZE(windows); i++) {
        const unsigned *w = windows[i];

        set_window(c, w[0], w[1], w[2], w[3]);
        look(c);
        for (unsigned n = 0; n < WIDTH * HEIGHT; n++) {
            assert_hex(c->picture.pixels[n],
                       between(w[0], w[2] & ~7, n % WIDTH) &&
                       between(w[1], w[3], n / WIDTH) ? WHITE : 0x7bffff);
        }
    }
}

static void test_window_controls(void)
{
    static const struct {
        uint8_t start_blt, overlay;
        bool shown;
    } cases[] = {
        { 0xc0, 0x00, true }, { 0x80, 0x00, false }, { 0x40, 0x00, false },
        { 0xc0, 0x01, true }, { 0xc0, 0xc0, true }, { 0xc0, 0xc1, false },
    };
    g_autoptr(Card) c = card_in_mode(VIDEO(8, GREYSCALE));

    put_pixel(c, 0, 0, 8, 0x33);
    set_window(c, 0, 0, 8, 8);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        w8(c, START_BLT_2, cases[i].start_blt);
        w8(c, OVERLAY, cases[i].overlay);
        look(c);
        assert_hex(pixel(c, 0, 0), 0x333333 * cases[i].shown);
    }
}

static void test_16_bit_video_in_8(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(8, GREYSCALE) | VIDEO(16, RGB));

    poke(c, 7, BYTES(0x55, 0x00, 0xf8, 0x1f, 0x00));
    set_window(c, 8, 0, 16, 1);
    look(c);
    assert_hex(pixel(c, 7, 0), 0x555555);
    for (unsigned x = 8; x < 12; x++) {
        assert_hex(pixel(c, x, 0), x < 10 ? 0xff0000 : 0x0000ff);
    }

    w16(c, FORMAT, GRAPHICS(8, GREYSCALE) | VIDEO(16, YUV422));
    put_pixel(c, 3, 0, 32, UYVY_BLUE);
    look(c);
    for (unsigned x = 12; x < 16; x++) {
        assert_near(pixel(c, x, 0), 0x0000ff, 2);
    }

    /* No other pair of depths shows anything. */
    w16(c, FORMAT, GRAPHICS(8, GREYSCALE) | VIDEO(32, RGB));
    look(c);
    assert_hex(pixel(c, 9, 0), 0);
}

static void test_palette_access(void)
{
    g_autoptr(Card) c = card_open_plain();

    w8(c, MMIO_DAC_WRITE, 0);
    for (unsigned i = 0; i < 3 * 256; i++) {
        w8(c, MMIO_DAC_DATA, i * 5);
    }
    set_extra_colour(c, 0x00, 0x010203);
    set_extra_colour(c, 0x1f, 0x040506);
    set_extra_colour(c, 0x02, 0x070809);

    w8(c, MMIO_DAC_READ, 0);
    assert_hex(r8(c, MMIO_DAC_READ), 3);
    for (unsigned i = 0; i < 3 * 256; i++) {
        assert_hex(in(c, VGA_PEL_D), i * 5 & 0xff);
    }
    w8(c, PALETTE_STATE, CURSOR_COLOURS);
    assert_hex(get_colour(c, 0x00), 0x010203);
    assert_hex(get_colour(c, 0x0f), 0x040506);
    assert_hex(get_colour(c, 0x02), 0x070809);
    w8(c, PALETTE_STATE, 0);

    /* An entry changes on its third write. */
    out(c, VGA_PEL_IW, 0);
    out(c, VGA_PEL_D, 0x3f);
    assert_hex(in(c, VGA_PEL_IR), 0);
    assert_hex(get_colour(c, 0), 0x00050a);
}

static void test_palette_picture(void)
{
    g_autoptr(Card) c = card_in_mode(0);

    put_pixel(c, 0, 0, 8, 0x3f);
    set_colour(c, 0x3f, 0x3f0000);
    set_colour(c, 0x0f, 0x003f00);
    set_extra_colour(c, 0x0f, 0x00003f);
    set_extra_colour(c, 0x02, 0x3f3f00);
    look(c);
    assert_hex(pixel(c, 0, 0), 0xff0000);
    w8(c, MMIO_DAC_MASK, 0x0f);
    look(c);
    assert_hex(pixel(c, 0, 0), 0x00ff00);
    w8(c, MMIO_DAC_MASK, 0xff);
    w8(c, PALETTE_STATE, CURSOR_COLOURS);
    look(c);
    assert_hex(pixel(c, 0, 0), 0x0000ff);
    w8(c, MMIO_ATTRIBUTE, 0);
    look(c);
    assert_hex(pixel(c, 50, 50), 0xffff00);
}

static void check_blanks(Card *c, const char *why)
{
    g_autoptr(QDict) state = card_state(c);

    look(c);
    assert_hex(pixel(c, 0, 0), 0);
    assert_memory(c, 0, BYTES(0x56, 0x34, 0x12));
    assert_contains(qdict_get_str(state, "blank-because"), why);

    set_sr(c, VGA_SEQ_CLOCK_MODE, 0);
    set_cr(c, CR_MISC, 0);
    w8(c, PALETTE_STATE, 0);
    look(c);
    assert_hex(pixel(c, 0, 0), 0x123456);
}

/* At 32 bpp the UI shares the memory, which blanking must not write. */
static void test_blanking(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(32, RGB));

    put_pixel(c, 0, 0, 32, 0x123456);
    set_colour(c, 1, 0x111111);
    look(c);
    set_sr(c, VGA_SEQ_CLOCK_MODE, 0x20);
    check_blanks(c, "SR1[5]");
    set_cr(c, CR_MISC, 0x08);
    check_blanks(c, "standby");
    set_cr(c, CR_MISC, 0x04);
    check_blanks(c, "suspend");
    set_cr(c, CR_MISC, 0x0c);
    check_blanks(c, "DPMS off");

    w8(c, PALETTE_STATE, DAC_OFF);
    set_colour(c, 2, 0x222222);
    check_blanks(c, "DAC");
    assert_hex(get_colour(c, 1), 0x111111);
    /* The manual rules this write out, but X.Org relies on it. */
    assert_hex(get_colour(c, 2), 0x222222);
}

static void test_border_has_the_palettes_width(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS_GAMMA);

    w8(c, PALETTE_STATE, CURSOR_COLOURS);
    set_colour(c, 2, 0x80c03f);
    w8(c, PALETTE_STATE, 0);
    out(c, VGA_ATT_W, 0);
    look(c);
    assert_hex(pixel(c, 5, 5), 0x80c03f);
    w16(c, FORMAT, 0);
    look(c);
    assert_hex(pixel(c, 5, 5), 0x0000ff);
}

static void test_tlut(void)
{
    g_autoptr(Card) c = card_open_plain();
    g_autoptr(QDict) state = NULL;
    const QListEntry *entry;
    unsigned i = 0;

    w32(c, TLUT_LOAD, 0x05112233);
    w16(c, TLUT_LOAD, 0x5566);
    w16(c, TLUT_LOAD + 2, 0xff44);
    state = card_state(c);
    g_assert_cmpint(qdict_haskey(state, "tlut"), ==, !model->is_5462);
    if (!model->is_5462) {
        QLIST_FOREACH_ENTRY(qdict_get_qlist(state, "tlut"), entry) {
            assert_hex(qnum_get_int(qobject_to(QNum, entry->value)),
                       i == 5 ? 0x112233 : i == 255 ? 0x445566 : 0);
            i++;
        }
        g_assert_cmpint(i, ==, 256);
    }
    assert_hex(get_colour(c, 5), 0);
}

static void test_repaints_only_changes(void)
{
    g_autoptr(Card) c = card_open(" -trace laguna_repaint");

    set_mode(c, GRAPHICS(8, GREYSCALE));
    set_pitch(c, 4096);
    look(c);
    look(c);
    g_assert_cmpint(count_logged(c, "laguna_repaint"), ==, 1);

    poke(c, 50 * 4096, BYTES(1));
    poke(c, 2 * MiB, BYTES(1));
    look(c);
    assert_hex(pixel(c, 0, 50), 0x010101);
    g_assert_cmpint(count_logged(c, "laguna_repaint"), ==, 2);
    g_assert_cmpint(count_logged(c, "at 0,50 size 128x1\n"), ==, 1);

    w16(c, CONTROL, ENGINE_LINEAR);
    w8(c, TILE_CTRL, 32);
    w32(c, DRAWDEF, 0x117000ff);
    w32(c, OP0_RDRAM, XY(5, 20));
    w32(c, BLTEXT_EX, XY(10, 7));
    look(c);
    assert_hex(pixel(c, 14, 26), WHITE);
    g_assert_cmpint(count_logged(c, "laguna_repaint"), ==, 3);
    g_assert_cmpint(count_logged(c, "at 0,20 size 128x7\n"), ==, 1);
}

void add_display_cases(void)
{
    add_case("display/formats", test_formats);
    add_case("display/pitch-and-start", test_pitch_and_start);
    add_case("display/line-addressing", test_line_addressing);
    add_case("display/large-mode", test_large_mode);
    add_case("display/address-wrap", test_address_wrap);
    add_case("display/chroma-interpolation", test_chroma_interpolation);
    add_case("display/accupak", test_accupak);
    add_case("display/gamma", test_gamma);
    add_case("display/window-edges", test_window_edges);
    add_case("display/window-controls", test_window_controls);
    add_case("display/16-bit-video-in-8", test_16_bit_video_in_8);
    add_case("display/palette-access", test_palette_access);
    add_case("display/palette-picture", test_palette_picture);
    add_case("display/blanking", test_blanking);
    add_case("display/border", test_border_has_the_palettes_width);
    add_case("display/tlut", test_tlut);
    add_case("display/repaints", test_repaints_only_changes);
}
