/*
 * Bounds that AddressSanitizer cannot find by itself
 *
 * It guards only whole allocations. So a row buffer in a struct is declared
 * CL_GAP elements longer, and that gap is poisoned. In any other build there is
 * no gap, and none of this makes code.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_POISON_H
#define LAGUNA_CORE_POISON_H

#ifdef QEMU_SANITIZE_ADDRESS
#include <sanitizer/asan_interface.h>

#define CL_GAP 64
#define cl_poison(start, bytes)   __asan_poison_memory_region(start, bytes)
#define cl_unpoison(start, bytes) __asan_unpoison_memory_region(start, bytes)
#else
#define CL_GAP 0
#define cl_poison(start, bytes)   ((void)(start), (void)(bytes))
#define cl_unpoison(start, bytes) ((void)(start), (void)(bytes))
#endif

/* The struct must not be on the stack, nor be copied or cleared as a whole. */
#define CL_POISON_GAP(row) \
    cl_poison((row) + ARRAY_SIZE(row) - CL_GAP, CL_GAP * sizeof(*(row)))

#define CL_POISON_GAPS(rows) do {                       \
    for (size_t n_ = 0; n_ < ARRAY_SIZE(rows); n_++) {  \
        CL_POISON_GAP((rows)[n_]);                      \
    }                                                   \
} while (0)

#endif
