/*
 * What each chip's back end provides
 *
 * A ROM holds one back end. Its constants are in its traits.h.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef COMMON_CHIP_H
#define COMMON_CHIP_H

#include "common/crtc.h"
#include "traits.h"

/* chip.c */

int chip_has_id(u16 device_id);
/* The frame buffer's address, which an operating system may change */
u32 chip_frame_buffer(void);
/* 0 for a depth that the chip lacks */
u32 chip_max_clock_hz(int depth);

/* The monitor's bus answers from open to close. A set bit is a high line. */
enum { DDC_CLOCK = 1, DDC_DATA = 2 };
void chip_ddc_open(MmioWindow *window);
void chip_ddc_close(const MmioWindow *window);
void chip_ddc_drive(u8 lines);
u8 chip_ddc_sense(void);

/* memory.c */

/* Starts the memory and returns its bytes, or 0 if there is none. */
u32 chip_setup(void);

/*
 * Clears or sets all bits of some memory, with the engine. This belongs
 * between chip_reset_extensions() and the setting of a mode.
 */
#define FILL_UNIT 4096
void chip_fill(u32 first_unit, u32 units, int ones);

/* mode.c */

/* The chip's own part of a mode set */
void chip_set_mode(int depth, int clock_doubled, const Counts *counts);
int chip_dac_bits(void);
/* This is for the extended modes of 8 bpp. */
void chip_widen_dac(int wide);

/* state.c */

/* Lines for a back end's table. The clocks are as after a reset. */
#define COMMON_EXTENSIONS_OFF                                           \
    SET(SR_NUMERATOR(0), 0x66), SET(SR_DENOMINATOR(0), 0x3b),           \
    SET(SR_NUMERATOR(1), 0x5b), SET(SR_DENOMINATOR(1), 0x2f),           \
    SET(SR_NUMERATOR(2), 0x45), SET(SR_DENOMINATOR(2), 0x30),           \
    SET(SR_NUMERATOR(3), 0x7e), SET(SR_DENOMINATOR(3), 0x33),           \
    SET(SR_SIGNATURE_CONTROL, 0), SET(GR_OFFSET_0, 0),                  \
    SET(GR_OFFSET_1, 0), SET(GR_EXTENSIONS, 0), SET(CR_DISPLAY, 0),     \
    SET(CR_START_EXTENSION, 0), SET(CR_INTERLACE_END, 0), SET(CR_MISC, 0)

/* Leaves a plain VGA at its colour address, with the display off. */
void chip_reset_extensions(void);

typedef struct ChipState {
    u16 words[32];
} ChipState;

void chip_save(ChipState *state);
/* This follows chip_reset_extensions(). */
void chip_restore(const ChipState *state);

#endif
