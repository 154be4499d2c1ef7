/*
 * The host's way into the VGA's four planes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_PLANES_H
#define LAGUNA_CARD_PLANES_H

#include "../core/vga-fetch.h"
#include "regs.h"

/*
 * In chain-4 the two low bits of the host's address choose the plane. Higher
 * ones take their place, as they do in the CRTC's doubleword mode.
 */
static inline uint32_t cl_planes_chained_address(uint32_t address, bool wide)
{
    if (!wide) {
        return deposit32((uint16_t)address, 0, 2, address >> 14);
    }
    return deposit32((uint16_t)address, 0, 2, address >> 16) |
           address >> 18 << 16;
}

/* Whether each byte would simply be stored in its plane, or fetched from it */
bool cl_planes_are_plain_chain4(const CLCard *card);

/* One to four bytes, from the host's address with its bank added */
uint32_t cl_planes_read(CLCard *card, uint32_t address, unsigned size);
void cl_planes_write(CLCard *card, uint32_t address, uint32_t value,
                     unsigned size);

/* Whether an address is the same in each plane, as in modes 12h and X */
bool cl_planes_are_sequential(const CLCard *card);

/* One byte, with less to decode, for a caller that knows that they are */
uint8_t cl_planes_read_sequential(CLCard *card, uint16_t address);
void cl_planes_write_sequential(CLCard *card, uint16_t address, uint8_t value);

#endif
