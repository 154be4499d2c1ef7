/*
 * The libFuzzer targets
 *
 * LAGUNA_FUZZ_TARGET names one, and LAGUNA_FUZZ_CARD gives the -device options.
 * With LAGUNA_FUZZ_SEEDS, the migration target first writes streams there.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/display/laguna/core/y4m.h"
#include "qapi/error.h"
#include "qemu/log.h"
#include "qemu/main-loop.h"
#include "qemu/timer.h"
#include "script.h"

#define SEED_STREAMS 40
#define NOISE_BYTES  6000

/* Larger frames only take longer: no input is long enough to fill one. */
#define LARGEST_FRAME (1 << 20)

static void (*target)(const uint8_t *data, size_t size);

static void run_noise(uint32_t seed, size_t size)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    uint8_t noise[NOISE_BYTES] = {};

    for (size_t i = 0; i < size; i++) {
        noise[i] = g_rand_int(random);
    }
    script_run(noise, size);
}

/* Let go of the lock, so that QEMU can free its old memory maps. */
static void start_afresh(void)
{
    bql_unlock();
    bql_lock();
    script_reset_card();
}

static void fuzz_accesses(const uint8_t *data, size_t size)
{
    start_afresh();
    script_run(data, size);
}

/* Whether the stream loads or not, the guest may then run. */
static void fuzz_migration(const uint8_t *data, size_t size)
{
    start_afresh();
    script_load(data, size);
    script_check_round_trip();
    script_run(NULL, 0);
    machine_step(40 * SCALE_MS);
    run_noise(size ? data[size - 1] : 0, 200);
}

static void write_seed_streams(const char *folder)
{
    for (unsigned seed = 0; seed < SEED_STREAMS; seed++) {
        g_autofree char *path = g_strdup_printf("%s/seed-%u", folder, seed);
        g_autoptr(GByteArray) stream = NULL;

        start_afresh();
        run_noise(seed, NOISE_BYTES);
        stream = script_save(1 + seed % SCRIPT_FORMAT);
        g_assert(g_file_set_contents(path, (char *)stream->data, stream->len,
                                     NULL));
    }
}

static void sum_picture(GChecksum *sum, CLPicture *picture)
{
    uint8_t line[CL_BUS_PIXEL_BYTES * CL_PICTURE_MAX_SIZE];
    uint32_t pairs = DIV_ROUND_UP(picture->format.width, 2);

    for (uint32_t y = 0; y < picture->format.height; y++) {
        picture->bus = y % 2 ? CL_BUS_RGB565 : CL_BUS_UYVY;
        cl_picture_read(picture, y, y % pairs, pairs - y % pairs, line);
        g_checksum_update(sum, line, (pairs - y % pairs) * CL_UYVY_PAIR);
    }
}

static char *parse_in_pieces(const uint8_t *data, size_t size, size_t piece)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_MD5);
    CLY4mParser parser = {};
    CLPicture picture = {};

    while (size) {
        size_t given = MIN(size, piece), left = given;
        Error *error = NULL;
        uint8_t event = cl_y4m_parse(&parser, &data, &left, &picture, &error);

        size -= given - left;
        g_assert((event == CL_Y4M_ERROR) == !!error);
        error_free(error);
        if (event != CL_Y4M_HUNGRY) {
            g_checksum_update(sum, &event, 1);
        }
        if (event == CL_Y4M_FRAME) {
            sum_picture(sum, &picture);
        } else if (event == CL_Y4M_FRAME_START &&
                   cl_video_frame_bytes(&parser.format) > LARGEST_FRAME) {
            break;
        }
    }
    cl_picture_free(&picture);
    return g_strdup(g_checksum_get_string(sum));
}

static void fuzz_y4m(const uint8_t *data, size_t size)
{
    g_autofree char *whole = parse_in_pieces(data, size, size);
    g_autofree char *pieces = parse_in_pieces(data, size, 1 + size % 7);

    g_assert_cmpstr(whole, ==, pieces);
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    const char *name = getenv("LAGUNA_FUZZ_TARGET") ?: "accesses";
    const char *seeds = getenv("LAGUNA_FUZZ_SEEDS");
    sigset_t signals;

    if (!strcmp(name, "y4m")) {
        target = fuzz_y4m;
        return 0;
    }
    target = strcmp(name, "migration") ? fuzz_accesses : fuzz_migration;
    script_open_card(getenv("LAGUNA_FUZZ_CARD") ?: "laguna");
    qemu_set_log_filename_flags("/dev/null", LOG_GUEST_ERROR | LOG_UNIMP,
                                &error_abort);

    /* Take back from QEMU the signals for time-outs and for Ctrl-C. */
    sigemptyset(&signals);
    pthread_sigmask(SIG_SETMASK, &signals, NULL);
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);

    if (seeds && target == fuzz_migration) {
        write_seed_streams(seeds);
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    target(data, size);
    return 0;
}
