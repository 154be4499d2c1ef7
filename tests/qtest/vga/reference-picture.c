/*
 * The reference VGA: what a monitor shows
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "reference.h"

/* The CRTC's counters at the start of a line */
typedef struct Counters {
    uint32_t address;
    unsigned row_scan;
    bool repeated;
    bool screen_b;
} Counters;

typedef struct Line {
    const Scene *scene;
    const Registers *r;
    Counters at;
} Line;

static bool is_packed(const Registers *r)
{
    return BIT_OF(r->sr[7], 0);
}

static unsigned character_dots(const Registers *r)
{
    return BIT_OF(r->sr[1], 0) ? 8 : 9;
}

/* Table 4-2. With CR17[2], a count is two lines. */
static unsigned lines_through(const Registers *r, unsigned low, unsigned bit_8,
                              unsigned bit_9)
{
    return (low + 256 * bit_8 + 512 * bit_9 + 1) << BIT_OF(r->cr[0x17], 2);
}

unsigned reference_lines(const Registers *r)
{
    return lines_through(r, r->cr[0x12], BIT_OF(r->cr[7], 1),
                         BIT_OF(r->cr[7], 6));
}

static unsigned total_lines(const Registers *r)
{
    return lines_through(r, r->cr[6] + 1, BIT_OF(r->cr[7], 0),
                         BIT_OF(r->cr[7], 5));
}

static unsigned first_line_of_screen_b(const Registers *r)
{
    return lines_through(r, r->cr[0x18], BIT_OF(r->cr[7], 4),
                         BIT_OF(r->cr[9], 6));
}

/* Blanking is from @first up to, but without, @end. */
typedef struct Blank {
    unsigned first, end;
} Blank;

static unsigned next_match(unsigned count, unsigned wanted, unsigned bits)
{
    do {
        count++;
    } while ((count ^ wanted) % (1 << bits));
    return count;
}

static bool has_long_blank_ends(const Registers *r)
{
    return BIT_OF(r->cr[0x1b], 5) || BIT_OF(r->cr[0x1b], 7);
}

/* 4.42, 4.43 */
static Blank blank_lines(const Registers *r)
{
    unsigned start = r->cr[0x15] + 256 * BIT_OF(r->cr[7], 3) +
                     512 * BIT_OF(r->cr[9], 5);
    unsigned end = next_match(start, r->cr[0x16] + 256 * (r->cr[0x1a] >> 6),
                              has_long_blank_ends(r) ? 10 : 8);

    return (Blank) { lines_through(r, start, 0, 0),
                     lines_through(r, end, 0, 0) };
}

/* 4.23, 4.24 */
static Blank blank_characters(const Registers *r)
{
    unsigned end = r->cr[3] % 32 + 32 * BIT_OF(r->cr[5], 7) +
                   64 * (r->cr[0x1a] >> 4 & 3);

    return (Blank) {
        r->cr[2] + 1,
        next_match(r->cr[2], end, has_long_blank_ends(r) ? 8 : 6) + 1,
    };
}

/* Six bits widen to eight by repeating the top two. */
static uint32_t widen(uint32_t rgb)
{
    return rgb << 2 | (rgb >> 4 & 0x030303);
}

/* 4.9 */
static uint32_t dac_output(const Registers *r, uint8_t index)
{
    return widen(r->dac[index & ~r->hidden_bits]);
}

/* 4.60, 4.61, 4.63, 4.65 */
static uint8_t through_palette(const Registers *r, unsigned colour)
{
    uint8_t index = r->ar[colour & r->ar[0x12] & 15];

    if (BIT_OF(r->ar[0x10], 7)) {
        index = index % 16 + 16 * (r->ar[0x14] & 3);
    }
    return index + 64 * (r->ar[0x14] >> 2);
}

static uint32_t with_bit(uint32_t value, unsigned n, bool bit)
{
    return (value & ~(1 << n)) | bit << n;
}

static uint8_t plane_byte(const Line *l, uint32_t address, unsigned plane)
{
    if (!BIT_OF(l->r->cr[0x1b], 1) &&
        !(is_packed(l->r) && l->scene->packed_never_wraps)) {
        address %= 64 * KiB;
    }
    g_assert_cmpint(address, <, MEMORY_BYTES / PLANES);
    return l->scene->memory[PLANES * address + plane];
}

static unsigned byte_pan(const Line *l)
{
    return l->at.screen_b ? 0 : l->r->cr[8] >> 5 & 3;
}

/* The address counter at a character clock: 4.29, 4.41, 4.44 */
static uint32_t counter_at(const Line *l, unsigned character)
{
    const uint8_t *cr = l->r->cr;

    return l->at.address + byte_pan(l) +
           character / (BIT_OF(cr[0x14], 5) ? 4 : BIT_OF(cr[0x17], 3) ? 2 : 1);
}

/* 4.41, 4.44, 8.32. Only the counter's low 16 bits are rotated. */
static uint8_t fetch(const Line *l, unsigned character, unsigned plane)
{
    const uint8_t *cr = l->r->cr;
    uint32_t address = counter_at(l, character);
    uint16_t low = address;

    if (BIT_OF(cr[0x14], 6)) {
        low = 4 * low + (low >> (BIT_OF(cr[0x1b], 1) ? 14 : 12)) % 4;
    } else if (!BIT_OF(cr[0x17], 6)) {
        low = 2 * low + BIT_OF(low, BIT_OF(cr[0x17], 5) ? 15 : 13);
    }
    address = (address & ~0xffff) + low;
    for (unsigned n = 0; n < 2; n++) {
        if (!BIT_OF(cr[0x17], n)) {
            address = with_bit(address, 13 + n, BIT_OF(l->at.row_scan, n));
        }
    }
    return plane_byte(l, address, plane);
}

/* 4.18 */
static uint8_t glyph_row(const Line *l, uint8_t code, uint8_t attribute)
{
    static const uint8_t kilobytes[] = { 0, 16, 32, 48, 8, 24, 40, 56 };
    uint8_t sr3 = l->r->sr[3];
    unsigned map = BIT_OF(attribute, 3) && BIT_OF(l->r->sr[4], 1)
                   ? 4 * BIT_OF(sr3, 5) + (sr3 >> 2 & 3)
                   : 4 * BIT_OF(sr3, 4) + (sr3 & 3);

    return plane_byte(l, kilobytes[map] * KiB + 32 * code + l->at.row_scan, 2);
}

/* 4.31, 4.32, 4.35 */
static bool has_cursor(const Line *l, unsigned character)
{
    const uint8_t *cr = l->r->cr;
    unsigned skew = cr[0x0b] >> 5 & 3;

    return l->scene->cursor_lit && !BIT_OF(cr[0x0a], 5) &&
           l->at.row_scan >= cr[0x0a] % 32 && l->at.row_scan <= cr[0x0b] % 32 &&
           character >= skew &&
           counter_at(l, character - skew) % 0x10000 ==
           256 * cr[0x0e] + cr[0x0f];
}

/* 4.41, 4.61 */
static unsigned text_dot(const Line *l, unsigned character, unsigned dot)
{
    uint8_t code = fetch(l, character, 0), attribute = fetch(l, character, 1);
    uint8_t mode = l->r->ar[0x10], glyph = glyph_row(l, code, attribute);
    unsigned background = attribute / 16;
    bool lit = dot < 8 ? BIT_OF(glyph, 7 - dot)
             : BIT_OF(mode, 2) && code >= 0xc0 && code <= 0xdf && glyph % 2;

    if (BIT_OF(mode, 1) && (attribute & 0x77) == 0x01 &&
        l->at.row_scan == l->r->cr[0x14] % 32) {
        lit = true;
    }
    if (BIT_OF(mode, 3) && background >= 8) {
        background -= 8;
        lit &= l->scene->blinking_lit;
    }
    return lit || has_cursor(l, character) ? attribute % 16 : background;
}

/* 4.16: between loads, the higher planes shift down into the lower. */
static uint8_t shifter(const Line *l, unsigned character, unsigned plane)
{
    uint8_t sr1 = l->r->sr[1];
    unsigned chain = BIT_OF(sr1, 4) ? 4 : BIT_OF(sr1, 2) ? 2 : 1;
    unsigned since = character % chain;

    return plane % chain + since < chain
           ? fetch(l, character - since, plane + since) : 0;
}

/* 4.55 */
static unsigned graphics_dot(const Line *l, unsigned character, unsigned dot)
{
    unsigned colour = 0;

    if (dot == 8) {
        return 0;
    }
    if (BIT_OF(l->r->gr[5], 6)) {
        return (shifter(l, character, dot / 2) >> (dot % 2 ? 0 : 4)) % 16;
    }
    if (BIT_OF(l->r->gr[5], 5)) {
        unsigned shift = 6 - 2 * (dot % 4);

        return (shifter(l, character, dot / 4) >> shift) % 4 +
               (shifter(l, character, 2 + dot / 4) >> shift) % 4 * 4;
    }
    for (unsigned plane = 0; plane < PLANES; plane++) {
        colour |= BIT_OF(shifter(l, character, plane), 7 - dot) << plane;
    }
    return colour;
}

/* 4.64, in dots to the left */
static int panning(const Line *l)
{
    const Registers *r = l->r;
    int value = r->ar[0x13];

    if (l->at.screen_b && BIT_OF(r->ar[0x10], 5)) {
        return 0;
    }
    if (is_packed(r)) {
        return value < 8 ? value >> BIT_OF(r->ar[0x10], 6) : 0;
    }
    if (BIT_OF(r->gr[6], 0) && BIT_OF(r->ar[0x10], 6)) {
        return 2 * MIN(value / 2, 3);
    }
    if (character_dots(r) == 9) {
        return value < 8 ? value + 1 : 0;
    }
    return value < 8 ? value : -1;
}

static uint32_t displayed_dot(const Line *l, int x)
{
    const Registers *r = l->r;
    unsigned character, dot;

    x += panning(l);
    if (x < 0) {
        return ANY_COLOUR;
    }
    character = x / character_dots(r);
    dot = x % character_dots(r);
    if (is_packed(r)) {
        x += 8 * byte_pan(l);
        return dac_output(r, plane_byte(l, l->at.address + x / 4, x % 4));
    }
    if (!BIT_OF(r->gr[6], 0)) {
        return dac_output(r, through_palette(r, text_dot(l, character, dot)));
    }
    if (BIT_OF(r->ar[0x10], 6)) {
        return dac_output(r, 16 * graphics_dot(l, character, dot & ~1) +
                             graphics_dot(l, character, dot | 1));
    }
    return dac_output(r, through_palette(r, graphics_dot(l, character, dot)));
}

/* From line @y - 1 to line @y, whose registers are @r: 4.30, 4.40, 4.45 */
static void count_line(Counters *at, const Registers *r, unsigned y)
{
    if (y == first_line_of_screen_b(r)) {
        *at = (Counters) { .screen_b = true };
    } else if (BIT_OF(r->cr[9], 7) && !at->repeated) {
        at->repeated = true;
    } else if (at->row_scan == r->cr[9] % 32) {
        at->address += 2 * (r->cr[0x13] + 256 * BIT_OF(r->cr[0x1b], 4));
        at->row_scan = 0;
        at->repeated = false;
    } else {
        at->row_scan = (at->row_scan + 1) % 32;
        at->repeated = false;
    }
}

/* In dots and lines: 4.62, 8.32 */
typedef struct Margins {
    int left, right, top, bottom;
} Margins;

static Margins margins(const Scene *scene)
{
    const Registers *r = scene->lines;
    Blank across = blank_characters(r), down = blank_lines(r);

    if (!scene->border || BIT_OF(r->cr[0x1b], 5)) {
        return (Margins) {};
    }
    return (Margins) {
        (r->cr[0] + 5 - across.end) * character_dots(r),
        (across.first - r->cr[1] - 1) * character_dots(r),
        total_lines(r) - down.end,
        MAX((int)(down.first - reference_lines(r)), 0),
    };
}

static uint32_t border_colour(const Line *l)
{
    return is_packed(l->r) && l->scene->packed_border
           ? widen(*l->scene->packed_border) : dac_output(l->r, l->r->ar[0x11]);
}

static bool is_dark(const Registers *r, int y)
{
    Blank blank = blank_lines(r);

    return BIT_OF(r->sr[1], 5) ||
           (!BIT_OF(r->cr[0x1b], 5) && y >= (int)blank.first &&
            y < (int)blank.end);
}

Picture reference_picture(const Scene *scene)
{
    const Registers *first = scene->lines;
    int dots = (first->cr[1] + 1) * character_dots(first);
    int lines = reference_lines(first), zoom = 1 + BIT_OF(first->sr[1], 3);
    Margins m = margins(scene);
    Picture p = { zoom * (m.left + dots + m.right), m.top + lines + m.bottom };
    Line l = { scene, .at = {
        first->cr[0x0d] + (first->cr[0x0c] << 8) +
        (BIT_OF(first->cr[0x1b], 0) << 16), first->cr[8] % 32,
    } };
    uint32_t *next = p.pixels = g_new(uint32_t, p.width * p.height);

    for (int y = -m.top; y < lines + m.bottom; y++) {
        bool displayed = y >= 0 && y < lines;

        /* The top and bottom borders go with the nearest displayed line. */
        l.r = &scene->lines[CLAMP(y, 0, lines - 1)];
        if (y > 0) {
            count_line(&l.at, l.r, y);
        }
        for (int column = 0; column < p.width; column++) {
            int x = column / zoom - m.left;

            *next++ = is_dark(l.r, y) ? 0 :
                      displayed && x >= 0 && x < dots ? displayed_dot(&l, x) :
                      border_colour(&l);
        }
    }
    return p;
}
