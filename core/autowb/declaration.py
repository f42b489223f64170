"""What a method is: one function that looks at a sample, and its declaration."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from .colour.curves import Curve
from .errors import Error
from .options import COMMON, Option
from .status import Status


@dataclass(frozen=True)
class Finding:
    """A method's answer, in the sample's domain: `gains`, `matrix`, `levels` or `curves`. None: no change.

    The options that every method takes are applied afterwards, in `shaping/`.
    """

    gains: np.ndarray | None = None
    matrix: np.ndarray | None = None
    levels: np.ndarray | None = None  # for each channel a, b, c, top: ax² + bx + c, straight beyond top
    light: np.ndarray | None = None  # linear; by default, the colour that the correction makes gray
    tone: Curve | None = None  # the matrix works in sRGB, between this curve and its inverse; give `light`
    curves: np.ndarray | None = None  # as in `Formula`, on sRGB-encoded values in any domain; give `light`
    hinges: np.ndarray | None = None  # as in `Formula`, after the `curves`
    second: "Finding | None" = None  # for a second light
    share_rules: np.ndarray | None = None  # where that light falls; see `applying/share_map.py`
    knee: float = 0  # highlights are protected from no lower than this linear value
    shading: np.ndarray | None = None  # gains from place to place; see `applying/shading.py`
    anchor: np.ndarray | None = None  # linear colours (3, N) whose mean luminance stays, whatever the options

    status: Status = Status.MEASURED
    note: str = ""  # for the user: why the picture was left as it is, or what was done instead
    confidence: float | None = None  # from 0 to 1
    is_unsure: bool = False  # the user should look at the result
    job: str = ""  # the method to which `auto` handed the picture
    suggestion: str = ""  # a method that looks better suited
    details: Mapping[str, str | int | float | bool] = field(default_factory=dict)  # the method's own figures

    @property
    def public_details(self) -> dict[str, str | int | float | bool]:
        """As `Correction.details` has them. These keys are released, and stored in files."""
        stated: dict[str, str | float | bool | None] = {
            "job": self.job or None,
            "suggestion": self.suggestion or None,
            "note": self.note or None,
            "found": False if self.status is Status.NOT_FOUND else None,
            "alike": self.status is Status.ALIKE or None,
            "confidence": self.confidence,
            "unsure": self.is_unsure or None,
        }
        return {**self.details, **{name: value for name, value in stated.items() if value is not None}}


@dataclass(frozen=True)
class Method:
    id: str
    label: str
    help: str
    own_options: tuple[Option, ...]
    options: tuple[Option, ...]  # those that every method takes, then its own
    unused: tuple[str, ...]  # common options that it accepts, but that have no effect on it
    find: Callable[..., Finding] = field(repr=False)

    def settings(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Every option's value: the given ones checked, the rest at their defaults."""
        known = {option.name: option for option in self.options}
        for name in given:
            if name not in known:
                raise Error(f"{self.id} has no option {name!r}; its options are {', '.join(known)}")
        return {name: each.check(given.get(name, each.default)) for name, each in known.items()}


def method(
    id: str,
    label: str,
    help: str,
    *options: Option,
    defaults: Mapping[str, Any] | None = None,
    unused: tuple[str, ...] = (),
) -> Callable[[Callable[..., Finding]], Method]:
    """Declare `function(sample, **its own options)` as a method. `defaults` overrides common ones."""
    common = tuple(replace(each, default=(defaults or {}).get(each.name, each.default)) for each in COMMON)
    return lambda find: Method(id, label, help, options, common + options, unused, find)
