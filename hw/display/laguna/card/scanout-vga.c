/*
 * The sequencer's and the attribute controller's parts of a frame
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"
#include "scanout-vga.h"

#define COLOURS   16
#define BYTE_DOTS 8

/* Each is shown for the first half of its period. */
#define CURSOR_PERIOD 16
#define BLINK_PERIOD  32

#define FONT_STEP      (16 * KiB)
#define FONT_HALF_STEP (8 * KiB)

/* The counter's bits that word and doubleword addresses bring round */
#define WORD_FROM_CGA   13
#define WORD_FROM_VGA   15
#define DWORD_FROM_VGA  12
#define DWORD_FROM_WIDE 14

enum { SHIFT_PLANAR, SHIFT_CGA };

#define SR(card, index, reg, field) FIELD_EX8((card)->vga.sr[index], reg, field)
#define CR(card, index, reg, field) FIELD_EX8((card)->vga.cr[index], reg, field)
#define AR10(card, field) FIELD_EX8((card)->vga.ar[VGA_ATC_MODE], AR10, field)

bool cl_scanout_is_text(const CLCard *card)
{
    return !card->crtc.mode.packed &&
           !FIELD_EX8(card->vga.gr[VGA_GFX_MISC], GR06, GRAPHICS);
}

static void decode_addresses(const CLCard *card, CLVga *vga)
{
    if (CR(card, VGA_CRTC_UNDERLINE, CR14, DWORD_MODE)) {
        vga->rotate = 2;
        vga->rotate_from = CR(card, A_CR1B, CR1B, WRAP_AT_SIZE)
                           ? DWORD_FROM_WIDE : DWORD_FROM_VGA;
    } else if (!CR(card, VGA_CRTC_MODE, CR17, BYTE_MODE)) {
        vga->rotate = 1;
        vga->rotate_from = CR(card, VGA_CRTC_MODE, CR17, ADDRESS_WRAP)
                           ? WORD_FROM_VGA : WORD_FROM_CGA;
    }
    vga->count_shift = CR(card, VGA_CRTC_UNDERLINE, CR14, COUNT_BY_FOUR)
                       ? 2 : CR(card, VGA_CRTC_MODE, CR17, COUNT_BY_TWO);
    vga->row_scan_bits = ~card->vga.cr[VGA_CRTC_MODE] & R_CR17_LINEAR_ROWS_MASK;
}

static void decode_graphics(const CLCard *card, CLVga *vga)
{
    unsigned shift = FIELD_EX8(card->vga.gr[VGA_GFX_MODE], GR05, SHIFT_MODE);

    vga->kind = shift == SHIFT_PLANAR ? CL_VGA_PLANAR :
                shift == SHIFT_CGA ? CL_VGA_CGA : CL_VGA_NIBBLES;
    vga->load_shift = SR(card, VGA_SEQ_CLOCK_MODE, SR01, SHIFT_FOUR)
                      ? 2 : SR(card, VGA_SEQ_CLOCK_MODE, SR01, SHIFT_LOAD);
    vga->paired = AR10(card, PAIRED_DOTS);
}

static void decode_text(const CLCard *card, CLVga *vga)
{
    uint8_t maps = card->vga.sr[VGA_SEQ_CHARACTER_MAP];

    vga->kind = CL_VGA_TEXT;
    vga->line_graphics = AR10(card, LINE_GRAPHICS);
    vga->blink = AR10(card, BLINK);
    vga->underlines = (uint32_t)AR10(card, MONOCHROME)
                      << CR(card, VGA_CRTC_UNDERLINE, CR14, UNDERLINE);
    vga->font[0] = vga->font[1] =
        FIELD_EX8(maps, SR03, PRIMARY) * FONT_STEP +
        FIELD_EX8(maps, SR03, PRIMARY_HALF) * FONT_HALF_STEP;
    if (card->vga.sr[VGA_SEQ_MEMORY_MODE] & VGA_SR04_EXT_MEM) {
        vga->font[1] = FIELD_EX8(maps, SR03, SECONDARY) * FONT_STEP +
                       FIELD_EX8(maps, SR03, SECONDARY_HALF) * FONT_HALF_STEP;
    }
}

uint16_t cl_scanout_cursor_location(const CLCard *card)
{
    return card->vga.cr[VGA_CRTC_CURSOR_HI] << 8 |
           card->vga.cr[VGA_CRTC_CURSOR_LO];
}

void cl_scanout_decode_text_cursor(const CLCard *card, CLTextMarks *marks)
{
    unsigned first = CR(card, VGA_CRTC_CURSOR_START, CR0A, FIRST_SCAN);
    unsigned last = CR(card, VGA_CRTC_CURSOR_END, CR0B, LAST_SCAN);

    if (!CR(card, VGA_CRTC_CURSOR_START, CR0A, CURSOR_OFF) && first <= last) {
        marks->cursor_scans = MAKE_64BIT_MASK(first, last - first + 1);
        marks->cursor = cl_scanout_cursor_location(card);
        marks->cursor_skew = CR(card, VGA_CRTC_CURSOR_END, CR0B, SKEW);
    }
}

static void decode_marks(const CLCard *card, CLTextMarks *marks)
{
    uint64_t frames = card->crtc.frames;

    if (frames % CURSOR_PERIOD < CURSOR_PERIOD / 2) {
        cl_scanout_decode_text_cursor(card, marks);
    }
    marks->blinked_off = AR10(card, BLINK) &&
                         frames % BLINK_PERIOD >= BLINK_PERIOD / 2;
}

/* The byte pan is part of the start address, so it ends at the split. */
static void set_pan(const CLCard *card, CLScan *scan, int dots,
                    uint32_t character_bytes)
{
    scan->start += CR(card, VGA_CRTC_PRESET_ROW, CR08, BYTE_PAN) *
                   character_bytes;
    scan->pan[0] = dots;
    scan->pan[1] = AR10(card, PAN_STOPS_AT_SPLIT) ? 0 : dots;
}

static int vga_pan(const CLCard *card, const CLVga *vga)
{
    int value = FIELD_EX8(card->vga.ar[VGA_ATC_PEL], AR13, PAN);

    if (vga->paired) {
        return QEMU_ALIGN_DOWN(MIN(value, BYTE_DOTS - 1), 2);
    }
    /* Nine dots count from one further left. */
    return (value < BYTE_DOTS ? value : -1) + vga->dots - BYTE_DOTS;
}

/* SeaVGABIOS leaves the 8 of its text mode in AR13, and means no panning. */
void cl_scanout_pan_packed(const CLCard *card, CLScan *scan)
{
    int value = FIELD_EX8(card->vga.ar[VGA_ATC_PEL], AR13, PAN);

    if (value >= BYTE_DOTS || cl_format_is_subsampled(scan->graphics.format)) {
        value = 0;
    }
    set_pan(card, scan, value >> AR10(card, PAIRED_DOTS),
            BYTE_DOTS * scan->pixel_bits / 8);
}

void cl_scanout_decode_vga(const CLCard *card, CLScan *scan, CLTextMarks *marks)
{
    CLVga *vga = &scan->vga;

    vga->dots = card->crtc.mode.char_width >> scan->dot_shift;
    decode_addresses(card, vga);
    if (cl_scanout_is_text(card)) {
        decode_text(card, vga);
        decode_marks(card, marks);
    } else {
        decode_graphics(card, vga);
    }
    set_pan(card, scan, vga_pan(card, vga), CL_PLANES);
}

uint8_t cl_scanout_attribute_colour(const CLCard *card, uint8_t colour)
{
    const uint8_t *ar = card->vga.ar;
    uint8_t page = ar[VGA_ATC_COLOR_PAGE];
    uint8_t index = ar[colour & FIELD_EX8(ar[VGA_ATC_PLANE_ENABLE], AR12,
                                          PLANES)];

    if (AR10(card, P54_FROM_AR14)) {
        index = deposit32(index, 4, 2, FIELD_EX8(page, AR14, P54));
    }
    return deposit32(index, 6, 2, FIELD_EX8(page, AR14, P76));
}

void cl_scanout_decode_vga_palette(const CLCard *card, CLScan *scan)
{
    uint32_t *palette = scan->graphics.palette;

    if (scan->vga.paired) {
        cl_dac_decode_palette(&card->dac, false, palette);
        return;
    }
    for (unsigned i = 0; i < COLOURS; i++) {
        uint8_t index = cl_scanout_attribute_colour(card, i);

        palette[i] = cl_dac_colour(cl_dac_look_up(&card->dac, index), false);
    }
}
