/*
 * The console: every call into QEMU's UI
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_CONSOLE_H
#define LAGUNA_CARD_CONSOLE_H

#include "hw/display/vga_int.h"
#include "../core/damage.h"
#include "regs.h"

/* All that the VGA core's picture depends on, besides the memory */
typedef struct CLVgaLook {
    uint8_t sr[8];
    uint8_t gr[8];
    uint8_t cr[32];
    uint8_t ar[32];
    uint8_t palette[3 * CL_PALETTE_SIZE];
    uint32_t start;
    uint32_t blink;
} CLVgaLook;

typedef enum CLShown {
    CL_SHOWN_NOTHING, /* the next update draws everything */
    CL_SHOWN_VGA,
    CL_SHOWN_FRAME,
} CLShown;

typedef struct CLConsole {
    CLShown shown;
    CLVgaLook look;
    void (*core_params)(VGACommonState *vga, VGADisplayParams *params);
    CLFrame frames[2];
    unsigned current;
    CLRenderer renderer;
    uint32_t traced_mode;
} CLConsole;

void cl_console_init(CLCard *card);
void cl_console_invalidate(CLCard *card);

typedef struct CLImage {
    const uint32_t *pixels;
    uint32_t width;
    uint32_t height;
    size_t stride;
} CLImage;

/* Have the VGA core draw now, if this thread may: the UI gets to know. */
bool cl_console_may_draw(CLCard *card);
CLImage cl_console_draw_vga(CLCard *card);

#endif
