/*
 * Any bytes, read as a script of guest accesses, clock steps and refreshes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_FUZZ_SCRIPT_H
#define LAGUNA_FUZZ_SCRIPT_H

#include "../laguna/machine.h"

/* What the host's time has gone on */
typedef enum ScriptWork {
    SCRIPT_ACCESS,
    SCRIPT_TIMER,
    SCRIPT_REFRESH, /* or a monitor's command, or a migration */
    SCRIPT_WORKS,
} ScriptWork;

typedef struct Script {
    const uint8_t *data;
    size_t left;
    void (*done)(ScriptWork work); /* after each piece; it may be NULL */
} Script;

#define SCRIPT_FORMAT 2

/* Start a machine with the card that these -device options make. */
void script_open_card(const char *device);

/* Back to the power-on state, with the BARs mapped */
void script_reset_card(void);

/* Set up a small picture with a running beam. */
void script_show_something(bool packed);

/* Run one step, and return how many accesses it was; 0 if none of a guest's. */
unsigned script_step(Script *script);
void script_run(const uint8_t *data, size_t size);

/* Faults that were found, and no qtest reaches. The card is then reset. */
void script_replay_findings(void);

/* libFuzzer's entry points, in fuzz.c */
int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The card's part of a migration stream, after a byte that gives its format */
GByteArray *script_save(unsigned format);
bool script_load(const uint8_t *data, size_t size);

/* Whatever state the card can reach must load, and load as it was. */
void script_check_round_trip(void);

#endif
