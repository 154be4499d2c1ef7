/*
 * DDC2B to the monitor. The same pins could serve an EEPROM; none is fitted.
 *
 * See section 8.3 of the manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

static uint32_t lines_get(CLCard *card, const CLReg *reg)
{
    uint8_t value = card->vga.sr[A_SR08];

    if (!FIELD_EX8(value, SR08, DDC)) {
        return value;
    }
    value = FIELD_DP8(value, SR08, CLOCK_IN, cl_i2c_clock(&card->ddc));
    return FIELD_DP8(value, SR08, DATA_IN, cl_i2c_data(&card->ddc));
}

static void lines_written(CLCard *card, const CLRegWrite *write)
{
    bool released = !FIELD_EX8(write->value, SR08, DDC);

    cl_i2c_drive(&card->ddc,
                 released || FIELD_EX8(write->value, SR08, CLOCK_OUT),
                 released || FIELD_EX8(write->value, SR08, DATA_OUT));
}

/* For an EEPROM, bit 2 is an output and keeps its value. */
static const CLReg serial_regs[] = {
    { CL_SR_REG(SR08), .get = lines_get, .after_write = lines_written,
      CL_FIELDS(CL_FIELD(SR08, CLOCK_OUT), CL_FIELD(SR08, DATA_OUT),
                CL_FIELD(SR08, CLOCK_IN), CL_FIELD_STORED(SR08, EEPROM),
                CL_FIELD(SR08, DDC), CL_FIELD_RO(SR08, DATA_IN)) },
    {}
};

static void serial_reset(CLCard *card)
{
    cl_i2c_reset(&card->ddc);
}

static bool serial_loaded(CLCard *card, Error **errp)
{
    return cl_i2c_loaded(&card->ddc, errp);
}

static const VMStateField serial_state[] = {
    CL_I2C_STATE(ddc, CLCard),
    VMSTATE_END_OF_LIST()
};

const CLUnit gd5446_serial_unit = {
    .name = "ddc",
    .regs = serial_regs,
    .state = serial_state,
    .reset = serial_reset,
    .loaded = serial_loaded,
};
