/*
 * Setting a mode
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna-internal.h"

#define VGA_TEXT_MODE   0x03
#define VGA_PLANAR_MODE 0x12
#define VGA_PACKED_MODE 0x13
#define MONO_UNDERLINE  0x0f

#define TILE_BYTES   128
#define CLEAR_PITCH  4096
#define ENGINE_POLLS 0x1000000

/* Banks reach only the first megabyte, so the 2D engine does it. */
static void clear_memory(void)
{
    u32 lines = GET_GLOBAL(VBE_total_memory) / CLEAR_PITCH;
    MmioWindow window;

    laguna_mmio_open(&window);
    laguna_mmio_write(TILE_CTRL, sizeof(u8), CLEAR_PITCH / TILE_BYTES);
    laguna_mmio_write(BITMASK, sizeof(u32), ~0u);
    laguna_mmio_write(BGCOLOR, sizeof(u32), 0);
    laguna_mmio_write(DRAWDEF, sizeof(u16), DRAWDEF_COPY);
    laguna_mmio_write(BLTDEF, sizeof(u16), BLTDEF_SOLID_FILL);
    laguna_mmio_write(OP0_RDRAM, sizeof(u32), 0);
    laguna_mmio_write(BLTEXT_EX, sizeof(u32), lines << 16 | CLEAR_PITCH);
    for (int i = 0; i < ENGINE_POLLS; i++) {
        if (!(laguna_mmio_read(STATUS, sizeof(u8)) & STATUS_BUSY)) {
            break;
        }
    }
    laguna_mmio_write(TILE_CTRL, sizeof(u8), 0);
    laguna_mmio_close(&window);
}

static void set_pixel_format(struct vgamode_s *vmode_g)
{
    u8 depth = GET_GLOBAL(vmode_g->depth);
    u16 code = laguna_pixel_bytes(vmode_g) - 1;
    u16 kind = depth == 8 ? 0 : depth == 15 ? FORMAT_RGB555 : FORMAT_RGB;
    MmioWindow window;

    laguna_mmio_open(&window);
    laguna_mmio_write(FORMAT, sizeof(u16), code << FORMAT_DEPTH_SHIFT | kind);
    laguna_mmio_write(CONTROL, sizeof(u16),
                      code << CONTROL_DEPTH_SHIFT | CONTROL_LINEAR);
    laguna_mmio_close(&window);
    laguna_set_extended_display(1);

    /* This makes the window at A0000h show plain bytes, at any depth. */
    stdvga_sequ_write(SR_EXTENDED_MODE, SR_EXTENDED_MODE_PACKED);
}

/* A VGA mode supplies the palette and all the registers that do not differ. */
static void set_extended_mode(LagunaMode *mode_g, int flags)
{
    struct vgamode_s *vmode_g = &mode_g->info;
    int planar = laguna_is_planar(vmode_g);
    Timing timing;
    u8 clocking;

    if (!(flags & MF_NOCLEARMEM)) {
        clear_memory();
    }
    stdvga_set_mode(stdvga_find_mode(planar ? VGA_PLANAR_MODE
                                            : VGA_PACKED_MODE),
                    flags | MF_NOCLEARMEM);

    clocking = laguna_screen_off();
    stdvga_crtc_write(CR_PORT, CR_UNDERLINE, 0);
    stdvga_crtc_write(CR_PORT, CR_MODE, CR_MODE_LINEAR_BYTES);
    stdvga_crtc_write(CR_PORT, CR_DISPLAY,
                      CR_DISPLAY_NO_WRAP | CR_DISPLAY_NO_BORDER);
    laguna_write_linelength(vmode_g, stdvga_get_linesize(vmode_g));
    if (!planar) {
        set_pixel_format(vmode_g);
    }
    laguna_default_timing(mode_g, &timing);
    laguna_set_timing(vmode_g, &timing);
    laguna_screen_back(clocking);
}

/*
 * SeaVGABIOS writes the CRTC before it moves it to the monochrome address, and
 * afterwards misses the attribute toggle and so overwrites colour 0. Mode 3
 * has the same CRTC values, but for the underline.
 */
static void set_mono_mode(struct vgamode_s *vmode_g, int flags)
{
    stdvga_set_mode(stdvga_find_mode(VGA_TEXT_MODE), flags | MF_NOCLEARMEM);
    stdvga_crtc_write(CR_PORT, CR_UNDERLINE, MONO_UNDERLINE);
    stdvga_set_mode(vmode_g, flags);
    stdvga_misc_mask(0, MISC_COLOUR_PORTS);
    stdvga_attr_write(AR_COLOUR_0, 0);
    stdvga_attrindex_write(ARX_DISPLAY_ON);
    stdvga_misc_mask(MISC_COLOUR_PORTS, 0);
}

int laguna_set_mode(struct vgamode_s *vmode_g, int flags)
{
    LagunaMode *mode_g = laguna_extended_mode(vmode_g);

    laguna_reset_extensions();
    if (mode_g) {
        set_extended_mode(mode_g, flags);
    } else if (GET_GLOBAL(vmode_g->sstart) == SEG_MTEXT) {
        set_mono_mode(vmode_g, flags);
    } else {
        return stdvga_set_mode(vmode_g, flags);
    }
    return 0;
}
