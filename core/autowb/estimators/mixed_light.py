"""Two lights, such as a lamp and a window: a correction for each, and a map of where each falls.

First comes how the light differs from place to place. With that evened out, what is left is one
light, which `auto`'s model judges.
"""

from dataclasses import replace

import numpy as np

from ..colour.curves import SRGB_CURVE, Tone
from ..declaration import Finding, method
from ..learned import network, sensor, weights
from ..learned.confidence import applied_share
from ..learned.reading import read
from ..light_map.cells import WARMER, WARMTH, evened, sensed
from ..light_map.field import warmth_field
from ..light_map.picked import shares_between
from ..light_map.rules import share_rules
from ..options import Option
from ..sampling.non_photos import is_black_and_white, is_flat_graphic
from ..sampling.sample import Sample
from .auto import auto, light_removed_by
from .gray_point import picked_light

Colour = tuple[float, ...]

_PUREST = 3  # percent of the picture is taken to have either light alone
_LESS_CAUTION = 0.85  # two lights cannot both be right, so there is little to spoil
_FEWEST_PIXELS = 16  # along each side


@method(
    "mixed-light",
    "Mixed Light",
    "Mends two lights of different colours at once, such as a lamp and a window.",
    *(each for each in auto.own_options if each.name == "caution"),
    Option(
        "color", "Gray in one light", "A colour in the picture that should be gray or white.", "color", None
    ),
    Option("second_color", "Gray in the other", "A gray or white under the other light.", "color", None),
    defaults={"border": "skip", "keep_brightness": True},
    unused=auto.unused,
)
def mixed_light(sample: Sample, caution: float, color: Colour | None, second_color: Colour | None) -> Finding:
    picks = [each for each in (color, second_color) if each is not None]
    found = _between_picks(sample, picks) if len(picks) == 2 else _estimated(sample, caution)
    if found is None:
        return auto.find(sample, caution=caution, color=picks[0] if picks else None)
    lights, shares = found
    if len(picks) == 1:
        lights[_nearer(lights, picks[0], sample)] = auto.find(sample, caution=caution, color=picks[0])
    thumbnail, _ = read(sample)
    if shares[thumbnail.voters].mean() > 0.5:  # the main light is the one that covers more
        lights, shares = lights[::-1], 1 - shares
    return replace(lights[0], second=lights[1], share_rules=share_rules(sample, thumbnail, shares))


def _estimated(sample: Sample, caution: float) -> tuple[list[Finding], np.ndarray] | None:
    """The cooler light and the warmer, and each cell's share of the warmer. None if there is but one."""
    if min(sample.visible.shape) < _FEWEST_PIXELS or is_flat_graphic(sample) or is_black_and_white(sample):
        return None
    thumbnail, as_it_is = read(sample)
    warmth, belief = warmth_field(thumbnail)
    ends = np.percentile(belief * warmth[thumbnail.voters], [_PUREST, 100 - _PUREST])
    if not ends[0] < ends[1]:
        return None
    warmth = (belief * warmth).clip(*ends)

    even = evened(thumbnail, warmth, Tone(as_it_is.answer.contrast, as_it_is.answer.shoulder))
    prediction = network.predict(weights.load(weights.WEIGHTS_FILE), even)
    rest = prediction.answer.matrix(applied_share(prediction, caution * (1 - _LESS_CAUTION * belief)))
    tone = Tone(as_it_is.answer.contrast, as_it_is.answer.shoulder, sample.white)
    seen = SRGB_CURVE.decode(thumbnail.colours[:, thumbnail.voters]) * sample.white

    def removing(own_warmth: float) -> Finding:
        matrix = rest @ sensor.with_gains(np.exp(-own_warmth * WARMER))
        light = np.linalg.solve(sample.space.to_srgb, light_removed_by(matrix, tone, seen))
        return Finding(matrix=matrix, tone=tone, light=light)

    return [removing(each) for each in ends], (warmth - ends[0]) / np.ptp(ends)


def _between_picks(sample: Sample, picks: list[Colour]) -> tuple[list[Finding], np.ndarray] | None:
    on_sensor = np.column_stack([_sensed(picked_light(sample, each), sample) for each in picks])
    shares = shares_between(read(sample)[0], on_sensor)
    if shares is None:
        return None
    return [replace(auto.find(sample, caution=0, color=each), details={}) for each in picks], shares


def _nearer(lights: list[Finding], pick: Colour, sample: Sample) -> int:
    colours = [picked_light(sample, pick), *(np.asarray(each.light) for each in lights)]
    picked, *found = (WARMTH @ _sensed(each, sample) for each in colours)
    return int(np.abs(np.subtract(found, picked)).argmin())


def _sensed(light: np.ndarray, sample: Sample) -> np.ndarray:
    return sensed(np.array(sample.space.to_srgb) @ light.reshape(3, 1) / sample.white)[:, 0]
