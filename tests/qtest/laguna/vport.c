/*
 * QTests: the V-Port's capture, its interrupt, and the external overlay
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define FIELD_NS  (CLIP_FRAME_NS / 2)
#define AFTER     (FIELD_NS / 20) /* past a sync pulse */
#define UNTOUCHED 0xfe
#define RUN       (VPORT_SYNCS_HIGH | VPORT_ENABLE | VPORT_RISING | VPORT_WIDE)
#define BUFFER_1  (100 * PITCH + 512)

/* The GD5462's control register */
#define CAPTURE_5462    0x0002
#define DOUBLE_5462     0x0008
#define NARROW_5462     0x0010
#define IRQ_5462        0x0020
#define RISING_5462     0x0080
#define SKIP_5462       0x0100
#define IRQ_ENABLE_5462 0x0200

static Card *open_clip(char order, const char *options)
{
    Card *c = card_open(",video-file=%s%s", clip_file(order), options);

    set_mode(c, GRAPHICS(16, RGB));
    fill(c, 0, UNTOUCHED, 200 * PITCH);
    w16(c, CAPTURE_X_STOP, CLIP_WIDTH);
    w16(c, CAPTURE_Y_STOP, order == 'p' ? CLIP_HEIGHT : CLIP_HEIGHT / 2);
    w16(c, BUFFER_X(1), BUFFER_1 % PITCH);
    w16(c, BUFFER_Y(1), BUFFER_1 / PITCH);
    return c;
}

static void after_fields(Card *c, unsigned fields)
{
    step_to(c, fields * FIELD_NS + AFTER);
}

static void assert_untouched(Card *c, uint32_t address)
{
    assert_memory(c, address, BYTES(UNTOUCHED));
}

/* The bytes of frame 0's line 0 that are listed, and then no more */
static void assert_bytes(Card *c, const uint8_t *list, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        assert_memory(c, i, BYTES(clip_byte(0, 0, list[i])));
    }
    assert_untouched(c, count);
}

static void test_lands_at_buffer(void)
{
    const uint32_t buffer = 7 * PITCH + 256;
    g_autoptr(Card) c = open_clip('p', "");

    w16(c, BUFFER_X(0), 256);
    w16(c, BUFFER_Y(0), 7);
    set_start(c, buffer);
    start_capture(c, CLIP_WIDTH, CLIP_HEIGHT);
    look(c);
    step_to(c, CLIP_FRAME_NS - 1);
    assert_untouched(c, buffer);

    /* The clip loops. */
    for (unsigned frame = 0; frame < 5; frame++) {
        after_fields(c, 2 * frame + 2);
        for (unsigned y = 0; y < CLIP_HEIGHT; y++) {
            assert_clip_line(c, buffer + y * PITCH, frame % CLIP_FRAMES, y);
        }
    }
    assert_untouched(c, buffer - 1);
    assert_untouched(c, buffer + 2 * CLIP_WIDTH);
    assert_untouched(c, buffer + CLIP_HEIGHT * PITCH);
    /* Frame 1 starts with the bytes 54h and 55h. */
    look(c);
    assert_hex(pixel(c, 0, 0), 0x52aaa5);
}

static void test_joins_at_a_field(void)
{
    g_autoptr(Card) c = open_clip('p', "");

    step_to(c, CLIP_FRAME_NS / 2);
    start_capture(c, CLIP_WIDTH, CLIP_HEIGHT);
    after_fields(c, 2);
    assert_untouched(c, 0);
    after_fields(c, 4);
    assert_clip_line(c, 0, 1, 0);
}

static void test_no_source(void)
{
    g_autoptr(Card) c = card_in_mode(0);

    fill(c, 0, UNTOUCHED, PITCH);
    start_capture(c, 8, 8);
    step(c, 200 * MS);
    assert_untouched(c, 0);
    if (!model->is_5462) {
        assert_hex(r32(c, VPORT_MODE) & (VPORT_ABSENT | VPORT_IRQ),
                   VPORT_ABSENT);
    }
}

static void test_needs_clock_and_enable(void)
{
    g_autoptr(Card) c = open_clip('p', "");

    w32(c, VPORT_MODE, (RUN | VPORT_EVEN) & ~VPORT_RISING);
    after_fields(c, 4);
    w32(c, VPORT_MODE, (RUN | VPORT_EVEN) & ~VPORT_ENABLE);
    after_fields(c, 8);
    assert_hex(r32(c, VPORT_MODE) & (VPORT_ABSENT | VPORT_IRQ), 0);

    /* A progressive source has only even fields to capture. */
    w32(c, VPORT_MODE, RUN | VPORT_ODD);
    after_fields(c, 12);
    w32(c, VPORT_MODE, RUN | VPORT_WEAVE);
    after_fields(c, 16);
    assert_untouched(c, 0);
    assert_untouched(c, PITCH);
    g_assert_true(r32(c, VPORT_MODE) & VPORT_WAS_ODD);
    w32(c, VPORT_MODE, RUN | VPORT_EVEN);
    after_fields(c, 18);
    assert_clip_line(c, 0, 8 % CLIP_FRAMES, 0);
}

static void test_window_in_clocks(void)
{
    /* The window is clocks 4 to 12. */
    static const struct {
        uint32_t mode;
        uint16_t control;
        uint8_t first, count;
    } buses[] = {
        { VPORT_RISING | VPORT_WIDE, 0x80, 8, 16 },
        { VPORT_FALLING | VPORT_WIDE, 0x40, 8, 16 },
        { VPORT_RISING, 0x80 | NARROW_5462, 4, 8 },
        { VPORT_FALLING, 0x40 | NARROW_5462, 4, 8 },
        { VPORT_RISING | VPORT_FALLING, 0xc0 | NARROW_5462, 8, 16 },
        { VPORT_RISING | VPORT_FALLING | VPORT_WIDE, 0xc0, 0, 0 },
        /* Only the GD5462 can take every second falling edge. */
        { 0, NARROW_5462, 2, 4 }, { 0, 0, 4, 8 },
    };

    for (size_t i = 0; i < ARRAY_SIZE(buses) - 2 * !model->is_5462; i++) {
        g_autoptr(Card) c = open_clip('p', "");
        uint8_t list[16];

        w32(c, CAPTURE_X_START, XY(4, 12));
        if (model->is_5462) {
            w16(c, VPORT_CONTROL, buses[i].control | CAPTURE_5462);
        } else {
            w32(c, VPORT_MODE, buses[i].mode | VPORT_ENABLE | VPORT_EVEN);
        }
        after_fields(c, 2);
        for (unsigned n = 0; n < sizeof(list); n++) {
            list[n] = buses[i].first + n;
        }
        assert_bytes(c, list, buses[i].count);
    }
}

static void test_window_lines(void)
{
    g_autoptr(Card) c = open_clip('p', "");

    w32(c, CAPTURE_Y_START, XY(3, 5));
    w32(c, VPORT_MODE, RUN | VPORT_EVEN);
    after_fields(c, 2);
    assert_clip_line(c, 0, 0, 3);
    assert_clip_line(c, PITCH, 0, 4);
    assert_untouched(c, 2 * PITCH);

    /* A window off its granularity gets the bytes as they come. */
    fill(c, 0, UNTOUCHED, PITCH);
    w32(c, CAPTURE_X_START, XY(3, 6));
    w16(c, CAPTURE_Y_START, 0);
    w32(c, VPORT_MODE, (RUN | VPORT_EVEN) & ~VPORT_WIDE);
    step_to(c, 3 * CLIP_FRAME_NS + AFTER);
    fill(c, 0, UNTOUCHED, PITCH);
    step(c, CLIP_FRAME_NS);
    assert_bytes(c, BYTES(3, 4, 5));
}

static void test_field_choice(void)
{
    /* What the buffer's first two lines hold after each of four fields */
    enum { NONE = 0xff };
    static const struct {
        char order;
        uint32_t mode;
        struct {
            uint8_t frame, line;
        } after[4][2];
    } cases[] = {
        { 't', VPORT_BOTH, { { { 0, 0 }, { 0, 2 } }, { { 0, 1 }, { 0, 3 } },
                             { { 1, 0 }, { 1, 2 } }, { { 1, 1 }, { 1, 3 } } } },
        { 't', VPORT_EVEN, { { { 0, 0 }, { 0, 2 } }, { { 0, 0 }, { 0, 2 } },
                             { { 1, 0 }, { 1, 2 } }, { { 1, 0 }, { 1, 2 } } } },
        { 'b', VPORT_ODD, { { { 0, 1 }, { 0, 3 } }, { { 0, 1 }, { 0, 3 } },
                            { { 1, 1 }, { 1, 3 } }, { { 1, 1 }, { 1, 3 } } } },
        { 't', VPORT_ODD | VPORT_REVERSE,
          { { { 0, 0 }, { 0, 2 } }, { { 0, 0 }, { 0, 2 } },
            { { 1, 0 }, { 1, 2 } }, { { 1, 0 }, { 1, 2 } } } },
        { 'b', VPORT_WEAVE,
          { { { NONE }, { 0, 1 } }, { { 0, 0 }, { 0, 1 } },
            { { 0, 0 }, { 1, 1 } }, { { 1, 0 }, { 1, 1 } } } },
        /* Interlaced capture waits for an odd field. */
        { 't', VPORT_WEAVE,
          { { { NONE }, { NONE } }, { { NONE }, { 0, 1 } },
            { { 1, 0 }, { 0, 1 } }, { { 1, 0 }, { 1, 1 } } } },
        { 'b', VPORT_WEAVE | VPORT_ODD_ON_TOP,
          { { { 0, 1 }, { NONE } }, { { 0, 1 }, { 0, 0 } },
            { { 1, 1 }, { 0, 0 } }, { { 1, 1 }, { 1, 0 } } } },
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        g_autoptr(Card) c = open_clip(cases[i].order, "");
        bool odd = (cases[i].order == 'b') != !!(cases[i].mode & VPORT_REVERSE);

        w32(c, VPORT_MODE, RUN | cases[i].mode);
        for (unsigned field = 0; field < 4; field++, odd = !odd) {
            after_fields(c, field + 1);
            g_assert_cmpint(!!(r32(c, VPORT_MODE) & VPORT_WAS_ODD), ==, odd);
            for (unsigned y = 0; y < 2; y++) {
                if (cases[i].after[field][y].frame == NONE) {
                    assert_untouched(c, y * PITCH);
                } else {
                    assert_clip_line(c, y * PITCH,
                                     cases[i].after[field][y].frame,
                                     cases[i].after[field][y].line);
                }
            }
        }
    }
}

static bool last_buffer(Card *c)
{
    return mmio_read(c, model->is_5462 ? VPORT_CONTROL : VPORT_MODE, 2) &
           VPORT_BUFFER;
}

static void test_double_buffering(void)
{
    g_autoptr(Card) c = open_clip('t', "");

    if (model->is_5462) {
        w16(c, VPORT_CONTROL, RISING_5462 | CAPTURE_5462 | DOUBLE_5462);
    } else {
        w32(c, VPORT_MODE, RUN | VPORT_BOTH | VPORT_DOUBLE);
    }
    for (unsigned field = 0; field < 4; field++) {
        after_fields(c, field + 1);
        g_assert_cmpint(last_buffer(c), ==, field % 2);
        assert_clip_line(c, field % 2 ? BUFFER_1 : 0, field / 2, field % 2);
    }
    start_capture(c, CLIP_WIDTH, CLIP_HEIGHT / 2);
    g_assert_false(last_buffer(c));
    after_fields(c, 6);
    assert_clip_line(c, 0, 2, 1);
}

static void test_double_buffered_frames(void)
{
    g_autoptr(Card) c = open_clip('b', "");

    w32(c, VPORT_MODE, RUN | VPORT_WEAVE | VPORT_DOUBLE);
    after_fields(c, 4);
    g_assert_true(last_buffer(c));
    for (unsigned y = 0; y < CLIP_HEIGHT; y++) {
        assert_clip_line(c, y * PITCH, 0, y);
        assert_clip_line(c, BUFFER_1 + y * PITCH, 1, y);
    }
}

static void test_decimation_and_teletext(void)
{
    g_autoptr(Card) c = open_clip('p', "");

    w16(c, CAPTURE_X_STOP, 12);
    w16(c, VIDEO_Y_START, 1);
    w32(c, VPORT_MODE, RUN | VPORT_EVEN | VPORT_DECIMATE);
    after_fields(c, 2);
    /* U0 Y0 V0 Y2, U4 Y4 V4 Y6, U8 Y8 V8 Y10 */
    assert_bytes(c, BYTES(0, 1, 2, 5, 8, 9, 10, 13, 16, 17, 18, 21));

    w32(c, VPORT_MODE, RUN | VPORT_EVEN | VPORT_DECIMATE | VPORT_TELETEXT);
    after_fields(c, 8);
    assert_bytes(c, BYTES(1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23));
    assert_memory(c, PITCH + 2, BYTES(clip_byte(0, 1, 2), clip_byte(0, 1, 5)));
}

static void test_rgb_bus(void)
{
    /* Pairs of white then black, black then white, and red */
    static const char clip[] = "YUV4MPEG2 W8 H1 F25:1 C422\nFRAME\n"
        "\xeb\x10\x10\xeb\x51\x51\xeb\x10"
        "\x80\x80\x5a\x80" "\x80\x80\xf0\x80";
    g_autoptr(Card) c = card_open(",video-bus=rgb565,video-file=%s",
                                  scratch_file("rgb", clip, sizeof(clip) - 1));

    set_mode(c, GRAPHICS(16, RGB));
    fill(c, 0, UNTOUCHED, PITCH);
    start_capture(c, 9, 1);
    after_fields(c, 2);
    assert_memory(c, 0, BYTES(0xff, 0xff, 0, 0, 0, 0, 0xff, 0xff, 0, 0xf8,
                              0, 0xf8, 0xff, 0xff, 0, 0, 0, 0, UNTOUCHED));
    if (model->is_5462) {
        return;
    }
    /* Decimation keeps the even pixels. */
    fill(c, 0, UNTOUCHED, PITCH);
    w16(c, CAPTURE_X_STOP, 8);
    w32(c, VPORT_MODE, RUN | VPORT_EVEN | VPORT_DECIMATE);
    after_fields(c, 4);
    assert_memory(c, 0, BYTES(0xff, 0xff, 0, 0, 0, 0xf8, 0xff, 0xff,
                              UNTOUCHED));
}

static void test_vact(void)
{
    const uint32_t beside = 2 * CLIP_WIDTH, below = CLIP_HEIGHT * PITCH;
    g_autoptr(Card) c = open_clip('p', "");

    w16(c, CAPTURE_X_STOP, CLIP_WIDTH + 2);
    w16(c, CAPTURE_Y_STOP, CLIP_HEIGHT + 1);
    w32(c, VPORT_MODE, RUN | VPORT_EVEN | VPORT_VACT | VPORT_VACT_HIGH);
    after_fields(c, 2);
    assert_clip_line(c, 0, 0, 0);
    assert_untouched(c, beside);
    assert_untouched(c, below);

    /* Without VACT, the blanking is captured too. */
    w32(c, VPORT_MODE, RUN | VPORT_EVEN);
    after_fields(c, 4);
    assert_clip_line(c, 0, 1, 0);
    assert_memory(c, beside, BYTES(0x80, 0x10, 0x80, 0x10, UNTOUCHED));
    assert_memory(c, below, BYTES(0x80, 0x10));

    /* The wrong way up, it passes nothing but the blanking. */
    w32(c, VPORT_MODE, RUN | VPORT_EVEN | VPORT_VACT);
    after_fields(c, 6);
    assert_memory(c, 0, BYTES(0x80, 0x10, 0x80, 0x10, clip_byte(1, 0, 4)));
}

static void test_interrupt(void)
{
    const uint32_t mode = RUN | VPORT_BOTH | VPORT_IRQ_ENABLE;
    g_autoptr(Card) c = open_clip('t', "");

    /* The CRTC's own interrupt comes first, and does not reach the pin. */
    set_cr(c, VGA_CRTC_V_SYNC_END, 0x1c);
    w32(c, VPORT_MODE, mode);
    step_to(c, FIELD_NS - 1);
    g_assert_true(in(c, VGA_MIS_W) & 0x80);
    g_assert_false(irq_is_raised(c));
    assert_hex(r32(c, VPORT_MODE) & (VPORT_IRQ | VPORT_VSYNC), 0);
    step_to(c, FIELD_NS);
    g_assert_true(irq_is_raised(c));
    assert_hex(r32(c, VPORT_MODE) & (VPORT_IRQ | VPORT_VSYNC),
               VPORT_IRQ | VPORT_VSYNC);

    /* The clear bit is a level. */
    w32(c, VPORT_MODE, mode | VPORT_IRQ_CLEAR);
    after_fields(c, 3);
    g_assert_false(irq_is_raised(c));
    assert_hex(r32(c, VPORT_MODE) & (VPORT_IRQ | VPORT_VSYNC), 0);
    w32(c, VPORT_MODE, mode & ~VPORT_SYNCS_HIGH);
    g_assert_true(r32(c, VPORT_MODE) & VPORT_VSYNC);

    /* With the pin back at the CRTC, the latch can still be polled. */
    w32(c, VPORT_MODE, mode & ~VPORT_IRQ_ENABLE);
    g_assert_true(irq_is_raised(c));
    set_cr(c, VGA_CRTC_V_SYNC_END, 0x0c);
    after_fields(c, 4);
    g_assert_false(irq_is_raised(c));
    g_assert_true(r32(c, VPORT_MODE) & VPORT_IRQ);
}

static void test_5462_interrupt(void)
{
    g_autoptr(Card) c = open_clip('t', "");

    set_cr(c, VGA_CRTC_V_SYNC_END, 0x1c);
    w16(c, VPORT_CONTROL, RISING_5462 | CAPTURE_5462 | IRQ_ENABLE_5462);
    /* It comes on the sync's trailing edge, in place of the CRTC's. */
    step_to(c, FIELD_NS + 1);
    g_assert_false(irq_is_raised(c));
    after_fields(c, 1);
    g_assert_true(irq_is_raised(c));
    assert_hex(r16(c, VPORT_CONTROL) & (IRQ_5462 | VPORT_WAS_ODD), IRQ_5462);

    set_cr(c, VGA_CRTC_V_SYNC_END, 0x0c);
    g_assert_false(r16(c, VPORT_CONTROL) & IRQ_5462);
    set_cr(c, VGA_CRTC_V_SYNC_END, 0x3c);
    after_fields(c, 2);
    g_assert_false(irq_is_raised(c));
    assert_hex(r16(c, VPORT_CONTROL) & (IRQ_5462 | VPORT_WAS_ODD),
               IRQ_5462 | VPORT_WAS_ODD);
}

/* Its field ends with the sync pulse, however soon the card is looked at. */
static void test_5462_joins_in_sync(void)
{
    for (unsigned accesses = 0; accesses < 2; accesses++) {
        g_autoptr(Card) c = open_clip('p', "");

        step_to(c, CLIP_FRAME_NS + 1000);
        start_capture(c, CLIP_WIDTH, CLIP_HEIGHT);
        if (accesses) {
            w16(c, TEST_VT, TEST_LOAD | 489);
            step(c, 2 * LINE_NS);
            r16(c, VPORT_CONTROL);
        }
        after_fields(c, 2);
        assert_untouched(c, 0);
        after_fields(c, 4);
        assert_clip_line(c, 0, 1, 0);
    }
}

static void test_5462_skip_frame(void)
{
    g_autoptr(Card) c = open_clip('p', "");

    w16(c, VPORT_CONTROL, RISING_5462 | SKIP_5462 | 1);
    step_to(c, 3 * CLIP_FRAME_NS);
    assert_untouched(c, 0);
    w16(c, VPORT_CONTROL, RISING_5462 | SKIP_5462 | CAPTURE_5462);
    for (unsigned frame = 0; frame < 3; frame++) {
        after_fields(c, 2 * frame + 8);
        assert_clip_line(c, 0, frame & ~1, 0);
    }
    g_assert_false(r16(c, VPORT_CONTROL) & VPORT_WAS_ODD);
}

static void test_external_overlay(void)
{
    /* Which of the pixels 3Fh, 40h, 43h and 44h give way, for a key of 41h */
    static const struct {
        uint8_t overlay, mask;
        const char *video;
    } cases[] = {
        { 0x40, 0x00, "####" }, { 0x80, 0x00, "...." }, { 0x80, 0x03, ".##." },
        { 0x90, 0x00, "##.." }, { 0x90, 0x03, "###." }, { 0xa0, 0x00, "..##" },
        { 0xb0, 0x03, "...#" },
    };
    static const char clip[] = "YUV4MPEG2 W6 H2 F25:1 Cmono\n"
        "FRAME\n\xeb\xeb\xeb\xeb\x7e\xeb" "\xeb\xeb\xeb\xeb\xeb\xeb"
        "FRAME\n\x7e\x7e\x7e\x7e\x7e\x7e" "\x7e\x7e\x7e\x7e\x7e\x7e";
    g_autoptr(Card) c = card_open(",video-file=%s",
                                  scratch_file("grey", clip, sizeof(clip) - 1));

    set_mode(c, GRAPHICS(16, RGB));
    fill(c, 0, 0x1f, 10 * PITCH);
    poke(c, 3 * PITCH + 2 * 16, BYTES(0x41, 0x3f, 0, 0x40, 0, 0x43, 0, 0x44));
    set_window(c, 16, 3, 32, 8);
    w8(c, START_BLT_2, WINDOW_ON);
    w8(c, COLOR_KEY, 0x41);
    w8(c, OVERLAY, 0x40);
    look(c);
    assert_hex(pixel(c, 16, 3), 0);

    start_capture(c, 0, 0);
    look(c);
    assert_hex(pixel(c, 20, 3), 0x808080);
    assert_hex(pixel(c, 21, 4), 0xffffff);
    assert_hex(pixel(c, 22, 4) | pixel(c, 16, 5), 0);
    assert_hex(pixel(c, 15, 3), 0x18e3ff);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        w8(c, OVERLAY, cases[i].overlay);
        w8(c, COLOR_KEY_MASK, cases[i].mask);
        look(c);
        for (unsigned x = 0; x < 4; x++) {
            g_assert_cmpint(pixel(c, 16 + x, 3) == 0xffffff, ==,
                            cases[i].video[x] == '#');
        }
    }
    w8(c, OVERLAY, 0x40);
    look(c);
    after_fields(c, 4);
    look(c);
    assert_hex(pixel(c, 16, 3), 0x808080);
    assert_memory(c, 3 * PITCH + 2 * 16, BYTES(0x41, 0x3f));
}

void add_vport_cases(void)
{
    add_case("vport/lands-at-buffer", test_lands_at_buffer);
    add_case("vport/joins-at-a-field", test_joins_at_a_field);
    add_case("vport/no-source", test_no_source);
    add_case("vport/window-in-clocks", test_window_in_clocks);
    add_case("vport/double-buffering", test_double_buffering);
    add_case("vport/rgb-bus", test_rgb_bus);
    add_case("vport/external-overlay", test_external_overlay);
    if (model->is_5462) {
        add_case("vport/interrupt", test_5462_interrupt);
        add_case("vport/joins-in-sync", test_5462_joins_in_sync);
        add_case("vport/skip-frame", test_5462_skip_frame);
        return;
    }
    add_case("vport/interrupt", test_interrupt);
    add_case("vport/clock-and-enable", test_needs_clock_and_enable);
    add_case("vport/window-lines", test_window_lines);
    add_case("vport/field-choice", test_field_choice);
    add_case("vport/double-buffered-frames", test_double_buffered_frames);
    add_case("vport/decimation-and-teletext", test_decimation_and_teletext);
    add_case("vport/vact", test_vact);
}
