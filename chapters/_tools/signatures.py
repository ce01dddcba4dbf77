"""A Sphinx extension that shows a signature as a reader would write it."""

import re

from sphinx.application import Sphinx


def tidy(
    app: Sphinx,
    kind: str,
    name: str,
    thing: object,
    options: object,
    signature: str | None,
    returned: str | None,
) -> tuple[str, str | None] | None:
    if not signature:
        return None
    signature = re.sub(r"\d+\.\d{8,}", lambda number: f"{float(number[0]):.4g}", signature)
    signature = re.sub(r"<function (\w+)>", r"\1", signature)
    # A class with private fields is made by a fit, and never by its user.
    if re.search(r"[( ]_\w+[,)=]", signature):
        signature = ""
    return signature, returned


def setup(app: Sphinx) -> dict[str, bool]:
    app.setup_extension("sphinx.ext.autodoc")
    app.connect("autodoc-process-signature", tidy)
    return {"parallel_read_safe": True}
