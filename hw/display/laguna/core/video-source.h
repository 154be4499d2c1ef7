/*
 * What the three video sources share with the rest of the video input
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_VIDEO_SOURCE_H
#define LAGUNA_CORE_VIDEO_SOURCE_H

#include "video.h"

struct CLVideoOps {
    const char *name;

    /* One of these two is set: a clip can seek, a live stream cannot. */
    void (*seek)(CLVideo *video, uint64_t frame);
    bool (*take_next)(CLVideo *video);

    /* Both get ready for the next field, but only the second may wait. */
    void (*look_ahead)(CLVideo *video);
    void (*catch_up)(CLVideo *video);

    void (*close)(CLVideo *video);
};

/* video.c */

/* Close the source, and put in another. With no @format it has no frame yet. */
void cl_video_switch(CLVideo *video, const CLVideoOps *ops,
                     const CLVideoFormat *format);

/* Field 0 starts at @now. */
void cl_video_start(CLVideo *video, int64_t now);

/* The frame of the last field taken */
uint64_t cl_video_last_frame(const CLVideo *video);

/* Divide a rate that the host could not keep up, and return the divisor. */
uint32_t cl_video_limit_rate(CLVideoFormat *format);

/*
 * The sources. Each function that plays one replaces the source before it. A
 * file's first frame is read by cl_video_resume().
 */

void cl_video_play_pattern(CLVideo *video);
bool cl_video_play_file(CLVideo *video, const char *path, Error **errp);

/* A character device stays open, and is held back, while another plays. */
bool cl_video_open_live(CLVideo *video, Error **errp);
void cl_video_play_live(CLVideo *video);
void cl_video_close_live(CLVideo *video);

#endif
