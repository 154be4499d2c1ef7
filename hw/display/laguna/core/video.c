/*
 * Video sources: fields that arrive on the virtual clock
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/host-utils.h"
#include "qemu/timer.h"
#include "qemu/units.h"
#include "video-source.h"

/* Every capture mode repeats after this many fields. */
#define FIELD_CYCLE 4

/* As in NTSC: three lines of a field's 262.5 */
#define FIELDS_PER_SYNC 87

#define MAX_FRAME_RATE       500
#define MAX_BYTES_PER_SECOND (500 * MiB)

uint32_t cl_video_limit_rate(CLVideoFormat *format)
{
    uint64_t limit = MIN(MAX_FRAME_RATE,
                         MAX_BYTES_PER_SECOND / cl_video_frame_bytes(format));
    uint32_t divisor = DIV_ROUND_UP(format->rate_num, limit * format->rate_den);

    format->rate_den *= divisor;
    return divisor;
}

void cl_video_switch(CLVideo *video, const CLVideoOps *ops,
                     const CLVideoFormat *format)
{
    if (video->ops && video->ops->close) {
        video->ops->close(video);
    }
    cl_picture_free(&video->picture);
    if (format) {
        cl_picture_reshape(&video->picture, format);
    }
    video->ops = ops;
    video->next_field = 0;
    video->half_sent = false;
    video->serial++;
}

const char *cl_video_source_name(const CLVideo *video)
{
    return video->ops ? video->ops->name : "none";
}

/* a * b / c, rounded as asked, and no greater than a time may be */
static int64_t scale(uint64_t a, uint64_t b, uint64_t c, bool round_up)
{
    uint64_t low, high;
    bool inexact;

    mulu64(&low, &high, a, b);
    inexact = divu128(&low, &high, c);
    return high || low >= INT64_MAX / 2 ? INT64_MAX / 2
                                        : low + (round_up && inexact);
}

/* This many fields pass in period_ns(). */
static uint64_t period_fields(const CLVideoFormat *f)
{
    return (uint64_t)f->rate_num * cl_video_fields(f);
}

static uint64_t period_ns(const CLVideoFormat *f)
{
    return f->rate_den * NANOSECONDS_PER_SECOND;
}

static int64_t field_start(const CLVideo *video, uint64_t field)
{
    const CLVideoFormat *f = &video->picture.format;

    return video->epoch + scale(field, period_ns(f), period_fields(f), true);
}

static uint64_t field_at(const CLVideo *video, int64_t now)
{
    const CLVideoFormat *f = &video->picture.format;

    return scale(MAX(now - video->epoch, 0), period_fields(f), period_ns(f),
                 false);
}

static void look_ahead(CLVideo *video)
{
    if (video->ops->look_ahead) {
        video->ops->look_ahead(video);
    }
}

void cl_video_join(CLVideo *video, int64_t now)
{
    if (video->picture.samples) {
        video->next_field = field_at(video, now);
        video->joined_late = field_start(video, video->next_field) < now;
        video->half_sent = false;
        look_ahead(video);
    }
}

void cl_video_start(CLVideo *video, int64_t now)
{
    video->epoch = now;
    cl_video_join(video, now);
}

void cl_video_resume(CLVideo *video)
{
    if (video->ops && video->ops->catch_up) {
        video->ops->catch_up(video);
    }
}

/* A live stream of another rate starts its own count of fields. */
static void advance_live(CLVideo *video)
{
    CLVideoFormat was = video->picture.format;
    const CLVideoFormat *now = &video->picture.format;
    int64_t start = field_start(video, video->next_field);

    if (!video->picture_sent || video->next_field % cl_video_fields(&was) ||
        !video->ops->take_next(video)) {
        return;
    }
    if (now->rate_num != was.rate_num || now->rate_den != was.rate_den ||
        now->order != was.order) {
        video->epoch = start;
        video->next_field = 0;
    }
}

static bool next_field(CLVideo *video, int64_t now, bool wanted,
                       CLVideoField *field)
{
    const CLVideoFormat *f = &video->picture.format;
    uint64_t current, behind;

    if (!video->picture.samples) {
        return false;
    }
    current = field_at(video, now);
    video->next_field = MIN(video->next_field, current);
    behind = current - video->next_field;
    if (!behind) {
        return false;
    }
    if (behind >= 2 * FIELD_CYCLE) {
        video->next_field += QEMU_ALIGN_DOWN(behind - FIELD_CYCLE, FIELD_CYCLE);
    }
    wanted &= !video->joined_late;
    if (wanted && video->ops->seek) {
        video->ops->seek(video, video->next_field / cl_video_fields(f));
    } else if (wanted) {
        advance_live(video);
    }
    *field = (CLVideoField) {
        .picture = wanted ? &video->picture : NULL,
        .interlaced = f->order != CL_PROGRESSIVE,
        .bottom = f->order != CL_PROGRESSIVE &&
                  video->next_field % 2 == (f->order == CL_TOP_FIELD_FIRST),
    };
    video->picture_sent |= wanted;
    video->joined_late = false;
    video->next_field++;
    video->half_sent = wanted && video->next_field % cl_video_fields(f);
    look_ahead(video);
    return true;
}

bool cl_video_take_field(CLVideo *video, int64_t now, CLVideoField *field)
{
    return next_field(video, now, true, field);
}

bool cl_video_skip_field(CLVideo *video, int64_t now, CLVideoField *field)
{
    return next_field(video, now, false, field);
}

int64_t cl_video_deadline(const CLVideo *video)
{
    return video->picture.samples ? field_start(video, video->next_field + 1)
                                  : INT64_MAX;
}

int64_t cl_video_sync_length(const CLVideo *video)
{
    return video->picture.samples
           ? (field_start(video, 1) - video->epoch) / FIELDS_PER_SYNC : 0;
}

bool cl_video_in_sync(const CLVideo *video, int64_t now)
{
    return video->picture.samples &&
           now - field_start(video, field_at(video, now)) <
           cl_video_sync_length(video);
}

uint64_t cl_video_last_frame(const CLVideo *video)
{
    return (MAX(video->next_field, 1) - 1) /
           cl_video_fields(&video->picture.format);
}

uint64_t cl_video_update_picture(CLVideo *video)
{
    if (video->ops->seek) {
        video->ops->seek(video, cl_video_last_frame(video));
    }
    return video->serial;
}
