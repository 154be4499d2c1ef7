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

typedef enum CLPixelFormat {
    CL_FORMAT_NONE,     /* shown as black */
    CL_FORMAT_PLANAR4,  /* eight pixels in a byte of each of four planes */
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
    uint8_t pan;        /* planar graphics only: 0 to 7 pixels are skipped */
    uint32_t palette[CL_PALETTE_SIZE];
} CLLayer;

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

/* A change to any of this redraws the whole frame. */
typedef struct CLScan {
    uint32_t width;      /* 1 to CL_MAX_WIDTH, a multiple of 8 */
    uint32_t height;     /* 1 to CL_MAX_HEIGHT */

    bool blank;
    uint32_t blank_colour;

    uint32_t start;
    uint32_t pitch;
    uint32_t wrap;       /* addresses count modulo this; longer than a line */
    uint32_t pixel_bits; /* of memory for each column: 2 to 32 */
    uint32_t row_lines;  /* how often each row is shown; at least 1 */
    uint32_t split;      /* this line starts again at address 0 */
    bool noise;          /* a test pattern replaces the memory's data */

    CLLayer graphics;
    CLWindow window;
} CLScan;

/* Frames are compared as bytes: start from zeroed memory. */
typedef struct CLFrame {
    CLScan scan;
    CLOverlay overlay;
    CLCursor cursor;
    const CLPicture *picture; /* for an external window; NULL is black */
    uint64_t picture_serial;
} CLFrame;

/* A panned line reaches into one more dword. */
static inline uint32_t cl_scan_line_bytes(const CLScan *scan)
{
    return scan->width * scan->pixel_bits / 8 +
           (scan->graphics.pan ? sizeof(uint32_t) : 0);
}

/* Where a line starts, before the address wraps */
static inline uint64_t cl_scan_line_start(const CLScan *scan, uint32_t y)
{
    uint64_t start = y < scan->split ? scan->start : 0;
    uint32_t line = y < scan->split ? y : y - scan->split;

    if (scan->row_lines > 1) {
        line /= scan->row_lines;
    }
    return start + (uint64_t)line * scan->pitch;
}

static inline bool cl_range_holds(CLRange range, uint32_t n)
{
    return range.start <= range.end ? n >= range.start && n < range.end
                                    : n >= range.start || n < range.end;
}

#endif
