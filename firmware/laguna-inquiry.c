/*
 * Cirrus's inquiries: INT 10h with AH = 12h and BL from 80h
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna-internal.h"

enum {
    INQUIRE_CHIP = 0x80,
    INQUIRE_VERSION = 0x81,
    INQUIRE_REVISION = 0x82,
    INQUIRE_MEMORY = 0x85,
    INQUIRE_MODE = 0xa0,
    INQUIRE_MONITOR = 0xa1,
};

#define BIOS_VERSION   0x0100
#define NO_TABLE       0xffff
#define COLOUR_MONITOR 0x0e00
#define NO_MONITOR     0x0f02

static u8 chip_revision(void)
{
    return pci_config_readb(GET_GLOBAL(VgaBDF), PCI_REVISION_ID);
}

/* There are no parameter tables, and so nothing for the routine to mend. */
static void inquire_mode(struct bregs *regs)
{
    regs->ah = !!laguna_find_mode(regs->al);
    regs->ds = regs->si = regs->es = regs->di = NO_TABLE;
    regs->bx = (u32)laguna_far_return;
}

/* Other functions change no register, which is how callers tell. */
void laguna_1012(struct bregs *regs)
{
    switch (regs->bl) {
    case INQUIRE_CHIP:
        /* Cirrus's codes for these chips are not published. */
        regs->ax = pci_config_readw(GET_GLOBAL(VgaBDF), PCI_DEVICE_ID);
        regs->bl = chip_revision();
        break;
    case INQUIRE_VERSION:
        regs->ax = BIOS_VERSION;
        break;
    case INQUIRE_REVISION:
        regs->al = chip_revision();
        break;
    case INQUIRE_MEMORY:
        regs->al = GET_GLOBAL(VBE_total_memory) / WINDOW_BYTES;
        break;
    case INQUIRE_MODE:
        inquire_mode(regs);
        break;
    case INQUIRE_MONITOR:
        regs->bx = laguna_edid_byte(0) < 0 ? NO_MONITOR : COLOUR_MONITOR;
        break;
    }
}
