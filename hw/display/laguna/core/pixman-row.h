/*
 * Converting a row of RGB pixels with pixman, which knows each host's vectors
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_PIXMAN_ROW_H
#define LAGUNA_CORE_PIXMAN_ROW_H

#include <pixman.h>
#include "kernels.h"

/*
 * As @plain does it, which also gets the pixels that pixman cannot take. Both
 * read little-endian pixels of @format.
 */
void cl_pixman_convert(uint32_t *dst, const uint8_t *src, size_t pixels,
                       pixman_format_code_t format, CLConvertFn *plain);

#endif
