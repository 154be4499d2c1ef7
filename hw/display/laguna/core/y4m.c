/*
 * The YUV4MPEG2 format: a line of tags, then frames of raw planes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/cutils.h"
#include "y4m.h"

#define STREAM_MARK  "YUV4MPEG2"
#define FRAME_MARK   "FRAME"
#define DEFAULT_RATE 25

/* No video lies outside these, but mpv writes 24000 whatever the rate is. */
#define MOST_FRAMES_A_SECOND  1000
#define MOST_SECONDS_A_FRAME  3600

/* The sitings of 4:2:0 differ by less than a sample, and are read alike. */
static const struct {
    const char *name;
    uint8_t planes;
    uint8_t shift_x;
    uint8_t shift_y;
    bool deep; /* the name goes on with the bits of a sample */
} colour_spaces[] = {
    { "420jpeg", 3, 1, 1 },
    { "420mpeg2", 3, 1, 1 },
    { "420paldv", 3, 1, 1 },
    { "420", 3, 1, 1 },
    { "411", 3, 2, 0 },
    { "422", 3, 1, 0 },
    { "444", 3, 0, 0 },
    { "444alpha", 4, 0, 0 },
    { "mono", 1, 0, 0 },
    { "420p", 3, 1, 1, true },
    { "422p", 3, 1, 0, true },
    { "444p", 3, 0, 0, true },
    { "mono", 1, 0, 0, true },
};

/* The stream's own bytes are never shown as they are. */
static bool refuse_tag(const char *tag, const char *why, Error **errp)
{
    g_autofree char *start = g_strndup(tag, 32);
    g_autofree char *shown = g_strescape(start, NULL);

    error_setg(errp, "the tag '%s' %s", shown, why);
    return false;
}

static bool parse_number(const char *text, const char **end, uint32_t *number)
{
    uint64_t value;

    if (parse_uint(text, end, 10, &value) || value > INT32_MAX) {
        return false;
    }
    *number = value;
    return true;
}

static bool parse_colour_space(const char *name, CLVideoFormat *f)
{
    for (size_t i = 0; i < ARRAY_SIZE(colour_spaces); i++) {
        const char *rest;
        uint32_t bits = 8;

        if (!stristart(name, colour_spaces[i].name, &rest)) {
            continue;
        }
        if (colour_spaces[i].deep
            ? parse_number(rest, NULL, &bits) && bits >= 8 && bits <= 16
            : !*rest) {
            f->planes = colour_spaces[i].planes;
            f->extra_bits = bits - 8;
            f->chroma_shift_x = colour_spaces[i].shift_x;
            f->chroma_shift_y = colour_spaces[i].shift_y;
            return true;
        }
    }
    return false;
}

static bool parse_size(const char *text, uint32_t *size)
{
    return parse_number(text, NULL, size) && *size &&
           *size <= CL_PICTURE_MAX_SIZE;
}

/* A zero on either side says that the rate is unknown. */
static bool parse_rate(const char *text, CLVideoFormat *f)
{
    uint32_t num, den;

    if (!parse_number(text, &text, &num) || *text != ':' ||
        !parse_number(text + 1, NULL, &den)) {
        return false;
    }
    if (!num || !den) {
        return true;
    }
    f->false_rate = num > (uint64_t)den * MOST_FRAMES_A_SECOND ||
                    den > (uint64_t)num * MOST_SECONDS_A_FRAME;
    if (!f->false_rate) {
        f->rate_num = num;
        f->rate_den = den;
    }
    return true;
}

static bool parse_tag(const char *tag, CLVideoFormat *f, Error **errp)
{
    const char *value = tag + 1;

    switch (*tag) {
    case 'W':
    case 'H':
        return parse_size(value, *tag == 'W' ? &f->width : &f->height) ||
               refuse_tag(tag, "is no size from 1 to "
                          stringify(CL_PICTURE_MAX_SIZE), errp);
    case 'F':
        return parse_rate(value, f) ||
               refuse_tag(tag, "is no frame rate such as F30000:1001", errp);
    case 'C':
        return parse_colour_space(value, f) ||
               refuse_tag(tag, "names an unknown colour space, or samples of "
                          "more than 16 bits", errp);
    case 'I':
        f->order = *value == 't' ? CL_TOP_FIELD_FIRST :
                   *value == 'b' ? CL_BOTTOM_FIELD_FIRST : CL_PROGRESSIVE;
        return true;
    default:
        f->full_range |= !strcmp(tag, "XCOLORRANGE=FULL");
        return true;
    }
}

static bool parse_stream_header(const char *tags, CLVideoFormat *f,
                                Error **errp)
{
    g_auto(GStrv) list = g_strsplit_set(tags, " \t", 0);

    *f = (CLVideoFormat) { .rate_num = DEFAULT_RATE, .rate_den = 1 };
    parse_colour_space(colour_spaces[0].name, f);
    if (strchr(tags, '\r')) {
        error_setg(errp, "the header has a carriage return, so the stream has "
                   "passed through a text conversion");
        return false;
    }
    for (char **tag = list; *tag; tag++) {
        if (!parse_tag(*tag, f, errp)) {
            return false;
        }
    }
    if (!f->width || !f->height) {
        error_setg(errp, "the header gives no width or no height");
        return false;
    }
    return true;
}

/* Whether the line so far agrees with a header that starts with @mark */
static bool may_start_with(const CLY4mParser *p, const char *mark)
{
    return !memcmp(p->line, mark, MIN(p->filled, strlen(mark)));
}

static bool may_be_header(const CLY4mParser *p)
{
    return may_start_with(p, STREAM_MARK) ||
           (p->has_format && may_start_with(p, FRAME_MARK));
}

static CLY4mEvent lose_track(CLY4mParser *p)
{
    p->state = CL_Y4M_LOST;
    p->may_be_padded = false;
    p->filled = 0;
    return CL_Y4M_ERROR;
}

/*
 * GStreamer 1.22 writes its buffers with their padding. Its order of tags only
 * raises the question, since a stream without padding may have the same.
 */
static bool may_be_padded(const char *tags, CLVideoFormat format)
{
    size_t plain_bytes = cl_video_frame_bytes(&format);

    format.padded = true;
    return cl_video_frame_bytes(&format) > plain_bytes &&
           g_regex_match_simple("^ C\\d+ W\\d+ H\\d+ I. F\\S+ A\\S+$", tags,
                                G_REGEX_RAW, 0);
}

/* Something else has come where a header should be. */
static CLY4mEvent miss_header(CLY4mParser *p, Error **errp)
{
    if (p->may_be_padded && p->has_frame) {
        cl_y4m_expect_padding(p);
        lose_track(p);
        return CL_Y4M_PADDED;
    }
    error_setg(errp, "%s", p->has_format ?
               "a frame does not start with '" FRAME_MARK "'" :
               "it does not start with '" STREAM_MARK "'");
    return lose_track(p);
}

/* A new stream may follow any frame: on a pipe, that is the next writer. */
static CLY4mEvent end_line(CLY4mParser *p, Error **errp)
{
    const char *tags;

    p->line[p->filled - 1] = '\0';
    p->filled = 0;
    if (!strstart(p->line, STREAM_MARK, &tags)) {
        p->state = CL_Y4M_SAMPLES;
        p->may_be_padded &= !p->has_frame;
        p->has_frame = true;
        return CL_Y4M_FRAME_START;
    }
    p->has_format = parse_stream_header(tags, &p->format, errp);
    p->may_be_padded = may_be_padded(tags, p->format);
    p->has_frame = false;
    return p->has_format ? CL_Y4M_STREAM : lose_track(p);
}

static void search_for_mark(CLY4mParser *p, char byte)
{
    p->line[p->filled++] = byte;
    while (!may_be_header(p)) {
        memmove(p->line, p->line + 1, --p->filled);
    }
    if (p->filled == strlen(may_start_with(p, FRAME_MARK) ? FRAME_MARK
                                                          : STREAM_MARK)) {
        p->state = CL_Y4M_LINE;
    }
}

static CLY4mEvent take_line_byte(CLY4mParser *p, char byte, Error **errp)
{
    p->line[p->filled++] = byte;
    if (!may_be_header(p)) {
        CLY4mEvent event = miss_header(p, errp);

        search_for_mark(p, byte);
        return event;
    }
    if (byte == '\n') {
        return end_line(p, errp);
    }
    if (p->filled == CL_Y4M_MAX_LINE) {
        error_setg(errp, "a header does not end within %d bytes",
                   CL_Y4M_MAX_LINE);
        return lose_track(p);
    }
    return CL_Y4M_HUNGRY;
}

/*
 * A pipe does not tell when a writer dies and the next one starts, so the
 * samples are searched for a stream's mark. Returns where one ends, or 0.
 */
static size_t find_new_stream(const uint8_t *samples, size_t from, size_t to)
{
    static const char mark[] = STREAM_MARK " ";
    const size_t length = strlen(mark);

    for (size_t at = from - MIN(from, length - 1); at + length <= to; at++) {
        const uint8_t *first = memchr(samples + at, *mark,
                                      to - at - length + 1);

        if (!first) {
            break;
        }
        at = first - samples;
        if (!memcmp(first, mark, length)) {
            return at + length;
        }
    }
    return 0;
}

static CLY4mEvent take_samples(CLY4mParser *p, const uint8_t **data,
                               size_t *length, CLPicture *picture)
{
    size_t wanted = cl_video_frame_bytes(&p->format) - p->filled;
    size_t count = MIN(wanted, *length);
    size_t restart;

    if (!p->filled) {
        cl_picture_reshape(picture, &p->format);
    }
    memcpy(picture->samples + p->filled, *data, count);
    restart = find_new_stream(picture->samples, p->filled, p->filled + count);
    if (restart) {
        count = restart - p->filled;
    }
    p->filled += count;
    *data += count;
    *length -= count;
    if (restart) {
        p->state = CL_Y4M_LINE;
        p->filled = g_strlcpy(p->line, STREAM_MARK " ", sizeof(p->line));
        return CL_Y4M_CUT_SHORT;
    }
    if (count < wanted) {
        return CL_Y4M_HUNGRY;
    }
    cl_y4m_skip_samples(p);
    return CL_Y4M_FRAME;
}

CLY4mEvent cl_y4m_parse(CLY4mParser *parser, const uint8_t **data,
                        size_t *length, CLPicture *picture, Error **errp)
{
    CLY4mEvent event = CL_Y4M_HUNGRY;

    while (*length && event == CL_Y4M_HUNGRY) {
        if (parser->state == CL_Y4M_SAMPLES) {
            return take_samples(parser, data, length, picture);
        }
        if (parser->state == CL_Y4M_LINE) {
            event = take_line_byte(parser, **data, errp);
        } else {
            search_for_mark(parser, **data);
        }
        ++*data;
        --*length;
    }
    return event;
}

void cl_y4m_expect_padding(CLY4mParser *parser)
{
    parser->format.padded = parser->may_be_padded;
    parser->may_be_padded = false;
}

void cl_y4m_skip_samples(CLY4mParser *parser)
{
    parser->state = CL_Y4M_LINE;
    parser->filled = 0;
}

bool cl_y4m_is_cut_short(const CLY4mParser *parser)
{
    return parser->state == CL_Y4M_SAMPLES ||
           (parser->state == CL_Y4M_LINE && parser->filled);
}
