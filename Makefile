PYTHON ?= python3
TESTS ?= --ignore tests/workflow
BIN := .venv/bin
READY := .venv/.ready
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: reproduce quick report lab site test test-lowest coverage sweep lint hooks benchmark

reproduce: $(READY)  ## rebuild every table, figure and notebook, and the article
	$(BIN)/snakemake

quick: $(READY)  ## the tables and figures at small sizes, into build/quick
	$(BIN)/snakemake --configfile workflow/quick.yaml

report: $(READY)  ## report.html, with every table and figure
	$(BIN)/snakemake report

lab: .venv/.lab $(addprefix my-,$(wildcard notebooks/*.ipynb))  ## open copies of the notebooks in JupyterLab
	MATPLOTLIBRC="$$PWD/workflow/replication/matplotlibrc" $(BIN)/jupyter lab --allow-root my-notebooks/00_overview.ipynb --ServerApp.root_dir=.

# JupyterLab rewrites what it opens, so it gets copies. One that exists is never replaced.
my-notebooks/%.ipynb:
	@mkdir -p my-notebooks
	@cp notebooks/$*.ipynb $@

site: .venv/.site  ## the manual, the API and the notebooks, as build/site/index.html
	$(BIN)/python workflow/reader/site/build.py
	$(BIN)/python workflow/reader/site/check.py build/site

test: $(READY)
	$(BIN)/pytest --numprocesses auto

test-lowest: $(READY)  ## the library's tests, on the oldest dependencies that it allows
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv-lowest
	$(BIN)/uv pip install --quiet --python .venv-lowest --resolution lowest-direct --editable '.[files]'
	$(BIN)/uv pip install --quiet --python .venv-lowest hypothesis polars pytest pytest-xdist
	.venv-lowest/bin/pytest --numprocesses auto --ignore tests/workflow

# Numba reports a kernel's lines as it compiles them, so its cache must start empty.
coverage: .venv/.coverage  ## the lines that the library's tests reach, as build/coverage/html/index.html
	rm -rf build/coverage
	NUMBA_JIT_COVERAGE=1 NUMBA_CACHE_DIR="$$PWD/build/coverage/kernels" $(BIN)/pytest --numprocesses auto \
		--cov --cov-report term:skip-covered --cov-report html:build/coverage/html $(TESTS)

sweep: $(READY)  ## simulated prices and Greeks against the references, on awkward contracts
	OPENBLAS_NUM_THREADS=1 $(BIN)/python tests/sweep.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakemake --lint

hooks: .venv/.hooks  ## run ruff and mypy before each commit
	$(BIN)/pre-commit install

benchmark: $(READY) .venv-peers/.ready  ## time us beside the peers, into docs/performance.md
	OPENBLAS_NUM_THREADS=1 $(BIN)/python benchmarks/run.py .venv-peers/bin/python $(SECTIONS)

.venv-peers/.ready: benchmarks/peers.txt
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python -m pip install --quiet --requirement $<
	touch $@

.venv/.lab .venv/.site .venv/.coverage .venv/.hooks: .venv/.%: $(READY)
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[$*]'
	touch $@

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or newer is needed: make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[files,workflow,slurm,test]'
	touch $@
