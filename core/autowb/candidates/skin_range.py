"""The alternatives for a clicked skin."""

from ..sampling.sample import Sample
from .recipes import Alternative, Maker

_WARMTHS = {
    "skin-warmest": 32.0,
    "skin-warmer": 16.0,
    "skin": 0.0,
    "skin-cooler": -14.0,
    "skin-coolest": -28.0,
}
SKIN_IDS = tuple(_WARMTHS)


def skin_alternatives(maker: Maker, sample: Sample, skin: tuple[float, ...]) -> list[Alternative]:
    return [maker.made(id, "auto", {"skin": skin, "warmth": warmth}) for id, warmth in _WARMTHS.items()]
