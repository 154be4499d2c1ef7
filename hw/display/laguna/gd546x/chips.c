/*
 * The three chips of the family, as data
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "state.h"

/*
 * The signature and the raster take a frame before its end latches anything.
 * The V-Port says whether it is at work before the legacy aperture asks.
 */
static const CLUnit *const units[] = {
    &cl_faults_unit,
    &cl_config_unit,
    &laguna_config_unit,
    &cl_vga_unit,
    &laguna_extensions_unit,
    &cl_scanout_unit,
    &cl_signature_unit,
    &cl_raster_unit,
    &laguna_rambus_unit,
    &laguna_tiling_unit,
    &laguna_display_unit,
    &laguna_vport_unit,
    &cl_video_input_unit,
    &cl_crtc_unit,
    &cl_status_unit,
    &cl_dac_unit,
    &laguna_buffers_unit,
    &laguna_window_unit,
    &laguna_cursor_unit,
    &laguna_scanline_unit,
    &laguna_serial_unit,
    &laguna_engine_unit,
    &laguna_queue_unit,
    &cl_legacy_unit,
    &cl_ports_unit,
    &laguna_apertures_unit,
    &cl_console_unit,
    &cl_rules_unit,
    NULL
};

#define CR(digits) { "CR" #digits, 4 * 0x##digits }

static const CLAlias aliases[] = {
    CR(00), CR(01), CR(02), CR(03), CR(04), CR(05), CR(06), CR(07),
    CR(08), CR(09), CR(0A), CR(0B), CR(0C), CR(0D), CR(0E), CR(0F),
    CR(10), CR(11), CR(12), CR(13), CR(14), CR(15), CR(16), CR(17),
    CR(18), CR(19), CR(1A), CR(1B), CR(1D), CR(1E),
    { "ARX", 0x7c },
    { "MISC", 0x80 },
    { "SR0E", 0x84 },
    { "SR1E", 0x88 },
    { "SR18", 0x90 },
    { "SR19", 0x94 },
    { "SR1A", 0x98 },
    { "DAC_MASK", 0xa0 },
    { "DAC_STATE", 0xa4 },
    { "DAC_READ_INDEX", 0xa4 },
    { "DAC_WRITE_INDEX", 0xa8 },
    { "DAC_DATA", 0xac },
    {}
};

static void decode_frame(CLCard *card, CLFrame *frame)
{
    Laguna *l = laguna_of(card);
    LagunaPixels pixels = laguna_graphics_pixels(l);

    frame->scan.pixel_bits = 8 * (pixels.depth + 1);
    laguna_decode_layer(l, pixels, &frame->scan.graphics);
    laguna_decode_window(l, frame);
    laguna_decode_cursor(l, frame);
}

static bool is_using_memory(CLCard *card)
{
    const Laguna *l = laguna_of(card);

    return l->engine.waiting || l->engine.work || l->vport.flowing;
}

#define FAMILY(model_, features_) {             \
    .model = model_,                            \
    .features = features_,                      \
    .units = units,                             \
    .aliases = aliases,                         \
    .rules = laguna_rules,                      \
    .extend_mode = laguna_extend_mode,          \
    .decode_banks = laguna_decode_banks,        \
    .is_using_memory = is_using_memory,         \
    .blank_reason = laguna_blank_reason,        \
    .frame_start = laguna_frame_start,          \
    .packed_format = laguna_graphics_format,    \
    .decode_frame = decode_frame,               \
    .signature_byte = laguna_signature_byte,    \
    .irq_level = laguna_irq_level,              \
}

static const LagunaChip chips[] = {
    {
        .base = FAMILY("gd5462", LAGUNA_5462 | LAGUNA_UP_TO_5464),
        .device_id = PCI_DEVICE_ID_CIRRUS_GD5462,
        .mmio_bar = 0,
        .memory_bar = 1,
        .max_clock_khz = { 170000, 135100, 135100, 85500 },
        .page_at = laguna_page_at_5464,
    }, {
        .base = FAMILY("gd5464", LAGUNA_5464_UP | LAGUNA_UP_TO_5464),
        .device_id = PCI_DEVICE_ID_CIRRUS_GD5464,
        .mmio_bar = 0,
        .memory_bar = 1,
        .max_clock_khz = { 250000, 170000, 170000, 135100 },
        .has_rgb555 = true,
        .page_at = laguna_page_at_5464,
    }, {
        .base = FAMILY("gd5465", LAGUNA_5464_UP | LAGUNA_5465),
        .device_id = PCI_DEVICE_ID_CIRRUS_GD5465,
        .revision = 3,
        .mmio_bar = 1,
        .memory_bar = 0,
        .max_clock_khz = { 250000, 170000, 170000, 135100 },
        .has_rgb555 = true,
        .page_at = laguna_page_at_5465,
    },
};

const LagunaChip *laguna_chip_find(const char *model, Error **errp)
{
    g_autoptr(GString) valid = g_string_new(NULL);

    for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
        if (!g_ascii_strcasecmp(model, chips[i].base.model)) {
            return &chips[i];
        }
        g_string_append_printf(valid, "%s%s", i ? ", " : "",
                               chips[i].base.model);
    }
    error_setg(errp, "model '%s' is unknown: it must be one of %s", model,
               valid->str);
    return NULL;
}
