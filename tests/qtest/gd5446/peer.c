/*
 * QTests: seeded blits, registers, memory and pictures, beside cirrus-vga
 *
 * The cards must agree. The dice avoid only what differences.c shows to differ.
 * LAGUNA_SEED in the environment gives other rolls.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define AREA            (32 * KiB)
#define SOURCE          (AREA / 2)
#define BLITS_PER_DEPTH 500
#define REGISTER_WRITES 3000
#define MEMORY_ACCESSES 3000
#define PICTURES        60

/* Ours, and then the peer */
static Card *cards[2];
static GRand *dice;

#define ON_BOTH(c) for (Card **each = cards, *c; \
                        each < cards + 2 && (c = *each); each++)

static void open_cards(Card *ours, Card *peer, uint32_t seed)
{
    cards[0] = ours;
    cards[1] = peer;
    dice = g_rand_new_with_seed(seed ^ g_str_hash(getenv("LAGUNA_SEED") ?: ""));
}

static void close_cards(void)
{
    ON_BOTH(c) {
        card_close(c);
    }
    g_rand_free(dice);
}

static unsigned roll(unsigned sides)
{
    return g_rand_int_range(dice, 0, sides);
}

#define PICK(...) (BYTE_LIST(__VA_ARGS__)[roll(sizeof(BYTE_LIST(__VA_ARGS__)))])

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

/* Make it a blit that the manual forbids, or leaves open. */
static void spoil(Blit *b, unsigned depth)
{
    uint8_t kind = b->mode & ~DEPTH(4);

    if (kind & PATTERN) {
        b->mode |= (kind & EXPAND || depth != 3 ? PICK(0, FROM_HOST) : 0) |
                   PICK(0, BACKWARDS);
        b->mode |= b->extensions & SOLID ? PICK(0, TRANSPARENT) : 0;
    } else if (!(kind & (EXPAND | FROM_HOST | BACKWARDS))) {
        b->mode |= PICK(0, TRANSPARENT);
        b->rop = PICK(SRCCOPY, 0x59, 0x05, 0x6d, 0xd0);
        b->from_pitch = b->to_pitch + depth * PICK(0, 0, 4);
        b->from = b->to + depth * roll(40) - depth * 20;
        if (depth == 1 && roll(2)) {
            b->mode |= BACKWARDS;
            b->to += SOURCE;
            b->from += SOURCE;
        }
    }
    if (!(b->mode & TRANSPARENT)) {
        b->extensions |= PICK(0, INVERT);
    }
}

static size_t host_bytes(const Blit *b, unsigned depth)
{
    if (!(b->mode & FROM_HOST)) {
        return 0;
    }
    if (b->mode & PATTERN) {
        return b->extensions & SOLID && !(b->mode & TRANSPARENT) ? 0 :
               b->mode & EXPAND ? 8 : 64 * depth;
    }
    return ROUND_UP(b->rows * (b->mode & EXPAND
                               ? DIV_ROUND_UP(b->bytes / depth, 8)
                               : ROUND_UP(b->bytes, 4)), 4);
}

static void compare_blit(unsigned depth, bool spoilt)
{
    static uint8_t data[AREA], results[2][AREA];
    uint32_t port = spoilt && roll(2) ? 16 * MiB : MiB;
    Blit b = random_blit(depth);
    size_t size;

    if (spoilt) {
        spoil(&b, depth);
    }
    size = host_bytes(&b, depth);
    roll_bytes(data, size);
    for (unsigned i = 0; i < 2; i++) {
        run_blit(cards[i], &b);
        if (size) {
            poke(cards[i], port, data, size);
        }
        assert_hex(r8(cards[i], BLT_CONTROL) & BUSY, 0);
        peek(cards[i], 0, results[i], AREA);
    }
    if (memcmp(results[0], results[1], AREA)) {
        g_error("mode 0x%02x, ROP 0x%02x, extensions 0x%02x, clip %u, %ux%u",
                b.mode, b.rop, b.extensions, b.clip, b.bytes, b.rows);
    }
}

static void compare_blits(unsigned depth, bool spoilt)
{
    uint8_t memory[AREA];

    for (unsigned n = 0; n < BLITS_PER_DEPTH / (1 + spoilt); n++) {
        if (n % 10 == 0) {
            roll_bytes(memory, sizeof(memory));
            ON_BOTH(c) {
                set_depth(c, 8 * depth);
                poke(c, 0, memory, sizeof(memory));
            }
        }
        compare_blit(depth, spoilt);
    }
}

static void test_blits(const void *data)
{
    unsigned depth = GPOINTER_TO_UINT(data);

    open_cards(card_open(""), peer_open(""), depth);
    compare_blits(depth, false);
    g_assert_cmpint(count_logged(cards[0], "card:"), ==, 0);
    compare_blits(depth, true);
    close_cards();
}

/* Every index at which cirrus-vga has a register */
static const struct {
    uint16_t port;
    uint8_t count;
} files[] = { { VGA_SEQ_I, 0x20 }, { VGA_GFX_I, 0x3a }, { VGA_CRT_IC, 0x28 } };

/* The bits that are reserved here, or that cirrus-vga has no hardware for */
static const uint8_t unlike_bits[ARRAY_SIZE(files)][0x40] = {
    { [0x02] = 0xf0, [0x08] = 0x84, [0x0b ... 0x0e] = 0x80, [0x0f] = 0x27,
      [0x12] = 0x78, [0x13] = 0xc0, [0x16] = 0xf0, [0x17] = 0x09,
      [0x18] = 0x01, [0x19 ... 0x1a] = 0xff, [0x1f] = 0x80 },
    { [0x0b] = 0xc0, [0x0c ... 0x0e] = 0xff, [0x16 ... 0x1f] = 0xff,
      [0x2f] = 0x80, [0x30] = 0x02, [0x31] = 0x19, [0x33] = 0xe0,
      [0x38 ... 0x39] = 0xff },
    { [0x1d] = 0x01, [0x1e ... 0x21] = 0xff, [0x23] = 0xff, [0x25] = 0xff },
};

static void compare_register(unsigned file, uint8_t index)
{
    uint8_t ours = indexed_read(cards[0], files[file].port, index);
    uint8_t theirs = indexed_read(cards[1], files[file].port, index);

    if ((ours ^ theirs) & ~unlike_bits[file][index]) {
        g_error("index 0x%02x at 0x%x is 0x%02x, and 0x%02x on cirrus-vga",
                index, files[file].port, ours, theirs);
    }
}

static void compare_registers(void)
{
    for (unsigned file = 0; file < ARRAY_SIZE(files); file++) {
        for (unsigned index = 0; index < files[file].count; index++) {
            compare_register(file, index);
        }
    }
}

/* Only here does the end of the extended writes cut the two colours short. */
static void level_colours(void)
{
    set_gr(cards[1], 0x00, gr(cards[0], 0x00));
    set_gr(cards[1], 0x01, gr(cards[0], 0x01));
}

/* Through its port or through BAR1. No blit starts, and SR0 forgets nothing. */
static void write_indexed_register(void)
{
    unsigned file = roll(ARRAY_SIZE(files)), port = files[file].port;
    uint8_t index = roll(files[file].count), value = roll(256);
    bool in_bar = roll(2);

    value |= port == VGA_SEQ_I && index == 0x00;
    value &= port == VGA_GFX_I && index == 0x31 ? ~(START | AUTOSTART) : ~0;
    ON_BOTH(c) {
        if (in_bar) {
            w16(c, port - VGA_ATT_W, value << 8 | index);
        } else {
            indexed_write(c, port, index, value);
        }
    }
    if (port == VGA_GFX_I && index == 0x0b) {
        level_colours();
    }
    compare_register(file, index);
}

static void write_other_register(void)
{
    uint8_t attribute = roll(0x15), index = roll(256), value = roll(256);
    uint8_t offset = PICK(0x00, 0x04, 0x08, 0x0c, 0x10, 0x14, 0x18, 0x1c);
    uint32_t dword = g_rand_int(dice);

    ON_BOTH(c) {
        set_ar(c, attribute, value);
        set_colour(c, index, dword & 0x3f3f3f);
        set_hidden_dac(c, value);
        w32(c, 0x100 + offset, dword);
    }
    assert_hex(in(cards[0], VGA_ATT_R), in(cards[1], VGA_ATT_R));
    for (unsigned i = 0; i < 6; i++) {
        assert_hex(in(cards[0], VGA_PEL_MSK), in(cards[1], VGA_PEL_MSK));
    }
    assert_hex(get_colour(cards[0], index), get_colour(cards[1], index));
}

static void test_registers(void)
{
    /* The manual gives these reset values, and cirrus-vga has 0. */
    static const uint8_t reset_in_manual[] = {
        0x00, 0x0b, 0x0c, 0x0d, 0x0e, 0x1b, 0x1c, 0x1d, 0x1e,
    };

    open_cards(card_open_bare(""), peer_open_bare(""), 5);
    assert_hex(gr(cards[0], 0x18), gr(cards[1], 0x18));
    for (size_t i = 0; i < ARRAY_SIZE(reset_in_manual); i++) {
        set_sr(cards[1], reset_in_manual[i], sr(cards[0], reset_in_manual[i]));
    }
    for (unsigned n = 0; n < REGISTER_WRITES; n++) {
        if (n % 100 == 0) {
            compare_registers();
        }
        if (roll(10)) {
            write_indexed_register();
        } else {
            write_other_register();
        }
    }
    close_cards();
}

static void set_both(unsigned port, uint8_t index, uint8_t value)
{
    ON_BOTH(c) {
        indexed_write(c, port, index, value);
    }
}

/* Banks and colour expansion; the pixels stay inside the first megabyte. */
static void roll_packed_path(void)
{
    uint8_t extended = PICK(0, 0, 0x02, 0x06, 0x14);

    set_both(VGA_SEQ_I, 0x07, PICK(0x01, 0x11, 0x27, 0xf5));
    set_both(VGA_GFX_I, 0x0b, extended | PICK(0x00, 0x01) |
                              (extended ? 0 : PICK(0x00, 0x20)));
    level_colours();
    set_both(VGA_SEQ_I, 0x02, 0xff);
    set_both(VGA_GFX_I, 0x05, extended & 0x04 ? PICK(0x40, 0x44, 0x45) : 0x40);
    set_both(VGA_GFX_I, 0x09, roll(extended ? 4 : 56));
    set_both(VGA_GFX_I, 0x0a, roll(extended ? 4 : 56));
    set_both(VGA_GFX_I, PICK(0x00, 0x01, 0x10, 0x11), roll(256));
}

static void roll_planar_path(void)
{
    set_both(VGA_SEQ_I, 0x02, roll(16));
    set_both(VGA_GFX_I, 0x05, roll(4) | PICK(0x00, 0x08));
    set_both(VGA_GFX_I, PICK(0x00, 0x01, 0x02, 0x07), roll(16));
    set_both(VGA_GFX_I, PICK(0x03, 0x04, 0x08), roll(256));
}

static void compare_access(uint32_t address)
{
    uint32_t size = PICK(1, 2, 4), value = g_rand_int(dice), found[2] = {};
    bool is_write = roll(3);

    for (unsigned i = 0; i < 2; i++) {
        if (is_write) {
            bus_put(cards[i], address, &value, size);
        } else {
            bus_get(cards[i], address, &found[i], size);
        }
    }
    assert_hex(found[0], found[1]);
}

static void test_memory(const void *planar)
{
    g_autofree uint8_t *memory = g_malloc(MiB);

    open_cards(card_open(""), peer_open(""), 6);
    roll_bytes(memory, MiB);
    ON_BOTH(c) {
        poke(c, 0, memory, MiB);
        set_sr(c, 0x07, planar ? 0x00 : 0x11);
        set_sr(c, 0x04, planar ? 0x06 : 0x0e);
    }
    for (unsigned n = 0; n < MEMORY_ACCESSES; n++) {
        if (n % 5 == 0) {
            (planar ? roll_planar_path : roll_packed_path)();
        }
        compare_access((planar || roll(2) ? VGA_WINDOW : cards[0]->memory) +
                       PICK(0, 1) * 32 * KiB + roll(4 * KiB));
    }
    set_both(VGA_GFX_I, 0x0b, 0);
    peek(cards[1], 0, memory, MiB);
    assert_memory(cards[0], 0, memory, MiB);
    close_cards();
}

static void roll_cursor(void)
{
    uint32_t colour = g_rand_int(dice) & 0x3f3f3f;

    set_both(VGA_SEQ_I, 0x12, 0x02);
    ON_BOTH(c) {
        set_colour(c, 0x00, colour);
        set_colour(c, 0x0f, colour ^ 0x2a1507);
    }
    set_both(VGA_SEQ_I, 0x10 | roll(8) << 5, roll(40));
    set_both(VGA_SEQ_I, 0x11 | roll(8) << 5, roll(20));
    set_both(VGA_SEQ_I, 0x13, roll(64));
    set_both(VGA_SEQ_I, 0x12, PICK(0x00, 0x00, 0x01, 0x05));
}

/* Each has a new height, or cirrus-vga would not draw it all again. */
static void roll_mode(unsigned n)
{
    uint8_t hdr = PICK(0x00, 0x01, 0x80, 0xc0, 0xc1, 0xc5, 0xe1, 0xe5, 0xf0);
    uint32_t start = 4 * roll(128 * KiB);

    set_both(VGA_SEQ_I, 0x07, roll(16) << 4 | roll(8) << 1 | 1);
    set_both(VGA_SEQ_I, 0x01, PICK(0x00, 0x01));
    set_both(VGA_CRT_IC, 0x01, 19 + roll(30));
    set_both(VGA_CRT_IC, 0x07, 0x3c);
    set_both(VGA_CRT_IC, 0x12, 100 + n);
    set_both(VGA_CRT_IC, 0x13, 200 + roll(56));
    set_both(VGA_CRT_IC, 0x14, PICK(0x00, 0x40));
    set_both(VGA_CRT_IC, 0x17, PICK(0x03, 0xa3, 0xc3, 0xe3));
    set_both(VGA_CRT_IC, 0x1a, PICK(0x00, 0x00, 0x01));
    set_both(VGA_CRT_IC, 0x1b, 0x20 | PICK(0x00, 0x02));
    set_both(VGA_GFX_I, 0x06, PICK(0x01, 0x05));
    ON_BOTH(c) {
        set_start(c, start);
        set_hidden_dac(c, hdr);
        step(c, 100 * MS);
    }
}

/* The cards widen the palette, and 16 bpp under a cursor, in different ways. */
static void compare_pictures(void)
{
    const Picture *theirs = look(cards[1]);
    uint8_t depth = sr(cards[1], 0x07) & 0x0e;
    uint32_t bits = sr(cards[1], 0x12) ? 0xf8f8f8 :
                    depth && depth <= 0x08 ? 0xffffff : 0xfcfcfc;

    assert_size(cards[0], theirs->width, theirs->height);
    for (int i = 0; i < theirs->width * theirs->height; i++) {
        if ((cards[0]->picture.pixels[i] ^ theirs->pixels[i]) & bits) {
            g_error("with SR7 0x%02x, pixel %d,%d is 0x%06x, and 0x%06x on "
                    "cirrus-vga", sr(cards[1], 0x07), i % theirs->width,
                    i / theirs->width, cards[0]->picture.pixels[i],
                    theirs->pixels[i]);
        }
    }
}

static void test_pictures(void)
{
    const size_t size = 5 * MiB / 4;
    g_autofree uint8_t *noise = g_malloc(size);

    open_cards(card_open(""), peer_open(""), 7);
    roll_bytes(noise, size);
    ON_BOTH(c) {
        poke(c, 0, noise, size);
        poke(c, 4 * MiB - 16 * KiB, noise, 16 * KiB);
        for (unsigned i = 0; i < 256; i++) {
            set_colour(c, i, ldl_le_p(noise + 4 * i) & 0x3f3f3f);
        }
    }
    for (unsigned n = 0; n < PICTURES; n++) {
        roll_cursor();
        roll_mode(n);
        compare_pictures();
    }
    close_cards();
}

void add_peer_cases(void)
{
    for (unsigned depth = 1; depth <= 4; depth++) {
        g_autofree char *path = g_strdup_printf("gd5446/peer/random/%u-bpp",
                                                8 * depth);

        qtest_add_data_func(path, GUINT_TO_POINTER(depth), test_blits);
    }
    add_case("peer/random/registers", test_registers);
    qtest_add_data_func("gd5446/peer/random/packed-memory", NULL, test_memory);
    qtest_add_data_func("gd5446/peer/random/planes", "planar", test_memory);
    add_case("peer/random/pictures", test_pictures);
}
