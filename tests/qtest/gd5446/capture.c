/*
 * QTests: video capture
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define BUFFER_1 0x140000
#define BUFFER_2 0x2c0800
#define STEP     128
#define FIELD_NS (CLIP_FRAME_NS / 2)

enum { PORT_16 = 0x12, ALTERNATE = 0x04, WOVEN = 0x40, ODD_ONLY = 0x80 };

static Card *open_port(char order)
{
    g_autofree char *option = g_strconcat(",video-file=", clip_file(order),
                                          NULL);
    Card *c = card_open(option);

    set_video_buffer(c, 1, BUFFER_1);
    set_video_buffer(c, 2, BUFFER_2 + 4);
    set_video_pitch(c, STEP);
    set_cr(c, 0x57, 255);
    set_cr(c, 0x51, 0x08);
    return c;
}

/* Capture the next of a progressive clip's frames, and return its number. */
static unsigned capture(Card *c)
{
    unsigned frame = c->now / CLIP_FRAME_NS % CLIP_FRAMES;

    fill(c, BUFFER_2, 0, 16 * KiB);
    step(c, CLIP_FRAME_NS);
    return frame;
}

/* A stored line starts with these bytes of the bus, and is this long. */
static void assert_picked(Card *c, unsigned stored, unsigned frame,
                          unsigned line, unsigned length, const uint8_t *picks,
                          size_t count)
{
    uint8_t found[STEP];

    peek(c, BUFFER_2 + stored * STEP, found, STEP);
    for (size_t i = 0; i < count; i++) {
        assert_hex(found[i], clip_byte(frame, line, picks[i]));
    }
    g_assert_cmpint(strlen((char *)found), ==, length);
}

static void assert_empty(Card *c, unsigned stored)
{
    assert_memory(c, BUFFER_2 + stored * STEP, BYTES(0));
}

static void test_frames(void)
{
    g_autoptr(Card) c = open_port('p');

    set_cr(c, 0x50, PORT_16);
    step_to(c, CLIP_FRAME_NS - 1);
    assert_empty(c, 0);
    step(c, 1);
    for (unsigned y = 0; y < CLIP_HEIGHT; y++) {
        assert_clip_line(c, BUFFER_2 + y * STEP, 0, y);
    }
    assert_empty(c, CLIP_HEIGHT);

    set_cr(c, 0x5c, 0x80);
    capture(c);
    assert_clip_line(c, BUFFER_2 + 1024, 1, 1);

    /* The enable bit counts only at VREF. */
    set_cr(c, 0x51, 0);
    capture(c);
    assert_clip_line(c, BUFFER_2, 2, 0);
    set_cr(c, 0x51, 0x08);
    capture(c);
    assert_empty(c, 0);
    capture(c);
    assert_clip_line(c, BUFFER_2, 1, 0);
}

static void test_buffer_status_changes_at_vref(void)
{
    g_autoptr(Card) c = open_port('p');

    set_cr(c, 0x50, PORT_16);
    step(c, FIELD_NS);
    set_cr(c, 0x5e, 0x10);
    assert_hex(cr(c, 0x3f) & 0x04, 0);
    step(c, CLIP_FRAME_NS);
    assert_clip_line(c, BUFFER_2, 0, 0);
    assert_hex(cr(c, 0x3f) & 0x04, 0x04);
}

/* Table 9-24. Bit n stands for field n, and the odd ones are the bottom's. */
static void test_field_choice(void)
{
    static const struct {
        char order;
        uint8_t cr50, cr58, captured;
    } choices[] = {
        { 't', 0, 0, 0xff },
        { 't', ALTERNATE, 0, 0x55 },
        { 't', ODD_ONLY, 0, 0xaa },
        { 't', ODD_ONLY, 0x40, 0x55 },
        { 't', ODD_ONLY | ALTERNATE, 0, 0x22 },
        { 't', ODD_ONLY | ALTERNATE, 0x40, 0x11 },
        { 'b', ODD_ONLY, 0, 0x55 },
        { 'p', ODD_ONLY, 0, 0xaa },
    };

    for (size_t i = 0; i < ARRAY_SIZE(choices); i++) {
        g_autoptr(Card) c = open_port(choices[i].order);
        unsigned captured = 0;

        set_cr(c, 0x58, cr(c, 0x58) | choices[i].cr58);
        set_cr(c, 0x50, PORT_16 | choices[i].cr50);
        for (unsigned field = 0; field < 8; field++) {
            fill(c, BUFFER_2, 0, 1);
            step(c, choices[i].order == 'p' ? CLIP_FRAME_NS : FIELD_NS);
            captured |= !!bus_r8(c, c->memory + BUFFER_2) << field;
        }
        assert_hex(captured, choices[i].captured);
    }
}

/* Section 9.6.4 */
static void test_woven_into_two_buffers(void)
{
    g_autoptr(Card) c = open_port('t');

    set_cr(c, 0x5e, 0x20);
    set_cr(c, 0x50, PORT_16 | WOVEN);
    for (unsigned frame = 0; frame < 3; frame++) {
        step(c, FIELD_NS);
        assert_hex(cr(c, 0x3f) & 0x44, 0x40 | frame % 2 << 2);
        step(c, FIELD_NS);
        assert_hex(cr(c, 0x3f) & 0x44, !(frame % 2) << 2);
        for (unsigned y = 0; y < CLIP_HEIGHT; y++) {
            assert_clip_line(c, (frame % 2 ? BUFFER_1 : BUFFER_2) + y * STEP,
                             frame, y);
        }
    }
}

static void test_clipping(void)
{
    g_autoptr(Card) c = open_port('p');

    set_cr(c, 0x54, 4);
    set_cr(c, 0x56, 3);
    set_cr(c, 0x57, 2);
    set_cr(c, 0x50, PORT_16);
    assert_picked(c, 1, capture(c), 4, 56, BYTES(8, 9, 10, 11));
    assert_empty(c, 2);

    /* A clock on the 8-bit bus is a byte, or two with both edges. */
    set_cr(c, 0x50, 0x02);
    assert_picked(c, 0, capture(c), 3, 60, BYTES(4, 5));
    set_cr(c, 0x50, 0x0a);
    assert_picked(c, 0, capture(c), 3, 56, BYTES(8, 9));
}

/* Table 9-29 */
static void test_reduction(void)
{
    g_autoptr(Card) c = open_port('p');

    set_cr(c, 0x50, PORT_16);
    set_cr(c, 0x52, 1);
    set_cr(c, 0x53, 2);
    assert_picked(c, 2, capture(c), 8, 32, BYTES(0, 1, 2, 5, 8, 9, 10, 13));
    assert_empty(c, 3);
    set_cr(c, 0x52, 3);
    assert_picked(c, 1, capture(c), 4, 8, BYTES(0, 1, 2, 17, 32, 33, 34, 49));

    set_cr(c, 0x51, 0x09);
    assert_picked(c, 0, capture(c), 0, 8, BYTES(0, 1, 16, 17, 32, 33));
    set_cr(c, 0x52, 5);
    set_cr(c, 0x53, 5);
    assert_picked(c, 0, capture(c), 0, 2, BYTES(0, 1));
    assert_empty(c, 1);
}

static void test_accupak(void)
{
    g_autoptr(Card) c = open_port('p');

    set_cr(c, 0x51, 0x0b);
    set_cr(c, 0x52, 1);
    set_cr(c, 0x50, PORT_16);
    capture(c);
    for (unsigned x = 0; x < CLIP_WIDTH; x++) {
        uint32_t packet = bus_r32(c, c->memory + BUFFER_2 + 2 * STEP +
                                  x / 4 * 4);
        unsigned u = clip_byte(0, 2, x / 4 * 8);

        /* Along the line each byte is one more than the last. */
        assert_hex(packet >> (12 + x % 4 * 5) & 31,
                   clip_byte(0, 2, 2 * x + 1) >> 3);
        assert_hex(packet >> 6 & 63, (u + 2) >> 2);
        assert_hex(packet & 63, (u + 4) >> 2);
    }
    assert_memory(c, BUFFER_2 + CLIP_WIDTH, BYTES(0));

    /* A source's own AccuPak is stored as it comes. */
    set_cr(c, 0x51, 0x0a);
    assert_clip_line(c, BUFFER_2, capture(c), 0);
    g_assert_cmpint(count_logged(c, "can be reduced"), >, 0);
}

/* Table 9-27 */
static void test_luminance(void)
{
    g_autoptr(Card) c = open_port('p');
    unsigned frame;

    set_cr(c, 0x56, 3);
    set_cr(c, 0x5c, 0x20);
    set_cr(c, 0x50, PORT_16);
    frame = capture(c);
    assert_picked(c, 0, frame, 3, 32, BYTES(1, 3, 5));
    assert_picked(c, 1, frame, 4, 64, BYTES(0, 1, 2));

    set_cr(c, 0x5c, 0x60);
    frame = capture(c);
    assert_picked(c, 0, frame, 0, 32, BYTES(1, 3, 5));
    assert_picked(c, 2, frame, 2, 32, BYTES(1, 3, 5));
    assert_picked(c, 3, frame, 3, 64, BYTES(0, 1, 2));

    set_cr(c, 0x5c, 0);
    set_cr(c, 0x51, 0x0f);
    assert_picked(c, 5, capture(c), 8, 32, BYTES(1, 3, 5));
}

/* Section 9.13.2 */
static void test_interrupt(void)
{
    g_autoptr(Card) c = open_port('p');

    set_cr(c, 0x51, 0);
    set_cr(c, 0x50, PORT_16);
    set_cr(c, 0x3f, 0x22);
    set_gr(c, 0x17, 0x04);
    step_to(c, CLIP_FRAME_NS - 1);
    g_assert_false(irq_is_raised(c));
    g_assert_true(cr(c, 0x3f) & 0x80);
    step(c, 1);
    g_assert_true(irq_is_raised(c));
    g_assert_false(cr(c, 0x3f) & 0x80);
    g_assert_true(gr(c, 0x17) & 0x10);

    set_cr(c, 0x3f, 0x20);
    step(c, 2 * CLIP_FRAME_NS);
    set_cr(c, 0x3f, 0x22);
    g_assert_false(irq_is_raised(c));
    g_assert_false(gr(c, 0x17) & 0x10);
    step(c, CLIP_FRAME_NS);
    g_assert_true(irq_is_raised(c));
}

/* With nothing waiting on it, the port looks at fields only when asked. */
static void test_idle(void)
{
    g_autoptr(Card) c = card_open(",video-pattern=on"
                                  " -trace laguna_vport_field");
    unsigned settled;

    set_cr(c, 0x50, PORT_16);
    step(c, 100 * MS);
    settled = count_logged(c, "has ended");
    step(c, 1000 * MS);
    g_assert_cmpint(count_logged(c, "has ended"), ==, settled);
    cr(c, 0x3f);
    g_assert_cmpint(count_logged(c, "has ended"), >, settled);
}

/* The access that counts those fields needs none of their frames. */
static void test_idle_waits_for_no_file(void)
{
    g_autofree char *options = g_strconcat(",video-file=", clip_file('p'),
                                           " -trace laguna_video_wait", NULL);
    g_autoptr(Card) c = card_open(options);
    unsigned waits;

    set_video_buffer(c, 1, BUFFER_1);
    set_video_buffer(c, 2, BUFFER_2);
    set_cr(c, 0x57, 1);
    set_cr(c, 0x50, PORT_16);
    step(c, 25 * CLIP_FRAME_NS + MS);
    waits = count_logged(c, "waiting");
    cr(c, 0x3f);
    set_cr(c, 0x51, 0x08);
    g_assert_cmpint(count_logged(c, "waiting"), ==, waits);

    step(c, 2 * CLIP_FRAME_NS);
    assert_clip_line(c, BUFFER_2, 26 % CLIP_FRAMES, 0);
    g_assert_cmpint(count_logged(c, "waiting"), >, waits);
}

void add_capture_cases(void)
{
    add_case("capture/frames", test_frames);
    add_case("capture/buffer-status", test_buffer_status_changes_at_vref);
    add_case("capture/field-choice", test_field_choice);
    add_case("capture/woven", test_woven_into_two_buffers);
    add_case("capture/clipping", test_clipping);
    add_case("capture/reduction", test_reduction);
    add_case("capture/accupak", test_accupak);
    add_case("capture/luminance", test_luminance);
    add_case("capture/interrupt", test_interrupt);
    add_case("capture/idle", test_idle);
    add_case("capture/idle-file", test_idle_waits_for_no_file);
}
