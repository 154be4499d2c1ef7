/*
 * Reading and writing the VGA's registers, singly and in sets
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef COMMON_VGA_H
#define COMMON_VGA_H

#include "platform.h"
#include "common/vga-regs.h"

#define MEGABYTE (1024 * 1024)

/* Bits @first and up of @value, @count of them, moved to bit @to */
static inline u32 move_bits(u32 value, int first, int count, int to)
{
    return (value >> first & ((1 << count) - 1)) << to;
}

u16 vga_crtc_port(void);
u8 vga_status(void);
void vga_use_colour_ports(void);

/* @reg is a name such as SR_CLOCKING. The CRTC is found at either address. */
u8 vga_read(u32 reg);
void vga_write(u32 reg, u8 value);
void vga_change(u32 reg, u8 mask, u8 value);

u8 vga_attribute_index(void);
void vga_set_attribute_index(u8 index);
u8 vga_attribute(u8 index);
void vga_change_attribute(u8 index, u8 mask, u8 value);

/* The order is that of the BIOS's parameter table. */
typedef struct VgaRegisters {
    u8 sr[4]; /* from SR1 */
    u8 misc;
    u8 cr[25];
    u8 ar[20];
    u8 gr[9];
} VgaRegisters;

#define SR_IN(regs, reg) ((regs)->sr[INDEX_OF(reg) - 1])
#define GR_IN(regs, reg) ((regs)->gr[INDEX_OF(reg)])
#define CR_IN(regs, reg) ((regs)->cr[INDEX_OF(reg)])

/* Both leave the display off, until ARX_DISPLAY_ON is next written. */
void vga_store(VgaRegisters *regs);
void vga_load(const VgaRegisters *regs);

/* A line of a table in ROM_DATA, which sets the bits @mask of a register */
typedef struct VgaSetting {
    u16 port;
    u8 index;
    u8 mask;
    u8 value;
} __attribute__((packed)) VgaSetting;

#define SET_BITS(reg, mask, value) { (reg) >> 8, INDEX_OF(reg), mask, value }
#define SET(reg, value)            SET_BITS(reg, 0xff, value)
#define ONLY_SAVE(reg)             SET_BITS(reg, 0, 0)

void vga_apply(const VgaSetting *table, int count);
void vga_save(const VgaSetting *table, int count, u8 *values);
void vga_restore(const VgaSetting *table, int count, const u8 *values);

/* Makes B8000h show plain bytes of memory, from address 0. */
typedef struct VgaProbe {
    u8 before[7];
} VgaProbe;

void vga_probe_begin(VgaProbe *probe);
void vga_probe_end(const VgaProbe *probe);

#endif
