/*
 * The hardware cursor, of 32x32 or 64x64 pixels
 *
 * See sections 8.7 to 8.10 and 9.8 of the manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "state.h"

#define PATTERNS_BYTES (16 * KiB)
#define SMALL_SIZE     32
#define IMAGE_BYTES(size) (2 * (size) * (size) / 8)

static unsigned cursor_size(const CLCard *card)
{
    return SR_FIELD(card, SR12, LARGE) ? CL_CURSOR_SIZE : SMALL_SIZE;
}

static uint32_t cursor_address(const CLCard *card)
{
    uint32_t offset = SR_FIELD(card, SR13, PATTERN) * IMAGE_BYTES(SMALL_SIZE);

    return gd5446_own_memory(card) - PATTERNS_BYTES +
           QEMU_ALIGN_DOWN(offset, IMAGE_BYTES(cursor_size(card)));
}

static uint32_t position(CLCard *card, unsigned index)
{
    return card->vga.sr[index] << R_SRX_FINE_POSITION_LENGTH |
           gd5446_of(card)->cursor_fine[index - A_SR10];
}

/* The large image has the planes' rows in turn, the small one whole planes. */
static uint64_t plane_row(const uint8_t *image, unsigned size, unsigned plane,
                          unsigned y)
{
    if (size == CL_CURSOR_SIZE) {
        return revbit64(ldq_be_p(image + (2 * y + plane) * sizeof(uint64_t)));
    }
    return revbit32(ldl_be_p(image + (plane * size + y) * sizeof(uint32_t)));
}

void gd5446_decode_cursor(CLCard *card, CLFrame *frame)
{
    CLCursor *cursor = &frame->cursor;
    unsigned size = cursor_size(card);
    uint8_t image[IMAGE_BYTES(CL_CURSOR_SIZE)];

    if (!SR_FIELD(card, SR12, CURSOR)) {
        return;
    }
    cursor->x = position(card, A_SR10);
    cursor->y = position(card, A_SR11);
    cursor->width = cursor->height = size;
    cursor->colour[0] = cl_dac_colour(card->dac.extra[CL_DAC_CURSOR_0], false);
    cursor->colour[1] = cl_dac_colour(card->dac.extra[CL_DAC_CURSOR_1], false);

    cl_vram_copy(&card->vram, cursor_address(card), IMAGE_BYTES(size), image);
    for (unsigned y = 0; y < size; y++) {
        cursor->select[y] = plane_row(image, size, 0, y);
        cursor->solid[y] = plane_row(image, size, 1, y);
    }
}

/* The low bits of a position travel in the index. */
static void position_written(CLCard *card, const CLRegWrite *write)
{
    gd5446_of(card)->cursor_fine[write->reg->offset - A_SR10] =
        FIELD_EX8(card->vga.sr_index, SRX, FINE_POSITION);
}

static uint32_t index_get(CLCard *card, const CLReg *reg)
{
    uint8_t index = FIELD_EX8(card->vga.sr_index, SRX, INDEX);

    if (index != A_SR10 && index != A_SR11) {
        return card->vga.sr_index;
    }
    return FIELD_DP8(index, SRX, FINE_POSITION,
                     gd5446_of(card)->cursor_fine[index - A_SR10]);
}

#define POSITION                                                \
    .copies = (1 << R_SRX_FINE_POSITION_LENGTH) - 1,            \
    .changes = CL_PICTURE,                                      \
    .stride = 1 << R_SRX_INDEX_LENGTH, .after_write = position_written

static const CLReg cursor_regs[] = {
    { CL_REFINE(SRX), .get = index_get,
      CL_FIELDS(CL_FIELD(SRX, INDEX), CL_FIELD(SRX, FINE_POSITION)) },
    { SR_BITS(10, 0xff), POSITION },
    { SR_BITS(11, 0xff), POSITION },
    { CL_SR_REG(SR12), .changes = CL_PICTURE | CL_DAC,
      CL_FIELDS(CL_FIELD(SR12, CURSOR), CL_FIELD(SR12, EXTRA_COLOURS),
                CL_FIELD(SR12, LARGE), CL_FIELD(SR12, EXTRA_BORDER)) },
    { CL_SR_REG(SR13), .changes = CL_PICTURE,
      CL_FIELDS(CL_FIELD(SR13, PATTERN)) },
    {}
};

static void cursor_update(CLCard *card)
{
    card->dac.extra_for_host = SR_FIELD(card, SR12, EXTRA_COLOURS);
    card->dac.border = SR_FIELD(card, SR12, EXTRA_BORDER) ? CL_BORDER_EXTRA
                                                          : CL_BORDER_PALETTE;
}

static void cursor_reset(CLCard *card)
{
    GD5446 *g = gd5446_of(card);

    memset(g->cursor_fine, 0, sizeof(g->cursor_fine));
}

static bool cursor_loaded(CLCard *card, Error **errp)
{
    const uint8_t *fine = gd5446_of(card)->cursor_fine;

    if ((fine[0] | fine[1]) >> R_SRX_FINE_POSITION_LENGTH) {
        error_setg(errp, "the cursor's position is out of range");
        return false;
    }
    return true;
}

static void cursor_describe(CLCard *card, QDict *facts)
{
    QDict *cursor = cl_facts_group(facts, "cursor");

    qdict_put_bool(cursor, "enabled", SR_FIELD(card, SR12, CURSOR));
    qdict_put_int(cursor, "size", cursor_size(card));
    qdict_put_int(cursor, "x", position(card, A_SR10));
    qdict_put_int(cursor, "y", position(card, A_SR11));
    qdict_put_int(cursor, "address", cursor_address(card));
}

static const VMStateField cursor_state[] = {
    VMSTATE_BUFFER(cursor_fine, GD5446),
    VMSTATE_END_OF_LIST()
};

const CLUnit gd5446_cursor_unit = {
    .name = "cursor",
    .regs = cursor_regs,
    .state = cursor_state,
    .reset = cursor_reset,
    .follows = CL_DAC,
    .update = cursor_update,
    .loaded = cursor_loaded,
    .describe = cursor_describe,
    CL_LINES({ "cursor" }),
};
