/*
 * The two BARs, each with its four byte-swapping apertures
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

#define APERTURES       4
#define MMIO_APERTURE   CL_SPACE_SIZE
#define MMIO_3D_SET     (APERTURES * MMIO_APERTURE)
#define MMIO_SIZE       (2 * MMIO_3D_SET)
#define MEMORY_APERTURE (LAGUNA_MAX_MB * MiB)
#define PAGE_BYTES      (4 * KiB)

/* Swapping is an exclusive-or on each byte's address. */
static const uint8_t address_swap[APERTURES] = { 0, 1, 3, 0 };

/* @size is a power of two, and the access is aligned to it. */
static uint32_t swap_value(uint32_t value, unsigned size, unsigned swap)
{
    switch (swap & (size - 1)) {
    case 1:
        return (value & 0x00ff00ff) << 8 | (value >> 8 & 0x00ff00ff);
    case 3:
        return bswap32(value);
    default:
        return value;
    }
}

static uint32_t swap_offset(uint32_t offset, unsigned size, unsigned swap)
{
    return offset ^ (swap & ~(size - 1));
}

/* Only VS_CONTROL is always mirrored: drivers reach it with no set-up. */
static bool mirror_answers(const Laguna *l, uint32_t offset)
{
    return offset >= A_VS_CONTROL ||
           FIELD_EX32(l->host.control, VS_CONTROL, MEM_CFG_RSP);
}

static void log_3d(Laguna *l, uint32_t offset)
{
    if (qemu_loglevel_mask(LOG_UNIMP) &&
        !test_and_set_bit(offset / sizeof(uint32_t), l->apertures.logged_3d)) {
        cl_log(&l->parent_obj, LOG_UNIMP, NULL,
               "MMIO 0x%x belongs to the 3D engine, which is not implemented",
               MMIO_3D_SET + offset);
    }
}

static uint32_t mmio_access(Laguna *l, hwaddr addr, unsigned size,
                            bool is_write, uint32_t value)
{
    unsigned swap = address_swap[addr / MMIO_APERTURE % APERTURES];
    uint32_t offset = swap_offset(addr % MMIO_APERTURE, size, swap);
    CLSpace space = CL_MMIO;

    if (addr >= MMIO_3D_SET) {
        log_3d(l, offset);
        return 0;
    }
    if (offset - LAGUNA_CONFIG_MIRROR < PCI_CONFIG_SPACE_SIZE) {
        space = CL_CONFIG;
        offset -= LAGUNA_CONFIG_MIRROR;
        if (!mirror_answers(l, offset)) {
            return 0;
        }
    }
    if (is_write) {
        cl_regs_write(&l->parent_obj, space, offset, size,
                      swap_value(value, size, swap));
        return 0;
    }
    return swap_value(cl_regs_read(&l->parent_obj, space, offset, size), size,
                      swap);
}

static uint64_t mmio_read(void *opaque, hwaddr addr, unsigned size)
{
    uint64_t value = 0;

    if (!(addr & (size - 1))) {
        return mmio_access(opaque, addr, size, false, 0);
    }
    for (unsigned i = 0; i < size; i++) {
        value |= (uint64_t)mmio_access(opaque, addr + i, 1, false, 0) << 8 * i;
    }
    return value;
}

static void mmio_write(void *opaque, hwaddr addr, uint64_t value, unsigned size)
{
    if (!(addr & (size - 1))) {
        mmio_access(opaque, addr, size, true, value);
        return;
    }
    for (unsigned i = 0; i < size; i++) {
        mmio_access(opaque, addr + i, 1, true, extract64(value, 8 * i, 8));
    }
}

static const MemoryRegionOps mmio_ops = {
    .read = mmio_read,
    .write = mmio_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = { .min_access_size = 1, .max_access_size = 8, .unaligned = true },
    .impl.max_access_size = 4,
};

/* The region covers the second and the third aperture. */
static uint32_t swapped_address(hwaddr addr)
{
    return addr % MEMORY_APERTURE ^
           address_swap[(1 + addr / MEMORY_APERTURE) % APERTURES];
}

static uint64_t swapped_read(void *opaque, hwaddr addr, unsigned size)
{
    uint8_t spare;

    return *cl_vram_read(opaque, swapped_address(addr), 1, &spare);
}

static void swapped_write(void *opaque, hwaddr addr, uint64_t value,
                          unsigned size)
{
    uint8_t byte = value;

    cl_vram_write(opaque, swapped_address(addr), &byte, 1);
    cl_vram_commit(opaque);
}

static const MemoryRegionOps swapped_ops = {
    .read = swapped_read,
    .write = swapped_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = { .min_access_size = 1, .max_access_size = 8, .unaligned = true },
    .impl.max_access_size = 1,
};

/* The tiling decides how far the memory reaches. */
static void apertures_update(CLCard *card)
{
    LagunaApertures *a = &laguna_of(card)->apertures;
    uint64_t size = MIN(ROUND_UP(card->vram.size, PAGE_BYTES), MEMORY_APERTURE);

    if (size != memory_region_size(&a->plain[0])) {
        memory_region_transaction_begin();
        memory_region_set_size(&a->plain[0], size);
        memory_region_set_size(&a->plain[1], size);
        memory_region_transaction_commit();
    }
}

void laguna_apertures_init(Laguna *l)
{
    LagunaApertures *a = &l->apertures;
    CLCard *card = CL_CARD(l);
    Object *owner = OBJECT(l);

    memory_region_init_io(&a->mmio, owner, &mmio_ops, l, "laguna-mmio",
                          MMIO_SIZE);
    memory_region_init(&a->memory, owner, "laguna-frame-buffer",
                       APERTURES * MEMORY_APERTURE);
    for (unsigned i = 0; i < ARRAY_SIZE(a->plain); i++) {
        memory_region_init_alias(&a->plain[i], owner, "laguna-plain",
                                 &card->vga.vram, 0, card->vram.size);
        memory_region_add_subregion(&a->memory,
                                    i * (APERTURES - 1) * MEMORY_APERTURE,
                                    &a->plain[i]);
    }
    memory_region_init_io(&a->swapped, owner, &swapped_ops, &card->vram,
                          "laguna-swapped", 2 * MEMORY_APERTURE);
    memory_region_add_subregion(&a->memory, MEMORY_APERTURE, &a->swapped);

    pci_register_bar(PCI_DEVICE(l), l->chip->mmio_bar,
                     PCI_BASE_ADDRESS_SPACE_MEMORY, &a->mmio);
    pci_register_bar(PCI_DEVICE(l), l->chip->memory_bar,
                     PCI_BASE_ADDRESS_SPACE_MEMORY, &a->memory);
}

const CLUnit laguna_apertures_unit = {
    .name = "apertures",
    .update = apertures_update,
};
