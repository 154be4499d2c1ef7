/*
 * Starting the Rambus channel, and finding how much memory is on it
 *
 * An RDRAM's ID is its base address in megabytes. Of several with one ID, only
 * the first in the chain takes a new one, which is how they are told apart.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna-internal.h"

enum { RDRAM_TYPE = 0, RDRAM_ID = 1, RDRAM_MODE = 3 };

#define RDRAM_ID_SHIFT     2
#define RDRAM_ENABLE       0x02
#define RDRAM_AUTO_SKIP    0x04
#define RDRAM_AUTO_CURRENT 0x80
#define RDRAM_DEFAULT_MODE (RDRAM_AUTO_SKIP | RDRAM_AUTO_CURRENT)

#define MAX_MEGABYTES   8
#define MAX_PART_MB     2
#define ID_BROADCAST    0x80
#define ID_UNSEEN       15
#define ID_PARKED(part) (16 + MAX_PART_MB * (part))

#define ACK_POLLS    0x10000
#define SETTLE_READS 1000

static void rambus_begin(u8 id, u8 reg)
{
    laguna_mmio_write(RAMBUS_TRANS, sizeof(u16), id << 8 | reg);
    laguna_mmio_write(RIF_CONTROL, sizeof(u16), RIF_BANKS_OF_1MB | RIF_NACK);
}

static void rambus_wait(void)
{
    for (int i = 0; i < ACK_POLLS; i++) {
        if ((laguna_mmio_read(RIF_CONTROL, sizeof(u16)) & RIF_ACK_MASK) !=
            RIF_NACK) {
            return;
        }
    }
}

static void rdram_write(u8 id, u8 reg, u32 value)
{
    rambus_begin(id, reg);
    laguna_mmio_write(RAMBUS_DATA, sizeof(u32), value);
    rambus_wait();
}

static u32 rdram_read(u8 id, u8 reg)
{
    u32 value;

    rambus_begin(id, reg);
    value = laguna_mmio_read(RAMBUS_DATA, sizeof(u32));
    rambus_wait();
    return value;
}

static void rdram_move(u8 from, u8 to)
{
    rdram_write(from, RDRAM_ID, to << RDRAM_ID_SHIFT);
}

/* The type gives the numbers of column, row and bank address bits. */
static int rdram_megabytes(u8 id)
{
    u32 type = rdram_read(id, RDRAM_TYPE);
    int bits = move_bits(type, 4, 4, 0) + move_bits(type, 8, 4, 0) +
               move_bits(type, 12, 4, 0);

    return bits > __builtin_ctz(MEGABYTE) ? MAX_PART_MB : 1;
}

/* A read takes a bus cycle, however fast the processor is. */
static void rac_write(u16 value)
{
    laguna_mmio_write(RAC_CONTROL, sizeof(u16), value);
    for (int i = 0; i < SETTLE_READS; i++) {
        laguna_mmio_read(RAC_CONTROL, sizeof(u16));
    }
}

/* Enable the parts one by one above all memory, and count them. */
static int park_parts(void)
{
    int parts;

    for (parts = 0; parts < MAX_MEGABYTES; parts++) {
        u8 id = ID_PARKED(parts);

        rdram_move(ID_UNSEEN, id);
        rdram_write(id, RDRAM_MODE, RDRAM_DEFAULT_MODE | RDRAM_ENABLE);
        if (!(rdram_read(id, RDRAM_MODE) & RDRAM_ENABLE)) {
            break;
        }
    }
    return parts;
}

/* Large parts go first, since a part's address is a multiple of its size. */
static int place_parts(int parts)
{
    u8 sizes[MAX_MEGABYTES];
    int next = 0;

    for (int i = 0; i < parts; i++) {
        sizes[i] = rdram_megabytes(ID_PARKED(i));
    }
    for (int size = MAX_PART_MB; size; size--) {
        for (int i = 0; i < parts; i++) {
            if (sizes[i] == size && next + size <= MAX_MEGABYTES) {
                rdram_move(ID_PARKED(i), next);
                next += size;
            }
        }
    }
    return next;
}

/* Returns the number of megabytes, which is 0 if no part answers. */
int laguna_rambus_init(void)
{
    int megabytes;

    rac_write(RAC_RESET);
    rac_write(RAC_RUN);
    rdram_write(ID_BROADCAST, RDRAM_MODE, RDRAM_DEFAULT_MODE);
    rdram_move(ID_BROADCAST, ID_UNSEEN);

    megabytes = place_parts(park_parts());
    if (megabytes) {
        laguna_mmio_write(RIF_CONTROL, sizeof(u16),
                          RIF_BANKS_OF_1MB | (megabytes - 1));
    }
    return megabytes;
}
