/*
 * A bare program's entry, and its way to the video BIOS in real mode
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "layout.h"

#define MULTIBOOT_MAGIC 0x1badb002
#define DATA_32         0x10
#define CODE_16         0x18
#define DATA_16         0x20
#define CR0_PROTECTED   0x01
#define CR4_SSE         0x200
#define PAGE_BYTES      4096
#define LOW(label)      (LOW_CODE + label - low_code)

        .section .multiboot, "a"
        .long MULTIBOOT_MAGIC, 0, -MULTIBOOT_MAGIC

        .text
        .global _start
_start:
        movl $stack_top, %esp
        lgdt gdt_pointer
        ljmp $CODE_32, $1f
1:      movw $DATA_32, %ax
        call load_segments
        movl %cr4, %eax
        orl $CR4_SSE, %eax
        movl %eax, %cr4
        cld
        movl $low_code, %esi
        movl $LOW_CODE, %edi
        movl $low_code_end - low_code, %ecx
        rep movsb
        call main

load_segments:
        movw %ax, %ds
        movw %ax, %es
        movw %ax, %ss
        ret

/* An interrupt only ends a HLT. */
        .global ignore_interrupt
ignore_interrupt:
        iret

/* Make the calls at LOW_CALLS, up to one whose AX is END_OF_CALLS. */
        .global run_bios_calls
run_bios_calls:
        pushal
        movl %esp, saved_esp
        sidt saved_idt
        lidt real_idt
        ljmp $CODE_16, $LOW_CODE
back:
        movw $DATA_32, %ax
        movw %ax, %ss
        movl %ss:saved_esp, %esp
        call load_segments
        lidt saved_idt
        popal
        ret

        .code16
low_code:
        movw $DATA_16, %ax
        movw %ax, %ss
        movl %cr0, %eax
        andb $~CR0_PROTECTED, %al
        movl %eax, %cr0
        ljmp $0, $LOW(1f)
1:      xorw %ax, %ax
        movw %ax, %ds
        movw %ax, %ss
        movl $LOW_STACK, %esp
        movw $WINDOW >> 4, %ax
        movw %ax, %es
        movw $LOW_CALLS, %si
2:      movw 0(%si), %ax
        cmpw $END_OF_CALLS, %ax
        je 3f
        movw 2(%si), %bx
        movw 4(%si), %dx
        int $0x10
        movw %ax, 0(%si)
        movw %bx, 2(%si)
        movw 6(%si), %di
        movw 8(%si), %cx
        movl 12(%si), %eax
        rep stosl
        addw $CALL_BYTES, %si
        jmp 2b
3:      cli
        lgdtl LOW(gdt_pointer)
        movl %cr0, %eax
        orb $CR0_PROTECTED, %al
        movl %eax, %cr0
        ljmpl $CODE_32, $back
gdt_pointer:
        .word gdt_end - gdt - 1
        .long gdt
low_code_end:

/* TCG is slow to write to a page that holds code. */
        .data
        .balign PAGE_BYTES
gdt:
        .quad 0
        .quad 0x00cf9b000000ffff
        .quad 0x00cf93000000ffff
        .quad 0x00009b000000ffff
        .quad 0x000093000000ffff
gdt_end:
real_idt:
        .word 0x3ff
        .long 0

        .bss
saved_esp:
        .space 4
saved_idt:
        .space 12
        .space 4 * PAGE_BYTES
stack_top:

        .section .note.GNU-stack, "", @progbits
