/*
 * QTests: the host's ways into memory
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

static void test_power_down(void)
{
    g_autoptr(Card) c = card_open("");

    poke(c, 0, BYTES(1));
    set_gr(c, 0x0e, 0x10);
    poke(c, 0, BYTES(3));
    bus_w8(c, VGA_WINDOW, 4);
    set_gr(c, 0x0e, 0);
    assert_memory(c, 0, BYTES(1));
}

static void draw_glyph(Card *c)
{
    run_blit(c, BLIT(8, 4, .mode = FROM_HOST | EXPAND));
    g_assert_false(is_ram(c, c->memory));
    poke(c, 0, BYTES(1, 2, 3, 4));
}

/* A run of blits leaves the map alone, and its end needs no access. */
static void test_ram_again(void)
{
    g_autoptr(Card) c = card_open("");

    for (unsigned i = 0; i < 20; i++) {
        draw_glyph(c);
        step(c, MS / 2);
        g_assert_false(is_ram(c, c->memory));
    }
    step(c, 3 * MS / 2);
    g_assert_true(is_ram(c, c->memory));
    g_assert_true(is_ram(c, c->memory + 4 * MiB - 1));
    g_assert_true(is_ram(c, VGA_WINDOW));

    /* A blit that waits for a long time, and is then given up */
    run_blit(c, BLIT(4, .mode = FROM_HOST));
    step(c, 10 * MS);
    g_assert_false(is_ram(c, c->memory));
    w8(c, BLT_CONTROL, RESET);
    step(c, 2 * MS);
    g_assert_true(is_ram(c, c->memory));
}

/* This is the default with KVM. */
static void test_ram_at_once(void)
{
    g_autoptr(Card) c = card_open_bare(",x-eager-ram=on");

    g_assert_true(is_ram(c, c->memory));
    set_depth(c, 8);
    for (unsigned i = 0; i < 50; i++) {
        draw_glyph(c);
        g_assert_true(is_ram(c, c->memory));
    }
}

static void test_swapping(void)
{
    g_autoptr(Card) c = card_open("");

    bus_w32(c, APERTURE(c, 1), 0x04030201);
    bus_w32(c, APERTURE(c, 2) + 4, 0x04030201);
    bus_w16(c, APERTURE(c, 2) + 8, 0x0201);
    bus_w8(c, APERTURE(c, 1) + 12, 9);
    assert_memory(c, 0, BYTES(2, 1, 4, 3, 4, 3, 2, 1, 0, 0, 2, 1, 0, 9));
    assert_hex(bus_r32(c, APERTURE(c, 1) + 4), 0x02010403);
    assert_hex(bus_r32(c, APERTURE(c, 2)), 0x02010403);
}

static void test_banks(void)
{
    g_autoptr(Card) c = card_open("");

    set_gr(c, 0x09, 0x13);
    bus_w8(c, VGA_WINDOW + 0x8001, 1);
    assert_memory(c, 0x1b001, BYTES(1));

    set_gr(c, 0x0a, 0xf0);
    set_gr(c, 0x0b, 0x21);
    bus_w8(c, VGA_WINDOW + 2, 2);
    bus_w8(c, VGA_WINDOW + 0x8003, 3);
    assert_memory(c, 0x13 * 16 * KiB + 2, BYTES(2));
    assert_memory(c, 0xf0 * 16 * KiB + 3, BYTES(3));

    /* Unchained, a byte goes to each plane. */
    set_gr(c, 0x0b, 0);
    set_gr(c, 0x09, 0);
    set_gr(c, 0x08, 0xff);
    set_sr(c, 0x04, 0x06);
    set_sr(c, 0x02, 0x05);
    bus_w8(c, VGA_WINDOW + 1, 7);
    assert_memory(c, 4, BYTES(7, 0, 7, 0));
}

static void test_extended_writes(void)
{
    g_autoptr(Card) c = card_open("");

    fill(c, 0, 9, 64);
    set_gr(c, 0x0b, 0x06);
    set_sr(c, 0x02, 0xff);
    set_gr(c, 0x00, 0xb0);
    set_gr(c, 0x01, 0xf0);
    set_gr(c, 0x10, 0xb1);
    set_gr(c, 0x11, 0xf1);
    set_gr(c, 0x05, 0x44);
    bus_w8(c, VGA_WINDOW, 0xa1);
    set_gr(c, 0x05, 0x45);
    set_sr(c, 0x02, 0xf0);
    bus_w8(c, c->memory + 1, 0xa1);
    set_gr(c, 0x0b, 0x14);
    bus_w8(c, VGA_WINDOW + 1, 0x5f);

    /* Eight latches, in write mode 1 */
    set_gr(c, 0x0b, 0x0e);
    set_sr(c, 0x02, 0xff);
    set_gr(c, 0x05, 0x41);
    bus_r8(c, VGA_WINDOW);
    bus_w8(c, VGA_WINDOW + 4, 0);

    assert_hex(gr(c, 0x01), 0xf0);
    set_gr(c, 0x0b, 0);
    assert_hex(gr(c, 0x01), 0);
    assert_memory(c, 0, BYTES(0xf0, 9, 0xf0, 9, 9, 9, 9, 0xf0));
    assert_memory(c, 8, BYTES(0xf0, 0xb0, 0xf0, 0xb0, 9, 9, 9, 9));
    assert_memory(c, 16, BYTES(0xb0, 0xb1, 0xf0, 0xf1, 0xb0, 0xb1, 0xf0, 0xf1,
                               9, 9));
    assert_memory(c, 32, BYTES(0xf0, 9, 0xf0, 9, 9, 9, 9, 0xf0, 9));
}

static void test_protected_bytes(void)
{
    g_autoptr(Card) c = card_open("");

    set_gr(c, 0x0b, 0x04);
    set_sr(c, 0x02, 0x77);
    fill(c, 0, 5, 8);
    assert_memory(c, 0, BYTES(5, 5, 5, 0, 5, 5, 5, 0));
}

/* Section 9.14.1: 352x240 at C0000h, with chroma copied to the odd lines */
static void test_planar_assist(void)
{
    g_autoptr(Card) c = card_open(",vgamem_mb=1");

    set_cr(c, 0x3f, 0x10);
    for (unsigned line = 0; line < 2; line++) {
        bus_w32(c, APERTURE(c, 3) + 0x60000 + 352 * line,
                0x13121110 + 0x10101010 * line);
    }
    bus_w16(c, APERTURE(c, 3) + 0xb0000, 0xb1b0);
    bus_w16(c, APERTURE(c, 3) + 0xf0000, 0xa1a0);
    assert_memory(c, 0xc0000, BYTES(0xa0, 0xb0, 0x11, 0x10,
                                    0xa1, 0xb1, 0x13, 0x12));

    set_gr(c, 0x0b, 0x04);
    set_sr(c, 0x02, 0x33);
    run_blit(c, BLIT(704, 120, .to = 0xc0000 + 704, .to_pitch = 1408,
                     .from = 0xc0000, .from_pitch = 1408));
    assert_memory(c, 0xc0000 + 704, BYTES(0xa0, 0xb0, 0x21, 0x20,
                                          0xa1, 0xb1, 0x23, 0x22));
}

static void test_decimation(void)
{
    g_autoptr(Card) c = card_open("");

    set_cr(c, 0x3e, 0x0a);
    set_cr(c, 0x3f, 0x11);
    bus_w64(c, APERTURE(c, 3) + 0x100, 0x0807060504030201);
    assert_memory(c, 2 * MiB + 0x80, BYTES(1, 2, 5, 6, 0, 0));
}

/* Table 9-3 */
static void test_relocated_ports(void)
{
    g_autoptr(Card) c = card_open("");

    w16(c, 0x04, 0x5a09);
    w16(c, 0x14, 0x770c);
    assert_hex(sr(c, 0x09), 0x5a);
    assert_hex(cr(c, 0x0c), 0x77);
    assert_hex(r16(c, 0x14), 0x770c);
    assert_hex(r8(c, 0x0c), 0xe3);
}

static void test_engine_places(void)
{
    g_autoptr(Card) c = card_open(",vgamem_mb=2");
    uint32_t top = 2 * MiB - 256;

    bus_w8(c, 0xb8008, 1);
    assert_hex(gr(c, 0x20), 0);
    set_sr(c, 0x17, 0x04);
    bus_w8(c, 0xbbf08, 2);
    assert_hex(gr(c, 0x20), 2);

    set_sr(c, 0x17, 0x44);
    bus_w8(c, 0xb8008, 3);
    assert_hex(gr(c, 0x20), 2);
    poke(c, top - 1, BYTES(8, 4));
    assert_hex(gr(c, 0x00), 4);
    bus_w32(c, APERTURE(c, 2) + top + 8, 0x05060700);
    assert_hex(gr(c, 0x20), 5);
    assert_hex(gr(c, 0x22), 7);
    set_sr(c, 0x17, 0);
    assert_memory(c, top - 1, BYTES(8, 0));
}

static void test_pci_controls(void)
{
    static const uint8_t rom[512] = { 0x55, 0xaa };
    g_autofree char *options = g_strconcat(
        ",romfile=", scratch_file("rom", rom, sizeof(rom)), NULL);
    g_autoptr(Card) c = card_open(options);

    assert_hex(config_read(c, PCI_HEADER_TYPE, 1), 0);
    config_write(c, PCI_INTERRUPT_LINE, 1, 9);
    assert_hex(config_read(c, PCI_INTERRUPT_LINE, 1), 9);
    config_write(c, PCI_ROM_ADDRESS, 4, BAR_ADDRESS(c->slot, 2) | 1);
    assert_hex(bus_r8(c, BAR_ADDRESS(c->slot, 2)), 0x55);

    poke(c, 0, BYTES(0x42));
    config_write(c, PCI_COMMAND, 2, 0);
    assert_hex(in(c, VGA_MIS_R), board_empty_port());
    g_assert_cmphex(bus_r8(c, c->memory), !=, 0x42);
    config_write(c, PCI_COMMAND, 2, PCI_COMMAND_IO | PCI_COMMAND_MEMORY);
    assert_memory(c, 0, BYTES(0x42));
}

void add_host_cases(void)
{
    add_case("host/pci-controls", test_pci_controls);
    add_case("host/power-down", test_power_down);
    add_case("host/ram-again", test_ram_again);
    add_case("host/ram-at-once", test_ram_at_once);
    add_case("host/swapping", test_swapping);
    add_case("host/banks", test_banks);
    add_case("host/extended-writes", test_extended_writes);
    add_case("host/protected-bytes", test_protected_bytes);
    add_case("host/planar-assist", test_planar_assist);
    add_case("host/decimation", test_decimation);
    add_case("host/relocated-ports", test_relocated_ports);
    add_case("host/engine-places", test_engine_places);
}
