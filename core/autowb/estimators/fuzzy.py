"""Fuzzy rules (as Chikane and Fuh describe them): segments vote by how much they look like white."""

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..colour.gains import proper_gains
from ..declaration import Finding, method
from ..errors import Error
from ..measure.blocks import Blocks
from ..measure.white_ratio import RATIO_HIGH, RATIO_LOW, check_ratios
from ..measure.ycbcr import chroma, luma
from ..options import number, whole
from ..sampling.sample import Sample
from ..status import Status

_LITTLE = 0.002  # what "counts little" leaves of a vote; never nothing, so that some segment always votes
_UNLIKELY_WHITE = 0.25
_LUMA_SOFTNESS = 0.025
_RATIO_SOFTNESS = np.radians(10)
_COLOURED = 0.08  # chroma over luma at which a segment is half "coloured"


@method(
    "fuzzy",
    "Fuzzy Rules",
    "Weighs parts of the picture by four rules, so that one big coloured object counts for little.",
    whole(
        "segments", "Segments", "How many parts the picture is cut into.", default=8, minimum=1, maximum=256
    ),
    number(
        "luma_low",
        "Too dark below",
        "A segment darker than this counts for little.",
        default=0.1,
        minimum=0,
        maximum=1,
    ),
    number(
        "luma_high",
        "Too bright above",
        "A segment brighter than this counts for little.",
        default=0.9,
        minimum=0,
        maximum=1,
    ),
    number(
        "similarity",
        "Same hue within (°)",
        "Coloured neighbours whose hues differ by less than this are one object; 0 turns the rule off.",
        default=15,
        minimum=0,
        maximum=90,
    ),
    RATIO_LOW,
    RATIO_HIGH,
    number(
        "tolerance",
        "Tolerance",
        "Stop when mean Cb and Cr are this near 0.",
        default=0.001,
        minimum=0,
        maximum=1,
        expert=True,
    ),
    whole(
        "iterations",
        "Most iterations",
        "Stop after this many corrections.",
        default=20,
        minimum=1,
        maximum=100,
        expert=True,
    ),
)
def fuzzy(
    sample: Sample,
    segments: int,
    luma_low: float,
    luma_high: float,
    similarity: float,
    ratio_low: float,
    ratio_high: float,
    tolerance: float,
    iterations: int,
) -> Finding:
    check_ratios(ratio_low, ratio_high)
    if luma_low > luma_high:
        raise Error(
            "luma_low ({luma_low}) must not be above luma_high ({luma_high})",
            luma_low=f"{luma_low:g}",
            luma_high=f"{luma_high:g}",
        )
    blocks = Blocks(sample.usable, *_layout(segments, *sample.usable.shape))
    means, gains = blocks.mean(sample.grid), np.ones(3)
    for done in range(iterations + 1):
        corrected = gains[:, None, None] * means
        shown = _as_shown(corrected, sample)
        y, (cb, cr) = luma(shown), chroma(shown)
        coloured = is_coloured(y, cb, cr)
        one_object = coloured * is_like_a_neighbour(cb, cr, coloured, similarity)
        likely_white = np.maximum(has_white_ratio(cb, cr, ratio_low, ratio_high), 1 - coloured)
        weights = (
            blocks.shares
            * _at_least(_LITTLE, is_well_exposed(y, luma_low, luma_high))
            * _at_least(_LITTLE, y.clip(0, 1))
            * _at_least(_LITTLE, 1 - one_object)
            * _at_least(_UNLIKELY_WHITE, likely_white)
        )
        mean = (weights * corrected).sum(axis=(1, 2)) / weights.sum()
        converged = bool(np.abs(chroma(_as_shown(mean, sample))).max() <= tolerance)
        if converged or done == iterations:
            break
        gains = proper_gains(gains * mean[1] / mean)
    details: dict[str, str | int] = {"iterations": done, "converged": converged}
    if not done:
        return Finding(gains=gains, status=Status.NO_CAST, note="already balanced", details=details)
    return Finding(gains=gains, details=details)


def is_well_exposed(y: np.ndarray, low: float, high: float) -> np.ndarray:
    """Near 1 between the two limits, and a half at each."""
    return (1 + np.tanh((y - low) / _LUMA_SOFTNESS)) * (1 + np.tanh((high - y) / _LUMA_SOFTNESS)) / 4


def is_coloured(y: np.ndarray, cb: np.ndarray, cr: np.ndarray) -> np.ndarray:
    return 1 - 0.5 ** np.square(np.hypot(cb, cr) / (_COLOURED * np.maximum(y, 1e-6)))


def is_like_a_neighbour(cb: np.ndarray, cr: np.ndarray, coloured: np.ndarray, degrees: float) -> np.ndarray:
    """1 beside a coloured segment of the same Cr/Cb, a half at `degrees` from it. Angles have no pole."""
    if not degrees:
        return np.zeros_like(cb)
    hue = np.degrees(np.arctan2(cr, cb))
    hues, colours = np.pad(hue, 1), np.pad(coloured, 1)
    sides = np.s_[:-2, 1:-1], np.s_[2:, 1:-1], np.s_[1:-1, :-2], np.s_[1:-1, 2:]
    apart = np.array([(hues[side] - hue + 180) % 360 - 180 for side in sides])
    return (0.5 ** np.square(apart / degrees) * [colours[side] for side in sides]).max(axis=0)


def has_white_ratio(cb: np.ndarray, cr: np.ndarray, low: float, high: float) -> np.ndarray:
    """1 where Cr/Cb is from `low` to `high`, falling smoothly outside."""
    first, last = np.arctan([low, high])
    from_middle = (np.arctan2(cr, cb) - (first + last) / 2 + np.pi / 2) % np.pi - np.pi / 2
    return 0.5 ** np.square((np.abs(from_middle) - (last - first) / 2).clip(0) / _RATIO_SOFTNESS)


def _at_least(floor: float, membership: np.ndarray) -> np.ndarray:
    return floor + (1 - floor) * membership


def _as_shown(colours: np.ndarray, sample: Sample) -> np.ndarray:
    return SRGB_CURVE.encode(sample.curve.decode(colours) / sample.white)


def _layout(segments: int, height: int, width: int) -> tuple[int, int]:
    """The rows and columns that give this many segments, each as near square as can be."""
    layouts = [(rows, segments // rows) for rows in range(1, segments + 1) if segments % rows == 0]
    return min(layouts, key=lambda each: round(abs(np.log(height * each[1] / (width * each[0]))), 9))
