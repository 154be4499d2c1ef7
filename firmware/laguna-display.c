/*
 * Changes within a mode: bank, line length, display start and DAC width
 *
 * Lengths and addresses are as the processor sees them, so in a planar mode
 * they count the bytes of one plane.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna-internal.h"

#define OFFSET_UNIT   8
#define MAX_OFFSET    0x3ff
#define START_UNIT    4
#define RETRACE_POLLS 0x1000000
#define NARROW_DAC    6
#define WIDE_DAC      8

/* Returns what laguna_screen_back() needs. */
u8 laguna_screen_off(void)
{
    u8 clocking = stdvga_sequ_read(SR_CLOCKING);

    stdvga_sequ_write(SR_CLOCKING, clocking | SR_CLOCKING_SCREEN_OFF);
    return clocking;
}

void laguna_screen_back(u8 clocking)
{
    stdvga_sequ_write(SR_CLOCKING, clocking);
}

/* The chip takes a new FORMAT only while SR7 is 0. */
void laguna_change_format(u16 off, u16 on)
{
    u8 extended_mode = stdvga_sequ_read(SR_EXTENDED_MODE);
    MmioWindow window;

    stdvga_sequ_write(SR_EXTENDED_MODE, 0);
    laguna_mmio_open(&window);
    laguna_mmio_write(FORMAT, sizeof(u16),
                      (laguna_mmio_read(FORMAT, sizeof(u16)) & ~off) | on);
    laguna_mmio_close(&window);
    stdvga_sequ_write(SR_EXTENDED_MODE, extended_mode);
}

static void wait_for_vsync_level(u16 port, u8 level)
{
    for (int i = 0; i < RETRACE_POLLS; i++) {
        if ((inb(port) & STATUS1_VSYNC) == level) {
            return;
        }
    }
}

/* Until one starts, since that is when the chip takes a new start address */
void laguna_wait_for_retrace(void)
{
    u16 port = stdvga_get_crtc() + STATUS1_PORT - CR_PORT;

    wait_for_vsync_level(port, 0);
    wait_for_vsync_level(port, STATUS1_VSYNC);
}

/* How much memory the program that set the present mode can draw in */
u32 laguna_reach(struct vgamode_s *vmode_g)
{
    int linear = GET_BDA_EXT(vbe_mode) & MF_LINEARFB ||
                 !laguna_pages(vmode_g, BANKED_BYTES);

    return (linear ? GET_GLOBAL(VBE_total_memory) : BANKED_BYTES) /
           stdvga_vram_ratio(vmode_g);
}

int laguna_get_window(int window)
{
    return window ? -1
                  : stdvga_grdc_read(GR_OFFSET_0) >> WINDOW_TO_OFFSET_SHIFT;
}

int laguna_set_window(struct vgamode_s *vmode_g, int window, int position)
{
    if (window ||
        position >= BANKED_BYTES / WINDOW_BYTES / stdvga_vram_ratio(vmode_g)) {
        return -1;
    }
    stdvga_grdc_write(GR_OFFSET_0, position << WINDOW_TO_OFFSET_SHIFT);
    return 0;
}

static u32 linelength_unit(struct vgamode_s *vmode_g)
{
    return OFFSET_UNIT / stdvga_vram_ratio(vmode_g);
}

u32 laguna_max_linelength(struct vgamode_s *vmode_g)
{
    u32 unit = linelength_unit(vmode_g);
    u32 offset = laguna_reach(vmode_g) / GET_GLOBAL(vmode_g->height) / unit;

    return (offset < MAX_OFFSET ? offset : MAX_OFFSET) * unit;
}

int laguna_get_linelength(struct vgamode_s *vmode_g)
{
    u16 port = stdvga_get_crtc();
    u32 offset = stdvga_crtc_read(port, CR_OFFSET) |
        move_bits(stdvga_crtc_read(port, CR_DISPLAY), 4, 1, 8) |
        move_bits(stdvga_crtc_read(port, CR_START_EXTENSION), 0, 1, 9);

    return offset * linelength_unit(vmode_g);
}

void laguna_write_linelength(struct vgamode_s *vmode_g, u32 bytes)
{
    u32 offset = bytes / linelength_unit(vmode_g);

    stdvga_crtc_write(CR_PORT, CR_OFFSET, offset);
    stdvga_crtc_mask(CR_PORT, CR_DISPLAY, CR_DISPLAY_OFFSET_8,
                     move_bits(offset, 8, 1, 4));
    stdvga_crtc_mask(CR_PORT, CR_START_EXTENSION, CR_EXTENSION_OFFSET_9,
                     move_bits(offset, 9, 1, 0));
}

int laguna_get_displaystart(struct vgamode_s *vmode_g)
{
    u16 port = stdvga_get_crtc();
    u8 display = stdvga_crtc_read(port, CR_DISPLAY);
    u32 start = stdvga_crtc_read(port, CR_START_LOW) |
        stdvga_crtc_read(port, CR_START_HIGH) << 8 |
        move_bits(display, 0, 1, 16) | move_bits(display, 2, 2, 17) |
        move_bits(stdvga_crtc_read(port, CR_START_EXTENSION), 3, 2, 19);

    return start * START_UNIT / stdvga_vram_ratio(vmode_g);
}

/* The low byte goes last: writing it is what asks for the flip. */
static void write_start(struct vgamode_s *vmode_g, u32 address)
{
    u32 start = address * stdvga_vram_ratio(vmode_g) / START_UNIT;

    stdvga_crtc_mask(CR_PORT, CR_START_EXTENSION, CR_EXTENSION_START_19,
                     move_bits(start, 19, 2, 3));
    stdvga_crtc_mask(CR_PORT, CR_DISPLAY,
                     CR_DISPLAY_START_16 | CR_DISPLAY_START_17,
                     move_bits(start, 16, 1, 0) | move_bits(start, 17, 2, 2));
    stdvga_crtc_write(CR_PORT, CR_START_HIGH, start >> 8);
    stdvga_crtc_write(CR_PORT, CR_START_LOW, start);
}

static int frame_fits(struct vgamode_s *vmode_g, u32 address)
{
    u32 bytes = (GET_GLOBAL(vmode_g->height) - 1) *
                laguna_get_linelength(vmode_g) + stdvga_get_linesize(vmode_g);
    u32 reach = laguna_reach(vmode_g);

    return bytes <= reach && address <= reach - bytes;
}

int laguna_set_displaystart(struct vgamode_s *vmode_g, int address)
{
    if (!laguna_extended_mode(vmode_g)) {
        return stdvga_set_displaystart(vmode_g, address);
    }
    if (!frame_fits(vmode_g, address)) {
        return -1;
    }
    write_start(vmode_g, address);
    return 0;
}

/* If longer lines push the frame out of memory, it goes back to the top. */
int laguna_set_linelength(struct vgamode_s *vmode_g, int bytes)
{
    u8 clocking;

    if (!laguna_extended_mode(vmode_g)) {
        return stdvga_set_linelength(vmode_g, bytes);
    }
    bytes = ALIGN(bytes, linelength_unit(vmode_g));
    if (bytes < stdvga_get_linesize(vmode_g) ||
        bytes > laguna_max_linelength(vmode_g)) {
        return -1;
    }
    clocking = laguna_screen_off();
    stdvga_crtc_mask(CR_PORT, CR_MISC, CR_MISC_LATCH_START, 0);
    laguna_write_linelength(vmode_g, bytes);
    if (!frame_fits(vmode_g, laguna_get_displaystart(vmode_g))) {
        write_start(vmode_g, 0);
    }
    stdvga_crtc_mask(CR_PORT, CR_MISC, 0, CR_MISC_LATCH_START);
    laguna_screen_back(clocking);
    return 0;
}

int laguna_get_dacformat(void)
{
    MmioWindow window;
    u16 format;

    laguna_mmio_open(&window);
    format = laguna_mmio_read(FORMAT, sizeof(u16));
    laguna_mmio_close(&window);
    return format & FORMAT_WIDE_PALETTE ? WIDE_DAC : NARROW_DAC;
}

/* The VGA's modes and the planar ones have only the narrow palette. */
int laguna_set_dacformat(struct vgamode_s *vmode_g, int bits)
{
    if (laguna_extended_mode(vmode_g) && !laguna_is_planar(vmode_g)) {
        laguna_change_format(FORMAT_WIDE_PALETTE,
                             bits >= WIDE_DAC ? FORMAT_WIDE_PALETTE : 0);
    }
    return 0;
}
