/*
 * The host's accesses to memory, with the extended addressing and write modes
 *
 * The manual only outlines these modes, which come from the GD542X.
 *
 * See sections 4.55, 8.19 to 8.21 and 9.2 of the manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "../card/planes.h"
#include "state.h"

#define PIXELS_PER_BYTE 8

enum { WRITE_LATCHES = 1, WRITE_FOREGROUND = 4, WRITE_BOTH_COLOURS = 5 };

static bool is_extended(const CLCard *card)
{
    return GR_FIELD(card, GR0B, EXTENDED_WRITES);
}

static unsigned pixel_bytes(const CLCard *card)
{
    return 1 + (is_extended(card) && GR_FIELD(card, GR0B, BY_16));
}

/* How far apart in memory two of the host's addresses are */
static unsigned spread(const CLCard *card)
{
    return pixel_bytes(card) > 1 || GR_FIELD(card, GR0B, BY_8)
           ? PIXELS_PER_BYTE * pixel_bytes(card) : 1;
}

static unsigned latch_bytes(const CLCard *card)
{
    return GR_FIELD(card, GR0B, WIDE_LATCHES) ? 8 : 4;
}

bool gd5446_host_access_is_plain(CLCard *card)
{
    return !is_extended(card) && spread(card) == 1 &&
           !gd5446_switches_by_address(card);
}

uint8_t gd5446_host_read(CLCard *card, uint32_t address)
{
    address = address * spread(card) % card->vram.size;
    if (spread(card) > 1) {
        cl_vram_copy(&card->vram, address, latch_bytes(card),
                     gd5446_of(card)->latches);
    }
    return cl_memory_read_byte(card, address);
}

/* In the data and in SR2 alike, bit 7 is the leftmost pixel. */
static void expand(CLCard *card, uint32_t address, uint8_t bits, bool opaque)
{
    uint8_t drawn = card->vga.sr[A_SR02] & (opaque ? UINT8_MAX : bits);
    unsigned depth = pixel_bytes(card);

    for (unsigned bit = PIXELS_PER_BYTE; bit--; address += depth) {
        bool set = bits >> bit & 1;
        uint8_t colour[] = {
            card->vga.gr[A_GR00 + set], card->vga.gr[A_GR10 + set],
        };

        if (drawn >> bit & 1) {
            cl_vram_write_around(&card->vram, address, colour, depth);
        }
    }
}

/* Without the extended modes, SR2 has a bit for each plane instead. */
static void write_latches(CLCard *card, uint32_t address, bool planar)
{
    uint8_t sr02 = card->vga.sr[A_SR02];
    uint8_t open = is_extended(card) ? revbit8(sr02) :
                   planar ? deposit32(sr02, CL_PLANES, CL_PLANES, sr02)
                          : UINT8_MAX;

    for (unsigned i = 0; i < latch_bytes(card); i++) {
        if (open >> i & 1) {
            cl_vram_write_around(&card->vram, address + i,
                                 &gd5446_of(card)->latches[i], 1);
        }
    }
}

static unsigned write_mode(const CLCard *card)
{
    uint8_t gr05 = card->vga.gr[VGA_GFX_MODE];

    return gr05 & (R_GR05_WRITE_MODE_MASK |
                   (is_extended(card) ? R_GR05_EXTENDED_MODE_MASK : 0));
}

static bool expands(const CLCard *card)
{
    return write_mode(card) == WRITE_FOREGROUND ||
           write_mode(card) == WRITE_BOTH_COLOURS;
}

void gd5446_host_write(CLCard *card, uint32_t address, uint8_t value)
{
    address *= spread(card);
    if (expands(card)) {
        expand(card, address, value, write_mode(card) == WRITE_BOTH_COLOURS);
    } else if (write_mode(card) == WRITE_LATCHES && spread(card) > 1) {
        write_latches(card, address, false);
    } else if (gd5446_open_lanes(card) >> address % sizeof(uint64_t) & 1) {
        cl_memory_write_byte(card, address % card->vram.size, value);
    }
    cl_vram_commit(&card->vram);
    gd5446_switch_by_address(card, address);
}

/* An address of the planes has four bytes, so BY8 takes every second one. */
static uint32_t in_planes(const CLCard *card, uint32_t address)
{
    return address * MAX(spread(card) / CL_PLANES, 1);
}

uint8_t gd5446_planar_read(CLCard *card, uint32_t address)
{
    address = in_planes(card, address);
    cl_vram_copy(&card->vram, CL_PLANES * address, latch_bytes(card),
                 gd5446_of(card)->latches);
    return cl_planes_read(card, address, 1);
}

void gd5446_planar_write(CLCard *card, uint32_t address, uint8_t value)
{
    bool wide = spread(card) > 1 || GR_FIELD(card, GR0B, WIDE_LATCHES);

    address = in_planes(card, address);
    if (expands(card)) {
        expand(card, CL_PLANES * address, value,
               write_mode(card) == WRITE_BOTH_COLOURS);
    } else if (write_mode(card) == WRITE_LATCHES && wide) {
        write_latches(card, CL_PLANES * address, true);
    } else {
        cl_planes_write(card, address, value, 1);
    }
    cl_vram_commit(&card->vram);
}

static uint32_t mask_get(CLCard *card, const CLReg *reg)
{
    return card->vga.sr[A_SR02] &
           (is_extended(card) ? UINT8_MAX : VGA_SR02_ALL_PLANES);
}

static void modes_written(CLCard *card, const CLRegWrite *write)
{
    uint8_t *colours = card->vga.gr + A_GR00;

    if (write->old & ~write->value & R_GR0B_EXTENDED_WRITES_MASK) {
        colours[0] &= VGA_SR02_ALL_PLANES;
        colours[1] &= VGA_SR02_ALL_PLANES;
    }
}

static const CLReg host_access_regs[] = {
    { CL_REFINE(SR02), .writable = UINT8_MAX, .get = mask_get },
    { CL_REFINE(GR05),
      CL_FIELDS(CL_FIELD(GR05, WRITE_MODE), CL_FIELD(GR05, EXTENDED_MODE),
                CL_FIELD(GR05, READ_COMPARE), CL_FIELD(GR05, ODD_EVEN),
                CL_FIELD(GR05, SHIFT_MODE)) },
    { CL_GR_REG(GR0B), .after_write = modes_written, .support = CL_INFERRED,
      .changes = CL_MAP,
      CL_FIELDS(CL_FIELD(GR0B, TWO_BANKS), CL_FIELD(GR0B, BY_8),
                CL_FIELD(GR0B, EXTENDED_WRITES), CL_FIELD(GR0B, WIDE_LATCHES),
                CL_FIELD(GR0B, BY_16), CL_FIELD(GR0B, COARSE_BANKS)) },
    {}
};

static void host_access_reset(CLCard *card)
{
    GD5446 *g = gd5446_of(card);

    memset(g->latches, 0, sizeof(g->latches));
}

static const VMStateField host_access_state[] = {
    VMSTATE_UINT8_TEST(vga.sr[A_SR02], CLCard, cl_is_format_1),
    VMSTATE_BUFFER(latches, GD5446),
    VMSTATE_END_OF_LIST()
};

const CLUnit gd5446_host_access_unit = {
    .name = "host-writes",
    .regs = host_access_regs,
    .state = host_access_state,
    .reset = host_access_reset,
};
