/*
 * The register table, through which every access goes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "card.h"
#include "../trace.h"

const char *const cl_space_names[CL_SPACES] = {
    [CL_MMIO] = "MMIO",
    [CL_PORT] = "port",
    [CL_SR] = "SR",
    [CL_GR] = "GR",
    [CL_CR] = "CR",
    [CL_AR] = "AR",
    [CL_CONFIG] = "PCI",
};

static uint32_t byte_mask(unsigned first, unsigned count)
{
    return MAKE_64BIT_MASK(8 * first, 8 * count);
}

static CLRegEntry make_entry(CLCard *card, const CLUnit *unit, const CLReg *reg)
{
    CLRegEntry entry = {
        .reg = reg,
        .unit = unit,
        .reset = reg->reset,
        .writable = reg->writable,
    };
    uint32_t read_only = 0;

    for (const CLField *field = reg->fields; field && field->name; field++) {
        if (!cl_card_has(card, field->needs)) {
            entry.reset &= ~field->mask;
        } else if (field->read_only) {
            read_only |= field->mask;
        } else {
            entry.writable |= field->mask;
        }
    }
    if (entry.writable && !reg->any_bits) {
        entry.reserved = ~(entry.writable | read_only | entry.reset);
    }
    return entry;
}

static void place(CLRegMap *map, const CLRegEntry *entry, CLSpace space,
                  uint32_t write_offset, uint32_t read_offset)
{
    const CLReg *reg = entry->reg;
    uint16_t number = entry - (CLRegEntry *)map->entries->data + 1;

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
        if (!strcmp(entry->reg->name, name)) {
            return entry;
        }
    }
    return NULL;
}

void cl_regs_init(CLCard *card)
{
    CLRegMap *map = &card->regs;

    map->entries = g_array_new(false, false, sizeof(CLRegEntry));
    CL_FOR_EACH_UNIT(card, unit) {
        for (const CLReg *reg = unit->regs; reg && reg->name; reg++) {
            CLRegEntry entry = make_entry(card, unit, reg);
            CLRegEntry *namesake = find(map, reg->name);

            if (!cl_card_has(card, reg->needs)) {
                continue;
            }
            /* A chip's own unit refines a shared register by its name. */
            if (namesake) {
                *namesake = entry;
            } else {
                g_array_append_val(map->entries, entry);
            }
        }
    }
    CL_FOR_EACH_REG(map, entry) {
        const CLReg *reg = entry->reg;

        place(map, entry, reg->space, reg->offset,
              reg->read_offset ?: reg->offset);
    }
    for (const CLAlias *a = card->chip->aliases; a && a->name; a++) {
        CLRegEntry *entry = find(map, a->name);

        entry->alias = a->offset + 1;
        place(map, entry, CL_MMIO, a->offset, a->offset);
    }
}

static uint32_t load(CLCard *card, const CLReg *reg)
{
    return ldn_he_p((uint8_t *)card + reg->storage, reg->size);
}

void cl_reg_store(CLCard *card, const CLReg *reg, uint32_t value)
{
    stn_he_p((uint8_t *)card + reg->storage, reg->size, value);
}

uint32_t cl_reg_peek(CLCard *card, const CLRegEntry *entry)
{
    const CLReg *reg = entry->reg;

    if (reg->get) {
        return reg->get(card, reg);
    }
    return reg->storage ? load(card, reg) : entry->reset;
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
        if (entry->reg->storage) {
            cl_reg_store(card, entry->reg, entry->reset);
        }
    }
}

bool cl_regs_validate(CLCard *card, Error **errp)
{
    clear_absent(card);
    CL_FOR_EACH_REG(&card->regs, entry) {
        const CLReg *reg = entry->reg;

        if (reg->storage &&
            (load(card, reg) ^ entry->reset) & ~entry->writable) {
            error_setg(errp, "register %s cannot hold 0x%x", reg->name,
                       load(card, reg));
            return false;
        }
    }
    return true;
}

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

static uint32_t read_reg(CLCard *card, CLRegEntry *entry, uint32_t lanes)
{
    const CLReg *reg = entry->reg;
    uint32_t value;

    if (!entry->unit->timeless) {
        cl_card_sync(card);
    }
    value = cl_reg_peek(card, entry);
    trace_laguna_reg_read(entry->unit->name, reg->name, value);
    if (reg->after_read) {
        reg->after_read(card, lanes);
    }
    return value;
}

static void check_reserved(CLCard *card, CLRegEntry *entry, uint32_t value,
                           uint32_t lanes)
{
    if (value & entry->reserved) {
        cl_log(card, LOG_GUEST_ERROR, &entry->logged,
               "%s: reserved bits 0x%x must be written as 0", entry->reg->name,
               value & entry->reserved);
    } else if (lanes & entry->reserved) {
        entry->logged = 0;
    }
}

static void write_reg(CLCard *card, CLRegEntry *entry, uint32_t value,
                      uint32_t lanes)
{
    const CLReg *reg = entry->reg;
    CLRegWrite write = { .reg = reg, .lanes = lanes };

    if (!entry->unit->timeless) {
        cl_card_sync(card);
    }
    write.old = reg->storage ? load(card, reg) : cl_reg_peek(card, entry);
    write.value = write.old ^ ((write.old ^ value) & lanes & entry->writable);
    trace_laguna_reg_write(entry->unit->name, reg->name, write.value);
    check_reserved(card, entry, value, lanes);
    if (reg->storage) {
        cl_reg_store(card, reg, write.value);
    }
    if (reg->after_write) {
        reg->after_write(card, &write);
    }
    if (!entry->unit->timeless) {
        if (card->chip->written) {
            card->chip->written(card, reg);
        }
        cl_card_update(card);
    }
}

/* Hand each register its part of an access, in rising order. */
static inline uint32_t access_regs(CLCard *card, CLSpace space, uint32_t offset,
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

        if (!lane.entry) {
            log_unknown(card, space, at);
            count = 1;
            continue;
        }
        entry = &g_array_index(map->entries, CLRegEntry, lane.entry - 1);
        count = MIN(size - done, entry->reg->size - lane.byte);
        mask = byte_mask(lane.byte, count);
        if (is_write) {
            write_reg(card, entry, value >> 8 * done << 8 * lane.byte & mask,
                      mask);
        } else {
            result |= (read_reg(card, entry, mask) & mask) >> 8 * lane.byte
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
