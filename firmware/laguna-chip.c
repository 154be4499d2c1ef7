/*
 * Finding the chip, and reaching its memory-mapped registers
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "laguna-internal.h"

#define BAR_ADDRESS_MASK (~0xfu)
#define MHZ              1000000

typedef struct Chip {
    u16 device_id;
    u8 bit;
    u8 mmio_bar;
    u8 memory_bar;
    u8 max_mhz[4]; /* at 1 to 4 bytes a pixel */
} Chip;

static Chip laguna_chips[] VAR16 = {
    { 0x00d0, GD5462, PCI_BASE_ADDRESS_0, PCI_BASE_ADDRESS_1,
      { 170, 135, 135, 85 } },
    { 0x00d4, GD5464, PCI_BASE_ADDRESS_0, PCI_BASE_ADDRESS_1,
      { 250, 170, 170, 135 } },
    { 0x00d6, GD5465, PCI_BASE_ADDRESS_1, PCI_BASE_ADDRESS_0,
      { 250, 170, 170, 135 } },
};

static Chip laguna_chip VAR16;

int laguna_is(int chips)
{
    return GET_GLOBAL(laguna_chip.bit) & chips;
}

u32 laguna_max_clock_hz(int bytes_per_pixel)
{
    return GET_GLOBAL(laguna_chip.max_mhz[bytes_per_pixel - 1]) * MHZ;
}

/* Read each time, since an operating system may move it. */
u32 laguna_frame_buffer(void)
{
    return pci_config_readl(GET_GLOBAL(VgaBDF),
                            GET_GLOBAL(laguna_chip.memory_bar)) &
           BAR_ADDRESS_MASK;
}

/*
 * Virtual-8086 mode and emulators reach only the first megabyte, so the MMIO
 * BAR borrows A0000h while the VGA's window keeps to B8000h. Interrupts are
 * off throughout the BIOS, so no driver sees the BAR move.
 */
void laguna_mmio_open(MmioWindow *window)
{
    u16 bdf = GET_GLOBAL(VgaBDF);
    u8 bar = GET_GLOBAL(laguna_chip.mmio_bar);

    window->gr_index = inb(GR_PORT);
    window->gr_misc = stdvga_grdc_read(GR_MISC);
    window->bar = pci_config_readl(bdf, bar);
    stdvga_grdc_write(GR_MISC, window->gr_misc | GR_MISC_MAP_B8000);
    pci_config_writel(bdf, bar, SEG_GRAPH << 4);
}

void laguna_mmio_close(const MmioWindow *window)
{
    pci_config_writel(GET_GLOBAL(VgaBDF), GET_GLOBAL(laguna_chip.mmio_bar),
                      window->bar);
    stdvga_grdc_write(GR_MISC, window->gr_misc);
    outb(window->gr_index, GR_PORT);
}

/* The barriers stop the compiler from merging or dropping accesses. */
u32 laguna_mmio_read(u32 offset, int size)
{
    u32 value;

    barrier();
    if (size == sizeof(u8)) {
        value = GET_FARVAR(SEG_GRAPH, *(u8 *)offset);
    } else if (size == sizeof(u16)) {
        value = GET_FARVAR(SEG_GRAPH, *(u16 *)offset);
    } else {
        value = GET_FARVAR(SEG_GRAPH, *(u32 *)offset);
    }
    asm volatile("" : : "r"(value) : "memory");
    return value;
}

void laguna_mmio_write(u32 offset, int size, u32 value)
{
    barrier();
    if (size == sizeof(u8)) {
        SET_FARVAR(SEG_GRAPH, *(u8 *)offset, value);
    } else if (size == sizeof(u16)) {
        SET_FARVAR(SEG_GRAPH, *(u16 *)offset, value);
    } else {
        SET_FARVAR(SEG_GRAPH, *(u32 *)offset, value);
    }
    barrier();
}

static int identify_chip(void)
{
    int bdf = GET_GLOBAL(VgaBDF);

    for (int i = 0; bdf >= 0 && i < ARRAY_SIZE(laguna_chips); i++) {
        if (pci_config_readw(bdf, PCI_DEVICE_ID) ==
            GET_GLOBAL(laguna_chips[i].device_id)) {
            memcpy_far(get_global_seg(), &laguna_chip, get_global_seg(),
                       &laguna_chips[i], sizeof(Chip));
            return 0;
        }
    }
    return -1;
}

/* This also runs on waking from sleep, when the ROM is no longer writable. */
int laguna_setup(void)
{
    MmioWindow window;
    int megabytes;

    if (!GET_GLOBAL(HaveRunInit) && identify_chip()) {
        return -1;
    }
    stdvga_setup();
    laguna_mmio_open(&window);
    megabytes = laguna_rambus_init();
    laguna_mmio_close(&window);
    if (!megabytes) {
        return -1;
    }
    stdvga_sequ_write(SR_MEMORY_SIZE, megabytes - 1);

    if (!GET_GLOBAL(HaveRunInit)) {
        SET_VGA(VBE_total_memory, megabytes * MEGABYTE);
        SET_VGA(VBE_framebuffer, laguna_frame_buffer());
        SET_VGA(VBE_win_granularity, WINDOW_BYTES / 1024);
        SET_VGA(VBE_capabilities, VBE_CAPABILITY_8BIT_DAC);
    }
    return 0;
}
