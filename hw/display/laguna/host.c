/*
 * The host interface: PCI configuration space, the straps and software reset
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card/config.h"
#include "state.h"
#include "trace.h"

#define ROM_SUBSYSTEM_VENDOR 0x7ff8
#define ROM_SUBSYSTEM        0x7ffa
#define LATENCY_BITS         0xf8
#define NO_INTERRUPT_LINE    0xff
#define VS_CONTROL_RESET     0x817c34d8

bool laguna_extended_display(const Laguna *l)
{
    return FIELD_EX32(l->host.control, VS_CONTROL, EXT_DISP);
}

static uint32_t vga_bits(const VGACommonState *vga)
{
    uint32_t bits = 0;

    bits = FIELD_DP32(bits, VGA_SHADOW, COLOUR_PORTS,
                      FIELD_EX8(vga->msr, MISC, COLOUR_PORTS));
    bits = FIELD_DP32(bits, VGA_SHADOW, MEMORY_ENABLE,
                      FIELD_EX8(vga->msr, MISC, MEMORY_ENABLE));
    bits = FIELD_DP32(bits, VGA_SHADOW, MEMORY_MAP,
                      FIELD_EX8(vga->gr[VGA_GFX_MISC], GR06, MEMORY_MAP));
    return FIELD_DP32(bits, VGA_SHADOW, GR_INDEX_6,
                      vga->gr_index == VGA_GFX_MISC);
}

/* A write to a VGA register renews its copy, whatever was put there since. */
void laguna_shadow_vga(CLCard *card, const CLReg *reg)
{
    LagunaHost *host = &laguna_of(card)->host;
    uint32_t copied = 0;

    if (reg->storage == offsetof(CLCard, vga.msr)) {
        copied = R_VGA_SHADOW_COLOUR_PORTS_MASK |
                 R_VGA_SHADOW_MEMORY_ENABLE_MASK;
    } else if (reg->storage == offsetof(CLCard, vga.gr[VGA_GFX_MISC])) {
        copied = R_VGA_SHADOW_MEMORY_MAP_MASK;
    } else if (reg->storage == offsetof(CLCard, vga.gr_index)) {
        copied = R_VGA_SHADOW_GR_INDEX_6_MASK;
    }
    host->vga_shadow ^= (host->vga_shadow ^ vga_bits(&card->vga)) & copied;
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
    if (laguna_of(card)->has_irq) {
        card->parent_obj.config[PCI_INTERRUPT_LINE] = write->value;
    }
}

#define COMMAND_FIELD(name, ...) { #name, PCI_COMMAND_##name, __VA_ARGS__ }

static const CLReg host_regs[] = {
    { CL_CONFIG_REG("VENDOR_ID", PCI_VENDOR_ID, 2) },
    { CL_CONFIG_REG("DEVICE_ID", PCI_DEVICE_ID, 2) },
    { CL_CONFIG_REG("COMMAND", PCI_COMMAND, 2),
      CL_FIELDS(COMMAND_FIELD(IO), COMMAND_FIELD(MEMORY),
                COMMAND_FIELD(MASTER, .stored = true, .needs = LAGUNA_5464_UP),
                COMMAND_FIELD(VGA_PALETTE)) },
    { CL_CONFIG_REG("PCI_STATUS", PCI_STATUS, 2) },
    { CL_CONFIG_REG("REVISION", PCI_REVISION_ID, 1), .support = CL_INFERRED },
    { CL_CONFIG_REG("INTERFACE", PCI_CLASS_PROG, 1) },
    { CL_CONFIG_REG("CLASS", PCI_CLASS_DEVICE, 2) },
    { CL_CONFIG_REG("LATENCY_TIMER", PCI_LATENCY_TIMER, 1),
      .writable = LATENCY_BITS, .needs = LAGUNA_5464_UP, .support = CL_STORED },
    { CL_CONFIG_REG("HEADER_TYPE", PCI_HEADER_TYPE, 1) },
    { CL_CONFIG_REG("BAR0", PCI_BASE_ADDRESS_0, 4), .writable = UINT32_MAX },
    { CL_CONFIG_REG("BAR1", PCI_BASE_ADDRESS_1, 4), .writable = UINT32_MAX },
    { CL_CONFIG_REG("SUBSYSTEM_VENDOR", PCI_SUBSYSTEM_VENDOR_ID, 2) },
    { CL_CONFIG_REG("SUBSYSTEM_ID", PCI_SUBSYSTEM_ID, 2) },
    { CL_CONFIG_REG("ROM_BAR", PCI_ROM_ADDRESS, 4), .writable = UINT32_MAX },
    { "INTERRUPT_LINE", CL_CONFIG, PCI_INTERRUPT_LINE, .size = 1,
      .writable = UINT8_MAX, .get = cl_config_get,
      .after_write = line_written },
    { CL_CONFIG_REG("INTERRUPT_PIN", PCI_INTERRUPT_PIN, 1) },
    { CL_REG(CL_CONFIG, VGA_SHADOW), CL_STORAGE(Laguna, host.vga_shadow),
      CL_FIELDS(CL_FIELD(VGA_SHADOW, COLOUR_PORTS),
                CL_FIELD(VGA_SHADOW, MEMORY_ENABLE),
                CL_FIELD(VGA_SHADOW, MEMORY_MAP),
                CL_FIELD(VGA_SHADOW, GR_INDEX_6)) },
    { CL_REG(CL_CONFIG, VS_CONTROL), CL_STORAGE(Laguna, host.control),
      .reset = VS_CONTROL_RESET, .after_write = control_written,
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

/* The ROM is loaded after realize, so its IDs are first read here. */
static void host_power_on(CLCard *card)
{
    uint8_t *config = card->parent_obj.config;

    config[PCI_LATENCY_TIMER] = 0;
    config[PCI_INTERRUPT_LINE] = laguna_of(card)->has_irq ? NO_INTERRUPT_LINE
                                                          : 0;
    pci_set_word(config + PCI_SUBSYSTEM_VENDOR_ID,
                 cl_config_rom_word(card, ROM_SUBSYSTEM_VENDOR));
    pci_set_word(config + PCI_SUBSYSTEM_ID,
                 cl_config_rom_word(card, ROM_SUBSYSTEM));
}

void laguna_host_init(Laguna *l)
{
    PCIDevice *pci = PCI_DEVICE(l);

    pci_config_set_device_id(pci->config, l->chip->device_id);
    pci_config_set_revision(pci->config, l->chip->revision);
    pci_config_set_class(pci->config, CL_CARD(l)->is_vga
                         ? PCI_CLASS_DISPLAY_VGA : PCI_CLASS_DISPLAY_OTHER);
    pci_config_set_interrupt_pin(pci->config, l->has_irq);
    pci_set_word(pci->config + PCI_STATUS, PCI_STATUS_FAST_BACK);
    pci_word_test_and_set_mask(pci->wmask + PCI_COMMAND,
                               PCI_COMMAND_VGA_PALETTE);
    pci->wmask[PCI_LATENCY_TIMER] = LATENCY_BITS;
    pci->wmask[PCI_INTERRUPT_LINE] = 0;
}

static const VMStateDescription host_vmstate = {
    .name = "host",
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(host.vga_shadow, Laguna),
        VMSTATE_UINT32(host.control, Laguna),
        VMSTATE_END_OF_LIST()
    },
};

const CLUnit laguna_host_unit = {
    .name = "host",
    .regs = host_regs,
    .vmstate = &host_vmstate,
    .power_on = host_power_on,
};
