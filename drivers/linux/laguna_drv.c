// SPDX-License-Identifier: GPL-2.0-or-later

/**
 * DOC: The Cirrus Logic Laguna
 *
 * Framebuffers live in system memory, since the card has room for only one or
 * two. A picture reaches the monitor in these steps:
 *
 * 1. laguna_kms.c checks a commit, and laguna_layout.c finds room for it.
 * 2. laguna_crtc.c sets the mode, with the counts from laguna_timing.c.
 * 3. laguna_plane.c notes what the planes show, and what has changed.
 * 4. laguna_screen.c has laguna_draw.c copy that into video memory, at a time
 *    or in a page where the beam cannot catch it half done.
 * 5. laguna_vblank.c reports the end of the frame, which ends the commit.
 *
 * This file binds to the card, and lets it go.
 */

#include <linux/aperture.h>
#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/pci.h>
#include <linux/pm.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_module.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>

#include "laguna_capture.h"
#include "laguna_drv.h"

static const struct laguna_chip laguna_gd5462 = {
	.name = "GD5462",
	.mmio_bar = 0,
	.vram_bar = 1,
	.max_clock = { 170000, 135000, 135000, 85000 },
	.is_5462 = true,
};

static const struct laguna_chip laguna_gd5464 = {
	.name = "GD5464",
	.mmio_bar = 0,
	.vram_bar = 1,
	.max_clock = { 250000, 170000, 170000, 135000 },
};

static const struct laguna_chip laguna_gd5465 = {
	.name = "GD5465",
	.mmio_bar = 1,
	.vram_bar = 0,
	.max_clock = { 250000, 170000, 170000, 135000 },
	.is_5465 = true,
};

DEFINE_DRM_GEM_FOPS(laguna_fops);

static const struct drm_driver laguna_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.name = KBUILD_MODNAME,
	.desc = "Cirrus Logic Laguna",
	.major = 1,
	.minor = 0,
	.fops = &laguna_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS
};

static int laguna_map(struct laguna_device *laguna, struct pci_dev *pdev)
{
	const struct laguna_chip *chip = laguna->chip;
	int ret;

	ret = pcim_request_region(pdev, chip->mmio_bar, KBUILD_MODNAME);
	if (ret)
		return ret;

	ret = pcim_request_region(pdev, chip->vram_bar, KBUILD_MODNAME);
	if (ret)
		return ret;

	laguna->mmio = pcim_iomap(pdev, chip->mmio_bar, 0);
	if (!laguna->mmio)
		return -ENOMEM;

	laguna->vram_size = laguna_chip_memory_size(laguna);
	laguna->vram = devm_ioremap_wc(&pdev->dev,
				       pci_resource_start(pdev, chip->vram_bar),
				       laguna->vram_size);
	return laguna->vram ? 0 : -ENOMEM;
}

static int laguna_claim(struct laguna_device *laguna, struct pci_dev *pdev)
{
	int ret;

	/* This ends the VGA's text console, vesafb and efifb. */
	ret = aperture_remove_conflicting_pci_devices(pdev, KBUILD_MODNAME);
	if (ret)
		return ret;

	ret = pcim_enable_device(pdev);
	if (ret)
		return ret;

	/* The card does no DMA, so an imported buffer may lie anywhere. */
	ret = dma_set_mask(&pdev->dev, DMA_BIT_MASK(64));
	if (ret)
		return ret;

	ret = laguna_map(laguna, pdev);
	if (ret)
		return ret;

	return laguna_chip_init(laguna);
}

/*
 * Programs may keep the device open after this. Whatever they can still reach
 * asks drm_dev_enter() before it touches the card.
 */
static void laguna_stop_display(struct laguna_device *laguna)
{
	drm_dev_unplug(&laguna->drm);
	drm_kms_helper_poll_fini(&laguna->drm);
	drm_atomic_helper_shutdown(&laguna->drm);
	laguna_vblank_fini(laguna);
	laguna_chip_power_down(laguna);
}

static int laguna_probe(struct pci_dev *pdev, const struct pci_device_id *id)
{
	struct laguna_device *laguna;
	int ret;

	laguna = devm_drm_dev_alloc(&pdev->dev, &laguna_driver,
				    struct laguna_device, drm);
	if (IS_ERR(laguna))
		return PTR_ERR(laguna);

	laguna->chip = (const struct laguna_chip *)id->driver_data;
	pci_set_drvdata(pdev, laguna);

	ret = laguna_claim(laguna, pdev);
	if (ret)
		return ret;

	ret = laguna_kms_init(laguna);
	if (ret)
		return ret;

	drm_kms_helper_poll_init(&laguna->drm);
	ret = drm_dev_register(&laguna->drm, 0);
	if (ret) {
		drm_kms_helper_poll_fini(&laguna->drm);
		return ret;
	}

	ret = laguna_capture_init(laguna);
	if (ret) {
		laguna_stop_display(laguna);
		return ret;
	}

	drm_info(&laguna->drm, "%s with %u MB\n", laguna->chip->name,
		 laguna->vram_size / SZ_1M);
	laguna_setup_console(&laguna->drm);
	return 0;
}

static void laguna_remove(struct pci_dev *pdev)
{
	struct laguna_device *laguna = pci_get_drvdata(pdev);

	laguna_capture_fini(laguna);
	laguna_stop_display(laguna);
}

static void laguna_shutdown(struct pci_dev *pdev)
{
	struct laguna_device *laguna = pci_get_drvdata(pdev);

	laguna_capture_pause(laguna);
	drm_atomic_helper_shutdown(&laguna->drm);
}

static int laguna_suspend(struct device *dev)
{
	struct laguna_device *laguna = dev_get_drvdata(dev);
	int ret;

	laguna_capture_pause(laguna);
	ret = drm_mode_config_helper_suspend(&laguna->drm);
	if (ret)
		laguna_capture_resume(laguna);

	return ret;
}

/* The card may have lost its power, and firmware may have set a mode since. */
static int laguna_resume(struct device *dev)
{
	struct laguna_device *laguna = dev_get_drvdata(dev);
	int ret;

	ret = laguna_chip_init(laguna);
	if (ret)
		return ret;

	ret = drm_mode_config_helper_resume(&laguna->drm);
	laguna_capture_resume(laguna);
	return ret;
}

static DEFINE_SIMPLE_DEV_PM_OPS(laguna_pm_ops, laguna_suspend, laguna_resume);

static const struct pci_device_id laguna_ids[] = {
	{ PCI_DEVICE_DATA(CIRRUS, 5462, &laguna_gd5462) },
	{ PCI_DEVICE_DATA(CIRRUS, 5464, &laguna_gd5464) },
	{ PCI_DEVICE_DATA(CIRRUS, 5465, &laguna_gd5465) },
	{ }
};
MODULE_DEVICE_TABLE(pci, laguna_ids);

static struct pci_driver laguna_pci_driver = {
	.name = KBUILD_MODNAME,
	.id_table = laguna_ids,
	.probe = laguna_probe,
	.remove = laguna_remove,
	.shutdown = laguna_shutdown,
	.driver.pm = pm_sleep_ptr(&laguna_pm_ops),
};

drm_module_pci_driver(laguna_pci_driver);

MODULE_DESCRIPTION("Display and video capture on the Cirrus Logic Laguna");
MODULE_LICENSE("GPL");
