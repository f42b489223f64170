"""The default method: a small learned model, and the cases in which it is not asked."""

import numpy as np

from ..colour.curves import SRGB_CURVE, Tone
from ..declaration import Finding, method
from ..learned import network
from ..learned.features import BLACK, BLOWN, pixel_features
from ..learned.thumbnail import neighbouring_pairs
from ..looking.non_photos import is_black_and_white, is_flat_graphic
from ..looking.sample import Sample

# The share of a cast that is taken out, by its size. A mild one may be the scene's own colour.
_CAST_SIZES = (0.01, 0.05, 0.45, 0.6)
_TRUST = (0, 0.88, 0.88, 1)


@method(
    "auto",
    "Auto",
    "A learned model that mends a cast and leaves a good photo alone.",
    defaults={"border": "skip", "keep_brightness": True},
    unused=("domain", "keep_brightness"),
)
def auto(sample: Sample) -> Finding:
    if is_flat_graphic(sample):
        return Finding(details={"note": "a flat graphic, left as it is"})
    if is_black_and_white(sample):
        return Finding(details={"note": "black and white, left as it is"})
    pixels, neighbours = neighbouring_pairs(sample)
    # Training saw everything but blown white and black, so the same goes here.
    telling = (pixels.min(axis=0) < BLOWN) & (pixels.max(axis=0) > BLACK)
    if sample.exclude_clipped and telling.mean() > 0.02:
        pixels, neighbours = pixels[:, telling], neighbours[:, telling]
    logarithm, contrast, shoulder = network.predict(
        network.load(network.WEIGHTS_FILE), pixel_features(pixels, neighbours)
    )
    on_gray = logarithm.sum(axis=1)
    trust = np.interp(np.linalg.norm(on_gray - on_gray.mean()), _CAST_SIZES, _TRUST)
    if trust == 0:
        return Finding(details={"note": "no cast found"})
    matrix, tone = _exponential(logarithm * trust), Tone(contrast, shoulder, sample.white)
    light = _light(matrix, tone, SRGB_CURVE.decode(pixels) * sample.white)
    return Finding(matrix=matrix, tone=tone, light=np.linalg.solve(sample.space.to_srgb, light))


def _light(matrix: np.ndarray, tone: Tone, seen: np.ndarray) -> np.ndarray:
    """The sRGB colour that comes out gray, at the mean level of what the network saw."""
    level = max(matrix[1] @ tone.encode(seen).mean(axis=1, dtype=float), 1e-3)
    return tone.decode(np.linalg.solve(matrix, np.full((3, 1), level)))[:, 0].clip(0)


def _exponential(logarithm: np.ndarray) -> np.ndarray:
    small, eye = logarithm / 64, np.eye(3)
    return np.linalg.matrix_power(eye + small @ (eye + small @ (eye + small / 3) / 2), 64)
