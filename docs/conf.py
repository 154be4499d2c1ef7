# SPDX-License-Identifier: GPL-2.0-or-later
"""Sphinx's settings for the manual."""

project = 'Laguna for QEMU'
root_doc = 'laguna'
highlight_language = 'none'
html_show_copyright = False
