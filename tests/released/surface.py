"""List what a user of a checkout can depend on, and find what a later one has broken.

To record a release, run this on a checkout of it:

    PYTHONPATH=CHECKOUT:CHECKOUT/data python tests/released/surface.py CHECKOUT
"""

import argparse
import ast
import importlib
import inspect
import json
import re
import runpy
import sys
import tomllib
from collections.abc import Mapping
from pathlib import Path
from unittest import mock

import jupytext

RECORD = Path(__file__).with_name("surface.json")
OPERATORS = {"__bool__", "__call__", "__getitem__", "__iter__", "__len__"}
POSITIONAL = {"positional_only", "positional_or_keyword"}


def surface(root):
    """Each public name, with its arguments, its value, or None if it only has to exist."""
    found = {}
    for module_name in documented_modules(root):
        module = importlib.import_module(module_name)
        for name in module.__all__:
            found |= describe(f"{module_name}.{name}", getattr(module, name))
    return found | dict.fromkeys(project_names(root))


def documented_modules(root):
    pages = sorted((root / "chapters/reference").rglob("*.md"))
    text = "\n".join(page.read_text(encoding="utf-8") for page in pages)
    return re.findall(r"automodule:: (\S+)", text)


def describe(name, thing):
    if inspect.isclass(thing):
        return describe_class(name, thing)
    if callable(thing):
        return {name: arguments(thing)}
    if isinstance(thing, Mapping):
        return {f"{name}[{key!r}]": repr(value) for key, value in thing.items()}
    if isinstance(thing, tuple):
        return dict.fromkeys(f"{item!r} in {name}" for item in thing)
    return {name: repr(thing)}


def describe_class(name, cls):
    has_constructor = not (issubclass(cls, Warning) or getattr(cls, "_is_protocol", False))
    found = {name: arguments(cls) if has_constructor else None}
    for base in cls.__mro__[1:]:
        if issubclass(base, Warning) or base.__name__ in ("tuple", "BaseEstimator"):
            found[f"{name} is a {base.__name__}"] = None
    if issubclass(cls, tuple):
        # One field more would break whoever unpacks it.
        found[f"{name} unpacks to"] = ", ".join(cls._fields)
    for member in sorted(own_members(cls)):
        value = getattr(cls, member, None)
        found[f"{name}.{member}"] = arguments(value) if inspect.isroutine(value) else None
    return found


def own_members(cls):
    """Public methods, properties and attributes, except those from other libraries."""
    names = set()
    for base in cls.__mro__:
        if base.__module__.split(".")[0] == cls.__module__.split(".")[0]:
            names |= {*vars(base), *inspect.get_annotations(base)}
            for node in ast.walk(ast.parse(inspect.getsource(base))):
                if is_assignment_to_self(node):
                    names.add(node.attr)
    from_sklearn = re.compile(r"set_\w+_request")
    public = {n for n in names if not n.startswith("_") and not from_sklearn.fullmatch(n)}
    return public | (names & OPERATORS)


def is_assignment_to_self(node):
    return (
        isinstance(node, ast.Attribute)
        and isinstance(node.ctx, ast.Store)
        and ast.unparse(node.value) == "self"
    )


def arguments(function):
    """The name, kind and default of each argument."""
    return [
        [name, parameter.kind.name.lower(), default_of(parameter)]
        for name, parameter in inspect.signature(function).parameters.items()
        if name != "self" and not name.startswith("_")
    ]


def default_of(parameter):
    default = parameter.default
    if default is parameter.empty:
        return None
    if isinstance(default, float):
        return f"{default:.12g}"  # a computed one may differ in its last digits
    return default.__name__ if callable(default) else repr(default)


def project_names(root):
    def read(name):
        return (root / name).read_text(encoding="utf-8")

    for target in re.findall(r"^([a-z][\w-]*):(?!=)", read("Makefile"), re.M):
        yield f"make {target}"
    for extra in tomllib.loads(read("pyproject.toml"))["project"]["optional-dependencies"]:
        yield f"extra {extra}"
    for path in sorted(root.glob("data/*.py")):
        yield from commands(path)
    for path in sorted(root.glob("data/results/*.csv")):
        yield f"stored result {path.stem}"
    for key in tomllib.loads(read("data/exercises.toml")):
        yield f"exercise {key}"
    for cell in jupytext.read(root / "chapters/your-site.md").cells:
        if "parameters" in cell.metadata.get("tags", []):
            for node in ast.walk(ast.parse(cell.source)):
                if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                    yield f"site parameter {node.id}"


def commands(script):
    """A script's name, alone and with each word and option that it accepts."""
    source = script.read_text(encoding="utf-8")
    if "__main__" not in source:
        return
    yield f"data/{script.name}"
    if not re.search(r"\b(parse_args|rebuild)\(", source):
        return
    # The script is stopped where it would read its command line.
    with mock.patch.object(
        argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit
    ) as parse_args:
        try:
            runpy.run_path(str(script), run_name="__main__")
        except SystemExit:
            (parser,) = parse_args.call_args.args
    for action in parser._actions:
        for word in action.option_strings or action.choices or ():
            if word not in ("-h", "--help"):
                yield f"data/{script.name} {word}"


def breaks(released, present):
    """A sentence for each change that could stop a user's program, or alter it."""
    for name, old in released.items():
        if name not in present:
            yield f"{name} is gone"
        elif isinstance(old, list) and isinstance(present[name], list):
            yield from (f"{name}: {why}" for why in argument_breaks(old, present[name]))
        elif old != present[name]:
            yield f"{name} was {old} and is {present[name]}"


def argument_breaks(old, new):
    added = {name: (i, kind, default) for i, (name, kind, default) in enumerate(new)}
    for position, (name, kind, default) in enumerate(old):
        if name not in added:
            yield f"{name} is gone"
            continue
        new_position, new_kind, new_default = added.pop(name)
        if new_kind not in (kind, "positional_or_keyword"):
            yield f"{name} has become {new_kind}"
        elif kind in POSITIONAL and new_position != position:
            yield f"{name} has moved"
        if default not in (None, new_default):
            yield f"the default of {name} was {default} and is {new_default}"
    for name, (_, kind, default) in added.items():
        if default is None and not kind.startswith("var_"):
            yield f"the new argument {name} needs a default"


if __name__ == "__main__":
    entries = surface(Path(sys.argv[1])).items()
    lines = [f"{json.dumps(name)}: {json.dumps(value)}" for name, value in entries]
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
