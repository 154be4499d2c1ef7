/*
 * The VGA's ports and its memory window below 1 MB
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/pci/pci_bus.h"
#include "qemu/error-report.h"
#include "card.h"

#define MONO_TO_COLOUR (VGA_CRT_IC - VGA_CRT_IM)
#define NOTHING        UINT8_MAX
#define MAP_A0000_64K  1

typedef struct Place {
    CLSpace space;
    uint32_t offset;
} Place;

/* The table has the CRTC's ports at their colour addresses. */
static Place decode_port(const VGACommonState *vga, uint32_t port)
{
    if (port < QEMU_PCI_VGA_IO_HI_BASE) {
        port += MONO_TO_COLOUR;
    }
    switch (port) {
    case VGA_SEQ_D:
        return (Place) { CL_SR, vga->sr_index };
    case VGA_GFX_D:
        return (Place) { CL_GR, vga->gr_index };
    case VGA_CRT_DC:
        return (Place) { CL_CR, vga->cr_index };
    case VGA_ATT_R:
        return (Place) { CL_AR, FIELD_EX8(vga->ar_index, ARX, INDEX) };
    default:
        return (Place) { CL_PORT, port };
    }
}

uint8_t cl_legacy_in(CLCard *card, uint32_t port)
{
    Place place = decode_port(&card->vga, port);

    if (vga_ioport_invalid(&card->vga, port)) {
        return NOTHING;
    }
    return cl_regs_read(card, place.space, place.offset, 1);
}

void cl_legacy_out(CLCard *card, uint32_t port, uint8_t value)
{
    VGACommonState *vga = &card->vga;
    Place place;

    if (vga_ioport_invalid(vga, port) || port == VGA_ATT_R) {
        return;
    }
    if (port == VGA_ATT_W) {
        port = vga->ar_flip_flop ? VGA_ATT_R : VGA_ATT_IW;
        vga->ar_flip_flop ^= 1;
    }
    place = decode_port(vga, port);
    cl_regs_write(card, place.space, place.offset, 1, value);
}

typedef struct PortWrite {
    uint32_t port;
    uint8_t value;
} PortWrite;

static void snoop(PCIBus *bus, PCIDevice *pci, void *opaque)
{
    CLCard *card = (CLCard *)object_dynamic_cast(OBJECT(pci), TYPE_CL_CARD);
    const PortWrite *write = opaque;

    if (card && !card->is_vga &&
        pci->config[PCI_COMMAND] & PCI_COMMAND_VGA_PALETTE) {
        cl_legacy_out(card, write->port, write->value);
    }
}

static uint64_t ports_read(void *opaque, hwaddr addr, unsigned size)
{
    return cl_legacy_in(opaque, QEMU_PCI_VGA_IO_HI_BASE + addr);
}

static void ports_write(void *opaque, hwaddr addr, uint64_t value,
                        unsigned size)
{
    PortWrite write = { QEMU_PCI_VGA_IO_HI_BASE + addr, value };

    cl_legacy_out(opaque, write.port, write.value);
    if (write.port >= VGA_PEL_MSK && write.port <= VGA_PEL_D) {
        pci_for_each_device_under_bus(pci_get_bus(opaque), snoop, &write);
    }
}

static uint64_t mono_ports_read(void *opaque, hwaddr addr, unsigned size)
{
    return cl_legacy_in(opaque, QEMU_PCI_VGA_IO_LO_BASE + addr);
}

static void mono_ports_write(void *opaque, hwaddr addr, uint64_t value,
                             unsigned size)
{
    cl_legacy_out(opaque, QEMU_PCI_VGA_IO_LO_BASE + addr, value);
}

int32_t cl_legacy_address(const CLCard *card, uint32_t addr)
{
    static const struct {
        uint32_t base;
        uint32_t size;
    } maps[] = {
        { 0x00000, 128 * KiB }, { 0x00000, 64 * KiB },
        { 0x10000, 32 * KiB }, { 0x18000, 32 * KiB },
    };
    const CLBanks *banks = &card->legacy.banks;
    unsigned map = FIELD_EX8(card->vga.gr[VGA_GFX_MISC], GR06, MEMORY_MAP);
    uint32_t offset = addr - maps[map].base;
    unsigned bank = 0;

    if (offset >= maps[map].size) {
        return -1;
    }
    if (banks->two) {
        bank = addr / CL_LEGACY_PART_SIZE % 2;
        offset %= CL_LEGACY_PART_SIZE;
    }
    return (banks->offset[bank] + offset) & (banks->size - 1);
}

/* The core adds a bank in one map only, so it is always shown that map. */
static uint8_t access_planes(VGACommonState *vga, uint32_t address,
                             const uint8_t *value)
{
    uint8_t gr06 = vga->gr[VGA_GFX_MISC];
    uint8_t result = 0;

    vga->gr[VGA_GFX_MISC] = FIELD_DP8(gr06, GR06, MEMORY_MAP, MAP_A0000_64K);
    vga->bank_offset = address;
    if (value) {
        vga_mem_writeb(vga, 0, *value);
    } else {
        result = vga_mem_readb(vga, 0);
    }
    vga->gr[VGA_GFX_MISC] = gr06;
    return result;
}

uint8_t cl_legacy_read(CLCard *card, uint32_t addr)
{
    int32_t address = cl_legacy_address(card, addr);
    uint8_t spare;

    if (address < 0) {
        return NOTHING;
    }
    return card->legacy.banks.packed
           ? *cl_vram_read(&card->vram, address, 1, &spare)
           : access_planes(&card->vga, address, NULL);
}

void cl_legacy_write(CLCard *card, uint32_t addr, uint8_t byte)
{
    int32_t address = cl_legacy_address(card, addr);

    if (address < 0) {
        return;
    }
    if (card->legacy.banks.packed) {
        cl_vram_write(&card->vram, address, &byte, 1);
        cl_vram_commit(&card->vram);
    } else {
        access_planes(&card->vga, address, &byte);
        /* In chain-4 the core marks the wrong address dirty. */
        if (card->vga.sr[VGA_SEQ_MEMORY_MODE] & VGA_SR04_CHN_4M) {
            cl_console_invalidate(card);
        }
    }
}

static uint64_t planar_read(void *opaque, hwaddr addr, unsigned size)
{
    return cl_legacy_read(opaque, addr);
}

static void planar_write(void *opaque, hwaddr addr, uint64_t value,
                         unsigned size)
{
    cl_legacy_write(opaque, addr, value);
}

#define BYTEWISE_OPS(name)                                      \
    static const MemoryRegionOps name##_ops = {                 \
        .read = name##_read,                                    \
        .write = name##_write,                                  \
        .endianness = DEVICE_LITTLE_ENDIAN,                     \
        .valid.unaligned = true,                                \
        .impl.max_access_size = 1,                              \
    }

BYTEWISE_OPS(ports);
BYTEWISE_OPS(mono_ports);
BYTEWISE_OPS(planar);

/* With these settings the core, too, would put each byte at its address. */
static bool is_plain_chain4(const VGACommonState *vga)
{
    return vga->sr[VGA_SEQ_MEMORY_MODE] & VGA_SR04_CHN_4M &&
           vga->sr[VGA_SEQ_PLANE_WRITE] == VGA_SR02_ALL_PLANES &&
           vga->cr[VGA_CRTC_UNDERLINE] & VGA_CR14_DW;
}

static void legacy_update(CLCard *card)
{
    CLLegacy *legacy = &card->legacy;
    bool direct;

    card->chip->decode_banks(card, &legacy->banks);
    direct = legacy->banks.packed || is_plain_chain4(&card->vga);

    memory_region_transaction_begin();
    for (unsigned i = 0; i < CL_LEGACY_PARTS; i++) {
        int32_t address = cl_legacy_address(card, i * CL_LEGACY_PART_SIZE);
        bool enabled = direct && address >= 0 &&
                       address + CL_LEGACY_PART_SIZE <=
                       MIN(legacy->banks.size, card->vga.vram_size);

        if (enabled) {
            memory_region_set_alias_offset(&legacy->direct[i], address);
        }
        memory_region_set_enabled(&legacy->direct[i], enabled);
    }
    memory_region_transaction_commit();
}

static void warn_of_other_vga(PCIBus *bus, PCIDevice *pci, void *opaque)
{
    if (pci != opaque &&
        pci_get_word(pci->config + PCI_CLASS_DEVICE) == PCI_CLASS_DISPLAY_VGA) {
        warn_report("%s and %s both answer at the VGA's addresses. Only one "
                    "card may: a Laguna steps back with vga=off.",
                    pci->name, cl_card_name(opaque));
    }
}

void cl_legacy_init(CLCard *card)
{
    CLLegacy *legacy = &card->legacy;
    PCIDevice *pci = PCI_DEVICE(card);
    Object *owner = OBJECT(card);

    memory_region_init_io(&legacy->mono_ports, owner, &mono_ports_ops, card,
                          "vga-mono-ports", QEMU_PCI_VGA_IO_LO_SIZE);
    memory_region_init_io(&legacy->ports, owner, &ports_ops, card, "vga-ports",
                          QEMU_PCI_VGA_IO_HI_SIZE);
    memory_region_init(&legacy->window, owner, "vga-window",
                       QEMU_PCI_VGA_MEM_SIZE);
    memory_region_init_io(&legacy->planar, owner, &planar_ops, card,
                          "vga-planar", QEMU_PCI_VGA_MEM_SIZE);
    memory_region_add_subregion(&legacy->window, 0, &legacy->planar);
    for (unsigned i = 0; i < CL_LEGACY_PARTS; i++) {
        memory_region_init_alias(&legacy->direct[i], owner, "vga-direct",
                                 &card->vga.vram, 0, CL_LEGACY_PART_SIZE);
        memory_region_set_enabled(&legacy->direct[i], false);
        memory_region_add_subregion_overlap(&legacy->window,
                                            i * CL_LEGACY_PART_SIZE,
                                            &legacy->direct[i], 1);
    }
    if (card->is_vga) {
        pci_for_each_device_under_bus(pci_get_bus(pci), warn_of_other_vga,
                                      card);
        pci_register_vga(pci, &legacy->window, &legacy->mono_ports,
                         &legacy->ports);
    }
}

const CLUnit cl_legacy_unit = {
    .name = "legacy",
    .update = legacy_update,
};
