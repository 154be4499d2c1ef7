/*
 * Setting an extended mode
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "common/display.h"

#define REFERENCE_HZ     14318182
#define MIN_CLOCK_HZ     10000000
#define HALVE_BELOW_HZ   50000000
#define MAX_CLOCK_FACTOR 127
#define MODE_VCLK        3

#define CHARACTER        8
#define MAX_NARROW_WIDTH 400
#define PLANES           4
#define OFFSET_UNIT      8

typedef struct Clock {
    u32 hz;
    u8 numerator;
    u8 denominator; /* with the post-scaler in bit 0 */
} Clock;

/* As in the VGA's modes, the sequencer then shows each pixel for two clocks. */
static int is_narrow(const Mode *mode)
{
    return mode->width <= MAX_NARROW_WIDTH;
}

/* The DAC then shows two pixels in each clock. */
static int is_doubled(const Mode *mode, u32 hz)
{
    return mode->depth == 8 && hz > CHIP_DOUBLE_ABOVE_HZ;
}

static u32 character_width(const Mode *mode, const Timing *timing)
{
    return is_doubled(mode, timing->clock_hz) ? CHIP_DOUBLED_CHARACTER
                                              : CHARACTER;
}

u32 display_max_clock(const Mode *mode)
{
    return chip_max_clock_hz(mode->depth) >> is_narrow(mode);
}

static u32 distance(u32 a, u32 b)
{
    return a > b ? a - b : b - a;
}

/* As the manuals advise, low clocks use the post-scaler. */
static void find_clock(const Mode *mode, u32 hz, Clock *clock)
{
    u32 limit = display_max_clock(mode);
    u32 reference;
    int halved;

    hz = hz > limit ? limit : hz < MIN_CLOCK_HZ ? MIN_CLOCK_HZ : hz;
    halved = hz < HALVE_BELOW_HZ;
    reference = REFERENCE_HZ << is_doubled(mode, hz) >> is_narrow(mode);
    clock->hz = clock->numerator = clock->denominator = 0;

    for (u32 d = 1; d <= MAX_CLOCK_FACTOR; d++) {
        u32 step = reference / (d << halved);
        u32 n = (hz + step / 2) / step;

        if (n <= MAX_CLOCK_FACTOR && n * step <= limit &&
            distance(n * step, hz) <= distance(clock->hz, hz)) {
            clock->hz = n * step;
            clock->numerator = n;
            clock->denominator = d << 1 | halved;
        }
    }
}

u32 display_nearest_clock(const Mode *mode, u32 hz)
{
    Clock clock;

    find_clock(mode, hz, &clock);
    return clock.hz;
}

static u32 offset_of(const Mode *mode)
{
    return mode->pitch * (mode->depth == PLANAR_DEPTH ? PLANES : 1) /
           OFFSET_UNIT;
}

int display_can_show(const Mode *mode, const Timing *timing)
{
    return timing->clock_hz >= MIN_CLOCK_HZ &&
           timing->clock_hz <= display_max_clock(mode) &&
           offset_of(mode) <= CHIP_MAX_OFFSET &&
           crtc_can_count(mode, timing, character_width(mode, timing));
}

void display_defaults(const Mode *mode, VgaRegisters *regs)
{
    static const VgaRegisters planar ROM_DATA = {
        .sr = { SR_CLOCKING_8_DOTS, SR_MAP_MASK_ALL, 0, SR_MEMORY_MODE_PLANAR },
        .cr = { [INDEX_OF(CR_LINE_COMPARE)] = 0xff },
        .ar = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
                [AR_MODE] = AR_MODE_GRAPHICS, [AR_PLANE_ENABLE] = 0x0f },
        .gr = { [INDEX_OF(GR_MISC)] = GR_MISC_MAP_A0000 | GR_MISC_GRAPHICS,
                [INDEX_OF(GR_COLOUR_CARE)] = 0x0f,
                [INDEX_OF(GR_BIT_MASK)] = 0xff },
    };

    rom_copy(regs, &planar, sizeof(*regs));
    if (mode->depth != PLANAR_DEPTH) {
        SR_IN(regs, SR_MEMORY_MODE) = SR_MEMORY_MODE_CHAIN_4;
        GR_IN(regs, GR_MODE) = GR_MODE_256_COLOURS;
        regs->ar[AR_MODE] |= AR_MODE_256_COLOURS;
    }
    if (is_narrow(mode)) {
        SR_IN(regs, SR_CLOCKING) |= SR_CLOCKING_HALF;
    }
}

void display_load(const Mode *mode, const Timing *timing, VgaRegisters *regs)
{
    Counts counts;
    Clock clock;

    crtc_count(mode, timing, character_width(mode, timing), &counts);
    crtc_encode(&counts, regs);
    find_clock(mode, timing->clock_hz, &clock);

    vga_write(SR_NUMERATOR(MODE_VCLK), clock.numerator);
    vga_write(SR_DENOMINATOR(MODE_VCLK), clock.denominator);
    vga_load(regs);
    crtc_extend(&counts);
    crtc_set_offset(offset_of(mode));
    chip_set_mode(mode->depth, is_doubled(mode, timing->clock_hz), &counts);
}

void display_set_mode(const Mode *mode, const Timing *timing)
{
    VgaRegisters regs;

    display_defaults(mode, &regs);
    display_load(mode, timing, &regs);
    vga_set_attribute_index(ARX_DISPLAY_ON);
}
