/*
 * What the Cirrus cards share: a PCI device made of units, on QEMU's VGA core
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_CARD_H
#define LAGUNA_CARD_CARD_H

#include "hw/pci/pci_device.h"
#include "hw/display/vga_int.h"
#include "migration/vmstate.h"
#include "qemu/timer.h"
#include "qemu/units.h"
#include "qobject/qdict.h"
#include "qobject/qnum.h"
#include "../core/video.h"
#include "console.h"
#include "crtc.h"
#include "dac.h"
#include "i2c.h"
#include "legacy.h"
#include "log.h"
#include "regs.h"
#include "scanout.h"
#include "signature.h"
#include "vga-regs.h"

#define TYPE_CL_CARD "cirrus-card"
DECLARE_INSTANCE_CHECKER(CLCard, CL_CARD, TYPE_CL_CARD)

/* The RAM block has one size: room for any card, and to spare. */
#define CL_RAM_BLOCK_MB 16

/* A part of a chip. Any hook may be NULL. */
struct CLUnit {
    const char *name;
    const CLReg *regs;
    const VMStateDescription *vmstate; /* its opaque is the card */

    /* Its registers neither see the time nor affect another unit. */
    bool timeless;

    /* Reset what a software reset leaves alone. */
    void (*power_on)(CLCard *card);
    /* Reset what the register table does not, after the table has. */
    void (*reset)(CLCard *card);
    /* Do what has fallen due by card->now. */
    void (*advance)(CLCard *card);
    void (*frame_end)(CLCard *card, uint64_t frames);
    /* Recompute all that follows from the state, and call cl_card_expect(). */
    void (*update)(CLCard *card);
    /* Check the state that a migration stream has brought. */
    bool (*loaded)(CLCard *card, Error **errp);
    void (*describe)(CLCard *card, QDict *facts);
};

typedef struct CLChip {
    const char *model;
    uint32_t features;
    const CLUnit *const *units; /* in the order of updates, and of migration */
    const CLAlias *aliases;
    CLRule *const *rules;

    /* Sees each write to a unit that is not timeless. It may be NULL. */
    void (*written)(CLCard *card, const CLReg *reg);
    /* Add the chip's clock and overflow bits. */
    void (*extend_mode)(CLCard *card, CLCrtcMode *mode);
    void (*decode_banks)(CLCard *card, CLBanks *banks);
    /* Why the chip's own registers blank the screen, or NULL */
    const char *(*blank_reason)(CLCard *card);
    /* For a chip that may start elsewhere than the CRTC says, or NULL */
    uint32_t (*frame_start)(CLCard *card, uint32_t crtc_start);
    CLPixelFormat (*packed_format)(CLCard *card);
    /* Complete the frame of a packed mode; the CRTC's part is filled in. */
    void (*decode_frame)(CLCard *card, CLFrame *frame);
    /* For a chip whose cursor shows in VGA graphics too, or NULL */
    void (*decode_cursor)(CLCard *card, CLFrame *frame);
    bool (*irq_level)(CLCard *card);
} CLChip;

struct CLCard {
    PCIDevice parent_obj;

    const CLChip *chip;
    uint32_t vram_mb;
    bool is_vga;
    qemu_edid_info monitor;

    VGACommonState vga;
    CLVram vram;
    CLRegMap regs;
    CLLog log;

    int64_t now;        /* of the last cl_card_sync() */
    int64_t next_event;
    int64_t next_wake;
    QEMUTimer *timer;
    bool irq_level;
    bool screen_forced_on; /* the chip overrides SR1[5] */

    CLCrtc crtc;
    CLDac dac;
    CLLegacy legacy;
    CLSignature signature;
    CLI2c ddc;
    CLVideo video;
    /* The video's place in a stream, held apart until it has been checked */
    int64_t video_age;
    uint64_t video_field;
    CLConsole console;
};

#define CL_FOR_EACH_UNIT(card, unit)                                    \
    for (const CLUnit *const *unit##_p = (card)->chip->units, *unit;    \
         (unit = *unit##_p); unit##_p++)

static inline bool cl_card_has(const CLCard *card, uint32_t features)
{
    return (card->chip->features & features) == features;
}

/* For a front end's realize, once it has set the chip and the memory size */
bool cl_card_realize(CLCard *card, Error **errp);

/* Reset every unit. The PCI header and the memory's contents stay. */
void cl_card_reset(CLCard *card);

/* Bring the units up to the present time. */
void cl_card_sync(CLCard *card);

/* Let the units recompute what follows from the registers. */
void cl_card_update(CLCard *card);

/* As cl_card_update(), for state that has just been loaded */
void cl_card_resume(CLCard *card);

/*
 * From an update hook: the unit has to advance at @when. Unless it must @wake
 * for that, as for an interrupt, the next access is soon enough.
 */
void cl_card_expect(CLCard *card, int64_t when, bool wake);

const char *cl_card_name(CLCard *card);

/* vga.c */
extern const CLUnit cl_vga_unit;

/* video-input.c */
extern const CLUnit cl_video_input_unit;

/* migration.c */
extern const VMStateField cl_card_vmstate_fields[];

/* Times travel as ages, since the two sides' clocks need not agree. */
#define CL_MAX_AGE (INT64_MAX / 8 - 1)

static inline int64_t cl_card_age(const CLCard *card, int64_t epoch)
{
    return CLAMP(card->now - epoch, 0, CL_MAX_AGE);
}

static inline bool cl_card_age_is_valid(int64_t age)
{
    return age >= 0 && age <= CL_MAX_AGE;
}

/* monitor.c */
void cl_monitor_class_init(ObjectClass *oc);
QDict *cl_facts_group(QDict *facts, const char *name);

#endif
