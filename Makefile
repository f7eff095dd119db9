PYTHON ?= python3
BIN := .venv/bin
MINUTES ?= 30

.PHONY: run test lint bench fuzz build system clean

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

fuzz: build
	@command -v clang >/dev/null || { echo "The fuzzer needs clang; on Debian: apt install clang" >&2; exit 1; }
	$(BIN)/pip install --quiet --disable-pip-version-check 'atheris>=3,<4'
	$(BIN)/python -m tests.fuzz --minutes $(MINUTES) $(if $(REPLAY),--replay $(REPLAY)) $(STREAMS)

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
