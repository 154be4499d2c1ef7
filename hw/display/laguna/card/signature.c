/*
 * The signature generator, which sums one bit of every pixel of a frame
 *
 * No manual gives the taps or the seed, so results differ from a real chip's.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define TAPS         0x1021
#define SEED         0xffff
#define SYNCS_TO_RUN 2

/* A large frame is summed in bands, so that no access waits for long. */
#define BAND_PIXELS (800 * 1024)
#define BAND_NS     (100 * SCALE_US)

static bool is_held(const CLCard *card)
{
    return !FIELD_EX8(card->vga.sr[A_SR18], SR18, RUN) ||
           FIELD_EX8(card->vga.sr[A_SR18], SR18, RESET);
}

/* Byte 3 is the low one, and byte 0 is connected to nothing. */
static uint32_t selected_bit(const CLCard *card)
{
    uint8_t sr18 = card->vga.sr[A_SR18];
    unsigned byte = card->signature.blue_only
                    ? 0 : 3 - FIELD_EX8(sr18, SR18, BYTE);

    return CL_WHITE & 1u << (8 * byte + FIELD_EX8(sr18, SR18, BIT));
}

static uint16_t add_line(uint16_t sum, const uint32_t *pixels, uint32_t width,
                         uint32_t bit)
{
    for (uint32_t x = 0; x < width; x++) {
        sum = sum << 1 ^ (-(sum >> 15 ^ !!(pixels[x] & bit)) & TAPS);
    }
    return sum;
}

/* Returns true once the frame's last line is in. */
static bool add_band(CLCard *card, const CLFrame *frame)
{
    CLSignature *s = &card->signature;
    uint32_t width = frame->scan.width << frame->scan.dot_shift;
    uint32_t end = MIN(s->line + BAND_PIXELS / width, frame->scan.height);
    uint32_t line[CL_MAX_WIDTH];

    for (; s->line < end; s->line++) {
        CLRect rect = { 0, s->line, frame->scan.width, s->line + 1 };

        cl_render(&card->console.renderer, frame, &card->vram, &rect, line, 0);
        s->result = add_line(s->result, line, width, selected_bit(card));
    }
    return end == frame->scan.height;
}

static void signature_advance(CLCard *card)
{
    CLSignature *s = &card->signature;
    CLFrame frame;

    if (is_held(card) || s->syncs_left) {
        return;
    }
    if (!s->line) {
        s->result = SEED;
    }
    cl_scanout_decode(card, &frame);
    if (add_band(card, &frame)) {
        card->vga.sr[A_SR18] &= ~R_SR18_RUN_MASK;
    }
}

static void signature_frame_end(CLCard *card, uint64_t frames)
{
    card->signature.syncs_left -= MIN(frames, card->signature.syncs_left);
}

static void signature_update(CLCard *card)
{
    CLSignature *s = &card->signature;

    if (FIELD_EX8(card->vga.sr[A_SR18], SR18, RESET)) {
        s->result = 0;
    }
    if (is_held(card)) {
        s->syncs_left = SYNCS_TO_RUN;
        s->line = 0;
    } else {
        cl_card_expect(card, !s->syncs_left ? card->now + BAND_NS :
                       cl_beam_next_frame_end(&card->crtc.beam, card->now),
                       true);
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
        VMSTATE_UINT16(signature.line, CLCard),
        VMSTATE_UINT8(signature.syncs_left, CLCard),
        VMSTATE_END_OF_LIST()
    },
};

const CLUnit cl_signature_unit = {
    .name = "signature",
    .regs = signature_regs,
    .vmstate = &signature_vmstate,
    .reset = signature_reset,
    .advance = signature_advance,
    .frame_end = signature_frame_end,
    .update = signature_update,
};
