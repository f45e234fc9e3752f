SHELL := bash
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

together = $(MAKE) --no-print-directory -j 2
pytest = $(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder

OLDEST := .venv/oldest
# The parts that lean most on their dependencies, and one small call of every public name.
OLDEST_TESTS := tests/library tests/core tests/data tests/reading \
	--ignore tests/reading/test_fuzz.py --ignore tests/data/test_pace.py

.PHONY: run check test ci lint docs test-oldest test-platforms kernels
.PHONY: quick-tests all-tests other-checks bench bench-browser bench-class bench-start validate

run: .venv/.run
	$(BIN)/fracbreak $(ARGS)

check: .venv/.dev
	+$(together) lint quick-tests

test: .venv/.dev
	+$(together) lint all-tests

ci: .venv/.dev
	+$(together) --output-sync=line other-checks all-tests

lint: .venv/.dev tests/javascript/node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy
	npm --prefix tests/javascript run --silent check

quick-tests: kernels
	$(pytest) -q -m "not slow" $(ARGS)

all-tests: kernels
	$(BIN)/python -m tests.support.chromium
	$(pytest) $(ARGS)

# They fill the time that the tests leave idle. The site comes last, once the kernels are there.
other-checks:
	+nice -n 4 $(MAKE) --no-print-directory -j 1 -o kernels lint test-platforms test-oldest docs

docs: kernels
	$(BIN)/python -m tools.manual
	$(BIN)/zensical build --clean --strict

test-oldest: $(OLDEST)/.installed
	NUMBA_CACHE_DIR="$(CURDIR)/$(OLDEST)/kernels" $(OLDEST)/bin/python -m pytest -q \
		-p no:cacheprovider $(OLDEST_TESTS) $(ARGS)

# Each system, with the Pythons for which every dependency must have a wheel.
test-platforms: .venv/.dev
	for target in {x86_64,aarch64}-apple-darwin:3.{11,13} x86_64-pc-windows-msvc:3.{11,13} \
		aarch64-pc-windows-msvc:3.13; do \
		$(BIN)/uv pip compile --quiet requirements.txt --only-binary :all: \
			--python-platform $${target%:*} --python-version $${target#*:} >/dev/null || exit; \
	done

# Compiled once here, and not by every test process and server at the same time.
kernels: .venv/.dev
	$(BIN)/python app.py compile

bench: .venv/.bench
	$(BIN)/python -m benchmarks $(ARGS)

bench-browser: .venv/.dev
	$(BIN)/python -m tests.support.chromium
	$(BIN)/python -m benchmarks.browser
	$(BIN)/python -m benchmarks.start

bench-class: .venv/.dev
	$(BIN)/python -m benchmarks.classroom $(ARGS)

bench-start: .venv/.dev
	$(BIN)/python -m tests.support.chromium
	$(BIN)/python -m benchmarks.start $(ARGS)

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

.venv/.bench: .venv/.dev
	$(call install,.[bench])
	touch $@

# The floors of requirements.txt, and today's test tools.
$(OLDEST)/.installed: requirements.txt Makefile | .venv/.dev
	rm -rf $(OLDEST)
	$(BIN)/uv venv --quiet --python $(BIN)/python $(OLDEST)
	$(BIN)/uv pip install --quiet --python $(OLDEST) --only-binary :all: \
		--resolution lowest-direct --requirements requirements.txt
	$(BIN)/uv pip freeze --quiet --python $(OLDEST) >$(OLDEST)/floors.txt
	$(BIN)/uv pip install --quiet --python $(OLDEST) --constraints $(OLDEST)/floors.txt \
		hypothesis openpyxl pytest
	touch $@

tests/javascript/node_modules: tests/javascript/package-lock.json
	npm --prefix tests/javascript ci --silent --no-audit --no-fund
	touch $@
