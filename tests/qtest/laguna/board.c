/*
 * For the qtests: the PCI bus of a PC, a PowerPC machine or Arm's virt
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "qemu/units.h"
#include "board.h"

#define BAR_SPACING       (32 * MiB)
#define VGA_WINDOW_START  0xa0000
#define VGA_WINDOW_END    0xc0000
#define CONFIG_ADDRESS    0xcf8
#define CONFIG_DATA       0xcfc
#define CONFIG_ENABLE     0x80000000
#define PIIX_SLOT         1
#define PIIX_IRQ_ROUTES   0x60
#define SECOND_PIC        0xa0
#define SECOND_PIC_LEVELS 0x4d1
#define READ_REQUESTS     0x0a
#define GIC_PENDING       0x08000204 /* interrupts 32 to 63 */

typedef struct Board {
    const char *options;
    uint64_t ports;  /* where port 0 is in memory; 0 if it is a port */
    uint64_t ecam;   /* 0 if configuration is by way of the ports */
    uint64_t memory; /* where the bus's address 0 is */
    uint32_t lowest; /* of the bus's addresses that the processor reaches */
    uint32_t bars;
    unsigned irq;    /* of every slot at the PIC, or of slot 0 at the GIC */
} Board;

static const Board pc = { "-m 16 -net none", .bars = 0xc0000000, .irq = 11 };

/* IBM's RS/6000 40p, which is big-endian. Its firmware never runs here. */
static const Board prep = {
    "-machine 40p -nodefaults -m 16 -bios vgabios-laguna.bin",
    .ports = 0x80000000, .memory = 0xc0000000, .bars = 0x10000000, .irq = 15,
};

static const Board virt = {
    "-machine virt,highmem=off -nodefaults -m 16",
    .ports = 0x3eff0000, .ecam = 0x3f000000, .lowest = 0x10000000,
    .bars = 0x10000000, .irq = 3,
};

static const Board *board(void)
{
    const char *arch = qtest_get_arch();

    if (g_str_has_prefix(arch, "ppc")) {
        return &prep;
    }
    return g_str_equal(arch, "arm") || g_str_equal(arch, "aarch64") ? &virt
                                                                    : &pc;
}

bool board_is_pc(void)
{
    return board() == &pc;
}

bool board_has_vga_window(void)
{
    return !board()->lowest;
}

const char *board_options(void)
{
    return board()->options;
}

const char *board_bus_path(void)
{
    return board() == &prep ? "pci.0" : "0000:00";
}

uint8_t board_empty_port(void)
{
    return board() == &prep ? 0 : 0xff;
}

uint32_t board_bar_address(unsigned slot, unsigned bar)
{
    return board()->bars + (2 * slot + bar) * BAR_SPACING;
}

uint64_t board_address(uint32_t address)
{
    if (address < board()->lowest) {
        /* Any other address there is a test's mistake. */
        g_assert(address >= VGA_WINDOW_START && address < VGA_WINDOW_END);
        g_test_message("this machine has no way to the VGA's window");
        exit(EXIT_SKIPPED);
    }
    return board()->memory + address;
}

/* Between the processor's byte order and the bus's */
static uint64_t swapped(QTestState *qts, uint64_t value, unsigned size)
{
    return qtest_big_endian(qts) ? bswap64(value) >> (64 - 8 * size) : value;
}

static uint32_t load(QTestState *qts, uint64_t at, unsigned size)
{
    return swapped(qts, size == 1 ? qtest_readb(qts, at) :
                        size == 2 ? qtest_readw(qts, at) : qtest_readl(qts, at),
                   size);
}

static void store(QTestState *qts, uint64_t at, unsigned size, uint64_t value)
{
    value = swapped(qts, value, size);
    if (size == 1) {
        qtest_writeb(qts, at, value);
    } else if (size == 2) {
        qtest_writew(qts, at, value);
    } else if (size == 4) {
        qtest_writel(qts, at, value);
    } else {
        qtest_writeq(qts, at, value);
    }
}

uint32_t board_read(QTestState *qts, uint32_t address, unsigned size)
{
    return load(qts, board_address(address), size);
}

void board_write(QTestState *qts, uint32_t address, unsigned size,
                 uint64_t value)
{
    store(qts, board_address(address), size, value);
}

uint32_t board_in(QTestState *qts, unsigned port, unsigned size)
{
    if (board()->ports) {
        return load(qts, board()->ports + port, size);
    }
    return size == 1 ? qtest_inb(qts, port) :
           size == 2 ? qtest_inw(qts, port) : qtest_inl(qts, port);
}

void board_out(QTestState *qts, unsigned port, unsigned size, uint32_t value)
{
    if (board()->ports) {
        store(qts, board()->ports + port, size, value);
    } else if (size == 1) {
        qtest_outb(qts, port, value);
    } else if (size == 2) {
        qtest_outw(qts, port, value);
    } else {
        qtest_outl(qts, port, value);
    }
}

static uint64_t ecam_address(unsigned slot, unsigned offset)
{
    return board()->ecam + (slot << 15) + offset;
}

static unsigned config_port(QTestState *qts, unsigned slot, unsigned offset)
{
    board_out(qts, CONFIG_ADDRESS, 4,
              CONFIG_ENABLE | slot << 11 | (offset & ~3));
    return CONFIG_DATA + offset % 4;
}

uint32_t board_config_read(QTestState *qts, unsigned slot, unsigned offset,
                           unsigned size)
{
    return board()->ecam ? load(qts, ecam_address(slot, offset), size)
                         : board_in(qts, config_port(qts, slot, offset), size);
}

void board_config_write(QTestState *qts, unsigned slot, unsigned offset,
                        unsigned size, uint32_t value)
{
    if (board()->ecam) {
        store(qts, ecam_address(slot, offset), size, value);
    } else {
        board_out(qts, config_port(qts, slot, offset), size, value);
    }
}

void board_route_irqs(QTestState *qts)
{
    if (board_is_pc()) {
        board_config_write(qts, PIIX_SLOT, PIIX_IRQ_ROUTES, 4,
                           0x01010101 * pc.irq);
    }
    if (board() != &virt) {
        board_out(qts, SECOND_PIC_LEVELS, 1, 1 << board()->irq % 8);
    }
}

bool board_irq_is_raised(QTestState *qts, unsigned slot)
{
    if (board() == &virt) {
        return load(qts, GIC_PENDING, 4) >> (virt.irq + slot % 4) & 1;
    }
    board_out(qts, SECOND_PIC, 1, READ_REQUESTS);
    return board_in(qts, SECOND_PIC, 1) >> board()->irq % 8 & 1;
}
