"""The user says what is neutral, and a gain for each channel makes it so (von Kries 1902)."""

import numpy as np

from ..colour.curves import LINEAR, SRGB_CURVE
from ..declaration import Finding, method
from ..errors import Error
from ..options import Option
from ..sampling.sample import Sample


@method(
    "gray-point",
    "Gray Point",
    "Makes a colour that you pick, or the selection, neutral.",
    Option("color", "Neutral colour", "A colour in the picture that should be gray or white.", "color", None),
)
def gray_point(sample: Sample, color: tuple[float, ...] | None) -> Finding:
    if color is not None:
        light = picked_light(sample, color)
    elif sample.masked:
        light = _lit(sample.mean[:, None])
    else:
        raise Error(
            'gray-point needs to know what is neutral: give a color, such as "#c8b496", '
            "or select a gray area (a mask)"
        )
    gray = np.full((3, 1), max(float(sample.space.luminance @ light[:, 0]), 0.01 * light.max()))
    return Finding(gains=(sample.curve.encode(gray) / sample.curve.encode(light))[:, 0], light=light[:, 0])


def picked_light(sample: Sample, color: tuple[float, ...]) -> np.ndarray:
    """A picked colour in the sample's linear light, shaped (3, 1)."""
    # A colour is always given encoded, as pickers show it, even for a picture stored in linear light.
    curve = SRGB_CURVE if sample.space.curve == LINEAR else sample.space.curve
    return _lit(curve.decode(np.array(color)[:, None]))


def _lit(light: np.ndarray) -> np.ndarray:
    if not light.any():
        raise Error("black says nothing about the light; pick a gray or white that is well lit")
    return light
