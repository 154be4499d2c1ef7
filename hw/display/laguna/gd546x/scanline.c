/*
 * The beam as registers: the current scanline and the two test counters
 *
 * See Extended I/O Registers 4.33 and 4.34, and Video Pipeline Registers 5.23
 * and 5.24.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

static uint32_t current_line(CLCard *card)
{
    return cl_crtc_position(card).line & R_SCREEN_POSITION_MASK;
}

static uint32_t csl_get(CLCard *card, const CLReg *reg)
{
    return current_line(card);
}

static uint32_t ht_get(CLCard *card, const CLReg *reg)
{
    uint32_t count = cl_crtc_position(card).dot /
                     card->crtc.beam.timing.char_width;

    return FIELD_DP16(laguna_of(card)->scanline.test_ht, TEST_HT, COUNT, count);
}

static uint32_t vt_get(CLCard *card, const CLReg *reg)
{
    uint32_t count = cl_crtc_position(card).line / cl_crtc_line_step(card);

    return FIELD_DP16(laguna_of(card)->scanline.test_vt, TEST_VT, COUNT, count);
}

static void ht_written(CLCard *card, const CLRegWrite *write)
{
    CLBeam *beam = &card->crtc.beam;

    if (write->value & write->lanes & R_TEST_HT_LOAD_MASK) {
        cl_beam_move(beam, cl_crtc_position(card).line,
                     FIELD_EX16(write->value, TEST_HT, COUNT) *
                     beam->timing.char_width, card->now);
    }
}

static void vt_written(CLCard *card, const CLRegWrite *write)
{
    if (write->value & write->lanes & R_TEST_VT_LOAD_MASK) {
        cl_beam_move(&card->crtc.beam,
                     FIELD_EX16(write->value, TEST_VT, COUNT) *
                     cl_crtc_line_step(card),
                     cl_crtc_position(card).dot, card->now);
    }
}

static const CLReg scanline_regs[] = {
    { LAGUNA_MMIO(TEST_HT, scanline.test_ht), .get = ht_get,
      .timed = true, .changes = CL_PICTURE | CL_TIMING,
      .after_write = ht_written,
      CL_FIELDS(CL_FIELD(TEST_HT, COUNT), CL_FIELD(TEST_HT, LOAD)) },
    { LAGUNA_MMIO(TEST_VT, scanline.test_vt), .get = vt_get,
      .timed = true, .changes = CL_PICTURE | CL_TIMING,
      .after_write = vt_written,
      CL_FIELDS(CL_FIELD(TEST_VT, COUNT), CL_FIELD(TEST_VT, LOAD)) },
    { CL_REG(CL_MMIO, CSL), .size = 2, .needs = LAGUNA_5464_UP,
      .timed = true, .get = csl_get },
    { LAGUNA_MMIO(CSLC, scanline.compare), .needs = LAGUNA_5464_UP,
      .writable = R_SCREEN_POSITION_MASK, .support = CL_STORED },
    {}
};

/* The comparison's result goes to the 3D engine, and to no register. */
static void scanline_describe(CLCard *card, QDict *facts)
{
    if (cl_card_has(card, LAGUNA_5464_UP)) {
        qdict_put_bool(cl_facts_group(facts, "beam"), "scan-equal",
                       current_line(card) == laguna_of(card)->scanline.compare);
    }
}

static const VMStateField scanline_state[] = {
    VMSTATE_UINT16(scanline.compare, Laguna),
    VMSTATE_UINT16(scanline.test_ht, Laguna),
    VMSTATE_UINT16(scanline.test_vt, Laguna),
    VMSTATE_END_OF_LIST()
};

const CLUnit laguna_scanline_unit = {
    .name = "scanline",
    .regs = scanline_regs,
    .state = scanline_state,
    .describe = scanline_describe,
};
