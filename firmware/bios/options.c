/*
 * Function 12h, with the VGA's options; and 1Ah and 1Bh, which report them
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/card.h"
#include "bios/entry.h"
#include "bios/font.h"
#include "bios/options.h"
#include "bios/parameters.h"
#include "bios/state.h"
#include "std/vga.h"

enum {
    GET_CONFIGURATION = 0x10,
    USE_PRINT_SCREEN = 0x20,
    CHOOSE_SCAN_LINES = 0x30,
    PALETTE_LOADING, ADDRESSING, GREY_SUMMING, CURSOR_EMULATION,
    SWITCH_DISPLAY, SCREEN_REFRESH,
};
enum { LINES_200, LINES_350, LINES_400, LINES_480 };
enum { FIRST_OFF, BOARD_ON, ACTIVE_OFF, INACTIVE_ON };

#define MEMORY_256KB   3
#define NO_COMBINATION 0xff

/* In the report's flags */
#define REPORT_FROM_MODESET 0x0f
#define REPORT_EMULATES     0x10
#define REPORT_BLINKS       0x20
#define REPORT_TWO_FONTS    0x01

static const struct video_func_static abilities ROM_DATA = {
    .modes = 0xfe0ff, /* 0 to 7, and Dh to 13h */
    .scanlines = 1 << LINES_200 | 1 << LINES_350 | 1 << LINES_400,
    .cblocks = 2,
    .active_cblocks = 8,
    .misc_flags = 0x0eff, /* all that the manual names */
    .save_flags = 0x3f,
};

static void choose_scan_lines_of_text(u8 lines)
{
    far_change8(IN_BDA(modeset_ctl), MODESET_200_LINES | MODESET_400_LINES,
                lines == LINES_200 ? MODESET_200_LINES :
                lines == LINES_400 ? MODESET_400_LINES : 0);
    far_change8(IN_BDA(video_switches), SWITCHES,
                lines == LINES_200 ? SWITCHES_200_LINES : SWITCHES_ENHANCED);
}

/* Turning on a display on the system board is for that board's BIOS. */
static int switch_display(u8 step, Far buffer)
{
    if (step == BOARD_ON || step > INACTIVE_ON) {
        return 0;
    }
    state_transfer(step == INACTIVE_ON ? STATE_RESTORE : STATE_SAVE,
                   STATE_DATA_AREA, buffer);
    card_enable(step == INACTIVE_ON);
    return 1;
}

/* AL is 0 to enable, and 1 to disable. Returns whether there is that option. */
static int set_option(u8 option, int disable)
{
    u8 ones = -disable;

    switch (option) {
    case PALETTE_LOADING:
        far_change8(IN_BDA(modeset_ctl), MODESET_KEEP_PALETTE, ones);
        return 1;
    case ADDRESSING:
        card_enable(!disable);
        return 1;
    case GREY_SUMMING:
        far_change8(IN_BDA(modeset_ctl), MODESET_GREY, ~ones);
        return 1;
    case CURSOR_EMULATION:
        far_change8(IN_BDA(video_ctl), CTL_LITERAL_CURSOR, ones);
        return 1;
    case SCREEN_REFRESH:
        vga_change(SR_CLOCKING, SR_CLOCKING_SCREEN_OFF, ones);
        return 1;
    default:
        return 0;
    }
}

/* An option that has been taken is answered with the function's number. */
void options_function_12(struct bregs *regs)
{
    int taken = 0;

    switch (regs->bl) {
    case GET_CONFIGURATION:
        regs->bh = BDA(crtc_address) != CR_PORT;
        regs->bl = MEMORY_256KB;
        regs->ch = BDA(video_switches) >> 4;
        regs->cl = BDA(video_switches) & SWITCHES;
        break;
    case USE_PRINT_SCREEN:
        far_write32(VECTOR_PRINT_SCREEN, IN_ROM(entry_print_screen));
        break;
    case CHOOSE_SCAN_LINES:
        taken = regs->al <= LINES_400;
        if (taken) {
            choose_scan_lines_of_text(regs->al);
        }
        break;
    case SWITCH_DISPLAY:
        taken = switch_display(regs->al, FAR(regs->es, regs->dx));
        break;
    default:
        taken = regs->al <= 1 && set_option(regs->bl, regs->al);
    }
    if (taken) {
        regs->al = regs->ah;
    }
}

/* The active display's code is in the low byte. All ones stand for none. */
static u16 combination_at(u32 index)
{
    Far table = save_pointer(SAVE_COMBINATIONS);

    if (!table || index >= far_read8(FIELD_OF(table, Combinations, count))) {
        return 0xffff;
    }
    return far_read16(table + sizeof(Combinations) + index * sizeof(u16));
}

void options_combination(struct bregs *regs)
{
    u32 index = 0;

    if (regs->al > 1) {
        return;
    }
    if (regs->al) {
        while (index < NO_COMBINATION && combination_at(index) != regs->bx) {
            index++;
        }
        BDA_SET(dcc_index, index);
    } else {
        regs->bx = combination_at(BDA(dcc_index));
    }
    regs->al = regs->ah;
}

static void report_mode(struct video_func_info *info)
{
    Screen screen;
    u32 lines;

    screen_now(&screen);
    lines = is_text(&screen) ? font_scan_lines() : screen.mode.height;
    if (screen.palette != PALETTE_MONO) {
        info->colors = screen.mode.depth < 16 ? 1 << screen.mode.depth : 0xffff;
    }
    info->pages = screen.pages;
    info->scan_lines = lines <= 200 ? LINES_200 : lines <= 350 ? LINES_350 :
                       lines <= 400 ? LINES_400 : LINES_480;
}

/* A bit for each of the program's own tables, in the report's order */
static u8 own_tables(void)
{
    static const u8 tables[] ROM_DATA = {
        SAVE_PALETTE_COPY, SAVE_TEXT_FONT, SAVE_GRAPHICS_FONT, SAVE_PALETTE,
        SAVE_COMBINATIONS,
    };
    u8 flags = 0;

    for (u32 i = 0; i < ARRAY_SIZE(tables); i++) {
        Far table = save_pointer(ROM_READ(tables[i]));

        if (table && table >> 16 != get_global_seg()) {
            flags |= REPORT_TWO_FONTS << 1 << i;
        }
    }
    return flags;
}

static void report_options(struct video_func_info *info)
{
    u8 fonts = vga_read(SR_FONT_SELECT);

    info->primary_char = move_bits(fonts, 0, 2, 0) | move_bits(fonts, 4, 1, 2);
    info->secondar_char = move_bits(fonts, 2, 2, 0) | move_bits(fonts, 5, 1, 2);
    info->misc = (BDA(modeset_ctl) & REPORT_FROM_MODESET) |
        (BDA(video_ctl) & CTL_LITERAL_CURSOR ? 0 : REPORT_EMULATES) |
        (vga_attribute(AR_MODE) & AR_MODE_BLINK ? REPORT_BLINKS : 0);
    info->video_mem = MEMORY_256KB;
    info->save_flags = own_tables() |
        (info->primary_char != info->secondar_char ? REPORT_TWO_FONTS : 0);
}

void options_report(struct bregs *regs)
{
    struct video_func_info info;
    u16 displays = combination_at(BDA(dcc_index));

    if (regs->bx) {
        return;
    }
    far_fill(ON_STACK(&info), 0, sizeof(info) / sizeof(u32));
    info.static_functionality.segoff = IN_ROM(&abilities);
    far_load(info.bda_0x49, IN_BDA(video_mode), sizeof(info.bda_0x49));
    far_load(info.bda_0x84, IN_BDA(video_rows), sizeof(info.bda_0x84));
    /* The data area counts the rows from 0, and the report from 1. */
    info.bda_0x84[0]++;
    info.dcc_index = displays;
    info.dcc_alt = displays >> 8;
    report_mode(&info);
    report_options(&info);
    far_store(FAR(regs->es, regs->di), &info, sizeof(info));
    regs->al = regs->ah;
}
