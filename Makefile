# Every target installs what it needs: uv into .uv/, and the locked packages into .venv/.
PYTHON ?= python3
UV := .uv/bin/uv
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile
# The tests start many processes, each of which would compile the project anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install demo test test-slow bench stress lint wheel pin cruise-tables translations

install: .venv/installed

$(UV):
	$(PYTHON) -m venv .uv
	.uv/bin/python -m pip install --quiet uv==0.13.15

.venv/installed: pyproject.toml uv.lock | $(UV)
	$(UV) sync --quiet --frozen --compile-bytecode --python .uv/bin/python
	touch $@

demo: install
	$(BIN)/skyledger demo $(ARGS)

test: install
	$(PYTEST) -m "not slow" $(ARGS)

test-slow: install
	$(PYTEST) -m slow $(ARGS)

bench: install
	$(BIN)/python -m benchmarks.speed $(ARGS)

stress: install
	$(BIN)/python -m benchmarks.stress $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

pin: install
	$(BIN)/python -m tests.released.pin $(RELEASE) $(COMMIT)

cruise-tables: install
	$(BIN)/python -m inventory.runs.ready_tables

translations: install
	$(BIN)/python -m skyledger.translations

wheel: | $(UV)
	rm -rf build dist
	$(UV) build --quiet --wheel --python .uv/bin/python
