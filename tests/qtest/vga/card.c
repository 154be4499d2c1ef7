/*
 * For the qtests: a small driver for the VGA of either card
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include <math.h>
#include "card.h"

#define INKS       16
#define CHUNK      (16 * KiB)

#define ATTRIBUTES(...) \
    { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, __VA_ARGS__ }

const Registers mode_3 = {
    0x67, { 0x03, 0x00, 0x03, 0x00, 0x02 },
    { 0x5f, 0x4f, 0x50, 0x82, 0x55, 0x81, 0xbf, 0x1f, 0x00, 0x4f, 0x2d, 0x0e,
      0, 0, 0, 0, 0x9c, 0x2e, 0x8f, 0x28, 0x1f, 0x96, 0xb9, 0xa3, 0xff },
    { [5] = 0x10, 0x0e, 0x0f, 0xff }, ATTRIBUTES(0x0c, 0, 0x0f, 0x08),
};

const Registers mode_4 = {
    0x63, { 0x03, 0x09, 0x03, 0x00, 0x02 },
    { 0x2d, 0x27, 0x28, 0x90, 0x2b, 0x80, 0xbf, 0x1f, 0x00, 0xc1, 0, 0, 0, 0,
      0, 0, 0x9c, 0x2e, 0x8f, 0x14, 0x00, 0x96, 0xb9, 0xa2, 0xff },
    { [5] = 0x30, 0x0f, 0x0f, 0xff }, ATTRIBUTES(0x01, 0, 0x03),
};

#define CRTC_480_LINES(cr13, cr1b)                                            \
    { 0x5f, 0x4f, 0x50, 0x82, 0x54, 0x80, 0x0b, 0x3e, 0x00, 0x40, 0, 0, 0, 0, \
      0, 0, 0xea, 0x2c, 0xdf, cr13, 0x00, 0xe7, 0x04, 0xe3, 0xff, 0, 0, cr1b }

const Registers mode_12 = {
    0xe3, { 0x03, 0x01, 0x0f, 0x00, 0x06 }, CRTC_480_LINES(0x28, 0x00),
    { [5] = 0x00, 0x05, 0x0f, 0xff }, ATTRIBUTES(0x01, 0, 0x0f),
};

const Registers mode_packed = {
    0xe3, { 0x03, 0x01, 0x0f, 0x00, 0x0e, [7] = 0x01 },
    CRTC_480_LINES(0x50, 0x02),
    { [5] = 0x40, 0x05, 0x0f, 0xff }, ATTRIBUTES(0x01, 0, 0x0f),
};

#define MODE_OF_256_COLOURS(sr4, cr14, cr17) {                                 \
    0x63, { 0x03, 0x01, 0x0f, 0x00, sr4 },                                     \
    { 0x5f, 0x4f, 0x50, 0x82, 0x54, 0x80, 0xbf, 0x1f, 0x00, 0x41, 0, 0, 0, 0,  \
      0, 0, 0x9c, 0x2e, 0x8f, 0x28, cr14, 0x96, 0xb9, cr17, 0xff },            \
    { [5] = 0x40, 0x05, 0x0f, 0xff }, ATTRIBUTES(0x41, 0, 0x0f),               \
}

const Registers mode_13 = MODE_OF_256_COLOURS(0x0e, 0x40, 0xa3);
const Registers mode_x = MODE_OF_256_COLOURS(0x06, 0x00, 0xe3);

/* The GD5446's frame buffer BAR answers only while SR7[7:4] is not 0. */
static uint8_t linear_bits(void)
{
    return chip->is_5446 ? 0x10 : 0;
}

void start_afresh(Card *c)
{
    qtest_system_reset(c->qts);
    machine_map(c, chip->mmio_bar);
    out(c, 0x3c2, 0xe3);
    if (chip->is_5446) {
        /* Unlock the extensions, and let the interrupt out. */
        set_sr(c, 0x06, 0x12);
        set_gr(c, 0x17, 0x04);
    }
    set_sr(c, 0x07, linear_bits());
    fill(c, 0, 0, MEMORY_BYTES);
}

#define FOR_EACH_CHANGED(i, array)                       \
    for (unsigned i = 0; i < ARRAY_SIZE(to->array); i++) \
        if (!from || from->array[i] != to->array[i])

void change_registers(Card *c, const Registers *from, const Registers *to)
{
    if (!from || from->misc != to->misc) {
        out(c, 0x3c2, to->misc);
    }
    FOR_EACH_CHANGED(i, sr) {
        if (i != 5 && i != 6) {
            set_sr(c, i, to->sr[i] | (i == 7 ? linear_bits() : 0));
        }
    }
    FOR_EACH_CHANGED(i, cr) {
        set_cr(c, i, to->cr[i]);
    }
    FOR_EACH_CHANGED(i, gr) {
        set_gr(c, i, to->gr[i]);
    }
    FOR_EACH_CHANGED(i, ar) {
        set_ar(c, i, to->ar[i]);
    }
    if (!from || from->hidden_bits != to->hidden_bits) {
        out(c, 0x3c6, ~to->hidden_bits);
    }
    for (unsigned i = 0; from && i < ARRAY_SIZE(to->dac); i++) {
        if (from->dac[i] != to->dac[i]) {
            set_colour(c, i, to->dac[i]);
        }
    }
}

/* Ink n has a red of n, and so shows as 4n; its green is full. */
void set_mode(Card *c, const Registers *mode)
{
    change_registers(c, NULL, mode);
    for (unsigned i = 0; i < INKS; i++) {
        set_colour(c, i, i << 16 | 0x3f00);
    }
    find_beam(c);
}

static const char *dots_along(const Card *c, int x, int y, unsigned count,
                              bool down)
{
    static char text[80];

    g_assert_cmpint(count, <, sizeof(text));
    for (unsigned i = 0; i < count; i++) {
        uint32_t rgb = down ? pixel(c, x, y + i) : pixel(c, x + i, y);

        text[i] = (rgb & 0xc3ffff) == 0xff00 ? "0123456789abcdef"[rgb >> 18] :
                  rgb ? '?' : '.';
    }
    text[count] = '\0';
    return text;
}

const char *dots_at(const Card *c, int x, int y, unsigned count)
{
    return dots_along(c, x, y, count, false);
}

const char *dots_below(const Card *c, int x, int y, unsigned count)
{
    return dots_along(c, x, y, count, true);
}

uint8_t *fill_with_noise(Card *c, GRand *random)
{
    uint8_t *memory = g_malloc(MEMORY_BYTES);

    for (size_t i = 0; i < MEMORY_BYTES; i += 4) {
        stl_le_p(memory + i, g_rand_int(random));
    }
    /* The protocol is slow with long lines. */
    for (size_t i = 0; i < MEMORY_BYTES; i += CHUNK) {
        poke(c, i, memory + i, CHUNK);
    }
    return memory;
}

/* The vertical interrupt has a timer, which gives the very nanosecond. */
int64_t to_vsync(Card *c)
{
    uint8_t cr11 = cr(c, 0x11);

    set_cr(c, 0x11, cr11 & 0xcf);
    set_cr(c, 0x11, (cr11 & 0xcf) | 0x10);
    for (unsigned i = 0; !(in(c, 0x3c2) & 0x80); i++) {
        g_assert_cmpint(i, <, 100);
        c->now = qtest_clock_step_next(c->qts);
    }
    set_cr(c, 0x11, cr11);
    return c->now;
}

static struct {
    double frame_start;
    double line_ns;
    double frame_ns;
} beam;

void find_beam(Card *c)
{
    unsigned cr7 = cr(c, 7), pairs = BIT_OF(cr(c, 0x17), 2);
    unsigned total = cr(c, 6) + 256 * BIT_OF(cr7, 0) + 512 * BIT_OF(cr7, 5) + 2;
    unsigned sync = cr(c, 0x10) + 256 * BIT_OF(cr7, 2) + 512 * BIT_OF(cr7, 7);
    int64_t start = to_vsync(c);

    beam.frame_ns = to_vsync(c) - start;
    beam.line_ns = beam.frame_ns / (total << pairs);
    beam.frame_start = start - (sync << pairs) * beam.line_ns;
}

void to_line(Card *c, double line)
{
    double first = beam.frame_start + line * beam.line_ns;
    double frames = floor((c->now + 2 - first) / beam.frame_ns) + 1;

    step_to(c, first + frames * beam.frame_ns);
}

void show(Card *c)
{
    step(c, 100 * MS);
    look(c);
}
