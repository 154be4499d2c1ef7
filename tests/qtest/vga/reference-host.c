/*
 * The reference VGA: the host's reads and writes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "reference.h"

#define NOTHING 0xff

/* 4.5, 4.56. Returns the offset in the window, or -1. */
static int32_t decode(const Registers *r, uint32_t bus_address)
{
    static const uint32_t first[] = { 0xa0000, 0xa0000, 0xb0000, 0xb8000 };
    static const uint32_t last[] = { 0xbffff, 0xaffff, 0xb7fff, 0xbffff };
    unsigned map = r->gr[6] >> 2 & 3;

    if (!BIT_OF(r->misc, 1) || bus_address < first[map] ||
        bus_address > last[map]) {
        return -1;
    }
    return bus_address - first[map];
}

static bool is_chain_4(const Registers *r)
{
    return BIT_OF(r->sr[4], 3);
}

static bool is_odd_even(const Registers *r)
{
    return !BIT_OF(r->sr[4], 2);
}

/* The four planes' bytes at an offset: 4.5, 4.19, 4.41, 4.56, 8.32 */
static uint8_t *planes_at(Host *host, uint32_t offset)
{
    const Registers *r = &host->r;
    uint32_t address = offset;

    if (is_chain_4(r)) {
        address = offset % 0x10000 / 4 * 4 +
                  (offset >> (BIT_OF(r->cr[0x1b], 1) ? 16 : 14)) % 4;
    } else if (BIT_OF(r->gr[6], 1)) {
        address = offset / 2 * 2;
    } else if (is_odd_even(r)) {
        address = offset / 2 * 2 + !BIT_OF(r->misc, 5);
    }
    return host->memory + PLANES * address;
}

/* 4.52, 4.57 */
static bool matches(const Host *host, unsigned bit)
{
    for (unsigned plane = 0; plane < PLANES; plane++) {
        if (BIT_OF(host->r.gr[7], plane) &&
            BIT_OF(host->latches[plane], bit) != BIT_OF(host->r.gr[2], plane)) {
            return false;
        }
    }
    return true;
}

/* 4.54, 4.55 */
uint8_t reference_read(Host *host, uint32_t bus_address)
{
    const Registers *r = &host->r;
    int32_t offset = decode(r, bus_address);
    uint8_t result = 0;

    if (offset < 0) {
        return NOTHING;
    }
    memcpy(host->latches, planes_at(host, offset), PLANES);
    if (BIT_OF(r->gr[5], 3)) {
        for (unsigned bit = 0; bit < 8; bit++) {
            result |= matches(host, bit) << bit;
        }
        return result;
    }
    return host->latches[is_chain_4(r) ? offset % 4 :
                         BIT_OF(r->gr[5], 4) ? (r->gr[4] & 2) + offset % 2 :
                         r->gr[4]];
}

/* 4.50 to 4.58 */
static bool written_bit(const Host *host, unsigned plane, unsigned bit,
                        uint8_t data)
{
    const uint8_t *gr = host->r.gr;
    bool latched = BIT_OF(host->latches[plane], bit);
    bool rotated = BIT_OF(data, (bit + gr[3]) % 8);
    bool enabled = BIT_OF(gr[8], bit), value = BIT_OF(gr[0], plane);

    switch (gr[5] & 3) {
    case 0:
        value = BIT_OF(gr[1], plane) ? value : rotated;
        break;
    case 1:
        return latched;
    case 2:
        value = BIT_OF(data, plane);
        break;
    case 3:
        enabled &= rotated;
        break;
    }
    if (!enabled) {
        return latched;
    }
    switch (gr[3] >> 3) {
    case 1:
        return value && latched;
    case 2:
        return value || latched;
    case 3:
        return value != latched;
    default:
        return value;
    }
}

/* 4.17, 4.19 */
static bool is_written(const Registers *r, uint32_t offset, unsigned plane)
{
    return BIT_OF(r->sr[2], plane) &&
           (is_chain_4(r) ? plane == offset % 4
                          : !is_odd_even(r) || plane % 2 == offset % 2);
}

void reference_write(Host *host, uint32_t bus_address, uint8_t data)
{
    int32_t offset = decode(&host->r, bus_address);

    for (unsigned plane = 0; offset >= 0 && plane < PLANES; plane++) {
        uint8_t byte = 0;

        for (unsigned bit = 0; bit < 8; bit++) {
            byte |= written_bit(host, plane, bit, data) << bit;
        }
        if (is_written(&host->r, offset, plane)) {
            planes_at(host, offset)[plane] = byte;
        }
    }
}
