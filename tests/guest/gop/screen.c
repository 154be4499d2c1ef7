/*
 * Blt as the UEFI specification defines it, done beside the driver's
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "check.h"

/* A pixel's fourth byte is reserved, so a driver need not keep it. */
#define COLOUR_BITS 0x00ffffff

typedef struct Area {
    UINT32 *first;
    UINTN pitch;
} Area;

static UINTN bytes_of(const Screen *screen)
{
    return screen->width * screen->height * sizeof(UINT32);
}

/* The screen is taken to be black, as after SetMode. */
void screen_open(Screen *screen, Gop *gop)
{
    screen->gop = gop;
    screen->width = gop->Mode->Info->HorizontalResolution;
    screen->height = gop->Mode->Info->VerticalResolution;
    screen->expected = allocate(bytes_of(screen));
    screen->buffer = allocate(bytes_of(screen));
    screen->spare = allocate(bytes_of(screen));
    screen->filled_or_copied = 0;
    boot->SetMem(screen->expected, bytes_of(screen), 0);
}

void screen_close(Screen *screen)
{
    boot->FreePool(screen->expected);
    boot->FreePool(screen->buffer);
    boot->FreePool(screen->spare);
}

/* The host compares what the monitor shows. */
void screen_show(Screen *screen, const char *event)
{
    UINTN numbers[] = { screen->width, screen->height, (UINTN)screen->expected,
                        screen->filled_or_copied };

    report(event, numbers, ARRAY_SIZE(numbers));
}

UINT32 *screen_pixel(Screen *screen, UINTN x, UINTN y)
{
    const EFI_GRAPHICS_OUTPUT_PROTOCOL_MODE *mode = screen->gop->Mode;

    return (UINT32 *)mode->FrameBufferBase +
           y * mode->Info->PixelsPerScanLine + x;
}

static Area area_at(UINT32 *pixels, UINTN pitch, UINTN x, UINTN y)
{
    return (Area) { pixels + y * pitch + x, pitch };
}

static bool are_equal(Area a, Area b, UINTN width, UINTN height)
{
    UINT32 different = 0;

    for (UINTN y = 0; y < height; y++) {
        for (UINTN x = 0; x < width; x++) {
            different |= a.first[y * a.pitch + x] ^ b.first[y * b.pitch + x];
        }
    }
    return !(different & COLOUR_BITS);
}

static void copy(Area to, Area from, UINTN width, UINTN height)
{
    for (UINTN y = 0; y < height; y++) {
        for (UINTN x = 0; x < width; x++) {
            to.first[y * to.pitch + x] = from.first[y * from.pitch + x];
        }
    }
}

static void fill_with_noise(UINT32 *pixels, UINTN count)
{
    static UINT32 seed = 1;
    UINT32 value = seed;

    for (UINTN i = 0; i < count; i++) {
        value = value * 1664525 + 1013904223;
        pixels[i] = value ^ value >> 16;
    }
    seed = value;
}

static bool area_is_right(Screen *screen, UINTN x, UINTN y, UINTN width,
                          UINTN height)
{
    Area shown = { screen_pixel(screen, x, y),
                   screen->gop->Mode->Info->PixelsPerScanLine };

    return are_equal(shown, area_at(screen->expected, screen->width, x, y),
                     width, height);
}

bool screen_is_right(Screen *screen)
{
    return area_is_right(screen, 0, 0, screen->width, screen->height);
}

EFI_STATUS screen_call(Screen *screen, UINT32 *buffer, Blt blt)
{
    return screen->gop->Blt(screen->gop, (void *)buffer, blt.operation,
                            blt.from_x, blt.from_y, blt.to_x, blt.to_y,
                            blt.width, blt.height, blt.delta);
}

static UINTN buffer_pitch(Blt blt)
{
    return blt.delta ? blt.delta / sizeof(UINT32) : blt.width;
}

/* The rest of the buffer, to one row below the area, must stay as it was. */
static bool read_screen(Screen *screen, Blt blt)
{
    UINTN pitch = buffer_pitch(blt), rows = blt.to_y + blt.height;
    Area buffer = { screen->buffer, pitch }, wanted = { screen->spare, pitch };

    rows += rows < screen->height;
    fill_with_noise(buffer.first, pitch * rows);
    copy(wanted, buffer, pitch, rows);
    copy(area_at(wanted.first, pitch, blt.to_x, blt.to_y),
         area_at(screen->expected, screen->width, blt.from_x, blt.from_y),
         blt.width, blt.height);
    return screen_call(screen, buffer.first, blt) == EFI_SUCCESS &&
           are_equal(buffer, wanted, pitch, rows);
}

/* Prepares the buffer, and returns the pixels that @blt is to draw. */
static Area source_of(Screen *screen, Blt blt)
{
    Area spare = { screen->spare, blt.width };

    if (blt.operation == EfiBltBufferToVideo) {
        fill_with_noise(screen->buffer,
                        buffer_pitch(blt) * (blt.from_y + blt.height));
        return area_at(screen->buffer, buffer_pitch(blt), blt.from_x,
                       blt.from_y);
    }
    screen->filled_or_copied += blt.width * blt.height;
    if (blt.operation == EfiBltVideoToVideo) {
        copy(spare, area_at(screen->expected, screen->width, blt.from_x,
                            blt.from_y), blt.width, blt.height);
        return spare;
    }
    fill_with_noise(screen->buffer, 2);
    for (UINTN x = 0; x < blt.width; x++) {
        spare.first[x] = screen->buffer[0];
    }
    return (Area) { spare.first, 0 };
}

/* Returns whether the call succeeds, and its destination is then right. */
bool screen_blt(Screen *screen, Blt blt)
{
    bool has_buffer = blt.operation != EfiBltVideoToVideo;

    if (blt.operation == EfiBltVideoToBltBuffer) {
        return read_screen(screen, blt);
    }
    copy(area_at(screen->expected, screen->width, blt.to_x, blt.to_y),
         source_of(screen, blt), blt.width, blt.height);
    return screen_call(screen, has_buffer ? screen->buffer : NULL, blt) ==
           EFI_SUCCESS &&
           area_is_right(screen, blt.to_x, blt.to_y, blt.width, blt.height);
}

bool screen_draw_noise(Screen *screen)
{
    return screen_blt(screen, (Blt) { EfiBltBufferToVideo, 0, 0, 0, 0,
                                      screen->width, screen->height });
}
