/*
 * The two BARs, and the chip's part in the legacy aperture
 *
 * One handler decodes any access to the memory BAR. While the first aperture
 * would only copy bytes, a shortcut maps the memory itself over it.
 *
 * See sections 7.4 to 7.6 and 9.2 of the manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "system/qtest.h"
#include "system/tcg.h"
#include "../card/access.h"
#include "../card/remap.h"
#include "../card/swap.h"
#include "../card/units.h"
#include "state.h"

#define APERTURE       (GD5446_MAX_MB * MiB)
#define VIDEO_APERTURE 3
#define UPPER_HALF     (CL_SWAP_APERTURES * APERTURE)
#define NOTHING        UINT8_MAX

/* In the legacy aperture */
#define LEGACY_MMIO      0x18000
#define LEGACY_MMIO_SIZE 0x4000

/* In each megabyte of the video aperture */
#define V_PLANE (512 * KiB)
#define U_PLANE (768 * KiB)

static bool memory_is_on(const CLCard *card)
{
    return !GR_FIELD(card, GR0E, POWER_DOWN) &&
           !GR_FIELD(card, GR0E, STATIC_CLOCK);
}

static bool is_large(const CLCard *card)
{
    return card->vram.size > APERTURE;
}

static bool is_plain(CLCard *card)
{
    return memory_is_on(card) && !gd5446_engine_listens(card, false) &&
           gd5446_host_access_is_plain(card);
}

static bool mmio_is_at_top(const CLCard *card)
{
    return SR_FIELD(card, SR17, MMIO) && SR_FIELD(card, SR17, MMIO_AT_TOP);
}

/* They make way for text, since some ROMs leave SR17 as it is. */
static bool mmio_is_in_legacy(const CLCard *card)
{
    return SR_FIELD(card, SR17, MMIO) && SR_FIELD(card, SR07, PACKED) &&
           !(mmio_is_at_top(card) && SR_FIELD(card, SR07, LINEAR));
}

static uint32_t engine_read(CLCard *card, uint32_t addr, unsigned size)
{
    return cl_regs_read(card, CL_MMIO,
                        GD5446_BLT_MMIO + addr % GD5446_BLT_MMIO_SIZE, size);
}

static void engine_write(CLCard *card, uint32_t addr, uint32_t value,
                         unsigned size)
{
    cl_regs_write(card, CL_MMIO, GD5446_BLT_MMIO + addr % GD5446_BLT_MMIO_SIZE,
                  size, value);
}

/* These two regions are no larger than their first aperture: nothing swaps. */
CL_SWAPPING_OPS(engine, LEGACY_MMIO_SIZE);

static uint32_t registers_read(CLCard *card, uint32_t addr, unsigned size)
{
    return addr < QEMU_PCI_VGA_IO_HI_SIZE
           ? cl_ports_read(card, QEMU_PCI_VGA_IO_HI_BASE + addr, size)
           : cl_regs_read(card, CL_MMIO, addr, size);
}

static void registers_write(CLCard *card, uint32_t addr, uint32_t value,
                            unsigned size)
{
    if (addr < QEMU_PCI_VGA_IO_HI_SIZE) {
        cl_ports_write(card, QEMU_PCI_VGA_IO_HI_BASE + addr, value, size);
    } else {
        cl_regs_write(card, CL_MMIO, addr, size, value);
    }
}

CL_SWAPPING_OPS(registers, CL_SPACE_SIZE);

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

/* The memory address for a byte of the BAR, or -1 if it has none */
static int32_t locate(const CLCard *card, uint32_t addr)
{
    uint32_t offset = addr % APERTURE;

    if (addr >= UPPER_HALF || !memory_is_on(card)) {
        return -1;
    }
    if (is_large(card)) {
        return addr;
    }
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

static bool is_mmio(const CLCard *card, uint32_t addr)
{
    uint32_t offset = addr % APERTURE, top = gd5446_own_memory(card);

    return mmio_is_at_top(card) &&
           addr < MAX(VIDEO_APERTURE * APERTURE, card->vram.size) &&
           offset < top && offset >= top - GD5446_BLT_MMIO_SIZE;
}

/* The BAR works all the same. Once that is logged, it can be RAM. */
static void check_linear_enable(CLCard *card)
{
    GD5446Apertures *a = &gd5446_of(card)->apertures;

    if (!SR_FIELD(card, SR07, LINEAR) && !a->used_while_off) {
        cl_log(card, LOG_GUEST_ERROR, NULL,
               "SR7: bits 7:4 must not be 0 while BAR0 is used");
        a->used_while_off = true;
        cl_card_update(card, CL_MAP);
    }
}

static void count_access(CLCard *card)
{
    cl_legacy_give_way(card);
    cl_shortcut_missed(&gd5446_of(card)->apertures.shortcut);
}

static uint32_t memory_read(CLCard *card, uint32_t addr, unsigned size)
{
    uint32_t value = 0;

    check_linear_enable(card);
    if (is_mmio(card, addr)) {
        return engine_read(card, addr, size);
    }
    for (unsigned i = 0; i < size; i++) {
        int32_t address = locate(card, addr + i);

        value = deposit32(value, 8 * i, 8, address < 0
                          ? NOTHING : gd5446_host_read(card, address));
    }
    count_access(card);
    return value;
}

static void feed_engine(CLCard *card, uint32_t addr, uint32_t value,
                        unsigned size)
{
    if (!memory_is_on(card) || addr >= UPPER_HALF + VIDEO_APERTURE * APERTURE) {
        return;
    }
    if (addr >= UPPER_HALF && !GR_FIELD(card, GR31, SECOND_WINDOW)) {
        cl_log(card, LOG_GUEST_ERROR, &gd5446_of(card)->engine.logged,
               "GR31: bit 6 must be set to send data to BAR0's upper half");
    }
    gd5446_engine_feed(card, value, size);
}

static void memory_write(CLCard *card, uint32_t addr, uint32_t value,
                         unsigned size)
{
    check_linear_enable(card);
    if (is_mmio(card, addr)) {
        engine_write(card, addr, value, size);
        return;
    }
    if (gd5446_engine_listens(card, addr >= UPPER_HALF)) {
        feed_engine(card, addr, value, size);
        return;
    }
    for (unsigned i = 0; i < size; i++) {
        int32_t address = locate(card, addr + i);

        if (address >= 0) {
            gd5446_host_write(card, address, value >> 8 * i);
        }
    }
    count_access(card);
}

CL_SWAPPING_OPS(memory, APERTURE);

/* A large memory takes the other apertures' place, so nothing swaps. */
static CLSwappedRead *const large_memory_read = memory_read;
static CLSwappedWrite *const large_memory_write = memory_write;

CL_SWAPPING_OPS(large_memory, 2 * UPPER_HALF);

static bool is_unchained(const CLVgaRegs *vga)
{
    return !FIELD_EX8(vga->sr[VGA_SEQ_MEMORY_MODE], SR04, CHAIN_4) &&
           FIELD_EX8(vga->sr[VGA_SEQ_MEMORY_MODE], SR04, SEQUENTIAL) &&
           !FIELD_EX8(vga->gr[VGA_GFX_MISC], GR06, CHAIN_ODD_EVEN);
}

void gd5446_decode_banks(CLCard *card, CLBanks *banks)
{
    const uint8_t *gr = card->vga.gr;
    bool extended = SR_FIELD(card, SR07, PACKED);
    bool coarse = GR_FIELD(card, GR0B, COARSE_BANKS);
    uint32_t step = coarse ? 16 * KiB : 4 * KiB;

    *banks = (CLBanks) {
        .packed = extended && !is_unchained(&card->vga),
        .two = GR_FIELD(card, GR0B, TWO_BANKS),
        .offset = { gr[A_GR09] * step, gr[A_GR0A] * step },
        .size = extended && coarse ? card->vram.size : MiB,
    };
    banks->intercepted = !is_plain(card) ||
                         (!banks->packed && GR_FIELD(card, GR0B, WIDE_LATCHES));
}

uint32_t gd5446_legacy_read(CLCard *card, uint32_t addr, unsigned size)
{
    int32_t address = cl_legacy_address(&card->legacy, addr);
    uint32_t value = UINT32_MAX;

    for (unsigned i = 0; i < size && address >= 0 && memory_is_on(card); i++) {
        value = deposit32(value, 8 * i, 8, card->legacy.banks.packed
                          ? gd5446_host_read(card, address + i)
                          : gd5446_planar_read(card, address + i));
    }
    return value;
}

void gd5446_legacy_write(CLCard *card, uint32_t addr, uint32_t value,
                         unsigned size)
{
    int32_t address = cl_legacy_address(&card->legacy, addr);

    if (address < 0 || !memory_is_on(card)) {
        return;
    }
    if (gd5446_engine_listens(card, false)) {
        gd5446_engine_feed(card, value, size);
        return;
    }
    for (unsigned i = 0; i < size; i++, value >>= 8) {
        if (card->legacy.banks.packed) {
            gd5446_host_write(card, address + i, value);
        } else {
            gd5446_planar_write(card, address + i, value);
        }
    }
}

static void update_shortcut(CLCard *card)
{
    GD5446Apertures *a = &gd5446_of(card)->apertures;
    bool plain = is_plain(card) && (SR_FIELD(card, SR07, LINEAR) ||
                                    a->used_while_off || a->eager);

    /* Blits of text come in runs, and each costs less than a remap. */
    if (gd5446_engine_listens(card, false)) {
        cl_shortcut_distrust(&a->shortcut);
        cl_shortcut_distrust(&card->legacy.shortcut);
    }
    if (plain != a->shortcut.possible) {
        if (a->eager) {
            cl_shortcut_reset(&a->shortcut);
        }
        cl_shortcut_change(&a->shortcut, plain);
    }
}

static void apertures_update(CLCard *card)
{
    GD5446Apertures *a = &gd5446_of(card)->apertures;

    update_shortcut(card);
    if (a->mmio_at_top != mmio_is_at_top(card) ||
        a->mmio_in_legacy != mmio_is_in_legacy(card)) {
        a->mmio_at_top = mmio_is_at_top(card);
        a->mmio_in_legacy = mmio_is_in_legacy(card);
        cl_remap(card);
    }
}

static void apertures_remap(CLCard *card)
{
    GD5446Apertures *a = &gd5446_of(card)->apertures;

    memory_region_set_size(&a->direct, a->mmio_at_top
                           ? gd5446_own_memory(card) - CL_PAGE_SIZE
                           : card->vram.size);
    memory_region_set_enabled(&a->direct, a->shortcut.open &&
                                          !cl_legacy_is_chained(&card->legacy));
    memory_region_set_enabled(&a->legacy_mmio, a->mmio_in_legacy);
}

/*
 * KVM emulates few vector instructions on a handler, and a guest may use one
 * straight after a blit. There the BAR must not linger on its handler.
 */
static bool needs_eager_ram(const GD5446Options *options)
{
    return options->eager_ram == ON_OFF_AUTO_AUTO
           ? !tcg_enabled() && !qtest_enabled()
           : options->eager_ram == ON_OFF_AUTO_ON;
}

static void apertures_realize(CLCard *card)
{
    GD5446Apertures *a = &gd5446_of(card)->apertures;
    const GD5446Options *options = &gd5446_of(card)->options;
    PCIDevice *pci = PCI_DEVICE(card);
    Object *owner = OBJECT(card);

    if (options->global_vmstate) {
        vmstate_unregister_ram(&card->memory.ram, DEVICE(card));
        vmstate_register_ram_global(&card->memory.ram);
    }
    memory_region_init_io(&a->memory, owner,
                          is_large(card) ? &large_memory_ops : &memory_ops,
                          card, "gd5446-memory", 2 * UPPER_HALF);
    memory_region_init_alias(&a->direct, owner, "gd5446-direct",
                             &card->memory.ram, 0, card->vram.size);
    memory_region_add_subregion(&a->memory, 0, &a->direct);
    pci_register_bar(pci, 0, PCI_BASE_ADDRESS_MEM_PREFETCH, &a->memory);

    memory_region_init_io(&a->registers, owner, &registers_ops, card,
                          "gd5446-registers", CL_SPACE_SIZE);
    pci_register_bar(pci, 1, PCI_BASE_ADDRESS_SPACE_MEMORY, &a->registers);

    memory_region_init_io(&a->legacy_mmio, owner, &engine_ops, card,
                          "gd5446-engine", LEGACY_MMIO_SIZE);
    memory_region_add_subregion_overlap(&card->legacy.aperture, LEGACY_MMIO,
                                        &a->legacy_mmio, 1);

    memory_region_set_flush_coalesced(&a->memory);
    memory_region_set_flush_coalesced(&a->registers);
    memory_region_set_flush_coalesced(&a->legacy_mmio);
    cl_shortcut_init(&a->shortcut, card);
    a->eager = needs_eager_ram(options);
}

static void apertures_reset(CLCard *card)
{
    GD5446Apertures *a = &gd5446_of(card)->apertures;

    a->used_while_off = false;
    cl_shortcut_reset(&a->shortcut);
}

const CLUnit gd5446_apertures_unit = {
    .name = "apertures",
    .realize = apertures_realize,
    .reset = apertures_reset,
    .follows = CL_MAP,
    .update = apertures_update,
    .remap = apertures_remap,
};
