/*
 * Tests of the text console, which "-display curses" shows
 *
 * The test is the display: it listens as curses does, inside the process.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "machine.h"

/* What curses has room for */
#define MAX_CELLS (160 * 100)
#define UNTOUCHED ((console_ch_t)-1)

#define SR 0x3c4
#define GR 0x3ce
#define CR 0x3d4

static struct {
    DisplayChangeListener listener;
    console_ch_t cells[MAX_CELLS + 1];
    console_ch_t shown[MAX_CELLS];
    int columns, rows;
    int cursor_x, cursor_y;
    unsigned updates;
} terminal;

static void resize(DisplayChangeListener *listener, int columns, int rows)
{
    g_assert_cmpint(columns * rows, <=, MAX_CELLS);
    terminal.columns = columns;
    terminal.rows = rows;
}

/* Like curses, take whole rows, and only those that are announced. */
static void update(DisplayChangeListener *listener, int x, int y, int w, int h)
{
    g_assert_cmpint(y + h, <=, terminal.rows);
    memcpy(terminal.shown + y * terminal.columns,
           terminal.cells + y * terminal.columns,
           h * terminal.columns * sizeof(console_ch_t));
    terminal.updates++;
}

static void move_cursor(DisplayChangeListener *listener, int x, int y)
{
    terminal.cursor_x = x;
    terminal.cursor_y = y;
}

static void refresh(void)
{
    machine_step(100 * SCALE_MS);
    terminal.cells[MAX_CELLS] = UNTOUCHED;
    graphic_hw_text_update(terminal.listener.con, terminal.cells);
    g_assert_true(terminal.cells[MAX_CELLS] == UNTOUCHED);
}

static void set(unsigned port, uint8_t index, uint8_t value)
{
    cpu_outw(port, value << 8 | index);
}

static void set_attribute_mode(uint8_t value)
{
    cpu_inb(0x3da);
    cpu_outb(0x3c0, 0x30);
    cpu_outb(0x3c0, value);
}

static void set_mode_3(void)
{
    static const uint8_t crtc[] = {
        0x5f, 0x4f, 0x50, 0x82, 0x55, 0x81, 0xbf, 0x1f, 0x00, 0x4f, 0x0d, 0x0e,
        0, 0, 0, 0, 0x9c, 0x2e, 0x8f, 0x28, 0x1f, 0x96, 0xb9, 0xa3, 0xff,
    };

    cpu_outb(0x3c2, 0x67);
    set(SR, 0x02, 0x03);
    set(SR, 0x04, 0x02);
    set(GR, 0x05, 0x10);
    set(GR, 0x06, 0x0e);
    set(GR, 0x08, 0xff);
    for (unsigned i = 0; i < sizeof(crtc); i++) {
        set(CR, i, crtc[i]);
    }
    set_attribute_mode(0x0c);
}

static void put_cell(unsigned cell, uint16_t value)
{
    bus_write(0xb8000 + 2 * cell, 2, value);
}

static void assert_cell(unsigned x, unsigned y, uint16_t value)
{
    g_assert_cmphex(terminal.shown[y * terminal.columns + x], ==,
                    ATTR2CHTYPE(value & 0xff, value >> 8 & 7, value >> 12 & 7,
                                value >> 11 & 1));
}

static bool says(const char *words)
{
    g_autoptr(GString) text = g_string_new("");

    for (int i = 0; i < terminal.columns * terminal.rows; i++) {
        g_string_append_c(text, MAX(terminal.shown[i] & 0x7f, ' '));
    }
    return strstr(text->str, words);
}

static void check_characters(void)
{
    put_cell(0, 0x1700 | 'A');
    put_cell(1999, 0x4a00 | 'Z');
    refresh();
    g_assert_cmpint(terminal.columns, ==, 80);
    g_assert_cmpint(terminal.rows, ==, 25);
    assert_cell(0, 0, 0x1700 | 'A');
    assert_cell(79, 24, 0x4a00 | 'Z');

    put_cell(163, 0x0700 | 'b');
    refresh();
    assert_cell(3, 2, 0x0700 | 'b');
    terminal.updates = 0;
    refresh();
    g_assert_cmpint(terminal.updates, ==, 0);
}

static void check_cursor_and_scrolling(void)
{
    set(CR, 0x0f, 165);
    refresh();
    g_assert_cmpint(terminal.cursor_x, ==, 5);
    g_assert_cmpint(terminal.cursor_y, ==, 2);
    set(CR, 0x0d, 80);
    refresh();
    assert_cell(3, 1, 0x0700 | 'b');
    g_assert_cmpint(terminal.cursor_y, ==, 1);
    set(CR, 0x0a, 0x2d);
    refresh();
    g_assert_cmpint(terminal.cursor_x, ==, -1);
}

static void check_sizes(void)
{
    set_mode_3();
    set(CR, 0x09, 0x47);
    refresh();
    g_assert_cmpint(terminal.rows, ==, 50);
    assert_cell(79, 24, 0x4a00 | 'Z');

    /* More cells than curses has room for */
    set(CR, 0x01, 0xff);
    set(CR, 0x09, 0x40);
    refresh();
}

static void check_graphics(void)
{
    set_mode_3();
    set(SR, 0x01, 0x01);
    set(GR, 0x06, 0x05);
    set_attribute_mode(0x01);
    refresh();
    g_assert_true(says("640") && says("400"));
    set_mode_3();
    refresh();
    assert_cell(79, 24, 0x4a00 | 'Z');
}

static void test_card(const void *device)
{
    static const DisplayChangeListenerOps ops = {
        .dpy_name = "test",
        .dpy_text_resize = resize,
        .dpy_text_update = update,
        .dpy_text_cursor = move_cursor,
    };
    g_autofree char *options = g_strdup_printf("-device %s,id=card,romfile=",
                                               (const char *)device);

    /* A process can start only one machine. */
    if (!g_test_subprocess()) {
        g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
        g_test_trap_assert_passed();
        return;
    }
    machine_start(options);
    terminal.listener.ops = &ops;
    terminal.listener.con = machine_console(machine_card("card"));
    register_displaychangelistener(&terminal.listener);
    set_mode_3();
    check_characters();
    check_cursor_and_scrolling();
    check_sizes();
    check_graphics();
    /* QEMU frees nothing at its end, which a leak checker would report. */
    _exit(0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/text-console/laguna", "laguna", test_card);
    g_test_add_data_func("/text-console/gd5446", "cirrus-gd5446", test_card);
    return g_test_run();
}
