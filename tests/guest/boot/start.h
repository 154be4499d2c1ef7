/*
 * What the boot program's two parts share
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef BOOT_START_H
#define BOOT_START_H

#define CODE_SELECTOR 0x08
#define DATA_SELECTOR 0x10
#define TSS_SELECTOR  0x18
#define FRAME_DWORDS  18
#define TIMER_MARK    0xffffffff /* in place of an error code */

#ifndef IN_ASSEMBLY
#include <stdint.h>

/* What PUSHA and a fault in virtual-8086 mode leave on the stack */
struct Frame {
    uint32_t edi, esi, ebp, unused, ebx, edx, ecx, eax;
    uint32_t error, eip, cs, eflags, esp, ss, es, ds, fs, gs;
};

extern uint64_t gdt[];
void enter_v86(void);
void leave_v86(void);
void timer_leaves_v86(void);
void wake_up(void);
#endif

#endif
