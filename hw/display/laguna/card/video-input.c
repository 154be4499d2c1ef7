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

static int video_input_pre_save(void *opaque)
{
    CLCard *card = opaque;

    card->video_age = cl_card_age(card, card->video.epoch);
    card->video_field = card->video.next_field;
    return 0;
}

static bool video_input_loaded(CLCard *card, Error **errp)
{
    if (!cl_card_age_is_valid(card->video_age) ||
        card->video_field > INT64_MAX) {
        error_setg(errp, "the place in the video is out of range");
        return false;
    }
    card->video.epoch = card->now - card->video_age;
    card->video.next_field = card->video_field;
    return true;
}

static const VMStateDescription video_input_vmstate = {
    .name = "video",
    .pre_save = video_input_pre_save,
    .fields = (const VMStateField[]) {
        VMSTATE_INT64(video_age, CLCard),
        VMSTATE_UINT64(video_field, CLCard),
        VMSTATE_BOOL(video.joined_late, CLCard),
        VMSTATE_END_OF_LIST()
    },
};

const CLUnit cl_video_input_unit = {
    .name = "video",
    .vmstate = &video_input_vmstate,
    .loaded = video_input_loaded,
    .describe = video_input_describe,
};
