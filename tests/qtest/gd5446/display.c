/*
 * QTests: pixel formats, the cursor, clocks, the beam, power and DDC
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

static double fact(Card *c, const char *name)
{
    g_autoptr(QDict) state = card_state(c);

    return qdict_get_double(state, name);
}

static uint32_t corner(Card *c)
{
    look(c);
    return pixel(c, 0, 0);
}

/* Table 9-8 */
static void test_formats(void)
{
    static const struct {
        uint8_t hdr, sr07;
        uint32_t first, second;
        int width;
    } formats[] = {
        { 0x00, 0x11, 0x7d7d7d, 0x0c0c0c, 640 },
        { 0xca, 0x17, 0x7d7d7d, 0x0c0c0c, 1280 },
        { 0x4a, 0x17, 0x7d7d7d, 0x0c0c0c, 1280 },
        { 0xc8, 0x11, 0x1f1f1f, 0x030303, 640 },
        { 0xc9, 0x11, 0x00ffff, 0x0000ff, 640 },
        { 0x80, 0x17, 0x00c6ff, 0xff0084, 640 },
        { 0xc0, 0x17, 0x00c6ff, 0xff0084, 640 },
        { 0xd0, 0x17, 0x00c6ff, 0x414141, 640 },
        { 0xc1, 0x17, 0x0061ff, 0xff8284, 640 },
        { 0xc5, 0x15, 0x10031f, 0x2211fc, 640 },
        { 0xc5, 0x19, 0x10031f, 0x332211, 640 },
    };
    g_autoptr(Card) c = card_open("");

    poke(c, 0, BYTES(0x1f, 0x03, 0x10, 0xfc, 0x11, 0x22, 0x33));
    /* With the cursor on, our renderer widens the fields, not the UI. */
    set_sr(c, 0x12, 0x01);
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
        set_sr(c, 0x07, formats[i].sr07);
        set_hidden_dac(c, formats[i].hdr);
        assert_size(c, formats[i].width, 480);
        assert_hex(pixel(c, 0, 0), formats[i].first);
        assert_hex(pixel(c, 1, 0), formats[i].second);
    }
}

/* Section 9.2.9 */
static void test_hidden_dac(void)
{
    g_autoptr(Card) c = card_open("");

    poke(c, 0, BYTES(0x3f));
    set_hidden_dac(c, 0xc6);
    assert_hex(corner(c), 0);
    for (unsigned i = 0; i < 10; i++) {
        assert_hex(in(c, VGA_PEL_MSK), i % 5 == 4 ? 0xc6 : 0xff);
    }
    set_hidden_dac(c, 0);

    /* Another port in between starts the count again. */
    for (unsigned i = 0; i < 4; i++) {
        in(c, VGA_PEL_MSK);
    }
    out(c, VGA_PEL_IW, 0);
    out(c, VGA_PEL_MSK, 0x0f);
    assert_hex(corner(c), grey(0x0f));
}

static void test_screen_off(void)
{
    g_autoptr(Card) c = card_open("");

    poke(c, 0, BYTES(0x3f));
    set_sr(c, 0x01, 0x21);
    assert_hex(corner(c), 0);
    /* This is how SeaVGABIOS leaves a mode. */
    set_hidden_dac(c, 0);
    assert_hex(corner(c), 0xffffff);
    set_sr(c, 0x01, 0x21);
    assert_hex(corner(c), 0);
}

static void test_power(void)
{
    static const char *const states[] = { "on", "standby", "suspend", "off" };
    g_autoptr(Card) c = card_open("");

    poke(c, 0, BYTES(0x3f));
    for (int i = 3; i >= 0; i--) {
        g_autoptr(QDict) state = NULL;

        set_gr(c, 0x0e, i << 1);
        state = card_state(c);
        g_assert_cmpstr(qdict_get_str(state, "monitor-power"), ==, states[i]);
        assert_hex(corner(c), i ? 0 : 0xffffff);
    }
    set_gr(c, 0x0e, 0x10);
    assert_hex(corner(c), 0);
}

static void test_start_and_border(void)
{
    g_autoptr(Card) c = card_open("");

    poke(c, 0x3c0000, BYTES(7));
    set_cr(c, 0x1b, 0x3f);
    set_cr(c, 0x1d, 0x80);
    step(c, FRAME_NS);
    assert_hex(corner(c), grey(7));

    set_sr(c, 0x12, 0x02);
    set_colour(c, 2, 0x003f00);
    set_sr(c, 0x12, 0);
    set_ar(c, 0x11, 9);
    in(c, VGA_IS1_RC);
    out(c, VGA_ATT_W, 0);
    assert_hex(corner(c), grey(9));
    set_sr(c, 0x12, 0x80);
    assert_hex(corner(c), 0x00ff00);
}

/* Transparent, inverted and the two colours, from the left of the last row */
static void check_cursor(Card *c, unsigned size, uint32_t plane_0,
                         uint32_t plane_1, uint32_t under)
{
    const unsigned x = 101, y = 203;

    set_sr(c, 0x12, 0x02);
    set_colour(c, 0x00, 0x3f0000);
    set_colour(c, 0xff, 0x00003f);
    poke(c, plane_0, BYTES(0x50));
    poke(c, plane_1, BYTES(0x30));
    poke(c, plane_1 + size / 8 - 1, BYTES(0x01));
    out16(c, VGA_SEQ_I, x << 5 | 0x10);
    out16(c, VGA_SEQ_I, y << 5 | 0x11);
    set_sr(c, 0x13, 5);
    set_sr(c, 0x12, size == 64 ? 0x05 : 0x01);
    look(c);
    assert_hex(pixel(c, x, y + size - 1), under);
    assert_hex(pixel(c, x + 1, y + size - 1), under ^ 0xffffff);
    assert_hex(pixel(c, x + 2, y + size - 1), 0xff0000);
    assert_hex(pixel(c, x + 3, y + size - 1), 0x0000ff);
    assert_hex(pixel(c, x + size - 1, y + size - 1), 0xff0000);
    assert_hex(pixel(c, x + 3, y + size - 2), under);

    out(c, VGA_SEQ_I, 0x10);
    assert_hex(in(c, VGA_SEQ_I), (x << 5 & 0xff) | 0x10);
}

/* Section 9.14.2 */
static void test_cursor(void)
{
    g_autoptr(Card) c = card_open(",vgamem_mb=2");
    uint32_t patterns = 2 * MiB - 16 * KiB;
    uint32_t small = patterns + 5 * 256 + 31 * 4;
    uint32_t large = patterns + 1024 + 63 * 16;

    fill(c, 0, 5, 480 * PITCH);
    check_cursor(c, 32, small, small + 128, grey(5));
    fill(c, patterns, 0, 16 * KiB);
    check_cursor(c, 64, large, large + 8, grey(5));

    /* Sixteen colours, in a mode with no extensions */
    fill(c, 0, 0, 480 * PITCH);
    set_sr(c, 0x07, 0x10);
    set_gr(c, 0x05, 0);
    set_cr(c, 0x13, 40);
    set_cr(c, 0x1b, 0);
    check_cursor(c, 64, large, large + 8, 0);
}

/* Sections 8.5 and 9.3.2.1, and Table 9-40 */
static void test_clocks(void)
{
    static const double mhz[] = { 25.180, 28.325, 41.165, 36.082 };
    g_autoptr(Card) c = card_open("");
    double hz;

    for (unsigned i = 0; i < ARRAY_SIZE(mhz); i++) {
        out(c, VGA_MIS_W, 0xe3 | i << 2);
        g_assert_cmpfloat_with_epsilon(fact(c, "pixel-clock-hz"), mhz[i] * 1e6,
                                       1e3);
    }
    set_sr(c, 0x0e, 66);
    set_sr(c, 0x1e, 14 << 1);
    set_sr(c, 0x07, 0x17);
    set_hidden_dac(c, 0xca);
    g_assert_cmpfloat_with_epsilon(fact(c, "pixel-clock-hz"), 135e6, 1e3);
    /* X.Org's way to the same */
    set_hidden_dac(c, 0);
    set_gr(c, 0x18, 0x20);
    g_assert_cmpfloat_with_epsilon(fact(c, "pixel-clock-hz"), 135e6, 1e3);

    set_depth(c, 8);
    set_sr(c, 0x1f, 0x40 | 0x1c);
    g_assert_cmpfloat_with_epsilon(fact(c, "pixel-clock-hz"), 50.1e6, 5e4);
    set_sr(c, 0x1f, 0x40 | 0x2d);
    set_sr(c, 0x1e, 1);
    g_assert_cmpfloat_with_epsilon(fact(c, "memory-clock-hz"), 80.5e6, 5e4);
    g_assert_cmpfloat_with_epsilon(fact(c, "pixel-clock-hz"), 40.25e6, 5e4);

    /* Section 4.16: each dot then takes two clocks. */
    hz = fact(c, "refresh-hz");
    set_sr(c, 0x01, 0x09);
    g_assert_cmpfloat_with_epsilon(fact(c, "refresh-hz"), hz / 2, 0.01);
}

static void test_scanline(void)
{
    static const unsigned lines[] = { 0, 255, 256, 479, 524, 525 + 3 };
    g_autoptr(Card) c = card_open("");

    for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
        step_to(c, (lines[i] + 0.5) * LINE_NS);
        g_assert_cmpint((gr(c, 0x17) & 3) << 8 | gr(c, 0x16), ==,
                        lines[i] % 525);
    }
}

static void test_interrupt(void)
{
    g_autoptr(Card) c = card_open("");

    set_cr(c, 0x11, 0x1c);
    set_gr(c, 0x17, 0x04);
    step_to(c, 489.5 * LINE_NS);
    g_assert_false(irq_is_raised(c));
    step(c, LINE_NS);
    g_assert_true(irq_is_raised(c));

    set_gr(c, 0x17, 0);
    g_assert_false(irq_is_raised(c));
    set_gr(c, 0x17, 0x04);
    set_cr(c, 0x3f, 0x20);
    g_assert_false(irq_is_raised(c));
    g_assert_true(in(c, VGA_MIS_W) & 0x80);
    set_cr(c, 0x3f, 0);
    g_assert_true(irq_is_raised(c));
    set_cr(c, 0x11, 0x0c);
    g_assert_false(irq_is_raised(c));
}

static void test_ddc(void)
{
    g_autoptr(Card) c = card_open_bare("");
    uint8_t edid[128], sum = 0;

    ddc_seek(c, 0);
    for (size_t i = 0; i < sizeof(edid); i++) {
        edid[i] = ddc_next(c);
        sum += edid[i];
    }
    g_assert_cmpmem(edid, 8, "\0\xff\xff\xff\xff\xff\xff\0", 8);
    assert_hex(sum, 0);

    /* Set for an EEPROM, the register does not show the lines. */
    set_sr(c, 0x08, 0x03);
    assert_hex(sr(c, 0x08), 0x03);
}

static unsigned signature(Card *c, unsigned bit)
{
    set_sr(c, 0x18, 0x02);
    set_sr(c, 0x18, bit << 2 | 0x01);
    g_assert_true(sr(c, 0x18) & 0x01);
    step(c, 2 * FRAME_NS + LINE_NS);
    g_assert_false(sr(c, 0x18) & 0x01);
    return sr(c, 0x1a) << 8 | sr(c, 0x19);
}

static void test_signature(void)
{
    g_autoptr(Card) c = card_open("");
    unsigned black;

    set_depth(c, 32);
    black = signature(c, 3);
    poke(c, 100 * PITCH, BYTES(0x08));
    assert_hex(signature(c, 2), black);
    g_assert_cmphex(signature(c, 3), !=, black);
    assert_hex(signature(c, 3), signature(c, 3));
}

/* Section 6.27 */
static void test_graphics_buffers(void)
{
    g_autoptr(Card) c = card_open("");
    const Blit *flip = BLIT(1, .to = MiB, .extensions = SWITCH_BUFFERS);

    poke(c, 0, BYTES(1));
    poke(c, 0x400, BYTES(2));
    set_cr(c, 0x0c, 0x01);
    step(c, FRAME_NS);
    set_cr(c, 0x5e, 2);
    assert_hex(corner(c), grey(1));
    set_cr(c, 0x5e, 3);
    assert_hex(corner(c), grey(2));

    set_cr(c, 0x5e, 1);
    step(c, FRAME_NS);
    assert_hex(corner(c), grey(1));
    step(c, 3 * FRAME_NS);
    assert_hex(corner(c), grey(2));

    set_cr(c, 0x5e, 7);
    run_blit(c, BLIT(1, .to = MiB));
    assert_hex(corner(c), grey(2));
    run_blit(c, flip);
    assert_hex(corner(c), grey(1));

    for (unsigned bit = 18; bit <= 19; bit++) {
        set_cr(c, 0x5e, bit - 14);
        poke(c, (1 << bit) - 1, BYTES(0));
        assert_hex(corner(c), grey(2));
        poke(c, 1 << bit, BYTES(0));
        poke(c, 2 << bit, BYTES(0));
        assert_hex(corner(c), grey(1));
    }
}

void add_display_cases(void)
{
    add_case("display/formats", test_formats);
    add_case("display/hidden-dac", test_hidden_dac);
    add_case("display/screen-off", test_screen_off);
    add_case("display/power", test_power);
    add_case("display/start-and-border", test_start_and_border);
    add_case("display/cursor", test_cursor);
    add_case("display/clocks", test_clocks);
    add_case("display/scanline", test_scanline);
    add_case("display/interrupt", test_interrupt);
    add_case("display/ddc", test_ddc);
    add_case("display/signature", test_signature);
    add_case("display/graphics-buffers", test_graphics_buffers);
}
