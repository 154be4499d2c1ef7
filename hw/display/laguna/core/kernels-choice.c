/*
 * Which sets of inner loops this processor runs
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "host/cpuinfo.h"
#include "kernels.h"

const CLKernels *const *cl_kernels_usable(void)
{
    static const CLKernels *const sets[] = {
#ifdef HOST_X86_64
        &cl_kernels_avx512,
        &cl_kernels_avx2,
        &cl_kernels_sse2,
#endif
        &cl_kernels_pixman,
        &cl_kernels_portable,
        NULL,
    };

#ifdef HOST_X86_64
    unsigned host = cpuinfo_init();

    if (!(host & CPUINFO_AVX2)) {
        return sets + 2;
    }
    /* Before VBMI2, a processor slows down when it uses the widest vectors. */
    if (!(host & CPUINFO_AVX512BW) || !(host & CPUINFO_AVX512VBMI2)) {
        return sets + 1;
    }
#endif
    return sets;
}
