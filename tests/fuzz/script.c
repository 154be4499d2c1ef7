/*
 * Any bytes, read as a script of guest accesses, clock steps and refreshes
 *
 * Registers are picked from the card's own table, so that this serves any chip
 * and few steps fall on nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/display/laguna/card/units.h"
#include "io/channel-buffer.h"
#include "migration/qemu-file.h"
#include "qapi/error.h"
#include "qemu/error-report.h"
#include "qom/qom-qobject.h"
#include "script.h"

/* The most that a text console holds */
#define TEXT_CELLS (160 * 100)

/* The same on every chip */
#define SR_EXTENDED_MODE        0x07
#define SR_EXTENDED_MODE_PACKED 0x01

static CLCard *card;
static PCIDevice *pci;
static unsigned register_bar;
static bool has_pattern;

void script_open_card(const char *device)
{
    g_autofree char *options = g_strdup_printf("-device %s,id=card,romfile=",
                                               device);

    machine_start(options);
    pci = machine_card("card");
    card = CL_CARD(pci);
    has_pattern = card->video.pattern;
    register_bar = pci->io_regions[1].size < pci->io_regions[0].size;
}

static void set_property(const char *name, const char *value)
{
    if (object_property_find(OBJECT(pci), name)) {
        object_property_parse(OBJECT(pci), name, value, &error_abort);
    }
}

void script_reset_card(void)
{
    set_property("video-pattern", has_pattern ? "on" : "off");
    set_property("video-signal", "on");
    set_property("monitor-connected", "on");
    set_property("irq-fault", "none");
    set_property("engine-rate", "0");
    machine_map(pci);
    cl_card_reset(card);
}

static uint32_t take(Script *script, unsigned bytes)
{
    uint32_t value = 0;

    for (unsigned i = 0; i < bytes && script->left; i++, script->left--) {
        value |= (uint32_t)*script->data++ << 8 * i;
    }
    return value;
}

static void note(const Script *script, ScriptWork work)
{
    if (script->done) {
        script->done(work);
    }
}

static void write_place(CLSpace space, unsigned offset, unsigned size,
                        uint32_t value)
{
    static const uint16_t index_ports[CL_SPACES] = {
        [CL_SR] = VGA_SEQ_I, [CL_GR] = VGA_GFX_I, [CL_CR] = VGA_CRT_IC,
    };

    switch (space) {
    case CL_MMIO:
        bus_write(bar_base(pci, register_bar) + offset, size, value);
        break;
    case CL_PORT:
        cpu_outb(offset, value);
        break;
    case CL_CONFIG:
        config_write(pci, offset, size, value);
        break;
    case CL_AR:
        cpu_inb(VGA_IS1_RC);
        cpu_outb(VGA_ATT_W, R_ARX_DISPLAY_ON_MASK | offset);
        cpu_outb(VGA_ATT_W, value);
        break;
    default:
        cpu_outw(index_ports[space], value << 8 | offset);
    }
}

static const CLReg *pick_register(Script *script)
{
    return &card->regs.entries[take(script, 2) % card->regs.count].reg;
}

/* That is slow, and has its own step. */
static bool moves_bars(const CLReg *reg)
{
    return reg->space == CL_CONFIG && reg->offset < PCI_CONFIG_HEADER_SIZE;
}

static unsigned write_known(Script *script, uint32_t bits)
{
    const CLReg *reg = pick_register(script);

    if (!moves_bars(reg)) {
        write_place(reg->space, reg->offset, reg->size,
                    take(script, reg->size) & bits);
    }
    return 1;
}

static unsigned write_register(Script *script)
{
    return write_known(script, UINT32_MAX);
}

/* Places and extents are mostly of use when they are small. */
static unsigned write_small(Script *script)
{
    return write_known(script, 0x003f007f);
}

static unsigned access_bus(Script *script, hwaddr base, uint64_t size)
{
    uint8_t how = take(script, 1);
    hwaddr address = base + take(script, size > UINT16_MAX ? 4 : 2) % size;
    unsigned bytes = 1 << how % 4;

    if (how & 4) {
        bus_read(address, bytes);
    } else {
        bus_write(address, bytes, take(script, MIN(bytes, 4)) * 0x100000001);
    }
    return 1;
}

static unsigned access_bar(Script *script)
{
    unsigned bar = take(script, 1) % 2;

    return access_bus(script, bar_base(pci, bar), pci->io_regions[bar].size);
}

static unsigned access_registers(Script *script)
{
    return access_bus(script, bar_base(pci, register_bar), CL_SPACE_SIZE);
}

static unsigned access_window(Script *script)
{
    return access_bus(script, QEMU_PCI_VGA_MEM_BASE, QEMU_PCI_VGA_MEM_SIZE);
}

static unsigned access_port(Script *script)
{
    uint8_t how = take(script, 1);
    unsigned port = QEMU_PCI_VGA_IO_LO_BASE + take(script, 1) % 0x30;

    if (how & 2) {
        cpu_inb(port);
    } else if (how & 1) {
        cpu_outw(port, take(script, 2));
    } else {
        cpu_outb(port, take(script, 1));
    }
    return 1;
}

static unsigned access_config(Script *script)
{
    uint8_t how = take(script, 1), offset = take(script, 1);
    unsigned size = 1 << how % 3;

    config_read(pci, offset, size);
    config_write(pci, offset, size, take(script, size));
    if (how & 0xf0) {
        machine_map(pci);
    }
    return 1;
}

/* Many dwords to or from one place, as for a blit's data */
static unsigned burst(Script *script)
{
    uint8_t how = take(script, 1);
    unsigned count = take(script, 1) + 1, bar = register_bar ^ (how >> 1 & 1);
    hwaddr address = bar_base(pci, bar) +
                     take(script, 1) * (pci->io_regions[bar].size / 256);
    uint32_t value = take(script, 4);

    for (unsigned i = 0; i < count; i++, value = value * 5 + 1) {
        if (how & 1) {
            bus_read(address, 4);
        } else {
            bus_write(address, 4, value);
        }
        note(script, SCRIPT_ACCESS);
    }
    return count;
}

/* Drawing through the VGA's window, which may then turn into RAM */
static unsigned draw_in_window(Script *script)
{
    unsigned count = take(script, 1) + 1, step = take(script, 1);
    unsigned offset = take(script, 2) * 2, size = 1 << take(script, 1) % 3;
    uint32_t value = take(script, 4);

    for (unsigned i = 0; i < count; i++, offset += step) {
        bus_write(QEMU_PCI_VGA_MEM_BASE + offset % QEMU_PCI_VGA_MEM_SIZE, size,
                  value + i);
        note(script, SCRIPT_ACCESS);
    }
    return count;
}

/* A small picture with a running beam, which chance would seldom set up */
static unsigned start_beam(void)
{
    static const uint8_t crtc[][2] = {
        { VGA_CRTC_V_SYNC_END, 0x32 }, { VGA_CRTC_H_TOTAL, 95 },
        { VGA_CRTC_H_DISP, 15 }, { VGA_CRTC_V_TOTAL, 200 },
        { VGA_CRTC_OVERFLOW, 0 }, { VGA_CRTC_V_SYNC_START, 176 },
        { VGA_CRTC_V_DISP_END, 47 }, { VGA_CRTC_OFFSET, 32 },
        { VGA_CRTC_LINE_COMPARE, 0xff }, { VGA_CRTC_MODE, 0xe3 },
    };

    write_place(CL_PORT, VGA_MIS_W, 1, VGA_MIS_COLOR | VGA_MIS_ENB_MEM_ACCESS);
    for (size_t i = 0; i < ARRAY_SIZE(crtc); i++) {
        write_place(CL_CR, crtc[i][0], 1, crtc[i][1]);
    }
    write_place(CL_SR, VGA_SEQ_CLOCK_MODE, 1, VGA_SR01_CHAR_CLK_8DOTS);
    write_place(CL_AR, VGA_ATC_PLANE_ENABLE, 1, 0x0f);
    return ARRAY_SIZE(crtc) + 3;
}

void script_show_something(bool packed)
{
    start_beam();
    write_place(CL_SR, SR_EXTENDED_MODE, 1, packed * SR_EXTENDED_MODE_PACKED);
}

/* Text, planar, chain-4 or packed; with room for a border, and maybe wide */
static unsigned show_something(Script *script)
{
    static const struct {
        uint8_t sr4, sr7, gr5, gr6, ar10, cr9, cr14, cr17;
    } modes[] = {
        { 0x02, 0x00, 0x10, 0x02, 0x0c, 0x4f, 0x0f, 0xa3 },
        { 0x06, 0x00, 0x00, 0x05, 0x01, 0x40, 0x00, 0xe3 },
        { 0x0e, 0x00, 0x40, 0x05, 0x41, 0x41, 0x40, 0xa3 },
        { 0x0e, 0x01, 0x40, 0x05, 0x01, 0x40, 0x00, 0xe3 },
        /* The GD5446's deepest, where the widest line fills its buffer */
        { 0x0e, 0x19, 0x40, 0x05, 0x01, 0x41, 0x00, 0xe3 },
    };
    uint8_t how = take(script, 1), n = how % ARRAY_SIZE(modes);
    bool widest = how >= 0xc0;
    const struct {
        CLSpace space;
        uint8_t index, value;
    } writes[] = {
        { CL_SR, VGA_SEQ_RESET, 0x03 },
        { CL_SR, VGA_SEQ_CLOCK_MODE, !(how & 4) * VGA_SR01_CHAR_CLK_8DOTS },
        { CL_SR, VGA_SEQ_PLANE_WRITE, 0x0f },
        { CL_SR, VGA_SEQ_MEMORY_MODE, modes[n].sr4 },
        { CL_SR, SR_EXTENDED_MODE, modes[n].sr7 },
        { CL_GR, VGA_GFX_SR_ENABLE, 0 },
        { CL_GR, VGA_GFX_DATA_ROTATE, 0 },
        { CL_GR, VGA_GFX_MODE, modes[n].gr5 },
        { CL_GR, VGA_GFX_MISC, modes[n].gr6 },
        { CL_GR, VGA_GFX_BIT_MASK, 0xff },
        { CL_AR, VGA_ATC_MODE, modes[n].ar10 },
        { CL_CR, VGA_CRTC_MAX_SCAN, modes[n].cr9 },
        { CL_CR, VGA_CRTC_UNDERLINE, modes[n].cr14 },
        { CL_CR, VGA_CRTC_MODE, modes[n].cr17 },
        { CL_CR, VGA_CRTC_H_TOTAL, widest ? 0xff : 95 },
        { CL_CR, VGA_CRTC_H_DISP, widest ? 0xff : 15 },
        { CL_CR, VGA_CRTC_H_BLANK_START, 17 },
        { CL_CR, VGA_CRTC_H_BLANK_END, 0x82 },
        { CL_CR, VGA_CRTC_H_SYNC_END, 0x80 },
        { CL_CR, VGA_CRTC_V_BLANK_START, 55 },
        { CL_CR, VGA_CRTC_V_BLANK_END, 195 },
    };
    unsigned count = start_beam();

    for (size_t i = 0; i < ARRAY_SIZE(writes); i++) {
        write_place(writes[i].space, writes[i].index, 1, writes[i].value);
    }
    return count + ARRAY_SIZE(writes);
}

/* One timer at a time */
static void pass_time(const Script *script, int64_t ns)
{
    do {
        int64_t due = qemu_clock_deadline_ns_all(QEMU_CLOCK_VIRTUAL,
                                                 QEMU_TIMER_ATTR_ALL);
        int64_t part = due < 0 ? ns : MIN(MAX(due, 1), ns);

        machine_step(part);
        note(script, SCRIPT_TIMER);
        ns -= part;
    } while (ns);
}

static unsigned step_clock(Script *script)
{
    uint8_t how = take(script, 1);

    pass_time(script, (int64_t)take(script, 1) << how % 20);
    return 0;
}

static unsigned refresh(Script *script)
{
    graphic_hw_update(machine_console(pci));
    return 0;
}

/* A register goes to and fro on the beam, for some frames of a small mode. */
static unsigned race_beam(Script *script)
{
    const CLReg *reg = pick_register(script);
    unsigned count = 2 + take(script, 1) % 32;
    int64_t pause = take(script, 1) * 8 * SCALE_US;
    uint32_t values[] = { take(script, reg->size), take(script, reg->size) };

    for (unsigned i = 0; i < count && !moves_bars(reg); i++) {
        write_place(reg->space, reg->offset, reg->size, values[i % 2]);
        note(script, SCRIPT_ACCESS);
        pass_time(script, pause);
    }
    refresh(script);
    note(script, SCRIPT_REFRESH);
    return moves_bars(reg) ? 0 : count;
}

/* As QEMU's curses display does */
static void refresh_as_text(void)
{
    static console_ch_t text[TEXT_CELLS];

    graphic_hw_text_update(machine_console(pci), text);
}

static unsigned look(Script *script)
{
    if (take(script, 1) % 2) {
        refresh_as_text();
    } else {
        qobject_unref(object_property_get_qobject(OBJECT(pci), "state",
                                                  &error_abort));
    }
    return 0;
}

/* What a user may do with qom-set while the guest runs */
static unsigned meddle(Script *script)
{
    static const char *const changes[][2] = {
        { "engine-rate", "0" }, { "engine-rate", "1" },
        { "engine-rate", "200" },
        { "video-signal", "on" }, { "video-signal", "off" },
        { "monitor-connected", "on" }, { "monitor-connected", "off" },
        { "irq-fault", "drop" }, { "irq-fault", "spurious" },
    };
    unsigned n = take(script, 1) % (ARRAY_SIZE(changes) + 1);

    if (n < ARRAY_SIZE(changes)) {
        set_property(changes[n][0], changes[n][1]);
    } else if (has_pattern) {
        set_property("video-pattern", card->video.pattern ? "off" : "on");
    }
    return 0;
}

GByteArray *script_save(unsigned format)
{
    QIOChannelBuffer *buffer = qio_channel_buffer_new(0);
    QEMUFile *f = qemu_file_new_output(QIO_CHANNEL(buffer));
    GByteArray *stream = g_byte_array_new();

    /* The card itself never writes these, which frame format 1. */
    if (format == 1) {
        card->migration.version = format;
        card->migration.end_mark = ldl_be_p("END.");
    }
    qemu_put_byte(f, format);
    g_assert(!vmstate_save_state_v(f, qdev_get_vmsd(DEVICE(pci)), pci, NULL,
                                   format, &error_abort));
    /* The loader looks at the next byte, where a footer would be. */
    qemu_put_byte(f, 0);
    qemu_fflush(f);
    g_byte_array_append(stream, buffer->data, buffer->usage);
    qemu_fclose(f);
    object_unref(buffer);
    return stream;
}

bool script_load(const uint8_t *data, size_t size)
{
    const VMStateDescription *vmsd = qdev_get_vmsd(DEVICE(pci));
    QIOChannelBuffer *buffer = qio_channel_buffer_new(size + 1);
    QEMUFile *f = qemu_file_new_input(QIO_CHANNEL(buffer));
    int failed;

    memcpy(buffer->data, data, size);
    buffer->usage = size;
    failed = cl_vmstate_load(f, vmsd, pci, qemu_get_byte(f));
    qemu_fclose(f);
    object_unref(buffer);
    /* A stream that stops after the PCI state has set the pin, and no unit. */
    if (failed) {
        cl_card_update(card, CL_INTERRUPT);
    }
    return !failed;
}

void script_check_round_trip(void)
{
    g_autoptr(GByteArray) before = script_save(SCRIPT_FORMAT);
    g_autoptr(GByteArray) after = NULL;

    g_assert(script_load(before->data, before->len));
    after = script_save(SCRIPT_FORMAT);
    g_assert_cmpuint(before->len, ==, after->len);
    for (unsigned i = 0; i < before->len; i++) {
        if (before->data[i] != after->data[i]) {
            g_error("byte %u of the stream was 0x%02x, and is 0x%02x once it "
                    "has been loaded", i, before->data[i], after->data[i]);
        }
    }
}

static unsigned migrate(Script *script)
{
    script_check_round_trip();
    return 0;
}

/* A packed mode, which by GR6 and the CRTC is text with no rows */
static void replay_empty_text(void)
{
    script_show_something(true);
    write_place(CL_CR, VGA_CRTC_V_DISP_END, 1, 7);
    write_place(CL_CR, VGA_CRTC_MAX_SCAN, 1, 15);
    g_assert(cl_scanout_shows_pixels(card));
    refresh_as_text();
}

/* A stream that is refused leaves nothing behind to spoil the next one. */
static void replay_refused_field(void)
{
    g_autoptr(GByteArray) stream = NULL;

    card->video.next_field = UINT64_MAX;
    stream = script_save(SCRIPT_FORMAT);
    card->video.next_field = 0;
    info_report("loading a damaged stream on purpose");
    g_assert(!script_load(stream->data, stream->len));
    script_check_round_trip();
}

/* Nor does one that is accepted, with ages that then pass their limit. */
static void replay_greatest_ages(void)
{
    card->video.epoch = card->crtc.beam.epoch = card->now - CL_MAX_AGE;
    script_check_round_trip();
    machine_step(1);
    script_check_round_trip();
}

void script_replay_findings(void)
{
    replay_empty_text();
    replay_refused_field();
    replay_greatest_ages();
    card->video.epoch = 0;
    script_reset_card();
}

/* Whatever the guest has done, the sanitizer can see an overrun of one byte. */
static void check_poison(void)
{
#ifdef QEMU_SANITIZE_ADDRESS
    const uint8_t *ends[] = {
        card->vram.bytes + card->vram.size,
        (uint8_t *)(card->console.renderer.external + CL_MAX_WIDTH),
    };

    for (size_t i = 0; i < ARRAY_SIZE(ends); i++) {
        g_assert(!__asan_address_is_poisoned(ends[i] - 1));
        g_assert(__asan_address_is_poisoned(ends[i]));
    }
#endif
}

unsigned script_step(Script *script)
{
    /* How many of 256 bytes mean each step; the slow ones get few. */
    static const struct {
        unsigned share;
        unsigned (*run)(Script *script);
        ScriptWork work;
    } steps[] = {
        { 87, write_register }, { 50, write_small }, { 34, access_registers },
        { 16, access_bar }, { 20, access_port }, { 16, access_window },
        { 4, burst }, { 2, draw_in_window }, { 4, show_something },
        { 2, race_beam }, { 1, access_config },
        { 12, step_clock, SCRIPT_TIMER }, { 4, refresh, SCRIPT_REFRESH },
        { 2, look, SCRIPT_REFRESH }, { 1, migrate, SCRIPT_REFRESH },
        { 1, meddle, SCRIPT_REFRESH },
    };
    unsigned choice = take(script, 1), i = 0, accesses;

    while (choice >= steps[i].share) {
        choice -= steps[i++].share;
    }
    accesses = steps[i].run(script);
    note(script, steps[i].work);
    check_poison();
    return accesses;
}

void script_run(const uint8_t *data, size_t size)
{
    Script script = { data, size };

    while (script.left) {
        script_step(&script);
    }
    refresh(&script);
}
