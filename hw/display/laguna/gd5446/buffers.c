/*
 * Double buffering: the two video buffers, and the two for graphics
 *
 * See sections 6.10, 6.11, 6.23, 6.27 and 9.6.4 of the manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "../card/units.h"
#include "state.h"
#include "../trace.h"

enum { VIDEO_SHOW_1, VIDEO_SHOW_2, VIDEO_BY_CAPTURE, VIDEO_BY_BLIT };

enum {
    GRAPHICS_VGA,
    GRAPHICS_BY_VSYNC,
    GRAPHICS_AT_0,
    GRAPHICS_AT_START,
    GRAPHICS_BY_A18,
    GRAPHICS_BY_A19,
    GRAPHICS_RESERVED,
    GRAPHICS_BY_BLIT,
};

static uint32_t video_buffer(const CLCard *card, bool second)
{
    uint32_t low = lduw_le_p(card->vga.cr + (second ? A_CR59 : A_CR3A));
    uint32_t high = second ? CR_FIELD(card, CR58, ADDRESS_18)
                           : CR_FIELD(card, CR3C, ADDRESS_18);

    return high << 18 | low << 2;
}

uint32_t gd5446_video_pitch(const CLCard *card)
{
    return CR_FIELD(card, CR3C, PITCH_11) << 11 | card->vga.cr[A_CR3D] << 3;
}

uint32_t gd5446_shown_buffer(CLCard *card)
{
    return video_buffer(card, gd5446_of(card)->buffers.shown_swapped);
}

uint32_t gd5446_capture_buffer(CLCard *card)
{
    return QEMU_ALIGN_DOWN(video_buffer(card,
                                        !gd5446_of(card)->buffers.swapped),
                           sizeof(uint64_t));
}

void gd5446_frame_captured(CLCard *card)
{
    gd5446_of(card)->buffers.swapped ^=
        CR_FIELD(card, CR5E, VIDEO) == VIDEO_BY_CAPTURE;
}

void gd5446_switch_after_blit(CLCard *card)
{
    GD5446Buffers *b = &gd5446_of(card)->buffers;

    /* The engine keeps no time, and earlier frames must not see the switch. */
    cl_card_picture_changes(card);
    b->swapped ^= CR_FIELD(card, CR5E, VIDEO) == VIDEO_BY_BLIT;
    b->graphics_at_0 ^= CR_FIELD(card, CR5E, GRAPHICS) == GRAPHICS_BY_BLIT;
    cl_card_update(card, CL_CAPTURE);
}

bool gd5446_switches_by_address(const CLCard *card)
{
    return CR_FIELD(card, CR5E, GRAPHICS) == GRAPHICS_BY_A18 ||
           CR_FIELD(card, CR5E, GRAPHICS) == GRAPHICS_BY_A19;
}

/* A write to one buffer shows the other. */
void gd5446_switch_by_address(CLCard *card, uint32_t address)
{
    unsigned bit = CR_FIELD(card, CR5E, GRAPHICS) == GRAPHICS_BY_A18 ? 18 : 19;

    if (gd5446_switches_by_address(card) && address >> bit <= 1) {
        gd5446_of(card)->buffers.graphics_at_0 = address >> bit;
    }
}

static void buffers_frame_end(CLCard *card, uint64_t frames)
{
    GD5446Buffers *b = &gd5446_of(card)->buffers;

    if (b->shown_swapped != b->swapped) {
        b->shown_swapped = b->swapped;
        trace_laguna_flip("video window", gd5446_shown_buffer(card));
    }
    if (CR_FIELD(card, CR5E, GRAPHICS) == GRAPHICS_BY_VSYNC) {
        b->graphics_at_0 ^= frames % 2;
    }
}

/* Switching goes on from the buffer that was chosen last. */
static void buffers_update(CLCard *card)
{
    GD5446Buffers *b = &gd5446_of(card)->buffers;
    unsigned video = CR_FIELD(card, CR5E, VIDEO);

    if (video == VIDEO_SHOW_1 || video == VIDEO_SHOW_2) {
        b->swapped = video == VIDEO_SHOW_2;
    }
    switch (CR_FIELD(card, CR5E, GRAPHICS)) {
    case GRAPHICS_AT_0:
        b->graphics_at_0 = true;
        break;
    case GRAPHICS_VGA:
    case GRAPHICS_AT_START:
    case GRAPHICS_RESERVED:
        b->graphics_at_0 = false;
        break;
    }
}

static void buffers_reset(CLCard *card)
{
    gd5446_of(card)->buffers = (GD5446Buffers) {};
}

#define ADDRESSES .changes = CL_PICTURE | CL_CAPTURE

static const CLReg buffers_regs[] = {
    { CR_BITS(3A, 0xff), ADDRESSES },
    { CR_BITS(3B, 0xff), ADDRESSES },
    { CL_CR_REG(CR3C), ADDRESSES,
      CL_FIELDS(CL_FIELD(CR3C, ADDRESS_18), CL_FIELD(CR3C, PITCH_11)) },
    { CR_BITS(3D, 0xff), ADDRESSES },
    { CR_BITS(59, 0xff), ADDRESSES },
    { CR_BITS(5A, 0xff), ADDRESSES },
    { CL_CR_REG(CR5E), ADDRESSES | CL_LATCHES | CL_MAP,
      CL_FIELDS(CL_FIELD(CR5E, GRAPHICS), CL_FIELD(CR5E, VIDEO)) },
    {}
};

static const VMStateField buffers_state[] = {
    VMSTATE_BOOL(buffers.graphics_at_0, GD5446),
    VMSTATE_BOOL(buffers.swapped, GD5446),
    VMSTATE_BOOL(buffers.shown_swapped, GD5446),
    VMSTATE_END_OF_LIST()
};

const CLUnit gd5446_buffers_unit = {
    .name = "buffers",
    .regs = buffers_regs,
    .state = buffers_state,
    .reset = buffers_reset,
    .frame_end = buffers_frame_end,
    .follows = CL_LATCHES,
    .update = buffers_update,
};
