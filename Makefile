PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: bench test test-fast lint speed install clean

bench: $(VENV)/.installed
	$(BIN)/flowshop bench configs/taillard.yaml

test: $(VENV)/.installed-dev
	$(BIN)/pytest -n auto

test-fast: $(VENV)/.installed-dev
	$(BIN)/pytest -n auto -m "not slow"

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

speed: $(VENV)/.installed
	$(BIN)/python -m benchmarks

install: $(VENV)/.installed

clean:
	rm -rf $(VENV) dist

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	$(BIN)/python -m compileall -q flowshop_cli
	@touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	$(BIN)/python -m compileall -q flowshop_cli
	@touch $@ $(VENV)/.installed
