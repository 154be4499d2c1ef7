/*
 * Unit tests of the chip-neutral core: the entry, the beam and video memory
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/display/laguna/core/beam.h"
#include "hw/display/laguna/core/vram.h"
#include "laguna-core.h"

static GRand *dice;

void seed_dice(uint32_t seed)
{
    g_rand_set_seed(dice, seed);
}

unsigned roll(unsigned sides)
{
    return g_rand_int_range(dice, 0, sides);
}

void fill_randomly(void *data, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        ((uint8_t *)data)[i] = roll(256);
    }
}

int distance(uint32_t a, uint32_t b)
{
    int largest = 0;

    for (; a | b; a >>= 8, b >>= 8) {
        largest = MAX(largest, abs((uint8_t)a - (uint8_t)b));
    }
    return largest;
}

/* With a clock of 1 MHz a dot is a microsecond, so dots can be counted. */
static void test_beam_counts_dots(void)
{
    const CLTiming timing = {
        .clock_hz = 1000000, .htotal = 50, .hdisplay = 40, .vtotal = 30,
        .vdisplay = 20, .vblank_start = 22, .vblank_lines = 8,
        .vsync_start = 28, .vsync_lines = 3, .fields = 1,
    };
    unsigned line = 0, dot = 0, frames = 0;
    CLBeam beam;

    cl_beam_reset(&beam, 500);
    cl_beam_retime(&beam, &timing, 500);
    for (int64_t now = 500; frames < 3; now += 1000) {
        CLBeamPosition p = cl_beam_position(&beam, now + 999);

        frames += line == 28 && dot == 0;
        g_assert_cmpint(p.line, ==, line);
        g_assert_cmpint(p.dot, ==, dot);
        g_assert_cmpint(p.frames, ==, frames);
        g_assert_cmpint(p.vsync, ==, line >= 28 || line == 0);
        g_assert_cmpint(p.vblank, ==, line >= 22);
        g_assert_cmpint(p.display, ==, line > 0 && line < 20 && dot < 40);
        g_assert_cmpint(cl_beam_next_frame_end(&beam, now), ==,
                        500 + (frames * 30 + 28) * 50 * 1000);
        dot = (dot + 1) % 50;
        line = (line + !dot) % 30;
    }
}

/* Whatever the timing, frames end, and at the very time that is promised. */
static void test_beam_always_runs(void)
{
    int64_t now = 0;
    CLBeam beam;

    seed_dice(4);
    cl_beam_reset(&beam, now);
    for (unsigned n = 0; n < 20000; n++) {
        CLTiming t = {
            .clock_hz = roll(4) ? roll(300000000) : roll(3),
            .htotal = 40 + roll(4100), .vtotal = 2 + roll(2100),
            .vsync_start = roll(2048), .vsync_lines = roll(17),
            .fields = 1 + roll(2), .odd_field_dots = roll(2300),
        };
        uint64_t frames = cl_beam_position(&beam, now).frames;
        int64_t end;

        cl_beam_retime(&beam, &t, now);
        cl_beam_move(&beam, roll(4096), roll(4096), now);
        end = cl_beam_next_frame_end(&beam, now);
        g_assert_cmpint(end, >, now);
        g_assert_cmpint(end - now, <=, 200000001);
        g_assert_cmpint(cl_beam_position(&beam, end - 1).frames, ==, frames);
        g_assert_cmpint(cl_beam_position(&beam, end).frames, ==, frames + 1);
        g_assert_cmpint(cl_beam_next_frame_end(&beam, end) - end, >=, 499999);
        now = end + roll(1000000);
    }
}

static void note_dirty(void *opaque, uint32_t offset, uint32_t length)
{
    memset((uint8_t *)opaque + offset, 'D', length);
}

static void test_vram_bounds(void)
{
    char bytes[] = "abcdefgh", dirty[] = "........";
    CLVram vram = { (uint8_t *)bytes, 6, note_dirty, dirty };
    uint8_t spare[10];

    g_assert_cmpmem(cl_vram_read(&vram, -2, 10, spare), 10, "\0\0abcdef\0", 10);
    g_assert_cmpmem(cl_vram_read(&vram, 7, 2, spare), 2, "\0", 2);
    g_assert_true(cl_vram_read(&vram, 4, 2, spare) == vram.bytes + 4);
    g_assert_false(cl_vram_holds(&vram, 1, UINT64_MAX));

    cl_vram_write(&vram, -1, (const uint8_t *)"XX", 2);
    cl_vram_write(&vram, 6, (const uint8_t *)"XX", 2);
    cl_vram_commit(&vram);
    g_assert_cmpstr(dirty, ==, "........");
    cl_vram_write(&vram, 5, (const uint8_t *)"12", 2);
    cl_vram_write(&vram, 3, (const uint8_t *)"3", 1);
    cl_vram_commit(&vram);
    g_assert_cmpstr(bytes, ==, "abc3e1gh");
    g_assert_cmpstr(dirty, ==, "...DDD..");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    dice = g_rand_new();
    g_test_add_func("/laguna/beam/counts-dots", test_beam_counts_dots);
    g_test_add_func("/laguna/beam/always-runs", test_beam_always_runs);
    g_test_add_func("/laguna/vram/bounds", test_vram_bounds);
    add_kernel_cases();
    add_render_cases();
    add_vga_cases();
    add_y4m_cases();
    return g_test_run();
}
