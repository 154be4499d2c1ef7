/*
 * QTests: the addresses that the CRTC fetches
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

/* Make the eight planar pixels at an address one ink. */
static void mark(Card *c, uint32_t address, unsigned ink)
{
    put_planes(c, address, 0xff * BIT_OF(ink, 0), 0xff * BIT_OF(ink, 1),
               0xff * BIT_OF(ink, 2), 0xff * BIT_OF(ink, 3));
}

/* The inks of the first characters of a line */
static void assert_characters(Card *c, int y, const char *inks)
{
    show(c);
    for (unsigned i = 0; inks[i]; i++) {
        g_assert_cmpint(*dots_at(c, 8 * i, y, 1), ==, inks[i]);
    }
}

static void set_start(Card *c, uint16_t start)
{
    set_cr(c, 0x0c, start >> 8);
    set_cr(c, 0x0d, start);
}

/* Mode 12h, with inks 1 to F at the addresses 0 to 14 */
static void set_marks(Card *c)
{
    set_mode(c, &mode_12);
    for (unsigned i = 0; i < 15; i++) {
        mark(c, i, 1 + i);
    }
}

/* 4.33, 4.34, 8.32 */
static void test_start(Card *c)
{
    set_marks(c);
    mark(c, 0xfffe, 7);
    mark(c, 0x10000, 9);
    set_start(c, 0xfffe);
    assert_characters(c, 0, "7012");
    set_cr(c, 0x1b, 0x02);
    assert_characters(c, 0, "7090");
    set_cr(c, 0x1b, 0x03);
    set_start(c, 0);
    assert_characters(c, 0, "9");
}

/* 4.29 */
static void test_byte_pan(Card *c)
{
    set_marks(c);
    for (unsigned bytes = 0; bytes < 4; bytes++) {
        set_cr(c, 0x08, bytes << 5);
        assert_characters(c, 0, &"12345"[bytes]);
    }
}

/* 4.40, 8.32 */
static void test_offset(Card *c)
{
    set_marks(c);
    set_cr(c, 0x13, 2);
    look(c);
    assert_column(c, 0, 0, "159d0");
    set_cr(c, 0x13, 0);
    look(c);
    assert_column(c, 0, 476, "1111");
    mark(c, 512, 7);
    set_cr(c, 0x1b, 0x10);
    look(c);
    assert_column(c, 0, 0, "170");
}

/* 4.30 */
static void test_repeated_lines(Card *c)
{
    set_marks(c);
    set_cr(c, 0x13, 1);
    set_cr(c, 0x09, 0x42);
    look(c);
    assert_column(c, 0, 0, "111333555");
    set_cr(c, 0x09, 0xc1);
    set_cr(c, 0x08, 1);
    show(c);
    assert_column(c, 0, 0, "1133335555");
}

/* 4.44 */
static void test_word_mode(Card *c)
{
    set_marks(c);
    set_cr(c, 0x13, 2);
    set_cr(c, 0x17, 0xa3);
    assert_characters(c, 0, "1357");
    assert_characters(c, 1, "9bdf");
}

/* 4.44: bit 15 or bit 13 of the counter comes round to bit 0. */
static void test_address_wrap(Card *c)
{
    set_marks(c);
    mark(c, 0x4000, 8);
    mark(c, 0x4001, 9);
    set_cr(c, 0x17, 0xa3);
    set_start(c, 0x8000);
    assert_characters(c, 0, "2468");
    set_start(c, 0x2000);
    assert_characters(c, 0, "8");
    set_cr(c, 0x17, 0x83);
    assert_characters(c, 0, "9");
}

/* 4.41, 8.32: it outranks byte mode. */
static void test_doubleword_mode(Card *c)
{
    set_marks(c);
    set_cr(c, 0x14, 0x40);
    assert_characters(c, 0, "159d");
    mark(c, 0x8000, 7);
    mark(c, 0x8002, 8);
    set_start(c, 0x2000);
    assert_characters(c, 0, "8");
    set_cr(c, 0x1b, 0x02);
    assert_characters(c, 0, "7");
}

/* 8.32: with CR1B[1], mode 13h has more pages, which the banks reach. */
static void test_pages_of_mode_13(Card *c)
{
    set_mode(c, &mode_13);
    set_cr(c, 0x1b, 0x02);
    for (unsigned page = 0; page < 5; page++) {
        set_gr(c, 0x09, page << 4);
        write_byte(c, 320 * 150 + 1, 1 + page);
    }
    for (unsigned page = 0; page < 5; page++) {
        set_start(c, page << 14);
        set_cr(c, 0x1b, 0x02 | page / 4);
        show(c);
        g_assert_cmpint(*dots_at(c, 2, 300, 1), ==, '1' + page);
    }
}

/* 4.44 */
static void test_count_by_two(Card *c)
{
    set_marks(c);
    set_cr(c, 0x17, 0xeb);
    assert_characters(c, 0, "112233");
}

/* 4.41 */
static void test_count_by_four(Card *c)
{
    set_marks(c);
    set_cr(c, 0x14, 0x60);
    assert_characters(c, 0, "111155559");
}

/* 4.44. It names bit 14 for both; a CGA's second bank is at 8 KB. */
static void test_row_scan_banks(Card *c)
{
    set_marks(c);
    for (unsigned bank = 1; bank < 4; bank++) {
        mark(c, bank * 0x2000, 10 + bank);
    }
    set_cr(c, 0x09, 0x43);
    set_cr(c, 0x13, 1);
    set_cr(c, 0x17, 0xe2);
    look(c);
    assert_column(c, 0, 0, "1b1b3");
    set_cr(c, 0x17, 0xe1);
    look(c);
    assert_column(c, 0, 0, "11cc3");
    set_cr(c, 0x17, 0xe0);
    look(c);
    assert_column(c, 0, 0, "1bcd3");
}

/* 4.28, 4.30, 4.45 */
static void test_line_compare(Card *c)
{
    set_marks(c);
    set_start(c, 0x100);
    set_cr(c, 0x09, 0x00);
    set_cr(c, 0x18, 10);
    show(c);
    assert_column(c, 0, 265, "0010");
    set_cr(c, 0x07, 0x2e);
    look(c);
    assert_column(c, 0, 9, "0010");
    set_cr(c, 0x09, 0x40);
    look(c);
    assert_column(c, 0, 9, "0000");
}

/* 4.45, 4.61 */
static void test_split_panning(Card *c)
{
    set_marks(c);
    set_cr(c, 0x09, 0x00);
    set_cr(c, 0x18, 10);
    set_cr(c, 0x08, 0x20);
    set_ar(c, 0x13, 5);
    for (unsigned cr1b = 0; cr1b <= 2; cr1b += 2) {
        set_cr(c, 0x1b, cr1b);
        set_ar(c, 0x10, 0x01);
        show(c);
        assert_dots(c, 0, 267, "1112");
        set_ar(c, 0x10, 0x21);
        show(c);
        assert_dots(c, 0, 0, "2223");
        assert_dots(c, 0, 267, "111111112");
    }
}

void add_address_cases(void)
{
    add_case("addresses/crc-crd-start", test_start);
    add_case("addresses/cr8-byte-pan", test_byte_pan);
    add_case("addresses/cr9-repeated-lines", test_repeated_lines);
    add_case("addresses/cr13-offset", test_offset);
    add_case("addresses/cr14-doubleword-mode", test_doubleword_mode);
    add_case("addresses/cr14-count-by-four", test_count_by_four);
    add_case("addresses/cr17-word-mode", test_word_mode);
    add_case("addresses/cr17-address-wrap", test_address_wrap);
    add_case("addresses/cr17-count-by-two", test_count_by_two);
    add_case("addresses/cr17-row-scan-banks", test_row_scan_banks);
    add_case("addresses/cr18-line-compare", test_line_compare);
    add_case("addresses/cr1b-pages-of-mode-13", test_pages_of_mode_13);
    add_case("addresses/ar10-split-panning", test_split_panning);
}
