"""Two lights, such as a lamp and a window: a correction for each, and a map of where each falls.

First comes how the light differs from place to place. With that evened out, what is left is one
light, which `auto`'s model judges and the nearly gray surfaces refine. The design is our own; the drift
follows Land and McCann 1971 (J. Opt. Soc. Am. 61), and the map He and Sun 2015 (Fast Guided Filter).
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..colour.curves import SRGB_CURVE, Tone
from ..declaration import Finding, method
from ..learned import network, sensor, weights
from ..learned.confidence import applied_share
from ..learned.reading import read, read_thumbnail
from ..light_map.cells import WARMER, WARMTH, Cells, evened, sensed, sensed_after
from ..light_map.field import warmth_field
from ..light_map.grays import cast_of_grays, warmth_of_grays
from ..light_map.picked import shares_between
from ..light_map.rules import share_rules
from ..options import COMMON, Option, added_in
from ..sampling.non_photos import is_black_and_white, is_flat_graphic
from ..sampling.sample import Sample
from .auto import auto
from .gray_point import picked_light
from .learned_light import learned_light, light_removed_by

Colour = tuple[float, ...]
_Lights = tuple[
    list[Finding], np.ndarray, float
]  # the two, each cell's share of the second, and the evidence

_PUREST = 3  # percent of the picture is taken to have either light alone
# Shares of the caution that hold, from a picture that hides its two lights to one that shows them clearly.
# Two lights cannot both be right, so there is little to spoil.
_CAUTION_KEPT = (0.2, 0.02)
# The model's answers for the picture as it is, and evened. They sum to less than 1, because it takes what
# the evening missed for a cast. `python -m tools.training.mixed_light` tries others for these three.
AS_IT_IS, EVENED = 0.22, 0.55
STEEPENING = 1.25  # one light gives way to the other sooner than the smooth field says
_GRAYS_WEIGHT = 0.6
_FEWEST_PIXELS = 16  # along each side

_BIASES = {each.name: each for each in COMMON if each.name in ("warmth", "tint")}
_SECOND_WARMTH = replace(
    _BIASES["warmth"],
    name="second_warmth",
    label="Warmth of the second light",
    help="A further bias on the second light alone, in mireds.",
)
_SECOND_TINT = replace(
    _BIASES["tint"],
    name="second_tint",
    label="Tint of the second light",
    help="A further bias on the second light alone: positive is more magenta.",
)


@method(
    "mixed-light",
    "Mixed Light",
    "Fixes two lights of different colours at once, such as a lamp and a window.",
    *(each for each in auto.own_options if each.name == "caution"),
    Option(
        "color", "Gray in one light", "A colour in the picture that should be gray or white.", "color", None
    ),
    Option("second_color", "Gray in the other", "A gray or white under the other light.", "color", None),
    added_in(3, _SECOND_WARMTH),
    added_in(3, _SECOND_TINT),
    defaults={"border": "skip", "keep_brightness": True},
    unused=auto.unused,
)
def mixed_light(
    sample: Sample, caution: float, color: Colour | None, second_color: Colour | None, **_biases: float
) -> Finding:
    picks = [each for each in (color, second_color) if each is not None]
    found = _between_picks(sample, picks) if len(picks) == 2 else _estimated(sample, caution)
    if found is None:
        return learned_light(sample, caution=caution, color=picks[0] if picks else None)
    lights, shares, evidence = found
    if len(picks) == 1:
        lights[_nearer(lights, picks[0], sample)] = learned_light(sample, caution=caution, color=picks[0])
    thumbnail, _ = read(sample)
    if shares[thumbnail.voters].mean() > 0.5:  # the main light is the one that covers more
        lights, shares = lights[::-1], 1 - shares
    rules = share_rules(sample, thumbnail, shares)
    return replace(
        lights[0],
        second=replace(lights[1], confidence=None),
        share_rules=rules,
        confidence=None,
        details={"two_lights": round(evidence, 2)},
    )


def for_second_light(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings, with the second light's own biases added to those of both."""
    biases = {
        name: float(np.clip(settings[name] + settings[f"second_{name}"], each.minimum, each.maximum))
        for name, each in _BIASES.items()
    }
    return {**settings, **biases}


def _estimated(sample: Sample, caution: float) -> _Lights | None:
    """The cooler light and the warmer. None if the picture cannot show a light."""
    if min(sample.visible.shape) < _FEWEST_PIXELS or is_flat_graphic(sample) or is_black_and_white(sample):
        return None
    thumbnail, as_it_is = read_thumbnail(sample)
    warmth, evidence = warmth_field(thumbnail)
    warmth = (STEEPENING * warmth).clip(*_ends(warmth, thumbnail.voters))
    first_tone = Tone(as_it_is.answer.contrast, as_it_is.answer.shoulder)
    even = network.predict(weights.load(weights.WEIGHTS_FILE), evened(thumbnail, warmth, first_tone))
    answer = replace(
        even.answer, logarithm=AS_IT_IS * as_it_is.answer.logarithm + EVENED * even.answer.logarithm
    )
    rest = answer.matrix(applied_share(even, caution * np.interp(evidence, (0, 1), _CAUTION_KEPT)))

    tone, trust = Tone(answer.contrast, answer.shoulder), Cells.of(thumbnail).trust
    rest = (
        sensor.with_gains(np.exp(-cast_of_grays(sensed_after(rest, thumbnail, warmth, tone), trust))) @ rest
    )
    warmth = warmth + _GRAYS_WEIGHT * warmth_of_grays(sensed_after(rest, thumbnail, warmth, tone), trust)
    ends = _ends(warmth, thumbnail.voters)
    if not ends[0] < ends[1]:
        return None
    tone = replace(tone, white=sample.exposed_white)
    seen = SRGB_CURVE.decode(thumbnail.colours[:, thumbnail.voters]) * sample.exposed_white

    def removing(own_warmth: float) -> Finding:
        matrix = rest @ sensor.with_gains(np.exp(-own_warmth * WARMER))
        light = np.linalg.solve(sample.space.to_srgb, light_removed_by(matrix, tone, seen))
        return Finding(matrix=matrix, tone=tone, light=light)

    return [removing(each) for each in ends], (warmth.clip(*ends) - ends[0]) / np.ptp(ends), evidence


def _ends(warmth: np.ndarray, voters: np.ndarray) -> np.ndarray:
    return np.percentile(warmth[voters], [_PUREST, 100 - _PUREST])


def _between_picks(sample: Sample, picks: list[Colour]) -> _Lights | None:
    on_sensor = np.column_stack([_sensed(picked_light(sample, each), sample) for each in picks])
    shares = shares_between(read(sample)[0], on_sensor)
    if shares is None:
        return None
    return [learned_light(sample, caution=0, color=each) for each in picks], shares, 1.0


def _nearer(lights: list[Finding], pick: Colour, sample: Sample) -> int:
    colours = [picked_light(sample, pick), *(np.asarray(each.light) for each in lights)]
    picked, *found = (WARMTH @ _sensed(each, sample) for each in colours)
    return int(np.abs(np.subtract(found, picked)).argmin())


def _sensed(light: np.ndarray, sample: Sample) -> np.ndarray:
    return sensed(np.array(sample.space.to_srgb) @ light.reshape(3, 1) / sample.exposed_white)[:, 0]
