/*
 * The boot program's entry, and its way into and out of virtual-8086 mode
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#define IN_ASSEMBLY
#include "start.h"

#define MULTIBOOT_MAGIC 0x1badb002
#define TSS_ESP0        4

        .text
        .balign 4
        .long MULTIBOOT_MAGIC, 0, -MULTIBOOT_MAGIC

        .global _start
_start:
        movl $stack_top, %esp
        lgdt gdt_pointer
        ljmp $CODE_SELECTOR, $1f
1:      call load_data_segments
        movw %ax, %ss
        call main

load_data_segments:
        movw $DATA_SELECTOR, %ax
        movw %ax, %ds
        movw %ax, %es
        ret

/* Run the code that `frame` describes until it faults, and update `frame`. */
        .global enter_v86
enter_v86:
        pushal
        movl %esp, tss + TSS_ESP0
        subl $4 * FRAME_DWORDS, %esp
        movl $frame, %esi
        movl %esp, %edi
        movl $FRAME_DWORDS, %ecx
        rep movsl
        popal
        addl $4, %esp /* the error code */
        iret

        .global timer_leaves_v86, leave_v86
timer_leaves_v86:
        pushl $TIMER_MARK
leave_v86:
        pushal
        call load_data_segments
        cld
        movl %esp, %esi
        movl $frame, %edi
        movl $FRAME_DWORDS, %ecx
        rep movsl
        movl %esi, %esp
        popal
        ret

        .global wake_up
wake_up:
        iret

        .data
        .balign 8
        .global gdt
gdt:
        .quad 0
        .quad 0x00cf9a000000ffff
        .quad 0x00cf92000000ffff
        .quad 0 /* the task state, which main() fills in */
gdt_pointer:
        .word gdt_pointer - gdt - 1
        .long gdt

        .bss
        .space 4096
stack_top:

        .section .note.GNU-stack, "", @progbits
