/*
 * Cirrus Logic Laguna (CL-GD546x): what other QEMU code may use
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_LAGUNA_H
#define HW_DISPLAY_LAGUNA_H

#define TYPE_LAGUNA "laguna"

#define PCI_DEVICE_ID_CIRRUS_GD5462 0x00d0
#define PCI_DEVICE_ID_CIRRUS_GD5464 0x00d4
#define PCI_DEVICE_ID_CIRRUS_GD5465 0x00d6

#endif
