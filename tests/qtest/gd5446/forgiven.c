/*
 * QTests: what the manual forbids, and both cards forgive
 *
 * Each case runs on cirrus-vga too, which is where its values come from.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define SOURCE      0x4000
#define TEXT_WINDOW 0xb8000

static uint32_t shown(Card *c, uint8_t sr07, uint8_t hdr)
{
    poke(c, 0, BYTES(0x1f, 0x03, 0x10, 0xfc, 0xff, 0xff, 0x33, 0x44));
    set_sr(c, 0x07, sr07);
    set_hidden_dac(c, hdr);
    assert_size(c, 640, 480);
    return pixel(c, 1, 0);
}

/* As OVMF has it */
static void depth_32_with_palette_dac(Card *c)
{
    assert_hex(shown(c, 0x19, 0x00), 0x33ffff);
}

static void depth_24_with_16_bit_dac(Card *c)
{
    assert_hex(shown(c, 0x15, 0xc1), 0xfffffc);
}

static void depth_8_with_true_colour_dac(Card *c)
{
    assert_hex(shown(c, 0x11, 0xc5) & 0xfcfcfc, 0x0c0c0c);
}

static void depth_16_with_palette_dac(Card *c)
{
    assert_hex(shown(c, 0x17, 0x00), 0xff0084);
}

static void older_depth_16(Card *c)
{
    assert_hex(shown(c, 0x13, 0xe1), 0xff8284);
}

/* As SeaVGABIOS has it */
static void white_at_15_bpp(Card *c)
{
    assert_hex(shown(c, 0x17, 0xf0), 0xff0084);
    assert_hex(pixel(c, 2, 0), 0xffffff);
}

static void check_last_line(Card *c)
{
    poke(c, 479 * PITCH, BYTES(0x3f));
    look(c);
    assert_hex(pixel(c, 0, 479), 0xffffff);
}

/* As GRUB has it */
static void no_wrap(Card *c)
{
    set_cr(c, 0x1b, 0x10);
    check_last_line(c);
}

/* As Linux's DRM driver has it */
static void crtc_not_enabled(Card *c)
{
    set_cr(c, 0x17, 0x03);
    check_last_line(c);
}

static void text_after_mmio(Card *c)
{
    set_sr(c, 0x17, 0x04);
    bus_w8(c, TEXT_WINDOW + 8, 0x11);
    set_sr(c, 0x07, 0x00);
    set_sr(c, 0x02, 0x03);
    set_sr(c, 0x04, 0x02);
    set_gr(c, 0x05, 0x10);
    set_gr(c, 0x06, 0x0e);
    set_gr(c, 0x08, 0xff);
    bus_w16(c, TEXT_WINDOW + 8, 0x0741);
    assert_hex(bus_r16(c, TEXT_WINDOW + 8), 0x0741);
    assert_hex(gr(c, 0x20), 0x11);

    set_sr(c, 0x07, 0x01);
    assert_hex(bus_r8(c, TEXT_WINDOW + 8), 0x11);
}

static void linear_off(Card *c)
{
    set_sr(c, 0x07, 0x01);
    poke(c, 0, BYTES(1, 2));
    assert_memory(c, 0, BYTES(1, 2));
    assert_hex(bus_r16(c, VGA_WINDOW), 0x0201);
    g_assert_true(is_ram(c, c->memory));

    run_blit(c, BLIT(4, .to = 4, .mode = FROM_HOST));
    poke(c, 0, BYTES(5, 6, 7, 8));
    assert_memory(c, 0, BYTES(1, 2, 0, 0, 5, 6, 7, 8));

    set_sr(c, 0x17, 0x44);
    poke(c, 4 * MiB - 256 + 8, BYTES(0x5a));
    assert_hex(gr(c, 0x20), 0x5a);
}

static void locked_gr33(Card *c)
{
    set_gr(c, 0x0e, 0);
    run_blit(c, BLIT(2, .mode = PATTERN | EXPAND, .extensions = SOLID,
                     .foreground = 7));
    assert_hex(gr(c, 0x33), SOLID);
    assert_memory(c, 0, BYTES(7, 7));
}

/* Section 5.12 */
static void inverted_opaque(Card *c)
{
    poke(c, SOURCE, BYTES(0x80));
    run_blit(c, BLIT(2, .from = SOURCE, .mode = EXPAND, .extensions = INVERT,
                     .foreground = 1, .background = 2));
    assert_memory(c, 0, BYTES(1, 2));
}

static void overlapping_copies(Card *c)
{
    poke(c, 0, BYTES(1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 3, 4, 5, 6, 7, 8));
    run_blit(c, BLIT(5, .to = 2, .from = 0));
    run_blit(c, BLIT(5, .to = 12, .from = 15, .mode = BACKWARDS));
    assert_memory(c, 0, BYTES(1, 2, 1, 2, 1, 2, 1, 8, 7, 8, 6, 7, 8, 6, 7, 8));
}

static void keyed_operation(Card *c)
{
    poke(c, 0, BYTES(1, 1));
    poke(c, SOURCE, BYTES(2, 3));
    run_blit(c, BLIT(2, .from = SOURCE, .mode = TRANSPARENT, .rop = 0x59,
                     .key = 0x0303));
    assert_memory(c, 0, BYTES(1, 2));
}

static void pattern_from_host(Card *c)
{
    run_blit(c, BLIT(2, 9, .to_pitch = 2, .mode = FROM_HOST | PATTERN | EXPAND,
                     .foreground = 1, .background = 2));
    poke(c, MiB, BYTES(0x80, 0, 0, 0, 0, 0, 0, 0x40));
    assert_hex(gr(c, 0x31), 0);
    assert_memory(c, 14, BYTES(2, 1, 1, 2, 0));
}

static void tall_blit(Card *c)
{
    run_blit(c, BLIT(1, 5000, .to_pitch = 1, .from_pitch = 1, .rop = 0x0e));
    assert_memory(c, 4999, BYTES(0xff, 0));
}

static void data_in_upper_half(Card *c)
{
    run_blit(c, BLIT(4, .mode = FROM_HOST));
    poke(c, 16 * MiB, BYTES(1, 2, 3, 4));
    assert_memory(c, 0, BYTES(1, 2, 3, 4));
}

static void start_while_waiting(Card *c)
{
    run_blit(c, BLIT(4, 3, .to_pitch = 4, .mode = FROM_HOST));
    poke(c, MiB, BYTES(1, 2, 3, 4));
    run_blit(c, BLIT(1, .to = 8, .rop = 0x0e));
    assert_memory(c, 8, BYTES(0));

    w8(c, BLT_CONTROL, 0);
    w8(c, BLT_CONTROL, START);
    assert_hex(gr(c, 0x31), 0);
    assert_memory(c, 0, BYTES(1, 2, 3, 4, 0, 0, 0, 0, 0xff));
}

typedef struct Forgiven {
    const char *name;
    void (*run)(Card *c);
    const char *logged; /* NULL if the guest is not at fault */
} Forgiven;

static const Forgiven cases[] = {
    { "32-bpp", depth_32_with_palette_dac, "HDR: 0x00 cannot go with" },
    { "24-bpp", depth_24_with_16_bit_dac, "HDR: 0xc1 cannot go with" },
    { "16-bpp", depth_16_with_palette_dac, "HDR: 0x00 cannot go with" },
    { "8-bpp", depth_8_with_true_colour_dac, "HDR: 0xc5 cannot go with" },
    { "sr7-13h", older_depth_16, "depth in SR7 0x13" },
    { "white-at-15-bpp", white_at_15_bpp },
    { "no-wrap", no_wrap, "CR1B: bit 1" },
    { "crtc-not-enabled", crtc_not_enabled, "CR17: bit 7" },
    { "text-after-mmio", text_after_mmio },
    { "linear-off", linear_off, "SR7: bits 7:4" },
    { "locked-gr33", locked_gr33, "GR33: it is locked" },
    { "inverted-opaque", inverted_opaque },
    { "overlapping-copies", overlapping_copies, "overwrites its source" },
    { "keyed-operation", keyed_operation, "only in a source copy" },
    { "pattern-from-host", pattern_from_host, "cannot come from the host" },
    { "tall-blit", tall_blit, "more than 2048 rows" },
    { "data-in-upper-half", data_in_upper_half, "GR31: bit 6" },
    { "start-while-waiting", start_while_waiting, "while another waits" },
};

static void test_forgiven(const void *data)
{
    const Forgiven *forgiven = data;
    g_autoptr(Card) peer = peer_open("");
    g_autoptr(Card) c = NULL;

    forgiven->run(peer);
    c = card_open("");
    forgiven->run(c);
    step(c, 100 * MS);
    if (forgiven->logged) {
        g_assert_cmpint(count_logged(c, forgiven->logged), ==, 1);
    }
    g_assert_cmpint(count_logged(c, "card:"), ==, !!forgiven->logged);
}

void add_forgiven_cases(void)
{
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        g_autofree char *path = g_strconcat("gd5446/peer/forgives/",
                                            cases[i].name, NULL);

        qtest_add_data_func(path, &cases[i], test_forgiven);
    }
}
