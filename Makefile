PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: run setup test lint benchmark validation

run: .venv/installed
	$(BIN)/metacentre serve --port $(PORT)

setup: .venv/installed
	$(BIN)/metacentre prepare

test: setup
	$(BIN)/pytest --numprocesses 2 --dist loadgroup

# The type checker loads the settings, which would otherwise create the user's data folder.
lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	METACENTRE_DATA=.venv/lint-data $(BIN)/mypy
	$(BIN)/lint-imports

benchmark: setup
	$(INSTALL) --editable '.[benchmark]'
	$(BIN)/python -m tests.benchmarks.speed

validation: setup
	$(BIN)/python -m tests.benchmarks.validation

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) --editable '.[dev]'
	touch $@
