/*
 * The palette DAC
 *
 * See sections 4.9 to 4.13 of the GD5446's manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "hw/core/cpu.h"
#include "units.h"

#define NARROW_BITS     6
#define EACH_COMPONENT  0x010101
#define STATE_READ_MODE 3

/* The rest of a CPU's run of colours counts as written along with these. */
#define TIMED_COLOURS 16

static const uint8_t *display_entry(const CLDac *dac, uint8_t index)
{
    return dac->extra_for_display ? dac->extra[index % CL_DAC_EXTRA]
                                  : dac->palette[index];
}

const uint8_t *cl_dac_look_up(const CLDac *dac, uint8_t pixel)
{
    return display_entry(dac, pixel & dac->mask);
}

uint32_t cl_dac_colour(const uint8_t *entry, bool eight_bits)
{
    uint32_t rgb = entry[0] << 16 | entry[1] << 8 | entry[2];

    /* As cl_widen(), on all three at once: each line may decode a palette. */
    if (!eight_bits) {
        rgb = (rgb & MAKE_64BIT_MASK(0, NARROW_BITS) * EACH_COMPONENT) << 2;
        rgb |= rgb >> NARROW_BITS & 3 * EACH_COMPONENT;
    }
    return rgb;
}

void cl_dac_decode_palette(const CLDac *dac, bool eight_bits, uint32_t *palette)
{
    if (dac->mask == UINT8_MAX && !dac->extra_for_display && !eight_bits) {
        for (unsigned i = 0; i < CL_PALETTE_SIZE; i++) {
            palette[i] = cl_dac_colour(dac->palette[i], false);
        }
        return;
    }
    for (unsigned i = 0; i < CL_PALETTE_SIZE; i++) {
        palette[i] = cl_dac_colour(cl_dac_look_up(dac, i), eight_bits);
    }
}

void cl_dac_decode_gamma(const CLDac *dac, uint32_t *table)
{
    for (unsigned i = 0; i < CL_PALETTE_SIZE; i++) {
        table[i] = cl_dac_colour(display_entry(dac, i), true);
    }
}

static uint8_t *host_entry(CLDac *dac, uint8_t index)
{
    return dac->extra_for_host ? dac->extra[index % CL_DAC_EXTRA]
                               : dac->palette[index];
}

/* The access works all the same: X.Org loads its first colours this way. */
static inline void check_power(CLCard *card)
{
    CLDac *dac = &card->dac;

    if (dac->powered_down_by) {
        cl_log(card, LOG_GUEST_ERROR, &dac->logged,
               "DAC_DATA: the palette must not be accessed with the DAC off "
               "(%s)", dac->powered_down_by);
    } else {
        dac->logged = 0;
    }
}

/* Returns true after an entry's last component. */
static bool step_component(CLDac *dac, bool is_read)
{
    dac->last_was_read = is_read;
    dac->last_component = dac->component;
    if (++dac->component == CL_DAC_COMPONENTS) {
        dac->component = 0;
    }
    return !dac->component;
}

static void index_written(CLCard *card, const CLRegWrite *write)
{
    CLDac *dac = &card->dac;

    dac->read_mode = dac->last_was_read = write->reg->offset == VGA_PEL_IR;
    dac->component = 0;
    dac->run = 0;
}

static uint32_t state_get(CLCard *card, const CLReg *reg)
{
    return card->dac.read_mode ? STATE_READ_MODE : 0;
}

static uint32_t data_get(CLCard *card, const CLReg *reg)
{
    CLDac *dac = &card->dac;

    return host_entry(dac, dac->read_index)[dac->component];
}

static void data_read(CLCard *card, uint32_t lanes)
{
    check_power(card);
    if (step_component(&card->dac, true)) {
        card->dac.read_index++;
    }
}

/* A whole palette takes a line or two, and the clock would be half its cost. */
static void announce_colour(CLCard *card)
{
    if (card->dac.run++ < TIMED_COLOURS || !current_cpu) {
        cl_card_picture_changes(card);
    }
}

static void data_written(CLCard *card, const CLRegWrite *write)
{
    CLDac *dac = &card->dac;
    uint8_t *entry;

    check_power(card);
    dac->entry[dac->component] = write->value;
    if (!step_component(dac, false)) {
        return;
    }
    entry = host_entry(dac, dac->write_index++);
    if (entry[0] != dac->entry[0] || entry[1] != dac->entry[1] ||
        entry[2] != write->value) {
        announce_colour(card);
        memcpy(entry, dac->entry, sizeof(dac->entry));
    }
}

static const CLReg dac_regs[] = {
    { "DAC_MASK", CL_PORT, VGA_PEL_MSK, CL_STORAGE(CLCard, dac.mask),
      .reset = UINT8_MAX, .writable = UINT8_MAX, .changes = CL_PICTURE },
    { "DAC_STATE", CL_PORT, VGA_PEL_IR, .size = 1, .read_only = true,
      .get = state_get },
    { "DAC_READ_INDEX", CL_PORT, VGA_PEL_IR, CL_STORAGE(CLCard, dac.read_index),
      .write_only = true, .writable = UINT8_MAX, .after_write = index_written },
    { "DAC_WRITE_INDEX", CL_PORT, VGA_PEL_IW,
      CL_STORAGE(CLCard, dac.write_index), .writable = UINT8_MAX,
      .after_write = index_written },
    { "DAC_DATA", CL_PORT, VGA_PEL_D, .size = 1, .writable = UINT8_MAX,
      .any_bits = true, .data_port = true, .get = data_get,
      .after_read = data_read, .after_write = data_written },
    {}
};

static void dac_reset(CLCard *card)
{
    card->dac = (CLDac) { .mask = card->dac.mask };
}

static bool dac_loaded(CLCard *card, Error **errp)
{
    if (card->dac.component >= CL_DAC_COMPONENTS) {
        error_setg(errp, "the palette has no component %u",
                   card->dac.component);
        return false;
    }
    return true;
}

static const VMStateField dac_state[] = {
    VMSTATE_UINT8_2DARRAY(dac.palette, CLCard, CL_PALETTE_SIZE,
                          CL_DAC_COMPONENTS),
    VMSTATE_UINT8_2DARRAY(dac.extra, CLCard, CL_DAC_EXTRA,
                          CL_DAC_COMPONENTS),
    VMSTATE_UINT8(dac.mask, CLCard),
    VMSTATE_UINT8(dac.read_index, CLCard),
    VMSTATE_UINT8(dac.write_index, CLCard),
    VMSTATE_UINT8(dac.component, CLCard),
    VMSTATE_BUFFER(dac.entry, CLCard),
    VMSTATE_BOOL(dac.read_mode, CLCard),
    VMSTATE_BOOL(dac.last_was_read, CLCard),
    VMSTATE_END_OF_LIST()
};

const CLUnit cl_dac_unit = {
    .name = "dac",
    .regs = dac_regs,
    .state = dac_state,
    .reset = dac_reset,
    .loaded = dac_loaded,
};
