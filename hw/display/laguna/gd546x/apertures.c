/*
 * The two BARs, each with its four byte-swapping apertures
 *
 * See Extended I/O Registers 4.9 and 4.10, and System Operation 5.1.2.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "../card/access.h"
#include "../card/remap.h"
#include "../card/swap.h"
#include "state.h"

#define MMIO_APERTURE   CL_SPACE_SIZE
#define MMIO_3D_SET     (CL_SWAP_APERTURES * MMIO_APERTURE)
#define MMIO_SIZE       (2 * MMIO_3D_SET)
#define MEMORY_APERTURE (LAGUNA_MAX_MB * MiB)

static void log_3d(Laguna *l, uint32_t offset)
{
    if (qemu_loglevel_mask(LOG_UNIMP) &&
        !test_and_set_bit(offset / sizeof(uint32_t), l->apertures.logged_3d)) {
        cl_log(&l->parent_obj, LOG_UNIMP, NULL,
               "MMIO 0x%x belongs to the 3D engine, which is not implemented",
               MMIO_3D_SET + offset);
    }
}

/* Returns false where nothing answers. */
static inline bool find_register(Laguna *l, uint32_t addr, CLSpace *space,
                                 uint32_t *offset)
{
    *space = CL_MMIO;
    *offset = addr % MMIO_APERTURE;
    if (addr >= MMIO_3D_SET) {
        log_3d(l, *offset);
        return false;
    }
    if (*offset - LAGUNA_CONFIG_MIRROR >= PCI_CONFIG_SPACE_SIZE) {
        return true;
    }
    *space = CL_CONFIG;
    *offset -= LAGUNA_CONFIG_MIRROR;

    /* Only VS_CONTROL is always mirrored: drivers reach it with no set-up. */
    return *offset >= A_VS_CONTROL ||
           FIELD_EX32(l->config.control, VS_CONTROL, MEM_CFG_RSP);
}

static uint32_t mmio_read(CLCard *card, uint32_t addr, unsigned size)
{
    CLSpace space;
    uint32_t offset;

    if (!find_register(laguna_of(card), addr, &space, &offset)) {
        return 0;
    }
    if (laguna_queue_is_in_use(laguna_of(card))) {
        laguna_queue_before_read(card, offset);
    }
    return cl_regs_read(card, space, offset, size);
}

static void mmio_write(CLCard *card, uint32_t addr, uint32_t value,
                       unsigned size)
{
    CLSpace space;
    uint32_t offset;

    if (!find_register(laguna_of(card), addr, &space, &offset)) {
        return;
    }
    if (space == CL_MMIO && laguna_queue_is_in_use(laguna_of(card))) {
        laguna_queue_write(card, offset, value, size);
    } else {
        cl_regs_write(card, space, offset, size, value);
    }
}

CL_SWAPPING_OPS(mmio, MMIO_APERTURE);

static void before_memory_access(CLCard *card, uint32_t addr)
{
    cl_legacy_give_way(card);
    if (laguna_of(card)->rambus.watched) {
        laguna_rambus_note_access(laguna_of(card), addr % MEMORY_APERTURE);
    }
}

static uint32_t memory_read(CLCard *card, uint32_t addr, unsigned size)
{
    uint32_t value = 0;

    before_memory_access(card, addr);
    for (unsigned i = 0; i < size; i++) {
        value |= (uint32_t)cl_memory_read_byte(card, addr % MEMORY_APERTURE + i)
                 << 8 * i;
    }
    return value;
}

static void memory_write(CLCard *card, uint32_t addr, uint32_t value,
                         unsigned size)
{
    before_memory_access(card, addr);
    for (unsigned i = 0; i < size; i++) {
        cl_memory_write_byte(card, addr % MEMORY_APERTURE + i, value >> 8 * i);
    }
}

CL_SWAPPING_OPS(memory, MEMORY_APERTURE);

/* The tiling decides how far the memory reaches. */
static uint32_t plain_size(const CLCard *card)
{
    return MIN(QEMU_ALIGN_DOWN(card->vram.size, CL_PAGE_SIZE), MEMORY_APERTURE);
}

static void apertures_update(CLCard *card)
{
    if (plain_size(card) !=
        memory_region_size(&laguna_of(card)->apertures.plain[0])) {
        cl_remap(card);
    }
}

static void apertures_remap(CLCard *card)
{
    LagunaApertures *a = &laguna_of(card)->apertures;

    for (unsigned i = 0; i < ARRAY_SIZE(a->plain); i++) {
        memory_region_set_size(&a->plain[i], plain_size(card));
        memory_region_set_enabled(&a->plain[i],
                                  !cl_legacy_is_chained(&card->legacy) &&
                                  !laguna_of(card)->rambus.watched);
    }
}

static void apertures_realize(CLCard *card)
{
    Laguna *l = laguna_of(card);
    LagunaApertures *a = &l->apertures;
    Object *owner = OBJECT(l);

    memory_region_init_io(&a->mmio, owner, &mmio_ops, card, "laguna-mmio",
                          MMIO_SIZE);
    memory_region_init_io(&a->memory, owner, &memory_ops, card,
                          "laguna-frame-buffer",
                          CL_SWAP_APERTURES * MEMORY_APERTURE);
    memory_region_set_flush_coalesced(&a->mmio);
    memory_region_set_flush_coalesced(&a->memory);
    for (unsigned i = 0; i < ARRAY_SIZE(a->plain); i++) {
        memory_region_init_alias(&a->plain[i], owner, "laguna-plain",
                                 &card->memory.ram, 0, card->vram.size);
        memory_region_add_subregion(&a->memory, i * (CL_SWAP_APERTURES - 1) *
                                    MEMORY_APERTURE, &a->plain[i]);
    }
    pci_register_bar(PCI_DEVICE(l), l->chip->mmio_bar,
                     PCI_BASE_ADDRESS_SPACE_MEMORY, &a->mmio);
    pci_register_bar(PCI_DEVICE(l), l->chip->memory_bar,
                     PCI_BASE_ADDRESS_SPACE_MEMORY, &a->memory);
}

const CLUnit laguna_apertures_unit = {
    .name = "apertures",
    .realize = apertures_realize,
    .follows = CL_REACH,
    .update = apertures_update,
    .remap = apertures_remap,
};
