/*
 * Apertures that swap bytes, for big-endian hosts
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_SWAP_H
#define LAGUNA_CARD_SWAP_H

#include "../compat.h"
#include "regs.h"

/* Plain, swapped in words, swapped in dwords, and plain again */
#define CL_SWAP_APERTURES 4

/* These get one to four bytes, aligned, as they are after swapping. */
typedef uint32_t CLSwappedRead(CLCard *card, uint32_t addr, unsigned size);
typedef void CLSwappedWrite(CLCard *card, uint32_t addr, uint32_t value,
                            unsigned size);

/* Swapping is an exclusive-or on each byte's address. */
static inline unsigned cl_swap_of(hwaddr addr, uint32_t aperture_size)
{
    static const uint8_t swaps[CL_SWAP_APERTURES] = { 0, 1, 3, 0 };

    return swaps[addr / aperture_size % CL_SWAP_APERTURES];
}

static inline uint32_t cl_swap_value(uint32_t value, unsigned swap)
{
    if (swap & 1) {
        value = (value & 0x00ff00ff) << 8 | (value >> 8 & 0x00ff00ff);
    }
    return swap & 2 ? rol32(value, 16) : value;
}

static inline uint32_t cl_swap_read(CLCard *card, hwaddr addr, unsigned size,
                                    uint32_t aperture_size, CLSwappedRead *get)
{
    unsigned swap = cl_swap_of(addr, aperture_size);
    unsigned piece = addr & (size - 1) ? 1 : size;
    uint32_t value = 0;

    for (unsigned i = 0; i < size; i += piece) {
        uint32_t part = get(card, (addr + i) ^ (swap & -piece), piece);

        value = deposit32(value, 8 * i, 8 * piece,
                          cl_swap_value(part, swap & (piece - 1)));
    }
    return value;
}

static inline void cl_swap_write(CLCard *card, hwaddr addr, uint32_t value,
                                 unsigned size, uint32_t aperture_size,
                                 CLSwappedWrite *put)
{
    unsigned swap = cl_swap_of(addr, aperture_size);
    unsigned piece = addr & (size - 1) ? 1 : size;

    for (unsigned i = 0; i < size; i += piece) {
        put(card, (addr + i) ^ (swap & -piece),
            cl_swap_value(value >> 8 * i, swap & (piece - 1)), piece);
    }
}

/* Make name_ops, whose opaque is the card, from name_read() and name_write() */
#define CL_SWAPPING_OPS(name, aperture_size)                                \
    static uint64_t name##_swap_read(void *card, hwaddr addr, unsigned size) \
    {                                                                       \
        return cl_swap_read(card, addr, size, aperture_size, name##_read);  \
    }                                                                       \
    static void name##_swap_write(void *card, hwaddr addr, uint64_t value,  \
                                  unsigned size)                            \
    {                                                                       \
        cl_swap_write(card, addr, value, size, aperture_size, name##_write); \
    }                                                                       \
    static const MemoryRegionOps name##_ops = {                             \
        .read = name##_swap_read,                                           \
        .write = name##_swap_write,                                         \
        .endianness = DEVICE_LITTLE_ENDIAN,                                 \
        .valid = { 1, 8, .unaligned = true },                               \
        .impl = { 1, 4, .unaligned = true },                                \
    }

#endif
