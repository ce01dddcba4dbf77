# Every target sets up .venv itself. PYTHON must be Python 3.11 or later.
PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null \
	&& echo $$name && exit; done; echo python3)
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)
# Files go to the workers in order, so the notebooks start first and short tests fill in.
PYTEST := OMP_NUM_THREADS=1 $(BIN)/pytest -q -n 2 --dist loadfile --no-loadscope-reorder

.PHONY: book page test test-slow course lab lint notebooks pins clean

# A page is run again only if its code, its checks, helpers/ or data/ have changed.
book: .venv/installed
	BOOK_PAGE= $(BIN)/jupyter-book build . -W -n --keep-going --all

# Runs one page and no other, as in `make page PAGE=chapters/2-detrending`.
page: .venv/installed
	$(if $(PAGE),,$(error Name the page, as in `make page PAGE=chapters/primer`))
	BOOK_PAGE='$(PAGE)' $(BIN)/jupyter-book build . -W -n --keep-going

test: .venv/installed
	$(PYTEST) -m 'not slow' --nbmake --nbmake-timeout 900 chapters tests

# Long recomputations of stored results, and second runs of the notebooks.
test-slow: .venv/installed
	$(PYTEST) -m slow tests

course: .venv/installed
	$(BIN)/python chapters/_tools/make_course.py

lab: .venv/installed
	$(BIN)/jupyter lab chapters

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# After editing the Markdown half of a pair, carry the edit into its notebook.
notebooks: .venv/installed
	$(BIN)/jupytext --to ipynb --update $$(grep -rl '^kernelspec:' chapters --include='*.md')

# Rewrite constraints.txt. To move a pin: make pins UPGRADE='--upgrade-package pandas'
pins:
	@test -x $(BIN)/uv || $(MAKE) .venv/installed
	bash .ci/pins --write $(UPGRADE)

clean:
	rm -rf _build

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed; run make with PYTHON=<its path>")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --only-binary :all: -c constraints.txt -e '.[book,simulate,test,check,lint]'
	touch $@
