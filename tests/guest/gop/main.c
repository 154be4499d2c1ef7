/*
 * check-gop.efi [modes] [long-fills] [arguments] [driver] [only-back]
 *
 * Reports go straight to the serial port, since the console would draw them on
 * the screen that is being checked. tests/guest/ovmf.py reads them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "check.h"

#define SERIAL_DATA   0x3f8
#define SERIAL_STATUS 0x3fd
#define SERIAL_EMPTY  0x20

EFI_HANDLE this_image;
EFI_BOOT_SERVICES *boot;
bool copies_only_back;

static SIMPLE_INPUT_INTERFACE *keyboard;
static UINTN checks;

static void put_char(char c)
{
    UINT8 status = 0;

    do {
        asm volatile("inb %w1, %0" : "=a"(status) : "d"(SERIAL_STATUS));
    } while (!(status & SERIAL_EMPTY));
    asm volatile("outb %0, %w1" : : "a"(c), "d"(SERIAL_DATA));
}

static void put_text(const char *text)
{
    while (*text) {
        put_char(*text++);
    }
}

static void put_number(UINTN number)
{
    if (number >= 10) {
        put_number(number / 10);
    }
    put_char('0' + number % 10);
}

/* The host answers with a key when it has looked at the machine. */
void report(const char *event, const UINTN *numbers, int count)
{
    EFI_INPUT_KEY key;
    UINTN index;

    put_text("<gop ");
    put_text(event);
    for (int i = 0; i < count; i++) {
        put_char(' ');
        put_number(numbers[i]);
    }
    put_text(">\r\n");
    while (EFI_ERROR(keyboard->ReadKeyStroke(keyboard, &key))) {
        boot->WaitForEvent(1, &keyboard->WaitForKey, &index);
    }
}

bool check(bool holds, const char *file, int line)
{
    checks++;
    if (!holds) {
        put_text("<gop failed ");
        put_text(file);
        put_char(':');
        put_number(line);
        put_text(">\r\n");
    }
    return holds;
}

void *allocate(UINTN bytes)
{
    void *memory = NULL;

    CHECK(boot->AllocatePool(EfiLoaderData, bytes, &memory) == EFI_SUCCESS);
    return memory;
}

void *protocol_on(EFI_HANDLE handle, EFI_GUID guid)
{
    void *protocol;

    return boot->HandleProtocol(handle, &guid, &protocol) ? NULL : protocol;
}

/* The console has the protocol too, but no device path. */
EFI_HANDLE find_output(void)
{
    EFI_GUID guid = EFI_GRAPHICS_OUTPUT_PROTOCOL_GUID;
    EFI_HANDLE handles[8];
    UINTN bytes = sizeof(handles);

    if (boot->LocateHandle(ByProtocol, &guid, NULL, &bytes, handles)) {
        return NULL;
    }
    for (UINTN i = 0; i < bytes / sizeof(handles[0]); i++) {
        if (protocol_on(handles[i], (EFI_GUID)EFI_DEVICE_PATH_PROTOCOL_GUID)) {
            return handles[i];
        }
    }
    return NULL;
}

Gop *find_gop(void)
{
    return protocol_on(find_output(),
                       (EFI_GUID)EFI_GRAPHICS_OUTPUT_PROTOCOL_GUID);
}

static bool is_asked_for(const char *word)
{
    EFI_LOADED_IMAGE *image =
        protocol_on(this_image, (EFI_GUID)EFI_LOADED_IMAGE_PROTOCOL_GUID);

    for (const CHAR16 *line = image->LoadOptions; line && *line; line++) {
        int i = 0;

        while (word[i] && word[i] == line[i]) {
            i++;
        }
        if (!word[i]) {
            return true;
        }
    }
    return false;
}

EFI_STATUS EFIAPI efi_main(EFI_HANDLE image, EFI_SYSTEM_TABLE *system)
{
    static const struct {
        const char *word;
        void (*run)(void);
    } parts[] = {
        { "modes", check_modes },
        { "long-fills", check_long_fills },
        { "arguments", check_arguments },
        { "driver", check_driver },
    };

    this_image = image;
    boot = system->BootServices;
    keyboard = system->ConIn;
    copies_only_back = is_asked_for("only-back");
    for (UINTN i = 0; i < ARRAY_SIZE(parts); i++) {
        if (is_asked_for(parts[i].word) && CHECK(find_gop())) {
            parts[i].run();
        }
    }
    report("done", &checks, 1);
    return EFI_SUCCESS;
}
