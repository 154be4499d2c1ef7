/*
 * QTests: a driver's mistakes are named, and what it rightly does is not
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define SETTLE (100 * MS)
#define COLOUR 0x12341234

typedef struct Write {
    uint16_t offset;
    uint8_t size;
    uint32_t value;
} Write;

/* With no message, the writes are right. */
typedef struct Mistake {
    const char *message;
    Write writes[7];
} Mistake;

static void apply(Card *c, const Write *writes)
{
    for (; writes->size; writes++) {
        mmio_write(c, writes->offset, writes->size, writes->value);
    }
}

/* Since @seen, the log has got one line with @message, or with NULL none. */
static void assert_news(Card *c, size_t *seen, const char *message)
{
    g_autofree char *log = card_log(c);
    const char *news = log + *seen;

    if (count_in(news, "card:") != !!message) {
        g_error("expected '%s', and found:\n%s", message ?: "", news);
    }
    assert_contains(news, message ?: "");
    *seen = strlen(log);
}

#define COMMAND(bltdef, drawdef) { DRAWDEF, 4, (bltdef) << 16 | (drawdef) }
#define FROM(x, y)               { OP1_RDRAM, 4, XY(x, y) }
#define TO(x, y)                 { OP0_RDRAM, 4, XY(x, y) }
#define START(width, height)     { BLTEXT_EX, 4, XY(width, height) }
#define DATA                     { HOSTDATA, 4, 0 }

static const Mistake blits[] = {
    { "TILE_CTRL: the engine's pitch is 0",
      { { TILE_CTRL, 1, 0 }, START(8, 4) } },
    { "TILE_CTRL: the engine's pitch of 1280 is not the display's 1024",
      { { TILE_CTRL, 1, 10 }, START(8, 4) } },
    { "CONTROL: the engine's depth of 32 bpp is not the display's 16",
      { { CONTROL, 2, ENGINE_DEPTH(32) | ENGINE_LINEAR }, START(8, 4) } },
    { "a width or height of 0", { START(0, 4) } },
    { "the destination runs to line 2048, outside the 2 MB",
      { TO(0, 2045), START(8, 4) } },
    { "the source runs to line 3003, outside the 2 MB",
      { FROM(0, 3000), START(8, 4) } },
    { "in an upward blit Y names the bottom row",
      { COMMAND(0x9110u, 0xcc), TO(0, 2), START(8, 4) } },
    { "the destination has rows that end at byte 1026, past the pitch of 1024",
      { TO(505, 0), START(8, 4) } },
    { "the source has rows that end at byte 1026",
      { FROM(505, 0), START(8, 4) } },
    { "would smear on a real card", { FROM(13, 10), START(8, 4) } },
    { "BLTDEF[15] must be 1 for a copy downward",
      { FROM(27, 7), START(8, 4) } },
    { "BLTDEF[15] must be 0 for a copy upward",
      { COMMAND(0x9110u, 0xcc), FROM(20, 11), START(8, 4) } },
    { "BGCOLOR: at 16 bpp the pixel must be repeated",
      { COMMAND(0x1170, 0xcc), { BGCOLOR, 4, 0x1234 }, START(8, 4) } },
    { "FGCOLOR: at 16 bpp the pixel must be repeated",
      { COMMAND(0x1150, 0xcc), { FGCOLOR, 4, 0x1234 }, START(8, 4) } },
    { "BITMASK: it protects every bit", { { BITMASK, 4, 0 }, START(8, 4) } },
    { "BLTDEF 0x0000 gives the result no place",
      { COMMAND(0, 0xcc), START(8, 4) } },
    { "raster operation 0xf0 reads OP2, but BLTDEF 0x1170 gives that no input",
      { COMMAND(0x1170, 0xf0), START(8, 4) } },
    { "raster operation 0x66 reads OP0",
      { COMMAND(0x1070, 0x66), START(8, 4) } },
    { "transparency tests OP2", { COMMAND(0x1110, 0x1cc), START(8, 4) } },
    { "abandoned with 4 bytes to go: a new blit starts",
      { COMMAND(0x1120, 0xcc), START(1, 2), DATA, START(1, 1), DATA } },
    { "HOSTDATA: surplus data",
      { COMMAND(0x1120, 0xcc), START(2, 1), DATA, DATA, DATA } },

    /* Up to each limit, and what XFree86 does */
    { NULL, { TO(504, 2044), FROM(504, 0), START(8, 4) } },
    { NULL, { FROM(12, 10), START(8, 4), FROM(21, 10), START(8, 4) } },
    { NULL, { FROM(20, 6), START(8, 4), FROM(20, 11), START(8, 4) } },
    { NULL, { COMMAND(0x9110u, 0xcc), FROM(20, 9), START(8, 4) } },
    { NULL, { { TILE_CTRL, 1, 10 }, TO(0, 200), START(8, 4) } },
    { NULL, { COMMAND(0x1111, 0x1cc), { OP2_RDRAM, 4, XY(0, 50) },
              { BGCOLOR, 4, 0x1234 }, START(8, 4) } },
    { NULL, { COMMAND(0x1106, 0x1f0), { BGCOLOR, 4, 0x1234 }, START(8, 1),
              DATA } },
    { NULL, { COMMAND(0x110d, 0xf0), { OP2_MRDRAM, 4, XY(8128, 2047) },
              START(100, 40) } },
    { NULL, { COMMAND(0x1170, 0xcc), FROM(9999, 9999), { BITMASK, 4, 0xffff },
              START(8, 4) } },
};

static void set_up_copy(Card *c)
{
    set_engine(c, 16);
    apply(c, (Write[]) {
        COMMAND(0x1110, 0xcc), FROM(0, 50), TO(20, 10), { OP2_RDRAM, 4, 0 },
        { FGCOLOR, 4, COLOUR }, { BGCOLOR, 4, COLOUR }, { BITMASK, 4, ~0u }, {}
    });
}

static void test_blits(void)
{
    g_autoptr(Card) c = card_open(",vgamem_mb=2");
    size_t seen = 0;

    set_mode(c, GRAPHICS(16, RGB));
    for (size_t i = 0; i < ARRAY_SIZE(blits); i++) {
        set_up_copy(c);
        apply(c, blits[i].writes);
        assert_news(c, &seen, blits[i].message);
    }
    g_assert_cmpint(count_logged(c, "SRAM"), ==, 0);

    set_up_copy(c);
    r32(c, HOSTDATA);
    assert_news(c, &seen, "no blit has data for the host");
    apply(c, (Write[]) { COMMAND(0x1120, 0xcc), START(3, 2), DATA, {} });
    r8(c, QFREE);
    assert_news(c, &seen, NULL);
    r8(c, STATUS);
    r8(c, STATUS);
    assert_news(c, &seen, "abandoned with 12 bytes to go: STATUS is polled");
}

/* Each is undone by writing back what its registers held. */
static void check_rules(Card *c, const Mistake *rules, size_t count)
{
    size_t seen = 0;

    for (size_t i = 0; i < count; i++) {
        Mistake undo = rules[i];

        for (Write *w = undo.writes; w->size; w++) {
            w->value = mmio_read(c, w->offset, w->size);
        }
        apply(c, rules[i].writes);
        step(c, SETTLE);
        assert_news(c, &seen, rules[i].message);
        apply(c, undo.writes);
        step(c, SETTLE);
        assert_news(c, &seen, NULL);
    }
}

static void test_display_rules(void)
{
    const uint16_t bclk = model->is_5465 ? BCLK_5465 : BCLK;
    const uint16_t tiling = model->is_5465 ? TILING_5465 : DISPLAY_TILING;
    const Mistake rules[] = {
        { "CR13: the pitch of 1024 must equal the 10 tiles of 128 bytes",
          { { tiling, 2, 0x0a90 } } },
        { "CR13: the pitch of 120 is less than a line's 128 bytes",
          { { MMIO_CR(VGA_CRTC_OFFSET), 1, 15 } } },
        { "a 4-way interleave cannot go with 2 MB", { { tiling, 2, 0x8890 } } },
        { "interleave code 3 is reserved", { { tiling, 2, 0xc890 } } },
        { NULL, { { tiling, 2, 0x4890 } } },
        /* The manual's example: 8 bpp at 75 MHz needs 4. */
        { "a FIFO threshold of 3 is too low; below 4",
          { { MMIO_SR1E, 1, 110 }, { MMIO_SR0E, 1, 21 << 1 },
            { MMIO_MISC, 1, 0xef }, { DISPLAY_TILING, 1, 3 } } },
        { NULL, { { MMIO_SR1E, 1, 110 }, { MMIO_SR0E, 1, 21 << 1 },
                  { MMIO_MISC, 1, 0xef }, { DISPLAY_TILING, 1, 4 } } },
        { "BCLK: a multiplier of 6 is outside", { { bclk, 1, 6 } } },
        { "BCLK: a multiplier of 23 is outside", { { bclk, 1, 23 } } },
        { NULL, { { bclk, 1, 7 } } },
        { NULL, { { bclk, 1, 22 } } },
        { "RIF_CONTROL: its banks make 4096 KB",
          { { RIF_CONTROL, 2, 0x4003 } } },
        { "CR09: interlaced graphics cannot go with double scanning",
          { { MMIO_CR(CR_MISC), 1, INTERLACED },
            { MMIO_CR(VGA_CRTC_MAX_SCAN), 1, 0xc0 } } },
        { "graphics in grey cannot go with the doubled clock",
          { { FORMAT, 2, GRAPHICS(8, GREYSCALE) | DOUBLE_CLOCK } } },
        { "PALETTE_STATE: bit 3 is left set",
          { { PALETTE_STATE, 1, CURSOR_COLOURS } } },
        { NULL, { { FORMAT, 2, GRAPHICS(16, RGB) },
                  { PALETTE_STATE, 1, CURSOR_COLOURS } } },
        { "OVERLAY: the ninth bit must be off", { { OVERLAY, 1, 0x01 } } },
        { "OVERLAY: the key mode must be 0", { { OVERLAY, 1, 0x50 } } },
        { NULL, { { OVERLAY, 1, 0x90 } } },
    };
    g_autoptr(Card) c = card_open(",vgamem_mb=2");

    set_mode(c, 0);
    check_rules(c, rules, ARRAY_SIZE(rules));

    w8(c, PALETTE_STATE, 0x40);
    w16(c, START_BLT_2, 0x0505 | WINDOW_ON);
    step(c, SETTLE);
    g_assert_cmpint(count_logged(c, "bit 6 must be 0"), ==, !model->is_5462);
    g_assert_cmpint(count_logged(c, "STOP_BLT_2: its line must differ"), ==, 1);

    w32(c, MMIO_CONFIG(VS_CONTROL), 0);
    set_mode_12(c);
    set_cr(c, VGA_CRTC_MODE, 0xa2);
    set_cr(c, CR_MISC, INTERLACED);
    step(c, SETTLE);
    g_assert_cmpint(count_logged(c, "modes cannot be interlaced"), ==, 1);
}

static void test_capture_rules(void)
{
    const uint32_t run = VPORT_WIDE | VPORT_RISING | VPORT_ENABLE;
    g_autoptr(Card) c = card_open(",video-bus=rgb565,video-file=%s",
                                  clip_file('p'));
    size_t seen = 0;

    set_mode(c, GRAPHICS(16, RGB));
    if (model->is_5462) {
        w16(c, VPORT_CONTROL, 0x0083);
        step(c, SETTLE);
        assert_news(c, &seen, "VPORT_CONTROL: mode 3 is reserved");
        start_capture(c, 128, 8);
    } else {
        start_capture(c, 128, 0);
        step(c, SETTLE);
        assert_news(c, &seen, NULL);
        w16(c, CAPTURE_Y_STOP, 8);
        step(c, SETTLE);
        assert_news(c, &seen, "the capture mode must be 10b");
        w16(c, VIDEO_Y_START, 2);
        w32(c, VPORT_MODE, run | VPORT_EVEN | VPORT_TELETEXT);
        step(c, SETTLE);
        assert_news(c, &seen, "teletext capture needs YUV");
        w32(c, VPORT_MODE, run | VPORT_EVEN);
    }
    w16(c, BUFFER_X(0), 768);
    step(c, SETTLE);
    assert_news(c, &seen, NULL);
    w16(c, CAPTURE_X_STOP, 129);
    step(c, SETTLE);
    assert_news(c, &seen, "lines end at byte 1026, past the display's pitch");
}

static void write_rdram(Card *c, unsigned megabyte, unsigned reg,
                        uint32_t value)
{
    w16(c, RAMBUS_TRANS, megabyte << 8 | reg);
    w32(c, RAMBUS_DATA, value);
}

static void test_rdrams_not_set_up(void)
{
    enum { ID = 1, MODE = 3, ENABLED = 0x02, ALL = 0x80 };
    g_autoptr(Card) c = card_open_plain();
    size_t seen = 0;

    w16(c, RAC_CONTROL, 0x485f);
    w16(c, RAC_CONTROL, 0x081f);
    step(c, SETTLE);

    /* Both parts are at address 0, where calibration may use them. */
    write_rdram(c, ALL, MODE, ENABLED);
    poke(c, 0, BYTES(1));
    assert_news(c, &seen, NULL);
    poke(c, 2 * MiB, BYTES(2, 3, 4, 5, 6));
    assert_news(c, &seen, "the CPU uses the memory, but the RDRAMs are not");
    assert_memory(c, 2 * MiB, BYTES(2, 3, 4, 5, 6));
    set_up_copy(c);
    w32(c, BLTEXT_EX, XY(8, 4));
    assert_news(c, &seen, "the 2D engine uses the memory");
    set_mode(c, GRAPHICS(16, RGB));
    step(c, SETTLE);
    assert_news(c, &seen, "the display uses the memory");

    w16(c, RAC_CONTROL, 0x485f);
    w16(c, RAC_CONTROL, 0x081f);
    write_rdram(c, 0, ID, 2 << 2);
    write_rdram(c, ALL, MODE, ENABLED);
    poke(c, 2 * MiB, BYTES(1));
    w32(c, BLTEXT_EX, XY(8, 4));
    step(c, SETTLE);
    assert_news(c, &seen, NULL);
}

static void check_is_named(Card *c, QDict *reg, uint32_t bits, const char *name,
                           GString *unnamed)
{
    bool is_mmio = !strcmp(qdict_get_str(reg, "space"), "MMIO");
    unsigned offset = qdict_get_int(reg, "offset");
    unsigned size = qdict_get_int(reg, "size");
    uint32_t value = qdict_get_int(reg, "value");
    g_autofree char *line = g_strdup_printf("card: %s is stored only", name);

    if (is_mmio || !strcmp(qdict_get_str(reg, "space"), "PCI")) {
        for (unsigned i = 1; i <= 4; i++) {
            (is_mmio ? mmio_write : config_write)(c, offset, size,
                                                  value ^ i % 2 * bits);
        }
        if (count_logged(c, line) != 1) {
            g_string_append_printf(unnamed, "%s\n", name);
        }
    }
}

/* Each is named once, but for these settings and those of auto-BLT. */
static void test_stored_features(void)
{
    g_autoptr(GRegex) quiet = g_regex_new(
        "^(LATENCY_TIMER|RIF_CONTROL.*|RAC_CONTROL.*|.*: THRESHOLD|"
        ".*: HSYNC_HIGH|START_BLT_.*)\n", G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(Card) c = card_open_plain();
    g_autoptr(QList) registers = card_registers(c);
    g_autoptr(GString) unnamed = g_string_new(NULL);
    g_autofree char *others = NULL;
    const QListEntry *r, *f;

    QLIST_FOREACH_ENTRY(registers, r) {
        QDict *reg = qobject_to(QDict, r->value);
        const char *name = qdict_get_str(reg, "name");

        if (!strcmp(qdict_get_str(reg, "support"), "stored only")) {
            check_is_named(c, reg, qdict_get_int(reg, "writable"), name,
                           unnamed);
        }
        QLIST_FOREACH_ENTRY(qdict_get_qlist(reg, "fields"), f) {
            QDict *field = qobject_to(QDict, f->value);
            g_autofree char *both = g_strconcat(
                name, ": ", qdict_get_str(field, "name"), NULL);

            if (qdict_get_bool(field, "stored-only")) {
                check_is_named(c, reg, qdict_get_int(field, "mask"), both,
                               unnamed);
            }
        }
    }
    others = g_regex_replace(quiet, unnamed->str, -1, 0, "", 0, NULL);
    g_assert_cmpstr(others, ==, "");
    g_assert_cmpint(count_logged(c, "MISC_CONTROL: CSYNC is stored"), ==, 1);
    g_assert_cmpint(count_logged(c, "CSLC is stored") +
                    count_logged(c, "TLUT_LOAD is stored"), ==,
                    model->is_5462 ? 0 : 2);
}

static void test_wide_accesses(void)
{
    g_autoptr(Card) c = card_open_plain();
    size_t seen = 0;

    r32(c, PALETTE_STATE);
    r32(c, STATUS);
    w32(c, MMIO_CR(VGA_CRTC_OFFSET), 0x80);
    assert_news(c, &seen, NULL);
    r32(c, MULTI_BUFFER);
    assert_news(c, &seen, model->is_5462 ? "known at MMIO 0x148" : NULL);
    w32(c, COLOR_KEY, 0x100);
    assert_news(c, &seen, "no register is known at MMIO 0xb9");
}

static void assert_black_because(Card *c, const char *why)
{
    g_autofree char *info = qtest_hmp(c->qts, "info laguna");
    g_autofree char *line = g_strconcat("the picture is black: ", why, NULL);

    assert_contains(info, line);
}

static void assert_not_black(Card *c)
{
    g_autoptr(QDict) state = card_state(c);

    g_assert_false(qdict_haskey(state, "black-because"));
}

static void test_black_packed(void)
{
    g_autoptr(Card) c = card_in_mode(0);

    assert_black_because(c, "the palette is empty; the memory is all zero");
    put_pixel(c, WIDTH - 1, HEIGHT - 1, 8, 1);
    assert_black_because(c, "the palette is empty\r");
    set_colour(c, 1, 0x804000);
    assert_black_because(c, "the pixel mask and the palette's width");
    set_colour(c, 2, 0x3f0000);
    assert_black_because(c, "each pixel in memory stands for a black colour");
    set_colour(c, 1, 0x000001);
    assert_not_black(c);

    w8(c, MMIO_DAC_MASK, 0);
    assert_black_because(c, "the pixel mask (DAC_MASK) is 0\r");
    w8(c, MMIO_DAC_MASK, 0xff);
    w8(c, PALETTE_STATE, CURSOR_COLOURS);
    assert_black_because(c, "PALETTE_STATE[3] (B0h) is set");
    w8(c, PALETTE_STATE, 0);

    set_window(c, 0, 0, WIDTH, HEIGHT);
    w8(c, OVERLAY, 0x40);
    assert_black_because(c, "the video window is black");
    w8(c, START_BLT_2, 0);

    set_colour(c, 1, 0);
    set_colour(c, 2, 0);
    w16(c, FORMAT, GRAPHICS(16, RGB) | GRAPHICS_GAMMA);
    assert_black_because(c, "gamma is on, and its table is empty\r");
    w16(c, FORMAT, GRAPHICS(16, RGB));
    assert_not_black(c);
    show_from(c, MiB);
    assert_black_because(c, "the memory is all zero where the start address");
}

static void test_black_vga(void)
{
    g_autoptr(Card) c = card_open_plain();

    set_mode_12(c);
    set_colour(c, 15, 0x3f3f3f);
    assert_black_because(c, "the memory is all zero\r");
    bus_w8(c, VGA_WINDOW + 40, 0xff);
    assert_not_black(c);
    set_ar(c, VGA_ATC_PLANE_ENABLE, 0);
    assert_black_because(c, "the attribute registers and the pixel mask");
    set_ar(c, VGA_ATC_PLANE_ENABLE, 0x0f);
    set_cr(c, VGA_CRTC_V_SYNC_END, 0x0c);
    set_cr(c, VGA_CRTC_H_BLANK_START, 20);
    set_cr(c, VGA_CRTC_H_BLANK_END, 0x92);
    assert_black_because(c, "the CRTC's blanking");
}

void add_mistake_cases(void)
{
    add_case("mistakes/blits", test_blits);
    add_case("mistakes/display-rules", test_display_rules);
    add_case("mistakes/capture-rules", test_capture_rules);
    add_case("mistakes/rdrams", test_rdrams_not_set_up);
    add_case("mistakes/stored-features", test_stored_features);
    add_case("mistakes/wide-accesses", test_wide_accesses);
    add_case("mistakes/black-packed", test_black_packed);
    add_case("mistakes/black-vga", test_black_vga);
}
