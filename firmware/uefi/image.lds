/*
 * The layout of a UEFI image, as scripts/efi.py expects it. Code and data have
 * pages of their own, so that the firmware can protect each.
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

ENTRY(efi_main)

SECTIONS
{
    .text 0x1000 : { *(.text .text.* .rodata .rodata.*) }
    .data ALIGN(0x1000) : { *(.data .data.* .got .got.* .bss .bss.*) }
    .rela.dyn : { *(.rela.*) }
    /DISCARD/ : { *(.eh_frame .note.* .comment) }
}
