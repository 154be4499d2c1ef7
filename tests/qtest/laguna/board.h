/*
 * For the qtests: the PCI bus of a PC, a PowerPC machine or Arm's virt
 *
 * Addresses are the bus's own, and values are little-endian as the bus is,
 * whatever the processor makes of them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef QTEST_LAGUNA_BOARD_H
#define QTEST_LAGUNA_BOARD_H

#include "libqtest.h"

/* The exit status of a case that the board cannot run */
#define EXIT_SKIPPED 77

bool board_is_pc(void);

/* Whether the processor can reach the VGA's window. On virt it cannot. */
bool board_has_vga_window(void);

/* QEMU's options for the machine, with no card */
const char *board_options(void);

/* How the bus's path starts in the names of a migration stream */
const char *board_bus_path(void);

/* What a read gives if no device answers at the port */
uint8_t board_empty_port(void);

uint32_t board_bar_address(unsigned slot, unsigned bar);

/* The processor's address for the bus's. If it has none, the case ends. */
uint64_t board_address(uint32_t address);

uint32_t board_read(QTestState *qts, uint32_t address, unsigned size);
void board_write(QTestState *qts, uint32_t address, unsigned size,
                 uint64_t value);

uint32_t board_in(QTestState *qts, unsigned port, unsigned size);
void board_out(QTestState *qts, unsigned port, unsigned size, uint32_t value);

uint32_t board_config_read(QTestState *qts, unsigned slot, unsigned offset,
                           unsigned size);
void board_config_write(QTestState *qts, unsigned slot, unsigned offset,
                        unsigned size, uint32_t value);

/* Lead the slots' pins to the interrupt controller, and look at them there. */
void board_route_irqs(QTestState *qts);
bool board_irq_is_raised(QTestState *qts, unsigned slot);

#endif
