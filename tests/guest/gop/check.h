/*
 * A UEFI program that checks a Graphics Output Protocol driver
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef CHECK_H
#define CHECK_H

#include <efi.h>
#include <stdbool.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

typedef EFI_GRAPHICS_OUTPUT_PROTOCOL Gop;
typedef EFI_GRAPHICS_OUTPUT_MODE_INFORMATION ModeInfo;

/* main.c */

extern EFI_HANDLE this_image;
extern EFI_BOOT_SERVICES *boot;

/* OVMF's own driver gets a copy wrong if it goes to higher addresses. */
extern bool copies_only_back;

#define CHECK(condition) check(condition, __FILE_NAME__, __LINE__)

bool check(bool holds, const char *file, int line);
void report(const char *event, const UINTN *numbers, int count);
void *allocate(UINTN bytes);
void *protocol_on(EFI_HANDLE handle, EFI_GUID guid);
EFI_HANDLE find_output(void);
Gop *find_gop(void);

/* screen.c: the screen, and beside it what the specification puts there */

typedef struct Blt {
    EFI_GRAPHICS_OUTPUT_BLT_OPERATION operation;
    UINTN from_x, from_y, to_x, to_y, width, height, delta;
} Blt;

typedef struct Screen {
    Gop *gop;
    UINTN width, height;
    UINT32 *expected;
    UINT32 *buffer;
    UINT32 *spare;
    UINTN filled_or_copied; /* pixels */
} Screen;

void screen_open(Screen *screen, Gop *gop);
void screen_close(Screen *screen);
void screen_show(Screen *screen, const char *event);
bool screen_is_right(Screen *screen);
UINT32 *screen_pixel(Screen *screen, UINTN x, UINTN y);
EFI_STATUS screen_call(Screen *screen, UINT32 *buffer, Blt blt);
bool screen_blt(Screen *screen, Blt blt);
bool screen_draw_noise(Screen *screen);

/* The parts */

void check_modes(void);
void check_long_fills(void);
void check_arguments(void);
void check_driver(void);

#endif
