"""The colour spaces that files name by a number."""

from collections.abc import Sequence

import numpy as np

from . import hdr_curves
from .curves import Power

# A gamma, or the light at even steps (for all channels or for each), or None for sRGB's curve.
Transfer = float | np.ndarray | None

# The x and y of white, red, green and blue, in the order of PNG's cHRM chunk.
_D65, _C = (0.3127, 0.3290), (0.310, 0.316)
SRGB_CHROMATICITIES = (*_D65, 0.64, 0.33, 0.30, 0.60, 0.15, 0.06)
ADOBE_RGB = (*_D65, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06)
ADOBE_GAMMA = 563 / 256
_P3 = (0.680, 0.320, 0.265, 0.690, 0.150, 0.060)
STEPS = np.linspace(0, 1, 1024)

# Code points of ITU-T H.273; 2 is "unspecified".
PRIMARIES = {
    **dict.fromkeys((1, 2), SRGB_CHROMATICITIES),
    4: (*_C, 0.67, 0.33, 0.21, 0.71, 0.14, 0.08),
    5: (*_D65, 0.64, 0.33, 0.29, 0.60, 0.15, 0.06),
    **dict.fromkeys((6, 7), (*_D65, 0.630, 0.340, 0.310, 0.595, 0.155, 0.070)),
    8: (*_C, 0.681, 0.319, 0.243, 0.692, 0.145, 0.049),
    9: (*_D65, 0.708, 0.292, 0.170, 0.797, 0.131, 0.046),
    11: (0.314, 0.351, *_P3),
    12: (*_D65, *_P3),
    22: (*_D65, 0.630, 0.340, 0.295, 0.605, 0.155, 0.077),
}
BT709 = Power(1 / 0.45, 0.099, 0.081).decode(STEPS)
TRANSFERS: dict[int, Transfer] = {
    # Viewers show the video curves (1, 6, 11, 12, 14, 15) like sRGB's.
    **dict.fromkeys((1, 2, 6, 11, 12, 13, 14, 15)),
    **{4: 2.2, 5: 2.8, 8: 1.0, 17: 2.6},
    7: Power(1 / 0.45, 0.1115, 0.0912).decode(STEPS),
    9: 10 ** (2 * (STEPS - 1)) * (STEPS > 0),
    10: 10 ** (2.5 * (STEPS - 1)) * (STEPS > 0),
    **dict.fromkeys(hdr_curves.TRANSFERS, 1.0),  # These are read as linear floats.
}
EXIF_SRGB, EXIF_ADOBE_RGB = 1, 2


def tabled_transfer(numbers: Sequence[int]) -> np.ndarray | None:
    """The curve in TIFF's TransferFunction tag."""
    table = np.array(numbers, float) / 65535
    if table.size < 2:
        return None
    # One table or three, each as long as a power of two.
    rows = table.reshape(1 if table.size % 3 else 3, -1)
    curves = np.array([np.interp(STEPS, np.linspace(0, 1, len(row)), row) for row in rows])
    return curves[0] if len(curves) == 1 else curves
