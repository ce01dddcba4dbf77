"""A Sphinx extension that shows a lesson's figure on another page, beside some text.

The picture is the one that the lesson drew in this build, so it cannot go out of date.
"""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective


class BorrowedFigure(nodes.General, nodes.Element):
    """Stands for a figure until every page has been read."""


class GalleryItem(SphinxDirective):
    """Its argument is the name of the figure, and its content the text."""

    required_arguments = 1
    has_content = True

    def run(self) -> list[nodes.Node]:
        figure = BorrowedFigure(figure_name=self.arguments[0])
        self.set_source_info(figure)
        text = nodes.container()
        self.state.nested_parse(self.content, self.content_offset, text)
        return [nodes.container("", figure, text, classes=["gallery-item"])]


def fill_in(app: Sphinx, doctree: nodes.document, page: str) -> None:
    labels = app.env.domaindata["std"]["anonlabels"]
    for borrowed in list(doctree.findall(BorrowedFigure)):
        name, picture = borrowed["figure_name"], nodes.paragraph()
        borrowed.replace_self(picture)
        if name not in labels:
            logger = logging.getLogger(__name__)
            logger.warning(f"no page has a figure named {name}", location=borrowed)
            continue
        lesson, anchor = labels[name]
        figure = app.env.get_doctree(lesson).ids[anchor]
        # After `make page`, a lesson that has not run has no picture yet.
        if image := figure.next_node(nodes.image):
            address = f"{app.builder.get_relative_uri(page, lesson)}#{anchor}"
            picture += nodes.reference(
                "", "", image.deepcopy(), refuri=address, internal=True
            )


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("gallery-item", GalleryItem)
    app.connect("doctree-resolved", fill_in)
    return {"parallel_read_safe": True}
