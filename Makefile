# SPDX-License-Identifier: GPL-2.0-or-later
# The front door. The work is in scripts/ and meson; see docs/building.rst.

# Debian's own Python, which sees Debian's modules
PYTHON ?= $(if $(wildcard /etc/debian_version),/usr/bin/python3,python3)
export PYTHONDONTWRITEBYTECODE = 1
NEED = @scripts/packages.sh

.NOTPARALLEL:
.PHONY: all run check lint check-qtest check-guest check-sanitize bench fuzz \
	check-dkms check-fresh check-ports soak coverage docs install \
	uninstall deb patches module clean

all:
	$(NEED) build
	@$(PYTHON) scripts/build.py release

run: all
	$(NEED) $(if $(VIDEO),video)
	@$(PYTHON) scripts/run.py

module:
	$(NEED) build
	@$(PYTHON) scripts/module.py

CHECKS = lint check-qtest check-guest check-sanitize

check:
	$(NEED) build lint test bios-test sanitize
	@$(PYTHON) scripts/check.py $(MAKE) --no-print-directory $(CHECKS)

check-ports:
	$(NEED) build test ports
	@$(PYTHON) scripts/ports.py $(ONLY)

check-dkms: all
	$(NEED) test dkms
	@$(PYTHON) -m pytest tests/guest/check_dkms.py --durations 3 \
		$(if $(ONLY),-k '$(ONLY)')

check-fresh:
	$(NEED) fresh
	@$(PYTHON) scripts/fresh.py

lint: all
	$(NEED) lint
	@$(PYTHON) scripts/lint.py

check-qtest: all
	$(NEED) test
	@$(PYTHON) scripts/suites.py release $(ONLY)

check-guest: all
	$(NEED) test bios-test
	@$(PYTHON) scripts/guest.py
	@$(PYTHON) -m pytest tests/guest tests/tools \
		$(if $(ONLY),-k '$(ONLY)',-n auto --maxprocesses 8 --durations 10)

check-sanitize:
	$(NEED) build test sanitize
	@$(PYTHON) scripts/suites.py sanitize $(ONLY)
	@$(PYTHON) scripts/soak.py short

bench:
	$(NEED) build
	@$(PYTHON) scripts/bench.py

fuzz:
	$(NEED) build sanitize
	@$(PYTHON) scripts/fuzz.py

soak:
	$(NEED) build
	@$(PYTHON) scripts/soak.py long

coverage:
	$(NEED) build test
	@$(PYTHON) scripts/linecoverage.py

docs: all
	$(NEED) lint
	@$(PYTHON) scripts/registers.py
	@$(PYTHON) scripts/lint.py manual
	@echo "The manual is build/docs/laguna.html"

install deb: all
	@$(PYTHON) scripts/install.py $@

uninstall:
	@$(PYTHON) scripts/install.py $@

patches: all
	@$(PYTHON) scripts/series.py

clean:
	rm -rf build/* build/.[a-z]*
