/*
 * INT 10h: from the function's number to the file that has it
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/cirrus.h"
#include "bios/cursor.h"
#include "bios/font.h"
#include "bios/options.h"
#include "bios/palette.h"
#include "bios/set-mode.h"
#include "bios/state.h"
#include "bios/text.h"
#include "bios/vbe.h"
#include "bios/viewport.h"

enum {
    INT10_SET_MODE, INT10_CURSOR_SHAPE, INT10_MOVE_CURSOR, INT10_GET_CURSOR,
    INT10_LIGHT_PEN, INT10_SHOW_PAGE, INT10_SCROLL_UP, INT10_SCROLL_DOWN,
    INT10_READ, INT10_WRITE_WITH_ATTRIBUTE, INT10_WRITE, INT10_CGA_COLOURS,
    INT10_WRITE_PIXEL, INT10_READ_PIXEL, INT10_TELETYPE, INT10_GET_MODE,
    INT10_PALETTE, INT10_FONT, INT10_OPTIONS, INT10_STRING,
    INT10_COMBINATION = 0x1a, INT10_REPORT, INT10_STATE,
    INT10_VBE = 0x4f,
};

#define KEEP_MEMORY 0x80
#define NO_PEN      0

static void set_numbered_mode(const struct bregs *regs)
{
    Screen screen;
    Timing timing;

    if (screen_find(regs->al & ~KEEP_MEMORY, &screen, &timing)) {
        set_mode(&screen, &timing,
                 MF_LEGACY | (regs->al & KEEP_MEMORY ? MF_NOCLEARMEM : 0));
    }
}

static void get_cursor(struct bregs *regs)
{
    regs->cx = BDA(cursor_type);
    regs->dx = cursor_position(regs->bh);
}

static void get_numbered_mode(struct bregs *regs)
{
    regs->al = BDA(video_mode) | (BDA(video_ctl) & CTL_NOT_CLEARED);
    regs->ah = BDA(video_cols);
    regs->bh = BDA(video_page);
}

static void any_option(struct bregs *regs)
{
    if (regs->bl >= FIRST_CIRRUS_FUNCTION) {
        cirrus_function(regs);
    } else {
        options_function_12(regs);
    }
}

static void vga_state(struct bregs *regs)
{
    u32 blocks;

    if (regs->al > STATE_RESTORE || regs->cx >= STATE_EXTENSIONS) {
        return;
    }
    blocks = state_transfer(regs->al, regs->cx, FAR(regs->es, regs->bx));
    if (regs->al == STATE_SIZE) {
        regs->bx = blocks;
    }
    regs->al = regs->ah;
}

/* SeaVGABIOS's entry code comes here. An unknown function changes nothing. */
void VISIBLE16 handle_10(struct bregs *regs)
{
    switch (regs->ah) {
    case INT10_SET_MODE:
        set_numbered_mode(regs);
        break;
    case INT10_CURSOR_SHAPE:
        cursor_set_shape(regs->cx);
        break;
    case INT10_MOVE_CURSOR:
        cursor_move(regs->bh, regs->dx);
        break;
    case INT10_GET_CURSOR:
        get_cursor(regs);
        break;
    case INT10_LIGHT_PEN:
        regs->ah = NO_PEN;
        break;
    case INT10_SHOW_PAGE:
        viewport_show_page(regs->al);
        break;
    case INT10_SCROLL_UP:
    case INT10_SCROLL_DOWN:
        text_scroll(regs, regs->ah == INT10_SCROLL_DOWN);
        break;
    case INT10_READ:
        text_read_at_cursor(regs);
        break;
    case INT10_WRITE_WITH_ATTRIBUTE:
    case INT10_WRITE:
        text_repeat(regs, regs->ah == INT10_WRITE_WITH_ATTRIBUTE);
        break;
    case INT10_CGA_COLOURS:
        palette_function_0b(regs);
        break;
    case INT10_WRITE_PIXEL:
    case INT10_READ_PIXEL:
        text_pixel(regs, regs->ah == INT10_WRITE_PIXEL);
        break;
    case INT10_TELETYPE:
        text_teletype(regs);
        break;
    case INT10_GET_MODE:
        get_numbered_mode(regs);
        break;
    case INT10_PALETTE:
        palette_function_10(regs);
        break;
    case INT10_FONT:
        font_function_11(regs);
        break;
    case INT10_OPTIONS:
        any_option(regs);
        break;
    case INT10_STRING:
        text_string(regs);
        break;
    case INT10_COMBINATION:
        options_combination(regs);
        break;
    case INT10_REPORT:
        options_report(regs);
        break;
    case INT10_STATE:
        vga_state(regs);
        break;
    case INT10_VBE:
        vbe_function(regs);
        break;
    }
}
