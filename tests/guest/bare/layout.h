/*
 * What a bare program's C and assembly share
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef BARE_LAYOUT_H
#define BARE_LAYOUT_H

#define CODE_32      0x08

#define LOW_STACK    0x7000
#define LOW_CODE     0x8000
#define LOW_CALLS    0xa000
#define CALL_BYTES   16
#define END_OF_CALLS 0xffff

#define WINDOW       0xa0000
#define WINDOW_BYTES 0x10000
#define TEXT_WINDOW  0xb8000

#endif
