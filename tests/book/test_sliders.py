"""A movable figure in a book of its own. test_site.py works those of the real book."""

import pytest

pytestmark = pytest.mark.slow

PAGE = """
The mean is $\\mu$.

```{code-cell} ipython3
---
mystnb:
  figure:
    caption: Three steps.
    name: fig-steps
  image:
    alt: Two <ellipses> that "part".
---
import numpy as np

from helpers.mixtures import GaussianMixture
from helpers.plots.distributions import em_steps

steps = {
    i: GaussianMixture([0.5, 0.5], [[-i, 0], [i, 1]], [np.eye(2)] * 2) for i in (0, 1, 3)
}
em_steps(steps, steps[3].sample(200))
```
"""


@pytest.fixture(scope="module")
def site(new_book):
    book = new_book()
    book.write("one", PAGE)
    book.write("two", "The right arrow leads here.")
    built = book.make("book")
    assert built.returncode == 0, built.stdout
    return book.site


@pytest.mark.parametrize("width", [1366, 375])
def test_the_slider_moves_the_figure_and_mathjax_still_works(visit, work_slider, width):
    page = visit("chapters/one", width)
    work_slider(page.locator(".movable"))
    assert page.locator(".gtitle").text_content().startswith("Iteration 3:")
    page.locator("article mjx-container").wait_for()
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_without_scripts_the_first_frame_is_shown(visit):
    still = visit("chapters/one", 1366, java_script_enabled=False).locator(".movable img")
    assert still.bounding_box()["width"] > 300
    assert still.get_attribute("alt") == 'Two <ellipses> that "part".'


def test_only_a_page_with_a_slider_loads_plotly(site):
    pages = sorted((site / "chapters").glob("*.html"))
    loads = ["plotly.min.js" in page.read_text(encoding="utf-8") for page in pages]
    assert loads == [True, False]
