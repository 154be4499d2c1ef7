/*
 * The console: every call into QEMU's UI
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_CONSOLE_H
#define LAGUNA_CARD_CONSOLE_H

#include "ui/console.h"
#include "../core/damage.h"
#include "regs.h"

/* What a UI that shows characters, such as curses, has been told */
typedef struct CLTextConsole {
    uint32_t columns; /* 0 if the next update tells it everything */
    uint32_t rows;
    int cursor_x;
    int cursor_y;
} CLTextConsole;

typedef struct CLConsole {
    QemuConsole *con;
    bool show_border;

    CLFrame frames[2];
    unsigned current;
    bool is_shown; /* the current frame; otherwise everything is drawn next */
    CLShadow shadow;
    CLRenderer renderer;

    CLTextConsole text;
    uint32_t traced_mode;
} CLConsole;

extern const CLUnit cl_console_unit;

#endif
