/*
 * Saving and loading a card
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_MIGRATION_H
#define LAGUNA_CARD_MIGRATION_H

#include "migration/vmstate.h"
#include "regs.h"

#define CL_MODEL_LENGTH 8

/* What the two sides have to agree on */
typedef struct CLBoard {
    uint8_t model[CL_MODEL_LENGTH];
    uint8_t vram_mb;
    uint8_t vga;
    uint8_t irq;
} CLBoard;

typedef struct CLMigration {
    CLBoard board;
    CLCard *units;  /* the card itself, or while loading, the stand-by */
    CLCard *stand_by;
    uint32_t version; /* of the stream that is being loaded */
    uint32_t length;  /* these two are in format 1 only */
    uint32_t end_mark;
} CLMigration;

/*
 * Make the vmstate of a device. @units lists those with state, in the order
 * that they have in a stream, which must never change.
 */
const VMStateDescription *cl_migration_describe(const char *name,
                                                const CLUnit *const *units);

/* For a field that later formats do without */
bool cl_is_format_1(void *opaque, int version_id);

#endif
