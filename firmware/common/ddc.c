/*
 * Reading the monitor's EDID over its I2C bus
 *
 * The bus is opened for one byte at a time, and waits between them.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "common/chip.h"
#include "common/ddc.h"

#define EDID_WRITE 0xa0
#define EDID_READ  0xa1

#define HALF_BIT_READS 8
#define STRETCH_POLLS  1000
#define BITS_WITH_ACK  9

/* Sending ones leaves the line to the monitor. */
#define LISTEN  0xff
#define NO_ACK  0x001
#define RESTART 0x200 /* before the byte */
#define STOP    0x400 /* after it */

/* Reads pace the bus, since each takes a PCI cycle. Returns the data line. */
static int i2c_drive(u8 lines)
{
    u8 seen = 0;

    chip_ddc_drive(lines);
    for (int i = 0; i < STRETCH_POLLS; i++) {
        seen = chip_ddc_sense();
        if (i >= HALF_BIT_READS && !(lines & ~seen & DDC_CLOCK)) {
            break;
        }
    }
    return !!(seen & DDC_DATA);
}

/* The data line goes from @before to @after while the clock is high. */
static void i2c_condition(u8 before, u8 after)
{
    i2c_drive(before);
    i2c_drive(before | DDC_CLOCK);
    i2c_drive(after | DDC_CLOCK);
}

/* Clocks a byte and its acknowledgement, and returns the nine bits seen. */
static u32 i2c_transfer(u8 byte, u32 flags)
{
    u32 bits = byte << 1 | (flags & NO_ACK);
    u32 seen = 0;
    MmioWindow window;

    chip_ddc_open(&window);
    if (flags & RESTART) {
        i2c_condition(DDC_DATA, 0);
        i2c_drive(0);
    }
    for (int i = BITS_WITH_ACK - 1; i >= 0; i--) {
        u8 data = bits >> i & 1 ? DDC_DATA : 0;

        i2c_drive(data);
        seen = seen << 1 | i2c_drive(data | DDC_CLOCK);
        i2c_drive(data);
    }
    if (flags & STOP) {
        i2c_condition(0, DDC_DATA);
    }
    chip_ddc_close(&window);
    allow_interrupts();
    return seen;
}

/* Returns whether the monitor acknowledged. */
static int i2c_send(u8 byte, u32 flags)
{
    return !(i2c_transfer(byte, flags | NO_ACK) & NO_ACK);
}

/* This frees the bus even if the monitor is in the middle of a byte. */
static void i2c_release(void)
{
    i2c_transfer(LISTEN, NO_ACK | STOP);
}

int ddc_read(u8 first, int count, u8 *data)
{
    i2c_release();
    if (!i2c_send(EDID_WRITE, RESTART) || !i2c_send(first, 0) ||
        !i2c_send(EDID_READ, RESTART)) {
        i2c_release();
        return 0;
    }
    while (count--) {
        *data++ = i2c_transfer(LISTEN, count ? 0 : NO_ACK | STOP) >> 1;
    }
    return 1;
}
