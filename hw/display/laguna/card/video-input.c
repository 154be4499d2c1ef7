/*
 * The video source as a unit: its place in the stream, and its facts
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "card.h"

static void video_input_describe(CLCard *card, QDict *facts)
{
    const CLPicture *picture = &card->video.picture;
    const CLVideoFormat *format = &picture->format;
    QDict *video = cl_facts_group(facts, "video-source");

    qdict_put_str(video, "kind", cl_video_source_name(&card->video));
    if (picture->samples) {
        qdict_put_int(video, "width", format->width);
        qdict_put_int(video, "height", format->height);
        qdict_put_bool(video, "interlaced", format->order != CL_PROGRESSIVE);
        qdict_put(video, "frame-rate-hz",
                  qnum_from_double((double)format->rate_num /
                                   format->rate_den));
    }
}

static void video_input_saving(CLCard *card)
{
    card->video_place.age = cl_card_age(card, card->video.epoch);
    card->video_place.field = card->video.next_field;
}

static bool video_input_loaded(CLCard *card, Error **errp)
{
    if (!cl_card_age_is_valid(card->video_place.age) ||
        card->video_place.field > INT64_MAX) {
        error_setg(errp, "the place in the video is out of range");
        return false;
    }
    card->video.epoch = card->now - card->video_place.age;
    card->video.next_field = card->video_place.field;
    cl_video_resume(&card->video);
    return true;
}

static const VMStateField video_input_state[] = {
    VMSTATE_INT64(video_place.age, CLCard),
    VMSTATE_UINT64(video_place.field, CLCard),
    VMSTATE_BOOL(video.joined_late, CLCard),
    VMSTATE_END_OF_LIST()
};

const CLUnit cl_video_input_unit = {
    .name = "video",
    .state = video_input_state,
    .saving = video_input_saving,
    .loaded = video_input_loaded,
    .describe = video_input_describe,
    CL_LINES({ "video-source", "video source" }),
};
