/*
 * The VGA's I/O ports
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_PORTS_H
#define LAGUNA_CARD_PORTS_H

#include "../compat.h"
#include "regs.h"

/* An index port, and the plain registers behind its data port */
typedef struct CLPortPair {
    uint16_t port;
    CLRegEntry *index;
    CLRegEntry *plain[UINT8_MAX + 1];
} CLPortPair;

typedef struct CLPorts {
    MemoryRegion mono;
    MemoryRegion colour;

    /* The table's entries that guests write most, looked up once */
    CLPortPair sequencer;
    CLPortPair graphics;
    CLRegEntry *dac_data;
} CLPorts;

/* It claims the VGA's addresses, so it comes after the legacy aperture. */
extern const CLUnit cl_ports_unit;

/* One to four bytes, from the port of that number on */
uint32_t cl_ports_read(CLCard *card, uint32_t port, unsigned size);
void cl_ports_write(CLCard *card, uint32_t port, uint32_t value, unsigned size);

#endif
