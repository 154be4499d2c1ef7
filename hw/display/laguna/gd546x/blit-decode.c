/*
 * From the 2D engine's registers to one validated description of a blit
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "blit.h"
#include "registers.h"

#define NARROW_TILE 128
#define WIDE_TILE   256
#define LINEAR_TILE 2048

enum { RESULT_MEMORY = 1, RESULT_HOST = 2 };

uint32_t laguna_blit_tile_width(const LagunaBlitRegs *regs)
{
    if (!FIELD_EX16(regs->control, CONTROL, WIDE)) {
        return NARROW_TILE;
    }
    return FIELD_EX16(regs->control, CONTROL, LINEAR) ? LINEAR_TILE : WIDE_TILE;
}

static uint32_t x_in_bytes(LagunaPoint point, uint32_t depth)
{
    return FIELD_EX32(point.xy, POINT, X) * (point.in_bytes ? 1 : depth);
}

static LagunaOperand decode_operand(unsigned input, bool is_pattern,
                                    LagunaPoint pointer, uint32_t depth)
{
    static const LagunaOperand inputs[8] = {
        [1] = { LAGUNA_COLOUR },
        [2] = { LAGUNA_COLOUR, .from_host = true },
        [5] = { LAGUNA_MONO },
        [6] = { LAGUNA_MONO, .from_host = true },
        [7] = { LAGUNA_SOLID },
    };
    LagunaOperand op = inputs[input];
    uint32_t x = FIELD_EX32(pointer.xy, POINT, X);

    op.is_pattern = is_pattern && op.kind != LAGUNA_SOLID;
    op.y = FIELD_EX32(pointer.xy, POINT, Y);
    if (op.from_host) {
        op.x = x % (op.kind == LAGUNA_MONO ? 32 : sizeof(uint32_t));
    } else {
        op.x = op.kind == LAGUNA_MONO ? x : x_in_bytes(pointer, depth);
    }
    return op;
}

static void decode_operands(const LagunaBlitRegs *regs, LagunaBlit *b)
{
    LagunaOperand *op = b->op;
    uint16_t bltdef = regs->bltdef;

    op[LAGUNA_OP0] = decode_operand(FIELD_EX16(bltdef, BLTDEF, OP0_IN_MEMORY),
                                    false, regs->pointer[LAGUNA_OP0], b->depth);
    op[LAGUNA_OP1] = decode_operand(FIELD_EX16(bltdef, BLTDEF, OP1),
                                    FIELD_EX16(bltdef, BLTDEF, OP1_PATTERN),
                                    regs->pointer[LAGUNA_OP1], b->depth);
    op[LAGUNA_OP2] = decode_operand(FIELD_EX16(bltdef, BLTDEF, OP2),
                                    FIELD_EX16(bltdef, BLTDEF, OP2_PATTERN),
                                    regs->pointer[LAGUNA_OP2], b->depth);
    if (FIELD_EX16(bltdef, BLTDEF, OP2_IS_OP1)) {
        op[LAGUNA_OP2] = op[LAGUNA_OP1];
    }
    op[LAGUNA_OP0].in_rop = cl_rop_uses(b->rop, CL_ROP_DESTINATION);
    op[LAGUNA_OP1].in_rop = cl_rop_uses(b->rop, CL_ROP_SOURCE);
    op[LAGUNA_OP2].in_rop = cl_rop_uses(b->rop, CL_ROP_PATTERN);
}

/* Each row is padded to a dword. */
static uint32_t host_bytes(const LagunaOperand *op, uint32_t bytes,
                           uint32_t depth)
{
    if (!op->from_host) {
        return 0;
    }
    if (op->kind == LAGUNA_MONO) {
        return ROUND_UP(op->x + DIV_ROUND_UP(bytes, depth), 32) / 8;
    }
    return ROUND_UP(op->x + bytes, sizeof(uint32_t));
}

static const char *find_unsupported(const LagunaBlit *b, unsigned result)
{
    const LagunaOperand *op1 = &b->op[LAGUNA_OP1], *op2 = &b->op[LAGUNA_OP2];

    if (result != RESULT_MEMORY && result != RESULT_HOST) {
        return "a result in SRAM";
    }
    for (unsigned i = 0; i < LAGUNA_OPERANDS; i++) {
        const LagunaOperand *op = &b->op[i];

        if (op->kind == LAGUNA_UNKNOWN &&
            (op->in_rop || (op == op2 && b->transparent))) {
            return "an operand in SRAM";
        }
        if (op->from_host && (op->is_pattern || result == RESULT_HOST)) {
            return "host data as a pattern, or with a result for the host";
        }
    }
    if (op1->from_host && op2->from_host && op1->kind != op2->kind) {
        return "both colour and mono data from the host";
    }
    return NULL;
}

static void decode_extent(const LagunaBlitRegs *regs, LagunaBlit *b,
                          bool to_host)
{
    uint32_t bytes = x_in_bytes(regs->extent, b->depth);
    uint32_t x = to_host ? 0 : b->op[LAGUNA_OP0].x;

    /* Ending rows at the pitch bounds a blit's work by the memory's size. */
    b->bytes = MIN(bytes, b->pitch - MIN(x, b->pitch));
    b->rows = bytes ? FIELD_EX32(regs->extent.xy, POINT, Y) : 0;
    b->host_out_bytes = to_host ? ROUND_UP(bytes, sizeof(uint32_t)) : 0;
    b->host_in_bytes = MAX(host_bytes(&b->op[LAGUNA_OP1], bytes, b->depth),
                           host_bytes(&b->op[LAGUNA_OP2], bytes, b->depth));
}

void laguna_blit_decode(const LagunaBlitRegs *regs, LagunaBlit *b)
{
    unsigned result = FIELD_EX16(regs->bltdef, BLTDEF, RESULT);
    uint32_t depth = FIELD_EX16(regs->control, CONTROL, DEPTH) + 1;

    *b = (LagunaBlit) {
        .depth = depth,
        .pitch = FIELD_EX8(regs->tile_ctrl, TILE_CTRL, TILES) *
                 laguna_blit_tile_width(regs),
        .step = FIELD_EX16(regs->bltdef, BLTDEF, UPWARD) ? -1 : 1,
        .rop = FIELD_EX16(regs->drawdef, DRAWDEF, ROP),
        .masked = extract32(~regs->bitmask, 0, 8 * depth),
        .transparent = FIELD_EX16(regs->drawdef, DRAWDEF, TRANSPARENT),
        .invert_test = FIELD_EX16(regs->drawdef, DRAWDEF, INVERT_TEST),
        .msb_first = FIELD_EX16(regs->control, CONTROL, SWIZZLE),
        .foreground = regs->fgcolor,
        .background = regs->bgcolor,
        .bitmask = regs->bitmask,
        .pattern_y = FIELD_EX16(regs->patoff, PATOFF, Y),
    };
    decode_operands(regs, b);
    decode_extent(regs, b, result == RESULT_HOST);
    b->terms = cl_rop_terms(b->rop);
    b->pattern_x = b->op[LAGUNA_OP0].x / depth +
                   FIELD_EX16(regs->patoff, PATOFF, X);
    if (!b->masked && !b->transparent) {
        b->passes = b->rop == CL_ROP_SOURCE ? LAGUNA_OP1 :
                    b->rop == CL_ROP_PATTERN ? LAGUNA_OP2 : 0;
    }
    b->unsupported = find_unsupported(b, result);
}
