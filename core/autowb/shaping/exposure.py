"""How dark and how flat a picture is."""

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..sampling.sample import grown
from .tone_curve import Brightness


def needed_brightness(light: np.ndarray, visible: np.ndarray) -> Brightness:
    """For a small picture in linear sRGB, shaped (3, H, W), with white at 1."""
    highest = light.max(axis=0)
    scene = visible & ~grown(grown(highest > 0.9))
    if not scene.any():
        return Brightness()
    black = float(
        np.clip(SRGB_CURVE.encode(np.percentile(light.min(axis=0)[visible], [0.5]))[0] - 0.06, 0, 0.3)
    )
    white = np.percentile(Brightness(black).on(highest[scene]), 99.5)
    return Brightness(black, float(np.clip(np.log2(0.7 / max(white, 1e-6)), 0, 2.5)))
