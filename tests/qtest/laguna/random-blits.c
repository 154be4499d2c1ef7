/*
 * QTests: seeded random blits against a reference that works bit by bit
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define BLITS       1200
#define LINE        256
#define MEMORY      MiB
#define LAST_LINES  48
#define FIRST_LINE  (MEMORY / LINE - LAST_LINES)
#define HOST_BYTES  (40 * 300)

enum { COLOUR = 1, HOST_COLOUR = 2, MONO = 5, HOST_MONO = 6, SOLID = 7 };

typedef struct Operand {
    unsigned input;
    bool pattern;
    unsigned x;
    unsigned y;
} Operand;

typedef struct Blit {
    unsigned depth, x, y, width, height, rop, pattern_x, pattern_y;
    bool in_bytes, upward, swizzle, transparent, invert, op2_is_op1;
    uint32_t foreground, background, mask;
    Operand op[2];
    uint8_t host[HOST_BYTES];
} Blit;

/* The blits work at the end of the memory, and often past it. */
static uint8_t memory[LAST_LINES * LINE];
static GRand *dice;

static unsigned roll(unsigned sides)
{
    return g_rand_int_range(dice, 0, sides);
}

static uint8_t byte_at(unsigned x, unsigned y)
{
    size_t offset = (size_t)(y - FIRST_LINE) * LINE + x;

    return offset < sizeof(memory) ? memory[offset] : 0;
}

static unsigned row_bytes(const Blit *b)
{
    return b->in_bytes ? b->width : b->width * b->depth;
}

static unsigned host_row_bytes(const Blit *b, const Operand *op)
{
    unsigned pixels = DIV_ROUND_UP(row_bytes(b), b->depth);

    return op->input == HOST_MONO ? DIV_ROUND_UP(op->x + pixels, 32) * 4 :
           op->input == HOST_COLOUR ? ROUND_UP(op->x + row_bytes(b), 4) : 0;
}

static unsigned left_byte(const Blit *b)
{
    return b->in_bytes ? b->x : b->x * b->depth;
}

static unsigned line_of(const Blit *b, unsigned y, unsigned row)
{
    return b->upward ? y - row : y + row;
}

static bool mono_bit(const Blit *b, const Operand *op, unsigned n, unsigned row)
{
    unsigned bit = op->x + n;
    uint8_t byte;

    if (op->pattern) {
        bit = left_byte(b) / b->depth + n + b->pattern_x;
        byte = byte_at(op->x / 8 + (line_of(b, b->y, row) + b->pattern_y) % 8,
                       op->y);
    } else if (op->input == HOST_MONO) {
        byte = b->host[row * host_row_bytes(b, op) + bit / 8];
    } else {
        byte = byte_at(bit / 8, line_of(b, op->y, row));
    }
    return byte >> (b->swizzle ? 7 - bit % 8 : bit % 8) & 1;
}

/* Byte @i of the row, as the operand has it */
static uint8_t operand_byte(const Blit *b, const Operand *op, unsigned i,
                            unsigned row)
{
    unsigned n = i / b->depth, lane = i % b->depth;
    unsigned column = (left_byte(b) / b->depth + n + b->pattern_x) % 8;
    unsigned line = (line_of(b, b->y, row) + b->pattern_y) % 8;

    switch (op->input) {
    case SOLID:
        return b->background >> 8 * lane;
    case MONO:
    case HOST_MONO:
        return (mono_bit(b, op, n, row) ? b->foreground : b->background) >>
               8 * lane;
    case HOST_COLOUR:
        return b->host[row * host_row_bytes(b, op) + op->x + i];
    }
    if (!op->pattern) {
        return byte_at(op->x * b->depth + i, line_of(b, op->y, row));
    }
    if (b->depth > 2) {
        return byte_at((op->x + line % 4 * 8 + column) * b->depth + lane,
                       op->y + line / 4);
    }
    return byte_at((op->x + line * 8 + column) * b->depth + lane, op->y);
}

static bool is_drawn(const Blit *b, const Operand *op2, unsigned n,
                     unsigned row)
{
    bool opaque = false;

    if (!b->transparent) {
        return true;
    }
    if (op2->input == MONO || op2->input == HOST_MONO) {
        return mono_bit(b, op2, n, row) != b->invert;
    }
    for (unsigned lane = 0; lane < b->depth; lane++) {
        opaque |= operand_byte(b, op2, n * b->depth + lane, row) !=
                  (uint8_t)(b->background >> 8 * lane);
    }
    return opaque != b->invert;
}

static void reference_blit(const Blit *b)
{
    const Operand *op2 = &b->op[!b->op2_is_op1];

    for (unsigned row = 0; row < b->height; row++) {
        size_t start = (size_t)(line_of(b, b->y, row) - FIRST_LINE) * LINE;
        uint8_t line[LINE];

        if (start >= sizeof(memory)) {
            continue;
        }
        memcpy(line, memory + start, LINE);
        for (unsigned i = 0; i < row_bytes(b) && left_byte(b) + i < LINE; i++) {
            uint8_t *d = &line[left_byte(b) + i];
            uint8_t s = operand_byte(b, &b->op[0], i, row);
            uint8_t p = operand_byte(b, op2, i, row);

            for (unsigned bit = 0; bit < 8; bit++) {
                unsigned index = (p >> bit & 1) * 4 + (s >> bit & 1) * 2 +
                                 (*d >> bit & 1);

                if (b->mask >> (i % b->depth * 8 + bit) & 1 &&
                    is_drawn(b, op2, i / b->depth, row)) {
                    *d = (*d & ~(1 << bit)) | (b->rop >> index & 1) << bit;
                }
            }
        }
        memcpy(memory + start, line, LINE);
    }
}

static unsigned random_line(const Blit *b)
{
    return FIRST_LINE + roll(LAST_LINES) + (b->upward ? b->height : 0);
}

static Operand random_operand(const Blit *b, bool from_host)
{
    static const uint8_t inputs[] = {
        COLOUR, COLOUR, MONO, SOLID, HOST_COLOUR, HOST_MONO,
    };
    Operand op = { inputs[roll(from_host ? 6 : 4)], .y = random_line(b) };

    /* A part of a pixel from the host would have no whole to compare. */
    if (op.input == HOST_COLOUR && b->in_bytes && b->transparent) {
        op.input = COLOUR;
    }
    op.pattern = (op.input == COLOUR || op.input == MONO) && !roll(3);
    op.x = op.input == HOST_COLOUR ? roll(4) :
           op.input == HOST_MONO ? roll(32) :
           op.input == MONO ? roll(8 * LINE) : roll(2) * roll(LINE / b->depth);
    return op;
}

static void randomize(Blit *b)
{
    bool whole_lines = !roll(6);

    b->depth = 1 + roll(4);
    b->in_bytes = !roll(4);
    b->upward = roll(2);
    b->swizzle = !roll(4);
    b->transparent = !roll(4);
    b->invert = roll(2);
    b->op2_is_op1 = !roll(10);
    b->rop = roll(2) ? roll(256) : roll(2) ? 0xcc : 0xf0;
    b->x = whole_lines ? 0 : roll(LINE / (b->in_bytes ? 1 : b->depth) + 4);
    b->width = (whole_lines ? LINE + 3 : roll(LINE / 2)) /
               (b->in_bytes ? 1 : b->depth);
    b->height = roll(12);
    b->y = random_line(b);
    b->pattern_x = roll(8);
    b->pattern_y = roll(8);
    b->foreground = g_rand_int(dice);
    /* Often a colour that is in the memory, so that keys match */
    b->background = roll(2) ? g_rand_int(dice) : 0;
    b->mask = roll(4) ? UINT32_MAX : g_rand_int(dice);
    b->op[0] = random_operand(b, true);
    b->op[1] = random_operand(b, !host_row_bytes(b, &b->op[0]) &&
                                 b->op[0].input != HOST_COLOUR &&
                                 b->op[0].input != HOST_MONO);
    for (size_t i = 0; i < sizeof(b->host); i++) {
        b->host[i] = roll(3) ? roll(256) : 0;
    }
}

static void device_blit(Card *c, const Blit *b)
{
    unsigned bytes = b->height * MAX(host_row_bytes(b, &b->op[0]),
                                     host_row_bytes(b, &b->op[1]));

    w16(c, CONTROL, ENGINE_DEPTH(8 * b->depth) | ENGINE_LINEAR |
        (b->swizzle ? SWIZZLE : 0));
    w32(c, FGCOLOR, b->foreground);
    w32(c, BGCOLOR, b->background);
    w32(c, BITMASK, b->mask);
    w16(c, PATOFF, b->pattern_y << 8 | b->pattern_x);
    w16(c, DRAWDEF, b->invert << 9 | b->transparent << 8 | b->rop);
    w16(c, BLTDEF, b->upward << 15 | 0x1100 | b->op2_is_op1 << 11 |
        b->op[0].pattern << 7 | b->op[0].input << 4 | b->op[1].pattern << 3 |
        b->op[1].input);
    for (unsigned n = 0; n < 2; n++) {
        w32(c, (n ? OP2_RDRAM : OP1_RDRAM) + (b->op[n].input == MONO ? 4 : 0),
            XY(b->op[n].x, b->op[n].y));
    }
    w32(c, b->in_bytes ? OP0_MRDRAM : OP0_RDRAM, XY(b->x, b->y));
    w32(c, b->in_bytes ? MBLTEXT_EX : BLTEXT_EX, XY(b->width, b->height));
    for (unsigned sent = 0; sent < bytes; sent += 0x800) {
        bus_put(c, c->mmio + HOSTDATA, b->host + sent,
                MIN(bytes - sent, 0x800));
    }
}

static void test_random_blits(void)
{
    g_autoptr(Card) c = card_open(",vgamem_mb=1");
    g_autofree Blit *b = g_new(Blit, 1);

    dice = g_rand_new_with_seed(model->device_id);
    w8(c, TILE_CTRL, LINE / 128);
    for (unsigned n = 0; n < BLITS; n++) {
        if (n % 16 == 0) {
            for (size_t i = 0; i < sizeof(memory); i++) {
                memory[i] = i / 8 % 3 ? roll(256) : 0;
            }
            poke(c, FIRST_LINE * LINE, memory, sizeof(memory));
        }
        randomize(b);
        reference_blit(b);
        device_blit(c, b);
        assert_memory(c, FIRST_LINE * LINE, memory, sizeof(memory));
    }
    g_rand_free(dice);
}

void add_random_blit_cases(void)
{
    add_case("engine/random", test_random_blits);
}
