/*
 * Unit tests: the YUV4MPEG2 parser, and the pictures that it makes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/display/laguna/core/y4m.h"
#include "qapi/error.h"
#include "laguna-core.h"

#define GSTREAMER "YUV4MPEG2 C422 W2 H2 Ip F25:1 A1:1\n"

/* Each frame as its size and samples, and each error as "!" */
static GString *parse(const GString *stream, unsigned largest_read,
                      CLPicture *picture)
{
    const uint8_t *data = (uint8_t *)stream->str, *end = data + stream->len;
    GString *frames = g_string_new(NULL);
    CLY4mParser parser = {};

    while (data < end) {
        size_t length = MIN(1 + roll(largest_read), end - data);
        Error *error = NULL;

        if (cl_y4m_parse(&parser, &data, &length, picture, &error) ==
            CL_Y4M_FRAME) {
            g_string_append_printf(frames, "%ux%u", picture->format.width,
                                   picture->format.height);
            g_string_append_len(frames, (char *)picture->samples,
                                picture->allocated);
        } else if (error) {
            g_string_append_c(frames, '!');
            error_free(error);
        }
    }
    return frames;
}

static void add_stream(GString *stream, GString *frames)
{
    static const struct {
        const char *tag;
        unsigned across, down, chroma_planes;
    } spaces[] = {
        { "C420jpeg", 2, 2, 2 }, { "C420mpeg2", 2, 2, 2 }, { "Xnone", 2, 2, 2 },
        { "C420paldv", 2, 2, 2 }, { "C420", 2, 2, 2 }, { "C411", 4, 1, 2 },
        { "C422", 2, 1, 2 }, { "C444", 1, 1, 2 }, { "C444alpha", 1, 1, 3 },
        { "Cmono", 1, 1, 0 },
    };
    unsigned w = 1 + roll(20), h = 1 + roll(9), s = roll(ARRAY_SIZE(spaces));
    unsigned size = w * h + DIV_ROUND_UP(w, spaces[s].across) *
                    DIV_ROUND_UP(h, spaces[s].down) * spaces[s].chroma_planes;
    g_autofree char *width = g_strdup_printf("W%u", w);
    g_autofree char *height = g_strdup_printf("H%u", h);
    const char *tags[] = {
        width, height, spaces[s].tag, "F30000:1001", "A128:117", "Im",
        "XYSCSS=420JPEG", "Zunknown",
    };

    g_string_append(stream, "YUV4MPEG2");
    for (unsigned left = ARRAY_SIZE(tags); left; left--) {
        unsigned i = roll(left);

        g_string_append_printf(stream, " %s", tags[i]);
        tags[i] = tags[left - 1];
    }
    g_string_append_c(stream, '\n');
    for (unsigned count = roll(4); count; count--) {
        g_autofree char *samples = g_malloc(size);

        fill_randomly(samples, size);
        g_string_append(stream, roll(2) ? "FRAME\n" : "FRAME Itp? Xa=b\n");
        g_string_append_len(stream, samples, size);
        g_string_append_printf(frames, "%ux%u", w, h);
        g_string_append_len(frames, samples, size);
    }
}

static void test_any_split(void)
{
    CLPicture picture = {};

    seed_dice(5);
    for (unsigned n = 0; n < 2000; n++) {
        g_autoptr(GString) stream = g_string_new(NULL);
        g_autoptr(GString) expected = g_string_new(NULL);
        g_autoptr(GString) frames = NULL;

        /* After rubbish or a cut frame, the parser finds the next stream. */
        add_stream(stream, expected);
        if (roll(2)) {
            g_string_append(stream, "FRAUD YUV4 YUYUV");
            g_string_append_c(expected, '!');
        }
        if (!roll(3)) {
            g_string_append(stream, "YUV4MPEG2 W99 H99\nFRAME\nunfinished");
        }
        add_stream(stream, expected);
        frames = parse(stream, 1 << roll(12), &picture);
        g_assert_true(g_string_equal(frames, expected));
    }
    cl_picture_free(&picture);
}

static void check_line(const char *stream, unsigned y, const char *uyvy)
{
    g_autoptr(GString) bytes = g_string_new(stream);
    CLPicture picture = {};
    uint8_t line[16];

    g_string_free(parse(bytes, 1000, &picture), true);
    cl_picture_read(&picture, y, 0, strlen(uyvy) / 4, line);
    g_assert_cmpmem(line, strlen(uyvy), uyvy, strlen(uyvy));
    cl_picture_free(&picture);
}

static void test_same_picture_in_each_form(void)
{
    check_line("YUV4MPEG2 W4 H2 C444\nFRAME\nabcdefghUUUUUUUUVVVVVVVV", 1,
               "UeVfUgVh");
    check_line("YUV4MPEG2 W4 H2 C422\nFRAME\nabcdefghUUUUVVVV", 1, "UeVfUgVh");
    check_line("YUV4MPEG2 W4 H2 C411\nFRAME\nabcdefghUUVV", 1, "UeVfUgVh");
    check_line("YUV4MPEG2 W4 H2 F0:0\nFRAME\nabcdefghUUVV", 1, "UeVfUgVh");
    check_line("YUV4MPEG2 W3 H1 C422\nFRAME\nabcUuVv", 0, "UaVbucvc");
}

/* A stream cannot be read again, so its second frame is the first to fit. */
static void test_padded_stream(void)
{
    check_line(GSTREAMER "FRAME\n........................"
               "FRAME\nab..cd..U...u...V...v...", 1, "ucvd");
    check_line(GSTREAMER "FRAME\n........FRAME\nabcdUuVv", 1, "ucvd");
    /* Once a frame has fitted, rubbish changes nothing. */
    check_line(GSTREAMER "FRAME\n........FRAME\n.........FRAME\nabcdUuVv", 1,
               "ucvd");
}

static void test_chroma_of_fields(void)
{
    check_line("YUV4MPEG2 W2 H4 Ip\nFRAME\naabbccddUuVv", 1, "UbVb");
    check_line("YUV4MPEG2 W2 H4 It\nFRAME\naabbccddUuVv", 1, "ubvb");
    check_line("YUV4MPEG2 W2 H4 It\nFRAME\naabbccddUuVv", 2, "UcVc");
    /* The last line has no chroma row of its own field. */
    check_line("YUV4MPEG2 W2 H6 It\nFRAME\naabbccddeeffUu1Vv2", 5, "ufvf");
    check_line("YUV4MPEG2 W2 H2 Ib\nFRAME\naabbUV", 1, "UbVb");
}

static void test_full_range(void)
{
    check_line("YUV4MPEG2 W2 H1 C422 XCOLORRANGE=FULL\nFRAME\n\xff\x01\xff\x80",
               0, "\xf0\xeb\x80\x11");
}

/* BT.601's levels at 10 bits are four times those at 8. */
static void test_deep_samples(void)
{
    check_line("YUV4MPEG2 W2 H1 C422p10\nFRAME\n"
               "\xac\x03\x02\x01\xc1\x03\x01\x02", 0, "\xf0\xeb\x80\x41");
    /* Values past the greatest are white, and do not wrap round to black. */
    check_line("YUV4MPEG2 W2 H1 Cmono9\nFRAME\n\xff\x01\x01\x02", 0,
               "\x80\xff\x80\xff");
    check_line("YUV4MPEG2 W2 H1 Cmono16 XCOLORRANGE=FULL\nFRAME\n"
               "\xff\xff\xfe\xfe", 0, "\x80\xeb\x80\xea");
}

void add_y4m_cases(void)
{
    g_test_add_func("/laguna/y4m/deep", test_deep_samples);
    g_test_add_func("/laguna/y4m/any-split", test_any_split);
    g_test_add_func("/laguna/y4m/forms", test_same_picture_in_each_form);
    g_test_add_func("/laguna/y4m/padded", test_padded_stream);
    g_test_add_func("/laguna/y4m/chroma-of-fields", test_chroma_of_fields);
    g_test_add_func("/laguna/y4m/full-range", test_full_range);
}
