/*
 * Reading and writing the VGA's registers, singly and in sets
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "common/vga.h"

static const VgaSetting probe_mode[] ROM_DATA = {
    SET(SR_CLOCKING, SR_CLOCKING_SCREEN_OFF),
    SET(SR_MAP_MASK, SR_MAP_MASK_ALL),
    SET(SR_MEMORY_MODE, SR_MEMORY_MODE_CHAIN_4),
    SET(SR_EXTENDED_MODE, SR_EXTENDED_MODE_PACKED),
    SET(GR_MISC, GR_MISC_MAP_B8000 | GR_MISC_GRAPHICS),
    SET(GR_OFFSET_0, 0),
    SET(GR_EXTENSIONS, 0),
};

_Static_assert(ARRAY_SIZE(probe_mode) == sizeof(VgaProbe), "a byte for each");

u16 vga_crtc_port(void)
{
    return inb(MISC_READ_PORT) & MISC_COLOUR_PORTS ? CR_PORT
                                                   : CR_PORT - MONO_PORTS_BELOW;
}

/* This also makes the attribute controller expect an index. */
u8 vga_status(void)
{
    return inb(vga_crtc_port() + STATUS1_PORT - CR_PORT);
}

void vga_use_colour_ports(void)
{
    outb(inb(MISC_READ_PORT) | MISC_COLOUR_PORTS | MISC_MEMORY_ENABLE,
         MISC_WRITE_PORT);
}

static u16 port_of(u32 reg)
{
    return reg >> 8 == CR_PORT ? vga_crtc_port() : reg >> 8;
}

u8 vga_read(u32 reg)
{
    u16 port = port_of(reg);

    outb(INDEX_OF(reg), port);
    return inb(port + 1);
}

void vga_write(u32 reg, u8 value)
{
    outw(value << 8 | INDEX_OF(reg), port_of(reg));
}

void vga_change(u32 reg, u8 mask, u8 value)
{
    vga_write(reg, (vga_read(reg) & ~mask) | (value & mask));
}

u8 vga_attribute_index(void)
{
    vga_status();
    return inb(AR_PORT);
}

/* The controller is left expecting another index. */
void vga_set_attribute_index(u8 index)
{
    vga_status();
    outb(index, AR_PORT);
    vga_status();
}

/*
 * Returns the index from before. Only the palette needs the display off, so
 * nothing else flickers.
 */
static u8 select_attribute(u8 index)
{
    u8 before = vga_attribute_index();

    outb(index < AR_PALETTE_ENTRIES ? index : index | (before & ARX_DISPLAY_ON),
         AR_PORT);
    return before;
}

u8 vga_attribute(u8 index)
{
    u8 before = select_attribute(index);
    u8 value = inb(AR_PORT + 1);

    vga_set_attribute_index(before);
    return value;
}

void vga_change_attribute(u8 index, u8 mask, u8 value)
{
    u8 before = select_attribute(index);

    outb((inb(AR_PORT + 1) & ~mask) | (value & mask), AR_PORT);
    vga_set_attribute_index(before);
}

static void store_range(u32 first, u8 *values, int count)
{
    for (int i = 0; i < count; i++) {
        values[i] = vga_read(first + i);
    }
}

static void load_range(u32 first, const u8 *values, int count)
{
    u16 port = port_of(first);

    for (int i = 0; i < count; i++) {
        outw(values[i] << 8 | INDEX_OF(first + i), port);
    }
}

void vga_store(VgaRegisters *regs)
{
    vga_set_attribute_index(0);
    for (u32 i = 0; i < sizeof(regs->ar); i++) {
        regs->ar[i] = vga_attribute(i);
    }
    regs->misc = inb(MISC_READ_PORT);
    store_range(SR(1), regs->sr, sizeof(regs->sr));
    store_range(CR(0), regs->cr, sizeof(regs->cr));
    store_range(GR(0), regs->gr, sizeof(regs->gr));
}

void vga_load(const VgaRegisters *regs)
{
    vga_status();
    for (u32 i = 0; i < sizeof(regs->ar); i++) {
        outb(i, AR_PORT);
        outb(regs->ar[i], AR_PORT);
    }
    outb(AR_COLOUR_SELECT, AR_PORT);
    outb(0, AR_PORT);

    outb(regs->misc, MISC_WRITE_PORT);
    vga_write(SR_RESET, SR_RESET_RUN);
    load_range(SR(1), regs->sr, sizeof(regs->sr));
    load_range(GR(0), regs->gr, sizeof(regs->gr));
    /* This unlocks CR0 to CR7. */
    vga_write(CR_VSYNC_END, 0);
    load_range(CR(0), regs->cr, sizeof(regs->cr));
}

static u32 register_of(const VgaSetting *setting)
{
    return ROM_READ(setting->port) << 8 | ROM_READ(setting->index);
}

void vga_apply(const VgaSetting *table, int count)
{
    for (; count; count--, table++) {
        u8 mask = ROM_READ(table->mask), value = ROM_READ(table->value);

        if (mask == 0xff) {
            vga_write(register_of(table), value);
        } else if (mask) {
            vga_change(register_of(table), mask, value);
        }
    }
}

void vga_save(const VgaSetting *table, int count, u8 *values)
{
    for (int i = 0; i < count; i++) {
        values[i] = vga_read(register_of(&table[i]));
    }
}

void vga_restore(const VgaSetting *table, int count, const u8 *values)
{
    for (int i = 0; i < count; i++) {
        vga_write(register_of(&table[i]), values[i]);
    }
}

void vga_probe_begin(VgaProbe *probe)
{
    vga_save(probe_mode, ARRAY_SIZE(probe_mode), probe->before);
    vga_apply(probe_mode, ARRAY_SIZE(probe_mode));
}

void vga_probe_end(const VgaProbe *probe)
{
    vga_restore(probe_mode, ARRAY_SIZE(probe_mode), probe->before);
}
