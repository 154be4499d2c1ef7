/*
 * The 2D engine's work: three operands into one raster operation, row by row
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_BLIT_H
#define LAGUNA_BLIT_H

#include "../core/blit.h"
#include "../core/poison.h"
#include "../core/rop.h"

/* 63 tiles of 2048 bytes, and room for a pixel cut off or a host phase */
#define LAGUNA_MAX_ROW (63 * 2048 + 8)

enum { LAGUNA_OP0, LAGUNA_OP1, LAGUNA_OP2, LAGUNA_OPERANDS };

/* A place or an extent. Its two registers differ in what X counts. */
typedef struct LagunaPoint {
    uint32_t xy;
    bool in_bytes;
} LagunaPoint;

/* The registers that define a blit. Any values are safe. */
typedef struct LagunaBlitRegs {
    uint16_t control;
    uint8_t tile_ctrl;
    uint16_t bltdef;
    uint16_t drawdef;
    uint16_t patoff;
    uint32_t fgcolor;
    uint32_t bgcolor;
    uint32_t bitmask;
    LagunaPoint pointer[LAGUNA_OPERANDS];
    LagunaPoint extent;
} LagunaBlitRegs;

typedef enum LagunaOperandKind {
    LAGUNA_UNKNOWN, /* in SRAM, or a code that nobody has described */
    LAGUNA_COLOUR,
    LAGUNA_MONO,
    LAGUNA_SOLID,
} LagunaOperandKind;

typedef struct LagunaOperand {
    LagunaOperandKind kind;
    bool from_host;
    bool is_pattern;
    bool in_rop;
    uint32_t x; /* bytes, or bits if mono; from the host, how many to skip */
    uint32_t y;
} LagunaOperand;

typedef struct LagunaBlit {
    const char *unsupported; /* if set, nothing is drawn */
    LagunaOperand op[LAGUNA_OPERANDS];
    uint32_t depth;          /* bytes in a pixel */
    uint32_t pitch;
    uint32_t bytes;          /* of a row, cut at the pitch */
    uint32_t rows;
    int step;                /* in Y */
    uint32_t host_in_bytes;  /* that the host sends for each row */
    uint32_t host_out_bytes; /* that it reads */

    uint8_t rop;
    CLRopTerms terms;
    unsigned passes;         /* the operand that is the result as it is, or 0 */
    bool masked;
    bool transparent;
    bool invert_test;
    bool msb_first;
    uint32_t foreground;
    uint32_t background;
    uint32_t bitmask;
    uint32_t pattern_x;      /* the column of the row's first pixel */
    uint32_t pattern_y;      /* to add to the destination's Y */
} LagunaBlit;

typedef struct LagunaBlitter {
    const CLKernels *kernels;
    CLVram *vram;
    LagunaBlit blit;
    const uint8_t *from_host; /* for the row that is being drawn */
    uint8_t rows[LAGUNA_OPERANDS][LAGUNA_MAX_ROW + CL_GAP];
    uint8_t mask[LAGUNA_MAX_ROW + CL_GAP];
    uint8_t bits[2][LAGUNA_MAX_ROW / 8 + 8 + CL_GAP];
} LagunaBlitter;

uint32_t laguna_blit_tile_width(const LagunaBlitRegs *regs);
void laguna_blit_decode(const LagunaBlitRegs *regs, LagunaBlit *blit);

/* Call this once for a blit that the host has a part in. */
void laguna_blit_prepare(LagunaBlitter *blitter);

/* Draw all of a blit that the host has no part in. */
void laguna_blit_draw(LagunaBlitter *blitter);

/* Draw one row from the host's data, or for the host to read. */
void laguna_blit_row_from_host(LagunaBlitter *blitter, uint32_t row,
                               const uint8_t *data);
void laguna_blit_row_for_host(LagunaBlitter *blitter, uint32_t row,
                              uint8_t *data);

#endif
