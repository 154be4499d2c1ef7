/*
 * The VGA's I/O ports
 *
 * See sections 4.5 to 4.14, 4.20, 4.49 and 4.59 of the GD5446's manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/pci/pci_bus.h"
#include "qemu/error-report.h"
#include "system/system.h"
#include "access.h"
#include "card.h"

#define MONO_TO_COLOUR (VGA_CRT_IC - VGA_CRT_IM)
#define COLOUR_BASE    (QEMU_PCI_VGA_IO_LO_BASE + MONO_TO_COLOUR)
#define END_OF_PORTS   (QEMU_PCI_VGA_IO_HI_BASE + QEMU_PCI_VGA_IO_HI_SIZE)
#define NOTHING        UINT8_MAX

/* Cards that are no VGA, and may copy the VGA's palette */
static GSList *snoopers;

/* Those that are */
static GSList *vgas;

typedef struct Place {
    CLSpace space;
    uint32_t offset;
} Place;

/* MISC puts the CRTC at 3Bxh or at 3Dxh. */
static bool answers(const CLVgaRegs *vga, uint32_t port)
{
    if (FIELD_EX8(vga->msr, MISC, COLOUR_PORTS)) {
        return port >= QEMU_PCI_VGA_IO_HI_BASE && port < END_OF_PORTS;
    }
    return port < COLOUR_BASE;
}

/* The table has the CRTC's ports at their colour addresses. */
static inline Place decode_port(const CLVgaRegs *vga, uint32_t port)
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

static inline QEMU_ALWAYS_INLINE
uint8_t read_port(CLCard *card, uint32_t port)
{
    Place place = decode_port(&card->vga, port);

    return answers(&card->vga, port)
           ? cl_regs_read_byte(card, place.space, place.offset) : NOTHING;
}

static inline QEMU_ALWAYS_INLINE
void write_port(CLCard *card, uint32_t port, uint8_t value)
{
    CLVgaRegs *vga = &card->vga;
    Place place;

    if (!answers(vga, port) || port == VGA_ATT_R) {
        return;
    }
    if (port == VGA_ATT_W) {
        port = vga->ar_flip_flop ? VGA_ATT_R : VGA_ATT_IW;
        vga->ar_flip_flop ^= 1;
    }
    place = decode_port(vga, port);
    cl_regs_write_byte(card, place.space, place.offset, value);
}

uint32_t cl_ports_read(CLCard *card, uint32_t port, unsigned size)
{
    uint32_t value = 0;

    for (unsigned i = 0; i < size; i++) {
        value |= (uint32_t)read_port(card, port + i) << 8 * i;
    }
    return value;
}

void cl_ports_write(CLCard *card, uint32_t port, uint32_t value, unsigned size)
{
    for (unsigned i = 0; i < size; i++) {
        write_port(card, port + i, value >> 8 * i);
    }
}

static void snoop(CLCard *vga, uint32_t port, uint8_t value)
{
    for (GSList *each = snoopers; each; each = each->next) {
        PCIDevice *pci = each->data;

        if (port >= VGA_PEL_MSK && port <= VGA_PEL_D &&
            pci->config[PCI_COMMAND] & PCI_COMMAND_VGA_PALETTE &&
            pci_get_bus(pci) == pci_get_bus(&vga->parent_obj)) {
            cl_ports_write(each->data, port, value, 1);
        }
    }
}

static uint64_t colour_read(void *opaque, hwaddr addr, unsigned size)
{
    CLCard *card = opaque;
    uint32_t port = QEMU_PCI_VGA_IO_HI_BASE + addr;

    if (port == VGA_IS1_RC && size == 1 && answers(&card->vga, port) &&
        !trace_event_get_state_backends(TRACE_LAGUNA_REG_READ)) {
        return cl_status_poll(card);
    }
    return cl_ports_read(card, port, size);
}

/*
 * An index and its data in one word. While nothing watches the data's register,
 * that is two stores, whose order nobody can see, and the chip's hook.
 */
static inline QEMU_ALWAYS_INLINE
void write_pair(CLCard *card, const CLPortPair *pair, uint16_t value)
{
    const CLRegEntry *index = pair->index, *data = pair->plain[(uint8_t)value];
    CLRegWrite write;

    if (!data || data->reg.changes & ~card->unheeded ||
        trace_event_get_state_backends(TRACE_LAGUNA_REG_WRITE)) {
        cl_ports_write(card, pair->port, value, 2);
        return;
    }
    cl_reg_store_simple(card, data, value >> 8, &write);
    cl_reg_store_simple(card, index, value, &write);
    if (index->chip_write) {
        index->chip_write(card, &write);
    }
}

static CL_OUT_OF_LINE void write_colour(CLCard *card, uint8_t value)
{
    cl_reg_write_simple(card, card->ports.dac_data, value);
}

static CL_OUT_OF_LINE
void write_snooped(CLCard *card, uint32_t port, uint32_t value, unsigned size)
{
    cl_ports_write(card, port, value, size);
    for (unsigned i = 0; snoopers && i < size; i++) {
        snoop(card, port + i, value >> 8 * i);
    }
}

/* Planar drawing and palette loads do little else than the first three. */
static void colour_write(void *opaque, hwaddr addr, uint64_t value,
                         unsigned size)
{
    CLCard *card = opaque;
    uint32_t port = QEMU_PCI_VGA_IO_HI_BASE + addr;

    if (port == VGA_GFX_I && size == 2) {
        write_pair(card, &card->ports.graphics, value);
    } else if (port == VGA_SEQ_I && size == 2) {
        write_pair(card, &card->ports.sequencer, value);
    } else if (port == VGA_PEL_D && size == 1 && !snoopers) {
        write_colour(card, value);
    } else {
        write_snooped(card, port, value, size);
    }
}

static uint64_t mono_read(void *opaque, hwaddr addr, unsigned size)
{
    return cl_ports_read(opaque, QEMU_PCI_VGA_IO_LO_BASE + addr, size);
}

static void mono_write(void *opaque, hwaddr addr, uint64_t value, unsigned size)
{
    cl_ports_write(opaque, QEMU_PCI_VGA_IO_LO_BASE + addr, value, size);
}

#define PORT_OPS(name)                                          \
    static const MemoryRegionOps name##_ops = {                 \
        .read = name##_read,                                    \
        .write = name##_write,                                  \
        .endianness = DEVICE_LITTLE_ENDIAN,                     \
        .valid.unaligned = true,                                \
        .impl.unaligned = true,                                 \
    }

PORT_OPS(colour);
PORT_OPS(mono);

static const char *device_name(Object *device)
{
    return DEVICE(device)->id ?: object_get_typename(device);
}

static void warn_of_rival(Object *card, Object *rival)
{
    Object *flexible = object_property_find(card, "vga") ? card :
                       object_property_find(rival, "vga") ? rival : NULL;
    g_autofree char *remedy = flexible
        ? g_strdup_printf("give %s vga=off", device_name(flexible))
        : g_strdup("remove one of them");

    warn_report("%s and %s both answer at the VGA's addresses. Only one card "
                "may: %s.", device_name(rival), device_name(card), remedy);
}

/* A pair of our own cards is reported once, by the later of them. */
static void check_neighbour(PCIBus *bus, PCIDevice *pci, void *card)
{
    if (g_slist_index(vgas, pci) < g_slist_index(vgas, card) &&
        pci_get_word(pci->config + PCI_CLASS_DEVICE) == PCI_CLASS_DISPLAY_VGA) {
        warn_of_rival(card, OBJECT(pci));
    }
}

static void look_for_rivals(Notifier *notifier, void *data)
{
    static const char *const isa_types[] = { "isa-vga", "isa-cirrus-vga" };

    for (GSList *each = vgas; each; each = each->next) {
        PCIBus *bus = pci_get_bus(each->data);

        pci_for_each_device_under_bus(bus, check_neighbour, each->data);
        for (size_t i = 0; i < ARRAY_SIZE(isa_types); i++) {
            Object *isa = object_resolve_path_type("", isa_types[i], NULL);

            if (isa && pci_bus_is_root(bus)) {
                warn_of_rival(each->data, isa);
            }
        }
    }
}

/* A rival may come later on the command line, so wait for the whole machine. */
static void add_vga(CLCard *card)
{
    static Notifier machine_done = { .notify = look_for_rivals };

    if (!vgas) {
        qemu_add_machine_init_done_notifier(&machine_done);
    }
    vgas = g_slist_append(vgas, card);
}

static CLRegEntry *entry_at(CLCard *card, CLRegLane lane)
{
    return lane.entry ? &card->regs.entries[lane.entry - 1] : NULL;
}

static void init_pair(CLCard *card, CLPortPair *pair, uint16_t port,
                      CLSpace space)
{
    CLRegEntry *index = entry_at(card, card->regs.writes[CL_PORT][port]);

    assert(index->simple && index->writable == UINT8_MAX &&
           !index->reg.after_write && !index->reg.changes);
    pair->port = port;
    pair->index = index;
    for (unsigned i = 0; i < ARRAY_SIZE(pair->plain); i++) {
        CLRegEntry *data = entry_at(card, card->regs.writes[space][i]);

        pair->plain[i] = data && data->plain ? data : NULL;
    }
}

/* The assertions catch a chip that refines what a short path leaves out. */
static void init_short_paths(CLCard *card)
{
    CLPorts *ports = &card->ports;
    CLRegEntry *status = entry_at(card, card->regs.reads[CL_PORT][VGA_IS1_RC]);

    init_pair(card, &ports->sequencer, VGA_SEQ_I, CL_SR);
    init_pair(card, &ports->graphics, VGA_GFX_I, CL_GR);
    ports->dac_data = entry_at(card, card->regs.writes[CL_PORT][VGA_PEL_D]);
    assert(ports->dac_data->simple && !status->chip_read);
}

static void ports_realize(CLCard *card)
{
    CLPorts *ports = &card->ports;
    PCIDevice *pci = PCI_DEVICE(card);

    if (!card->is_vga) {
        snoopers = g_slist_prepend(snoopers, card);
        return;
    }
    memory_region_init_io(&ports->mono, OBJECT(card), &mono_ops, card,
                          "vga-mono-ports", QEMU_PCI_VGA_IO_LO_SIZE);
    memory_region_init_io(&ports->colour, OBJECT(card), &colour_ops, card,
                          "vga-ports", QEMU_PCI_VGA_IO_HI_SIZE);
    memory_region_set_flush_coalesced(&ports->mono);
    memory_region_set_flush_coalesced(&ports->colour);
    /* No port goes back to the bus, so the guard would only cost time. */
    ports->colour.disable_reentrancy_guard = true;
    init_short_paths(card);
    add_vga(card);
    pci_register_vga(pci, &card->legacy.aperture, &ports->mono, &ports->colour);
}

const CLUnit cl_ports_unit = {
    .name = "ports",
    .realize = ports_realize,
};
