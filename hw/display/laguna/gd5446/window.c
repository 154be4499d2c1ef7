/*
 * The video window: its place, its zoom, its format and its keys
 *
 * See sections 6.1 to 6.13, 6.24, 6.26, 6.28 and 9.5 of the manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

#define DWORD   sizeof(uint32_t)
#define TAG_BIT 0x8000

/* One of CR31 to CR39, as the display sees it */
static uint8_t geometry(CLCard *card, unsigned index)
{
    return gd5446_of(card)->window.geometry[index - A_CR31];
}

#define TEN_BITS(card, low, high, field) \
    (geometry(card, A_##low) | \
     FIELD_EX8(geometry(card, A_##high), high, field) << 8)

static unsigned graphics_bytes(CLCard *card)
{
    return cl_format_bits(gd5446_graphics_format(card)) / 8;
}

CLPixelFormat gd5446_window_format(const CLCard *card)
{
    switch (CR_FIELD(card, CR3E, FORMAT)) {
    case GD5446_SHOW_YUV:
        return CR_FIELD(card, CR3F, ASSIST) ? CL_FORMAT_UVYY : CL_FORMAT_UYVY;
    case GD5446_SHOW_ACCUPAK:
        return CL_FORMAT_ACCUPAK;
    case GD5446_SHOW_INDEXED:
        return CL_FORMAT_INDEX8;
    case GD5446_SHOW_RGB555:
        return CL_FORMAT_RGB555;
    case GD5446_SHOW_RGB565:
        return CL_FORMAT_RGB565;
    default:
        return CL_FORMAT_NONE;
    }
}

const char *gd5446_window_fault(CLCard *card)
{
    if (!card->crtc.mode.packed || graphics_bytes(card) > 3) {
        return "the window needs packed graphics of 8, 16 or 24 bpp";
    }
    if (gd5446_window_format(card) == CL_FORMAT_NONE) {
        return "the window's format is a reserved one";
    }
    if (TEN_BITS(card, CR38, CR39, BOTTOM_8) <
        TEN_BITS(card, CR37, CR39, TOP_8)) {
        return "the window ends above its start";
    }
    return NULL;
}

/* Columns are given in dwords and bytes of graphics. */
static uint32_t columns(CLCard *card, uint32_t dwords, uint32_t bytes)
{
    unsigned depth = graphics_bytes(card);

    if (gd5446_clock_doubled(card)) {
        bytes = QEMU_ALIGN_DOWN(bytes, 2);
    }
    return (dwords * DWORD + (depth < 3 ? bytes : 0)) / depth;
}

static void decode_place(CLCard *card, CLOverlay *o)
{
    unsigned lines = cl_crtc_line_step(card) * card->crtc.timing.fields;

    o->x = columns(card, TEN_BITS(card, CR33, CR36, LEFT_8),
                   CR_FIELD(card, CR5D, LEFT_BYTES));
    o->width = columns(card, TEN_BITS(card, CR34, CR36, WIDTH_8),
                       CR_FIELD(card, CR5D, WIDTH_BYTES));
    o->y = TEN_BITS(card, CR37, CR39, TOP_8) * lines;
    o->height = (TEN_BITS(card, CR38, CR39, BOTTOM_8) + 1) * lines - o->y;
}

static void decode_source(CLCard *card, CLOverlay *o)
{
    CLPixelFormat format = gd5446_window_format(card);
    unsigned depth = cl_format_bits(format) / 8;
    uint32_t dwords = TEN_BITS(card, CR35, CR36, SOURCE_8);

    o->start = gd5446_shown_buffer(card);
    o->pitch = gd5446_video_pitch(card);
    o->wrap = card->vram.size;
    o->pixels = MIN(MAX(dwords, 1) * DWORD / depth, CL_MAX_WIDTH);
    o->skip = CR_FIELD(card, CR5D, START_BYTES) / depth;
    /* A single captured line of luma is not for showing. */
    if (CR_FIELD(card, CR5C, LUMA) && !CR_FIELD(card, CR5C, LUMA_FROM_TOP)) {
        o->start += o->pitch;
    }

    o->brightness = CR_FIELD(card, CR5B, BRIGHTNESS);
    o->layer.format = format;
    o->layer.smooth_chroma = true;
    o->layer.dither = CR_FIELD(card, CR3E, DITHER);
    if (format == CL_FORMAT_INDEX8) {
        cl_dac_decode_palette(&card->dac, false, o->layer.palette);
    }
}

static void decode_zoom(CLCard *card, CLOverlay *o)
{
    o->step_x = geometry(card, A_CR31) ?: CL_ZOOM_ONE;
    o->step_y = geometry(card, A_CR32) ?: CL_ZOOM_ONE;
    o->doubled = gd5446_clock_doubled(card);
    o->smooth_y = !CR_FIELD(card, CR3E, REPLICATE) && !o->key && !o->doubled &&
                  graphics_bytes(card) < 3;
}

static void decode_colour_key(CLCard *card, CLOverlay *o)
{
    uint8_t grc = card->vga.gr[A_GR0C], grd = card->vga.gr[A_GR0D];
    unsigned top_byte = 8 * (graphics_bytes(card) - 1);

    o->key = CL_OVERLAY_COLOUR_KEY;
    if (top_byte && CR_FIELD(card, CR1D, WIDE_KEY)) {
        o->key_colour = grd << 8 | grc;
        o->key_bits = CR_FIELD(card, CR1D, TAG_KEY) ? TAG_BIT : UINT16_MAX;
    } else {
        o->key_colour = grc << top_byte;
        o->key_bits = (uint8_t)~grd << top_byte;
    }
}

static void decode_chroma_key(const CLCard *card, CLOverlay *o)
{
    static const uint8_t minima[] = { A_GR0C, A_GR1C, A_GR1E };

    o->key = CL_OVERLAY_CHROMA_KEY;
    for (size_t i = 0; i < ARRAY_SIZE(minima); i++) {
        o->key_min[i] = card->vga.gr[minima[i]];
        o->key_max[i] = card->vga.gr[minima[i] + 1];
    }
}

void gd5446_decode_window(CLCard *card, CLOverlay *overlay)
{
    if (!gd5446_of(card)->window.enabled || gd5446_window_fault(card)) {
        return;
    }
    decode_place(card, overlay);
    decode_source(card, overlay);
    if (CR_FIELD(card, CR3E, OCCLUSION) && graphics_bytes(card) < 3) {
        if (CR_FIELD(card, CR1D, CHROMA_KEY)) {
            decode_chroma_key(card, overlay);
        } else {
            decode_colour_key(card, overlay);
        }
    }
    decode_zoom(card, overlay);
}

static void latch_geometry(CLCard *card)
{
    memcpy(gd5446_of(card)->window.geometry, card->vga.cr + A_CR31,
           GD5446_GEOMETRY_REGISTERS);
}

static void window_frame_end(CLCard *card, uint64_t frames)
{
    gd5446_of(card)->window.enabled = CR_FIELD(card, CR3E, ENABLE);
    latch_geometry(card);
}

static void window_update(CLCard *card)
{
    gd5446_of(card)->window.enabled &= CR_FIELD(card, CR3E, ENABLE);
    if (!CR_FIELD(card, CR1A, LATCH_START)) {
        latch_geometry(card);
    }
}

#define SHOWS    .changes = CL_PICTURE
#define GEOMETRY .changes = CL_PICTURE | CL_LATCHES

static const CLReg window_regs[] = {
    { CR_BITS(31, 0xff), GEOMETRY },
    { CR_BITS(32, 0xff), GEOMETRY },
    { CR_BITS(33, 0xff), GEOMETRY },
    { CR_BITS(34, 0xff), GEOMETRY },
    { CR_BITS(35, 0xff), GEOMETRY },
    { CL_CR_REG(CR36), GEOMETRY,
      CL_FIELDS(CL_FIELD(CR36, LEFT_8), CL_FIELD(CR36, WIDTH_8),
                CL_FIELD(CR36, SOURCE_8)) },
    { CR_BITS(37, 0xff), GEOMETRY },
    { CR_BITS(38, 0xff), GEOMETRY },
    { CL_CR_REG(CR39), GEOMETRY,
      CL_FIELDS(CL_FIELD(CR39, TOP_8), CL_FIELD(CR39, BOTTOM_8)) },
    { CL_CR_REG(CR3E), .changes = CL_PICTURE | CL_LATCHES,
      CL_FIELDS(CL_FIELD(CR3E, ENABLE), CL_FIELD(CR3E, FORMAT),
                CL_FIELD(CR3E, REPLICATE), CL_FIELD(CR3E, DITHER),
                CL_FIELD(CR3E, OCCLUSION)) },
    { CL_CR_REG(CR5B), SHOWS, CL_FIELDS(CL_FIELD(CR5B, BRIGHTNESS)) },
    { CL_CR_REG(CR5D), SHOWS,
      CL_FIELDS(CL_FIELD(CR5D, LEFT_BYTES), CL_FIELD(CR5D, START_BYTES),
                CL_FIELD(CR5D, WIDTH_BYTES)) },
    { GR_BITS(0C, 0xff), SHOWS, .reset = UINT8_MAX },
    { GR_BITS(0D, 0xff), SHOWS },
    { GR_BITS(1C, 0xff), SHOWS }, { GR_BITS(1D, 0xff), SHOWS },
    { GR_BITS(1E, 0xff), SHOWS }, { GR_BITS(1F, 0xff), SHOWS },
    {}
};

static void window_describe(CLCard *card, QDict *facts)
{
    static const char *const keys[] = {
        [CL_OVERLAY_OPAQUE] = "none",
        [CL_OVERLAY_COLOUR_KEY] = "colour",
        [CL_OVERLAY_CHROMA_KEY] = "chroma",
    };
    QDict *window = cl_facts_group(facts, "window");
    CLOverlay o = {};

    gd5446_decode_window(card, &o);
    qdict_put_bool(window, "enabled", o.width);
    if (o.width) {
        qdict_put_int(window, "x", o.x);
        qdict_put_int(window, "y", o.y);
        qdict_put_int(window, "width", o.width);
        qdict_put_int(window, "height", o.height);
        qdict_put_str(window, "format", cl_format_name(o.layer.format));
        qdict_put_int(window, "address", o.start);
        qdict_put_int(window, "pitch", o.pitch);
        qdict_put(window, "x-zoom",
                  qnum_from_double((double)CL_ZOOM_ONE / o.step_x));
        qdict_put(window, "y-zoom",
                  qnum_from_double((double)CL_ZOOM_ONE / o.step_y));
        qdict_put_str(window, "key", keys[o.key]);
    }
}

static const VMStateField window_state[] = {
    VMSTATE_BOOL(window.enabled, GD5446),
    VMSTATE_BUFFER(window.geometry, GD5446),
    VMSTATE_END_OF_LIST()
};

const CLUnit gd5446_window_unit = {
    .name = "window",
    .regs = window_regs,
    .state = window_state,
    .frame_end = window_frame_end,
    .follows = CL_LATCHES,
    .update = window_update,
    .describe = window_describe,
    CL_LINES({ "window" }),
};
