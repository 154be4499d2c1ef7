/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the rest of the driver asks of video capture */

#ifndef LAGUNA_CAPTURE_H
#define LAGUNA_CAPTURE_H

struct laguna_device;

static inline int laguna_capture_init(struct laguna_device *laguna)
{
	return 0;
}

static inline void laguna_capture_fini(struct laguna_device *laguna)
{
}

static inline void laguna_capture_pause(struct laguna_device *laguna)
{
}

static inline void laguna_capture_resume(struct laguna_device *laguna)
{
}

#endif
