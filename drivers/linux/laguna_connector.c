// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: The monitor
 *
 * A monitor counts as connected while it answers on the DDC bus. The card has
 * no interrupt for that, so DRM polls. Each poll reads the whole EDID, which is
 * how one monitor is told from another that has taken its place.
 */

#include <linux/i2c-algo-bit.h>
#include <linux/i2c.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_encoder.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "laguna_drv.h"

#define LAGUNA_DDC_HALF_CYCLE_US	5	/* 100 kHz */
#define LAGUNA_DDC_TIMEOUT_US		2200	/* as VESA allows a monitor */

struct laguna_ddc {
	struct laguna_device *laguna;
	struct i2c_adapter adapter;
	struct i2c_algo_bit_data algorithm;
	u16 outputs;
	int idx;
};

static int laguna_ddc_begin(struct i2c_adapter *adapter)
{
	struct laguna_ddc *ddc = container_of(adapter, struct laguna_ddc, adapter);

	return drm_dev_enter(&ddc->laguna->drm, &ddc->idx) ? 0 : -ENODEV;
}

static void laguna_ddc_end(struct i2c_adapter *adapter)
{
	drm_dev_exit(container_of(adapter, struct laguna_ddc, adapter)->idx);
}

static void laguna_ddc_drive(struct laguna_ddc *ddc, u16 line, bool high)
{
	ddc->outputs = high ? ddc->outputs | line : ddc->outputs & ~line;
	laguna_write16(ddc->laguna, LAGUNA_DDC, ddc->outputs);
}

static void laguna_ddc_set_data(void *data, int high)
{
	laguna_ddc_drive(data, DDC_DATA_OUT, high);
}

/* An EDID takes a whole frame of busy waiting, which must hold up no flip. */
static void laguna_ddc_set_clock(void *data, int high)
{
	laguna_ddc_drive(data, DDC_CLOCK_OUT, high);
	if (!high)
		cond_resched();
}

static int laguna_ddc_get_data(void *data)
{
	struct laguna_ddc *ddc = data;

	return !!(laguna_read16(ddc->laguna, LAGUNA_DDC) & DDC_DATA_IN);
}

static int laguna_ddc_get_clock(void *data)
{
	struct laguna_ddc *ddc = data;

	return !!(laguna_read16(ddc->laguna, LAGUNA_DDC) & DDC_CLOCK_IN);
}

/* The bus goes with the card, while its memory stays with the connector. */
static void laguna_ddc_remove(void *adapter)
{
	i2c_del_adapter(adapter);
}

static struct i2c_adapter *laguna_ddc_create(struct laguna_device *laguna)
{
	struct laguna_ddc *ddc;
	int ret;

	ddc = drmm_kzalloc(&laguna->drm, sizeof(*ddc), GFP_KERNEL);
	if (!ddc)
		return ERR_PTR(-ENOMEM);

	ddc->laguna = laguna;
	ddc->outputs = DDC_DATA_OUT | DDC_CLOCK_OUT;
	ddc->algorithm = (struct i2c_algo_bit_data) {
		.data = ddc,
		.pre_xfer = laguna_ddc_begin,
		.post_xfer = laguna_ddc_end,
		.setsda = laguna_ddc_set_data,
		.setscl = laguna_ddc_set_clock,
		.getsda = laguna_ddc_get_data,
		.getscl = laguna_ddc_get_clock,
		.udelay = LAGUNA_DDC_HALF_CYCLE_US,
		.timeout = usecs_to_jiffies(LAGUNA_DDC_TIMEOUT_US),
	};
	ddc->adapter.owner = THIS_MODULE;
	ddc->adapter.dev.parent = laguna->drm.dev;
	ddc->adapter.algo_data = &ddc->algorithm;
	strscpy(ddc->adapter.name, "Laguna DDC");

	ret = i2c_bit_add_bus(&ddc->adapter);
	if (!ret)
		ret = devm_add_action_or_reset(laguna->drm.dev, laguna_ddc_remove,
					       &ddc->adapter);

	return ret ? ERR_PTR(ret) : &ddc->adapter;
}

static int laguna_connector_detect(struct drm_connector *connector,
				   struct drm_modeset_acquire_ctx *ctx, bool force)
{
	bool answers = drm_probe_ddc(connector->ddc);
	const struct drm_edid *edid = answers ? drm_edid_read(connector) : NULL;

	/* If the EDID has changed, DRM sends a hotplug event. */
	drm_edid_connector_update(connector, edid);
	drm_edid_free(edid);

	return answers ? connector_status_connected : connector_status_disconnected;
}

static int laguna_connector_get_modes(struct drm_connector *connector)
{
	/* Unless the connector is forced on, detection has just read the EDID. */
	if (connector->force)
		return drm_connector_helper_get_modes(connector);

	return drm_edid_connector_add_modes(connector);
}

/*
 * Programs take any mode on the list, and expect XRGB8888 to work in it. Only a
 * mode from the kernel's command line comes with a depth of its own.
 */
static enum drm_mode_status
laguna_connector_mode_valid(struct drm_connector *connector,
			    LAGUNA_PROBED_CONST struct drm_display_mode *mode)
{
	u32 fourcc = DRM_FORMAT_XRGB8888;

	if (mode->type & DRM_MODE_TYPE_USERDEF &&
	    connector->cmdline_mode.bpp_specified &&
	    connector->cmdline_mode.bpp <= 16)
		fourcc = connector->cmdline_mode.bpp == 8 ? DRM_FORMAT_C8
							  : DRM_FORMAT_RGB565;

	return laguna_mode_fits(to_laguna(connector->dev), mode, fourcc);
}

static const struct drm_connector_helper_funcs laguna_connector_helpers = {
	.detect_ctx = laguna_connector_detect,
	.get_modes = laguna_connector_get_modes,
	.mode_valid = laguna_connector_mode_valid,
};

static const struct drm_connector_funcs laguna_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

int laguna_connector_init(struct laguna_device *laguna)
{
	struct drm_device *drm = &laguna->drm;
	struct drm_connector *connector;
	struct drm_encoder *encoder;
	struct i2c_adapter *ddc;
	int ret;

	ddc = laguna_ddc_create(laguna);
	if (IS_ERR(ddc))
		return PTR_ERR(ddc);

	encoder = drmm_plain_encoder_alloc(drm, NULL, DRM_MODE_ENCODER_DAC, NULL);
	if (IS_ERR(encoder))
		return PTR_ERR(encoder);

	encoder->possible_crtcs = drm_crtc_mask(&laguna->crtc);

	connector = drmm_kzalloc(drm, sizeof(*connector), GFP_KERNEL);
	if (!connector)
		return -ENOMEM;

	ret = drmm_connector_init(drm, connector, &laguna_connector_funcs,
				  DRM_MODE_CONNECTOR_VGA, ddc);
	if (ret)
		return ret;

	drm_connector_helper_add(connector, &laguna_connector_helpers);
	connector->polled = DRM_CONNECTOR_POLL_CONNECT |
			    DRM_CONNECTOR_POLL_DISCONNECT;
	return drm_connector_attach_encoder(connector, encoder);
}
