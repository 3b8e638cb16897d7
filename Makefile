PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: install compare calculator test test-slow models records benchmarks docs notebooks

install: .venv/installed .venv/compiled

compare: install
	@$(BIN)/shearzoo compare $(ARGS)

calculator: install
	@$(BIN)/shearzoo calculator $(ARGS)

# In their own order, the test files do not make both workers compile the searches at once.
test: install .venv/extra-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/biome check --error-on-warnings
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/pytest --quiet --numprocesses 2 --dist loadfile --no-loadscope-reorder -m "not slow"

test-slow: install .venv/extra-dev
	$(BIN)/pytest --quiet --numprocesses 2 --dist loadfile -m slow -rs

models: install
	$(BIN)/python -m training.build_fingerprints
	$(BIN)/python -m training.build_models $(ARGS)
	$(BIN)/python -m training.build_records

records: install
	$(BIN)/python -m training.build_records

benchmarks: install .venv/extra-benchmarks
	$(BIN)/python -m training.benchmarks $(ARGS)

docs: install
	$(BIN)/python -m training.build_docs $(ARGS)

notebooks: install .venv/extra-dev
	$(BIN)/python -m training.build_notebooks $(ARGS)

.venv/installed: pyproject.toml constraints.txt
	@test -x $(BIN)/python || $(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11))" || \
		{ echo "shearzoo needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12" >&2; exit 1; }
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(PIP) --editable .
	touch $@

.venv/extra-%: .venv/installed
	$(PIP) --editable ".[$*]"
	touch $@

# Numba does not notice that a function called from another file has changed.
.venv/compiled: .venv/installed zoo/symbolic/program.py $(wildcard zoo/symbolic/compiled/*.py)
	@rm -rf zoo/symbolic/compiled/__pycache__
	@touch $@
