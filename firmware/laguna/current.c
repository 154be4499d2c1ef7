/*
 * Calibrating the output current of the RDRAM at address 0
 *
 * The current at which its bits start to read back is found under manual
 * control. The part is then given the automatic setting that comes nearest to
 * a safe multiple of that.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna/laguna.h"

#define CURRENTS    64
#define PASSES      4
#define TRIES       10
#define ALL_BITS    (8 * TRIES)
#define PROBE_BYTES 8

/* Assumed: the manual gives no value for the threshold's multiplier. */
#define MARGIN_TENTHS 22
#define ONE_STEP      (10 * ALL_BITS)

/* Where the mode register has each bit of the current, inverted */
static const u8 current_bits[] ROM_DATA = { 30, 22, 14, 31, 23, 15 };

static void set_current(int current, u32 control)
{
    u32 mode = RDRAM_ENABLE | RDRAM_AUTO_SKIP | control;

    for (u32 i = 0; i < ARRAY_SIZE(current_bits); i++) {
        mode |= move_bits(~current, i, 1, ROM_READ(current_bits[i]));
    }
    rdram_write(0, RDRAM_MODE, mode);
}

/* The manual reads twice, and uses the second answer. */
static int present_current(void)
{
    int current = 0;
    u32 mode;

    rdram_read(0, RDRAM_MODE);
    mode = rdram_read(0, RDRAM_MODE);
    for (u32 i = 0; i < ARRAY_SIZE(current_bits); i++) {
        current |= move_bits(~mode, ROM_READ(current_bits[i]), 1, i);
    }
    return current;
}

static int ones_read_back(void)
{
    int ones = 0;

    for (int i = 0; i < TRIES; i++) {
        for (int offset = 0; offset < PROBE_BYTES; offset++) {
            probe_write(offset, 0xff);
        }
        for (u8 byte = probe_read(PROBE_BYTES - 1); byte; byte &= byte - 1) {
            ones++;
        }
    }
    return ones;
}

/* The mean current at which a bit starts to work, times ALL_BITS */
static int find_threshold(void)
{
    int sum = 0, working = 0;

    for (int current = 0; current < CURRENTS && working < ALL_BITS; current++) {
        int before = working;

        set_current(current, 0);
        working = ones_read_back();
        sum += current * (working - before);
    }
    return sum - ALL_BITS / 2;
}

/* The first setting to reach @wanted, or the one before if that is nearer */
static int automatic_setting(int wanted)
{
    int shortfall = 0;

    for (int setting = 0; setting < CURRENTS; setting++) {
        int excess;

        set_current(setting, RDRAM_AUTO_CURRENT);
        excess = present_current() * ONE_STEP - wanted;
        if (excess >= 0) {
            return setting - (setting && shortfall < excess);
        }
        shortfall = -excess;
    }
    return CURRENTS - 1;
}

void rdram_calibrate_current(void)
{
    int sum = 0;

    for (int pass = 0; pass < PASSES; pass++) {
        sum += automatic_setting(find_threshold() * MARGIN_TENTHS);
    }
    set_current(sum / PASSES, RDRAM_AUTO_CURRENT);
}
