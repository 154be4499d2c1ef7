/*
 * Entry points that C cannot provide
 *
 * A program may copy VBE's protected-mode table and run it anywhere, so its
 * routines use only ports and relative jumps. They keep all registers.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#include "common/vga-regs.h"
#include "traits.h"

#define IN_RETRACE   0x80
#define END_OF_LIST  0xffff
#define WINDOW_SHIFT 16

        /* Replace the bits @mask of a CRTC register with those of %cl. */
        .macro MERGE_CRTC index, mask
        movb $\index, %al
        outb %al, %dx
        incl %edx
        inb %dx, %al
        xorb %al, %cl
        andb $\mask, %cl
        xorb %cl, %al
        outb %al, %dx
        decl %edx
        .endm

        DECLFUNC far_return
far_return:
        lretw

        DECLFUNC entry_print_screen
entry_print_screen:
        ENTRY_ARG_VGA print_screen
        iretw

        DECLFUNC pm_table
        .global pm_table_end
        .code32
pm_table:
        .word pm_set_window - pm_table
        .word pm_set_display_start - pm_table
        .word pm_set_palette - pm_table
        .word pm_resources - pm_table

pm_resources:
        .word GR_PORT, GR_PORT + 1, CR_PORT, CR_PORT + 1, STATUS1_PORT
        .word DAC_INDEX_PORT, DAC_DATA_PORT, END_OF_LIST
        .word END_OF_LIST /* no memory */

/* %dx: the position */
pm_set_window:
        pushal
        movb %dl, %ah
        shlb $(WINDOW_SHIFT - CHIP_BANK_SHIFT), %ah
        movb $INDEX_OF(GR_OFFSET_0), %al
        movw $GR_PORT, %dx
        outw %ax, %dx
        popal
        ret

/* %dx:%cx: the address, in the CRTC's units; %bl: whether to wait */
pm_set_display_start:
        pushal
        movl %ecx, %esi
        movb %dl, %bh
        movw $CR_PORT, %dx

        movb %bh, %cl
        shlb $(CR_EXTENSION_START_SHIFT - 3), %cl
        MERGE_CRTC INDEX_OF(CR_START_EXTENSION), CR_EXTENSION_START_19
        movb %bh, %cl
        MERGE_CRTC INDEX_OF(CR_DISPLAY), CR_DISPLAY_START_16
        movb %bh, %cl
        shlb $1, %cl
        MERGE_CRTC INDEX_OF(CR_DISPLAY), CR_DISPLAY_START_17

        movl %esi, %eax
        movb $INDEX_OF(CR_START_HIGH), %al
        outw %ax, %dx
        movl %esi, %eax
        movb %al, %ah
        movb $INDEX_OF(CR_START_LOW), %al
        outw %ax, %dx

        call pm_wait_if_asked
        popal
        ret

/* %cx entries from %dx on, at %es:%edi; %bl: whether to wait */
pm_set_palette:
        pushal
        movb %dl, %ah
        call pm_wait_if_asked
        movb %ah, %al
        movw $DAC_INDEX_PORT, %dx
        outb %al, %dx
        movw $DAC_DATA_PORT, %dx
        movzwl %cx, %ecx
        jecxz 2f
1:      movb %es:2(%edi), %al
        outb %al, %dx
        movb %es:1(%edi), %al
        outb %al, %dx
        movb %es:(%edi), %al
        outb %al, %dx
        addl $4, %edi
        loop 1b
2:      popal
        ret

/* Changes %al and %dx. */
pm_wait_if_asked:
        testb $IN_RETRACE, %bl
        jz 3f
        movw $STATUS1_PORT, %dx
1:      inb %dx, %al
        testb $STATUS1_VSYNC, %al
        jnz 1b
2:      inb %dx, %al
        testb $STATUS1_VSYNC, %al
        jz 2b
3:      ret

pm_table_end:
        .code16
