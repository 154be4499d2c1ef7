/*
 * QTests: the Laguna's additions to the VGA, whose own tests are in ../vga/
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define RED   0xff0000
#define GREEN 0x00ff00
#define BLUE  0x0000ff

static void test_extended_registers(void)
{
    static const struct {
        uint16_t port;
        uint8_t index, reset, writable;
        uint16_t mmio;
    } regs[] = {
        { VGA_SEQ_I, 0x06, 0x12, 0x00 }, { VGA_SEQ_I, 0x07, 0x00, 0x01 },
        { VGA_SEQ_I, 0x09, 0x00, 0xff }, { VGA_SEQ_I, 0x0a, 0x00, 0xff },
        { VGA_SEQ_I, 0x0b, 0x3b, 0xff }, { VGA_SEQ_I, 0x0c, 0x2f, 0xff },
        { VGA_SEQ_I, 0x0d, 0x30, 0xff }, { VGA_SEQ_I, 0x0e, 0x33, 0xff, 0x84 },
        { VGA_SEQ_I, 0x14, 0x03, 0xff }, { VGA_SEQ_I, 0x15, 0x00, 0xff },
        { VGA_SEQ_I, 0x18, 0x00, 0xff, 0x90 },
        { VGA_SEQ_I, 0x19, 0x00, 0x00, 0x94 },
        { VGA_SEQ_I, 0x1a, 0x00, 0x00, 0x98 },
        { VGA_SEQ_I, 0x1b, 0x66, 0x7f }, { VGA_SEQ_I, 0x1c, 0x5b, 0x7f },
        { VGA_SEQ_I, 0x1d, 0x45, 0x7f }, { VGA_SEQ_I, 0x1e, 0x7e, 0xff, 0x88 },
        { VGA_GFX_I, 0x09, 0x00, 0xff }, { VGA_GFX_I, 0x0a, 0x00, 0xff },
        { VGA_GFX_I, 0x0b, 0x00, 0x01 },
        { VGA_CRT_IC, 0x19, 0x00, 0xff, 0x64 },
        { VGA_CRT_IC, 0x1a, 0x00, 0xff, 0x68 },
        { VGA_CRT_IC, 0x1b, 0x00, 0xbf, 0x6c },
        { VGA_CRT_IC, 0x1d, 0x00, 0x19, 0x74 },
        { VGA_CRT_IC, 0x1e, 0x00, 0xff, 0x78 },
        /* Linux writes these, which older chips have. */
        { VGA_SEQ_I, 0x12 }, { VGA_GFX_I, 0x31 }, { VGA_CRT_IC, 0x27 },
    };
    g_autoptr(Card) c = card_open_plain();

    for (size_t i = 0; i < ARRAY_SIZE(regs); i++) {
        unsigned port = regs[i].port, index = regs[i].index;
        uint8_t fixed = regs[i].reset & ~regs[i].writable;

        assert_hex(indexed_read(c, port, index), regs[i].reset);
        indexed_write(c, port, index, 0xff);
        assert_hex(indexed_read(c, port, index), fixed | regs[i].writable);
        if (regs[i].mmio) {
            assert_hex(r32(c, regs[i].mmio), fixed | regs[i].writable);
            w16(c, regs[i].mmio, 0x0050);
            assert_hex(indexed_read(c, port, index), 0x50 & regs[i].writable);
        }
    }
    /* None of them is another name for a standard register. */
    assert_hex(sr(c, 2), 0);
    assert_hex(gr(c, 1), 0);
}

static void test_mmio_registers(void)
{
    enum { ALL, NOT_5462, ONLY_5462, NOT_5465, ONLY_5465 };
    static const struct {
        uint16_t offset, size;
        uint32_t reset, writable;
        int where;
    } regs[] = {
        { 0x08c, 1, 0x12, 0xff, NOT_5465 }, { 0x09c, 4, 0, ~0, NOT_5462 },
        { 0x0b0, 1, 0, 0xc8 }, { 0x0b4, 1, 0, 0xf1 }, { 0x0b8, 1, 0, 0xff },
        { 0x0bc, 1, 0, 0xff }, { 0x0c0, 2, 0, 0x7f3f }, { 0x0ca, 2, 0, 0x3fff },
        { 0x0cc, 4, 0, 0x0fff0fff }, { 0x0d0, 4, 0, 0x0fff0ff8 },
        { 0x0d4, 2, 0, 0x3fff }, { 0x0de, 2, 0, 0x3fff },
        { 0x0e0, 4, 0, 0x0fff0fff }, { 0x0e4, 4, 0, 0x11017f7f },
        { 0x0e8, 4, 0x3f0f0000, 0xffff7ffc }, { 0x0f0, 2, 0, 0xffef },
        { 0x100, 4, 0, 0x1f001f00 }, { 0x104, 4, 0, 0x3fff3fff },
        { 0x108, 4, 0, 0x03ff03ff }, { 0x10e, 2, 0, 0x01ff },
        { 0x114, 2, 0, 0x01ff, NOT_5462 }, { 0x118, 2, 0, 0xf000, NOT_5462 },
        { 0x142, 2, 0, 0x0fff, NOT_5462 }, { 0x144, 2, 0, 0xffff, NOT_5462 },
        { 0x2c0, 1, 0x12, 0xff, ONLY_5465 }, { 0x2c4, 2, 0, 0xffff, ONLY_5465 },
    };
    const bool present[] = { true, !model->is_5462, model->is_5462,
                             !model->is_5465, model->is_5465 };
    g_autoptr(Card) c = card_open_plain();

    for (size_t i = 0; i < ARRAY_SIZE(regs); i++) {
        uint32_t mask = present[regs[i].where] ? ~0 : 0;

        assert_hex(mmio_read(c, regs[i].offset, regs[i].size),
                   regs[i].reset & mask);
        for (unsigned byte = 0; byte < regs[i].size; byte++) {
            w8(c, regs[i].offset + byte, 0xff);
        }
        assert_hex(mmio_read(c, regs[i].offset, regs[i].size),
                   regs[i].writable & mask);
    }
    if (model->is_5462) {
        assert_hex(r16(c, VPORT_CONTROL), 0x0890);
        w32(c, VPORT_MODE, ~0);
        w8(c, MULTI_BUFFER, 0xff);
        step(c, MS);
        assert_hex(r32(c, VPORT_MODE) | r8(c, MULTI_BUFFER) | r16(c, CSL), 0);
    } else {
        assert_hex(r32(c, VPORT_MODE), 0x0f | VPORT_ABSENT);
    }
}

static void test_crtc_paths(void)
{
    g_autoptr(Card) c = card_open_plain();

    for (unsigned n = 0; n <= 0x18; n++) {
        w8(c, MMIO_CR(n), 0x40 + n);
        assert_hex(cr(c, n), 0x40 + n);
    }
    set_cr(c, VGA_CRTC_V_SYNC_END, 0x80);
    set_cr(c, VGA_CRTC_H_TOTAL, 0);
    w8(c, MMIO_CR(VGA_CRTC_OVERFLOW), 0xff);
    assert_hex(cr(c, VGA_CRTC_H_TOTAL), 0x40);
    assert_hex(cr(c, VGA_CRTC_OVERFLOW), 0x57);

    assert_hex(indexed_read(c, VGA_CRT_IM, 1), 0xff);
    out(c, VGA_MIS_W, 0x02);
    assert_hex(indexed_read(c, VGA_CRT_IM, 1), 0x41);
    set_cr(c, 0x13, 0);
    assert_hex(cr(c, 1), 0xff);
    assert_hex(r8(c, MMIO_CR(0x13)), 0x53);
    assert_hex(in(c, VGA_MIS_R), r8(c, MMIO_MISC));
}

static void test_large_planar(void)
{
    const unsigned address = 128 * 767 + 127;
    g_autoptr(Card) c = card_open_plain();

    set_mode_12(c);
    set_timing(c, &(Timing) { 1024, 768, 1344, 806, 771, 6 });
    set_pitch(c, 512);
    set_ar(c, 9, 0x19);
    set_ar(c, VGA_ATC_COLOR_PAGE, 0x06);
    set_colour(c, 0x59, 0x3f0000);
    set_colour(c, 0x69, 0x00003f);
    set_colour(c, 0x61, 0x003f00);
    set_sr(c, VGA_SEQ_PLANE_WRITE, 0x09);
    set_gr(c, GR_BANK_0, address >> 16 << 4);
    bus_w8(c, VGA_WINDOW + (address & 0xffff), 0x02);
    assert_size(c, 1024, 768);
    assert_hex(pixel(c, 1022, 767), RED);
    assert_hex(pixel(c, 1023, 767), 0);

    set_ar(c, VGA_ATC_MODE, 0x81);
    look(c);
    assert_hex(pixel(c, 1022, 767), BLUE);
    set_ar(c, VGA_ATC_PLANE_ENABLE, 0x07);
    look(c);
    assert_hex(pixel(c, 1022, 767), GREEN);
}

static void test_planar_multi_buffering(void)
{
    g_autoptr(Card) c = card_open_plain();

    set_mode_12(c);
    set_colour(c, 1, 0x003f00);
    poke(c, 0x8000, BYTES(0x80));
    w8(c, MULTI_BUFFER, SSA_ENABLE);
    w16(c, SSA, 0x8000 >> 7);
    step(c, 40 * MS);
    look(c);
    assert_hex(pixel(c, 0, 0), model->is_5462 ? 0 : GREEN);
}

static void test_banks(void)
{
    g_autoptr(Card) c = card_open_plain();

    set_mode_13(c);
    set_sr(c, SR_MODE, 1);
    set_cr(c, CR_EXTENDED, 0x02);
    set_gr(c, GR_BANK_0, 0x23);
    set_gr(c, GR_BANK_1, 0x45);
    bus_w8(c, VGA_WINDOW + 0x0001, 1);
    bus_w16(c, VGA_WINDOW + 0x8002, 0x0302);
    assert_memory(c, 0x23001, BYTES(1));
    assert_memory(c, 0x2b002, BYTES(2, 3));

    set_gr(c, GR_BANK_MODE, 1);
    bus_w8(c, VGA_WINDOW + 0x0005, 4);
    bus_w32(c, VGA_WINDOW + 0x8004, 0x08070605);
    assert_memory(c, 0x23005, BYTES(4));
    assert_memory(c, 0x45004, BYTES(5, 6, 7, 8));

    /* The sum has twenty bits. */
    set_gr(c, GR_BANK_0, 0xff);
    bus_w16(c, VGA_WINDOW + 0x0fff, 0x0a09);
    assert_memory(c, 0xfffff, BYTES(9, 0));
    assert_memory(c, 0, BYTES(10));
    assert_hex(bus_r16(c, VGA_WINDOW + 0x0fff), 0x0a09);

    /* The Rambus procedure uses the 32 KB map. */
    set_gr(c, GR_BANK_MODE, 0);
    set_gr(c, GR_BANK_0, 0x10);
    set_gr(c, VGA_GFX_MISC, 0x0d);
    bus_w8(c, 0xbf000, 11);
    assert_memory(c, 0x17000, BYTES(11));
}

static void test_packed_without_ext_disp(void)
{
    g_autoptr(Card) c = card_open_plain();

    set_mode_13(c);
    set_timing(c, &(Timing) { 640, 480, 800, 525, 490, 2 });
    set_pitch(c, 640);
    w16(c, FORMAT, GRAPHICS(16, RGB) | GRAPHICS_GAMMA);
    set_sr(c, SR_MODE, 1);
    set_colour(c, 9, 0x80c0f0);
    set_gr(c, GR_BANK_0, 0x40);
    bus_w8(c, VGA_WINDOW + 640 * 480 - 1 - 0x40000, 9);
    assert_size(c, 640, 480);
    assert_hex(pixel(c, 639, 479), 0x80c0f0);
    assert_hex(pixel(c, 638, 479), 0);
}

void add_vga_cases(void)
{
    add_case("vga/extended-registers", test_extended_registers);
    add_case("vga/mmio-registers", test_mmio_registers);
    add_case("vga/crtc-paths", test_crtc_paths);
    add_case("vga/large-planar", test_large_planar);
    add_case("vga/planar-multi-buffering", test_planar_multi_buffering);
    add_case("vga/banks", test_banks);
    add_case("vga/packed", test_packed_without_ext_disp);
}
