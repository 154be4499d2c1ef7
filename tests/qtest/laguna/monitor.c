/*
 * QTests: the monitor's view, trace events, and the checks of a driver
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define SETTLE (100 * MS)

static void test_info(void)
{
    static const char *const lines[] = {
        "card (/machine/peripheral/card)", "mode: 640x480",
        "pixel clock: 25.180 MHz", "refresh: 59.95 Hz", "format: RGB 5:6:5",
        "pitch: 1280", "tile-width=128, tiles-per-line=10",
        "start address: 0x4000", "format=YUV 4:2:2, x-end=64, x-start=8",
        "enabled=yes, x=3, y=4", "V-Port: address=0x0, buffer=0, enabled=yes",
        "kind=pattern", "bytes-left=24, pitch=1280, state=waiting for host",
        "raised=no",
    };
    g_autoptr(Card) c = card_open(",video-pattern=on");
    g_autofree char *info = NULL, *blank = NULL, *registers = NULL;
    g_autoptr(QDict) state = NULL;

    set_mode(c, GRAPHICS(16, RGB) | VIDEO(16, YUV422));
    set_timing(c, &(Timing) { 640, 480, 800, 525, 490, 2 });
    set_pitch(c, 1280);
    set_start(c, 0x4000);
    set_tiling(c, 10, false, 2);
    set_window(c, 8, 9, 64, 65);
    w16(c, MISC_CONTROL, CURSOR_ON);
    w32(c, CURSOR_X, XY(3, 4));
    start_capture(c, 0, 0);
    w32(c, DRAWDEF, 0x112000cc);
    w32(c, BLTEXT_EX, XY(5, 3));
    step(c, FRAME_NS);

    info = qtest_hmp(c->qts, "info laguna");
    for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
        assert_contains(info, lines[i]);
    }
    g_assert_null(strstr(info, "blank"));
    state = card_state(c);
    g_assert_cmpstr(qdict_get_str(state, "mode"), ==, "640x480");
    g_assert_cmpstr(qdict_get_str(state, "model"), ==, model->name);
    g_assert_cmpint(qdict_get_int(state, "pixel-clock-hz"), ==, 25180248);

    registers = qtest_hmp(c->qts, "info laguna -r");
    assert_contains(registers, "FORMAT             0x141a VIDEO_GAMMA=0 "
                    "VIDEO_FORMAT=5 VIDEO_DEPTH=1");

    w16(c, FORMAT, GRAPHICS(8, RGB));
    blank = qtest_hmp(c->qts, "info laguna");
    assert_contains(blank, "the screen is blank: the depth and the pixel");
}

static void test_info_lists_cards_by_slot(void)
{
    QTestState *qts = qtest_initf("%s -device laguna,id=b,addr=6,vga=off "
                                  "-device laguna,id=c,addr=7,vga=off "
                                  "-device cirrus-gd5446,id=d,addr=8 "
                                  "-device laguna,id=a,addr=5,vga=off",
                                  board_options());
    g_autofree char *info = qtest_hmp(qts, "info laguna");

    g_assert_true(g_regex_match_simple("/a\\).*/b\\).*/c\\).*/d\\)", info,
                                       G_REGEX_DOTALL, 0));
    qtest_quit(qts);
}

static void test_info_without_a_card(void)
{
    QTestState *qts = qtest_initf("%s -vga none", board_options());
    g_autofree char *info = qtest_hmp(qts, "info laguna");

    assert_contains(info, "Add -device laguna");
    qtest_quit(qts);
}

/* Every register whose reading has an effect is ready to show it. */
static void test_looking_changes_nothing(void)
{
    g_autoptr(Card) c = card_in_mode(0);

    set_colour(c, 5, 0x010203);
    out(c, VGA_PEL_IR, 5);
    in(c, VGA_IS1_RC);
    out(c, VGA_ATT_W, DISPLAY_ON);
    poke(c, 0, BYTES(1, 2, 3, 4));
    set_engine(c, 8);
    w32(c, DRAWDEF, 0x201000cc);
    w32(c, BLTEXT_EX, XY(4, 1));
    step(c, 490.5 * LINE_NS);

    g_free(qtest_hmp(c->qts, "info laguna -r"));
    qobject_unref(card_registers(c));
    assert_hex(in(c, VGA_PEL_D), 1);
    assert_hex(cr(c, CR_TOGGLE), 0x80);
    assert_hex(r32(c, HOSTDATA), 0x04030201);
    assert_hex(r16(c, RIF_CONTROL), 0x4003);
    assert_hex(r8(c, MULTI_BUFFER) & IN_VSYNC, model->is_5462 ? 0 : IN_VSYNC);
}

static void test_help(void)
{
    static const char *const properties[] = {
        "model", "vgamem_mb", "vga", "irq", "xres", "yres", "video-file",
        "video-chardev", "video-pattern", "video-bus",
    };
    g_autofree char *help = run_qemu("-device laguna,help", true);

    for (size_t i = 0; i < ARRAY_SIZE(properties); i++) {
        g_autofree char *line = g_strdup_printf("\n  %s=<\\w+> +- [A-Z]\\w+ ",
                                                properties[i]);

        g_assert_true(g_regex_match_simple(line, help, 0, 0));
    }
}

static void test_trace(void)
{
    static const char *const events[] = {
        "laguna_reg_write pipeline: FORMAT = 0x1400",
        "laguna_reg_read engine: QFREE is 0x19",
        "laguna_reg_write vga: GR08 = 0x5a",
        "laguna_reg_read crtc: STATUS1 is ",
        "laguna_mode blank: bit 5",
        "laguna_mode 128x96, RGB 5:6:5, pitch 1024, 25.180 MHz, 59.95 Hz",
        "laguna_blit BLTDEF 0x1170 DRAWDEF 0x00cc at 1,2 size 3x4 pixels, "
        "OP1 5,6 OP2 0,0 pitch 1024, 16 bpp, FGCOLOR 0x00000000 "
        "BGCOLOR 0x12341234 BITMASK 0xffffffff",
        "laguna_vport_field field 1 has ended",
        "laguna_vport_capture odd field to buffer 0 at 0x0",
        "laguna_flip start address now shows 0x800",
        "laguna_irq INTA# 1",
    };
    g_autoptr(Card) c = card_open(",video-pattern=on -trace laguna_*");
    g_autofree char *log = NULL;

    set_mode(c, GRAPHICS(16, RGB));
    r8(c, QFREE);
    set_gr(c, 8, 0x5a);
    in(c, VGA_IS1_RC);
    set_engine(c, 16);
    w32(c, BGCOLOR, 0x12341234);
    w32(c, OP1_RDRAM, XY(5, 6));
    w32(c, DRAWDEF, 0x117000cc);
    w32(c, OP0_RDRAM, XY(1, 2));
    w32(c, BLTEXT_EX, XY(3, 4));
    start_capture(c, 8, 8);
    set_cr(c, CR_MISC, LATCH_START);
    set_start(c, 0x800);
    set_cr(c, VGA_CRTC_V_SYNC_END, 0x1c);
    step(c, 40 * MS);
    log = card_log(c);
    for (size_t i = 0; i < ARRAY_SIZE(events); i++) {
        assert_contains(log, events[i]);
    }
    g_assert_cmpint(count_in(log, "laguna_mode 128x96"), ==, 1);
}

typedef struct Write {
    uint16_t offset;
    uint8_t size;
    uint32_t value;
} Write;

static void apply(Card *c, const Write *writes)
{
    for (; writes->size; writes++) {
        mmio_write(c, writes->offset, writes->size, writes->value);
    }
}

/* The first write of each breaks the rule; the others set the scene. */
static void test_rules(void)
{
    const struct {
        const char *message;
        Write writes[4];
    } rules[] = {
        { "FORMAT: graphics format 5 cannot go with a depth of 32 bpp",
          { { FORMAT, 2, GRAPHICS(32, YUV422) }, { START_BLT_2, 1, 0 } } },
        { "FORMAT: video format 0 cannot go with a depth of 16 bpp",
          { { FORMAT, 2, GRAPHICS(16, RGB) | VIDEO(16, PALETTIZED) } } },
        { "FORMAT: a video depth of 32 bpp cannot go with a graphics depth",
          { { FORMAT, 2, GRAPHICS(16, RGB) | VIDEO(32, RGB) } } },
        { "cannot go with the doubled clock",
          { { FORMAT, 2, GRAPHICS(24, RGB) | VIDEO(24, RGB) | DOUBLE_CLOCK },
            { START_BLT_2, 1, 0 } } },
        { "SR0E, SR1E: a pixel clock of 180.409 MHz is above",
          { { MMIO_SR0E, 1, 10 << 1 }, { MMIO_MISC, 1, 0xef } } },
        { "CONTROL, TILE_CTRL: the engine's tiling (9 tiles of 128 bytes",
          { { TILE_CTRL, 1, 9 } } },
        { "runs outside the 2 MB of memory from its start address",
          { { MMIO_CR(CR_START_EXTENSION), 1, 0x08 } } },
        { "CR1B: the frame lies outside the first 256 KB",
          { { MMIO_CR(CR_EXTENDED), 1, 0x21 } } },
        { "CURSOR_ADDRESS: the cursor at 0x200000 is outside",
          { { CURSOR_ADDRESS, 2, 0x2000 }, { MISC_CONTROL, 2, CURSOR_ON } } },
        { "Y_END_2: line 526 is past the vertical total of 525",
          { { Y_END_2, 2, 526 } } },
        { "BUFFER_0_Y: the capture buffer runs outside",
          { { BUFFER_Y(0), 2, 2041 } } },
        { "CAPTURE_X_STOP: 0 to 7 is off this bus's granularity of 2 clocks",
          { { CAPTURE_X_STOP, 2, 7 } } },
    };

    for (size_t i = 0; i < ARRAY_SIZE(rules); i++) {
        g_autoptr(Card) c = card_open(",vgamem_mb=2");
        const Write *cause = rules[i].writes;
        uint32_t good;

        set_mode(c, GRAPHICS(16, RGB) | VIDEO(16, YUV422));
        set_tiling(c, 8, false, 1);
        set_window(c, 0, 0, 8, 525);
        start_capture(c, 8, 8);
        good = mmio_read(c, cause->offset, cause->size);

        /* A passing state raises nothing. */
        apply(c, cause);
        step(c, 15 * MS);
        mmio_write(c, cause->offset, cause->size, good);
        step(c, SETTLE);
        g_assert_cmpint(count_logged(c, "card:"), ==, 0);

        for (unsigned times = 1; times <= 2; times++) {
            apply(c, cause);
            step(c, SETTLE);
            apply(c, cause);
            step(c, SETTLE);
            g_assert_cmpint(count_logged(c, rules[i].message), ==, times);
            g_assert_cmpint(count_logged(c, "card:"), ==, times);
            mmio_write(c, cause->offset, cause->size, good);
            step(c, SETTLE);
        }
    }
}

static void test_rules_wait_while_blank(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(8, RGB));

    set_sr(c, VGA_SEQ_CLOCK_MODE, 0x20);
    step(c, 10 * SETTLE);
    g_assert_cmpint(count_logged(c, "card:"), ==, 0);
    w16(c, FORMAT, GRAPHICS(16, RGB555));
    set_sr(c, VGA_SEQ_CLOCK_MODE, 0);
    step(c, SETTLE);
    g_assert_cmpint(count_logged(c, "has no RGB 5:5:5"), ==, model->is_5462);
}

/* A driver that has no use for the engine leaves its pitch at 0. */
static void test_unused_engine_needs_no_tiling(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(16, RGB));

    set_tiling(c, 8, false, 1);
    w8(c, TILE_CTRL, 0);
    step(c, SETTLE);
    g_assert_cmpint(count_logged(c, "card:"), ==, 0);
}

static void test_mistaken_accesses(void)
{
    g_autoptr(Card) c = card_open_plain();

    for (unsigned times = 1; times <= 2; times++) {
        set_sr(c, SR_MODE, 1);
        w16(c, FORMAT, 0x1400);
        w16(c, FORMAT, 0x3400);
        assert_hex(r16(c, FORMAT), 0x3400);
        w8(c, times == 1 ? PALETTE_STATE : MMIO_CR(CR_MISC),
           times == 1 ? DAC_OFF : 0x04);
        get_colour(c, 1);
        w16(c, CURSOR_X, 0x8001);
        w16(c, CURSOR_X, 0x8002);
        g_assert_cmpint(count_logged(c, "FORMAT: it may be written only while "
                                     "SR7[0] is 0"), ==, times);
        g_assert_cmpint(count_logged(c, "DAC_DATA: the palette must not"), ==,
                        times);
        g_assert_cmpint(count_logged(c, "CURSOR_X: reserved bits 0x8000"), ==,
                        times);

        set_sr(c, SR_MODE, 0);
        w16(c, FORMAT, 0);
        w8(c, PALETTE_STATE, 0);
        get_colour(c, 1);
        w16(c, CURSOR_X, 0);
    }
    /* Writing back what was read is no mistake. */
    w32(c, MMIO_CONFIG(VS_CONTROL), r32(c, MMIO_CONFIG(VS_CONTROL)));
    w8(c, PALETTE_STATE, r8(c, PALETTE_STATE));
    g_assert_cmpint(count_logged(c, "card:"), ==, 6);
}

void add_monitor_cases(void)
{
    add_case("monitor/info", test_info);
    add_case("monitor/several-cards", test_info_lists_cards_by_slot);
    add_case("monitor/no-card", test_info_without_a_card);
    add_case("monitor/looking", test_looking_changes_nothing);
    add_case("monitor/help", test_help);
    add_case("monitor/trace", test_trace);
    add_case("monitor/rules", test_rules);
    add_case("monitor/rules-wait", test_rules_wait_while_blank);
    add_case("monitor/unused-engine", test_unused_engine_needs_no_tiling);
    add_case("monitor/mistaken-accesses", test_mistaken_accesses);
}
