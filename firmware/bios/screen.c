/*
 * Every mode that has a number, the VGA's and the extended ones alike
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/card.h"
#include "bios/monitor.h"
#include "bios/parameters.h"
#include "bios/screen.h"
#include "traits.h"

#define VESA_800X600X4 0x6a /* the one VESA number of seven bits */
#define VBE_800X600X4  0x102
#define FALLBACK_MODE  0x03
#define FIRST_EGA_MODE 0x0d
#define LAST_VGA_MODE  0x13
#define VGA_PLANES     4
#define CGA_BANK_BYTES (8 * 1024)

#define TEXT(number, columns, palette, parameters)                      \
    { { columns, 25, 2 * (columns), 4 }, number, number, MM_TEXT, 2, 1, \
      PAGES, PALETTE_##palette, parameters }
#define GRAPHICS(number, model, width, height, depth, bits, pages, palette, \
                 parameters)                                            \
    { { width, height, (width) / 8 * (bits), depth }, number, number,   \
      model, bits, model == MM_PLANAR ? VGA_PLANES : 1, pages,          \
      PALETTE_##palette, parameters }

static const Screen vga_screens[] ROM_DATA = {
    TEXT(0x00, 40, EGA, PARAMETERS_40_COLUMNS),
    TEXT(0x01, 40, EGA, PARAMETERS_40_COLUMNS),
    TEXT(0x02, 80, EGA, PARAMETERS_80_COLUMNS),
    TEXT(0x03, 80, EGA, PARAMETERS_80_COLUMNS),
    GRAPHICS(0x04, MM_CGA, 320, 200, 2, 2, 1, CGA, 0x04),
    GRAPHICS(0x05, MM_CGA, 320, 200, 2, 2, 1, CGA, 0x05),
    GRAPHICS(0x06, MM_CGA, 640, 200, 1, 1, 1, CGA, 0x06),
    TEXT(0x07, 80, MONO, PARAMETERS_MONO),
    GRAPHICS(0x0d, MM_PLANAR, 320, 200, 4, 1, 8, CGA, 0x0d),
    GRAPHICS(0x0e, MM_PLANAR, 640, 200, 4, 1, 4, CGA, 0x0e),
    GRAPHICS(0x0f, MM_PLANAR, 640, 350, 4, 1, 2, MONO, PARAMETERS_0F),
    GRAPHICS(0x10, MM_PLANAR, 640, 350, 4, 1, 2, EGA, PARAMETERS_10),
    GRAPHICS(0x11, MM_PLANAR, 640, 480, 1, 1, 1, EGA, PARAMETERS_11),
    GRAPHICS(0x12, MM_PLANAR, 640, 480, 4, 1, 1, EGA, PARAMETERS_12),
    GRAPHICS(0x13, MM_PACKED, 320, 200, 8, 8, 1, 256, PARAMETERS_13),
};

static int look_up_extended(u32 number, Screen *screen)
{
    ListedMode listed;
    int planar;

    if (!modes_find(number == VESA_800X600X4 ? VBE_800X600X4 : number,
                    &listed)) {
        return 0;
    }
    planar = listed.mode.depth == PLANAR_DEPTH;
    screen->mode = listed.mode;
    screen->vbe_number = listed.vbe_number;
    screen->number = number == VESA_800X600X4 ? number : listed.number;
    screen->model = planar ? MM_PLANAR : listed.mode.depth == 8 ? MM_PACKED
                                                                : MM_DIRECT;
    screen->palette = planar ? PALETTE_EGA :
                      listed.mode.depth == 8 ? PALETTE_256 : PALETTE_NONE;
    screen->cell_bytes = planar ? 1 : 8 * pixel_bytes(listed.mode.depth);
    screen->planes = planar ? VGA_PLANES : 1;
    screen->pages = 1;
    screen->parameters = 0;
    return 1;
}

static int look_up(u32 number, Screen *screen)
{
    if (number >= FIRST_EGA_MODE && number <= LAST_VGA_MODE) {
        number -= FIRST_EGA_MODE - (MODE_MONO_TEXT + 1);
    } else if (number > MODE_MONO_TEXT) {
        return look_up_extended(number, screen);
    }
    rom_copy(screen, &vga_screens[number], sizeof(*screen));
    return 1;
}

/* A number that we lack is a program's own, most likely for a text mode. */
void screen_now(Screen *screen)
{
    if (!look_up(BDA(video_mode), screen)) {
        look_up(FALLBACK_MODE, screen);
    }
}

/* A text mode has the scan lines that function 12h has chosen. */
static void choose_scan_lines(Screen *screen)
{
    u8 control = BDA(modeset_ctl);

    if (control & MODESET_400_LINES) {
        return;
    }
    if (screen->number == MODE_MONO_TEXT) {
        screen->parameters = PARAMETERS_MONO_350;
    } else if (control & MODESET_200_LINES) {
        /* Each even mode is the same as the next, and 0 is not a place here. */
        screen->parameters = screen->number | 1;
        screen->palette = PALETTE_CGA;
    } else {
        screen->parameters = PARAMETERS_TEXT_350 + screen->number;
    }
}

int screen_find(u32 number, Screen *screen, Timing *timing)
{
    if (!look_up(number, screen)) {
        return 0;
    }
    if (is_text(screen)) {
        choose_scan_lines(screen);
    }
    return !is_extended(screen) ||
           (mode_pages(&screen->mode, card_memory()) &&
            timing_choose(&screen->mode, monitor_now(), timing));
}

Far screen_memory(const Screen *screen)
{
    return FAR(screen->number > MODE_MONO_TEXT ? SEGMENT_GRAPHICS :
               screen->number == MODE_MONO_TEXT ? SEGMENT_MONO : SEGMENT_COLOUR,
               0);
}

u32 screen_character_height(const Screen *screen)
{
    if (is_extended(screen)) {
        return screen->mode.height == 200 ? 8 : 16;
    }
    return far_read8(FIELD_OF(parameters_at(screen->parameters), Parameters,
                              character_height));
}

/* Either chip has only its first megabyte in a planar mode. */
static u32 banked_bytes(const Screen *screen)
{
    u32 most = screen->model == MM_PLANAR ? MEGABYTE : CHIP_BANKED_BYTES;

    return card_memory() < most ? card_memory() : most;
}

u32 screen_banked_pages(const Screen *screen)
{
    return is_extended(screen) ? mode_pages(&screen->mode, banked_bytes(screen))
                               : screen->pages;
}

u32 screen_reach(const Screen *screen, int linear)
{
    if (!is_extended(screen)) {
        return is_text(screen) ? TEXT_BYTES :
               screen->model == MM_CGA ? CGA_BANK_BYTES : WINDOW_BYTES;
    }
    return linear && screen->model != MM_PLANAR
           ? card_memory() : banked_bytes(screen) / screen->planes;
}
