/*
 * The Rambus interface, and the registers of the RDRAMs on its channel
 *
 * The chain is 2 MB parts, and a 1 MB part last if the size is odd. Their IDs
 * steer register transactions only: the frame buffer is always in order.
 *
 * See System Operation 5.1.1 and 5.2.4. The manual names the RDRAM's registers
 * but gives few of their bits. Those here are the Nintendo 64's, whose memory
 * is of the same generation, as libdragon's boot code has them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "../card/remap.h"
#include "state.h"
#include "../trace.h"

#define NOMINAL_BCLK   18
#define BCLKS_PER_MCLK 4
#define RAC_RUNNING    0x081f
#define BANK_SIZE_1MB  1

enum { ACK_NO_DEVICE, ACK_DONE };

enum {
    RDRAM_TYPE,
    RDRAM_ID,
    RDRAM_DELAY,
    RDRAM_MODE,
    RDRAM_MANUFACTURER = 9,
};

FIELD(RDRAM_TYPE, COLUMN_BITS, 4, 4)
FIELD(RDRAM_TYPE, ROW_BITS, 8, 4)
FIELD(RDRAM_TYPE, BANK_BITS, 12, 4)
FIELD(RDRAM_ID, MEGABYTE, 2, 6)
FIELD(RDRAM_MODE, ENABLE, 1, 1)
FIELD(RDRAM_MODE, AUTO_SKIP, 2, 1)
FIELD(RDRAM_MODE, AUTO_CURRENT, 7, 1)
FIELD(RDRAM_MANUFACTURER, CODE, 16, 16)

#define COLUMN_BITS  11
#define ROW_BITS_1MB 8
#define NEC          5

/* A chip has one of the two registers, and the other holds 0. */
unsigned laguna_bclk_multiplier(const Laguna *l)
{
    return FIELD_EX8(l->rambus.bclk | l->rambus.bclk_5465, BCLK, MULTIPLIER);
}

uint32_t laguna_memory_clock_hz(const Laguna *l)
{
    return CL_REFERENCE_HZ * laguna_bclk_multiplier(l) / BCLKS_PER_MCLK;
}

static unsigned devices(const CLCard *card)
{
    return DIV_ROUND_UP(card->vram_mb, 2);
}

static unsigned megabytes(const CLCard *card, unsigned device)
{
    return MIN(card->vram_mb - 2 * device, 2);
}

/* Of several with one ID, the first in the chain answers. -1 for none. */
static int device_at(const Laguna *l, unsigned wanted)
{
    const CLCard *card = &l->parent_obj;
    const LagunaRambus *r = &l->rambus;

    for (unsigned i = 0; i < devices(card); i++) {
        unsigned id = FIELD_EX32(r->rdram[i][RDRAM_ID], RDRAM_ID, MEGABYTE);

        if (id / megabytes(card, i) == wanted / megabytes(card, i)) {
            return i;
        }
    }
    return -1;
}

static int addressed_device(CLCard *card)
{
    const Laguna *l = laguna_of(card);

    return device_at(l, FIELD_EX16(l->rambus.transaction, RAMBUS_TRANS,
                                   MEGABYTE));
}

static bool megabyte_works(const Laguna *l, unsigned megabyte)
{
    int device = device_at(l, megabyte);

    return device >= 0 && !FIELD_EX16(l->rambus.rac, RAC_CONTROL, RESET) &&
           FIELD_EX32(l->rambus.rdram[device][RDRAM_MODE], RDRAM_MODE, ENABLE);
}

static bool all_memory_works(const Laguna *l)
{
    for (unsigned i = 0; i < l->parent_obj.vram_mb; i++) {
        if (!megabyte_works(l, i)) {
            return false;
        }
    }
    return true;
}

char *laguna_rambus_complaint(const Laguna *l, const char *user)
{
    return all_memory_works(l) ? NULL :
           g_strdup_printf("RAC_CONTROL: %s uses the memory, but the RDRAMs "
                           "are not set up; after a channel reset each needs "
                           "an ID and its enable bit", user);
}

static void watch(Laguna *l, bool watched)
{
    if (watched != l->rambus.watched) {
        l->rambus.watched = watched;
        cl_remap(&l->parent_obj);
    }
}

/* Once is enough: a ROM may have used registers that we lack, and needs RAM. */
void laguna_rambus_note_access(Laguna *l, uint32_t address)
{
    if (address / MiB < l->parent_obj.vram_mb &&
        !megabyte_works(l, address / MiB)) {
        g_autofree char *message = laguna_rambus_complaint(l, "the CPU");

        cl_log(&l->parent_obj, LOG_GUEST_ERROR, NULL, "%s", message);
        watch(l, false);
    }
}

static uint32_t device_type(unsigned size_mb)
{
    uint32_t type = FIELD_DP32(0, RDRAM_TYPE, COLUMN_BITS, COLUMN_BITS);

    type = FIELD_DP32(type, RDRAM_TYPE, ROW_BITS, ROW_BITS_1MB + size_mb - 1);
    return FIELD_DP32(type, RDRAM_TYPE, BANK_BITS, 1);
}

static uint32_t data_get(CLCard *card, const CLReg *reg)
{
    const LagunaRambus *r = &laguna_of(card)->rambus;
    unsigned number = FIELD_EX16(r->transaction, RAMBUS_TRANS, REGISTER);
    int device = addressed_device(card);

    if (device < 0 || number > RDRAM_MANUFACTURER) {
        return 0;
    }
    switch (number) {
    case RDRAM_TYPE:
        return device_type(megabytes(card, device));
    case RDRAM_MANUFACTURER:
        return FIELD_DP32(0, RDRAM_MANUFACTURER, CODE, NEC);
    default:
        return r->rdram[device][number];
    }
}

static void acknowledge(LagunaRambus *r, bool answered)
{
    r->rif = FIELD_DP16(r->rif, RIF_CONTROL, ACK,
                        answered ? ACK_DONE : ACK_NO_DEVICE);
}

static void data_read(CLCard *card, uint32_t lanes)
{
    acknowledge(&laguna_of(card)->rambus, addressed_device(card) >= 0);
}

static void data_written(CLCard *card, const CLRegWrite *write)
{
    LagunaRambus *r = &laguna_of(card)->rambus;
    unsigned number = FIELD_EX16(r->transaction, RAMBUS_TRANS, REGISTER);
    bool broadcast = FIELD_EX16(r->transaction, RAMBUS_TRANS, BROADCAST);
    int device = addressed_device(card);

    if (!cl_reg_write_completes(write)) {
        return;
    }
    trace_laguna_rambus_write(broadcast ? -1 : device, number, write->value);
    for (int i = 0; i < devices(card); i++) {
        if ((broadcast || i == device) && number < LAGUNA_RDRAM_REGS) {
            r->rdram[i][number] = write->value;
        }
    }
    acknowledge(r, broadcast || device >= 0);
    watch(laguna_of(card), r->watched && !all_memory_works(laguna_of(card)));
}

static void rac_written(CLCard *card, const CLRegWrite *write)
{
    LagunaRambus *r = &laguna_of(card)->rambus;

    if (FIELD_EX16(write->value, RAC_CONTROL, RESET)) {
        memset(r->rdram, 0, sizeof(r->rdram));
        watch(laguna_of(card), true);
    }
}

#define MULTIPLIER                                                      \
    .reset = NOMINAL_BCLK, .writable = UINT8_MAX,                       \
    .changes = CL_PICTURE | CL_TIMING,                                  \
    CL_FIELDS(CL_FIELD(BCLK, MULTIPLIER))

static const CLReg rambus_regs[] = {
    { LAGUNA_MMIO(BCLK, rambus.bclk), .needs = LAGUNA_UP_TO_5464, MULTIPLIER },
    { LAGUNA_MMIO(BCLK_5465, rambus.bclk_5465), .needs = LAGUNA_5465,
      MULTIPLIER, .support = CL_INFERRED },
    { LAGUNA_MMIO(RIF_CONTROL, rambus.rif), .support = CL_INFERRED,
      .changes = CL_REACH,
      CL_FIELDS(CL_FIELD_QUIET(RIF_CONTROL, BANKS),
                CL_FIELD_QUIET(RIF_CONTROL, CHANNEL_CONTROL),
                CL_FIELD(RIF_CONTROL, ACK),
                CL_FIELD_QUIET(RIF_CONTROL, BANK_SIZE)) },
    { LAGUNA_MMIO(RAC_CONTROL, rambus.rac), .support = CL_INFERRED,
      .reset = RAC_RUNNING, .writable = UINT16_MAX, .after_write = rac_written,
      .changes = CL_REACH,
      CL_FIELDS(CL_FIELD_QUIET(RAC_CONTROL, ANALOGUE),
                CL_FIELD(RAC_CONTROL, RESET)) },
    { LAGUNA_MMIO(RAMBUS_TRANS, rambus.transaction), .support = CL_INFERRED,
      CL_FIELDS(CL_FIELD(RAMBUS_TRANS, REGISTER),
                CL_FIELD(RAMBUS_TRANS, MEGABYTE),
                CL_FIELD(RAMBUS_TRANS, BROADCAST)) },
    { LAGUNA_MMIO(RAMBUS_DATA, rambus.data), .support = CL_INFERRED,
      .writable = UINT32_MAX, .get = data_get, .after_read = data_read,
      .after_write = data_written, .changes = CL_REACH },
    {}
};

/* As a BIOS leaves it, so that drivers work with any ROM or none */
static void rambus_reset(CLCard *card)
{
    LagunaRambus *r = &laguna_of(card)->rambus;

    r->rif = FIELD_DP16(0, RIF_CONTROL, BANKS, card->vram_mb - 1);
    r->rif = FIELD_DP16(r->rif, RIF_CONTROL, BANK_SIZE, BANK_SIZE_1MB);
    r->watched = false;
    memset(r->rdram, 0, sizeof(r->rdram));
    for (unsigned i = 0; i < devices(card); i++) {
        r->rdram[i][RDRAM_ID] = FIELD_DP32(0, RDRAM_ID, MEGABYTE, 2 * i);
        r->rdram[i][RDRAM_MODE] = R_RDRAM_MODE_ENABLE_MASK |
                                  R_RDRAM_MODE_AUTO_SKIP_MASK |
                                  R_RDRAM_MODE_AUTO_CURRENT_MASK;
    }
}

static bool rambus_loaded(CLCard *card, Error **errp)
{
    laguna_of(card)->rambus.watched = !all_memory_works(laguna_of(card));
    return true;
}

static const VMStateField rambus_state[] = {
    VMSTATE_UINT8(rambus.bclk, Laguna),
    VMSTATE_UINT8(rambus.bclk_5465, Laguna),
    VMSTATE_UINT16(rambus.rif, Laguna),
    VMSTATE_UINT16(rambus.rac, Laguna),
    VMSTATE_UINT16(rambus.transaction, Laguna),
    VMSTATE_UINT32(rambus.data, Laguna),
    VMSTATE_UINT32_2DARRAY(rambus.rdram, Laguna, LAGUNA_MAX_RDRAMS,
                           LAGUNA_RDRAM_REGS),
    VMSTATE_END_OF_LIST()
};

const CLUnit laguna_rambus_unit = {
    .name = "rambus",
    .regs = rambus_regs,
    .state = rambus_state,
    .reset = rambus_reset,
    .loaded = rambus_loaded,
};
