/*
 * QTests: the 2D engine, with the sequences that drivers issue
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define COPY_OP1 0xcc
#define COPY_OP2 0xf0
#define FG       0xf1
#define BG       0xb2
#define OLD      0x0d

static void wait_for_queue(Card *c, unsigned entries)
{
    g_assert_cmpint(r8(c, QFREE), >=, entries);
    assert_hex(r8(c, STATUS) & 7, 0);
}

static Card *open_engine(unsigned bpp)
{
    Card *c = card_open_plain();

    set_tiling(c, PITCH / 128, false, 4);
    w16(c, CONTROL, ENGINE_DEPTH(bpp));
    fill(c, 0, OLD, 32 * PITCH);
    wait_for_queue(c, 10);
    w32(c, FGCOLOR, 0x01010101u * FG);
    w32(c, BGCOLOR, 0x01010101u * BG);
    return c;
}

static void set_up(Card *c, uint16_t bltdef, uint16_t drawdef)
{
    wait_for_queue(c, 5);
    w16(c, DRAWDEF, drawdef);
    w16(c, BLTDEF, bltdef);
}

static void start(Card *c, unsigned x, unsigned y, unsigned w, unsigned h)
{
    w32(c, OP0_RDRAM, XY(x, y));
    w32(c, BLTEXT_EX, XY(w, h));
}

/* At 8 bpp, from the pixel before @x: F, B, or . for the old one */
static void assert_row(Card *c, unsigned x, unsigned y, const char *row)
{
    uint8_t expected[64] = {};

    for (size_t i = 0; row[i]; i++) {
        expected[i] = row[i] == 'F' ? FG : row[i] == 'B' ? BG : OLD;
    }
    assert_memory(c, y * PITCH + x - 1, expected, strlen(row));
}

static void test_solid_fill(void)
{
    static const uint32_t colours[] = {
        0x11111111, 0x22112211, 0x332211, 0x44332211,
    };

    for (unsigned depth = 1; depth <= 4; depth++) {
        g_autoptr(Card) c = open_engine(8 * depth);
        uint8_t row[1 + 3 * 4 + 1] = { OLD };

        for (unsigned i = 0; i < 3 * depth; i++) {
            row[1 + i] = 0x11 * (1 + i % depth);
        }
        row[1 + 3 * depth] = OLD;
        w32(c, BGCOLOR, colours[depth - 1]);
        set_up(c, 0x1170, COPY_OP1);
        start(c, 5, 2, 3, 2);
        assert_memory(c, 2 * PITCH + 5 * depth - 1, row, 3 * depth + 2);
        assert_memory(c, 3 * PITCH + 5 * depth - 1, row, 3 * depth + 2);
        assert_memory(c, 1 * PITCH + 5 * depth, BYTES(OLD));
        assert_memory(c, 4 * PITCH + 5 * depth, BYTES(OLD));
    }
}

static void test_copy(void)
{
    g_autoptr(Card) c = open_engine(8);

    for (unsigned y = 0; y < 3; y++) {
        poke(c, (4 + y) * PITCH + 8, BYTES(0x10 + y, 0x20 + y));
    }
    /* Down by a line, starting at the bottom */
    set_up(c, 0x9110, 0x0100 | COPY_OP1);
    w16(c, DRAWDEF, r16(c, DRAWDEF) & 0xff);
    w32(c, OP1_RDRAM, XY(8, 6));
    start(c, 8, 7, 2, 3);
    assert_memory(c, 5 * PITCH + 8, BYTES(0x10, 0x20, OLD));
    assert_memory(c, 7 * PITCH + 8, BYTES(0x12, 0x22, OLD));

    /* Up and to the left */
    set_up(c, 0x1110, COPY_OP1);
    w32(c, OP1_RDRAM, XY(8, 5));
    start(c, 7, 4, 2, 3);
    assert_memory(c, 5 * PITCH + 6, BYTES(OLD, 0x11, 0x21, 0x20));
}

static void test_keyed_copy(void)
{
    g_autoptr(Card) c = open_engine(16);

    poke(c, 0, BYTES(BG, BG, BG, 1, 2, BG));
    set_up(c, 0x1111, TRANSPARENT | COPY_OP1);
    w32(c, OP2_RDRAM, 0);
    w32(c, OP1_RDRAM, 0);
    start(c, 0, 1, 3, 1);
    assert_memory(c, PITCH, BYTES(OLD, OLD, BG, 1, 2, BG));

    w16(c, DRAWDEF, INVERT_TEST | TRANSPARENT | COPY_OP1);
    start(c, 0, 2, 3, 1);
    assert_memory(c, 2 * PITCH, BYTES(BG, BG, OLD, OLD, OLD, OLD));
}

static void test_host_mono(void)
{
    g_autoptr(Card) c = open_engine(8);

    /* Each row is padded to a dword. */
    w32(c, OP2_RDRAM, 0);
    set_up(c, 0x1106, COPY_OP2);
    start(c, 4, 1, 33, 2);
    w32(c, HOSTDATA, 0x0000000d);
    w32(c, HOSTDATA + 4, 0xffffffff);
    w32(c, HOSTDATA + 8, 0x80000002);
    w32(c, HOSTDATA + 12, 0xfffffffe);
    wait_for_queue(c, 10);
    assert_row(c, 4, 1, ".FBFFBBBBBBBBBBBBBBBBBBBBBBBBBBBBF.");
    assert_row(c, 4, 2, ".BFBBBBBBBBBBBBBBBBBBBBBBBBBBBBBFB.");

    /* It is the bit that is transparent, even with equal colours. */
    w32(c, BGCOLOR, 0x01010101u * FG);
    set_up(c, 0x1106, TRANSPARENT | COPY_OP2);
    start(c, 4, 3, 5, 1);
    w32(c, HOSTDATA, 0x0d);
    assert_row(c, 4, 3, ".F.FF..");

    w16(c, CONTROL, SWIZZLE);
    start(c, 4, 4, 10, 1);
    w32(c, HOSTDATA, 0x800d);
    assert_row(c, 4, 4, ".....FF.FF..");
}

static void test_screen_mono(void)
{
    g_autoptr(Card) c = open_engine(8);

    poke(c, 20 * PITCH + 4, BYTES(0x0d));
    poke(c, 21 * PITCH + 4, BYTES(0x12));
    set_up(c, 0x1150, COPY_OP1);
    w32(c, OP1_MRDRAM, XY(32, 20));
    start(c, 4, 1, 5, 2);
    assert_row(c, 4, 1, ".FBFFB.");
    assert_row(c, 4, 2, ".BFBBF.");

    set_up(c, 0x1155, TRANSPARENT | COPY_OP1);
    w32(c, OP2_MRDRAM, XY(32, 20));
    w32(c, OP1_MRDRAM, XY(32, 20));
    start(c, 4, 3, 5, 2);
    assert_row(c, 4, 4, "..F..F.");
}

static void test_patterns(void)
{
    g_autoptr(Card) c = open_engine(8);
    uint8_t pattern[64];

    for (unsigned i = 0; i < sizeof(pattern); i++) {
        pattern[i] = 0x80 + i;
    }
    poke(c, 20 * PITCH + 64, pattern, sizeof(pattern));
    set_up(c, 0x1109, COPY_OP2);
    w32(c, OP2_RDRAM, XY(64, 20));
    /* Pixel (13, 6) has column 13 + 1 and row 6 + 3, modulo 8. */
    w16(c, PATOFF, 0x0301);
    start(c, 13, 6, 4, 2);
    assert_memory(c, 6 * PITCH + 13, BYTES(0x8e, 0x8f, 0x88, 0x89, OLD));
    assert_memory(c, 7 * PITCH + 13, BYTES(0x96, 0x97, 0x90, 0x91, OLD));

    poke(c, 21 * PITCH + 8, BYTES(0, 0x41, 0x02, 0, 0, 0, 0, 0));
    set_up(c, 0x110d, COPY_OP2);
    w32(c, OP2_MRDRAM, XY(64, 21));
    start(c, 13, 6, 10, 2);
    assert_row(c, 13, 6, ".FBFBBBBBFB.");
    assert_row(c, 13, 7, ".BBBFBBBBBB.");
}

static void test_image_write(void)
{
    g_autoptr(Card) c = open_engine(24);

    w32(c, OP1_RDRAM, 0);
    set_up(c, 0x1120, COPY_OP1);
    start(c, 1, 1, 2, 3);
    /* Through each aperture, and in words and bytes */
    w32(c, HOSTDATA, 0x04030201);
    w32(c, 0x1000 + HOSTDATA + 4, 0xffff0506);
    w32(c, 0x2000 + HOSTDATA, 0x11121314);
    w32(c, 0x3000 + HOSTDATA + 0x7fc, 0xffff1615);
    w16(c, HOSTDATA, 0x2221);
    w16(c, HOSTDATA + 2, 0x2423);
    for (unsigned i = 0; i < 4; i++) {
        w8(c, HOSTDATA + i, 0x25 + i);
    }
    w32(c, HOSTDATA, 0x77777777);
    w32(c, HOSTDATA, 0x77777777);
    for (unsigned y = 0; y < 3; y++) {
        uint8_t n = 0x10 * y;

        assert_memory(c, (1 + y) * PITCH + 2, BYTES(OLD, n + 1, n + 2, n + 3,
                                                    n + 4, n + 5, n + 6, OLD));
    }
    assert_memory(c, 4 * PITCH + 3, BYTES(OLD));
}

static void test_cursor_upload(void)
{
    g_autoptr(Card) c = open_engine(32);

    set_up(c, 0x1120, COPY_OP1);
    w32(c, OP1_RDRAM, 3);
    w32(c, OP0_MRDRAM, XY(128, 8));
    w32(c, OP1_MRDRAM, 0);
    w32(c, MBLTEXT_EX, XY(128, 8));
    for (unsigned i = 0; i < 256; i++) {
        w32(c, HOSTDATA, i);
    }
    wait_for_queue(c, 10);
    assert_memory(c, 8 * PITCH + 127, BYTES(OLD, 0, 0, 0, 0, 1));
    assert_memory(c, 15 * PITCH + 252, BYTES(255, 0, 0, 0, OLD));
}

static void test_new_command_ends_the_last(void)
{
    g_autoptr(Card) c = open_engine(8);

    w32(c, OP2_RDRAM, 0);
    set_up(c, 0x1106, COPY_OP2);
    start(c, 4, 1, 2, 5);
    w32(c, HOSTDATA, 1);
    /* A blit keeps the registers that it started with. */
    w32(c, FGCOLOR, 0);
    w32(c, HOSTDATA, 2);
    w16(c, HOSTDATA, 3);
    set_up(c, 0x1170, COPY_OP1);
    start(c, 4, 9, 1, 1);
    w32(c, HOSTDATA, 3);
    assert_row(c, 4, 2, ".BF.");
    assert_row(c, 4, 3, "....");
    assert_row(c, 4, 9, ".B.");
}

static void test_screen_to_host(void)
{
    g_autoptr(Card) c = open_engine(8);

    poke(c, 3 * PITCH + 5, BYTES(1, 2, 3, 4, 5));
    poke(c, 4 * PITCH + 5, BYTES(6, 7, 8, 9, 10));
    set_up(c, 0x2010, COPY_OP1);
    w32(c, OP1_RDRAM, XY(5, 3));
    start(c, 1023, 1, 5, 2);
    assert_hex(r32(c, HOSTDATA), 0x04030201);
    assert_hex(r16(c, HOSTDATA), 0x0005);
    assert_hex(r16(c, HOSTDATA + 2), 0);
    assert_hex(r32(c, 0x2000 + HOSTDATA), 0x06070809);
    assert_hex(r32(c, HOSTDATA), 0x0000000a);
    assert_hex(r32(c, HOSTDATA), 0);
    assert_row(c, 1023, 1, "...");

    set_up(c, 0x2110, 0x66);
    start(c, 0, 0, 2, 1);
    assert_hex(r32(c, HOSTDATA), (OLD ^ 2) << 8 | (OLD ^ 1));
}

/* With these operands, the result is the operation's own number. */
static void test_all_raster_operations(void)
{
    for (unsigned depth = 1; depth <= 4; depth++) {
        g_autoptr(Card) c = open_engine(8 * depth);
        uint8_t expected[256 * 4];

        fill(c, 0, 0xaa, PITCH);
        fill(c, PITCH, 0xcc, 4);
        fill(c, 2 * PITCH, 0xf0, 4);
        w16(c, BLTDEF, 0x1111);
        w32(c, OP1_RDRAM, XY(0, 1));
        w32(c, OP2_RDRAM, XY(0, 2));
        for (unsigned rop = 0; rop < 256; rop++) {
            w16(c, DRAWDEF, rop);
            start(c, rop, 0, 1, 1);
            memset(expected + rop * depth, rop, depth);
        }
        assert_memory(c, 0, expected, 256 * depth);
    }
}

static void test_pitches(void)
{
    static const struct {
        uint16_t control;
        unsigned pitch;
    } cases[] = {
        { 0, 3 * 128 }, { ENGINE_WIDE, 3 * 256 }, { ENGINE_LINEAR, 3 * 128 },
        { ENGINE_LINEAR | ENGINE_WIDE, 3 * 2048 },
    };
    g_autoptr(Card) c = open_engine(8);

    /* svgalib writes a word here. */
    w16(c, TILE_CTRL, 3);
    set_up(c, 0x1170, COPY_OP1);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        w16(c, CONTROL, cases[i].control);
        start(c, 2 * i, 1, 1, 1);
        assert_memory(c, cases[i].pitch + 2 * i, BYTES(BG, OLD));
    }
}

static void test_undescribed_commands_complete(void)
{
    static const uint16_t commands[][2] = {
        { 0x6020, COPY_OP1 }, { 0x1180, COPY_OP1 }, { 0x1108, COPY_OP2 },
        { 0x1070, 0x66 }, { 0x1170, TRANSPARENT | COPY_OP1 },
        { 0x110a, COPY_OP2 }, { 0x1126, 0xc0 },
    };
    g_autoptr(Card) c = open_engine(8);

    for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
        set_up(c, commands[i][0], commands[i][1]);
        start(c, 1, 1, 4, 1);
        start(c, 1, 1, 4, 1);
        w32(c, HOSTDATA, ~0);
        wait_for_queue(c, 10);
        assert_row(c, 1, 1, "......");
        g_assert_cmpint(count_logged(c, "not implemented") +
                        count_logged(c, "no input"), ==, i + 1);
    }
    for (unsigned i = 0; i < 2; i++) {
        w32(c, 0x4800, 1);
        assert_hex(r32(c, 0x5800), 0);
        w32(c, 0x708, 1);
        w8(c, START_BLT_1, WINDOW_ON);
        w8(c, START_BLT_2, 1);
    }
    g_assert_cmpint(count_logged(c, "3D engine"), ==, 1);
    g_assert_cmpint(count_logged(c, "MMIO 0x708"), ==, 1);
    g_assert_cmpint(count_logged(c, "auto-BLT"), ==, 2);
}

void add_engine_cases(void)
{
    add_case("engine/solid-fill", test_solid_fill);
    add_case("engine/copy", test_copy);
    add_case("engine/keyed-copy", test_keyed_copy);
    add_case("engine/host-mono", test_host_mono);
    add_case("engine/screen-mono", test_screen_mono);
    add_case("engine/patterns", test_patterns);
    add_case("engine/image-write", test_image_write);
    add_case("engine/cursor-upload", test_cursor_upload);
    add_case("engine/new-command", test_new_command_ends_the_last);
    add_case("engine/screen-to-host", test_screen_to_host);
    add_case("engine/raster-operations", test_all_raster_operations);
    add_case("engine/pitches", test_pitches);
    add_case("engine/undescribed", test_undescribed_commands_complete);
}
