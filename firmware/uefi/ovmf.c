/*
 * Telling OVMF's console the monitor's size
 *
 * The console takes no notice of the mode that a driver starts in. It sets the
 * size held in two entries of EDK II's configuration database, or failing that
 * 800x600. OVMF's own display driver writes the monitor's size there, and so
 * does this. The entries' numbers differ from build to build, so they are known
 * by their default values. A size chosen in OVMF's menu is thus left alone.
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

/* NO_TOKEN unless just one entry of 32 bits has this value */
static UINTN only_token_with(const Database *database, UINT32 value)
{
    UINTN token = NO_TOKEN, found = NO_TOKEN;

    while (!EFI_ERROR(database->get_next_token(NULL, &token)) && token) {
        if (database->get_size(token) == sizeof(value) &&
            database->get_32(token) == value) {
            if (found) {
                return NO_TOKEN;
            }
            found = token;
        }
    }
    return found;
}

void ovmf_suggest_size(u32 width, u32 height)
{
    UINTN width_token, height_token;
    Database *database;

    if (width < MIN_WIDTH || height < MIN_HEIGHT ||
        EFI_ERROR(boot->LocateProtocol(&database_guid, NULL,
                                       (void **)&database))) {
        return;
    }
    width_token = only_token_with(database, DEFAULT_WIDTH);
    height_token = only_token_with(database, DEFAULT_HEIGHT);
    if (width_token && height_token) {
        database->set_32(width_token, width);
        database->set_32(height_token, height);
    }
}
