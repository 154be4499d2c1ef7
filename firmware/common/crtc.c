/*
 * The CRT controller: timing, pitch and start address
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "common/crtc.h"
#include "traits.h"

#define HTOTAL_BIAS 5
#define VTOTAL_BIAS 2
#define MAX_VTOTAL  2048
#define MAX_HSYNC   31
#define MAX_VSYNC   15

static u32 scan_lines(const Mode *mode, const Timing *t)
{
    return t->flags & TIMING_DOUBLE_SCAN ? 2 * mode->height : mode->height;
}

static int is_in_order(u32 shown, u32 sync_start, u32 sync_end, u32 total)
{
    return shown <= sync_start && sync_start < sync_end && sync_end <= total;
}

int crtc_can_count(const Mode *mode, const Timing *t, u32 character)
{
    u32 hsync = t->hsync_end / character - t->hsync_start / character;

    if (t->flags & TIMING_INTERLACED &&
        (!CHIP_INTERLACES || t->flags & TIMING_DOUBLE_SCAN)) {
        return 0;
    }
    return is_in_order(mode->width, t->hsync_start, t->hsync_end, t->htotal) &&
           hsync && hsync <= MAX_HSYNC &&
           t->htotal <= character << CHIP_HORIZONTAL_BITS &&
           is_in_order(scan_lines(mode, t), t->vsync_start, t->vsync_end,
                       t->vtotal) &&
           t->vsync_end <= t->vsync_start + MAX_VSYNC &&
           t->vtotal <= MAX_VTOTAL;
}

/*
 * There is no border: blanking lasts from the display's end to the total. The
 * vertical counts are halved for a field, or if they have too few bits.
 */
void crtc_count(const Mode *mode, const Timing *t, u32 character, Counts *c)
{
    int interlaced = t->flags & TIMING_INTERLACED;
    u32 characters = (t->htotal + (character - 1) / 2) / character;
    int halved = interlaced || t->vtotal > 1 << CHIP_VERTICAL_BITS;

    c->htotal = characters - HTOTAL_BIAS;
    c->hlast = mode->width / character - 1;
    c->hblank_end = characters - 1;
    c->hsync_start = t->hsync_start / character;
    c->hsync_end = t->hsync_end / character;

    c->vtotal = (t->vtotal >> halved) - VTOTAL_BIAS;
    c->vlast = (scan_lines(mode, t) >> halved) - 1;
    c->vblank_end = (t->vtotal >> halved) - 1;
    c->vsync_start = t->vsync_start >> halved;
    c->vsync_end = (t->vsync_end + halved) >> halved;
    c->flags = t->flags;
    c->line_pairs = halved && !interlaced;
}

static void encode_horizontal(const Counts *c, VgaRegisters *regs)
{
    CR_IN(regs, CR_HTOTAL) = c->htotal;
    CR_IN(regs, CR_HDISPLAY) = c->hlast;
    CR_IN(regs, CR_HBLANK_START) = c->hlast;
    CR_IN(regs, CR_HBLANK_END) = CR_HBLANK_END_NO_PEN |
                                 move_bits(c->hblank_end, 0, 5, 0);
    CR_IN(regs, CR_HSYNC_START) = c->hsync_start;
    CR_IN(regs, CR_HSYNC_END) = move_bits(c->hblank_end, 5, 1, 7) |
                                move_bits(c->hsync_end, 0, 5, 0);
}

static void encode_vertical(const Counts *c, VgaRegisters *regs)
{
    CR_IN(regs, CR_VTOTAL) = c->vtotal;
    CR_IN(regs, CR_VDISPLAY) = c->vlast;
    CR_IN(regs, CR_VBLANK_START) = c->vlast;
    CR_IN(regs, CR_VBLANK_END) = c->vblank_end;
    CR_IN(regs, CR_VSYNC_START) = c->vsync_start;
    CR_IN(regs, CR_VSYNC_END) = CR_VSYNC_END_NO_IRQ |
                                move_bits(c->vsync_end, 0, 4, 0);
    CR_IN(regs, CR_OVERFLOW) = CR_OVERFLOW_COMPARE_8 |
        move_bits(c->vtotal, 8, 1, 0) | move_bits(c->vtotal, 9, 1, 5) |
        move_bits(c->vlast, 8, 1, 1) | move_bits(c->vlast, 9, 1, 6) |
        move_bits(c->vsync_start, 8, 1, 2) |
        move_bits(c->vsync_start, 9, 1, 7) | move_bits(c->vlast, 8, 1, 3);
    CR_IN(regs, CR_MAX_SCAN) = CR_MAX_SCAN_COMPARE_9 |
        move_bits(c->vlast, 9, 1, 5) |
        (c->flags & TIMING_DOUBLE_SCAN ? CR_MAX_SCAN_DOUBLE : 0);
    CR_IN(regs, CR_MODE) = CR_MODE_LINEAR_BYTES |
                           (c->line_pairs ? CR_MODE_LINE_PAIRS : 0);
}

/* The bits that a VGA has */
void crtc_encode(const Counts *c, VgaRegisters *regs)
{
    encode_horizontal(c, regs);
    encode_vertical(c, regs);
    regs->misc = MISC_COLOUR_PORTS | MISC_MEMORY_ENABLE | MISC_VCLK3 |
        MISC_HIGH_PAGE |
        (c->flags & TIMING_HSYNC_NEGATIVE ? MISC_HSYNC_NEGATIVE : 0) |
        (c->flags & TIMING_VSYNC_NEGATIVE ? MISC_VSYNC_NEGATIVE : 0);
}

/* The further bits that all the chips have */
void crtc_extend(const Counts *c)
{
    vga_write(CR_DISPLAY, CR_DISPLAY_NO_WRAP | CR_DISPLAY_NO_BORDER);
    vga_write(CR_INTERLACE_END, (c->htotal + HTOTAL_BIAS) / 2);
    vga_write(CR_MISC, CR_MISC_LATCH_START |
              (c->flags & TIMING_INTERLACED ? CR_MISC_INTERLACE : 0) |
              move_bits(c->hblank_end, 6, 2, 4) |
              move_bits(c->vblank_end, 8, 2, 6));
    /* From here on, only a write to this register brings a new start. */
    vga_write(CR_START_LOW, 0);
}

u32 crtc_offset(void)
{
    return vga_read(CR_OFFSET) | move_bits(vga_read(CR_DISPLAY), 4, 1, 8) |
           (vga_read(CR_START_EXTENSION) & CR_EXTENSION_OFFSET_9) << 9;
}

void crtc_set_offset(u32 offset)
{
    vga_write(CR_OFFSET, offset);
    vga_change(CR_DISPLAY, CR_DISPLAY_OFFSET_8, move_bits(offset, 8, 1, 4));
    vga_change(CR_START_EXTENSION, CR_EXTENSION_OFFSET_9, offset >> 9);
}

u32 crtc_start(void)
{
    u8 display = vga_read(CR_DISPLAY);
    u8 extension = vga_read(CR_START_EXTENSION) & CR_EXTENSION_START_19;

    return vga_read(CR_START_LOW) | vga_read(CR_START_HIGH) << 8 |
           move_bits(display, 0, 1, 16) | move_bits(display, 2, 2, 17) |
           extension >> CR_EXTENSION_START_SHIFT << 19;
}

/* The low byte goes last: writing it is what asks for the flip. */
void crtc_set_start(u32 start)
{
    vga_change(CR_START_EXTENSION, CR_EXTENSION_START_19,
               start >> 19 << CR_EXTENSION_START_SHIFT);
    vga_change(CR_DISPLAY, CR_DISPLAY_START_16 | CR_DISPLAY_START_17,
               move_bits(start, 16, 1, 0) | move_bits(start, 17, 2, 2));
    vga_write(CR_START_HIGH, start >> 8);
    vga_write(CR_START_LOW, start);
}
