/*
 * For the qtests: a card's part of a migration stream, and random guests
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef QTEST_LAGUNA_STREAM_H
#define QTEST_LAGUNA_STREAM_H

#include "machine.h"

/* @section names the card's vmstate. A part starts with its format's number. */
GByteArray *stream_extract(const char *path, const char *section);

/* Write a copy of the stream with another part for the card. */
const char *stream_replace(const char *path, const char *section,
                           const GByteArray *part);

#define STREAM_FORMAT 2

/* A part that a release has saved, kept in tests/streams/ as base64 */
GByteArray *stream_kept(const char *chip, uint32_t format,
                        const GByteArray *today);

/* Start a machine from the stream, which must fail, and return the message. */
char *stream_refusal(const char *options, const char *path);

/* Make seeded accesses to the registers that the card lists, and to memory. */
void random_accesses(Card *c, uint32_t seed, unsigned count);

void assert_same_registers(Card *a, Card *b);
void assert_same_cards(Card *a, Card *b, size_t memory_bytes);

#endif
