/*
 * Unit tests: the VGA's modes and their damage, on seeded random frames
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/display/laguna/core/damage.h"
#include "laguna-core.h"
#include "laguna-reference.h"

#define FRAMES     400
#define MEMORY     (512 * 1024)
#define MAX_CLOCKS 14
#define MAX_LINES  50
#define MAX_BORDER 4
#define STRIDE     (2 * (9 * MAX_CLOCKS + 2 * MAX_BORDER))
#define LINES      (MAX_LINES + 2 * MAX_BORDER)

static uint8_t memory[MEMORY];
static bool dirty[MEMORY / CL_SHADOW_PAGE];
static const CLVram vram = { memory, MEMORY };
static CLRenderer renderer;

static unsigned bit(unsigned value, unsigned n)
{
    return value >> n & 1;
}

static unsigned counter_at(const CLScan *scan, const ReferenceCounters *c,
                           unsigned clock)
{
    return c->address / 4 + (clock >> scan->vga.count_shift);
}

static unsigned address_at(const CLScan *scan, const ReferenceCounters *c,
                           unsigned clock)
{
    const CLVga *vga = &scan->vga;
    unsigned counter = counter_at(scan, c, clock), address = counter;

    for (unsigned n = 0; n < 16; n++) {
        unsigned value = bit(counter, n < vga->rotate ? vga->rotate_from + n
                                                      : n - vga->rotate);

        if ((n == 13 || n == 14) && bit(vga->row_scan_bits, n - 13)) {
            value = bit(c->row_scan, n - 13);
        }
        address = (address & ~(1 << n)) | value << n;
    }
    return address * 4 % scan->wrap;
}

static unsigned plane_at(const CLScan *scan, const ReferenceCounters *c,
                         unsigned clock, unsigned plane)
{
    unsigned chained = 1 << scan->vga.load_shift, late = clock % chained;

    if (plane % chained + late >= chained) {
        return 0;
    }
    return memory[address_at(scan, c, clock - late) + plane + late];
}

static unsigned nibble_at(const CLScan *scan, const ReferenceCounters *c,
                          unsigned clock, unsigned dot)
{
    unsigned value = 0;

    for (unsigned n = 0; n < 4; n++) {
        if (scan->vga.kind == CL_VGA_PLANAR) {
            value |= bit(plane_at(scan, c, clock, n), 7 - dot) << n;
        } else if (scan->vga.kind == CL_VGA_CGA) {
            value |= bit(plane_at(scan, c, clock, n / 2 * 2 + dot / 4),
                         6 - dot % 4 * 2 + n % 2) << n;
        } else {
            value |= bit(plane_at(scan, c, clock, dot / 2),
                         dot % 2 ? n : 4 + n) << n;
        }
    }
    return value;
}

static unsigned text_at(const CLFrame *frame, const ReferenceCounters *c,
                        unsigned clock, unsigned dot)
{
    const CLScan *scan = &frame->scan;
    const CLTextMarks *marks = &frame->marks;
    const CLVga *vga = &scan->vga;
    unsigned code = plane_at(scan, c, clock, 0);
    unsigned attribute = plane_at(scan, c, clock, 1);
    unsigned glyph = memory[4 * (vga->font[bit(attribute, 3)] + 32 * code +
                                 c->row_scan) + 2];
    bool lit = dot < 8 ? bit(glyph, 7 - dot)
                       : vga->line_graphics && code >> 5 == 6 && bit(glyph, 0);

    lit |= bit(vga->underlines, c->row_scan) && (attribute & 0x77) == 1;
    lit &= !(vga->blink && bit(attribute, 7) && marks->blinked_off);
    lit |= bit(marks->cursor_scans, c->row_scan) &&
           clock >= marks->cursor_skew && marks->cursor ==
           counter_at(scan, c, clock - marks->cursor_skew) % 0x10000;
    return lit ? attribute & 15 : attribute >> 4 & (vga->blink ? 7 : 15);
}

static unsigned value_at(const CLFrame *frame, const ReferenceCounters *c,
                         int x)
{
    const CLScan *scan = &frame->scan;
    int clock = (x + c->pan) / scan->vga.dots;
    int dot = (x + c->pan) % scan->vga.dots;

    if (dot >= 0 && scan->vga.kind == CL_VGA_TEXT) {
        return text_at(frame, c, clock, dot);
    }
    if (dot < 0 || dot == 8) {
        return 0;
    }
    return scan->vga.paired ? nibble_at(scan, c, clock, dot & 6) << 4 |
                              nibble_at(scan, c, clock, dot | 1)
                            : nibble_at(scan, c, clock, dot);
}

static void random_marks(CLFrame *frame)
{
    const CLScan *scan = &frame->scan;

    frame->marks.cursor_scans = roll(2) * roll(1 << 30);
    frame->marks.cursor = (scan->start + roll(3) * scan->pitch) / 4 +
                          roll(MAX_CLOCKS);
    frame->marks.cursor_skew = roll(4);
    frame->marks.blinked_off = roll(2);
}

static void random_vga(CLVga *vga)
{
    vga->kind = roll(2) ? CL_VGA_TEXT : CL_VGA_PLANAR + roll(3);
    vga->dots = 8 + roll(2);
    vga->count_shift = roll(2) * roll(3);
    vga->rotate = roll(3);
    vga->rotate_from = 14 - vga->rotate + 2 * roll(2);
    vga->row_scan_bits = roll(2) * roll(4);
    if (vga->kind != CL_VGA_TEXT) {
        vga->load_shift = roll(2) * roll(3);
        vga->paired = roll(2);
    }
    vga->line_graphics = roll(2);
    vga->blink = roll(2);
    vga->underlines = roll(2) << roll(4);
    vga->font[0] = roll(8) * 8192;
    vga->font[1] = roll(8) * 8192;
}

static void random_frame(CLFrame *frame)
{
    CLScan *scan = &frame->scan;

    memset(frame, 0, sizeof(*frame));
    random_vga(&scan->vga);
    scan->width = scan->vga.dots * (1 + roll(MAX_CLOCKS));
    scan->height = 1 + roll(MAX_LINES);
    scan->dot_shift = roll(2);
    scan->line_shift = roll(2) * roll(3);
    scan->border = (CLOverscan) { roll(MAX_BORDER), roll(MAX_BORDER),
                                  roll(MAX_BORDER), roll(MAX_BORDER),
                                  roll(1 << 24) };
    /* Just short of where the counter carries into its higher bits */
    scan->start = 4 * ((1 + roll(96)) * 0x800 - roll(40));
    scan->preset = roll(2) * roll(CL_ROW_SCANS) << scan->line_shift;
    scan->pitch = 8 * roll(roll(4) ? 10 : 1024);
    scan->wrap = MEMORY >> roll(2);
    scan->row_lines = 1 + roll(roll(2) ? 4 : CL_ROW_SCANS);
    scan->split = roll(2) ? UINT32_MAX : 1 + roll(scan->height);
    scan->pan[0] = roll(2) * ((int)roll(scan->vga.dots + 1) - 1);
    scan->pan[1] = roll(2) * scan->pan[0];
    for (unsigned i = 0; i < CL_PALETTE_SIZE; i++) {
        scan->graphics.palette[i] = roll(1 << 24);
    }
    random_marks(frame);
}

static void draw_all(const CLFrame *frame, uint32_t *image)
{
    cl_render_bordered(&renderer, frame, &vram,
                       &(CLRect) { 0, 0, frame->scan.width,
                                   frame->scan.height }, image, STRIDE);
}

static void check_line(const CLFrame *frame, const uint32_t *pixels, unsigned y)
{
    const CLScan *scan = &frame->scan;
    const CLOverscan *border = &scan->border;
    ReferenceCounters c = reference_counters(scan, MIN(y, scan->height));
    unsigned dots = border->left + scan->width + border->right;

    for (unsigned i = 0; i < dots << scan->dot_shift; i++) {
        unsigned x = (i >> scan->dot_shift) - border->left;
        uint32_t expected = border->colour;

        if (x < scan->width && y < scan->height) {
            unsigned value = value_at(frame, &c, x);

            g_assert_cmphex(cl_vga_dot(scan, &frame->marks, &vram, x, y), ==,
                            value);
            expected = scan->graphics.palette[value];
        }
        g_assert_cmphex(pixels[i], ==, expected);
    }
}

static void test_against_reference(void)
{
    static uint32_t image[LINES][STRIDE];
    CLFrame frame;
    const CLScan *scan = &frame.scan;

    seed_dice(4);
    fill_randomly(memory, sizeof(memory));
    for (unsigned n = 0; n < FRAMES; n++) {
        random_frame(&frame);
        draw_all(&frame, image[0]);
        g_assert_cmpint(cl_render_size(scan).y1, ==,
                        scan->border.top + scan->height + scan->border.bottom);
        for (unsigned y = 0; y < cl_render_size(scan).y1; y++) {
            check_line(&frame, image[y], y - scan->border.top);
        }
    }
}

/* With the same registers, a frame in two bands is the frame in one. */
static void test_bands(void)
{
    static uint32_t whole[LINES][STRIDE], banded[LINES][STRIDE];
    CLFrame above, below;

    seed_dice(5);
    fill_randomly(memory, sizeof(memory));
    for (unsigned n = 0; n < FRAMES; n++) {
        CLRect upper = {}, lower;
        CLCounters counters;

        random_frame(&above);
        if (above.scan.height == 1) {
            continue;
        }
        upper.x1 = above.scan.width;
        upper.y1 = 1 + roll(above.scan.height - 1);
        lower = (CLRect) { 0, upper.y1, upper.x1, above.scan.height };
        below = above;
        below.scan.start = 4 * roll(1000);
        counters = cl_scan_counters(&above.scan, lower.y0 - 1);
        cl_scan_continue(&below.scan, &counters, lower.y0);

        draw_all(&above, whole[0]);
        cl_render_bordered(&renderer, &above, &vram, &upper, banded[0], STRIDE);
        cl_render_bordered(&renderer, &below, &vram, &lower, banded[0], STRIDE);
        g_assert_true(!memcmp(whole, banded, sizeof(whole)));
    }
}

typedef struct Screen {
    CLFrame frame;
    CLFrame shown;
    CLShadow shadow;
    uint32_t image[LINES][STRIDE];
    unsigned dots_repainted;
} Screen;

static bool is_dirty(void *opaque, uint32_t offset, uint32_t length)
{
    return memchr(dirty + offset / CL_SHADOW_PAGE, true,
                  length / CL_SHADOW_PAGE);
}

static void repaint(void *opaque, const CLRect *rect)
{
    Screen *s = opaque;

    g_assert(rect->x0 < rect->x1 && rect->x1 <= s->frame.scan.width &&
             rect->y0 < rect->y1 && rect->y1 <= s->frame.scan.height);
    cl_render_bordered(&renderer, &s->frame, &s->shadow.copy, rect, s->image[0],
                       STRIDE);
    s->dots_repainted += (rect->x1 - rect->x0) * (rect->y1 - rect->y0);
}

static unsigned refresh(Screen *s)
{
    static const CLDamageOps ops = { is_dirty, repaint };

    s->dots_repainted = 0;
    cl_shadow_update(&s->shadow, &vram, s->frame.scan.wrap, is_dirty, s);
    cl_damage_find(&s->shown, &s->frame, &s->shadow, &ops, s);
    memcpy(&s->shown, &s->frame, sizeof(s->shown));
    memset(dirty, 0, sizeof(dirty));
    return s->dots_repainted;
}

static void flip_bits(unsigned offset, uint8_t bits)
{
    memory[offset] ^= bits;
    dirty[offset / CL_SHADOW_PAGE] = true;
}

static void change_something(CLFrame *frame)
{
    const CLScan *scan = &frame->scan;
    ReferenceCounters c = reference_counters(scan, roll(scan->height));
    unsigned cell = address_at(scan, &c, roll(MAX_CLOCKS + 1));

    switch (roll(6)) {
    case 0:
        random_marks(frame);
        break;
    case 1:
        frame->marks.blinked_off ^= 1;
        break;
    case 2:
        flip_bits(4 * (scan->vga.font[bit(memory[cell + 1], 3)] +
                       32 * memory[cell] + c.row_scan) + 2, 0xff);
        break;
    default:
        flip_bits(cell + roll(4), roll(256));
    }
}

static void test_incremental_equals_full(void)
{
    static uint32_t full[LINES][STRIDE];
    static Screen s;

    seed_dice(6);
    fill_randomly(memory, sizeof(memory));
    cl_shadow_init(&s.shadow, MEMORY);
    for (unsigned n = 0; n < FRAMES; n++) {
        random_frame(&s.frame);
        for (unsigned step = 0; step < 12; step++) {
            for (unsigned i = roll(3); i < 3; i++) {
                change_something(&s.frame);
            }
            refresh(&s);
            draw_all(&s.frame, full[0]);
            g_assert_true(!memcmp(full, s.image, sizeof(full)));
            g_assert_cmpint(refresh(&s), ==, 0);
        }
    }
    cl_shadow_free(&s.shadow);
}

/* In text the characters and the font share their pages. */
static void test_damage_is_small(void)
{
    const unsigned cell_dots = 9 * 16;
    static Screen s = { .frame.scan = {
        .width = 90, .height = 48, .pitch = 40, .wrap = 256 * 1024,
        .row_lines = 16, .split = UINT32_MAX,
        .vga = { CL_VGA_TEXT, 9, .rotate = 1, .rotate_from = 15,
                 .blink = true },
    } };

    memset(memory, 0, sizeof(memory));
    cl_shadow_init(&s.shadow, MEMORY);
    g_assert_cmpint(refresh(&s), ==, 30 * cell_dots);
    flip_bits(8 * 13, 0);
    g_assert_cmpint(refresh(&s), ==, 0);
    flip_bits(8 * 13, 'A');
    g_assert_cmpint(refresh(&s), ==, cell_dots);
    s.frame.marks = (CLTextMarks) { .cursor_scans = 3, .cursor = 25 };
    g_assert_cmpint(refresh(&s), ==, cell_dots);
    s.frame.marks.blinked_off = true;
    g_assert_cmpint(refresh(&s), ==, 0);
    flip_bits(4 * 8192 + 2, 1);
    g_assert_cmpint(refresh(&s), ==, 0);
    flip_bits(4 * 8191 + 2, 1);
    g_assert_cmpint(refresh(&s), ==, 30 * cell_dots);
    cl_shadow_free(&s.shadow);
}

void add_vga_cases(void)
{
    g_test_add_func("/laguna/vga/reference", test_against_reference);
    g_test_add_func("/laguna/vga/bands", test_bands);
    g_test_add_func("/laguna/vga/incremental", test_incremental_equals_full);
    g_test_add_func("/laguna/vga/small-damage", test_damage_is_small);
}
