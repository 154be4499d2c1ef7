/*
 * A driver's mistakes with the 2D engine, for -d guest_errors
 *
 * No manual for the engine is known. The checks follow section 5.1.3 of System
 * Operation, and what XFree86's driver takes care to avoid. They only log.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

/* BLTDEF's codes that name nothing, or with a pattern bit the SRAM */
#define INPUT_UNUSED  0
#define INPUT_UNKNOWN 3
#define RESULT_IS_KNOWN(code) ((code) != 0 && (code) != 3 && (code) != 7)

#define PATTERN_SIZE 8

/* Returns a new string that names the mistake, or NULL. */
typedef char *Check(Laguna *l, const LagunaBlit *b);

static const char *const roles[LAGUNA_OPERANDS] = {
    "OP0: the destination", "OP1: the source", "OP2: the pattern or mask",
};

static bool is_used(const LagunaBlit *b, unsigned n)
{
    if (n == LAGUNA_OP0) {
        return b->op[n].in_rop || !b->host_out_bytes;
    }
    return b->op[n].in_rop || (n == LAGUNA_OP2 && b->transparent);
}

static bool is_in_memory(const LagunaBlit *b, unsigned n)
{
    const LagunaOperand *op = &b->op[n];

    return is_used(b, n) && (n == LAGUNA_OP0 ||
                             (op->kind != LAGUNA_SOLID && !op->from_host));
}

/* Whether it is a rectangle of the blit's own size */
static bool is_rectangle(const LagunaBlit *b, unsigned n)
{
    return is_in_memory(b, n) && b->op[n].kind != LAGUNA_MONO &&
           !b->op[n].is_pattern;
}

/* As programmed, before the pitch cuts it */
static uint32_t row_bytes(const Laguna *l, const LagunaBlit *b)
{
    LagunaPoint extent = l->engine.regs.extent;

    return FIELD_EX32(extent.xy, POINT, X) * (extent.in_bytes ? 1 : b->depth);
}

static bool has_no_input(uint16_t bltdef, unsigned n)
{
    bool as_op1 = n == LAGUNA_OP1 || FIELD_EX16(bltdef, BLTDEF, OP2_IS_OP1);
    unsigned input = as_op1 ? FIELD_EX16(bltdef, BLTDEF, OP1)
                            : FIELD_EX16(bltdef, BLTDEF, OP2);
    bool pattern = as_op1 ? FIELD_EX16(bltdef, BLTDEF, OP1_PATTERN)
                          : FIELD_EX16(bltdef, BLTDEF, OP2_PATTERN);

    if (n == LAGUNA_OP0) {
        return !FIELD_EX16(bltdef, BLTDEF, OP0_IN_MEMORY);
    }
    return input == INPUT_UNKNOWN || (input == INPUT_UNUSED && !pattern);
}

/* Why a command that draws nothing is the driver's fault, and not ours */
static char *mistaken_command(const LagunaBlitRegs *regs, const LagunaBlit *b)
{
    if (!RESULT_IS_KNOWN(FIELD_EX16(regs->bltdef, BLTDEF, RESULT))) {
        return g_strdup_printf("BLTDEF 0x%04x gives the result no place to go; "
                               "1 in bits 14:12 is the memory", regs->bltdef);
    }
    for (unsigned n = 0; n < LAGUNA_OPERANDS; n++) {
        if (b->op[n].in_rop && has_no_input(regs->bltdef, n)) {
            return g_strdup_printf("DRAWDEF: raster operation 0x%02x reads "
                                   "OP%u, but BLTDEF 0x%04x gives that no "
                                   "input", b->rop, n, regs->bltdef);
        }
    }
    if (b->transparent && has_no_input(regs->bltdef, LAGUNA_OP2)) {
        return g_strdup_printf("DRAWDEF: transparency tests OP2, but BLTDEF "
                               "0x%04x gives that no input", regs->bltdef);
    }
    return NULL;
}

static char *has_size(Laguna *l, const LagunaBlit *b)
{
    return b->rows ? NULL :
           g_strdup("BLTEXT_EX: a width or height of 0 draws nothing; extents "
                    "are true counts");
}

static char *has_pitch(Laguna *l, const LagunaBlit *b)
{
    return b->pitch ? NULL :
           g_strdup("TILE_CTRL: the engine's pitch is 0, so nothing is drawn");
}

static char *depth_of_display(Laguna *l, const LagunaBlit *b)
{
    unsigned shown = laguna_graphics_pixels(l).depth + 1;

    if (b->depth == shown || l->engine.regs.extent.in_bytes ||
        !cl_scanout_shows_pixels(&l->parent_obj)) {
        return NULL;
    }
    return g_strdup_printf("CONTROL: the engine's depth of %u bpp is not the "
                           "display's %u bpp", 8 * b->depth, 8 * shown);
}

/* Memory that is not shown may have any pitch. */
static char *pitch_of_display(Laguna *l, const LagunaBlit *b)
{
    CLCard *card = &l->parent_obj;
    const CLTiming *timing = &card->crtc.timing;
    uint64_t pitch = card->crtc.mode.offset * sizeof(uint64_t);
    uint64_t start = laguna_frame_start(card, card->crtc.shown_start *
                                              sizeof(uint32_t));
    uint64_t address = (uint64_t)b->op[LAGUNA_OP0].y * b->pitch;

    if (b->pitch == pitch || b->host_out_bytes ||
        !cl_scanout_shows_pixels(card) ||
        address - start >= pitch * timing->vdisplay * timing->fields) {
        return NULL;
    }
    return g_strdup_printf("TILE_CTRL: the engine's pitch of %u is not the "
                           "display's %" PRIu64, b->pitch, pitch);
}

static char *rows_within_pitch(Laguna *l, const LagunaBlit *b)
{
    for (unsigned n = 0; n < LAGUNA_OPERANDS; n++) {
        uint32_t end = b->op[n].x + row_bytes(l, b);

        if (is_rectangle(b, n) && end > b->pitch) {
            return g_strdup_printf("%s has rows that end at byte %u, past the "
                                   "pitch of %u", roles[n], end, b->pitch);
        }
    }
    return NULL;
}

/* Where in its line an operand's row ends */
static uint32_t row_end(const LagunaBlit *b, const LagunaOperand *op)
{
    if (op->kind != LAGUNA_MONO) {
        return op->x + (op->is_pattern ? PATTERN_SIZE * b->depth : b->bytes);
    }
    return op->is_pattern ? op->x / 8 + PATTERN_SIZE
                          : DIV_ROUND_UP(op->x + b->bytes / b->depth, 8);
}

static char *within_memory(Laguna *l, const LagunaBlit *b)
{
    const CLCard *card = &l->parent_obj;

    for (unsigned n = 0; n < LAGUNA_OPERANDS; n++) {
        const LagunaOperand *op = &b->op[n];
        int64_t last = op->y + (op->is_pattern ? 0 : b->rows - 1LL) * b->step;
        int64_t bottom = MAX(last, op->y);

        if (!is_in_memory(b, n)) {
            continue;
        }
        if (last < 0) {
            return g_strdup_printf("%s runs outside the memory, above line 0; "
                                   "in an upward blit Y names the bottom row",
                                   roles[n]);
        }
        if (!cl_vram_holds(&card->vram, bottom * b->pitch, row_end(b, op))) {
            return g_strdup_printf("%s runs to line %" PRId64 ", outside the "
                                   "%u MB of memory", roles[n], bottom,
                                   card->vram_mb);
        }
    }
    return NULL;
}

/* The chip goes from left to right, and from row to row as BLTDEF says. */
static char *reads_before_writing(Laguna *l, const LagunaBlit *b)
{
    const LagunaOperand *to = &b->op[LAGUNA_OP0];

    for (unsigned n = LAGUNA_OP1; n < LAGUNA_OPERANDS; n++) {
        int right = (int)to->x - (int)b->op[n].x;
        int ahead = ((int)to->y - (int)b->op[n].y) * b->step;

        if (b->host_out_bytes || !is_rectangle(b, n) ||
            abs(right) >= b->bytes) {
            continue;
        }
        if (!ahead && right > 0) {
            return g_strdup_printf("%s overlaps a destination to its right in "
                                   "the same rows, which would smear on a real "
                                   "card; copy strips, the rightmost first",
                                   roles[n]);
        }
        if (ahead > 0 && ahead < b->rows) {
            return g_strdup_printf("%s is overwritten before it is read, and "
                                   "smears; BLTDEF[15] must be %d for a copy "
                                   "%s", roles[n], b->step > 0,
                                   b->step > 0 ? "downward" : "upward");
        }
    }
    return NULL;
}

static char *repeated(const char *name, uint32_t colour, unsigned depth)
{
    if (depth > 2 || colour == rol32(colour, 8 * depth)) {
        return NULL;
    }
    return g_strdup_printf("%s: at %u bpp the pixel must be repeated to fill "
                           "all 32 bits", name, 8 * depth);
}

/* Behind transparent mono data, drivers leave one of the colours stale. */
static char *colours_repeated(Laguna *l, const LagunaBlit *b)
{
    bool stencil = b->transparent && b->op[LAGUNA_OP2].kind == LAGUNA_MONO;
    bool foreground = false, background = false;
    char *mistake;

    for (unsigned n = LAGUNA_OP1; n < LAGUNA_OPERANDS; n++) {
        bool mono = b->op[n].in_rop && b->op[n].kind == LAGUNA_MONO;

        foreground |= mono && !(stencil && b->invert_test);
        background |= (mono && !(stencil && !b->invert_test)) ||
                      (b->op[n].in_rop && b->op[n].kind == LAGUNA_SOLID);
    }
    mistake = foreground ? repeated("FGCOLOR", b->foreground, b->depth) : NULL;
    return mistake || !background
           ? mistake : repeated("BGCOLOR", b->background, b->depth);
}

static char *mask_lets_through(Laguna *l, const LagunaBlit *b)
{
    return extract32(b->bitmask, 0, 8 * b->depth) ? NULL :
           g_strdup("BITMASK: it protects every bit, so nothing is drawn; a 1 "
                    "lets a bit be written");
}

static char *memory_is_set_up(Laguna *l, const LagunaBlit *b)
{
    return laguna_rambus_complaint(l, "the 2D engine");
}

static const struct {
    Check *find;
    bool final; /* nothing is drawn, and the later checks would mislead */
} checks[] = {
    { has_size, .final = true },
    { has_pitch, .final = true },
    { depth_of_display },
    { pitch_of_display },
    { rows_within_pitch },
    { within_memory },
    { reads_before_writing },
    { colours_repeated },
    { mask_lets_through },
    { memory_is_set_up },
};

QEMU_BUILD_BUG_ON(ARRAY_SIZE(checks) > LAGUNA_MAX_BLIT_CHECKS);

static void log_command(Laguna *l, const LagunaBlit *b)
{
    LagunaEngine *e = &l->engine;
    g_autofree char *mistake = mistaken_command(&e->regs, b);

    if (mistake) {
        cl_log(&l->parent_obj, LOG_GUEST_ERROR, &e->logged.command, "%s",
               mistake);
    } else {
        cl_log(&l->parent_obj, LOG_UNIMP, &e->logged.command,
               "BLTDEF 0x%04x: %s is not implemented", e->regs.bltdef,
               b->unsupported);
    }
}

void laguna_check_blit(Laguna *l)
{
    const LagunaBlit *b = &l->engine.blitter.blit;
    LagunaBlitLog *logged = &l->engine.logged;

    if (b->unsupported) {
        log_command(l, b);
        return;
    }
    logged->host = 0;
    for (size_t i = 0; i < ARRAY_SIZE(checks); i++) {
        g_autofree char *mistake = checks[i].find(l, b);

        if (!mistake) {
            logged->each[i] = 0;
            continue;
        }
        cl_log(&l->parent_obj, LOG_GUEST_ERROR, &logged->each[i], "%s",
               mistake);
        if (checks[i].final) {
            return;
        }
    }
}

int64_t laguna_blit_bytes_left(const LagunaEngine *e)
{
    const LagunaBlit *b = &e->blitter.blit;

    return (int64_t)(b->rows - e->row) *
           (b->host_in_bytes ?: b->host_out_bytes) - e->row_offset;
}

void laguna_log_abandoned_blit(Laguna *l, const char *next)
{
    LagunaEngine *e = &l->engine;

    cl_log(&l->parent_obj, LOG_GUEST_ERROR, &e->logged.abandoned,
           "HOSTDATA: a blit is abandoned with %" PRId64 " bytes to go: %s, "
           "but a real card would wait for them", laguna_blit_bytes_left(e),
           next);
}
