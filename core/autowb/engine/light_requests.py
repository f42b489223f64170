"""The requests behind a dialog's temperature and tint."""

from dataclasses import replace

from ..colour import temperature
from ..correction import Correction
from ..shaping.common_options import biased
from .summary import Summary, summary_of


class LightRequests:
    _corrections: dict[str, Correction]

    def mireds_of(self, kelvin: float) -> float:
        return temperature.mireds_of(kelvin)

    def kelvin_of(self, mireds: float) -> float:
        return temperature.kelvin_of(mireds)

    def camera_setting(self, kelvin: float) -> float | None:
        return temperature.camera_setting(kelvin)

    def bias(self, slot: str, warmth: float, tint: float) -> Summary:
        """Put the options `warmth` and `tint` on top of the finished correction in `slot`."""
        self._corrections[slot] = with_bias(self._corrections[slot], warmth, tint)
        return summary_of(self._corrections[slot], stored=True)


def with_bias(correction: Correction, warmth: float, tint: float) -> Correction:
    if not (warmth or tint):
        return correction
    first, other = correction.parts()
    second = None if other is first else with_bias(other, warmth, tint)
    return replace(correction, formula=biased(correction.formula, warmth, tint), _second=second)
