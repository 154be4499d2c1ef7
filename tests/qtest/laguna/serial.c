/*
 * QTests: DDC and the second I2C bus
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "card.h"

#define EEPROM_WRITE 0xa0
#define EEPROM_READ  0xa1

/* As X.Org does it, with the unused bits set */
static void drive(Card *c, unsigned bus, bool clock, bool data)
{
    w16(c, bus, 0xff7e | clock << 7 | data);
}

void i2c_start(Card *c, unsigned bus)
{
    drive(c, bus, 0, 1);
    drive(c, bus, 1, 1);
    drive(c, bus, 1, 0);
    drive(c, bus, 0, 0);
}

void i2c_stop(Card *c, unsigned bus)
{
    drive(c, bus, 0, 0);
    drive(c, bus, 1, 0);
    drive(c, bus, 1, 1);
}

bool i2c_bit(Card *c, unsigned bus, bool data)
{
    uint8_t lines;

    drive(c, bus, 0, data);
    drive(c, bus, 1, data);
    lines = r8(c, bus + 1);
    g_assert_true(lines & 0x80);
    drive(c, bus, 0, data);
    return lines & 1;
}

bool i2c_put(Card *c, unsigned bus, uint8_t byte)
{
    for (int bit = 7; bit >= 0; bit--) {
        i2c_bit(c, bus, byte >> bit & 1);
    }
    return !i2c_bit(c, bus, 1);
}

uint8_t i2c_get(Card *c, unsigned bus, bool more)
{
    uint8_t byte = 0;

    for (unsigned bit = 0; bit < 8; bit++) {
        byte = byte << 1 | i2c_bit(c, bus, 1);
    }
    i2c_bit(c, bus, !more);
    return byte;
}

/* With a repeated start, as in the manual's sample */
static void read_eeprom(Card *c, unsigned bus, uint8_t from, uint8_t *data,
                        size_t size)
{
    i2c_start(c, bus);
    g_assert_true(i2c_put(c, bus, EEPROM_WRITE));
    g_assert_true(i2c_put(c, bus, from));
    i2c_start(c, bus);
    g_assert_true(i2c_put(c, bus, EEPROM_READ));
    for (size_t i = 0; i < size; i++) {
        data[i] = i2c_get(c, bus, i + 1 < size);
    }
}

static void test_edid(void)
{
    g_autoptr(Card) c = card_open(",xres=1152,yres=864");
    uint8_t edid[128], sum = 0;
    const uint8_t *preferred = edid + 54;

    assert_hex(r16(c, DDC), 0x8181);
    read_eeprom(c, DDC, 0, edid, sizeof(edid));
    g_assert_cmpmem(edid, 8, "\0\xff\xff\xff\xff\xff\xff\0", 8);
    for (size_t i = 0; i < sizeof(edid); i++) {
        sum += edid[i];
    }
    assert_hex(sum, 0);
    g_assert_cmpint(preferred[2] | preferred[4] >> 4 << 8, ==, 1152);
    g_assert_cmpint(preferred[5] | preferred[7] >> 4 << 8, ==, 864);

    /* No stop has come, and still no other address answers. */
    i2c_start(c, DDC);
    g_assert_false(i2c_put(c, DDC, 0x6e));
    assert_hex(r16(c, DDC) & 0x8000, 0);
}

static void read_preferred(Card *c, unsigned width, unsigned height,
                           uint8_t *d)
{
    for (unsigned i = 0; i < 2; i++) {
        qtest_qmp_assert_success(c->qts, "{'execute': 'qom-set', 'arguments': "
                                 "{'path': %s, 'property': %s, 'value': %u}}",
                                 c->id, i ? "yres" : "xres",
                                 i ? height : width);
    }
    read_eeprom(c, DDC, 54, d, 18);
    g_assert_cmpint(d[2] | d[4] >> 4 << 8, ==, width);
    g_assert_cmpint(d[5] | d[7] >> 4 << 8, ==, height);
}

static void test_analogue_monitor(void)
{
    /* VESA's 1024x768 at 60 Hz: 65 MHz, 1344 by 806, both syncs negative */
    static const uint8_t vesa[] = {
        0x64, 0x19, 0x00, 0x40, 0x41, 0x00, 0x26, 0x30, 0x18, 0x88, 0x36, 0x00,
    };
    static const unsigned others[][2] = {
        { 320, 200 }, { 1280, 720 }, { 1366, 768 }, { 2048, 2048 },
    };
    g_autoptr(Card) c = card_open_plain();
    uint8_t d[18];

    read_eeprom(c, DDC, 20, d, 5);
    assert_hex(d[0] & 0x80, 0);
    assert_hex(d[4] & 0xe0, 0xe0);
    read_preferred(c, 1024, 768, d);
    g_assert_cmpmem(d, sizeof(vesa), vesa, sizeof(vesa));
    assert_hex(d[17], 0x18);

    for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
        unsigned htotal, vtotal;

        read_preferred(c, others[i][0], others[i][1], d);
        htotal = others[i][0] + (d[3] | (d[4] & 15) << 8);
        vtotal = others[i][1] + (d[6] | (d[7] & 15) << 8);
        assert_hex(htotal % 8 | (others[i][0] + d[8]) % 8 | vtotal % 2, 0);
        g_assert_cmpint(vtotal, >, others[i][1] + d[10] / 16 + d[10] % 16);
        g_assert_cmpfloat_with_epsilon(lduw_le_p(d) * 1e4 / htotal / vtotal, 60,
                                       0.1);
    }
}

static void test_second_bus(void)
{
    g_autoptr(Card) c = card_open(" -device at24c-eeprom,bus=card.1,"
                                  "address=0x50,rom-size=256");
    uint8_t data[2];

    i2c_start(c, SECOND_I2C);
    g_assert_false(i2c_put(c, SECOND_I2C, 0xa2));
    i2c_start(c, SECOND_I2C);
    g_assert_true(i2c_put(c, SECOND_I2C, EEPROM_WRITE));
    i2c_put(c, SECOND_I2C, 1);
    i2c_put(c, SECOND_I2C, 0x12);
    i2c_put(c, SECOND_I2C, 0x34);
    i2c_stop(c, SECOND_I2C);

    read_eeprom(c, SECOND_I2C, 1, data, sizeof(data));
    assert_hex(lduw_be_p(data), 0x1234);
    read_eeprom(c, DDC, 1, data, sizeof(data));
    assert_hex(lduw_be_p(data), 0xffff);
}

void add_serial_cases(void)
{
    add_case("serial/edid", test_edid);
    add_case("serial/analogue-monitor", test_analogue_monitor);
    add_case("serial/second-bus", test_second_bus);
}
