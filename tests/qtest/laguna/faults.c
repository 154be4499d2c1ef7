/*
 * QTests: a slow engine, and the faults that qom-set causes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"
#include "stream.h"

#define BUSY          0x07
#define QUEUE_ENTRIES 25
#define FILL          0x110700f0 /* BLTDEF and DRAWDEF */
#define FROM_HOST     0x112000cc
#define FOR_HOST      0x201000cc
#define US            1000
#define IRQ_ARMED     0x1c
#define IRQ_CLEARED   0x0c
#define SENSE         0x10
#define EDID_WRITE    0xa0
#define EDID_WIDTH    56

#define set(c, name, format, value)                                     \
    qtest_qmp_assert_success((c)->qts, "{'execute': 'qom-set', "        \
        "'arguments': {'path': 'card', 'property': %s, 'value': " format "}}", \
        name, value)

/* At 1 MB a second, each byte takes a microsecond. */
static Card *open_slow(void)
{
    Card *c = card_open(",vgamem_mb=1,romfile=,engine-rate=1");

    set_engine(c, 8);
    return c;
}

static void start_fill(Card *c, unsigned y, uint8_t colour)
{
    w32(c, DRAWDEF, FILL);
    w32(c, BGCOLOR, colour);
    w32(c, OP0_RDRAM, XY(0, y));
    w32(c, BLTEXT_EX, XY(100, 10));
}

static void test_blits_take_time(void)
{
    g_autoptr(Card) c = open_slow();

    start_fill(c, 0, 1);
    assert_hex(r8(c, STATUS), BUSY);
    g_assert_cmpint(r8(c, QFREE), ==, QUEUE_ENTRIES);
    start_fill(c, 10, 2);
    g_assert_cmpint(r8(c, QFREE), ==, QUEUE_ENTRIES - 4);

    step_to(c, 1000 * US - 1);
    assert_memory(c, 0, BYTES(0));
    c = migrate_machine(c);
    step(c, 1);
    assert_memory(c, 9 * PITCH + 99, BYTES(1, 0));
    assert_memory(c, 10 * PITCH, BYTES(0));
    g_assert_cmpint(r8(c, QFREE), ==, QUEUE_ENTRIES);
    step_to(c, 2000 * US - 1);
    assert_hex(r8(c, STATUS), BUSY);
    step(c, 1);
    assert_hex(r8(c, STATUS), 0);
    assert_memory(c, 10 * PITCH, BYTES(2));
}

static void test_forgetting_to_wait(void)
{
    g_autoptr(Card) c = card_open_plain();

    set_engine(c, 8);
    for (unsigned rate = 0; rate <= 50; rate += 50) {
        set(c, "engine-rate", "%u", rate);
        start_fill(c, 0, 1);
        poke(c, 0, BYTES(9));
        step(c, MS);
        assert_memory(c, 0, BYTES(rate ? 1 : 9));
    }

    /* Work that has begun keeps its time, and later work its order. */
    start_fill(c, 0, 2);
    set(c, "engine-rate", "%u", 0);
    start_fill(c, 0, 3);
    step(c, 20 * US - 1);
    assert_hex(r8(c, STATUS), BUSY);
    step(c, 1);
    assert_hex(r8(c, STATUS), 0);
    assert_memory(c, 0, BYTES(3));
}

/* On a card the bus holds such writes back: none is lost, nor any time. */
static void test_full_queue(void)
{
    g_autoptr(Card) c = open_slow();

    for (unsigned n = 0; n < 20; n++) {
        start_fill(c, 10 * n, n + 1);
    }
    g_assert_cmpint(r8(c, QFREE), <, 4);
    step_to(c, 20 * MS - 1);
    assert_hex(r8(c, STATUS), BUSY);
    step(c, 1);
    assert_hex(r8(c, STATUS), 0);
    for (unsigned n = 0; n < 20; n++) {
        assert_memory(c, 10 * n * PITCH, BYTES(n + 1));
    }
}

static void test_slow_host_data(void)
{
    g_autoptr(Card) c = open_slow();

    w32(c, DRAWDEF, FROM_HOST);
    w32(c, BLTEXT_EX, XY(4, 2));
    w32(c, HOSTDATA, 0x04030201);
    w32(c, HOSTDATA, 0x08070605);
    g_assert_cmpint(r8(c, QFREE), ==, QUEUE_ENTRIES - 1);
    assert_memory(c, 0, BYTES(0));
    c = migrate_machine(c);
    step(c, 4 * US);
    assert_memory(c, 0, BYTES(1, 2, 3, 4));
    assert_memory(c, PITCH, BYTES(0));

    /* A read for the host waits for what came before it. */
    w32(c, DRAWDEF, FOR_HOST);
    w32(c, OP1_RDRAM, XY(0, 1));
    w32(c, BLTEXT_EX, XY(4, 1));
    assert_hex(r32(c, HOSTDATA), 0x08070605);
}

/* The low byte of the preferred width, or -1 if no monitor answers */
static int ask_monitor(Card *c)
{
    int width = -1;

    i2c_start(c, DDC);
    if (i2c_put(c, DDC, EDID_WRITE)) {
        i2c_put(c, DDC, EDID_WIDTH);
        i2c_start(c, DDC);
        i2c_put(c, DDC, EDID_WRITE | 1);
        width = i2c_get(c, DDC, false);
    }
    i2c_stop(c, DDC);
    return width;
}

static void test_monitor(void)
{
    g_autoptr(Card) c = card_open(",romfile=");
    g_autofree char *refusal = qtest_hmp(c->qts, "qom-set card xres 100");

    assert_contains(refusal, "xres must be 320 to 2048");
    g_assert_cmpint(ask_monitor(c), ==, 1024 % 256);
    set(c, "monitor-connected", "%i", false);
    set(c, "xres", "%u", 800);
    set(c, "yres", "%u", 600);
    c = migrate_machine(c);
    g_assert_cmpint(ask_monitor(c), ==, -1);
    assert_hex(in(c, VGA_MIS_W) & SENSE, 0);

    set(c, "monitor-connected", "%i", true);
    g_assert_cmpint(ask_monitor(c), ==, 800 % 256);
    assert_hex(in(c, VGA_MIS_W) & SENSE, SENSE);
}

static void test_lost_signal(void)
{
    g_autoptr(Card) c = card_open(",romfile=,video-file=%s", clip_file('p'));

    set_mode(c, GRAPHICS(8, GREYSCALE));
    start_capture(c, CLIP_WIDTH, CLIP_HEIGHT);
    set(c, "video-signal", "%i", false);
    c = migrate_machine(c);
    step_to(c, 3 * CLIP_FRAME_NS + MS);
    assert_memory(c, 0, BYTES(0, 0));

    /* The clip has run on, and the frame that is under way is missed. */
    set(c, "video-signal", "%i", true);
    step_to(c, 4 * CLIP_FRAME_NS + MS);
    assert_memory(c, 0, BYTES(0, 0));
    step_to(c, 5 * CLIP_FRAME_NS + MS);
    assert_clip_line(c, 0, 4 % CLIP_FRAMES, 0);
}

static void test_dropped_interrupt(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(8, GREYSCALE));

    set_cr(c, VGA_CRTC_V_SYNC_END, IRQ_ARMED);
    set(c, "irq-fault", "%s", "drop");
    c = migrate_machine(c);
    step(c, FRAME_NS);
    g_assert_false(irq_is_raised(c));
    for (unsigned frame = 0; frame < 2; frame++) {
        step(c, FRAME_NS);
        g_assert_true(irq_is_raised(c));
        set_cr(c, VGA_CRTC_V_SYNC_END, IRQ_CLEARED);
        set_cr(c, VGA_CRTC_V_SYNC_END, IRQ_ARMED);
    }
}

static void test_dropped_field_interrupt(void)
{
    g_autoptr(Card) c = card_open(",video-file=%s,irq-fault=drop",
                                  clip_file('p'));

    start_capture(c, CLIP_WIDTH, CLIP_HEIGHT);
    w32(c, VPORT_MODE, r32(c, VPORT_MODE) | VPORT_ENABLE | VPORT_IRQ_ENABLE);
    step_to(c, CLIP_FRAME_NS);
    g_assert_false(irq_is_raised(c));
    step_to(c, 2 * CLIP_FRAME_NS);
    g_assert_true(irq_is_raised(c));
}

static void test_spurious_interrupt(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(8, GREYSCALE));
    g_autofree char *refusal = qtest_hmp(c->qts, "qom-set card irq-fault x");

    assert_contains(refusal, "none, drop or spurious");
    set(c, "irq-fault", "%s", "spurious");
    step(c, 2 * FRAME_NS);
    look(c);
    g_assert_true(irq_is_raised(c));
    assert_hex(in(c, VGA_MIS_W), SENSE);
    g_assert_false(irq_is_raised(c));
}

void add_fault_cases(void)
{
    add_case("faults/blits-take-time", test_blits_take_time);
    add_case("faults/forgetting-to-wait", test_forgetting_to_wait);
    add_case("faults/full-queue", test_full_queue);
    add_case("faults/slow-host-data", test_slow_host_data);
    add_case("faults/monitor", test_monitor);
    add_case("faults/lost-signal", test_lost_signal);
    add_case("faults/dropped-interrupt", test_dropped_interrupt);
    if (!model->is_5462) {
        add_case("faults/dropped-field-interrupt",
                 test_dropped_field_interrupt);
    }
    add_case("faults/spurious-interrupt", test_spurious_interrupt);
}
