"""A thumbnail as a camera's sensor had it, in logarithms. There a change of light is one addition."""

from dataclasses import dataclass, replace

import numpy as np

from ..colour.colorimetry import mix
from ..colour.curves import SRGB_CURVE, Tone
from ..learned.sensor import SENSOR_TO_SRGB
from ..learned.thumbnail import Thumbnail

# Logarithms of a sensor's three channels. Lamps and daylight differ along the first, by INTEL-TAU's lights.
WARMER = np.array([0.45, 0, -0.55])
WARMTH = np.array([1.0, 0, -1])  # measures 1 for `WARMER`

USUAL_TONE = Tone(0.8, 2.0)
_SRGB_TO_SENSOR = np.linalg.inv(SENSOR_TO_SRGB)
_NOISE = 0.003  # linear light; keeps the logarithm of shadows tame
_WELL_LIT = 0.2  # encoded; the colour of darker cells counts less
_UNCLIPPED, _CLIPPED_TRUST = (0.02, 0.97), 0.1


@dataclass(frozen=True)
class Cells:
    """Each plane is (H, W)."""

    along: np.ndarray  # the colour on the line from one light to the other
    across: np.ndarray  # what is left of the colour, which only a surface can change
    level: np.ndarray
    trust: np.ndarray  # from 0 to 1

    @classmethod
    def of(cls, thumbnail: Thumbnail, direction: np.ndarray = WARMER) -> "Cells":
        colours = thumbnail.colours
        logarithms = sensed(SRGB_CURVE.decode(colours.reshape(3, -1))).reshape(colours.shape)
        along, across = coordinates(logarithms, direction)
        is_sound = (colours.min(axis=0) > _UNCLIPPED[0]) & (colours.max(axis=0) < _UNCLIPPED[1])
        brightness = np.square(np.minimum(colours.mean(axis=0) / _WELL_LIT, 1))
        trust = thumbnail.voters * brightness * np.where(is_sound, 1, _CLIPPED_TRUST)
        return cls(along, across, logarithms[1], trust)


def sensed(light: np.ndarray) -> np.ndarray:
    """The sensor's logarithms for (3, N) linear sRGB."""
    return np.log(mix(_SRGB_TO_SENSOR, USUAL_TONE.encode(light.clip(0))) + _NOISE)


def coordinates(logarithms: np.ndarray, direction: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """How far colours lie along `direction` and across it. A step as large as `WARMER` measures 1."""
    red, blue = direction[[0, 2]] - direction[1]
    scale = np.hypot(red, blue) * np.linalg.norm(WARMER)
    redness, blueness = logarithms[0] - logarithms[1], logarithms[2] - logarithms[1]
    return (red * redness + blue * blueness) / scale, (blue * redness - red * blueness) / scale


def evened(thumbnail: Thumbnail, warmth: np.ndarray, tone: Tone) -> Thumbnail:
    """The thumbnail without the `warmth` that each cell's light has."""
    colours = thumbnail.colours
    even = SRGB_CURVE.encode(tone.decode(_without_warmth(thumbnail, warmth, tone).clip(0, 1)))
    return replace(thumbnail, colours=np.where(thumbnail.voters, even.reshape(colours.shape), colours))


def sensed_after(matrix: np.ndarray, thumbnail: Thumbnail, warmth: np.ndarray, tone: Tone) -> np.ndarray:
    """The sensor's (3, H, W) logarithms, once the cells are evened and the `matrix` has mended them."""
    on_sensor = mix(_SRGB_TO_SENSOR @ matrix, _without_warmth(thumbnail, warmth, tone))
    return np.log(on_sensor.clip(0) + _NOISE).reshape(thumbnail.colours.shape)


def _without_warmth(thumbnail: Thumbnail, warmth: np.ndarray, tone: Tone) -> np.ndarray:
    on_sensor = mix(_SRGB_TO_SENSOR, tone.encode(SRGB_CURVE.decode(thumbnail.colours.reshape(3, -1))))
    return mix(SENSOR_TO_SRGB, on_sensor * np.exp(-WARMER[:, None] * warmth.ravel()))


def steps(planes: np.ndarray) -> np.ndarray:
    """(H, W, ...) to (pairs, ...): the change to the next cell down, and then to the next across."""
    return np.concatenate([np.diff(planes, axis=axis).reshape(-1, *planes.shape[2:]) for axis in (0, 1)])


def lesser_of_pairs(plane: np.ndarray) -> np.ndarray:
    """In the order of `steps`."""
    down, across = np.minimum(plane[1:], plane[:-1]), np.minimum(plane[:, 1:], plane[:, :-1])
    return np.concatenate([down.ravel(), across.ravel()])
