/*
 * Benchmark: the display's update in the VGA's modes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/display/laguna/card/card.h"
#include "qemu/timer.h"
#include "qemu/units.h"
#include "bench.h"

#define VGA_MEMORY  (256 * KiB)
#define ARX_DISPLAY 0x20
#define MIDDLE_CELL (80 * 12 + 40)

/* Of 8 frames at 70 Hz for our cards, and of 16 at 60 Hz for QEMU's VGA */
#define OUR_BLINK_NS  (114141 * SCALE_US)
#define PEER_BLINK_NS (267 * SCALE_MS)

typedef enum Addressing { BYTES, WORDS, DWORDS } Addressing;

typedef struct Mode {
    const char *name;
    Addressing addressing;
    const uint8_t *crtc;
    uint8_t misc, sr01, cr09, cr14, cr17, gr05, gr06, ar10, ar12, ar13;
    /* QEMU's VGA shows 16 dots where a VGA shows 18. */
    bool differs;
} Mode;

static const uint8_t crtc_320x400[] = {
    0x2d, 0x27, 0x28, 0x90, 0x2b, 0x80, 0xbf, 0x1f, 0, 0, 0x0d, 0x0e, 0, 0,
    MIDDLE_CELL >> 8, MIDDLE_CELL & 0xff, 0x9c, 0x0e, 0x8f, 0x14, 0, 0x96, 0xb9,
    0, 0xff,
}, crtc_640x400[] = {
    0x5f, 0x4f, 0x50, 0x82, 0x54, 0x80, 0xbf, 0x1f, 0, 0, 0x0d, 0x0e, 0, 0,
    MIDDLE_CELL >> 8, MIDDLE_CELL & 0xff, 0x9c, 0x0e, 0x8f, 0x28, 0, 0x96, 0xb9,
    0, 0xff,
}, crtc_640x480[] = {
    0x5f, 0x4f, 0x50, 0x82, 0x54, 0x80, 0x0b, 0x3e, 0, 0, 0, 0, 0, 0, 0, 0,
    0xea, 0x0c, 0xdf, 0x28, 0, 0xe7, 0x04, 0, 0xff,
};

enum { MODE_3, MODE_12 };

static const Mode modes[] = {
    { "3", WORDS, crtc_640x400, 0x67, 0, 0x4f, 0x1f, 0xa3, 0x10, 0x0e, 0x08,
      0x0f, 8 },
    { "12h", BYTES, crtc_640x480, 0xe3, 1, 0x40, 0, 0xe3, 0, 5, 1, 0x0f },
    { "1", WORDS, crtc_320x400, 0x67, 8, 0x4f, 0x1f, 0xa3, 0x10, 0x0e, 0x08,
      0x0f, 8, .differs = true },
    { "4", WORDS, crtc_320x400, 0x63, 9, 0xc1, 0, 0xa2, 0x30, 0x0f, 1, 0x03,
      .differs = true },
    { "6", BYTES, crtc_640x400, 0x63, 1, 0xc1, 0, 0xc2, 0, 0x0d, 1, 0x01 },
    { "0Dh", BYTES, crtc_320x400, 0x63, 9, 0xc0, 0, 0xe3, 0, 5, 1, 0x0f },
    { "0Eh", BYTES, crtc_640x400, 0x63, 1, 0xc0, 0, 0xe3, 0, 5, 1, 0x0f },
    { "13h", DWORDS, crtc_640x400, 0x63, 1, 0x41, 0x40, 0xa3, 0x40, 5, 0x41,
      0x0f },
    { "X", BYTES, crtc_640x480, 0xe3, 1, 0x41, 0, 0xe3, 0x40, 5, 0x41, 0x0f },
};

static const Screen *ours;

/* Only one card can have the VGA's addresses, so these go round the bus. */
static void port_out(const Screen *screen, unsigned port, uint8_t value)
{
    if (screen == &std_vga) {
        screen_write(screen, 0x400 + port - VGA_ATT_W, 1, value);
    } else {
        cl_ports_write(CL_CARD(screen->pci), port, value, 1);
    }
}

static void indexed_out(const Screen *screen, unsigned port, uint8_t index,
                        uint8_t value)
{
    port_out(screen, port, index);
    port_out(screen, port == VGA_ATT_W ? port : port + 1, value);
}

static void set_registers(const Screen *screen, const Mode *mode)
{
    device_cold_reset(DEVICE(screen->pci));
    port_out(screen, VGA_MIS_W, mode->misc);
    indexed_out(screen, VGA_SEQ_I, VGA_SEQ_CLOCK_MODE, mode->sr01);
    for (unsigned i = 0; i < sizeof(crtc_640x400); i++) {
        indexed_out(screen, VGA_CRT_IC, i, mode->crtc[i]);
    }
    indexed_out(screen, VGA_CRT_IC, VGA_CRTC_MAX_SCAN, mode->cr09);
    indexed_out(screen, VGA_CRT_IC, VGA_CRTC_UNDERLINE, mode->cr14);
    indexed_out(screen, VGA_CRT_IC, VGA_CRTC_MODE, mode->cr17);
    indexed_out(screen, VGA_GFX_I, VGA_GFX_MODE, mode->gr05);
    indexed_out(screen, VGA_GFX_I, VGA_GFX_MISC, mode->gr06);
    for (unsigned i = 0; i < 16; i++) {
        indexed_out(screen, VGA_ATT_W, i, i);
    }
    indexed_out(screen, VGA_ATT_W, VGA_ATC_MODE, mode->ar10);
    indexed_out(screen, VGA_ATT_W, VGA_ATC_PLANE_ENABLE, mode->ar12);
    indexed_out(screen, VGA_ATT_W, VGA_ATC_PEL | ARX_DISPLAY, mode->ar13);

    /* Both widen the darkest and the brightest level alike. */
    port_out(screen, VGA_PEL_IW, 0);
    for (unsigned i = 0; i < 3 * 256; i++) {
        port_out(screen, VGA_PEL_D, (i / 3 % 7 + 1) >> i % 3 & 1 ? 0x3f : 0);
    }
}

/* QEMU's VGA keeps side by side what a VGA keeps a word or a dword apart. */
static uint8_t *dword_at(const Screen *screen, const Mode *mode, unsigned count)
{
    unsigned address = count;

    if (screen != &std_vga && mode->addressing == WORDS) {
        address = count << 1;
    } else if (screen != &std_vga && mode->addressing == DWORDS) {
        address = count << 2 | count >> 12;
    }
    return screen->bytes + 4 * address;
}

static void set_mode(const Screen *screen, const Mode *mode)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    bool text = !(mode->gr06 & VGA_GR06_GRAPHICS_MODE);

    set_registers(screen, mode);
    for (unsigned i = 0; i < VGA_MEMORY / 4 >> mode->addressing; i++) {
        /* QEMU's VGA has no blinking text. */
        stl_le_p(dword_at(screen, mode, i),
                 g_rand_int(random) & (text ? 0x7fff : UINT32_MAX));
    }
    for (unsigned i = 0; text && i < 256 * 32; i++) {
        screen->bytes[4 * i + 2] = g_rand_int(random);
    }
    graphic_hw_invalidate(screen->console);
    screen_refresh(screen);
}

/* A wrong set-up would otherwise be timed as if it were the work. */
static void check_pictures(const Mode *mode)
{
    DisplaySurface *a = qemu_console_surface(ours->console);
    DisplaySurface *b = qemu_console_surface(std_vga.console);
    /* The cursors, in the middle, blink at their own rates. */
    size_t bytes = surface_stride(a) * surface_height(a) / 3;

    g_assert_cmpint(surface_height(a), ==, surface_height(b));
    if (!mode->differs) {
        g_assert_cmpint(surface_width(a), ==, surface_width(b));
        g_assert_true(!memcmp(surface_data(a), surface_data(b), bytes));
    }
}

static const Mode *current;

static void use_mode(const Mode *mode)
{
    current = mode;
    set_mode(ours, mode);
    set_mode(&std_vga, mode);
    check_pictures(mode);
}

static void change_byte(const Screen *screen)
{
    uint8_t *byte = dword_at(screen, current, MIDDLE_CELL + 100);

    *byte += 1;
    memory_region_set_dirty(screen->ram, byte - screen->bytes, 1);
}

#define STEPS(side, screen, blink_ns)                                   \
    static void side##_refresh(void)                                    \
    {                                                                   \
        screen_refresh(screen);                                         \
    }                                                                   \
    static void side##_invalidate(void)                                 \
    {                                                                   \
        graphic_hw_invalidate((screen)->console);                       \
    }                                                                   \
    static void side##_change(void)                                     \
    {                                                                   \
        change_byte(screen);                                            \
    }                                                                   \
    static void side##_blink(void)                                      \
    {                                                                   \
        machine_step(blink_ns);                                         \
    }

STEPS(our, ours, OUR_BLINK_NS)
STEPS(peer, &std_vga, PEER_BLINK_NS)

static void compare_refresh(const char *card, const char *what, Step *our_step,
                            Step *peer_step)
{
    g_autofree char *title = g_strdup_printf("%s: mode %s, %s", card,
                                             current->name, what);

    compare(title, (Work) { our_step, our_refresh }, "VGA",
            (Work) { peer_step, peer_refresh }, 1.0, 0);
}

static void bench_card(const char *card, const Screen *screen)
{
    ours = screen;
    use_mode(&modes[MODE_3]);
    compare_refresh(card, "one character", our_change, peer_change);
    compare_refresh(card, "cursor blink", our_blink, peer_blink);
    use_mode(&modes[MODE_12]);
    compare_refresh(card, "one byte", our_change, peer_change);
    for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
        use_mode(&modes[i]);
        compare_refresh(card, "full redraw", our_invalidate, peer_invalidate);
    }
    device_cold_reset(DEVICE(screen->pci));
}

void bench_vga_refresh(void)
{
    bench_card("Laguna", &laguna);
    bench_card("GD5446", &gd5446);
    device_cold_reset(DEVICE(std_vga.pci));
}
