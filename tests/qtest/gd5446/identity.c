/*
 * QTests: what the card says it is, and the properties of cirrus-vga
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

static void test_header(void)
{
    static const uint32_t bars[] = { 0xfe000008, 0xfffff000, 0 };
    g_autoptr(Card) c = card_open_bare("");
    g_autoptr(Card) no_pin = card_open_bare(",irq=off");

    assert_hex(config_read(c, 0x00, 4), 0x00b81013);
    assert_hex(config_read(c, 0x06, 2), 0x0200);
    assert_hex(config_read(c, 0x08, 4), 0x03000045);
    assert_hex(config_read(c, 0x2c, 4), 0x11001af4);
    assert_hex(config_read(c, 0x3d, 1), 1);
    assert_hex(config_read(no_pin, 0x3d, 1), 0);
    for (unsigned i = 0; i < ARRAY_SIZE(bars); i++) {
        config_write(c, PCI_BASE_ADDRESS_0 + 4 * i, 4, UINT32_MAX);
        assert_hex(config_read(c, PCI_BASE_ADDRESS_0 + 4 * i, 4), bars[i]);
    }
}

static void test_registers(void)
{
    g_autoptr(Card) c = card_open_bare("");
    g_autofree char *info = qtest_hmp(c->qts, "info laguna");

    assert_hex(cr(c, 0x27) >> 2, 0x2e);
    assert_hex(gr(c, 0x0c), 0xff);
    assert_hex(sr(c, 0x00), 0x03);
    assert_contains(info, "gd5446");

    assert_hex(sr(c, 0x06), 0x0f);
    set_sr(c, 0x06, 0x92);
    assert_hex(sr(c, 0x06), 0x12);
    set_sr(c, 0x06, 0x13);
    assert_hex(sr(c, 0x06), 0x0f);

    /* A driver that writes the bus type back has made no mistake. */
    assert_hex(sr(c, 0x17), 0x20);
    set_sr(c, 0x17, 0x24);
    set_sr(c, 0x17, 0x40);
    assert_hex(sr(c, 0x17), 0x60);
    g_assert_cmpint(count_logged(c, "card:"), ==, 0);
}

static uint32_t subsystem_with(uint32_t in_rom, const char *properties)
{
    static uint8_t rom[32 * KiB];
    g_autofree char *options = NULL;
    g_autoptr(Card) c = NULL;

    stl_le_p(rom + 0x7ffc, in_rom);
    options = g_strconcat(",romfile=", scratch_file("rom", rom, sizeof(rom)),
                          properties, NULL);
    c = card_open_bare(options);
    return config_read(c, 0x2c, 4);
}

/* Section 7.8 */
static void test_subsystem(void)
{
    g_autoptr(Card) c = card_open_bare(
        ",subsystem-vendor-id=0x1013,subsystem-id=0");

    config_write(c, 0x2c, 4, 0xaabbccdd);
    assert_hex(config_read(c, 0x2c, 4), 0x00001013);
    set_sr(c, 0x17, 0x08);
    config_write(c, 0x2c, 4, 0xaabbccdd);
    assert_hex(config_read(c, 0x2c, 4), 0xaabbccdd);
    qtest_system_reset(c->qts);
    assert_hex(config_read(c, 0x2c, 4), 0x00001013);

    assert_hex(subsystem_with(0x78561234, ""), 0x00561234);
    assert_hex(subsystem_with(0x78561234, ",subsystem-id=0x9abc"), 0x9abc1234);
    assert_hex(subsystem_with(0, ""), 0x11001af4);
    assert_hex(subsystem_with(UINT32_MAX, ""), 0x11001af4);
}

/* Table B3-1 */
static void test_sizes(void)
{
    static const uint8_t sr0f[] = { [1] = 0x10, [2] = 0x18, [4] = 0x98 };
    static const uint8_t sr15[] = { [1] = 2, [2] = 3, [4] = 4 };

    for (unsigned mb = 1; mb <= 4; mb *= 2) {
        g_autofree char *option = g_strdup_printf(",vgamem_mb=%u", mb);
        g_autoptr(Card) c = card_open(option);

        assert_hex(sr(c, 0x0f) & 0x98, sr0f[mb]);
        assert_hex(sr(c, 0x15), sr15[mb]);
        poke(c, mb * MiB - 2, BYTES(1, 2, 3));
        assert_memory(c, mb * MiB - 2, BYTES(1, 2));
        assert_hex(bus_r16(c, c->memory), mb < 4 ? 0x0003 : 0x0300);
    }
}

static void check_megabytes(Card *c, unsigned mb, uint8_t mark)
{
    for (unsigned i = 1; i <= mb; i++) {
        poke(c, i * MiB - KiB, BYTES(i, mark, 0, 0));
    }
    for (unsigned i = 1; i <= mb; i++) {
        assert_memory(c, i * MiB - KiB, BYTES(i, mark, 0, 0));
    }
}

/* The chip goes on as one with 4 MB, and the rest is frame buffer. */
static void check_large_memory(Card *c, unsigned mb)
{
    assert_hex(sr(c, 0x0f) & 0x98, 0x98);
    assert_hex(sr(c, 0x15), 4);
    check_megabytes(c, mb, 1);

    set_sr(c, 0x17, 0x44);
    poke(c, 4 * MiB - 256 + 8, BYTES(0x5a));
    assert_hex(gr(c, 0x20), 0x5a);
    set_sr(c, 0x17, 0);

    run_blit(c, BLIT(2, .to = 5 * MiB, .from = 7 * MiB - KiB));
    assert_memory(c, MiB, BYTES(3, 1));

    /* The picture's second line is past the chip's own memory. */
    poke(c, 4 * MiB - 4 + PITCH, BYTES(0x3f));
    poke(c, 4 * MiB - 16 * KiB + 5 * 4, BYTES(0x80));
    set_sr(c, 0x12, 0x01);
    set_start(c, 4 * MiB - 4);
    step(c, FRAME_NS);
    look(c);
    assert_hex(pixel(c, 0, 1), 0xffffff);
    assert_hex(pixel(c, 0, 5), 0xffffff);
}

static void test_large_memory(void)
{
    for (unsigned mb = 8; mb <= 16; mb *= 2) {
        g_autofree char *option = g_strdup_printf(",vgamem_mb=%u", mb);
        g_autoptr(Card) peer = peer_open(option);
        g_autoptr(Card) c = card_open(option);

        check_large_memory(peer, mb);
        check_large_memory(c, mb);

        /* With the registers in the way, the handler serves the rest. */
        set_sr(c, 0x17, 0x44);
        check_megabytes(c, mb, 2);
        set_sr(c, 0x17, 0);
        c = migrate_machine(c);
        assert_memory(c, mb * MiB - KiB, BYTES(mb, 2));
    }
}

static void check_no_blitter(Card *c)
{
    run_blit(c, BLIT(2, .rop = 0x0e));
    run_blit(c, BLIT(4, .mode = FROM_HOST));
    assert_hex(gr(c, 0x31), 0);
    poke(c, 4, BYTES(1, 2, 3, 4));
    assert_memory(c, 0, BYTES(0, 0, 0, 0, 1, 2, 3, 4));
}

static void test_blitter_off(void)
{
    g_autoptr(Card) peer = peer_open(",blitter=off");
    g_autoptr(Card) c = card_open(",blitter=off");

    check_no_blitter(peer);
    check_no_blitter(c);
    g_assert_cmpint(count_logged(c, "blitter=off"), ==, 1);
}

static bool has_global_name(Card *c)
{
    g_autofree char *blocks = qtest_hmp(c->qts, "info ramblock");

    return strstr(blocks, " vga.vram");
}

static void test_global_vmstate(void)
{
    g_autoptr(Card) peer = peer_open(",global-vmstate=on");
    g_autoptr(Card) usual = card_open("");
    g_autoptr(Card) c = card_open(",global-vmstate=on");

    g_assert_true(has_global_name(peer));
    g_assert_false(has_global_name(usual));
    g_assert_true(has_global_name(c));
    poke(c, MiB, BYTES(1, 2));
    c = migrate_machine(c);
    assert_memory(c, MiB, BYTES(1, 2));
}

/* Whatever a message sets with "=" must be a property of this device. */
static void assert_names_own_properties(const char *message)
{
    g_autofree char *help = run_qemu("-device cirrus-gd5446,help", true);
    g_autoptr(GRegex) setting = g_regex_new("[a-z_-]+=", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;

    g_regex_match(setting, message, 0, &match);
    for (; g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_autofree char *name = g_match_info_fetch(match, 0);
        g_autofree char *line = g_strconcat("\n  ", name, NULL);

        assert_contains(help, line);
    }
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        { "vgamem_mb=0", "1, 2 or 4" },
        { "vgamem_mb=3", "1, 2 or 4" },
        { "vgamem_mb=32", "8 or 16" },
        { "subsystem-id=0x10000", "0 to 0xffff" },
        { "subsystem-vendor-id=0x10000", "0 to 0xffff" },
        { "xres=5000", "xres must be" },
        { "video-pattern=on,video-file=x", "only one of" },
        { "global-vmstate=on -device cirrus-gd5446,global-vmstate=on",
          "only one card" },
    };
    g_autoptr(Card) c = card_open(",vgamem_mb=2");
    g_autofree char *load = g_strconcat(
        "-device cirrus-gd5446,romfile=,addr=4 -incoming file:",
        save_machine(c), NULL);
    g_autofree char *other_board = run_qemu_until_it_ends(load);

    assert_contains(other_board, "vgamem_mb=2");
    assert_names_own_properties(other_board);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        g_autofree char *options = g_strconcat("-device cirrus-gd5446,",
                                               cases[i][0], NULL);
        g_autofree char *output = run_qemu(options, false);

        assert_contains(output, cases[i][1]);
        assert_names_own_properties(output);
    }
}

static void check_pair(const char *first, const char *second,
                       const char *remedy)
{
    g_autofree char *options = g_strdup_printf(
        "-vga none -device %s,id=one -device %s,id=two", first, second);
    g_autofree char *output = run_qemu(options, true);

    g_assert_cmpint(count_in(output, "both answer"), ==, !!remedy);
    if (remedy) {
        const char *start = strstr(output, "both answer");
        g_autofree char *line = g_strndup(start, strcspn(start, "\n"));

        g_assert_true(strstr(output, "one and two") ||
                      strstr(output, "two and one"));
        assert_contains(line, remedy);
        g_assert_cmpint(count_in(line, "="), ==, count_in(remedy, "="));
    }
}

static void test_rivals(void)
{
    static const char *const rivals[] = { "VGA", "cirrus-vga" };

    for (size_t i = 0; i < ARRAY_SIZE(rivals); i++) {
        check_pair("cirrus-gd5446", rivals[i], "remove one");
        check_pair(rivals[i], "cirrus-gd5446", "remove one");
    }
    check_pair("cirrus-gd5446", "cirrus-gd5446", "remove one");
    check_pair("cirrus-gd5446", "laguna", "give two vga=off");
    check_pair("laguna", "cirrus-gd5446", "give one vga=off");
    check_pair("laguna", "VGA", "give one vga=off");
    check_pair("cirrus-gd5446", "laguna,vga=off", NULL);
    check_pair("cirrus-gd5446", "secondary-vga", NULL);
}

void add_identity_cases(void)
{
    add_case("identity/header", test_header);
    add_case("identity/registers", test_registers);
    add_case("identity/subsystem", test_subsystem);
    add_case("identity/sizes", test_sizes);
    add_case("identity/large-memory", test_large_memory);
    add_case("identity/blitter-off", test_blitter_off);
    add_case("identity/global-vmstate", test_global_vmstate);
    add_case("identity/refusals", test_refusals);
    add_case("identity/rivals", test_rivals);
}
