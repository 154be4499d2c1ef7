/*
 * Reading and writing an RDRAM's registers over the Rambus channel
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna/laguna.h"

#define ACK_POLLS 0x10000

static void rambus_begin(u8 id, u8 reg)
{
    u16 rif = mmio_read(RIF_CONTROL, sizeof(u16)) & ~RIF_ACK_MASK;

    mmio_write(RAMBUS_TRANS, sizeof(u16), id << 8 | reg);
    mmio_write(RIF_CONTROL, sizeof(u16), rif | RIF_NACK);
}

static void rambus_wait(void)
{
    for (int i = 0; i < ACK_POLLS; i++) {
        if ((mmio_read(RIF_CONTROL, sizeof(u16)) & RIF_ACK_MASK) != RIF_NACK) {
            return;
        }
    }
}

void rdram_write(u8 id, u8 reg, u32 value)
{
    rambus_begin(id, reg);
    mmio_write(RAMBUS_DATA, sizeof(u32), value);
    rambus_wait();
}

u32 rdram_read(u8 id, u8 reg)
{
    u32 value;

    rambus_begin(id, reg);
    value = mmio_read(RAMBUS_DATA, sizeof(u32));
    rambus_wait();
    return value;
}
