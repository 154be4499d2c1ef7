/*
 * PCI header registers in the register table
 *
 * Their values stay in QEMU's own configuration space.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_CONFIG_H
#define LAGUNA_CARD_CONFIG_H

#include "regs.h"

uint32_t cl_config_get(CLCard *card, const CLReg *reg);
void cl_config_written(CLCard *card, const CLRegWrite *write);

/* Firmware sets bits that later PCI versions define: that is no mistake. */
#define CL_CONFIG_REG(name, offset, bytes)                              \
    name, CL_CONFIG, offset, .size = bytes, .any_bits = true,           \
    .get = cl_config_get, .after_write = cl_config_written

/* The little-endian word at @offset of a 32 KB ROM, or 0 with any other */
uint16_t cl_config_rom_word(CLCard *card, uint32_t offset);

#endif
