/*
 * The manual's rules for how registers go together, for -d guest_errors
 *
 * docs/rules.rst gives the section of the manual for each.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "../card/scanout-vga.h"
#include "state.h"

#define MIN_BCLK 7
#define MAX_BCLK 22

/* The display's FIFO: its word, and the longest wait for one in MCLKs */
#define FIFO_WORD_BITS 64
#define FIFO_LATENCY   17

#define RESERVED_INTERLEAVE 3
#define SMALLEST_BANK       (512 * KiB)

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
    bool grey = format == CL_FORMAT_INDEX8 && pixels.format;

    if (format == CL_FORMAT_NONE) {
        return g_strdup_printf("FORMAT: %s format %u cannot go with a depth of "
                               "%u bpp", side, pixels.format, bits(pixels));
    }
    if (format == CL_FORMAT_RGB555 && !l->chip->has_rgb555) {
        return g_strdup_printf("FORMAT: the %s has no RGB 5:5:5 for %s",
                               l->chip->base.model, side);
    }
    if (FIELD_EX16(l->display.format, FORMAT, DOUBLE_CLOCK) &&
        (format == CL_FORMAT_RGB555 || bits(pixels) > 16 || grey)) {
        return g_strdup_printf("FORMAT: %s in %s cannot go with the doubled "
                               "clock", side,
                               grey ? "grey" : cl_format_name(format));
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

static bool bclk_is_in_range(const Laguna *l)
{
    return laguna_bclk_multiplier(l) >= MIN_BCLK &&
           laguna_bclk_multiplier(l) <= MAX_BCLK;
}

static char *rambus_clock(CLCard *card)
{
    const Laguna *l = laguna_of(card);

    return bclk_is_in_range(l) ? NULL :
           g_strdup_printf("BCLK: a multiplier of %u is outside the range of "
                           "%d to %d", laguna_bclk_multiplier(l), MIN_BCLK,
                           MAX_BCLK);
}

/* Equation 5-1, with the clock that its example has in place of 64 */
static char *fifo_threshold(CLCard *card)
{
    const Laguna *l = laguna_of(card);
    unsigned threshold = FIELD_EX16(l->tiling.display, DISPLAY_TILING,
                                    THRESHOLD);
    const CLCrtcMode *mode = &card->crtc.mode;
    uint64_t pixel_hz = (uint64_t)mode->clock_hz * 8 / mode->char_width;
    unsigned least;

    if (!cl_scanout_shows_pixels(card) || !bclk_is_in_range(l)) {
        return NULL;
    }
    least = 1 + DIV_ROUND_UP(
        FIFO_LATENCY * pixel_hz * bits(laguna_graphics_pixels(l)),
        (uint64_t)FIFO_WORD_BITS * laguna_memory_clock_hz(l));
    return threshold >= least ? NULL :
           g_strdup_printf("DISPLAY_TILING: a FIFO threshold of %u is too low; "
                           "below %u the FIFO would run dry in this mode",
                           threshold, least);
}

/* A card with no VGA has its display on from reset, with nothing to show. */
static bool display_reads_memory(CLCard *card)
{
    return !cl_scanout_blank_reason(card) &&
           !cl_timing_fault(&card->crtc.timing);
}

static char *rdrams_set_up(CLCard *card)
{
    return display_reads_memory(card)
           ? laguna_rambus_complaint(laguna_of(card), "the display") : NULL;
}

static char *number_of_banks(CLCard *card)
{
    uint16_t rif = laguna_of(card)->rambus.rif;
    uint32_t size = (FIELD_EX16(rif, RIF_CONTROL, BANKS) + 1) *
                    (SMALLEST_BANK << FIELD_EX16(rif, RIF_CONTROL, BANK_SIZE));

    if (!display_reads_memory(card) || size == card->vram_mb * MiB) {
        return NULL;
    }
    return g_strdup_printf("RIF_CONTROL: its banks make %u KB, but the card "
                           "has %u MB", size >> 10, card->vram_mb);
}

static char *interlaced_graphics(CLCard *card)
{
    const uint8_t *cr = card->vga.cr;

    if (!display_reads_memory(card) || card->crtc.timing.fields < 2 ||
        cl_scanout_is_text(card)) {
        return NULL;
    }
    if (FIELD_EX8(cr[VGA_CRTC_MAX_SCAN], CR09, DOUBLE_SCAN)) {
        return g_strdup("CR09: interlaced graphics cannot go with double "
                        "scanning");
    }
    if (!card->crtc.mode.packed &&
        !(FIELD_EX8(cr[VGA_CRTC_MODE], CR17, LINEAR_ROWS) & 1)) {
        return g_strdup("CR1A: the CGA's graphics modes cannot be interlaced");
    }
    return NULL;
}

/* Drivers set it for a moment with the screen on, which only flickers. */
static char *palette_in_place(CLCard *card)
{
    LagunaPixels pixels = laguna_graphics_pixels(laguna_of(card));

    if (!display_reads_memory(card) || !card->dac.extra_for_display ||
        (pixels.format && !pixels.gamma)) {
        return NULL;
    }
    return g_strdup("PALETTE_STATE: bit 3 is left set with the screen on, so "
                    "the display reads the cursor's colours as its palette");
}

static char *internal_dac(CLCard *card)
{
    return cl_card_has(card, LAGUNA_5464_UP) &&
           FIELD_EX8(laguna_of(card)->display.palette_state, PALETTE_STATE,
                     EXTERNAL_DAC)
           ? g_strdup("PALETTE_STATE: bit 6 must be 0, since this chip cannot "
                      "drive an external DAC") : NULL;
}

static char *pitch(CLCard *card)
{
    const Laguna *l = laguna_of(card);
    const CLCrtcMode *mode = &card->crtc.mode;
    LagunaTiling t = laguna_display_tiling(l);
    unsigned bytes = mode->offset * sizeof(uint64_t);
    unsigned line = (mode->hdisplay + 1) * bits(laguna_graphics_pixels(l));

    if (!cl_scanout_shows_pixels(card)) {
        return NULL;
    }
    if (t.enabled && bytes != t.per_line * t.width) {
        return g_strdup_printf("CR13: the pitch of %u must equal the %u tiles "
                               "of %u bytes in a line", bytes, t.per_line,
                               t.width);
    }
    return bytes >= line ? NULL :
           g_strdup_printf("CR13: the pitch of %u is less than a line's %u "
                           "bytes", bytes, line);
}

static const char *tiling_register(const CLCard *card)
{
    return cl_card_has(card, LAGUNA_5465) ? "TILE_CONTROL_5465"
                                          : "DISPLAY_TILING";
}

/* Table 5-3 lets ways leave megabytes unused, but each way needs its own. */
static char *interleave(CLCard *card)
{
    const Laguna *l = laguna_of(card);
    LagunaTiling t = laguna_display_tiling(l);
    uint16_t reg = cl_card_has(card, LAGUNA_5465) ? l->tiling.gd5465
                                                  : l->tiling.display;

    if (!cl_scanout_shows_pixels(card) || !t.enabled) {
        return NULL;
    }
    if (FIELD_EX16(reg, DISPLAY_TILING, INTERLEAVE) == RESERVED_INTERLEAVE) {
        return g_strdup_printf("%s: interleave code 3 is reserved",
                               tiling_register(card));
    }
    return t.interleave <= card->vram_mb ? NULL :
           g_strdup_printf("%s: a %u-way interleave cannot go with %u MB of "
                           "memory", tiling_register(card), t.interleave,
                           card->vram_mb);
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
                           tiling_register(card), display);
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
        !laguna_window_never_ends(l)) {
        return NULL;
    }
    return g_strdup_printf("Y_END_2: line %u is past the vertical total of %u, "
                           "so the window never ends",
                           l->windows.y_end, total);
}

static char *overlay_controls(CLCard *card)
{
    const Laguna *l = laguna_of(card);
    uint8_t overlay = l->windows.overlay;

    if (!cl_scanout_shows_pixels(card)) {
        return NULL;
    }
    if (FIELD_EX8(overlay, OVERLAY, NINTH_BIT)) {
        return g_strdup("OVERLAY: the ninth bit must be off, since this "
                        "board's RDRAMs have eight");
    }
    if (FIELD_EX8(overlay, OVERLAY, KEY_MODE) &&
        FIELD_EX8(overlay, OVERLAY, CONTROL) != LAGUNA_OVERLAY_KEYED) {
        return g_strdup("OVERLAY: the key mode must be 0 unless the overlay is "
                        "keyed");
    }
    return NULL;
}

/* A driver with no use for auto-BLT leaves both lines at 0. */
static char *auto_blit_lines(CLCard *card)
{
    const LagunaWindows *w = &laguna_of(card)->windows;

    for (unsigned i = 0; i < ARRAY_SIZE(w->stop_blt); i++) {
        if (FIELD_EX8(w->start_blt[i], START_BLT, ENABLE) && w->stop_blt[i] &&
            FIELD_EX8(w->start_blt[i], START_BLT, LINE) == w->stop_blt[i]) {
            return g_strdup_printf("STOP_BLT_%u: its line must differ from "
                                   "START_BLT_%u's", i + 1, i + 1);
        }
    }
    return NULL;
}

static char *capture_in_memory(CLCard *card)
{
    const Laguna *l = laguna_of(card);
    unsigned buffers = l->vport.flowing ? 1 + laguna_vport_bus(l).double_buffer
                                        : 0;

    for (unsigned i = 0; i < buffers; i++) {
        LagunaCapture capture = laguna_vport_capture(l, i, true);
        uint64_t extent = laguna_capture_extent(&capture);
        uint32_t end = l->vport.buffer_x[i] +
            ((capture.byte_stop - capture.byte_start) >> capture.decimate);
        uint32_t bytes = card->crtc.mode.offset * sizeof(uint64_t);

        if (extent && end > bytes) {
            return g_strdup_printf("BUFFER_%u_X: captured lines end at byte "
                                   "%u, past the display's pitch of %u", i, end,
                                   bytes);
        }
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

/* A driver may listen with an empty window to learn what the source is. */
static char *capture_mode(CLCard *card)
{
    const Laguna *l = laguna_of(card);
    const LagunaVPort *v = &l->vport;
    const CLPicture *source = &card->video.picture;
    LagunaCapture capture = laguna_vport_capture(l, false, false);
    unsigned mode = FIELD_EX16(v->control, VPORT_CONTROL, MODE);

    if (mode != LAGUNA_VPORT_CONNECTOR && mode != LAGUNA_VPORT_CAPTURE) {
        return g_strdup_printf("VPORT_CONTROL: mode %u is reserved", mode);
    }
    if (!v->flowing || !laguna_capture_extent(&capture) ||
        !cl_card_has(card, LAGUNA_5464_UP)) {
        return NULL;
    }
    if (capture.video_start && card->video.bus != CL_BUS_UYVY) {
        return g_strdup("VIDEO_Y_START: teletext capture needs YUV data");
    }
    if (source->samples && source->format.order == CL_PROGRESSIVE &&
        FIELD_EX32(v->mode, VPORT_MODE, CAPTURE) != LAGUNA_CAPTURE_EVEN) {
        return g_strdup("VPORT_MODE: the capture mode must be 10b for a source "
                        "that is not interlaced");
    }
    return NULL;
}

CLRule *const laguna_rules[] = {
    graphics_format,
    video_format,
    pair_of_depths,
    pixel_clock,
    rambus_clock,
    fifo_threshold,
    rdrams_set_up,
    number_of_banks,
    interlaced_graphics,
    palette_in_place,
    internal_dac,
    pitch,
    interleave,
    same_tiling,
    frame_in_memory,
    cursor_in_memory,
    window_end,
    overlay_controls,
    auto_blit_lines,
    capture_in_memory,
    capture_granularity,
    capture_mode,
    NULL
};
