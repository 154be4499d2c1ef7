/*
 * QTests: seeded random registers and memory, against the reference VGA
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "../laguna/manual.h"
#include "card.h"

#define PICTURES 60
#define FRAMES   30
#define MAX_LINES 128

typedef enum Kind { TEXT, CGA, PLANAR, COLOURS_256, PACKED } Kind;

typedef struct Trial {
    Card *c;
    GRand *random;
    Scene scene;
    Registers now;
    Registers lines[MAX_LINES];
} Trial;

static unsigned below(Trial *t, unsigned limit)
{
    return g_rand_int_range(t->random, 0, limit);
}

static bool one_in(Trial *t, unsigned n)
{
    return !below(t, n);
}

/* Random @bits in one case of @n, or else none */
static unsigned seldom(Trial *t, unsigned n, unsigned bits)
{
    return one_in(t, n) ? g_rand_int(t->random) & bits : 0;
}

/* A small picture in a raster of 100 characters by 80 counts */
static void choose_raster(Trial *t, Registers *r)
{
    unsigned blank_end = 96 + below(t, 4);
    uint8_t *cr = r->cr;

    cr[0x01] = 10 + below(t, 24);
    cr[0x02] = 36 + below(t, 3);
    cr[0x03] = 0x80 | blank_end % 32;
    cr[0x05] = BIT_OF(blank_end, 5) << 7;
    cr[0x06] = 78;
    cr[0x07] = 0;
    cr[0x10] = 70;
    cr[0x11] = 0x20 | 72 % 16;
    cr[0x12] = 20 + below(t, MAX_LINES / 2 - 20);
    cr[0x15] = cr[0x12] + (one_in(t, 6) ? -below(t, 12) : below(t, 5));
    cr[0x16] = 74 + below(t, 6);
    cr[0x1a] = 0x10;
    cr[0x1b] = seldom(t, 2, 0x82) | seldom(t, 4, 0x31);
    r->sr[1] = 0x01 | seldom(t, 2, 0x08) | seldom(t, 6, 0x14);
}

static void choose_addresses(Trial *t, Registers *r, Kind kind)
{
    static const uint16_t edges[] = { 0x1000, 0x2000, 0x4000, 0x8000, 0 };
    uint16_t start = one_in(t, 2) ? below(t, 0x10000)
                   : edges[below(t, ARRAY_SIZE(edges))] - below(t, 200);
    uint8_t *cr = r->cr;
    unsigned height = kind == TEXT ? below(t, 32) : seldom(t, 2, 3);

    cr[0x08] = seldom(t, 3, 0x60) | seldom(t, 10, 0x1f) |
               (one_in(t, 3) ? below(t, height + 1) : 0);
    cr[0x09] = height | seldom(t, 2, 0x80);
    cr[0x13] = below(t, one_in(t, 4) ? 256 : 20);
    cr[0x18] = one_in(t, 2) ? below(t, 64) : 0xff;
    cr[0x14] = 0;
    cr[0x17] = 0xc3;
    if (kind != PACKED) {
        cr[0x14] = below(t, height + 1) | seldom(t, 2, 0x40) |
                   seldom(t, 6, 0x20);
        cr[0x17] ^= seldom(t, 1, 0x60) | seldom(t, 3, 0x0f);
    }
    cr[0x0c] = start >> 8;
    cr[0x0d] = start;
}

static void choose_cursor(Trial *t, Registers *r)
{
    uint16_t at = 256 * r->cr[0x0c] + r->cr[0x0d] + below(t, r->cr[1] + 1);

    r->cr[0x0a] = below(t, r->cr[9] % 32 + 1) | seldom(t, 4, 0x20);
    r->cr[0x0b] = below(t, 32) | seldom(t, 2, 0x60);
    r->cr[0x0e] = at >> 8;
    r->cr[0x0f] = at;
}

static void choose_format(Trial *t, Registers *r, Kind kind)
{
    static const struct {
        uint8_t sr4, sr7, gr5, gr6, ar10, ar10_free;
    } formats[] = {
        [TEXT] = { 0x02, 0, 0x10, 0x0e, 0x00, 0xce },
        [CGA] = { 0x02, 0, 0x30, 0x0f, 0x01, 0x8e },
        [PLANAR] = { 0x06, 0, 0x00, 0x05, 0x01, 0x8e },
        [COLOURS_256] = { 0x06, 0, 0x40, 0x05, 0x41, 0x80 },
        [PACKED] = { 0x0e, 1, 0x40, 0x05, 0x01, 0xc0 },
    };

    r->sr[4] = formats[kind].sr4 | seldom(t, 3, 0x08);
    r->sr[7] = formats[kind].sr7;
    r->gr[5] = formats[kind].gr5;
    r->gr[6] = formats[kind].gr6;
    r->ar[0x10] = (r->ar[0x10] & 0x20) | formats[kind].ar10 |
                  seldom(t, 1, formats[kind].ar10_free);
    if (kind != PACKED) {
        r->gr[5] ^= seldom(t, 6, 0x60);
        r->ar[0x10] ^= seldom(t, 6, 0x40);
    }
}

static void choose_colours(Trial *t, Registers *r)
{
    for (unsigned i = 0; i < 16; i++) {
        r->ar[i] = below(t, 64);
    }
    r->ar[0x11] = below(t, 64);
    r->ar[0x12] = 0x0f ^ seldom(t, 4, 0x0f);
    r->ar[0x14] = below(t, 16);
    r->hidden_bits = seldom(t, 5, 0xff);
}

static void choose_registers(Trial *t, Registers *r, Kind kind)
{
    choose_raster(t, r);
    choose_addresses(t, r, kind);
    choose_cursor(t, r);
    choose_colours(t, r);
    r->ar[0x10] = seldom(t, 1, 0x20);
    r->ar[0x13] = seldom(t, 2, 0x0f);
    r->sr[3] = seldom(t, 2, 0x3f);
    choose_format(t, r, kind);
    if (kind != PACKED && (kind == TEXT || !BIT_OF(r->ar[0x10], 6)) &&
        one_in(t, kind == TEXT ? 2 : 8)) {
        r->sr[1] &= ~0x01;
    }
}

/* The same for this line and those after it */
static void apply(Trial *t, const Registers *r, unsigned line)
{
    change_registers(t->c, &t->now, r);
    t->now = *r;
    for (unsigned y = line; y < MAX_LINES; y++) {
        t->lines[y] = *r;
    }
}

/* Returns the number of pixels before the first that differs. */
static int agreement(const Picture *found, const Picture *expected)
{
    int i = 0;

    g_assert_cmpint(found->width, ==, expected->width);
    g_assert_cmpint(found->height, ==, expected->height);
    while (i < found->width * found->height &&
           (expected->pixels[i] == found->pixels[i] ||
            expected->pixels[i] == ANY_COLOUR)) {
        i++;
    }
    return i;
}

static void print_bytes(const char *name, const uint8_t *above,
                        const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!above || above[i] != bytes[i]) {
            g_printerr(" %s%zX=%02x", name, i, bytes[i]);
        }
    }
}

/* The first line's registers, and then those that change */
static void print_registers(const Trial *t)
{
    for (unsigned y = 0; y < reference_lines(t->lines); y++) {
        const Registers *r = &t->lines[y];

        if (!y || memcmp(r - 1, r, sizeof(*r))) {
            g_printerr("line %u:", y);
            print_bytes("SR", y ? r[-1].sr : NULL, r->sr, sizeof(r->sr));
            print_bytes("CR", y ? r[-1].cr : NULL, r->cr, sizeof(r->cr));
            print_bytes("GR", y ? r[-1].gr : NULL, r->gr, sizeof(r->gr));
            print_bytes("AR", y ? r[-1].ar : NULL, r->ar, sizeof(r->ar));
            g_printerr("\n");
        }
    }
}

/* The manual gives no phase for blinking, so any of the four may show. */
static void compare(Trial *t, unsigned number)
{
    const Picture *found = look(t->c);
    int best = 0;

    for (unsigned phases = 0; phases < 4; phases++) {
        Picture expected;

        t->scene.cursor_lit = BIT_OF(phases, 0);
        t->scene.blinking_lit = BIT_OF(phases, 1);
        expected = reference_picture(&t->scene);
        best = MAX(best, agreement(found, &expected));
        g_free(expected.pixels);
        if (best == found->width * found->height) {
            return;
        }
    }
    print_registers(t);
    g_error("picture %u differs from the reference at (%d, %d)", number,
            best % found->width, best / found->width);
}

static Trial *trial_new(Card *c, unsigned seed, bool border)
{
    Trial *t = g_new0(Trial, 1);
    Registers r = mode_12;

    t->c = c;
    t->random = g_rand_new_with_seed(2 * seed + chip->is_5446);
    t->scene = (Scene) { fill_with_noise(c, t->random), t->lines, border,
                         .packed_never_wraps = chip->is_5446 };
    t->now = r;
    change_registers(c, NULL, &r);
    for (unsigned i = 0; i < ARRAY_SIZE(r.dac); i++) {
        r.dac[i] = (g_rand_int(t->random) & 0x3f3f3f) | 1;
    }
    apply(t, &r, 0);
    if (!chip->is_5446) {
        static const uint32_t border_colour = 0x152a3f;

        /* The Laguna's packed modes have a DAC entry for the border. */
        w8(c, PALETTE_STATE, CURSOR_COLOURS);
        set_colour(c, 2, border_colour);
        w8(c, PALETTE_STATE, 0);
        t->scene.packed_border = &border_colour;
    }
    return t;
}

static void trial_free(Trial *t)
{
    g_rand_free(t->random);
    g_free((void *)t->scene.memory);
    g_free(t);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Trial, trial_free)

static void new_picture(Trial *t, Kind kind)
{
    Registers r = t->now;

    choose_registers(t, &r, kind);
    apply(t, &r, 0);
    step(t->c, 100 * MS);
}

static void check_pictures(Card *c, Kind kind)
{
    g_autoptr(Trial) t = trial_new(c, kind, false);

    for (unsigned i = 0; i < PICTURES; i++) {
        new_picture(t, kind);
        compare(t, i);
    }
}

static void test_text(Card *c)
{
    check_pictures(c, TEXT);
}

static void test_cga(Card *c)
{
    check_pictures(c, CGA);
}

static void test_planar(Card *c)
{
    check_pictures(c, PLANAR);
}

static void test_256_colours(Card *c)
{
    check_pictures(c, COLOURS_256);
}

static void test_packed(Card *c)
{
    check_pictures(c, PACKED);
}

static void test_border(Card *c)
{
    g_autoptr(Trial) t = trial_new(c, 10, true);

    for (unsigned i = 0; i < PICTURES; i++) {
        new_picture(t, i % (PACKED + 1));
        compare(t, i);
    }
}

/* A screendump redraws only what has changed: it must miss nothing. */
static void test_small_changes(Card *c)
{
    g_autoptr(Trial) t = trial_new(c, 11, false);
    uint8_t *memory = (uint8_t *)t->scene.memory;

    for (unsigned i = 0; i < FRAMES; i++) {
        const uint8_t *cr = t->now.cr;

        new_picture(t, i % (PACKED + 1));
        compare(t, i);
        for (unsigned n = 0; n < 3; n++) {
            /* Near the start at each width of address, or in screen B */
            uint16_t address = one_in(t, 4) ? 0
                             : (256 * cr[0x0c] + cr[0x0d]) << n;
            uint32_t at = PLANES * (address + below(t, 2000));

            for (unsigned byte = 0; byte < 64; byte++) {
                memory[at + byte] ^= 0xff;
            }
            poke(c, at, memory + at, 64);
            compare(t, i);
        }
    }
}

static void choose_change(Trial *t, Registers *r)
{
    switch (below(t, 10)) {
    case 0:
        for (unsigned i = below(t, 16); i < ARRAY_SIZE(r->dac); i += 16) {
            r->dac[i] ^= 0x152a15;
        }
        break;
    case 1:
        choose_colours(t, r);
        break;
    case 2:
    case 3:
        r->cr[0x13] = below(t, 40);
        break;
    case 4:
        r->ar[0x13] = below(t, 8);
        break;
    case 5:
        /* The start address waits for the next frame. */
        r->cr[0x0c] ^= 1;
        r->cr[0x0d] = below(t, 256);
        break;
    case 6:
        if (!BIT_OF(r->sr[7], 0) && BIT_OF(r->sr[1], 0)) {
            choose_format(t, r, below(t, PACKED));
        }
        break;
    case 7:
        r->sr[3] = below(t, 64);
        r->cr[0x0a] = below(t, 8);
        r->cr[0x0b] = below(t, 128);
        break;
    case 8:
        r->cr[0x18] = below(t, 64);
        break;
    default:
        r->sr[1] ^= seldom(t, 1, 0x20);
    }
}

static void check_beam(Card *c, bool border)
{
    g_autoptr(Trial) t = trial_new(c, 12 + border, border);

    for (unsigned i = 0; i < FRAMES; i++) {
        Registers first, r;
        unsigned lines;

        new_picture(t, i % (PACKED + 1));
        first = r = t->now;
        lines = reference_lines(&r);
        find_beam(c);
        for (unsigned y = 1 + below(t, 8); y < lines; y += 1 + below(t, 12)) {
            before_line(c, y);
            choose_change(t, &r);
            apply(t, &r, y);
        }
        before_line(c, lines);
        apply(t, &first, lines);
        to_vsync(c);
        compare(t, i);

        /* It stays until a frame without changes has ended. */
        to_line(c, below(t, lines));
        compare(t, i);
        to_vsync(c);
        apply(t, &first, 0);
        compare(t, i);
    }
}

static void test_beam(Card *c)
{
    check_beam(c, false);
}

static void test_beam_with_border(Card *c)
{
    check_beam(c, true);
}

void add_random_picture_cases(void)
{
    add_case("random/text", test_text);
    add_case("random/cga", test_cga);
    add_case("random/planar", test_planar);
    add_case("random/256-colours", test_256_colours);
    add_case("random/packed", test_packed);
    add_case("random/small-changes", test_small_changes);
    add_case("random/beam", test_beam);
    add_case_with(",border=on", "border/random", test_border);
    add_case_with(",border=on", "border/random-beam", test_beam_with_border);
}
