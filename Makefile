# Every target sets up its own virtual environment. `make verify ARGS=--thorough` passes options.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# As the command line does: threads only slow the ladders' small matrix products.
export OPENBLAS_NUM_THREADS ?= 1

.PHONY: verify prove docs test lint bench mutants

verify: $(VENV)/.core
	$(BIN)/pytest verify/ $(ARGS)

prove: $(VENV)/.core
	$(BIN)/matchproof prove $(ARGS)
	$(if $(findstring --check,$(ARGS)),,$(BIN)/python docs/tables.py)

# The Coq library's definitions and statements as web pages. This needs no Python.
docs:
	cd proofs/coq && $(if $(shell command -v coq_makefile),coq_makefile,rocq makefile) -f _CoqProject -o CoqMakefile
	$(MAKE) -C proofs/coq -f CoqMakefile gallinahtml COQDOCEXTRAFLAGS='--no-lib-name -t Matchproof'
	@echo "Open proofs/coq/html/toc.html"

# Some tests drive Chromium, Coq or LaTeX. Each kind is left out where its program is missing.
BROWSER := $(shell command -v chromium || command -v chromium-browser || command -v google-chrome)
LATEX := $(shell { command -v pdflatex && command -v pdftotext; } >/dev/null && kpsewhich tikz.sty)
LEFT_OUT := $(strip $(if $(BROWSER),,browser) $(if $(shell command -v coqc || command -v rocq),,coq) $(if $(LATEX),,latex))

test: $(VENV)/.dev
	$(if $(LEFT_OUT),@echo "Leaving out the tests whose program is not on PATH: $(LEFT_OUT)")
	$(BIN)/pytest -n auto --maxprocesses 4 \
		$(if $(LEFT_OUT),-m "not ($(firstword $(LEFT_OUT))$(patsubst %, or %,$(LEFT_OUT)))") $(ARGS)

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
