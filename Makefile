# Every target installs what it needs: uv into .uv/, and the locked packages into .venv/.
PYTHON ?= python3
UV := .uv/bin/uv
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile
WITH_LOWEST := tests/skyledger/test_admin.py tests/tabular tests/tasks/test_redis_server.py \
	tests/reports/test_large_downloads.py
# The tests start many processes, each of which would compile the project anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install demo test test-slow test-lowest bench stress lint wheel pin cruise-tables translations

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

test-lowest: | $(UV)
	$(UV) venv --quiet --clear --python .uv/bin/python .lowest
	$(UV) pip install --quiet --python .lowest --compile-bytecode --resolution lowest-direct -r pyproject.toml
	$(UV) pip install --quiet --python .lowest --no-deps --editable .
	$(UV) pip install --quiet --python .lowest pytest pytest-django xlwt
	.lowest/bin/pytest -m "not slow" $(or $(ARGS),$(WITH_LOWEST))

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
