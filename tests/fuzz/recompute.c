/*
 * Seeded tests of what the register table says that a write can change
 *
 * An entry that says too little would leave derived state stale, or let a
 * change slip past the beam. These look inside the card, so QEMU runs in this
 * process.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include <malloc.h>
#include "hw/display/laguna/card/access.h"
#include "hw/display/laguna/card/remap.h"
#include "hw/display/laguna/card/units.h"
#include "qapi/error.h"
#include "script.h"

#define WRITES      12000
#define MODE_WRITES 400
#define NOISE_WORDS 4

static CLCard *card;
static GRand *dice;

static uint32_t roll(uint32_t sides)
{
    return g_rand_int_range(dice, 0, sides);
}

/* Returns the first offset that differed, or -1. The card has poisoned gaps. */
static __attribute__((no_sanitize("address")))
ssize_t copy_card(uint64_t *copy, size_t size)
{
    const uint64_t *words = (const uint64_t *)card;
    ssize_t first = -1;

    for (size_t i = size / sizeof(*words); i--;) {
        if (copy[i] != words[i]) {
            copy[i] = words[i];
            first = i * sizeof(*words);
        }
    }
    return first;
}

static void check_nothing_is_stale(const char *after)
{
    static uint64_t *copy;
    size_t size = malloc_usable_size(card);
    ssize_t stale;

    /* These only put work off, and a full update rightly brings it forward. */
    card->status.kept.until = card->raster.next_line = INT64_MIN;
    card->legacy.shortcut.unsettled = true;
    timer_mod(card->rules.timer, card->now + NANOSECONDS_PER_SECOND);

    copy = copy ?: g_malloc0(size);
    copy_card(copy, size);
    cl_card_update(card, CL_EVERYTHING);
    cl_remap(card);
    stale = copy_card(copy, size);
    if (stale >= 0) {
        g_error("after %s, the state at offset %zd is stale", after, stale);
    }
}

static void decode(CLFrame *frame)
{
    cl_scanout_decode(card, frame);
    frame->marks.cursor = 0;
}

static void write_and_check(const CLReg *reg, uint32_t value)
{
    static CLFrame before, after;

    decode(&before);
    card->raster.changed_at = -1;
    cl_regs_write(card, reg->space, reg->offset, reg->size, value);
    decode(&after);
    if (card->raster.changed_at < 0 && memcmp(&before, &after, sizeof(after)) &&
        !memcmp(before.cursor.solid, after.cursor.solid, sizeof(uint64_t) *
                2 * CL_CURSOR_SIZE)) {
        g_error("%s has changed the picture unannounced", reg->name);
    }
    check_nothing_is_stale(reg->name);
}

static void write_any_register(void)
{
    const CLRegEntry *entry = &card->regs.entries[roll(card->regs.count)];
    const CLReg *reg = &entry->reg;
    uint32_t old = reg->storage ? cl_reg_load(card, reg) : 0;

    if (reg->space == CL_CONFIG && reg->offset < PCI_CONFIG_HEADER_SIZE) {
        return;
    }
    write_and_check(reg, roll(2) ? old ^ 1u << roll(8 * reg->size)
                                 : g_rand_int(dice) & 0x003f00ff);

    /* A blank screen would hide what the next writes do. */
    if (cl_scanout_blank_reason(card)) {
        write_and_check(reg, old);
    }
}

static void let_time_pass(void)
{
    g_autofree uint32_t *values = g_new(uint32_t, card->regs.count);

    for (unsigned i = 0; i < card->regs.count; i++) {
        values[i] = cl_reg_peek(card, &card->regs.entries[i]);
    }
    machine_step(roll(20 * SCALE_MS));
    cl_card_sync(card);
    for (unsigned i = 0; i < card->regs.count; i++) {
        const CLRegEntry *entry = &card->regs.entries[i];

        if (!entry->reg.timed && values[i] != cl_reg_peek(card, entry)) {
            g_error("%s has changed with time", entry->reg.name);
        }
    }
    check_nothing_is_stale("a step of the clock");
}

static void do_anything(void)
{
    uint32_t noise[NOISE_WORDS];
    Script script = { (uint8_t *)noise, sizeof(noise) };

    for (size_t i = 0; i < ARRAY_SIZE(noise); i++) {
        noise[i] = g_rand_int(dice);
    }
    script_step(&script);
    cl_card_sync(card);
    check_nothing_is_stale("any access");
}

static void test_card(const void *device)
{
    if (!g_test_subprocess()) {
        g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
        g_test_trap_assert_passed();
        return;
    }
    dice = g_rand_new_with_seed(g_str_hash(device));
    script_open_card(device);
    card = CL_CARD(machine_card("card"));
    for (unsigned n = 0; n < WRITES; n++) {
        if (n % MODE_WRITES == 0) {
            script_reset_card();
            script_show_something(roll(2));
        }
        if (roll(16)) {
            write_any_register();
        } else if (roll(2)) {
            let_time_pass();
        } else {
            do_anything();
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/recompute/gd5462",
                         "laguna,model=gd5462,video-pattern=on", test_card);
    g_test_add_data_func("/recompute/gd5464", "laguna,vgamem_mb=1", test_card);
    g_test_add_data_func("/recompute/gd5465",
                         "laguna,model=gd5465,video-pattern=on", test_card);
    g_test_add_data_func("/recompute/gd5446",
                         "cirrus-gd5446,video-pattern=on,border=on", test_card);
    return g_test_run();
}
