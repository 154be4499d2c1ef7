/*
 * The two BARs, and what the chip lays over the VGA's memory window
 *
 * One handler decodes any access to the memory BAR. While the first aperture
 * would only copy bytes, the memory itself is mapped over it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

#define APERTURE       (GD5446_MAX_MB * MiB)
#define APERTURES      4
#define VIDEO_APERTURE 3
#define SECOND_WINDOW  (APERTURES * APERTURE)
#define PAGE_BYTES     (4 * KiB)
#define NOTHING        UINT8_MAX

/* In the VGA's window */
#define WINDOW_MMIO      0x18000
#define WINDOW_MMIO_SIZE 0x4000

/* In each megabyte of the video aperture */
#define V_PLANE (512 * KiB)
#define U_PLANE (768 * KiB)

/*
 * Changing the memory map costs more than a blit of text, and such blits come
 * in runs. So the handler stays until this many plain accesses have come.
 */
#define LINGER 256

/* Swapping is an exclusive-or on each byte's address. */
static const uint8_t address_swap[APERTURES] = { 0, 1, 3, 0 };

static bool memory_is_on(const CLCard *card)
{
    return !GR_FIELD(card, GR0E, POWER_DOWN) &&
           !GR_FIELD(card, GR0E, STATIC_CLOCK);
}

static bool mmio_is_at_top(const CLCard *card)
{
    return SR_FIELD(card, SR17, MMIO) && SR_FIELD(card, SR17, MMIO_AT_TOP) &&
           SR_FIELD(card, SR07, LINEAR);
}

void gd5446_apertures_update(CLCard *card)
{
    GD5446Apertures *a = &gd5446_of(card)->apertures;
    bool plain;

    if (gd5446_engine_listens(card, false)) {
        a->lingering = LINGER;
    }
    plain = !a->lingering && memory_is_on(card) &&
            gd5446_host_access_is_plain(card);

    memory_region_transaction_begin();
    memory_region_set_size(&a->direct, card->vram.size -
                           (mmio_is_at_top(card) ? PAGE_BYTES : 0));
    memory_region_set_enabled(&a->direct,
                              plain && SR_FIELD(card, SR07, LINEAR));
    memory_region_set_enabled(&a->window, !plain);
    memory_region_set_enabled(&a->window_mmio, SR_FIELD(card, SR17, MMIO) &&
                                               !mmio_is_at_top(card));
    memory_region_transaction_commit();
}

static void count_plain_access(CLCard *card)
{
    GD5446Apertures *a = &gd5446_of(card)->apertures;

    if (a->lingering && !--a->lingering) {
        gd5446_apertures_update(card);
    }
}

static uint32_t planar_address(uint32_t offset)
{
    uint32_t base = QEMU_ALIGN_DOWN(offset, MiB), at = offset % MiB;

    if (at >= U_PLANE) {
        return base + (at - U_PLANE) * CL_UYVY_PAIR + CL_UVYY_U;
    }
    if (at >= V_PLANE) {
        return base + (at - V_PLANE) * CL_UYVY_PAIR + CL_UVYY_V;
    }
    return base + at / 2 * CL_UYVY_PAIR + (at % 2 ? CL_UVYY_Y1 : CL_UVYY_Y0);
}

/* The memory address for a byte of the first window, or -1 if it has none */
static int32_t locate(const CLCard *card, hwaddr addr)
{
    uint32_t offset = addr % APERTURE;

    if (addr / APERTURE != VIDEO_APERTURE || !CR_FIELD(card, CR3F, ASSIST)) {
        return offset;
    }
    switch (CR_FIELD(card, CR3E, FORMAT)) {
    case GD5446_SHOW_YUV:
        return planar_address(offset);
    case GD5446_SHOW_RGB555:
    case GD5446_SHOW_RGB565:
        /* Of each two pixels, the second is dropped. */
        return offset % 4 >= 2 ? -1 : offset / 4 * 2 + offset % 2 +
               CR_FIELD(card, CR3F, UPPER_PAGE) * APERTURE / 2;
    default:
        return offset;
    }
}

static bool is_mmio(const CLCard *card, hwaddr addr)
{
    return mmio_is_at_top(card) && addr < VIDEO_APERTURE * APERTURE &&
           addr % APERTURE - (card->vram.size - GD5446_BLT_MMIO_SIZE) <
           GD5446_BLT_MMIO_SIZE;
}

static uint64_t engine_read(void *opaque, hwaddr addr, unsigned size)
{
    return cl_regs_read(opaque, CL_MMIO,
                        GD5446_BLT_MMIO + addr % GD5446_BLT_MMIO_SIZE, size);
}

static void engine_write(void *opaque, hwaddr addr, uint64_t value,
                         unsigned size)
{
    cl_regs_write(opaque, CL_MMIO,
                  GD5446_BLT_MMIO + addr % GD5446_BLT_MMIO_SIZE, size, value);
}

static uint8_t read_byte(CLCard *card, hwaddr addr)
{
    int32_t address = locate(card, addr);

    if (is_mmio(card, addr)) {
        return engine_read(card, addr, 1);
    }
    if (addr >= SECOND_WINDOW || address < 0 || !memory_is_on(card) ||
        !SR_FIELD(card, SR07, LINEAR)) {
        return NOTHING;
    }
    return gd5446_host_read(card, address);
}

static uint64_t memory_read(void *opaque, hwaddr addr, unsigned size)
{
    unsigned swap = address_swap[addr / APERTURE % APERTURES];
    uint64_t value = 0;

    for (unsigned i = 0; i < size; i++) {
        value |= (uint64_t)read_byte(opaque, (addr + i) ^ swap) << 8 * i;
    }
    count_plain_access(opaque);
    return value;
}

/* @addr and @bytes are as they are after swapping. */
static void write_bytes(CLCard *card, hwaddr addr, const uint8_t *bytes,
                        unsigned size)
{
    if (is_mmio(card, addr)) {
        engine_write(card, addr, ldl_le_p(bytes), size);
    } else if (!memory_is_on(card) || !SR_FIELD(card, SR07, LINEAR)) {
        return;
    } else if (gd5446_engine_listens(card, addr >= SECOND_WINDOW)) {
        if (addr < SECOND_WINDOW + VIDEO_APERTURE * APERTURE) {
            gd5446_engine_feed(card, bytes, size);
        }
    } else if (addr < SECOND_WINDOW) {
        for (unsigned i = 0; i < size; i++) {
            int32_t address = locate(card, addr + i);

            if (address >= 0) {
                gd5446_host_write(card, address, bytes[i]);
            }
        }
        count_plain_access(card);
    }
}

static void memory_write(void *opaque, hwaddr addr, uint64_t value,
                         unsigned size)
{
    unsigned swap = address_swap[addr / APERTURE % APERTURES];
    unsigned piece = addr & (size - 1) ? 1 : size;
    uint8_t bytes[sizeof(uint32_t)] = {};

    for (unsigned done = 0; done < size; done += piece) {
        for (unsigned i = 0; i < piece; i++) {
            bytes[i ^ (swap & (piece - 1))] = value >> 8 * (done + i);
        }
        write_bytes(opaque, (addr + done) ^ (swap & -piece), bytes, piece);
    }
}

static uint64_t window_read(void *opaque, hwaddr addr, unsigned size)
{
    CLCard *card = opaque;
    uint64_t value = 0;

    for (unsigned i = 0; i < size; i++) {
        int32_t address = cl_legacy_address(card, addr + i);
        uint64_t byte = address < 0 || !memory_is_on(card) ? NOTHING :
                        card->legacy.banks.packed
                        ? gd5446_host_read(card, address)
                        : cl_legacy_read(card, addr + i);

        value |= byte << 8 * i;
    }
    count_plain_access(card);
    return value;
}

static void window_write(void *opaque, hwaddr addr, uint64_t value,
                         unsigned size)
{
    CLCard *card = opaque;
    uint8_t bytes[sizeof(uint32_t)];

    if (!memory_is_on(card)) {
        return;
    }
    stl_le_p(bytes, value);
    if (gd5446_engine_listens(card, false) &&
        cl_legacy_address(card, addr) >= 0) {
        gd5446_engine_feed(card, bytes, size);
        return;
    }
    for (unsigned i = 0; i < size; i++) {
        int32_t address = cl_legacy_address(card, addr + i);

        if (address >= 0 && card->legacy.banks.packed) {
            gd5446_host_write(card, address, bytes[i]);
        } else {
            cl_legacy_write(card, addr + i, bytes[i]);
        }
    }
    count_plain_access(card);
}

static uint64_t registers_read(void *opaque, hwaddr addr, unsigned size)
{
    uint64_t value = 0;

    if (addr >= QEMU_PCI_VGA_IO_HI_SIZE) {
        return cl_regs_read(opaque, CL_MMIO, addr, size);
    }
    for (unsigned i = 0; i < size && addr + i < QEMU_PCI_VGA_IO_HI_SIZE; i++) {
        value |= (uint64_t)cl_legacy_in(opaque, QEMU_PCI_VGA_IO_HI_BASE +
                                        addr + i) << 8 * i;
    }
    return value;
}

static void registers_write(void *opaque, hwaddr addr, uint64_t value,
                            unsigned size)
{
    if (addr >= QEMU_PCI_VGA_IO_HI_SIZE) {
        cl_regs_write(opaque, CL_MMIO, addr, size, value);
        return;
    }
    for (unsigned i = 0; i < size && addr + i < QEMU_PCI_VGA_IO_HI_SIZE; i++) {
        cl_legacy_out(opaque, QEMU_PCI_VGA_IO_HI_BASE + addr + i,
                      value >> 8 * i);
    }
}

#define DWORDWISE_OPS(name)                                     \
    static const MemoryRegionOps name##_ops = {                 \
        .read = name##_read,                                    \
        .write = name##_write,                                  \
        .endianness = DEVICE_LITTLE_ENDIAN,                     \
        .valid = { 1, 8, .unaligned = true },                   \
        .impl = { 1, 4, .unaligned = true },                    \
    }

DWORDWISE_OPS(engine);
DWORDWISE_OPS(memory);
DWORDWISE_OPS(window);
DWORDWISE_OPS(registers);

void gd5446_apertures_init(GD5446 *g)
{
    GD5446Apertures *a = &g->apertures;
    CLCard *card = CL_CARD(g);
    Object *owner = OBJECT(g);

    memory_region_init_io(&a->memory, owner, &memory_ops, card,
                          "gd5446-memory", 2 * SECOND_WINDOW);
    memory_region_init_alias(&a->direct, owner, "gd5446-direct",
                             &card->vga.vram, 0, card->vram.size);
    memory_region_add_subregion(&a->memory, 0, &a->direct);
    pci_register_bar(PCI_DEVICE(g), 0, PCI_BASE_ADDRESS_SPACE_MEMORY,
                     &a->memory);

    memory_region_init_io(&a->registers, owner, &registers_ops, card,
                          "gd5446-registers", CL_SPACE_SIZE);
    pci_register_bar(PCI_DEVICE(g), 1, PCI_BASE_ADDRESS_SPACE_MEMORY,
                     &a->registers);

    memory_region_init_io(&a->window, owner, &window_ops, card, "gd5446-window",
                          QEMU_PCI_VGA_MEM_SIZE);
    memory_region_add_subregion_overlap(&card->legacy.window, 0, &a->window, 2);
    memory_region_init_io(&a->window_mmio, owner, &engine_ops, card,
                          "gd5446-engine", WINDOW_MMIO_SIZE);
    memory_region_add_subregion_overlap(&card->legacy.window, WINDOW_MMIO,
                                        &a->window_mmio, 3);
}

static void apertures_reset(CLCard *card)
{
    gd5446_of(card)->apertures.lingering = 0;
}

const CLUnit gd5446_apertures_unit = {
    .name = "apertures",
    .reset = apertures_reset,
    .update = gd5446_apertures_update,
};
