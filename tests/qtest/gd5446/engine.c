/*
 * QTests: the BitBLT engine, against the manual
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define SOURCE 0x80000

static void set_number(Card *c, uint8_t index, uint32_t value, unsigned bytes)
{
    for (unsigned i = 0; i < bytes; i++) {
        set_gr(c, index + i, value >> 8 * i);
    }
}

static void copy_through_ports(Card *c, const Blit *b)
{
    set_number(c, 0x20, b->bytes - 1, 2);
    set_number(c, 0x22, b->rows - 1, 2);
    set_number(c, 0x24, b->to_pitch, 2);
    set_number(c, 0x26, b->from_pitch, 2);
    set_number(c, 0x28, b->to, 3);
    set_number(c, 0x2c, b->from, 3);
    set_gr(c, 0x30, 0);
    set_gr(c, 0x32, SRCCOPY);
    set_gr(c, 0x31, START);
    assert_hex(gr(c, 0x31), 0);
}

static void count_up(uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        bytes[i] = 1 + i % 251;
    }
}

/* Table 9-9 */
static void test_screen_copy(void)
{
    g_autoptr(Card) c = card_open("");
    uint8_t block[64 * 128 + 1] = {};

    count_up(block, 64 * 128);
    for (unsigned y = 0; y < 64; y++) {
        poke(c, (10 + y) * 2048 + 75 * 2, block + 128 * y, 128);
    }
    copy_through_ports(c, BLIT(0x80, 0x40, .to = 0x200000, .to_pitch = 0x80,
                               .from = 0x5096, .from_pitch = 0x800));
    assert_memory(c, 0x200000, block, sizeof(block));
}

/* Table 9-15: 19 bytes to a line, and 119 dwords in all */
static void test_text(void)
{
    g_autoptr(Card) c = card_open("");
    uint8_t bits[119 * 4], line[151];

    count_up(bits, sizeof(bits));
    fill(c, 0, 7, 26 * 1024);
    run_blit(c, BLIT(150, 25, .to_pitch = 1024, .mode = 0x84,
                     .background = UINT32_MAX));
    for (unsigned i = 0; i < 119; i++) {
        assert_hex(r8(c, BLT_CONTROL), BUSY | START);
        bus_w32(c, c->memory, ldl_le_p(bits + 4 * i));
    }
    assert_hex(r8(c, BLT_CONTROL), 0);
    line[150] = 7;
    for (unsigned y = 0; y < 25; y++) {
        for (unsigned x = 0; x < 150; x++) {
            line[x] = bits[19 * y + x / 8] & 0x80 >> x % 8 ? 0x00 : 0xff;
        }
        assert_memory(c, 1024 * y, line, sizeof(line));
    }
    assert_memory(c, 1024 * 25, BYTES(7));
}

/* Section 9.14.4: MMIO at B8000h, and the data through the VGA's window */
static void test_program(void)
{
    g_autoptr(Card) c = card_open("");
    uint32_t bar = c->mmio;
    uint8_t square[40][40];

    count_up(square[0], sizeof(square));
    set_sr(c, 0x17, 0x04);
    c->mmio = 0xb8000 - 0x100;
    run_blit(c, BLIT(40, 40, .to_pitch = 640, .mode = FROM_HOST));
    bus_put(c, VGA_WINDOW, square, sizeof(square));
    run_blit(c, BLIT(40, 40, .to = 100, .to_pitch = 640, .from_pitch = 640));
    copy_through_ports(c, BLIT(40, 40, .to = 256, .to_pitch = 640,
                               .from_pitch = 640));
    for (unsigned y = 0; y < 40; y++) {
        assert_memory(c, 640 * y, square[y], 40);
        assert_memory(c, 640 * y + 100, square[y], 40);
        assert_memory(c, 640 * y + 256, square[y], 40);
    }

    poke(c, 32000, BYTES(0x38, 0x81));
    for (unsigned x = 100; x <= 116; x += 8) {
        run_blit(c, BLIT(8, 16, .to = 50 * 640 + x, .to_pitch = 640,
                         .from = 32000, .mode = EXPAND, .foreground = 0xaa,
                         .background = 0x55));
        assert_memory(c, 50 * 640 + x, BYTES(0x55, 0x55, 0xaa, 0xaa, 0xaa, 0x55,
                                             0x55, 0x55));
        assert_memory(c, 51 * 640 + x, BYTES(0xaa, 0x55));
    }
    c->mmio = bar;
    g_assert_cmpint(count_logged(c, "card:"), ==, 0);
}

/* Table 9-11 */
static void test_rops(void)
{
    g_autoptr(Card) c = card_open("");

    poke(c, SOURCE, BYTES(0xcc));
    for (unsigned table = 0; table < 16; table++) {
        poke(c, 0, BYTES(0xaa));
        run_blit(c, BLIT(1, .from = SOURCE, .rop = rop_codes[table]));
        assert_memory(c, 0, BYTES(0x11 * table));
    }
    run_blit(c, BLIT(1, .from = SOURCE, .rop = 0x42));
    assert_memory(c, 0, BYTES(0xff));
    g_assert_cmpint(count_logged(c, "none of the 16"), ==, 1);
    run_blit(c, BLIT(1, .from = SOURCE, .mode = BACKWARDS | TRANSPARENT));
    g_assert_cmpint(count_logged(c, "cannot go backwards"), ==, 1);
}

static void test_colours_and_key(void)
{
    g_autoptr(Card) c = card_open("");

    poke(c, SOURCE, BYTES(0x80, 0x12, 0x80, 0x13));
    run_blit(c, BLIT(8, .from = SOURCE, .mode = EXPAND | DEPTH(4),
                     .foreground = 0x04030201, .background = 0x08070605));
    assert_memory(c, 0, BYTES(1, 2, 3, 4, 5, 6, 7, 8));
    run_blit(c, BLIT(4, .from = SOURCE, .mode = TRANSPARENT | DEPTH(2),
                     .key = 0x1280));
    assert_memory(c, 0, BYTES(1, 2, 0x80, 0x13));
}

static void test_clipping(void)
{
    g_autoptr(Card) c = card_open("");
    Blit *b = BLIT(8, .from = SOURCE, .mode = EXPAND, .clip = 3,
                   .foreground = 0x030201, .background = 8);

    poke(c, SOURCE, BYTES(0xaa));
    run_blit(c, b);
    assert_memory(c, 0, BYTES(0, 0, 0, 8, 1, 8, 1, 8));
    b->extensions = CLIP_BACKGROUND;
    run_blit(c, b);
    assert_memory(c, 0, BYTES(1, 0, 1, 8, 1, 8, 1, 8));

    /* At 24 bpp it counts bytes, and it holds for a solid fill too. */
    run_blit(c, BLIT(15, .to = 16, .mode = EXPAND | PATTERN | DEPTH(3),
                     .extensions = SOLID, .clip = 9, .foreground = 0x030201));
    assert_memory(c, 16 + 8, BYTES(0, 1, 2, 3, 1, 2, 3, 0));

    run_blit(c, BLIT(6, .to = 64, .mode = FROM_HOST, .clip = 2 << 5));
    poke(c, 0, BYTES(1, 2, 3, 4, 5, 6, 7, 8));
    assert_memory(c, 64, BYTES(0, 0, 3, 4, 5, 6, 0));

    run_blit(c, BLIT(12, .to = 96, .mode = FROM_HOST | EXPAND,
                     .extensions = DWORD_ROWS, .clip = 1 << 5 | 1,
                     .foreground = 1, .background = 8));
    poke(c, 0, BYTES(0xff, 0xd0, 0, 0));
    assert_memory(c, 96 + 7, BYTES(0, 0, 1, 8, 1, 0));
}

/* Section 9.4.11.2 */
static void test_polygon(void)
{
    g_autoptr(Card) c = card_open("");

    poke(c, SOURCE, BYTES(0x40, 0, 0, 0, 0, 0, 0xc0, 0x80));
    run_blit(c, BLIT(2, .from = SOURCE + 6, .mode = EXPAND | PATTERN,
                     .foreground = 1, .background = 2));
    fill(c, SOURCE, 0, 8);
    for (unsigned to = 2; to <= 4; to += 2) {
        w32(c, 0x110, to);
        w8(c, BLT_CONTROL, START);
    }
    w32(c, 0x110, 6);
    w8(c, 0x114, 6);
    w8(c, BLT_CONTROL, START);
    assert_memory(c, 0, BYTES(1, 1, 1, 2, 2, 1, 2, 2));
}

static void test_autostart(void)
{
    g_autoptr(Card) c = card_open("");

    w8(c, BLT_CONTROL, AUTOSTART);
    load_blit(c, BLIT(4, .to = 16, .mode = FROM_HOST));
    assert_hex(r8(c, BLT_CONTROL), AUTOSTART | START | BUSY);
    load_blit(c, BLIT(2, .to = 32, .from = 17));
    assert_hex(r8(c, BLT_CONTROL), AUTOSTART | QUEUED | START | BUSY);
    poke(c, 0, BYTES(1, 2, 3, 4));
    assert_hex(r8(c, BLT_CONTROL), AUTOSTART);
    w32(c, 0x110, 34);
    assert_memory(c, 16, BYTES(1, 2, 3, 4));
    assert_memory(c, 32, BYTES(2, 3, 2, 3, 0));
}

static void test_pause(void)
{
    g_autoptr(Card) c = card_open("");

    run_blit(c, BLIT(8, .to = 16, .mode = FROM_HOST));
    poke(c, 0, BYTES(1, 2, 3, 4));
    w8(c, 0x13f, 0);
    w8(c, BLT_CONTROL, PAUSE);
    assert_hex(r8(c, BLT_CONTROL), PAUSE | START);
    fill(c, 64, 9, 8 * KiB);
    w8(c, BLT_CONTROL, 0);
    poke(c, 0, BYTES(5, 6, 7, 8));
    assert_memory(c, 0, BYTES(0));
    assert_memory(c, 16, BYTES(1, 2, 3, 4, 5, 6, 7, 8));
    assert_memory(c, 64, BYTES(9));
}

static void test_second_window(void)
{
    g_autoptr(Card) c = card_open("");

    load_blit(c, BLIT(12, .to = 16, .mode = FROM_HOST));
    w8(c, BLT_CONTROL, SECOND_WINDOW | START);
    poke(c, 0, BYTES(9, 9, 9, 9));
    for (unsigned aperture = 4; aperture <= 6; aperture++) {
        bus_w32(c, APERTURE(c, aperture), 0x04030201);
    }
    bus_w32(c, APERTURE(c, 4), 0x07070707);
    assert_memory(c, 0, BYTES(9, 9, 9, 9));
    assert_memory(c, 16, BYTES(1, 2, 3, 4, 2, 1, 4, 3, 4, 3, 2, 1, 0));
}

/* Either key opens it with no complaint. */
static void test_gr33_lock(void)
{
    g_autoptr(Card) c = card_open_bare("");

    set_gr(c, 0x31, AUTOSTART);
    set_gr(c, 0x33, SOLID);
    assert_hex(gr(c, 0x33), SOLID);
    set_gr(c, 0x31, 0);
    set_gr(c, 0x0e, 0x20);
    set_gr(c, 0x33, INVERT);
    assert_hex(gr(c, 0x33), INVERT);
    g_assert_cmpint(count_logged(c, "GR33"), ==, 0);
}

static void test_wrapping(void)
{
    g_autoptr(Card) c = card_open(",vgamem_mb=1");

    poke(c, SOURCE, BYTES(1, 2, 3, 4));
    run_blit(c, BLIT(4, .to = 3 * MiB - 2, .from = MiB + SOURCE));
    assert_memory(c, MiB - 2, BYTES(1, 2));
    assert_memory(c, 0, BYTES(3, 4));
    run_blit(c, BLIT(4, .to = 19, .from = 1, .mode = BACKWARDS));
    assert_memory(c, 16, BYTES(1, 2, 3, 4));

    /* The largest blit there is, in each of its kinds, ends. */
    for (unsigned mode = 0; mode < 0x100; mode += 0x08) {
        run_blit(c, BLIT(8192, 2048, 0x3fffff, 8191, 0x3fffff, 8191,
                         .mode = mode | (mode >> 4 & 1), .rop = 0x0e));
        assert_hex(r8(c, BLT_CONTROL), 0);
    }
    assert_memory(c, SOURCE, BYTES(0xff));
}

static void test_shows_and_traces(void)
{
    g_autoptr(Card) c = card_open(" -trace laguna_gd5446_blit");

    look(c);
    run_blit(c, BLIT(3, 2, .to = 300 * PITCH, .mode = EXPAND | PATTERN,
                     .extensions = SOLID, .foreground = 9));
    look(c);
    assert_hex(pixel(c, 2, 301), grey(9));
    g_assert_cmpint(count_logged(c, "to 0xbb800 size 3x2"), ==, 1);
}

void add_engine_cases(void)
{
    add_case("engine/screen-copy", test_screen_copy);
    add_case("engine/text", test_text);
    add_case("engine/program", test_program);
    add_case("engine/rops", test_rops);
    add_case("engine/colours-and-key", test_colours_and_key);
    add_case("engine/clipping", test_clipping);
    add_case("engine/polygon", test_polygon);
    add_case("engine/autostart", test_autostart);
    add_case("engine/pause", test_pause);
    add_case("engine/second-window", test_second_window);
    add_case("engine/gr33-lock", test_gr33_lock);
    add_case("engine/wrapping", test_wrapping);
    add_case("engine/shows-and-traces", test_shows_and_traces);
}
