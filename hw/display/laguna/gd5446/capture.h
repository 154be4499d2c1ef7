/*
 * Storing a field of video, as the GD5446 does
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_GD5446_CAPTURE_H
#define LAGUNA_GD5446_CAPTURE_H

#include "../core/video.h"
#include "../core/vram.h"

/* The codes of CR51; the others are reserved, and store nothing. */
typedef enum GD5446CaptureFormat {
    GD5446_CAPTURE_YUV = 0,
    GD5446_CAPTURE_RGB = 1,
    GD5446_CAPTURE_ACCUPAK = 2,
    GD5446_CAPTURE_TO_ACCUPAK = 3,
    GD5446_CAPTURE_LUMA = 7,
} GD5446CaptureFormat;

typedef struct GD5446Capture {
    GD5446CaptureFormat format;
    uint32_t skipped_bytes;
    uint32_t first_line;
    uint32_t video_line; /* lines before it keep only their luma */
    uint32_t max_lines;
    unsigned shift_x;    /* one pixel in 2^n is kept */
    unsigned shift_y;

    uint32_t address;
    uint32_t line_step;
} GD5446Capture;

void gd5446_capture_field(const GD5446Capture *capture,
                          const CLVideoField *field, CLVram *vram);

#endif
