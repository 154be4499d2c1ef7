/*
 * The list of extended modes
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "common/modes.h"

#define PAGE_ALIGNMENT (64 * 1024)
#define PLANES         4

#define PITCH(width, depth) \
    ((depth) == PLANAR_DEPTH ? (width) / 8 : (width) * DIV_ROUND_UP(depth, 8))
#define MODE(vbe_number, number, width, height, depth) \
    { { width, height, PITCH(width, depth), depth }, vbe_number, number }

/*
 * Where VESA has no number, that of QEMU's standard VGA is used if any. The
 * second numbers are Cirrus's from 58h on, and ours below that.
 *
 * One game overruns its buffer on a list of more than 47 modes.
 */
static const ListedMode listed_modes[] ROM_DATA = {
    MODE(0x100, 0x5e,  640,  400,  8),
    MODE(0x101, 0x5f,  640,  480,  8),
    MODE(0x102, 0x58,  800,  600,  4),
    MODE(0x103, 0x5c,  800,  600,  8),
    MODE(0x104, 0x5d, 1024,  768,  4),
    MODE(0x105, 0x60, 1024,  768,  8),
    MODE(0x106, 0x6c, 1280, 1024,  4),
    MODE(0x107, 0x6d, 1280, 1024,  8),
    MODE(0x10d, 0x30,  320,  200, 15),
    MODE(0x10e, 0x31,  320,  200, 16),
    MODE(0x10f, 0x32,  320,  200, 24),
    MODE(0x110, 0x66,  640,  480, 15),
    MODE(0x111, 0x64,  640,  480, 16),
    MODE(0x112, 0x71,  640,  480, 24),
    MODE(0x113, 0x67,  800,  600, 15),
    MODE(0x114, 0x65,  800,  600, 16),
    MODE(0x115, 0x78,  800,  600, 24),
    MODE(0x116, 0x68, 1024,  768, 15),
    MODE(0x117, 0x74, 1024,  768, 16),
    MODE(0x118, 0x79, 1024,  768, 24),
    MODE(0x119, 0x69, 1280, 1024, 15),
    MODE(0x11a, 0x75, 1280, 1024, 16),
    MODE(0x11b, 0x77, 1280, 1024, 24),
    MODE(0x11c, 0x7b, 1600, 1200,  8),
    MODE(0x11d, 0x33, 1600, 1200, 15),
    MODE(0x11e, 0x34, 1600, 1200, 16),
    MODE(0x11f, 0x35, 1600, 1200, 24),
    MODE(0x141, 0x36,  640,  400, 32),
    MODE(0x142, 0x76,  640,  480, 32),
    MODE(0x143, 0x72,  800,  600, 32),
    MODE(0x144, 0x73, 1024,  768, 32),
    MODE(0x145, 0x37, 1280, 1024, 32),
    MODE(0x147, 0x38, 1600, 1200, 32),
    MODE(0x148, 0x7c, 1152,  864,  8),
    MODE(0x149, 0x39, 1152,  864, 15),
    MODE(0x14a, 0x7d, 1152,  864, 16),
    MODE(0x14b, 0x7e, 1152,  864, 24),
    MODE(0x14c, 0x3a, 1152,  864, 32),
    MODE(0x150, 0x3b,  640,  400,  4),
    MODE(0x151, 0x3c,  640,  400, 15),
    MODE(0x152, 0x3d,  640,  400, 16),
    MODE(0x153, 0x3e,  640,  400, 24),
    MODE(0x154, 0x3f,  640,  480,  4),
    MODE(0x155, 0x40, 1152,  864,  4),
    MODE(0x156, 0x41, 1600, 1200,  4),
};

int modes_get(u32 index, ListedMode *listed)
{
    if (index >= ARRAY_SIZE(listed_modes)) {
        return 0;
    }
    rom_copy(listed, &listed_modes[index], sizeof(*listed));
    return 1;
}

int modes_find(u32 either_number, ListedMode *listed)
{
    u32 i = 0;

    while (i < ARRAY_SIZE(listed_modes) &&
           either_number != ROM_READ(listed_modes[i].vbe_number) &&
           either_number != ROM_READ(listed_modes[i].number)) {
        i++;
    }
    return modes_get(i, listed);
}

u32 mode_pages(const Mode *mode, u32 memory)
{
    return memory / (mode->depth == PLANAR_DEPTH ? PLANES : 1) /
           ALIGN((u32)mode->pitch * mode->height, PAGE_ALIGNMENT);
}
