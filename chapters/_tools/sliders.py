"""A Sphinx extension that serves the movable figures, and plotly's script with them."""

import json
import shutil
from html import escape
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

PLOTLY_TYPE = "application/vnd.plotly.v1+json"
OPENING_TAG = '<div class="movable">'


def for_the_site(output: dict[str, Any], alt: str) -> dict[str, Any]:
    """A movable figure as HTML: its first frame, which `slider.js` brings to life."""
    data = output.get("data", {})
    if PLOTLY_TYPE not in data:
        return output
    # No label may close the script element.
    figure = json.dumps(data[PLOTLY_TYPE]).replace("<", r"\u003c")
    html = (
        f"{OPENING_TAG}"
        f'<img src="data:image/jpeg;base64,{data["image/jpeg"]}" alt="{escape(alt)}">'
        f'<script type="application/json">{figure}</script>'
        "</div>"
    )
    return {**output, "data": {"text/html": html}}


def add_scripts(
    app: Sphinx, name: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    if OPENING_TAG not in context.get("body", ""):
        return
    static = Path(app.outdir) / "_static"
    static.mkdir(exist_ok=True)
    with as_file(files("plotly") / "package_data" / "plotly.min.js") as script:
        shutil.copyfile(script, static / "plotly.min.js")
    # Otherwise plotly would change the settings of the page's MathJax.
    app.add_js_file(None, body="window.PlotlyConfig = {MathJaxConfig: 'local'};")
    app.add_js_file("plotly.min.js", loading_method="defer")
    app.add_js_file("slider.js", loading_method="defer")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", add_scripts)
    return {"parallel_read_safe": True}
