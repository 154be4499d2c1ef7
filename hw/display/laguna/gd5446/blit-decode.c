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

static void decode_source(GD5446Blit *b, const uint8_t *gr)
{
    bool pattern = FIELD_EX8(gr[A_GR30], GR30, PATTERN);
    uint32_t mono_bytes = DIV_ROUND_UP(b->pixels, 8);

    if (FIELD_EX8(gr[A_GR30], GR30, FROM_HOST)) {
        b->from = GD5446_FROM_HOST;
        b->source_step = b->expand ? mono_bytes : b->bytes;
        if (!b->expand || FIELD_EX8(gr[A_GR33], GR33, DWORD_ROWS)) {
            b->source_step = ROUND_UP(b->source_step, sizeof(uint32_t));
        }
        if (pattern) {
            b->mistake = "GR30: a pattern cannot come from the host";
        }
    } else if (pattern && b->expand && FIELD_EX8(gr[A_GR33], GR33, SOLID)) {
        b->from = GD5446_FROM_COLOUR;
        b->expand = b->transparent = false;
    } else if (pattern) {
        b->from = GD5446_FROM_PATTERN;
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
        b->mistake = "GR30: the key colour works only at 8 and 16 bpp";
    } else if (b->rop != S) {
        b->mistake = "GR32: the key colour works only in a source copy";
    }
}

GD5446Blit gd5446_blit_decode(const GD5446BlitSettings *settings)
{
    const uint8_t *gr = settings->gr;
    GD5446Blit b = {
        .bytes = FIELD_EX16(lduw_le_p(gr + A_GR20), BLT, WIDTH) + 1,
        .rows = FIELD_EX16(lduw_le_p(gr + A_GR22), BLT, HEIGHT) + 1,
        .depth = FIELD_EX8(gr[A_GR30], GR30, DEPTH) + 1,
        .destination = FIELD_EX32(ldl_le_p(gr + A_GR28), BLT, ADDRESS),
        .destination_step = FIELD_EX16(lduw_le_p(gr + A_GR24), BLT, PITCH),
        .source = FIELD_EX32(ldl_le_p(gr + A_GR2C), BLT, ADDRESS),
        .source_step = FIELD_EX16(lduw_le_p(gr + A_GR26), BLT, PITCH),
        .expand = FIELD_EX8(gr[A_GR30], GR30, EXPAND),
        .invert = FIELD_EX8(gr[A_GR33], GR33, INVERT),
        .transparent = FIELD_EX8(gr[A_GR30], GR30, TRANSPARENT),
        .foreground = decode_colour(gr, A_GR01, A_GR11),
        .background = decode_colour(gr, A_GR00, A_GR10),
        .key = lduw_le_p(gr + A_GR34),
        .lanes = settings->lanes,
    };

    b.pixels = DIV_ROUND_UP(b.bytes, b.depth);
    decode_rop(&b, gr[A_GR32]);
    decode_source(&b, gr);
    decode_direction(&b, gr);
    decode_clipping(&b, gr);
    check_key(&b);
    return b;
}
