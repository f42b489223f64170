"""Evens out uneven light, as a flat-field correction does: a smooth map of gains on encoded values."""

from dataclasses import dataclass

import numpy as np

from ..colour.colorimetry import Matrix, frozen
from ..colour.curves import LINEAR, SRGB_CURVE
from ..colour.pixels import to_planes, to_stored
from ..colour.space import Space
from . import pieces
from .share_map import Window

KNEE = 0.965  # encoded; what is lifted beyond it eases into white
MOST_GAIN = 4


@dataclass(frozen=True)
class Shading:
    channels: tuple[Matrix, ...]  # grids of gains from 1 up, whose outer nodes lie on the picture's edges

    @classmethod
    def of(cls, gains: np.ndarray) -> "Shading":
        return cls(tuple(frozen(each) for each in gains.clip(1, MOST_GAIN).round(4)))

    def lift(self, pixels: np.ndarray, space: Space, window: Window, threads: int | None) -> None:
        """Changes the pixels in place."""
        gains = np.array(self.channels, np.float32)
        height, width = pixels.shape[:2]
        down = _node_weights(np.arange(height) + window.top, window.full_height, gains.shape[1])
        lines = gains @ _node_weights(np.arange(width) + window.left, window.full_width, gains.shape[2]).T
        curve = SRGB_CURVE if space.curve == LINEAR else LINEAR

        def lift_piece(piece: pieces.Piece) -> None:
            source = pixels[piece]
            here = (down[piece[0]] @ lines[..., piece[1]]).reshape(3, -1)
            values = curve.encode(to_planes(source))
            lifted = curve.decode(eased(values * here, here, KNEE))
            for channel, plane in enumerate(to_stored(lifted, source.dtype).reshape(3, *source.shape[:2])):
                np.copyto(source[..., channel], plane, where=np.isfinite(plane))

        pieces.for_each(lift_piece, pixels, threads)


def eased(lifted: np.ndarray, top: np.ndarray, knee: float) -> np.ndarray:
    """Bends the values above `knee` so that `top`, which white has been lifted to, is white again."""
    result = lifted.copy()
    bright = lifted > knee
    values, tops = lifted[bright], np.broadcast_to(top, lifted.shape)[bright].clip(1)
    above = np.minimum(values, tops) - knee
    bend = 1 / (1 - knee) - 1 / (tops - knee)
    result[bright] = knee + above / (1 + bend * above) + (values / tops - 1).clip(0)
    return result


def _node_weights(places: np.ndarray, length: int, nodes: int) -> np.ndarray:
    """(pixels, nodes), for straight lines between the nodes. The edges go on outside."""
    at = (places.clip(0, length - 1) + 0.5) * (nodes - 1) / length
    return np.asarray((1 - np.abs(at[:, None] - np.arange(nodes))).clip(0), np.float32)
