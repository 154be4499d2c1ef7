/*
 * What the files of the Laguna's back end share
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef LAGUNA_LAGUNA_H
#define LAGUNA_LAGUNA_H

#include "common/chip.h"
#include "laguna/regs.h"

/* chip.c */

enum { GD5462 = 1, GD5464 = 2, GD5465 = 4, ANY_CHIP = 7 };

int laguna_is(int chips);
void laguna_mmio_open(MmioWindow *window);
void laguna_set_extended_display(int on);

/* The others need MMIO open. */

/* rdram.c */

u32 rdram_read(u8 id, u8 reg);
void rdram_write(u8 id, u8 reg, u32 value);

/* current.c */

void rdram_calibrate_current(void);

/* rambus.c */

void rambus_reset(void);
int rambus_enumerate(void);
void rambus_calibrate(int megabytes);

#endif
