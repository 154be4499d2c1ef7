/*
 * Cirrus's functions: INT 10h with AH = 12h and BL from 80h
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/card.h"
#include "bios/cirrus.h"
#include "bios/entry.h"
#include "bios/monitor.h"
#include "bios/parameters.h"
#include "bios/screen.h"
#include "common/ddc.h"
#include "traits.h"

enum {
    INQUIRE_CHIP = 0x80,
    INQUIRE_VERSION = 0x81,
    INQUIRE_REVISION = 0x82,
    INQUIRE_MEMORY = 0x85,
    INQUIRE_OPTIONS = 0x9a,
    INQUIRE_MODE = 0xa0,
    INQUIRE_MONITOR = 0xa1,
    SET_OLD_MONITOR_TYPE = 0xa2,
    SET_OLD_REFRESH = 0xa3,
    SET_MONITOR_TYPE = 0xa4,
    INQUIRE_ABILITIES = 0xa7,
    GET_HIGH_REFRESH = 0xae,
    SET_HIGH_REFRESH = 0xaf,
};

#define BIOS_VERSION   0x0100
#define NO_TABLE       0xffffffff
#define COLOUR_MONITOR 0x0e00
#define NO_MONITOR     0x0f02
#define ONLY_DDC2      0x0005

static u8 chip_revision(void)
{
    return config_read(CONFIG_CLASS_REVISION);
}

/* Only the VGA's modes have parameters, and those need no mending. */
static void inquire_mode(struct bregs *regs)
{
    Far table = NO_TABLE;
    Screen screen;
    Timing timing;

    regs->ah = screen_find(regs->al, &screen, &timing);
    if (regs->ah && !is_extended(&screen)) {
        table = parameters_at(screen.parameters);
    }
    regs->ds = table >> 16;
    regs->si = table;
    regs->es = regs->di = (u16)NO_TABLE;
    regs->bx = (u32)far_return;
}

static void inquire_options(struct bregs *regs)
{
    u32 options = monitor_options();

    regs->ax = monitor_code(options, MONITOR_480) << 14;
    regs->cx = monitor_code(options, MONITOR_1024) << 1 |
               monitor_code(options, MONITOR_LARGEST) << 4 |
               monitor_code(options, MONITOR_600) << 8 |
               monitor_code(options, MONITOR_768) << 12;
    regs->dx = monitor_code(options, MONITOR_864) << 14;
}

static void set_rates(u8 of_600_and_768, u8 of_864_and_1024)
{
    monitor_set_option(MONITOR_600, move_bits(of_600_and_768, 0, 4, 0));
    monitor_set_option(MONITOR_768, of_600_and_768 >> 4);
    monitor_set_option(MONITOR_864, move_bits(of_864_and_1024, 0, 2, 0));
    monitor_set_option(MONITOR_1024, of_864_and_1024 >> 4);
}

/*
 * Inferred: the old types go by rising line frequency, up to 64 kHz. Each is
 * here as BH and CH of the present function, and takes no mode away.
 */
static void set_old_monitor_type(u8 type)
{
    static const u8 rates_of[][2] ROM_DATA = {
        { 0x00, 0x00 }, { 0x00, 0x00 }, { 0x00, 0x00 }, { 0x01, 0x00 },
        { 0x01, 0x00 }, { 0x12, 0x00 }, { 0x22, 0x00 }, { 0x32, 0x10 },
    };

    if (type < ARRAY_SIZE(rates_of)) {
        set_rates(ROM_READ(rates_of[type][0]), ROM_READ(rates_of[type][1]));
    }
}

static u16 attached_monitor(void)
{
    u8 byte;

    return ddc_read(0, 1, &byte) ? COLOUR_MONITOR : NO_MONITOR;
}

/*
 * Other functions change no register, which is how callers tell. That is also
 * all that A5h needs, since there is no table of fixes for it to apply.
 */
void cirrus_function(struct bregs *regs)
{
    switch (regs->bl) {
    case INQUIRE_CHIP:
        regs->ax = CHIP_TYPE;
        regs->bl = chip_revision();
        break;
    case INQUIRE_VERSION:
        regs->ax = BIOS_VERSION;
        break;
    case INQUIRE_REVISION:
        regs->al = chip_revision();
        break;
    case INQUIRE_MEMORY:
        regs->al = card_memory() / WINDOW_BYTES;
        break;
    case INQUIRE_OPTIONS:
        inquire_options(regs);
        break;
    case INQUIRE_MODE:
        inquire_mode(regs);
        break;
    case INQUIRE_MONITOR:
        regs->bx = attached_monitor();
        break;
    case SET_OLD_MONITOR_TYPE:
        set_old_monitor_type(regs->al);
        break;
    case SET_OLD_REFRESH:
        monitor_set_option(MONITOR_480, regs->al & 1);
        break;
    case SET_MONITOR_TYPE:
        monitor_set_option(MONITOR_LARGEST, move_bits(regs->al, 0, 4, 0));
        monitor_set_option(MONITOR_480, move_bits(regs->al, 4, 1, 0));
        set_rates(regs->bh, regs->ch);
        break;
    case INQUIRE_ABILITIES:
        regs->ax = ONLY_DDC2;
        regs->dl = 0;
        break;
    case GET_HIGH_REFRESH:
        regs->al = monitor_code(monitor_options(), OPTION_HIGH_RATE);
        break;
    case SET_HIGH_REFRESH:
        /* The manual has 85 Hz among the modes, but gives it no code. */
        monitor_set_option(OPTION_HIGH_RATE,
                           regs->al == HIGH_RATE_85 ? regs->al : regs->al & 1);
        break;
    }
}
