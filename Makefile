PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-other-systems lint bench bundle translations

demo: .venv/demo
	$(BIN)/python -m tools.demo

# TESTS takes pytest's arguments, to run a part. With WINE=1 they run on Windows's Python, under Wine.
# The tests install the outside programs that they need.
test: .venv/dev
	$(BIN)/python -m $(if $(WINE),tools.wine,pytest) $(TESTS)

# The bundles of the other systems, and the core and the command on Windows's Python under Wine.
test-other-systems:
	$(MAKE) test TESTS=tests/install/other_systems
	$(MAKE) test WINE=1

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=core:plugin $(BIN)/lint-imports --no-cache

# The template for translators, and the languages' files brought up to it.
translations: .venv/dev
	PYTHONPATH=plugin $(BIN)/python -m tools.texts

bench: .venv/dev
	$(BIN)/python -m tools.bench

# PLATFORM is linux-x86_64, linux-aarch64, windows-x86_64, macos-arm64, macos-x86_64 or all.
bundle: .venv/demo
	$(BIN)/python -m tools.bundle $(PLATFORM) $(if $(WINDOWS_PYTHON),--windows-python "$(WINDOWS_PYTHON)")

.venv/demo .venv/dev: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$(@F)]'
	touch $@
