/*
 * Starting the Rambus channel, and finding how much memory is on it
 *
 * An RDRAM's ID is its base address in megabytes. Of several with one ID, only
 * the first in the chain takes a new one, which is how they are told apart.
 *
 * The RDRAM's registers and its timing constants are the Nintendo 64's, whose
 * memory is of the same generation, as libdragon's boot code has them.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna/laguna.h"

#define DEFAULT_MODE (RDRAM_AUTO_SKIP | RDRAM_AUTO_CURRENT)

/* Assumed: the manual names these, but gives no values. */
#define DEFAULT_DELAY        0x18082838
#define RAS_INTERVAL_TOSHIBA 0x080c1204
#define RAS_INTERVAL_NEC     0x101c0a04

#define MAX_MEGABYTES   8
#define MAX_PART_MB     2
#define ID_BROADCAST    0x80
#define ID_ASIDE        14
#define ID_UNSEEN       15
#define ID_PARKED(part) (16 + MAX_PART_MB * (part))

#define SETTLE_READS 1000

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
    mmio_write(RAC_CONTROL, sizeof(u16), value);
    for (int i = 0; i < SETTLE_READS; i++) {
        mmio_read(RAC_CONTROL, sizeof(u16));
    }
}

static void set_ras_interval(u8 id)
{
    u32 maker = rdram_read(id, RDRAM_MANUFACTURER) >> RDRAM_MAKER_SHIFT;

    rdram_write(id, RDRAM_RAS_INTERVAL,
                maker == RDRAM_TOSHIBA ? RAS_INTERVAL_TOSHIBA
                                       : RAS_INTERVAL_NEC);
}

/* Enable the parts one by one above all memory, and count them. */
static int park_parts(void)
{
    int parts;

    for (parts = 0; parts < MAX_MEGABYTES; parts++) {
        u8 id = ID_PARKED(parts);

        rdram_move(ID_UNSEEN, id);
        rdram_write(id, RDRAM_MODE, DEFAULT_MODE | RDRAM_ENABLE);
        if (!(rdram_read(id, RDRAM_MODE) & RDRAM_ENABLE)) {
            break;
        }
        set_ras_interval(id);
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

void rambus_reset(void)
{
    mmio_write(RIF_CONTROL, sizeof(u16), RIF_BANKS_OF_1MB);
    rac_write(RAC_RESET);
    rac_write(RAC_RUN);
    rdram_write(ID_BROADCAST, RDRAM_MODE, DEFAULT_MODE);
    rdram_move(ID_BROADCAST, ID_UNSEEN);
    rdram_write(ID_BROADCAST, RDRAM_DELAY, DEFAULT_DELAY);
}

/* Returns the number of megabytes, which is 0 if no part answers. */
int rambus_enumerate(void)
{
    int megabytes = place_parts(park_parts());

    if (megabytes) {
        mmio_write(RIF_CONTROL, sizeof(u16),
                   RIF_BANKS_OF_1MB | (megabytes - 1));
    }
    return megabytes;
}

/* The VGA's window shows only the start of memory, so each part goes there. */
void rambus_calibrate(int megabytes)
{
    rdram_calibrate_current();
    for (int id = rdram_megabytes(0); id < megabytes;
         id += rdram_megabytes(id)) {
        rdram_move(0, ID_ASIDE);
        rdram_move(id, 0);
        rdram_calibrate_current();
        rdram_move(0, id);
        rdram_move(ID_ASIDE, 0);
    }
}
