/*
 * The console: every call into QEMU's UI
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "scanout-vga.h"
#include "units.h"
#include "../trace.h"

/* The size of the buffer that the curses UI hands us */
#define MAX_TEXT_CELLS (160 * 100)

#define MESSAGE_COLUMNS 60
#define MESSAGE_ROWS    3

FIELD(CELL, CODE, 0, 8)
FIELD(CELL, FOREGROUND, 8, 3)
FIELD(CELL, BRIGHT, 11, 1)
FIELD(CELL, BACKGROUND, 12, 3)

/* One refresh of the console */
typedef struct Refresh {
    CLCard *card;
    DirtyBitmapSnapshot *dirty;
    uint32_t dirty_size;
    const CLFrame *frame;
    const CLVram *source;
    DisplaySurface *own_surface; /* NULL while the UI shares video memory */
} Refresh;

static bool is_dirty(void *opaque, uint32_t offset, uint32_t length)
{
    const Refresh *r = opaque;

    return (uint64_t)offset + length > r->dirty_size ||
           memory_region_snapshot_get_dirty(&r->card->memory.ram, r->dirty,
                                            offset, length);
}

static void repaint(void *opaque, const CLRect *rect)
{
    const Refresh *r = opaque;
    CLConsole *console = &r->card->console;
    CLRect place = cl_render_place(&r->frame->scan, rect);
    uint32_t width = place.x1 - place.x0, height = place.y1 - place.y0;

    if (r->own_surface) {
        cl_render_bordered(&console->renderer, r->frame, r->source, rect,
                           surface_data(r->own_surface),
                           surface_stride(r->own_surface) / sizeof(uint32_t));
    }
    trace_laguna_repaint(place.x0, place.y0, width, height);
    dpy_gfx_update(console->con, place.x0, place.y0, width, height);
}

/* Let the UI read video memory itself, if it can. */
static bool share_memory(CLCard *card, const CLFrame *frame)
{
    static const pixman_format_code_t formats[] = {
        [CL_FORMAT_RGB555] = PIXMAN_x1r5g5b5,
        [CL_FORMAT_RGB565] = PIXMAN_r5g6b5,
        [CL_FORMAT_RGB888] = PIXMAN_r8g8b8,
        [CL_FORMAT_XRGB8888] = PIXMAN_x8r8g8b8,
    };
    const CLScan *scan = &frame->scan;
    const uint8_t *pixels = cl_render_in_place(frame, &card->vram);
    QemuConsole *con = card->console.con;
    DisplaySurface *surface = qemu_console_surface(con);
    pixman_format_code_t format;

    if (HOST_BIG_ENDIAN || !pixels) {
        return false;
    }
    format = formats[scan->graphics.format];
    if (!dpy_gfx_check_format(con, format)) {
        return false;
    }
    if (surface_data(surface) != pixels || surface_format(surface) != format ||
        surface_width(surface) != scan->width ||
        surface_height(surface) != scan->height ||
        surface_stride(surface) != scan->pitch) {
        dpy_gfx_replace_surface(con, qemu_create_displaysurface_from(
            scan->width, scan->height, format, scan->pitch, (uint8_t *)pixels));
    }
    return true;
}

static const CLVram *update_source(Refresh *r)
{
    CLShadow *shadow = &r->card->console.shadow;

    if (!r->frame->scan.vga.kind) {
        cl_shadow_forget(shadow);
        return &r->card->vram;
    }
    cl_shadow_update(shadow, &r->card->vram, r->frame->scan.wrap, is_dirty, r);
    return &shadow->copy;
}

static void show_frame(Refresh *r)
{
    static const CLDamageOps ops = { is_dirty, repaint };
    CLConsole *console = &r->card->console;
    QemuConsole *con = console->con;
    const DisplaySurface *before = qemu_console_surface(con);
    const CLFrame *shown = &console->frames[console->current];

    if (!share_memory(r->card, r->frame)) {
        CLRect size = cl_render_size(&r->frame->scan);

        qemu_console_resize(con, size.x1, size.y1);
        r->own_surface = qemu_console_surface(con);
    }
    if (!console->is_shown || before != qemu_console_surface(con)) {
        shown = NULL;
    }
    r->source = update_source(r);
    cl_damage_find(shown, r->frame, &console->shadow, &ops, r);
    console->is_shown = true;
    console->current ^= 1;
}

static void console_invalidate(void *opaque)
{
    CLCard *card = opaque;

    card->console.is_shown = false;
    card->console.text.columns = 0;
}

/* For when the memory, too, may have changed with no page left dirty */
static void invalidate(CLCard *card)
{
    console_invalidate(card);
    cl_shadow_forget(&card->console.shadow);
}

static void show_band(void *opaque, const CLFrame *frame, const CLRect *rect)
{
    Refresh *r = opaque;

    r->frame = frame;
    repaint(r, rect);
}

/* A frame whose registers change on the beam is drawn whole each time. */
static void show_bands(Refresh *r)
{
    CLRect size = cl_render_size(&r->frame->scan);

    qemu_console_resize(r->card->console.con, size.x1, size.y1);
    r->own_surface = qemu_console_surface(r->card->console.con);
    r->source = &r->card->vram;
    cl_raster_replay(r->card, r->frame, show_band, r);
    invalidate(r->card);
}

/* The guest may run while the snapshot is taken, so that comes first. */
static void console_update(void *opaque)
{
    CLCard *card = opaque;
    CLFrame *frame = &card->console.frames[card->console.current ^ 1];
    Refresh r = { .card = card, .frame = frame };

    qemu_flush_coalesced_mmio_buffer();
    cl_memory_publish(card);
    r.dirty_size = card->vram.size;
    r.dirty = memory_region_snapshot_and_clear_dirty(&card->memory.ram, 0,
                                                     r.dirty_size,
                                                     DIRTY_MEMORY_VGA);
    cl_card_look(card);
    cl_scanout_decode(card, frame);
    if (frame->picture) {
        frame->picture_serial = cl_video_update_picture(&card->video);
    }
    if (cl_raster_is_in_force(card, frame)) {
        show_bands(&r);
    } else {
        show_frame(&r);
    }
    g_free(r.dirty);
}

/* One refresh of a UI that shows characters */
typedef struct TextRefresh {
    CLConsole *console;
    console_ch_t *cells;
    bool whole;
    CLRange changed_rows;
    int cursor_x;
    int cursor_y;
} TextRefresh;

static void text_resize(TextRefresh *t, uint32_t columns, uint32_t rows)
{
    CLTextConsole *text = &t->console->text;

    t->whole = columns != text->columns || rows != text->rows;
    if (t->whole) {
        text->columns = columns;
        text->rows = rows;
        dpy_text_resize(t->console->con, columns, rows);
    }
}

/* Rows are put from the top down. */
static void text_put(TextRefresh *t, uint32_t x, uint32_t y, console_ch_t value)
{
    console_ch_t *cell = &t->cells[y * t->console->text.columns + x];

    if (t->whole || *cell != value) {
        console_write_ch(cell, value);
        t->changed_rows.start = t->changed_rows.end ? t->changed_rows.start : y;
        t->changed_rows.end = y + 1;
    }
}

static void text_finish(const TextRefresh *t)
{
    CLTextConsole *text = &t->console->text;

    if (t->whole || t->cursor_x != text->cursor_x ||
        t->cursor_y != text->cursor_y) {
        text->cursor_x = t->cursor_x;
        text->cursor_y = t->cursor_y;
        dpy_text_cursor(t->console->con, t->cursor_x, t->cursor_y);
    }
    if (t->changed_rows.end) {
        dpy_text_update(t->console->con, 0, t->changed_rows.start,
                        text->columns,
                        t->changed_rows.end - t->changed_rows.start);
    }
}

static void put_message(TextRefresh *t, const CLScan *scan)
{
    g_autofree char *message = scan->blank
        ? g_strdup("The screen is blank")
        : g_strdup_printf("%u x %u %s mode", scan->width, scan->height,
                          scan->vga.kind == CL_VGA_TEXT ? "text" : "graphics");
    uint32_t length = strlen(message), left = (MESSAGE_COLUMNS - length) / 2;

    text_resize(t, MESSAGE_COLUMNS, MESSAGE_ROWS);
    for (uint32_t y = 0; y < MESSAGE_ROWS; y++) {
        for (uint32_t x = 0; x < MESSAGE_COLUMNS; x++) {
            bool inside = y == MESSAGE_ROWS / 2 && x - left < length;

            text_put(t, x, y, ATTR2CHTYPE(inside ? message[x - left] : ' ',
                                          QEMU_COLOR_WHITE, QEMU_COLOR_BLACK,
                                          0));
        }
    }
}

static console_ch_t text_cell(uint16_t cell)
{
    return ATTR2CHTYPE(FIELD_EX16(cell, CELL, CODE),
                       FIELD_EX16(cell, CELL, FOREGROUND),
                       FIELD_EX16(cell, CELL, BACKGROUND),
                       FIELD_EX16(cell, CELL, BRIGHT));
}

/* Returns false if the UI has no room for the text. It blinks the cursor. */
static bool put_screen(TextRefresh *t, const CLCard *card, const CLScan *scan)
{
    uint32_t row_height = scan->row_lines << scan->line_shift;
    uint32_t columns = scan->width / scan->vga.dots;
    uint32_t rows = scan->height / row_height;
    CLTextMarks marks = {};

    if (!rows || columns * rows > MAX_TEXT_CELLS) {
        return false;
    }
    cl_scanout_decode_text_cursor(card, &marks);
    text_resize(t, columns, rows);
    for (uint32_t y = 0; y < rows; y++) {
        CLLine line = cl_scan_line(scan, y * row_height);
        uint32_t cursor = cl_vga_cursor_clocks(scan, &marks, &line).start;

        for (uint32_t x = 0; x < columns; x++) {
            text_put(t, x, y,
                     text_cell(cl_vga_character(scan, &card->vram, &line, x)));
        }
        if (marks.cursor_scans && cursor < columns) {
            t->cursor_x = cursor;
            t->cursor_y = y;
        }
    }
    return true;
}

static void console_text_update(void *opaque, console_ch_t *cells)
{
    CLCard *card = opaque;
    TextRefresh t = { &card->console, cells, .cursor_x = -1, .cursor_y = -1 };
    CLFrame frame;

    qemu_flush_coalesced_mmio_buffer();
    cl_card_look(card);
    cl_scanout_decode(card, &frame);
    if (frame.scan.vga.kind != CL_VGA_TEXT ||
        !put_screen(&t, card, &frame.scan)) {
        put_message(&t, &frame.scan);
    }
    text_finish(&t);
}

static void console_realize(CLCard *card)
{
    static const GraphicHwOps ops = {
        .invalidate = console_invalidate,
        .gfx_update = console_update,
        .text_update = console_text_update,
    };

    cl_renderer_init(&card->console.renderer);
    cl_shadow_init(&card->console.shadow, card->vram_mb * MiB);
    card->console.con = graphic_console_init(DEVICE(card), 0, &ops, card);
}

/* Loading the memory leaves no page dirty. */
static bool console_loaded(CLCard *card, Error **errp)
{
    invalidate(card);
    return true;
}

const CLUnit cl_console_unit = {
    .name = "console",
    .realize = console_realize,
    .reset = invalidate,
    .follows = CL_PICTURE | CL_TIMING,
    .update = cl_scanout_trace_mode,
    .loaded = console_loaded,
};
