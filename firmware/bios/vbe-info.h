/*
 * VBE's two blocks of information
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_VBE_INFO_H
#define BIOS_VBE_INFO_H

#include "bios/screen.h"

static inline int can_be_linear(const Screen *screen)
{
    return is_extended(screen) && screen->model != MM_PLANAR;
}

void vbe_describe_controller(Far block);
void vbe_describe_mode(const Screen *screen, Far block);

#endif
