/*
 * The DAC's colours and the attribute controller's palette
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/palette.h"
#include "bios/parameters.h"

#define RGB(red, green, blue) ((red) << 16 | (green) << 8 | (blue))
#define GREY(level)           ((level) * RGB(1, 1, 1))

#define THIRD         0x15
#define BRIGHT        0x08 /* in a text attribute */
#define BROWN         0x06
#define EGA_BRIGHT    0x38
#define EGA_BROWN     0x14
#define CGA_BRIGHT    0x10
#define SMALL_PALETTE 64
#define LARGE_PALETTE 248
#define TEXT_COLOURS  16
#define GREYS         16
#define HUES          24
#define HUE_STEPS     4
#define CGA_COLOURS_4 4

enum {
    SET_ATTRIBUTE = 0x00, SET_BORDER, SET_ATTRIBUTES, SET_BLINKING,
    GET_ATTRIBUTE = 0x07, GET_BORDER, GET_ATTRIBUTES,
    SET_COLOUR = 0x10, SET_COLOURS = 0x12, SET_PAGING,
    GET_COLOUR = 0x15, GET_COLOURS = 0x17, SET_MASK, GET_MASK, GET_PAGING,
    MAKE_GREY,
};

void dac_write(u32 colour)
{
    outb(colour >> 16, DAC_DATA_PORT);
    outb(colour >> 8, DAC_DATA_PORT);
    outb(colour, DAC_DATA_PORT);
}

u32 dac_read(void)
{
    u8 red = inb(DAC_DATA_PORT);
    u8 green = inb(DAC_DATA_PORT);

    return RGB(red, green, inb(DAC_DATA_PORT));
}

/* 30% of red, 59% of green and 11% of blue */
static u32 grey_of(u32 colour)
{
    return GREY((77 * (u8)(colour >> 16) + 151 * (u8)(colour >> 8) +
                 28 * (u8)colour + 128) >> 8);
}

static void dac_write_as_asked(u32 colour)
{
    dac_write(BDA(modeset_ctl) & MODESET_GREY ? grey_of(colour) : colour);
}

/* Bits 2:0 are two thirds of red, green and blue, and bits 5:3 one third. */
static u32 ega_colour(u8 index)
{
    u32 thirds = 0;

    for (int bit = 2; bit >= 0; bit--) {
        thirds = thirds << 8 | move_bits(index, bit, 1, 1) |
                 move_bits(index, bit + 3, 1, 0);
    }
    return thirds * THIRD;
}

static u8 ega_index(u8 attribute)
{
    return attribute & BRIGHT ? attribute | EGA_BRIGHT :
           attribute == BROWN ? EGA_BROWN : attribute;
}

u32 palette_text_colour(u8 attribute)
{
    return ega_colour(ega_index(attribute % TEXT_COLOURS));
}

/* Round the circle of hues, red rises, stays, falls and rests. */
static u32 hue_level(u32 circle, u32 hue)
{
    static const u8 levels[][HUE_STEPS + 1] ROM_DATA = {
        { 0, 16, 31, 47, 63 }, { 31, 39, 47, 55, 63 }, { 45, 49, 54, 58, 63 },
        { 0, 7, 14, 21, 28 }, { 14, 17, 21, 24, 28 }, { 20, 22, 24, 26, 28 },
        { 0, 4, 8, 12, 16 }, { 8, 10, 12, 14, 16 }, { 11, 12, 13, 15, 16 },
    };
    int step = hue % HUES;

    step = step <= 2 * HUE_STEPS ? step : 4 * HUE_STEPS - step;
    step = step < 0 ? 0 : step > HUE_STEPS ? HUE_STEPS : step;
    return ROM_READ(levels[circle][step]);
}

static u32 colour_of_256(u32 index)
{
    static const u8 greys[GREYS] ROM_DATA = {
        0, 5, 8, 11, 14, 17, 20, 24, 28, 32, 36, 40, 45, 50, 56, 63
    };
    u32 hue = index - TEXT_COLOURS - GREYS, circle = hue / HUES;

    if (index < TEXT_COLOURS) {
        return palette_text_colour(index);
    }
    if (index < TEXT_COLOURS + GREYS) {
        return GREY(ROM_READ(greys[index - TEXT_COLOURS]));
    }
    return RGB(hue_level(circle, hue), hue_level(circle, hue + 2 * HUES / 3),
               hue_level(circle, hue + HUES / 3));
}

static u32 default_colour(Palette palette, u32 index)
{
    u32 video = move_bits(index, 3, 1, 0), bright = move_bits(index, 4, 1, 0);

    switch (palette) {
    case PALETTE_MONO:
        return GREY(THIRD * (2 * (video | bright) + (video & bright)));
    case PALETTE_CGA:
        return palette_text_colour(index % BRIGHT + bright * BRIGHT);
    case PALETTE_EGA:
        return ega_colour(index);
    default:
        return colour_of_256(index);
    }
}

/* The entries that a mode has no use for stay as they are. */
void palette_load_default(Palette palette)
{
    u32 count = palette == PALETTE_256 ? LARGE_PALETTE :
                palette == PALETTE_NONE ? 0 : SMALL_PALETTE;

    outb(0, DAC_INDEX_PORT);
    outb(0xff, DAC_MASK_PORT);
    for (u32 i = 0; i < count; i++) {
        dac_write_as_asked(default_colour(palette, i));
    }
}

void palette_load(u8 first, u32 count, Far colours)
{
    outb(first, DAC_INDEX_PORT);
    for (; count; count--, colours += 3) {
        dac_write_as_asked(RGB(far_read8(colours), far_read8(colours + 1),
                               far_read8(colours + 2)));
    }
}

/* A list has the palette's sixteen entries, and then the border. */
static u8 attribute_in_list(int place)
{
    return place < AR_PALETTE_ENTRIES ? place : AR_BORDER;
}

static void get_attributes(Far list)
{
    for (int i = 0; i <= AR_PALETTE_ENTRIES; i++) {
        far_write8(list + i, vga_attribute(attribute_in_list(i)));
    }
}

void palette_note_attributes(void)
{
    Far copy = save_pointer(SAVE_PALETTE_COPY);

    if (copy) {
        get_attributes(copy);
    }
}

static void set_attribute(u8 index, u8 value)
{
    vga_change_attribute(index, 0xff, value);
}

static void change_cga_colours(u8 mask, u8 value)
{
    for (int i = 1; i < CGA_COLOURS_4; i++) {
        vga_change_attribute(i, mask, value);
    }
}

static void set_background(const Screen *screen, u8 colour)
{
    u8 index = colour % TEXT_COLOURS;

    far_change8(IN_BDA(video_pal), PAL_BACKGROUND, colour);
    if (screen->mode.depth == 2) {
        change_cga_colours(CGA_BRIGHT, colour);
    } else if (colour & CGA_BRIGHT) {
        index |= BRIGHT;
    }
    if (screen->palette == PALETTE_CGA) {
        index = index % BRIGHT | (index & BRIGHT ? CGA_BRIGHT : 0);
    } else if (screen->palette == PALETTE_EGA) {
        index = ega_index(index);
    }
    set_attribute(AR_BORDER, index);
    if (!is_text(screen) && screen->mode.depth < 8) {
        set_attribute(0, index);
    }
}

void palette_function_0b(const struct bregs *regs)
{
    Screen screen;

    screen_now(&screen);
    if (regs->bh == 0) {
        set_background(&screen, regs->bl);
    } else if (regs->bh == 1 && screen.mode.depth == 2) {
        far_change8(IN_BDA(video_pal), PAL_SET, regs->bl & 1 ? PAL_SET : 0);
        change_cga_colours(1, regs->bl);
    }
    palette_note_attributes();
}

/* Pages of 64 colours are counted in the upper two of AR14's four bits. */
static int page_shift(void)
{
    return vga_attribute(AR_MODE) & AR_MODE_SMALL_PAGES ? 0 : 2;
}

static void set_attributes(const struct bregs *regs)
{
    switch (regs->al) {
    case SET_ATTRIBUTE:
        if (regs->bl <= AR_COLOUR_SELECT) {
            set_attribute(regs->bl, regs->bh);
        }
        break;
    case SET_BORDER:
        set_attribute(AR_BORDER, regs->bh);
        break;
    case SET_ATTRIBUTES:
        for (int i = 0; i <= AR_PALETTE_ENTRIES; i++) {
            set_attribute(attribute_in_list(i),
                          far_read8(FAR(regs->es, regs->dx + i)));
        }
        break;
    default:
        vga_change_attribute(AR_MODE, AR_MODE_BLINK, -(regs->bl & 1));
        far_change8(IN_BDA(video_msr), MSR_BLINK, -(regs->bl & 1));
    }
    palette_note_attributes();
}

static void get_colour(struct bregs *regs)
{
    u32 colour;

    outb(regs->bl, DAC_READ_INDEX_PORT);
    colour = dac_read();
    regs->dh = colour >> 16;
    regs->cx = colour;
}

static void get_colours(const struct bregs *regs)
{
    outb(regs->bl, DAC_READ_INDEX_PORT);
    for (int i = 0; i < 3 * regs->cx; i++) {
        far_write8(FAR(regs->es, regs->dx + i), inb(DAC_DATA_PORT));
    }
}

static void make_grey(u32 first, u32 count)
{
    for (u32 i = first; i < first + count && i < DAC_ENTRIES; i++) {
        u32 colour;

        outb(i, DAC_READ_INDEX_PORT);
        colour = dac_read();
        outb(i, DAC_INDEX_PORT);
        dac_write(grey_of(colour));
    }
}

void palette_function_10(struct bregs *regs)
{
    switch (regs->al) {
    case SET_ATTRIBUTE ... SET_BLINKING:
        set_attributes(regs);
        break;
    case GET_ATTRIBUTE:
        if (regs->bl <= AR_COLOUR_SELECT) {
            regs->bh = vga_attribute(regs->bl);
        }
        break;
    case GET_BORDER:
        regs->bh = vga_attribute(AR_BORDER);
        break;
    case GET_ATTRIBUTES:
        get_attributes(FAR(regs->es, regs->dx));
        break;
    case SET_COLOUR:
        outb(regs->bl, DAC_INDEX_PORT);
        dac_write_as_asked(regs->dh << 16 | regs->cx);
        break;
    case SET_COLOURS:
        palette_load(regs->bl, regs->cx, FAR(regs->es, regs->dx));
        break;
    case SET_PAGING:
        if (regs->bl & 1) {
            set_attribute(AR_COLOUR_SELECT, regs->bh << page_shift() & 0x0f);
        } else {
            vga_change_attribute(AR_MODE, AR_MODE_SMALL_PAGES, -(regs->bh & 1));
        }
        break;
    case GET_COLOUR:
        get_colour(regs);
        break;
    case GET_COLOURS:
        get_colours(regs);
        break;
    case SET_MASK:
        inb(DAC_INDEX_PORT);
        outb(regs->bl, DAC_MASK_PORT);
        break;
    case GET_MASK:
        inb(DAC_INDEX_PORT);
        regs->bl = inb(DAC_MASK_PORT);
        break;
    case GET_PAGING:
        regs->bl = !page_shift();
        regs->bh = vga_attribute(AR_COLOUR_SELECT) >> page_shift();
        break;
    case MAKE_GREY:
        make_grey(regs->bx, regs->cx);
        break;
    }
}
