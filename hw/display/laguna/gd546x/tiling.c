/*
 * Tiling
 *
 * The CPU, the display and the engine all see memory line by line, so that is
 * how it is kept. Only the cursor's address is physical.
 *
 * See System Operation 5.1.3, 5.1.4 and 5.4, and Video Pipeline Registers 5.21.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

#define NARROW_TILE     128
#define MAX_INTERLEAVE  4
#define PAGES_PER_MB    (MiB / LAGUNA_TILE_BYTES)

/* The reserved code counts as one way. */
static uint32_t interleave(unsigned code)
{
    return 1u << code > MAX_INTERLEAVE ? 1 : 1u << code;
}

LagunaTiling laguna_display_tiling(const Laguna *l)
{
    uint16_t reg = cl_card_has(&l->parent_obj, LAGUNA_5465) ? l->tiling.gd5465
                                                            : l->tiling.display;

    return (LagunaTiling) {
        .enabled = FIELD_EX16(reg, DISPLAY_TILING, ENABLE),
        .width = NARROW_TILE << FIELD_EX16(reg, DISPLAY_TILING, WIDE),
        .per_line = FIELD_EX16(reg, DISPLAY_TILING, TILES),
        .interleave = interleave(FIELD_EX16(reg, DISPLAY_TILING, INTERLEAVE)),
    };
}

LagunaTiling laguna_engine_tiling(const Laguna *l)
{
    const LagunaBlitRegs *regs = &l->engine.regs;

    return (LagunaTiling) {
        .enabled = !FIELD_EX16(regs->control, CONTROL, LINEAR),
        .width = laguna_blit_tile_width(regs),
        .per_line = FIELD_EX8(regs->tile_ctrl, TILE_CTRL, TILES),
        .interleave = interleave(FIELD_EX8(regs->tile_ctrl, TILE_CTRL,
                                           INTERLEAVE)),
    };
}

/* Consecutive pages go round the banks. */
LagunaPage laguna_page_at_5464(uint32_t address, uint32_t ways,
                               uint32_t megabytes)
{
    uint32_t page = address / LAGUNA_TILE_BYTES;

    return (LagunaPage) { page % ways, page / ways };
}

/*
 * A bank is a megabyte. With more megabytes than ways, drivers give several
 * pages one address; they mean the last, since the cursor is at the end.
 */
LagunaPage laguna_page_at_5465(uint32_t address, uint32_t ways,
                               uint32_t megabytes)
{
    uint32_t round = address / MiB / ways;

    if (ways > 1 && !round) {
        round = MAX(megabytes / ways, 1) - 1;
    }
    return (LagunaPage) {
        .bank = address / MiB % ways,
        .number = round * PAGES_PER_MB + address % MiB / LAGUNA_TILE_BYTES,
    };
}

int64_t laguna_untile(const Laguna *l, uint32_t address)
{
    LagunaTiling t = laguna_display_tiling(l);
    uint32_t byte = address % LAGUNA_TILE_BYTES;
    uint32_t column, row;
    LagunaPage page;

    if (!t.enabled || !t.per_line) {
        return address;
    }
    /* A tile's bank is its column plus its row, modulo the interleave. */
    page = l->chip->page_at(address, t.interleave, l->parent_obj.vram_mb);
    column = page.number % t.per_line;
    row = page.number / t.per_line * t.interleave +
          (page.bank - column) % t.interleave;
    return (int64_t)row * t.per_line * LAGUNA_TILE_BYTES +
           (byte / t.width * t.per_line + column) * t.width + byte % t.width;
}

/* In line order, the last tiles of the memory reach past its size. */
static uint32_t reach(LagunaTiling t, uint32_t size)
{
    uint32_t rows = t.per_line * t.interleave * LAGUNA_TILE_BYTES;

    return t.enabled && rows ? QEMU_ALIGN_UP(size, rows) : size;
}

static void tiling_update(CLCard *card)
{
    const Laguna *l = laguna_of(card);
    uint32_t size = card->vram_mb * MiB;

    cl_memory_set_size(card, MAX(reach(laguna_display_tiling(l), size),
                                 reach(laguna_engine_tiling(l), size)));
}

/* The picture wraps where the memory ends. */
#define REACHES .changes = CL_PICTURE | CL_REACH
#define TILING_FIELDS                                                   \
    CL_FIELDS(CL_FIELD_QUIET(DISPLAY_TILING, THRESHOLD),                \
              CL_FIELD(DISPLAY_TILING, WIDE),                           \
              CL_FIELD(DISPLAY_TILING, ENABLE),                         \
              CL_FIELD(DISPLAY_TILING, TILES),                          \
              CL_FIELD(DISPLAY_TILING, INTERLEAVE))

static const CLReg tiling_regs[] = {
    { LAGUNA_MMIO(DISPLAY_TILING, tiling.display), .reset = 0x3f0f,
      REACHES, TILING_FIELDS },
    { LAGUNA_MMIO(TILE_CONTROL_5465, tiling.gd5465), .needs = LAGUNA_5465,
      .support = CL_INFERRED, REACHES, TILING_FIELDS },
    { LAGUNA_MMIO(CONTROL, engine.regs.control), .support = CL_INFERRED,
      .any_bits = true, REACHES,
      .picture_bits = R_CONTROL_WIDE_MASK | R_CONTROL_LINEAR_MASK,
      CL_FIELDS(CL_FIELD_STORED(CONTROL, PIPE_CONTROL),
                CL_FIELD(CONTROL, SWIZZLE), CL_FIELD(CONTROL, WIDE),
                CL_FIELD(CONTROL, LINEAR), CL_FIELD(CONTROL, DEPTH)) },
    { LAGUNA_MMIO(TILE_CTRL, engine.regs.tile_ctrl), .support = CL_INFERRED,
      REACHES,
      CL_FIELDS(CL_FIELD(TILE_CTRL, TILES), CL_FIELD(TILE_CTRL, INTERLEAVE)) },
    {}
};

static void tiling_describe(CLCard *card, QDict *facts)
{
    LagunaTiling t = laguna_display_tiling(laguna_of(card));
    QDict *tiling = cl_facts_group(facts, "tiling");

    qdict_put_bool(tiling, "enabled", t.enabled);
    if (t.enabled) {
        qdict_put_int(tiling, "tile-width", t.width);
        qdict_put_int(tiling, "tiles-per-line", t.per_line);
        qdict_put_int(tiling, "interleave", t.interleave);
    }
}

static const VMStateField tiling_state[] = {
    VMSTATE_UINT16(tiling.display, Laguna),
    VMSTATE_UINT16(tiling.gd5465, Laguna),
    VMSTATE_END_OF_LIST()
};

const CLUnit laguna_tiling_unit = {
    .name = "tiling",
    .regs = tiling_regs,
    .state = tiling_state,
    .follows = CL_REACH,
    .update = tiling_update,
    .describe = tiling_describe,
    CL_LINES({ "tiling" }),
};
