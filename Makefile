# Every target sets up .venv itself. PYTHON must be Python 3.11.
PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)

.PHONY: book test course lab lint notebooks clean

book: .venv/installed
	$(BIN)/jupyter-book build . -W -n --keep-going --all

test: .venv/installed
	OMP_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadfile --nbmake --nbmake-timeout 900 tests chapters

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

clean:
	rm -rf _build

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 is needed; run make with PYTHON=<its path>")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -c constraints.txt -e '.[book,simulate,test,check,lint]'
	touch $@
