/*
 * The signature generator, which sums one bit of every pixel of a frame
 *
 * No manual gives the taps or the seed, so results differ from a real chip's.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/main-loop.h"
#include "system/cpus.h"
#include "card.h"

#define TAPS         0x1021
#define SEED         0xffff
#define SYNCS_TO_RUN 2

static bool is_held(const CLCard *card)
{
    return !FIELD_EX8(card->vga.sr[A_SR18], SR18, RUN) ||
           FIELD_EX8(card->vga.sr[A_SR18], SR18, RESET);
}

/* Byte 3 is the low one, and byte 0 is connected to nothing. */
static uint32_t selected_bit(const CLCard *card)
{
    uint8_t sr18 = card->vga.sr[A_SR18];

    return CL_WHITE & 1u << (8 * (3 - FIELD_EX8(sr18, SR18, BYTE)) +
                             FIELD_EX8(sr18, SR18, BIT));
}

static uint16_t add_line(uint16_t sum, const uint32_t *pixels, uint32_t width,
                         uint32_t bit)
{
    for (uint32_t x = 0; x < width; x++) {
        sum = sum << 1 ^ (-(sum >> 15 ^ !!(pixels[x] & bit)) & TAPS);
    }
    return sum;
}

static uint16_t sum_frame(CLCard *card, const CLFrame *frame)
{
    uint32_t line[CL_MAX_WIDTH];
    uint16_t sum = SEED;

    for (uint32_t y = 0; y < frame->scan.height; y++) {
        CLRect rect = { 0, y, frame->scan.width, y + 1 };

        cl_render(&card->console.renderer, frame, &card->vram, &rect, line, 0);
        sum = add_line(sum, line, frame->scan.width, selected_bit(card));
    }
    return sum;
}

static uint16_t sum_vga(CLCard *card)
{
    CLImage image = cl_console_draw_vga(card);
    uint16_t sum = SEED;

    for (uint32_t y = 0; y < image.height; y++) {
        sum = add_line(sum, image.pixels + y * image.stride, image.width,
                       selected_bit(card));
    }
    return sum;
}

static void finish(void *opaque)
{
    CLCard *card = opaque;
    CLFrame frame;

    if (is_held(card) || card->signature.syncs_left) {
        return;
    }
    if (cl_scanout_decode(card, &frame)) {
        card->signature.result = sum_frame(card, &frame);
    } else if (!qemu_in_vcpu_thread()) {
        card->signature.result = sum_vga(card);
    } else {
        qemu_bh_schedule(card->signature.finish);
        return;
    }
    card->vga.sr[A_SR18] &= ~R_SR18_RUN_MASK;
}

static void signature_frame_end(CLCard *card, uint64_t frames)
{
    if (!is_held(card)) {
        card->signature.syncs_left -= MIN(frames, card->signature.syncs_left);
        finish(card);
    }
}

static void signature_update(CLCard *card)
{
    if (FIELD_EX8(card->vga.sr[A_SR18], SR18, RESET)) {
        card->signature.result = 0;
    }
    if (is_held(card)) {
        card->signature.syncs_left = SYNCS_TO_RUN;
    } else {
        cl_card_expect(card, cl_beam_next_frame_end(&card->crtc.beam,
                                                    card->now), true);
    }
}

static void signature_reset(CLCard *card)
{
    card->signature.result = 0;
}

static uint32_t result_get(CLCard *card, const CLReg *reg)
{
    return extract32(card->signature.result, 8 * (reg->offset - A_SR19), 8);
}

void cl_signature_init(CLCard *card)
{
    card->signature.finish = qemu_bh_new_guarded(
        finish, card, &DEVICE(card)->mem_reentrancy_guard);
}

static const CLReg signature_regs[] = {
    { CL_SR_REG(SR18),
      CL_FIELDS(CL_FIELD(SR18, RUN), CL_FIELD(SR18, RESET), CL_FIELD(SR18, BIT),
                CL_FIELD(SR18, DATA_GENERATOR), CL_FIELD(SR18, BYTE)) },
    { CL_REG(CL_SR, SR19), .size = 1, .get = result_get,
      .support = CL_INFERRED },
    { CL_REG(CL_SR, SR1A), .size = 1, .get = result_get,
      .support = CL_INFERRED },
    {}
};

static const VMStateDescription signature_vmstate = {
    .name = "signature",
    .fields = (const VMStateField[]) {
        VMSTATE_UINT16(signature.result, CLCard),
        VMSTATE_UINT8(signature.syncs_left, CLCard),
        VMSTATE_END_OF_LIST()
    },
};

const CLUnit cl_signature_unit = {
    .name = "signature",
    .regs = signature_regs,
    .vmstate = &signature_vmstate,
    .reset = signature_reset,
    .frame_end = signature_frame_end,
    .update = signature_update,
};
