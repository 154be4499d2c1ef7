/*
 * The EDID of an analogue monitor, in VESA's structure 1.3
 *
 * QEMU's own describes a digital one, with timings that no CRTC of 8-dot
 * characters can make.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "qemu/bswap.h"
#include "edid.h"

#define CHARACTER     8
#define DOTS_PER_INCH 100

/* Other sizes get a reduced blanking, but no less than the VGA's totals. */
#define REFRESH_HZ     60
#define HFRONT         48
#define HSYNC          32
#define HBLANK         160
#define VFRONT         4
#define VSYNC          4
#define VBLANK_PERCENT 3
#define MIN_VTOTAL     525

#define MAKER ((('R' - '@') << 10) | (('H' - '@') << 5) | ('T' - '@'))
#define PRODUCT        0x1234
#define YEAR           2000
#define GAMMA_PERCENT  220
#define SEPARATE_SYNCS 0x08 /* and an analogue signal of 0.7 V */
#define ALL_DPMS       0xe0
#define RGB_COLOUR     0x08
#define SRGB           0x04
#define FIRST_IS_BEST  0x02

/* Of a detailed timing's flags */
#define DIGITAL_SYNCS 0x18
#define V_PLUS        0x04
#define H_PLUS        0x02

enum { TAG_NAME = 0xfc, TAG_RANGES = 0xfd, TAG_UNUSED = 0x10 };

typedef struct Axis {
    uint16_t display;
    uint16_t sync_start;
    uint16_t sync_end;
    uint16_t total;
} Axis;

typedef struct Timing {
    uint32_t khz;
    Axis h;
    Axis v;
    uint8_t polarity;
} Timing;

typedef struct QEMU_PACKED Descriptor {
    uint8_t zeros[3];
    uint8_t tag;
    uint8_t flags;
    uint8_t data[13];
} Descriptor;

typedef struct QEMU_PACKED Edid {
    uint8_t header[8];
    uint16_t maker;
    uint16_t product;
    uint32_t serial;
    uint8_t week;
    uint8_t year;
    uint8_t version[2];
    uint8_t input;
    uint8_t centimetres[2];
    uint8_t gamma;
    uint8_t features;
    uint8_t chromaticity[10];
    uint8_t established[3];
    uint8_t standard[8][2];
    uint8_t preferred[18];
    Descriptor descriptors[3];
    uint8_t extensions;
    uint8_t checksum;
} Edid;

QEMU_BUILD_BUG_ON(sizeof(Edid) != CL_EDID_SIZE);

/* VESA's DMT, where its total is whole characters. 1152x864 has only 75 Hz. */
static const Timing vesa_timings[] = {
    { 25175, { 640, 656, 752, 800 }, { 480, 490, 492, 525 } },
    { 40000, { 800, 840, 968, 1056 }, { 600, 601, 605, 628 }, H_PLUS | V_PLUS },
    { 33750, { 848, 864, 976, 1088 }, { 480, 486, 494, 517 }, H_PLUS | V_PLUS },
    { 65000, { 1024, 1048, 1184, 1344 }, { 768, 771, 777, 806 } },
    { 108000, { 1152, 1216, 1344, 1600 }, { 864, 865, 868, 900 },
      H_PLUS | V_PLUS },
    { 79500, { 1280, 1344, 1472, 1664 }, { 768, 771, 778, 798 }, V_PLUS },
    { 83500, { 1280, 1352, 1480, 1680 }, { 800, 803, 809, 831 }, V_PLUS },
    { 108000, { 1280, 1376, 1488, 1800 }, { 960, 961, 964, 1000 },
      H_PLUS | V_PLUS },
    { 108000, { 1280, 1328, 1440, 1688 }, { 1024, 1025, 1028, 1066 },
      H_PLUS | V_PLUS },
    { 85500, { 1360, 1424, 1536, 1792 }, { 768, 771, 777, 795 },
      H_PLUS | V_PLUS },
    { 121750, { 1400, 1488, 1632, 1864 }, { 1050, 1053, 1057, 1089 }, V_PLUS },
    { 106500, { 1440, 1520, 1672, 1904 }, { 900, 903, 909, 934 }, V_PLUS },
    { 108000, { 1600, 1624, 1704, 1800 }, { 900, 901, 904, 1000 },
      H_PLUS | V_PLUS },
    { 162000, { 1600, 1664, 1856, 2160 }, { 1200, 1201, 1204, 1250 },
      H_PLUS | V_PLUS },
    { 146250, { 1680, 1784, 1960, 2240 }, { 1050, 1053, 1059, 1089 }, V_PLUS },
    { 148500, { 1920, 2008, 2052, 2200 }, { 1080, 1084, 1089, 1125 },
      H_PLUS | V_PLUS },
    { 154000, { 1920, 1968, 2000, 2080 }, { 1200, 1203, 1209, 1235 }, H_PLUS },
    { 234000, { 1920, 2048, 2256, 2600 }, { 1440, 1441, 1444, 1500 }, V_PLUS },
};

/* The vertical total is even, since the tallest modes count pairs of lines. */
static Timing choose_timing(uint32_t width, uint32_t height)
{
    uint32_t dots = ROUND_UP(width, CHARACTER);
    uint32_t lines = ROUND_UP(MAX(height + height * VBLANK_PERCENT / 100,
                                  MIN_VTOTAL), 2);

    for (size_t i = 0; i < ARRAY_SIZE(vesa_timings); i++) {
        if (vesa_timings[i].h.display == width &&
            vesa_timings[i].v.display == height) {
            return vesa_timings[i];
        }
    }
    return (Timing) {
        .khz = (dots + HBLANK) * lines * REFRESH_HZ / 1000,
        .h = { width, dots + HFRONT, dots + HFRONT + HSYNC, dots + HBLANK },
        .v = { height, height + VFRONT, height + VFRONT + VSYNC, lines },
        .polarity = H_PLUS,
    };
}

static uint32_t millimetres(uint32_t dots)
{
    return dots * 254 / (10 * DOTS_PER_INCH);
}

/* Two numbers of twelve bits: their low bytes, then both their top bits */
static void put_pair(uint8_t *out, uint32_t a, uint32_t b)
{
    out[0] = a;
    out[1] = b;
    out[2] = a >> 8 << 4 | b >> 8;
}

static void put_timing(uint8_t *out, const Timing *t)
{
    uint32_t hfront = t->h.sync_start - t->h.display;
    uint32_t hsync = t->h.sync_end - t->h.sync_start;
    uint32_t vfront = t->v.sync_start - t->v.display;
    uint32_t vsync = t->v.sync_end - t->v.sync_start;

    stw_le_p(out, DIV_ROUND_UP(t->khz, 10));
    put_pair(out + 2, t->h.display, t->h.total - t->h.display);
    put_pair(out + 5, t->v.display, t->v.total - t->v.display);
    out[8] = hfront;
    out[9] = hsync;
    out[10] = extract32(vfront, 0, 4) << 4 | extract32(vsync, 0, 4);
    out[11] = hfront >> 8 << 6 | hsync >> 8 << 4 | vfront >> 4 << 2 |
              vsync >> 4;
    put_pair(out + 12, millimetres(t->h.display), millimetres(t->v.display));
    out[17] = DIGITAL_SYNCS | t->polarity;
}

static void put_name(Descriptor *d, const char *name)
{
    size_t length = strnlen(name, sizeof(d->data) - 1);

    memset(d->data, ' ', sizeof(d->data));
    memcpy(d->data, name, length);
    d->data[length] = '\n';
}

enum { ASPECT_16_10, ASPECT_4_3, ASPECT_5_4, ASPECT_16_9 };

#define STANDARD(width, aspect, hz) \
    { (width) / CHARACTER - 31, ASPECT_##aspect << 6 | ((hz) - 60) }

static const Edid monitor = {
    .header = { 0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00 },
    .year = YEAR - 1990,
    .version = { 1, 3 },
    .input = SEPARATE_SYNCS,
    .gamma = GAMMA_PERCENT - 100,
    .features = ALL_DPMS | RGB_COLOUR | SRGB | FIRST_IS_BEST,
    /* sRGB's primaries and white */
    .chromaticity = { 0xee, 0x91, 0xa3, 0x54, 0x4c, 0x99, 0x26, 0x0f, 0x50,
                      0x54 },
    /* 720x400 at 70 Hz; 640x480, 800x600 and 1024x768 at 60 Hz */
    .established = { 0xa1, 0x08 },
    .standard = {
        STANDARD(1152, 4_3, 75), STANDARD(1280, 16_10, 60),
        STANDARD(1280, 4_3, 60), STANDARD(1280, 5_4, 60),
        STANDARD(1440, 16_10, 60), STANDARD(1600, 4_3, 60),
        STANDARD(1680, 16_10, 60), STANDARD(1920, 16_9, 60),
    },
    .descriptors = {
        /* 50 to 125 Hz, 30 to 160 kHz, and up to 300 MHz */
        { .tag = TAG_RANGES, .data = { 50, 125, 30, 160, 300 / 10, 0, '\n',
                                       ' ', ' ', ' ', ' ', ' ', ' ' } },
        { .tag = TAG_NAME },
        { .tag = TAG_UNUSED },
    },
};

void cl_edid_generate(uint8_t *out, const char *name, uint32_t width,
                      uint32_t height)
{
    Timing timing = choose_timing(width, height);
    Edid edid = monitor;

    edid.maker = cpu_to_be16(MAKER);
    edid.product = cpu_to_le16(PRODUCT);
    edid.centimetres[0] = DIV_ROUND_UP(millimetres(width), 10);
    edid.centimetres[1] = DIV_ROUND_UP(millimetres(height), 10);
    put_timing(edid.preferred, &timing);
    put_name(&edid.descriptors[1], name);

    memcpy(out, &edid, sizeof(edid));
    for (size_t i = 0; i < offsetof(Edid, checksum); i++) {
        out[offsetof(Edid, checksum)] -= out[i];
    }
}
