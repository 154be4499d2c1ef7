# SPDX-License-Identifier: GPL-2.0-or-later
# The front door. The work is in scripts/ and meson; see docs/building.rst.

# Debian's own Python, which sees Debian's modules
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
export PYTHONDONTWRITEBYTECODE = 1

.NOTPARALLEL:
.PHONY: all run clean

all:
	@scripts/packages.sh build
	@$(PYTHON) scripts/build.py release

run: all
	@scripts/packages.sh $(if $(VIDEO),video)
	@$(PYTHON) scripts/run.py

clean:
	rm -rf build/* build/.[a-z]*
