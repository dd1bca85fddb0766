# `make run` and `make test` each do all the set-up that they need.

PYTHON ?= python3
SYSTEM_PACKAGES ?= yes
# Many tests wait for speech in real time, so this suits even two cores.
JOBS ?= 3
# `make LOCK=` takes the newest versions that this machine has wheels for.
LOCK ?= constraints.txt

BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
LOCKED_PIP := $(PIP) $(if $(LOCK),--constraint $(LOCK) --build-constraint $(LOCK))
# Blender has its own environment, since it needs its own versions of Python and numpy.
BLENDER_PYTHON := $(subst .venv,.venv/blender,$(BIN))/python
# The environment has its own Node.
NPM := PATH="$(CURDIR)/$(BIN):$$PATH" npm --prefix web --silent
WEB_SOURCES := $(shell find web/src) web/build.js web/bundling.js assets/set/set.glsl
PACKAGING := pyproject.toml $(LOCK) web/package-lock.json $(shell find visemes/core -name "*.[ch]")
C_SOURCES := $(shell find demos plugins tests visemes -name "*.[ch]")

.PHONY: run sdk npm wheels test test-platforms test-blender test-browsers lint format lock clean system-packages
.NOTPARALLEL:

run: .venv/for-running web/dist/static
	@$(BIN)/python scripts/serve_and_open.py $(ARGS)

test: .venv/for-testing web/dist/static
	$(BIN)/python -m pytest --numprocesses $(JOBS) --dist loadfile $(ARGS)

sdk: .venv/for-building
	$(BIN)/python scripts/build_sdk.py $(ARGS)

npm: .venv/for-running
	$(BIN)/python scripts/build_npm.py $(ARGS)

wheels: .venv/for-building
	$(BIN)/python scripts/build_wheels.py $(ARGS)

# Runs the SDK for ARM under qemu-user, for Windows under Wine and from C# under Mono, and builds every wheel.
# Blender comes last, since most versions of Python have no bpy.
test-platforms: .venv/for-testing
	$(BIN)/python -m pytest tests/core/platforms.py tests/plugins/mono.py tests/wheels.py $(ARGS)
	$(MAKE) test-blender ARGS=

test-blender: .venv/for-testing .venv/for-blender
	BLENDER_PYTHON=$(BLENDER_PYTHON) $(BIN)/python -m pytest tests/avatar/characters/clips/blender.py $(ARGS)

test-browsers: .venv/for-testing web/dist/static
ifeq ($(SYSTEM_PACKAGES),yes)
	@$(BIN)/python scripts/system_packages.py browsers
endif
	$(BIN)/python -m pytest tests/web/browsers/other_browsers.py $(ARGS)

lint: .venv/for-testing
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	@$(BIN)/clang-format --dry-run --Werror $(C_SOURCES)
	$(NPM) run lint
	$(NPM) run typecheck

format: .venv/for-testing
	$(BIN)/ruff check --fix-only
	$(BIN)/ruff format
	@$(BIN)/clang-format -i $(C_SOURCES)
	$(NPM) run format

# Keeps the versions that still fit pyproject.toml. ARGS=--upgrade takes the newest.
lock: .venv/created
	$(PIP) uv
	$(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate \
		--extra all --group core --group web --group wheels --group test --group lint --output-file constraints.txt $(ARGS)

clean:
	rm -rf .venv web/dist web/node_modules

.venv/created:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(PIP) 'pip>=25.3'
	@touch $@

.venv/for-building: pyproject.toml $(LOCK) .venv/created
	$(LOCKED_PIP) --group core --group wheels
	@touch $@

# Installing the package also compiles the core, fetches the pages' libraries and bundles them.
.venv/for-running: $(PACKAGING) .venv/created
	@echo "Installing into .venv, which takes a minute or two the first time."
	$(LOCKED_PIP) --editable '.[speech]' --group core --group web
	@touch $@

.venv/for-testing: $(PACKAGING) .venv/created | system-packages
	$(LOCKED_PIP) --editable '.[all]' --group core --group web --group wheels --group test --group lint
	@touch $@ .venv/for-running

.venv/for-blender: .venv/created
	$(or $(PYTHON_FOR_BLENDER),$(PYTHON)) -m venv --clear .venv/blender
	$(BLENDER_PYTHON) -m pip install --quiet --disable-pip-version-check 'bpy>=4.4' || \
		{ echo "bpy needs Python 3.11 or 3.13: make test-blender PYTHON_FOR_BLENDER=python3.11"; exit 1; }
	@touch $@

system-packages: .venv/created
ifeq ($(SYSTEM_PACKAGES),yes)
	@$(BIN)/python scripts/system_packages.py
endif

web/dist/static: $(WEB_SOURCES)
	$(NPM) run build
