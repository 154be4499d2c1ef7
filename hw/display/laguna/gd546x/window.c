/*
 * Video window 2, and the external overlay
 *
 * The window has no buffer of its own. It changes the format in which the
 * frame's bytes are read, or lets the V-Port's pixels through.
 *
 * See Video Pipeline Registers 5.2 to 5.4 and 5.6 to 5.15.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "state.h"

enum { WINDOW_1, WINDOW_2, WINDOW_3 };

bool laguna_window_enabled(const Laguna *l)
{
    return laguna_extended_display(l) &&
           FIELD_EX8(l->windows.start_blt[WINDOW_2], START_BLT, ENABLE);
}

static uint32_t frame_lines(const Laguna *l)
{
    return l->parent_obj.crtc.timing.vtotal * l->parent_obj.crtc.timing.fields;
}

bool laguna_window_never_ends(const Laguna *l)
{
    return l->windows.y_end > frame_lines(l);
}

/* The board's memory has no ninth bit, so that never reads as 1. */
CLWindowKind laguna_window_kind(const Laguna *l)
{
    const LagunaWindows *w = &l->windows;

    if (!laguna_window_enabled(l) || w->x_start == w->x_end ||
        w->y_start == w->y_end) {
        return CL_WINDOW_NONE;
    }
    switch (FIELD_EX8(w->overlay, OVERLAY, CONTROL)) {
    case LAGUNA_OVERLAY_EXTERNAL:
    case LAGUNA_OVERLAY_KEYED:
        return CL_WINDOW_EXTERNAL;
    case LAGUNA_OVERLAY_NINTH_BIT:
        if (FIELD_EX8(w->overlay, OVERLAY, NINTH_BIT)) {
            return CL_WINDOW_NONE;
        }
        /* fall through */
    default:
        return FIELD_EX8(w->start_blt[WINDOW_2], START_BLT, AS_VIDEO)
               ? CL_WINDOW_FORMAT : CL_WINDOW_NONE;
    }
}

/* 16-bit video in 8-bit graphics, each of its pixels shown twice */
static bool video_is_doubled(const Laguna *l)
{
    return laguna_graphics_pixels(l).depth == 0 &&
           laguna_video_pixels(l).depth == 1;
}

bool laguna_depths_go_together(const Laguna *l)
{
    return laguna_graphics_pixels(l).depth == laguna_video_pixels(l).depth ||
           video_is_doubled(l);
}

static void decode_external(Laguna *l, CLFrame *frame)
{
    static const CLKeyTest tests[] = {
        CL_KEY_EQUAL, CL_KEY_AT_MOST, CL_KEY_ABOVE, CL_KEY_ABOVE,
    };
    const LagunaWindows *w = &l->windows;
    CLWindow *window = &frame->scan.window;

    if (FIELD_EX8(w->overlay, OVERLAY, CONTROL) == LAGUNA_OVERLAY_KEYED) {
        window->key_test = tests[FIELD_EX8(w->overlay, OVERLAY, KEY_MODE)];
        window->key = w->key;
        window->key_bits = ~w->key_mask;
    }
    laguna_decode_layer(l, laguna_bus_pixels(l), &window->layer);
    if (l->vport.flowing) {
        frame->picture = cl_video_picture(&l->parent_obj.video);
    }
}

void laguna_decode_window(Laguna *l, CLFrame *frame)
{
    const LagunaWindows *w = &l->windows;
    CLWindow *window = &frame->scan.window;

    window->kind = laguna_window_kind(l);
    if (window->kind == CL_WINDOW_NONE) {
        return;
    }
    window->x = (CLRange) { w->x_start, w->x_end };
    window->y = (CLRange) { w->y_start, w->y_end };
    /* Once begun, it stays open through the top of the next frame. */
    if (laguna_window_never_ends(l) && w->y_start < frame_lines(l)) {
        window->y.start = 0;
    }
    if (window->kind == CL_WINDOW_EXTERNAL) {
        decode_external(l, frame);
    } else if (laguna_depths_go_together(l)) {
        laguna_decode_layer(l, laguna_video_pixels(l), &window->layer);
        window->layer.doubled = video_is_doubled(l);
    }
}

/* Windows 1 and 3 have no known position; they serve auto-BLT alone. */
static void unplaced_written(CLCard *card, const CLRegWrite *write)
{
    LagunaWindows *w = &laguna_of(card)->windows;
    unsigned n = write->reg->offset == A_START_BLT_1 ? WINDOW_1 : WINDOW_3;

    if (FIELD_EX8(write->value, START_BLT, ENABLE)) {
        cl_log(card, LOG_UNIMP, &w->logged[n],
               "%s: auto-BLT is not implemented", write->reg->name);
    }
}

static void window_2_written(CLCard *card, const CLRegWrite *write)
{
    if (FIELD_EX8(write->value, START_BLT, LINE)) {
        cl_log(card, LOG_UNIMP, &laguna_of(card)->windows.logged[WINDOW_2],
               "%s: auto-BLT is not implemented", write->reg->name);
    }
}

#define SHOWS    .changes = CL_PICTURE
#define POSITION .writable = R_SCREEN_POSITION_MASK, SHOWS
/* What is quiet here has its own message, above. */
#define UNPLACED .writable = UINT8_MAX, .support = CL_STORED, \
    .quiet = true, .after_write = unplaced_written, SHOWS
#define STOP_LINE .writable = R_START_BLT_LINE_MASK, .support = CL_STORED, SHOWS

static const CLReg window_regs[] = {
    { LAGUNA_MMIO(OVERLAY, windows.overlay), SHOWS,
      CL_FIELDS(CL_FIELD(OVERLAY, NINTH_BIT), CL_FIELD(OVERLAY, KEY_MODE),
                CL_FIELD(OVERLAY, CONTROL)) },
    { LAGUNA_MMIO(COLOR_KEY, windows.key), SHOWS, .writable = UINT8_MAX },
    { LAGUNA_MMIO(COLOR_KEY_MASK, windows.key_mask), SHOWS,
      .writable = UINT8_MAX },
    { LAGUNA_MMIO(START_BLT_3, windows.start_blt[WINDOW_3]), UNPLACED },
    { LAGUNA_MMIO(STOP_BLT_3, windows.stop_blt[WINDOW_3]), STOP_LINE },
    { LAGUNA_MMIO(X_START_2, windows.x_start), POSITION },
    { LAGUNA_MMIO(Y_START_2, windows.y_start), POSITION },
    { LAGUNA_MMIO(X_END_2, windows.x_end), SHOWS,
      .writable = R_SCREEN_EIGHT_PIXELS_MASK },
    { LAGUNA_MMIO(Y_END_2, windows.y_end), POSITION },
    { LAGUNA_MMIO(START_BLT_2, windows.start_blt[WINDOW_2]), SHOWS,
      .after_write = window_2_written,
      CL_FIELDS(CL_FIELD_QUIET(START_BLT, LINE), CL_FIELD(START_BLT, AS_VIDEO),
                CL_FIELD(START_BLT, ENABLE)) },
    { LAGUNA_MMIO(STOP_BLT_2, windows.stop_blt[WINDOW_2]), STOP_LINE },
    { LAGUNA_MMIO(START_BLT_1, windows.start_blt[WINDOW_1]), UNPLACED },
    { LAGUNA_MMIO(STOP_BLT_1, windows.stop_blt[WINDOW_1]), STOP_LINE },
    {}
};

static void window_describe(CLCard *card, QDict *facts)
{
    const Laguna *l = laguna_of(card);
    CLWindowKind kind = laguna_window_kind(l);
    QDict *window = cl_facts_group(facts, "window");

    qdict_put_bool(window, "enabled", kind != CL_WINDOW_NONE);
    if (kind != CL_WINDOW_NONE) {
        qdict_put_int(window, "x-start", l->windows.x_start);
        qdict_put_int(window, "x-end", l->windows.x_end);
        qdict_put_int(window, "y-start", l->windows.y_start);
        qdict_put_int(window, "y-end", l->windows.y_end);
        qdict_put_str(window, "format", kind == CL_WINDOW_EXTERNAL ? "external"
                      : cl_format_name(laguna_pixel_format(
                                           laguna_video_pixels(l))));
    }
}

static const VMStateField window_state[] = {
    VMSTATE_UINT8(windows.overlay, Laguna),
    VMSTATE_UINT8(windows.key, Laguna),
    VMSTATE_UINT8(windows.key_mask, Laguna),
    VMSTATE_UINT16(windows.x_start, Laguna),
    VMSTATE_UINT16(windows.y_start, Laguna),
    VMSTATE_UINT16(windows.x_end, Laguna),
    VMSTATE_UINT16(windows.y_end, Laguna),
    VMSTATE_BUFFER(windows.start_blt, Laguna),
    VMSTATE_BUFFER(windows.stop_blt, Laguna),
    VMSTATE_END_OF_LIST()
};

const CLUnit laguna_window_unit = {
    .name = "window",
    .regs = window_regs,
    .state = window_state,
    .describe = window_describe,
    CL_LINES({ "window" }),
};
