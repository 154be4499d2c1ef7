/*
 * Waiting, with the monitor's frames as the clock
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "bios/retrace.h"
#include "common/vga.h"

#define RETRACE_POLLS 0x400000

#define TIMER_2_PORT    0x42
#define TIMER_MODE_PORT 0x43
#define TIMER_2_SQUARE  0xb6
#define TIMER_HZ        1193182
#define SPEAKER_PORT    0x61
#define SPEAKER_ON      0x03
#define BEEP_HZ         896
#define BEEP_FRAMES     7

static void wait_for_vsync_level(u16 port, u8 level)
{
    for (int i = 0; i < RETRACE_POLLS; i++) {
        if ((inb(port) & STATUS1_VSYNC) == level) {
            return;
        }
        allow_interrupts();
    }
}

/* Until one starts, since that is when the chip takes a new start address */
void wait_for_retrace(void)
{
    u16 port = vga_crtc_port() + STATUS1_PORT - CR_PORT;

    wait_for_vsync_level(port, 0);
    wait_for_vsync_level(port, STATUS1_VSYNC);
}

void beep(void)
{
    u8 speaker = inb(SPEAKER_PORT);

    outb(TIMER_2_SQUARE, TIMER_MODE_PORT);
    outb(TIMER_HZ / BEEP_HZ & 0xff, TIMER_2_PORT);
    outb(TIMER_HZ / BEEP_HZ >> 8, TIMER_2_PORT);
    outb(speaker | SPEAKER_ON, SPEAKER_PORT);
    for (int i = 0; i < BEEP_FRAMES; i++) {
        wait_for_retrace();
    }
    outb(speaker, SPEAKER_PORT);
}
