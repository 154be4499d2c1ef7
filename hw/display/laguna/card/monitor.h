/*
 * Looking inside a card: the QOM properties, and 'info laguna' made from them
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_MONITOR_H
#define LAGUNA_CARD_MONITOR_H

#include "qom/object.h"

void cl_monitor_class_init(ObjectClass *oc);

#endif
