/*
 * Waiting, with the monitor's frames as the clock
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_RETRACE_H
#define BIOS_RETRACE_H

void wait_for_retrace(void);
void beep(void);

#endif
