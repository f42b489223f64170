"""A small copy of the host's picture, to show corrections on."""

from dataclasses import dataclass, replace
from typing import TypedDict

import numpy as np

from ..colour.pixels import full_scale, to_planes, to_stored
from ..correction import Correction
from ..sampling.grid import centres
from .layout import Layout

WHOLE = (0.0, 0.0, 1.0, 1.0)
_NEARLY_BLACK, _NEARLY_BLOWN = 0.02, 0.93  # linear light: the sRGB codes 39 and 247
_PARTLY, _ROUNDING = 0.3, 1e-4
_HATCH_PERIOD, _HATCH_CODES = 8, (40, 110)  # it shows on a dark picture as on a light one
_HATCH_COVER, _HATCH_SHARES = 0.85, (0.3, 0.7)  # it fades in between these shares of the other light


class Patch(TypedDict):
    light: list[float]  # the mean, in linear light
    flaw: str  # `dark` or `blown`, if that cannot be trusted


@dataclass(frozen=True, eq=False)
class Preview:
    pixels: np.ndarray
    mask: np.ndarray | None
    layout: Layout
    place: tuple[float, ...] = WHOLE  # left, top, width and height, in shares of the measured area

    def resized(self, width: int, height: int) -> "Preview":
        """Each new pixel averages four spread over its cell: smooth enough, and quick."""
        if self.pixels.shape[:2] == (height, width):
            return self
        rows, columns = centres(self.pixels.shape[0], 2 * height), centres(self.pixels.shape[1], 2 * width)
        with np.errstate(all="ignore"):
            fine = self.pixels.take(rows, axis=0).take(columns, axis=1).astype(np.float32)
            mean = (fine[::2, ::2] + fine[::2, 1::2] + fine[1::2, ::2] + fine[1::2, 1::2]) / 4
            pixels = to_stored(mean / full_scale(self.pixels.dtype), self.pixels.dtype)
        mask = None if self.mask is None else self.mask[np.ix_(rows[::2], columns[::2])]
        return replace(self, pixels=pixels, mask=mask)

    def shown(self, correction: Correction | None, coarseness: int = 1) -> np.ndarray:
        """8-bit sRGB, with alpha if the picture has it."""
        if coarseness > 1:
            return self._draft(correction, coarseness)
        pixels = self.pixels
        if correction is not None:
            pixels = correction.apply(pixels, space=self.layout.space, window=self._window())
            if self.mask is not None:
                self.layout.blend(self.pixels, pixels, self.mask)
        return self.layout.space.to_display(pixels)

    def where_falls(self, correction: Correction, second: bool) -> np.ndarray:
        """Like `shown`, but hatched where the other of the two lights prevails."""
        shown = self.shown(correction).copy()
        share = correction.second_share(self.pixels, space=self.layout.space, window=self._window())
        cover = np.interp(1 - share if second else share, _HATCH_SHARES, (0, _HATCH_COVER))[..., None]
        diagonals = np.add.outer(*(np.arange(length) for length in share.shape))
        hatch = np.take(_HATCH_CODES, diagonals % _HATCH_PERIOD < 2)[..., None]
        shown[..., :3] = np.rint(shown[..., :3] * (1 - cover) + hatch * cover)
        return shown

    def _draft(self, correction: Correction | None, step: int) -> np.ndarray:
        mask = None if self.mask is None else self.mask[::step, ::step]
        coarse = replace(self, pixels=self.pixels[::step, ::step].copy(), mask=mask).shown(correction)
        height, width = self.pixels.shape[:2]
        return coarse.repeat(step, axis=1)[:, :width].repeat(step, axis=0)[:height]

    def _window(self) -> tuple[int, int, int, int]:
        left, top, across, down = self.place
        height, width = self.pixels.shape[:2]
        full_width, full_height = max(round(width / across), 1), max(round(height / down), 1)
        return round(left * full_width), round(top * full_height), full_width, full_height

    def patch(self) -> Patch | None:
        """The whole of it as one colour, or None where nothing shows."""
        with np.errstate(all="ignore"):
            light = self.layout.space.curve.decode(to_planes(self.pixels))
        light = light[:, np.isfinite(light).all(axis=0) & (self.pixels[..., 3:] > 0).all(axis=-1).ravel()]
        if not light.size:
            return None
        mean, peaks = light.mean(axis=1).clip(0), light.max(axis=0)
        near_top = (peaks >= _NEARLY_BLOWN) & (peaks <= 1 + _ROUNDING)  # HDR goes on past 1
        is_dark = self.layout.space.luminance @ mean < _NEARLY_BLACK
        flaw = "dark" if is_dark else "blown" if near_top.mean() > _PARTLY else ""
        return Patch(light=mean.tolist(), flaw=flaw)
