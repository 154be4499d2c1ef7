/*
 * What the program has said that the monitor can take
 *
 * It is kept in two of the chip's scratch registers, as the difference from the
 * default, so that a reset puts the default back.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/monitor.h"
#include "common/vga.h"
#include "traits.h"

/* How many bits each field has there, in a Monitor's layout */
#define WIDTHS                                                          \
    (MONITOR_FIELD(MONITOR_480, 1) | MONITOR_FIELD(MONITOR_600, 3) |    \
     MONITOR_FIELD(MONITOR_768, 3) | MONITOR_FIELD(MONITOR_864, 1) |    \
     MONITOR_FIELD(MONITOR_1024, 2) | MONITOR_FIELD(MONITOR_LARGEST, 3) | \
     MONITOR_FIELD(OPTION_HIGH_RATE, 2))
#define DEFAULTS \
    (DEFAULT_MONITOR | MONITOR_FIELD(OPTION_HIGH_RATE, HIGH_RATE_75))

static u32 scratch_bits(void)
{
    return vga_read(SR_SCRATCH_LOW) | vga_read(SR_SCRATCH_HIGH) << 8;
}

u32 monitor_options(void)
{
    u32 bits = scratch_bits(), options = DEFAULTS;

    for (int field = 0; bits && field <= OPTION_HIGH_RATE; field++) {
        int width = monitor_code(WIDTHS, field);

        options ^= MONITOR_FIELD(field, move_bits(bits, 0, width, 0));
        bits >>= width;
    }
    return options;
}

/* A code that is too large counts as the largest. */
void monitor_set_option(int field, u32 code)
{
    u32 largest = (1 << monitor_code(WIDTHS, field)) - 1;
    u32 bits = scratch_bits();
    int place = 0;

    for (int before = 0; before < field; before++) {
        place += monitor_code(WIDTHS, before);
    }
    code = code < largest ? code : largest;
    bits &= ~(largest << place);
    bits |= (code ^ monitor_code(DEFAULTS, field)) << place;
    vga_write(SR_SCRATCH_LOW, bits);
    vga_write(SR_SCRATCH_HIGH, bits >> 8);
}

Monitor monitor_now(void)
{
    u32 options = monitor_options();

    if (monitor_code(options, MONITOR_480)) {
        options += MONITOR_FIELD(MONITOR_480,
                                 monitor_code(options, OPTION_HIGH_RATE));
    }
    return options;
}
