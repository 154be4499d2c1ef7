/*
 * Calls with bad arguments fail, and change nothing
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "check.h"

/* These are small if cut to 16 or 32 bits, or if a sum wraps. */
#define PAST_16_BITS 0x10001
#define PAST_32_BITS 0x100000001
#define MINUS_1      (~(UINTN)0)

static bool is_refused(Screen *s, Blt blt)
{
    return screen_call(s, s->buffer, blt) == EFI_INVALID_PARAMETER;
}

static void check_mode_numbers(Gop *gop)
{
    UINT32 present = gop->Mode->Mode;
    UINT32 numbers[] = { gop->Mode->MaxMode, 0x100, 0x80000000, 0xffffffff };
    ModeInfo *info;
    UINTN size;

    for (UINTN i = 0; i < ARRAY_SIZE(numbers); i++) {
        CHECK(gop->QueryMode(gop, numbers[i], &size, &info) ==
              EFI_INVALID_PARAMETER);
        CHECK(gop->SetMode(gop, numbers[i]) == EFI_UNSUPPORTED);
        CHECK(gop->Mode->Mode == present);
    }
    CHECK(gop->QueryMode(gop, 0, NULL, &info) == EFI_INVALID_PARAMETER);
    CHECK(gop->QueryMode(gop, 0, &size, NULL) == EFI_INVALID_PARAMETER);
}

/* Each operation that has an area of the screen refuses this one. */
static void check_bad_area(Screen *s, UINTN x, UINTN y, UINTN w, UINTN h)
{
    CHECK(is_refused(s, (Blt) { EfiBltVideoFill, 0, 0, x, y, w, h }));
    CHECK(is_refused(s, (Blt) { EfiBltBufferToVideo, 0, 0, x, y, w, h }));
    CHECK(is_refused(s, (Blt) { EfiBltVideoToBltBuffer, x, y, 0, 0, w, h }));
    CHECK(is_refused(s, (Blt) { EfiBltVideoToVideo, 0, 0, x, y, w, h }));
    CHECK(is_refused(s, (Blt) { EfiBltVideoToVideo, x, y, 0, 0, w, h }));
}

static void check_areas(Screen *s)
{
    static const UINTN huge[] = { PAST_16_BITS, PAST_32_BITS, MINUS_1 };

    check_bad_area(s, 8, 8, 0, 8);
    check_bad_area(s, 8, 8, 8, 0);
    check_bad_area(s, s->width, 0, 1, 1);
    check_bad_area(s, 0, s->height, 1, 1);
    check_bad_area(s, 1, 0, s->width, 1);
    check_bad_area(s, 0, 1, 1, s->height);
    for (UINTN i = 0; i < ARRAY_SIZE(huge); i++) {
        check_bad_area(s, huge[i], 8, 8, 8);
        check_bad_area(s, 8, huge[i], 8, 8);
        check_bad_area(s, 8, 8, huge[i], 8);
        check_bad_area(s, 8, 8, 8, huge[i]);
    }
}

static void check_operations(Screen *s)
{
    Blt blt = { .to_x = 8, .width = 8, .height = 8 };

    for (blt.operation = 0; blt.operation < EfiBltVideoToVideo;
         blt.operation++) {
        CHECK(screen_call(s, NULL, blt) == EFI_INVALID_PARAMETER);
    }
    blt.operation = EfiGraphicsOutputBltOperationMax;
    CHECK(is_refused(s, blt));
    blt.operation = -1;
    CHECK(is_refused(s, blt));
}

void check_arguments(void)
{
    Gop *gop = find_gop();
    Screen screen;

    screen_open(&screen, gop);
    CHECK(screen_draw_noise(&screen));
    screen.buffer[0] = 0x123456;
    check_mode_numbers(gop);
    check_areas(&screen);
    check_operations(&screen);
    CHECK(screen.buffer[0] == 0x123456);
    CHECK(screen_is_right(&screen));
    screen_show(&screen, "arguments");
    screen_close(&screen);
}
