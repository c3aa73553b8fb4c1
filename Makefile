PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --disable-pip-version-check --constraint constraints.txt

.PHONY: play test test-ros2 cyclonedds lowest lint format docs surface wheel bundle

# Options go in ARGS, as in: make play ARGS="--duration 60"
play: .venv/.installed
	$(BIN)/teamrt play $(ARGS)

# Tests marked `alone` measure real processes against the clock, so nothing runs beside them.
test: .venv/.installed-dev
	$(BIN)/pytest --numprocesses 2 --dist worksteal -m "not alone"
	$(BIN)/pytest -m alone || test $$? -eq 5  # 5: no test is marked

# The ROS 2 driver's tests, with their nodes on a real rclpy: this computer's, or else rebuilt wheels.
ROS_PYTHONS ?= $(shell $(PYTHON) -c 'import rclpy, sys; print(sys.executable)' 2> /dev/null \
	|| echo .venv/ros-jazzy/bin/python .venv/ros-kilted/bin/python)
test-ros2: .venv/.installed-dev
	$(MAKE) $(patsubst %/bin/python,%/.installed,$(filter .venv/ros-%,$(ROS_PYTHONS))) $<
	for python in $(ROS_PYTHONS); do \
		export ROS_PYTHON=$$python; echo "Nodes on $$python"; \
		$(BIN)/pytest tests/drivers/ros2 -m alone $(ARGS) || exit; \
		$(BIN)/python -m tests.drivers.ros2.delay || exit; \
	done

# For computers on which the library has no wheel, such as arm64. See docs/ros2.md.
cyclonedds: .venv/.installed
	$(BIN)/python -c 'import cyclonedds.core' 2> /dev/null || deploy/build-cyclonedds.sh $(BIN)/python

lowest:
	PYTHON=$(PYTHON) .ci/lowest

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/.installed-dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

docs: .venv/.installed
	$(BIN)/python -X utf8 -m docs.settings_page > .venv/settings.md
	mv .venv/settings.md docs/settings.md
	$(BIN)/python -m docs.protocol_page
	$(BIN)/python -m docs.api_page

surface: .venv/.installed-dev
	$(BIN)/python -m tests.surface.pin

wheel: .venv/.installed-dev
	$(BIN)/python -m build

# For deploy/install.sh. It fits computers with this one's processor type and Python version.
EXTRAS ?= camera,can,serial
bundle: | $(BIN)/pip
	rm -rf dist/teamrt-bundle
	$(BIN)/python -m pip wheel --disable-pip-version-check --constraint constraints.txt \
		--wheel-dir dist/teamrt-bundle/wheels pip ".[$(EXTRAS)]"
	cp deploy/install.sh deploy/*.service dist/teamrt-bundle/
	tar -C dist -cf dist/teamrt-bundle.tar teamrt-bundle

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else \
		"teamrt needs Python 3.11 or later; name one, as in: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) --editable .
	touch $@

.venv/.installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) --editable ".[dev]"
	touch .venv/.installed $@

# Those wheels restart every Python of their environment, so they stay out of ours.
.venv/ros-%/.installed: tests/drivers/ros2/wheels/%.txt
	$(PYTHON) -m venv --clear $(@D)
	$(@D)/bin/python -m pip install --disable-pip-version-check --no-compile --require-hashes --requirement $<
	touch $@
