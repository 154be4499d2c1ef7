/*
 * Find the card through sysfs, and map it
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include "card.h"

#define CIRRUS_LOGIC 0x1013
#define RIF_BANKS    0x7

void fail(const char *message)
{
    fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
}

static int open_in(const char *folder, const char *name, int flags)
{
    char path[256];
    int fd;

    snprintf(path, sizeof(path), "%s/%s", folder, name);
    fd = open(path, flags);
    if (fd < 0) {
        fail("A PCI device cannot be opened. Run this as root.");
    }
    return fd;
}

static unsigned read_id(const char *folder, const char *name)
{
    FILE *file = fdopen(open_in(folder, name, O_RDONLY), "r");
    unsigned id;

    if (fscanf(file, "%x", &id) != 1) {
        id = 0;
    }
    fclose(file);
    return id;
}

static uint8_t *map_bar(const char *folder, int bar)
{
    int fd = open_in(folder, bar ? "resource1" : "resource0", O_RDWR);
    struct stat st;
    void *mapping;

    fstat(fd, &st);
    mapping = mmap(NULL, st.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (mapping == MAP_FAILED) {
        fail("The card cannot be mapped. Is a kernel driver using it?");
    }
    close(fd);
    return mapping;
}

/* [find] */
Card card_open(void)
{
    glob_t devices;

    glob("/sys/bus/pci/devices/????:??:??.?", 0, NULL, &devices);
    for (size_t i = 0; i < devices.gl_pathc; i++) {
        const char *folder = devices.gl_pathv[i];
        unsigned id = read_id(folder, "device");
        Card card = { .device_id = id };

        if (read_id(folder, "vendor") != CIRRUS_LOGIC ||
            (id != GD5462 && id != GD5464 && id != GD5465)) {
            continue;
        }
        /* The GD5465 has its two BARs the other way round. */
        card.mmio = map_bar(folder, id == GD5465);
        card.memory = map_bar(folder, id != GD5465);
        card.megabytes = (read16(&card, RIF_CONTROL) & RIF_BANKS) + 1;
        snprintf(card.address, sizeof(card.address), "%s",
                 strrchr(folder, '/') + 1);
        globfree(&devices);
        return card;
    }
    fail("There is no Laguna in this machine. Add -device laguna.");
}
/* [end] */

Card gd5446_open(void)
{
    glob_t devices;
    Card card = { .device_id = GD5446 };

    glob("/sys/bus/pci/devices/????:??:??.?", 0, NULL, &devices);
    for (size_t i = 0; i < devices.gl_pathc && !card.mmio; i++) {
        if (read_id(devices.gl_pathv[i], "vendor") == CIRRUS_LOGIC &&
            read_id(devices.gl_pathv[i], "device") == GD5446) {
            card.memory = map_bar(devices.gl_pathv[i], 0);
            card.mmio = map_bar(devices.gl_pathv[i], 1);
        }
    }
    globfree(&devices);
    if (!card.mmio) {
        fail("There is no GD5446 in this machine. Add -device cirrus-gd5446.");
    }
    return card;
}
