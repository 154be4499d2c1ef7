/*
 * Video sources: fields that arrive on the virtual clock
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_VIDEO_H
#define LAGUNA_CORE_VIDEO_H

#include "chardev/char-fe.h"
#include "../compat.h"
#include "video-reader.h"
#include "y4m.h"

#define CL_VIDEO_QUEUE 4

typedef struct CLVideo CLVideo;
typedef struct CLVideoOps CLVideoOps;

typedef struct CLVideoFile {
    CLReader *reader;
    QEMUTimer *catch_up;
    GArray *frames;       /* the offset of each frame's samples */
    uint32_t step;        /* from one frame that is played to the next */
    uint64_t shown;       /* the offset of the picture's frame */
    uint64_t ahead;       /* and of the reader's */
    uint64_t ahead_frame; /* which frame since the epoch that is */
    bool awaited;         /* the reader's frame is in, however slow the host */
    bool kept_waiting;    /* it was too late for its first field */
    bool warned;
} CLVideoFile;

typedef struct CLVideoLive {
    CLY4mParser parser;
    GByteArray *input;
    size_t parsed;
    guint hang_up_watch;
    bool hung_up;
    CLPicture queue[CL_VIDEO_QUEUE];
    unsigned first;
    unsigned queued;
    bool writer_left;
    bool warned;
} CLVideoLive;

struct CLVideo {
    /* What the user has plugged in */
    bool pattern;
    char *path;
    CharFrontend chardev;
    CLBusFormat bus;

    const CLVideoOps *ops; /* NULL with no source */
    uint64_t pattern_frame;
    CLVideoFile file;
    CLVideoLive live;
    void (*started)(void *opaque); /* a live stream's first frame is in */
    void *opaque;

    CLPicture picture;     /* no samples until there is a frame */
    uint64_t serial;       /* changes with the picture */
    bool picture_sent;
    bool half_sent;        /* its first field has gone, and the other is next */

    int64_t epoch;         /* when field 0 started */
    uint64_t next_field;
    bool joined_late;
};

typedef struct CLVideoField {
    const CLPicture *picture; /* NULL if the field's start was missed */
    bool interlaced;
    bool bottom;              /* lines 1, 3, 5 and so on */
} CLVideoField;

bool cl_video_open(CLVideo *video, Error **errp);
void cl_video_close(CLVideo *video);

/*
 * Change the source of an open input at @now. A refused one changes nothing.
 * An empty path, or false, unplugs a source of that kind.
 */
bool cl_video_plug_file(CLVideo *video, const char *path, int64_t now,
                        Error **errp);
bool cl_video_plug_pattern(CLVideo *video, bool on, int64_t now, Error **errp);

const char *cl_video_source_name(const CLVideo *video);

/* Start listening: the next field is the one under way at @now. */
void cl_video_join(CLVideo *video, int64_t now);

/*
 * Take the next field if it has ended by @now. A listener that has fallen
 * far behind misses fields, always a multiple of four.
 */
bool cl_video_take_field(CLVideo *video, int64_t now, CLVideoField *field);

/*
 * The same with no picture. It needs no frame of a file and uses up none of a
 * live stream, so it does not matter how late this is called.
 */
bool cl_video_skip_field(CLVideo *video, int64_t now, CLVideoField *field);

/* Call this once a snapshot has set the place in the video. It may wait. */
void cl_video_resume(CLVideo *video);

/* When the next field ends, or INT64_MAX */
int64_t cl_video_deadline(const CLVideo *video);

/* The sync pulse opens each field. */
int64_t cl_video_sync_length(const CLVideo *video);
bool cl_video_in_sync(const CLVideo *video, int64_t now);

/* NULL until the source has a frame */
static inline const CLPicture *cl_video_picture(const CLVideo *video)
{
    return video->picture.samples ? &video->picture : NULL;
}

/*
 * Before that picture is drawn, make it the frame of the last field taken. No
 * guest can tell that this was called. Returns a number that changes with it.
 */
uint64_t cl_video_update_picture(CLVideo *video);

static inline uint32_t cl_video_field_lines(const CLVideoField *field)
{
    uint32_t height = field->picture->format.height;

    return field->interlaced ? (height + !field->bottom) / 2 : height;
}

/* The picture's line for a line of the field */
static inline uint32_t cl_video_field_line(const CLVideoField *field,
                                           uint32_t line)
{
    return field->interlaced ? 2 * line + field->bottom : line;
}

#endif
