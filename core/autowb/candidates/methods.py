"""The candidates that are more than a bias on `auto`, each with the chance that it is the wanted result.

No kind of picture is looked for. A method is believed as far as it turns more of the picture gray than `auto`
does, so one rule serves infrared, haze, a yellowed print and whatever else there is.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..learned.job_signs import small_picture
from ..learned.jobs import classify_degradation
from ..sampling.sample import Sample
from ..status import remarks_in
from .recipes import Alternative, Maker
from .surfaces import Surfaces, casts

# Chances, against 1 for all the shifts of the light together.
_GLOW, _HALF, _FULL, _ANY_METHOD, _SUGGESTED, _TWO_LIGHTS = 1.0, 0.015, 0.1, 0.001, 1.0, 0.15
_VEILED, _PER_NEUTRAL_SHARE, _PER_DOUBT = 0.15, 0.15, 0.5
_BLEACHING = 6.0  # anything turns gray if it is blown out, so gray that costs this much change counts less

_LAMP = 4.0  # the warmth, as a shift, from which a cast is a glow that some would keep
_POSSIBLE = 0.25  # the chance from which a faded or an underwater photo is worth the time of its method
_VEILS, _DULL_WHITES = (0.15, 0.4), (0.8, 0.92)  # encoded; a veiled picture has neither black nor white
_LAMP_AND_WINDOW, _OFF_DAYLIGHT, _LEAST_LIT = (10, -4), 6, 0.08  # shifts, and each one's share of the light
_PLAIN = ("neutral", "whites", "white-background")


class Candidate(NamedTuple):
    alternative: Alternative
    colours: np.ndarray  # of the surfaces
    chance: float


def method_candidates(
    maker: Maker, photo: Sample, surfaces: Surfaces, auto: Candidate
) -> Iterator[Candidate]:
    """The first is the network's whole best guess."""
    said = {each.kind: each.method for each in remarks_in(auto.alternative.correction.details)}
    is_lamp = surfaces.place(surfaces.as_shot, auto.colours)[0] > _LAMP and "job" not in said
    priors = {"full": _FULL} | ({"glow": _GLOW} if is_lamp else {"half": _HALF})
    if "job" in said or "suggestion" in said:
        priors |= dict.fromkeys(_PLAIN, _ANY_METHOD)
    else:
        priors |= _worth_their_time(photo, surfaces, auto.colours)
    if "suggestion" in said:
        priors[said["suggestion"]] = _SUGGESTED

    doubt = 1 - auto.alternative.correction.details.get("confidence", 1)
    neutral = surfaces.neutral_share(auto.colours)
    for id, prior in priors.items():
        alternative = maker.fixed(id)
        colours = surfaces.after(alternative.correction)
        gained = max(surfaces.neutral_share(colours) - neutral, 0)
        gained *= np.exp(-surfaces.place(colours, auto.colours)[2] / _BLEACHING)
        two_lights = alternative.correction.details.get("two_lights", 0)
        chance = (
            prior + _PER_NEUTRAL_SHARE * gained * (gained + _PER_DOUBT * doubt) + _TWO_LIGHTS * two_lights
        )
        yield Candidate(alternative, colours, chance)


def _worth_their_time(photo: Sample, surfaces: Surfaces, shown: np.ndarray) -> dict[str, float]:
    """There is time for one of the three slow methods, and beside Mixed Light for no other."""
    plain = dict.fromkeys(_PLAIN, _ANY_METHOD)
    job, chance = classify_degradation(*small_picture(photo))
    if chance >= _POSSIBLE:
        return plain | {job: chance**2 / 2}
    warmth, tint = casts(shown).T
    weights = surfaces.weights * (np.abs(tint) < _OFF_DAYLIGHT + np.abs(warmth) / 4)
    if min(weights @ (warmth > _LAMP_AND_WINDOW[0]), weights @ (warmth < _LAMP_AND_WINDOW[1])) > _LEAST_LIT:
        return {"mixed-light": _ANY_METHOD}
    darkest, brightest = SRGB_CURVE.encode(np.array([shown.min(), shown.max()]))
    veiled = float(np.interp(darkest, _VEILS, (0, 1)) * np.interp(brightest, _DULL_WHITES, (1, 0)))
    return plain | ({"faded": _VEILED * veiled} if veiled >= _POSSIBLE else {})
