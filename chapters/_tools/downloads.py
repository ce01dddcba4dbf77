"""A Sphinx extension that offers each notebook page as a plain notebook with outputs."""

import shutil
from pathlib import Path
from typing import Any

import nbformat
from numbering import numbers_by_label
from page_runs import Run
from plain_notebook import plain_notebook
from sphinx.application import Sphinx
from sphinx.util import logging

THEME_PRIORITY = 501  # of the theme's handlers that make the buttons


def _kept_copy(app: Sphinx, name: str) -> Path:
    return Path(app.doctreedir) / f"{name}.ipynb"


def forget_copy(app: Sphinx, env: object, name: str) -> None:
    _kept_copy(app, name).unlink(missing_ok=True)


def keep_copy(app: Sphinx, page: Path, run: Run) -> None:
    try:
        notebook = plain_notebook(page, run, numbers_by_label(Path(app.srcdir)))
    except ValueError as error:
        logging.getLogger(__name__).warning(str(error), location=app.env.docname)
        return
    path = _kept_copy(app, app.env.docname)
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


def ask_for_button(
    app: Sphinx, name: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    if _kept_copy(app, name).exists():
        context["ipynb_source"] = f"{name}.ipynb"


def publish_copy(app: Sphinx, name: str, *_: object) -> None:
    """Beside a Binder button, the theme has put a copy of its own, which this replaces."""
    if _kept_copy(app, name).exists():
        path = Path(app.outdir) / "_sources" / f"{name}.ipynb"
        path.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(_kept_copy(app, name), path)


def setup(app: Sphinx) -> dict[str, bool]:
    app.setup_extension("replay")
    app.connect("env-purge-doc", forget_copy)
    app.connect("page-replayed", keep_copy)
    app.connect("html-page-context", ask_for_button, priority=THEME_PRIORITY - 1)
    app.connect("html-page-context", publish_copy, priority=THEME_PRIORITY + 1)
    return {"parallel_read_safe": True}
