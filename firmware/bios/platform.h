/*
 * All that common/ and the back ends need of the firmware around them
 *
 * This is the BIOS's version, for 16-bit code in SeaBIOS's frame.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_PLATFORM_H
#define BIOS_PLATFORM_H

#include "biosvar.h"
#include "string.h"
#include "types.h" /* u8, u16, u32, NULL, ARRAY_SIZE, ALIGN, DIV_ROUND_UP */
#include "x86.h"   /* inb(port), outb(value, port), outw(value, port) */

/* A table is marked ROM_DATA, and read only through these two. */
#define ROM_DATA VAR16
#define ROM_READ(number)                                        \
    (sizeof(number) == 1 ? GET_GLOBAL(*(u8 *)&(number)) :       \
     sizeof(number) == 2 ? GET_GLOBAL(*(u16 *)&(number))        \
                         : GET_GLOBAL(*(u32 *)&(number)))
void rom_copy(void *to, const void *from_rom, u32 bytes);

/* The card's configuration space, in aligned dwords */
u16 card_device_id(void);
u32 config_read(u8 offset);
void config_write(u8 offset, u32 value);

/* The registers of the BAR at offset @bar answer from open to close. */
typedef struct MmioWindow {
    u32 address;
    u8 bar;
    u8 gr_misc;
    u8 gr_index;
} MmioWindow;

void mmio_open(MmioWindow *window, u8 bar);
void mmio_close(const MmioWindow *window);
u32 mmio_read(u32 offset, int size);
void mmio_write(u32 offset, int size, u32 value);

/* The first bytes of the present bank, between vga_probe_begin() and its end */
u8 probe_read(u32 offset);
void probe_write(u32 offset, u8 value);
/* Only the GD5446's back end needs this one. */
void probe_fill(u32 offset, u32 bytes, int ones);

/* Long waits call this in each turn, never with MMIO open. */
void allow_interrupts(void);

#endif
