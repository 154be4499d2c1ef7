/*
 * For the qtests: a machine with one PCI display card, and ways to look at it
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "machine.h"
#include <glib/gstdio.h>

#define ATTRIBUTE_ON 0x20

static char *scratch_folder;

static void remove_scratch_folder(void)
{
    g_autoptr(GDir) folder = g_dir_open(scratch_folder, 0, NULL);
    const char *name;

    while ((name = g_dir_read_name(folder))) {
        g_remove(scratch_path(name));
    }
    g_rmdir(scratch_folder);
}

const char *scratch_path(const char *name)
{
    g_autofree char *path = NULL;

    if (!scratch_folder) {
        scratch_folder = g_dir_make_tmp("laguna-XXXXXX", NULL);
        atexit(remove_scratch_folder);
    }
    path = g_build_filename(scratch_folder, name, NULL);
    return g_intern_string(path);
}

const char *scratch_file(const char *name, const void *data, size_t size)
{
    g_remove(scratch_path(name));
    g_assert(g_file_set_contents_full(scratch_path(name), data, size,
                                      G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    return scratch_path(name);
}

static Card *launch(const char *options, const char *more)
{
    Card *c = g_new0(Card, 1);

    c->qts = qtest_initf("%s -d guest_errors,unimp -D %s %s %s",
                         board_options(), scratch_path("log"), options, more);
    c->options = g_strdup(options);
    c->id = "card";
    c->slot = CARD_SLOT;
    return c;
}

Card *machine_start(const char *device, const char *options)
{
    g_autofree char *all = g_strdup_printf(
        "-device %s,id=card,addr=%d%s", device, CARD_SLOT, options);

    return launch(all, "");
}

void machine_map(Card *c, unsigned mmio_bar)
{
    board_route_irqs(c->qts);
    for (unsigned bar = 0; bar < 2; bar++) {
        config_write(c, PCI_BASE_ADDRESS_0 + 4 * bar, 4,
                     BAR_ADDRESS(c->slot, bar));
    }
    config_write(c, PCI_COMMAND, 2, PCI_COMMAND_IO | PCI_COMMAND_MEMORY);
    c->mmio = BAR_ADDRESS(c->slot, mmio_bar);
    c->memory = BAR_ADDRESS(c->slot, !mmio_bar);
}

void card_close(Card *c)
{
    qtest_quit(c->qts);
    g_free(c->picture.pixels);
    g_free(c->options);
    g_free(c);
}

static char *run_to_end(const char *input, const char *options, bool succeeds)
{
    /* QEMU frees nothing when it gives up. */
    g_autofree char *line = g_strdup_printf(
        "echo %s | ASAN_OPTIONS=detect_leaks=0 timeout 60 %s -accel qtest "
        "%s -display none -monitor stdio %s 2>&1", input,
        getenv("QTEST_QEMU_BINARY"), board_options(), options);
    const char *argv[] = { "sh", "-c", line, NULL };
    char *output;
    int status;

    g_assert(g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL,
                          NULL, &output, NULL, &status, NULL));
    if (!WIFEXITED(status) || WEXITSTATUS(status) != !succeeds) {
        g_error("QEMU ended with status 0x%x:\n%s", status, output);
    }
    return output;
}

char *run_qemu(const char *options, bool succeeds)
{
    return run_to_end("quit", options, succeeds);
}

char *run_qemu_until_it_ends(const char *options)
{
    return run_to_end("", options, false);
}

void assert_contains(const char *text, const char *part)
{
    if (!strstr(text, part)) {
        g_error("'%s' is missing from:\n%s", part, text);
    }
}

unsigned count_in(const char *text, const char *part)
{
    unsigned count = 0;

    for (; (text = strstr(text, part)); text++) {
        count++;
    }
    return count;
}

char *card_log(Card *c)
{
    char *text;

    g_assert(g_file_get_contents(scratch_path("log"), &text, NULL, NULL));
    return text;
}

unsigned count_logged(Card *c, const char *part)
{
    g_autofree char *log = card_log(c);

    return count_in(log, part);
}

static QObject *get_property(Card *c, const char *name)
{
    g_autoptr(QDict) reply = qtest_qmp(c->qts,
        "{'execute': 'qom-get', 'arguments': {'path': %s, 'property': %s}}",
        c->id, name);

    g_assert(qdict_haskey(reply, "return"));
    return qobject_ref(qdict_get(reply, "return"));
}

QDict *card_state(Card *c)
{
    return qobject_to(QDict, get_property(c, "state"));
}

QList *card_registers(Card *c)
{
    return qobject_to(QList, get_property(c, "registers"));
}

void step(Card *c, int64_t ns)
{
    if (ns) {
        qtest_clock_step(c->qts, ns);
        c->now += ns;
    }
}

void step_to(Card *c, int64_t ns)
{
    step(c, ns - c->now);
}

bool irq_is_raised(Card *c)
{
    return board_irq_is_raised(c->qts, c->slot);
}

uint32_t config_read(Card *c, unsigned offset, unsigned size)
{
    return board_config_read(c->qts, c->slot, offset, size);
}

void config_write(Card *c, unsigned offset, unsigned size, uint32_t value)
{
    board_config_write(c->qts, c->slot, offset, size, value);
}

uint32_t mmio_read(Card *c, unsigned offset, unsigned size)
{
    return board_read(c->qts, c->mmio + offset, size);
}

void mmio_write(Card *c, unsigned offset, unsigned size, uint32_t value)
{
    board_write(c->qts, c->mmio + offset, size, value);
}

uint8_t indexed_read(Card *c, unsigned port, uint8_t index)
{
    out(c, port, index);
    return in(c, port + 1);
}

void indexed_write(Card *c, unsigned port, uint8_t index, uint8_t value)
{
    out16(c, port, value << 8 | index);
}

void set_ar(Card *c, uint8_t index, uint8_t value)
{
    in(c, VGA_IS1_RC);
    out(c, VGA_ATT_W, ATTRIBUTE_ON | index);
    out(c, VGA_ATT_W, value);
}

void set_colour(Card *c, uint8_t index, uint32_t rgb)
{
    out(c, VGA_PEL_IW, index);
    out(c, VGA_PEL_D, rgb >> 16);
    out(c, VGA_PEL_D, rgb >> 8);
    out(c, VGA_PEL_D, rgb);
}

uint32_t get_colour(Card *c, uint8_t index)
{
    uint32_t rgb = 0;

    out(c, VGA_PEL_IR, index);
    for (unsigned i = 0; i < 3; i++) {
        rgb = rgb << 8 | in(c, VGA_PEL_D);
    }
    return rgb;
}

void poke(Card *c, uint32_t offset, const void *data, size_t size)
{
    bus_put(c, c->memory + offset, data, size);
}

/* By way of a file, which is much faster than the protocol for large sizes */
void peek(Card *c, uint32_t offset, void *data, size_t size)
{
    g_autofree char *bytes = NULL;

    if (size <= 4 * KiB) {
        bus_get(c, c->memory + offset, data, size);
        return;
    }
    qtest_qmp_assert_success(c->qts, "{'execute': 'pmemsave', 'arguments': "
                             "{'val': %u, 'size': %u, 'filename': %s}}",
                             (unsigned)board_address(c->memory + offset),
                             (unsigned)size, scratch_path("memory"));
    g_assert(g_file_get_contents(scratch_path("memory"), &bytes, NULL, NULL));
    memcpy(data, bytes, size);
}

void fill(Card *c, uint32_t offset, uint8_t value, size_t size)
{
    qtest_memset(c->qts, board_address(c->memory + offset), value, size);
}

void assert_memory(Card *c, uint32_t offset, const void *data, size_t size)
{
    g_autofree uint8_t *found = g_malloc(size);
    const uint8_t *expected = data;

    peek(c, offset, found, size);
    for (size_t i = memcmp(found, data, size) ? 0 : size; i < size; i++) {
        if (found[i] != expected[i]) {
            g_error("memory at 0x%x + %zu is 0x%02x, not 0x%02x", offset, i,
                    found[i], expected[i]);
        }
    }
}

const Picture *look(Card *c)
{
    Picture *p = &c->picture;
    g_autofree char *file = NULL;
    size_t size, stride;
    int header;

    if (qtest_big_endian(c->qts) && c->options &&
        strstr(c->options, "cirrus-vga")) {
        g_test_message("cirrus-vga shows big-endian pixels on this machine");
        exit(EXIT_SKIPPED);
    }
    qtest_qmp_assert_success(c->qts, "{'execute': 'screendump', 'arguments': "
                             "{'filename': %s, 'device': %s}}",
                             scratch_path("screen.ppm"), c->id);
    g_assert(g_file_get_contents(scratch_path("screen.ppm"), &file, &size,
                                 NULL));
    g_assert_cmpint(sscanf(file, "P6 %d %d 255%n", &p->width, &p->height,
                           &header), ==, 2);
    /* QEMU pads each row to four bytes, though the format has no padding. */
    stride = (size - header - 1) / p->height;
    p->pixels = g_renew(uint32_t, p->pixels, p->width * p->height);
    for (int y = 0; y < p->height; y++) {
        const uint8_t *rgb = (uint8_t *)file + header + 1 + y * stride;

        for (int x = 0; x < p->width; x++, rgb += 3) {
            p->pixels[y * p->width + x] = rgb[0] << 16 | rgb[1] << 8 | rgb[2];
        }
    }
    return p;
}

uint32_t pixel(const Card *c, int x, int y)
{
    g_assert(x < c->picture.width && y < c->picture.height);
    return c->picture.pixels[y * c->picture.width + x];
}

void assert_size(Card *c, int width, int height)
{
    look(c);
    g_assert_cmpint(c->picture.width, ==, width);
    g_assert_cmpint(c->picture.height, ==, height);
}

void assert_near(uint32_t rgb, uint32_t expected, int tolerance)
{
    for (unsigned shift = 0; shift < 24; shift += 8) {
        if (abs((int)(rgb >> shift & 0xff) - (int)(expected >> shift & 0xff)) >
            tolerance) {
            g_error("0x%06x is not within %d of 0x%06x", rgb, tolerance,
                    expected);
        }
    }
}

static void wait_for(Card *c, const char *query, const char *wanted)
{
    for (;;) {
        g_autoptr(QDict) reply = qtest_qmp_assert_success_ref(
            c->qts, "{'execute': %s}", query);
        const char *status = qdict_get_try_str(reply, "status");

        if (!g_strcmp0(status, wanted)) {
            return;
        }
        g_assert_cmpstr(status, !=, "failed");
        g_usleep(2000);
    }
}

const char *save_machine(Card *c)
{
    g_autofree char *uri = g_strconcat("file:", scratch_path("saved"), NULL);

    qtest_qmp_assert_success(c->qts,
        "{'execute': 'migrate', 'arguments': {'uri': %s}}", uri);
    wait_for(c, "query-migrate", "completed");
    return scratch_path("saved");
}

Card *load_machine(const Card *like, const char *path)
{
    g_autofree char *incoming = g_strconcat("-incoming file:", path, NULL);
    Card *c = launch(like->options, incoming);

    wait_for(c, "query-status", "running");
    /* A kept stream has the BARs where a PC has them. */
    for (unsigned bar = 0; bar < 2 && !board_is_pc(); bar++) {
        config_write(c, PCI_BASE_ADDRESS_0 + 4 * bar, 4,
                     BAR_ADDRESS(c->slot, bar));
    }
    c->mmio = like->mmio;
    c->memory = like->memory;
    /* QEMU does not migrate the qtest clock: here it starts again at 0. */
    c->now = like->now;
    return c;
}

Card *migrate_machine(Card *c)
{
    Card *successor = load_machine(c, save_machine(c));

    card_close(c);
    return successor;
}
