/*
 * Blanking, and the border that lies between it and the active area
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"
#include "scanout-border.h"

#define HBLANK_END_BITS      6
#define LONG_HBLANK_END_BITS 8

/* A line in dots, or a frame in lines */
typedef struct Axis {
    uint32_t display;
    uint32_t blank_start;
    uint32_t blank_length;
    uint32_t total;
} Axis;

uint32_t cl_scanout_border_colour(const CLCard *card)
{
    const CLDac *dac = &card->dac;
    bool extra = dac->border == CL_BORDER_BY_MODE
                 ? card->crtc.mode.packed : dac->border == CL_BORDER_EXTRA;

    return cl_dac_colour(
        extra ? dac->extra[CL_DAC_BORDER]
              : cl_dac_look_up(dac, card->vga.ar[VGA_ATC_OVERSCAN]),
        card->crtc.mode.packed && dac->eight_bit_border);
}

/* Blanking changes after the character whose count matches. */
static Axis horizontal(const CLCard *card, const CLScan *scan)
{
    const uint8_t *cr = card->vga.cr;
    uint32_t dots = card->crtc.mode.char_width >> scan->dot_shift;
    uint32_t start = card->crtc.mode.hblank_start;
    uint32_t end = FIELD_EX8(cr[VGA_CRTC_H_BLANK_END], CR03, HBLANK_END) |
                   FIELD_EX8(cr[VGA_CRTC_H_SYNC_END], CR05, HBLANK_END_5) << 5 |
                   FIELD_EX8(cr[A_CR1A], CR1A, HBLANK_END_6) << 6;
    unsigned bits = FIELD_EX8(cr[A_CR1B], CR1B, LONG_BLANK_END)
                    ? LONG_HBLANK_END_BITS : HBLANK_END_BITS;

    return (Axis) {
        .display = scan->width,
        .blank_start = (start + 1) * dots,
        .blank_length = (extract32(end - start - 1, 0, bits) + 1) * dots,
        .total = card->crtc.timing.htotal >> scan->dot_shift,
    };
}

static Axis vertical(const CLCard *card, const CLScan *scan)
{
    const CLTiming *timing = &card->crtc.timing;

    return (Axis) {
        .display = scan->height,
        .blank_start = timing->vblank_start * timing->fields,
        .blank_length = timing->vblank_lines * timing->fields,
        .total = timing->vtotal * timing->fields,
    };
}

static CLRange blanking(Axis axis)
{
    return (CLRange) { MIN(axis.blank_start, axis.total),
                       MIN(axis.blank_start + axis.blank_length, axis.total) };
}

static CLRange blanked(Axis axis)
{
    CLRange range = blanking(axis);

    return (CLRange) { MIN(range.start, axis.display),
                       MIN(range.end, axis.display) };
}

static uint16_t border_between(uint32_t start, uint32_t end)
{
    return start < end ? MIN(end - start, CL_MAX_BORDER) : 0;
}

static void decode_sides(Axis axis, uint16_t *before, uint16_t *after)
{
    CLRange range = blanking(axis);

    *before = border_between(MAX(range.end, axis.display), axis.total);
    *after = border_between(axis.display, range.start);
}

/* A start of 0 has never been programmed, and is taken to mean no blanking. */
void cl_scanout_decode_border(const CLCard *card, CLScan *scan)
{
    CLOverscan *border = &scan->border;
    bool wanted = card->console.show_border;

    if (FIELD_EX8(card->vga.cr[A_CR1B], CR1B, NO_BORDER)) {
        return;
    }
    if (card->crtc.mode.hblank_start) {
        Axis axis = horizontal(card, scan);

        scan->blanked_x = blanked(axis);
        if (wanted) {
            decode_sides(axis, &border->left, &border->right);
        }
    }
    if (card->crtc.mode.vblank_start) {
        Axis axis = vertical(card, scan);

        scan->blanked_y = blanked(axis);
        if (wanted) {
            decode_sides(axis, &border->top, &border->bottom);
        }
    }
    border->colour = wanted ? cl_scanout_border_colour(card) : 0;
}
