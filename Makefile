PYTHON ?= python3
BIN := .venv/bin
# Work is spread over processes, where threaded linear algebra only fights over the cores.
export OPENBLAS_NUM_THREADS ?= 1
# Set-up compiles no bytecode, which is quicker only if it is kept on first import.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test lint bench bench-browser bench-class validate

run: .venv/.run
	$(BIN)/fracbreak $(ARGS)

test: lint
	$(BIN)/python -m tests.support.chromium
	$(BIN)/pytest -n 2 --dist loadfile $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.dev
	$(BIN)/python -m benchmarks $(ARGS)

bench-browser: .venv/.dev
	$(BIN)/python -m tests.support.chromium
	$(BIN)/python -m benchmarks.browser

bench-class: .venv/.dev
	$(BIN)/python -m benchmarks.classroom $(ARGS)

validate: .venv/.dev
	$(BIN)/python -m benchmarks.validation $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.run: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.dev: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable ".[dev]"
	touch $@ .venv/.run
