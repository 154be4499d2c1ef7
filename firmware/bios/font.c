/*
 * The fonts of the text and graphics modes
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/cursor.h"
#include "bios/font.h"
#include "common/vga.h"
#include "vgautil.h"

#define GLYPH_BYTES 32
#define FONT_PLANE  2

enum {
    TEXT_OWN, TEXT_14, TEXT_8, SELECT_BLOCKS, TEXT_16,
    AND_SET_HEIGHT = 0x10,
    UPPER_OWN = 0x20, GRAPHICS_OWN, GRAPHICS_14, GRAPHICS_8, GRAPHICS_16,
    GET_POINTER = 0x30,
};

/* Each byte at A0000h is then one of the font's plane. */
static const VgaSetting font_access[] ROM_DATA = {
    SET(SR_MAP_MASK, 1 << FONT_PLANE),
    SET(SR_MEMORY_MODE, SR_MEMORY_MODE_PLANAR),
    SET(GR_SET_RESET_ENABLE, 0),
    SET(GR_ROTATE, 0),
    SET(GR_MODE, 0),
    SET(GR_MISC, GR_MISC_MAP_A0000),
    SET(GR_BIT_MASK, 0xff),
};

Far font_in_rom(u32 lines)
{
    return IN_ROM(lines <= 8 ? vgafont8 : lines <= 14 ? vgafont14 : vgafont16);
}

void font_load(const Font *font)
{
    u8 before[ARRAY_SIZE(font_access)];
    u32 block = move_bits(font->block, 0, 2, 14) |
                move_bits(font->block, 2, 1, 13);

    if (font->lines > GLYPH_BYTES) {
        return;
    }
    vga_save(font_access, ARRAY_SIZE(font_access), before);
    vga_apply(font_access, ARRAY_SIZE(font_access));
    for (u32 i = 0; i < font->count; i++) {
        far_copy(FAR(SEGMENT_GRAPHICS, block + (font->first + i) * GLYPH_BYTES),
                 font->glyphs + i * font->lines, font->lines);
    }
    vga_restore(font_access, ARRAY_SIZE(font_access), before);
}

/* The monitor's, of which an earlier font may have left a few unused */
static u32 monitor_lines(void)
{
    u8 overflow = vga_read(CR_OVERFLOW);
    u32 shown = 1 + (vga_read(CR_VDISPLAY) | move_bits(overflow, 1, 1, 8) |
                     move_bits(overflow, 6, 1, 9));

    return shown <= 350 ? 350 : shown <= 400 ? 400 : shown <= 480 ? 480 : shown;
}

static int scans_twice(void)
{
    return !!(vga_read(CR_MAX_SCAN) & CR_MAX_SCAN_DOUBLE);
}

u32 font_scan_lines(void)
{
    return monitor_lines() >> scans_twice();
}

void font_set_height(u32 lines)
{
    u32 rows;

    if (lines < 2 || lines > GLYPH_BYTES) {
        return;
    }
    rows = font_scan_lines() / lines;
    BDA_SET(char_height, lines);
    BDA_SET(video_rows, rows - 1);
    BDA_SET(video_pagesize, 2 * rows * BDA(video_cols));
    cursor_set_shape((lines - 2) << 8 | (lines - 1));

    vga_change(CR_MAX_SCAN, CR_MAX_SCAN_LINES, lines - 1);
    vga_write(CR_VDISPLAY, (rows * lines << scans_twice()) - 1);
    if (BDA(video_mode) == MODE_MONO_TEXT) {
        vga_write(CR_UNDERLINE, lines - 1);
    }
}

static void load_text_font(const struct bregs *regs, u8 which)
{
    Font font = { regs->bh, regs->bl, regs->cx, regs->dx,
                  FAR(regs->es, regs->bp) };

    if (which != TEXT_OWN) {
        font.lines = which == TEXT_8 ? 8 : which == TEXT_14 ? 14 : 16;
        font.count = CHARACTERS;
        font.first = 0;
        font.glyphs = font_in_rom(font.lines);
    }
    font_load(&font);
    if (regs->al & AND_SET_HEIGHT) {
        font_set_height(font.lines);
    }
}

static void set_graphics_font(const struct bregs *regs)
{
    u32 lines = regs->al == GRAPHICS_OWN ? regs->cx :
                regs->al == GRAPHICS_8 ? 8 : regs->al == GRAPHICS_14 ? 14 : 16;
    u32 rows = regs->bl == 0 ? regs->dl : regs->bl == 1 ? 14 :
               regs->bl == 3 ? 43 : 25;

    far_write32(VECTOR_FONT, regs->al == GRAPHICS_OWN ? FAR(regs->es, regs->bp)
                                                      : font_in_rom(lines));
    BDA_SET(char_height, lines);
    BDA_SET(video_rows, rows - 1);
}

static void get_pointer(struct bregs *regs)
{
    static const u8 *const in_rom[] ROM_DATA = {
        vgafont14, vgafont8, vgafont8 + 8 * CHARACTERS / 2, vgafont14alt,
        vgafont16, vgafont16alt,
    };
    u32 place = regs->bh - 2;
    Far font;

    if (regs->bh < 2) {
        font = far_read32(regs->bh ? VECTOR_FONT : VECTOR_UPPER_FONT);
    } else if (place < ARRAY_SIZE(in_rom)) {
        font = IN_ROM(ROM_READ(in_rom[place]));
    } else {
        return;
    }
    regs->es = font >> 16;
    regs->bp = font;
    regs->cx = BDA(char_height);
    regs->dl = BDA(video_rows);
}

void font_function_11(struct bregs *regs)
{
    u8 which = regs->al & ~AND_SET_HEIGHT;

    if (regs->al == SELECT_BLOCKS) {
        vga_write(SR_FONT_SELECT, regs->bl & 0x3f);
    } else if (which <= TEXT_16 && which != SELECT_BLOCKS) {
        load_text_font(regs, which);
    } else if (regs->al == UPPER_OWN) {
        far_write32(VECTOR_UPPER_FONT, FAR(regs->es, regs->bp));
    } else if (regs->al >= GRAPHICS_OWN && regs->al <= GRAPHICS_16) {
        set_graphics_font(regs);
    } else if (regs->al == GET_POINTER) {
        get_pointer(regs);
    }
}
