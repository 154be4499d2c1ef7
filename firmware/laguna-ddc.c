/*
 * Reading the monitor's EDID over its I2C bus
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna-internal.h"

#define EDID_WRITE 0xa0
#define EDID_READ  0xa1

#define HALF_BIT_READS 8
#define STRETCH_POLLS  1000
#define BITS_WITH_ACK  9

/* Reads pace the bus, since each takes a PCI cycle. Returns the data line. */
static int i2c_drive(int clock, int data)
{
    u16 lines = 0;

    laguna_mmio_write(DDC, sizeof(u16), (clock ? DDC_CLOCK_OUT : 0) |
                                        (data ? DDC_DATA_OUT : 0));
    for (int i = 0; i < STRETCH_POLLS; i++) {
        lines = laguna_mmio_read(DDC, sizeof(u16));
        if (i >= HALF_BIT_READS && (!clock || lines & DDC_CLOCK_IN)) {
            break;
        }
    }
    return !!(lines & DDC_DATA_IN);
}

/* Sending 1 leaves the line to the monitor. */
static int i2c_bit(int bit)
{
    int seen;

    i2c_drive(0, bit);
    seen = i2c_drive(1, bit);
    i2c_drive(0, bit);
    return seen;
}

static u8 i2c_byte(u8 byte)
{
    u8 seen = 0;

    for (int i = 7; i >= 0; i--) {
        seen = seen << 1 | i2c_bit(byte >> i & 1);
    }
    return seen;
}

/* Returns whether the monitor acknowledged. */
static int i2c_send(u8 byte)
{
    i2c_byte(byte);
    return !i2c_bit(1);
}

static void i2c_start(void)
{
    i2c_drive(0, 1);
    i2c_drive(1, 1);
    i2c_drive(1, 0);
    i2c_drive(0, 0);
}

static void i2c_stop(void)
{
    i2c_drive(0, 0);
    i2c_drive(1, 0);
    i2c_drive(1, 1);
}

/* A driver may have left the monitor in the middle of a byte. */
static void i2c_recover(void)
{
    for (int i = 0; i < BITS_WITH_ACK; i++) {
        i2c_bit(1);
    }
    i2c_stop();
}

static int edid_seek(u8 offset)
{
    i2c_start();
    if (!i2c_send(EDID_WRITE) || !i2c_send(offset)) {
        return 0;
    }
    i2c_start();
    return i2c_send(EDID_READ);
}

/* Returns -1 if no monitor answers. */
int laguna_ddc_read(u8 first, int count, u16 seg, u8 *data_far)
{
    MmioWindow window;
    int answered;

    laguna_mmio_open(&window);
    i2c_recover();
    answered = edid_seek(first);
    for (int i = 0; answered && i < count; i++) {
        SET_FARVAR(seg, data_far[i], i2c_byte(0xff));
        i2c_bit(i == count - 1);
    }
    i2c_stop();
    laguna_mmio_close(&window);
    return answered ? 0 : -1;
}

int laguna_edid_byte(u8 offset)
{
    u8 byte = 0;

    return laguna_ddc_read(offset, 1, GET_SEG(SS), &byte) ? -1 : byte;
}
