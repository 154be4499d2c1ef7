/*
 * The palette DAC
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_DAC_H
#define LAGUNA_CARD_DAC_H

#include "../core/frame.h"
#include "regs.h"

#define CL_DAC_COMPONENTS 3
#define CL_DAC_EXTRA      16

/* Entries of the extra bank */
#define CL_DAC_CURSOR_0 0x00
#define CL_DAC_BORDER   0x02
#define CL_DAC_CURSOR_1 0x0f

typedef enum CLBorder {
    CL_BORDER_BY_MODE, /* the extra entry in packed modes only */
    CL_BORDER_PALETTE,
    CL_BORDER_EXTRA,
} CLBorder;

typedef struct CLDac {
    uint8_t palette[CL_PALETTE_SIZE][CL_DAC_COMPONENTS];
    uint8_t extra[CL_DAC_EXTRA][CL_DAC_COMPONENTS];
    uint8_t mask;
    uint8_t read_index;
    uint8_t write_index;
    uint8_t component;
    uint8_t last_component;           /* a chip that shows it migrates it */
    uint8_t entry[CL_DAC_COMPONENTS]; /* stored on the third write */
    bool read_mode;                   /* which index was set last */
    bool last_was_read;
    uint8_t run;                      /* colours since an index was set */

    /* The chip sets these from its own registers. */
    bool extra_for_host;
    bool extra_for_display;
    const char *extra_chosen_by;
    CLBorder border;
    bool eight_bit_border; /* in packed modes */
    const char *powered_down_by;

    uint32_t logged;
} CLDac;

extern const CLUnit cl_dac_unit;

/* The entry that the display finds for a pixel value */
const uint8_t *cl_dac_look_up(const CLDac *dac, uint8_t pixel);

uint32_t cl_dac_colour(const uint8_t *entry, bool eight_bits);
void cl_dac_decode_palette(const CLDac *dac, bool eight_bits,
                           uint32_t *palette);

/* The same entries as three tables, which the pixel mask does not affect */
void cl_dac_decode_gamma(const CLDac *dac, uint32_t *table);

#endif
