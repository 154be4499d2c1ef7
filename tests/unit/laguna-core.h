/*
 * Unit tests of the chip-neutral core: what their files share
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef UNIT_LAGUNA_CORE_H
#define UNIT_LAGUNA_CORE_H

void seed_dice(uint32_t seed);
unsigned roll(unsigned sides);
void fill_randomly(void *data, size_t size);

/* The largest difference in any channel */
int distance(uint32_t a, uint32_t b);

void add_render_cases(void);
void add_vga_cases(void);
void add_kernel_cases(void);
void add_y4m_cases(void);

#endif
