# Needs only Python 3.11 or later. Everything is installed into .venv.

PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
PYTEST := $(BIN)/python -m pytest

.PHONY: demo install test test-faults test-contract openapi lint format bench bench-fleet

demo: .venv/installed
	$(BIN)/taratura demo --serve --port $(PORT)

install: .venv/installed-dev

test: install
	$(PYTEST) -n auto --maxprocesses 4 -m "not faults and not contract" $(ARGS)

test-faults: install
	$(PYTEST) -m faults $(ARGS)

test-contract: install
	$(PYTEST) -m contract $(ARGS)

openapi: install
	$(BIN)/python -m tests.support.openapi $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	TARATURA_DATA_DIR=.venv/lint-data $(BIN)/taratura makemigrations --check --dry-run

format: install
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

bench: install .venv-bench/installed
	$(BIN)/python -m benchmarks $(ARGS)

bench-fleet: install .venv-bench/installed
	$(BIN)/python -m benchmarks.fleet $(ARGS)

# suncal is GPL and only timed, so it lives apart from the product's own environment.
.venv-bench/installed:
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/python -m pip install --quiet --disable-pip-version-check suncal==1.7.1
	@touch $@

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Taratura needs Python 3.11 or later: make PYTHON=/path/to/python")'
	$(PYTHON) -m venv .venv

.venv/installed: requirements.txt pyproject.toml | $(BIN)/python
	@echo "Installing into .venv. The first time, this takes a minute or two."
	$(PIP) -r requirements.txt
	$(PIP) --no-deps --editable .
	@touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	$(PIP) -r requirements-dev.txt
	@touch $@
