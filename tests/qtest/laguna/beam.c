/*
 * QTests: clocks, the beam, the interrupt, and all that waits for a frame's end
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include <math.h>
#include "card.h"

#define REFERENCE_MHZ 14.31818
#define RETRACE       0x08
#define BLANKED       0x01
#define IRQ_PENDING   0x80

static void go_to_line(Card *c, unsigned frame, double line)
{
    step_to(c, (frame * 525 + line) * LINE_NS);
}

/* Poll as a guest does, until the bit next rises. */
static int64_t next_retrace(Card *c, int64_t poll_ns)
{
    while (in(c, VGA_IS1_RC) & RETRACE) {
        step(c, poll_ns);
    }
    for (int64_t limit = c->now + 300 * MS; !(in(c, VGA_IS1_RC) & RETRACE);) {
        g_assert_cmpint(c->now, <, limit);
        step(c, poll_ns);
    }
    return c->now;
}

/* The interrupt's latch says whether a frame has ended since it was armed. */
static int64_t next_frame_end(Card *c)
{
    uint8_t cr11 = cr(c, VGA_CRTC_V_SYNC_END) & 0x8f;

    set_cr(c, VGA_CRTC_V_SYNC_END, cr11);
    set_cr(c, VGA_CRTC_V_SYNC_END, cr11 | 0x10);
    for (unsigned i = 0; !(in(c, VGA_MIS_W) & IRQ_PENDING); i++) {
        g_assert_cmpint(i, <, 100);
        c->now = qtest_clock_step_next(c->qts);
    }
    return c->now;
}

static double frame_rate(Card *c)
{
    int64_t start = next_frame_end(c);

    return 1e9 / (next_frame_end(c) - start);
}

static void assert_within(double value, double expected, double fraction)
{
    g_assert_cmpfloat_with_epsilon(value, expected, expected * fraction);
}

static void test_reset_clocks(void)
{
    static const double mhz[] = { 25.180, 28.325, 41.165, 36.082 };
    g_autoptr(Card) c = card_in_mode(0);

    for (unsigned clock = 0; clock < 4; clock++) {
        out(c, VGA_MIS_W, 0xe3 | clock << 2);
        assert_within(frame_rate(c) * 800 * 525, mhz[clock] * 1e6, 0.00002);
    }
    w16(c, FORMAT, DOUBLE_CLOCK);
    assert_within(frame_rate(c) * 800 * 525, 2 * 36.082e6, 0.00002);

    /* MCLK is a quarter of the Rambus clock, which is nominally 257.7 MHz. */
    w16(c, FORMAT, 0);
    w8(c, MMIO_SR1E, 0x80);
    assert_within(frame_rate(c) * 800 * 525, 257.7e6 / 4, 0.0002);
}

static void set_clock(Card *c, double mhz)
{
    double best = INFINITY;

    for (unsigned d = 10; d < 64; d++) {
        unsigned n = lround(mhz * d / REFERENCE_MHZ);
        double error = fabs(REFERENCE_MHZ * n / d - mhz);

        if (n < 128 && error < best) {
            best = error;
            w8(c, MMIO_SR1E, n);
            w8(c, MMIO_SR0E, d << 1);
        }
    }
    out(c, VGA_MIS_W, 0xef);
}

/* The rates are the GD5446 manual's, which are rounded by up to 2%. */
static void test_monitor_timings(void)
{
    static const struct {
        unsigned width, height, htotal, vtotal;
        double mhz, khz, hz;
    } modes[] = {
        { 640, 400, 800, 449, 25, 31.5, 70 },
        { 640, 480, 800, 525, 25, 31.5, 60 },
        { 640, 480, 832, 520, 31.5, 37.9, 72 },
        { 640, 480, 840, 500, 31.5, 37.5, 75 },
        { 640, 480, 832, 509, 36, 43.3, 85 },
        { 800, 600, 1024, 625, 36, 35.2, 56 },
        { 800, 600, 1056, 628, 40, 37.9, 60 },
        { 800, 600, 1040, 666, 50, 48.1, 72 },
        { 800, 600, 1056, 625, 49.5, 46.9, 75 },
        { 800, 600, 1048, 631, 56.25, 53.7, 85 },
        { 1024, 768, 1264, 817, 44.9, 35.5, 43 },
        { 1024, 768, 1344, 806, 65, 48.3, 60 },
        { 1024, 768, 1328, 806, 75, 56, 70 },
        { 1024, 768, 1312, 800, 78.7, 60, 75 },
        { 1024, 768, 1376, 808, 94.5, 68.3, 85 },
        { 1152, 864, 1600, 900, 108, 67.5, 75 },
        { 1280, 1024, 1688, 1066, 108, 65, 60 },
        { 1280, 1024, 1688, 1066, 135, 80, 75 },
    };
    g_autoptr(Card) c = card_in_mode(0);

    for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
        unsigned fields = modes[i].hz < 50 ? 2 : 1;
        unsigned height = modes[i].height / fields, line;

        set_timing(c, &(Timing) { modes[i].width, height, modes[i].htotal,
                                  modes[i].vtotal / fields, height + 2, 2 });
        set_cr(c, CR_INTERLACE_END, modes[i].htotal / 16);
        set_cr(c, CR_MISC, fields - 1);
        set_clock(c, modes[i].mhz);
        assert_within(frame_rate(c), modes[i].hz, 0.02);

        step(c, 3 * MS);
        line = r16(c, TEST_VT);
        step(c, 7 * MS);
        assert_within((r16(c, TEST_VT) - line) / 7.0, modes[i].khz, 0.02);
    }
}

static void test_vga_timings(void)
{
    g_autoptr(Card) c = card_open_plain();

    set_text_mode(c);
    assert_within(frame_rate(c), 70.09, 0.0001);
    assert_hex(r16(c, TEST_VT), 412);

    /* Forty columns, at half the clock */
    set_cr(c, VGA_CRTC_V_SYNC_END, 0x0e);
    set_cr(c, VGA_CRTC_H_TOTAL, 0x2d);
    set_sr(c, VGA_SEQ_CLOCK_MODE, 0x08);
    assert_within(frame_rate(c), 70.09, 0.0001);

    set_mode_13(c);
    assert_within(frame_rate(c), 25.180e6 / 800 / 449, 0.0001);
    set_cr(c, VGA_CRTC_MODE, 0xa7);
    assert_within(frame_rate(c), 25.180e6 / 800 / 449 / 2, 0.0001);
}

static void test_status_bits(void)
{
    static const struct {
        double line;
        uint8_t status, multi_buffer;
    } places[] = {
        { 0.01, 0, 0 }, { 0.15, 0, 0 }, { 0.17, BLANKED, 0 },
        { 95.1, 0, 0 }, { 95.9, BLANKED, 0 }, { 96.1, BLANKED, IN_VBLANK },
        { 489.9, BLANKED, IN_VBLANK },
        { 490.1, BLANKED | RETRACE, IN_VBLANK | IN_VSYNC },
        /* A read has cleared the VSYNC bit. */
        { 491.9, BLANKED | RETRACE, IN_VBLANK },
        { 492.1, BLANKED, IN_VBLANK }, { 524.9, BLANKED, IN_VBLANK },
    };
    g_autoptr(Card) c = card_in_mode(0);

    for (unsigned frame = 0; frame < 2; frame++) {
        for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
            go_to_line(c, frame, places[i].line);
            assert_hex(in(c, VGA_IS1_RC), places[i].status);
            assert_hex(in(c, VGA_IS1_RC), places[i].status);
            if (!model->is_5462) {
                assert_hex(r8(c, MULTI_BUFFER), places[i].multi_buffer);
                assert_hex(r16(c, CSL), (unsigned)places[i].line);
            }
        }
    }
}

static bool scan_equal(Card *c)
{
    g_autoptr(QDict) state = card_state(c);

    return qdict_get_try_bool(qdict_get_qdict(state, "beam"), "scan-equal",
                              false);
}

static void test_counters(void)
{
    g_autoptr(Card) c = card_in_mode(0);

    w16(c, CSLC, 300);
    go_to_line(c, 0, 17.255);
    assert_hex(r32(c, TEST_HT), XY(25, 17));
    w16(c, TEST_VT, 300);
    assert_hex(r16(c, TEST_VT), 17);
    g_assert_false(scan_equal(c));

    w16(c, TEST_VT, TEST_LOAD | 300);
    w16(c, TEST_HT, TEST_LOAD | 90);
    g_assert_cmpint(scan_equal(c), ==, !model->is_5462);
    step(c, 0.205 * LINE_NS);
    assert_hex(r32(c, TEST_HT) & 0x7fff7fff, XY(10, 301));
}

static void test_interrupt(void)
{
    g_autoptr(Card) c = card_in_mode(0);

    set_cr(c, VGA_CRTC_V_SYNC_END, 0x1c);
    go_to_line(c, 0, 489.9);
    g_assert_false(irq_is_raised(c));
    go_to_line(c, 0, 490.1);
    g_assert_true(irq_is_raised(c));
    assert_hex(in(c, VGA_MIS_W) & IRQ_PENDING, IRQ_PENDING);
    assert_hex(config_read(c, PCI_STATUS, 2), 0x0080);

    set_cr(c, VGA_CRTC_V_SYNC_END, 0x0c);
    go_to_line(c, 2, 0);
    g_assert_false(irq_is_raised(c));
    assert_hex(in(c, VGA_MIS_W) & IRQ_PENDING, 0);

    /* Bit 5 keeps it from the pin alone. */
    set_cr(c, VGA_CRTC_V_SYNC_END, 0x3c);
    go_to_line(c, 3, 0);
    assert_hex(in(c, VGA_MIS_W) & IRQ_PENDING, IRQ_PENDING);
    g_assert_false(irq_is_raised(c));
    set_cr(c, VGA_CRTC_V_SYNC_END, 0x1c);
    g_assert_true(irq_is_raised(c));

    qtest_system_reset(c->qts);
    g_assert_false(irq_is_raised(c));
}

static void test_interlace(void)
{
    g_autoptr(Card) c = card_in_mode(0);
    int64_t first, second, third;

    set_timing(c, &(Timing) { WIDTH, 40, 800, 50, 44, 2 });
    set_cr(c, CR_INTERLACE_END, 25);
    set_cr(c, CR_MISC, INTERLACED);
    /* The frame ends at the odd field's sync; that field has 50.25 lines. */
    first = next_frame_end(c);
    second = next_retrace(c, 2000);
    third = next_frame_end(c);
    assert_within(second - first, 50.25 * LINE_NS, 0.002);
    assert_within(third - first, 101 * LINE_NS, 0.00001);
}

static uint32_t buffer_shown(Card *c)
{
    look(c);
    return pixel(c, 0, 0) & 0xff;
}

static Card *open_with_buffers(void)
{
    Card *c = card_in_mode(GRAPHICS(32, RGB));

    for (unsigned buffer = 0; buffer < 4; buffer++) {
        poke(c, buffer * MiB, BYTES(buffer));
    }
    return c;
}

static void test_latched_start(void)
{
    g_autoptr(Card) c = open_with_buffers();

    set_start(c, 1 * MiB);
    go_to_line(c, 0, 489.9);
    assert_hex(buffer_shown(c), 0);
    go_to_line(c, 0, 490.1);
    assert_hex(buffer_shown(c), 1);
    set_cr(c, CR_MISC, LATCH_START);
    set_start(c, 2 * MiB);
    go_to_line(c, 1, 489.9);
    assert_hex(buffer_shown(c), 1);
    go_to_line(c, 1, 490.1);
    assert_hex(buffer_shown(c), 2);

    /* Only a write of the low byte asks for the switch. */
    set_cr(c, CR_START_EXTENSION, 0);
    go_to_line(c, 3, 0);
    assert_hex(buffer_shown(c), 2);
    set_cr(c, VGA_CRTC_START_LO, 0);
    go_to_line(c, 4, 0);
    assert_hex(buffer_shown(c), 0);
}

static void test_multi_buffering(void)
{
    g_autoptr(Card) c = open_with_buffers();

    set_start(c, 3 * MiB);
    w8(c, MULTI_BUFFER, SSA_ENABLE | 2 << 4);
    w16(c, SSA, 1 * MiB >> 7);
    if (model->is_5462) {
        go_to_line(c, 2, 0);
        assert_hex(buffer_shown(c), 3);
        return;
    }
    go_to_line(c, 0, 489.9);
    assert_hex(buffer_shown(c), 0);
    g_assert_true(r8(c, MULTI_BUFFER) & SSA_ARM);
    go_to_line(c, 1, 0);
    assert_hex(buffer_shown(c), 1);
    g_assert_false(r8(c, MULTI_BUFFER) & SSA_ARM);

    /* A delay of two: that many frames pass with no switch. */
    w16(c, SSA, 2 * MiB >> 7);
    go_to_line(c, 3, 0);
    assert_hex(buffer_shown(c), 1);
    go_to_line(c, 4, 0);
    assert_hex(buffer_shown(c), 2);

    /* With the arm taken back there is no switch; set by hand, there is. */
    w16(c, SSA, 1 * MiB >> 7);
    w8(c, MULTI_BUFFER, SSA_ENABLE);
    go_to_line(c, 10, 0);
    assert_hex(buffer_shown(c), 2);
    w8(c, MULTI_BUFFER, SSA_ENABLE | SSA_ARM);
    go_to_line(c, 11, 0);
    assert_hex(buffer_shown(c), 1);

    w8(c, MULTI_BUFFER, 0);
    assert_hex(buffer_shown(c), 3);
}

static void test_stereo(void)
{
    g_autoptr(Card) c = open_with_buffers();

    set_start(c, 2 * MiB);
    w16(c, MISC_CONTROL, STEREO);
    for (unsigned frame = 0; frame < 4; frame++) {
        go_to_line(c, frame, 10);
        assert_hex(buffer_shown(c), frame % 2 ? 2 : 0);
    }
}

/* It starts at one sync and stops at the next. */
static uint16_t signature(Card *c, uint8_t select)
{
    next_frame_end(c);
    set_sr(c, SR_SIGNATURE, 0x02);
    assert_hex(sr(c, 0x19) | sr(c, 0x1a), 0);
    set_sr(c, SR_SIGNATURE, select | 1);
    next_frame_end(c);
    assert_hex(r8(c, MMIO_SR18), select | 1);
    next_frame_end(c);
    assert_hex(r8(c, MMIO_SR18), select);
    return r8(c, MMIO_SR1A) << 8 | r8(c, MMIO_SR19);
}

static void test_signature(void)
{
    enum { RED = 0x40, GREEN = 0x80, BLUE = 0xc0, BIT_7 = 7 << 2 };
    g_autoptr(Card) c = card_in_mode(GRAPHICS(32, RGB));
    uint16_t black = signature(c, RED), one;

    put_pixel(c, 100, 95, 32, 0x018000);
    one = signature(c, RED);
    g_assert_cmphex(one, !=, black);
    assert_hex(signature(c, RED), one);
    assert_hex(signature(c, GREEN | BIT_7), one);
    assert_hex(signature(c, RED | BIT_7), black);
    assert_hex(signature(c, BLUE), black);
    assert_hex(signature(c, 0), black);

    /* The data generator stands in for the memory. */
    one = signature(c, BLUE | 0x20);
    g_assert_cmphex(one, !=, black);
    put_pixel(c, 0, 0, 32, 0xffffff);
    assert_hex(signature(c, BLUE | 0x20), one);

    w32(c, MMIO_CONFIG(VS_CONTROL), 0);
    set_cr(c, CR_EXTENDED, 0);
    set_mode_13(c);
    set_colour(c, 1, 0x00003f);
    black = signature(c, BLUE);
    bus_w8(c, VGA_WINDOW + 63999, 1);
    g_assert_cmphex(signature(c, BLUE), !=, black);
    assert_hex(signature(c, RED), black);
}

static void test_signature_of_large_frame(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(8, GREYSCALE));
    uint16_t results[4];

    set_timing(c, &(Timing) { 2048, 2000, 2200, 2040, 2010, 2 });
    set_pitch(c, 2048);
    for (unsigned run = 0; run < ARRAY_SIZE(results); run++) {
        poke(c, 2048 * 2000 - 1, BYTES(run == 1));
        poke(c, 0, BYTES(run == 3));
        set_sr(c, SR_SIGNATURE, 0xc1);
        step(c, 400 * MS);
        assert_hex(sr(c, SR_SIGNATURE), 0xc0);
        results[run] = sr(c, 0x1a) << 8 | sr(c, 0x19);
    }
    g_assert_cmphex(results[1], !=, results[0]);
    assert_hex(results[2], results[0]);
    g_assert_cmphex(results[3], !=, results[0]);
}

static void check_guest_gets_on(Card *c)
{
    g_assert_cmpfloat(frame_rate(c), <, 2000);
    next_retrace(c, 50000);
    set_mode(c, 0);
    set_sr(c, SR_DENOMINATOR(0), 0x3b);
    set_sr(c, SR_NUMERATOR(0), 0x66);
}

static void test_absurd_timings(void)
{
    g_autoptr(Card) c = card_open_plain();

    check_guest_gets_on(c);
    set_sr(c, SR_DENOMINATOR(0), 0);
    check_guest_gets_on(c);
    set_sr(c, SR_NUMERATOR(0), 0);
    check_guest_gets_on(c);

    set_sr(c, SR_DENOMINATOR(0), 2);
    set_timing(c, &(Timing) { 8, 1, 40, 3, 1, 1 });
    check_guest_gets_on(c);
    set_timing(c, &(Timing) { 640, 480, 800, 525, 900, 2 });
    check_guest_gets_on(c);
}

/* The only other timer is the PIT's, which fires in pairs every 27 ms. */
static void test_idle_card_arms_no_timer(void)
{
    g_autoptr(Card) c = card_open(",video-pattern=on");
    int64_t before;

    set_mode(c, 0);
    w16(c, MISC_CONTROL, CURSOR_ON);
    w16(c, CURSOR_X, 5);
    step(c, 200 * MS);
    look(c);
    before = qtest_clock_step_next(c->qts);
    for (unsigned i = 0; i < 6; i++) {
        int64_t now = qtest_clock_step_next(c->qts);

        g_assert_true(now - before > 27 * MS || now - before == 1);
        before = now;
    }
}

void add_beam_cases(void)
{
    add_case("beam/reset-clocks", test_reset_clocks);
    add_case("beam/monitor-timings", test_monitor_timings);
    add_case("beam/vga-timings", test_vga_timings);
    add_case("beam/status-bits", test_status_bits);
    add_case("beam/counters", test_counters);
    add_case("beam/interrupt", test_interrupt);
    add_case("beam/interlace", test_interlace);
    add_case("beam/latched-start", test_latched_start);
    add_case("beam/multi-buffering", test_multi_buffering);
    add_case("beam/stereo", test_stereo);
    add_case("beam/signature", test_signature);
    add_case("beam/large-signature", test_signature_of_large_frame);
    add_case("beam/absurd-timings", test_absurd_timings);
    /* It steps from one of the PC's timer ticks to the next. */
    if (board_is_pc()) {
        add_case("beam/idle", test_idle_card_arms_no_timer);
    }
}
