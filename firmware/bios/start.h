/*
 * What SeaVGABIOS's start-up calls
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef BIOS_START_H
#define BIOS_START_H

/* Returns 0 if the card works. This also runs on waking from sleep. */
int start_card(void);
void start_data_area(void);

#endif
