/*
 * Video memory as QEMU's RAM: its dirty pages, and the copy for mode 13h
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_MEMORY_H
#define LAGUNA_CARD_MEMORY_H

#include "../compat.h"
#include "qemu/bitmap.h"
#include "qemu/units.h"
#include "regs.h"

/* The RAM block has one size: room for any card, and to spare. */
#define CL_RAM_BLOCK_SIZE (16 * MiB)
#define CL_PAGE_SIZE      (4 * KiB)
#define CL_CHAINED_SIZE   (64 * KiB)

typedef struct CLMemory {
    MemoryRegion ram;
    bool guest_runs;
    /* Pages that the card has changed, and has not yet told QEMU of */
    DECLARE_BITMAP(changed, CL_RAM_BLOCK_SIZE / CL_PAGE_SIZE);

    /* While it is lent, this has the true bytes of mode 13h, side by side. */
    MemoryRegion chained;
    bool lent;

    /* For AddressSanitizer: the block is poisoned from here on. */
    uint32_t poisoned;
    bool migrating;
    NotifierWithReturn migration;
} CLMemory;

bool cl_memory_init(CLCard *card, Error **errp);

/* How far the card's memory reaches into the block */
void cl_memory_set_size(CLCard *card, uint32_t size);

/* Bring the RAM and its dirty log up to date, for the display to read. */
void cl_memory_publish(CLCard *card);

/* While the guest is stopped, they always are. */
void cl_memory_set_running(CLCard *card, bool running);

/* Fill the chained copy, or put its bytes back. */
void cl_memory_lend(CLCard *card, bool lent);

/* Bring one dword of the RAM up to date, which is quicker than all of it. */
void cl_memory_recall(CLCard *card, uint32_t address);

/* A byte of the memory, wherever it is at the moment */
uint8_t cl_memory_read_byte(CLCard *card, uint32_t address);
void cl_memory_write_byte(CLCard *card, uint32_t address, uint8_t value);

/* Change the bits in @mask of a dword of the RAM, and mark it dirty. */
void cl_memory_merge(CLCard *card, uint32_t dword, uint32_t value,
                     uint32_t mask);

#endif
