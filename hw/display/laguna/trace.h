/*
 * Trace events
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_TRACE_H
#define LAGUNA_TRACE_H

#include "trace/trace-hw_display_laguna.h"

#endif
