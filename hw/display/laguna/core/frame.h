/*
 * The frame description: all that the renderer knows of a chip
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_FRAME_H
#define LAGUNA_CORE_FRAME_H

#include "kernels.h"
#include "picture.h"

#define CL_MAX_WIDTH    2048
#define CL_MAX_HEIGHT   2048
#define CL_PALETTE_SIZE 256
#define CL_CURSOR_SIZE  64
#define CL_MAX_BORDER   256

typedef enum CLPixelFormat {
    CL_FORMAT_NONE,     /* shown as black */
    CL_FORMAT_INDEX8,
    CL_FORMAT_MIX555,   /* 5:5:5, or with bit 15 set an index in the low byte */
    CL_FORMAT_RGB555,
    CL_FORMAT_RGB565,
    CL_FORMAT_RGB888,
    CL_FORMAT_XRGB8888,
    CL_FORMAT_UYVY,
    CL_FORMAT_UVYY,     /* as UYVY, in the order U, V, Y1, Y0 */
    CL_FORMAT_VUY888,
    CL_FORMAT_XVUY8888,
    CL_FORMAT_ACCUPAK,
} CLPixelFormat;

/* How bytes become colours */
typedef struct CLLayer {
    CLPixelFormat format;
    bool doubled;       /* each pixel is shown twice */
    bool smooth_chroma;
    bool dither;        /* AccuPak's missing luma bits are noise */
    bool gamma;         /* each channel goes through the palette */
    uint32_t palette[CL_PALETTE_SIZE];
} CLLayer;

typedef struct CLRect {
    uint32_t x0;
    uint32_t y0;
    uint32_t x1;
    uint32_t y1;
} CLRect;

/* From start up to end. If start is the greater, all but end up to start. */
typedef struct CLRange {
    uint32_t start;
    uint32_t end;
} CLRange;

typedef enum CLKeyTest {
    CL_KEY_ALWAYS,
    CL_KEY_EQUAL,
    CL_KEY_AT_MOST,
    CL_KEY_ABOVE,
} CLKeyTest;

typedef enum CLWindowKind {
    CL_WINDOW_NONE,
    CL_WINDOW_FORMAT,   /* reads the frame's own bytes in another format */
    CL_WINDOW_EXTERNAL, /* shows a picture, where the key test passes */
} CLWindowKind;

typedef struct CLWindow {
    CLWindowKind kind;
    CLRange x;
    CLRange y;
    /* The test looks at these bits of the top byte of the graphics pixel. */
    CLKeyTest key_test;
    uint8_t key;
    uint8_t key_bits;
    CLLayer layer;
} CLWindow;

/* Both keys need graphics of 8 or 16 bpp. */
typedef enum CLOverlayKey {
    CL_OVERLAY_OPAQUE,
    CL_OVERLAY_COLOUR_KEY, /* shown where the graphics match */
    CL_OVERLAY_CHROMA_KEY, /* hidden where its own pixel is in the ranges */
} CLOverlayKey;

/* A plane from a buffer of its own. It may reach past the frame's edges. */
typedef struct CLOverlay {
    uint32_t x;
    uint32_t y;
    uint32_t width;      /* 0 if there is no overlay */
    uint32_t height;

    uint32_t start;
    uint32_t pitch;
    uint32_t wrap;       /* addresses count modulo this; longer than a line */
    uint32_t pixels;     /* in a line: whole dwords, up to CL_MAX_WIDTH */
    uint32_t skip;       /* the first pixel shown; the last one is repeated */

    uint32_t step_x;     /* 1 to CL_ZOOM_ONE */
    uint32_t step_y;
    bool smooth_y;       /* lines are interpolated, as columns always are */
    bool doubled;        /* each zoomed pixel is shown twice */
    uint8_t brightness;  /* is added to luma */

    CLOverlayKey key;
    uint16_t key_colour;
    uint16_t key_bits;
    uint8_t key_min[3];  /* Y, U and V; or red, green and blue */
    uint8_t key_max[3];

    CLLayer layer;       /* of 8 or 16 bpp, neither doubled nor with gamma */
} CLOverlay;

/* Only the visible part: bit 0 of row 0 is at (x, y). */
typedef struct CLCursor {
    uint32_t x;
    uint32_t y;
    uint32_t width;
    uint32_t height;
    uint32_t colour[2];
    uint64_t solid[CL_CURSOR_SIZE];
    uint64_t select[CL_CURSOR_SIZE];
} CLCursor;

/* How a character clock's four bytes, one from each plane, become dots */
typedef enum CLVgaKind {
    CL_VGA_NONE,     /* the pixels are packed, and the layer has their format */
    CL_VGA_TEXT,
    CL_VGA_PLANAR,   /* a dot has a bit from each plane */
    CL_VGA_CGA,      /* two bits from each of two planes */
    CL_VGA_NIBBLES,  /* four bits from one plane */
} CLVgaKind;

/* The VGA's way from its address counter, which counts dwords, to colours */
typedef struct CLVga {
    CLVgaKind kind;
    uint8_t dots;          /* for each character clock: 8 or 9 */
    uint8_t count_shift;   /* the counter steps every 1, 2 or 4 clocks */
    uint8_t load_shift;    /* memory is read every 1, 2 or 4 clocks */
    uint8_t rotate;        /* the counter moves left by 0 to 2 bits, */
    uint8_t rotate_from;   /* and its bits from this one on fill the gap */
    uint8_t row_scan_bits; /* which of bits 1:0 replace address bits 14:13 */
    bool paired;           /* two dots make one pixel of 256 colours */

    bool line_graphics;    /* C0h to DFh repeat their eighth dot */
    bool blink;            /* an attribute's bit 7 is no part of its colour */
    uint32_t underlines;   /* a bit for each row scan */
    uint16_t font[2];      /* in plane 2, by the attribute's bit 3 */
} CLVga;

/* What comes and goes in text, though memory stays the same */
typedef struct CLTextMarks {
    uint32_t cursor_scans; /* a bit for each row scan; 0 while it is off */
    uint16_t cursor;       /* the address counter's low bits at its cell */
    uint8_t cursor_skew;   /* it is shown this many cells later */
    bool blinked_off;
} CLTextMarks;

/* The row scan counter has five bits. */
#define CL_ROW_SCANS 32

/* Around the active area: each side 0 to CL_MAX_BORDER dots or lines */
typedef struct CLOverscan {
    uint16_t left;
    uint16_t right;
    uint16_t top;
    uint16_t bottom;
    uint32_t colour;
} CLOverscan;

/* A change to any of this redraws the whole frame. */
typedef struct CLScan {
    uint32_t width;      /* in dots; whole characters, and never 0 */
    uint32_t height;     /* 1 to CL_MAX_HEIGHT */
    uint8_t dot_shift;   /* 1 shows each dot twice; CL_MAX_WIDTH holds both */
    uint8_t line_shift;  /* each row scan has 1, 2 or 4 lines */

    bool blank;
    uint32_t blank_colour;
    CLRange blanked_x;   /* these dots and lines are black; start <= end */
    CLRange blanked_y;
    CLOverscan border;

    /* The counters at line @top, which is 0 but after cl_scan_continue() */
    uint32_t top;
    uint64_t start;
    uint32_t preset;     /* in lines: below CL_ROW_SCANS << line_shift */
    bool past_split;

    uint32_t pitch;
    uint32_t wrap;       /* addresses count modulo this; longer than a line */
    uint32_t pixel_bits; /* of memory for each packed dot: 8 to 32 */
    uint32_t row_lines;  /* row scans in a row: 1 to CL_ROW_SCANS */
    uint32_t split;      /* this line starts again at address 0 */
    int8_t pan[2];       /* dots skipped above the split and below: -1 to 8 */
    bool noise;          /* a test pattern replaces the memory's data */
    CLVga vga;

    CLLayer graphics;    /* of which a VGA mode uses only the palette */
    CLWindow window;
} CLScan;

/* Frames are compared as bytes: start from zeroed memory. */
typedef struct CLFrame {
    CLScan scan;
    CLTextMarks marks;
    CLOverlay overlay;
    CLCursor cursor;
    const CLPicture *picture; /* for an external window; NULL is black */
    uint64_t picture_serial;
} CLFrame;

/* The CRTC's counters as a line begins */
typedef struct CLLine {
    uint64_t start;      /* in bytes, before panning and the wrap */
    uint32_t row_line;   /* the row scan << line_shift, and the line in it */
    bool past_split;
} CLLine;

/* @y is not above scan->top. */
static inline CLLine cl_scan_line(const CLScan *scan, uint32_t y)
{
    uint32_t row_height = scan->row_lines << scan->line_shift;
    CLLine line = { scan->start, scan->preset, scan->past_split };

    if (y >= scan->split) {
        line = (CLLine) { 0, y - scan->split, true };
    } else {
        line.row_line += y - scan->top;
        /* A preset past the row's end has to count all the way round. */
        if (scan->preset >= row_height) {
            if (line.row_line < CL_ROW_SCANS << scan->line_shift) {
                return line;
            }
            line.row_line -= CL_ROW_SCANS << scan->line_shift;
        }
    }
    line.start += (uint64_t)(line.row_line / row_height) * scan->pitch;
    line.row_line %= row_height;
    return line;
}

/* What the lines of one description hand on to those of the next */
typedef struct CLCounters {
    CLLine line;
    uint8_t line_shift;
} CLCounters;

static inline CLCounters cl_scan_counters(const CLScan *scan, uint32_t y)
{
    return (CLCounters) { cl_scan_line(scan, y), scan->line_shift };
}

/* Make @scan, for line @y and below, count on from those of the line above. */
static inline void cl_scan_continue(CLScan *scan, const CLCounters *above,
                                    uint32_t y)
{
    uint32_t row_line = above->line.row_line;

    scan->top = y - 1;
    scan->start = above->line.start;
    scan->preset = scan->line_shift == above->line_shift ? row_line :
                   row_line >> above->line_shift << scan->line_shift;
    scan->past_split = above->line.past_split;
    if (scan->split < y) {
        scan->split = UINT32_MAX;
    }
}

static inline uint32_t cl_line_row_scan(const CLScan *scan, const CLLine *line)
{
    return line->row_line >> scan->line_shift;
}

static inline int cl_line_pan(const CLScan *scan, const CLLine *line)
{
    return scan->pan[line->past_split];
}

/* The size of a line of packed pixels */
static inline uint32_t cl_scan_line_bytes(const CLScan *scan)
{
    return scan->width * scan->pixel_bits / 8;
}

/* Where such a line starts, before the address wraps. Its pan is never -1. */
static inline uint64_t cl_scan_line_start(const CLScan *scan, uint32_t y)
{
    CLLine line = cl_scan_line(scan, y);

    return line.start + cl_line_pan(scan, &line) * scan->pixel_bits / 8;
}

static inline bool cl_range_holds(CLRange range, uint32_t n)
{
    return range.start <= range.end ? n >= range.start && n < range.end
                                    : n >= range.start || n < range.end;
}

#endif
