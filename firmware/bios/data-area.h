/*
 * The video variables of the BIOS data area, and the interrupt vectors
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_DATA_AREA_H
#define BIOS_DATA_AREA_H

#include "bios/far.h"
#include "vgabios.h"

#define BDA_SIZE(field) FIELD_SIZEOF(struct bios_data_area_s, field)
#define BDA(field)                                              \
    (BDA_SIZE(field) == 1 ? far_read8(IN_BDA(field)) :          \
     BDA_SIZE(field) == 2 ? far_read16(IN_BDA(field))           \
                          : far_read32(IN_BDA(field)))
#define BDA_SET(field, value)                                   \
    (BDA_SIZE(field) == 1 ? far_write8(IN_BDA(field), (u8)(value)) \
                          : far_write16(IN_BDA(field), value))

/* SeaVGABIOS's entry code reads the first of these. */
#define BDA_STACK_FLAGS FAR(SEG_BDA, VGA_CUSTOM_BDA)
#define BDA_VBE_FLAGS   FIELD_OF(BDA_STACK_FLAGS, struct vga_bda_s, vbe_mode)

/* In video_ctl */
#define CTL_LITERAL_CURSOR   0x01
#define CTL_MONOCHROME       0x02
#define CTL_256KB            0x60
#define CTL_NOT_CLEARED      0x80

/* In modeset_ctl */
#define MODESET_GREY         0x02
#define MODESET_KEEP_PALETTE 0x08
#define MODESET_400_LINES    0x10
#define MODESET_200_LINES    0x80

/* In video_switches, video_msr, video_pal and equipment_list_flags */
#define SWITCHES             0x0f
#define SWITCHES_200_LINES   0x08
#define SWITCHES_ENHANCED    0x09
#define MSR_BLINK            0x20
#define PAL_BACKGROUND       0x1f
#define PAL_SET              0x20
#define EQUIPMENT_MONO       0x30
#define EQUIPMENT_COLOUR     0x20

#define PAGES                8

#define VECTOR_PRINT_SCREEN  VECTOR(0x05)
#define VECTOR_VIDEO         VECTOR(0x10)
#define VECTOR_UPPER_FONT    VECTOR(0x1f)
#define VECTOR_OLD_VIDEO     VECTOR(0x42)
#define VECTOR_FONT          VECTOR(0x43)

#endif
