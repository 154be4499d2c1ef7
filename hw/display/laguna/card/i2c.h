/*
 * An I2C bus whose two lines the guest drives itself
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_I2C_H
#define LAGUNA_CARD_I2C_H

#include "hw/display/edid.h"
#include "hw/i2c/bitbang_i2c.h"
#include "migration/vmstate.h"

typedef struct CLI2c {
    bitbang_i2c_interface lines;
    I2CSlave *monitor;
} CLI2c;

#define CL_I2C_STATE(bus, type)                         \
    VMSTATE_UINT32(bus.lines.state, type),              \
    VMSTATE_INT32(bus.lines.last_data, type),           \
    VMSTATE_INT32(bus.lines.last_clock, type),          \
    VMSTATE_INT32(bus.lines.device_out, type),          \
    VMSTATE_UINT8(bus.lines.buffer, type),              \
    VMSTATE_INT32(bus.lines.current_addr, type)

void cl_i2c_init(CLI2c *i2c, DeviceState *card);

void cl_i2c_add_monitor(CLI2c *i2c);

/* Have it answer with the EDID for @info, or with NULL not at all. */
void cl_i2c_set_monitor(CLI2c *i2c, const qemu_edid_info *info);

void cl_i2c_reset(CLI2c *i2c);
bool cl_i2c_loaded(CLI2c *i2c, Error **errp);

void cl_i2c_drive(CLI2c *i2c, bool clock, bool data);
bool cl_i2c_clock(const CLI2c *i2c);
bool cl_i2c_data(const CLI2c *i2c);

#endif
