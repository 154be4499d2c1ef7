/*
 * A guest for snapshots: it fills a mode with noise, and later reads it back
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "driver.h"

#define TEXT_MODE    0x03
#define CGA_MODE     0x04
#define PLANAR_MODE  0x12
#define CGA_BYTES    0x4000 /* and four pages of text */
#define VBE_BANKS    5
#define COPY_LATCHES 0x01 /* write mode 1 */

#define CR_TEXT_CURSOR 0x0a
#define   CURSOR_OFF   0x20
#define BLINKS         0x80
#define FIRST_SHADE    0xb0
#define SHADES         0x10

#define PLANAR_PITCH   80
#define NOT_DRAWING    0x01
#define AR_PANNING     0x13
#define SCROLLED_TO    0x200000 /* for the test to read */

static unsigned mode;
static uint8_t noise[VBE_BANKS][WINDOW_BYTES];

static bool is_planar(void)
{
    return mode == PLANAR_MODE || mode == MODE_X;
}

/* The planes or banks, of which the window shows one at a time */
static unsigned parts(void)
{
    return is_planar() ? PLANES : mode == PACKED_MODE ? VBE_BANKS : 1;
}

static uint8_t *window(void)
{
    return (uint8_t *)(mode <= CGA_MODE ? TEXT_WINDOW : WINDOW);
}

static uint32_t window_bytes(void)
{
    return mode <= CGA_MODE ? CGA_BYTES : WINDOW_BYTES;
}

static void choose_part(unsigned part)
{
    if (is_planar()) {
        set_indexed(SR, SR_PLANES, 1 << part);
        set_indexed(GR, GR_READ_PLANE, part);
    } else if (mode == PACKED_MODE) {
        BiosCall call = bank_call(part);

        call_bios(&call, 1);
    }
}

/* Release 1.0 drew neither blinking nor the shades' ninth dot as a VGA does. */
static void calm_text(uint8_t *cells)
{
    set_indexed(CR, CR_TEXT_CURSOR, CURSOR_OFF);
    for (unsigned i = 0; i < CGA_BYTES; i += 2) {
        if (cells[i] >= FIRST_SHADE && cells[i] < FIRST_SHADE + SHADES) {
            cells[i] += SHADES;
        }
        cells[i + 1] &= ~BLINKS;
    }
}

/* It ends with the first bytes of the planes in the latches. */
static void draw(void)
{
    seed_random(mode);
    if (mode == PACKED_MODE) {
        open_card();
    } else {
        set_mode(mode);
    }
    random_bytes((uint8_t *)noise, sizeof(noise));
    if (mode == TEXT_MODE) {
        calm_text(noise[0]);
    }
    for (unsigned part = 0; part < parts(); part++) {
        choose_part(part);
        REP("rep movsl", window(), noise[part], window_bytes() / 4, 0);
    }
    peek8(window());
}

static void copy_latches_to_last_byte(void)
{
    uint8_t usual = get_indexed(GR, GR_MODE);

    set_indexed(SR, SR_PLANES, ALL_PLANES);
    set_indexed(GR, GR_MODE, usual | COPY_LATCHES);
    poke8(window() + WINDOW_BYTES - 1, 0);
    set_indexed(GR, GR_MODE, usual);
    for (unsigned plane = 0; plane < PLANES; plane++) {
        noise[plane][WINDOW_BYTES - 1] = noise[plane][0];
    }
}

static bool part_is_whole(unsigned part)
{
    static uint32_t found[WINDOW_BYTES / 4];
    bool whole = true;

    REP("rep movsl", found, window(), window_bytes() / 4, 0);
    for (unsigned i = 0; i < window_bytes() / 4 && whole; i++) {
        whole = expect("the dword at", part * WINDOW_BYTES + 4 * i, found[i],
                       peek32(noise[part] + 4 * i));
    }
    return whole;
}

/* The last part is read first, through the window as draw() has left it. */
static void read_back(void)
{
    bool whole;

    if (is_planar()) {
        copy_latches_to_last_byte();
    }
    whole = part_is_whole(parts() - 1);
    for (unsigned part = 0; part < parts() - 1 && whole; part++) {
        choose_part(part);
        whole = part_is_whole(part);
    }
    print(whole ? "whole" : "");
}

/* Under -icount the clock runs on by @millions of instructions. */
static void pass_time(uint32_t millions)
{
    for (uint32_t i = 0; i < millions * 1000000; i += 2) {
        asm volatile("");
    }
}

static void write_registers_for_ever(void)
{
    print(">");
    for (uint8_t value = 0; ; value++) {
        set_indexed(CR, CR_EXTENDED, get_indexed(CR, CR_EXTENDED));
        set_indexed(CR, CR_CURSOR_LOW, value);
    }
}

/* One column of dots in mode 12h, moved left by nine dots in each frame */
static void scroll_for_ever(void)
{
    set_mode(PLANAR_MODE);
    for (unsigned y = 0; y <= LINES; y++) {
        poke8(WINDOW + (y + 1) * PLANAR_PITCH - 1, 0x01);
    }
    wait_frames(1);
    print(">");
    for (unsigned x = 0; ; x = (x + 9) % PITCH) {
        while (in8(INPUT_STATUS) & NOT_DRAWING) {
            /* The start address changes within the picture. */
        }
        set_indexed(CR, CR_START_LOW, x / 8);
        wait_frames(1);
        out8(ATTRIBUTE, DISPLAY_ON | AR_PANNING);
        out8(ATTRIBUTE, x % 8);
        poke32(SCROLLED_TO, x);
    }
}

static void obey(const char *name, uint32_t number)
{
    if (is_named(name, "draw")) {
        mode = number;
        draw();
    } else if (is_named(name, "read")) {
        read_back();
    } else if (is_named(name, "out")) {
        out8(number >> 8, number);
    } else if (is_named(name, "in")) {
        print("%x", in8(number));
    } else if (is_named(name, "break")) {
        break_a_rule();
    } else if (is_named(name, "scroll")) {
        scroll_for_ever();
    } else if (is_named(name, "later")) {
        pass_time(number);
        write_registers_for_ever();
    }
}

int main(void)
{
    serve(obey);
}
