# Needs only Python 3.11 to 3.14. Everything else goes into .venv.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: attest bundle check test lint docs mutation mutation-sample install-check

attest: .venv/run-ready
	$(BIN)/gasref attest

check: lint docs mutation install-check test
	@$(BIN)/python scripts/outside_files.py

test: .venv/dev-ready
	$(BIN)/pytest --numprocesses auto --dist loadfile

lint: .venv/dev-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/dev-ready
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs build/manual

mutation: .venv/run-ready
	$(BIN)/python -m scripts.mutation.equations
	$(BIN)/python -m scripts.mutation confirm validation/mutation/outcomes.csv

# A new sample of all the significant code. It goes on where it was stopped.
SEED ?= 1
CHANGES ?= 600
mutation-sample: .venv/run-ready
	$(BIN)/python -m scripts.mutation measure build/mutation-$(SEED).csv --seed $(SEED) --changes $(CHANGES)

install-check: .venv/dev-ready
	$(BIN)/python scripts/check_install.py

bundle: .venv/dev-ready
	$(BIN)/python scripts/make_bundle.py

# The build tools go in first, so that the constraints pin them too.
.venv/run-ready: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; (3, 11) <= sys.version_info[:2] <= (3, 14) or sys.exit("constraints.txt is for Python 3.11 to 3.14: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(INSTALL) hatchling editables
	$(INSTALL) --no-build-isolation -e .
	@touch $@

.venv/dev-ready: .venv/run-ready
	$(INSTALL) --no-build-isolation -e '.[dev]'
	@touch $@
