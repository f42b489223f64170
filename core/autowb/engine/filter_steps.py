"""A correction as a chain of layer filters that GIMP 3.0 and 3.2 both open: mixers, exposure and curves."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ..applying.float_path import Transform
from ..applying.formula import Formula
from ..colour.colorimetry import frozen
from ..colour.curves import SRGB_CURVE, Tone
from ..correction import Correction
from ..sampling.sample import Sample
from ..shaping.matrix_fit import nearest_matrix

Step = dict[str, Any]

MIXER_LIMIT = 2  # GEGL's channel mixer drops larger gains with only a warning
_NEARLY_A_MATRIX = ("chart", "match", "white-background")
_MOST_MIXERS = 6
_CURVE_SAMPLES = 256  # as many as GIMP's curves have
_PIXELS = 8192
_TOLERANCE = 1.5 / 255  # of the mean difference in encoded values; about ΔE 1
_WHITE = 1.001


def plan(correction: Correction, sample: Sample, curves: bool) -> tuple[list[Step], Formula] | None:
    """The filters, and the formula that they carry out. None if filters cannot follow the correction."""
    if correction.varies or correction.formula.hinges is not None:
        return None
    formula = replace(correction.formula, knee=None)
    clipped_by_curves = sample.peak > _WHITE
    if (
        not formula.is_matrix
        and curves
        and not clipped_by_curves
        and (found := _with_curves(formula, sample))
    ):
        return found
    # Only a camera's tone curve, and curves that are only a last touch, may be dropped.
    is_gentle = correction.method in _NEARLY_A_MATRIX or (
        isinstance(formula.curve, Tone) and not formula.bends
    )
    if not formula.is_matrix and not is_gentle:
        return None
    matrix = nearest_matrix(formula, sample)
    return matrix_steps(matrix, sample.masked), Formula(sample.space.to_srgb, matrix=frozen(matrix))


def matrix_steps(matrix: np.ndarray, masked: bool) -> list[Step]:
    """Filters that multiply linear light by any `matrix`."""
    excess = float(np.abs(matrix).max()) / MIXER_LIMIT
    if excess <= 1:
        return [mixer(matrix)]
    # Each filter fades by itself along a soft mask, where darkening and brightening again would leave a halo.
    if masked and (roots := _roots(matrix)):
        return [mixer(root) for root in roots]
    return [
        mixer(matrix / excess),
        {"operation": "gegl:exposure", "values": {"exposure": math.log2(excess)}},
    ]


def mixer(matrix: np.ndarray) -> Step:
    gains = matrix.clip(-MIXER_LIMIT, MIXER_LIMIT).ravel().tolist()
    names = [f"{output}{source}-gain" for output in "rgb" for source in "rgb"]
    return {"operation": "gegl:channel-mixer", "values": dict(zip(names, gains, strict=True))}


def _roots(matrix: np.ndarray) -> list[np.ndarray]:
    """The fewest equal factors of `matrix` that each fit a mixer. Empty if it has none."""
    values, vectors = np.linalg.eig(matrix)
    for count in range(2, _MOST_MIXERS + 1):
        root = (vectors * values.astype(complex) ** (1 / count) @ np.linalg.pinv(vectors)).real
        if np.abs(root).max() <= MIXER_LIMIT and np.allclose(np.linalg.matrix_power(root, count), matrix):
            return [root] * count
    return []


def _with_curves(formula: Formula, sample: Sample) -> tuple[list[Step], Formula] | None:
    """Curves alone, or curves around a matrix, if they give the formula's result on the sample."""
    visible = sample.linear_grid[:, sample.visible]
    light = visible[:, :: visible.shape[1] // _PIXELS | 1].astype(float)
    transform = Transform(formula, sample.space)
    wanted = transform.on_light(light)
    if not transform.has_channel_curves:
        formula = _in_own_primaries(formula, sample, light, wanted)
        transform = Transform(formula, sample.space)
    ramp = SRGB_CURVE.decode(np.tile(np.linspace(0, 1, _CURVE_SAMPLES), (3, 1)))
    if transform.mixes_channels:
        working = transform.from_light(ramp)
        top = max(float(working.max()), 1)
        first, matrix, last = _table(working / top), transform.matrix * top, _table(transform.to_light(ramp))
        steps = [_curves(first), *matrix_steps(matrix, sample.masked), _curves(last)]
        shown = _through(last, matrix @ _through(first, light))
    else:
        only = _table(transform.on_light(ramp))
        steps, shown = [_curves(only)], _through(only, light)
    return (steps, formula) if np.abs(_table(shown) - _table(wanted)).mean() <= _TOLERANCE else None


def _in_own_primaries(formula: Formula, sample: Sample, light: np.ndarray, wanted: np.ndarray) -> Formula:
    """GIMP's curves work in the picture's primaries, so the matrix between them is fitted anew."""
    before, after = formula.before_matrix(light), formula.curve.encode(wanted)
    rows = []
    for channel, prior in zip(after, np.array(formula.matrix), strict=True):
        weights = 1 / np.sqrt(channel.clip(0) + 0.03)  # errors then weigh about as in lightness
        # The small `rcond` leaves the row as it was in directions that the picture has no colours in.
        change = np.linalg.lstsq((before * weights).T, (channel - prior @ before) * weights, rcond=1e-3)[0]
        rows.append(prior + change)
    return replace(formula, primaries=sample.space.to_srgb, matrix=frozen(np.array(rows)))


def _table(light: np.ndarray) -> np.ndarray:
    """GIMP's perceptual curves take and give values with sRGB's encoding, whatever the profile."""
    return SRGB_CURVE.encode(light.clip(0, 1))


def _through(tables: np.ndarray, light: np.ndarray) -> np.ndarray:
    places = np.linspace(0, 1, _CURVE_SAMPLES)
    channels = zip(_table(light), tables, strict=True)
    return SRGB_CURVE.decode(np.array([np.interp(values, places, table) for values, table in channels]))


def _curves(tables: np.ndarray) -> Step:
    return {"operation": "gimp:curves", "curves": tables.tolist()}
