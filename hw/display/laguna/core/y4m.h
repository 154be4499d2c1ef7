/*
 * The YUV4MPEG2 format: a line of tags, then frames of raw planes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_Y4M_H
#define LAGUNA_CORE_Y4M_H

#include "picture.h"

#define CL_Y4M_MAX_LINE 1024

/* What every refusal ends with */
#define CL_Y4M_REMEDY                                                       \
    "YUV4MPEG2 of up to 4096x4096 is expected. Convert with: ffmpeg -i "    \
    "INPUT -vf scale=720:480:out_color_matrix=bt601 -pix_fmt yuv422p -f "   \
    "yuv4mpegpipe clip.y4m"

/* The warning for a format with false_rate */
#define CL_Y4M_FALSE_RATE                                                   \
    "no video has the frame rate in its header, so 25 frames a second are " \
    "played. To set the rate, use: ffmpeg -r RATE -i INPUT -f "             \
    "yuv4mpegpipe clip.y4m"

typedef enum CLY4mState {
    CL_Y4M_LINE,    /* in a stream's or a frame's header */
    CL_Y4M_SAMPLES,
    CL_Y4M_LOST,    /* after an error, looking for the next header */
} CLY4mState;

/* A zeroed parser expects the start of a stream. */
typedef struct CLY4mParser {
    CLY4mState state;
    bool has_format;
    bool may_be_padded; /* until a second frame shows that it is not */
    bool has_frame;
    CLVideoFormat format;
    char line[CL_Y4M_MAX_LINE];
    size_t filled; /* bytes of the line, or of the frame's samples */
} CLY4mParser;

typedef enum CLY4mEvent {
    CL_Y4M_HUNGRY,      /* all the data is used */
    CL_Y4M_STREAM,      /* a stream's header has ended */
    CL_Y4M_FRAME_START, /* samples come next */
    CL_Y4M_FRAME,       /* the picture is whole */
    CL_Y4M_CUT_SHORT,   /* a new stream has started within a frame */
    CL_Y4M_PADDED,      /* the first frame was longer: the format has changed */
    CL_Y4M_ERROR,
} CLY4mEvent;

/*
 * Consume data up to the next event, moving @data and @length on. Samples go
 * to @picture, which must stay the same through a frame.
 */
CLY4mEvent cl_y4m_parse(CLY4mParser *parser, const uint8_t **data,
                        size_t *length, CLPicture *picture, Error **errp);

/* After CL_Y4M_STREAM: its frames are padded, if such a header allows that. */
void cl_y4m_expect_padding(CLY4mParser *parser);

/* After CL_Y4M_FRAME_START: the caller has stepped over the samples. */
void cl_y4m_skip_samples(CLY4mParser *parser);

/* Whether the data so far stops in the middle of a header or a frame */
bool cl_y4m_is_cut_short(const CLY4mParser *parser);

#endif
