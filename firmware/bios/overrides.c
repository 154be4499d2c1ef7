/*
 * The fonts and colours that a program adds to a mode set, by the save pointer
 *
 * Each table is followed by the numbers of the modes that it is for, and then
 * by FFh.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/font.h"
#include "bios/overrides.h"
#include "bios/palette.h"
#include "bios/parameters.h"

#define END_OF_MODES 0xff
#define MAX_MODES    128
#define ROWS_TO_FIT  0xff
#define NO_UNDERLINE 0x1f

typedef struct TextFont {
    Font font;
    u8 rows;
} PACKED TextFont;

typedef struct GraphicsFont {
    u8 rows;
    u16 lines;
    Far glyphs;
} PACKED GraphicsFont;

typedef struct SecondFont {
    u8 lines;
    u8 block;
    u8 reserved;
    Far glyphs;
} PACKED SecondFont;

typedef struct OwnPalette {
    s8 underline; /* on, as it is, or off */
    u8 reserved[3];
    u16 attribute_count, first_attribute;
    Far attributes;
    u16 colour_count, first_colour;
    Far colours;
} OwnPalette;

/* Returns whether there is such a table for the present mode. */
static int find_override(SavePointer which, void *table, u32 bytes)
{
    Far from = save_pointer(which);

    for (int i = 0; from && i < MAX_MODES; i++) {
        u8 number = far_read8(from + bytes + i);

        if (number == END_OF_MODES) {
            break;
        }
        if (number == BDA(video_mode)) {
            far_load(table, from, bytes);
            return 1;
        }
    }
    return 0;
}

static void override_text_fonts(void)
{
    SecondFont second;
    TextFont first;

    if (find_override(SAVE_TEXT_FONT, &first, sizeof(first))) {
        font_load(&first.font);
        font_set_height(first.font.lines);
        if (first.rows != ROWS_TO_FIT) {
            BDA_SET(video_rows, first.rows - 1);
        }
    }
    if (find_override(SAVE_SECOND_FONT, &second, sizeof(second))) {
        font_load(&(Font) { second.lines, second.block, CHARACTERS, 0,
                            second.glyphs });
        vga_change(SR_FONT_SELECT, SECOND_FONT_BITS, SECOND_FONT(second.block));
    }
}

static void override_graphics_font(void)
{
    GraphicsFont font;

    if (find_override(SAVE_GRAPHICS_FONT, &font, sizeof(font))) {
        BDA_SET(video_rows, font.rows - 1);
        BDA_SET(char_height, font.lines);
        far_write32(VECTOR_FONT, font.glyphs);
    }
}

static void override_palette(const Screen *screen)
{
    OwnPalette own;

    if (!find_override(SAVE_PALETTE, &own, sizeof(own))) {
        return;
    }
    if (own.underline && is_text(screen)) {
        vga_write(CR_UNDERLINE, own.underline > 0 ? BDA(char_height) - 1
                                                  : NO_UNDERLINE);
    }
    for (u32 i = 0; i < own.attribute_count; i++) {
        u32 index = own.first_attribute + i;

        vga_change_attribute(index < AR_PALETTE_ENTRIES ? index : AR_BORDER,
                             0xff, far_read8(own.attributes + i));
    }
    palette_load(own.first_colour, own.colour_count, own.colours);
}

void overrides_apply(const Screen *screen)
{
    if (is_text(screen)) {
        override_text_fonts();
    } else {
        override_graphics_font();
    }
    if (!(BDA(modeset_ctl) & MODESET_KEEP_PALETTE)) {
        override_palette(screen);
    }
}
