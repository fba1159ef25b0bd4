# Every target sets up its own virtual environment. `make verify ARGS=--thorough` passes options.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# As the command line does: threads only slow the ladders' small matrix products.
export OPENBLAS_NUM_THREADS ?= 1

.PHONY: verify test lint bench mutants

verify: $(VENV)/.core
	$(BIN)/pytest verify/ $(ARGS)

# The tests of the report drive Chromium, and are left out where there is none.
BROWSER := $(shell command -v chromium || command -v chromium-browser || command -v google-chrome)

test: $(VENV)/.dev
	$(if $(BROWSER),,@echo "No Chromium on PATH: leaving out the browser tests.")
	$(BIN)/pytest -n auto --maxprocesses 4 $(if $(BROWSER),,-m "not browser") $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.dev
	$(BIN)/python benchmarks/run.py $(ARGS)

mutants: $(VENV)/.dev
	$(BIN)/python mutants/run.py $(ARGS)

$(VENV)/.made:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "matchproof needs Python 3.11 or later: make PYTHON=python3.11 ...")'
	$(PYTHON) -m venv $(VENV)
	@touch $@

$(VENV)/.core: pyproject.toml $(VENV)/.made
	$(BIN)/python -m pip install --quiet -e .
	@touch $@

$(VENV)/.dev: pyproject.toml $(VENV)/.made
	$(BIN)/python -m pip install --quiet -e '.[dev]'
	@touch $@ $(VENV)/.core
