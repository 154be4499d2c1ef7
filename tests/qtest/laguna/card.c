/*
 * For the qtests: a small driver for the Laguna
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/host-utils.h"
#include "card.h"

#define FIFO_THRESHOLD 0x14

Card *card_open(const char *options, ...)
{
    g_autofree char *device = g_strconcat("laguna,model=", model->name, NULL);
    g_autofree char *all = NULL;
    va_list args;
    Card *c;

    va_start(args, options);
    all = g_strdup_vprintf(options, args);
    va_end(args);
    c = machine_start(device, all);
    machine_map(c, model->mmio_bar);
    w8(c, MMIO_MISC, 0xe3);
    return c;
}

Card *card_open_plain(void)
{
    return card_open("%s", "");
}

static void change_cr(Card *c, uint8_t index, uint8_t mask, uint8_t value)
{
    w8(c, MMIO_CR(index), (r8(c, MMIO_CR(index)) & ~mask) | (value & mask));
}

static unsigned bit(unsigned value, unsigned from, unsigned to)
{
    return (value >> from & 1) << to;
}

void set_timing(Card *c, const Timing *t)
{
    unsigned htotal = t->htotal / 8 - 5, hend = t->width / 8 - 1;
    unsigned total = t->vtotal - 2, end = t->height - 1, sync = t->vsync_start;
    const uint8_t values[][2] = {
        { 0x11, 0x20 | ((sync + t->vsync_lines) & 15) },
        { 0x00, htotal }, { 0x01, hend }, { 0x06, total },
        { 0x07, bit(total, 8, 0) | bit(end, 8, 1) | bit(sync, 8, 2) |
                bit(end, 8, 3) | 0x10 | bit(total, 9, 5) | bit(end, 9, 6) |
                bit(sync, 9, 7) },
        { 0x09, 0x40 | bit(end, 9, 5) }, { 0x10, sync }, { 0x12, end },
        { 0x15, end }, { 0x16, total + 1 }, { 0x17, 0xc3 }, { 0x18, 0xff },
        { CR_MISC, (total + 1) >> 8 << 6 },
        { CR_OVERFLOW, bit(sync, 10, 0) | bit(end, 10, 1) | bit(end, 10, 2) |
                       bit(total, 10, 3) | bit(hend, 8, 6) |
                       bit(htotal, 8, 7) },
    };

    for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
        w8(c, MMIO_CR(values[i][0]), values[i][1]);
    }
    change_cr(c, CR_EXTENDED, 0x22, 0x22);
}

void set_pitch(Card *c, unsigned bytes)
{
    w8(c, MMIO_CR(VGA_CRTC_OFFSET), bytes / 8);
    change_cr(c, CR_EXTENDED, 0x10, bit(bytes / 8, 8, 4));
    change_cr(c, CR_START_EXTENSION, 0x01, bit(bytes / 8, 9, 0));
}

void set_start(Card *c, uint32_t bytes)
{
    uint32_t start = bytes / 4;

    change_cr(c, CR_START_EXTENSION, 0x18, start >> 19 << 3);
    change_cr(c, CR_EXTENDED, 0x0d, bit(start, 16, 0) | start >> 17 << 2);
    w8(c, MMIO_CR(VGA_CRTC_START_HI), start >> 8);
    w8(c, MMIO_CR(VGA_CRTC_START_LO), start);
}

void show_from(Card *c, uint32_t bytes)
{
    set_start(c, bytes);
    step(c, 2 * FRAME_NS);
}

void set_mode(Card *c, uint16_t format)
{
    set_timing(c, &(Timing) { WIDTH, HEIGHT, 800, 525, 490, 2 });
    set_pitch(c, PITCH);
    w16(c, FORMAT, format);
    w32(c, MMIO_CONFIG(VS_CONTROL), r32(c, MMIO_CONFIG(VS_CONTROL)) | EXT_DISP);
    w8(c, MMIO_ATTRIBUTE, DISPLAY_ON);
}

Card *card_in_mode(uint16_t format)
{
    Card *c = card_open_plain();

    set_mode(c, format);
    return c;
}

void set_tiling(Card *c, unsigned tiles, bool wide, unsigned interleave)
{
    unsigned layout = ctz32(interleave) << 6 | tiles;

    w16(c, model->is_5465 ? TILING_5465 : DISPLAY_TILING,
        layout << 8 | TILED | (wide ? WIDE_TILES : 0) | FIFO_THRESHOLD);
    w8(c, TILE_CTRL, layout);
    w16(c, CONTROL, wide ? ENGINE_WIDE : 0);
}

void set_window(Card *c, unsigned x0, unsigned y0, unsigned x1, unsigned y1)
{
    w32(c, X_START_2, XY(x0, y0));
    w32(c, X_END_2, XY(x1, y1));
    w8(c, START_BLT_2, WINDOW_ON | AS_VIDEO);
}

void set_extra_colour(Card *c, uint8_t index, uint32_t rgb)
{
    w8(c, PALETTE_STATE, CURSOR_COLOURS);
    set_colour(c, index, rgb);
    w8(c, PALETTE_STATE, 0);
}

void put_pixel(Card *c, unsigned x, unsigned y, unsigned bpp, uint32_t value)
{
    value = cpu_to_le32(value);
    poke(c, y * PITCH + x * bpp / 8, &value, bpp / 8);
}

typedef struct VgaMode {
    uint8_t misc;
    uint8_t sr[5];
    uint8_t cr[25];
    uint8_t gr[9];
    uint8_t ar10;
} VgaMode;

static void set_vga_mode(Card *c, const VgaMode *mode)
{
    out(c, VGA_MIS_W, mode->misc);
    set_cr(c, VGA_CRTC_V_SYNC_END, 0);
    for (unsigned i = 0; i < sizeof(mode->sr); i++) {
        set_sr(c, i, mode->sr[i]);
    }
    for (unsigned i = 0; i < sizeof(mode->cr); i++) {
        set_cr(c, i, mode->cr[i]);
    }
    for (unsigned i = 0; i < sizeof(mode->gr); i++) {
        set_gr(c, i, mode->gr[i]);
    }
    for (unsigned i = 0; i < 16; i++) {
        set_ar(c, i, i);
    }
    set_ar(c, VGA_ATC_MODE, mode->ar10);
    set_ar(c, VGA_ATC_PLANE_ENABLE, 0x0f);
    fill(c, 0, 0, 256 * KiB);
}

void set_text_mode(Card *c)
{
    set_vga_mode(c, &(VgaMode) {
        0x67, { 0x03, 0x00, 0x03, 0x00, 0x02 },
        { 0x5f, 0x4f, 0x50, 0x82, 0x55, 0x81, 0xbf, 0x1f, 0x00, 0x4f, 0x0d,
          0x0e, 0x00, 0x00, 0x01, 0xe0, 0x9c, 0x8e, 0x8f, 0x28, 0x1f, 0x96,
          0xb9, 0xa3, 0xff },
        { 0, 0, 0, 0, 0, 0x10, 0x0e, 0x0f, 0xff }, 0x04,
    });
}

void set_mode_12(Card *c)
{
    set_vga_mode(c, &(VgaMode) {
        0xe3, { 0x03, 0x01, 0x0f, 0x00, 0x06 },
        { 0x5f, 0x4f, 0x50, 0x82, 0x54, 0x80, 0x0b, 0x3e, 0x00, 0x40, 0x00,
          0x00, 0x00, 0x00, 0x00, 0x00, 0xea, 0x8c, 0xdf, 0x28, 0x00, 0xe7,
          0x04, 0xe3, 0xff },
        { 0, 0, 0, 0, 0, 0x00, 0x05, 0x0f, 0xff }, 0x01,
    });
}

void set_mode_13(Card *c)
{
    set_vga_mode(c, &(VgaMode) {
        0x63, { 0x03, 0x01, 0x0f, 0x00, 0x0e },
        { 0x5f, 0x4f, 0x50, 0x82, 0x54, 0x80, 0xbf, 0x1f, 0x00, 0x41, 0x00,
          0x00, 0x00, 0x00, 0x00, 0x00, 0x9c, 0x8e, 0x8f, 0x28, 0x40, 0x96,
          0xb9, 0xa3, 0xff },
        { 0, 0, 0, 0, 0, 0x40, 0x05, 0x0f, 0xff }, 0x41,
    });
}

void set_engine(Card *c, unsigned bpp)
{
    w16(c, CONTROL, ENGINE_DEPTH(bpp) | ENGINE_LINEAR);
    w8(c, TILE_CTRL, PITCH / 128);
}

void start_capture(Card *c, unsigned pixels, unsigned lines)
{
    w16(c, CAPTURE_X_STOP, pixels);
    w16(c, CAPTURE_Y_STOP, lines);
    if (model->is_5462) {
        w16(c, VPORT_CONTROL, 0x0082);
    } else {
        w32(c, VPORT_MODE, VPORT_SYNCS_HIGH | VPORT_BOTH | VPORT_WIDE |
            VPORT_RISING | VPORT_ENABLE);
    }
}
