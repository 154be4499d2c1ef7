// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: The end of a frame
 *
 * A frame ends at the start of the vertical sync, when the chip takes the start
 * address and raises its interrupt. DRM's vblank begins there too.
 *
 * The interrupt's status bit is in a VGA port, which a second card lacks. So
 * the handler asks the beam instead: its line says when the last frame ended.
 * It also says when the next will, and a timer set just after that serves if
 * the interrupt is lost, or if the card has none.
 */

#include <linux/bitfield.h>
#include <linux/interrupt.h>
#include <linux/pci.h>

#include <drm/drm_drv.h>
#include <drm/drm_vblank.h>

#include "laguna_drv.h"

/* How long the timer leaves to the interrupt; well within any blanking */
#define LAGUNA_GRACE_NS		(100 * NSEC_PER_USEC)

static struct drm_vblank_crtc *laguna_timing(struct laguna_device *laguna)
{
	return drm_crtc_vblank_crtc(&laguna->crtc);
}

/* The beam's line, which is negative from the vertical sync to the picture */
int laguna_beam_line(struct laguna_device *laguna)
{
	const struct drm_display_mode *mode = &laguna_timing(laguna)->hwmode;
	int line;

	if (laguna->chip->is_5462)
		line = FIELD_GET(TEST_VT_COUNT,
				 laguna_read16(laguna, LAGUNA_TEST_VT));
	else
		line = laguna_read16(laguna, LAGUNA_CSL);

	return line < mode->crtc_vsync_start ? line : line - mode->crtc_vtotal;
}

bool laguna_beam_position(struct drm_crtc *crtc, bool in_vblank_irq,
			  int *vpos, int *hpos, ktime_t *stime, ktime_t *etime,
			  const struct drm_display_mode *mode)
{
	struct laguna_device *laguna = to_laguna(crtc->dev);
	int idx, line_before;
	u16 character;

	if (!drm_dev_enter(crtc->dev, &idx))
		return false;

	if (stime)
		*stime = ktime_get();

	line_before = laguna_beam_line(laguna);
	character = FIELD_GET(TEST_HT_COUNT, laguna_read16(laguna, LAGUNA_TEST_HT));
	*vpos = laguna_beam_line(laguna);

	/* If a line has begun meanwhile, the beam is near its start. */
	*hpos = *vpos == line_before ? character * LAGUNA_CHARACTER : 0;

	if (etime)
		*etime = ktime_get();

	drm_dev_exit(idx);
	return true;
}

/* The clock is read first, so that a delay can only make the answer early. */
static ktime_t laguna_last_frame_end(struct laguna_device *laguna)
{
	const struct drm_vblank_crtc *timing = laguna_timing(laguna);
	const struct drm_display_mode *mode = &timing->hwmode;
	ktime_t now = ktime_get();
	int lines = laguna_beam_line(laguna) + mode->crtc_vtotal -
		    mode->crtc_vsync_start;

	/* A card that has gone reads as all ones, and must not race the timer. */
	return now - lines % mode->crtc_vtotal * timing->linedur_ns;
}

/* The pending bit is held at 0 for as long as IRQ_ARM is 0. */
static void laguna_disarm(struct laguna_device *laguna)
{
	laguna_change8(laguna, LAGUNA_CR11, CR11_IRQ_ARM | CR11_IRQ_DISABLE,
		       CR11_IRQ_DISABLE);
}

/* Waits for the next frame's end, and returns the time of the last one's. */
static ktime_t laguna_arm(struct laguna_device *laguna)
{
	ktime_t end;

	laguna_disarm(laguna);
	laguna_change8(laguna, LAGUNA_CR11, CR11_IRQ_DISABLE, CR11_IRQ_ARM);

	end = laguna_last_frame_end(laguna);
	hrtimer_start(&laguna->vblank.timer,
		      end + laguna_timing(laguna)->framedur_ns + LAGUNA_GRACE_NS,
		      HRTIMER_MODE_ABS);
	return end;
}

static bool laguna_frame_has_ended(struct laguna_device *laguna)
{
	struct laguna_vblank *vblank = &laguna->vblank;
	ktime_t end;

	if (!vblank->enabled) {
		/* A pin that is up for no reason falls when the beam is read. */
		laguna_beam_line(laguna);
		return false;
	}

	end = laguna_arm(laguna);
	if (end - vblank->last < laguna_timing(laguna)->framedur_ns / 2)
		return false;

	vblank->last = end;
	return true;
}

static irqreturn_t laguna_interrupt(int irq, void *data)
{
	struct laguna_device *laguna = data;
	unsigned long flags;
	bool ended;

	spin_lock_irqsave(&laguna->vblank.lock, flags);
	ended = laguna_frame_has_ended(laguna);
	spin_unlock_irqrestore(&laguna->vblank.lock, flags);
	if (!ended)
		return IRQ_NONE;

	drm_crtc_handle_vblank(&laguna->crtc);
	laguna_crc_frame_ended(laguna);
	return IRQ_HANDLED;
}

static enum hrtimer_restart laguna_timeout(struct hrtimer *timer)
{
	laguna_interrupt(0, container_of(timer, struct laguna_device,
					 vblank.timer));
	return HRTIMER_NORESTART;
}

int laguna_vblank_enable(struct drm_crtc *crtc)
{
	struct laguna_device *laguna = to_laguna(crtc->dev);
	struct laguna_vblank *vblank = &laguna->vblank;
	unsigned long flags;
	bool enabled;

	spin_lock_irqsave(&vblank->lock, flags);
	enabled = !vblank->removed;
	if (enabled)
		vblank->last = laguna_arm(laguna);
	vblank->enabled = enabled;
	spin_unlock_irqrestore(&vblank->lock, flags);

	return enabled ? 0 : -ENODEV;
}

/* The timer may be running, and waiting for a lock that the caller holds. */
void laguna_vblank_disable(struct drm_crtc *crtc)
{
	struct laguna_device *laguna = to_laguna(crtc->dev);
	struct laguna_vblank *vblank = &laguna->vblank;
	unsigned long flags;

	spin_lock_irqsave(&vblank->lock, flags);
	if (vblank->enabled)
		laguna_disarm(laguna);

	vblank->enabled = false;
	hrtimer_try_to_cancel(&vblank->timer);
	spin_unlock_irqrestore(&vblank->lock, flags);
}

int laguna_vblank_init(struct laguna_device *laguna)
{
	struct pci_dev *pdev = to_pci_dev(laguna->drm.dev);
	int ret;

	spin_lock_init(&laguna->vblank.lock);
	laguna_setup_timer(&laguna->vblank.timer, laguna_timeout,
			   HRTIMER_MODE_ABS);

	ret = drm_vblank_init(&laguna->drm, 1);
	if (ret)
		return ret;

	if (!pdev->pin || !pdev->irq || pdev->irq == IRQ_NOTCONNECTED)
		return 0;

	return devm_request_irq(&pdev->dev, pdev->irq, laguna_interrupt,
				IRQF_SHARED, KBUILD_MODNAME, laguna);
}

/* After drm_dev_unplug(), so that no commit is still waiting for a frame */
void laguna_vblank_fini(struct laguna_device *laguna)
{
	spin_lock_irq(&laguna->vblank.lock);
	laguna->vblank.removed = true;
	spin_unlock_irq(&laguna->vblank.lock);

	laguna_vblank_disable(&laguna->crtc);
	hrtimer_cancel(&laguna->vblank.timer);
}
