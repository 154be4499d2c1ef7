/*
 * Blits that the manual rules out, drawn a pixel at a time as cirrus-vga does
 *
 * A copy in the wrong direction reads its own output, and so repeats its first
 * bytes along the row. The key colour is compared with the operation's result.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "blit.h"

/* The low bits of an operation are its results for S,D = 00, 01, 10 and 11. */
static uint8_t operate(uint8_t rop, uint8_t s, uint8_t d)
{
    return (rop & 1 ? ~s & ~d : 0) | (rop & 2 ? ~s & d : 0) |
           (rop & 4 ? s & ~d : 0) | (rop & 8 ? s & d : 0);
}

static bool is_open(const GD5446Blit *b, uint32_t address, uint32_t x)
{
    return x >= b->clip && b->lanes >> (address + x) % sizeof(uint64_t) & 1;
}

void gd5446_blit_pixels(const GD5446Blit *b, uint32_t n, uint32_t address,
                        uint8_t *dst, const uint8_t *source)
{
    const unsigned size = b->transparent ? b->depth : 1;
    const uint32_t key = extract32(b->key, 0, 8 * size);
    const int32_t lag = gd5446_blit_lag(b, n);

    for (uint32_t done = 0; done < b->bytes; done += size) {
        uint32_t count = MIN(size, b->bytes - done);
        uint32_t first = b->backwards ? b->bytes - done - count : done;
        uint32_t pixel = 0;

        for (uint32_t i = 0, x = first; i < count; i++, x++) {
            uint8_t s = lag && x - lag < b->bytes ? dst[x - lag] : source[x];

            pixel |= operate(b->rop, s, dst[x]) << 8 * i;
        }
        if (b->transparent && pixel == key) {
            continue;
        }
        for (uint32_t i = 0, x = first; i < count; i++, x++) {
            if (is_open(b, address, x)) {
                dst[x] = pixel >> 8 * i;
            }
        }
    }
}
