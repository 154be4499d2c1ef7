/*
 * For the qtests: a small driver for the GD5446
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

const uint8_t rop_codes[16] = {
    0x00, 0x90, 0x50, 0xd0, 0x09, 0x0b, 0x59, 0xda,
    0x05, 0x95, 0x06, 0xd6, 0x0d, 0xad, 0x6d, 0x0e,
};

static Card *open_device(const char *device, const char *options)
{
    Card *c = machine_start(device, options);

    machine_map(c, 1);
    out(c, VGA_MIS_W, 0xe3);
    return c;
}

Card *card_open_bare(const char *options)
{
    return open_device("cirrus-gd5446,romfile=", options);
}

Card *peer_open_bare(const char *options)
{
    return open_device("cirrus-vga,romfile=", options);
}

bool is_ram(Card *c, uint32_t address)
{
    g_autofree char *reply = qtest_hmp(c->qts, "gpa2hva 0x%" PRIx64,
                                       board_address(address));

    return strstr(reply, "Host virtual address");
}

void set_hidden_dac(Card *c, uint8_t value)
{
    in(c, VGA_PEL_IW);
    for (unsigned i = 0; i < 4; i++) {
        in(c, VGA_PEL_MSK);
    }
    out(c, VGA_PEL_MSK, value);
}

void set_depth(Card *c, unsigned bpp)
{
    static const uint8_t sr07[] = { 0x11, 0x17, 0x15, 0x19 };
    static const uint8_t hdr[] = { 0x00, 0xc1, 0xc5, 0xc5 };

    set_sr(c, 0x07, sr07[bpp / 8 - 1]);
    set_hidden_dac(c, hdr[bpp / 8 - 1]);
}

void set_start(Card *c, uint32_t address)
{
    set_cr(c, 0x1b, (cr(c, 0x1b) & 0xf2) | (address >> 18 & 0x01) |
                    (address >> 17 & 0x0c));
    set_cr(c, 0x1d, address >> 14 & 0x80);
    set_cr(c, 0x0c, address >> 10);
    set_cr(c, 0x0d, address >> 2);
}

uint32_t grey(uint8_t index)
{
    return 0x010101 * (index % 64 * 65 / 16);
}

static Card *set_mode(Card *c)
{
    static const uint16_t crtc[] = {
        0x2c11, 0x5f00, 0x4f01, 0x0b06, 0x3e07, 0x4009, 0xea10, 0xdf12,
        0x4013, 0xdf15, 0x0b16, 0xc317, 0xff18, 0x321b,
    };

    for (size_t i = 0; i < ARRAY_SIZE(crtc); i++) {
        out16(c, VGA_CRT_IC, crtc[i]);
    }
    set_sr(c, 0x06, 0x12);
    set_sr(c, 0x02, 0x0f);
    set_sr(c, 0x04, 0x0e);
    set_gr(c, 0x05, 0x40);
    set_gr(c, 0x06, 0x05);
    set_gr(c, 0x09, 0x00);
    set_gr(c, 0x0e, 0x20);
    set_depth(c, 8);
    set_sr(c, 0x01, 0x01);
    set_ar(c, 0x10, 0x01);
    for (unsigned i = 0; i < 64; i++) {
        set_colour(c, i, 0x010101 * i);
    }
    return c;
}

Card *card_open(const char *options)
{
    return set_mode(card_open_bare(options));
}

Card *peer_open(const char *options)
{
    return set_mode(peer_open_bare(options));
}

void load_blit(Card *c, const Blit *b)
{
    w32(c, 0x100, b->background);
    w32(c, 0x104, b->foreground);
    w32(c, 0x108, (b->rows - 1) << 16 | (b->bytes - 1));
    w32(c, 0x10c, b->from_pitch << 16 | b->to_pitch);
    w32(c, 0x114, b->clip << 24 | b->from);
    w32(c, 0x118, b->extensions << 24 | b->rop << 16 | b->mode);
    w16(c, 0x11c, b->key);
    w32(c, 0x110, b->to);
}

void run_blit(Card *c, const Blit *b)
{
    load_blit(c, b);
    w8(c, BLT_CONTROL, START);
}

void set_video_buffer(Card *c, unsigned number, uint32_t address)
{
    set_cr(c, number == 1 ? 0x3a : 0x59, address >> 2);
    set_cr(c, number == 1 ? 0x3b : 0x5a, address >> 10);
    set_cr(c, number == 1 ? 0x3c : 0x58, address >> 18);
}

void set_video_pitch(Card *c, unsigned pitch)
{
    set_cr(c, 0x3d, pitch >> 3);
    set_cr(c, 0x3c, (cr(c, 0x3c) & 0x0f) | (pitch >> 6 & 0x20));
}

static void ddc_lines(Card *c, bool clock, bool data)
{
    set_sr(c, 0x08, 0x40 | data << 1 | clock);
}

/* Clock out nine bits, the top one first, and return what the line showed. */
static unsigned ddc_exchange(Card *c, unsigned bits)
{
    unsigned seen = 0;

    for (int i = 8; i >= 0; i--) {
        ddc_lines(c, 0, bits >> i & 1);
        g_assert_false(sr(c, 0x08) & 0x04);
        ddc_lines(c, 1, bits >> i & 1);
        g_assert_true(sr(c, 0x08) & 0x04);
        seen = seen << 1 | sr(c, 0x08) >> 7;
        ddc_lines(c, 0, bits >> i & 1);
    }
    return seen;
}

static void ddc_address(Card *c, uint8_t address)
{
    for (const char *p = "\2\3\1\4"; *p; p++) {
        ddc_lines(c, *p & 1, *p & 2);
    }
    g_assert_false(ddc_exchange(c, address << 1 | 1) & 1);
}

void ddc_seek(Card *c, uint8_t offset)
{
    ddc_address(c, 0xa0);
    g_assert_false(ddc_exchange(c, offset << 1 | 1) & 1);
    ddc_address(c, 0xa1);
}

uint8_t ddc_next(Card *c)
{
    return ddc_exchange(c, 0x1fe) >> 1;
}
