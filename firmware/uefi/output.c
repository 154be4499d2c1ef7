/*
 * The card's child handle, with its path, its EDIDs and the graphics protocol
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "gop.h"

/* ACPI's _ADR for the first analogue output, which firmware can detect */
#define OUTPUT_ADR 0x80010100

#define EDID_DONT_OVERRIDE 0x01

typedef EFI_GRAPHICS_OUTPUT_MODE_INFORMATION ModeInfo;

static const struct {
    ACPI_ADR_DEVICE_PATH output;
    EFI_DEVICE_PATH end;
} path_tail = {
    { { ACPI_DEVICE_PATH, ACPI_ADR_DP, { sizeof(ACPI_ADR_DEVICE_PATH) } },
      OUTPUT_ADR },
    { END_DEVICE_PATH_TYPE, END_ENTIRE_DEVICE_PATH_SUBTYPE,
      { END_DEVICE_PATH_LENGTH } },
};

static EFI_GUID path_guid = EFI_DEVICE_PATH_PROTOCOL_GUID;
static EFI_GUID gop_guid = EFI_GRAPHICS_OUTPUT_PROTOCOL_GUID;
static EFI_GUID discovered_guid = EFI_EDID_DISCOVERED_PROTOCOL_GUID;
static EFI_GUID active_guid = EFI_EDID_ACTIVE_PROTOCOL_GUID;
static EFI_GUID override_guid = EFI_EDID_OVERRIDE_PROTOCOL_GUID;

static struct {
    EFI_HANDLE handle;
    EFI_DEVICE_PATH *path;
    UINT8 edid[EDID_BLOCK_BYTES];
    EFI_EDID_DISCOVERED_PROTOCOL discovered;
    EFI_EDID_ACTIVE_PROTOCOL active;
    ModeList list;
    ModeInfo info;
    EFI_GRAPHICS_OUTPUT_PROTOCOL_MODE mode;
} output;

static ModeInfo describe(const Mode *mode)
{
    return (ModeInfo) {
        .HorizontalResolution = mode->width,
        .VerticalResolution = mode->height,
        .PixelFormat = PixelBlueGreenRedReserved8BitPerColor,
        .PixelsPerScanLine = mode->pitch / PIXEL_BYTES,
    };
}

static EFI_STATUS EFIAPI query_mode(Gop *this, UINT32 number, UINTN *size,
                                    ModeInfo **info)
{
    EFI_STATUS status;

    if (number >= output.list.count || !size || !info) {
        return EFI_INVALID_PARAMETER;
    }
    status = boot->AllocatePool(EfiBootServicesData, sizeof(ModeInfo),
                                (void **)info);
    if (!EFI_ERROR(status)) {
        **info = describe(&output.list.modes[number].mode);
        *size = sizeof(ModeInfo);
    }
    return status;
}

static EFI_STATUS EFIAPI set_mode(Gop *this, UINT32 number)
{
    const Mode *mode;
    EFI_TPL level;
    bool is_set;

    if (number >= output.list.count) {
        return EFI_UNSUPPORTED;
    }
    mode = &output.list.modes[number].mode;
    level = boot->RaiseTPL(TPL_NOTIFY);
    is_set = card_set_mode(&output.list.modes[number]);
    output.info = describe(mode);
    output.mode.Mode = number;
    output.mode.FrameBufferSize = mode->pitch * mode->height;
    boot->RestoreTPL(level);
    return is_set ? EFI_SUCCESS : EFI_DEVICE_ERROR;
}

static Gop gop = {
    .QueryMode = query_mode,
    .SetMode = set_mode,
    .Blt = gop_blt,
    .Mode = &output.mode,
};

EFI_HANDLE output_handle(void)
{
    return output.handle;
}

bool output_is_named_by(const EFI_DEVICE_PATH *node)
{
    return node->Type == ACPI_DEVICE_PATH && node->SubType == ACPI_ADR_DP &&
           DevicePathNodeLength(node) == sizeof(ACPI_ADR_DEVICE_PATH) &&
           ((const ACPI_ADR_DEVICE_PATH *)node)->ADR == OUTPUT_ADR;
}

static EFI_STATUS make_path(void)
{
    EFI_DEVICE_PATH *parent, *end;
    EFI_STATUS status;
    UINTN bytes;

    status = boot->HandleProtocol(card.handle, &path_guid, (void **)&parent);
    if (EFI_ERROR(status)) {
        return status;
    }
    for (end = parent; !IsDevicePathEnd(end);) {
        end = NextDevicePathNode(end);
    }
    bytes = (UINT8 *)end - (UINT8 *)parent;
    status = boot->AllocatePool(EfiBootServicesData, bytes + sizeof(path_tail),
                                (void **)&output.path);
    if (!EFI_ERROR(status)) {
        memcpy(output.path, parent, bytes);
        memcpy((UINT8 *)output.path + bytes, &path_tail, sizeof(path_tail));
    }
    return status;
}

/* The platform may have an EDID to use in place of the monitor's. */
static void find_edids(void)
{
    EFI_EDID_OVERRIDE_PROTOCOL *platform;
    UINT32 flags = 0;
    UINTN size = 0;
    UINT8 *edid = NULL;

    if (ddc_read(0, sizeof(output.edid), output.edid)) {
        output.discovered.SizeOfEdid = sizeof(output.edid);
        output.discovered.Edid = output.edid;
        memcpy(&output.active, &output.discovered, sizeof(output.active));
    }
    if (EFI_ERROR(boot->LocateProtocol(&override_guid, NULL,
                                       (void **)&platform)) ||
        EFI_ERROR(platform->GetEdid(platform, &output.handle, &flags, &size,
                                    &edid)) || !size) {
        return;
    }
    if (flags & EDID_DONT_OVERRIDE && output.discovered.Edid) {
        boot->FreePool(edid);
    } else {
        output.active = (EFI_EDID_ACTIVE_PROTOCOL) { size, edid };
    }
}

/* This is what tells the firmware whose child the handle is. */
static EFI_STATUS join_card(void)
{
    void *pci;

    return boot->OpenProtocol(card.handle, &pci_guid, &pci, this_driver,
                              output.handle,
                              EFI_OPEN_PROTOCOL_BY_CHILD_CONTROLLER);
}

static void leave_card(void)
{
    boot->CloseProtocol(card.handle, &pci_guid, this_driver, output.handle);
}

static void forget_output(void)
{
    if (output.handle) {
        leave_card();
        boot->UninstallProtocolInterface(output.handle, &path_guid,
                                         output.path);
    }
    if (output.path) {
        boot->FreePool(output.path);
    }
    if (output.active.Edid != output.discovered.Edid) {
        boot->FreePool(output.active.Edid);
    }
    memset(&output, 0, sizeof(output));
}

static EFI_STATUS start_graphics(void)
{
    find_edids();
    list_modes(&output.list, &output.active);
    output.mode = (EFI_GRAPHICS_OUTPUT_PROTOCOL_MODE) {
        .MaxMode = output.list.count,
        .Info = &output.info,
        .SizeOfInfo = sizeof(output.info),
        .FrameBufferBase = chip_frame_buffer(),
    };
    if (EFI_ERROR(set_mode(&gop, 0))) {
        return EFI_DEVICE_ERROR;
    }
    ovmf_suggest_size(output.info.HorizontalResolution,
                      output.info.VerticalResolution);
    return boot->InstallMultipleProtocolInterfaces(
        &output.handle, &discovered_guid, &output.discovered,
        &active_guid, &output.active, &gop_guid, &gop, NULL);
}

EFI_STATUS output_create(void)
{
    EFI_STATUS status = make_path();

    if (!EFI_ERROR(status)) {
        status = boot->InstallMultipleProtocolInterfaces(
            &output.handle, &path_guid, output.path, NULL);
    }
    if (!EFI_ERROR(status)) {
        status = join_card();
    }
    if (!EFI_ERROR(status)) {
        status = start_graphics();
    }
    if (EFI_ERROR(status)) {
        forget_output();
    }
    return status;
}

/* This fails, and changes nothing, if a user of the output will not let go. */
EFI_STATUS output_destroy(void)
{
    EFI_STATUS status = boot->UninstallMultipleProtocolInterfaces(
        output.handle, &gop_guid, &gop, &discovered_guid, &output.discovered,
        &active_guid, &output.active, NULL);

    if (!EFI_ERROR(status)) {
        forget_output();
    }
    return status;
}
