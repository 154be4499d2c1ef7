/*
 * All that differs between the releases of QEMU 10
 *
 * The rest of the source is written for the newest, and gets the headers that
 * have moved from here.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_COMPAT_H
#define LAGUNA_COMPAT_H

#define CL_QEMU_IS_BEFORE(major, minor)                         \
    (QEMU_VERSION_MAJOR < (major) ||                            \
     (QEMU_VERSION_MAJOR == (major) && QEMU_VERSION_MINOR < (minor)))

#if CL_QEMU_IS_BEFORE(10, 1)
#include "exec/address-spaces.h"
#include "exec/ioport.h"
#include "exec/memory.h"
#include "exec/ramblock.h"
#include "system/cpu-timers.h"

/* What a class_init function's second argument points to */
typedef void CLClassData;
#else
#include "exec/icount.h"
#include "system/address-spaces.h"
#include "system/ioport.h"
#include "system/memory.h"
#include "system/ramblock.h"

typedef const void CLClassData;
#endif

#if CL_QEMU_IS_BEFORE(10, 2)
typedef struct CharBackend CharFrontend;

#define cl_vmstate_load(...) vmstate_load_state(__VA_ARGS__)
#else
/* It has gained an Error **, which its caller here does not want. */
#define cl_vmstate_load(...) vmstate_load_state(__VA_ARGS__, NULL)
#endif

#endif
