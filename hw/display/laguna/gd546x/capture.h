/*
 * Storing a field of video in the frame buffer
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CAPTURE_H
#define LAGUNA_CAPTURE_H

#include "../core/video.h"
#include "../core/vram.h"

/* 1023 clocks of the widest bus, and a pair of pixels to spare at each end */
#define LAGUNA_MAX_CAPTURE_BYTES (2046 + 2 * CL_UYVY_PAIR)

typedef enum LagunaCaptureGate {
    LAGUNA_GATE_NONE,     /* the cropping alone decides */
    LAGUNA_GATE_PICTURE,  /* VACT passes the source's picture */
    LAGUNA_GATE_BLANKING, /* VACT is taken the wrong way up */
} LagunaCaptureGate;

typedef struct LagunaCapture {
    /* The cropping, in bytes on the bus and lines of the field */
    uint32_t byte_start;
    uint32_t byte_stop;
    uint32_t line_start;
    uint32_t line_stop;
    uint32_t video_start; /* lines before it keep only their luma */
    bool decimate;
    LagunaCaptureGate gate;

    uint32_t address;
    uint32_t line_step;
} LagunaCapture;

/* From the first byte that a field may fill to the last */
uint64_t laguna_capture_extent(const LagunaCapture *capture);

void laguna_capture_field(const LagunaCapture *capture,
                          const CLVideoField *field, CLVram *vram);

#endif
