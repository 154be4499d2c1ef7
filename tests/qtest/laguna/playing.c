/*
 * QTests: how a file is read as it plays, and changes of the source
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/bitops.h"
#include "qemu/sockets.h"
#include "qobject/qbool.h"
#include "qobject/qstring.h"
#include "card.h"

#define AFTER_SYNC MS
#define HALT       0xf4

/* Frame n of this clip is all of the letter 'a' + n. */
#define LARGE_HEADER "YUV4MPEG2 W1024 H1024 F25:1 Cmono I"
#define LARGE_BYTES  MiB
#define LARGE_FRAMES 5

static const char *large_clip(char order)
{
    g_autoptr(GString) clip = g_string_new(LARGE_HEADER);

    g_string_append_printf(clip, "%c\n", order);
    for (unsigned frame = 0; frame < LARGE_FRAMES; frame++) {
        g_autofree char *samples = g_strnfill(LARGE_BYTES, 'a' + frame);

        g_string_append_printf(clip, "FRAME\n%s", samples);
    }
    return scratch_file("large.y4m", clip->str, clip->len);
}

/* Linux's count for QEMU's main thread, which runs accesses and timers here */
static uint64_t read_by_main_thread(Card *c)
{
    g_autofree char *path = g_strdup_printf("/proc/%1$d/task/%1$d/io",
                                            qtest_pid(c->qts));
    g_autofree char *text = NULL;
    uint64_t bytes;

    g_assert(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpint(sscanf(text, "rchar: %" SCNu64, &bytes), ==, 1);
    return bytes;
}

static unsigned waits(Card *c)
{
    return count_logged(c, "laguna_video_wait");
}

static void check_accesses_never_wait(char order)
{
    int64_t field_ns = CLIP_FRAME_NS / (order == 'p' ? 1 : 2);
    g_autoptr(Card) c = card_open(",video-file=%s -trace laguna_video_wait",
                                  large_clip(order));
    uint64_t read = read_by_main_thread(c);
    unsigned waited;

    set_mode(c, 0);
    step(c, 7 * CLIP_FRAME_NS + 5 * MS);
    waited = waits(c);
    start_capture(c, 2, 1);
    g_assert_cmpint(waits(c), ==, waited);

    step(c, CLIP_FRAME_NS);
    for (unsigned fields = 1; fields < 12; fields++) {
        step(c, fields * field_ns);
        waited = waits(c);
        in(c, VGA_IS1_RC);
        g_assert_cmpint(waits(c), ==, waited);
        assert_memory(c, 1, BYTES('a' + (c->now - field_ns) / CLIP_FRAME_NS %
                                        LARGE_FRAMES));
    }
    g_assert_cmpint(waited, >, LARGE_FRAMES);
    g_assert_cmpint(read_by_main_thread(c) - read, <, LARGE_BYTES);
}

static void test_accesses_never_wait(void)
{
    check_accesses_never_wait('p');
    check_accesses_never_wait('t');
}

static Card *open_in_real_time(char order)
{
    g_autofree char *firmware = g_strnfill(64 * KiB, (char)HALT);

    return card_open(
        ",video-file=%s -trace laguna_video_wait -accel tcg -bios %s",
        large_clip(order), scratch_file("firmware", firmware, 64 * KiB));
}

/* With the host's clock no timer waits either, and every frame still comes. */
static void test_in_real_time(void)
{
    g_autoptr(Card) c = open_in_real_time('p');
    uint64_t read = read_by_main_thread(c);
    unsigned waited = waits(c), seen = 0;

    set_pitch(c, PITCH);
    start_capture(c, 2, 1);
    while (seen != MAKE_64BIT_MASK(0, LARGE_FRAMES)) {
        uint8_t luma;

        g_usleep(5000);
        peek(c, 1, &luma, 1);
        if (luma) {
            g_assert_cmpuint(luma - 'a', <, LARGE_FRAMES);
            seen |= 1 << (luma - 'a');
        }
    }
    g_assert_cmpint(waits(c), ==, waited);
    g_assert_cmpint(read_by_main_thread(c) - read, <, LARGE_BYTES);
}

/* The two lines of the last frame that has been woven whole are alike. */
static void assert_fields_belong_together(Card *c)
{
    uint8_t top, bottom;
    uint32_t mode;
    bool buffer;

    qtest_qmp_assert_success(c->qts, "{'execute': 'stop'}");
    mode = r32(c, VPORT_MODE);
    buffer = !(mode & VPORT_BUFFER) != !(mode & VPORT_WAS_ODD);
    peek(c, 2 * buffer * PITCH + 1, &top, 1);
    peek(c, (2 * buffer + 1) * PITCH + 1, &bottom, 1);
    g_assert_cmpint(top, ==, bottom);
    qtest_qmp_assert_success(c->qts, "{'execute': 'cont'}");
}

/* After a stall of the host, a frame is read too late for its first field. */
static void test_late_frames(void)
{
    g_autoptr(Card) c = open_in_real_time('b');

    set_pitch(c, PITCH);
    w16(c, BUFFER_Y(1), 2);
    w16(c, CAPTURE_X_STOP, 2);
    w16(c, CAPTURE_Y_STOP, 1);
    w32(c, VPORT_MODE, VPORT_SYNCS_HIGH | VPORT_WEAVE | VPORT_DOUBLE |
        VPORT_WIDE | VPORT_RISING | VPORT_ENABLE);

    for (unsigned stall = 0; stall < 12; stall++) {
        kill(qtest_pid(c->qts), SIGSTOP);
        g_usleep(90000 + stall * 7000);
        kill(qtest_pid(c->qts), SIGCONT);
        for (unsigned look = 0; look < 6; look++) {
            g_usleep(10000);
            assert_fields_belong_together(c);
        }
    }
}

static unsigned count_warnings(const char *part)
{
    g_autofree char *text = NULL;

    g_assert(g_file_get_contents(scratch_path("errors"), &text, NULL, NULL));
    return count_in(text, part);
}

static Card *open_playing(void)
{
    Card *c = card_open(",video-file=%s 2>%s", clip_file('p'),
                        scratch_path("errors"));

    set_mode(c, 0);
    start_capture(c, CLIP_WIDTH, CLIP_HEIGHT);
    step(c, CLIP_FRAME_NS + AFTER_SYNC);
    assert_clip_line(c, 0, 0, 0);
    return c;
}

/* In place, as a shell's > does; the next frame has been read already. */
static void rewrite_clip(Card *c, const char *mode, const char *text)
{
    FILE *clip = fopen(scratch_path("clip.y4m"), mode);

    g_assert(clip && fputs(text, clip) >= 0);
    fclose(clip);
    step(c, CLIP_FRAME_NS);
    assert_clip_line(c, 0, 1, 0);
}

static void check_spoilt(const char *new_contents)
{
    g_autoptr(Card) c = open_playing();

    rewrite_clip(c, "wb", new_contents);
    for (unsigned frame = 0; frame < CLIP_FRAMES; frame++) {
        step(c, CLIP_FRAME_NS);
        assert_memory(c, 0, BYTES(0x80, 0x80, 0x80, 0x80));
    }
    g_assert_cmpint(count_warnings("cut short or replaced"), ==, 1);
}

static void test_file_changes(void)
{
    g_autofree char *larger = g_strdup_printf(
        "YUV4MPEG2 W64 H64 F25:1 Ip C422\nFRAME\n%8192s", "");
    g_autoptr(Card) c = NULL;

    check_spoilt("");
    check_spoilt("YUV4MPEG2 W32 H12 F25:1 Ip C422\nFRAME\n");
    check_spoilt(larger);

    /* A file that is still being written has lost nothing. */
    c = open_playing();
    rewrite_clip(c, "ab", "FRAME\n");
    step(c, 2 * CLIP_FRAME_NS);
    assert_clip_line(c, 0, 0, 0);
    g_assert_cmpint(count_warnings("warning"), ==, 0);
}

/* Each round trip lets QEMU's main loop take some more of the input. */
static int send_clip(Card *c, const char *socket, unsigned first_frame,
                     unsigned frames)
{
    g_autoptr(GByteArray) clip = clip_bytes('p', first_frame, frames);
    int fd = unix_connect(scratch_path(socket), &error_abort);

    g_assert_cmpint(qemu_write_full(fd, clip->data, clip->len), ==, clip->len);
    for (unsigned i = 0; i < 50; i++) {
        r8(c, QFREE);
    }
    return fd;
}

static void expect_frame(Card *c, unsigned frame)
{
    fill(c, 0, 0, PITCH);
    step(c, CLIP_FRAME_NS);
    assert_clip_line(c, 0, frame, 0);
}

static Card *open_live(int *writer)
{
    Card *c = card_open(",video-chardev=in -chardev socket,id=in,server=on,"
                        "wait=off,path=%s", scratch_path("first"));

    set_mode(c, 0);
    start_capture(c, CLIP_WIDTH, CLIP_HEIGHT);
    *writer = send_clip(c, "first", 10, 20);
    step(c, AFTER_SYNC);
    expect_frame(c, 10);
    return c;
}

static bool change_chardev(Card *c, const char *path)
{
    g_autoptr(QDict) reply = qtest_qmp(c->qts,
        "{'execute': 'chardev-change', 'arguments': {'id': 'in', 'backend': "
        "{'type': 'socket', 'data': {'server': true, 'wait': false, 'addr': "
        "{'type': 'unix', 'data': {'path': %s}}}}}}", path);

    return qdict_haskey(reply, "return");
}

static void test_chardev_change(void)
{
    int first, second;
    g_autoptr(Card) c = open_live(&first);

    g_assert_false(change_chardev(c, scratch_path("no/such/folder")));
    expect_frame(c, 11);

    g_assert_true(change_chardev(c, scratch_path("second")));
    expect_frame(c, 11);
    second = send_clip(c, "second", 50, 2);
    expect_frame(c, 50);
    expect_frame(c, 51);
    close(first);
    close(second);
}

static bool plug(Card *c, const char *property, QObject *value)
{
    g_autoptr(QDict) reply = qtest_qmp(c->qts,
        "{'execute': 'qom-set', 'arguments': "
        "{'path': 'card', 'property': %s, 'value': %p}}", property, value);

    fill(c, 0, 0, PITCH);
    return qdict_haskey(reply, "return");
}

static bool plug_file(Card *c, const char *path)
{
    return plug(c, "video-file", QOBJECT(qstring_from_str(path)));
}

static bool plug_pattern(Card *c, bool on)
{
    return plug(c, "video-pattern", QOBJECT(qbool_from_bool(on)));
}

static void expect_source(Card *c, const char *kind)
{
    g_autoptr(QDict) state = card_state(c);

    g_assert_cmpstr(qdict_get_str(qdict_get_qdict(state, "video-source"),
                                  "kind"), ==, kind);
}

static void expect_white_bar(Card *c)
{
    step(c, CLIP_FRAME_NS);
    assert_memory(c, 0, BYTES(128, 180, 128, 180));
    expect_source(c, "pattern");
}

static void test_plugging(void)
{
    g_autoptr(Card) c = card_open_plain();
    const char *clip = clip_file('p');

    set_mode(c, 0);
    start_capture(c, CLIP_WIDTH, CLIP_HEIGHT);
    step(c, 53 * MS);
    g_assert_true(plug_file(c, clip));
    step(c, AFTER_SYNC);
    expect_frame(c, 0);

    g_assert_false(plug_file(c, scratch_path("missing")));
    g_assert_false(plug_file(c, scratch_file("bad", "RIFF", 4)));
    g_assert_true(plug_pattern(c, false));
    expect_frame(c, 1);

    g_assert_true(plug_pattern(c, true));
    expect_white_bar(c);
    g_assert_true(plug_file(c, ""));
    expect_white_bar(c);

    g_assert_true(plug_file(c, large_clip('p')));
    step(c, CLIP_FRAME_NS + AFTER_SYNC);
    assert_memory(c, 1, BYTES('a'));
    g_assert_true(plug_file(c, clip));
    step(c, AFTER_SYNC);
    expect_frame(c, 0);

    g_assert_true(plug_file(c, ""));
    step(c, 3 * CLIP_FRAME_NS);
    assert_memory(c, 0, BYTES(0));
    expect_source(c, "none");
}

/* The writer is held back meanwhile, and loses no frame. */
static void test_plugging_over_chardev(void)
{
    int writer;
    g_autoptr(Card) c = open_live(&writer);

    g_assert_true(plug_pattern(c, true));
    expect_white_bar(c);
    g_assert_true(plug_pattern(c, false));
    step(c, AFTER_SYNC);
    for (unsigned frame = 11; frame < 20; frame++) {
        expect_frame(c, frame);
    }
    close(writer);
}

void add_playing_cases(void)
{
    add_case("playing/no-waiting", test_accesses_never_wait);
    add_case("playing/file-changes", test_file_changes);
    add_case("playing/chardev-change", test_chardev_change);
    add_case("playing/plugging", test_plugging);
    add_case("playing/plugging-over-chardev", test_plugging_over_chardev);
    /* The sanitizers' QEMU is built without it. */
    if (board_is_pc() && qtest_has_accel("tcg")) {
        add_case("playing/real-time", test_in_real_time);
        if (!model->is_5462) {
            add_case("playing/late-frames", test_late_frames);
        }
    }
}
