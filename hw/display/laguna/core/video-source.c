/*
 * Choosing and changing the video source
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "system/replay.h"
#include "video-source.h"

bool cl_video_open(CLVideo *video, Error **errp)
{
    bool live = qemu_chr_fe_backend_connected(&video->chardev);

    if (video->pattern + !!video->path + live > 1) {
        error_setg(errp, "the card has one video input: give only one of "
                   "video-pattern, video-file and video-chardev");
        return false;
    }
    video->picture.bus = video->bus;
    if ((video->path && !cl_video_play_file(video, video->path, errp)) ||
        (live && !cl_video_open_live(video, errp))) {
        return false;
    }
    if (video->pattern) {
        cl_video_play_pattern(video);
    }
    cl_video_resume(video);
    return true;
}

void cl_video_close(CLVideo *video)
{
    cl_video_switch(video, NULL, NULL);
    if (video->live.input) {
        cl_video_close_live(video);
    }
}

static bool may_change(Error **errp)
{
    if (replay_mode != REPLAY_MODE_NONE) {
        error_setg(errp, "the video source cannot be changed in record/replay "
                   "mode, since the log would not hold the change");
        return false;
    }
    return true;
}

/* A character device has its turn again when nothing else is plugged in. */
static void unplug(CLVideo *video)
{
    cl_video_switch(video, NULL, NULL);
    if (video->live.input) {
        cl_video_play_live(video);
    }
}

static void note_change(CLVideo *video, bool pattern, const char *path,
                        int64_t now)
{
    g_free(video->path);
    video->path = g_strdup(path);
    video->pattern = pattern;
    cl_video_resume(video);
    cl_video_start(video, now);
}

bool cl_video_plug_file(CLVideo *video, const char *path, int64_t now,
                        Error **errp)
{
    if (!may_change(errp) ||
        (*path && !cl_video_play_file(video, path, errp))) {
        return false;
    }
    if (*path) {
        note_change(video, false, path, now);
    } else if (video->path) {
        unplug(video);
        note_change(video, false, NULL, now);
    }
    return true;
}

bool cl_video_plug_pattern(CLVideo *video, bool on, int64_t now, Error **errp)
{
    if (!may_change(errp)) {
        return false;
    }
    if (on == video->pattern) {
        return true;
    }
    if (on) {
        cl_video_play_pattern(video);
    } else {
        unplug(video);
    }
    note_change(video, on, NULL, now);
    return true;
}
