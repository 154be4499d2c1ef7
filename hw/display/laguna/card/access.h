/*
 * The guest's accesses to registers
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_ACCESS_H
#define LAGUNA_CARD_ACCESS_H

#include "units.h"
#include "../trace.h"

/* One to four bytes, at any alignment */
uint32_t cl_regs_read(CLCard *card, CLSpace space, uint32_t offset,
                      unsigned size);
void cl_regs_write(CLCard *card, CLSpace space, uint32_t offset, unsigned size,
                   uint32_t value);

/*
 * Guests use the VGA's ports for each pixel, colour or poll, so the rest is
 * inline.
 */

static inline QEMU_ALWAYS_INLINE
uint32_t cl_reg_read(CLCard *card, CLRegEntry *entry, uint32_t lanes)
{
    const CLReg *reg = &entry->reg;
    uint32_t value;

    if (reg->timed) {
        cl_card_sync(card);
    }
    value = reg->get ? reg->get(card, reg) : cl_reg_peek(card, entry);
    trace_laguna_reg_read(entry->unit->name, reg->name, value);
    if (reg->after_read) {
        reg->after_read(card, lanes);
    }
    if (entry->chip_read) {
        entry->chip_read(card, lanes);
    }
    return value;
}

static inline QEMU_ALWAYS_INLINE
uint8_t cl_regs_read_byte(CLCard *card, CLSpace space, uint32_t offset)
{
    unsigned number = card->regs.reads[space][offset].entry;

    if (likely(number && card->regs.entries[number - 1].reg.size == 1)) {
        return cl_reg_read(card, &card->regs.entries[number - 1], UINT8_MAX);
    }
    return cl_regs_read(card, space, offset, 1);
}

/* What follows every write, once its value is stored */
static inline QEMU_ALWAYS_INLINE
void cl_reg_written(CLCard *card, CLRegEntry *entry, const CLRegWrite *write)
{
    const CLReg *reg = &entry->reg;
    bool changed = write->value != write->old;

    trace_laguna_reg_write(entry->unit->name, reg->name, write->value);
    if (reg->after_write) {
        reg->after_write(card, write);
        changed = true;
    }
    if (entry->chip_write) {
        entry->chip_write(card, write);
        changed = true;
    }
    if (changed && (reg->changes & ~card->unheeded)) {
        cl_card_update_units(card, entry->followers, reg->changes);
    }
}

/* Store a byte in a simple register, and describe that in @write. */
static inline QEMU_ALWAYS_INLINE
void cl_reg_store_simple(CLCard *card, const CLRegEntry *entry, uint8_t value,
                         CLRegWrite *write)
{
    *write = (CLRegWrite) { &entry->reg, 0, value & entry->writable,
                            UINT8_MAX };
    if (entry->reg.storage) {
        uint8_t *place = (uint8_t *)card + entry->reg.storage;

        write->old = *place;
        write->value |= write->old & ~entry->writable;
        *place = write->value;
    }
}

static inline QEMU_ALWAYS_INLINE
void cl_reg_write_simple(CLCard *card, CLRegEntry *entry, uint8_t value)
{
    CLRegWrite write;

    cl_reg_store_simple(card, entry, value, &write);
    cl_reg_written(card, entry, &write);
}

static inline QEMU_ALWAYS_INLINE
void cl_regs_write_byte(CLCard *card, CLSpace space, uint32_t offset,
                        uint8_t value)
{
    unsigned number = card->regs.writes[space][offset].entry;

    if (likely(number && card->regs.entries[number - 1].simple)) {
        cl_reg_write_simple(card, &card->regs.entries[number - 1], value);
    } else {
        cl_regs_write(card, space, offset, 1, value);
    }
}

#endif
