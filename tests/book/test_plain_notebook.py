"""The copy of a page that any front end can show."""

import nbformat
import pytest
from numbering import numbers_by_label
from page_runs import Run
from plain_markdown import Context, plain_markdown
from plain_notebook import plain_notebook

CONTEXT = Context(
    values={'f"{u} m/s"': "8 m/s", "name": "<b>*a*|$"},
    numbers={"bayes": "2.1", "fig-wind": "2.3", "exercise-ramp": "2.2"},
    neighbours=["primer"],
)
PAGE = """
```{code-cell} ipython3
---
mystnb:
  figure:
    caption: The wind reaches {eval}`speed` m/s.
    name: fig-NAME
tags: [hide-input]
---
speed = 8
```

$$
a = b
$$ (equation-NAME)

:::{exercise} Double it
:label: exercise-NAME

What then?
:::

:::{solution-start} exercise-NAME
:class: dropdown
:::

```{code-cell} ipython3
speed = 16
```

It is {eval}`speed`.

:::{solution-end}
:::

It stays {eval}`speed`.
"""
PRINTED = nbformat.v4.new_output("stream", text="8\n")
RUN = Run(outputs=[[PRINTED], []], numbers=[{}, {"speed": "8"}, {"speed": "16"}])


@pytest.mark.parametrize(
    ("myst", "plain"),
    [
        ('It is {eval}`f"{u}\nm/s"`.', "It is 8 m/s."),
        ("{eval}`name`", "&#60;b&#62;&#42;a&#42;&#124;&#36;"),
        ("a {term}`trend`, {term}`AIC <AIC and BIC>`", "a *trend*, *AIC*"),
        ("{eq}`bayes` in {numref}`fig-wind`", "(2.1) in Fig. 2.3"),
        ("{py:func}`helpers.fit`", "`helpers.fit`"),
        ("$$\nx = y\n$$ (bayes)", "$$\nx = y \\tag{2.1}\n$$"),
        ("[the\nprimer](primer.md#shear)", "[the\nprimer](primer.ipynb)"),
        ("[data](reference/data.md), [below](#limits)", "*data*, *below*"),
        ("[doi](https://doi.org/a.md)", "[doi](https://doi.org/a.md)"),
        ("(target)=\n## Title\n% a comment\nText", "## Title\nText"),
        (
            ":::{warning}\nA {term}`gust`.\n\nB\n:::",
            "> **Warning**\n>\n> A *gust*.\n>\n> B",
        ),
        ("```{admonition} Aim\n:class: tip\n\n$$\nx\n$$\n```", "**Aim**\n\n$$\nx\n$$"),
        (
            ":::{exercise} Rise\n:label: exercise-ramp\n\nHow?\n:::",
            "### Exercise 2.2: Rise\n\nHow?",
        ),
        ("```python\n% x\nf[a](#b)\n```", "```python\n% x\nf[a](#b)\n```"),
    ],
)
def test_myst_becomes_plain_markdown(myst, plain):
    assert plain_markdown(myst, CONTEXT) == plain


def test_an_unknown_directive_is_refused():
    with pytest.raises(ValueError, match="'tab-set' has no plain form"):
        plain_markdown(":::{tab-set}\nA\n:::", CONTEXT)


def test_a_chapters_sections_carry_on_its_numbers(book):
    for name in "start", "one", "retested", "two", "end":
        book.write(name, PAGE.replace("NAME", name))
    book.put(
        "_toc.yml",
        """
        format: jb-book
        root: chapters/start
        parts:
          - numbered: 2
            chapters:
              - file: chapters/one
                sections:
                  - file: chapters/retested
              - file: chapters/two
          - chapters:
              - file: chapters/end
        """,
    )
    expected = {"start": "1", "one": "1.1", "retested": "1.2", "two": "2.1", "end": "2"}
    assert numbers_by_label(book.root) == {
        f"{kind}-{name}": number
        for name, number in expected.items()
        for kind in ("fig", "equation", "exercise")
    }


def test_each_number_caption_and_output_is_where_it_stood(book):
    page = book.write("one", PAGE.replace("NAME", "one"))
    notebook = plain_notebook(page, RUN, numbers_by_label(book.root))
    nbformat.validate(notebook)
    _, notice, code, *others = notebook.cells
    assert "installed as its README says" in notice.source
    assert code.outputs == [PRINTED]
    assert code.metadata == {"tags": ["hide-input"], "jupyter": {"source_hidden": True}}
    assert [cell.source for cell in others] == [
        "**Fig. 1** The wind reaches 8 m/s.",
        "$$\na = b \\tag{1}\n$$\n\n### Exercise 1: Double it\n\nWhat then?",
        "#### Solution",
        "speed = 16",
        "It is 16.",
        "It stays 16.",
    ]


def test_a_students_copy_has_room_for_each_answer(book):
    page = book.write("one", PAGE)
    cells = plain_notebook(page, RUN, {}, outputs=False, solutions=False).cells
    assert [cell.source for cell in cells[-2:]] == ["# Your answer", "It stays 16."]
    assert not any(cell.get("outputs") for cell in cells)


@pytest.mark.parametrize("mark", ["solution-start", "solution-end"])
def test_a_solution_with_one_mark_is_refused(book, mark):
    page = book.write("one", PAGE.replace(mark, "note"))
    with pytest.raises(ValueError, match="without both of its marks"):
        plain_notebook(page, RUN, {}, solutions=False)
