/*
 * Pixels and characters in the graphics modes
 *
 * All work is on groups of eight pixels, which fill whole bytes in every mode:
 * as many as a pixel has bits.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/font.h"
#include "bios/graphics.h"
#include "bios/palette.h"
#include "common/vga.h"

#define GROUP        8
#define ALL_PIXELS   0xff
#define LEFT_PIXEL   0x80
#define EXCLUSIVE_OR 0x80
#define TEXT_COLOURS 16
#define MAX_LINES    32
#define DAC_MAX      0x3f

/* A direct-colour mode has the sixteen colours of text. */
static u32 direct_value(int depth, u8 colour)
{
    u32 rgb = palette_text_colour(colour), value = 0;

    for (int shift = 16; shift >= 0; shift -= 8) {
        int bits = depth > 16 ? 8 : depth == 16 && shift == 8 ? 6 : 5;

        value = value << bits |
                DIV_ROUND_CLOSEST((u8)(rgb >> shift) * ((1u << bits) - 1),
                                  DAC_MAX);
    }
    return value;
}

static u32 pixel_value(const Screen *screen, int plane, u8 colour)
{
    if (screen->model == MM_DIRECT) {
        return direct_value(screen->mode.depth, colour);
    }
    return move_bits(colour, plane, screen->cell_bytes, 0);
}

/* Small pixels lie from the top of a byte, and large ones low byte first. */
static u32 group_get(const u8 *group, u32 bits, u32 x)
{
    u32 value = 0;

    group += x * bits / 8;
    if (bits < 8) {
        return move_bits(*group, 8 - bits - x * bits % 8, bits, 0);
    }
    for (u32 shift = 0; shift < bits; shift += 8) {
        value |= *group++ << shift;
    }
    return value;
}

/* A byte of 0 or 1 for each of four bits, with the highest bit's first */
static u32 bits_to_bytes(u32 nibble)
{
    return nibble * 0x08040201 >> 3 & 0x01010101;
}

/* Changes those pixels that @pattern has, by exclusive or with @value. */
static void group_toggle(u8 *group, u32 bits, u8 pattern, u32 value)
{
    if (bits == 8) {
        *(u32 *)group ^= bits_to_bytes(pattern >> 4) * value;
        *(u32 *)(group + 4) ^= bits_to_bytes(pattern & 0xf) * value;
        return;
    }
    for (u32 at = 0; pattern; pattern <<= 1, at += bits) {
        if (pattern & LEFT_PIXEL) {
            u32 rest = bits < 8 ? value << (8 - bits - at % 8) : value;

            for (u8 *byte = group + at / 8; rest; rest >>= 8) {
                *byte++ ^= rest;
            }
        }
    }
}

static void group_clear(u8 *group, u32 bits)
{
    for (u32 at = 0; at < bits; at += sizeof(u32)) {
        *(u32 *)(group + at) = 0;
    }
}

void graphics_solid_group(const Screen *screen, int plane, u8 colour, u8 *group)
{
    u32 bits = screen->cell_bytes;

    group_clear(group, bits);
    group_toggle(group, bits, ALL_PIXELS, pixel_value(screen, plane, colour));
}

static int asks_for_xor(const Screen *screen, u8 colour)
{
    return colour & EXCLUSIVE_OR && screen->mode.depth != 8;
}

static u32 group_address(const Frame *frame, u32 column, u32 y)
{
    return frame_line(frame, y) + column * frame->screen->cell_bytes;
}

static void read_group(Frame *frame, u32 address, u8 *group)
{
    u32 bits = frame->screen->cell_bytes;

    group_clear(group, bits);
    frame_read(frame, address, group, bits);
}

void graphics_write_pixel(Frame *frame, u32 x, u32 y, u8 colour)
{
    const Screen *screen = frame->screen;
    u32 bits = screen->cell_bytes;
    u32 address = group_address(frame, x / GROUP, y);
    u8 group[GROUP_MAX_BYTES];

    for (u32 plane = 0; plane < screen->planes; plane++) {
        u32 change = pixel_value(screen, plane, colour);

        frame_select_plane(frame, plane);
        read_group(frame, address, group);
        if (!asks_for_xor(screen, colour)) {
            change ^= group_get(group, bits, x % GROUP);
        }
        group_toggle(group, bits, LEFT_PIXEL >> x % GROUP, change);
        frame_write(frame, address, group, bits);
    }
}

/* A direct colour that is none of the sixteen reads as 0. */
u8 graphics_read_pixel(Frame *frame, u32 x, u32 y)
{
    const Screen *screen = frame->screen;
    u8 group[GROUP_MAX_BYTES];
    u8 colour = TEXT_COLOURS - 1;
    u32 value = 0;

    for (u32 plane = 0; plane < screen->planes; plane++) {
        frame_select_plane(frame, plane);
        read_group(frame, group_address(frame, x / GROUP, y), group);
        value |= group_get(group, screen->cell_bytes, x % GROUP)
                 << plane;
    }
    if (screen->model != MM_DIRECT) {
        return move_bits(value, 0, screen->mode.depth, 0);
    }
    while (colour && direct_value(screen->mode.depth, colour) != value) {
        colour--;
    }
    return colour;
}

/* The CGA's modes take the upper half of the font from a vector of its own. */
static Far glyph_of(const Screen *screen, u8 code)
{
    int upper = screen->model == MM_CGA && code >= CHARACTERS / 2;

    return far_read32(upper ? VECTOR_UPPER_FONT : VECTOR_FONT) +
           (upper ? code - CHARACTERS / 2 : code) * BDA(char_height);
}

/* One write serves all the planes that the colour has, and one the others. */
static void write_planar_glyph(Frame *frame, u32 address, Far glyph, u8 colour)
{
    u32 lines = BDA(char_height);
    int passes = colour & EXCLUSIVE_OR ? 1 : 2;

    vga_write(GR_ROTATE, colour & EXCLUSIVE_OR ? GR_ROTATE_XOR : 0);
    for (int pass = 0; pass < passes; pass++) {
        vga_write(SR_MAP_MASK, (pass ? ~colour : colour) & SR_MAP_MASK_ALL);
        for (u32 line = 0; line < lines; line++) {
            Far byte = frame_byte(frame, address + line * frame->pitch);

            if (!byte) {
                break;
            }
            if (colour & EXCLUSIVE_OR) {
                far_read8(byte); /* into the latches */
            }
            far_write8(byte, pass ? 0 : far_read8(glyph + line));
        }
    }
}

void graphics_write_character(Frame *frame, u16 position, u8 code, u8 colour)
{
    const Screen *screen = frame->screen;
    u32 bits = screen->cell_bytes, lines = BDA(char_height);
    u32 top = (position >> 8) * lines, value = pixel_value(screen, 0, colour);
    Far glyph = glyph_of(screen, code);
    u8 group[GROUP_MAX_BYTES];

    if (screen->model == MM_PLANAR) {
        write_planar_glyph(frame, group_address(frame, (u8)position, top),
                           glyph, colour);
        return;
    }
    for (u32 line = 0; line < lines; line++) {
        u32 address = group_address(frame, (u8)position, top + line);

        group_clear(group, bits);
        if (asks_for_xor(screen, colour)) {
            frame_read(frame, address, group, bits);
        }
        group_toggle(group, bits, far_read8(glyph + line), value);
        frame_write(frame, address, group, bits);
    }
}

/* A bit for each pixel that is not 0 */
static u8 read_pattern(Frame *frame, u32 address)
{
    const Screen *screen = frame->screen;
    u8 group[GROUP_MAX_BYTES];
    u8 pattern = 0;

    for (u32 plane = 0; plane < screen->planes; plane++) {
        frame_select_plane(frame, plane);
        read_group(frame, address, group);
        for (u32 x = 0; x < GROUP; x++) {
            if (group_get(group, screen->cell_bytes, x)) {
                pattern |= LEFT_PIXEL >> x;
            }
        }
    }
    return pattern;
}

/* The first character that looks like the cell, or else 0 */
u8 graphics_read_character(Frame *frame, u16 position)
{
    u32 lines = BDA(char_height);
    u8 cell[MAX_LINES];

    if (lines > MAX_LINES) {
        return 0;
    }
    for (u32 line = 0; line < lines; line++) {
        cell[line] = read_pattern(frame, group_address(
            frame, (u8)position, (position >> 8) * lines + line));
    }
    for (u32 code = 0; code < CHARACTERS; code++) {
        Far glyph = glyph_of(frame->screen, code);
        u32 line = 0;

        while (line < lines && cell[line] == far_read8(glyph + line)) {
            line++;
        }
        if (line == lines) {
            return code;
        }
    }
    return 0;
}
