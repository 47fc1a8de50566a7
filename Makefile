PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

# Modules are compiled when first used, since compiling them all is half of the install.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint install bench requirements

demo: $(INSTALLED)
	$(BIN)/tutor-scheduler demo --out out

test: $(INSTALLED)
	$(BIN)/pytest -q -n 2 --dist worksteal

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

install: $(INSTALLED)

# Takes hours, and needs the machine to itself. docs/benchmarks.md has shorter plans.
bench: $(INSTALLED)
	$(BIN)/python -m benchmarks.engines

# Pins the newest versions that pyproject.toml allows. Needs uv.
requirements:
	uv pip compile --quiet --upgrade --universal --python-version 3.11 --no-header --no-annotate pyproject.toml -o requirements.txt

$(INSTALLED): pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.12 ...")'
	$(PYTHON) -m venv .venv
	@echo "Installing into .venv. This takes about a minute, once."
	$(BIN)/python -m pip install --quiet --no-compile --constraint requirements.txt --editable '.[dev]'
	@touch $@
