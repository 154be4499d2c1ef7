/*
 * The tables that the save pointer at 40:A8h leads to
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/data-area.h"
#include "bios/parameters.h"

/* CR0 to CR5 */
#define TEXT_40     0x2d, 0x27, 0x28, 0x90, 0x2b, 0xa0
#define TEXT_80     0x5f, 0x4f, 0x50, 0x82, 0x55, 0x81
#define PIXELS_320  0x2d, 0x27, 0x28, 0x90, 0x2b, 0x80
#define PIXELS_640  0x5f, 0x4f, 0x50, 0x82, 0x54, 0x80

/* CR9 to CRB: a row of characters with its cursor, or one of pixels */
#define ROW_8       0xc7, 6, 7
#define ROW_14      0x4d, 11, 12
#define ROW_16      0x4f, 13, 14
#define ROW_ONCE    0x40, 0, 0
#define ROW_TWICE   0x41, 0, 0
#define ROW_DOUBLED 0xc0, 0, 0
#define ROW_CGA     0xc1, 0, 0

/* CR6 to CR18, given such a row, CR13, CR14 and CR17 */
#define LINES_350(row, offset, underline, mode)                         \
    0xbf, 0x1f, 0, ROW_##row, 0, 0, 0, 0, 0x83, 0x85, 0x5d, offset,     \
    underline, 0x63, 0xba, mode, 0xff
#define LINES_400(row, offset, underline, mode)                         \
    0xbf, 0x1f, 0, ROW_##row, 0, 0, 0, 0, 0x9c, 0x8e, 0x8f, offset,     \
    underline, 0x96, 0xb9, mode, 0xff
#define LINES_480(row, offset, underline, mode)                         \
    0x0b, 0x3e, 0, ROW_##row, 0, 0, 0, 0, 0xea, 0x8c, 0xdf, offset,     \
    underline, 0xe7, 0x04, mode, 0xff

/* AR0 to ARF */
#define CGA_COLOURS \
    0, 1, 2, 3, 4, 5, 6, 7, 0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16, 0x17
#define EGA_COLOURS \
    0, 1, 2, 3, 4, 5, 0x14, 7, 0x38, 0x39, 0x3a, 0x3b, 0x3c, 0x3d, 0x3e, 0x3f
#define FOUR_COLOURS \
    0, 0x13, 0x15, 0x17, 2, 4, 6, 7, 0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16, \
    0x17
#define SEVEN(x)        x, x, x, x, x, x, x
#define ON_BLACK(white) 0, SEVEN(white), white, SEVEN(white)
#define MONO_TEXT       0, SEVEN(8), 0x10, SEVEN(0x18)
#define MONO_GRAPHICS   0, 8, 0, 0, 0x18, 0x18, 0, 0, 0, 8, 0, 0, 0, 0x18, 0, 0
#define UNCHANGED       0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15

#define GR_VALUES(mode, misc) { 0, 0, 0, 0, 0, mode, misc, 0x0f, 0xff }

/* Text with characters of 8 dots, and then of 9 */
#define OLD_TEXT(columns, sr1, misc, height, lines, colours)            \
    { columns, 24, height, (columns) / 40 * 0x800,                      \
      { { sr1, 3, 0, 2 }, misc,                                         \
        { TEXT_##columns, lines(height, (columns) / 2, 0x1f, 0xa3) }, \
        { colours##_COLOURS, 0x08, 0, 0x0f, 0 }, GR_VALUES(0x10, 0x0e) } }
#define VGA_TEXT(columns, sr1)                                          \
    { columns, 24, 16, (columns) / 40 * 0x800,                          \
      { { sr1, 3, 0, 2 }, 0x67,                                         \
        { TEXT_##columns, LINES_400(16, (columns) / 2, 0x1f, 0xa3) }, \
        { EGA_COLOURS, 0x0c, 0, 0x0f, 8 }, GR_VALUES(0x10, 0x0e) } }
#define MONO(misc, height, lines, underline)                            \
    { 80, 24, height, 0x1000,                                           \
      { { 0, 3, 0, 2 }, misc,                                           \
        { TEXT_80, lines(height, 40, underline, 0xa3) },         \
        { MONO_TEXT, 0x0e, 0, 0x0f, 8 }, GR_VALUES(0x10, 0x0a) } }

#define TEXT_200(columns, sr1) \
    OLD_TEXT(columns, sr1, 0x63, 8, LINES_400, CGA)
#define TEXT_350(columns, sr1) \
    OLD_TEXT(columns, sr1, 0xa3, 14, LINES_350, EGA)
#define CGA_320                                                         \
    { 40, 24, 8, 0x4000,                                                \
      { { 9, 3, 0, 2 }, 0x63,                                           \
        { PIXELS_320, LINES_400(CGA, 20, 0, 0xa2) },             \
        { FOUR_COLOURS, 1, 0, 3, 0 }, GR_VALUES(0x30, 0x0f) } }

static const Parameters parameter_table[] ROM_DATA = {
    TEXT_200(40, 9), TEXT_200(40, 9), TEXT_200(80, 1), TEXT_200(80, 1),
    CGA_320, CGA_320,
    [0x06] = { 80, 24, 8, 0x4000,
        { { 1, 1, 0, 6 }, 0x63,
          { PIXELS_640, LINES_400(CGA, 40, 0, 0xc2) },
          { ON_BLACK(0x17), 1, 0, 1, 0 }, GR_VALUES(0, 0x0d) } },
    [PARAMETERS_MONO_350] = MONO(0xa6, 14, LINES_350, 13),
    [0x0d] = { 40, 24, 8, 0x2000,
        { { 9, 15, 0, 6 }, 0x63,
          { PIXELS_320, LINES_400(DOUBLED, 20, 0, 0xe3) },
          { CGA_COLOURS, 1, 0, 15, 0 }, GR_VALUES(0, 0x05) } },
    [0x0e] = { 80, 24, 8, 0x4000,
        { { 1, 15, 0, 6 }, 0x63,
          { PIXELS_640, LINES_400(DOUBLED, 40, 0, 0xe3) },
          { CGA_COLOURS, 1, 0, 15, 0 }, GR_VALUES(0, 0x05) } },
    [PARAMETERS_0F] = { 80, 24, 14, 0x8000,
        { { 1, 15, 0, 6 }, 0xa2,
          { PIXELS_640, LINES_350(ONCE, 40, 15, 0xe3) },
          { MONO_GRAPHICS, 0x0b, 0, 5, 0 }, GR_VALUES(0, 0x05) } },
    [PARAMETERS_10] = { 80, 24, 14, 0x8000,
        { { 1, 15, 0, 6 }, 0xa3,
          { PIXELS_640, LINES_350(ONCE, 40, 15, 0xe3) },
          { EGA_COLOURS, 1, 0, 15, 0 }, GR_VALUES(0, 0x05) } },
    TEXT_350(40, 9), TEXT_350(40, 9), TEXT_350(80, 1), TEXT_350(80, 1),
    [PARAMETERS_40_COLUMNS] = VGA_TEXT(40, 8),
    [PARAMETERS_80_COLUMNS] = VGA_TEXT(80, 0),
    [PARAMETERS_MONO] = MONO(0x66, 16, LINES_400, 15),
    [PARAMETERS_11] = { 80, 29, 16, 0xa000,
        { { 1, 15, 0, 6 }, 0xe3,
          { PIXELS_640, LINES_480(ONCE, 40, 0, 0xe3) },
          { ON_BLACK(0x3f), 1, 0, 1, 0 }, GR_VALUES(0, 0x05) } },
    [PARAMETERS_12] = { 80, 29, 16, 0xa000,
        { { 1, 15, 0, 6 }, 0xe3,
          { PIXELS_640, LINES_480(ONCE, 40, 0, 0xe3) },
          { EGA_COLOURS, 1, 0, 15, 0 }, GR_VALUES(0, 0x05) } },
    [PARAMETERS_13] = { 40, 24, 8, 0x2000,
        { { 1, 15, 0, 14 }, 0x63,
          { PIXELS_640, LINES_400(TWICE, 40, 0x40, 0xa3) },
          { UNCHANGED, 0x41, 0, 15, 0 }, GR_VALUES(0x40, 0x05) } },
};

#define CODES (DISPLAY_COLOUR_VGA + 1)
#define PAIR(other, active) ((other) << 8 | (active))
#define BESIDE(x)                                                       \
    PAIR(x, 0), PAIR(x, 1), PAIR(x, 2), PAIR(x, 3), PAIR(x, 4), PAIR(x, 5), \
    PAIR(x, 6), PAIR(x, 7), PAIR(x, 8)

/* Every pair, so that a display alone has its own code as its index */
static const struct {
    Combinations head;
    u16 pairs[CODES * CODES];
} combinations ROM_DATA = {
    { CODES * CODES, 1, DISPLAY_COLOUR_VGA, 0 },
    { BESIDE(0), BESIDE(1), BESIDE(2), BESIDE(3), BESIDE(4), BESIDE(5),
      BESIDE(6), BESIDE(7), BESIDE(8) },
};

static Far first_table[7] VAR16;

static struct {
    u16 bytes;
    Far pointers[6];
} PACKED second_table VAR16 = { sizeof(second_table) };

/* The ROM's segment is known only once it runs. */
void parameters_start(void)
{
    far_write32(IN_ROM(&first_table[SAVE_PARAMETERS]), IN_ROM(parameter_table));
    far_write32(IN_ROM(&first_table[SAVE_SECOND_TABLE]), IN_ROM(&second_table));
    far_write32(IN_ROM(second_table.pointers), IN_ROM(&combinations));
    far_write32(IN_BDA(video_savetable), IN_ROM(first_table));
}

Far save_pointer(SavePointer which)
{
    Far table = BDA(video_savetable);

    if (which > SAVE_SECOND_TABLE) {
        table = far_read32(table + SAVE_SECOND_TABLE * sizeof(Far));
        if (!table) {
            return 0;
        }
        table += sizeof(second_table.bytes);
        which -= SAVE_COMBINATIONS;
    }
    return far_read32(table + which * sizeof(Far));
}

Far parameters_at(int place)
{
    return save_pointer(SAVE_PARAMETERS) + place * sizeof(Parameters);
}
