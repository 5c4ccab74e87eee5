PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: run test lint docs bench mutate oldest package

run: $(READY)
	@mkdir -p build
	$(BIN)/dicut report build/report.html
	$(BIN)/dicut estimate examples/trade.txt --memory 1MB --seed 1
	$(BIN)/dicut solve examples/trade.txt
	@echo "The report is in build/report.html"

test: lint
	bash .ci/install coqc coq
	DICUT_NEEDS_COQ=1 $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

lint: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(READY)
	$(BIN)/python -m dicut.manual docs

oldest package:
	PYTHON=$(PYTHON) bash .ci/$@

bench: $(READY)
	@set -e; for script in $(filter-out %/harness.py,$(wildcard benchmarks/*.py)); do \
		echo "== $$script"; $(BIN)/python $$script; done

mutate: $(READY)
	$(BIN)/pip install --quiet --editable '.[mutate]'
	$(BIN)/python mutation/run.py spec
	$(BIN)/python mutation/run.py reference
	$(BIN)/python mutation/run.py streaming --sample 3500 --seed 4

.venv/.installed: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	@touch $@
