/*
 * Why a picture is black, though the screen is on
 *
 * The frame is drawn to see whether it is black, so that no black picture goes
 * unexplained and no other is blamed. Then each stage is asked for its part.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/cutils.h"
#include "black.h"
#include "card.h"

static void add(GString *causes, const char *cause)
{
    g_string_append_printf(causes, "%s%s", causes->len ? "; " : "", cause);
}

static bool is_black(CLCard *card, const CLFrame *frame)
{
    const CLScan *scan = &frame->scan;
    uint32_t line[CL_MAX_WIDTH];

    for (uint32_t y = 0; y < scan->height; y++) {
        cl_render(&card->console.renderer, frame, &card->vram,
                  &(CLRect) { 0, y, scan->width, y + 1 }, line, 0);
        for (uint32_t x = 0; x < scan->width << scan->dot_shift; x++) {
            if (line[x] & CL_WHITE) {
                return false;
            }
        }
    }
    return true;
}

static void blame_palette(const CLCard *card, const CLScan *scan,
                          GString *causes)
{
    const CLLayer *layer = &scan->graphics;
    const CLDac *dac = &card->dac;

    if (!scan->vga.kind && layer->format != CL_FORMAT_INDEX8 && !layer->gamma) {
        return;
    }
    if (dac->extra_for_display) {
        add(causes, dac->extra_chosen_by);
        g_string_append(causes, " is set, so the display reads the cursor's "
                        "colours in place of the palette");
        return;
    }
    if (!buffer_is_zero(layer->palette, sizeof(layer->palette))) {
        return;
    }
    if (!dac->mask && !layer->gamma) {
        add(causes, "the pixel mask (DAC_MASK) is 0");
    }
    if (buffer_is_zero(dac->palette, sizeof(dac->palette))) {
        add(causes, layer->gamma ? "gamma is on, and its table is empty"
                                 : "the palette is empty");
    }
    if (!causes->len) {
        add(causes, scan->vga.kind
            ? "the attribute registers and the pixel mask choose only black "
              "entries of the palette"
            : "the pixel mask and the palette's width leave only black");
    }
}

static bool packed_lines_are_zero(const CLVram *vram, const CLScan *scan)
{
    uint32_t bytes = cl_scan_line_bytes(scan);
    g_autofree uint8_t *spare = g_malloc(bytes);

    for (uint32_t y = 0; y < scan->height; y++) {
        if (!buffer_is_zero(cl_vram_read_around(vram,
                                                cl_scan_line_start(scan, y),
                                                bytes, scan->wrap, spare),
                            bytes)) {
            return false;
        }
    }
    return true;
}

static void blame_memory(const CLVram *vram, const CLScan *scan,
                         GString *causes)
{
    if (buffer_is_zero(cl_vram_read(vram, 0, vram->size, NULL), vram->size)) {
        add(causes, "the memory is all zero");
    } else if (!scan->vga.kind && packed_lines_are_zero(vram, scan)) {
        add(causes, "the memory is all zero where the start address and the "
            "pitch lead, but not elsewhere");
    }
}

char *cl_black_explain(CLCard *card, CLFrame *frame)
{
    CLScan *scan = &frame->scan;
    GString *causes;

    cl_memory_publish(card);
    if (frame->picture) {
        cl_video_update_picture(&card->video);
    }
    frame->cursor.height = 0;
    frame->marks = (CLTextMarks) {};
    if (!is_black(card, frame)) {
        return NULL;
    }
    if (scan->window.kind || frame->overlay.width) {
        scan->window.kind = CL_WINDOW_NONE;
        frame->overlay.width = 0;
        if (!is_black(card, frame)) {
            return g_strdup("the video window is black, and hides the rest");
        }
    }
    if (scan->blanked_x.end || scan->blanked_y.end) {
        scan->blanked_x = scan->blanked_y = (CLRange) {};
        if (!is_black(card, frame)) {
            return g_strdup("the CRTC's blanking hides all that is not");
        }
    }
    causes = g_string_new(NULL);
    blame_palette(card, scan, causes);
    blame_memory(&card->vram, scan, causes);
    if (!causes->len) {
        add(causes, scan->vga.kind == CL_VGA_TEXT
            ? "each cell is a space, has an empty glyph or has black colours"
            : "each pixel in memory stands for a black colour");
    }
    return g_string_free(causes, false);
}
