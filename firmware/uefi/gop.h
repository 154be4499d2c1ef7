/*
 * What the files of the UEFI driver share. Each calls only those above it.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef UEFI_GOP_H
#define UEFI_GOP_H

#include <efi.h>
#include <stdbool.h>

/* gnu-efi has other uses for these names. */
#undef ALIGN
#undef CR

#include "common/ddc.h"
#include "common/display.h"

#define DEPTH       32
#define PIXEL_BYTES 4

typedef EFI_GRAPHICS_OUTPUT_PROTOCOL Gop;

typedef struct TimedMode {
    Mode mode;
    Timing timing;
} TimedMode;

/* platform.c */

/* There is only one, since only one card can have the VGA's ports. */
typedef struct Card {
    EFI_HANDLE handle; /* NULL unless it is started */
    EFI_PCI_IO_PROTOCOL *pci;
    UINT64 attributes_before;
    u32 memory_bytes;
    u16 device_id;
} Card;

extern EFI_BOOT_SERVICES *boot;
extern EFI_HANDLE this_driver;
extern EFI_GUID pci_guid;
extern Card card;

u32 config_read_of(EFI_PCI_IO_PROTOCOL *pci, u8 offset);
bool mmio_wait_for_zeros(u32 offset, u8 mask, u32 seconds);

/* engine.c */

/* The engine's pitch is a number of tiles, even with tiling off. */
#define ENGINE_PITCH_UNIT 128
#define ENGINE_MAX_PITCH  (63 * ENGINE_PITCH_UNIT)

typedef struct Point {
    UINTN x, y;
} Point;

/* Each returns whether the engine has finished. */
bool engine_setup(u32 pitch);
bool engine_fill(Point to, Point size, u32 colour);
bool engine_copy(Point to, Point from, Point size);

/* card.c */

bool card_is_supported(EFI_PCI_IO_PROTOCOL *pci);
EFI_STATUS card_start(EFI_HANDLE handle, EFI_PCI_IO_PROTOCOL *pci);
void card_stop(void);
bool card_set_mode(const TimedMode *timed);

/* modes.c */

#define MAX_MODES 16

/* The first is the one to start in. */
typedef struct ModeList {
    TimedMode modes[MAX_MODES];
    u32 count;
} ModeList;

void list_modes(ModeList *list, const EFI_EDID_ACTIVE_PROTOCOL *edid);

/* blt.c */

EFI_STATUS EFIAPI gop_blt(Gop *this, EFI_GRAPHICS_OUTPUT_BLT_PIXEL *buffer,
                          EFI_GRAPHICS_OUTPUT_BLT_OPERATION operation,
                          UINTN from_x, UINTN from_y, UINTN to_x, UINTN to_y,
                          UINTN width, UINTN height, UINTN delta);

/* ovmf.c */

void ovmf_suggest_size(u32 width, u32 height);

/* output.c */

/* NULL while the card has no child */
EFI_HANDLE output_handle(void);
bool output_is_named_by(const EFI_DEVICE_PATH *node);
EFI_STATUS output_create(void);
EFI_STATUS output_destroy(void);

/* names.c */

extern EFI_COMPONENT_NAME2_PROTOCOL component_names;

#endif
