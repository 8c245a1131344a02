PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
LOCK := envs/requirements.lock
PINNED := --no-deps --requirement $(LOCK)

ifneq ($(wildcard ../shared/mirror),)
export GADID_MIRROR ?= $(abspath ../shared/mirror)
endif

.PHONY: run test lint format bench graph lowest lock

run: $(READY)
	$(BIN)/gadid run $(ARGS)

test: export OMP_NUM_THREADS = 1
test: $(READY)
	$(BIN)/pytest --numprocesses auto --dist loadfile $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PATH="$(abspath $(BIN)):$$PATH" snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

# Needs Debian's jags, and r-cran-nlme, -rjags, -glmmtmb, -rstan and -bh.
# ARGS=--release also times the releases.
bench: export OMP_NUM_THREADS = 1
bench: export OPENBLAS_NUM_THREADS = 1
bench: export PYTENSOR_FLAGS = cxx=
bench: $(READY)
	test -f ../shared/reference/panel.csv || $(BIN)/gadid run data --dataset paper
	$(BIN)/python -W ignore benchmarks/bench.py $(ARGS)

# Needs Graphviz and a built dataset `paper`. The whole graph has too many rules to read.
graph: $(READY)
	$(BIN)/snakemake results/paper/cod/figures/warming.png results/paper/cod/tables/agreement.csv \
		--rulegraph | dot -Tpng -Gdpi=80 > docs/images/rule_graph.png

# The tests, with each dependency at the lowest version that pyproject.toml allows.
lowest: export OMP_NUM_THREADS = 1
lowest: $(READY)
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .cache/lowest
	$(BIN)/uv pip install --quiet --python .cache/lowest --resolution lowest-direct --editable .
	$(BIN)/uv pip install --quiet --python .cache/lowest hypothesis playwright pytest pytest-xdist
	.cache/lowest/bin/pytest --numprocesses auto --dist loadfile $(ARGS)

format: $(READY)
	$(BIN)/python -m gadid.cli.regenerate
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	PATH="$(abspath $(BIN)):$$PATH" snakefmt Snakefile workflow

# Snakemake copies a rule's conda file elsewhere, so that file must hold the pins itself.
lock:
	$(BIN)/uv pip compile pyproject.toml --quiet --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --output-file $(LOCK)
	{ printf '# Made by `make lock`.\nchannels:\n  - conda-forge\n'; \
	  printf 'dependencies:\n  - python=3.11\n  - pip\n  - pip:\n'; \
	  sed 's/.*/      - "&"/' $(LOCK); } > envs/rules.yaml

# uv installs several times faster than pip, but does not read pip's settings, such as a mirror.
$(READY): $(LOCK) pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(not 11 <= sys.version_info[1] <= 13 and "gadid needs Python 3.11 to 3.13: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint $(LOCK) uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode $(PINNED) \
		|| $(BIN)/pip install --quiet $(PINNED)
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	@touch $@
