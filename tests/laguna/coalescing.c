/*
 * Tests of coalesced writes to the VGA's window, with a stand-in for KVM
 *
 * Like KVM, the stand-in learns the zones from a memory listener, and keeps the
 * writes to them in a queue until QEMU or the card asks for them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/display/laguna/card/card.h"
#include "system/runstate.h"
#include "machine.h"

#define WINDOW      0xa0000
#define WINDOW_SIZE 0x20000
#define SR7         0x07

static CLCard *card;
static uint64_t coalesced_bytes;
static int queued = -1;

static void zone_added(MemoryListener *listener, MemoryRegionSection *section,
                       hwaddr start, hwaddr size)
{
    if (memory_region_owner(section->mr) == OBJECT(card)) {
        g_assert_cmphex(start, >=, WINDOW);
        g_assert_cmphex(start + size, <=, WINDOW + WINDOW_SIZE);
        coalesced_bytes += size;
    }
}

static void zone_removed(MemoryListener *listener, MemoryRegionSection *section,
                         hwaddr start, hwaddr size)
{
    if (memory_region_owner(section->mr) == OBJECT(card)) {
        coalesced_bytes -= size;
    }
}

/* The linker sends the card's calls here. */
typeof(qemu_flush_coalesced_mmio_buffer)
    __wrap_qemu_flush_coalesced_mmio_buffer;

void __wrap_qemu_flush_coalesced_mmio_buffer(void)
{
    int value = queued;

    queued = -1;
    if (value >= 0) {
        bus_write(WINDOW, 1, value);
    }
}

static void set(unsigned port, uint8_t index, uint8_t value)
{
    cpu_outw(port, value << 8 | index);
}

static void set_planar_mode(void)
{
    machine_map(PCI_DEVICE(card));
    cpu_outb(VGA_MIS_W, 0xe3);
    set(VGA_SEQ_I, SR7, 0);
    set(VGA_SEQ_I, VGA_SEQ_PLANE_WRITE, 0x0f);
    set(VGA_SEQ_I, VGA_SEQ_MEMORY_MODE, 0x06);
    set(VGA_GFX_I, VGA_GFX_MISC, 0x05);
    set(VGA_GFX_I, VGA_GFX_BIT_MASK, 0xff);
}

static void check_only_planes_are_coalesced(void)
{
    set_planar_mode();
    g_assert_cmphex(coalesced_bytes, ==, WINDOW_SIZE);
    set(VGA_SEQ_I, SR7, 1);
    set(VGA_SEQ_I, VGA_SEQ_MEMORY_MODE, 0x0e);
    g_assert_true(card->legacy.banks.packed);
    g_assert_cmphex(coalesced_bytes, ==, 0);

    set_planar_mode();
    g_assert_cmphex(coalesced_bytes, ==, WINDOW_SIZE);
    config_write(PCI_DEVICE(card), PCI_COMMAND, 2, 0);
    g_assert_cmphex(coalesced_bytes, ==, 0);
}

/* QEMU empties the queue before any access to a region that has asked it to. */
static int check_handler_flushes(Object *child, void *count)
{
    MemoryRegion *mr = (void *)object_dynamic_cast(child, TYPE_MEMORY_REGION);

    if (mr && mr->opaque == card) {
        g_test_message("%s", memory_region_name(mr));
        g_assert_true(mr->flush_coalesced_mmio);
        ++*(unsigned *)count;
    }
    return 0;
}

static void check_handlers_flush(void)
{
    unsigned count = 0;

    set_planar_mode();
    object_child_foreach(OBJECT(card), check_handler_flushes, &count);
    g_assert_cmpuint(count, >=, 5);
}

static void refresh(void)
{
    graphic_hw_update(machine_console(PCI_DEVICE(card)));
}

static void refresh_text(void)
{
    static console_ch_t cells[160 * 100];

    graphic_hw_text_update(machine_console(PCI_DEVICE(card)), cells);
}

static void write_config(void)
{
    config_write(PCI_DEVICE(card), PCI_INTERRUPT_LINE, 1, 5);
}

/* Only the card: a change of the memory map would empty the queue too. */
static void reset(void)
{
    device_cold_reset(DEVICE(card));
}

static void stop(void)
{
    vm_stop(RUN_STATE_PAUSED);
}

static void check_nothing_overtakes_a_write(void)
{
    void (*const actions[])(void) = {
        refresh, refresh_text, write_config, reset, stop,
    };

    for (unsigned i = 0; i < ARRAY_SIZE(actions); i++) {
        set_planar_mode();
        queued = 0x10 + i;
        actions[i]();
        g_assert_cmphex(card->vram.bytes[0], ==, 0x10 + i);
    }
}

static void test_card(const void *device)
{
    static MemoryListener listener = {
        .name = "coalescing",
        .coalesced_io_add = zone_added,
        .coalesced_io_del = zone_removed,
    };
    g_autofree char *options = g_strconcat("-device ", device, ",id=card",
                                           NULL);

    machine_start(options);
    card = CL_CARD(machine_card("card"));
    config_write(PCI_DEVICE(card), PCI_COMMAND, 2, 0);
    memory_listener_register(&listener, &address_space_memory);
    check_only_planes_are_coalesced();
    check_handlers_flush();
    check_nothing_overtakes_a_write();
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/coalescing/laguna", "laguna", test_card);
    g_test_add_data_func("/coalescing/gd5446", "cirrus-gd5446", test_card);
    return g_test_run();
}
