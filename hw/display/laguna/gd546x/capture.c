/*
 * Storing a field of video in the frame buffer
 *
 * See Enhanced V-Port Registers 6.5 to 6.8, 6.10 and 6.11.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "capture.h"

/* Which of each eight bytes are kept */
#define KEEP_ALL         0xff
#define KEEP_LUMA        0xaa
#define KEEP_HALF_UYVY   0x27 /* U0 Y0 V0 Y2 */
#define KEEP_HALF_RGB565 0x33

static uint32_t picture_pairs(const CLVideoField *field, uint32_t line)
{
    return line < cl_video_field_lines(field)
           ? DIV_ROUND_UP(field->picture->format.width, 2) : 0;
}

/* Past the picture's edges the bus carries black. */
static void read_bus(const CLVideoField *field, uint32_t line, uint32_t first,
                     uint32_t end, uint8_t *out)
{
    static const uint8_t black[][CL_UYVY_PAIR] = {
        [CL_BUS_UYVY] = { CL_CHROMA_ZERO, CL_LUMA_BLACK,
                          CL_CHROMA_ZERO, CL_LUMA_BLACK },
        [CL_BUS_RGB565] = { 0 },
    };
    uint32_t edge = MAX(MIN(picture_pairs(field, line), end), first);

    if (first < edge) {
        cl_picture_read(field->picture, cl_video_field_line(field, line), first,
                        edge - first, out);
    }
    for (uint32_t pair = edge; pair < end; pair++) {
        memcpy(out + (pair - first) * CL_UYVY_PAIR, black[field->picture->bus],
               CL_UYVY_PAIR);
    }
}

static uint8_t bytes_to_keep(const LagunaCapture *c, const CLVideoField *field,
                             uint32_t line)
{
    bool uyvy = field->picture->bus == CL_BUS_UYVY;

    if (uyvy && line < c->video_start) {
        return KEEP_LUMA;
    }
    if (c->decimate) {
        return uyvy ? KEEP_HALF_UYVY : KEEP_HALF_RGB565;
    }
    return KEEP_ALL;
}

static void store_thinned(const CLVideoField *field, uint32_t line,
                          uint32_t start, uint32_t stop, uint8_t keep,
                          CLVram *vram, int64_t address)
{
    uint8_t bus[LAGUNA_MAX_CAPTURE_BYTES];
    const uint8_t *in = bus + start % CL_UYVY_PAIR;
    uint32_t kept = 0;

    read_bus(field, line, start / CL_UYVY_PAIR,
             DIV_ROUND_UP(stop, CL_UYVY_PAIR), bus);
    for (uint32_t i = 0; i < stop - start; i++) {
        bus[kept] = in[i];
        kept += keep >> i % 8 & 1;
    }
    cl_vram_write(vram, address, bus, kept);
}

static void capture_line(const LagunaCapture *c, const CLVideoField *field,
                         uint32_t line, CLVram *vram, int64_t address)
{
    uint32_t edge = picture_pairs(field, line) * CL_UYVY_PAIR;
    uint32_t start = c->byte_start, stop = c->byte_stop, length;
    uint8_t keep = bytes_to_keep(c, field, line);

    if (c->gate == LAGUNA_GATE_PICTURE) {
        stop = MIN(stop, edge);
    } else if (c->gate == LAGUNA_GATE_BLANKING) {
        start = MAX(start, edge);
    }
    if (start >= stop) {
        return;
    }
    length = stop - start;
    if (keep == KEEP_ALL && (start | stop) % CL_UYVY_PAIR == 0 &&
        cl_vram_holds(vram, address, length)) {
        read_bus(field, line, start / CL_UYVY_PAIR, stop / CL_UYVY_PAIR,
                 cl_vram_modify(vram, address, &length));
    } else {
        store_thinned(field, line, start, stop, keep, vram, address);
    }
}

uint64_t laguna_capture_extent(const LagunaCapture *c)
{
    if (c->line_stop <= c->line_start || c->byte_stop <= c->byte_start) {
        return 0;
    }
    return (uint64_t)(c->line_stop - c->line_start - 1) * c->line_step +
           ((c->byte_stop - c->byte_start) >> c->decimate);
}

void laguna_capture_field(const LagunaCapture *c, const CLVideoField *field,
                          CLVram *vram)
{
    int64_t address = c->address;

    for (uint32_t line = c->line_start; line < c->line_stop; line++) {
        capture_line(c, field, line, vram, address);
        address += c->line_step;
    }
    cl_vram_commit(vram);
}
