/*
 * The three Lagunas, and the ways to their registers and to the monitor
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna/laguna.h"

#define MHZ 1000000

typedef struct Model {
    u16 device_id;
    u8 bit;
    u8 mmio_bar;
    u8 memory_bar;
    u8 max_mhz[4]; /* at 1 to 4 bytes a pixel */
} Model;

static const Model models[] ROM_DATA = {
    { 0x00d0, GD5462, CONFIG_BAR_0, CONFIG_BAR_1, { 170, 135, 135, 85 } },
    { 0x00d4, GD5464, CONFIG_BAR_0, CONFIG_BAR_1, { 250, 170, 170, 135 } },
    { 0x00d6, GD5465, CONFIG_BAR_1, CONFIG_BAR_0, { 250, 170, 170, 135 } },
};

/* The last, if none has that ID */
static const Model *model_of(u16 device_id)
{
    const Model *model = models;

    while (model < &models[ARRAY_SIZE(models) - 1] &&
           ROM_READ(model->device_id) != device_id) {
        model++;
    }
    return model;
}

static const Model *this_model(void)
{
    return model_of(card_device_id());
}

int chip_has_id(u16 device_id)
{
    const Model *model = model_of(device_id);

    return ROM_READ(model->device_id) == device_id;
}

int laguna_is(int chips)
{
    const Model *model = this_model();

    return ROM_READ(model->bit) & chips;
}

u32 chip_max_clock_hz(int depth)
{
    const Model *model = this_model();

    if (depth == 15 && laguna_is(GD5462)) {
        return 0;
    }
    return ROM_READ(model->max_mhz[pixel_bytes(depth) - 1]) * MHZ;
}

u32 chip_frame_buffer(void)
{
    const Model *model = this_model();

    return config_read(ROM_READ(model->memory_bar)) & ~CONFIG_BAR_FLAGS;
}

void laguna_mmio_open(MmioWindow *window)
{
    const Model *model = this_model();

    mmio_open(window, ROM_READ(model->mmio_bar));
}

void laguna_set_extended_display(int on)
{
    config_write(VS_CONTROL, (config_read(VS_CONTROL) & ~VS_CONTROL_EXT_DISP) |
                             (on ? VS_CONTROL_EXT_DISP : 0));
}

void chip_ddc_open(MmioWindow *window)
{
    laguna_mmio_open(window);
}

void chip_ddc_close(const MmioWindow *window)
{
    mmio_close(window);
}

void chip_ddc_drive(u8 lines)
{
    mmio_write(DDC, sizeof(u16), (lines & DDC_CLOCK ? DDC_CLOCK_OUT : 0) |
                                 (lines & DDC_DATA ? DDC_DATA_OUT : 0));
}

u8 chip_ddc_sense(void)
{
    u16 pins = mmio_read(DDC, sizeof(u16));

    return (pins & DDC_CLOCK_IN ? DDC_CLOCK : 0) |
           (pins & DDC_DATA_IN ? DDC_DATA : 0);
}
