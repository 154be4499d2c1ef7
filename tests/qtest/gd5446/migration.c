/*
 * QTests: migration and reset
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "../laguna/stream.h"
#include "card.h"

#define SECTION "cirrus-gd5446"
#define BUFFER  0xc0000
#define BLIT_TO (50 * PITCH)

static Card *open_with_clip(void)
{
    g_autofree char *options = g_strconcat(",vgamem_mb=1,video-file=",
                                           clip_file('p'), NULL);

    return card_open(options);
}

/* The kept stream was saved after this, so it must never change. */
static void start_everything(Card *c)
{
    static const uint16_t crtc[] = {
        0x0833, 0x0434, 0x0835, 0x0a37, 0x1438, 0x053e, 0x1057, 0x0851,
        0x205e, 0x1250, 0x223f,
    };

    set_video_buffer(c, 1, BUFFER + 4 * KiB);
    set_video_buffer(c, 2, BUFFER);
    set_video_pitch(c, 64);
    for (size_t i = 0; i < ARRAY_SIZE(crtc); i++) {
        out16(c, VGA_CRT_IC, crtc[i]);
    }
    set_gr(c, 0x17, 0x04);
    step_to(c, 3 * CLIP_FRAME_NS / 2);
    set_sr(c, 0xb0, 12);

    ddc_seek(c, 7);
    ddc_next(c);

    w8(c, BLT_CONTROL, AUTOSTART);
    load_blit(c, BLIT(8, 2, .to = BLIT_TO - PITCH, .mode = FROM_HOST));
    poke(c, 0, BYTES(9, 9, 9, 9, 9, 9, 9, 9, 0xd1, 0xd2, 0xd3, 0xd4));
    load_blit(c, BLIT(2, .to = BLIT_TO + 8, .mode = EXPAND | PATTERN,
                      .extensions = SOLID, .foreground = 0xf7));

    set_hidden_dac(c, 0x20);
    for (unsigned i = 0; i < 4; i++) {
        in(c, VGA_PEL_MSK);
    }
}

static void finish_everything(Card *c)
{
    assert_hex(in(c, VGA_PEL_MSK), 0x20);

    poke(c, 0, BYTES(5, 6, 7, 8));
    assert_memory(c, BLIT_TO, BYTES(0xd1, 0xd2, 0xd3, 0xd4, 5, 6, 7, 8,
                                    0xf7, 0xf7, 0));

    /* The EDID's byte 8, of "RHT" */
    assert_hex(ddc_next(c), 0x49);

    out(c, VGA_SEQ_I, 0x10);
    assert_hex(in(c, VGA_SEQ_I), 0xb0);

    g_assert_true(gr(c, 0x17) & 0x10);
    look(c);
    assert_hex(pixel(c, 32 + 5, 10), grey(clip_byte(0, 0, 5)));
    step_to(c, 2 * CLIP_FRAME_NS);
    assert_clip_line(c, BUFFER + 4 * KiB, 1, 0);
}

static void test_half_way(void)
{
    g_autoptr(Card) c = open_with_clip();

    start_everything(c);
    c = migrate_machine(migrate_machine(c));
    g_assert_true(irq_is_raised(c));
    finish_everything(c);
}

/* The machine round the card is today's, and its own blit is given up. */
static Card *load_kept_stream(uint32_t format)
{
    g_autoptr(Card) c = open_with_clip();
    g_autoptr(Card) loaded = NULL;
    g_autoptr(GByteArray) today = NULL;
    g_autoptr(GByteArray) kept = NULL;

    start_everything(c);
    today = stream_extract(save_machine(c), SECTION);
    kept = stream_kept("gd5446", format, today);
    loaded = load_machine(c, scratch_path("saved"));
    w8(loaded, BLT_CONTROL, RESET);
    return load_machine(loaded, stream_replace(save_machine(loaded), SECTION,
                                               kept));
}

static void test_kept_streams(void)
{
    for (uint32_t format = 1; format <= STREAM_FORMAT; format++) {
        g_autoptr(Card) c = load_kept_stream(format);

        finish_everything(c);
    }
}

static void check_identity(Card *c, bool old)
{
    assert_hex(config_read(c, PCI_REVISION_ID, 1), old ? 0 : 0x45);
    assert_hex(config_read(c, PCI_SUBSYSTEM_VENDOR_ID, 4),
               old ? 0 : 0x11001af4);
    assert_hex(config_read(c, PCI_BASE_ADDRESS_0, 1), old ? 0 : 0x08);
    assert_hex(sr(c, 0x15), old ? 0 : 2);
    assert_hex(sr(c, 0x17), old ? 0 : 0x20);
}

/* Neither saving it again nor a reboot gives the guest new hardware. */
static void test_kept_identity(void)
{
    for (uint32_t format = 1; format <= STREAM_FORMAT; format++) {
        g_autoptr(Card) c = load_kept_stream(format);

        check_identity(c, format == 1);
        c = migrate_machine(c);
        check_identity(c, format == 1);
        qtest_system_reset(c->qts);
        machine_map(c, 1);
        check_identity(c, format == 1);
    }
}

static void test_unknown_revision(void)
{
    g_autoptr(Card) c = card_open("");
    const char *path = save_machine(c);
    g_autoptr(GByteArray) part = stream_extract(path, SECTION);
    uint8_t *header = memmem(part->data, part->len, "\x13\x10\xb8\x00", 4);
    g_autofree char *message = NULL;

    g_assert_nonnull(header);
    header[PCI_REVISION_ID] = 0x46;
    message = stream_refusal(c->options, stream_replace(path, SECTION, part));
    assert_contains(message, "PCI revision 0x46");
}

/* The pattern is half there, and the start bit is not to start it again. */
static void test_half_a_pattern(void)
{
    g_autoptr(Card) c = card_open("");

    run_blit(c, BLIT(1, 8, .to_pitch = 1, .mode = FROM_HOST | PATTERN | EXPAND,
                     .foreground = 1, .background = 2));
    poke(c, MiB, BYTES(0x80, 0, 0, 0x80));
    c = migrate_machine(c);
    w8(c, BLT_CONTROL, START);
    poke(c, MiB, BYTES(0, 0x80, 0, 0));
    assert_memory(c, 0, BYTES(1, 2, 2, 1, 2, 1, 2, 2, 0));
}

static Card *run_randomly(uint32_t seed, bool moved)
{
    Card *c = open_with_clip();

    start_everything(c);
    random_accesses(c, seed, 40 * seed);
    c = moved ? migrate_machine(c) : c;
    random_accesses(c, 100 + seed, 100);
    return c;
}

static void test_random_sequences(void)
{
    for (uint32_t seed = 1; seed <= 8; seed++) {
        g_autoptr(Card) stayed = run_randomly(seed, false);
        g_autoptr(Card) moved = run_randomly(seed, true);

        assert_same_cards(stayed, moved, MiB);
    }
}

/* Each value is found from the half-sent row of the blit. */
static void test_damaged_streams(void)
{
    static const struct {
        int distance;
        uint8_t value;
    } damages[] = {
        { -1, 8 },            /* the bytes of the row that have come */
        { -4, 0x80 },
        { -5, 2 },            /* the row */
        { -10, 0 },           /* busy, with another blit queued */
        { -11 - 6, 0 },       /* the mode */
    };
    g_autoptr(Card) c = open_with_clip();
    const char *path;

    start_everything(c);
    path = save_machine(c);
    for (size_t i = 0; i < ARRAY_SIZE(damages); i++) {
        g_autoptr(GByteArray) part = stream_extract(path, SECTION);
        uint8_t *row = memmem(part->data, part->len, "\xd1\xd2\xd3\xd4", 4);
        g_autofree char *message = NULL;

        g_assert_nonnull(row);
        row[damages[i].distance] = damages[i].value;
        message = stream_refusal(c->options,
                                 stream_replace(path, SECTION, part));
        assert_contains(message, "BitBLT engine is at no place");
    }
}

static void test_system_reset(void)
{
    g_autoptr(Card) used = open_with_clip();
    g_autoptr(Card) fresh = open_with_clip();
    Card *cards[] = { used, fresh };

    start_everything(used);
    random_accesses(used, 2, 3000);
    step_to(fresh, used->now);
    for (unsigned i = 0; i < 2; i++) {
        qtest_system_reset(cards[i]->qts);
        machine_map(cards[i], 1);
        set_sr(cards[i], 0x07, 0x11);
        fill(cards[i], 0, 0, MiB);
    }
    assert_hex(r8(used, BLT_CONTROL), 0);
    assert_same_cards(fresh, used, MiB);
}

void add_migration_cases(void)
{
    add_case("migration/half-way", test_half_way);
    add_case("migration/kept-stream", test_kept_streams);
    add_case("migration/kept-identity", test_kept_identity);
    add_case("migration/unknown-revision", test_unknown_revision);
    add_case("migration/half-a-pattern", test_half_a_pattern);
    add_case("migration/random", test_random_sequences);
    add_case("migration/damaged", test_damaged_streams);
    add_case("migration/system-reset", test_system_reset);
}
