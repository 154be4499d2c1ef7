/*
 * Every mode, and in each every operation of Blt
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "check.h"

/* For arguments that the operation does not use */
#define ANY 0x7654321

static void check_description(Gop *gop, UINT32 number)
{
    const ModeInfo *set = gop->Mode->Info;
    ModeInfo *info;
    UINTN size;

    if (!CHECK(gop->QueryMode(gop, number, &size, &info) == EFI_SUCCESS)) {
        return;
    }
    CHECK(size == sizeof(*info) && gop->Mode->SizeOfInfo == size);
    CHECK(gop->Mode->Mode == number);
    CHECK(info->Version == 0 && set->Version == 0);
    CHECK(info->HorizontalResolution == set->HorizontalResolution);
    CHECK(info->VerticalResolution == set->VerticalResolution);
    CHECK(info->PixelsPerScanLine == set->PixelsPerScanLine);
    CHECK(info->PixelsPerScanLine >= info->HorizontalResolution);
    CHECK(info->PixelFormat == PixelBlueGreenRedReserved8BitPerColor);
    CHECK(info->PixelFormat == set->PixelFormat);
    CHECK(gop->Mode->FrameBufferSize >=
          sizeof(UINT32) * info->PixelsPerScanLine * info->VerticalResolution);
    /* The answer is the caller's to free. */
    CHECK(info != set && boot->FreePool(info) == EFI_SUCCESS);
}

static bool fill(Screen *s, UINTN x, UINTN y, UINTN width, UINTN height)
{
    return screen_blt(s, (Blt) { EfiBltVideoFill, ANY, ANY, x, y, width,
                                 height, ANY });
}

static bool move(Screen *s, UINTN x, UINTN y, UINTN to_x, UINTN to_y,
                 UINTN width, UINTN height)
{
    if (copies_only_back && to_y * s->width + to_x > y * s->width + x) {
        return true;
    }
    return screen_blt(s, (Blt) { EfiBltVideoToVideo, x, y, to_x, to_y, width,
                                 height, ANY });
}

static void check_fills(Screen *s)
{
    CHECK(fill(s, 0, 5, s->width, 2));
    CHECK(fill(s, 7, 0, 1, s->height));
    CHECK(fill(s, 33, 21, 101, 57));
    CHECK(fill(s, s->width - 45, s->height - 31, 45, 31));
    CHECK(fill(s, 0, 0, 1, 1));
    CHECK(fill(s, s->width - 1, s->height - 1, 1, 1));
}

/* The areas overlap in every direction, by much and by little. */
static void check_copies(Screen *s)
{
    static const int steps[] = { -37, -1, 0, 1, 37 };

    CHECK(move(s, 0, 19, 0, 0, s->width, s->height - 19));
    CHECK(move(s, 0, 0, 0, 3, s->width, s->height - 3));
    CHECK(move(s, 0, 90, 50, 90, s->width - 50, 9));
    CHECK(move(s, 0, 0, s->width - 64, s->height - 48, 64, 48));
    for (UINTN x = 0; x < ARRAY_SIZE(steps); x++) {
        for (UINTN y = 0; y < ARRAY_SIZE(steps); y++) {
            CHECK(move(s, 150, 100, 150 + steps[x], 100 + steps[y], 83, 59));
        }
    }
}

static void check_buffers(Screen *s)
{
    UINTN x = s->width - 75, y = s->height - 41, delta = 120 * sizeof(UINT32);
    Blt blts[] = {
        { EfiBltBufferToVideo, 0, 0, 3, 150, 75, 41, 0 },
        { EfiBltBufferToVideo, 0, 0, 201, 9, 75, 41, delta },
        { EfiBltBufferToVideo, 45, 13, x, y, 75, 41, delta },
        { EfiBltVideoToBltBuffer, 31, 17, 0, 0, 75, 41, 0 },
        { EfiBltVideoToBltBuffer, 31, 17, 0, 0, 75, 41, delta },
        { EfiBltVideoToBltBuffer, x, y, 22, 13, 75, 41, delta },
        { EfiBltVideoToBltBuffer, 0, 0, 0, 0, s->width, s->height, 0 },
    };

    for (UINTN i = 0; i < ARRAY_SIZE(blts); i++) {
        CHECK(screen_blt(s, blts[i]));
    }
}

/* What is drawn straight into the frame buffer is there for Blt too. */
static void draw_diagonal(Screen *s)
{
    for (UINTN y = 0; y < s->height; y++) {
        UINTN x = y % s->width;

        *screen_pixel(s, x, y) = s->expected[y * s->width + x] = 0xff8000 + y;
    }
}

static void check_mode(Gop *gop, UINT32 number)
{
    Screen screen;

    if (!CHECK(gop->SetMode(gop, number) == EFI_SUCCESS)) {
        return;
    }
    check_description(gop, number);
    screen_open(&screen, gop);
    CHECK(screen_is_right(&screen));
    CHECK(fill(&screen, 0, 0, screen.width, screen.height));
    CHECK(screen_draw_noise(&screen));
    draw_diagonal(&screen);
    check_copies(&screen);
    check_fills(&screen);
    check_buffers(&screen);
    CHECK(screen_is_right(&screen));
    screen_show(&screen, "mode");
    screen_close(&screen);
}

/* The host makes the engine so slow that each of these takes two seconds. */
void check_long_fills(void)
{
    Screen screen;

    screen_open(&screen, find_gop());
    for (int i = 0; i < 3; i++) {
        CHECK(fill(&screen, 0, 0, screen.width, screen.height));
    }
    screen_close(&screen);
}

void check_modes(void)
{
    Gop *gop = find_gop();
    UINT32 before = gop->Mode->Mode;

    CHECK(before < gop->Mode->MaxMode);
    for (UINT32 number = 0; number < gop->Mode->MaxMode; number++) {
        check_mode(gop, number);
    }
    CHECK(gop->SetMode(gop, before) == EFI_SUCCESS);
}
