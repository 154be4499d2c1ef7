/*
 * QTests: the kinds of fault that other display devices have had
 *
 * Bad migration input, the tenth kind, is in migration.c. These cases run under
 * the sanitizers too, which see what an assertion cannot.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define FILL_ONES 0x117000ff

static Card *open_small(void)
{
    Card *c = card_open(",vgamem_mb=1");

    set_mode(c, GRAPHICS(8, GREYSCALE));
    set_engine(c, 8);
    return c;
}

static void blit(Card *c, uint32_t defs, uint32_t to, uint32_t extent)
{
    w32(c, DRAWDEF, defs);
    w32(c, OP0_RDRAM, to);
    w32(c, BLTEXT_EX, extent);
}

/* Tiling makes the bytes after the memory visible, as its last tiles. */
static void assert_nothing_past_the_end(Card *c)
{
    set_tiling(c, 63, false, 4);
    assert_memory(c, MiB, BYTES(0, 0, 0, 0));
}

static void test_blit_leaves_memory(void)
{
    g_autoptr(Card) c = open_small();

    /* What is inside is drawn: above the first line, and below the last. */
    blit(c, FILL_ONES | 0x80000000, XY(0, 1), XY(2, 500));
    blit(c, FILL_ONES, XY(0, 1023), XY(PITCH, 500));
    assert_memory(c, 0, BYTES(0xff, 0xff, 0));
    assert_memory(c, MiB - 1, BYTES(0xff));

    /* A source outside reads as zero. */
    w32(c, OP1_RDRAM, XY(1023, 1023));
    blit(c, 0x111000cc, XY(0, 0), XY(2, 2));
    assert_memory(c, 0, BYTES(0xff, 0));
    assert_memory(c, PITCH, BYTES(0, 0));
    assert_nothing_past_the_end(c);
}

static void test_arithmetic_overflow(void)
{
    g_autoptr(Card) c = open_small();

    w16(c, CONTROL, ENGINE_DEPTH(32) | ENGINE_LINEAR | ENGINE_WIDE);
    w8(c, TILE_CTRL, 32);
    /* 65536 bytes a line: Y times the pitch plus X is 2^32 and a little. */
    blit(c, FILL_ONES, XY(0x4000, 0xffff), XY(0xffff, 0xffff));
    w8(c, TILE_CTRL, 63);
    blit(c, FILL_ONES, XY(0, 33289), XY(0xffff, 1));
    w32(c, OP1_MRDRAM, ~0);
    blit(c, 0x915000cc, XY(0xffff, 0), XY(0xffff, 0xffff));
    for (unsigned at = 0; at < MiB; at += 64 * KiB) {
        assert_memory(c, at, BYTES(0));
    }
}

static void test_scanout_leaves_memory(void)
{
    g_autoptr(Card) c = open_small();

    poke(c, 0, BYTES(0x44));
    show_from(c, 8 * MiB - 4);
    set_pitch(c, 8184);
    w16(c, CURSOR_ADDRESS, 0x7ffc);
    w16(c, MISC_CONTROL, CURSOR_ON);
    set_tiling(c, 1, true, 4);
    look(c);
    assert_hex(pixel(c, 4, 0), 0x444444);

    /* The UI may not share a frame that ends outside. */
    w16(c, MISC_CONTROL, 0);
    w16(c, FORMAT, GRAPHICS(32, RGB));
    look(c);
    assert_hex(pixel(c, 1, 0), 0x000044);
}

static void test_guest_moves_the_limit(void)
{
    g_autoptr(Card) c = open_small();

    set_sr(c, SR_MEMORY_SIZE, 7);
    w16(c, RIF_CONTROL, 0xc007);
    blit(c, FILL_ONES, XY(0, 1024), XY(4, 1));

    /* A bank is checked at the access, in the mode that holds then. */
    set_gr(c, GR_BANK_0, 0x40);
    set_mode_12(c);
    bus_w8(c, VGA_WINDOW, 0xff);
    assert_nothing_past_the_end(c);
}

static void test_host_buffers(void)
{
    g_autoptr(Card) c = open_small();
    g_autofree uint8_t *ones = memset(g_malloc(0x800), 0xff, 0x800);

    /* A row of 256 KB from the host, and then to it */
    w16(c, CONTROL, ENGINE_DEPTH(32) | ENGINE_LINEAR | ENGINE_WIDE);
    w8(c, TILE_CTRL, 63);
    blit(c, 0x112000cc, 0, XY(0xffff, 1));
    for (unsigned i = 0; i < 128; i++) {
        bus_put(c, c->mmio + HOSTDATA, ones, 0x800);
    }
    assert_memory(c, 63 * 2048 - 1, BYTES(0xff, 0));
    blit(c, 0x201000cc, 0, XY(0xffff, 1));
    for (unsigned i = 0; i < 128; i++) {
        bus_get(c, c->mmio + HOSTDATA, ones, 0x800);
        assert_hex(ones[0], i < 63 ? 0xff : 0);
    }

    /* The surface does not grow with the registers. */
    set_timing(c, &(Timing) { 4096, 2048, 4128, 2049, 2047, 1 });
    set_cr(c, CR_MISC, INTERLACED);
    assert_size(c, 640, 480);
    set_timing(c, &(Timing) { 2048, 2048, 2200, 2049, 2047, 1 });
    assert_size(c, 2048, 2048);
}

/* CGA addressing and a split take the lines outside one range of memory. */
static void test_dirty_ranges(void)
{
    g_autoptr(Card) c = card_open(",vgamem_mb=1");

    set_mode_12(c);
    set_colour(c, 15, 0x3f3f3f);
    set_cr(c, VGA_CRTC_V_SYNC_END, 0x0c);
    set_cr(c, VGA_CRTC_MODE, 0xc0);
    set_cr(c, VGA_CRTC_START_HI, 0xdf);
    set_cr(c, VGA_CRTC_START_LO, 0xff);
    set_cr(c, VGA_CRTC_OFFSET, 0);
    set_ar(c, VGA_ATC_PEL, 7);
    look(c);
    look(c);
    fill(c, 0, 0xff, 256 * KiB);
    look(c);
    assert_hex(pixel(c, 600, 1), 0xffffff);

    /* The same with packed pixels: a line that wraps, below a split */
    set_mode(c, GRAPHICS(8, GREYSCALE));
    set_ar(c, VGA_ATC_PEL, 0);
    show_from(c, MiB - 4);
    set_cr(c, VGA_CRTC_MAX_SCAN, 0);
    set_cr(c, VGA_CRTC_OVERFLOW, cr(c, VGA_CRTC_OVERFLOW) & ~0x10);
    set_cr(c, VGA_CRTC_LINE_COMPARE, 50);
    look(c);
    poke(c, 0, BYTES(0x21));
    look(c);
    assert_hex(pixel(c, 4, 0), 0x212121);
    assert_hex(pixel(c, 0, 51), 0x212121);
}

static void test_zero_divisors(void)
{
    g_autoptr(Card) c = card_open(",video-pattern=on");

    set_mode(c, GRAPHICS(8, GREYSCALE));
    set_pitch(c, 0);
    set_tiling(c, 0, false, 8);
    set_sr(c, SR_DENOMINATOR(0), 0);
    w16(c, MISC_CONTROL, CURSOR_ON);
    w16(c, CURSOR_ADDRESS, 0x1000);
    blit(c, FILL_ONES, 0, XY(8, 8));
    set_engine(c, 24);
    blit(c, FILL_ONES, 0, XY(0, 8));
    blit(c, 0x112000cc, 0, XY(8, 0));
    w32(c, HOSTDATA, ~0);
    assert_memory(c, 0, BYTES(0));

    start_capture(c, 2, 100);
    step(c, 100 * MS);
    look(c);
    assert_hex(pixel(c, 1, 90), 0xb4b4b4);
}

/* No handler goes back to the bus, even with the BARs over one another. */
static void test_recursion(void)
{
    g_autoptr(Card) c = open_small();

    w32(c, MMIO_CONFIG(VS_CONTROL), MEM_CFG_RSP);
    w32(c, MMIO_CONFIG(PCI_BASE_ADDRESS_0 + 4 * model->mmio_bar), c->memory);
    c->mmio = c->memory;
    w32(c, MMIO_CONFIG(VS_CONTROL), SW_RESET);
    assert_hex(r8(c, TILE_CTRL), 0);
    out(c, VGA_SEQ_I, VGA_SEQ_D & 0xff);
    assert_hex(in(c, VGA_SEQ_D), 0);
}

/* Four thousand million pixels would take minutes, were they all drawn. */
static void test_unbounded_work(void)
{
    g_autoptr(Card) c = open_small();

    w16(c, CONTROL, ENGINE_DEPTH(32) | ENGINE_LINEAR);
    w8(c, TILE_CTRL, 1);
    for (unsigned i = 0; i < 31; i++) {
        blit(c, 0x11150155, 0, XY(0xffff, 0xffff));
        blit(c, 0x11000055, 0, XY(0xffff, 0xffff));
    }
    assert_memory(c, MiB - 1, BYTES(0xff));

    /* Nor do many frames cost more than one. */
    w8(c, MULTI_BUFFER, SSA_ENABLE | SSA_ARM);
    step(c, 1000 * 1000 * MS);
    g_assert_false(r8(c, MULTI_BUFFER) & SSA_ARM);
}

static void test_log_cannot_be_flooded(void)
{
    g_autoptr(Card) c = card_open_plain();

    for (unsigned i = 0; i < 3000; i++) {
        w16(c, CURSOR_X, (1 + i % 15) << 12);
    }
    g_assert_cmpint(count_logged(c, "card:"), <, 500);
    g_assert_cmpint(count_logged(c, "too many messages"), >, 0);
}

void add_safety_cases(void)
{
    add_case("safety/blit-leaves-memory", test_blit_leaves_memory);
    add_case("safety/arithmetic-overflow", test_arithmetic_overflow);
    add_case("safety/scanout-leaves-memory", test_scanout_leaves_memory);
    add_case("safety/guest-moves-the-limit", test_guest_moves_the_limit);
    add_case("safety/host-buffers", test_host_buffers);
    add_case("safety/dirty-ranges", test_dirty_ranges);
    add_case("safety/zero-divisors", test_zero_divisors);
    add_case("safety/recursion", test_recursion);
    add_case("safety/unbounded-work", test_unbounded_work);
    add_case("safety/log-flood", test_log_cannot_be_flooded);
}
