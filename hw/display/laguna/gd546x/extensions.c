/*
 * What the Laguna adds to the VGA's indexed registers: clocks, banks, overflow
 *
 * See Extended I/O Registers 4.18 to 4.32, and System Operation 5.1.5 and 5.2.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

#define CIRRUS_SIGNATURE 0x12
#define BANK_STEP        (4 * KiB)
#define BANKED_SIZE      (1 * MiB)
#define VGA_MEMORY_SIZE  (256 * KiB)

bool laguna_packed_vga(const Laguna *l)
{
    return FIELD_EX8(l->parent_obj.vga.sr[A_SR07], SR07, PACKED);
}

static uint32_t synthesizer_hz(const Laguna *l)
{
    const CLVgaRegs *vga = &l->parent_obj.vga;
    unsigned clock = FIELD_EX8(vga->msr, MISC, CLOCK);

    if (FIELD_EX8(vga->sr[A_SR1E], SR1E, USE_MCLK)) {
        return laguna_memory_clock_hz(l);
    }
    return cl_crtc_synthesize(vga->sr[A_SR1B + clock], vga->sr[A_SR0B + clock]);
}

/* Two static syncs turn the synthesizer off, but not the memory's clock. */
static bool clock_is_off(const CLVgaRegs *vga)
{
    return FIELD_EX8(vga->cr[A_CR1A], CR1A, STATIC_HSYNC) &&
           FIELD_EX8(vga->cr[A_CR1A], CR1A, STATIC_VSYNC) &&
           !FIELD_EX8(vga->sr[A_SR1E], SR1E, USE_MCLK);
}

void laguna_extend_mode(CLCard *card, CLCrtcMode *mode)
{
    const Laguna *l = laguna_of(card);
    uint8_t cr1d = card->vga.cr[A_CR1D], cr1e = card->vga.cr[A_CR1E];

    mode->packed = laguna_extended_display(l) || laguna_packed_vga(l);
    mode->clock_hz = synthesizer_hz(l);
    mode->halted = clock_is_off(&card->vga);
    mode->latches = !FIELD_EX16(l->display.test, MISC_TEST, NO_LATCHING);
    mode->interrupts = !laguna_vport_has_crtc_irq(l);
    if (mode->packed) {
        mode->clock_hz <<= FIELD_EX16(l->display.format, FORMAT, DOUBLE_CLOCK);
    }
    mode->htotal |= FIELD_EX8(cr1e, CR1E, HTOTAL_8) << 8;
    mode->hdisplay |= FIELD_EX8(cr1e, CR1E, HDISPLAY_8) << 8;
    mode->hblank_start |= FIELD_EX8(cr1e, CR1E, HBLANK_START_8) << 8;
    mode->vtotal |= FIELD_EX8(cr1e, CR1E, VTOTAL_10) << 10;
    mode->vdisplay |= FIELD_EX8(cr1e, CR1E, VDISPLAY_10) << 10;
    mode->vblank_start |= FIELD_EX8(cr1e, CR1E, VBLANK_START_10) << 10;
    mode->vsync_start |= FIELD_EX8(cr1e, CR1E, VSYNC_START_10) << 10;
    mode->start |= FIELD_EX8(cr1d, CR1D, START_19) << 19;
    mode->offset |= FIELD_EX8(cr1d, CR1D, OFFSET_9) << 9;
}

/* The host's addresses wrap with the memory's, of which each may take four. */
static uint32_t banked_size(CLCard *card)
{
    const CLVgaRegs *vga = &card->vga;
    uint32_t size = FIELD_EX8(vga->cr[A_CR1B], CR1B, WRAP_AT_SIZE)
                    ? pow2ceil(card->vram_mb) * MiB : VGA_MEMORY_SIZE;

    if (!laguna_packed_vga(laguna_of(card)) &&
        !FIELD_EX8(vga->sr[VGA_SEQ_MEMORY_MODE], SR04, CHAIN_4)) {
        size /= FIELD_EX8(vga->gr[VGA_GFX_MISC], GR06, CHAIN_ODD_EVEN) ? 2 : 4;
    }
    return MIN(size, BANKED_SIZE);
}

void laguna_decode_banks(CLCard *card, CLBanks *banks)
{
    const uint8_t *gr = card->vga.gr;

    *banks = (CLBanks) {
        .packed = laguna_packed_vga(laguna_of(card)),
        .two = FIELD_EX8(gr[A_GR0B], GR0B, TWO_BANKS),
        .offset = { gr[A_GR09] * BANK_STEP, gr[A_GR0A] * BANK_STEP },
        .size = banked_size(card),
    };
}

#define TIMES .changes = CL_PICTURE | CL_TIMING
#define SCRATCH(name) CL_SR_REG(name), .writable = UINT8_MAX, \
    .support = CL_STORED, .quiet = true
#define DENOMINATOR(name, value) CL_SR_REG(name), .reset = value, TIMES, \
    CL_FIELDS(CL_FIELD(VCLK, HALVE), CL_FIELD(VCLK, DENOMINATOR))
#define NUMERATOR(name, value) CL_SR_REG(name), .reset = value, TIMES, \
    CL_FIELDS(CL_FIELD(VCLK, NUMERATOR))

static const CLReg extension_regs[] = {
    { CL_REG(CL_SR, SR06), .size = 1, .reset = CIRRUS_SIGNATURE },
    { CL_SR_REG(SR07), TIMES | CL_MAP,
      CL_FIELDS(CL_FIELD(SR07, PACKED)) },
    { SCRATCH(SR09) },
    { SCRATCH(SR0A) },
    { SCRATCH(SR14) },
    { SCRATCH(SR15) },
    { DENOMINATOR(SR0B, 0x3b) },
    { DENOMINATOR(SR0C, 0x2f) },
    { DENOMINATOR(SR0D, 0x30) },
    { DENOMINATOR(SR0E, 0x33) },
    { NUMERATOR(SR1B, 0x66) },
    { NUMERATOR(SR1C, 0x5b) },
    { NUMERATOR(SR1D, 0x45) },
    { CL_SR_REG(SR1E), TIMES, .reset = 0x7e,
      CL_FIELDS(CL_FIELD(VCLK, NUMERATOR), CL_FIELD(SR1E, USE_MCLK)) },
    { CL_GR_REG(GR09), .changes = CL_MAP, .writable = UINT8_MAX },
    { CL_GR_REG(GR0A), .changes = CL_MAP, .writable = UINT8_MAX },
    { CL_GR_REG(GR0B), .changes = CL_MAP,
      CL_FIELDS(CL_FIELD(GR0B, TWO_BANKS)) },
    { CL_CR_REG(CR1A), TIMES | CL_DAC,
      CL_FIELDS(CL_FIELD(CR1A, INTERLACE), CL_FIELD(CR1A, LATCH_START),
                CL_FIELD(CR1A, STATIC_VSYNC), CL_FIELD(CR1A, STATIC_HSYNC),
                CL_FIELD(CR1A, HBLANK_END_6), CL_FIELD(CR1A, VBLANK_END_8)) },
    { CL_CR_REG(CR1B), TIMES | CL_MAP,
      CL_FIELDS(CL_FIELD(CR1B, START_16), CL_FIELD(CR1B, WRAP_AT_SIZE),
                CL_FIELD(CR1B, START_17), CL_FIELD(CR1B, OFFSET_8),
                CL_FIELD(CR1B, NO_BORDER), CL_FIELD(CR1B, LONG_BLANK_END)) },
    { CL_CR_REG(CR1D), TIMES,
      CL_FIELDS(CL_FIELD(CR1D, OFFSET_9), CL_FIELD(CR1D, START_19)) },
    { CL_CR_REG(CR1E), TIMES,
      CL_FIELDS(CL_FIELD(CR1E, VSYNC_START_10), CL_FIELD(CR1E, VBLANK_START_10),
                CL_FIELD(CR1E, VDISPLAY_10), CL_FIELD(CR1E, VTOTAL_10),
                CL_FIELD_QUIET(CR1E, HSYNC_START_8),
                CL_FIELD(CR1E, HBLANK_START_8),
                CL_FIELD(CR1E, HDISPLAY_8), CL_FIELD(CR1E, HTOTAL_8)) },
    {}
};

/* As a BIOS leaves it, so that drivers work with any ROM or none */
static void extensions_reset(CLCard *card)
{
    card->vga.sr[A_SR14] = card->vram_mb - 1;
}

/* The registers lie in the VGA's arrays, and migrate with them. */
const CLUnit laguna_extensions_unit = {
    .name = "extensions",
    .regs = extension_regs,
    .reset = extensions_reset,
};
