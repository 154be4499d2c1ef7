/*
 * All that common/ and the back end need of the firmware around them
 *
 * This is the UEFI driver's version. bios/platform.h describes each name.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef UEFI_PLATFORM_H
#define UEFI_PLATFORM_H

#include <stddef.h>
#include <stdint.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;

#define ARRAY_SIZE(array)          (sizeof(array) / sizeof((array)[0]))
#define DIV_ROUND_UP(number, unit) (((number) + (unit) - 1) / (unit))
#define ALIGN(number, unit)        (DIV_ROUND_UP(number, unit) * (unit))

void *memcpy(void *to, const void *from, size_t bytes);
void *memset(void *to, int value, size_t bytes);

#define ROM_DATA
#define ROM_READ(number) (number)
#define rom_copy         memcpy

u8 inb(u16 port);
void outb(u8 value, u16 port);
void outw(u16 value, u16 port);

u16 card_device_id(void);
u32 config_read(u8 offset);
void config_write(u8 offset, u32 value);

/* The registers are always within reach, so nothing has to be put back. */
typedef struct MmioWindow {
} MmioWindow;

void mmio_open(MmioWindow *window, u8 bar);
u32 mmio_read(u32 offset, int size);
void mmio_write(u32 offset, int size, u32 value);

static inline void mmio_close(const MmioWindow *window)
{
}

u8 probe_read(u32 offset);
void probe_write(u32 offset, u8 value);

/* They are never off. */
static inline void allow_interrupts(void)
{
}

#endif
