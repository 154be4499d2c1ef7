/*
 * The driver model, the EDID protocols, and the mode in which a driver starts
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "check.h"

#define EDID_BYTES       128
#define EDID_TIMING      54
#define DONT_OVERRIDE    1
#define ROM_BLOCK_BYTES  512
#define ROM_EFI_OFFSET   0x16

typedef EFI_EDID_ACTIVE_PROTOCOL Edid;

/* A detailed timing of an EDID, whose clock is in units of 10 kHz */
typedef struct Monitor {
    const char *name;
    UINT16 clock;
    UINT16 width, hblank, hfront, hsync;
    UINT16 height, vblank, vfront, vsync;
    enum { SOUND, BAD_SUM, CUT_SHORT, ONLY_IF_NONE } flaw;
} Monitor;

/* The first four are CEA's and VESA's. */
static const Monitor monitors[] = {
    { "720p", 7425, 1280, 370, 110, 40, 720, 30, 5, 5 },
    { "odd-width", 8550, 1366, 426, 70, 143, 768, 30, 3, 3 },
    { "1080p", 14850, 1920, 280, 88, 44, 1080, 45, 4, 5 },
    { "2160p", 29700, 3840, 560, 176, 88, 2160, 90, 8, 10 },
    { "no-blanking", 7425, 1280, 0, 0, 0, 720, 0, 0, 0 },
    { "no-size", 7425, 0, 370, 110, 40, 0, 30, 5, 5 },
    { "bad-sum", 7425, 1280, 370, 110, 40, 720, 30, 5, 5, BAD_SUM },
    { "cut-short", 7425, 1280, 370, 110, 40, 720, 30, 5, 5, CUT_SHORT },
    { "only-if-none", 7425, 1280, 370, 110, 40, 720, 30, 5, 5, ONLY_IF_NONE },
};

static EFI_GUID pci_guid = EFI_PCI_IO_PROTOCOL_GUID;
static EFI_HANDLE card, driver;
static EFI_PCI_IO_PROTOCOL *pci;
static UINT8 discovered[EDID_BYTES];
static const Monitor *monitor;

static Edid *edid_discovered(void)
{
    return protocol_on(find_output(),
                       (EFI_GUID)EFI_EDID_DISCOVERED_PROTOCOL_GUID);
}

static Edid *edid_active(void)
{
    return protocol_on(find_output(), (EFI_GUID)EFI_EDID_ACTIVE_PROTOCOL_GUID);
}

static bool is_discovered_edid(const Edid *edid)
{
    bool same = edid && edid->SizeOfEdid == EDID_BYTES;

    for (int i = 0; same && i < EDID_BYTES; i++) {
        same = edid->Edid[i] == discovered[i];
    }
    return same;
}

/* Who has opened the card's PCI protocol in one of these ways, if anyone */
static EFI_OPEN_PROTOCOL_INFORMATION_ENTRY opener(UINT32 ways)
{
    EFI_OPEN_PROTOCOL_INFORMATION_ENTRY *entries, found = {};
    UINTN count;

    boot->OpenProtocolInformation(card, &pci_guid, &entries, &count);
    for (UINTN i = 0; i < count; i++) {
        if (entries[i].Attributes & ways) {
            found = entries[i];
        }
    }
    boot->FreePool(entries);
    return found;
}

/* The output is the card's child, and its path the card's and one node more. */
static bool find_card(void)
{
    EFI_HANDLE output = find_output();
    EFI_DEVICE_PATH *path =
        protocol_on(output, (EFI_GUID)EFI_DEVICE_PATH_PROTOCOL_GUID);

    if (!CHECK(boot->LocateDevicePath(&pci_guid, &path, &card) ==
               EFI_SUCCESS)) {
        return false;
    }
    CHECK(path->Type == ACPI_DEVICE_PATH && path->SubType == ACPI_ADR_DP);
    CHECK(IsDevicePathEnd(NextDevicePathNode(path)));
    CHECK(opener(EFI_OPEN_PROTOCOL_BY_CHILD_CONTROLLER).ControllerHandle ==
          output);
    pci = protocol_on(card, pci_guid);
    driver = opener(EFI_OPEN_PROTOCOL_BY_DRIVER).AgentHandle;
    return CHECK(driver);
}

static void check_edid(void)
{
    UINTN address = (UINTN)discovered;

    if (CHECK(edid_discovered())) {
        boot->CopyMem(discovered, edid_discovered()->Edid, EDID_BYTES);
        CHECK(is_discovered_edid(edid_discovered()));
        CHECK(is_discovered_edid(edid_active()));
        report("edid", &address, 1);
    }
}

static void check_names(void)
{
    EFI_COMPONENT_NAME2_PROTOCOL *n =
        protocol_on(driver, (EFI_GUID)EFI_COMPONENT_NAME2_PROTOCOL_GUID);
    CHAR8 *english = (CHAR8 *)"en", *french = (CHAR8 *)"fr";
    CHAR16 *name;

    if (!CHECK(n)) {
        return;
    }
    CHECK(n->GetDriverName(n, english, &name) == EFI_SUCCESS && *name);
    CHECK(n->GetDriverName(n, french, &name) == EFI_UNSUPPORTED);
    CHECK(n->GetDriverName(n, NULL, &name) == EFI_INVALID_PARAMETER);
    CHECK(n->GetDriverName(n, english, NULL) == EFI_INVALID_PARAMETER);
    CHECK(n->GetControllerName(n, card, NULL, english, &name) == EFI_SUCCESS);
    CHECK(n->GetControllerName(n, card, find_output(), english, &name) ==
          EFI_SUCCESS);
    CHECK(n->GetControllerName(n, card, this_image, english, &name) ==
          EFI_UNSUPPORTED);
    CHECK(n->GetControllerName(n, this_image, NULL, english, &name) ==
          EFI_UNSUPPORTED);
    CHECK(n->GetControllerName(n, NULL, NULL, english, &name) ==
          EFI_INVALID_PARAMETER);
}

static void stop(void)
{
    CHECK(boot->DisconnectController(card, NULL, NULL) == EFI_SUCCESS);
    CHECK(!find_output());
    CHECK(!opener(EFI_OPEN_PROTOCOL_BY_DRIVER |
                  EFI_OPEN_PROTOCOL_BY_CHILD_CONTROLLER).AgentHandle);
}

/* Without the console, which would set a mode of its own choice */
static EFI_STATUS start(void *path)
{
    return boot->ConnectController(card, NULL, path, FALSE);
}

static void show_first_mode(const char *event)
{
    Screen screen;

    if (CHECK(find_gop())) {
        screen_open(&screen, find_gop());
        CHECK(screen_is_right(&screen));
        CHECK(screen_draw_noise(&screen));
        CHECK(screen_blt(&screen, (Blt) { EfiBltVideoToVideo, 0, 0, 9, 7,
                                          screen.width - 9,
                                          screen.height - 7 }));
        screen_show(&screen, event);
        screen_close(&screen);
    }
}

static UINT64 attributes(void)
{
    UINT64 now = 0;

    pci->Attributes(pci, EfiPciIoAttributeOperationGet, 0, &now);
    return now;
}

static void check_start_and_stop(void)
{
    EFI_DRIVER_BINDING_PROTOCOL *binding =
        protocol_on(driver, (EFI_GUID)EFI_DRIVER_BINDING_PROTOCOL_GUID);
    struct {
        ACPI_ADR_DEVICE_PATH output;
        EFI_DEVICE_PATH end;
    } path = { { { ACPI_DEVICE_PATH, ACPI_ADR_DP, { 8 } }, 0x80010100 } };

    SetDevicePathEndNode(&path.end);
    CHECK(binding->Supported(binding, card, NULL) == EFI_ALREADY_STARTED);
    stop();
    report("stopped", NULL, 0);
    pci->Attributes(pci, EfiPciIoAttributeOperationSet, 0, NULL);
    CHECK(binding->Supported(binding, this_image, NULL) == EFI_UNSUPPORTED);

    /* An empty path asks for no child; a later call may ask for one. */
    CHECK(start(&path.end) == EFI_SUCCESS);
    CHECK(opener(EFI_OPEN_PROTOCOL_BY_DRIVER).AgentHandle == driver);
    CHECK(!find_output());
    CHECK(start(&path) == EFI_SUCCESS);
    show_first_mode("started");
    stop();
    CHECK(attributes() == 0);

    path.output.ADR++;
    CHECK(binding->Supported(binding, card, &path.output.Header) ==
          EFI_UNSUPPORTED);
}

static void check_no_monitor(void)
{
    report("unplug", NULL, 0);
    CHECK(start(NULL) == EFI_SUCCESS);
    CHECK(!edid_discovered()->SizeOfEdid && !edid_discovered()->Edid);
    CHECK(!edid_active()->SizeOfEdid && !edid_active()->Edid);
    show_first_mode("no-monitor");
    stop();
    report("plug", NULL, 0);
}

static void write_timing(UINT8 *t, const Monitor *m)
{
    t[0] = m->clock;
    t[1] = m->clock >> 8;
    t[2] = m->width;
    t[3] = m->hblank;
    t[4] = m->width >> 8 << 4 | m->hblank >> 8;
    t[5] = m->height;
    t[6] = m->vblank;
    t[7] = m->height >> 8 << 4 | m->vblank >> 8;
    t[8] = m->hfront;
    t[9] = m->hsync;
    t[10] = m->vfront << 4 | m->vsync;
    t[11] = 0;
}

static EFI_STATUS EFIAPI get_edid(EFI_EDID_OVERRIDE_PROTOCOL *this,
                                  EFI_HANDLE *child, UINT32 *flags,
                                  UINTN *size, UINT8 **data)
{
    UINT8 *edid = allocate(EDID_BYTES), sum = monitor->flaw == BAD_SUM;

    CHECK(protocol_on(*child, (EFI_GUID)EFI_DEVICE_PATH_PROTOCOL_GUID));
    boot->CopyMem(edid, discovered, EDID_BYTES);
    write_timing(edid + EDID_TIMING, monitor);
    for (int i = 0; i < EDID_BYTES - 1; i++) {
        sum += edid[i];
    }
    edid[EDID_BYTES - 1] = -sum;
    *flags = monitor->flaw == ONLY_IF_NONE ? DONT_OVERRIDE : 0;
    *size = EDID_BYTES - (monitor->flaw == CUT_SHORT);
    *data = edid;
    return EFI_SUCCESS;
}

/* As a platform may, this stands in other monitors for the one connected. */
static void check_other_monitors(void)
{
    EFI_GUID guid = EFI_EDID_OVERRIDE_PROTOCOL_GUID;
    EFI_EDID_OVERRIDE_PROTOCOL override = { get_edid };
    EFI_HANDLE handle = NULL;

    boot->InstallProtocolInterface(&handle, &guid, EFI_NATIVE_INTERFACE,
                                   &override);
    for (UINTN i = 0; i < ARRAY_SIZE(monitors); i++) {
        monitor = &monitors[i];
        CHECK(start(NULL) == EFI_SUCCESS);
        CHECK(is_discovered_edid(edid_discovered()));
        CHECK(is_discovered_edid(edid_active()) ==
              (monitor->flaw == ONLY_IF_NONE));
        show_first_mode(monitor->name);
        stop();
    }
    boot->UninstallProtocolInterface(handle, &guid, &override);
}

/* Unloading stops the card. The ROM's second image then brings it back. */
static void check_unload(void)
{
    UINT8 *rom = pci->RomImage, *image = rom + rom[2] * ROM_BLOCK_BYTES;

    CHECK(start(NULL) == EFI_SUCCESS);
    CHECK(boot->UnloadImage(driver) == EFI_SUCCESS);
    CHECK(!find_output());
    CHECK(start(NULL) == EFI_NOT_FOUND);

    image += *(UINT16 *)(image + ROM_EFI_OFFSET);
    CHECK(boot->LoadImage(FALSE, this_image, NULL, image,
                          rom + pci->RomSize - image, &driver) == EFI_SUCCESS);
    CHECK(boot->StartImage(driver, NULL, NULL) == EFI_SUCCESS);
}

void check_driver(void)
{
    if (!find_card()) {
        return;
    }
    check_edid();
    check_names();
    check_start_and_stop();
    check_no_monitor();
    check_other_monitors();
    check_unload();
    CHECK(boot->ConnectController(card, NULL, NULL, TRUE) == EFI_SUCCESS);
}
