"""A Sphinx extension that shows the buttons that need the repository, if it is known."""

import os

from sphinx.application import Sphinx
from sphinx.config import Config


def add_buttons(app: Sphinx, config: Config) -> None:
    options = config.html_theme_options
    # GitHub Actions names the repository that it builds, so a fork links to itself.
    if name := os.environ.get("GITHUB_REPOSITORY"):
        server = os.environ.get("GITHUB_SERVER_URL", "https://github.com")
        options["repository_url"] = f"{server}/{name}"
    if options.get("repository_url"):
        options |= {"use_repository_button": True, "use_edit_page_button": True}
        options["launch_buttons"]["binderhub_url"] = "https://mybinder.org"
        options["launch_buttons"]["notebook_interface"] = "jupyterlab"


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", add_buttons)
    return {"parallel_read_safe": True}
