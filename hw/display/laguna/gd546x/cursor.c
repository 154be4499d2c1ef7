/*
 * The 64x64 hardware cursor
 *
 * See Video Pipeline Registers 5.16 to 5.20, and System Operation 5.3.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

/* A row is a qword of plane 0, then one of plane 1. */
#define ROW_BYTES (2 * sizeof(uint64_t))

/* No tile is narrower, so this many bytes always lie together. */
#define RUN_BYTES 128

bool laguna_cursor_enabled(const Laguna *l)
{
    return l->parent_obj.crtc.mode.packed &&
           FIELD_EX16(l->display.misc_control, MISC_CONTROL, CURSOR);
}

uint32_t laguna_cursor_address(const Laguna *l)
{
    return FIELD_EX16(l->cursor.address, CURSOR_ADDRESS, KILOBYTE) * KiB;
}

static void read_image(const Laguna *l, uint8_t *image)
{
    for (unsigned i = 0; i < LAGUNA_CURSOR_BYTES; i += RUN_BYTES) {
        cl_vram_copy(&l->parent_obj.vram,
                     laguna_untile(l, laguna_cursor_address(l) + i), RUN_BYTES,
                     image + i);
    }
}

void laguna_decode_cursor(const Laguna *l, CLFrame *frame)
{
    const CLDac *dac = &l->parent_obj.dac;
    unsigned left = FIELD_EX16(l->cursor.preset, CURSOR_PRESET, X);
    unsigned top = FIELD_EX16(l->cursor.preset, CURSOR_PRESET, Y);
    bool eight_bits = laguna_graphics_pixels(l).gamma;
    CLCursor *cursor = &frame->cursor;
    uint8_t image[LAGUNA_CURSOR_BYTES];

    if (!laguna_cursor_enabled(l) || left >= CL_CURSOR_SIZE ||
        top >= CL_CURSOR_SIZE) {
        return;
    }
    cursor->x = l->cursor.shown_x;
    cursor->y = l->cursor.shown_y;
    cursor->width = CL_CURSOR_SIZE - left;
    cursor->height = CL_CURSOR_SIZE - top;
    cursor->colour[0] = cl_dac_colour(dac->extra[CL_DAC_CURSOR_0], eight_bits);
    cursor->colour[1] = cl_dac_colour(dac->extra[CL_DAC_CURSOR_1], eight_bits);

    read_image(l, image);
    for (unsigned y = 0; y < cursor->height; y++) {
        const uint8_t *row = image + (top + y) * ROW_BYTES;

        cursor->select[y] = ldq_le_p(row) >> left;
        cursor->solid[y] = ldq_le_p(row + sizeof(uint64_t)) >> left;
    }
}

static void cursor_latch(CLCard *card)
{
    LagunaCursor *cursor = &laguna_of(card)->cursor;

    cursor->shown_x = cursor->x;
    cursor->shown_y = cursor->y;
}

static void cursor_frame_end(CLCard *card, uint64_t frames)
{
    cursor_latch(card);
}

static void cursor_update(CLCard *card)
{
    if (!card->crtc.mode.latches) {
        cursor_latch(card);
    }
}

static const CLReg cursor_regs[] = {
    { LAGUNA_MMIO(CURSOR_X, cursor.x), .writable = R_SCREEN_POSITION_MASK,
      .changes = CL_LATCHES, .after_write = cl_crtc_latched_written },
    { LAGUNA_MMIO(CURSOR_Y, cursor.y), .writable = R_SCREEN_POSITION_MASK,
      .changes = CL_LATCHES, .after_write = cl_crtc_latched_written },
    { LAGUNA_MMIO(CURSOR_PRESET, cursor.preset), .changes = CL_PICTURE,
      CL_FIELDS(CL_FIELD(CURSOR_PRESET, Y), CL_FIELD(CURSOR_PRESET, X)) },
    { LAGUNA_MMIO(CURSOR_ADDRESS, cursor.address), .changes = CL_PICTURE,
      CL_FIELDS(CL_FIELD(CURSOR_ADDRESS, KILOBYTE)) },
    {}
};

static void cursor_describe(CLCard *card, QDict *facts)
{
    const Laguna *l = laguna_of(card);
    QDict *cursor = cl_facts_group(facts, "cursor");

    qdict_put_bool(cursor, "enabled", laguna_cursor_enabled(l));
    qdict_put_int(cursor, "x", l->cursor.shown_x);
    qdict_put_int(cursor, "y", l->cursor.shown_y);
    qdict_put_int(cursor, "address", laguna_cursor_address(l));
}

static const VMStateField cursor_state[] = {
    VMSTATE_UINT16(cursor.x, Laguna),
    VMSTATE_UINT16(cursor.y, Laguna),
    VMSTATE_UINT16(cursor.preset, Laguna),
    VMSTATE_UINT16(cursor.address, Laguna),
    VMSTATE_UINT16(cursor.shown_x, Laguna),
    VMSTATE_UINT16(cursor.shown_y, Laguna),
    VMSTATE_END_OF_LIST()
};

const CLUnit laguna_cursor_unit = {
    .name = "cursor",
    .regs = cursor_regs,
    .state = cursor_state,
    .reset = cursor_latch,
    .frame_end = cursor_frame_end,
    .follows = CL_LATCHES | CL_TIMING,
    .update = cursor_update,
    .describe = cursor_describe,
    CL_LINES({ "cursor" }),
};
