/*
 * A thread that reads a clip's frames, one at a time
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef LAGUNA_CORE_VIDEO_READER_H
#define LAGUNA_CORE_VIDEO_READER_H

#include "picture.h"

typedef struct CLReader CLReader;

/* This moves the file's position, so one thread at a time may use @fd. */
ssize_t cl_read_at(int fd, void *buffer, size_t length, uint64_t offset);

/* The reader owns @fd. Its headers end at @first_frame. */
CLReader *cl_reader_new(int fd, uint64_t first_frame,
                        const CLVideoFormat *format);
void cl_reader_free(CLReader *reader);

/* An idle reader starts on the frame whose samples are at @offset. */
void cl_reader_start(CLReader *reader, uint64_t offset);

bool cl_reader_is_idle(CLReader *reader);
void cl_reader_wait(CLReader *reader);

/*
 * An idle reader trades its frame for the one in @picture. Returns false, and
 * the frame is grey, if the file has been cut short or given another header.
 */
bool cl_reader_collect(CLReader *reader, CLPicture *picture);

#endif
