/*
 * The PCI header, as far as the chips agree
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_CONFIG_H
#define LAGUNA_CARD_CONFIG_H

#include "regs.h"

typedef struct CLConfig {
    bool moved; /* QEMU has yet to hear of new BARs or enables */
} CLConfig;

extern const CLUnit cl_config_unit;

/* The values stay in QEMU's own configuration space. */
uint32_t cl_config_get(CLCard *card, const CLReg *reg);
void cl_config_written(CLCard *card, const CLRegWrite *write);

/* Firmware sets bits that later PCI versions define: that is no mistake. */
#define CL_CONFIG_REG(name_, offset_, bytes)                            \
    .name = name_, .space = CL_CONFIG, .offset = offset_, .size = bytes, \
    .any_bits = true, .get = cl_config_get, .after_write = cl_config_written

#define CL_COMMAND_FIELD(name, ...) { #name, PCI_COMMAND_##name, __VA_ARGS__ }

/* For a chip that writes a register past QEMU's mask of writable bits */
void cl_config_store(CLCard *card, const CLRegWrite *write);

/*
 * The ROM is loaded after realize, so this is for power-on. A ROM of 32 KB has
 * the two IDs at @offset, and with any other they are 0.
 */
void cl_config_subsystem_from_rom(CLCard *card, uint32_t offset,
                                  uint16_t id_bits);

#endif
