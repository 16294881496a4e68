PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test quick lint bench

run: .venv/run.ready
	$(BIN)/srgm $(ARGS)

# The tests run in two processes, whose BLAS threads would only fight over the cores.
test quick: export OPENBLAS_NUM_THREADS = 1

test: .venv/test.ready
	$(BIN)/pytest -n 2 $(ARGS)

quick: .venv/test.ready
	$(BIN)/pytest -n 2 -m "not slow" --ignore tests/browser $(ARGS)

lint: .venv/lint.ready .venv/test.ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=. $(BIN)/lint-imports

BENCH ?= fitting covariates reading fetching forecasts start reruns visitors allocation model_free simulation
bench: .venv/bench.ready
	for name in $(BENCH); do $(BIN)/python benchmarks/$$name.py || exit 1; done

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/run.ready: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet -r requirements.txt
	touch $@

.venv/%.ready: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet -e ".[$*]"
	touch $@
