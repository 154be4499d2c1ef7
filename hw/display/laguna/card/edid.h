/*
 * The EDID of an analogue monitor
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_EDID_H
#define LAGUNA_CARD_EDID_H

#define CL_EDID_SIZE 128

/* For a monitor that prefers this size. @name has at most 12 characters. */
void cl_edid_generate(uint8_t *edid, const char *name, uint32_t width,
                      uint32_t height);

#endif
