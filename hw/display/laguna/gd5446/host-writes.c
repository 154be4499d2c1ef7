/*
 * The host's accesses to packed pixels, with the extended write modes
 *
 * The manual only outlines these modes, which come from the GD542X.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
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

uint8_t gd5446_open_lanes(CLCard *card)
{
    return is_extended(card) ? gd5446_of(card)->writes.mask : UINT8_MAX;
}

bool gd5446_host_access_is_plain(CLCard *card)
{
    return !is_extended(card) && spread(card) == 1 &&
           !gd5446_switches_by_address(card);
}

uint8_t gd5446_host_read(CLCard *card, uint32_t address)
{
    uint8_t spare;

    address = address * spread(card) % card->vram.size;
    if (spread(card) > 1) {
        cl_vram_copy(&card->vram, address, latch_bytes(card),
                     gd5446_of(card)->writes.latches);
    }
    return *cl_vram_read(&card->vram, address, 1, &spare);
}

/* In the data and in SR2 alike, bit 7 is the leftmost pixel. */
static void expand(CLCard *card, uint32_t address, uint8_t bits, bool opaque)
{
    const GD5446 *g = gd5446_of(card);
    uint8_t drawn = g->writes.mask & (opaque ? UINT8_MAX : bits);
    unsigned depth = pixel_bytes(card);

    for (unsigned bit = PIXELS_PER_BYTE; bit--; address += depth) {
        bool set = bits >> bit & 1;
        uint8_t colour[] = {
            g->engine.colours[set], card->vga.gr[A_GR10 + set],
        };

        if (drawn >> bit & 1) {
            cl_vram_write_around(&card->vram, address, colour, depth);
        }
    }
}

static void store(CLCard *card, uint32_t address, const uint8_t *bytes,
                  unsigned count)
{
    for (unsigned i = 0; i < count; i++, address++) {
        if (gd5446_open_lanes(card) >> address % sizeof(uint64_t) & 1) {
            cl_vram_write_around(&card->vram, address, bytes + i, 1);
        }
    }
}

void gd5446_host_write(CLCard *card, uint32_t address, uint8_t value)
{
    unsigned mode = FIELD_EX8(card->vga.gr[VGA_GFX_MODE], GR05, WRITE_MODE);

    address *= spread(card);
    if (is_extended(card) &&
        (mode == WRITE_FOREGROUND || mode == WRITE_BOTH_COLOURS)) {
        expand(card, address, value, mode == WRITE_BOTH_COLOURS);
    } else if (mode == WRITE_LATCHES && spread(card) > 1) {
        store(card, address, gd5446_of(card)->writes.latches,
              latch_bytes(card));
    } else {
        store(card, address, &value, 1);
    }
    cl_vram_commit(&card->vram);
    gd5446_switch_by_address(card, address);
}

static uint32_t mask_get(CLCard *card, const CLReg *reg)
{
    return is_extended(card) ? gd5446_of(card)->writes.mask
                             : card->vga.sr[A_SR02];
}

static void modes_written(CLCard *card, const CLRegWrite *write)
{
    uint8_t *colours = gd5446_of(card)->engine.colours;

    if (write->old & ~write->value & R_GR0B_EXTENDED_WRITES_MASK) {
        colours[0] &= VGA_SR02_ALL_PLANES;
        colours[1] &= VGA_SR02_ALL_PLANES;
    }
}

static const CLReg host_writes_regs[] = {
    { CL_REG(CL_SR, SR02), CL_STORAGE(GD5446, writes.mask),
      .writable = UINT8_MAX, .get = mask_get },
    { GR_BITS(05, 0x7f) },
    { CL_GR_REG(GR0B), .after_write = modes_written, .support = CL_INFERRED,
      CL_FIELDS(CL_FIELD(GR0B, TWO_BANKS), CL_FIELD(GR0B, BY_8),
                CL_FIELD(GR0B, EXTENDED_WRITES), CL_FIELD(GR0B, WIDE_LATCHES),
                CL_FIELD(GR0B, BY_16), CL_FIELD(GR0B, COARSE_BANKS)) },
    {}
};

/* The VGA core uses its plane mask as an index. */
static void host_writes_update(CLCard *card)
{
    card->vga.sr[A_SR02] = gd5446_of(card)->writes.mask & VGA_SR02_ALL_PLANES;
}

static void host_writes_reset(CLCard *card)
{
    gd5446_of(card)->writes = (GD5446HostWrites) {};
}

static const VMStateDescription host_writes_vmstate = {
    .name = "host-writes",
    .fields = (const VMStateField[]) {
        VMSTATE_UINT8(writes.mask, GD5446),
        VMSTATE_BUFFER(writes.latches, GD5446),
        VMSTATE_END_OF_LIST()
    },
};

const CLUnit gd5446_host_writes_unit = {
    .name = "host-writes",
    .regs = host_writes_regs,
    .vmstate = &host_writes_vmstate,
    .reset = host_writes_reset,
    .update = host_writes_update,
};
