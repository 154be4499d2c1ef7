/*
 * The two serial buses: DDC to the monitor, and I2C for the board
 *
 * See System Operation 5.6.3. The second bus is known only from X.Org's driver.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

#define RELEASED (R_I2C_DATA_OUT_MASK | R_I2C_CLOCK_OUT_MASK)

static CLI2c *bus_of(CLCard *card, const CLReg *reg)
{
    return reg->offset == A_DDC ? &card->ddc : &laguna_of(card)->serial.i2c;
}

static uint32_t lines_get(CLCard *card, const CLReg *reg)
{
    const LagunaSerial *serial = &laguna_of(card)->serial;
    uint16_t value = reg->offset == A_DDC ? serial->ddc_lines
                                          : serial->i2c_lines;

    value = FIELD_DP16(value, I2C, DATA_IN, cl_i2c_data(bus_of(card, reg)));
    return FIELD_DP16(value, I2C, CLOCK_IN, cl_i2c_clock(bus_of(card, reg)));
}

static void lines_written(CLCard *card, const CLRegWrite *write)
{
    cl_i2c_drive(bus_of(card, write->reg),
                 FIELD_EX16(write->value, I2C, CLOCK_OUT),
                 FIELD_EX16(write->value, I2C, DATA_OUT));
}

/* X.Org sets all the other bits. */
#define LINES                                                           \
    .reset = RELEASED, .any_bits = true, .get = lines_get,              \
    .after_write = lines_written,                                       \
    CL_FIELDS(CL_FIELD(I2C, DATA_OUT), CL_FIELD(I2C, CLOCK_OUT),        \
              CL_FIELD_RO(I2C, DATA_IN), CL_FIELD_RO(I2C, CLOCK_IN))

static const CLReg serial_regs[] = {
    { LAGUNA_MMIO(DDC, serial.ddc_lines), LINES },
    { LAGUNA_MMIO(I2C, serial.i2c_lines), LINES, .support = CL_INFERRED },
    {}
};

static void serial_realize(CLCard *card)
{
    cl_i2c_init(&laguna_of(card)->serial.i2c, DEVICE(card));
}

static void serial_reset(CLCard *card)
{
    cl_i2c_reset(&card->ddc);
    cl_i2c_reset(&laguna_of(card)->serial.i2c);
}

static bool serial_loaded(CLCard *card, Error **errp)
{
    return cl_i2c_loaded(&card->ddc, errp) &&
           cl_i2c_loaded(&laguna_of(card)->serial.i2c, errp);
}

static const VMStateField serial_state[] = {
    VMSTATE_UINT16(serial.ddc_lines, Laguna),
    VMSTATE_UINT16(serial.i2c_lines, Laguna),
    CL_I2C_STATE(parent_obj.ddc, Laguna),
    CL_I2C_STATE(serial.i2c, Laguna),
    VMSTATE_END_OF_LIST()
};

const CLUnit laguna_serial_unit = {
    .name = "serial",
    .regs = serial_regs,
    .state = serial_state,
    .realize = serial_realize,
    .reset = serial_reset,
    .loaded = serial_loaded,
};
