"""A Sphinx extension that fills each notebook page from its run, stored or fresh.

With the variable BOOK_PAGE set to a page's name, that page is run again and no other is.
"""

import os
from pathlib import Path
from typing import Any

import myst_nb.sphinx_
import nbformat
from myst_nb.core.execute import NotebookClientBase
from nbformat import NotebookNode
from page_runs import Run, current_runs, fresh_run, stored_run
from page_source import figure_of, is_notebook, one_line
from sliders import for_the_site
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import ConfigError

NOT_RUN = '<p class="not-run">Not run yet. <code>make book</code> runs every page.</p>'


class Replay(NotebookClientBase):
    """Gives MyST-NB the outputs and numbers of a run, as it goes down the page."""

    def __init__(self, run: Run, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._run = run
        self._n_code_cells = 0

    def nb_source_code_lexer(self) -> str:
        return "ipython3"

    def code_cell_outputs(self, cell_index: int) -> tuple[int, list[NotebookNode]]:
        cell = self.notebook.cells[cell_index]
        self._n_code_cells += 1
        if self._n_code_cells > len(self._run.outputs):
            # An output gives the cell its figure, to which other pages may refer.
            return self._n_code_cells, [_display({"text/html": NOT_RUN})]
        alt = figure_of(cell).get("alt", "")
        outputs = self._run.outputs[self._n_code_cells - 1]
        shown = [nbformat.from_dict(for_the_site(output, alt)) for output in outputs]
        return self._n_code_cells, shown

    def eval_variable(self, name: str) -> list[NotebookNode]:
        try:
            text = self._run.numbers[self._n_code_cells][one_line(name)]
        except LookupError:
            if self._run.outputs and not self._run.problems:
                raise
            text = "…"
        return [_display({"text/plain": f"'{text}'"})]  # MyST-NB takes the quotes off


def _display(data: dict[str, str]) -> NotebookNode:
    return nbformat.v4.new_output("display_data", data)


def chosen_page() -> str | None:
    name = os.environ.get("BOOK_PAGE")
    return Path(name).with_suffix("").as_posix() if name else None


def reread_chosen_page(app: Sphinx, env: BuildEnvironment, *_: set[str]) -> list[str]:
    name = chosen_page()
    if name is None:
        # Reading is cheap, and only a page that is read repeats its warnings.
        return list(env.found_docs)
    if name not in env.found_docs:
        raise ConfigError(
            f"{name} is not in _toc.yml; choose from {sorted(env.found_docs)}"
        )
    return [name]


def setup(app: Sphinx) -> dict[str, bool]:
    root = Path(app.srcdir)
    runs: dict[Path, Run] = {}

    def run_pages(app: Sphinx, env: BuildEnvironment, names: list[str]) -> None:
        chosen = chosen_page()
        sources = [Path(env.doc2path(name)) for name in ([chosen] if chosen else names)]
        pages = [source for source in sources if is_notebook(source)]
        if chosen is None:
            runs.update(current_runs(pages, root))
        else:
            runs.update({page: fresh_run(page, root) for page in pages})

    def create_client(
        notebook: NotebookNode,
        source: str,
        nb_config: Any,
        logger: Any,
        read_fmt: Any = None,
    ) -> Replay:
        page = Path(source)
        run = runs.get(page) or stored_run(page, root) or Run()
        for problem in run.problems:
            logger.warning(problem, subtype="exec")
        app.emit("page-replayed", page, run)
        return Replay(run, notebook, page, nb_config, logger)

    # MyST-NB has no setting for another client, and its own cache cannot serve `eval`.
    myst_nb.sphinx_.create_client = create_client
    app.add_event("page-replayed")
    app.connect("env-get-outdated", reread_chosen_page)
    app.connect("env-before-read-docs", run_pages)
    return {"parallel_read_safe": False}
