"""The methods' declarations, as the installer saved them, so that GIMP's start-up needs no engine."""

import json
import os
from functools import cache
from typing import Any, NamedTuple

from .engine import FOLDER
from .language import _

DECLARATIONS_FILE = "methods.json"
# Where methods differ on an option's default, these values mean "the chosen method's own".
OWN_NUMBER, OWN_CHOICE = -1, "default"
AUTO, GRAY_POINT, MIXED_LIGHT = "auto", "gray-point", "mixed-light"
JOBS = ("faded", "underwater", MIXED_LIGHT)  # for the casts that one light cannot explain
CHART, WHITE_BACKGROUND = "chart", "white-background"
SKIN, CORNERS, BRIGHTEN = "skin", "corners", "brighten"  # options
MATCH, MATCH_OPTIONS = "match", ("strength", "warmth", "tint", BRIGHTEN)  # not listed: it needs a reference
# The other details are listed as figures.
DETAILS_IN_WORDS = (
    *("note", "suggestion", "job", "unsure", "border", "second_temperature", "second_tint", "two_lights"),
    *("found", "alike", "matched_by", CORNERS, "patches"),
)
_CHOICE_LABELS = {"rgb": "RGB gains", "cat16": "CAT16", "linear": "Linear light", "encoded": "Encoded values"}


class Option(NamedTuple):
    name: str
    label: str
    help: str
    kind: str
    default: Any
    minimum: float
    maximum: float
    choices: list[str]
    expert: bool
    since: int
    argument: str  # its name in GIMP's procedures


class Method(NamedTuple):
    id: str
    label: str
    help: str
    unused: list[str]
    own: list[str]
    options: list[Option]

    @property
    def arguments(self) -> list[Option]:
        """Its options in the order in which scripts pass them: later releases' go last."""
        return sorted(self.options, key=lambda option: option.since)

    @property
    def needs_gray(self) -> bool:
        """True if it must be told what is gray. Others may be told."""
        return self.id == GRAY_POINT

    @property
    def used_options(self) -> list[Option]:
        return [option for option in self.options if option.name not in self.unused]


@cache
def methods() -> dict[str, Method]:
    with open(os.path.join(FOLDER, DECLARATIONS_FILE), encoding="utf-8") as file:
        declared = json.load(file)
    return {each["id"]: _method(each) for each in declared}


def in_menu_order() -> list[Method]:
    """Auto and the jobs first, and then the published methods."""
    return sorted(methods().values(), key=lambda method: method.id not in (AUTO, *JOBS))


def _method(declared: dict[str, Any]) -> Method:
    options = [
        Option(**_translated(option), argument=_argument(declared["id"], option["name"]))
        for option in declared["options"]
    ]
    return Method(**{**_translated(declared), "options": options})


def _translated(declared: dict[str, Any]) -> dict[str, Any]:
    return {**declared, "label": _(declared["label"]), "help": _(declared["help"])}


def choice_label(choice: str) -> str:
    """In English. The template takes these from the declarations."""
    return _CHOICE_LABELS.get(choice, choice.replace("-", " ").capitalize())


def _argument(method: str, option: str) -> str:
    # Scripts and saved settings hold a `color` whatever their method, and only Gray Point may heed it.
    if option == "color" and method != GRAY_POINT:
        return "neutral-color"
    return option.replace("_", "-")


@cache
def merged_options() -> dict[str, Option]:
    """One option for each argument, in their order, wide enough for every method that has it."""
    users: dict[str, list[tuple[Method, Option]]] = {}
    declared = [(method, option) for method in methods().values() for option in method.options]
    for method, option in sorted(declared, key=lambda pair: pair[1].since):
        users.setdefault(option.argument, [])
        if option.name not in method.unused:
            users[option.argument].append((method, option))
    return {name: _merged(pairs) for name, pairs in users.items()}


def _merged(pairs: list[tuple[Method, Option]]) -> Option:
    options = [option for _user, option in pairs]
    merged = options[0]._replace(choices=list(dict.fromkeys(c for option in options for c in option.choices)))
    if merged.name in pairs[0][0].own:
        users = _("For {methods}.").format(methods=", ".join(method.id for method, _option in pairs))
        merged = merged._replace(help=f"{merged.help} {users}")
    is_number = merged.kind in ("float", "int")
    if is_number:
        minimum, maximum = min(each.minimum for each in options), max(each.maximum for each in options)
        merged = merged._replace(minimum=minimum, maximum=maximum)
    if all(option.default == merged.default for option in options):
        return merged
    own = OWN_NUMBER if is_number else OWN_CHOICE
    meaning = _("{value} takes the method's own default.").format(value=repr(own))
    merged = merged._replace(default=own, help=f"{merged.help} {meaning}")
    if is_number:
        return merged._replace(minimum=OWN_NUMBER)
    return merged._replace(choices=[OWN_CHOICE, *merged.choices])


def widened(option: Option) -> Option:
    """A method's option with its own default, but with room for the values of other methods."""
    merged = merged_options()[option.argument]
    return option._replace(minimum=merged.minimum, maximum=merged.maximum, choices=merged.choices)
