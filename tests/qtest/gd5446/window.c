/*
 * QTests: the video window
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define BUFFER      0x2c1230
#define VIDEO_PITCH 2056
#define LEFT        40
#define TOP         300
#define RED         0xff0000
#define BLUE        0x0000ff

enum { YUV = 0x01, ACCUPAK = 0x03, INDEXED = 0x05, RGB555 = 0x09, RGB565 = 0x0b,
       REPLICATE = 0x10, DITHER = 0x20, OCCLUSION = 0x80 };

/* Sixteen dwords of graphics wide, and eight lines high */
static Card *open_window(unsigned bpp, uint8_t control)
{
    Card *c = card_open("");

    set_depth(c, bpp);
    set_video_buffer(c, 1, BUFFER);
    set_video_pitch(c, VIDEO_PITCH);
    set_cr(c, 0x33, LEFT * bpp / 32);
    set_cr(c, 0x34, 16);
    set_cr(c, 0x35, 32);
    set_cr(c, 0x37, TOP & 0xff);
    set_cr(c, 0x38, (TOP + 7) & 0xff);
    set_cr(c, 0x39, 0x05);
    set_cr(c, 0x3e, control);
    step(c, FRAME_NS);
    return c;
}

static uint32_t video(Card *c, int x, int y)
{
    return pixel(c, LEFT + x, TOP + y);
}

static uint32_t first(Card *c)
{
    look(c);
    return video(c, 0, 0);
}

static void assert_box(Card *c, int x0, int y0, int x1, int y1)
{
    look(c);
    for (int y = 0; y < c->picture.height; y++) {
        for (int x = 0; x < c->picture.width; x++) {
            assert_hex(pixel(c, x, y),
                       x >= x0 && x < x1 && y >= y0 && y < y1 ? 0xffffff : 0);
        }
    }
}

/* Equations 9-2 and 9-3 */
static void test_place(void)
{
    for (unsigned bpp = 8; bpp <= 32; bpp += 8) {
        g_autoptr(Card) c = open_window(bpp, RGB565);
        unsigned adjust = bpp < 24 ? 2 * 8 / bpp : 0;

        fill(c, BUFFER, 0xff, 9 * VIDEO_PITCH);
        set_cr(c, 0x34, 15);
        set_cr(c, 0x5d, 0x22);
        assert_box(c, LEFT + adjust, TOP,
                   bpp < 32 ? LEFT + 15 * 32 / bpp + 2 * adjust : 0, TOP + 8);
        step(c, 50 * MS);
        g_assert_cmpint(count_logged(c, "CR3E:"), ==, bpp == 32);
    }
}

static void test_timing(void)
{
    g_autoptr(Card) c = open_window(16, 0);

    fill(c, BUFFER, 0xff, 9 * VIDEO_PITCH);
    set_cr(c, 0x3e, RGB565);
    assert_hex(first(c), 0);
    step(c, FRAME_NS);
    assert_box(c, LEFT, TOP, LEFT + 32, TOP + 8);

    /* To past the right edge, when the next frame comes */
    set_cr(c, 0x1a, 0x02);
    set_cr(c, 0x36, 0x05);
    assert_box(c, LEFT, TOP, LEFT + 32, TOP + 8);
    step(c, FRAME_NS);
    assert_box(c, LEFT + 512, TOP, 640, TOP + 8);

    set_cr(c, 0x3e, 0);
    assert_box(c, 0, 0, 0, 0);
}

/* BT.601 has red at 81, 90, 240; luma 16 is black and 235 white. */
static void test_formats(void)
{
    static const struct {
        uint8_t control, cr3f, bytes[4];
        uint32_t first, second;
    } formats[] = {
        { RGB565, 0, { 0x00, 0xf8, 0xe0, 0x07 }, RED, 0x00ff00 },
        { RGB555, 0, { 0x00, 0x7c, 0x1f, 0x80 }, RED, BLUE },
        { INDEXED, 0, { 0x3f, 0x10 }, 0xffffff, 0x414141 },
        { YUV, 0, { 90, 81, 240, 81 }, RED, RED },
        { YUV, 0, { 128, 16, 128, 235 }, 0, 0xffffff },
        { YUV, 0x10, { 128, 128, 16, 235 }, 0xffffff, 0 },
        /* Luma 2 and 16 of 31, with no colour */
        { ACCUPAK, 0, { 0x20, 0x28, 0x20, 0x00 }, 0, 0x878787 },
    };
    g_autoptr(Card) c = open_window(16, RGB565);

    for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
        set_cr(c, 0x3e, formats[i].control);
        set_cr(c, 0x3f, formats[i].cr3f);
        poke(c, BUFFER, formats[i].bytes, 4);
        poke(c, BUFFER + 4, formats[i].bytes, 4);
        assert_near(first(c), formats[i].first, 2);
        assert_near(video(c, 1, 0), formats[i].second, 2);
    }
}

static void test_dither(void)
{
    g_autoptr(Card) c = open_window(16, ACCUPAK | DITHER);
    unsigned changes = 0;

    for (unsigned x = 0; x < 36; x += 4) {
        poke(c, BUFFER + x, BYTES(0x20, 0x08, 0x21, 0x84));
    }
    look(c);
    for (unsigned x = 1; x < 32; x++) {
        assert_near(video(c, x, 0), 0x868686, 5);
        changes += video(c, x, 0) != video(c, x - 1, 0);
    }
    g_assert_cmpint(changes, >, 8);
}

static void test_brightness(void)
{
    g_autoptr(Card) c = open_window(16, YUV);

    poke(c, BUFFER, BYTES(128, 16, 128, 250, 128, 0, 128));
    set_cr(c, 0x5b, 31);
    assert_near(first(c), 0x242424, 1);
    assert_hex(video(c, 1, 0), 0xffffff);
}

/* Section 9.5.7: code 64 is four times, in five levels. */
static void test_zoom(void)
{
    static const uint8_t levels[] = { 0, 64, 128, 191, 255 };
    g_autoptr(Card) c = open_window(16, RGB565);

    poke(c, BUFFER, BYTES(0, 0, 0x1f, 0));
    poke(c, BUFFER + VIDEO_PITCH, BYTES(0, 0xf8));
    set_cr(c, 0x31, 64);
    set_cr(c, 0x32, 64);
    look(c);
    for (unsigned i = 0; i < ARRAY_SIZE(levels); i++) {
        assert_hex(video(c, i, 0), levels[i]);
        assert_hex(video(c, 0, i), levels[i] << 16);
    }
    set_cr(c, 0x3e, RGB565 | REPLICATE);
    look(c);
    for (unsigned y = 0; y < 8; y++) {
        assert_hex(video(c, 0, y), y < 4 ? 0 : RED);
    }

    /* Code 255 has lost next to nothing after one pixel. */
    set_cr(c, 0x31, 255);
    look(c);
    assert_hex(video(c, 1, 0), BLUE);
    set_cr(c, 0x5d, 2 << 2);
    assert_hex(first(c), BLUE);
}

/* Table 9-21 */
static void test_doubled_clock(void)
{
    g_autoptr(Card) c = open_window(8, RGB565);

    set_sr(c, 0x07, 0x17);
    set_hidden_dac(c, 0xca);
    poke(c, BUFFER, BYTES(0, 0xf8, 0x1f, 0));
    look(c);
    for (unsigned x = 0; x < 4; x++) {
        assert_hex(video(c, x, 0), x < 2 ? RED : BLUE);
    }

    /* The window then moves by pairs of pixels. */
    set_cr(c, 0x5d, cr(c, 0x5d) | 0x01);
    look(c);
    assert_hex(video(c, 0, 0), RED);
}

/* Bit n is set if column n shows the video, which is white there. */
static unsigned white_columns(Card *c)
{
    unsigned columns = 0;

    look(c);
    for (unsigned x = 0; x < 4; x++) {
        columns |= (video(c, x, 0) == 0xffffff) << x;
    }
    return columns;
}

/* Section 9.7.4.2 and Table 9-22 */
static void test_colour_key(void)
{
    g_autoptr(Card) c = open_window(8, RGB565 | REPLICATE | OCCLUSION);

    fill(c, BUFFER, 0xff, 16);
    poke(c, TOP * PITCH + LEFT, BYTES(0xfb, 0xfc, 0xff, 0x7f));
    set_gr(c, 0x0c, 0xfd);
    set_gr(c, 0x0d, 0x03);
    assert_hex(white_columns(c), 0x6);

    set_depth(c, 16);
    set_cr(c, 0x33, LEFT / 2);
    poke(c, TOP * PITCH + 2 * LEFT, BYTES(0xfd, 0x03, 0xfc, 0x03, 0x00, 0xfe));
    assert_hex(white_columns(c), 0x4);
    set_cr(c, 0x1d, 0x08);
    assert_hex(white_columns(c), 0x1);
    set_cr(c, 0x1d, 0x18);
    assert_hex(white_columns(c), 0xb);
    set_cr(c, 0x3e, RGB565);
    assert_hex(white_columns(c), 0xf);
}

static void set_chroma_key(Card *c, const uint8_t *limits, size_t count)
{
    static const uint8_t indices[] = { 0x0c, 0x0d, 0x1c, 0x1d, 0x1e, 0x1f };

    for (size_t i = 0; i < count; i++) {
        set_gr(c, indices[i], limits[i]);
    }
}

/* Table 9-23. Here it is the graphics that are white. */
static void test_chroma_key(void)
{
    g_autoptr(Card) c = open_window(16, YUV | REPLICATE | OCCLUSION);

    fill(c, TOP * PITCH, 0xff, PITCH);
    set_cr(c, 0x1d, 0x20);
    poke(c, BUFFER, BYTES(100, 49, 150, 50, 110, 60, 160, 61));
    set_chroma_key(c, BYTES(50, 60, 100, 110, 150, 160));
    assert_hex(white_columns(c), 0x6);
    set_chroma_key(c, BYTES(0, 255, 101, 110, 150, 160));
    assert_hex(white_columns(c), 0xc);
    set_chroma_key(c, BYTES(0, 255, 100, 110, 150, 159));
    assert_hex(white_columns(c), 0x3);

    set_cr(c, 0x3e, RGB565 | REPLICATE | OCCLUSION);
    poke(c, BUFFER, BYTES(0x1f, 0, 0, 0xf8, 0xff, 0x07, 0x1e, 0));
    set_chroma_key(c, BYTES(0, 10, 0, 10, 200, 255));
    assert_hex(white_columns(c), 0x9);
}

/* Table 9-19 */
static void test_buffers(void)
{
    g_autoptr(Card) c = open_window(16, RGB565);

    set_video_buffer(c, 2, 0x345674);
    poke(c, BUFFER, BYTES(0, 0xf8));
    poke(c, 0x345674, BYTES(0x1f, 0));
    set_cr(c, 0x5e, 0x10);
    assert_hex(first(c), RED);
    step(c, FRAME_NS);
    assert_hex(first(c), BLUE);

    set_cr(c, 0x5e, 0x30);
    step(c, FRAME_NS);
    run_blit(c, BLIT(1, .to = MiB, .extensions = SWITCH_BUFFERS));
    assert_hex(first(c), BLUE);
    step(c, FRAME_NS);
    assert_hex(first(c), RED);

    /* Section 9.6.5: one line of luma is passed over. */
    poke(c, BUFFER + VIDEO_PITCH, BYTES(0x1f, 0));
    set_cr(c, 0x5c, 0x20);
    assert_hex(first(c), BLUE);
}

static void test_monitor(void)
{
    g_autoptr(Card) c = open_window(16, ACCUPAK);
    g_autofree char *info = NULL;

    set_cr(c, 0x31, 96);
    info = qtest_hmp(c->qts, "info laguna");
    assert_contains(info, "AccuPak");
    assert_contains(info, "0x2c1230");
    assert_contains(info, "2.67");
}

void add_window_cases(void)
{
    add_case("window/monitor", test_monitor);
    add_case("window/place", test_place);
    add_case("window/timing", test_timing);
    add_case("window/formats", test_formats);
    add_case("window/dither", test_dither);
    add_case("window/brightness", test_brightness);
    add_case("window/zoom", test_zoom);
    add_case("window/doubled-clock", test_doubled_clock);
    add_case("window/colour-key", test_colour_key);
    add_case("window/chroma-key", test_chroma_key);
    add_case("window/buffers", test_buffers);
}
