/*
 * QTests: migration, snapshots and reset
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/sockets.h"
#include "card.h"
#include "stream.h"

#define SECTION    "laguna"
#define RUNS       8
#define ACCESSES   300
#define BLIT_Y     50
#define CAPTURE_Y  60
#define FLIP_Y     80
#define STOPPED_AT (CLIP_FRAME_NS + 300 * MS / 1000)

static Card *open_with_clip(const char *options)
{
    return card_open(",vgamem_mb=1,romfile=,video-file=%s%s", clip_file('t'),
                     options);
}

/* Kept streams were saved after this, so it must never change. */
static void start_everything(Card *c)
{
    set_mode(c, GRAPHICS(8, GREYSCALE));
    w16(c, BUFFER_Y(0), CAPTURE_Y);
    start_capture(c, CLIP_WIDTH, CLIP_HEIGHT / 2);
    set_cr(c, VGA_CRTC_V_SYNC_END, 0x1c);
    step_to(c, STOPPED_AT);

    poke(c, FLIP_Y * PITCH, BYTES(0x99));
    set_cr(c, CR_MISC, LATCH_START);
    set_start(c, FLIP_Y * PITCH);
    w16(c, SSA, 0x123);
    w32(c, CURSOR_X, XY(11, 12));

    set_colour(c, 200, 0x040506);
    out(c, VGA_PEL_IW, 7);
    out(c, VGA_PEL_D, 1);
    out(c, VGA_PEL_D, 2);

    i2c_start(c, DDC);
    i2c_put(c, DDC, 0xa0);
    i2c_put(c, DDC, 7);
    i2c_start(c, DDC);
    i2c_put(c, DDC, 0xa1);
    for (unsigned bit = 0; bit < 3; bit++) {
        i2c_bit(c, DDC, 1);
    }

    set_engine(c, 8);
    w32(c, DRAWDEF, 0x112000cc);
    w32(c, OP0_RDRAM, XY(0, BLIT_Y - 1));
    w32(c, BLTEXT_EX, XY(8, 2));
    for (unsigned i = 0; i < 3; i++) {
        w32(c, HOSTDATA, 0x04030201);
    }
    w16(c, HOSTDATA, 0x0605);
    w16(c, DRAWDEF, 0);

    w16(c, RAMBUS_TRANS, 0x0002);
    w16(c, RAMBUS_DATA, 0x5678);
    in(c, VGA_IS1_RC);
    out(c, VGA_ATT_W, DISPLAY_ON | VGA_ATC_OVERSCAN);
}

static void finish_everything(Card *c)
{
    g_autoptr(QDict) state = NULL;

    out(c, VGA_ATT_W, 0x42);
    assert_hex(in(c, VGA_ATT_R), 0x42);

    w16(c, RAMBUS_DATA + 2, 0x1234);
    assert_hex(r32(c, RAMBUS_DATA), 0x12345678);

    w16(c, HOSTDATA + 2, 0x0807);
    assert_memory(c, BLIT_Y * PITCH, BYTES(1, 2, 3, 4, 5, 6, 7, 8, 0));

    /* The rest of the EDID's byte 7, which is 0; then byte 8, of "RHT" */
    for (unsigned bit = 3; bit < 8; bit++) {
        g_assert_false(i2c_bit(c, DDC, 1));
    }
    i2c_bit(c, DDC, 0);
    assert_hex(i2c_get(c, DDC, false), 0x49);

    out(c, VGA_PEL_D, 3);
    assert_hex(get_colour(c, 7), 0x010203);
    assert_hex(get_colour(c, 200), 0x040506);

    g_assert_true(in(c, VGA_MIS_W) & 0x80);
    assert_hex(r16(c, TEST_VT), (unsigned)(STOPPED_AT / LINE_NS) % 525);
    look(c);
    assert_hex(pixel(c, 0, 0), 0);
    step_to(c, (2 * 525 + 490.1) * LINE_NS);
    look(c);
    assert_hex(pixel(c, 0, 0), 0x999999);
    state = card_state(c);
    g_assert_cmpint(qdict_get_int(qdict_get_qdict(state, "cursor"), "y"), ==,
                    12);

    step_to(c, 3 * CLIP_FRAME_NS / 2 - 1);
    assert_clip_line(c, CAPTURE_Y * PITCH, 0, 1);
    step(c, MS);
    assert_clip_line(c, CAPTURE_Y * PITCH, 1, 0);
}

static void check_pin_goes_on(Card *c)
{
    g_assert_true(irq_is_raised(c));
    set_cr(c, VGA_CRTC_V_SYNC_END, 0x0c);
    g_assert_false(irq_is_raised(c));
    set_cr(c, VGA_CRTC_V_SYNC_END, 0x1c);
    step(c, FRAME_NS);
    g_assert_true(irq_is_raised(c));
}

static void test_half_way(void)
{
    g_autoptr(Card) c = open_with_clip("");

    start_everything(c);
    c = migrate_machine(migrate_machine(c));
    finish_everything(c);
    check_pin_goes_on(c);
}

static const char *new_qcow2(void)
{
    /* Clusters of 64 KB: the header, then a table and a block of counts */
    g_autofree uint8_t *image = g_malloc0(3 * 64 * KiB);

    memcpy(image, "QFI\xfb\0\0\0\2", 8);
    stl_be_p(image + 20, 16);
    stq_be_p(image + 48, 64 * KiB);
    stl_be_p(image + 56, 1);
    stq_be_p(image + 64 * KiB, 2 * 64 * KiB);
    for (unsigned cluster = 0; cluster < 3; cluster++) {
        stw_be_p(image + 2 * 64 * KiB + 2 * cluster, 1);
    }
    return scratch_file("snapshots.qcow2", image, 3 * 64 * KiB);
}

static void run_hmp(Card *c, const char *command)
{
    g_autofree char *complaint = qtest_hmp(c->qts, "%s", command);

    g_assert_cmpstr(complaint, ==, "");
}

static void test_snapshot(void)
{
    g_autofree char *drive = g_strdup_printf(" -drive if=none,file=%s",
                                             new_qcow2());
    g_autoptr(Card) c = NULL;

    /* QEMU's savevm and loadvm leak, with any device. */
    g_setenv("LSAN_OPTIONS", "detect_leaks=0", true);
    c = open_with_clip(drive);
    g_unsetenv("LSAN_OPTIONS");

    start_everything(c);
    run_hmp(c, "savevm half-way");
    finish_everything(c);
    random_accesses(c, 1, ACCESSES);
    look(c);

    run_hmp(c, "loadvm half-way");
    c->now = STOPPED_AT;
    finish_everything(c);
    check_pin_goes_on(c);
}

/* The machine round the card comes from today's QEMU; the card is reset. */
static void check_kept_stream(uint32_t format)
{
    g_autoptr(Card) first = open_with_clip("");
    g_autoptr(Card) second = NULL;
    g_autoptr(Card) loaded = NULL;
    g_autoptr(GByteArray) today = NULL;
    g_autoptr(GByteArray) kept = NULL;

    start_everything(first);
    today = stream_extract(save_machine(first), SECTION);
    kept = stream_kept(model->name, format, today);

    second = load_machine(first, scratch_path("saved"));
    config_write(second, VS_CONTROL, 4, SW_RESET);
    loaded = load_machine(first, stream_replace(save_machine(second), SECTION,
                                                kept));
    finish_everything(loaded);
}

static void test_kept_streams(void)
{
    for (uint32_t format = 1; format <= STREAM_FORMAT; format++) {
        check_kept_stream(format);
    }
}

/* As QEMU reads it, this palette would be a subsection of what came before. */
static void test_palette_like_a_header(void)
{
    static const uint8_t header[] = "\5\5crtc";
    g_autoptr(Card) c = open_with_clip("");
    g_autoptr(GByteArray) part = stream_kept(model->name, 1, NULL);
    uint8_t *colour_200 = memmem(part->data, part->len, "\4\5\6", 3);
    g_autoptr(Card) old = NULL;

    out(c, VGA_PEL_IW, 0);
    for (unsigned i = 0; i < 6; i++) {
        out(c, VGA_PEL_D, header[i]);
    }
    c = migrate_machine(c);
    assert_hex(get_colour(c, 0), 0x050563);
    assert_hex(get_colour(c, 1), 0x727463);

    /* Release 1.0 saved such a card, though it could not load it. */
    memcpy(colour_200 - 3 * 200, header, 6);
    old = load_machine(c, stream_replace(save_machine(c), SECTION, part));
    assert_hex(get_colour(old, 0), 0x050563);
    assert_hex(get_colour(old, 1), 0x727463);
}

static void test_random_sequences(void)
{
    for (uint32_t run = 0; run < RUNS; run++) {
        uint32_t seed = model->device_id * 100 + 2 * run;
        Card *cards[2];

        for (unsigned moved = 0; moved < 2; moved++) {
            Card *c = open_with_clip("");

            start_everything(c);
            random_accesses(c, seed, seed * 37 % ACCESSES);
            c = moved ? migrate_machine(c) : c;
            random_accesses(c, seed + 1, ACCESSES / 3);
            cards[moved] = c;
        }
        assert_same_cards(cards[0], cards[1], MiB);
        card_close(cards[0]);
        card_close(cards[1]);
    }
}

static void test_other_card(void)
{
    static const char *const others[] = { "vgamem_mb=2", "irq=off", "model" };
    g_autoptr(Card) c = card_open(",romfile=");
    const char *path = save_machine(c);

    for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
        const char *other = strcmp(others[i], "model") ? others[i] :
                            model->is_5462 ? "model=gd5465" : "model=gd5462";
        g_autofree char *options = g_strconcat(c->options, ",", other, NULL);
        g_autofree char *saved = g_strdup_printf("a card with model=%s,"
                                                 "vgamem_mb=4", model->name);
        g_autofree char *message = stream_refusal(options, path);

        assert_contains(message, saved);
        assert_contains(strstr(message, "this card has"), other);
    }
}

/* Each value is found by a mark that start_everything() has left before it. */
static void test_damaged_streams(void)
{
    static const struct {
        const char *mark;
        size_t mark_size;
        int distance;
        uint8_t value;
        const char *cause;
        uint32_t only_format;
    } damages[] = {
        { "gd54", 4, -8, 1, "damaged or cut short", 1 },
        { "gd54", 4, -1, 9, "format 9", 1 },
        { "gd54", 4, -1, 9, "unsupported version 9", 2 },
        { "gd54", 4, 11 + 4 + 256 + 7, 1, "an interrupt pin that the card" },
        { "END.", 4, 0, 0, "wrong length", 1 },
        { "gd54", 4, 11 + 4 + 0x3d, 7, "Bad config data" },
        { "\x3b\x2f\x30\x33", 4, -9, 0xff, "register SR02 cannot hold 0xff" },
        { "\xff\x00\x07\x02\x01\x02", 6, 3, 3, "no component 3" },
        { "\x00\x00\x00\x01\x00\x00\x00\x00\xa1", 9, -9, 99, "I2C bus" },
        { "\x00\x00\x00\x04\x01\x02\x03\x04", 8, -9, 8, "2D engine" },
        { "\x00\x00\x00\x04\x01\x02\x03\x04", 8, 0, 1, "fits its buffer" },
        { "\x00\x00\x00\x00\x02\x66\xed\xe0", 8, 0, 0xff, "in the video" },
    };
    g_autoptr(Card) c = open_with_clip("");
    const char *path;

    start_everything(c);
    path = save_machine(c);
    for (size_t n = 0; n < STREAM_FORMAT * ARRAY_SIZE(damages); n++) {
        uint32_t i = n / STREAM_FORMAT, format = 1 + n % STREAM_FORMAT;
        g_autoptr(GByteArray) part = stream_kept(model->name, format, NULL);
        uint8_t *mark = memmem(part->data, part->len, damages[i].mark,
                               damages[i].mark_size);
        g_autofree char *message = NULL;

        if (damages[i].only_format && damages[i].only_format != format) {
            continue;
        }
        g_assert_nonnull(mark);
        mark[damages[i].distance] = damages[i].value;
        message = stream_refusal(c->options,
                                 stream_replace(path, SECTION, part));
        assert_contains(message, damages[i].cause);
    }
}

/* The main loop runs while a stream stalls, and must see none of it. */
static void test_stalled_stream(void)
{
    g_autoptr(Card) source = open_with_clip("");
    g_autoptr(Card) target = NULL;
    g_autoptr(QDict) state = NULL;
    g_autofree char *stream = NULL, *incoming = NULL;
    size_t size, all;
    int fd;

    start_everything(source);
    g_assert(g_file_get_contents(save_machine(source), &stream, &all, NULL));
    size = (char *)memmem(stream, all, "\0\0\0\4\1\2\3\4", 8) - stream;
    incoming = g_strconcat(" -incoming unix:", scratch_path("in"), NULL);
    target = open_with_clip(incoming);
    fd = unix_connect(scratch_path("in"), &error_abort);
    g_assert_cmpint(qemu_write_full(fd, stream, size), ==, size);

    for (unsigned i = 0; i < 50; i++) {
        look(target);
    }
    state = card_state(target);
    g_assert_cmpint(qdict_get_int(state, "pitch"), ==, 0);

    g_assert_cmpint(qemu_write_full(fd, stream + size, all - size), ==,
                    all - size);
    qtest_qmp_eventwait(target->qts, "RESUME");
    assert_hex(r8(target, MMIO_CR(VGA_CRTC_OFFSET)), PITCH / 8);
    close(fd);
}

static void test_system_reset(void)
{
    g_autoptr(Card) fresh = open_with_clip("");
    g_autoptr(Card) used = open_with_clip("");

    start_everything(used);
    random_accesses(used, 2, 10 * ACCESSES);
    config_write(used, PCI_LATENCY_TIMER, 1, 0xff);
    config_write(used, PCI_INTERRUPT_LINE, 1, 3);
    qtest_system_reset(used->qts);
    assert_hex(config_read(used, PCI_COMMAND, 2), 0);

    machine_map(used, model->mmio_bar);
    w8(used, MMIO_MISC, 0xe3);
    fill(used, 0, 0, MiB);
    assert_same_cards(fresh, used, MiB);
    assert_hex(get_colour(used, 200), 0);
}

void add_migration_cases(void)
{
    add_case("migration/half-way", test_half_way);
    add_case("migration/snapshot", test_snapshot);
    add_case("migration/kept-stream", test_kept_streams);
    add_case("migration/palette-like-a-header", test_palette_like_a_header);
    add_case("migration/random", test_random_sequences);
    add_case("migration/other-card", test_other_card);
    add_case("migration/damaged", test_damaged_streams);
    add_case("migration/stalled", test_stalled_stream);
    add_case("migration/system-reset", test_system_reset);
}
