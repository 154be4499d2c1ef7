/*
 * MMIO and interrupts, for 16-bit code
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/data-area.h"
#include "common/vga.h"

/*
 * Virtual-8086 mode and emulators reach only the first megabyte, so the BAR
 * borrows A0000h while the VGA's window keeps to B8000h. A system under the
 * BIOS may serve interrupts meanwhile, so callers close it soon.
 */
void mmio_open(MmioWindow *window, u8 bar)
{
    window->bar = bar;
    window->address = config_read(bar);
    window->gr_index = inb(GR_PORT);
    window->gr_misc = vga_read(GR_MISC);
    vga_write(GR_MISC, window->gr_misc | GR_MISC_MAP_B8000);
    config_write(bar, SEGMENT_GRAPHICS << 4);
}

void mmio_close(const MmioWindow *window)
{
    config_write(window->bar, window->address);
    vga_write(GR_MISC, window->gr_misc);
    outb(window->gr_index, GR_PORT);
}

u32 mmio_read(u32 offset, int size)
{
    Far from = FAR(SEGMENT_GRAPHICS, offset);

    return size == sizeof(u8) ? far_read8(from) :
           size == sizeof(u16) ? far_read16(from) : far_read32(from);
}

void mmio_write(u32 offset, int size, u32 value)
{
    Far to = FAR(SEGMENT_GRAPHICS, offset);

    if (size == sizeof(u8)) {
        far_write8(to, value);
    } else if (size == sizeof(u16)) {
        far_write16(to, value);
    } else {
        far_write32(to, value);
    }
}

u8 probe_read(u32 offset)
{
    return far_read8(FAR(SEGMENT_COLOUR, offset));
}

void probe_write(u32 offset, u8 value)
{
    far_write8(FAR(SEGMENT_COLOUR, offset), value);
}

void probe_fill(u32 offset, u32 bytes, int ones)
{
    far_fill(FAR(SEGMENT_COLOUR, offset), ones ? ~0u : 0, bytes / sizeof(u32));
}

/*
 * A handler may call INT 10h itself, as a mouse driver's does. That call must
 * not start again at the top of the BIOS's own stack, which this one is using.
 */
void allow_interrupts(void)
{
    u8 flags = far_read8(BDA_STACK_FLAGS);

    far_write8(BDA_STACK_FLAGS, flags & ~BF_EXTRA_STACK);
    asm volatile("sti; nop; cli; cld" : : : "memory");
    far_write8(BDA_STACK_FLAGS, flags);
}
