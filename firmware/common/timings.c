/*
 * The timings of the extended modes, and the choice among them
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "common/display.h"
#include "common/timings.h"

#define H_NEG      TIMING_HSYNC_NEGATIVE
#define V_NEG      TIMING_VSYNC_NEGATIVE
#define NEG        (H_NEG | V_NEG)
#define INTERLACED TIMING_INTERLACED
#define ONLY_32    0x80 /* a flag of this table's own */

typedef struct Rate {
    u16 height;
    u8 field;
    u8 code;
    Timing timing;
} Rate;

/*
 * Each size's rates, slowest first. They are VESA's DMT unless marked: (V) is
 * the VGA's, (R) is VESA's CVT with reduced blanking, and (C) has the clock and
 * frequencies of table 3-2 in the GD5446's manual, with porches of our choice.
 */
static const Rate rates[] ROM_DATA = {
    { 200, MONITOR_480, 0, /* 70 Hz (V) */
      { 12587500, 328, 376, 400, 412, 414, 449, H_NEG | TIMING_DOUBLE_SCAN } },
    { 400, MONITOR_480, 0, /* 70 Hz (V) */
      { 25175000, 656, 752, 800, 412, 414, 449, H_NEG } },

    { 480, MONITOR_480, 0, /* 60 Hz */
      { 25175000, 656, 752, 800, 490, 492, 525, NEG } },
    { 480, MONITOR_480, 1, /* 72 Hz */
      { 31500000, 664, 704, 832, 489, 492, 520, NEG } },
    { 480, MONITOR_480, 2, /* 75 Hz */
      { 31500000, 656, 720, 840, 481, 484, 500, NEG } },
    { 480, MONITOR_480, 3, /* 85 Hz */
      { 36000000, 696, 752, 832, 481, 484, 509, NEG } },

    { 600, MONITOR_600, 0, /* 56 Hz */
      { 36000000, 824, 896, 1024, 601, 603, 625, 0 } },
    { 600, MONITOR_600, 1, /* 60 Hz */
      { 40000000, 840, 968, 1056, 601, 605, 628, 0 } },
    { 600, MONITOR_600, 2, /* 72 Hz */
      { 50000000, 856, 976, 1040, 637, 643, 666, 0 } },
    { 600, MONITOR_600, 3, /* 75 Hz */
      { 49500000, 816, 896, 1056, 601, 604, 625, 0 } },
    { 600, MONITOR_600, 4, /* 85 Hz */
      { 56250000, 832, 896, 1048, 601, 604, 631, 0 } },

    { 768, MONITOR_768, 0, /* 43 Hz */
      { 44900000, 1032, 1208, 1264, 768, 776, 817, INTERLACED } },
    { 768, MONITOR_768, 1, /* 60 Hz */
      { 65000000, 1048, 1184, 1344, 771, 777, 806, NEG } },
    { 768, MONITOR_768, 2, /* 70 Hz */
      { 75000000, 1048, 1184, 1328, 771, 777, 806, NEG } },
    { 768, MONITOR_768, 3, /* 72 Hz (C) */
      { 77000000, 1048, 1184, 1328, 771, 777, 806, NEG } },
    { 768, MONITOR_768, 4, /* 75 Hz */
      { 78750000, 1040, 1136, 1312, 769, 772, 800, 0 } },
    { 768, MONITOR_768, 5, /* 85 Hz */
      { 94500000, 1072, 1168, 1376, 769, 772, 808, 0 } },

    { 864, MONITOR_864, 0, /* 70 Hz (C) */
      { 94500000, 1184, 1280, 1472, 865, 868, 914, 0 } },
    { 864, MONITOR_864, 1, /* 75 Hz */
      { 108000000, 1216, 1344, 1600, 865, 868, 900, 0 } },

    { 1024, MONITOR_1024, 0, /* 43 Hz (C) */
      { 75000000, 1312, 1472, 1560, 1026, 1036, 1105, INTERLACED } },
    { 1024, MONITOR_1024, 1, /* 60 Hz */
      { 108000000, 1328, 1440, 1688, 1025, 1028, 1066, 0 } },
    { 1024, MONITOR_1024, 3, /* 75 Hz */
      { 135000000, 1296, 1440, 1688, 1025, 1028, 1066, 0 } },

    { 1200, MONITOR_1200, 0, /* 48 Hz (C) */
      { 135000000, 1664, 1856, 2160, 1202, 1210, 1301, INTERLACED } },
    { 1200, MONITOR_1200, 0, /* 60 Hz (R) */
      { 130250000, 1648, 1680, 1760, 1203, 1207, 1235, V_NEG | ONLY_32 } },
    { 1200, MONITOR_1200, 0, /* 60 Hz */
      { 162000000, 1664, 1856, 2160, 1201, 1204, 1250, 0 } },
};

static int monitor_has_lines(Monitor monitor, u32 lines)
{
    static const u16 largest[] ROM_DATA = { 480, 600, 768, 1024, 1200 };
    u32 code = monitor_code(monitor, MONITOR_LARGEST);

    return code >= ARRAY_SIZE(largest) || lines <= ROM_READ(largest[code]);
}

/* The fastest rate that both take, or else the slowest that the chip has */
int timing_choose(const Mode *mode, Monitor monitor, Timing *timing)
{
    int found = 0;

    for (u32 i = 0; i < ARRAY_SIZE(rates); i++) {
        Rate rate;

        if (ROM_READ(rates[i].height) != mode->height) {
            continue;
        }
        rom_copy(&rate, &rates[i], sizeof(rate));
        if ((!found || rate.code <= monitor_code(monitor, rate.field)) &&
            (!(rate.timing.flags & ONLY_32) || mode->depth == 32) &&
            display_can_show(mode, &rate.timing)) {
            rom_copy(timing, &rates[i].timing, sizeof(*timing));
            found = 1;
        }
    }
    return found && monitor_has_lines(monitor, mode->height);
}
