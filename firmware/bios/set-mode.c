/*
 * Setting any mode, and recording it in the data area
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/card.h"
#include "bios/cursor.h"
#include "bios/font.h"
#include "bios/monitor.h"
#include "bios/overrides.h"
#include "bios/palette.h"
#include "bios/parameters.h"
#include "bios/set-mode.h"
#include "common/display.h"

#define VGA_MEMORY_BYTES (256 * 1024)
#define TWO_BLANKS       0x07200720
#define MODE_CGA_640     0x06
#define PAL_DEFAULT      0x30
#define PAL_CGA_640      0x3f

static void find_extended_parameters(const Screen *screen, Parameters *p)
{
    const Mode *mode = &screen->mode;
    u32 bytes = mode->pitch * mode->height;

    p->character_height = screen_character_height(screen);
    p->columns = mode->width / 8;
    p->last_row = mode->height / p->character_height - 1;
    p->page_bytes = bytes < WINDOW_BYTES ? bytes : WINDOW_BYTES - 1;
    display_defaults(mode, &p->regs);
    if (screen->model == MM_PLANAR) {
        far_load(p->regs.ar, FIELD_OF(parameters_at(PARAMETERS_12), Parameters,
                                      regs.ar), AR_PALETTE_ENTRIES);
    }
}

static void keep_attribute_palette(VgaRegisters *regs)
{
    for (int i = 0; i < AR_PALETTE_ENTRIES; i++) {
        regs->ar[i] = vga_attribute(i);
    }
    regs->ar[AR_BORDER] = vga_attribute(AR_BORDER);
}

static void clear_with_engine(const Screen *screen, u32 flags)
{
    u32 all = (is_extended(screen) ? card_memory() : VGA_MEMORY_BYTES) /
              FILL_UNIT;
    u32 zeros = all;

    if (CHIP_SPARE_MEMORY_ONES && flags & MF_LEGACY && is_extended(screen) &&
        screen->model != MM_PLANAR) {
        zeros = DIV_ROUND_UP(screen->mode.pitch * screen->mode.height,
                             FILL_UNIT);
    }
    chip_fill(0, zeros, 0);
    if (zeros < all) {
        chip_fill(zeros, all - zeros, 1);
    }
}

/* The VGA's modes of 480 lines follow the monitor's high rate too. */
static void load_registers(const Screen *screen, const Timing *timing,
                           VgaRegisters *regs)
{
    Mode planar = screen->mode;
    Timing high;

    planar.depth = PLANAR_DEPTH;
    if (is_extended(screen)) {
        display_load(&screen->mode, timing, regs);
    } else if (planar.height == 480 &&
               monitor_code(monitor_now(), MONITOR_480) &&
               timing_choose(&planar, monitor_now(), &high)) {
        display_load(&planar, &high, regs);
    } else {
        vga_load(regs);
    }
}

/* What a program would have found in the CGA's two registers */
static void record_cga_registers(u8 number)
{
    static const u8 mode_control[] ROM_DATA = {
        0x2c, 0x28, 0x2d, 0x29, 0x2a, 0x2e, 0x1e, 0x29
    };

    if (number < ARRAY_SIZE(mode_control)) {
        BDA_SET(video_msr, ROM_READ(mode_control[number]));
        BDA_SET(video_pal, number == MODE_CGA_640 ? PAL_CGA_640 : PAL_DEFAULT);
    }
}

static void record_mode(const Screen *screen, const Parameters *p, u32 flags)
{
    int mono = vga_crtc_port() != CR_PORT;

    BDA_SET(video_mode, screen->number);
    BDA_SET(video_cols, p->columns);
    BDA_SET(video_rows, p->last_row);
    BDA_SET(char_height, p->character_height);
    BDA_SET(video_pagesize, p->page_bytes);
    BDA_SET(video_pagestart, 0);
    BDA_SET(video_page, 0);
    far_fill(IN_BDA(cursor_pos), 0, BDA_SIZE(cursor_pos) / sizeof(u32));
    BDA_SET(cursor_type, is_text(screen) ? DEFAULT_CURSOR : 0);
    BDA_SET(crtc_address, vga_crtc_port());
    far_change8(IN_BDA(video_ctl), CTL_MONOCHROME | CTL_NOT_CLEARED,
                (mono ? CTL_MONOCHROME : 0) |
                (flags & MF_NOCLEARMEM ? CTL_NOT_CLEARED : 0));
    far_change8(IN_BDA(equipment_list_flags), EQUIPMENT_MONO,
                mono ? EQUIPMENT_MONO : EQUIPMENT_COLOUR);
    record_cga_registers(screen->number);
    far_write32(VECTOR_FONT, font_in_rom(p->character_height));

    far_write16(BDA_VBE_FLAGS, flags & (MF_LINEARFB | MF_NOCLEARMEM));
    /* A system that uses VBE may not have mapped the BIOS's own stack. */
    far_change8(BDA_STACK_FLAGS, BF_EXTRA_STACK,
                flags & MF_LEGACY ? BF_EXTRA_STACK : 0);
}

static void set_registers(const Screen *screen, const Timing *timing, u32 flags)
{
    Parameters p;

    if (is_extended(screen)) {
        find_extended_parameters(screen, &p);
    } else {
        far_load(&p, parameters_at(screen->parameters), sizeof(p));
    }
    if (BDA(modeset_ctl) & MODESET_KEEP_PALETTE) {
        keep_attribute_palette(&p.regs);
    } else {
        palette_load_default(screen->palette);
    }
    load_registers(screen, timing, &p.regs);
    record_mode(screen, &p, flags);
}

/* Text and the CGA's modes clear only their two planes, so the fonts stay. */
void set_mode(const Screen *screen, const Timing *timing, u32 flags)
{
    int clears = !(flags & MF_NOCLEARMEM);
    int has_two_planes = screen->number <= MODE_MONO_TEXT;

    chip_reset_extensions();
    if (clears && !has_two_planes) {
        clear_with_engine(screen, flags);
    }
    set_registers(screen, timing, flags);
    if (clears && has_two_planes) {
        far_fill(screen_memory(screen), is_text(screen) ? TWO_BLANKS : 0,
                 TEXT_BYTES / sizeof(u32));
    }
    if (is_text(screen)) {
        u32 lines = BDA(char_height);

        font_load(&(Font) { lines, 0, CHARACTERS, 0, font_in_rom(lines) });
    }
    overrides_apply(screen);
    palette_note_attributes();
    vga_set_attribute_index(ARX_DISPLAY_ON);
}
