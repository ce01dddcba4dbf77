"""The buttons that need the repository's address, on a book of one small notebook."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import jupytext
import pytest

BeautifulSoup = pytest.importorskip("bs4").BeautifulSoup
ROOT = Path(__file__).parents[2]
HEADER = (ROOT / "chapters" / "primer.md").read_text(encoding="utf-8").split("\n# ")[0]
DOWNLOAD = "../_sources/chapters/one.md"


def buttons(folder, url, **variables):
    for name in "_tools", "_static":
        shutil.copytree(ROOT / "chapters" / name, folder / "chapters" / name)
    config = (ROOT / "_config.yml").read_text(encoding="utf-8")
    config = config.replace('url: ""', f'url: "{url}"')
    (folder / "_config.yml").write_text(config, encoding="utf-8")
    (folder / "_toc.yml").write_text("root: chapters/one\n")
    text = folder / "chapters" / "one.md"
    text.write_text(HEADER + "\n# One\n\n```{code-cell} ipython3\n1 + 1\n```\n")
    jupytext.write(jupytext.read(text), text.with_suffix(".ipynb"))
    outside = {k: v for k, v in os.environ.items() if not k.startswith("GITHUB_")}
    command = [Path(sys.executable).with_name("jupyter-book"), "build", "-q", "-W", folder]
    subprocess.run(command, env=outside | variables, check=True)
    page = folder / "_build" / "html" / "chapters" / "one.html"
    soup = BeautifulSoup(page.read_text(encoding="utf-8"), "html.parser")
    links = {a["href"] for a in soup.select(".article-header-buttons a[href]")}
    assert all((page.parent / link).exists() for link in links if "://" not in link)
    return links


def test_without_an_address_no_button_needs_one(tmp_path):
    assert buttons(tmp_path, "") == {DOWNLOAD}


@pytest.mark.parametrize(
    ("variables", "name"),
    [({}, "first/book"), ({"GITHUB_REPOSITORY": "fork/book"}, "fork/book")],
)
def test_the_buttons_follow_the_address_or_the_fork(tmp_path, variables, name):
    assert buttons(tmp_path, "https://github.com/first/book", **variables) == {
        DOWNLOAD,
        DOWNLOAD.replace(".md", ".ipynb"),
        f"https://github.com/{name}",
        f"https://github.com/{name}/edit/main/chapters/one.md",
        f"https://mybinder.org/v2/gh/{name}/main?urlpath=lab/tree/chapters/one.ipynb",
    }
