/*
 * Video memory as QEMU's RAM: its dirty pages, and the copy for mode 13h
 *
 * Marking a page dirty in QEMU costs more than a planar write or a small blit,
 * so the marks are collected until the display or a migration needs them.
 *
 * Mode 13h uses every fourth dword of the memory, which no alias can express.
 * To be RAM all the same, its 64 KB are lent to a region of their own. They are
 * back whenever the guest is stopped, so that region never migrates.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "migration/misc.h"
#include "qapi/error.h"
#include "../core/poison.h"
#include "card.h"
#include "planes.h"

/* From the first of the chained bytes to the last */
#define CHAINED_SPAN (CL_PLANES * CL_CHAINED_SIZE)

static void mark_page(CLMemory *m, uint32_t offset)
{
    if (m->guest_runs) {
        set_bit(offset / CL_PAGE_SIZE, m->changed);
    } else {
        memory_region_set_dirty(&m->ram, offset, 1);
    }
}

static void mark_dirty(void *opaque, uint32_t offset, uint32_t length)
{
    CLMemory *m = opaque;
    uint32_t first = offset / CL_PAGE_SIZE;
    uint32_t last = (offset + length - 1) / CL_PAGE_SIZE;

    if (first == last) {
        mark_page(m, offset);
    } else if (m->guest_runs) {
        bitmap_set(m->changed, first, last - first + 1);
    } else {
        memory_region_set_dirty(&m->ram, offset, length);
    }
}

static void publish_marks(CLCard *card)
{
    CLMemory *m = &card->memory;
    const unsigned long pages = CL_RAM_BLOCK_SIZE / CL_PAGE_SIZE;
    unsigned long first, end = 0;

    while ((first = find_next_bit(m->changed, pages, end)) < pages) {
        end = find_next_zero_bit(m->changed, pages, first);
        bitmap_clear(m->changed, first, end - first);
        memory_region_set_dirty(&m->ram, first * CL_PAGE_SIZE,
                                (end - first) * CL_PAGE_SIZE);
    }
}

static uint32_t home_of(uint32_t offset)
{
    return CL_PLANES * cl_planes_chained_address(offset, false);
}

/* The dwords of one page of the copy lie evenly apart. */
static void exchange_page(CLCard *card, uint32_t offset, bool to_copy)
{
    uint8_t *copy = memory_region_get_ram_ptr(&card->memory.chained);
    uint32_t length = CL_PLANES * (CL_PAGE_SIZE - CL_PLANES) + CL_PLANES;
    uint8_t *home = cl_vram_modify(&card->vram, home_of(offset), &length);

    for (uint32_t i = 0; i < CL_PAGE_SIZE; i += CL_PLANES) {
        if (to_copy) {
            memcpy(copy + offset + i, home + CL_PLANES * i, CL_PLANES);
        } else {
            memcpy(home + CL_PLANES * i, copy + offset + i, CL_PLANES);
        }
    }
    cl_vram_commit(&card->vram);
}

static void write_back(CLCard *card)
{
    MemoryRegion *chained = &card->memory.chained;
    g_autofree DirtyBitmapSnapshot *dirty =
        memory_region_snapshot_and_clear_dirty(chained, 0, CL_CHAINED_SIZE,
                                               DIRTY_MEMORY_VGA);

    for (uint32_t at = 0; at < CL_CHAINED_SIZE; at += CL_PAGE_SIZE) {
        if (memory_region_snapshot_get_dirty(chained, dirty, at,
                                             CL_PAGE_SIZE)) {
            exchange_page(card, at, false);
        }
    }
}

void cl_memory_publish(CLCard *card)
{
    if (card->memory.lent) {
        write_back(card);
    }
    publish_marks(card);
}

void cl_memory_lend(CLCard *card, bool lent)
{
    if (lent != card->memory.lent) {
        card->memory.lent = lent;
        for (uint32_t at = 0; at < CL_CHAINED_SIZE; at += CL_PAGE_SIZE) {
            exchange_page(card, at, lent);
        }
    }
}

/* A migration uses the whole block, as may a snapshot of a stopped guest. */
static void poison_the_rest(CLCard *card)
{
    CLMemory *m = &card->memory;
    uint32_t used = m->guest_runs && !m->migrating ? card->vram.size
                                                   : CL_RAM_BLOCK_SIZE;

    if (used < m->poisoned) {
        cl_poison(card->vram.bytes + used, m->poisoned - used);
    } else {
        cl_unpoison(card->vram.bytes + m->poisoned, used - m->poisoned);
    }
    m->poisoned = used;
}

static int migration_changed(NotifierWithReturn *notifier,
                             MigrationEvent *event, Error **errp)
{
    CLCard *card = container_of(notifier, CLCard, memory.migration);

    card->memory.migrating = event->type == MIG_EVENT_PRECOPY_SETUP;
    poison_the_rest(card);
    return 0;
}

void cl_memory_set_size(CLCard *card, uint32_t size)
{
    card->vram.size = size;
    poison_the_rest(card);
}

void cl_memory_set_running(CLCard *card, bool running)
{
    card->memory.guest_runs = running;
    poison_the_rest(card);
    if (!running) {
        cl_memory_lend(card, false);
        publish_marks(card);
    }
}

static uint8_t *lent_byte(CLCard *card, uint32_t address)
{
    uint32_t plane = address % CL_PLANES;
    uint32_t offset = QEMU_ALIGN_DOWN(address / CL_PLANES, CL_PLANES);

    if (!card->memory.lent || address >= CHAINED_SPAN ||
        home_of(offset) + plane != address) {
        return NULL;
    }
    return (uint8_t *)memory_region_get_ram_ptr(&card->memory.chained) +
           offset + plane;
}

void cl_memory_recall(CLCard *card, uint32_t address)
{
    const uint8_t *lent = lent_byte(card, address);

    if (lent) {
        cl_vram_write(&card->vram, address, lent, CL_PLANES);
        cl_vram_commit(&card->vram);
    }
}

uint8_t cl_memory_read_byte(CLCard *card, uint32_t address)
{
    uint8_t spare;

    return *(lent_byte(card, address) ?:
             cl_vram_read(&card->vram, address, 1, &spare));
}

void cl_memory_write_byte(CLCard *card, uint32_t address, uint8_t value)
{
    uint8_t *lent = lent_byte(card, address);

    if (lent) {
        *lent = value;
    }
    cl_vram_write(&card->vram, address, &value, 1);
    cl_vram_commit(&card->vram);
}

void cl_memory_merge(CLCard *card, uint32_t dword, uint32_t value,
                     uint32_t mask)
{
    if (dword < card->vram.size / sizeof(value)) {
        uint32_t offset = dword * sizeof(value);
        uint8_t *bytes = card->vram.bytes + offset;

        stl_le_p(bytes, (ldl_le_p(bytes) & ~mask) | (value & mask));
        mark_page(&card->memory, offset);
    }
}

bool cl_memory_init(CLCard *card, Error **errp)
{
    CLMemory *m = &card->memory;

    /* A stream knows the block by this name. */
    if (!memory_region_init_ram(&m->ram, OBJECT(card), "vga.vram",
                                CL_RAM_BLOCK_SIZE, errp) ||
        !memory_region_init_ram_nomigrate(&m->chained, OBJECT(card),
                                          "vga.chained", CL_CHAINED_SIZE,
                                          errp)) {
        return false;
    }
    memory_region_set_log(&m->ram, true, DIRTY_MEMORY_VGA);
    memory_region_set_log(&m->chained, true, DIRTY_MEMORY_VGA);
    card->vram = (CLVram) {
        .bytes = memory_region_get_ram_ptr(&m->ram),
        .size = card->vram_mb * MiB,
        .mark_dirty = mark_dirty,
        .opaque = m,
    };
    m->poisoned = CL_RAM_BLOCK_SIZE;
    if (CL_GAP) {
        migration_add_notifier(&m->migration, migration_changed);
    }
    return true;
}
