/*
 * The memory of a machine that was saved in format 1
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_FORMAT_1_H
#define LAGUNA_CARD_FORMAT_1_H

#include "regs.h"

void cl_format_1_convert_memory(CLCard *card);

#endif
