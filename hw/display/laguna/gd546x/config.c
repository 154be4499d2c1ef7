/*
 * The Laguna's own configuration registers, its straps and software reset
 *
 * See Extended I/O Registers 4.1 to 4.17.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "../card/units.h"
#include "state.h"
#include "../trace.h"

#define ROM_SUBSYSTEM_IDS    0x7ff8
#define LATENCY_BITS         0xf8
#define NO_INTERRUPT_LINE    0xff
#define VS_CONTROL_RESET     0x817c34d8

bool laguna_extended_display(const Laguna *l)
{
    return FIELD_EX32(l->config.control, VS_CONTROL, EXT_DISP);
}

/* A write to a VGA register renews its copy, whatever was put there since. */
static void misc_written(CLCard *card, const CLRegWrite *write)
{
    uint32_t *shadow = &laguna_of(card)->config.vga_shadow;

    *shadow = FIELD_DP32(*shadow, VGA_SHADOW, COLOUR_PORTS,
                         FIELD_EX8(write->value, MISC, COLOUR_PORTS));
    *shadow = FIELD_DP32(*shadow, VGA_SHADOW, MEMORY_ENABLE,
                         FIELD_EX8(write->value, MISC, MEMORY_ENABLE));
}

static void map_written(CLCard *card, const CLRegWrite *write)
{
    uint32_t *shadow = &laguna_of(card)->config.vga_shadow;

    *shadow = FIELD_DP32(*shadow, VGA_SHADOW, MEMORY_MAP,
                         FIELD_EX8(write->value, GR06, MEMORY_MAP));
}

static void index_written(CLCard *card, const CLRegWrite *write)
{
    uint32_t *shadow = &laguna_of(card)->config.vga_shadow;

    *shadow = FIELD_DP32(*shadow, VGA_SHADOW, GR_INDEX_6,
                         write->value == VGA_GFX_MISC);
}

/* The bit clears itself, since drivers write back what they have read. */
static void control_written(CLCard *card, const CLRegWrite *write)
{
    if (FIELD_EX32(write->value, VS_CONTROL, SW_RESET)) {
        trace_laguna_software_reset();
        cl_card_reset(card);
    }
}

/* Not through QEMU's write mask, or a bus reset would clear the line. */
static void line_written(CLCard *card, const CLRegWrite *write)
{
    if (card->has_irq) {
        cl_config_store(card, write);
    }
}

static const CLReg config_regs[] = {
    { CL_REFINE(COMMAND),
      CL_FIELDS(CL_COMMAND_FIELD(IO), CL_COMMAND_FIELD(MEMORY),
                CL_COMMAND_FIELD(MASTER, .stored = true,
                                 .needs = LAGUNA_5464_UP),
                CL_COMMAND_FIELD(VGA_PALETTE)) },
    { CL_CONFIG_REG("LATENCY_TIMER", PCI_LATENCY_TIMER, 1),
      .writable = LATENCY_BITS, .needs = LAGUNA_5464_UP, .support = CL_STORED,
      .quiet = true },
    { CL_REFINE(INTERRUPT_LINE), .after_write = line_written },
    { CL_REFINE(MISC), .after_write = misc_written },
    { CL_REFINE(GRX), .after_write = index_written },
    { CL_REFINE(GR06), .after_write = map_written },
    { CL_REG(CL_CONFIG, VGA_SHADOW), CL_STORAGE(Laguna, config.vga_shadow),
      CL_FIELDS(CL_FIELD(VGA_SHADOW, COLOUR_PORTS),
                CL_FIELD(VGA_SHADOW, MEMORY_ENABLE),
                CL_FIELD(VGA_SHADOW, MEMORY_MAP),
                CL_FIELD(VGA_SHADOW, GR_INDEX_6)) },
    { CL_REG(CL_CONFIG, VS_CONTROL), CL_STORAGE(Laguna, config.control),
      .reset = VS_CONTROL_RESET, .after_write = control_written,
      .changes = CL_PICTURE | CL_TIMING,
      CL_FIELDS(CL_FIELD(VS_CONTROL, MEM_CFG_RSP),
                CL_FIELD(VS_CONTROL, RAC_RX_LD, .stored = true,
                         .needs = LAGUNA_5464_UP),
                CL_FIELD(VS_CONTROL, RAC_TX_LD, .stored = true,
                         .needs = LAGUNA_5464_UP),
                CL_FIELD_STORED(VS_CONTROL, BRST_WS),
                CL_FIELD_STORED(VS_CONTROL, RETRY_EN),
                CL_FIELD_STORED(VS_CONTROL, HD_BRST_EN),
                CL_FIELD_STORED(VS_CONTROL, FB_BRST_EN),
                CL_FIELD_STORED(VS_CONTROL, TD_BRST_EN),
                CL_FIELD(VS_CONTROL, QUEUE_FLUSH, .stored = true,
                         .needs = LAGUNA_5464_UP),
                CL_FIELD_STORED(VS_CONTROL, AD_CTRL),
                CL_FIELD_RO(VS_CONTROL, TQFREE),
                CL_FIELD_STORED(VS_CONTROL, RABCLK_EN),
                CL_FIELD(VS_CONTROL, SW_RESET),
                CL_FIELD(VS_CONTROL, EXT_DISP)) },
    {}
};

static void config_power_on(CLCard *card)
{
    uint8_t *config = card->parent_obj.config;

    config[PCI_LATENCY_TIMER] = 0;
    config[PCI_INTERRUPT_LINE] = card->has_irq ? NO_INTERRUPT_LINE : 0;
    cl_config_subsystem_from_rom(card, ROM_SUBSYSTEM_IDS, UINT16_MAX);
}

static void config_realize(CLCard *card)
{
    const LagunaChip *chip = laguna_of(card)->chip;
    PCIDevice *pci = &card->parent_obj;

    pci_config_set_device_id(pci->config, chip->device_id);
    pci_config_set_revision(pci->config, chip->revision);
    pci_set_word(pci->config + PCI_STATUS, PCI_STATUS_FAST_BACK);
    pci->wmask[PCI_LATENCY_TIMER] = LATENCY_BITS;
    pci->wmask[PCI_INTERRUPT_LINE] = 0;
}

static const VMStateField config_state[] = {
    VMSTATE_UINT32(config.vga_shadow, Laguna),
    VMSTATE_UINT32(config.control, Laguna),
    VMSTATE_END_OF_LIST()
};

const CLUnit laguna_config_unit = {
    .name = "host",
    .regs = config_regs,
    .state = config_state,
    .realize = config_realize,
    .power_on = config_power_on,
};
