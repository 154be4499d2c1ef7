/*
 * Why a picture is black, though the screen is on
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_BLACK_H
#define LAGUNA_CARD_BLACK_H

#include "../core/frame.h"
#include "regs.h"

/*
 * A new string with each cause, or NULL if anything but a cursor can be seen.
 * This takes parts out of @frame.
 */
char *cl_black_explain(CLCard *card, CLFrame *frame);

#endif
