/*
 * The 2D engine's registers, and its exchange of data with the host
 *
 * A blit is drawn within the access that starts it, or row by row as its host
 * data comes. With a rate, that work is left for queue.c to finish in its time.
 *
 * No manual for it is known: this follows XFree86's and X.Org's drivers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "../card/units.h"
#include "state.h"
#include "../trace.h"

#define HOSTDATA_BYTES 0x800
#define POINTER_STRIDE (A_OP1_RDRAM - A_OP0_RDRAM)

static uint32_t host_row_bytes(const LagunaBlit *blit)
{
    return blit->host_in_bytes ?: blit->host_out_bytes;
}

static bool needs_host(const LagunaBlit *blit)
{
    return !blit->unsupported && blit->rows && host_row_bytes(blit);
}

/* Mode 13h is RAM only while no blit waits. */
static void set_waiting(CLCard *card, bool waiting)
{
    LagunaEngine *e = &laguna_of(card)->engine;

    if (waiting != e->waiting) {
        e->waiting = waiting;
        cl_card_update(card, CL_MAP);
    }
}

static void begin_row(CLCard *card, uint32_t row)
{
    LagunaEngine *e = &laguna_of(card)->engine;

    e->row = row;
    e->row_offset = 0;
    set_waiting(card, row < e->blitter.blit.rows);
    if (e->waiting && e->blitter.blit.host_out_bytes) {
        laguna_blit_row_for_host(&e->blitter, row, e->host_row);
    }
}

uint64_t laguna_engine_work_bytes(const Laguna *l)
{
    const LagunaBlit *blit = &l->engine.blitter.blit;

    return (uint64_t)blit->bytes *
           (l->engine.work == LAGUNA_WHOLE_BLIT ? blit->rows : 1);
}

static void do_work(CLCard *card, LagunaWork work)
{
    LagunaEngine *e = &laguna_of(card)->engine;

    if (work == LAGUNA_WHOLE_BLIT) {
        laguna_blit_draw(&e->blitter);
    } else {
        laguna_blit_row_from_host(&e->blitter, e->row, e->host_row);
        begin_row(card, e->row + 1);
    }
}

static void begin_work(CLCard *card, LagunaWork work)
{
    Laguna *l = laguna_of(card);

    if (l->queue.rate) {
        l->engine.work = work;
        cl_card_update(card, CL_MAP);
    } else {
        do_work(card, work);
    }
}

void laguna_engine_finish_work(CLCard *card)
{
    LagunaEngine *e = &laguna_of(card)->engine;

    do_work(card, e->work);
    e->work = LAGUNA_NO_WORK;
    cl_card_update(card, CL_MAP);
}

static unsigned x_of(LagunaPoint point)
{
    return FIELD_EX32(point.xy, POINT, X);
}

static unsigned y_of(LagunaPoint point)
{
    return FIELD_EX32(point.xy, POINT, Y);
}

static void trace_blit(const LagunaBlitRegs *regs, const LagunaBlit *blit)
{
    const LagunaPoint *op = regs->pointer;
    g_autofree char *operands = g_strdup_printf(
        "OP1 %u,%u OP2 %u,%u pitch %u, %u bpp, FGCOLOR 0x%08x BGCOLOR 0x%08x "
        "BITMASK 0x%08x", x_of(op[LAGUNA_OP1]), y_of(op[LAGUNA_OP1]),
        x_of(op[LAGUNA_OP2]), y_of(op[LAGUNA_OP2]), blit->pitch,
        8 * blit->depth, regs->fgcolor, regs->bgcolor, regs->bitmask);

    trace_laguna_blit(regs->bltdef, regs->drawdef, x_of(op[LAGUNA_OP0]),
                      y_of(op[LAGUNA_OP0]), x_of(regs->extent),
                      y_of(regs->extent),
                      regs->extent.in_bytes ? "bytes" : "pixels", operands);
}

static void start_blit(CLCard *card)
{
    LagunaEngine *e = &laguna_of(card)->engine;
    const LagunaBlitRegs *regs = &e->regs;
    const LagunaBlit *blit = &e->blitter.blit;

    if (unlikely(e->waiting)) {
        laguna_log_abandoned_blit(laguna_of(card), "a new blit starts");
    }
    set_waiting(card, false);
    e->host_lanes = 0;
    cl_legacy_reclaim(card);
    laguna_blit_decode(regs, &e->blitter.blit);
    if (trace_event_get_state_backends(TRACE_LAGUNA_BLIT)) {
        trace_blit(regs, blit);
    }
    if (unlikely(qemu_loglevel_mask(LOG_GUEST_ERROR | LOG_UNIMP))) {
        laguna_check_blit(laguna_of(card));
    }
    if (blit->unsupported) {
        return;
    }
    e->started = *regs;
    if (needs_host(blit)) {
        laguna_blit_prepare(&e->blitter);
        begin_row(card, 0);
    } else {
        begin_work(card, LAGUNA_WHOLE_BLIT);
    }
}

static void extent_written(CLCard *card, const CLRegWrite *write)
{
    if (cl_reg_write_completes(write)) {
        laguna_of(card)->engine.regs.extent.in_bytes =
            write->reg->offset == A_MBLTEXT_EX;
        start_blit(card);
    }
}

static void pointer_written(CLCard *card, const CLRegWrite *write)
{
    unsigned offset = write->reg->offset - A_OP0_RDRAM;

    laguna_of(card)->engine.regs.pointer[offset / POINTER_STRIDE].in_bytes =
        offset % POINTER_STRIDE;
}

/* The buffer holds all of a row that can be drawn; the rest is only counted. */
static bool dword_is_kept(const LagunaEngine *e)
{
    return e->row_offset + sizeof(uint32_t) <= LAGUNA_MAX_ROW;
}

static void hostdata_written(CLCard *card, const CLRegWrite *write)
{
    LagunaEngine *e = &laguna_of(card)->engine;
    const LagunaBlit *blit = &e->blitter.blit;

    e->host_lanes |= write->lanes;
    if (e->host_lanes != UINT32_MAX) {
        return;
    }
    e->host_lanes = 0;
    if (!e->waiting || !blit->host_in_bytes) {
        cl_log(card, LOG_GUEST_ERROR, &e->logged.host, "HOSTDATA: surplus "
               "data, which no blit waits for; each row is padded to one "
               "dword, and comes after the extent");
        return;
    }
    if (dword_is_kept(e)) {
        stl_le_p(e->host_row + e->row_offset, write->value);
    }
    e->row_offset += sizeof(uint32_t);
    if (e->row_offset == blit->host_in_bytes) {
        begin_work(card, LAGUNA_ROW_FROM_HOST);
    }
}

static bool has_output(const LagunaEngine *e)
{
    return e->waiting && e->blitter.blit.host_out_bytes;
}

static uint32_t hostdata_get(CLCard *card, const CLReg *reg)
{
    const LagunaEngine *e = &laguna_of(card)->engine;

    return has_output(e) && dword_is_kept(e)
           ? ldl_le_p(e->host_row + e->row_offset) : 0;
}

static void hostdata_read(CLCard *card, uint32_t lanes)
{
    LagunaEngine *e = &laguna_of(card)->engine;

    if (!has_output(e)) {
        cl_log(card, LOG_GUEST_ERROR, &e->logged.host,
               "HOSTDATA: it is read, but no blit has data for the host");
        return;
    }
    e->host_lanes |= lanes;
    if (e->host_lanes != UINT32_MAX) {
        return;
    }
    e->host_lanes = 0;
    e->row_offset += sizeof(uint32_t);
    if (e->row_offset == e->blitter.blit.host_out_bytes) {
        begin_row(card, e->row + 1);
    }
}

#define ENGINE(name, member) \
    LAGUNA_MMIO(name, engine.member), .support = CL_INFERRED
#define POINT CL_FIELDS(CL_FIELD(POINT, X), CL_FIELD(POINT, Y))
#define POINTER(name, n) \
    ENGINE(name, regs.pointer[n].xy), POINT, .after_write = pointer_written
#define EXTENT(name) \
    ENGINE(name, regs.extent.xy), POINT, .after_write = extent_written
#define SRAM(name, n) \
    LAGUNA_MMIO(name, engine.sram_pointer[n]), .writable = UINT16_MAX, \
    .support = CL_STORED

static const CLReg engine_regs[] = {
    { POINTER(OP0_RDRAM, LAGUNA_OP0) },
    { POINTER(OP0_MRDRAM, LAGUNA_OP0) },
    { SRAM(OP0_SRAM, 0) },
    { ENGINE(PATOFF, regs.patoff), .any_bits = true,
      CL_FIELDS(CL_FIELD(PATOFF, X), CL_FIELD(PATOFF, Y)) },
    { POINTER(OP1_RDRAM, LAGUNA_OP1) },
    { POINTER(OP1_MRDRAM, LAGUNA_OP1) },
    { SRAM(OP1_SRAM, 1) },
    { SRAM(OP1_MSRAM, 2) },
    { POINTER(OP2_RDRAM, LAGUNA_OP2) },
    { POINTER(OP2_MRDRAM, LAGUNA_OP2) },
    { SRAM(OP2_SRAM, 3) },
    { SRAM(OP2_MSRAM, 4) },
    { ENGINE(DRAWDEF, regs.drawdef),
      CL_FIELDS(CL_FIELD(DRAWDEF, ROP), CL_FIELD(DRAWDEF, TRANSPARENT),
                CL_FIELD(DRAWDEF, INVERT_TEST),
                CL_FIELD_STORED(DRAWDEF, UNKNOWN)) },
    { ENGINE(BLTDEF, regs.bltdef),
      CL_FIELDS(CL_FIELD(BLTDEF, OP2), CL_FIELD(BLTDEF, OP2_PATTERN),
                CL_FIELD(BLTDEF, OP1), CL_FIELD(BLTDEF, OP1_PATTERN),
                CL_FIELD(BLTDEF, OP0_IN_MEMORY),
                CL_FIELD_STORED(BLTDEF, UNKNOWN), CL_FIELD(BLTDEF, OP2_IS_OP1),
                CL_FIELD(BLTDEF, RESULT), CL_FIELD(BLTDEF, UPWARD)) },
    { LAGUNA_MMIO(MONOQW, engine.monoqw), .writable = UINT16_MAX,
      .support = CL_STORED },
    { ENGINE(FGCOLOR, regs.fgcolor), .writable = UINT32_MAX },
    { ENGINE(BGCOLOR, regs.bgcolor), .writable = UINT32_MAX },
    { ENGINE(BITMASK, regs.bitmask), .writable = UINT32_MAX,
      .reset = UINT32_MAX },
    { EXTENT(BLTEXT_EX) },
    { EXTENT(MBLTEXT_EX) },
    { ENGINE(HOSTDATA, host_data), .writable = UINT32_MAX,
      .copies = HOSTDATA_BYTES / sizeof(uint32_t) - 1, .get = hostdata_get,
      .after_read = hostdata_read, .after_write = hostdata_written },
    {}
};

static void engine_realize(CLCard *card)
{
    LagunaEngine *e = &laguna_of(card)->engine;

    e->blitter.kernels = cl_kernels_best();
    e->blitter.vram = &card->vram;
    CL_POISON_GAP(e->host_row);
    CL_POISON_GAPS(e->blitter.rows);
    CL_POISON_GAP(e->blitter.mask);
    CL_POISON_GAPS(e->blitter.bits);
}

static void engine_reset(CLCard *card)
{
    LagunaEngine *e = &laguna_of(card)->engine;

    for (unsigned i = 0; i < LAGUNA_OPERANDS; i++) {
        e->regs.pointer[i].in_bytes = false;
    }
    e->regs.extent.in_bytes = false;
    e->waiting = false;
    e->work = LAGUNA_NO_WORK;
    e->started = (LagunaBlitRegs) {};
    e->row = e->row_offset = e->host_lanes = 0;
}

static void engine_describe(CLCard *card, QDict *facts)
{
    const Laguna *l = laguna_of(card);
    const LagunaEngine *e = &l->engine;
    LagunaTiling tiling = laguna_engine_tiling(l);
    QDict *engine = cl_facts_group(facts, "engine");

    qdict_put_str(engine, "state", e->work ? "drawing" : !e->waiting ? "idle" :
                  has_output(e) ? "waiting for the host to read"
                                : "waiting for host data");
    qdict_put_int(engine, "bpp",
                  8 * (FIELD_EX16(e->regs.control, CONTROL, DEPTH) + 1));
    qdict_put_int(engine, "pitch", tiling.width * tiling.per_line);
    if (e->waiting) {
        qdict_put_int(engine, "bytes-left", laguna_blit_bytes_left(e));
    }
}

/* How much of the row buffer has a meaning */
static uint32_t host_row_length(const LagunaEngine *e)
{
    if (!e->waiting) {
        return 0;
    }
    return MIN(e->blitter.blit.host_out_bytes ?: e->row_offset, LAGUNA_MAX_ROW);
}

static void engine_saving(CLCard *card)
{
    LagunaEngine *e = &laguna_of(card)->engine;

    e->host_row_length = host_row_length(e);
}

static bool host_row_fits(void *opaque, int version_id)
{
    return laguna_of(opaque)->engine.host_row_length <= LAGUNA_MAX_ROW;
}

static bool work_is_possible(const LagunaEngine *e)
{
    const LagunaBlit *blit = &e->blitter.blit;

    switch (e->work) {
    case LAGUNA_NO_WORK:
        return !e->waiting || e->row_offset < host_row_bytes(blit);
    case LAGUNA_WHOLE_BLIT:
        return !e->waiting && !blit->unsupported && !needs_host(blit);
    case LAGUNA_ROW_FROM_HOST:
        return e->waiting && blit->host_in_bytes &&
               e->row_offset == blit->host_in_bytes;
    default:
        return false;
    }
}

static bool engine_loaded(CLCard *card, Error **errp)
{
    LagunaEngine *e = &laguna_of(card)->engine;
    const LagunaBlit *blit = &e->blitter.blit;

    laguna_blit_decode(&e->started, &e->blitter.blit);
    laguna_blit_prepare(&e->blitter);
    if (card->migration.version == 1) {
        e->work = LAGUNA_NO_WORK;
    }
    if (!work_is_possible(e) ||
        (e->waiting && (!needs_host(blit) || e->row >= blit->rows ||
                        e->row_offset % sizeof(uint32_t) ||
                        e->host_row_length != host_row_length(e)))) {
        error_setg(errp, "the 2D engine is at no possible place in its blit");
        return false;
    }
    return true;
}

#define POINT_STATE(point)                      \
    VMSTATE_UINT32(point.xy, Laguna),           \
    VMSTATE_BOOL(point.in_bytes, Laguna)

#define BLIT_STATE(regs)                        \
    VMSTATE_UINT16(regs.control, Laguna),       \
    VMSTATE_UINT8(regs.tile_ctrl, Laguna),      \
    VMSTATE_UINT16(regs.bltdef, Laguna),        \
    VMSTATE_UINT16(regs.drawdef, Laguna),       \
    VMSTATE_UINT16(regs.patoff, Laguna),        \
    VMSTATE_UINT32(regs.fgcolor, Laguna),       \
    VMSTATE_UINT32(regs.bgcolor, Laguna),       \
    VMSTATE_UINT32(regs.bitmask, Laguna),       \
    POINT_STATE(regs.pointer[LAGUNA_OP0]),      \
    POINT_STATE(regs.pointer[LAGUNA_OP1]),      \
    POINT_STATE(regs.pointer[LAGUNA_OP2]),      \
    POINT_STATE(regs.extent)

static const VMStateField engine_state[] = {
    BLIT_STATE(engine.regs),
    VMSTATE_UINT16_ARRAY(engine.sram_pointer, Laguna, 5),
    VMSTATE_UINT16(engine.monoqw, Laguna),
    VMSTATE_BOOL(engine.waiting, Laguna),
    BLIT_STATE(engine.started),
    VMSTATE_UINT32(engine.row, Laguna),
    VMSTATE_UINT32(engine.row_offset, Laguna),
    VMSTATE_UINT32(engine.host_data, Laguna),
    VMSTATE_UINT32(engine.host_lanes, Laguna),
    VMSTATE_UINT32(engine.host_row_length, Laguna),
    VMSTATE_VALIDATE("the host's row fits its buffer", host_row_fits),
    {
        .name = "engine.host_row",
        .info = &vmstate_info_buffer,
        .flags = VMS_VBUFFER,
        .offset = offsetof(Laguna, engine.host_row),
        .size = LAGUNA_MAX_ROW,
        .size_offset = offsetof(Laguna, engine.host_row_length),
    },
    VMSTATE_UINT8_V(engine.work, Laguna, 2),
    VMSTATE_END_OF_LIST()
};

const CLUnit laguna_engine_unit = {
    .name = "engine",
    .regs = engine_regs,
    .state = engine_state,
    .realize = engine_realize,
    .reset = engine_reset,
    .saving = engine_saving,
    .loaded = engine_loaded,
    .describe = engine_describe,
    CL_LINES({ "engine" }),
};
