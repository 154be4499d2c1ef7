/*
 * An I2C bus whose two lines the guest drives itself
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/display/i2c-ddc.h"
#include "qapi/error.h"
#include "edid.h"
#include "i2c.h"

#define EDID_ADDRESS 0x50
#define UNREACHABLE  0xff /* an address has seven bits */
#define UNADDRESSED  (-1)

void cl_i2c_init(CLI2c *i2c, DeviceState *card)
{
    bitbang_i2c_init(&i2c->lines, i2c_init_bus(card, NULL));
}

void cl_i2c_add_monitor(CLI2c *i2c)
{
    i2c->monitor = i2c_slave_create_simple(i2c->lines.bus, TYPE_I2CDDC,
                                           EDID_ADDRESS);
}

void cl_i2c_set_monitor(CLI2c *i2c, const qemu_edid_info *info)
{
    I2CDDCState *monitor = I2CDDC(i2c->monitor);

    i2c_slave_set_address(i2c->monitor, info ? EDID_ADDRESS : UNREACHABLE);
    if (!info) {
        return;
    }
    QEMU_BUILD_BUG_ON(sizeof(monitor->edid_blob) < CL_EDID_SIZE);
    cl_edid_generate(monitor->edid_blob, info->name, info->prefx, info->prefy);
}

void cl_i2c_reset(CLI2c *i2c)
{
    I2CBus *bus = i2c->lines.bus;

    i2c_end_transfer(bus);
    i2c->lines = (bitbang_i2c_interface) { .current_addr = UNADDRESSED };
    bitbang_i2c_init(&i2c->lines, bus);
}

/* If both lines change at once, the data does so while the clock is low. */
void cl_i2c_drive(CLI2c *i2c, bool clock, bool data)
{
    bitbang_i2c_interface *lines = &i2c->lines;

    if (!clock) {
        bitbang_i2c_set(lines, BITBANG_I2C_SCL, clock);
    }
    bitbang_i2c_set(lines, BITBANG_I2C_SDA, data);
    bitbang_i2c_set(lines, BITBANG_I2C_SCL, clock);

    /* Else the last device would answer to any address after a new start. */
    if (lines->current_addr == UNADDRESSED) {
        i2c_end_transfer(lines->bus);
    }
}

bool cl_i2c_clock(const CLI2c *i2c)
{
    return i2c->lines.last_clock;
}

bool cl_i2c_data(const CLI2c *i2c)
{
    return i2c->lines.last_data && i2c->lines.device_out;
}

bool cl_i2c_loaded(CLI2c *i2c, Error **errp)
{
    bitbang_i2c_interface *lines = &i2c->lines;

    if ((unsigned)lines->state > SENT_NACK ||
        (lines->last_data | lines->last_clock | lines->device_out) & ~1 ||
        lines->current_addr < UNADDRESSED || lines->current_addr > UINT8_MAX) {
        error_setg(errp, "an I2C bus is in no possible state");
        return false;
    }

    /*
     * i2c-ddc does not migrate its being addressed. Starting a read does that
     * and no more, and serves for a write as well.
     */
    if (lines->current_addr == UNADDRESSED) {
        i2c_end_transfer(lines->bus);
    } else if (!i2c_bus_busy(lines->bus)) {
        i2c_start_recv(lines->bus, lines->current_addr >> 1);
    }
    return true;
}

QEMU_BUILD_BUG_ON(sizeof(bitbang_i2c_state) != sizeof(uint32_t));
