/*
 * QTests: the three video sources, with good input and bad
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/sockets.h"
#include "card.h"

#define NTSC_FIELD_NS (1001 * 1000 * MS / 60000)
#define AFTER_SYNC    MS

#define FFMPEG "ffmpeg -nostdin -v error -y "

static void G_GNUC_PRINTF(1, 2) run_tool(const char *format, ...)
{
    g_autofree char *line = NULL;
    va_list args;
    int status;

    va_start(args, format);
    line = g_strdup_vprintf(format, args);
    va_end(args);
    g_assert(g_spawn_command_line_sync(line, NULL, NULL, &status, NULL));
    g_assert_cmpint(status, ==, 0);
}

typedef struct Form {
    const char *options;
    unsigned width;
    unsigned height;
    int64_t frame_ns;
    int tolerance;
    char order;
} Form;

/* The fields, put back together */
static uint8_t *capture_frame(const Form *form, const char *path)
{
    unsigned fields = form->order ? 2 : 1, bytes = 2 * ROUND_UP(form->width, 2);
    g_autoptr(Card) c = card_open(",video-file=%s", path);
    uint8_t *frame = g_malloc(bytes * form->height);

    set_mode(c, 0);
    start_capture(c, bytes / 2, form->height);
    step(c, form->frame_ns / 20);
    for (unsigned field = 0; field < fields; field++) {
        step(c, form->frame_ns / fields);
        for (unsigned y = field ^ (form->order == 'b'); y < form->height;
             y += fields) {
            peek(c, y / fields * PITCH, frame + y * bytes, bytes);
        }
    }
    return frame;
}

/*
 * Luma is sharp. Chroma changes by a level a pixel, so the tolerance is how
 * many pixels FFmpeg's filters may move it; ours repeats the nearest sample.
 */
static void check_form(const Form *form)
{
    const char *clip = scratch_path("form.y4m"), *raw = scratch_path("form");
    g_autofree uint8_t *captured = NULL;
    g_autofree char *expected = NULL;
    size_t size;

    /* Version 5.1 takes the order from the option, and 7.1 from the frames. */
    run_tool(FFMPEG "-f lavfi -i \"nullsrc=s=%ux%u,format=yuv444p,geq='16+mod("
             "X*37+Y*59,220)':'70+X+Y/2':'190-X/2-Y'\" -vf setfield=%s "
             "-frames:v 1 -strict -1 %s %s", form->width, form->height,
             !form->order ? "prog" : form->order == 't' ? "tff -field_order tt"
                                                        : "bff -field_order bb",
             form->options, clip);
    run_tool(FFMPEG "-i %s -vf scale=interl=-1:out_range=tv:flags=area+"
             "accurate_rnd -pix_fmt uyvy422 -f rawvideo %s", clip, raw);
    g_assert(g_file_get_contents(raw, &expected, &size, NULL));
    g_assert_cmpint(size, ==, 2 * ROUND_UP(form->width, 2) * form->height);

    captured = capture_frame(form, clip);
    for (size_t i = 0; i < size; i++) {
        bool padding = form->width % 2 &&
                       (i + 1) % (2 * form->width + 2) == 0;
        int tolerance = i % 2 ? MIN(form->tolerance, 1) : form->tolerance;

        if (!padding && abs(captured[i] - (uint8_t)expected[i]) > tolerance) {
            g_error("%s: byte %zu is %u, and FFmpeg has %u", form->options, i,
                    captured[i], (uint8_t)expected[i]);
        }
    }
}

static void test_ffmpeg_forms(void)
{
    static const Form forms[] = {
        { "-pix_fmt yuv422p", 64, 48, 40 * MS, 0 },
        { "-pix_fmt yuv420p", 64, 48, 40 * MS, 1 },
        { "-pix_fmt yuv420p -chroma_sample_location left", 64, 48, 40 * MS, 1 },
        { "-pix_fmt yuv420p -chroma_sample_location topleft", 64, 48, 40 * MS,
          1 },
        { "-pix_fmt yuv411p", 64, 48, 40 * MS, 1 },
        { "-pix_fmt yuv444p", 64, 48, 40 * MS, 1 },
        { "-pix_fmt yuva444p", 64, 48, 40 * MS, 1 },
        { "-pix_fmt gray", 64, 48, 40 * MS, 1 },
        { "-pix_fmt yuvj422p", 64, 48, 40 * MS, 1 },
        { "-pix_fmt yuvj420p", 64, 48, 40 * MS, 2 },
        { "-pix_fmt yuv422p", 64, 48, 40 * MS, 0, 't' },
        { "-pix_fmt yuv420p", 64, 48, 40 * MS, 2, 'b' },
        { "-pix_fmt yuv420p", 37, 23, 40 * MS, 2 },
        { "-pix_fmt yuv411p", 37, 23, 40 * MS, 3 },
        { "-pix_fmt yuv444p", 37, 24, 40 * MS, 2, 't' },
        { "-pix_fmt yuv422p -r 24000/1001", 64, 48, 41708334, 0 },
        { "-pix_fmt yuv420p9le", 64, 48, 40 * MS, 1 },
        { "-pix_fmt yuv420p10le", 38, 23, 40 * MS, 2 },
        { "-pix_fmt yuv422p10le", 64, 48, 40 * MS, 1, 't' },
        { "-pix_fmt yuv444p12le", 64, 48, 40 * MS, 1 },
        { "-pix_fmt yuv422p14le", 64, 48, 40 * MS, 1 },
        { "-pix_fmt yuv420p16le", 64, 48, 40 * MS, 1 },
        { "-pix_fmt gray10le", 64, 48, 40 * MS, 1 },
        { "-pix_fmt gray16le", 64, 48, 40 * MS, 1 },
        { "-pix_fmt yuv422p -r 240", 64, 48, 4166667, 0 },
    };

    /* The source is the same on every model, so they share the forms out. */
    for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
        if (i % 3 == model->is_5462 + 2 * model->is_5465) {
            check_form(&forms[i]);
        }
    }
}

/* Two frames of the same picture as FFmpeg's, in GStreamer's AYUV */
static uint8_t *ayuv_frames(const Form *form)
{
    uint8_t *frames = g_malloc(2 * 4 * form->width * form->height), *p = frames;

    for (unsigned line = 0; line < 2 * form->height; line++) {
        for (unsigned x = 0, y = line % form->height; x < form->width; x++) {
            *p++ = 0xff;
            *p++ = 16 + (x * 37 + y * 59) % 220;
            *p++ = 70 + x + y / 2;
            *p++ = 190 - x / 2 - y;
        }
    }
    return frames;
}

/*
 * Version 1.26 writes frames that do not fit their header, and that FFmpeg
 * cannot read: short ones of 4:1:1, and long ones of interlaced 4:2:0.
 */
static bool has_wrong_length(const Form *form, const char *clip)
{
    g_autofree char *text = NULL;
    size_t size, frame;

    g_assert(g_file_get_contents(clip, &text, &size, NULL));
    frame = (text + size - strstr(text, "FRAME")) / 2 - strlen("FRAME\n");
    if (g_str_equal(form->options, "Y41B")) {
        return frame < (form->width + 2 * DIV_ROUND_UP(form->width, 4)) *
                       form->height;
    }
    return g_str_equal(form->options, "I420") && form->order &&
           frame == 2 * form->width * form->height;
}

static void check_gstreamer_form(const Form *form)
{
    unsigned pixels = form->width * form->height;
    const char *clip = scratch_path("form.y4m");
    g_autofree uint8_t *ayuv = ayuv_frames(form), *captured = NULL;

    run_tool("gst-launch-1.0 -q filesrc location=%s ! rawvideoparse "
             "format=ayuv width=%u height=%u interlaced=%d ! videoconvert ! "
             "video/x-raw,format=%s ! y4menc ! filesink location=%s",
             scratch_file("form", ayuv, 2 * 4 * pixels), form->width,
             form->height, !!form->order, form->options, clip);
    if (has_wrong_length(form, clip)) {
        g_autofree char *card = g_strconcat("-device laguna,video-file=", clip,
                                            NULL);
        g_autofree char *refusal = run_qemu(card, false);

        assert_contains(refusal, "does not start with 'FRAME'");
        return;
    }
    captured = capture_frame(form, clip);
    for (unsigned i = 0; i < pixels; i++) {
        unsigned x = i % form->width, y = i / form->width;
        uint8_t *got = captured + 2 * (y * ROUND_UP(form->width, 2) + x);

        g_assert_cmpint(got[1], ==, ayuv[4 * i + 1]);
        g_assert_cmpint(abs(got[0] - ayuv[4 * i + 2 + x % 2]), <=,
                        form->tolerance);
    }
}

/* Version 1.22 pads each of these but the first. */
static void test_gstreamer_forms(void)
{
    static const Form forms[] = {
        { "I420", 64, 48, 40 * MS, 2 }, { "I420", 36, 24, 40 * MS, 2 },
        { "I420", 37, 23, 40 * MS, 2 }, { "I420", 64, 46, 40 * MS, 4, 'b' },
        { "Y41B", 38, 23, 40 * MS, 3 }, { "Y42B", 38, 23, 40 * MS, 2 },
        { "Y444", 37, 23, 40 * MS, 2 }, { "Y41B", 36, 23, 40 * MS, 3 },
        { "Y41B", 39, 23, 40 * MS, 3 }, { "Y42B", 38, 24, 40 * MS, 2, 'b' },
    };

    for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
        check_gstreamer_form(&forms[i]);
    }
}

static char *try_file(const void *data, size_t size, bool succeeds)
{
    g_autofree char *options = g_strdup_printf(
        "-device laguna,model=%s,video-file=%s", model->name,
        scratch_file("bad", data, size));

    return run_qemu(options, succeeds);
}

static void check_refused(const char *data, size_t size, const char *cause)
{
    g_autofree char *output = try_file(data, size, false);

    assert_contains(output, cause);
    assert_contains(output, "YUV4MPEG2 of up to 4096x4096");
    assert_contains(output, "ffmpeg -i INPUT");
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        { "", "is empty" },
        { "YUV4MPEG2 W2 H2 C420p17\nFRAME\n", "'C420p17'" },
        { "YUV4MPEG2 W1 H1 Cmono9\nFRAME\n12YUV4MPEG2 W1 H1 Cmono10\nFRAME\n12",
          "different formats" },
        { "YUV4MPEG2 W4097 H2\nFRAME\n", "'W4097' is no size from 1 to 4096" },
        { "YUV4MPEG2 W2\nFRAME\n", "no height" },
        { "YUV4MPEG2 W2 H2 F30\nFRAME\n", "no frame rate" },
        { "YUV4MPEG2 W2 H2\r\nFRAME\r\n123456", "carriage return" },
        { "YUV4MPEG2 W2 H2\nFRAME\n123", "no whole frame" },
        { "YUV4MPEG2 W2 H2\nFRAME\n1234567", "does not start with 'FRAME'" },
        { "YUV4MPEG2 C444 W1 H1 Ip F1:1 A1:1\nFRAME\n1234567890123",
          "does not start with 'FRAME'" },
        { "YUV4MPEG2 W2 H2\nFRAME\n123456YUV4MPEG2 W1 H1\nFRAME\n123",
          "different formats" },
    };
    g_autofree char *endless = g_strdup_printf("YUV4MPEG2 %9999s", "");
    g_autofree char *missing = run_qemu("-device laguna,video-file=/no/such",
                                        false);
    g_autofree char *folder = run_qemu("-device laguna,video-file=/", false);

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        check_refused(cases[i][0], strlen(cases[i][0]), cases[i][1]);
    }
    check_refused("\0\0\0 ftypisom", 12, "does not start with 'YUV4MPEG2'");
    check_refused(endless, strlen(endless), "does not end");
    assert_contains(missing, "No such file");
    assert_contains(folder, "video-chardev");
}

static void test_last_frame_cut_short(void)
{
    g_autoptr(GByteArray) clip = clip_bytes('p', 0, 3);
    g_autofree char *whole = try_file(clip->data, clip->len, true);
    g_autofree char *cut = try_file(clip->data, clip->len - 1, true);
    g_autoptr(Card) c = card_open(",video-file=%s", scratch_path("bad"));

    g_assert_cmpint(count_in(whole, "warning"), ==, 0);
    g_assert_cmpint(count_in(cut, "cut short"), ==, 1);
    set_mode(c, 0);
    start_capture(c, CLIP_WIDTH, CLIP_HEIGHT);
    step(c, 3 * CLIP_FRAME_NS + AFTER_SYNC);
    assert_clip_line(c, 0, 0, 0);
}

/* A clip that is too fast keeps its speed, and frames are left out. */
static void test_fast_clip(void)
{
    static const char clip[] = "YUV4MPEG2 W1 H1 F1000:1 Cmono\n"
                               "FRAME\n0FRAME\n1FRAME\n2FRAME\n3FRAME\n4";
    g_autoptr(Card) c = card_open(",video-file=%s",
                                  scratch_file("fast", clip, strlen(clip)));

    set_mode(c, 0);
    start_capture(c, 2, 1);
    step(c, MS / 2);
    for (const char *frame = "02413"; *frame; frame++) {
        step(c, 2 * MS);
        assert_memory(c, 1, BYTES(*frame));
    }
}

/* mpv writes the first, whatever the rate. */
static void test_false_rates(void)
{
    static const char *const rates[] = {
        "24000:1", "2147483647:1", "1:2147483647",
    };

    for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
        g_autofree char *clip = g_strdup_printf(
            "YUV4MPEG2 W1 H1 F%s Cmono\nFRAME\n0FRAME\n1FRAME\n2", rates[i]);
        g_autofree char *output = try_file(clip, strlen(clip), true);
        g_autoptr(Card) c = card_open(",video-file=%s", scratch_path("bad"));

        g_assert_cmpint(count_in(output, "no video has the frame rate"), ==, 1);
        set_mode(c, 0);
        start_capture(c, 2, 1);
        step(c, AFTER_SYNC);
        for (const char *frame = "0120"; *frame; frame++) {
            step(c, 40 * MS);
            assert_memory(c, 1, BYTES(*frame));
        }
    }
}

/* The command is the one that a refusal gives. */
static void test_remedy_keeps_hd_colours(void)
{
    /* (32, 192, 64) by the equations of BT.709, and of BT.601 */
    static const char hd_source[] =
        "-f lavfi -i nullsrc=s=1280x720,format=yuv420p,geq=144:88:63,"
        "setparams=colorspace=bt709 -colorspace bt709 -frames:v 1 -c:v ffv1";
    static const uint8_t uyvy[] = { 95, 127, 67 };
    g_autofree char *refusal = try_file("", 0, false);
    const char *from = strstr(refusal, "INPUT") + strlen("INPUT");
    g_autoptr(Card) c = NULL;
    uint8_t found[sizeof(uyvy)];

    run_tool(FFMPEG "%s %s", hd_source, scratch_path("hd.mkv"));
    run_tool(FFMPEG "-i %s %.*s %s", scratch_path("hd.mkv"),
             (int)(strstr(from, "clip.y4m") - from), from,
             scratch_path("hd.y4m"));
    c = card_open(",video-file=%s", scratch_path("hd.y4m"));
    set_mode(c, 0);
    start_capture(c, 2, 1);
    step(c, 40 * MS + AFTER_SYNC);
    peek(c, 0, found, sizeof(found));
    for (size_t i = 0; i < sizeof(uyvy); i++) {
        g_assert_cmpint(abs(found[i] - uyvy[i]), <=, 2);
    }
}

static void test_pattern(void)
{
    /* The middle of a bar, a place that the box passes, and the last digit */
    const unsigned yellow = 2 * 134, box = 170 * 2048 + 2 * 7 + 1;
    const unsigned digit_corner = 200 * 2048 + 2 * 590 + 1;
    g_autoptr(Card) c = card_open(",video-pattern=on");

    set_mode(c, 0);
    set_pitch(c, 2048);
    start_capture(c, 720, 240);
    step(c, NTSC_FIELD_NS + AFTER_SYNC);
    assert_memory(c, yellow, BYTES(44, 162, 142, 162));
    assert_memory(c, box, BYTES(235));
    assert_memory(c, digit_corner, BYTES(235));
    step(c, NTSC_FIELD_NS);
    assert_memory(c, digit_corner, BYTES(16));
    step(c, NTSC_FIELD_NS);
    assert_memory(c, box, BYTES(16));
    assert_memory(c, digit_corner, BYTES(235));
}

static Card *open_live(void)
{
    Card *c = card_open(",video-chardev=in -chardev socket,id=in,server=on,"
                        "wait=off,path=%s", scratch_path("socket"));

    set_mode(c, 0);
    start_capture(c, CLIP_WIDTH, CLIP_HEIGHT);
    return c;
}

/* Each round trip lets QEMU's main loop take some more of the input. */
static void let_qemu_read(Card *c)
{
    for (unsigned i = 0; i < 50; i++) {
        r8(c, QFREE);
    }
}

static int connect_writer(Card *c)
{
    int fd = unix_connect(scratch_path("socket"), &error_abort);

    let_qemu_read(c);
    return fd;
}

static void send_bytes(Card *c, int fd, const void *data, size_t size)
{
    g_assert_cmpint(qemu_write_full(fd, data, size), ==, size);
    let_qemu_read(c);
}

static void expect_frame(Card *c, unsigned frame)
{
    fill(c, 0, 0, PITCH);
    step(c, CLIP_FRAME_NS);
    assert_clip_line(c, 0, frame, 0);
}

static void test_live_writers(void)
{
    g_autoptr(GByteArray) first = clip_bytes('p', 0, 3);
    g_autoptr(GByteArray) second = clip_bytes('t', 7, 1);
    g_autoptr(Card) c = open_live();
    int fd;

    step(c, 123 * MS);
    assert_memory(c, 0, BYTES(0));
    fd = connect_writer(c);
    send_bytes(c, fd, first->data, first->len - 10);
    step(c, AFTER_SYNC);
    expect_frame(c, 0);
    expect_frame(c, 1);

    /* The last frame repeats while the writer stalls, and after it has gone. */
    expect_frame(c, 1);
    close(fd);
    let_qemu_read(c);
    expect_frame(c, 1);

    fd = connect_writer(c);
    send_bytes(c, fd, "\0\0\0 ftypisom", 12);
    expect_frame(c, 1);
    close(fd);
    let_qemu_read(c);

    /* The next writer has another field rate. */
    fd = connect_writer(c);
    send_bytes(c, fd, second->data, second->len);
    step(c, CLIP_FRAME_NS);
    assert_clip_line(c, 0, 7, 1);
    step(c, CLIP_FRAME_NS / 2);
    assert_clip_line(c, 0, 7, 0);
    close(fd);
}

static void test_live_writer_is_held_back(void)
{
    g_autoptr(GByteArray) clip = clip_bytes('p', 0, 4000);
    g_autoptr(Card) c = open_live();
    int fd = connect_writer(c);
    size_t sent = 0;
    ssize_t count;

    while ((count = send(fd, clip->data + sent, clip->len - sent,
                         MSG_DONTWAIT)) > 0) {
        sent += count;
        let_qemu_read(c);
    }
    g_assert_cmpint(sent, <, clip->len / 2);

    /* And none of its frames is lost. */
    step(c, AFTER_SYNC);
    for (unsigned frame = 0; frame < 20; frame++) {
        expect_frame(c, frame);
    }
    close(fd);
}

static void test_live_writer_leaves_early(void)
{
    g_autoptr(GByteArray) clip = clip_bytes('p', 0, 25);
    g_autoptr(Card) c = open_live();
    int fd = connect_writer(c);

    send_bytes(c, fd, clip->data, clip->len);
    close(fd);
    let_qemu_read(c);
    step(c, AFTER_SYNC);
    for (unsigned frame = 0; frame < 25; frame++) {
        expect_frame(c, frame);
    }
}

/* A pipe does not say that one writer has died and the next has come. */
static void test_pipe_writer_dies(void)
{
    static const char next[] = "YUV4MPEG2 W2 H1 F25:1 Cmono\nFRAME\nAB";
    g_autoptr(GByteArray) first = clip_bytes('p', 0, 2);
    g_autoptr(Card) c = NULL;
    int fd;

    unlink(scratch_path("pipe"));
    g_assert(!mkfifo(scratch_path("pipe"), 0600));
    c = card_open(",video-chardev=in -chardev pipe,id=in,path=%s",
                  scratch_path("pipe"));
    set_mode(c, 0);
    start_capture(c, CLIP_WIDTH, CLIP_HEIGHT);
    fd = open(scratch_path("pipe"), O_WRONLY);
    send_bytes(c, fd, first->data, first->len - 300);
    send_bytes(c, fd, next, strlen(next));
    step(c, AFTER_SYNC);
    expect_frame(c, 0);
    step(c, CLIP_FRAME_NS);
    assert_memory(c, 0, BYTES(0x80, 'A', 0x80, 'B'));
    close(fd);
}

void add_source_cases(void)
{
    add_case("source/ffmpeg-forms", test_ffmpeg_forms);
    add_case("source/gstreamer-forms", test_gstreamer_forms);
    add_case("source/refusals", test_refusals);
    add_case("source/cut-short", test_last_frame_cut_short);
    add_case("source/fast-clip", test_fast_clip);
    add_case("source/false-rates", test_false_rates);
    add_case("source/hd-colours", test_remedy_keeps_hd_colours);
    add_case("source/pattern", test_pattern);
    add_case("source/live-writers", test_live_writers);
    add_case("source/leaves-early", test_live_writer_leaves_early);
    add_case("source/pipe", test_pipe_writer_dies);
    add_case("source/held-back", test_live_writer_is_held_back);
}
