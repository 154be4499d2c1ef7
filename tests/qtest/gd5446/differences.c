/*
 * QTests: where the card and cirrus-vga differ
 *
 * Each case shows that we follow the manual, and that cirrus-vga does not.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define SOURCE 0x4000

static bool holds(Card *c, uint32_t offset, const uint8_t *bytes, size_t size)
{
    g_autofree uint8_t *found = g_malloc(size);

    peek(c, offset, found, size);
    return !memcmp(found, bytes, size);
}

/* Each returns whether the card does as the manual says. */
typedef bool Difference(Card *c);

static bool nor_and_nand(Card *c)
{
    poke(c, 0, BYTES(0xaa, 0xaa, 0xcc));
    run_blit(c, BLIT(1, .to = 0, .from = 2, .rop = 0x90));
    run_blit(c, BLIT(1, .to = 1, .from = 2, .rop = 0xda));
    return holds(c, 0, BYTES(0x11, 0x77));
}

static bool dword_rows(Card *c)
{
    run_blit(c, BLIT(2, 2, .to_pitch = 2, .mode = EXPAND | FROM_HOST,
                     .extensions = DWORD_ROWS, .foreground = 1,
                     .background = 2));
    poke(c, MiB, BYTES(0x80, 0, 0, 0, 0x40, 0, 0, 0));
    return holds(c, 0, BYTES(1, 2, 2, 1));
}

static bool pattern_offset(Card *c)
{
    poke(c, SOURCE, BYTES(1));
    poke(c, SOURCE + 7 * 8, BYTES(8));
    run_blit(c, BLIT(1, 2, .to_pitch = 1, .from = SOURCE + 7, .mode = PATTERN));
    return holds(c, 0, BYTES(8, 1));
}

static bool pattern_alignment(Card *c)
{
    poke(c, SOURCE + 8, BYTES(0x80));
    run_blit(c, BLIT(2, .from = SOURCE + 8, .mode = PATTERN | EXPAND,
                     .foreground = 1, .background = 2));
    return holds(c, 0, BYTES(1, 2));
}

static bool inverted_transparent(Card *c)
{
    poke(c, SOURCE, BYTES(0x80));
    run_blit(c, BLIT(2, .from = SOURCE, .mode = EXPAND | TRANSPARENT,
                     .extensions = INVERT, .foreground = 1, .background = 2));
    return holds(c, 0, BYTES(0, 1));
}

static bool zero_pitch(Card *c)
{
    run_blit(c, BLIT(2, .from = SOURCE, .from_pitch = 0, .mode = EXPAND,
                     .background = 2));
    return holds(c, 0, BYTES(2, 2));
}

static bool clipped_pattern_24(Card *c)
{
    set_depth(c, 24);
    poke(c, SOURCE, BYTES(1, 2, 3, 4, 5, 6));
    run_blit(c, BLIT(6, .from = SOURCE, .mode = PATTERN | DEPTH(3), .clip = 3));
    return holds(c, 0, BYTES(0, 0, 0, 4, 5, 6));
}

static bool keyed_odd_source(Card *c)
{
    poke(c, SOURCE, BYTES(1, 2, 3));
    run_blit(c, BLIT(2, .from = SOURCE + 1, .mode = TRANSPARENT | DEPTH(2)));
    return holds(c, 0, BYTES(2, 3));
}

static bool clipped_fill(Card *c)
{
    run_blit(c, BLIT(2, .mode = PATTERN | EXPAND, .extensions = SOLID,
                     .clip = 1, .foreground = 1));
    return holds(c, 0, BYTES(0, 1));
}

static bool reset_when_set(Card *c)
{
    run_blit(c, BLIT(4, .to = 16, .mode = FROM_HOST));
    w8(c, BLT_CONTROL, RESET);
    poke(c, 0, BYTES(1, 2, 3, 4));
    return holds(c, 0, BYTES(1, 2, 3, 4));
}

static bool feature_control(Card *c)
{
    out(c, VGA_IS1_RC, 0x18);
    return in(c, VGA_FTC_R) == 0x08;
}

static bool part_of_a_pixel(Card *c)
{
    run_blit(c, BLIT(3, .to = 1, .mode = PATTERN | EXPAND | DEPTH(2),
                     .extensions = SOLID, .foreground = 0x0201));
    return holds(c, 0, BYTES(0, 1, 2, 1, 0));
}

static bool keyed_pattern(Card *c)
{
    poke(c, SOURCE, BYTES(1, 2));
    run_blit(c, BLIT(2, .from = SOURCE, .mode = PATTERN | TRANSPARENT,
                     .key = 0x0101));
    return holds(c, 0, BYTES(0, 2));
}

static bool polygon(Card *c)
{
    poke(c, SOURCE, BYTES(0x80, 0x40));
    run_blit(c, BLIT(2, .from = SOURCE, .mode = PATTERN | EXPAND,
                     .foreground = 1, .background = 2));
    w8(c, BLT_CONTROL, START);
    return holds(c, 0, BYTES(2, 1));
}

static bool rest_of_the_dword(Card *c)
{
    run_blit(c, BLIT(8, .mode = FROM_HOST | EXPAND));
    bus_w32(c, c->memory + 16, 0x04030201);
    return holds(c, 16, BYTES(0, 0, 0, 0));
}

static bool write_during_blit(Card *c, uint8_t control)
{
    load_blit(c, BLIT(4, .mode = FROM_HOST));
    w8(c, BLT_CONTROL, control | START);
    poke(c, 16, BYTES(1, 2, 3, 4));
    return holds(c, 16, BYTES(1, 2, 3, 4));
}

static bool paused(Card *c)
{
    return write_during_blit(c, PAUSE);
}

static bool second_window(Card *c)
{
    return write_during_blit(c, SECOND_WINDOW);
}

static bool queued(Card *c)
{
    w8(c, BLT_CONTROL, AUTOSTART);
    load_blit(c, BLIT(4, .mode = FROM_HOST));
    load_blit(c, BLIT(1, .to = 16, .rop = 0x0e));
    return holds(c, 16, BYTES(0));
}

static bool protected_bytes(Card *c)
{
    set_gr(c, 0x0b, 0x04);
    set_sr(c, 0x02, 0x0f);
    poke(c, 3, BYTES(1, 2));
    return holds(c, 3, BYTES(1, 0));
}

static bool colours_cut_short(Card *c)
{
    set_gr(c, 0x0b, 0x04);
    set_gr(c, 0x01, 0xff);
    set_gr(c, 0x0b, 0);
    return gr(c, 0x01) == 0x0f;
}

static bool banks_wrap(Card *c)
{
    set_gr(c, 0x09, 0xff);
    bus_w8(c, VGA_WINDOW + 4 * KiB, 1);
    return holds(c, 0, BYTES(1));
}

static bool unchained(Card *c)
{
    set_gr(c, 0x08, 0xff);
    set_sr(c, 0x04, 0x06);
    bus_w8(c, VGA_WINDOW, 1);
    return holds(c, 0, BYTES(1, 1, 1, 1));
}

static bool window_is_closed(Card *c)
{
    bus_w8(c, VGA_WINDOW, 1);
    return holds(c, 0, BYTES(0));
}

static bool memory_map(Card *c)
{
    set_gr(c, 0x06, 0x0d);
    return window_is_closed(c);
}

static bool memory_enable(Card *c)
{
    out(c, VGA_MIS_W, 0xe1);
    return window_is_closed(c);
}

static bool pci_io_enable(Card *c)
{
    config_write(c, PCI_COMMAND, 2, PCI_COMMAND_MEMORY);
    return in(c, VGA_MIS_R) == board_empty_port();
}

static bool hidden_dac_in_succession(Card *c)
{
    set_hidden_dac(c, 0xc1);
    for (unsigned i = 0; i < 4; i++) {
        in(c, VGA_PEL_MSK);
    }
    out(c, VGA_PEL_IW, 0);
    return in(c, VGA_PEL_MSK) == 0xff;
}

/* What becomes of a white first pixel */
static uint32_t seen_at(Card *c, int x, int y)
{
    poke(c, 0, BYTES(0x3f));
    look(c);
    return pixel(c, x, y);
}

static bool pixel_mask(Card *c)
{
    out(c, VGA_PEL_MSK, 0);
    return !seen_at(c, 0, 0);
}

static bool palette_widening(Card *c)
{
    set_colour(c, 0x3f, 0x010101);
    return seen_at(c, 0, 0) == 0x040404;
}

static bool screen_off(Card *c)
{
    set_sr(c, 0x01, 0x21);
    return !seen_at(c, 0, 0);
}

static bool crtc_stopped(Card *c)
{
    set_cr(c, 0x17, 0x43);
    return !seen_at(c, 0, 0);
}

static bool blanking(Card *c)
{
    set_cr(c, 0x1b, 0x12);
    set_cr(c, 0x02, 0x20);
    set_cr(c, 0x03, 0x8f);
    poke(c, 0x28 * 8, BYTES(0x3f));
    return !seen_at(c, 0x28 * 8, 0);
}

static bool half_clock(Card *c)
{
    set_sr(c, 0x01, 0x09);
    return seen_at(c, 1, 0);
}

static bool panning(Card *c)
{
    poke(c, 3, BYTES(0x3f));
    set_ar(c, 0x13, 3);
    look(c);
    return pixel(c, 0, 0);
}

static bool rows_of_true_colour(Card *c)
{
    set_depth(c, 32);
    set_cr(c, 0x09, 0x41);
    return seen_at(c, 0, 1);
}

static bool packed_whatever_gr5(Card *c)
{
    set_gr(c, 0x05, 0);
    return seen_at(c, 0, 0) == 0xffffff;
}

static bool mixed_with_palette(Card *c)
{
    set_depth(c, 16);
    set_hidden_dac(c, 0xd0);
    poke(c, 1, BYTES(0x80));
    return seen_at(c, 0, 0) == 0xffffff;
}

static const struct {
    const char *name;
    Difference *run;
} differences[] = {
    { "nor-and-nand", nor_and_nand },
    { "dword-rows", dword_rows },
    { "pattern-offset", pattern_offset },
    { "pattern-alignment", pattern_alignment },
    { "inverted-transparent", inverted_transparent },
    { "zero-pitch", zero_pitch },
    { "clipped-pattern-24", clipped_pattern_24 },
    { "keyed-odd-source", keyed_odd_source },
    { "clipped-fill", clipped_fill },
    { "reset-when-set", reset_when_set },
    { "feature-control", feature_control },
    { "part-of-a-pixel", part_of_a_pixel },
    { "keyed-pattern", keyed_pattern },
    { "polygon", polygon },
    { "rest-of-the-dword", rest_of_the_dword },
    { "paused", paused },
    { "second-window", second_window },
    { "queued", queued },
    { "protected-bytes", protected_bytes },
    { "colours-cut-short", colours_cut_short },
    { "banks-wrap", banks_wrap },
    { "unchained", unchained },
    { "memory-map", memory_map },
    { "memory-enable", memory_enable },
    { "pci-io-enable", pci_io_enable },
    { "hidden-dac-in-succession", hidden_dac_in_succession },
    { "pixel-mask", pixel_mask },
    { "palette-widening", palette_widening },
    { "screen-off", screen_off },
    { "crtc-stopped", crtc_stopped },
    { "blanking", blanking },
    { "half-clock", half_clock },
    { "panning", panning },
    { "rows-of-true-colour", rows_of_true_colour },
    { "packed-whatever-gr5", packed_whatever_gr5 },
    { "mixed-with-palette", mixed_with_palette },
};

static void test_difference(const void *data)
{
    Difference *run = differences[GPOINTER_TO_UINT(data)].run;
    g_autoptr(Card) c = card_open("");
    g_autoptr(Card) peer = peer_open("");

    g_assert_true(run(c));
    g_assert_false(run(peer));
}

void add_difference_cases(void)
{
    for (unsigned i = 0; i < ARRAY_SIZE(differences); i++) {
        g_autofree char *path = g_strconcat("gd5446/peer/differs/",
                                            differences[i].name, NULL);

        qtest_add_data_func(path, GUINT_TO_POINTER(i), test_difference);
    }
}
