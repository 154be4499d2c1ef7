/*
 * The GD5446 as data: its units and its hooks
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

/*
 * The signature and the raster take a frame before its end latches anything.
 * The V-Port follows the CRTC, so that frames which ended before a field did
 * are seen first. The chip's PCI header needs the BARs.
 */
static const CLUnit *const units[] = {
    &cl_faults_unit,
    &cl_config_unit,
    &cl_vga_unit,
    &cl_scanout_unit,
    &cl_signature_unit,
    &cl_raster_unit,
    &cl_crtc_unit,
    &cl_status_unit,
    &cl_dac_unit,
    &gd5446_extensions_unit,
    &gd5446_display_unit,
    &gd5446_cursor_unit,
    &gd5446_window_unit,
    &gd5446_buffers_unit,
    &gd5446_vport_unit,
    &cl_video_input_unit,
    &gd5446_serial_unit,
    &gd5446_engine_unit,
    &gd5446_host_access_unit,
    &cl_legacy_unit,
    &cl_ports_unit,
    &gd5446_apertures_unit,
    &gd5446_config_unit,
    &cl_console_unit,
    &cl_rules_unit,
    NULL
};

static void decode_frame(CLCard *card, CLFrame *frame)
{
    gd5446_decode_graphics(card, &frame->scan);
    gd5446_decode_window(card, &frame->overlay);
}

static bool is_using_memory(CLCard *card)
{
    return gd5446_of(card)->engine.busy || gd5446_of(card)->vport.flowing;
}

const CLChip gd5446_chip = {
    .model = "gd5446",
    .units = units,
    .aliases = gd5446_engine_aliases,
    .rules = gd5446_rules,
    .extend_mode = gd5446_extend_mode,
    .decode_banks = gd5446_decode_banks,
    .legacy_read = gd5446_legacy_read,
    .legacy_write = gd5446_legacy_write,
    .is_using_memory = is_using_memory,
    .blank_reason = gd5446_blank_reason,
    .packed_format = gd5446_graphics_format,
    .decode_frame = decode_frame,
    .decode_cursor = gd5446_decode_cursor,
    .irq_level = gd5446_irq_level,
};
