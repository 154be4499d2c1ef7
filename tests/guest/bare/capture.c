/*
 * A program that captures video into the screen, and says what it sees and when
 *
 * It takes no commands, so that nothing but the card can make two runs differ.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "driver.h"

#define PICTURES        8
#define VIDEO_WIDTH     720
#define VIDEO_PITCH     (2 * VIDEO_WIDTH)
#define FIELD_LINES     240
#define SAMPLE_STEP     52
#define SIGN_A_BIT      0x51
#define SIGNING         0x01
#define SR_RESULT_LOW   0x19
#define SR_RESULT_HIGH  0x1a

#define CR_PITCH        0x13
#define CR_VIDEO_PITCH  0x3d
#define CR_VPORT        0x50
#define   WIDE_BUS      0x12
#define CR_CAPTURE_ROWS 0x57

/* The pattern's counter is in its right half. */
static void show_right_half_in_grey(void)
{
    set_indexed(CR, CR_PITCH, VIDEO_PITCH / 8);
    set_indexed(CR, CR_START_LOW, PITCH / 4);
    out8(DAC_WRITE, 0);
    for (unsigned i = 0; i < 3 * 256; i++) {
        out8(DAC_DATA, i / 3 / 4);
    }
}

static void start_capture(void)
{
    if (card.family == LAGUNA) {
        poke16(card.registers + CAPTURE_X_STOP, VIDEO_WIDTH);
        poke16(card.registers + CAPTURE_Y_STOP, FIELD_LINES);
        poke32(card.registers + VPORT_MODE, VPORT_SYNCS_HIGH | VPORT_WIDE |
               VPORT_ENABLE | VPORT_RISING);
    } else {
        set_indexed(CR, CR_VIDEO_PITCH, VIDEO_PITCH / 8);
        set_indexed(CR, CR_CAPTURE_ROWS, FIELD_LINES);
        set_indexed(CR, CR_VPORT, WIDE_BUS);
        set_indexed(CR, CR_CAPTURE, CAPTURE_ON);
    }
}

static uint32_t sum_of_captured(void)
{
    uint32_t sum = 0;

    for (unsigned i = 0; i < 2 * FIELD_LINES * VIDEO_PITCH; i += SAMPLE_STEP) {
        sum = sum * 31 + peek32(card.memory + i);
    }
    return sum;
}

static uint32_t signature(void)
{
    set_indexed(SR, SR_SIGNATURE, SIGN_A_BIT);
    while (get_indexed(SR, SR_SIGNATURE) & SIGNING) {
        /* It takes a frame. */
    }
    return get_indexed(SR, SR_RESULT_HIGH) << 8 |
           get_indexed(SR, SR_RESULT_LOW);
}

/* The memory is read with no access to a register, which might bring it on. */
int main(void)
{
    uint32_t last, sum;

    open_card();
    break_a_rule();
    show_right_half_in_grey();
    last = sum_of_captured();
    start_capture();
    for (unsigned i = 0; i < PICTURES; i++, last = sum) {
        do {
            sum = sum_of_captured();
        } while (sum == last);
        print("%x at %x, ", sum, (uint32_t)__builtin_ia32_rdtsc());
        print("signature %x; ", signature());
        sum = sum_of_captured();
    }
    print("\n");
    for (;;) {
        asm volatile("hlt");
    }
}
