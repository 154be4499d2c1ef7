/*
 * The VGA's ports and its memory window below 1 MB
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_LEGACY_H
#define LAGUNA_CARD_LEGACY_H

#include "exec/memory.h"
#include "regs.h"

#define CL_LEGACY_PART_SIZE 0x8000
#define CL_LEGACY_PARTS     4

typedef struct CLBanks {
    bool packed;        /* the window shows bytes, not planes */
    bool two;           /* the second serves addresses with bit 15 set */
    uint32_t offset[2];
    uint32_t size;      /* banked addresses count modulo this power of two */
} CLBanks;

typedef struct CLLegacy {
    MemoryRegion mono_ports;
    MemoryRegion ports;
    MemoryRegion window;
    MemoryRegion planar;
    /* While bytes go straight to memory, these lie over the planar region. */
    MemoryRegion direct[CL_LEGACY_PARTS];
    CLBanks banks;
} CLLegacy;

extern const CLUnit cl_legacy_unit;

void cl_legacy_init(CLCard *card);

/* A byte access to a VGA port, by its number */
uint8_t cl_legacy_in(CLCard *card, uint32_t port);
void cl_legacy_out(CLCard *card, uint32_t port, uint8_t value);

/* The memory address for a place in the window, or -1 if it is not mapped */
int32_t cl_legacy_address(const CLCard *card, uint32_t addr);

/* A byte access to the window, for a chip that lays its own region over it */
uint8_t cl_legacy_read(CLCard *card, uint32_t addr);
void cl_legacy_write(CLCard *card, uint32_t addr, uint8_t byte);

#endif
