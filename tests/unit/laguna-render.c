/*
 * Unit tests: the renderer and the search for damage, on seeded random frames
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/display/laguna/core/damage.h"
#include "laguna-core.h"
#include "laguna-reference.h"

#define FRAMES     600
#define MEMORY     (64 * 1024)
#define PAGE       256
#define MAX_WIDTH  200
#define MAX_HEIGHT 80

static uint8_t memory[MEMORY];
static bool dirty[2 * MEMORY / PAGE];
static const CLVram vram = { memory, MEMORY };
static CLRenderer renderer;
static CLPicture picture;

static void random_layer(CLLayer *layer, unsigned bits)
{
    do {
        layer->format = roll(CL_FORMAT_ACCUPAK + 1);
    } while (cl_format_bits(layer->format) != bits);
    layer->smooth_chroma = roll(2);
    layer->gamma = layer->format > CL_FORMAT_INDEX8 && !roll(4);
    for (unsigned i = 0; i < CL_PALETTE_SIZE; i++) {
        /* A gentle table, which does not magnify YUV's rounding */
        layer->palette[i] = layer->gamma
                            ? (255 - i) << 16 | i / 2 << 8 | (i / 3 + 9)
                            : roll(1 << 24);
    }
}

static CLRange random_range(unsigned size)
{
    return (CLRange) { roll(size + 8), roll(size + 8) };
}

static void random_window(CLFrame *frame)
{
    CLScan *scan = &frame->scan;
    CLWindow *window = &scan->window;

    window->kind = roll(3);
    window->x = random_range(scan->width);
    window->y = random_range(scan->height);
    if (window->kind == CL_WINDOW_FORMAT) {
        window->layer.doubled = scan->pixel_bits == 8 && roll(2);
        random_layer(&window->layer, scan->pixel_bits << window->layer.doubled);
    } else if (window->kind == CL_WINDOW_EXTERNAL) {
        window->layer.format = CL_FORMAT_UYVY;
        window->layer.smooth_chroma = roll(2);
        window->key_test = roll(4);
        window->key = roll(256);
        window->key_bits = roll(256) & roll(256);
        cl_picture_reshape(&picture, &(CLVideoFormat) {
            2 + 2 * roll(60), 1 + roll(60), .planes = 3, .chroma_shift_x = 1 });
        fill_randomly(picture.samples, picture.allocated);
        frame->picture = &picture;
    }
}

static void random_overlay(CLFrame *frame)
{
    const CLScan *scan = &frame->scan;
    CLOverlay *o = &frame->overlay;
    unsigned bits = 8 << roll(2);

    memset(o, 0, sizeof(*o));
    if (roll(2)) {
        return;
    }
    o->x = roll(scan->width);
    o->y = roll(scan->height);
    o->width = 1 + roll(MAX_WIDTH);
    o->height = 1 + roll(MAX_HEIGHT);
    o->start = 4 * roll(MEMORY / 3);
    o->pitch = 8 * roll(100);
    o->wrap = scan->wrap;
    o->pixels = 32 / bits * (1 + roll(40));
    o->skip = roll(4);
    o->step_x = roll(3) ? 1 + roll(CL_ZOOM_ONE) : CL_ZOOM_ONE;
    o->step_y = roll(3) ? 1 + roll(CL_ZOOM_ONE) : CL_ZOOM_ONE;
    o->smooth_y = roll(2);
    o->doubled = !roll(4);
    o->brightness = roll(2) * roll(32);
    o->key = scan->pixel_bits == 8 || scan->pixel_bits == 16 ? roll(3) : 0;
    o->key_colour = roll(1 << 16);
    o->key_bits = 1 << roll(scan->pixel_bits % 32 + 1) | 1 << roll(8);
    for (size_t i = 0; i < ARRAY_SIZE(o->key_min); i++) {
        o->key_min[i] = roll(64);
        o->key_max[i] = 255 - roll(64);
    }
    random_layer(&o->layer, bits);
    o->layer.gamma = false;
}

static void random_cursor(CLFrame *frame)
{
    CLCursor *cursor = &frame->cursor;

    *cursor = (CLCursor) {
        .x = roll(frame->scan.width + 4),
        .y = roll(frame->scan.height + 4),
        .width = roll(2) ? 64 : 1 + roll(64),
        .height = roll(4) ? 1 + roll(64) : 0,
        .colour = { roll(1 << 24), roll(1 << 24) },
    };
    fill_randomly(cursor->solid, sizeof(cursor->solid));
    fill_randomly(cursor->select, sizeof(cursor->select));
}

static void random_frame(CLFrame *frame)
{
    static const unsigned depths[] = { 8, 8, 16, 16, 24, 32 };
    CLScan *scan = &frame->scan;

    memset(frame, 0, sizeof(*frame));
    scan->dot_shift = !roll(4);
    scan->width = 8 + 8 * roll(MAX_WIDTH / 8 >> scan->dot_shift);
    scan->height = 1 + roll(MAX_HEIGHT);
    scan->blank = !roll(30);
    scan->blank_colour = roll(1 << 24);
    scan->pixel_bits = depths[roll(ARRAY_SIZE(depths))];
    scan->start = 4 * roll(roll(2) ? MEMORY / 2 : 64);
    scan->pitch = 8 * roll(roll(4) ? 128 : 1024);
    scan->wrap = MEMORY / 2 * (1 + roll(3));
    scan->row_lines = roll(3) ? 1 : 1 + roll(4);
    scan->split = roll(3) ? UINT32_MAX : 1 + roll(scan->height);
    random_layer(&scan->graphics, scan->pixel_bits);
    if (!roll(3)) {
        scan->line_shift = roll(2);
        scan->preset = roll(2) * roll(CL_ROW_SCANS) << scan->line_shift;
        scan->pan[0] = roll(8);
        scan->pan[1] = roll(2) * scan->pan[0];
    }
    if (!roll(8)) {
        scan->blanked_x = (CLRange) { roll(MAX_WIDTH), MAX_WIDTH };
        scan->blanked_y = (CLRange) { roll(20), 20 + roll(20) };
    }
    random_window(frame);
    random_overlay(frame);
    random_cursor(frame);
}

static void draw_all(const CLFrame *frame, uint32_t *image)
{
    cl_render(&renderer, frame, &vram,
              &(CLRect) { 0, 0, frame->scan.width, frame->scan.height }, image,
              MAX_WIDTH);
}

static void test_against_reference(void)
{
    static uint32_t image[MAX_HEIGHT][MAX_WIDTH];
    const CLKernels *const *sets = cl_kernels_usable();
    CLFrame frame;

    seed_dice(1);
    fill_randomly(memory, sizeof(memory));
    for (unsigned n = 0; n < FRAMES; n++) {
        renderer.kernels = *sets++;
        sets = *sets ? sets : cl_kernels_usable();
        random_frame(&frame);
        draw_all(&frame, image[0]);
        for (unsigned y = 0; y < frame.scan.height; y++) {
            for (unsigned x = 0; x < cl_render_size(&frame.scan).x1; x++) {
                uint32_t expected = reference_pixel(&frame, memory, MEMORY, x,
                                                    y);

                if (distance(image[y][x], expected) >
                    reference_tolerance(&frame)) {
                    g_error("frame %u has 0x%06x at %u,%u, not 0x%06x", n,
                            image[y][x], x, y, expected);
                }
            }
        }
    }
    cl_picture_free(&picture);
}

typedef struct Screen {
    CLFrame frame;
    uint32_t image[MAX_HEIGHT][MAX_WIDTH];
    unsigned repainted;
} Screen;

static bool is_dirty(void *opaque, uint32_t offset, uint32_t length)
{
    const Screen *screen = opaque;

    g_assert(length && offset + length <= screen->frame.scan.wrap);
    return memchr(dirty + offset / PAGE, true,
                  (offset + length - 1) / PAGE - offset / PAGE + 1);
}

static void repaint(void *opaque, const CLRect *rect)
{
    Screen *screen = opaque;

    g_assert(rect->x1 <= screen->frame.scan.width &&
             rect->y1 <= screen->frame.scan.height);
    cl_render(&renderer, &screen->frame, &vram, rect, screen->image[0],
              MAX_WIDTH);
    screen->repainted++;
}

static void change_something(CLFrame *frame)
{
    unsigned at = roll(MEMORY);

    switch (roll(8)) {
    case 0:
        random_cursor(frame);
        break;
    case 1:
        frame->cursor.x += roll(9);
        frame->cursor.y += roll(9);
        break;
    case 2:
        frame->scan.graphics.palette[roll(16)] ^= 0x808080;
        break;
    case 3:
        fill_randomly(picture.samples, picture.allocated);
        frame->picture_serial++;
        break;
    case 4:
        random_overlay(frame);
        break;
    case 5:
        frame->overlay.start += 4 * roll(100);
        break;
    default:
        for (unsigned i = at; i < MIN(at + roll(8000), MEMORY); i++) {
            memory[i] += 0x55;
            dirty[i / PAGE] = true;
        }
    }
}

static void test_incremental_equals_full(void)
{
    static const CLDamageOps ops = { is_dirty, repaint };
    static Screen screen, full;

    seed_dice(2);
    renderer.kernels = cl_kernels_best();
    for (unsigned n = 0; n < FRAMES; n++) {
        random_frame(&screen.frame);
        screen.frame.scan.graphics.dither = roll(2);
        memcpy(full.image, screen.image, sizeof(full.image));
        cl_damage_find(NULL, &screen.frame, NULL, &ops, &screen);
        for (unsigned step = 0; step < 8; step++) {
            memcpy(&full.frame, &screen.frame, sizeof(full.frame));
            memset(dirty, 0, sizeof(dirty));
            screen.repainted = 0;
            cl_damage_find(&full.frame, &screen.frame, NULL, &ops, &screen);
            g_assert_cmpint(screen.repainted, ==, 0);

            change_something(&screen.frame);
            cl_damage_find(&full.frame, &screen.frame, NULL, &ops, &screen);
            draw_all(&screen.frame, full.image[0]);
            g_assert_true(!memcmp(full.image, screen.image,
                                  sizeof(full.image)));
        }
    }
    cl_picture_free(&picture);
}

/* A frame that is shown from memory as it is must look the same. */
static void test_in_place(void)
{
    unsigned shared = 0;
    CLFrame frame;

    seed_dice(3);
    fill_randomly(memory, sizeof(memory));
    for (unsigned n = 0; n < 50 * FRAMES; n++) {
        const uint8_t *pixels;
        CLFrame plain;

        random_frame(&frame);
        pixels = cl_render_in_place(&frame, &vram);
        if (!pixels) {
            continue;
        }
        shared++;
        plain = (CLFrame) { .scan = {
            .width = frame.scan.width, .pitch = frame.scan.pitch,
            .wrap = UINT32_MAX, .row_lines = 1, .split = UINT32_MAX,
            .graphics.format = frame.scan.graphics.format } };
        g_assert(pixels + frame.scan.pitch * frame.scan.height <=
                 memory + MEMORY);
        for (unsigned i = 0; i < 50; i++) {
            unsigned x = roll(frame.scan.width), y = roll(frame.scan.height);

            g_assert_cmphex(reference_pixel(&frame, memory, MEMORY, x, y), ==,
                            reference_pixel(&plain, pixels,
                                            memory + MEMORY - pixels, x, y));
        }
    }
    g_assert_cmpint(shared, >, 20);
    cl_picture_free(&picture);
}

void add_render_cases(void)
{
    g_test_add_func("/laguna/render/reference", test_against_reference);
    g_test_add_func("/laguna/render/incremental", test_incremental_equals_full);
    g_test_add_func("/laguna/render/in-place", test_in_place);
}
