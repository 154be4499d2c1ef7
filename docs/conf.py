# SPDX-License-Identifier: GPL-2.0-or-later
"""Sphinx's settings for the manual."""

import runpy

project = 'Laguna for QEMU'
release = runpy.run_path('../scripts/project.py')['version']()
root_doc = 'laguna'
highlight_language = 'none'
html_show_copyright = False
