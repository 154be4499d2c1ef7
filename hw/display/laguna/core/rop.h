/*
 * Raster operations on rows of bytes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_ROP_H
#define LAGUNA_CORE_ROP_H

#include "kernels.h"

/* Operations in Windows' numbering; these three just pass an operand on. */
#define CL_ROP_DESTINATION 0xaa
#define CL_ROP_SOURCE      0xcc
#define CL_ROP_PATTERN     0xf0

CLRopTerms cl_rop_terms(uint8_t rop);

/* Whether the result depends on @operand, one of the three above */
bool cl_rop_uses(uint8_t rop, uint8_t operand);

/* Repeat the first @period bytes of @row until it has @bytes. */
void cl_row_repeat(uint8_t *row, size_t period, size_t bytes);

/* Fill a row with pixels of @depth bytes. */
void cl_row_fill(uint8_t *row, size_t bytes, unsigned depth, uint32_t colour);

/* Set bit n of @bits, counted from bit 0, if pixel n differs from @key. */
void cl_row_compare(uint8_t *bits, const uint8_t *row, size_t pixels,
                    unsigned depth, uint32_t key);

/*
 * Bring @count bits into the order that expand() takes, dropping @skip (under
 * 8) at the start. The result is @src itself if that is in order, or @spare.
 */
const uint8_t *cl_row_align_bits(const uint8_t *src, unsigned skip,
                                 size_t count, bool msb_first, uint8_t *spare);

#endif
