"""Estimates on one sample. While only a slider moves, the method is not asked again."""

import json
from typing import Any, TypedDict

import numpy as np

from ..api import Measurement, correction_from, find_in, methods
from ..brightening import with_own_brightness
from ..candidates.shortlist import by_id, shortlist
from ..colour.curves import LINEAR, SRGB_CURVE
from ..colour.temperature import mireds_of, temperature_and_tint
from ..correction import Correction
from ..matching import MATCH, find_match
from ..sampling.sample import Sample

_SHAPING = (
    "strength",
    "brighten",
    "warmth",
    "tint",
    "adaptation",
    "keep_brightness",
    "protect_highlights",
    "max_gain",
    "second_warmth",
    "second_tint",
)
_FINDINGS_KEPT = 12
_BIAS_ROUNDS = 8


class Alternative(TypedDict):
    label: str
    method: str
    options: dict[str, Any]  # as `correction` takes them


class Estimates:
    def __init__(self, sample: Sample, reference: Sample | None = None) -> None:
        """The method `match` goes by the `reference`."""
        self.sample, self._reference = sample, reference
        self.changed = sample  # of the pixels that take the correction; more, if the sample is a gray card
        self._findings: dict[str, Measurement] = {}

    def correction(self, method: str, options: dict[str, Any]) -> Correction:
        options = self.encoded(options)
        key = json.dumps([method, sorted(each for each in options.items() if each[0] not in _SHAPING)])
        found = self._findings.pop(key, None) or self._find(method, options)
        self._findings[key] = found  # the last used goes last
        if len(self._findings) > _FINDINGS_KEPT:
            del self._findings[next(iter(self._findings))]
        plain = correction_from(found, options | {"brighten": 0}, self.sample.space)
        return with_own_brightness(plain, self.changed, options.get("brighten", 0))

    def alternatives(self, skin: list[float] | None, offer_brighter: bool) -> list[Alternative]:
        """For this picture, or for the skin in it that has this linear colour."""
        encoded = None if skin is None else tuple(self._encoded(skin))
        listed = shortlist(self.sample, self.sample.space, skin=encoded, offer_brighter=offer_brighter)
        picked = {} if skin is None else {"skin": skin}
        return [
            Alternative(label=each.label, method=each.method, options=each.options | picked)
            for each in listed
        ]

    def alternative(self, id: str, options: dict[str, Any]) -> Alternative:
        """With these options on top."""
        found = by_id(self.sample, id, self.sample.space, self.encoded(options))
        colours = {name: value for name, value in options.items() if isinstance(value, list)}
        return Alternative(label=found.label, method=found.method, options=found.options | colours)

    def neutral_bias(self, method: str, options: dict[str, Any], light: list[float]) -> dict[str, float]:
        """The warmth and tint at which the method turns this linear colour gray, as far as they reach."""
        limits = {each.name: (each.minimum, each.maximum) for each in methods()[method].options}
        daylight, _ = temperature_and_tint(self.sample.space.to_xyz @ np.ones(3))
        bias = {"warmth": 0.0, "tint": 0.0}
        for _ in range(_BIAS_ROUNDS):
            result = self.correction(method, options | bias).apply(np.array([[light]]), linear=True)[0, 0]
            kelvin, tint = temperature_and_tint(self.sample.space.to_xyz @ result.clip(1e-6))
            excess = {"warmth": mireds_of(kelvin) - mireds_of(daylight), "tint": tint}
            bias = {name: float(np.clip(bias[name] - excess[name], *limits[name])) for name in bias}
        return bias

    def _find(self, method: str, options: dict[str, Any]) -> Measurement:
        if method == MATCH.id and self._reference is not None:
            return find_match(self.sample, self._reference, options)
        return find_in(self.sample, method, options)

    def encoded(self, options: dict[str, Any]) -> dict[str, Any]:
        """Colours among the options are linear light, as hosts give them; methods take them encoded."""
        return {
            name: self._encoded(value) if isinstance(value, list) else value
            for name, value in options.items()
        }

    def _encoded(self, color: list[float]) -> list[float]:
        light = np.array(color, float).clip(0)[:, None]
        curve = SRGB_CURVE if self.sample.space.curve == LINEAR else self.sample.space.curve
        encoded: list[float] = curve.encode(light / max(light.max(), 1))[:, 0].tolist()
        return encoded
