/*
 * Telling OVMF's console the monitor's size
 *
 * The console takes no notice of the mode that a driver starts in. It sets the
 * size held in two entries of EDK II's configuration database, or failing that
 * 800x600. OVMF's own display driver writes the monitor's size there, and so
 * does this. The entries' numbers differ from build to build, so they are known
 * as neighbours with the default values. A size chosen in OVMF's menu is thus
 * left alone. Some builds have a second such pair, for that menu's own size.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "gop.h"

#define DEFAULT_WIDTH  1280
#define DEFAULT_HEIGHT 800

/* The console needs room for 80 by 25 characters of 8 by 19 pixels. */
#define MIN_WIDTH  640
#define MIN_HEIGHT 475

#define NO_TOKEN 0

/* EDK II's PCD_PROTOCOL */
typedef struct Database {
    void *set_sku_get_8_16[3];
    UINT32 (EFIAPI *get_32)(UINTN token);
    void *get_64_pointer_bool[3];
    UINTN (EFIAPI *get_size)(UINTN token);
    void *get_by_guid[7];
    void *set_8_16[2];
    EFI_STATUS (EFIAPI *set_32)(UINTN token, UINT32 value);
    void *set_64_pointer_bool[3];
    void *set_by_guid[6];
    void *callbacks[2];
    EFI_STATUS (EFIAPI *get_next_token)(const EFI_GUID *space, UINTN *token);
} Database;

static EFI_GUID database_guid = {
    0x11b34006, 0xd85b, 0x4d0a,
    { 0xa2, 0x90, 0xd5, 0xa5, 0x71, 0x31, 0x0e, 0xf7 }
};

static bool holds(const Database *database, UINTN token, u32 value)
{
    return database->get_size(token) == sizeof(value) &&
           database->get_32(token) == value;
}

void ovmf_suggest_size(u32 width, u32 height)
{
    UINTN token = NO_TOKEN, before = NO_TOKEN;
    Database *database;

    if (width < MIN_WIDTH || height < MIN_HEIGHT ||
        EFI_ERROR(boot->LocateProtocol(&database_guid, NULL,
                                       (void **)&database))) {
        return;
    }
    while (!EFI_ERROR(database->get_next_token(NULL, &token)) && token) {
        if (before && holds(database, before, DEFAULT_WIDTH) &&
            holds(database, token, DEFAULT_HEIGHT)) {
            database->set_32(before, width);
            database->set_32(token, height);
        }
        before = token;
    }
}
