PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench build system clean

run: build
	$(BIN)/bitloupe resources/sample.bin

test: build
	$(BIN)/pytest

lint: build
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

bench: build
	$(BIN)/python benchmarks/decode_speed.py $(STREAMS)

# Compiles only what has changed, and nothing at all when `codec` finds itself fresh.
build: .venv/installed
	@$(BIN)/python -c "import codec" 2>/dev/null || $(BIN)/python setup.py --quiet build_ext --inplace

.venv/installed: pyproject.toml | system
	$(PYTHON) -m venv .venv
	@echo "Installing the Python packages and compiling the decoder; this takes a few minutes."
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

system:
	@sh scripts/system_packages.sh $(PYTHON)

clean:
	rm -rf .venv build dist *.egg-info codec/built_from.json
	find codec -name '*.so' -delete
