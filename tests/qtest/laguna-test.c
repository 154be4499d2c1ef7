/*
 * QTest suite for the Laguna. The cases are in laguna/, a file for each unit.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "laguna/card.h"

#define MAX_CASES 1000

static const Model models[] = {
    { "gd5462", 0x00d0, .mmio_bar = 0, .is_5462 = true },
    { "gd5464", 0x00d4, .mmio_bar = 0 },
    { "gd5465", 0x00d6, .mmio_bar = 1, .is_5465 = true },
};

const Model *model;

typedef struct Case {
    const Model *model;
    void (*run)(void);
} Case;

static void run_case(const void *data)
{
    const Case *c = data;

    model = c->model;
    c->run();
}

void add_case(const char *name, void (*run)(void))
{
    g_autofree char *path = g_strdup_printf("laguna/%s/%s", model->name, name);
    static Case cases[MAX_CASES];
    static unsigned count;

    g_assert(count < MAX_CASES);
    cases[count] = (Case) { model, run };
    qtest_add_data_func(path, &cases[count++], run_case);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (model = models; model < models + ARRAY_SIZE(models); model++) {
        add_pci_cases();
        add_vga_cases();
        add_display_cases();
        add_cursor_cases();
        add_beam_cases();
        add_serial_cases();
        add_rambus_cases();
        add_vport_cases();
        add_source_cases();
        add_playing_cases();
        add_engine_cases();
        add_random_blit_cases();
        add_fault_cases();
        add_monitor_cases();
        add_mistake_cases();
        add_letter_cases();
        add_migration_cases();
        add_safety_cases();
    }
    return g_test_run();
}
