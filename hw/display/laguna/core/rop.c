/*
 * Raster operations on rows of bytes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "qemu/bswap.h"
#include "rop.h"

CLRopTerms cl_rop_terms(uint8_t rop)
{
    CLRopTerms terms;

    /* Turn the truth table into coefficients, one operand at a time. */
    rop ^= rop << 1 & CL_ROP_DESTINATION;
    rop ^= rop << 2 & CL_ROP_SOURCE;
    rop ^= rop << 4 & CL_ROP_PATTERN;
    for (unsigned n = 0; n < ARRAY_SIZE(terms.term); n++) {
        terms.term[n] = rop >> n & 1 ? UINT64_MAX : 0;
    }
    return terms;
}

bool cl_rop_uses(uint8_t rop, uint8_t operand)
{
    /* An operand's lowest bit is how far apart the cases that it tells are. */
    return (rop ^ rop << ctz32(operand)) & operand;
}

void cl_row_repeat(uint8_t *row, size_t period, size_t bytes)
{
    /* Doubling stops while the part that is copied still fits the cache. */
    const size_t largest_copy = 8192;

    for (size_t done = period; done < bytes;) {
        size_t count = MIN(period, bytes - done);

        memcpy(row + done, row, count);
        done += count;
        if (done <= largest_copy) {
            period = done;
        }
    }
}

void cl_row_fill(uint8_t *row, size_t bytes, unsigned depth, uint32_t colour)
{
    uint8_t pixel[sizeof(colour)];

    stl_le_p(pixel, colour);
    if (!memcmp(pixel, pixel + 1, depth - 1)) {
        memset(row, pixel[0], bytes);
    } else if (depth == 2 || depth == 4) {
        cl_kernels_best()->fill(row, bytes, depth == 4 ? colour
                                : deposit32(colour, 16, 16, colour));
    } else {
        memcpy(row, pixel, MIN(depth, bytes));
        cl_row_repeat(row, depth, bytes);
    }
}

void cl_row_compare(uint8_t *bits, const uint8_t *row, size_t pixels,
                    unsigned depth, uint32_t key)
{
    memset(bits, 0, DIV_ROUND_UP(pixels, 8));
    for (size_t i = 0; i < pixels; i++) {
        uint8_t differs = 0;

        for (unsigned byte = 0; byte < depth; byte++) {
            differs |= *row++ ^ key >> 8 * byte;
        }
        bits[i / 8] |= !!differs << i % 8;
    }
}

const uint8_t *cl_row_align_bits(const uint8_t *src, unsigned skip,
                                 size_t count, bool msb_first, uint8_t *spare)
{
    size_t src_bytes = DIV_ROUND_UP(skip + count, 8);

    if (!skip && !msb_first) {
        return src;
    }
    for (size_t i = 0; i < DIV_ROUND_UP(count, 8); i++) {
        uint8_t first = src[i];
        uint8_t second = i + 1 < src_bytes ? src[i + 1] : 0;

        spare[i] = msb_first ? revbit8((first << 8 | second) >> (8 - skip))
                             : (second << 8 | first) >> skip;
    }
    return spare;
}
