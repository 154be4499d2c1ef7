/*
 * QTests: the hardware cursor, and the tiled address of its image
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define IMAGE    (512 * KiB)
#define UNDER    0x404040
#define INVERTED 0xbfbfbf
#define COLOUR_0 0xff0000
#define COLOUR_1 0x0000ff

static Card *open_with_cursor(unsigned megabytes)
{
    Card *c = card_open(",vgamem_mb=%u", megabytes);

    set_mode(c, GRAPHICS(8, GREYSCALE));
    set_extra_colour(c, 0x00, 0x3f0000);
    set_extra_colour(c, 0x0f, 0x00003f);
    w16(c, MISC_CONTROL, CURSOR_ON);
    w16(c, CURSOR_ADDRESS, IMAGE >> 8);
    return c;
}

static void move_to(Card *c, unsigned x, unsigned y)
{
    w32(c, CURSOR_X, XY(x, y));
    step(c, FRAME_NS);
    look(c);
}

static void test_codes(void)
{
    static const uint32_t expected[] = { UNDER, INVERTED, COLOUR_0, COLOUR_1 };
    g_autoptr(Card) c = open_with_cursor(4);

    fill(c, 0, 0x40, HEIGHT * PITCH);
    poke(c, IMAGE, BYTES(0x0a, 0, 0, 0, 0, 0, 0, 0, 0x0c));
    poke(c, IMAGE + 1024 - 1, BYTES(0x80));
    move_to(c, 10, 20);
    for (unsigned x = 0; x < 4; x++) {
        assert_hex(pixel(c, 10 + x, 20), expected[x]);
    }
    assert_hex(pixel(c, 73, 83), COLOUR_0);

    /* A new image shows at once, and the colours follow the gamma bit. */
    poke(c, IMAGE + 8, BYTES(0x0d));
    set_colour(c, 0x40, UNDER);
    w16(c, FORMAT, GRAPHICS(8, GREYSCALE) | GRAPHICS_GAMMA);
    look(c);
    assert_hex(pixel(c, 10, 20), 0x3f0000);

    w16(c, MISC_CONTROL, 0);
    look(c);
    assert_hex(pixel(c, 10, 20), UNDER);
}

static unsigned count_drawn(const Card *c)
{
    unsigned count = 0;

    for (unsigned i = 0; i < WIDTH * HEIGHT; i++) {
        count += c->picture.pixels[i] != 0;
    }
    return count;
}

static void test_presets_and_edges(void)
{
    g_autoptr(Card) c = open_with_cursor(4);

    fill(c, IMAGE, 0xff, 1024);
    poke(c, IMAGE + 16 * 30 + 2, BYTES(0xef));
    w16(c, CURSOR_PRESET, 20 << 8 | 30);
    move_to(c, 0, 0);
    assert_hex(pixel(c, 0, 0), COLOUR_0);
    assert_hex(pixel(c, 43, 33), COLOUR_1);
    g_assert_cmpint(count_drawn(c), ==, 44 * 34);

    move_to(c, WIDTH - 5, HEIGHT - 3);
    g_assert_cmpint(count_drawn(c), ==, 5 * 3);
    move_to(c, 0xffff, 0xffff);
    g_assert_cmpint(count_drawn(c), ==, 0);
    w16(c, CURSOR_PRESET, 64 << 8);
    move_to(c, 0, 0);
    g_assert_cmpint(count_drawn(c), ==, 0);
}

static void test_position_is_latched(void)
{
    g_autoptr(Card) c = open_with_cursor(4);

    poke(c, IMAGE + 8, BYTES(1));
    w32(c, CURSOR_X, XY(30, 40));
    step_to(c, 489.9 * LINE_NS);
    look(c);
    assert_hex(pixel(c, 0, 0), COLOUR_0);
    step_to(c, 490.1 * LINE_NS);
    look(c);
    assert_hex(pixel(c, 0, 0), 0);
    assert_hex(pixel(c, 30, 40), COLOUR_0);

    w16(c, MISC_TEST, NO_LATCHING);
    w16(c, CURSOR_X, 50);
    look(c);
    assert_hex(pixel(c, 50, 40), COLOUR_0);
}

/* XFree86 leaves the cursor enabled when it returns to text mode. */
static void test_not_in_vga_modes(void)
{
    g_autoptr(Card) c = open_with_cursor(4);

    fill(c, IMAGE, 0xff, 1024);
    w32(c, MMIO_CONFIG(VS_CONTROL), 0);
    set_mode_12(c);
    move_to(c, 0, 0);
    assert_hex(pixel(c, 5, 5), 0);
}

/* The addresses are those that X.Org's driver computes. */
static void test_drivers_addresses(void)
{
    static const struct {
        unsigned megabytes, pitch, y, address, address_5465;
    } cases[] = {
        { 2, 1024, 2032, 0x1f88, 0x1fc0 }, { 2, 1280, 1632, 0x1fe0, 0x0ff0 },
        { 4, 640, 6544, 0x3fc8, 0x1ff0 }, { 4, 1024, 4080, 0x3f18, 0x3fc0 },
        { 4, 2048, 2032, 0x3e18, 0x3f80 }, { 4, 2560, 1632, 0x3e90, 0x2fa0 },
        { 4, 4096, 1016, 0x3e18, 0x3f80 }, { 8, 1024, 8176, 0x7f18, 0x3fc0 },
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        g_autoptr(Card) c = open_with_cursor(cases[i].megabytes);
        unsigned tile = 128 << (cases[i].pitch == 4096);

        set_tiling(c, cases[i].pitch / tile, tile == 256,
                   MIN(cases[i].megabytes, 4));
        w16(c, BLTDEF, 0x1120);
        w16(c, DRAWDEF, 0x00cc);
        w32(c, OP0_MRDRAM, XY(0, cases[i].y));
        w32(c, OP1_MRDRAM, 0);
        w32(c, MBLTEXT_EX, XY(tile, 1024 / tile));
        /* A diagonal line in plane 1 */
        for (unsigned n = 0; n < 256; n++) {
            unsigned row = n / 4;

            w32(c, HOSTDATA, (n % 4 == 2 + row / 32) * (1u << row % 32));
        }
        w16(c, CURSOR_ADDRESS, model->is_5465 ? cases[i].address_5465
                                              : cases[i].address);
        look(c);
        for (unsigned n = 0; n < 64; n++) {
            assert_hex(pixel(c, n, n), COLOUR_0);
        }
        g_assert_cmpint(count_drawn(c), ==, 64);
    }
}

/* Tables 5-12 to 5-14: each tile's bank, and its number divided by 8 */
static void test_manuals_tile_maps(void)
{
    static const struct {
        unsigned ways;
        const char *banks[5];
        uint8_t eighth[5];
    } maps[] = {
        { 1, { "00000000", "00000000", "00000000", "00000000" },
          { 0, 1, 2, 3 } },
        { 2, { "01010101", "10101010", "01010101", "10101010" },
          { 0, 0, 1, 1 } },
        { 4, { "01230123", "12301230", "23012301", "30123012", "01230123" },
          { 0, 0, 0, 0, 1 } },
    };

    for (size_t i = 0; i < ARRAY_SIZE(maps); i++) {
        g_autoptr(Card) c = open_with_cursor(maps[i].ways);

        set_start(c, 512 * KiB);
        set_tiling(c, 8, false, maps[i].ways);
        for (unsigned n = 0; n < 40 && maps[i].banks[n / 8]; n++) {
            unsigned bank = maps[i].banks[n / 8][n % 8] - '0';
            unsigned number = 8 * maps[i].eighth[n / 8] + n % 8;
            uint32_t tile = model->is_5465
                            ? bank * MiB + number * 2048
                            : (number * maps[i].ways + bank) * 2048;
            /* The tile's second kilobyte starts at its line 8. */
            uint32_t place = (n / 8 * 16 + 8) * PITCH + n % 8 * 128 + 8;

            poke(c, place, BYTES(1));
            w16(c, CURSOR_ADDRESS, (tile + 1024) >> 8);
            look(c);
            assert_hex(pixel(c, 0, 0), COLOUR_0);
            poke(c, place, BYTES(0));
        }
    }
}

void add_cursor_cases(void)
{
    add_case("cursor/codes", test_codes);
    add_case("cursor/presets-and-edges", test_presets_and_edges);
    add_case("cursor/latched", test_position_is_latched);
    add_case("cursor/vga-modes", test_not_in_vga_modes);
    add_case("cursor/drivers-addresses", test_drivers_addresses);
    add_case("cursor/tile-maps", test_manuals_tile_maps);
}
