/*
 * Building a chip's register table from its units' entries
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "card.h"

const char *const cl_space_names[CL_SPACES] = {
    [CL_MMIO] = "MMIO",
    [CL_PORT] = "port",
    [CL_SR] = "SR",
    [CL_GR] = "GR",
    [CL_CR] = "CR",
    [CL_AR] = "AR",
    [CL_CONFIG] = "PCI",
};

static void decode_bits(CLCard *card, CLRegEntry *entry)
{
    const CLReg *reg = &entry->reg;
    uint32_t read_only = 0;

    entry->reset = reg->reset;
    entry->writable = reg->writable;
    for (const CLField *field = reg->fields; field && field->name; field++) {
        if (!cl_card_has(card, field->needs)) {
            entry->reset &= ~field->mask;
        } else if (field->read_only) {
            read_only |= field->mask;
        } else {
            entry->writable |= field->mask;
            entry->inert |= field->stored && !field->quiet ? field->mask : 0;
        }
    }
    if (reg->support == CL_STORED && !reg->quiet) {
        entry->inert = entry->writable;
    }
    if (entry->writable && !reg->any_bits) {
        entry->reserved = ~(entry->writable | read_only | entry->reset) &
                          MAKE_64BIT_MASK(0, 8 * reg->size);
    }
}

static void place(CLRegMap *map, const CLRegEntry *entry, CLSpace space,
                  uint32_t write_offset, uint32_t read_offset)
{
    const CLReg *reg = &entry->reg;
    uint16_t number = entry - map->entries + 1;

    for (unsigned i = 0; i < reg->size * (1 + reg->copies); i++) {
        CLRegLane lane = { number, i % reg->size };
        unsigned at = i / reg->size * (reg->stride ?: reg->size) + lane.byte;

        if (!reg->write_only) {
            map->reads[space][read_offset + at] = lane;
        }
        if (!reg->read_only) {
            map->writes[space][write_offset + at] = lane;
        }
    }
}

static CLRegEntry *find(CLRegMap *map, const char *name)
{
    CL_FOR_EACH_REG(map, entry) {
        if (!strcmp(entry->reg.name, name)) {
            return entry;
        }
    }
    return NULL;
}

static void add(CLRegMap *map, const CLUnit *unit, const CLReg *reg)
{
    assert(!find(map, reg->name));
    map->entries = g_renew(CLRegEntry, map->entries, map->count + 1);
    map->entries[map->count++] = (CLRegEntry) { .reg = *reg, .unit = unit };
}

static void refine(CLRegMap *map, const CLUnit *unit, const CLReg *by)
{
    CLRegEntry *entry = find(map, by->name);

    assert(entry && !entry->chip_read && !entry->chip_write);
    if (by->writable || by->fields) {
        entry->unit = unit;
        entry->reg.writable = by->writable;
        entry->reg.fields = by->fields;
        entry->reg.support = by->support;
        entry->reg.quiet = by->quiet;
    }
    entry->reg.get = by->get ?: entry->reg.get;
    entry->reg.changes |= by->changes;
    entry->chip_read = by->after_read;
    entry->chip_write = by->after_write;
}

/* The chip's refinements come in a second pass, wherever their units stand. */
static void gather(CLCard *card, bool refinements)
{
    CL_FOR_EACH_UNIT(card, unit) {
        for (const CLReg *reg = unit->regs; reg && reg->name; reg++) {
            if (reg->refines == refinements && cl_card_has(card, reg->needs)) {
                (refinements ? refine : add)(&card->regs, unit, reg);
            }
        }
    }
}

void cl_regs_init(CLCard *card)
{
    CLRegMap *map = &card->regs;

    gather(card, false);
    gather(card, true);
    CL_FOR_EACH_REG(map, entry) {
        const CLReg *reg = &entry->reg;

        decode_bits(card, entry);
        entry->simple = reg->size == 1 && (reg->storage || reg->data_port) &&
                        !entry->reserved && !entry->inert &&
                        !(reg->changes & CL_TIMED);
        entry->plain = entry->simple && reg->storage && !reg->after_write &&
                       !entry->chip_write;
        entry->followers = cl_card_followers(card, reg->changes);
        place(map, entry, reg->space, reg->offset,
              reg->read_offset ?: reg->offset);
    }
    for (const CLAlias *a = card->chip->aliases; a && a->name; a++) {
        CLRegEntry *entry = find(map, a->name);

        entry->alias = a->offset + 1;
        place(map, entry, CL_MMIO, a->offset, a->offset);
    }
}

uint32_t cl_reg_peek(CLCard *card, const CLRegEntry *entry)
{
    const CLReg *reg = &entry->reg;

    if (reg->get) {
        return reg->get(card, reg);
    }
    return reg->storage ? cl_reg_load(card, reg) : entry->reset;
}

/* A register that the chip lacks is 0, whatever a stream has put there. */
static void clear_absent(CLCard *card)
{
    CL_FOR_EACH_UNIT(card, unit) {
        for (const CLReg *reg = unit->regs; reg && reg->name; reg++) {
            if (reg->storage && !cl_card_has(card, reg->needs)) {
                cl_reg_store(card, reg, 0);
            }
        }
    }
}

void cl_regs_reset(CLCard *card)
{
    clear_absent(card);
    CL_FOR_EACH_REG(&card->regs, entry) {
        if (entry->reg.storage) {
            cl_reg_store(card, &entry->reg, entry->reset);
        }
    }
}

bool cl_regs_validate(CLCard *card, Error **errp)
{
    clear_absent(card);
    CL_FOR_EACH_REG(&card->regs, entry) {
        const CLReg *reg = &entry->reg;

        if (reg->storage &&
            (cl_reg_load(card, reg) ^ entry->reset) & ~entry->writable) {
            error_setg(errp, "register %s cannot hold 0x%x", reg->name,
                       cl_reg_load(card, reg));
            return false;
        }
    }
    return true;
}
