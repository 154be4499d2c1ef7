/*
 * QTests: configuration space, the straps and the apertures
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define VS_DEFINED_BITS 0x13f377f1

static void test_identity(void)
{
    g_autoptr(Card) c = card_open_plain();

    assert_hex(config_read(c, PCI_VENDOR_ID, 4),
               model->device_id << 16 | 0x1013);
    assert_hex(config_read(c, PCI_STATUS, 2), 0x0080);
    assert_hex(config_read(c, PCI_CLASS_REVISION, 4) >> 8, 0x030000);
    assert_hex(config_read(c, PCI_HEADER_TYPE, 1), 0);
    assert_hex(config_read(c, PCI_INTERRUPT_LINE, 2), 0x01ff);
    assert_hex(config_read(c, VS_CONTROL, 4) & VS_DEFINED_BITS,
               model->is_5462 ? 0x01703400 : 0x017034d0);

    for (unsigned at = 0; at < 256; at += 4) {
        uint32_t dword = config_read(c, at, 4);

        for (unsigned i = 0; i < 4; i++) {
            assert_hex(config_read(c, at + i, 1), dword >> 8 * i & 0xff);
        }
        assert_hex(config_read(c, at, 2), dword & 0xffff);
        assert_hex(config_read(c, at + 2, 2), dword >> 16);
    }
}

static void test_writable_bits(void)
{
    g_autoptr(Card) c = card_open(",romfile=");
    uint32_t writable[64] = {
        [PCI_COMMAND / 4] = model->is_5462 ? 0x23 : 0x27,
        [PCI_LATENCY_TIMER / 4] = model->is_5462 ? 0 : 0xf800,
        [PCI_INTERRUPT_LINE / 4] = 0xff,
        [VGA_SHADOW / 4] = 0x1f00,
        [VS_CONTROL / 4] = model->is_5462 ? 0x11027701 : 0x110377f1,
    };

    writable[PCI_BASE_ADDRESS_0 / 4 + model->mmio_bar] = 0xffff8000;
    writable[PCI_BASE_ADDRESS_0 / 4 + !model->mmio_bar] = 0xfe000000;
    for (unsigned at = 0; at < 256; at += 4) {
        uint32_t cleared;

        config_write(c, at, 4, 0);
        cleared = config_read(c, at, 4);
        config_write(c, at, 4, at == VS_CONTROL ? ~SW_RESET : ~0);
        assert_hex(config_read(c, at, 4) ^ cleared, writable[at / 4]);
    }
    /* Neither BAR is prefetchable. */
    assert_hex(config_read(c, PCI_BASE_ADDRESS_0, 1), 0);
    assert_hex(config_read(c, PCI_BASE_ADDRESS_1, 1), 0);
}

static void check_rom(size_t size, uint32_t subsystem)
{
    const uint32_t base = BAR_ADDRESS(0, 0);
    g_autofree uint8_t *image = g_malloc0(size);
    g_autoptr(Card) c = NULL;

    stl_le_p(image, 0x1140aa55);
    stl_le_p(image + 0x7ff8, 0x56781234);
    c = card_open(",romfile=%s", scratch_file("rom", image, size));
    assert_hex(config_read(c, PCI_SUBSYSTEM_VENDOR_ID, 4), subsystem);
    config_write(c, PCI_ROM_ADDRESS, 4, ~0);
    assert_hex(config_read(c, PCI_ROM_ADDRESS, 4), (uint32_t)-size | 1);

    config_write(c, PCI_ROM_ADDRESS, 4, base);
    g_assert_cmphex(bus_r32(c, base), !=, 0x1140aa55);
    config_write(c, PCI_ROM_ADDRESS, 4, base | PCI_ROM_ADDRESS_ENABLE);
    assert_hex(bus_r32(c, base), 0x1140aa55);
    config_write(c, PCI_COMMAND, 2, 0);
    g_assert_cmphex(bus_r32(c, base), !=, 0x1140aa55);
}

static void test_rom(void)
{
    check_rom(32 * KiB, 0x56781234);
    check_rom(64 * KiB, 0);
}

static void test_straps(void)
{
    g_autoptr(Card) c = card_open(",vga=off,irq=off");

    assert_hex(config_read(c, PCI_CLASS_DEVICE, 2), 0x0380);
    config_write(c, PCI_INTERRUPT_LINE, 1, 5);
    assert_hex(config_read(c, PCI_INTERRUPT_LINE, 2), 0);
    assert_hex(config_read(c, PCI_SUBSYSTEM_VENDOR_ID, 4), 0);
    assert_hex(sr(c, 6), board_empty_port());

    w8(c, MMIO_CR(VGA_CRTC_V_SYNC_END), 0x10);
    step(c, 100 * MS);
    g_assert_false(irq_is_raised(c));
}

static void test_vga_shadow(void)
{
    g_autoptr(Card) c = card_open_plain();

    out(c, VGA_MIS_W, 0x01);
    assert_hex(config_read(c, VGA_SHADOW, 4), 0x0100);
    out(c, VGA_MIS_W, 0x02);
    set_gr(c, 6, 0x08);
    assert_hex(config_read(c, VGA_SHADOW, 4), 0x1a00);
    out(c, VGA_GFX_I, 5);
    assert_hex(config_read(c, VGA_SHADOW, 4), 0x0a00);
    out(c, VGA_GFX_I, 6);
    set_gr(c, 8, 0xff);
    assert_hex(config_read(c, VGA_SHADOW, 4), 0x0a00);

    config_write(c, VGA_SHADOW, 4, 0x1500);
    set_sr(c, 2, 1);
    assert_hex(config_read(c, VGA_SHADOW, 4), 0x1500);
    out(c, VGA_MIS_W, 0x02);
    assert_hex(config_read(c, VGA_SHADOW, 4), 0x1600);
}

static void test_software_reset(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(16, RGB));

    poke(c, 0, BYTES(1, 2, 3));
    config_write(c, PCI_INTERRUPT_LINE, 1, 9);
    w32(c, BITMASK, 0);
    w32(c, MMIO_CONFIG(VS_CONTROL), EXT_DISP | SW_RESET);

    assert_hex(config_read(c, VS_CONTROL, 4) & (EXT_DISP | SW_RESET), 0);
    assert_hex(r16(c, FORMAT), 0);
    assert_hex(r8(c, MMIO_CR(VGA_CRTC_H_DISP)), 0);
    assert_hex(r32(c, BITMASK), 0xffffffff);
    assert_hex(config_read(c, PCI_INTERRUPT_LINE, 1), 9);
    assert_memory(c, 0, BYTES(1, 2, 3));
}

static void test_mirror(void)
{
    g_autoptr(Card) c = card_open_plain();

    assert_hex(r32(c, MMIO_CONFIG(0)), 0);
    w8(c, MMIO_CONFIG(PCI_INTERRUPT_LINE), 7);
    assert_hex(config_read(c, PCI_INTERRUPT_LINE, 1), 0xff);

    w8(c, MMIO_CONFIG(VS_CONTROL), r8(c, MMIO_CONFIG(VS_CONTROL)) | 1);
    w8(c, MMIO_CONFIG(PCI_INTERRUPT_LINE), 7);
    assert_hex(config_read(c, PCI_INTERRUPT_LINE, 1), 7);
    for (unsigned at = 0; at < 256; at += 4) {
        assert_hex(r32(c, MMIO_CONFIG(at)), config_read(c, at, 4));
    }
    assert_hex(r16(c, MMIO_CONFIG(PCI_DEVICE_ID)), model->device_id);
}

static void test_command_gates_decoding(void)
{
    g_autoptr(Card) c = card_open_plain();

    set_mode_13(c);
    bus_w8(c, VGA_WINDOW, 0x5a);

    config_write(c, PCI_COMMAND, 2, PCI_COMMAND_MEMORY);
    assert_hex(sr(c, 6), board_empty_port());
    assert_hex(bus_r8(c, VGA_WINDOW), 0x5a);

    config_write(c, PCI_COMMAND, 2, PCI_COMMAND_IO);
    assert_hex(sr(c, 6), 0x12);
    g_assert_cmphex(bus_r8(c, VGA_WINDOW), !=, 0x5a);
    g_assert_cmphex(bus_r8(c, c->memory), !=, 0x5a);
    g_assert_cmphex(r8(c, MMIO_MISC), !=, 0x63);
}

static void test_replaces_default_vga(void)
{
    static const char *const machines[] = { "pc", "q35" };

    for (size_t i = 0; i < ARRAY_SIZE(machines); i++) {
        g_autoptr(Card) c = card_open(" -machine %s", machines[i]);
        g_autofree char *devices = qtest_hmp(c->qts, "info pci");

        g_assert_cmpint(count_in(devices, "VGA controller"), ==, 1);
        assert_hex(sr(c, 6), 0x12);
        /* Bochs VBE would answer B0Cxh. */
        out16(c, 0x1ce, 0);
        assert_hex(in16(c, 0x1cf), 0xffff);
    }
}

static void test_two_cards(void)
{
    g_autoptr(Card) c = card_open(" -device laguna,model=%s,vga=off,id=second,"
                                  "addr=5", model->name);
    Card second = { c->qts, "second", 5 };

    machine_map(&second, model->mmio_bar);
    set_mode(c, GRAPHICS(32, RGB));
    set_mode(&second, GRAPHICS(8, PALETTIZED));
    put_pixel(c, 1, 1, 32, 0x123456);
    put_pixel(&second, 1, 1, 8, 7);

    set_colour(c, 7, 0x3f0000);
    look(&second);
    assert_hex(pixel(&second, 1, 1), 0);

    /* With palette snooping, the second card takes the first one's colours. */
    config_write(&second, PCI_COMMAND, 2,
                 PCI_COMMAND_MEMORY | PCI_COMMAND_VGA_PALETTE);
    set_colour(c, 7, 0x003f00);
    look(c);
    look(&second);
    assert_hex(pixel(c, 1, 1), 0x123456);
    assert_hex(pixel(&second, 1, 1), 0x00ff00);
    g_free(second.picture.pixels);
}

static void test_bad_properties(void)
{
    static const char *const cases[][2] = {
        { "vgamem_mb=9", "must be 1 to 8" },
        { "vgamem_mb=0", "must be 1 to 8" },
        { "model=gd5446", "gd5462, gd5464, gd5465" },
        { "xres=5000", "xres must be 320 to 2048" },
        { "video-bus=yuyv", "uyvy or rgb565" },
        { "video-pattern=on,video-file=x", "only one of" },
    };
    g_autofree char *two = run_qemu("-device laguna -device laguna", true);

    assert_contains(two, "vga=off");
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        g_autofree char *options = g_strdup_printf("-device laguna,model=%s,%s",
                                                   model->name, cases[i][0]);
        g_autofree char *output = run_qemu(options, false);

        assert_contains(output, cases[i][1]);
    }
}

static void test_memory_sizes(void)
{
    for (unsigned mb = 1; mb <= 8; mb++) {
        g_autoptr(Card) c = card_open(",vgamem_mb=%u", mb);

        assert_hex(sr(c, SR_MEMORY_SIZE), mb - 1);
        assert_hex(r16(c, RIF_CONTROL), 0x4000 + mb - 1);
        poke(c, mb * MiB - 1, BYTES(0x77));
        assert_memory(c, mb * MiB - 1, BYTES(0x77));
        if (mb < 8) {
            poke(c, mb * MiB, BYTES(0x55));
            poke(c, 8 * MiB + mb * MiB, BYTES(0x55, 0x55));
            assert_memory(c, mb * MiB, BYTES(0));
            assert_memory(c, 8 * MiB + mb * MiB, BYTES(0, 0));
            assert_memory(c, 0, BYTES(0));
        }
    }
}

static void test_memory_apertures(void)
{
    g_autoptr(Card) c = card_open_plain();

    poke(c, 0x100, BYTES(1, 2, 3, 4));
    assert_hex(bus_r32(c, c->memory + 8 * MiB + 0x100), 0x03040102);
    assert_hex(bus_r32(c, c->memory + 16 * MiB + 0x100), 0x01020304);
    assert_hex(bus_r32(c, c->memory + 24 * MiB + 0x100), 0x04030201);
    assert_hex(bus_r16(c, c->memory + 16 * MiB + 0x100), 0x0304);
    assert_hex(bus_r8(c, c->memory + 8 * MiB + 0x100), 2);

    set_mode(c, GRAPHICS(32, RGB));
    look(c);
    bus_w32(c, c->memory + 16 * MiB + 8 * PITCH, 0x33221100);
    bus_w16(c, c->memory + 8 * MiB + 40 * PITCH, 0x5544);
    look(c);
    assert_hex(pixel(c, 0, 8), 0x112233);
    assert_hex(pixel(c, 0, 40), 0x004455);
}

/* A big-endian processor stores pixels and registers as they are. */
static void test_native_byte_order(void)
{
    g_autoptr(Card) c = card_in_mode(GRAPHICS(32, RGB));
    bool swap = qtest_big_endian(c->qts);
    uint64_t words = board_address(c->memory + swap * 8 * MiB);
    uint64_t dwords = board_address(c->memory + swap * 16 * MiB);

    qtest_writel(c->qts, dwords + 4, 0x123456);
    look(c);
    assert_hex(pixel(c, 1, 0), 0x123456);

    qtest_writew(c->qts, board_address(c->mmio + swap * 0x1000 + FORMAT),
                 GRAPHICS(16, RGB));
    qtest_writew(c->qts, words + 2 * 9, 0xf800);
    look(c);
    assert_hex(pixel(c, 9, 0), 0xff0000);

    qtest_writel(c->qts, board_address(c->mmio + swap * 0x2000 + FGCOLOR),
                 0x01020304);
    assert_hex(r8(c, FGCOLOR), 0x04);
}

static void test_mmio_apertures(void)
{
    g_autoptr(Card) c = card_open_plain();

    w32(c, FGCOLOR, 0x04030201);
    assert_hex(r32(c, 0x1000 + FGCOLOR), 0x03040102);
    assert_hex(r32(c, 0x2000 + FGCOLOR), 0x01020304);
    assert_hex(r32(c, 0x3000 + FGCOLOR), 0x04030201);
    assert_hex(r16(c, 0x1000 + FGCOLOR), 0x0102);
    assert_hex(r16(c, 0x2000 + FGCOLOR), 0x0304);
    assert_hex(r8(c, 0x2000 + FGCOLOR), 0x04);

    w16(c, 0x2000 + FGCOLOR + 2, 0xaabb);
    w8(c, 0x1000 + FGCOLOR + 2, 0xcc);
    assert_hex(r32(c, FGCOLOR), 0xcc03bbaa);

    /* One access may cross registers, aligned or not. */
    w32(c, FGCOLOR + 3, 0x44332211);
    assert_hex(r32(c, FGCOLOR), 0x1103bbaa);
    assert_hex(r32(c, BGCOLOR), 0x00443322);
    assert_hex(r16(c, FGCOLOR + 3), 0x2211);
    w32(c, CURSOR_X, 0xf123f456);
    assert_hex(r16(c, CURSOR_Y), 0x0123);
    assert_hex(r8(c, CURSOR_X + 1), 0x04);
}

void add_pci_cases(void)
{
    add_case("pci/identity", test_identity);
    add_case("pci/writable-bits", test_writable_bits);
    add_case("pci/rom", test_rom);
    add_case("pci/straps", test_straps);
    add_case("pci/vga-shadow", test_vga_shadow);
    add_case("pci/software-reset", test_software_reset);
    add_case("pci/mirror", test_mirror);
    add_case("pci/command", test_command_gates_decoding);
    if (board_is_pc()) {
        add_case("pci/default-vga", test_replaces_default_vga);
    }
    add_case("pci/two-cards", test_two_cards);
    add_case("pci/bad-properties", test_bad_properties);
    add_case("pci/memory-sizes", test_memory_sizes);
    add_case("pci/memory-apertures", test_memory_apertures);
    add_case("pci/native-byte-order", test_native_byte_order);
    add_case("pci/mmio-apertures", test_mmio_apertures);
}
