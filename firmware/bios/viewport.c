/*
 * Which part of memory is shown, and which part is at A0000h
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/cursor.h"
#include "bios/retrace.h"
#include "bios/viewport.h"
#include "common/chip.h"

#define VGA_MAX_OFFSET 0xff
#define PACKED_UNIT    4
#define CELL_PIXELS    8
#define WIDE_CHARACTER 9
#define PAN_PIXELS_24  4
#define WINDOW_STEPS   (WINDOW_BYTES >> CHIP_BANK_SHIFT)

/* The bytes in one of the CRTC's addresses */
static u32 address_unit(const Screen *screen)
{
    return screen->mode.depth >= 8 ? PACKED_UNIT : screen->cell_bytes;
}

static u32 cell_pixels(const Screen *screen)
{
    return is_text(screen) && !(vga_read(SR_CLOCKING) & SR_CLOCKING_8_DOTS)
           ? WIDE_CHARACTER : CELL_PIXELS;
}

/* The lines of the picture that lie in one pitch of memory */
static u32 row_lines(const Screen *screen)
{
    if (is_text(screen)) {
        return (vga_read(CR_MAX_SCAN) & CR_MAX_SCAN_LINES) + 1;
    }
    return screen->model == MM_CGA ? 2 : 1;
}

static u32 shown_rows(const Screen *screen)
{
    return is_text(screen) ? BDA(video_rows) + 1
                           : screen->mode.height / row_lines(screen);
}

/* How much memory the program that set the present mode can draw in */
static u32 program_reach(const Screen *screen)
{
    return screen_reach(screen, far_read16(BDA_VBE_FLAGS) & MF_LINEARFB ||
                                !screen_banked_pages(screen));
}

u32 viewport_bytes_of(const Screen *screen, u32 pixels)
{
    return DIV_ROUND_UP(pixels * screen->cell_bytes, cell_pixels(screen));
}

u32 viewport_pixels_of(const Screen *screen, u32 bytes)
{
    return bytes * cell_pixels(screen) / screen->cell_bytes;
}

u32 viewport_lines(const Screen *screen, u32 pitch)
{
    return program_reach(screen) / pitch * row_lines(screen);
}

u32 viewport_pitch(const Screen *screen)
{
    return crtc_offset() * 2 * address_unit(screen);
}

u32 viewport_max_pitch(const Screen *screen)
{
    u32 unit = 2 * address_unit(screen);
    u32 most = is_extended(screen) ? CHIP_MAX_OFFSET : VGA_MAX_OFFSET;
    u32 offset = program_reach(screen) / shown_rows(screen) / unit;

    return (offset < most ? offset : most) * unit;
}

static int picture_fits(const Screen *screen, u32 address)
{
    u32 bytes = (shown_rows(screen) - 1) * viewport_pitch(screen) +
                screen->mode.pitch;
    u32 reach = program_reach(screen);

    return bytes <= reach && address <= reach - bytes;
}

/* If longer lines would push the picture out of memory, it goes to the top. */
int viewport_set_pitch(const Screen *screen, u32 bytes)
{
    u32 unit = address_unit(screen);
    u32 offset = DIV_ROUND_UP(bytes, 2 * unit);
    u32 pitch = offset * 2 * unit;

    if (pitch < screen->mode.pitch || pitch > viewport_max_pitch(screen)) {
        return 0;
    }
    if (crtc_start() * unit + (shown_rows(screen) - 1) * pitch +
        screen->mode.pitch > program_reach(screen)) {
        crtc_set_start(0);
        wait_for_retrace();
    }
    crtc_set_offset(offset);
    return 1;
}

/* AR13 counts half pixels from 8 bpp on, and from 8 in cells of nine dots. */
static u8 panning_of(const Screen *screen, u32 pixels)
{
    if (cell_pixels(screen) == WIDE_CHARACTER) {
        return (pixels + WIDE_CHARACTER - 1) % WIDE_CHARACTER;
    }
    return screen->mode.depth >= 8 ? 2 * pixels : pixels;
}

static u32 panned_pixels(const Screen *screen)
{
    u32 panning = vga_attribute(AR_PANNING);

    if (cell_pixels(screen) == WIDE_CHARACTER) {
        return (panning + 1) % WIDE_CHARACTER;
    }
    return screen->mode.depth >= 8 ? panning / 2 : panning;
}

/* The start waits for the retrace by itself, but the panning does not. */
static int show(const Screen *screen, u32 address, u32 pixels, u32 lines,
                int wait)
{
    if (!picture_fits(screen, address)) {
        return 0;
    }
    crtc_set_start(address / address_unit(screen));
    if (is_text(screen)) {
        vga_write(CR_PRESET_ROW, lines);
    }
    if (wait) {
        wait_for_retrace();
    }
    vga_change_attribute(AR_PANNING, 0xff, panning_of(screen, pixels));
    return 1;
}

int viewport_show_address(const Screen *screen, u32 address, int wait)
{
    return show(screen, address, 0, 0, wait);
}

/* The start must not split a pixel, and panning makes up the rest. */
int viewport_show_pixel(const Screen *screen, u32 x, u32 y, int wait)
{
    u32 step = screen->mode.depth == 24
               ? PAN_PIXELS_24
               : viewport_pixels_of(screen, address_unit(screen));
    u32 lines = row_lines(screen);

    return show(screen, y / lines * viewport_pitch(screen) +
                viewport_bytes_of(screen, x - x % step),
                x % step, y % lines, wait);
}

u32 viewport_first_pixel(const Screen *screen)
{
    u32 address = crtc_start() * address_unit(screen);
    u32 pitch = viewport_pitch(screen);
    u32 y = address / pitch * row_lines(screen) +
            (vga_read(CR_PRESET_ROW) & CR_MAX_SCAN_LINES);

    return y << 16 | (viewport_pixels_of(screen, address % pitch) +
                      panned_pixels(screen));
}

void viewport_show_page(u8 page)
{
    u16 address = page * BDA(video_pagesize);
    Screen screen;

    screen_now(&screen);
    if (page < screen.pages) {
        BDA_SET(video_page, page);
        BDA_SET(video_pagestart, address);
        crtc_set_start(address / address_unit(&screen));
        cursor_move(page, cursor_position(page));
    }
}

u32 viewport_window(void)
{
    return vga_read(GR_OFFSET_0) / WINDOW_STEPS;
}

int viewport_move_window(const Screen *screen, u32 position)
{
    if (position && position >= screen_reach(screen, 0) / WINDOW_BYTES) {
        return 0;
    }
    vga_write(GR_OFFSET_0, position * WINDOW_STEPS);
    return 1;
}
