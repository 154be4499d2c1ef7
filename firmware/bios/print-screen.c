/*
 * The handler of INT 5 that prints every row, not only 25
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/text.h"

#define PRINT_STATUS  FAR(0x50, 0)
#define PRINTER_FAULT 0x29 /* out of paper, an error or a time-out */

enum { PRINT_DONE = 0, PRINT_BUSY = 1, PRINT_FAILED = 0xff };

/* Returns whether the first printer has taken it. */
static int print_character(u8 code)
{
    u32 ax = code;

    asm volatile("int $0x17; cli; cld" : "+a"(ax) : "d"(0) : "cc", "memory");
    return !(ax >> 8 & PRINTER_FAULT);
}

static int print_new_line(void)
{
    return print_character('\r') && print_character('\n');
}

static int print_row(const Screen *screen, u32 row)
{
    for (u32 column = 0; column < BDA(video_cols); column++) {
        u8 code = text_read(screen, BDA(video_page), row << 8 | column);

        if (!print_character(code ? code : ' ')) {
            return 0;
        }
    }
    allow_interrupts();
    return print_new_line();
}

void VISIBLE16 print_screen(void)
{
    Screen screen;
    int well;

    if (far_read8(PRINT_STATUS) == PRINT_BUSY) {
        return;
    }
    far_write8(PRINT_STATUS, PRINT_BUSY);
    screen_now(&screen);
    well = print_new_line();
    for (u32 row = 0; well && row <= BDA(video_rows); row++) {
        well = print_row(&screen, row);
    }
    far_write8(PRINT_STATUS, well ? PRINT_DONE : PRINT_FAILED);
}
