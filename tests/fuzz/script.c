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

void script_open_card(const char *device)
{
    g_autofree char *options = g_strdup_printf("-device %s,id=card,romfile=",
                                               device);

    machine_start(options);
    pci = machine_card("card");
    card = CL_CARD(pci);
    register_bar = pci->io_regions[1].size < pci->io_regions[0].size;
}

void script_reset_card(void)
{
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

/* Moving a BAR is slow, and has its own step. */
static unsigned write_known(Script *script, uint32_t bits)
{
    const CLReg *reg = pick_register(script);

    if (reg->space != CL_CONFIG || reg->offset >= PCI_CONFIG_HEADER_SIZE) {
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
        if (script->between_accesses) {
            script->between_accesses();
        }
    }
    return count;
}

/* A small picture with a running beam, which chance would seldom set up */
static unsigned show_something(Script *script)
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
    show_something(NULL);
    write_place(CL_SR, SR_EXTENDED_MODE, 1, packed * SR_EXTENDED_MODE_PACKED);
}

static unsigned step_clock(Script *script)
{
    uint8_t how = take(script, 1);

    machine_step((int64_t)take(script, 1) << how % 20);
    return 0;
}

static unsigned refresh(Script *script)
{
    graphic_hw_update(machine_console(pci));
    return 0;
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

GByteArray *script_save(void)
{
    QIOChannelBuffer *buffer = qio_channel_buffer_new(0);
    QEMUFile *f = qemu_file_new_output(QIO_CHANNEL(buffer));
    GByteArray *stream = g_byte_array_new();

    g_assert(!vmstate_save_state(f, qdev_get_vmsd(DEVICE(pci)), pci, NULL));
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
    failed = vmstate_load_state(f, vmsd, pci, vmsd->version_id);
    qemu_fclose(f);
    object_unref(buffer);
    return !failed;
}

void script_check_round_trip(void)
{
    g_autoptr(GByteArray) before = script_save();
    g_autoptr(GByteArray) after = NULL;

    g_assert(script_load(before->data, before->len));
    after = script_save();
    g_assert_cmpmem(before->data, before->len, after->data, after->len);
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
    stream = script_save();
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

unsigned script_step(Script *script)
{
    /* How many of 256 bytes mean each step; the slow ones get few. */
    static const struct {
        unsigned share;
        unsigned (*run)(Script *script);
    } steps[] = {
        { 90, write_register }, { 50, write_small }, { 36, access_registers },
        { 16, access_bar }, { 20, access_port }, { 16, access_window },
        { 12, step_clock }, { 4, burst }, { 4, show_something }, { 4, refresh },
        { 2, look }, { 1, access_config }, { 1, migrate },
    };
    unsigned choice = take(script, 1), i = 0;

    while (choice >= steps[i].share) {
        choice -= steps[i++].share;
    }
    return steps[i].run(script);
}

void script_run(const uint8_t *data, size_t size)
{
    Script script = { data, size };

    while (script.left) {
        script_step(&script);
    }
    refresh(&script);
}
