"""A small copy of the host's picture, to show corrections on."""

import numpy as np

from ..colour.pixels import full_scale, to_planes, to_stored
from ..correction import Correction
from ..looking.grid import centres
from .layout import Layout

_PICK_RADIUS = 2


class Preview:
    def __init__(self, pixels: np.ndarray, mask: np.ndarray | None, layout: Layout) -> None:
        self.pixels, self.mask, self.layout = pixels, mask, layout

    def resized(self, width: int, height: int) -> "Preview":
        """Each new pixel averages four spread over its cell: smooth enough, and quick."""
        rows, columns = centres(self.pixels.shape[0], 2 * height), centres(self.pixels.shape[1], 2 * width)
        with np.errstate(all="ignore"):
            fine = self.pixels.take(rows, axis=0).take(columns, axis=1).astype(np.float32)
            mean = (fine[::2, ::2] + fine[::2, 1::2] + fine[1::2, ::2] + fine[1::2, 1::2]) / 4
            pixels = to_stored(mean / full_scale(self.pixels.dtype), self.pixels.dtype)
        mask = None if self.mask is None else self.mask[np.ix_(rows[::2], columns[::2])]
        return Preview(pixels, mask, self.layout)

    def shown(self, correction: Correction | None) -> np.ndarray:
        """8-bit sRGB, with alpha if the picture has it."""
        pixels = self.pixels
        if correction is not None:
            pixels = correction.apply(pixels, space=self.layout.space)
            if self.mask is not None:
                self.layout.blend(self.pixels, pixels, self.mask)
        return self.layout.space.to_display(pixels)

    def light_at(self, x: int, y: int) -> list[float] | None:
        """The linear colour around a point, or None where nothing shows."""
        patch = self.pixels[
            max(y - _PICK_RADIUS, 0) : y + _PICK_RADIUS + 1, max(x - _PICK_RADIUS, 0) : x + _PICK_RADIUS + 1
        ]
        with np.errstate(all="ignore"):
            light = self.layout.space.curve.decode(to_planes(patch))
        shows = np.isfinite(light).all(axis=0) & (patch[..., 3:] > 0).all(axis=-1).ravel()
        return light[:, shows].mean(axis=1).clip(0).tolist() if shows.any() else None
