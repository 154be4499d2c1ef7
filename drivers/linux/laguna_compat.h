/* SPDX-License-Identifier: GPL-2.0-or-later */
/* All that differs between the kernels for which the driver builds */

#ifndef LAGUNA_COMPAT_H
#define LAGUNA_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/version.h>

#include <drm/drm_fbdev_shmem.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)

#ifndef DRM_FBDEV_SHMEM_DRIVER_OPS
#define DRM_FBDEV_SHMEM_DRIVER_OPS
#endif

#define laguna_setup_console(drm)	drm_fbdev_shmem_setup(drm, 32)

static inline void
laguna_setup_timer(struct hrtimer *timer,
		   enum hrtimer_restart (*function)(struct hrtimer *),
		   enum hrtimer_mode mode)
{
	hrtimer_init(timer, CLOCK_MONOTONIC, mode);
	timer->function = function;
}

#else

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 14, 0)
#include <drm/drm_client_setup.h>
#else
#include <drm/clients/drm_client_setup.h>
#endif

#define laguna_setup_console(drm)	drm_client_setup(drm, NULL)
#define laguna_setup_timer(timer, function, mode) \
	hrtimer_setup(timer, function, CLOCK_MONOTONIC, mode)

#endif

/* Later, videobuf2 lets go of the queue's lock by itself while it waits. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
#define LAGUNA_VB2_WAIT_OPS \
	.wait_prepare = vb2_ops_wait_prepare, .wait_finish = vb2_ops_wait_finish,
#else
#define LAGUNA_VB2_WAIT_OPS
#endif

/* The mode in a connector's mode_valid(), and a plane's atomic_async_check() */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 15, 0)
#define LAGUNA_PROBED_CONST
#define LAGUNA_ASYNC_ARGUMENTS(...)	__VA_ARGS__
#else
#define LAGUNA_PROBED_CONST		const
#define LAGUNA_ASYNC_ARGUMENTS(...)	__VA_ARGS__, bool flip
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(7, 2, 0)
#define drm_atomic_state		drm_atomic_commit
#define drm_atomic_state_alloc		drm_atomic_commit_alloc
#define drm_atomic_state_put		drm_atomic_commit_put
#endif

#endif
