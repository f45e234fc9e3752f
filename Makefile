PYTHON ?= python3
BIN := .venv/bin
# Work is spread over processes, where threaded linear algebra only fights over the cores.
export OPENBLAS_NUM_THREADS ?= 1
# Set-up compiles no bytecode, which is quicker only if it is kept on first import.
unexport PYTHONDONTWRITEBYTECODE

# uv is several times quicker, but only pip reads pip's own settings, such as a private mirror.
install = $(BIN)/python -m pip install --quiet uv \
	&& $(BIN)/uv pip install --quiet --python $(BIN)/python --editable "$(1)" \
	|| $(BIN)/python -m pip install --quiet --editable "$(1)"

.PHONY: run test lint kernels bench bench-browser bench-class validate

run: .venv/.run
	$(BIN)/fracbreak $(ARGS)

test: .venv/.dev
	$(MAKE) --no-print-directory -j 2 lint kernels
	$(BIN)/python -m tests.support.chromium
	$(BIN)/pytest -n 2 --dist loadfile $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Compiled once here, and not by every test process and server at the same time.
kernels: .venv/.dev
	$(BIN)/python -c "from components.live.warm_up import compile_kernels; compile_kernels()"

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
	$(call install,.)
	touch $@

.venv/.dev: requirements.txt pyproject.toml | $(BIN)/python
	$(call install,.[dev])
	touch $@ .venv/.run
