/*
 * QTest suite for the VGA that both cards have. The cases are in vga/.
 *
 * There are many, and they are short, so those of one run share a QEMU, which
 * is reset for each.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "vga/card.h"

#define MAX_CASES 500

static const Chip chips[] = {
    { "laguna", "laguna", .mmio_bar = 0 },
    { "gd5446", "cirrus-gd5446", .mmio_bar = 1, .is_5446 = true },
};

const Chip *chip;

typedef struct Case {
    const Chip *chip;
    const char *options;
    void (*run)(Card *c);
} Case;

static Card *card;

static void run_case(const void *data)
{
    static const Case *last;
    const Case *c = data;

    if (!last || last->chip != c->chip || strcmp(last->options, c->options)) {
        g_autofree char *options = g_strconcat(",romfile=", c->options, NULL);

        g_clear_pointer(&card, card_close);
        card = machine_start(c->chip->device, options);
    }
    last = c;
    chip = c->chip;
    start_afresh(card);
    c->run(card);
}

void add_case_with(const char *options, const char *name, void (*run)(Card *c))
{
    g_autofree char *path = g_strdup_printf("vga/%s/%s", chip->name, name);
    static Case cases[MAX_CASES];
    static unsigned count;

    g_assert(count < MAX_CASES);
    cases[count] = (Case) { chip, options, run };
    qtest_add_data_func(path, &cases[count++], run_case);
}

int main(int argc, char **argv)
{
    int status;

    g_test_init(&argc, &argv, NULL);
    for (chip = chips; chip < chips + ARRAY_SIZE(chips); chip++) {
        add_port_cases();
        add_host_cases();
        add_text_cases();
        add_graphics_cases();
        add_address_cases();
        add_raster_cases();
        add_beam_cases();
        add_random_picture_cases();
        add_random_access_cases();
    }
    status = g_test_run();
    g_clear_pointer(&card, card_close);
    return status;
}
