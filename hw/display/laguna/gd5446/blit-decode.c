/*
 * From the BitBLT registers to a blit
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "qemu/bswap.h"
#include "blit.h"
#include "registers.h"

#define S CL_ROP_SOURCE
#define D CL_ROP_DESTINATION

#define MAX_ROWS (R_BLT_HEIGHT_MASK + 1)

static void decode_rop(GD5446Blit *b, uint8_t code)
{
    static const struct {
        uint8_t code;
        int result;
    } rops[] = {
        { 0x0d, S }, { 0x59, S ^ D }, { 0x00, 0 }, { 0x0e, ~0 },
        { 0x05, S & D }, { 0x09, S & ~D }, { 0x50, ~S & D }, { 0x90, ~S & ~D },
        { 0x6d, S | D }, { 0xad, S | ~D }, { 0xd6, ~S | D }, { 0xda, ~S | ~D },
        { 0x06, D }, { 0x0b, ~D }, { 0xd0, ~S }, { 0x95, ~(S ^ D) },
    };

    for (size_t i = 0; i < ARRAY_SIZE(rops); i++) {
        if (rops[i].code == code) {
            b->rop = rops[i].result;
            return;
        }
    }
    b->rop = D;
    b->mistake = "GR32: this is none of the 16 raster operations";
}

/* The two colours' bytes alternate from GR10 on. */
static uint32_t decode_colour(const uint8_t *gr, unsigned low, unsigned rest)
{
    return gr[low] | gr[rest] << 8 | gr[rest + 2] << 16 |
           (uint32_t)gr[rest + 4] << 24;
}

/* A taller blit is forgiven, unless it is more work than the largest. */
static void decode_height(GD5446Blit *b, const uint8_t *gr)
{
    b->rows = FIELD_EX16(lduw_le_p(gr + A_GR22), BLT, FORGIVEN_HEIGHT) + 1;
    if (b->rows > MAX_ROWS) {
        b->mistake = "GR23: a blit cannot have more than 2048 rows";
        b->rows = MIN(b->rows, MAX_ROWS * GD5446_MAX_ROW / b->bytes);
    }
}

static void decode_pattern(GD5446Blit *b, const uint8_t *gr)
{
    bool from_host = FIELD_EX8(gr[A_GR30], GR30, FROM_HOST);
    bool solid = b->expand && FIELD_EX8(gr[A_GR33], GR33, SOLID);

    if (solid && (from_host || b->transparent)) {
        b->mistake = "GR30: a solid fill needs bits 3 and 2 to be 0";
    } else if (from_host) {
        b->mistake = "GR30: a pattern cannot come from the host";
    }
    if (solid && !b->transparent) {
        b->from = GD5446_FROM_COLOUR;
        b->expand = false;
        return;
    }
    b->from = GD5446_FROM_PATTERN;
    b->host_rows = from_host;
    b->source_step = GD5446_PATTERN_SIZE *
                     (b->expand ? 1 : GD5446_PATTERN_SIZE * b->depth);
}

static void decode_source(GD5446Blit *b, const uint8_t *gr)
{
    uint32_t mono_bytes = DIV_ROUND_UP(b->pixels, 8);

    if (FIELD_EX8(gr[A_GR30], GR30, PATTERN)) {
        decode_pattern(b, gr);
    } else if (FIELD_EX8(gr[A_GR30], GR30, FROM_HOST)) {
        b->from = GD5446_FROM_HOST;
        b->host_rows = b->rows;
        b->source_step = b->expand ? mono_bytes : b->bytes;
        if (!b->expand || FIELD_EX8(gr[A_GR33], GR33, DWORD_ROWS)) {
            b->source_step = ROUND_UP(b->source_step, sizeof(uint32_t));
        }
    } else if (b->expand) {
        b->source_step = mono_bytes;
    }
}

static void decode_direction(GD5446Blit *b, const uint8_t *gr)
{
    if (!FIELD_EX8(gr[A_GR30], GR30, BACKWARDS)) {
        return;
    }
    if (b->from != GD5446_FROM_MEMORY || b->expand) {
        b->mistake = "GR30: only a plain copy can go backwards";
        return;
    }
    if (b->transparent) {
        b->mistake = "GR30: a copy with a key colour cannot go backwards";
    }
    b->backwards = true;
    b->destination -= b->bytes - 1;
    b->source -= b->bytes - 1;
    b->destination_step = -b->destination_step;
    b->source_step = -b->source_step;
}

static void decode_clipping(GD5446Blit *b, const uint8_t *gr)
{
    uint8_t gr2f = gr[A_GR2F];
    uint32_t clip = b->depth == 3 ? FIELD_EX8(gr2f, GR2F, CLIP_24)
                                  : FIELD_EX8(gr2f, GR2F, CLIP) * b->depth;
    bool mono = FIELD_EX8(gr[A_GR30], GR30, EXPAND);

    if (b->from == GD5446_FROM_HOST) {
        b->clip = FIELD_EX8(gr2f, GR2F, FIRST_BYTE) * (mono ? 8 * b->depth : 1);
    }
    if (mono && FIELD_EX8(gr[A_GR33], GR33, CLIP_BACKGROUND)) {
        b->clip_background = b->expand ? MIN(b->clip + clip, b->bytes) : 0;
    } else if (mono || b->from == GD5446_FROM_PATTERN) {
        b->clip += clip;
    }
    b->clip = MIN(b->clip, b->bytes);
}

static void check_key(GD5446Blit *b)
{
    if (!b->transparent || b->expand) {
        return;
    }
    if (b->depth > 2) {
        b->transparent = false;
        b->rop = D;
        b->mistake = "GR30: the key colour works only at 8 and 16 bpp";
    } else if (b->rop != S) {
        b->by_pixel = true;
        b->mistake = "GR32: the key colour works only in a source copy";
    }
}

/* By how many bytes the destination of row @n is ahead of its source */
static int32_t lead(const GD5446Blit *b, uint32_t n)
{
    int32_t lag = b->destination - b->source +
                  n * (b->destination_step - b->source_step);

    return b->backwards ? -lag : lag;
}

int32_t gd5446_blit_lag(const GD5446Blit *b, uint32_t n)
{
    int32_t ahead = lead(b, n);

    if (b->from != GD5446_FROM_MEMORY || ahead <= 0 || ahead >= b->bytes) {
        return 0;
    }
    return b->backwards ? -ahead : ahead;
}

static void check_overlap(GD5446Blit *b)
{
    int32_t first = lead(b, 0), last = lead(b, b->rows - 1);

    if (b->from != GD5446_FROM_MEMORY || b->expand || MAX(first, last) <= 0 ||
        MIN(first, last) >= (int32_t)b->bytes || !cl_rop_uses(b->rop, S)) {
        return;
    }
    for (uint32_t n = 0; n < b->rows; n++) {
        if (gd5446_blit_lag(b, n)) {
            b->by_pixel = true;
            b->mistake = "GR30: in this direction the copy overwrites its "
                         "source before it reads it";
            return;
        }
    }
}

GD5446Blit gd5446_blit_decode(const GD5446BlitSettings *settings)
{
    const uint8_t *gr = settings->gr;
    GD5446Blit b = {
        .bytes = FIELD_EX16(lduw_le_p(gr + A_GR20), BLT, WIDTH) + 1,
        .depth = FIELD_EX8(gr[A_GR30], GR30, DEPTH) + 1,
        .destination = FIELD_EX32(ldl_le_p(gr + A_GR28), BLT, ADDRESS),
        .destination_step = FIELD_EX16(lduw_le_p(gr + A_GR24), BLT, PITCH),
        .source = FIELD_EX32(ldl_le_p(gr + A_GR2C), BLT, ADDRESS),
        .source_step = FIELD_EX16(lduw_le_p(gr + A_GR26), BLT, PITCH),
        .expand = FIELD_EX8(gr[A_GR30], GR30, EXPAND),
        .invert = FIELD_EX8(gr[A_GR33], GR33, INVERT) &&
                  FIELD_EX8(gr[A_GR30], GR30, TRANSPARENT),
        .transparent = FIELD_EX8(gr[A_GR30], GR30, TRANSPARENT),
        .foreground = decode_colour(gr, A_GR01, A_GR11),
        .background = decode_colour(gr, A_GR00, A_GR10),
        .key = lduw_le_p(gr + A_GR34),
        .lanes = settings->lanes,
    };

    b.pixels = DIV_ROUND_UP(b.bytes, b.depth);
    decode_height(&b, gr);
    decode_rop(&b, gr[A_GR32]);
    decode_source(&b, gr);
    decode_direction(&b, gr);
    decode_clipping(&b, gr);
    check_key(&b);
    check_overlap(&b);
    return b;
}
