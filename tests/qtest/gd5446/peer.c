/*
 * QTests: the card beside QEMU's cirrus-vga
 *
 * Random blits must agree. Where cirrus-vga departs from the manual, a case
 * shows that we follow the manual and that it does not.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define AREA            (32 * KiB)
#define SOURCE          (AREA / 2)
#define BLITS_PER_DEPTH 500

static GRand *dice;

static unsigned roll(unsigned sides)
{
    return g_rand_int_range(dice, 0, sides);
}

static void roll_bytes(uint8_t *bytes, size_t size)
{
    /* Half are from so few values that the key colour is met. */
    for (size_t i = 0; i < size; i++) {
        bytes[i] = roll(2) ? roll(2) : roll(256);
    }
}

/* A move within one area, in the direction that leaves its source whole */
static void make_overlap(Blit *b)
{
    b->from_pitch = b->to_pitch;
    b->from = MAX(b->to + roll(600), 300) - 300;
    if (b->from < b->to) {
        b->mode |= BACKWARDS;
        b->to += (b->rows - 1) * b->to_pitch + b->bytes - 1;
        b->from += (b->rows - 1) * b->to_pitch + b->bytes - 1;
    }
}

static Blit random_blit(unsigned depth)
{
    static const uint8_t modes[] = {
        0, 0, FROM_HOST, TRANSPARENT, PATTERN, EXPAND, EXPAND | FROM_HOST,
        EXPAND | PATTERN, EXPAND | PATTERN,
    };
    Blit b = {
        .bytes = depth * (8 + roll(60)),
        .rows = 1 + roll(20),
        .to = depth * (100 + roll(1000)),
        .to_pitch = 4 * depth * (17 + roll(16)),
        .from = SOURCE + 256 * roll(8),
        .from_pitch = 272 + roll(200),
        .mode = modes[roll(ARRAY_SIZE(modes))],
        .foreground = g_rand_int(dice),
        .background = g_rand_int(dice),
        .key = roll(2) * 0x0101,
    };

    do {
        b.rop = roll(3) ? rop_codes[roll(16)] : SRCCOPY;
    } while (b.rop == 0x90 || b.rop == 0xda);

    if (b.mode == TRANSPARENT) {
        b.mode = depth <= 2 ? TRANSPARENT : 0;
        b.rop = SRCCOPY;
        b.from_pitch &= ~1;
    } else if (b.mode == (EXPAND | PATTERN) && roll(2)) {
        b.extensions = SOLID;
    } else if (b.mode & (EXPAND | PATTERN)) {
        b.mode |= b.mode & EXPAND && (depth == 3 || roll(2)) ? TRANSPARENT : 0;
        b.clip = roll(8) * (depth != 3 ? 1 : b.mode & EXPAND ? 3 : 0);
    } else if (!b.mode && roll(2)) {
        make_overlap(&b);
    }
    b.mode |= DEPTH(depth);
    return b;
}

static size_t host_bytes(const Blit *b, unsigned depth)
{
    if (!(b->mode & FROM_HOST)) {
        return 0;
    }
    return ROUND_UP(b->rows * (b->mode & EXPAND
                               ? DIV_ROUND_UP(b->bytes / depth, 8)
                               : ROUND_UP(b->bytes, 4)), 4);
}

static void compare_blit(Card **cards, unsigned depth)
{
    static uint8_t data[AREA], results[2][AREA];
    Blit b = random_blit(depth);
    size_t size = host_bytes(&b, depth);

    roll_bytes(data, size);
    for (unsigned i = 0; i < 2; i++) {
        run_blit(cards[i], &b);
        if (size) {
            poke(cards[i], MiB, data, size);
        }
        assert_hex(r8(cards[i], BLT_CONTROL) & BUSY, 0);
        peek(cards[i], 0, results[i], AREA);
    }
    if (memcmp(results[0], results[1], AREA)) {
        g_error("mode 0x%02x, ROP 0x%02x, extensions 0x%02x, clip %u, %ux%u",
                b.mode, b.rop, b.extensions, b.clip, b.bytes, b.rows);
    }
}

static void test_random_blits(const void *data)
{
    unsigned depth = GPOINTER_TO_UINT(data);
    Card *cards[] = { card_open(""), peer_open() };
    uint8_t memory[AREA];

    dice = g_rand_new_with_seed(depth);
    for (unsigned n = 0; n < BLITS_PER_DEPTH; n++) {
        if (n % 10 == 0) {
            roll_bytes(memory, sizeof(memory));
            for (unsigned i = 0; i < 2; i++) {
                set_depth(cards[i], 8 * depth);
                poke(cards[i], 0, memory, sizeof(memory));
            }
        }
        compare_blit(cards, depth);
    }
    g_assert_cmpint(count_logged(cards[0], "card:"), ==, 0);
    card_close(cards[0]);
    card_close(cards[1]);
    g_rand_free(dice);
}

static bool holds(Card *c, uint32_t offset, const uint8_t *bytes, size_t size)
{
    g_autofree uint8_t *found = g_malloc(size);

    peek(c, offset, found, size);
    return !memcmp(found, bytes, size);
}

/* Each returns whether the card does as the manual says. */
typedef bool Difference(Card *c);

static bool nor_and_nand(Card *c)
{
    poke(c, 0, BYTES(0xaa, 0xaa, 0xcc));
    run_blit(c, BLIT(1, .to = 0, .from = 2, .rop = 0x90));
    run_blit(c, BLIT(1, .to = 1, .from = 2, .rop = 0xda));
    return holds(c, 0, BYTES(0x11, 0x77));
}

static bool dword_rows(Card *c)
{
    run_blit(c, BLIT(2, 2, .to_pitch = 2, .mode = EXPAND | FROM_HOST,
                     .extensions = DWORD_ROWS, .foreground = 1,
                     .background = 2));
    poke(c, MiB, BYTES(0x80, 0, 0, 0, 0x40, 0, 0, 0));
    return holds(c, 0, BYTES(1, 2, 2, 1));
}

static bool pattern_offset(Card *c)
{
    poke(c, SOURCE, BYTES(1));
    poke(c, SOURCE + 7 * 8, BYTES(8));
    run_blit(c, BLIT(1, 2, .to_pitch = 1, .from = SOURCE + 7, .mode = PATTERN));
    return holds(c, 0, BYTES(8, 1));
}

static bool pattern_alignment(Card *c)
{
    poke(c, SOURCE + 8, BYTES(0x80));
    run_blit(c, BLIT(2, .from = SOURCE + 8, .mode = PATTERN | EXPAND,
                     .foreground = 1, .background = 2));
    return holds(c, 0, BYTES(1, 2));
}

static void expand_inverted(Card *c, uint8_t mode)
{
    poke(c, SOURCE, BYTES(0x80));
    run_blit(c, BLIT(2, .from = SOURCE, .mode = EXPAND | mode,
                     .extensions = INVERT, .foreground = 1, .background = 2));
}

static bool inverted_transparent(Card *c)
{
    expand_inverted(c, TRANSPARENT);
    return holds(c, 0, BYTES(0, 1));
}

static bool inverted_opaque(Card *c)
{
    expand_inverted(c, 0);
    return holds(c, 0, BYTES(2, 1));
}

static bool zero_pitch(Card *c)
{
    run_blit(c, BLIT(2, .from = SOURCE, .from_pitch = 0, .mode = EXPAND,
                     .background = 2));
    return holds(c, 0, BYTES(2, 2));
}

static bool clipped_pattern_24(Card *c)
{
    set_depth(c, 24);
    poke(c, SOURCE, BYTES(1, 2, 3, 4, 5, 6));
    run_blit(c, BLIT(6, .from = SOURCE, .mode = PATTERN | DEPTH(3), .clip = 3));
    return holds(c, 0, BYTES(0, 0, 0, 4, 5, 6));
}

static bool keyed_odd_source(Card *c)
{
    poke(c, SOURCE, BYTES(1, 2, 3));
    run_blit(c, BLIT(2, .from = SOURCE + 1, .mode = TRANSPARENT | DEPTH(2)));
    return holds(c, 0, BYTES(2, 3));
}

static bool clipped_fill(Card *c)
{
    run_blit(c, BLIT(2, .mode = PATTERN | EXPAND, .extensions = SOLID,
                     .clip = 1, .foreground = 1));
    return holds(c, 0, BYTES(0, 1));
}

static bool reset_when_set(Card *c)
{
    run_blit(c, BLIT(4, .to = 16, .mode = FROM_HOST));
    w8(c, BLT_CONTROL, RESET);
    poke(c, 0, BYTES(1, 2, 3, 4));
    return holds(c, 0, BYTES(1, 2, 3, 4));
}

static bool feature_control(Card *c)
{
    out(c, VGA_IS1_RC, 0x18);
    return in(c, VGA_FTC_R) == 0x08;
}

static const struct {
    const char *name;
    Difference *run;
} differences[] = {
    { "nor-and-nand", nor_and_nand },
    { "dword-rows", dword_rows },
    { "pattern-offset", pattern_offset },
    { "pattern-alignment", pattern_alignment },
    { "inverted-transparent", inverted_transparent },
    { "inverted-opaque", inverted_opaque },
    { "zero-pitch", zero_pitch },
    { "clipped-pattern-24", clipped_pattern_24 },
    { "keyed-odd-source", keyed_odd_source },
    { "clipped-fill", clipped_fill },
    { "reset-when-set", reset_when_set },
    { "feature-control", feature_control },
};

static void test_difference(const void *data)
{
    Difference *run = differences[GPOINTER_TO_UINT(data)].run;
    g_autoptr(Card) c = card_open("");
    g_autoptr(Card) peer = peer_open();

    g_assert_true(run(c));
    g_assert_false(run(peer));
}

void add_peer_cases(void)
{
    for (unsigned depth = 1; depth <= 4; depth++) {
        g_autofree char *path = g_strdup_printf("gd5446/peer/random/%u-bpp",
                                                8 * depth);

        qtest_add_data_func(path, GUINT_TO_POINTER(depth), test_random_blits);
    }
    for (unsigned i = 0; i < ARRAY_SIZE(differences); i++) {
        g_autofree char *path = g_strconcat("gd5446/peer/differs/",
                                            differences[i].name, NULL);

        qtest_add_data_func(path, GUINT_TO_POINTER(i), test_difference);
    }
}
