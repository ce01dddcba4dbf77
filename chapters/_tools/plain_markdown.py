"""Turn a page's MyST into the Markdown that every notebook front end can show."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from page_source import one_line

ADMONITIONS = {
    *("admonition", "attention", "caution", "danger", "dropdown", "hint"),
    *("important", "margin", "note", "seealso", "tip", "warning"),
}
FENCED = re.compile(
    r"^(?P<fence>:{3,}|`{3,})(?:\{(?P<name>[\w-]+)\})?(?P<title>[^\n]*)\n"
    r"(?P<options>(?::[\w-]+:[^\n]*\n)*)"
    r"(?P<body>.*?)^(?P=fence)$",
    re.M | re.S,
)
# Without a role, this is code, which stays as it is.
ROLE = re.compile(r"(?:\{(?P<role>[\w:-]+)\})?(?P<ticks>`+)(?P<text>.+?)(?P=ticks)", re.S)
LINK = re.compile(r"\[(?P<text>[^\]]+)\]\((?:(?P<page>[\w/.-]+)\.md)?(?:#[\w-]+)?\)")
EQUATION_END = re.compile(r"\s*\$\$ \((?P<label>[\w:-]+)\)$", re.M)
TARGET_OR_COMMENT = re.compile(r"^(\([\w:-]+\)=|% .*)$\n?", re.M)


@dataclass(frozen=True)
class Context:
    """What a piece of prose may refer to.

    `values` has the text of each computed expression, and `numbers` the number of each
    label. `neighbours` names the notebooks that will lie in the same folder.
    """

    values: Mapping[str, str]
    numbers: Mapping[str, str]
    neighbours: Collection[str] = ()


def plain_markdown(myst: str, context: Context) -> str:
    pieces, position = [], 0
    for block in FENCED.finditer(myst):
        pieces.append(_plain_prose(myst[position : block.start()], context))
        pieces.append(_plain_directive(block, context) if block["name"] else block[0])
        position = block.end()
    pieces.append(_plain_prose(myst[position:], context))
    return "".join(pieces).strip()


def _plain_directive(block: re.Match[str], context: Context) -> str:
    name = block["name"]
    title = plain_markdown(block["title"], context)
    body = plain_markdown(block["body"], context)
    if name == "exercise":
        label = block["options"].partition(":label:")[2].partition("\n")[0].strip()
        heading = f"### Exercise {context.numbers.get(label, '')}".strip()
        return f"{heading}: {title}\n\n{body}" if title else f"{heading}\n\n{body}"
    if name not in ADMONITIONS:
        raise ValueError(
            f"the directive {name!r} has no plain form; give it one in plain_markdown.py"
        )
    box = f"**{title or name.capitalize()}**\n\n{body}"
    if "$$" in body:  # JupyterLab would take a quotation's marks into the equation
        return box
    return "\n".join(f"> {line}".rstrip() for line in box.splitlines())


def _plain_prose(text: str, context: Context) -> str:
    def tagged(end: re.Match[str]) -> str:
        return f" \\tag{{{context.numbers.get(end['label'], '?')}}}\n$$"

    def relinked(link: re.Match[str]) -> str:
        # Front ends disagree on the anchors of headings, so a link keeps none.
        if link["page"] in context.neighbours:
            return f"[{link['text']}]({link['page']}.ipynb)"
        return f"*{link['text']}*"

    text = TARGET_OR_COMMENT.sub("", text)
    text = EQUATION_END.sub(tagged, text)
    text = ROLE.sub(lambda role: _plain_role(role, context), text)
    return LINK.sub(relinked, text)


def _plain_role(match: re.Match[str], context: Context) -> str:
    role, text = match["role"], one_line(match["text"])
    if role is None:
        return match[0]
    if role == "eval":
        return _as_text(context.values.get(text, "…"))
    titled = re.fullmatch(r"(?P<title>.+?) ?<(?P<label>[^<>]+)>", text)
    title, label = titled.groups() if titled else (None, text)
    number = context.numbers.get(label, "?")  # Sphinx reports a label that is unknown
    if role == "eq":
        return f"({number})"
    if role == "numref":
        kind = "Exercise" if label.startswith("exercise") else "Fig."
        return (title or f"{kind} %s").replace("%s", number)
    if role == "term":
        return f"*{title or text}*"
    if title:
        return title
    if role == "ref" and label.startswith("exercise"):
        return f"Exercise {number}"
    return f"`{text}`"


def _as_text(value: str) -> str:
    """A computed value, with nothing in it that Markdown would take for markup."""
    return re.sub(r"[\\`*_\[\]<>|$&~]", lambda mark: f"&#{ord(mark[0])};", value)
