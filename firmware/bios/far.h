/*
 * Memory outside the stack's segment
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_FAR_H
#define BIOS_FAR_H

#include "platform.h"

/* A segment in the high half, and an offset in the low one */
typedef u32 Far;

#define FAR(segment, offset) ((Far)(segment) << 16 | (u16)(u32)(offset))
#define ON_STACK(pointer)    FAR(GET_SEG(SS), pointer)
#define IN_ROM(pointer)      FAR(get_global_seg(), pointer)
#define IN_BDA(field) FAR(SEG_BDA, offsetof(struct bios_data_area_s, field))
#define VECTOR(number)       FAR(SEG_IVT, (number) * sizeof(Far))
#define FIELD_OF(far, type, field) ((far) + offsetof(type, field))

#define SEGMENT_GRAPHICS 0xa000
#define SEGMENT_MONO     0xb000
#define SEGMENT_COLOUR   0xb800

u8 far_read8(Far from);
u16 far_read16(Far from);
u32 far_read32(Far from);
void far_write8(Far to, u8 value);
void far_write16(Far to, u16 value);
void far_write32(Far to, u32 value);
void far_change8(Far to, u8 mask, u8 value);

void far_copy(Far to, Far from, u32 bytes);
void far_load(void *to, Far from, u32 bytes);
void far_store(Far to, const void *from, u32 bytes);
void far_fill(Far to, u32 dword, u32 dwords);

#endif
