/*
 * The video source as a unit: its place in the stream, and its facts
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_VIDEO_INPUT_H
#define LAGUNA_CARD_VIDEO_INPUT_H

#include "regs.h"

/* In a migration stream, held apart until it has been checked */
typedef struct CLVideoPlace {
    int64_t age;
    uint64_t field;
} CLVideoPlace;

extern const CLUnit cl_video_input_unit;

#endif
