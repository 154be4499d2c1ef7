# SPDX-License-Identifier: GPL-2.0-or-later
# Only what the qtests use, for the sanitizer and coverage builds.

CONFIG_I440FX=y
CONFIG_Q35=y
CONFIG_VGA_PCI=y
CONFIG_VGA_CIRRUS=y
CONFIG_LAGUNA=y
CONFIG_AT24C=y
