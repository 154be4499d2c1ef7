/*
 * The Laguna back end: what SeaVGABIOS calls
 *
 * SPDX-License-Identifier: LGPL-3.0-only
 */

#ifndef LAGUNA_H
#define LAGUNA_H

#include "types.h"

struct bregs;
struct vgamode_s;

int laguna_setup(void);
struct vgamode_s *laguna_find_mode(int number);
void laguna_list_modes(u16 seg, u16 *dest, const u16 *last);
int laguna_set_mode(struct vgamode_s *vmode_g, int flags);
int laguna_get_window(int window);
int laguna_set_window(struct vgamode_s *vmode_g, int window, int position);
int laguna_get_linelength(struct vgamode_s *vmode_g);
int laguna_set_linelength(struct vgamode_s *vmode_g, int bytes);
int laguna_get_displaystart(struct vgamode_s *vmode_g);
int laguna_set_displaystart(struct vgamode_s *vmode_g, int address);
int laguna_get_dacformat(void);
int laguna_set_dacformat(struct vgamode_s *vmode_g, int bits);
int laguna_save_restore(int cmd, u16 seg, void *data);
void laguna_1012(struct bregs *regs);
void laguna_104f(struct bregs *regs);

#endif
