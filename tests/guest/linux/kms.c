/*
 * kms DEVICE: DRM's ioctls, as commands on standard input
 *
 * Each command gets one line as its answer. That starts with the result, which
 * is 0 or more, or a negative error code. Pixels and blobs come from the
 * scratch disk. tests/guest/kms.py is the other side.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#pragma GCC diagnostic ignored "-Wunused-parameter"

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>
#include <libdrm/drm.h>
#include <linux/udmabuf.h>

#define PAGE      4096
#define MAX_WORDS 128
#define MAX_ID    128

#define ADDRESS(pointer) ((uintptr_t)(pointer))
#define WHOLE_PAGES(size) (((size) + PAGE - 1) / PAGE * PAGE)

static int card;
static char rest[1 << 16];
static size_t rest_length;

#define ADD_TO_ANSWER(...) \
    (rest_length += sprintf(rest + rest_length, __VA_ARGS__))

static long call(unsigned long request, void *argument)
{
    return ioctl(card, request, argument) ? -errno : 0;
}

static void *map(int fd, size_t size, off_t offset)
{
    return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
}

static void *from_scratch(size_t size)
{
    void *data = aligned_alloc(PAGE, WHOLE_PAGES(size));
    int disk = open("/dev/vda", O_RDONLY | O_DIRECT);

    if (read(disk, data, WHOLE_PAGES(size)) < (ssize_t)size) {
        abort();
    }
    close(disk);
    return data;
}

static long fill(void *pixels, size_t size)
{
    void *data;

    if (pixels == MAP_FAILED) {
        return -errno;
    }
    data = from_scratch(size);
    memcpy(pixels, data, size);
    free(data);
    return munmap(pixels, size);
}

static void *map_dumb(uint32_t handle, size_t size)
{
    struct drm_mode_map_dumb request = { .handle = handle };

    return call(DRM_IOCTL_MODE_MAP_DUMB, &request)
           ? MAP_FAILED : map(card, size, request.offset);
}

static long long now_us(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

/* objects: the CRTC, the connector and the two planes */
static long objects(const long *n)
{
    uint32_t crtc = 0, connector = 0, planes[2] = {};
    struct drm_mode_card_res resources = {
        .crtc_id_ptr = ADDRESS(&crtc), .count_crtcs = 1,
        .connector_id_ptr = ADDRESS(&connector), .count_connectors = 1,
    };
    struct drm_mode_get_plane_res plane_list = { ADDRESS(planes), 2 };
    long result = call(DRM_IOCTL_MODE_GETRESOURCES, &resources) ?:
                  call(DRM_IOCTL_MODE_GETPLANERESOURCES, &plane_list);

    ADD_TO_ANSWER(" %u %u %u %u", crtc, connector, planes[0], planes[1]);
    return result;
}

/* properties: the name of each ID that is a property's */
static long properties(const long *n)
{
    for (uint32_t id = 1; id < MAX_ID; id++) {
        struct drm_mode_get_property property = { .prop_id = id };

        if (!call(DRM_IOCTL_MODE_GETPROPERTY, &property) &&
            !strchr(property.name, ' ')) {
            ADD_TO_ANSWER(" %s=%u", property.name, id);
        }
    }
    return 0;
}

/* dumb SIZE: a buffer's handle */
static long dumb(const long *n)
{
    struct drm_mode_create_dumb request = {
        .width = PAGE, .height = WHOLE_PAGES(n[0]) / PAGE, .bpp = 8,
    };

    return call(DRM_IOCTL_MODE_CREATE_DUMB, &request) ?: request.handle;
}

/* draw HANDLE SIZE */
static long draw(const long *n)
{
    return fill(map_dumb(n[0], n[1]), n[1]);
}

/* draw-exported HANDLE SIZE: the same, as another device would */
static long draw_exported(const long *n)
{
    struct drm_prime_handle prime = { .handle = n[0], .flags = DRM_RDWR };
    long result = call(DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime) ?:
                  fill(map(prime.fd, n[1], 0), n[1]);

    close(prime.fd);
    return result;
}

/* import SIZE: the handle of a buffer that udmabuf has made */
static long import(const long *n)
{
    int memory = memfd_create("pixels", MFD_ALLOW_SEALING);
    struct udmabuf_create create = { memory, 0, 0, WHOLE_PAGES(n[0]) };
    struct drm_prime_handle prime = {};

    if (ftruncate(memory, create.size) ||
        fcntl(memory, F_ADD_SEALS, F_SEAL_SHRINK) ||
        fill(map(memory, n[0], 0), n[0])) {
        return -errno;
    }
    prime.fd = ioctl(open("/dev/udmabuf", O_RDWR), UDMABUF_CREATE, &create);
    return call(DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime) ?: prime.handle;
}

/* framebuffer HANDLE FOURCC WIDTH HEIGHT PITCH OFFSET */
static long framebuffer(const long *n)
{
    struct drm_mode_fb_cmd2 request = {
        .handles = { n[0] }, .pixel_format = n[1], .width = n[2],
        .height = n[3], .pitches = { n[4] }, .offsets = { n[5] },
    };

    return call(DRM_IOCTL_MODE_ADDFB2, &request) ?: request.fb_id;
}

/* blob SIZE */
static long blob(const long *n)
{
    void *data = from_scratch(n[0]);
    struct drm_mode_create_blob request = { ADDRESS(data), n[0], 0 };
    long result = call(DRM_IOCTL_MODE_CREATEPROPBLOB, &request);

    free(data);
    return result ?: request.blob_id;
}

/* commit FLAGS COUNT [OBJECT PROPERTY VALUE]... */
static long commit(const long *n)
{
    uint32_t ids[MAX_WORDS], ones[MAX_WORDS], names[MAX_WORDS];
    uint64_t values[MAX_WORDS];
    struct drm_mode_atomic request = {
        .flags = n[0], .count_objs = n[1], .objs_ptr = ADDRESS(ids),
        .count_props_ptr = ADDRESS(ones), .props_ptr = ADDRESS(names),
        .prop_values_ptr = ADDRESS(values),
    };

    for (int i = 0; i < n[1]; i++) {
        ids[i] = n[2 + 3 * i];
        ones[i] = 1;
        names[i] = n[3 + 3 * i];
        values[i] = n[4 + 3 * i];
    }
    return call(DRM_IOCTL_MODE_ATOMIC, &request);
}

/* dirty FB X1 Y1 X2 Y2 */
static long dirty(const long *n)
{
    struct drm_clip_rect clip = { n[1], n[2], n[3], n[4] };
    struct drm_mode_fb_dirty_cmd request = {
        .fb_id = n[0], .num_clips = 1, .clips_ptr = ADDRESS(&clip),
    };

    return call(DRM_IOCTL_MODE_DIRTYFB, &request);
}

/* cursor CRTC FLAGS HANDLE SIZE X Y */
static long cursor(const long *n)
{
    struct drm_mode_cursor request = {
        .crtc_id = n[0], .flags = n[1], .handle = n[2], .width = n[3],
        .height = n[3], .x = n[4], .y = n[5],
    };

    return call(DRM_IOCTL_MODE_CURSOR, &request);
}

/* flip CRTC FB */
static long flip(const long *n)
{
    struct drm_mode_crtc_page_flip request = {
        .crtc_id = n[0], .fb_id = n[1], .flags = DRM_MODE_PAGE_FLIP_EVENT,
    };

    return call(DRM_IOCTL_MODE_PAGE_FLIP, &request);
}

/* event: waits, and gives its frame, its time, and when it came */
static long event(const long *n)
{
    struct drm_event_vblank e;

    if (read(card, &e, sizeof(e)) != sizeof(e)) {
        return -errno;
    }
    ADD_TO_ANSWER(" %u %lld %lld", e.sequence, e.tv_sec * 1000000LL + e.tv_usec,
                  now_us());
    return 0;
}

/* flips CRTC COUNT FB FB FB: among the three in turn, with the events */
static long flips(const long *n)
{
    long result = 0;

    for (int i = 0; i < n[1] && !result; i++) {
        result = flip((long[]) { n[0], n[2 + i % 3] }) ?: event(NULL);
    }
    return result;
}

/*
 * hurry CRTC FB: a flip and its event, then two more and ten moves of the
 * cursor. It adds the last flip's result, the time, and the second event.
 */
static long hurry(const long *n)
{
    long result = flip(n) ?: event(NULL) ?: flip(n);
    long last = flip(n);

    for (int i = 0; i < 10 && !result; i++) {
        result = cursor((long[]) { n[0], DRM_MODE_CURSOR_MOVE, 0, 0, i, i });
    }
    ADD_TO_ANSWER(" %ld %lld", last, now_us());
    return result ?: event(NULL);
}

/* Leaves @data alone if the property names no blob. */
static long read_blob(uint32_t object, uint32_t property, void *data,
                      uint32_t size)
{
    uint32_t names[MAX_ID];
    uint64_t values[MAX_ID];
    struct drm_mode_obj_get_properties all = {
        ADDRESS(names), ADDRESS(values), MAX_ID, object, DRM_MODE_OBJECT_ANY,
    };
    long result = call(DRM_IOCTL_MODE_OBJ_GETPROPERTIES, &all);

    for (uint32_t i = 0; !result && i < all.count_props; i++) {
        struct drm_mode_get_blob request = { values[i], size, ADDRESS(data) };

        if (names[i] == property && values[i]) {
            result = call(DRM_IOCTL_MODE_GETPROPBLOB, &request);
        }
    }
    return result;
}

/* shown CRTC GAMMA_LUT: writes that table and the pixels to /tmp/shown */
static long shown(const long *n)
{
    struct drm_color_lut gamma[256] = {};
    struct drm_mode_crtc crtc = { .crtc_id = n[0] };
    struct drm_mode_fb_cmd2 fb = {};
    long result = call(DRM_IOCTL_MODE_GETCRTC, &crtc);
    size_t size;
    void *pixels;
    FILE *file;

    fb.fb_id = crtc.fb_id;
    result = result ?: call(DRM_IOCTL_MODE_GETFB2, &fb) ?:
             read_blob(n[0], n[1], gamma, sizeof(gamma));
    if (result) {
        return result;
    }
    size = fb.pitches[0] * fb.height;
    pixels = map_dumb(fb.handles[0], size);
    file = fopen("/tmp/shown", "w");
    if (!file) {
        return -errno;
    }
    fwrite(gamma, sizeof(gamma), 1, file);
    fwrite(pixels, size, 1, file);
    fclose(file);
    ADD_TO_ANSWER(" %u %u %u %u", fb.pixel_format, fb.width, fb.height,
                  fb.pitches[0]);
    return munmap(pixels, size);
}

static long drop_master(const long *n)
{
    return call(DRM_IOCTL_DROP_MASTER, NULL);
}

static long obey(char *line)
{
    static const struct {
        const char *name;
        long (*run)(const long *numbers);
    } commands[] = {
        { "blob", blob }, { "commit", commit }, { "cursor", cursor },
        { "dirty", dirty }, { "draw", draw },
        { "draw-exported", draw_exported }, { "drop-master", drop_master },
        { "dumb", dumb }, { "event", event }, { "flip", flip },
        { "flips", flips }, { "framebuffer", framebuffer }, { "hurry", hurry },
        { "import", import }, { "objects", objects },
        { "properties", properties }, { "shown", shown },
    };
    const char *name = strsep(&line, "\n ");
    long numbers[MAX_WORDS] = {};
    int length;

    for (int i = 0; i < MAX_WORDS &&
         sscanf(line, "%ld%n", &numbers[i], &length) == 1; i++) {
        line += length;
    }
    for (size_t i = 0; i < sizeof(commands) / sizeof(commands[0]); i++) {
        if (!strcmp(name, commands[i].name)) {
            return commands[i].run(numbers);
        }
    }
    return -ENOSYS;
}

int main(int argc, char **argv)
{
    struct drm_set_client_cap atomic = { DRM_CLIENT_CAP_ATOMIC, 1 };
    char line[PAGE];

    card = argc == 2 ? open(argv[1], O_RDWR) : -1;
    if (call(DRM_IOCTL_SET_CLIENT_CAP, &atomic)) {
        perror("kms DEVICE");
        return 1;
    }
    while (fgets(line, sizeof(line), stdin)) {
        long result;

        rest_length = 0;
        result = obey(line);
        printf("%ld%.*s\n", result, (int)rest_length, rest);
        fflush(stdout);
    }
    return 0;
}
