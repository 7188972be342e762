# Every target first brings .venv into line with uv.lock. To use the active
# environment instead, such as conda's, add VENV= to the command.
PYTHON ?= python3
VENV ?= .venv
PORT ?= 8000

ifneq ($(VENV),)
READY := $(VENV)/.ready-dev
READY_LAB := $(VENV)/.ready-lab
# Commands name their programs in full, as make 3.81 (macOS) searches the old PATH.
BIN := $(VENV)/bin/
export PATH := $(abspath $(BIN)):$(PATH)
endif
PY := $(BIN)python
NBVAL := --nbval-current-env --nbval-sanitize-with tests/nbval.cfg
# A notebook's cells must all go to one worker.
PARALLEL := -n auto --maxprocesses 8 --dist loadscope
# A backend from the shell would keep figures out of the notebooks.
unexport MPLBACKEND

.PHONY: help book serve lab test lint myst browser notebooks students test-students \
	test-released slides homework test-homework pdf data tables study coverage \
	forecasts bench

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "%-14s %s\n", $$1, $$2}' Makefile

# Without --all, rerunning a failed build succeeds.
book: $(READY) ## Build the site in _build/html
	$(BIN)jupyter-book build . --all -W --keep-going -n

serve: book ## Build the site and serve it on this machine
	$(PY) -m http.server $(PORT) --bind 127.0.0.1 --directory _build/html

lab: $(READY_LAB) ## Open the chapters in JupyterLab
	$(BIN)jupyter-lab book

test: $(READY) ## Run the tests, and check every notebook against its stored outputs
	$(PY) -m pytest $(PARALLEL) --nbval $(NBVAL) tests book

test-released: $(READY) ## Run the released notebooks against today's package
	$(PY) -m tools.released $(ONLY)

lint: $(READY) ## Check style, formatting and types
	$(BIN)ruff check .
	$(BIN)ruff format --check .
	$(BIN)mypy

myst: $(READY) ## Check the maths and the references with mystmd
	$(BIN)myst build --site --strict

browser: book ## Check every page of the site in Chromium
	$(PY) -m pytest tests/browser

notebooks: $(READY) ## Run the notebooks again in place; ONLY=06-rank picks some
	$(PY) -m tools.execute $(ONLY)

students: $(READY) ## Write notebooks without solutions to _build/students
	$(PY) -m tools.standalone _build/students

test-students: students ## Check that those notebooks run
	$(PY) -m pytest $(PARALLEL) --nbval-lax $(NBVAL) _build/students

slides: $(READY) ## Build the lectures' slides in _build/slides
	$(PY) -m tools.slides

homework: $(READY) ## Write the problem sets to _build/homework; SEED= makes them your own
	$(PY) -m homework build $(if $(SEED),--seed $(SEED))

test-homework: $(READY) ## Check that right, blank and wrong answers get the right marks
	$(PY) -m pytest $(PARALLEL) tests/homework

pdf: $(READY) ## Typeset _build/pdf/cointeig.pdf (needs TeX)
	$(PY) -m tools.pdf

data: $(READY) ## Download the industrial production table to the user's cache
	$(PY) -m tools.data

tables: $(READY) ## Recompute the paper's seven tables
	$(PY) -m cointeig.simulation.tables

study: $(READY) ## Recompute the study of the calibrated estimator
	$(PY) -m cointeig.simulation.study --workers -1 --store _build/cells \
	  --output cointeig/simulation/results/study.json

coverage: $(READY) ## Recompute the study of intervals for a slope
	$(PY) -m cointeig.simulation.coverage --workers -1 --store _build/cells \
	  --output cointeig/simulation/results/coverage.json

forecasts: $(READY) ## Recompute the study of forecasts
	$(PY) -m cointeig.simulation.forecasting --workers -1 --store _build/cells \
	  --output cointeig/simulation/results/forecasts.json

bench: $(READY) ## Measure speed and memory
	$(PY) -m benchmarks

$(VENV)/bin/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
	  echo "Python 3.11 or later is needed. Name one: make PYTHON=python3.12" >&2; exit 1; }
	$(PYTHON) -m venv $(VENV)
	$(PY) -m pip install --quiet uv

# --inexact keeps uv itself, and whatever else has been installed.
$(VENV)/.ready-%: pyproject.toml uv.lock | $(VENV)/bin/uv
	UV_PROJECT_ENVIRONMENT=$(VENV) $(BIN)uv sync --frozen --inexact \
	  --compile-bytecode --python $(PY) --extra $*
	@touch $@
