# SPDX-License-Identifier: LGPL-3.0-only
# SeaBIOS's Makefile includes this. CHIP is the folder of one back end.

OUR_FOLDERS = firmware/common firmware/$(CHIP) firmware/bios
DIRS += $(OUR_FOLDERS)
OUR_HEADERS = -Ifirmware -Ifirmware/bios -Ifirmware/$(CHIP) -Ivgasrc
CFLAGS32FLAT += $(OUR_HEADERS)
# The image must leave room in the ROM for the UEFI driver.
CFLAGS16 += $(OUR_HEADERS) -malign-data=abi -fno-move-loop-invariants
SRCVGA = src/string.c src/hw/pci.c src/hw/serialio.c src/output.c \
    vgasrc/vgainit.c vgasrc/vgafonts.c \
    $(sort $(wildcard $(addsuffix /*.c,$(OUR_FOLDERS))))
