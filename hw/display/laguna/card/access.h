/*
 * The guest's accesses to registers
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_ACCESS_H
#define LAGUNA_CARD_ACCESS_H

#include "regs.h"

/* One to four bytes, at any alignment */
uint32_t cl_regs_read(CLCard *card, CLSpace space, uint32_t offset,
                      unsigned size);
void cl_regs_write(CLCard *card, CLSpace space, uint32_t offset, unsigned size,
                   uint32_t value);

/* The same for one byte, which is all that the VGA's ports take */
uint8_t cl_regs_read_byte(CLCard *card, CLSpace space, uint32_t offset);
void cl_regs_write_byte(CLCard *card, CLSpace space, uint32_t offset,
                        uint8_t value);

#endif
