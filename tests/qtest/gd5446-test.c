/*
 * QTest suite for the GD5446. The cases are in gd5446/, a file for each unit.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "gd5446/card.h"

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add_identity_cases();
    add_host_cases();
    add_display_cases();
    add_engine_cases();
    add_peer_cases();
    add_forgiven_cases();
    add_difference_cases();
    add_window_cases();
    add_capture_cases();
    add_migration_cases();
    return g_test_run();
}
