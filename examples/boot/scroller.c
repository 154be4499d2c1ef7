/*
 * Smooth scrolling, a split screen and colour bars made on the beam
 *
 * A program for a bare PC, which starts in the text mode that the BIOS has set
 * and uses only the VGA's registers. docs/tutorial.rst says how to boot it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <stdint.h>

enum {
    ATTRIBUTE = 0x3c0, SEQUENCER = 0x3c4, DAC_INDEX = 0x3c8, DAC_DATA = 0x3c9,
    GRAPHICS = 0x3ce, CRTC = 0x3d4, STATUS = 0x3da,
};
enum { NOT_DRAWING = 0x01, IN_RETRACE = 0x08 };
enum { AR_MODE = 0x10, AR_PANNING = 0x13, DISPLAY_ON = 0x20 };
enum { SR_MEMORY_MODE = 0x04 };
enum { GR_READ_PLANE = 0x04, GR_MODE = 0x05, GR_WINDOW = 0x06 };
enum {
    CR_OVERFLOW = 0x07, CR_CELL = 0x09, CR_CURSOR = 0x0a, CR_START_HIGH = 0x0c,
    CR_START_LOW = 0x0d, CR_PITCH = 0x13, CR_LINE_COMPARE = 0x18,
};

#define CELLS       ((uint16_t *)0xb8000)
#define FONT        ((const uint8_t *)0xa0000)
#define FONT_STEP   32
#define CELL_WIDTH  9
#define CELL_HEIGHT 16
#define COLUMNS     80
#define ROWS        25

#define BARS        6
#define BAR_LINES   56
#define SPLIT_LINE  (BARS * BAR_LINES)
#define PANEL_ROWS  (ROWS - SPLIT_LINE / CELL_HEIGHT)
#define BANNER_ROW  (PANEL_ROWS + 7)

#define WHITE         0x0f00
#define WHITE_ON_BLUE 0x1f00

static const char banner[] = "Laguna for QEMU  ";

/* A row holds the banner, and then a screen's width of it again. */
#define BANNER_COLUMNS (8 * (sizeof(banner) - 1))
#define PITCH          (BANNER_COLUMNS + COLUMNS + 2)

asm(".section .multiboot, \"a\"\n"
    ".long 0x1badb002, 0, -0x1badb002\n"
    ".text\n"
    ".globl _start\n"
    "_start: mov $0x90000, %esp\n"
    "call main");

static uint8_t in(uint16_t port)
{
    uint8_t value;

    asm volatile("inb %1, %0" : "=a"(value) : "d"(port) : "memory");
    return value;
}

static void out(uint16_t port, uint8_t value)
{
    asm volatile("outb %0, %1" : : "a"(value), "d"(port) : "memory");
}

static void set(uint16_t port, uint8_t index, uint8_t value)
{
    out(port, index);
    out(port + 1, value);
}

/* Reading the status makes the next write an index. */
static void set_attribute(uint8_t index, uint8_t value)
{
    in(STATUS);
    out(ATTRIBUTE, DISPLAY_ON | index);
    out(ATTRIBUTE, value);
}

/* The font is in plane 2, which text modes hide. */
static void read_glyphs(uint8_t glyphs[][CELL_HEIGHT])
{
    set(SEQUENCER, SR_MEMORY_MODE, 0x06);
    set(GRAPHICS, GR_READ_PLANE, 2);
    set(GRAPHICS, GR_MODE, 0x00);
    set(GRAPHICS, GR_WINDOW, 0x04);
    for (unsigned i = 0; banner[i]; i++) {
        for (unsigned y = 0; y < CELL_HEIGHT; y++) {
            glyphs[i][y] = FONT[banner[i] * FONT_STEP + y];
        }
    }
    set(SEQUENCER, SR_MEMORY_MODE, 0x02);
    set(GRAPHICS, GR_READ_PLANE, 0);
    set(GRAPHICS, GR_MODE, 0x10);
    set(GRAPHICS, GR_WINDOW, 0x0e);
}

/* Each dot of a letter becomes half a cell. */
static void draw_banner(void)
{
    static const uint8_t blocks[2][2] = { { ' ', 0xdc }, { 0xdf, 0xdb } };
    uint8_t glyphs[sizeof(banner)][CELL_HEIGHT];

    read_glyphs(glyphs);
    for (unsigned x = 0; x < PITCH; x++) {
        const uint8_t *glyph = glyphs[x % BANNER_COLUMNS / 8];
        unsigned bit = 7 - x % 8;

        for (unsigned y = 0; y < CELL_HEIGHT; y += 2) {
            CELLS[(BANNER_ROW + y / 2) * PITCH + x] =
                WHITE | blocks[glyph[y] >> bit & 1][glyph[y + 1] >> bit & 1];
        }
    }
}

static void write_in_panel(unsigned row, const char *text)
{
    for (unsigned i = 0; text[i]; i++) {
        CELLS[row * PITCH + 2 + i] = WHITE_ON_BLUE | text[i];
    }
}

/* Below the split, the picture starts again at address 0. */
static void split_screen(void)
{
    for (unsigned i = 0; i < ROWS * PITCH; i++) {
        CELLS[i] = (i < PANEL_ROWS * PITCH ? WHITE_ON_BLUE : WHITE) | ' ';
    }
    write_in_panel(1, "Text mode 3. The banner moves by one dot a frame, and "
                   "this panel stays.");
    write_in_panel(2, "The bars are all colour 0, which changes after every "
                   "line.");

    set(CRTC, CR_CURSOR, 0x20); /* off */
    set(CRTC, CR_PITCH, PITCH / 2);
    set(CRTC, CR_LINE_COMPARE, (SPLIT_LINE - 1) & 0xff);
    set(CRTC, CR_OVERFLOW, 0x1f); /* the line compare's bit 8 is set */
    set(CRTC, CR_CELL, CELL_HEIGHT - 1); /* and its bit 9 is clear */
    set_attribute(AR_MODE, 0x2c); /* panning ends at the split */
}

/* Red, yellow, green, cyan, blue and magenta, each brightest in its middle */
static void set_bar_colour(unsigned line)
{
    static const uint8_t hues[BARS] = { 4, 6, 2, 3, 1, 5 };
    unsigned hue = hues[line / BAR_LINES], y = line % BAR_LINES;
    unsigned level = 2 * (y < BAR_LINES / 2 ? y : BAR_LINES - 1 - y);

    out(DAC_INDEX, 0);
    out(DAC_DATA, hue & 4 ? level : 0);
    out(DAC_DATA, hue & 2 ? level : 0);
    out(DAC_DATA, hue & 1 ? level : 0);
}

/* [beam] */
static void wait_for_start_of(uint8_t state)
{
    while (in(STATUS) & state) {
        /* The last one has not ended. */
    }
    while (!(in(STATUS) & state)) {
        /* The beam is on its way. */
    }
}

/* Draw the bars of one frame, and scroll the next to dot @x. */
static void follow_beam(unsigned x)
{
    unsigned start = PANEL_ROWS * PITCH + x / CELL_WIDTH;

    /* The card takes a new start address at the next retrace. */
    for (unsigned line = 1; line < SPLIT_LINE; line++) {
        wait_for_start_of(NOT_DRAWING);
        set_bar_colour(line);
        if (line == SPLIT_LINE / 2) {
            set(CRTC, CR_START_HIGH, start >> 8);
            set(CRTC, CR_START_LOW, start);
        }
    }

    /* Panning acts at once. With nine dots, 8 is none and 0 is one dot. */
    wait_for_start_of(IN_RETRACE);
    set_attribute(AR_PANNING, (x + 8) % CELL_WIDTH);
    set_bar_colour(0);
}
/* [end] */

int main(void)
{
    split_screen();
    draw_banner();
    wait_for_start_of(IN_RETRACE);
    for (unsigned x = 0; ; x = (x + 1) % (BANNER_COLUMNS * CELL_WIDTH)) {
        follow_beam(x);
    }
}
