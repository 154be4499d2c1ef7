/*
 * The host's way into the VGA's four planes
 *
 * See sections 4.17 to 4.19 and 4.50 to 4.58 of the GD5446's manual. The
 * sequencer turns an address into a place in the planes, and the graphics
 * controller turns a byte and its four latches into a dword, with one byte for
 * each plane.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"
#include "planes.h"

#define EACH_PLANE  0x01010101u
#define EVEN_PLANES 0x5
#define SMALL_PLANE (16 * KiB)
#define NOTHING     UINT8_MAX

enum { WRITE_DATA, WRITE_LATCHES, WRITE_COLOUR, WRITE_MASK };
enum { FUNCTION_NONE, FUNCTION_AND, FUNCTION_OR, FUNCTION_XOR };

typedef struct Place {
    uint32_t address; /* in each plane */
    unsigned planes;  /* that a write may reach */
    unsigned plane;   /* that a read comes from */
} Place;

/* A byte of ones for each of the four low bits that is set */
static uint32_t spread(unsigned planes)
{
    return ((planes & VGA_SR02_ALL_PLANES) * 0x00204081 & EACH_PLANE) * 0xff;
}

static Place locate_sequential(const CLVgaRegs *vga, uint32_t address)
{
    Place p = { address, VGA_SR02_ALL_PLANES, vga->gr[VGA_GFX_PLANE_READ] };

    if (FIELD_EX8(vga->gr[VGA_GFX_MODE], GR05, ODD_EVEN)) {
        p.plane = deposit32(p.plane, 0, 1, address);
    }
    return p;
}

static inline QEMU_ALWAYS_INLINE
Place locate(const CLVgaRegs *vga, uint32_t address)
{
    uint8_t sr04 = vga->sr[VGA_SEQ_MEMORY_MODE];
    bool large = FIELD_EX8(sr04, SR04, LARGE_PLANES);
    Place p = locate_sequential(vga, address);

    if (FIELD_EX8(sr04, SR04, CHAIN_4)) {
        p.address = cl_planes_chained_address(
            address, FIELD_EX8(vga->cr[A_CR1B], CR1B, WRAP_AT_SIZE));
        p.plane = address % CL_PLANES;
        p.planes = 1 << p.plane;
    } else {
        if (!FIELD_EX8(sr04, SR04, SEQUENTIAL)) {
            p.planes = EVEN_PLANES << address % 2;
            p.address = deposit32(address, 0, 1,
                                  !FIELD_EX8(vga->msr, MISC, PAGE));
        }
        if (FIELD_EX8(vga->gr[VGA_GFX_MISC], GR06, CHAIN_ODD_EVEN)) {
            p.address = deposit32((uint16_t)address, 0, 1,
                                  address >> (large ? 16 : 14)) |
                        address >> 17 << 16;
        }
    }
    if (!large) {
        p.address %= SMALL_PLANE;
    }
    return p;
}

bool cl_planes_are_sequential(const CLCard *card)
{
    uint8_t sr04 = card->vga.sr[VGA_SEQ_MEMORY_MODE];

    return FIELD_EX8(sr04, SR04, SEQUENTIAL) &&
           FIELD_EX8(sr04, SR04, LARGE_PLANES) &&
           !FIELD_EX8(sr04, SR04, CHAIN_4) &&
           !FIELD_EX8(card->vga.gr[VGA_GFX_MISC], GR06, CHAIN_ODD_EVEN);
}

static bool is_fitted(const CLCard *card, Place p)
{
    return p.address < card->vram_mb * (MiB / CL_PLANES);
}

bool cl_planes_are_plain_chain4(const CLCard *card)
{
    const uint8_t *sr = card->vga.sr, *gr = card->vga.gr;

    return FIELD_EX8(sr[VGA_SEQ_MEMORY_MODE], SR04, CHAIN_4) &&
           !(~sr[VGA_SEQ_PLANE_WRITE] & VGA_SR02_ALL_PLANES) &&
           !(gr[VGA_GFX_SR_ENABLE] & VGA_SR02_ALL_PLANES) &&
           !(gr[VGA_GFX_MODE] & (R_GR05_WRITE_MODE_MASK |
                                 R_GR05_READ_COMPARE_MASK)) &&
           !gr[VGA_GFX_DATA_ROTATE] && gr[VGA_GFX_BIT_MASK] == UINT8_MAX;
}

/* A bit for each of the eight pixels that has the colour in GR2 */
static uint8_t compare_colours(const uint8_t *gr, uint32_t planes)
{
    uint32_t differ = (planes ^ spread(gr[VGA_GFX_COMPARE_VALUE])) &
                      spread(gr[VGA_GFX_COMPARE_MASK]);

    differ |= differ >> 16;
    return ~(differ | differ >> 8);
}

static inline QEMU_ALWAYS_INLINE
uint8_t read_place(CLCard *card, Place p, bool load_latches)
{
    CLVgaRegs *vga = &card->vga;
    uint32_t planes = cl_vram_dword(&card->vram, p.address);

    if (load_latches) {
        vga->latch = planes;
    }
    if (FIELD_EX8(vga->gr[VGA_GFX_MODE], GR05, READ_COMPARE)) {
        return compare_colours(vga->gr, planes);
    }
    return planes >> 8 * p.plane;
}

static uint8_t read_byte(CLCard *card, uint32_t address)
{
    Place p = locate(&card->vga, address);

    if (!is_fitted(card, p)) {
        return NOTHING;
    }
    /* Reads of RAM load no latches, and the handler must not differ from it. */
    return read_place(card, p, !cl_planes_are_plain_chain4(card));
}

uint32_t cl_planes_read(CLCard *card, uint32_t address, unsigned size)
{
    uint32_t value = 0;

    for (unsigned i = 0; i < size; i++) {
        value |= (uint32_t)read_byte(card, address + i) << 8 * i;
    }
    return value;
}

uint8_t cl_planes_read_sequential(CLCard *card, uint16_t address)
{
    return read_place(card, locate_sequential(&card->vga, address), true);
}

/* The manual has it in write mode 0 alone, but drivers use it in 2 and 3. */
static uint32_t apply_function(const CLVgaRegs *vga, uint32_t data)
{
    switch (FIELD_EX8(vga->gr[VGA_GFX_DATA_ROTATE], GR03, FUNCTION)) {
    case FUNCTION_AND:
        return data & vga->latch;
    case FUNCTION_OR:
        return data | vga->latch;
    case FUNCTION_XOR:
        return data ^ vga->latch;
    default:
        return data;
    }
}

static inline QEMU_ALWAYS_INLINE
uint32_t make_planes(const CLVgaRegs *vga, uint8_t byte)
{
    const uint8_t *gr = vga->gr;
    uint8_t rotated = ror8(byte, FIELD_EX8(gr[VGA_GFX_DATA_ROTATE], GR03,
                                           ROTATE));
    uint32_t mask = gr[VGA_GFX_BIT_MASK] * EACH_PLANE, data;

    switch (FIELD_EX8(gr[VGA_GFX_MODE], GR05, WRITE_MODE)) {
    case WRITE_LATCHES:
        return vga->latch;
    case WRITE_COLOUR:
        data = spread(byte);
        break;
    case WRITE_MASK:
        data = spread(gr[VGA_GFX_SR_VALUE]);
        mask &= rotated * EACH_PLANE;
        break;
    default:
        data = rotated * EACH_PLANE;
        if (gr[VGA_GFX_SR_ENABLE]) {
            data ^= (data ^ spread(gr[VGA_GFX_SR_VALUE])) &
                    spread(gr[VGA_GFX_SR_ENABLE]);
        }
    }
    return (apply_function(vga, data) & mask) | (vga->latch & ~mask);
}

static inline QEMU_ALWAYS_INLINE
void write_place(CLCard *card, Place p, uint8_t value)
{
    const CLVgaRegs *vga = &card->vga;

    cl_memory_merge(card, p.address, make_planes(vga, value),
                    spread(p.planes & vga->sr[VGA_SEQ_PLANE_WRITE]));
}

void cl_planes_write(CLCard *card, uint32_t address, uint32_t value,
                     unsigned size)
{
    for (unsigned i = 0; i < size; i++, value >>= 8) {
        Place p = locate(&card->vga, address + i);

        if (is_fitted(card, p)) {
            write_place(card, p, value);
        }
    }
}

void cl_planes_write_sequential(CLCard *card, uint16_t address, uint8_t value)
{
    write_place(card, locate_sequential(&card->vga, address), value);
}
