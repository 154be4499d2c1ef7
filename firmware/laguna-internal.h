/*
 * What the files of the back end share
 *
 * As in SeaBIOS, a pointer whose name ends in _g points into the ROM and is
 * read with GET_GLOBAL(), and one that ends in _far goes with a segment.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef LAGUNA_INTERNAL_H
#define LAGUNA_INTERNAL_H

#include "biosvar.h"
#include "bregs.h"
#include "hw/pci.h"
#include "hw/pci_regs.h"
#include "std/vbe.h"
#include "stdvga.h"
#include "string.h"
#include "vgabios.h"
#include "vgautil.h"
#include "x86.h"

#include "laguna.h"
#include "laguna-regs.h"

#define MEGABYTE     (1024 * 1024)
#define WINDOW_BYTES (64 * 1024)
#define BANKED_BYTES MEGABYTE

/* Bits @first and up of @value, @count of them, moved to bit @to */
static inline u32 move_bits(u32 value, int first, int count, int to)
{
    return (value >> first & ((1 << count) - 1)) << to;
}

/* laguna-chip.c */

enum { GD5462 = 1, GD5464 = 2, GD5465 = 4, ANY_CHIP = 7 };

typedef struct MmioWindow {
    u32 bar;
    u8 gr_misc;
    u8 gr_index;
} MmioWindow;

int laguna_is(int chips);
u32 laguna_max_clock_hz(int bytes_per_pixel);
u32 laguna_frame_buffer(void);
void laguna_mmio_open(MmioWindow *window);
void laguna_mmio_close(const MmioWindow *window);
u32 laguna_mmio_read(u32 offset, int size);
void laguna_mmio_write(u32 offset, int size, u32 value);

/* laguna-rambus.c and laguna-current.c; MMIO must be open */

int laguna_rambus_init(void);
u32 laguna_rdram_read(u8 id, u8 reg);
void laguna_rdram_write(u8 id, u8 reg, u32 value);
void laguna_calibrate_current(void);

/* laguna-modes.c */

/* Counted in pixels and lines from the first that is shown */
typedef struct Timing {
    u32 clock_hz;
    u16 hsync_start, hsync_end, htotal;
    u16 vsync_start, vsync_end, vtotal;
    u8 polarity; /* as in the Miscellaneous Output register */
} Timing;

typedef struct LagunaMode {
    u16 vbe_number;
    u8 cirrus_number;
    u8 timing;
    struct vgamode_s info;
} LagunaMode;

LagunaMode *laguna_extended_mode(struct vgamode_s *vmode_g);
void laguna_default_timing(LagunaMode *mode_g, Timing *timing);
int laguna_is_planar(struct vgamode_s *vmode_g);
int laguna_pixel_bytes(struct vgamode_s *vmode_g);
u32 laguna_pages(struct vgamode_s *vmode_g, u32 memory);

/* laguna-timing.c */

typedef struct Clock {
    u32 hz;
    u8 numerator;
    u8 denominator; /* with the post-scaler in bit 0 */
    u8 doubled;
} Clock;

void laguna_find_clock(struct vgamode_s *vmode_g, u32 hz, Clock *clock);
int laguna_timing_is_possible(struct vgamode_s *vmode_g, const Timing *timing);
void laguna_set_timing(struct vgamode_s *vmode_g, const Timing *timing);

/* laguna-state.c */

typedef struct IndexedReg {
    u16 port;
    u8 index;
    u8 value;
} IndexedReg;

u8 laguna_indexed_read(IndexedReg *reg_g);
void laguna_indexed_write(IndexedReg *reg_g, u8 value);
void laguna_reset_extensions(void);
void laguna_set_extended_display(int on);

/* laguna-display.c */

u8 laguna_screen_off(void);
void laguna_screen_back(u8 clocking);
void laguna_change_format(u16 off, u16 on);
void laguna_wait_for_retrace(void);
u32 laguna_reach(struct vgamode_s *vmode_g);
u32 laguna_max_linelength(struct vgamode_s *vmode_g);
void laguna_write_linelength(struct vgamode_s *vmode_g, u32 bytes);

/* laguna-ddc.c */

#define EDID_BLOCK_BYTES 128

int laguna_ddc_read(u8 first, int count, u16 seg, u8 *data_far);
int laguna_edid_byte(u8 offset);

/* laguna-entry.S */

extern u8 laguna_pm_table[], laguna_pm_table_end[], laguna_far_return[];

#endif
