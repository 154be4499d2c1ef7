/*
 * QTests: the manual's small print on reset values, latches and "never"
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define FIELD_NS    (CLIP_FRAME_NS / 2)
#define UNTOUCHED   0xfe
#define IRQ_PENDING 0x80

/* Extended I/O 4.16, video pipeline 5.2 and 5.19 to 5.22, and V-Port 6.9 on */
static void test_reset_values(void)
{
    g_autoptr(Card) c = card_open(",video-pattern=on");

    assert_hex(r8(c, OVERLAY) & 0x01, 0);
    assert_hex(r16(c, MISC_CONTROL) & (CURSOR_ON | STEREO), 0);
    assert_hex(r16(c, DISPLAY_TILING), 0x3f0f);
    assert_hex(r16(c, MISC_TEST), 0);
    assert_hex(r8(c, model->is_5465 ? BCLK_5465 : BCLK), 18);
    if (model->is_5462) {
        /* The buffer's flag is 1, but shows only with double buffering. */
        assert_hex(r16(c, VPORT_CONTROL), 0x0890);
        w16(c, VPORT_CONTROL, 0x0098);
        assert_hex(r16(c, VPORT_CONTROL), 0x0c98);
    } else {
        assert_hex(r32(c, VPORT_MODE) & 0x311cf1ff, 0x0000000f);
        assert_hex(r8(c, MULTI_BUFFER) & 0x73, 0);
        assert_hex(r16(c, 0x118), 0);
    }
}

static Card *open_capture(char order)
{
    Card *c = card_open(",video-file=%s", clip_file(order));

    set_mode(c, GRAPHICS(16, RGB));
    fill(c, 0, UNTOUCHED, 100 * PITCH);
    return c;
}

/* V-Port 6.3: the address is reloaded at the end of each frame. */
static void test_capture_address(void)
{
    const uint32_t moved = 50 * PITCH + 256;
    g_autoptr(Card) c = open_capture('p');

    start_capture(c, CLIP_WIDTH, CLIP_HEIGHT);
    step_to(c, CLIP_FRAME_NS / 2);
    w16(c, BUFFER_X(0), moved % PITCH);
    w16(c, BUFFER_Y(0), moved / PITCH);
    c = migrate_machine(c);

    step_to(c, CLIP_FRAME_NS + MS);
    assert_clip_line(c, 0, 0, 0);
    assert_memory(c, moved, BYTES(UNTOUCHED));
    step(c, CLIP_FRAME_NS);
    assert_clip_line(c, 0, 0, 0);
    assert_clip_line(c, moved, 1, 0);
}

/* The two fields of an interlaced frame stay together. */
static void test_woven_address(void)
{
    g_autoptr(Card) c = open_capture('b');

    w16(c, CAPTURE_X_STOP, CLIP_WIDTH);
    w16(c, CAPTURE_Y_STOP, CLIP_HEIGHT / 2);
    w32(c, VPORT_MODE, VPORT_WEAVE | VPORT_WIDE | VPORT_RISING | VPORT_ENABLE);
    step_to(c, FIELD_NS / 2);
    w16(c, BUFFER_Y(0), 50);
    step_to(c, 2 * CLIP_FRAME_NS + MS);
    for (unsigned y = 0; y < 2; y++) {
        assert_clip_line(c, y * PITCH, 0, y);
        assert_clip_line(c, (50 + y) * PITCH, 1, y);
    }
}

static uint32_t first_pixel(Card *c)
{
    look(c);
    return pixel(c, 0, 0);
}

/* Extended I/O 4.36, and F0h[8] in video pipeline 5.22 */
static void test_secondary_start(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(32, RGB));

    poke(c, 1 * MiB, BYTES(1));
    poke(c, 2 * MiB, BYTES(2));
    w16(c, SSA, 0x2000);
    step(c, 2 * FRAME_NS);
    assert_hex(first_pixel(c), 0);
    g_assert_true(r8(c, MULTI_BUFFER) & SSA_ARM);
    w8(c, MULTI_BUFFER, SSA_ENABLE);
    assert_hex(first_pixel(c), 1);
    step(c, 2 * FRAME_NS);
    assert_hex(first_pixel(c), 1);

    w16(c, MISC_TEST, NO_LATCHING);
    w16(c, SSA, 0x4000);
    assert_hex(first_pixel(c), 2);
    g_assert_false(r8(c, MULTI_BUFFER) & SSA_ARM);
}

/* Video pipeline 5.1: the colour that was accessed last, and how */
static void test_palette_state(void)
{
    g_autoptr(Card) c = card_open_plain();

    out(c, VGA_PEL_IW, 9);
    for (unsigned i = 0; i < 6; i++) {
        out(c, VGA_PEL_D, 0);
        assert_hex(r8(c, PALETTE_STATE), i % 3);
    }
    c = migrate_machine(c);
    assert_hex(r8(c, PALETTE_STATE), 2);
    out(c, VGA_PEL_IR, 9);
    for (unsigned i = 0; i < 3; i++) {
        in(c, VGA_PEL_D);
        assert_hex(r8(c, PALETTE_STATE), 0x04 | i);
    }
}

static void write_banked(Card *c, uint8_t bank, unsigned offset, uint8_t value)
{
    set_gr(c, GR_BANK_0, bank);
    bus_w8(c, VGA_WINDOW + offset, value);
}

/* Extended I/O 4.25 and 4.30: at 256 KB, or with CR1B[1] the memory's size */
static void test_bank_wrap(void)
{
    g_autoptr(Card) c = card_open(",vgamem_mb=1");

    set_mode_13(c);
    set_sr(c, SR_MODE, 1);
    write_banked(c, 0x40, 0, 1);
    write_banked(c, 0x3f, 0x1001, 2);
    assert_memory(c, 0, BYTES(1, 2));
    assert_memory(c, 0x40000, BYTES(0, 0));
    assert_hex(bus_r8(c, VGA_WINDOW + 0x1000), 1);
    set_cr(c, CR_EXTENDED, 0x02);
    write_banked(c, 0x40, 0, 3);
    assert_memory(c, 0x40000, BYTES(3));

    /* An address of the planes has four bytes. */
    set_sr(c, SR_MODE, 0);
    set_mode_12(c);
    write_banked(c, 0x10, 1, 4);
    write_banked(c, 0x40, 2, 5);
    set_cr(c, CR_EXTENDED, 0);
    write_banked(c, 0x10, 0, 6);
    assert_memory(c, 0, BYTES(6, 6, 6, 6, 0, 0, 0, 0, 5, 5, 5, 5));
    assert_memory(c, 0x40000, BYTES(3, 0, 0, 0, 4, 4, 4, 4));
}

/* Extended I/O 4.29: two static syncs power the synthesizer down. */
static void test_clock_off(void)
{
    g_autoptr(Card) c = card_in_mode(0);

    set_cr(c, VGA_CRTC_V_SYNC_END, 0x1c);
    step(c, 480.5 * LINE_NS);
    set_cr(c, CR_MISC, 0x0c);
    for (unsigned i = 0; i < 2; i++) {
        step(c, 5.3 * FRAME_NS);
        assert_hex(r16(c, TEST_VT), 480);
        assert_hex(in(c, VGA_MIS_W) & IRQ_PENDING, 0);
        g_assert_false(irq_is_raised(c));
        c = i ? c : migrate_machine(c);
    }

    /* One static sync leaves it running. */
    set_cr(c, CR_MISC, 0x04);
    step(c, 9 * LINE_NS);
    g_assert_false(irq_is_raised(c));
    step(c, LINE_NS);
    g_assert_true(irq_is_raised(c));
}

/* Video pipeline 5.11: an end past the total is never detected. */
static void test_endless_window(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(16, RGB) | VIDEO(16, RGB555));

    put_pixel(c, 0, 0, 16, 0x7fff);
    set_window(c, 0, 20, 8, 525);
    assert_hex(first_pixel(c), 0x7bffff);
    w16(c, Y_END_2, 526);
    step(c, 2 * FRAME_NS);
    assert_hex(first_pixel(c), 0xffffff);
}

void add_letter_cases(void)
{
    add_case("letter/reset-values", test_reset_values);
    add_case("letter/capture-address", test_capture_address);
    add_case("letter/palette-state", test_palette_state);
    add_case("letter/bank-wrap", test_bank_wrap);
    add_case("letter/clock-off", test_clock_off);
    add_case("letter/endless-window", test_endless_window);
    if (!model->is_5462) {
        add_case("letter/woven-address", test_woven_address);
        add_case("letter/secondary-start", test_secondary_start);
    }
}
