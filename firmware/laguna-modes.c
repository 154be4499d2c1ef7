/*
 * The extended modes, and which of them this card can show
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna-internal.h"

#define NO_CIRRUS_NUMBER 0
#define VESA_800X600X4   0x6a /* the one VESA number of seven bits */
#define VBE_800X600X4    0x102

#define H_NEG MISC_HSYNC_NEGATIVE
#define V_NEG MISC_VSYNC_NEGATIVE

enum { T640X400, T640X480, T800, T1024, T1152, T1280, T1600, T1600_REDUCED };

/* The first is the VGA's, the last VESA's CVT, and the others VESA's DMT. */
static Timing laguna_timings[] VAR16 = {
    [T640X400] = { 25175000, 656, 752, 800, 412, 414, 449, H_NEG },
    [T640X480] = { 25175000, 656, 752, 800, 490, 492, 525, H_NEG | V_NEG },
    [T800] = { 40000000, 840, 968, 1056, 601, 605, 628, 0 },
    [T1024] = { 65000000, 1048, 1184, 1344, 771, 777, 806, H_NEG | V_NEG },
    [T1152] = { 108000000, 1216, 1344, 1600, 865, 868, 900, 0 },
    [T1280] = { 108000000, 1328, 1440, 1688, 1025, 1028, 1066, 0 },
    [T1600] = { 162000000, 1664, 1856, 2160, 1201, 1204, 1250, 0 },
    [T1600_REDUCED] = { 130250000, 1648, 1680, 1760, 1203, 1207, 1235, V_NEG },
};

#define MODEL_OF(depth) \
    ((depth) == 4 ? MM_PLANAR : (depth) == 8 ? MM_PACKED : MM_DIRECT)
#define MODE(vbe, cirrus, width, height, depth, timing) {               \
    vbe, cirrus, timing,                                                \
    { MODEL_OF(depth), width, height, depth, 8, 16, SEG_GRAPH }         \
}

/* Where VESA has no number, that of QEMU's standard VGA is used if any. */
static LagunaMode laguna_modes[] VAR16 = {
    MODE(0x100, 0x5e,  640,  400,  8, T640X400),
    MODE(0x101, 0x5f,  640,  480,  8, T640X480),
    MODE(0x102, 0x58,  800,  600,  4, T800),
    MODE(0x103, 0x5c,  800,  600,  8, T800),
    MODE(0x104, 0x5d, 1024,  768,  4, T1024),
    MODE(0x105, 0x60, 1024,  768,  8, T1024),
    MODE(0x106, 0x6c, 1280, 1024,  4, T1280),
    MODE(0x107, 0x6d, 1280, 1024,  8, T1280),
    MODE(0x110, 0x66,  640,  480, 15, T640X480),
    MODE(0x111, 0x64,  640,  480, 16, T640X480),
    MODE(0x112, 0x71,  640,  480, 24, T640X480),
    MODE(0x113, 0x67,  800,  600, 15, T800),
    MODE(0x114, 0x65,  800,  600, 16, T800),
    MODE(0x115, 0x78,  800,  600, 24, T800),
    MODE(0x116, 0x68, 1024,  768, 15, T1024),
    MODE(0x117, 0x74, 1024,  768, 16, T1024),
    MODE(0x118, 0x79, 1024,  768, 24, T1024),
    MODE(0x119, 0x69, 1280, 1024, 15, T1280),
    MODE(0x11a, 0x75, 1280, 1024, 16, T1280),
    MODE(0x11b,    0, 1280, 1024, 24, T1280),
    MODE(0x11c, 0x7b, 1600, 1200,  8, T1600),
    MODE(0x11d,    0, 1600, 1200, 15, T1600),
    MODE(0x11e,    0, 1600, 1200, 16, T1600),
    MODE(0x11f,    0, 1600, 1200, 24, T1600),
    MODE(0x141,    0,  640,  400, 32, T640X400),
    MODE(0x142,    0,  640,  480, 32, T640X480),
    MODE(0x143,    0,  800,  600, 32, T800),
    MODE(0x144,    0, 1024,  768, 32, T1024),
    MODE(0x145,    0, 1280, 1024, 32, T1280),
    MODE(0x147,    0, 1600, 1200, 32, T1600_REDUCED),
    MODE(0x148, 0x7c, 1152,  864,  8, T1152),
    MODE(0x149,    0, 1152,  864, 15, T1152),
    MODE(0x14a,    0, 1152,  864, 16, T1152),
    MODE(0x14b,    0, 1152,  864, 24, T1152),
    MODE(0x14c,    0, 1152,  864, 32, T1152),
    MODE(0x150,    0,  640,  400,  4, T640X400),
    MODE(0x151,    0,  640,  400, 15, T640X400),
    MODE(0x152,    0,  640,  400, 16, T640X400),
    MODE(0x153,    0,  640,  400, 24, T640X400),
    MODE(0x154,    0,  640,  480,  4, T640X480),
    MODE(0x155,    0, 1152,  864,  4, T1152),
    MODE(0x156,    0, 1600, 1200,  4, T1600),
};

/* NULL for a mode of the standard VGA */
LagunaMode *laguna_extended_mode(struct vgamode_s *vmode_g)
{
    u32 offset = (u32)vmode_g - (u32)laguna_modes;

    return offset < sizeof(laguna_modes)
           ? &laguna_modes[offset / sizeof(LagunaMode)] : NULL;
}

void laguna_default_timing(LagunaMode *mode_g, Timing *timing)
{
    memcpy_far(GET_SEG(SS), timing, get_global_seg(),
               &laguna_timings[GET_GLOBAL(mode_g->timing)], sizeof(*timing));
}

int laguna_is_planar(struct vgamode_s *vmode_g)
{
    return GET_GLOBAL(vmode_g->memmodel) == MM_PLANAR;
}

int laguna_pixel_bytes(struct vgamode_s *vmode_g)
{
    return DIV_ROUND_UP(GET_GLOBAL(vmode_g->depth), 8);
}

/* How many pictures fit in @memory bytes, if each starts a window */
u32 laguna_pages(struct vgamode_s *vmode_g, u32 memory)
{
    u32 bytes = stdvga_get_linesize(vmode_g) * GET_GLOBAL(vmode_g->height);

    return memory / stdvga_vram_ratio(vmode_g) / ALIGN(bytes, WINDOW_BYTES);
}

static int is_offered(LagunaMode *mode_g)
{
    struct vgamode_s *vmode_g = &mode_g->info;
    Timing timing;

    if (GET_GLOBAL(vmode_g->depth) == 15 && laguna_is(GD5462)) {
        return 0;
    }
    laguna_default_timing(mode_g, &timing);
    return laguna_timing_is_possible(vmode_g, &timing) &&
           laguna_pages(vmode_g, GET_GLOBAL(VBE_total_memory));
}

static int has_number(LagunaMode *mode_g, int number)
{
    return number == GET_GLOBAL(mode_g->vbe_number) ||
           (number == GET_GLOBAL(mode_g->cirrus_number) &&
            number != NO_CIRRUS_NUMBER);
}

struct vgamode_s *laguna_find_mode(int number)
{
    if (number == VESA_800X600X4) {
        number = VBE_800X600X4;
    }
    for (int i = 0; i < ARRAY_SIZE(laguna_modes); i++) {
        LagunaMode *mode_g = &laguna_modes[i];

        if (has_number(mode_g, number)) {
            return is_offered(mode_g) ? &mode_g->info : NULL;
        }
    }
    return stdvga_find_mode(number);
}

void laguna_list_modes(u16 seg, u16 *dest, const u16 *last)
{
    for (int i = 0; i < ARRAY_SIZE(laguna_modes) && dest < last; i++) {
        if (is_offered(&laguna_modes[i])) {
            SET_FARVAR(seg, *dest, GET_GLOBAL(laguna_modes[i].vbe_number));
            dest++;
        }
    }
    SET_FARVAR(seg, *dest, VBE_VESA_MODE_END_OF_LIST);
}
