/*
 * The manual's rules for how registers go together, for -d guest_errors
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "capture.h"
#include "state.h"

static char *graphics_format(CLCard *card)
{
    if (!cl_scanout_shows_pixels(card) || gd5446_graphics_format(card)) {
        return NULL;
    }
    return g_strdup_printf("HDR: 0x%02x cannot go with the depth in SR7 0x%02x",
                           gd5446_of(card)->display.hidden_dac,
                           card->vga.sr[A_SR07]);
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
    window,
    capture_format,
    NULL
};
