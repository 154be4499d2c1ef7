/*
 * The guest's accesses to registers
 *
 * Byte lanes are handled here, once. A register's entry says what a write can
 * change: only those units are updated, and only if the time matters to one of
 * them is the clock read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "access.h"

static void log_unknown(CLCard *card, CLSpace space, uint32_t offset)
{
    uint32_t first = space == CL_MMIO ? QEMU_ALIGN_DOWN(offset, 4) : offset;

    /* Probing all of the configuration space is how PCI works. */
    if (space != CL_CONFIG && qemu_loglevel_mask(LOG_UNIMP) &&
        !test_and_set_bit(first, card->regs.unknown_logged[space])) {
        cl_log(card, LOG_UNIMP, NULL, "no register is known at %s 0x%x",
               cl_space_names[space], offset);
    }
}

/* A register may be reached with a wider access, which pads it with zeros. */
static bool is_padding(const CLRegLane *lanes, uint32_t offset, unsigned size,
                       uint8_t written)
{
    for (unsigned i = 0; i < size && !written; i++) {
        if (lanes[(offset + i) % CL_SPACE_SIZE].entry) {
            return true;
        }
    }
    return false;
}

static void log_inert(CLCard *card, CLRegEntry *entry, uint32_t changed)
{
    const CLReg *reg = &entry->reg;

    changed &= entry->inert & ~entry->inert_logged;
    if (!changed || !qemu_loglevel_mask(LOG_UNIMP)) {
        return;
    }
    if (reg->support == CL_STORED) {
        entry->inert_logged = entry->inert;
        cl_log(card, LOG_UNIMP, NULL, "%s is stored only, and has no effect",
               reg->name);
        return;
    }
    for (const CLField *field = reg->fields; field->name; field++) {
        if (field->mask & changed) {
            entry->inert_logged |= field->mask;
            cl_log(card, LOG_UNIMP, NULL, "%s: %s is stored only, and has no "
                   "effect", reg->name, field->name);
        }
    }
}

static void check_reserved(CLCard *card, CLRegEntry *entry, uint32_t value)
{
    if (value & entry->reserved) {
        cl_log(card, LOG_GUEST_ERROR, &entry->logged,
               "%s: reserved bits 0x%x must be written as 0", entry->reg.name,
               value & entry->reserved);
    } else {
        entry->logged = 0;
    }
}

static inline uint32_t old_value(CLCard *card, const CLRegEntry *entry)
{
    return entry->reg.storage ? cl_reg_load(card, &entry->reg) :
           entry->reg.data_port ? 0 : cl_reg_peek(card, entry);
}

/* The past is settled first: the write must not reach back into it. */
static void catch_up(CLCard *card, const CLRegEntry *entry, uint32_t value,
                     uint32_t lanes)
{
    const CLReg *reg = &entry->reg;
    uint32_t flipped = (old_value(card, entry) ^ value) & lanes;
    bool has_hook = reg->after_write || entry->chip_write;
    bool shows = reg->picture_bits ? flipped & reg->picture_bits
                                   : flipped || has_hook || reg->timed;

    if (reg->changes & CL_PICTURE && shows) {
        cl_card_picture_changes(card);
    } else if (reg->changes & CL_TIMED & ~CL_PICTURE) {
        cl_card_sync(card);
    }
}

static inline QEMU_ALWAYS_INLINE
void write_reg(CLCard *card, CLRegEntry *entry, uint32_t value, uint32_t lanes)
{
    const CLReg *reg = &entry->reg;
    CLRegWrite write = { .reg = reg, .lanes = lanes };

    if (reg->changes & CL_TIMED) {
        catch_up(card, entry, value, lanes);
    }
    write.old = old_value(card, entry);
    write.value = write.old ^ ((write.old ^ value) & lanes & entry->writable);
    if (lanes & entry->reserved) {
        check_reserved(card, entry, value);
    }
    if (unlikely(lanes & entry->inert)) {
        log_inert(card, entry, write.value ^ write.old);
    }
    if (reg->storage) {
        cl_reg_store(card, reg, write.value);
    }
    cl_reg_written(card, entry, &write);
}

/* Hand each register its part of an access, in rising order. */
static inline QEMU_ALWAYS_INLINE
uint32_t access_regs(CLCard *card, CLSpace space, uint32_t offset,
                     unsigned size, bool is_write, uint32_t value)
{
    CLRegMap *map = &card->regs;
    const CLRegLane *lanes = is_write ? map->writes[space] : map->reads[space];
    uint32_t result = 0;

    for (unsigned done = 0, count; done < size; done += count) {
        uint32_t at = (offset + done) % CL_SPACE_SIZE;
        CLRegLane lane = lanes[at];
        CLRegEntry *entry;
        uint32_t mask;

        if (unlikely(!lane.entry)) {
            if (!is_padding(lanes, offset, size, value >> 8 * done)) {
                log_unknown(card, space, at);
            }
            count = 1;
            continue;
        }
        entry = &map->entries[lane.entry - 1];
        if (is_write && entry->simple) {
            cl_reg_write_simple(card, entry, value >> 8 * done);
            count = 1;
            continue;
        }
        count = size == 1 ? 1 : MIN(size - done, entry->reg.size - lane.byte);
        mask = MAKE_64BIT_MASK(8 * lane.byte, 8 * count);
        if (is_write) {
            write_reg(card, entry, value >> 8 * done << 8 * lane.byte & mask,
                      mask);
        } else {
            result |= (cl_reg_read(card, entry, mask) & mask) >> 8 * lane.byte
                      << 8 * done;
        }
    }
    return result;
}

uint32_t cl_regs_read(CLCard *card, CLSpace space, uint32_t offset,
                      unsigned size)
{
    return access_regs(card, space, offset, size, false, 0);
}

void cl_regs_write(CLCard *card, CLSpace space, uint32_t offset, unsigned size,
                   uint32_t value)
{
    access_regs(card, space, offset, size, true, value);
}
