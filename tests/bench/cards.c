/*
 * Small drivers for the Laguna and its peers, all through MMIO
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "exec/cpu-common.h"
#include "hw/display/bochs-vbe.h"
#include "hw/display/vga_regs.h"
#include "qemu/timer.h"
#include "qemu/units.h"
#include "../qtest/laguna/manual.h"
#include "bench.h"

#define FILLED_BYTES (4 * MiB)

/* The GD5446's own registers */
#define CIRRUS_SR_UNLOCK   0x06
#define CIRRUS_SR_MODE     0x07
#define CIRRUS_SR_CURSOR   0x12
#define CIRRUS_SR_CURSOR_X 0x10
#define CIRRUS_SR_CURSOR_Y 0x11
#define CIRRUS_CURSOR_64   0x05
#define CIRRUS_HIDDEN_565  0xc1
#define CIRRUS_GR_POWER    0x0e
#define CIRRUS_UNLOCK_GR33 0x20

void screen_open(Screen *screen, const char *id, unsigned register_bar,
                 unsigned memory_bar)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    screen->pci = machine_card(id);
    screen->console = machine_console(screen->pci);
    screen->registers = bar_base(screen->pci, register_bar);
    screen->memory = bar_base(screen->pci, memory_bar);
    screen->ram = qemu_ram_block_by_name(
        g_strdup_printf("0000:00:%02x.0/vga.vram",
                        PCI_SLOT(screen->pci->devfn)))->mr;
    screen->bytes = memory_region_get_ram_ptr(screen->ram);
    for (size_t i = 0; i < MIN(memory_region_size(screen->ram),
                               2 * FILLED_BYTES); i += 4) {
        stl_he_p(screen->bytes + i, g_rand_int(random));
    }
}

void screen_write(const Screen *screen, unsigned offset, unsigned size,
                  uint32_t value)
{
    bus_write(screen->registers + offset, size, value);
}

void screen_touch_all(const Screen *screen)
{
    memory_region_set_dirty(screen->ram, 0, memory_region_size(screen->ram));
}

void screen_refresh(const Screen *screen)
{
    graphic_hw_update(screen->console);
}

typedef void CrtcWrite(const Screen *screen, uint8_t index, uint8_t value);

/* What both Cirrus families have alike */
static void set_crtc(const Screen *screen, CrtcWrite *write, unsigned width,
                     unsigned height, unsigned pitch)
{
    unsigned last = height - 1, total = MIN(height + 30, 1023);

    write(screen, VGA_CRTC_H_TOTAL, width / 8 + 20);
    write(screen, VGA_CRTC_H_DISP, width / 8 - 1);
    write(screen, VGA_CRTC_V_TOTAL, total);
    write(screen, VGA_CRTC_V_SYNC_START, total - 4);
    write(screen, VGA_CRTC_V_DISP_END, last);
    write(screen, VGA_CRTC_OVERFLOW,
          0x10 | (total >> 8 & 1) | (last >> 7 & 2) | ((total - 4) >> 6 & 4) |
          (total >> 4 & 0x20) | (last >> 3 & 0x40) | ((total - 4) >> 2 & 0x80));
    write(screen, VGA_CRTC_MAX_SCAN, 0x40);
    write(screen, VGA_CRTC_LINE_COMPARE, 0xff);
    write(screen, VGA_CRTC_OFFSET, pitch / 8);
    write(screen, VGA_CRTC_MODE, 0xc3);
    write(screen, CR_EXTENDED, 0x22 | (pitch >> 7 & 0x10));
}

static void laguna_crtc(const Screen *screen, uint8_t index, uint8_t value)
{
    screen_write(screen, MMIO_CR(index), 1, value);
}

void laguna_set_mode(const Screen *screen, unsigned width, unsigned height,
                     unsigned bpp)
{
    unsigned pitch = width * bpp / 8;
    bool wide = pitch > 26 * 128;
    unsigned tiles = DIV_ROUND_UP(pitch, 128 << wide);

    set_crtc(screen, laguna_crtc, width, height, pitch);
    laguna_crtc(screen, CR_START_EXTENSION, pitch >> 12);
    laguna_crtc(screen, CR_OVERFLOW, (height - 1) >> 8 & 4);
    screen_write(screen, FORMAT, 2, bpp == 8 ? 0 : GRAPHICS(bpp, RGB));
    screen_write(screen, MMIO_CONFIG(VS_CONTROL), 4, EXT_DISP);
    screen_write(screen, DISPLAY_TILING, 2, tiles << 8 | TILED | wide << 6);
    screen_write(screen, CONTROL, 2, ENGINE_DEPTH(bpp) | wide << 11);
    screen_write(screen, TILE_CTRL, 1, tiles);
    for (unsigned i = 0; i < 3 * 256; i++) {
        screen_write(screen, MMIO_DAC_DATA, 1, i * 7);
    }
}

static void std_vga_vbe(unsigned index, uint16_t value)
{
    screen_write(&std_vga, PCI_VGA_BOCHS_OFFSET + 2 * index, 2, value);
}

void std_vga_set_mode(unsigned width, unsigned height, unsigned bpp)
{
    std_vga_vbe(VBE_DISPI_INDEX_ENABLE, 0);
    std_vga_vbe(VBE_DISPI_INDEX_XRES, width);
    std_vga_vbe(VBE_DISPI_INDEX_YRES, height);
    std_vga_vbe(VBE_DISPI_INDEX_BPP, bpp);
    std_vga_vbe(VBE_DISPI_INDEX_ENABLE,
                VBE_DISPI_ENABLED | VBE_DISPI_NOCLEARMEM);
    screen_write(&std_vga, PCI_VGA_IOPORT_OFFSET, 1, DISPLAY_ON);
    screen_write(&std_vga, PCI_VGA_IOPORT_OFFSET, 1, 0);
}

/* The VGA's ports from 3C0h on are at the start of the register BAR. */
static void cirrus_out(const Screen *screen, unsigned port, uint8_t value)
{
    screen_write(screen, port - VGA_ATT_W, 1, value);
}

static void cirrus_indexed(const Screen *screen, unsigned port, uint8_t index,
                           uint8_t value)
{
    cirrus_out(screen, port, index);
    cirrus_out(screen, port + 1, value);
}

static void cirrus_crtc(const Screen *screen, uint8_t index, uint8_t value)
{
    cirrus_indexed(screen, VGA_CRT_IC, index, value);
}

void cirrus_set_mode(const Screen *screen, unsigned width, unsigned height,
                     unsigned bpp)
{
    cirrus_out(screen, VGA_MIS_W, VGA_MIS_COLOR);
    cirrus_indexed(screen, VGA_SEQ_I, CIRRUS_SR_UNLOCK, 0x12);
    cirrus_indexed(screen, VGA_SEQ_I, VGA_SEQ_CLOCK_MODE, 0x01);
    cirrus_indexed(screen, VGA_SEQ_I, CIRRUS_SR_MODE,
                   bpp == 8 ? 0x11 : bpp == 16 ? 0x17 : 0x19);
    cirrus_indexed(screen, VGA_GFX_I, CIRRUS_GR_POWER, CIRRUS_UNLOCK_GR33);
    cirrus_indexed(screen, VGA_GFX_I, VGA_GFX_MODE, 0x40);
    cirrus_indexed(screen, VGA_GFX_I, VGA_GFX_MISC, 0x05);
    set_crtc(screen, cirrus_crtc, width, height, width * bpp / 8);

    cirrus_out(screen, VGA_PEL_IW, 0);
    for (unsigned i = 0; i < 4; i++) {
        bus_read(screen->registers + VGA_PEL_MSK - VGA_ATT_W, 1);
    }
    cirrus_out(screen, VGA_PEL_MSK, bpp == 8 ? 0 : CIRRUS_HIDDEN_565);
    cirrus_out(screen, VGA_ATT_W, DISPLAY_ON);
    cirrus_out(screen, VGA_ATT_W, 0);
}

void cirrus_show_cursor(const Screen *screen, bool on)
{
    cirrus_indexed(screen, VGA_SEQ_I, CIRRUS_SR_CURSOR_X, 40);
    cirrus_indexed(screen, VGA_SEQ_I, CIRRUS_SR_CURSOR_Y, 40);
    cirrus_indexed(screen, VGA_SEQ_I, CIRRUS_SR_CURSOR,
                   on ? CIRRUS_CURSOR_64 : 0);
}

void gd5446_show_video(bool on)
{
    const uint8_t window[][2] = {
        { 0x31, 128 }, { 0x32, 128 }, { 0x36, 0x18 }, { 0x38, 0xff },
        { 0x39, 0x08 }, { 0x3c, 0x0c }, { 0x3d, 1024 / 8 }, { 0x3e, on },
    };

    for (size_t i = 0; i < ARRAY_SIZE(window); i++) {
        cirrus_crtc(&gd5446, window[i][0], window[i][1]);
    }
    machine_step(200 * SCALE_MS);
}
