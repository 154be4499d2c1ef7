/*
 * Finding the card, and reaching its configuration space
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/card.h"
#include "common/vga-regs.h"
#include "vgabios.h"
#include "vgautil.h"

#define CONFIG_ADDRESS_PORT 0xcf8
#define CONFIG_DATA_PORT    0xcfc
#define CONFIG_ENABLE       0x80000000
#define LAST_FUNCTION       0xffff
#define CLASS_VGA           0x0300

static u16 found_device_id VAR16;
static u32 found_memory VAR16;

/* Returns the address that the program, or a system under it, had chosen. */
static u32 config_select(u8 offset)
{
    u32 before = inl(CONFIG_ADDRESS_PORT);

    outl(CONFIG_ENABLE | GET_GLOBAL(VgaBDF) << 8 | offset, CONFIG_ADDRESS_PORT);
    return before;
}

u32 config_read(u8 offset)
{
    u32 before = config_select(offset);
    u32 value = inl(CONFIG_DATA_PORT);

    outl(before, CONFIG_ADDRESS_PORT);
    return value;
}

void config_write(u8 offset, u32 value)
{
    u32 before = config_select(offset);

    outl(value, CONFIG_DATA_PORT);
    outl(before, CONFIG_ADDRESS_PORT);
}

static int is_active_vga(void)
{
    return (u16)config_read(CONFIG_ID) == CONFIG_VGA_VID &&
           config_read(CONFIG_CLASS_REVISION) >> 16 == CLASS_VGA &&
           config_read(CONFIG_COMMAND) & CONFIG_COMMAND_DECODE;
}

/* A ROM that does not come from the card's BAR is not told where that is. */
int card_find(int (*is_ours)(u16 device_id))
{
    int given = GET_GLOBAL(VgaBDF);

    for (int bdf = given < 0 ? 0 : given; bdf <= LAST_FUNCTION; bdf++) {
        SET_VGA(VgaBDF, bdf);
        barrier();
        SET_VGA(found_device_id, config_read(CONFIG_ID) >> 16);
        barrier();
        if (is_active_vga() && is_ours(card_device_id())) {
            return 1;
        }
    }
    return 0;
}

void card_note_memory(u32 bytes)
{
    SET_VGA(found_memory, bytes);
}

u16 card_device_id(void)
{
    return GET_GLOBAL(found_device_id);
}

u32 card_memory(void)
{
    return GET_GLOBAL(found_memory);
}

/* The upper half is the status, where a written 1 would clear a bit. */
void card_enable(int on)
{
    u16 command = config_read(CONFIG_COMMAND) & ~CONFIG_COMMAND_DECODE;

    config_write(CONFIG_COMMAND, command | (on ? CONFIG_COMMAND_DECODE : 0));
}
