/*
 * For the qtests: a card's part of a migration stream, and random guests
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qobject/qjson.h"
#include "stream.h"

#define SECTION_FULL   0x04
#define SECTION_FOOTER 0x7e
#define BASE64_LINE    76

typedef struct Stream {
    char *bytes;
    size_t size;
    size_t start;
    size_t end;
} Stream;

/* A section is its number, its name, its instance, its part and a footer. */
static Stream find_section(const char *path, const char *section)
{
    g_autofree char *name = g_strdup_printf("%s:%02d.0/%s", board_bus_path(),
                                            CARD_SLOT, section);
    g_autofree char *header = g_strdup_printf("%c%s", (int)strlen(name), name);
    char footer[6] = { SECTION_FOOTER, [5] = SECTION_FULL };
    const char *at, *end;
    Stream s;

    g_assert(g_file_get_contents(path, &s.bytes, &s.size, NULL));
    at = memmem(s.bytes, s.size, header, strlen(header));
    g_assert(at && at[-5] == SECTION_FULL);
    memcpy(footer + 1, at - 4, 4);
    s.start = at - s.bytes + strlen(header) + sizeof(uint32_t);
    end = memmem(s.bytes + s.start, s.size - s.start, footer, sizeof(footer));
    g_assert(end);
    s.end = end - s.bytes;
    return s;
}

GByteArray *stream_extract(const char *path, const char *section)
{
    Stream s = find_section(path, section);
    g_autofree char *bytes = s.bytes;

    return g_byte_array_append(g_byte_array_new(), (uint8_t *)bytes + s.start,
                               s.end - s.start);
}

const char *stream_replace(const char *path, const char *section,
                           const GByteArray *part)
{
    Stream s = find_section(path, section);
    g_autofree uint8_t *bytes = (uint8_t *)s.bytes;
    g_autoptr(GByteArray) copy = g_byte_array_new();

    g_byte_array_append(copy, bytes, s.start);
    g_byte_array_append(copy, part->data, part->len);
    g_byte_array_append(copy, bytes + s.end, s.size - s.end);
    return scratch_file("edited", copy->data, copy->len);
}

static void keep_stream(const char *path, const GByteArray *part)
{
    g_autofree char *base64 = g_base64_encode(part->data + sizeof(uint32_t),
                                              part->len - sizeof(uint32_t));
    g_autoptr(GString) text = g_string_new(
        "# SPDX-License-" "Identifier: GPL-2.0-or-later\n");

    for (size_t i = 0; i < strlen(base64); i += BASE64_LINE) {
        g_string_append_printf(text, "%.*s\n", BASE64_LINE, base64 + i);
    }
    g_assert(g_file_set_contents(path, text->str, text->len, NULL));
}

/* A kept stream is never written over. Its format is in its name. */
GByteArray *stream_kept(const char *chip, uint32_t format,
                        const GByteArray *today)
{
    g_autofree char *path = NULL, *text = NULL;
    uint32_t number = cpu_to_be32(format);
    uint8_t *bytes;
    size_t size;

    g_assert(getenv("LAGUNA_STREAMS"));
    path = g_strdup_printf("%s/%s-format-%u.txt", getenv("LAGUNA_STREAMS"),
                           chip, format);
    if (getenv("LAGUNA_KEEP_NEW_STREAMS") && format == STREAM_FORMAT &&
        today && access(path, F_OK)) {
        keep_stream(path, today);
    }
    g_assert(g_file_get_contents(path, &text, NULL, NULL));
    bytes = g_base64_decode(strchr(text, '\n'), &size);
    return g_byte_array_prepend(g_byte_array_new_take(bytes, size),
                                (uint8_t *)&number, sizeof(number));
}

char *stream_refusal(const char *options, const char *path)
{
    g_autofree char *all = g_strdup_printf("%s -incoming file:%s", options,
                                           path);

    return run_qemu_until_it_ends(all);
}

static void access_register(Card *c, const QDict *reg, bool is_write,
                            uint32_t value)
{
    const char *space = qdict_get_str(reg, "space");
    unsigned offset = qdict_get_int(reg, "offset");
    unsigned size = qdict_get_int(reg, "size");
    unsigned port = !strcmp(space, "SR") ? VGA_SEQ_I :
                    !strcmp(space, "GR") ? VGA_GFX_I : VGA_CRT_IC;

    if (!strcmp(space, "MMIO") && is_write) {
        mmio_write(c, offset, size, value);
    } else if (!strcmp(space, "MMIO")) {
        mmio_read(c, offset, size);
    } else if (!strcmp(space, "port") && is_write) {
        /* MISC keeps the CRTC where the other accesses look for it. */
        out(c, offset, value | (offset == VGA_MIS_W));
    } else if (!strcmp(space, "port")) {
        in(c, offset);
    } else if (!strcmp(space, "AR")) {
        set_ar(c, offset, value);
    } else if (strcmp(space, "PCI")) {
        /* Changing one bit leaves a picture on the screen more often. */
        indexed_write(c, port, offset,
                      indexed_read(c, port, offset) ^ 1 << value % 8);
    }
}

void random_accesses(Card *c, uint32_t seed, unsigned count)
{
    g_autoptr(GRand) dice = g_rand_new_with_seed(seed);
    g_autoptr(QList) list = card_registers(c);
    g_autoptr(GPtrArray) registers = g_ptr_array_new();
    const QListEntry *entry;

    QLIST_FOREACH_ENTRY(list, entry) {
        g_ptr_array_add(registers, qobject_to(QDict, entry->value));
    }
    while (count--) {
        unsigned kind = g_rand_int_range(dice, 0, 20);
        unsigned which = g_rand_int_range(dice, 0, registers->len);
        uint32_t value = g_rand_int(dice);

        if (kind == 0) {
            step(c, value % (20 * MS));
        } else if (kind == 1) {
            fill(c, value % (96 * KiB), which, 2 * KiB);
        } else if (kind == 2 && board_has_vga_window()) {
            bus_w32(c, VGA_WINDOW + value % (128 * KiB - 4), value);
        } else {
            access_register(c, registers->pdata[which], kind > 5,
                            kind % 2 ? value : value & 0x003f007f);
        }
    }
}

void assert_same_registers(Card *a, Card *b)
{
    g_autoptr(QList) ours = card_registers(a);
    g_autoptr(QList) theirs = card_registers(b);
    const QListEntry *x, *y = qlist_first(theirs);

    QLIST_FOREACH_ENTRY(ours, x) {
        if (!qobject_is_equal(x->value, y->value)) {
            g_error("%s\ndiffers from\n%s", qobject_to_json(x->value)->str,
                    qobject_to_json(y->value)->str);
        }
        y = qlist_next(y);
    }
}

void assert_same_cards(Card *a, Card *b, size_t memory_bytes)
{
    g_autofree uint8_t *memory = g_malloc(memory_bytes);
    g_autofree char *ours = qtest_hmp(a->qts, "info laguna");
    g_autofree char *theirs = qtest_hmp(b->qts, "info laguna");

    assert_same_registers(a, b);
    g_assert_cmpstr(ours, ==, theirs);
    peek(a, 0, memory, memory_bytes);
    assert_memory(b, 0, memory, memory_bytes);
    look(a);
    assert_size(b, a->picture.width, a->picture.height);
    g_assert_true(!memcmp(a->picture.pixels, b->picture.pixels,
                          4 * a->picture.width * a->picture.height));
}
