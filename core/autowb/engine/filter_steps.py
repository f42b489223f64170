"""The layer filters that GIMP 3.0 and 3.2 both open, and what each does to linear light."""

import math
from typing import Any

import numpy as np

from ..colour.curves import SRGB_CURVE

Step = dict[str, Any]

MIXER_LIMIT = 2  # GEGL's channel mixer drops larger gains with only a warning
CURVE_PLACES = np.linspace(0, 1, 256)  # as many as GIMP's curves have
_MIXER, _EXPOSURE, _LEVELS, _CURVES = "gegl:channel-mixer", "gegl:exposure", "gegl:levels", "gimp:curves"
_MOST_MIXERS = 6


def matrix_steps(matrix: np.ndarray, masked: bool, least_stops: float = 0) -> list[Step]:
    """Filters that multiply linear light by any `matrix`."""
    excess = max(float(np.abs(matrix).max()) / MIXER_LIMIT, 2**least_stops)
    if excess <= 1:
        return [mixer(matrix)]
    # Each filter fades by itself along a soft mask, where brightening and darkening again would leave a halo.
    if masked and (roots := _roots(matrix)):
        return [mixer(root) for root in roots]
    # It comes first, where GIMP keeps its result while only the mixer changes.
    stops = math.ceil(math.log2(excess))
    return [{"operation": _EXPOSURE, "values": {"exposure": float(stops)}}, mixer(matrix / 2**stops)]


def stops_in(steps: list[Step]) -> float:
    return sum(step["values"]["exposure"] for step in steps if step["operation"] == _EXPOSURE)


def mixer(matrix: np.ndarray) -> Step:
    gains = matrix.clip(-MIXER_LIMIT, MIXER_LIMIT).ravel().tolist()
    names = [f"{output}{source}-gain" for output in "rgb" for source in "rgb"]
    return {"operation": _MIXER, "values": dict(zip(names, gains, strict=True))}


def shift(offset: float) -> Step:
    return {"operation": _LEVELS, "values": {"out-low": offset, "out-high": offset + 1}}


def curves(tables: np.ndarray) -> Step:
    """`tables` are each channel's `encoded` results at the `CURVE_PLACES`."""
    return {"operation": _CURVES, "curves": tables.tolist()}


def encoded(light: np.ndarray) -> np.ndarray:
    """GIMP's perceptual curves take and give values with sRGB's encoding, whatever the profile."""
    return SRGB_CURVE.encode(light.clip(0, 1))


def through(steps: list[Step], light: np.ndarray) -> np.ndarray:
    """What GIMP makes of planar linear light with these filters."""
    for step in steps:
        values = step.get("values", {})
        if step["operation"] == _CURVES:
            channels = zip(encoded(light), step["curves"], strict=True)
            light = SRGB_CURVE.decode(np.array([np.interp(x, CURVE_PLACES, table) for x, table in channels]))
        elif step["operation"] == _EXPOSURE:
            light = light * 2 ** values["exposure"]
        elif step["operation"] == _LEVELS:
            light = light + values["out-low"]
        else:
            mixed = np.reshape(list(values.values()), (3, 3)) @ light
            light = np.maximum(light, mixed) if step.get("lighten") else mixed
    return light


def _roots(matrix: np.ndarray) -> list[np.ndarray]:
    """The fewest equal factors of `matrix` that each fit a mixer. Empty if it has none."""
    values, vectors = np.linalg.eig(matrix)
    for count in range(2, _MOST_MIXERS + 1):
        root = (vectors * values.astype(complex) ** (1 / count) @ np.linalg.pinv(vectors)).real
        if np.abs(root).max() <= MIXER_LIMIT and np.allclose(np.linalg.matrix_power(root, count), matrix):
            return [root] * count
    return []
