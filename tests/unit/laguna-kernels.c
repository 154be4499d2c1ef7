/*
 * Unit tests: each vector kernel against its portable twin, and YUV
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "hw/display/laguna/core/rop.h"
#include "laguna-core.h"
#include <libyuv/convert_argb.h>

#define ROUNDS     3000
#define MAX_COUNT  150
#define OUT_PIXELS (2 * MAX_COUNT + 16)
#define KERNELS    15

/* Inputs have their exact size, so that a sanitizer sees a read past one. */
static uint8_t *random_bytes(size_t size)
{
    uint8_t *bytes = g_malloc(MAX(size, 1));

    fill_randomly(bytes, size);
    return bytes;
}

static void run_kernel(const CLKernels *k, unsigned which, uint32_t *out)
{
    static const uint8_t input_bytes[KERNELS] = {
        1, 2, 2, 3, 4, 4, 4, 2, 0, 1, 0, 4, 4, 4, 1,
    };
    CLConvertFn *converters[] = {
        k->rgb555, k->rgb565, k->rgb888, k->xrgb8888, k->uyvy, k->uyvy_smooth,
    };
    size_t n = roll(MAX_COUNT);
    g_autofree uint8_t *a = random_bytes(n * input_bytes[which] +
                                         (which == 6 ? 4 : 0));
    g_autofree uint8_t *b = random_bytes(n);
    g_autofree uint8_t *c = random_bytes(n);
    uint8_t *bytes = (uint8_t *)out + roll(16);
    CLRopTerms terms = cl_rop_terms(roll(256));
    uint32_t table[256];
    uint64_t planes[2];

    fill_randomly(table, sizeof(table));
    fill_randomly(planes, sizeof(planes));
    out += roll(8);
    switch (which) {
    case 0:
        k->index8(out, a, n, table);
        break;
    case 1 ... 6:
        converters[which - 1](out, a, n);
        break;
    case 7:
        k->pack_uyvy(bytes, a, b, c, n);
        break;
    case 8:
        k->cursor(out, planes[0] >> roll(64), planes[1] >> roll(64), n % 65,
                  table);
        break;
    case 9:
        k->expand(bytes, a + n - DIV_ROUND_UP(n, 8), n, 1 + roll(4), table[0],
                  table[1]);
        break;
    case 10:
        k->fill(bytes, 7 * n, table[0]);
        break;
    case 11:
        k->mix(out, (uint32_t *)a, table, n, roll(CL_WEIGHTS + 1));
        break;
    case 12:
        k->zoom(out, (uint32_t *)a, n - 1, roll(9 * CL_ZOOM_ONE),
                1 + roll(CL_ZOOM_ONE), n ? roll(2 * MAX_COUNT) : 0);
        break;
    case 13:
        k->zoom(out, (uint32_t *)a, n - 1, roll(18) * CL_ZOOM_ONE / 2,
                CL_ZOOM_ONE / 2, n ? roll(2 * MAX_COUNT) : 0);
        break;
    default:
        k->rop(bytes, a, b, roll(2) ? c : NULL, n, &terms);
    }
}

static void test_twins(void)
{
    for (const CLKernels *const *k = cl_kernels_usable(); *k; k++) {
        for (unsigned round = 0; round < ROUNDS; round++) {
            uint32_t out[2][OUT_PIXELS];

            for (unsigned twin = 0; twin < 2; twin++) {
                seed_dice(round);
                fill_randomly(out[twin], sizeof(out[twin]));
                run_kernel(twin ? *k : &cl_kernels_portable, round % KERNELS,
                           out[twin]);
            }
            if (memcmp(out[0], out[1], sizeof(out[0]))) {
                g_error("%s kernel %u differs", (*k)->name, round % KERNELS);
            }
        }
    }
}

/* Every value of 16 bits, in rows that start and end anywhere in a dword */
static void check_long_rows(CLConvertFn *convert, CLConvertFn *plain,
                            unsigned bytes)
{
    for (unsigned shift = 0; shift < 16; shift++) {
        size_t pixels = 0x10000 / 16 + shift / 4;
        g_autofree uint8_t *block = random_bytes(shift % 4 + pixels * bytes);
        g_autofree uint32_t *got = g_new(uint32_t, pixels);
        g_autofree uint32_t *expected = g_new(uint32_t, pixels);
        uint8_t *row = block + shift % 4;

        for (unsigned first = 0; first < 0x10000; first += 0x10000 / 16) {
            for (size_t i = 0; i < pixels; i++) {
                stw_le_p(row + i * bytes, first + i);
            }
            convert(got, row, pixels);
            plain(expected, row, pixels);
            g_assert_cmpmem(got, 4 * pixels, expected, 4 * pixels);
        }
    }
}

/* What hosts other than x86 convert with */
static void test_pixman(void)
{
    const CLKernels *k = &cl_kernels_pixman, *plain = &cl_kernels_portable;

    check_long_rows(k->rgb565, plain->rgb565, 2);
    check_long_rows(k->xrgb8888, plain->xrgb8888, 4);
}

/* A row may end within a pixel, even within its first. */
static void test_fill_ends_with_the_row(void)
{
    for (unsigned depth = 1; depth <= 4; depth++) {
        for (size_t bytes = 0; bytes < MAX_COUNT; bytes++) {
            uint8_t row[MAX_COUNT + 4] = {};

            cl_row_fill(row, bytes, depth, 0x04030201);
            for (size_t i = 0; i < sizeof(row); i++) {
                g_assert_cmpint(row[i], ==, i < bytes ? 1 + i % depth : 0);
            }
        }
    }
}

/* Every U and V of the standard range, each with many values of Y */
static void test_yuv_against_libyuv(void)
{
    uint8_t line[110][4];
    uint32_t ours[220], theirs[220];

    for (unsigned u = 16; u <= 240; u++) {
        for (unsigned v = 16; v <= 240; v++) {
            for (unsigned i = 0; i < 110; i++) {
                memcpy(line[i], (uint8_t[]) { u, 16 + i, v, 235 - i }, 4);
            }
            cl_kernels_best()->uyvy(ours, line[0], 110);
            UYVYToARGB(line[0], 0, (uint8_t *)theirs, 0, 220, 1);
            for (unsigned i = 0; i < 220; i++) {
                g_assert_cmpint(distance(ours[i], le32_to_cpu(theirs[i]) &
                                         0xffffff), <=, 2);
            }
        }
    }
}

void add_kernel_cases(void)
{
    g_test_add_func("/laguna/kernels/twins", test_twins);
    g_test_add_func("/laguna/kernels/pixman", test_pixman);
    g_test_add_func("/laguna/kernels/fill", test_fill_ends_with_the_row);
    g_test_add_func("/laguna/kernels/libyuv", test_yuv_against_libyuv);
}
