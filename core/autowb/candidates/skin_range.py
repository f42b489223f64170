"""The alternatives for a clicked skin: steps of warmth that keep it within the range of real skin."""

import numpy as np

from ..cues.skin_model import chroma_of, level_of, skin_model
from ..estimators.gray_point import picked_light
from ..sampling.sample import Sample
from .recipes import Alternative, Maker

_STEPS = {
    **{"skin-warmest": 3, "skin-much-warmer": 2, "skin-warmer": 1, "skin": 0},
    **{"skin-cooler": -1, "skin-much-cooler": -2, "skin-coolest": -3},
}
SKIN_IDS = tuple(_STEPS)
_STEP = {"warmth": 20.0, "tint": 2.0}  # just clear to see; without the tint, cooler skin would turn purple
_SHOWN = 5


def skin_alternatives(maker: Maker, sample: Sample, skin: tuple[float, ...]) -> list[Alternative]:
    """From warmer to cooler. Skin that is warm already gets more cooler ones, and the other way round."""
    made = [
        maker.made(id, "auto", {"skin": skin, **{name: steps * by for name, by in _STEP.items() if steps}})
        for id, steps in _STEPS.items()
    ]
    clicked = picked_light(sample, skin).T[None]

    def distance_from_usual(each: Alternative) -> float:
        light = each.correction.apply(clicked, linear=True, space=sample.space)[0, 0]
        colour = np.array(sample.space.to_srgb) @ light / sample.white
        return float(abs(chroma_of(colour)[0] - skin_model().usual(level_of(colour))[0]))

    distances = [distance_from_usual(each) for each in made]
    first = min(range(len(made) - _SHOWN + 1), key=lambda at: max(distances[at : at + _SHOWN]))
    return made[first : first + _SHOWN]
