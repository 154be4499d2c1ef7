/*
 * The console: every call into QEMU's UI
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "system/cpus.h"
#include "card.h"
#include "../trace.h"

/* Sixteen frames at 60 Hz, as in the VGA core */
#define BLINK_NS (266 * SCALE_MS)

/* One refresh of the console */
typedef struct Refresh {
    CLCard *card;
    DirtyBitmapSnapshot *dirty;
    uint32_t dirty_size;
    const CLFrame *frame;
    DisplaySurface *own_surface; /* NULL while the UI shares video memory */
} Refresh;

static bool is_dirty(void *opaque, uint32_t offset, uint32_t length)
{
    const Refresh *r = opaque;

    return (uint64_t)offset + length > r->dirty_size ||
           memory_region_snapshot_get_dirty(&r->card->vga.vram, r->dirty,
                                            offset, length);
}

static void repaint(void *opaque, const CLRect *rect)
{
    const Refresh *r = opaque;
    CLCard *card = r->card;

    if (r->own_surface) {
        cl_render(&card->console.renderer, r->frame, &card->vram, rect,
                  surface_data(r->own_surface),
                  surface_stride(r->own_surface) / sizeof(uint32_t));
    }
    trace_laguna_repaint(rect->x0, rect->y0, rect->x1 - rect->x0,
                         rect->y1 - rect->y0);
    dpy_gfx_update(card->vga.con, rect->x0, rect->y0, rect->x1 - rect->x0,
                   rect->y1 - rect->y0);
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
    QemuConsole *con = card->vga.con;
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

static void show_frame(Refresh *r)
{
    static const CLDamageOps ops = { is_dirty, repaint };
    CLConsole *console = &r->card->console;
    QemuConsole *con = r->card->vga.con;
    const DisplaySurface *before = qemu_console_surface(con);
    const CLFrame *shown = &console->frames[console->current];

    if (!share_memory(r->card, r->frame)) {
        qemu_console_resize(con, r->frame->scan.width, r->frame->scan.height);
        r->own_surface = qemu_console_surface(con);
    }
    if (console->shown != CL_SHOWN_FRAME ||
        before != qemu_console_surface(con)) {
        shown = NULL;
    }
    cl_damage_find(shown, r->frame, &ops, r);
    console->shown = CL_SHOWN_FRAME;
    console->current ^= 1;
}

static void get_vga_params(VGACommonState *vga, VGADisplayParams *params)
{
    const CLCard *card = container_of(vga, CLCard, vga);

    memset(params, 0, sizeof(*params));
    card->console.core_params(vga, params);
    params->start_addr = (uint16_t)card->crtc.shown_start;
}

static void decode_look(const CLCard *card, CLVgaLook *look)
{
    const VGACommonState *vga = &card->vga;
    bool text = !FIELD_EX8(vga->gr[VGA_GFX_MISC], GR06, GRAPHICS);

    memset(look, 0, sizeof(*look));
    memcpy(look->sr, vga->sr, sizeof(look->sr));
    memcpy(look->gr, vga->gr, sizeof(look->gr));
    memcpy(look->cr, vga->cr, sizeof(look->cr));
    memcpy(look->ar, vga->ar, sizeof(vga->ar));
    for (unsigned i = 0; i < CL_PALETTE_SIZE; i++) {
        memcpy(&look->palette[CL_DAC_COMPONENTS * i],
               cl_dac_look_up(&card->dac, i), CL_DAC_COMPONENTS);
    }
    look->start = card->crtc.shown_start;
    look->blink = text && card->now / BLINK_NS % 2;
}

/*
 * The core only ever draws whole pictures. Its search for dirty lines has
 * assertions that odd CRTC settings reach, and misses changes to the font.
 */
static void draw_vga(CLCard *card)
{
    VGACommonState *vga = &card->vga;
    CLConsole *console = &card->console;

    decode_look(card, &console->look);
    memcpy(vga->palette, console->look.palette, sizeof(vga->palette));

    /* Left to itself, the cursor would blink in step with the UI's refresh. */
    vga->graphic_mode = FIELD_EX8(vga->gr[VGA_GFX_MISC], GR06, GRAPHICS);
    vga->cursor_blink_time = INT64_MAX;
    vga->cursor_visible_phase = !console->look.blink;

    vga->hw_ops->invalidate(vga);
    vga->hw_ops->gfx_update(vga);
    console->shown = CL_SHOWN_VGA;
}

static void show_vga(Refresh *r)
{
    CLConsole *console = &r->card->console;
    CLVgaLook look;

    decode_look(r->card, &look);
    if (console->shown != CL_SHOWN_VGA || is_dirty(r, 0, r->dirty_size) ||
        memcmp(&look, &console->look, sizeof(look))) {
        draw_vga(r->card);
    }
}

bool cl_console_may_draw(CLCard *card)
{
    return !qemu_in_vcpu_thread() || !qemu_console_is_visible(card->vga.con);
}

CLImage cl_console_draw_vga(CLCard *card)
{
    DisplaySurface *surface;

    draw_vga(card);
    surface = qemu_console_surface(card->vga.con);
    return (CLImage) {
        .pixels = surface_data(surface),
        .width = surface_width(surface),
        .height = surface_height(surface),
        .stride = surface_stride(surface) / sizeof(uint32_t),
    };
}

/* The guest may run while the snapshot is taken, so that comes first. */
static void console_update(void *opaque)
{
    CLCard *card = opaque;
    CLFrame *frame = &card->console.frames[card->console.current ^ 1];
    Refresh r = { .card = card, .frame = frame };

    cl_card_sync(card);
    r.dirty_size = card->vram.size;
    r.dirty = memory_region_snapshot_and_clear_dirty(&card->vga.vram, 0,
                                                     r.dirty_size,
                                                     DIRTY_MEMORY_VGA);
    if (cl_scanout_decode(card, frame)) {
        show_frame(&r);
    } else {
        show_vga(&r);
    }
    g_free(r.dirty);
}

void cl_console_invalidate(CLCard *card)
{
    card->console.shown = CL_SHOWN_NOTHING;
}

static void console_invalidate(void *opaque)
{
    CLCard *card = opaque;

    cl_console_invalidate(card);
    card->vga.hw_ops->invalidate(&card->vga);
}

/*
 * The core may resize the surface for this too. It must not take a packed mode
 * for text, since the size of that text has not been checked.
 */
static void console_text_update(void *opaque, console_ch_t *characters)
{
    CLCard *card = opaque;
    VGACommonState *vga = &card->vga;
    uint8_t gr06 = vga->gr[VGA_GFX_MISC];

    cl_card_sync(card);
    if (cl_scanout_blank_reason(card)) {
        return;
    }
    if (card->crtc.mode.packed) {
        vga->gr[VGA_GFX_MISC] |= R_GR06_GRAPHICS_MASK;
    }
    cl_console_invalidate(card);
    vga->hw_ops->text_update(vga, characters);
    vga->gr[VGA_GFX_MISC] = gr06;
}

void cl_console_init(CLCard *card)
{
    static const GraphicHwOps ops = {
        .invalidate = console_invalidate,
        .gfx_update = console_update,
        .text_update = console_text_update,
    };

    card->console.renderer.kernels = cl_kernels_best();
    card->console.core_params = card->vga.get_params;
    card->vga.get_params = get_vga_params;
    card->vga.con = graphic_console_init(DEVICE(card), 0, &ops, card);
}
