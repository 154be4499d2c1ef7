/*
 * The names that the firmware's menus and shell show
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "gop.h"

static EFI_STATUS answer(const CHAR8 *language, CHAR16 **name, CHAR16 *english)
{
    if (!language || !name) {
        return EFI_INVALID_PARAMETER;
    }
    if (language[0] != 'e' || language[1] != 'n' || language[2] || !english) {
        return EFI_UNSUPPORTED;
    }
    *name = english;
    return EFI_SUCCESS;
}

static EFI_STATUS EFIAPI driver_name(EFI_COMPONENT_NAME2_PROTOCOL *this,
                                     CHAR8 *language, CHAR16 **name)
{
    return answer(language, name, L"Laguna Graphics Driver");
}

static EFI_STATUS EFIAPI controller_name(EFI_COMPONENT_NAME2_PROTOCOL *this,
                                         EFI_HANDLE controller,
                                         EFI_HANDLE child, CHAR8 *language,
                                         CHAR16 **name)
{
    if (!controller) {
        return EFI_INVALID_PARAMETER;
    }
    return answer(language, name,
                  controller != card.handle ? NULL
                  : !child ? L"Cirrus Logic Laguna"
                  : child == output_handle() ? L"Laguna Monitor Output" : NULL);
}

EFI_COMPONENT_NAME2_PROTOCOL component_names = {
    .GetDriverName = driver_name,
    .GetControllerName = controller_name,
    .SupportedLanguages = (CHAR8 *)"en",
};
