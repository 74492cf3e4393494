PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: run test test-install lint pins

run: $(VENV)/.runtime
	$(BIN)/python -m streamlit run app.py

test: $(VENV)/.dev
	$(BIN)/python -m pytest -n 2 --dist loadfile

test-install: $(VENV)/.dev
	$(BIN)/python -m pytest tests/install/check_install.py

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# Writes requirements.txt from the ranges in pyproject.toml, for every platform and Python from 3.11.
pins: $(VENV)/.runtime
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-annotate --extra gis \
		--custom-compile-command "make pins" pyproject.toml -o requirements.txt

$(VENV)/.runtime: requirements.txt pyproject.toml
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'mcdpp needs Python 3.11 or later, \
	and $(PYTHON) is %d.%d. Name a newer one, as in: make run PYTHON=python3.12' % sys.version_info[:2])"
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet -r requirements.txt -e .
	touch $@

$(VENV)/.dev: $(VENV)/.runtime
	$(BIN)/python -m pip install --quiet -c requirements.txt -e ".[dev]"
	touch $@
