/*
 * A blit of the GD5446, decoded, and what draws it
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_GD5446_BLIT_H
#define LAGUNA_GD5446_BLIT_H

#include "../core/blit.h"
#include "../core/poison.h"
#include "../core/rop.h"

#define GD5446_BLIT_REGISTERS 0x36
#define GD5446_MAX_ROW        8192
#define GD5446_PATTERN_SIZE   8

/* The last pixel of a row may be cut off, and is made whole all the same. */
#define GD5446_ROW_ROOM (GD5446_MAX_ROW + sizeof(uint32_t))

/* The registers as a blit found them. Any values decode to a safe blit. */
typedef struct GD5446BlitSettings {
    uint8_t gr[GD5446_BLIT_REGISTERS];
    uint8_t lanes; /* the bytes of each qword that may be written */
} GD5446BlitSettings;

typedef enum GD5446Source {
    GD5446_FROM_MEMORY,
    GD5446_FROM_HOST,
    GD5446_FROM_PATTERN,
    GD5446_FROM_COLOUR,
} GD5446Source;

typedef struct GD5446Blit {
    GD5446Source from;
    uint32_t bytes;            /* of a row */
    uint32_t pixels;
    uint32_t rows;
    unsigned depth;

    /* The left end of the first row, and the way to the next, modulo 2^32 */
    uint32_t destination;
    uint32_t destination_step;
    uint32_t source;
    uint32_t source_step;      /* from the host too */
    uint32_t host_rows;        /* a pattern from the host counts as one */
    bool backwards;
    bool by_pixel;             /* see blit-pixels.c */

    bool expand;
    bool invert;
    bool transparent;
    uint32_t foreground;
    uint32_t background;
    uint32_t key;

    uint32_t clip;             /* this many bytes of a row are left alone */
    uint32_t clip_background;  /* and up to here, the background's */
    uint8_t lanes;
    uint8_t rop;               /* in Windows' numbering */

    const char *mistake;       /* what the manual forbids of it, or NULL */
} GD5446Blit;

/* It outlives a blit, so that a polygon's next line can go on with it. */
typedef struct GD5446Pattern {
    uint8_t bits[GD5446_PATTERN_SIZE];
    uint8_t row;
    bool loaded;
} GD5446Pattern;

typedef struct GD5446Blitter {
    CLVram *vram;
    const CLKernels *kernels;
    GD5446Blit blit;
    CLRopTerms terms;
    const uint8_t *from_host; /* for the row that is being drawn */
    GD5446Pattern pattern;
    uint8_t colour_pattern[GD5446_PATTERN_SIZE * GD5446_PATTERN_SIZE *
                           sizeof(uint32_t) + CL_GAP];

    uint8_t bits[2][GD5446_MAX_ROW / 8 + CL_GAP];
    uint8_t source[GD5446_ROW_ROOM + CL_GAP];
    uint8_t mask[GD5446_ROW_ROOM + CL_GAP];
    uint8_t wrapped[GD5446_MAX_ROW + CL_GAP];
} GD5446Blitter;

/* blit-decode.c */
GD5446Blit gd5446_blit_decode(const GD5446BlitSettings *settings);
/* If row @n reads its own output, how far to the left it reads; or else 0 */
int32_t gd5446_blit_lag(const GD5446Blit *b, uint32_t n);

/* blit-pixels.c: @source has row @n as it was before the row began */
void gd5446_blit_pixels(const GD5446Blit *b, uint32_t n, uint32_t address,
                        uint8_t *dst, const uint8_t *source);

/* blit.c: draw the whole of t->blit, unless it is from the host */
void gd5446_blit_draw(GD5446Blitter *t);
void gd5446_blit_row_from_host(GD5446Blitter *t, uint32_t n,
                               const uint8_t *data);

#endif
