/*
 * The manual's rules for how registers go together, for -d guest_errors
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

static bool shows_video(CLCard *card)
{
    return cl_scanout_shows_pixels(card) &&
           laguna_window_kind(laguna_of(card)) == CL_WINDOW_FORMAT;
}

static unsigned bits(LagunaPixels pixels)
{
    return 8 * (pixels.depth + 1);
}

static char *check_pixels(const Laguna *l, const char *side,
                          LagunaPixels pixels)
{
    CLPixelFormat format = laguna_pixel_format(pixels);

    if (format == CL_FORMAT_NONE) {
        return g_strdup_printf("FORMAT: %s format %u cannot go with a depth of "
                               "%u bpp", side, pixels.format, bits(pixels));
    }
    if (format == CL_FORMAT_RGB555 && !l->chip->has_rgb555) {
        return g_strdup_printf("FORMAT: the %s has no RGB 5:5:5 for %s",
                               l->chip->base.model, side);
    }
    if (FIELD_EX16(l->display.format, FORMAT, DOUBLE_CLOCK) &&
        (format == CL_FORMAT_RGB555 || bits(pixels) > 16)) {
        return g_strdup_printf("FORMAT: %s in %s cannot go with the doubled "
                               "clock", side, cl_format_name(format));
    }
    return NULL;
}

static char *graphics_format(CLCard *card)
{
    const Laguna *l = laguna_of(card);

    return cl_scanout_shows_pixels(card)
           ? check_pixels(l, "graphics", laguna_graphics_pixels(l)) : NULL;
}

static char *video_format(CLCard *card)
{
    const Laguna *l = laguna_of(card);

    return shows_video(card) ? check_pixels(l, "video", laguna_video_pixels(l))
                             : NULL;
}

static char *pair_of_depths(CLCard *card)
{
    const Laguna *l = laguna_of(card);

    if (!shows_video(card) || laguna_depths_go_together(l)) {
        return NULL;
    }
    return g_strdup_printf("FORMAT: a video depth of %u bpp cannot go with a "
                           "graphics depth of %u bpp; they must be equal, or "
                           "16 in 8", bits(laguna_video_pixels(l)),
                           bits(laguna_graphics_pixels(l)));
}

static char *pixel_clock(CLCard *card)
{
    const Laguna *l = laguna_of(card);
    LagunaPixels pixels = laguna_graphics_pixels(l);
    uint32_t limit_khz = l->chip->max_clock_khz[pixels.depth];
    unsigned clock = FIELD_EX8(card->vga.msr, MISC, CLOCK);

    if (cl_scanout_blank_reason(card) ||
        card->crtc.timing.clock_hz / 1000 <= limit_khz) {
        return NULL;
    }
    return g_strdup_printf("SR%02X, SR%02X: a pixel clock of %.3f MHz is above "
                           "the %s's limit of %.1f MHz at %u bpp",
                           A_SR0B + clock, A_SR1B + clock,
                           card->crtc.timing.clock_hz / 1e6, card->chip->model,
                           limit_khz / 1e3, bits(pixels));
}

static char *tiling_words(LagunaTiling t)
{
    return !t.enabled ? g_strdup("no tiling")
           : g_strdup_printf("%u tiles of %u bytes, %u-way", t.per_line,
                             t.width, t.interleave);
}

/* An engine with no pitch has not been set up, and draws nothing. */
static char *same_tiling(CLCard *card)
{
    const Laguna *l = laguna_of(card);
    g_autofree char *display = tiling_words(laguna_display_tiling(l));
    g_autofree char *engine = tiling_words(laguna_engine_tiling(l));

    if (!cl_scanout_shows_pixels(card) || !laguna_engine_tiling(l).per_line ||
        !strcmp(display, engine)) {
        return NULL;
    }
    return g_strdup_printf("CONTROL, TILE_CTRL: the engine's tiling (%s) must "
                           "be the display's in %s (%s)", engine,
                           cl_card_has(card, LAGUNA_5465)
                           ? "TILE_CONTROL_5465" : "DISPLAY_TILING", display);
}

static char *frame_in_memory(CLCard *card)
{
    CLFrame frame;
    const CLScan *scan = &frame.scan;

    if (!cl_scanout_shows_pixels(card)) {
        return NULL;
    }
    cl_scanout_decode(card, &frame);
    if (cl_scan_line_start(scan, MIN(scan->height, scan->split) - 1) +
        cl_scan_line_bytes(scan) <= scan->wrap) {
        return NULL;
    }
    if (scan->wrap < card->vram.size) {
        return g_strdup("CR1B: the frame lies outside the first 256 KB of "
                        "memory, and wraps there while CR1B[1] is 0");
    }
    return g_strdup_printf("CR0C, CR0D, CR13 or SSA: a frame of %u lines with "
                           "a pitch of %u runs outside the %u MB of memory "
                           "from its start address", scan->height, scan->pitch,
                           card->vram_mb);
}

static char *cursor_in_memory(CLCard *card)
{
    const Laguna *l = laguna_of(card);
    uint32_t address = laguna_cursor_address(l);

    if (!cl_scanout_shows_pixels(card) || !laguna_cursor_enabled(l) ||
        address < card->vram_mb * MiB) {
        return NULL;
    }
    return g_strdup_printf("CURSOR_ADDRESS: the cursor at 0x%x is outside the "
                           "%u MB of memory", address, card->vram_mb);
}

static char *window_end(CLCard *card)
{
    const Laguna *l = laguna_of(card);
    uint32_t total = card->crtc.timing.vtotal * card->crtc.timing.fields;

    if (!cl_scanout_shows_pixels(card) || !laguna_window_enabled(l) ||
        l->windows.y_end <= total) {
        return NULL;
    }
    return g_strdup_printf("Y_END_2: line %u is past the vertical total of %u, "
                           "so the chip would never end the window",
                           l->windows.y_end, total);
}

static char *capture_in_memory(CLCard *card)
{
    const Laguna *l = laguna_of(card);
    unsigned buffers = l->vport.flowing ? 1 + laguna_vport_bus(l).double_buffer
                                        : 0;

    for (unsigned i = 0; i < buffers; i++) {
        LagunaCapture capture = laguna_vport_capture(l, i, true);
        uint64_t extent = laguna_capture_extent(&capture);

        if (extent && !cl_vram_holds(&card->vram, capture.address, extent)) {
            return g_strdup_printf("BUFFER_%u_Y: the capture buffer runs "
                                   "outside the %u MB of memory", i,
                                   card->vram_mb);
        }
    }
    return NULL;
}

static char *capture_granularity(CLCard *card)
{
    const Laguna *l = laguna_of(card);
    unsigned half_bytes = laguna_vport_bus(l).half_bytes_per_clock;
    unsigned group = card->video.bus == CL_BUS_UYVY ? CL_UYVY_PAIR
                                                    : CL_BUS_PIXEL_BYTES;
    unsigned clocks;

    if (!l->vport.flowing) {
        return NULL;
    }
    if (!half_bytes) {
        return g_strdup_printf("%s: a 16-bit bus cannot be clocked on both "
                               "edges", cl_card_has(card, LAGUNA_5462)
                               ? "VPORT_CONTROL" : "VPORT_MODE");
    }
    clocks = 2 * group / half_bytes;
    if ((l->vport.x_start | l->vport.x_stop) % clocks == 0) {
        return NULL;
    }
    return g_strdup_printf("CAPTURE_X_START, CAPTURE_X_STOP: %u to %u is off "
                           "this bus's granularity of %u clocks",
                           l->vport.x_start, l->vport.x_stop, clocks);
}

CLRule *const laguna_rules[] = {
    graphics_format,
    video_format,
    pair_of_depths,
    pixel_clock,
    same_tiling,
    frame_in_memory,
    cursor_in_memory,
    window_end,
    capture_in_memory,
    capture_granularity,
    NULL
};
