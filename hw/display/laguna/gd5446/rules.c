/*
 * The manual's rules for how registers go together, for -d guest_errors
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "capture.h"
#include "state.h"

#define VGA_WRAP (256 * KiB)

static char *graphics_format(CLCard *card)
{
    if (!cl_scanout_shows_pixels(card) || gd5446_dac_fits_depth(card)) {
        return NULL;
    }
    return g_strdup_printf("HDR: 0x%02x cannot go with the depth in SR7 0x%02x",
                           gd5446_of(card)->display.hidden_dac,
                           card->vga.sr[A_SR07]);
}

static char *address_wrap(CLCard *card)
{
    CLFrame frame;

    if (!cl_scanout_shows_pixels(card) || CR_FIELD(card, CR1B, WRAP_AT_SIZE)) {
        return NULL;
    }
    cl_scanout_decode(card, &frame);
    if (cl_scan_line_start(&frame.scan, frame.scan.height - 1) < VGA_WRAP) {
        return NULL;
    }
    return g_strdup("CR1B: bit 1 must be set to show more than 256 KB");
}

static char *crtc_enable(CLCard *card)
{
    if (!cl_scanout_shows_pixels(card) ||
        FIELD_EX8(card->vga.cr[VGA_CRTC_MODE], CR17, TIMING_ENABLE)) {
        return NULL;
    }
    return g_strdup("CR17: bit 7 must be set for the CRTC to run");
}

static const char *window_mistake(CLCard *card)
{
    unsigned bits = cl_format_bits(gd5446_graphics_format(card));
    bool occlusion = CR_FIELD(card, CR3E, OCCLUSION);

    if (gd5446_window_format(card) == CL_FORMAT_INDEX8 && bits != 16) {
        return "an indexed window needs graphics of 16 bpp";
    }
    if (occlusion && bits > 16) {
        return "occlusion needs graphics of 8 or 16 bpp";
    }
    if (occlusion && !CR_FIELD(card, CR3E, REPLICATE) && card->vga.cr[A_CR32]) {
        return "occlusion needs lines to be replicated, not interpolated";
    }
    return NULL;
}

static char *window(CLCard *card)
{
    const char *mistake = gd5446_window_fault(card) ?: window_mistake(card);

    if (!mistake || !CR_FIELD(card, CR3E, ENABLE) ||
        cl_scanout_blank_reason(card)) {
        return NULL;
    }
    return g_strdup_printf("CR3E: %s", mistake);
}

static char *capture_format(CLCard *card)
{
    unsigned format = CR_FIELD(card, CR51, FORMAT);

    if (!CR_FIELD(card, CR51, ENABLE) || format <= GD5446_CAPTURE_RGB) {
        return NULL;
    }
    if (format > GD5446_CAPTURE_TO_ACCUPAK && format != GD5446_CAPTURE_LUMA) {
        return g_strdup_printf("CR51: capture format %u is reserved", format);
    }
    if (card->vga.cr[A_CR52] || card->vga.cr[A_CR53]) {
        return g_strdup("CR52, CR53: only YUV and RGB can be reduced");
    }
    return NULL;
}

CLRule *const gd5446_rules[] = {
    graphics_format,
    address_wrap,
    crtc_enable,
    window,
    capture_format,
    NULL
};
