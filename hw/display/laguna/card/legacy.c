/*
 * The legacy aperture: the VGA's 128 KB of addresses from A0000h
 *
 * One handler serves it in every mode. Where that would only copy bytes, RAM is
 * laid over it: the banks of a packed mode, or the chained copy of mode 13h.
 *
 * While it shows planes, KVM may queue the guest's writes and deliver them
 * later. So each of the card's other handlers has the queue emptied before it
 * runs, and so does whatever else looks at the memory or changes the registers.
 *
 * See sections 4.56 and 8.19 to 8.21 of the GD5446's manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "system/runstate.h"
#include "card.h"
#include "planes.h"

#define NOTHING UINT32_MAX

static uint32_t read_banked(CLCard *card, uint32_t addr, unsigned size)
{
    int32_t address = cl_legacy_address(&card->legacy, addr);
    uint8_t bytes[sizeof(uint32_t)];

    if (card->legacy.banks.intercepted) {
        return card->chip->legacy_read(card, addr, size);
    }
    if (address < 0) {
        return NOTHING;
    }
    if (!card->legacy.banks.packed) {
        return cl_planes_read(card, address, size);
    }
    return ldl_le_p(cl_vram_read(&card->vram, address, sizeof(bytes), bytes));
}

static void write_banked(CLCard *card, uint32_t addr, uint32_t value,
                         unsigned size)
{
    int32_t address = cl_legacy_address(&card->legacy, addr);
    uint8_t bytes[sizeof(uint32_t)];

    if (card->legacy.banks.intercepted) {
        card->chip->legacy_write(card, addr, value, size);
    } else if (address >= 0 && !card->legacy.banks.packed) {
        cl_planes_write(card, address, value, size);
    } else if (address >= 0) {
        stl_le_p(bytes, value);
        cl_vram_write(&card->vram, address, bytes, size);
        cl_vram_commit(&card->vram);
    }
}

/* An aligned access never leaves its bank; any other goes byte by byte. */
static CL_OUT_OF_LINE
uint64_t read_pieces(CLCard *card, uint32_t addr, unsigned size)
{
    unsigned piece = addr & (size - 1) ? 1 : size;
    uint32_t value = 0;

    for (unsigned i = 0; i < size; i += piece) {
        value = deposit32(value, 8 * i, 8 * piece,
                          read_banked(card, addr + i, piece));
    }
    cl_shortcut_missed(&card->legacy.shortcut);
    return value;
}

static CL_OUT_OF_LINE
void write_pieces(CLCard *card, uint32_t addr, uint32_t value, unsigned size)
{
    unsigned piece = addr & (size - 1) ? 1 : size;

    for (unsigned i = 0; i < size; i += piece) {
        write_banked(card, addr + i, value >> 8 * i, piece);
    }
    cl_shortcut_missed(&card->legacy.shortcut);
}

/* Modes 12h and X are drawn byte by byte, and no RAM can stand in for them. */
static uint64_t aperture_read(void *opaque, hwaddr addr, unsigned size)
{
    CLCard *card = opaque;

    if (size == 1 && addr < card->legacy.sequential) {
        return cl_planes_read_sequential(card, addr);
    }
    return read_pieces(card, addr, size);
}

static void aperture_write(void *opaque, hwaddr addr, uint64_t value,
                           unsigned size)
{
    CLCard *card = opaque;

    if (size == 1 && addr < card->legacy.sequential) {
        cl_planes_write_sequential(card, addr, value);
    } else {
        write_pieces(card, addr, value, size);
    }
}

static const MemoryRegionOps aperture_ops = {
    .read = aperture_read,
    .write = aperture_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid = { .min_access_size = 1, .max_access_size = 8, .unaligned = true },
    .impl = { .min_access_size = 1, .max_access_size = 4, .unaligned = true },
};

static int32_t part_address(const CLCard *card, unsigned part)
{
    static const struct {
        unsigned first;
        unsigned parts;
    } maps[] = { { 0, 4 }, { 0, 2 }, { 2, 1 }, { 3, 1 } };
    const CLBanks *banks = &card->legacy.banks;
    unsigned map = FIELD_EX8(card->vga.gr[VGA_GFX_MISC], GR06, MEMORY_MAP);
    unsigned n = part - maps[map].first;

    if (n >= maps[map].parts ||
        !FIELD_EX8(card->vga.msr, MISC, MEMORY_ENABLE)) {
        return -1;
    }
    return (banks->two ? banks->offset[part % 2]
                       : banks->offset[0] + n * CL_LEGACY_PART_SIZE) &
           (banks->size - 1);
}

/* Whether it shows the first 64 KB at A0000h, and nothing else */
static bool is_unbanked(const CLLegacy *legacy)
{
    static const int32_t unbanked[] = { 0, CL_LEGACY_PART_SIZE, -1, -1 };

    return !memcmp(legacy->address, unbanked, sizeof(unbanked));
}

static bool shows_planes(const CLBanks *banks)
{
    return !banks->packed && !banks->intercepted;
}

static uint32_t sequential_bytes(const CLCard *card)
{
    return shows_planes(&card->legacy.banks) && is_unbanked(&card->legacy) &&
           cl_planes_are_sequential(card) ? 2 * CL_LEGACY_PART_SIZE : 0;
}

static bool is_as_in_mode_13h(CLCard *card)
{
    const CLVgaRegs *vga = &card->vga;

    return FIELD_EX8(vga->sr[VGA_SEQ_MEMORY_MODE], SR04, CHAIN_4) &&
           FIELD_EX8(vga->sr[VGA_SEQ_MEMORY_MODE], SR04, LARGE_PLANES) &&
           !FIELD_EX8(vga->cr[A_CR1B], CR1B, WRAP_AT_SIZE) &&
           FIELD_EX8(vga->gr[VGA_GFX_MISC], GR06, GRAPHICS) &&
           is_unbanked(&card->legacy) &&
           !card->crtc.mode.packed && card->memory.guest_runs &&
           !card->chip->is_using_memory(card);
}

static CLLegacyRam possible_ram(const CLCard *card)
{
    const CLLegacy *legacy = &card->legacy;

    if (legacy->banks.intercepted) {
        return CL_LEGACY_NO_RAM;
    }
    if (legacy->banks.packed) {
        return CL_LEGACY_BANKS;
    }
    return legacy->as_in_mode_13h && cl_planes_are_plain_chain4(card)
           ? CL_LEGACY_CHAINED : CL_LEGACY_NO_RAM;
}

static void choose_ram(CLCard *card, bool moved)
{
    CLLegacy *legacy = &card->legacy;
    CLLegacyRam ram = possible_ram(card);

    if (ram != legacy->ram || (ram && moved)) {
        legacy->ram = ram;
        cl_shortcut_change(&legacy->shortcut, ram);
    }
}

/*
 * The guest of a packed mode may read the same bytes through the frame buffer
 * BAR, which is RAM and cannot wait for the queue.
 */
static void choose_coalescing(CLLegacy *legacy)
{
    bool planar = shows_planes(&legacy->banks);

    if (planar == legacy->coalesced) {
        return;
    }
    if (planar) {
        memory_region_set_coalescing(&legacy->aperture);
    } else {
        memory_region_clear_coalescing(&legacy->aperture);
    }
    legacy->coalesced = planar;
}

static void legacy_update(CLCard *card)
{
    CLLegacy *legacy = &card->legacy;
    uint32_t size = legacy->banks.size;
    bool moved;

    card->chip->decode_banks(card, &legacy->banks);
    moved = size != legacy->banks.size;
    for (unsigned i = 0; i < CL_LEGACY_PARTS; i++) {
        int32_t address = part_address(card, i);

        moved |= address != legacy->address[i];
        legacy->address[i] = address;
    }
    legacy->as_in_mode_13h = is_as_in_mode_13h(card);
    legacy->sequential = sequential_bytes(card);
    choose_coalescing(legacy);
    /* Planar drawing changes the data path for each pixel. */
    card->unheeded = legacy->as_in_mode_13h ? 0 : CL_DATA_PATH;
    choose_ram(card, moved);
}

static void legacy_remap(CLCard *card)
{
    CLLegacy *legacy = &card->legacy;
    bool chained = cl_legacy_is_chained(legacy);

    for (unsigned i = 0; i < CL_LEGACY_PARTS; i++) {
        int32_t address = legacy->address[i];
        bool direct = legacy->ram == CL_LEGACY_BANKS && legacy->shortcut.open &&
                      address >= 0 && address + CL_LEGACY_PART_SIZE <=
                      MIN(legacy->banks.size, card->vram_mb * MiB);

        if (direct) {
            memory_region_set_alias_offset(&legacy->direct[i], address);
        }
        memory_region_set_enabled(&legacy->direct[i], direct);
    }
    cl_memory_lend(card, chained);
    memory_region_set_enabled(&card->memory.chained, chained);
}

void cl_legacy_give_way(CLCard *card)
{
    if (card->legacy.ram == CL_LEGACY_CHAINED) {
        cl_shortcut_distrust(&card->legacy.shortcut);
    }
}

void cl_legacy_reclaim(CLCard *card)
{
    if (card->legacy.ram == CL_LEGACY_CHAINED || card->memory.lent) {
        cl_memory_lend(card, false);
        cl_legacy_give_way(card);
    }
}

static void run_state_changed(void *opaque, bool running, RunState state)
{
    qemu_flush_coalesced_mmio_buffer();
    cl_memory_set_running(opaque, running);
    legacy_update(opaque);
}

static void legacy_reset(CLCard *card)
{
    cl_shortcut_reset(&card->legacy.shortcut);
}

static void legacy_realize(CLCard *card)
{
    CLLegacy *legacy = &card->legacy;

    memory_region_init_io(&legacy->aperture, OBJECT(card), &aperture_ops, card,
                          "vga-aperture", QEMU_PCI_VGA_MEM_SIZE);
    /* Nothing here goes back to the bus, so the guard would only cost time. */
    legacy->aperture.disable_reentrancy_guard = true;
    for (unsigned i = 0; i < CL_LEGACY_PARTS; i++) {
        memory_region_init_alias(&legacy->direct[i], OBJECT(card), "vga-direct",
                                 &card->memory.ram, 0, CL_LEGACY_PART_SIZE);
        memory_region_add_subregion_overlap(&legacy->aperture,
                                            i * CL_LEGACY_PART_SIZE,
                                            &legacy->direct[i], 0);
    }
    memory_region_add_subregion_overlap(&legacy->aperture, 0,
                                        &card->memory.chained, 0);
    cl_shortcut_init(&legacy->shortcut, card);
    qemu_add_vm_change_state_handler(run_state_changed, card);
}

const CLUnit cl_legacy_unit = {
    .name = "legacy",
    .realize = legacy_realize,
    .reset = legacy_reset,
    .follows = CL_MAP | CL_DATA_PATH | CL_TIMING | CL_CAPTURE,
    .update = legacy_update,
    .remap = legacy_remap,
};
