/*
 * What the units tell of themselves, for the state property and the monitor
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CARD_FACTS_H
#define LAGUNA_CARD_FACTS_H

#include "qobject/qdict.h"
#include "qobject/qnum.h"

/*
 * 'info laguna' prints the facts that the units list, in that order, and then
 * any others under their keys.
 */
typedef struct CLFactLine {
    const char *key;
    const char *label; /* if not the key */
    bool hidden;       /* another line says the same */
} CLFactLine;

#define CL_LINES(...) .lines = (const CLFactLine[]) { __VA_ARGS__, {} }

static inline QDict *cl_facts_group(QDict *facts, const char *name)
{
    if (!qdict_haskey(facts, name)) {
        qdict_put(facts, name, qdict_new());
    }
    return qdict_get_qdict(facts, name);
}

#endif
