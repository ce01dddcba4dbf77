"""The buttons that need the repository's address, on a book of one small notebook."""

import pytest

BeautifulSoup = pytest.importorskip("bs4").BeautifulSoup
DOWNLOADS = {"../_sources/chapters/one.md", "../_sources/chapters/one.ipynb"}
pytestmark = pytest.mark.slow


def buttons(book, url, **variables):
    config = book.root / "_config.yml"
    config.write_text(config.read_text().replace('url: ""', f'url: "{url}"'))
    book.write("one", "```{code-cell} ipython3\nx = 2\n```\n\nIt is {eval}`x`.")
    built = book.make("book", **variables)
    assert built.returncode == 0, built.stdout
    page = book.site / "chapters" / "one.html"
    soup = BeautifulSoup(page.read_text(encoding="utf-8"), "html.parser")
    links = {a["href"] for a in soup.select(".article-header-buttons a[href]")}
    assert all((page.parent / link).exists() for link in links if "://" not in link)
    download = book.site / "_sources" / "chapters" / "one.ipynb"
    assert "It is 2." in download.read_text(encoding="utf-8")
    return links


def test_without_an_address_no_button_needs_one(book):
    assert buttons(book, "") == DOWNLOADS


@pytest.mark.parametrize(
    ("variables", "name"),
    [({}, "first/book"), ({"GITHUB_REPOSITORY": "fork/book"}, "fork/book")],
)
def test_the_buttons_follow_the_address_or_the_fork(book, variables, name):
    assert buttons(book, "https://github.com/first/book", **variables) == {
        *DOWNLOADS,
        f"https://github.com/{name}",
        f"https://github.com/{name}/edit/main/chapters/one.md",
        f"https://mybinder.org/v2/gh/{name}/main?urlpath=lab/tree/chapters/one.ipynb",
    }
