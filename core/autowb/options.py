"""How an option is declared and checked, and the options that every method takes."""

from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, Literal

import numpy as np

from .errors import Error, Message


@dataclass(frozen=True)
class Option:
    name: str
    label: str
    help: str
    kind: Literal["float", "int", "bool", "choice", "color", "corners"]
    default: Any
    minimum: float | None = None
    maximum: float | None = None
    choices: tuple[str, ...] = ()
    expert: bool = False  # folded away in the dialog
    since: int = 1  # the release that added it to its method; GIMP's positional arguments go by this

    def check(self, value: Any) -> Any:
        """The value in this option's own type, or `Error`."""
        if self.kind == "color":
            return None if value is None else _check_color(self.name, value)
        if self.kind == "corners":
            return _check_corners(self.name, value)
        if self.kind == "choice":
            if isinstance(value, str) and value in self.choices:
                return value
            raise Error(
                "{name} must be one of {choices}, but is {value}",
                name=self.name,
                choices=", ".join(self.choices),
                value=repr(value),
            )
        if self.kind == "bool":
            if isinstance(value, int | np.bool_ | np.integer) and value in (0, 1):
                return bool(value)
            raise Error("{name} must be True or False, but is {value}", name=self.name, value=repr(value))
        assert self.minimum is not None and self.maximum is not None
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if is_number and self.minimum <= value <= self.maximum:
            if self.kind == "float":
                return float(value)
            if value == int(value):
                return int(value)
        kind = "a whole number" if self.kind == "int" else "a number"
        raise Error(
            "{name} must be {kind} from {minimum} to {maximum}, but is {value}",
            name=self.name,
            kind=Message(kind),
            minimum=f"{self.minimum:g}",
            maximum=f"{self.maximum:g}",
            value=repr(value),
        )


def number(
    name: str, label: str, help: str, default: float, minimum: float, maximum: float, expert: bool = False
) -> Option:
    return Option(name, label, help, "float", float(default), minimum, maximum, expert=expert)


def whole(
    name: str, label: str, help: str, default: int, minimum: int, maximum: int, expert: bool = False
) -> Option:
    return Option(name, label, help, "int", default, minimum, maximum, expert=expert)


def switch(name: str, label: str, help: str, default: bool, expert: bool = False) -> Option:
    return Option(name, label, help, "bool", default, expert=expert)


def choice(name: str, label: str, help: str, *choices: str, expert: bool = False) -> Option:
    """The first choice is the default."""
    return Option(name, label, help, "choice", choices[0], choices=choices, expert=expert)


def added_in(release: int, option: Option) -> Option:
    """An option that a released method gains. It goes after all the method's earlier arguments."""
    return replace(option, since=release)


def _check_color(name: str, value: Any) -> tuple[float, ...]:
    """Three values with white at 1. Whole numbers count to 255, as colour pickers show them."""
    try:
        if isinstance(value, str) and value.startswith("#"):
            digits = value[1:] if len(value) != 4 else "".join(2 * digit for digit in value[1:])
            parts = np.array(list(bytes.fromhex(digits))) / 255
        else:
            given = value.split(",") if isinstance(value, str) else value
            parts = np.array(given, float)
            if (parts == np.rint(parts)).all() and parts.max() > 1:
                parts /= 255 if parts.max() <= 255 else 65535
        if parts.shape == (3,) and parts.min() >= 0 and parts.max() < 1e6:
            return tuple(parts.tolist())
    except (TypeError, ValueError):
        pass
    raise Error(
        '{name} must be "#rrggbb" or three numbers (0 to 1, or whole ones to 255), but is {value}',
        name=name,
        value=repr(value),
    )


def _check_corners(name: str, value: Any) -> tuple[float, ...] | None:
    """X and Y of four corners in turn, as shares of the picture. They may lie a little outside it."""
    if value is None or (isinstance(value, str) and not value.strip()):
        return None
    try:
        points = np.array(value.split(",") if isinstance(value, str) else value, float).reshape(4, 2)
    except (TypeError, ValueError):
        points = None
    if points is None or not (np.abs(points - 0.5) <= 1.5).all():
        raise Error(
            "{name} must be X,Y of four corners, each from 0 to 1 across the picture, but is {value}",
            name=name,
            value=repr(value),
        )
    return tuple(points.ravel().tolist())


BRIGHTEN = added_in(
    4,
    number(
        "brighten",
        "Brighten",
        "1 lifts a dark picture and gives a flat one its black and white. A good one stays as it is.",
        default=0,
        minimum=0,
        maximum=1,
    ),
)
COMMON = (
    number(
        "strength",
        "Strength",
        "0 changes nothing, 1 is the full correction, more overdoes it.",
        default=1,
        minimum=0,
        maximum=2,
    ),
    number(
        "warmth",
        "Warmth",
        "A bias on top, in mireds: positive is warmer.",
        default=0,
        minimum=-400,
        maximum=400,
    ),
    number(
        "tint",
        "Tint",
        "A bias on top: negative is greener, positive more magenta.",
        default=0,
        minimum=-100,
        maximum=100,
    ),
    choice(
        "domain",
        "Work on",
        "Work in linear light, or on the encoded values as most of the papers do.",
        *("linear", "encoded"),
        expert=True,
    ),
    choice(
        "adaptation",
        "Adaptation",
        "How the light is removed: by channel gains, in Bradford or CAT16 cone space, or by opponent shifts.",
        *("rgb", "bradford", "cat16", "opponent"),
        expert=True,
    ),
    switch("keep_brightness", "Keep brightness", "Rescale so that mean luminance stays.", False, expert=True),
    switch(
        "exclude_clipped",
        "Ignore clipped pixels",
        "Blown and black pixels do not count, unless too few others remain.",
        True,
        expert=True,
    ),
    switch(
        "protect_highlights",
        "Protect highlights",
        "Blown white stays white, and fades smoothly into the corrected tones.",
        True,
        expert=True,
    ),
    number(
        "max_gain",
        "Largest gain",
        "Bounds each gain against green's, both ways.",
        default=16,
        minimum=1,
        maximum=100,
        expert=True,
    ),
    added_in(
        2,
        choice(
            "border",
            "Scan border",
            "Whether a scan's border, mount or mat is measured with the photo, or found and skipped.",
            *("count", "skip"),
            expert=True,
        ),
    ),
    BRIGHTEN,
)
