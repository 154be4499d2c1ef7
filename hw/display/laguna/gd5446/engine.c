/*
 * The BitBLT engine's registers, and when a blit starts and ends
 *
 * A blit takes no time. Only one that waits for the host's data is seen busy.
 *
 * See sections 5.1 to 5.13 and 9.4 of the manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "../card/units.h"
#include "state.h"
#include "../trace.h"

static void decode(GD5446Engine *e)
{
    e->blitter.blit = gd5446_blit_decode(&e->settings);
    e->blitter.terms = cl_rop_terms(e->blitter.blit.rop);
}

/* While a blit waits, the host's writes are its data. */
static void set_busy(CLCard *card, bool busy)
{
    GD5446Engine *e = &gd5446_of(card)->engine;

    card->vga.gr[A_GR31] = FIELD_DP8(card->vga.gr[A_GR31], GR31, START, busy);
    if (busy != e->busy) {
        e->busy = busy;
        cl_card_update(card, CL_MAP);
    }
}

static void finish(CLCard *card)
{
    GD5446Engine *e = &gd5446_of(card)->engine;

    set_busy(card, false);
    if (FIELD_EX8(e->settings.gr[A_GR33], GR33, SWITCH_BUFFERS)) {
        gd5446_switch_after_blit(card);
    }
}

static void start(CLCard *card)
{
    GD5446Engine *e = &gd5446_of(card)->engine;
    const GD5446Blit *b = &e->blitter.blit;

    if (!gd5446_of(card)->options.blitter) {
        cl_log(card, LOG_UNIMP, &e->logged, "a blit is dropped: blitter=off");
        e->queued = false;
        set_busy(card, false);
        return;
    }
    memcpy(e->settings.gr, card->vga.gr, sizeof(e->settings.gr));
    e->settings.lanes = gd5446_open_lanes(card);
    decode(e);
    trace_laguna_gd5446_blit(card->vga.gr[A_GR30], card->vga.gr[A_GR32],
                             b->source, b->destination, b->bytes, b->rows);
    if (b->mistake) {
        cl_log(card, LOG_GUEST_ERROR, &e->logged, "%s", b->mistake);
    }

    e->queued = false;
    e->row = e->filled = 0;
    cl_legacy_reclaim(card);
    if (b->host_rows) {
        set_busy(card, true);
    } else {
        gd5446_blit_draw(&e->blitter);
        finish(card);
    }
}

bool gd5446_engine_listens(const CLCard *card, bool upper_half)
{
    return container_of(card, GD5446, parent_obj)->engine.busy &&
           (upper_half || !GR_FIELD(card, GR31, SECOND_WINDOW)) &&
           !GR_FIELD(card, GR31, PAUSE);
}

void gd5446_engine_feed(CLCard *card, uint32_t data, unsigned size)
{
    GD5446Engine *e = &gd5446_of(card)->engine;
    const GD5446Blit *b = &e->blitter.blit;

    for (unsigned i = 0; i < size && e->busy; i++) {
        e->data[e->filled++] = data >> 8 * i;
        if (e->filled == b->source_step) {
            e->filled = 0;
            gd5446_blit_row_from_host(&e->blitter, e->row++, e->data);
            if (e->row == b->host_rows) {
                finish(card);
            }
        }
    }
    if (!e->busy && e->queued) {
        start(card);
    }
}

static uint32_t control_get(CLCard *card, const CLReg *reg)
{
    const GD5446Engine *e = &gd5446_of(card)->engine;
    uint8_t value = card->vga.gr[A_GR31];

    value = FIELD_DP8(value, GR31, BUSY,
                      e->busy && !FIELD_EX8(value, GR31, PAUSE));
    value = FIELD_DP8(value, GR31, START, e->busy);
    return FIELD_DP8(value, GR31, QUEUED, e->queued);
}

/* A waiting blit is given up only if the start bit has been written as 0. */
static void start_again(CLCard *card, const CLRegWrite *write)
{
    cl_log(card, LOG_GUEST_ERROR, &gd5446_of(card)->engine.logged,
           "GR31: a blit cannot start while another waits for data");
    if (!FIELD_EX8(write->old, GR31, START) &&
        !FIELD_EX8(write->old | write->value, GR31, PAUSE)) {
        start(card);
    }
}

static void control_written(CLCard *card, const CLRegWrite *write)
{
    GD5446Engine *e = &gd5446_of(card)->engine;
    bool starts = FIELD_EX8(write->value, GR31, START);
    bool was_busy = e->busy;

    if (FIELD_EX8(write->value, GR31, RESET)) {
        e->queued = e->blitter.pattern.loaded = false;
        set_busy(card, false);
    } else if (starts && e->busy) {
        start_again(card, write);
    } else if (starts) {
        start(card);
    }
    /* Not in the table: a blit that does not wait leaves the map alone. */
    if (was_busy) {
        cl_card_update(card, CL_MAP);
    }
}

static void destination_written(CLCard *card, const CLRegWrite *write)
{
    GD5446Engine *e = &gd5446_of(card)->engine;

    if (!GR_FIELD(card, GR31, AUTOSTART) || GR_FIELD(card, GR31, RESET)) {
        return;
    }
    if (e->busy) {
        e->queued = true;
    } else {
        start(card);
    }
}

static void forget_pattern(CLCard *card, const CLRegWrite *write)
{
    gd5446_of(card)->engine.blitter.pattern.loaded = false;
}

static void extensions_written(CLCard *card, const CLRegWrite *write)
{
    if (write->value != write->old && !GR_FIELD(card, GR31, AUTOSTART) &&
        !GR_FIELD(card, GR0E, UNLOCK_GR33)) {
        cl_log(card, LOG_GUEST_ERROR, &gd5446_of(card)->engine.logged,
               "GR33: it is locked until GRE[5] or GR31[7] is set");
    }
}

#define FORGETS .after_write = forget_pattern

/* Drivers write whole dwords, and with them these bytes. */
#define GAP(name, at, bytes) \
    name, .space = CL_MMIO, .offset = GD5446_BLT_MMIO + at, .size = bytes

static const CLReg engine_regs[] = {
    { CL_REFINE(GR00), .writable = UINT8_MAX },
    { CL_REFINE(GR01), .writable = UINT8_MAX },
    { GR_BITS(10, 0xff) }, { GR_BITS(11, 0xff) }, { GR_BITS(12, 0xff) },
    { GR_BITS(13, 0xff) }, { GR_BITS(14, 0xff) }, { GR_BITS(15, 0xff) },
    { GR_BITS(20, 0xff) }, { GR_BITS(21, R_BLT_WIDTH_MASK >> 8) },
    { GR_BITS(22, 0xff) }, { GR_BITS(23, R_BLT_FORGIVEN_HEIGHT_MASK >> 8) },
    { GR_BITS(24, 0xff) }, { GR_BITS(25, R_BLT_PITCH_MASK >> 8) },
    { GR_BITS(26, 0xff) }, { GR_BITS(27, R_BLT_PITCH_MASK >> 8) },
    { GR_BITS(28, 0xff) }, { GR_BITS(29, 0xff) },
    { GR_BITS(2A, R_BLT_ADDRESS_MASK >> 16),
      .after_write = destination_written },
    { GR_BITS(2C, 0xff), FORGETS }, { GR_BITS(2D, 0xff), FORGETS },
    { GR_BITS(2E, R_BLT_ADDRESS_MASK >> 16), FORGETS },
    { CL_GR_REG(GR2F),
      CL_FIELDS(CL_FIELD(GR2F, CLIP_24), CL_FIELD(GR2F, FIRST_BYTE)) },
    { CL_GR_REG(GR30), FORGETS,
      CL_FIELDS(CL_FIELD(GR30, BACKWARDS), CL_FIELD(GR30, FROM_HOST),
                CL_FIELD(GR30, TRANSPARENT), CL_FIELD(GR30, DEPTH),
                CL_FIELD(GR30, PATTERN), CL_FIELD(GR30, EXPAND)) },
    { CL_GR_REG(GR31), .get = control_get, .after_write = control_written,
      CL_FIELDS(CL_FIELD_RO(GR31, BUSY), CL_FIELD(GR31, START),
                CL_FIELD(GR31, RESET), CL_FIELD_RO(GR31, QUEUED),
                CL_FIELD(GR31, PAUSE), CL_FIELD(GR31, SECOND_WINDOW),
                CL_FIELD(GR31, AUTOSTART)) },
    { GR_BITS(32, 0xff) },
    { CL_GR_REG(GR33), .after_write = extensions_written,
      CL_FIELDS(CL_FIELD(GR33, DWORD_ROWS), CL_FIELD(GR33, INVERT),
                CL_FIELD(GR33, SOLID), CL_FIELD(GR33, CLIP_BACKGROUND),
                CL_FIELD(GR33, SWITCH_BUFFERS)) },
    { GR_BITS(34, 0xff) }, { GR_BITS(35, 0xff) },
    { GAP("RESERVED_13", 0x13, 1) },
    { GAP("RESERVED_19", 0x19, 1) },
    { GAP("RESERVED_1E", 0x1e, 2) },
    { GAP("RESERVED_3C", 0x3c, 4) },
    { GAP("RESERVED_41", 0x41, 1), .copies = 2 },
    {}
};

#define AT(offset, digits) { "GR" #digits, GD5446_BLT_MMIO + offset }

const CLAlias gd5446_engine_aliases[] = {
    AT(0x00, 00), AT(0x01, 10), AT(0x02, 12), AT(0x03, 14),
    AT(0x04, 01), AT(0x05, 11), AT(0x06, 13), AT(0x07, 15),
    AT(0x08, 20), AT(0x09, 21), AT(0x0a, 22), AT(0x0b, 23),
    AT(0x0c, 24), AT(0x0d, 25), AT(0x0e, 26), AT(0x0f, 27),
    AT(0x10, 28), AT(0x11, 29), AT(0x12, 2A),
    AT(0x14, 2C), AT(0x15, 2D), AT(0x16, 2E), AT(0x17, 2F),
    AT(0x18, 30), AT(0x1a, 32), AT(0x1b, 33),
    AT(0x1c, 34), AT(0x1d, 35),
    AT(0x40, 31),
    {}
};

static void engine_reset(CLCard *card)
{
    GD5446Engine *e = &gd5446_of(card)->engine;

    cl_unpoison(e, sizeof(*e));
    memset(e, 0, sizeof(*e));
    e->blitter.vram = &card->vram;
    e->blitter.kernels = cl_kernels_best();
    CL_POISON_GAP(e->data);
    CL_POISON_GAP(e->blitter.colour_pattern);
    CL_POISON_GAPS(e->blitter.bits);
    CL_POISON_GAP(e->blitter.source);
    CL_POISON_GAP(e->blitter.mask);
    CL_POISON_GAP(e->blitter.wrapped);
}

static bool engine_loaded(CLCard *card, Error **errp)
{
    GD5446Engine *e = &gd5446_of(card)->engine;
    const GD5446Blit *b = &e->blitter.blit;

    /* Release 1.0 kept no start bit, and took no pattern from the host. */
    if (card->migration.version == 1 && e->busy) {
        card->vga.gr[A_GR31] |= R_GR31_START_MASK;
        e->settings.gr[A_GR30] &= ~R_GR30_PATTERN_MASK;
    }
    decode(e);
    if (e->busy ? e->row >= b->host_rows || e->filled >= b->source_step
                : e->queued) {
        error_setg(errp, "the BitBLT engine is at no place in its blit");
        return false;
    }
    return true;
}

static void engine_describe(CLCard *card, QDict *facts)
{
    const GD5446Engine *e = &gd5446_of(card)->engine;
    const GD5446Blit *b = &e->blitter.blit;
    QDict *engine = cl_facts_group(facts, "engine");

    qdict_put_bool(engine, "busy", e->busy);
    if (e->busy) {
        qdict_put_int(engine, "bytes-awaited",
                      (b->host_rows - e->row) * b->source_step - e->filled);
        qdict_put_bool(engine, "paused", GR_FIELD(card, GR31, PAUSE));
        qdict_put_bool(engine, "queued", e->queued);
    }
}

static bool row_is_begun(void *opaque, int version)
{
    return gd5446_of(opaque)->engine.filled;
}

static const VMStateField engine_state[] = {
    VMSTATE_UINT8_TEST(vga.gr[A_GR00], CLCard, cl_is_format_1),
    VMSTATE_UINT8_TEST(vga.gr[A_GR01], CLCard, cl_is_format_1),
    VMSTATE_BUFFER(engine.blitter.pattern.bits, GD5446),
    VMSTATE_UINT8(engine.blitter.pattern.row, GD5446),
    VMSTATE_BOOL(engine.blitter.pattern.loaded, GD5446),
    VMSTATE_BUFFER(engine.settings.gr, GD5446),
    VMSTATE_UINT8(engine.settings.lanes, GD5446),
    VMSTATE_BOOL(engine.busy, GD5446),
    VMSTATE_BOOL(engine.queued, GD5446),
    VMSTATE_UINT32(engine.row, GD5446),
    VMSTATE_UINT32(engine.filled, GD5446),
    VMSTATE_STATIC_BUFFER(engine.data, GD5446, 0, row_is_begun, 0,
                          GD5446_MAX_ROW),
    VMSTATE_END_OF_LIST()
};

const CLUnit gd5446_engine_unit = {
    .name = "engine",
    .regs = engine_regs,
    .state = engine_state,
    .reset = engine_reset,
    .loaded = engine_loaded,
    .describe = engine_describe,
    CL_LINES({ "engine" }),
};
