"""The requests behind a dialog's temperature, tint and strength."""

from dataclasses import replace

import numpy as np

from ..applying.shading import Shading
from ..colour import temperature
from ..correction import Correction
from ..shaping.common_options import biased
from ..shaping.strength import at_strength
from .summary import Summary, summary_of


class LightRequests:
    _corrections: dict[str, Correction]

    def mireds_of(self, kelvin: float) -> float:
        return temperature.mireds_of(kelvin)

    def kelvin_of(self, mireds: float) -> float:
        return temperature.kelvin_of(mireds)

    def camera_setting(self, kelvin: float) -> float | None:
        return temperature.camera_setting(kelvin)

    def bias(self, slot: str, warmth: float, tint: float, strength: float = 1) -> Summary:
        """Put the options of these names on the finished correction in `slot`."""
        self._corrections[slot] = with_bias(with_strength(self._corrections[slot], strength), warmth, tint)
        return summary_of(self._corrections[slot], stored=True)


def with_strength(correction: Correction, strength: float) -> Correction:
    if strength == 1:
        return correction
    second, shading = correction._second, correction._shading
    return replace(
        correction,
        formula=at_strength(correction.formula, strength),
        _second=second and with_strength(second, strength),
        _shading=shading and Shading.of(np.array(shading.channels) ** strength),
    )


def with_bias(correction: Correction, warmth: float, tint: float) -> Correction:
    if not (warmth or tint):
        return correction
    first, other = correction.parts()
    second = None if other is first else with_bias(other, warmth, tint)
    return replace(correction, formula=biased(correction.formula, warmth, tint), _second=second)
