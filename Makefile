PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint opensearch opensearch-stop llama llama-stop

demo: .venv/installed
	$(BIN)/namenorm search Tchaikovsky corpora/demo

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses 2 --dist loadgroup

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

opensearch:
	@$(PYTHON) -m tests.opensearch start

opensearch-stop:
	@$(PYTHON) -m tests.opensearch stop

llama: .venv/installed-dev
	@$(BIN)/python -m tests.llama start

llama-stop:
	@$(PYTHON) -m tests.llama stop

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ .venv/installed
