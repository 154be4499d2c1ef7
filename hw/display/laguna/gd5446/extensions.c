/*
 * What the GD5446 adds to the VGA's timing and addressing, and its identity
 *
 * See sections 8.1 to 8.36 of the manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

#define KEY_BITS    0x17
#define KEY_OPEN    0x12
#define KEY_LOCKED  0x0f
#define PART_STATUS 0x40
#define CHIP_ID     0xb8
#define MCLK_STEPS  8 /* to the reference frequency */
#define BUS_PCI     2
#define SIZE_1_MB   2 /* in SR15, and one more for each doubling */

/* The fastest memory, as cirrus-vga has it for drivers that weigh bandwidth */
#define MCLK_RESET 0x2d
#define DRAM_RESET 0x0f

enum { BUS_32_BITS = 2, BUS_64_BITS = 3 };

static uint32_t memory_clock_hz(const CLCard *card)
{
    return (uint64_t)CL_REFERENCE_HZ * SR_FIELD(card, SR1F, MCLK) / MCLK_STEPS;
}

static uint32_t video_clock_hz(const CLCard *card)
{
    const uint8_t *sr = card->vga.sr;
    unsigned clock = FIELD_EX8(card->vga.msr, MISC, CLOCK);

    if (GR_FIELD(card, GR0E, STATIC_CLOCK)) {
        return 0;
    }
    if (SR_FIELD(card, SR1F, USE_MCLK)) {
        return memory_clock_hz(card) >> FIELD_EX8(sr[A_SR1E], VCLK, HALVE);
    }
    return cl_crtc_synthesize(sr[A_SR0B + clock], sr[A_SR1B + clock]);
}

void gd5446_extend_mode(CLCard *card, CLCrtcMode *mode)
{
    bool doubled = gd5446_clock_doubled(card);

    mode->packed = SR_FIELD(card, SR07, PACKED);
    mode->clock_hz = video_clock_hz(card) << doubled;
    mode->char_width <<= doubled;
    mode->start |= CR_FIELD(card, CR1D, START_19) << 19;
}

static uint32_t key_get(CLCard *card, const CLReg *reg)
{
    return (card->vga.sr[A_SR06] & KEY_BITS) == KEY_OPEN ? KEY_OPEN
                                                         : KEY_LOCKED;
}

/* The manual reserves these bits, where earlier chips name their bus. */
static uint32_t configuration_get(CLCard *card, const CLReg *reg)
{
    return FIELD_DP32(card->vga.sr[A_SR17], SR17, BUS,
                      gd5446_is_from_1_0(card) ? 0 : BUS_PCI);
}

static uint32_t line_counter(const CLCard *card)
{
    return cl_crtc_position(card).line / cl_crtc_line_step(card);
}

static uint32_t line_low_get(CLCard *card, const CLReg *reg)
{
    return line_counter(card) & UINT8_MAX;
}

static uint32_t line_high_get(CLCard *card, const CLReg *reg)
{
    uint8_t value = FIELD_DP8(card->vga.gr[A_GR17], GR17, LINE_8,
                              line_counter(card) >> 8);

    return FIELD_DP8(value, GR17, VPORT_IRQ, gd5446_of(card)->vport.irq);
}

#define TIMES  .changes = CL_PICTURE | CL_TIMING
#define STORED .support = CL_STORED
#define QUIET  STORED, .quiet = true
#define NUMERATOR(digits, value) SR_BITS(digits, 0), .reset = value, TIMES, \
    CL_FIELDS(CL_FIELD(VCLK, NUMERATOR))
#define DENOMINATOR(digits, value) SR_BITS(digits, 0), .reset = value, TIMES, \
    CL_FIELDS(CL_FIELD(VCLK, HALVE), CL_FIELD(VCLK, DENOMINATOR))

/* Drivers set the bits that the GD543X has in SRF, SR16 and SR17. */
static const CLReg extension_regs[] = {
    { SR_BITS(06, 0xff), .reset = KEY_LOCKED, .get = key_get },
    { CL_SR_REG(SR07), TIMES | CL_MAP,
      CL_FIELDS(CL_FIELD(SR07, PACKED), CL_FIELD(SR07, DEPTH),
                CL_FIELD(SR07, LINEAR)) },
    { SR_BITS(09, 0xff), QUIET },
    { SR_BITS(0A, 0xff), QUIET },
    { NUMERATOR(0B, 0x66) },
    { NUMERATOR(0C, 0x5b) },
    { NUMERATOR(0D, 0x45) },
    { NUMERATOR(0E, 0x7e) },
    { SR_BITS(0F, 0), QUIET, .reset = R_SR0F_STANDARD_RAS_MASK,
      CL_FIELDS(CL_FIELD_RO(SR0F, STANDARD_RAS), CL_FIELD(SR0F, BUS_WIDTH),
                CL_FIELD(SR0F, NO_FAST_PAGE), CL_FIELD(SR0F, SECOND_BANK)) },
    { SR_BITS(14, 0xff), QUIET },
    { SR_BITS(15, 0xff), QUIET },
    { SR_BITS(16, 0x0f), QUIET },
    { SR_BITS(17, 0), .changes = CL_MAP, .get = configuration_get,
      CL_FIELDS(CL_FIELD_QUIET(SR17, BANK_SWAP), CL_FIELD(SR17, MMIO),
                CL_FIELD(SR17, WRITE_SUBSYSTEM), CL_FIELD_RO(SR17, BUS),
                CL_FIELD(SR17, MMIO_AT_TOP),
                CL_FIELD_QUIET(SR17, SMALL_BANKS)) },
    { CL_REFINE(SR18),
      CL_FIELDS(CL_SIGNATURE_FIELDS, CL_FIELD_STORED(SR18, TYPE)) },
    { DENOMINATOR(1B, 0x3b) },
    { DENOMINATOR(1C, 0x2f) },
    { DENOMINATOR(1D, 0x30) },
    { DENOMINATOR(1E, 0x33) },
    { CL_SR_REG(SR1F), TIMES, .reset = MCLK_RESET,
      CL_FIELDS(CL_FIELD(SR1F, MCLK), CL_FIELD(SR1F, USE_MCLK)) },
    { GR_BITS(09, 0xff), .changes = CL_MAP },
    { GR_BITS(0A, 0xff), .changes = CL_MAP },
    { CL_REG(CL_GR, GR16), .size = 1, .timed = true, .get = line_low_get },
    { CL_GR_REG(GR17), .timed = true, .get = line_high_get,
      .changes = CL_INTERRUPT,
      CL_FIELDS(CL_FIELD_RO(GR17, LINE_8), CL_FIELD(GR17, IRQ_PIN),
                CL_FIELD_STORED(GR17, CONNECTOR_INPUT),
                CL_FIELD_RO(GR17, VPORT_IRQ), CL_FIELD_STORED(GR17, OUTPUTS)) },
    { CL_GR_REG(GR18), TIMES, .reset = DRAM_RESET,
      CL_FIELDS(CL_FIELD_QUIET(GR18, DRAM), CL_FIELD(GR18, DOUBLE_CLOCK),
                CL_FIELD_STORED(GR18, WIDE_PIXEL_BUS)) },
    { GR_BITS(19, 0x3f), STORED },
    { GR_BITS(1A, 0xff), QUIET },
    { GR_BITS(1B, 0xff), QUIET },
    { CL_CR_REG(CR1A), TIMES | CL_LATCHES,
      CL_FIELDS(CL_FIELD(CR1A, INTERLACE), CL_FIELD(CR1A, LATCH_START),
                CL_FIELD_STORED(CR1A, OVERLAY_SWITCH),
                CL_FIELD(CR1A, HBLANK_END_6), CL_FIELD(CR1A, VBLANK_END_8)) },
    { CL_CR_REG(CR1B), TIMES | CL_MAP,
      CL_FIELDS(CL_FIELD(CR1B, START_16), CL_FIELD(CR1B, WRAP_AT_SIZE),
                CL_FIELD(CR1B, START_17), CL_FIELD(CR1B, OFFSET_8),
                CL_FIELD(CR1B, NO_BORDER),
                CL_FIELD_QUIET(CR1B, TEXT_FAST_PAGE),
                CL_FIELD(CR1B, LONG_BLANK_END)) },
    { CR_BITS(1C, 0xff), STORED },
    { CL_CR_REG(CR1D), TIMES,
      CL_FIELDS(CL_FIELD_STORED(CR1D, DAC_SWITCH), CL_FIELD(CR1D, WIDE_KEY),
                CL_FIELD(CR1D, TAG_KEY), CL_FIELD(CR1D, CHROMA_KEY),
                CL_FIELD_STORED(CR1D, OVERLAY_TIMING),
                CL_FIELD(CR1D, START_19)) },
    { CL_REG(CL_CR, CR25), .size = 1, .reset = PART_STATUS,
      .support = CL_INFERRED },
    { CL_REG(CL_CR, CR27), .size = 1, .reset = CHIP_ID },
    {}
};

/* SRF and SR15 are as Cirrus's BIOS leaves them: other ROMs only read them. */
static void extensions_reset(CLCard *card)
{
    uint8_t *sr0f = &card->vga.sr[A_SR0F];

    *sr0f = FIELD_DP8(*sr0f, SR0F, BUS_WIDTH,
                      card->vram_mb > 1 ? BUS_64_BITS : BUS_32_BITS);
    *sr0f = FIELD_DP8(*sr0f, SR0F, SECOND_BANK, card->vram_mb > 2);
    if (!gd5446_is_from_1_0(card)) {
        card->vga.sr[A_SR15] = SIZE_1_MB + ctz32(gd5446_own_memory(card) / MiB);
    }
}

static void extensions_describe(CLCard *card, QDict *facts)
{
    qdict_put_int(facts, "memory-clock-hz", memory_clock_hz(card));
    qdict_put_bool(facts, "linear", SR_FIELD(card, SR07, LINEAR));
}

const CLUnit gd5446_extensions_unit = {
    .name = "extensions",
    .regs = extension_regs,
    .reset = extensions_reset,
    .describe = extensions_describe,
    CL_LINES({ "memory-clock-hz", "memory clock" },
             { "linear", "linear addressing" }),
};
