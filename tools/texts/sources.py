"""Finds the texts: those that the plug-in marks, the methods' declarations, and what the engine says."""

import ast
import re
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import skimage.data

import autowb
from autowb.candidates.recipes import LABELS
from autowb.estimators.correlation import worded
from awb_gimp.catalog import DETAILS_IN_WORDS, choice_label

from ..debian import PROJECT
from ..pictures import with_cast

_CORE = PROJECT / "core" / "autowb"
# The core knows no gettext. The plug-in translates the fixed texts and the templates of these modules.
_SPEAKERS = (
    *(
        "api.py",
        "shoot/review_file.py",
        "correction*.py",
        "disk/*.py",
        "choosers/*.py",
        "options.py",
        "colour/icc.py",
    ),
    *(
        "engine/*.py",
        "estimators/*.py",
        "learned/*.py",
        "sampling/*.py",
        "measure/*.py",
        "light_map/*.py",
        "matching.py",
        "candidates/shortlist.py",
        "status.py",
        "shaping/*.py",
    ),
    *(
        f"containers/{name}.py"
        for name in ("heif", "jpeg", "jxl", "names", "refusals", "sniffing", "spaces", "tiff")
    ),
)
_DECLARERS = {"method", "number", "whole", "switch", "choice", "Option"}
_FOR_PROGRAMMERS = ("threads ", "out ")  # on arguments that only the library has
_TWO_WORDS = re.compile(r"[a-z],? [a-z]{2}")
_LAMP = (1.1, 0.85, 0.5)
_MARKERS = {"_": 1, "ngettext": 2}  # how many of the arguments are texts


class Text(NamedTuple):
    id: str | tuple[str, str]  # with a plural, both forms
    file: str
    comment: str = ""


def all_texts() -> list[Text]:
    return [*_marked(), *_declared(), *_alternatives(), *_spoken(), *_reported(), *_known_lights()]


def _marked() -> Iterator[Text]:
    for file in sorted((PROJECT / "plugin").rglob("*.py")):
        for call in _nodes(file):
            if isinstance(call, ast.Call) and (count := _MARKERS.get(_callee(call))):
                forms = [str(each.value) for each in call.args[:count] if isinstance(each, ast.Constant)]
                if forms:
                    yield Text(forms[0] if count == 1 else (forms[0], forms[1]), _name(file))


def _declared() -> Iterator[Text]:
    place = _name(_CORE / "estimators")
    for method in autowb.methods().values():
        yield Text(method.label, place, "A method's name.")
        yield Text(method.help, place)
        for option in method.options:
            yield Text(option.label, place, "An option's name.")
            yield Text(option.help, place)
            yield from (
                Text(choice_label(each), place, f"A choice for “{option.label}”.") for each in option.choices
            )


def _alternatives() -> Iterator[Text]:
    for label in LABELS.values():
        yield Text(label, _name(_CORE / "candidates"), "The name below a small picture of another result.")


def _spoken() -> Iterator[Text]:
    for file in _speakers():
        nodes = _nodes(file)
        silent = {id(each) for node in nodes for each in _not_said_in(node)}
        for node in nodes:
            wording = "" if id(node) in silent else _wording(node)
            if _TWO_WORDS.search(wording) and not wording.startswith(_FOR_PROGRAMMERS):
                yield Text(wording, _name(file), "A clause: no capital at its start, and no full stop.")


def _not_said_in(node: ast.AST) -> list[ast.AST]:
    """Docstrings, pieces of an f-string, sets of names, and declarations, which the methods tell."""
    if isinstance(node, ast.Expr):
        return [node.value]
    if isinstance(node, ast.JoinedStr):
        return list(node.values)
    if isinstance(node, ast.Call) and _callee(node) in (*_DECLARERS, "frozenset"):
        return list(ast.walk(node))
    return []


def _wording(node: ast.AST) -> str:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


def filled_in_too_early() -> list[str]:
    """Places where the core makes a sentence with an f-string, which no catalogue can hold."""
    return [
        f"{_name(file)}:{node.lineno}"
        for file in _speakers()
        for node in _nodes(file)
        if isinstance(node, ast.JoinedStr)
        and _TWO_WORDS.search(wording := "{}".join(map(_wording, node.values)))
        and not wording.startswith(_FOR_PROGRAMMERS)
    ]


def _speakers() -> list[Path]:
    return sorted(file for pattern in _SPEAKERS for file in _CORE.glob(pattern))


def _reported() -> Iterator[Text]:
    """The names of the figures that the methods report, and the plain words among their values."""
    plain = skimage.data.astronaut()[::4, ::4]
    for id, photo in product(autowb.methods(), (plain, with_cast(plain, _LAMP))):
        details = autowb.estimate(photo, id, mask=photo[..., 0] > 0).details
        for name in (each for each in details if each not in DETAILS_IN_WORDS):
            words = [name.replace("_", " "), *re.findall(r"^[a-z]+$", str(details[name]))]
            yield from (Text(each, _name(_CORE / "estimators"), f"In the figures of {id}.") for each in words)


def _known_lights() -> Iterator[Text]:
    file = _CORE / "data" / "correlation.npz"
    for name in np.load(file)["names"]:
        if "," in name:  # the others are a temperature, or a standard's name
            yield Text(worded(str(name)).template, _name(file), "A light's name.")


def _nodes(file: Path) -> list[ast.AST]:
    """In the order of their lines."""
    nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
    return sorted(nodes, key=lambda node: getattr(node, "lineno", 0))


def _callee(call: ast.Call) -> str:
    return call.func.id if isinstance(call.func, ast.Name) else ""


def _name(file: Path) -> str:
    return file.relative_to(PROJECT).as_posix()
