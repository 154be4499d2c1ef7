/*
 * What the Cirrus cards share: a PCI device made of units
 *
 * This is only the state. Calls go one way: device.c builds the card, units.c
 * drives the units through their hooks, and the units use the rest.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_CARD_H
#define LAGUNA_CARD_CARD_H

#include "hw/pci/pci_device.h"
#include "migration/vmstate.h"
#include "qemu/timer.h"
#include "qemu/units.h"
#include "../core/video.h"
#include "config.h"
#include "console.h"
#include "crtc.h"
#include "dac.h"
#include "facts.h"
#include "faults.h"
#include "i2c.h"
#include "legacy.h"
#include "log.h"
#include "memory.h"
#include "migration.h"
#include "ports.h"
#include "raster.h"
#include "regs.h"
#include "rules.h"
#include "scanout.h"
#include "signature.h"
#include "status.h"
#include "vga.h"
#include "video-input.h"

#define TYPE_CL_CARD "cirrus-card"
OBJECT_DECLARE_TYPE(CLCard, CLCardClass, CL_CARD)

#define CL_NEVER INT64_MAX

/* For a handler's long path: inlined, it makes the short one save registers. */
#define CL_OUT_OF_LINE __attribute__((noinline))

/* A part of a chip. Any member but the name may be left out. */
struct CLUnit {
    const char *name; /* in traces and the monitor, so it must never change */
    const CLReg *regs;

    void (*realize)(CLCard *card);
    /* Reset what a software reset leaves alone. */
    void (*power_on)(CLCard *card);
    /* Reset what the register table does not, after the table has. */
    void (*reset)(CLCard *card);

    /* Recompute what follows from the state, after one of these changes. */
    uint32_t follows;
    void (*update)(CLCard *card);
    /* Make the unit's memory regions agree with its state; see remap.h. */
    void (*remap)(CLCard *card);

    /*
     * When the unit must advance even if no access comes, as for an interrupt.
     * The end of a frame alone must not move this time.
     */
    int64_t (*deadline)(CLCard *card);
    /* When it has something to do that can wait for the guest's next access */
    int64_t (*next_event)(CLCard *card);
    /* Do what has fallen due by card->now. */
    void (*advance)(CLCard *card);
    void (*frame_end)(CLCard *card, uint64_t frames);
    /* The picture is about to change, for the first time on this line. */
    void (*picture_changes)(CLCard *card);

    /* Its part of a migration stream: plain fields, at offsets in the card */
    const VMStateField *state;
    void (*saving)(CLCard *card);
    /* Check the state that a stream has brought. */
    bool (*loaded)(CLCard *card, Error **errp);

    void (*describe)(CLCard *card, QDict *facts);
    const CLFactLine *lines;
};

typedef struct CLChip {
    const char *model;
    uint32_t features;
    const CLUnit *const *units; /* in the order in which hooks are called */
    const CLAlias *aliases;
    CLRule *const *rules;

    /* Add the chip's clock and overflow bits. */
    void (*extend_mode)(CLCard *card, CLCrtcMode *mode);
    void (*decode_banks)(CLCard *card, CLBanks *banks);
    /* For a chip whose banks may be intercepted: one to four bytes */
    uint32_t (*legacy_read)(CLCard *card, uint32_t addr, unsigned size);
    void (*legacy_write)(CLCard *card, uint32_t addr, uint32_t value,
                         unsigned size);
    /* Whether the engine or the V-Port is in the middle of its work */
    bool (*is_using_memory)(CLCard *card);

    /* Why the screen is black, or NULL; see cl_vga_screen_off(). */
    const char *(*blank_reason)(CLCard *card);
    /* For a chip that may start elsewhere than the CRTC says, or NULL */
    uint32_t (*frame_start)(CLCard *card, uint32_t crtc_start);
    CLPixelFormat (*packed_format)(CLCard *card);
    /* Complete the frame of a packed mode; the CRTC's part is filled in. */
    void (*decode_frame)(CLCard *card, CLFrame *frame);
    /* For a chip whose cursor shows in VGA graphics too, or NULL */
    void (*decode_cursor)(CLCard *card, CLFrame *frame);
    /* The byte of each pixel that the signature sums; NULL for the lowest */
    unsigned (*signature_byte)(CLCard *card);
    bool (*irq_level)(CLCard *card);
} CLChip;

/* Why the units advance */
typedef enum CLCause {
    CL_BY_GUEST,
    CL_FROM_OUTSIDE, /* the timer, or a change of a property */
    CL_BY_LOOK,      /* only frames may end: see cl_card_look() */
} CLCause;

typedef struct CLSchedule {
    int64_t deadline;
    int64_t unit_event; /* the deadline, or a sooner event of some unit */
    int64_t next_event; /* that, or the frame's end if it is sooner still */
    CLCause cause;
    QEMUTimer *timer;
} CLSchedule;

struct CLCard {
    PCIDevice parent_obj;

    /* The board */
    const CLChip *chip;
    uint32_t vram_mb;
    bool is_vga;
    bool has_irq;
    qemu_edid_info monitor;

    /* What serves the units */
    int64_t now; /* the time that they have been brought up to */
    CLSchedule schedule;
    CLRegMap regs;
    uint32_t unheeded;       /* changes that matter to no unit at present */
    CLMemory memory;
    CLVram vram;
    CPUState *remapping_cpu; /* has a remap in its queue */
    CLLog log;
    CLMigration migration;

    /* The shared units */
    CLFaults faults;
    CLConfig config;
    CLVgaRegs vga;
    CLPorts ports;
    CLLegacy legacy;
    CLCrtc crtc;
    CLStatus status;
    CLDac dac;
    CLRaster raster;
    CLSignature signature;
    CLRules rules;
    CLI2c ddc;
    CLVideo video;
    CLVideoPlace video_place;
    CLConsole console;
};

struct CLCardClass {
    PCIDeviceClass parent_class;

    /* Check the device's own properties, and return the chip that they name. */
    const CLChip *(*choose_chip)(CLCard *card, Error **errp);
};

#define CL_FOR_EACH_UNIT(card, unit)                                    \
    for (const CLUnit *const *unit##_p = (card)->chip->units, *unit;    \
         (unit = *unit##_p); unit##_p++)

#define CL_CALL_UNITS(card, hook, ...) do {                             \
    CL_FOR_EACH_UNIT(card, each) {                                      \
        if (each->hook) {                                               \
            each->hook(card, ##__VA_ARGS__);                            \
        }                                                               \
    }                                                                   \
} while (0)

static inline bool cl_card_has(const CLCard *card, uint32_t features)
{
    return (card->chip->features & features) == features;
}

/* The units that follow any of @changes, as bits by their places */
static inline uint32_t cl_card_followers(const CLCard *card, uint32_t changes)
{
    uint32_t followers = 0;

    for (unsigned i = 0; card->chip->units[i]; i++) {
        if (card->chip->units[i]->follows & changes) {
            followers = deposit32(followers, i, 1, 1);
        }
    }
    return followers;
}

static inline const char *cl_card_name(CLCard *card)
{
    return DEVICE(card)->id ?: object_get_typename(OBJECT(card));
}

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

#endif
