/*
 * For the qtests: a clip whose samples say where they are
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef QTEST_LAGUNA_CLIP_H
#define QTEST_LAGUNA_CLIP_H

#include "machine.h"

/*
 * clip.c: a 4:2:2 clip of CLIP_FRAMES small frames at 25 a second, whose
 * samples say where they are. @order is the letter of its I tag.
 */
#define CLIP_WIDTH    32
#define CLIP_HEIGHT   12
#define CLIP_FRAMES   3
#define CLIP_FRAME_NS (40 * MS)

GByteArray *clip_bytes(char order, unsigned first_frame, unsigned frames);
const char *clip_file(char order);

/* The byte that a 4:2:2 decoder sends at a place */
uint8_t clip_byte(unsigned frame, unsigned line, unsigned byte);
void assert_clip_line(Card *c, uint32_t address, unsigned frame, unsigned line);

#endif
