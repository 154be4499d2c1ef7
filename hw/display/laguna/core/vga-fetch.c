/*
 * Where the VGA finds a line's data in its four planes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "qemu/bswap.h"
#include "vga-fetch.h"

/* The counter's higher bits, which Cirrus added, are not rotated. */
#define ROTATED_BITS 16

#define ROW_SCAN_SHIFT 13

/* No rotated or replaced bit changes within this many aligned counts. */
#define RUN_COUNTS 0x800

#define EVEN_PLANES 0x00ff00ff

static uint32_t plane_address(const CLVga *vga, uint32_t counter,
                              uint32_t row_scan)
{
    uint32_t low = counter >> vga->rotate_from & ((1 << vga->rotate) - 1);
    uint32_t address = deposit32(counter, 0, ROTATED_BITS,
                                 counter << vga->rotate | low);
    uint32_t replaced = vga->row_scan_bits << ROW_SCAN_SHIFT;

    return (address & ~replaced) | (row_scan << ROW_SCAN_SHIFT & replaced);
}

CLRun cl_vga_run(const CLScan *scan, const CLLine *line, uint32_t count,
                 uint32_t end)
{
    uint32_t counter = line->start / CL_PLANES + count;
    uint32_t offset = CL_PLANES * plane_address(&scan->vga, counter,
                                                cl_line_row_scan(scan, line));

    return (CLRun) {
        .offset = offset < scan->wrap ? offset : offset % scan->wrap,
        .step = CL_PLANES << scan->vga.rotate,
        .counts = MIN(end - count, RUN_COUNTS - counter % RUN_COUNTS),
    };
}

CLRange cl_vga_clocks(const CLScan *scan, const CLLine *line, uint32_t x0,
                      uint32_t x1)
{
    int pan = cl_line_pan(scan, line);

    return (CLRange) {
        MAX((int)x0 + pan, 0) / scan->vga.dots,
        DIV_ROUND_UP(x1 + pan, scan->vga.dots),
    };
}

CLRange cl_vga_cursor_clocks(const CLScan *scan, const CLTextMarks *marks,
                             const CLLine *line)
{
    uint16_t count = marks->cursor - line->start / CL_PLANES;

    return (CLRange) {
        (count << scan->vga.count_shift) + marks->cursor_skew,
        ((count + 1) << scan->vga.count_shift) + marks->cursor_skew,
    };
}

static void fetch_run(const CLVram *vram, const CLRun *run, uint32_t *dwords)
{
    uint32_t counts = run->counts, step = run->step;
    uint32_t length = (counts - 1) * step + CL_PLANES;
    const uint8_t *src;

    if (!cl_vram_holds(vram, run->offset, length)) {
        memset(dwords, 0, counts * sizeof(*dwords));
        return;
    }
    src = cl_vram_read(vram, run->offset, length, NULL);
    if (step == CL_PLANES && !HOST_BIG_ENDIAN) {
        memcpy(dwords, src, length);
        return;
    }
    for (uint32_t i = 0; i < counts; i++, src += step) {
        dwords[i] = ldl_le_p(src);
    }
}

static void fetch_counts(const CLScan *scan, const CLVram *vram,
                         const CLLine *line, CLRange counts, uint32_t *dwords)
{
    while (counts.start < counts.end) {
        CLRun run = cl_vga_run(scan, line, counts.start, counts.end);

        fetch_run(vram, &run, dwords);
        dwords += run.counts;
        counts.start += run.counts;
    }
}

/* Between loads the shift registers are chained, in pairs or all four. */
static uint32_t fetch_slowly(const CLScan *scan, const CLVram *vram,
                             const CLLine *line, uint32_t clock)
{
    const CLVga *vga = &scan->vga;
    uint32_t since_load = clock & ((1 << vga->load_shift) - 1);
    uint32_t count = (clock - since_load) >> vga->count_shift;
    uint32_t dword = 0;

    fetch_counts(scan, vram, line, (CLRange) { count, count + 1 }, &dword);
    dword >>= 8 * since_load;
    return since_load && vga->load_shift == 1 ? dword & EVEN_PLANES : dword;
}

void cl_vga_fetch(const CLScan *scan, const CLVram *vram, const CLLine *line,
                  CLRange clocks, uint32_t *dwords)
{
    if (!scan->vga.count_shift && !scan->vga.load_shift) {
        fetch_counts(scan, vram, line, clocks, dwords);
        return;
    }
    for (uint32_t clock = clocks.start; clock < clocks.end; clock++) {
        *dwords++ = fetch_slowly(scan, vram, line, clock);
    }
}
