/*
 * The legacy aperture: the VGA's 128 KB of addresses from A0000h
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_LEGACY_H
#define LAGUNA_CARD_LEGACY_H

#include "../compat.h"
#include "shortcut.h"

#define CL_LEGACY_PART_SIZE 0x8000
#define CL_LEGACY_PARTS     4

typedef struct CLBanks {
    bool packed;      /* the aperture shows bytes, not planes */
    bool two;         /* the second serves addresses with bit 15 set */
    bool intercepted; /* accesses go to the chip's own hooks */
    uint32_t offset[2];
    uint32_t size;    /* banked addresses count modulo this power of two */
} CLBanks;

typedef enum CLLegacyRam {
    CL_LEGACY_NO_RAM,
    CL_LEGACY_BANKS,
    CL_LEGACY_CHAINED,
} CLLegacyRam;

typedef struct CLLegacy {
    CLBanks banks;
    int32_t address[CL_LEGACY_PARTS]; /* of each part, or -1 */
    bool as_in_mode_13h;              /* but perhaps for the data path */
    uint32_t sequential;              /* bytes of unbanked, sequential planes */
    CLLegacyRam ram;                  /* that the shortcut would map */
    bool coalesced;                   /* KVM may queue the handler's writes */

    MemoryRegion aperture;
    MemoryRegion direct[CL_LEGACY_PARTS];
    CLShortcut shortcut;
} CLLegacy;

extern const CLUnit cl_legacy_unit;

/* The banked address for a place in the aperture, or -1 if it is not mapped */
static inline int32_t cl_legacy_address(const CLLegacy *legacy, uint32_t addr)
{
    int32_t first = legacy->address[addr / CL_LEGACY_PART_SIZE %
                                    CL_LEGACY_PARTS];

    return first < 0 ? -1 : (first + addr % CL_LEGACY_PART_SIZE) &
                            (legacy->banks.size - 1);
}

/* Whether the memory is about to be lent to mode 13h, or still is */
static inline bool cl_legacy_is_chained(const CLLegacy *legacy)
{
    return legacy->ram == CL_LEGACY_CHAINED && legacy->shortcut.open;
}

/* Another way into the memory is in use: stop lending it to mode 13h. */
void cl_legacy_give_way(CLCard *card);

/* The same, at once, before the engine touches the memory */
void cl_legacy_reclaim(CLCard *card);

#endif
