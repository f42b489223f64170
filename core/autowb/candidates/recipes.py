"""An alternative is a method with ordinary options, so that any front end can store and repeat it."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..api import Measurement, correction_from, find_in
from ..colour.space import Space
from ..correction import Correction
from ..errors import Message
from ..options import COMMON
from ..sampling.sample import Sample

Options = dict[str, Any]

LABELS = {
    "auto": Message("Auto"),
    "full": Message("Remove all the cast"),
    "glow": Message("Keep some glow"),
    "half": Message("Half as strong"),
    "warmer": Message("Warmer"),
    "much-warmer": Message("Much warmer"),
    "cooler": Message("Cooler"),
    "much-cooler": Message("Much cooler"),
    "less-green": Message("Less green"),
    "less-pink": Message("Less pink"),
    "warmer-less-green": Message("Warmer, less green"),
    "warmer-less-pink": Message("Warmer, less pink"),
    "cooler-less-green": Message("Cooler, less green"),
    "cooler-less-pink": Message("Cooler, less pink"),
    "neutral": Message("Make it neutral"),
    "whites": Message("Make the whites neutral"),
    "faded": Message("Faded Photo"),
    "underwater": Message("Underwater"),
    "white-background": Message("White Background"),
    "mixed-light": Message("Mixed Light"),
    "brighter": Message("Brighter"),
    "skin-warmest": Message("Warmest skin"),
    "skin-much-warmer": Message("Much warmer skin"),
    "skin-warmer": Message("Warmer skin"),
    "skin": Message("Natural skin"),
    "skin-cooler": Message("Cooler skin"),
    "skin-much-cooler": Message("Much cooler skin"),
    "skin-coolest": Message("Coolest skin"),
}
# Those that are the same for every photo. The others are `auto` with a bias that depends on the photo.
FIXED: dict[str, tuple[str, Options]] = {
    "auto": ("auto", {}),
    "full": ("auto", {"caution": 0.0, "pick_job": False}),
    "glow": ("auto", {"strength": 0.65}),
    "half": ("auto", {"strength": 0.5}),
    "neutral": ("gray-world", {"keep_brightness": True, "border": "skip"}),
    "whites": ("shades-of-gray", {"keep_brightness": True, "border": "skip"}),
    "brighter": ("auto", {"brighten": 1.0}),
    **{id: (id, {}) for id in ("faded", "underwater", "white-background", "mixed-light")},
}

_SHAPING = ("strength", "warmth", "tint", "brighten")
_LIMITS = {each.name: (each.minimum or 0, each.maximum or 0) for each in COMMON}


class Alternative(NamedTuple):
    id: str
    label: Message
    method: str
    options: Options  # those that are not named have the method's defaults
    correction: Correction


class Maker:
    """Makes alternatives for one sample, and asks each method only once."""

    def __init__(self, sample: Sample, space: Space) -> None:
        self._sample, self._space = sample, space
        self._findings: dict[str, Measurement] = {}

    def fixed(self, id: str) -> Alternative:
        return self.made(id, *FIXED[id])

    def made(self, id: str, method: str, options: Options) -> Alternative:
        key = json.dumps([method, sorted(each for each in options.items() if each[0] not in _SHAPING)])
        if key not in self._findings:
            self._findings[key] = find_in(self._sample, method, options)
        correction = correction_from(self._findings[key], options, self._space)
        return Alternative(id, LABELS[id], method, dict(options), correction)

    def adjusted(self, plain: Alternative, more: Mapping[str, Any]) -> Alternative:
        """With the user's options on top: biases add up, strengths multiply, and the others replace."""
        if not more:
            return plain
        options = {**plain.options, **more}
        for name in plain.options.keys() & more.keys() & {"strength", "warmth", "tint"}:
            own, (least, most) = plain.options[name], _LIMITS[name]
            options[name] = min(
                max(own * more[name] if name == "strength" else own + more[name], least), most
            )
        return self.made(plain.id, plain.method, options)
