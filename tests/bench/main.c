/*
 * The benchmark: our work and a peer's, timed in turn in one process
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/timer.h"
#include "qemu/units.h"
#include "hw/display/laguna/core/kernels.h"
#include "bench.h"

#define WARM_UP 10
#define ROUNDS  201

Screen laguna, std_vga, cirrus, gd5446;

static unsigned missed;
static size_t copy_bytes;

static void copy_output(void)
{
    static uint8_t from[8 * MiB], to[8 * MiB];

    if (!from[0]) {
        memset(from, 1, sizeof(from));
    }
    memcpy(to, from, copy_bytes);
    asm volatile("" : : "r"(to) : "memory");
}

int64_t cpu_time_ns(void)
{
    struct timespec now;

    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return now.tv_sec * NANOSECONDS_PER_SECOND + now.tv_nsec;
}

static double time_once(Work work)
{
    int64_t (*clock)(void) = work.clock ?: get_clock;
    int64_t start;

    if (work.prepare) {
        work.prepare();
    }
    start = clock();
    work.run();
    return clock() - start;
}

static int by_value(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;

    return (x > y) - (x < y);
}

static double median(double *values)
{
    qsort(values, ROUNDS, sizeof(*values), by_value);
    return values[ROUNDS / 2];
}

double median_ns(Work work)
{
    double times[ROUNDS];

    for (int i = -WARM_UP; i < ROUNDS; i++) {
        times[MAX(i, 0)] = time_once(work);
    }
    return median(times);
}

/* A first run brings each side's data back into the cache, as the other did. */
static double time_warm(Work work)
{
    time_once(work);
    return time_once(work);
}

double compare(const char *what, Work ours, const char *peer_name, Work peer,
               double target, size_t output_bytes)
{
    double our_ns[ROUNDS], peer_ns[ROUNDS], copy_ns[ROUNDS], ratios[ROUNDS];
    double ratio;

    copy_bytes = output_bytes;
    for (int round = -WARM_UP; round < ROUNDS; round++) {
        int i = MAX(round, 0);

        our_ns[i] = time_warm(ours);
        peer_ns[i] = time_warm(peer);
        copy_ns[i] = time_warm((Work) { .run = copy_output });
        ratios[i] = our_ns[i] / peer_ns[i];
    }
    ratio = median(ratios);
    printf("%-40s %-11s %8.1f %8.1f ", what, peer_name, median(our_ns) / 1000,
           median(peer_ns) / 1000);
    if (output_bytes) {
        printf("%7.1f", median(copy_ns) / 1000);
    } else {
        printf("%7s", "");
    }
    printf(" %6.3f", ratio);
    if (target) {
        printf(" %6.2f %s", target, ratio <= target ? "met" : "MISSED");
        missed += ratio > target;
    }
    printf("\n");
    fflush(stdout);
    return median(our_ns);
}

static const struct {
    const char *name;
    Step *run;
} parts[] = {
    /* First, because it needs a peer that has never been in a VBE mode. */
    { "vga-refresh", bench_vga_refresh },
    { "scanout", bench_scanout },
    { "pixman", bench_pixman },
    { "blits", bench_blits },
    { "gd5446-scanout", bench_gd5446_scanout },
    { "gd5446-blits", bench_gd5446_blits },
    { "capture", bench_capture },
    { "sizes", bench_cost_per_pixel },
};

/* Usage: laguna-bench SCRATCH-FOLDER [PART] */
int main(int argc, char **argv)
{
    g_autofree char *capture = capture_options(argc > 1 ? argv[1] : ".");
    g_autofree char *options = g_strconcat(
        "-device cirrus-gd5446,id=gd5446,romfile= "
        "-device laguna,id=laguna,vga=off,vgamem_mb=8 "
        "-device VGA,id=vga,vgamem_mb=8 -device cirrus-vga,id=cirrus ",
        capture, NULL);

    machine_start(options);
    screen_open(&laguna, "laguna", 0, 1);
    screen_open(&std_vga, "vga", 2, 0);
    screen_open(&cirrus, "cirrus", 1, 0);
    screen_open(&gd5446, "gd5446", 1, 0);

    printf("Medians of %d rounds, in microseconds, with the %s kernels\n\n",
           ROUNDS, cl_kernels_best()->name);
    printf("%-40s %-11s %8s %8s %7s %6s %6s\n", "Work", "Peer", "Ours", "Peer",
           "memcpy", "Ratio", "Target");
    for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
        if (argc < 3 || !strcmp(argv[2], parts[i].name)) {
            parts[i].run();
        }
    }
    printf("\n%u targets missed\n", missed);
    return 0;
}
