PYTHON ?= python3
CORES ?= 8
BIN := .venv/bin
SNAKEMAKE := $(BIN)/python -m snakemake
# A file's tests stay with one worker, since they share their fixtures.
WORKERS := --numprocesses auto --maxprocesses 8 --dist loadfile --no-loadscope-reorder

.PHONY: reproduce quick kernels test test-fast lint api verify proofs benchmark lock

reproduce: .venv/ready
	$(SNAKEMAKE) --cores $(CORES)

quick: .venv/ready
	$(SNAKEMAKE) --cores $(CORES) --configfile workflow/config/quick.yaml

# Compiled once, on two cores, so that no worker and no copy of the project compiles them again.
kernels: .venv/ready
	$(BIN)/python -m workflow.stages.warm_up mechanisms .venv/mechanisms.compiled & \
	$(BIN)/python -m workflow.stages.warm_up solvers .venv/solvers.compiled; wait

test: kernels
ifdef COVERAGE
	$(BIN)/python -m coverage erase
	$(BIN)/python -m coverage run -m pytest $(WORKERS)
	$(BIN)/python -m coverage combine --quiet
	$(BIN)/python -m coverage report
else
	$(BIN)/python -m pytest $(WORKERS)
endif

test-fast: kernels
	$(BIN)/python -m pytest $(WORKERS) -m "not slow"

lint: .venv/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports --no-cache
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/snakefmt --check Snakefile workflow/rules
	$(SNAKEMAKE) --lint

api: .venv/ready
	$(BIN)/python docs/write_api.py
	$(BIN)/python docs/draw_stages.py

verify: .venv/ready
	$(BIN)/python -m workflow.compare --cores $(CORES)

# Needs Coq, and says so if it is missing.
proofs: .venv/ready
	$(MAKE) -C proofs PYTHON="$(CURDIR)/$(BIN)/python"

# The rival library is installed without its own pins, and apart from the locked environment.
benchmark: .venv/ready
	$(BIN)/python -m pip install --quiet --upgrade --no-deps --target .venv/rivals -r benchmarks/requirements.txt
	PYTHONPATH=.venv/rivals $(BIN)/python -m benchmarks

.venv/ready: requirements.lock pyproject.toml
	@$(PYTHON) .ci/check_python.py
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps -r requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

# Needs uv. It keeps the pins that still fit, and copies them into workflow/environment.yml.
lock:
	uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-header --no-annotate pyproject.toml -o requirements.lock
	sed '/^  - pip:$$/q' workflow/environment.yml >workflow/environment.yml.part
	sed 's/.*/      - "&"/' requirements.lock >>workflow/environment.yml.part
	mv workflow/environment.yml.part workflow/environment.yml
