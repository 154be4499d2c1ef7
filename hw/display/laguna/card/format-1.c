/*
 * The memory of a machine that was saved in format 1
 *
 * Release 1.0 kept the characters of text and the dwords of mode 13h side by
 * side, at the CRTC's own count. Here they move to the addresses that a VGA has
 * for them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"
#include "format-1.h"
#include "planes.h"

#define PLANE_SIZE (64 * KiB)

/* Fonts are in plane 2, which word mode never moved. */
#define TEXT_PLANES 2

static void move_bytes(CLCard *card, const uint8_t *old, uint32_t count,
                       uint32_t address, unsigned planes)
{
    cl_vram_write(&card->vram, CL_PLANES * address, old + CL_PLANES * count,
                  planes);
}

void cl_format_1_convert_memory(CLCard *card)
{
    const uint8_t *cr = card->vga.cr;
    bool wide = FIELD_EX8(cr[A_CR1B], CR1B, WRAP_AT_SIZE);
    g_autofree uint8_t *old = NULL;

    if (card->crtc.mode.packed) {
        return;
    }
    cl_legacy_reclaim(card);
    old = g_malloc(CL_PLANES * PLANE_SIZE);
    cl_vram_copy(&card->vram, 0, CL_PLANES * PLANE_SIZE, old);
    if (cr[VGA_CRTC_UNDERLINE] & VGA_CR14_DW) {
        for (uint32_t n = 0; n < PLANE_SIZE / (wide ? 1 : CL_PLANES); n++) {
            move_bytes(card, old, n,
                       cl_planes_chained_address(CL_PLANES * n, wide),
                       CL_PLANES);
        }
    } else if (!FIELD_EX8(cr[VGA_CRTC_MODE], CR17, BYTE_MODE)) {
        for (uint32_t n = 0; n < PLANE_SIZE / 2; n++) {
            move_bytes(card, old, n, 2 * n, TEXT_PLANES);
        }
    }
    cl_vram_commit(&card->vram);
}
