"""The value by which an aerial map or a satellite picture marks where it has no data (GDAL_NODATA)."""

import numpy as np

from ..colour.pixels import full_scale


class NoData:
    """Remembers which of these pixels have that value."""

    def __init__(self, pixels: np.ndarray, value: float) -> None:
        self.value, self._shape, self._dtype = value, pixels.shape, pixels.dtype
        with np.errstate(over="ignore"):
            self._marked = np.isnan(pixels[..., :3]) if np.isnan(value) else pixels[..., :3] == value
        # Among whole numbers, one channel at 0 or 255 is mostly just a shadow or a highlight.
        self._blank = self._marked.any(axis=2) if pixels.dtype.kind == "f" else self._marked.all(axis=2)
        self._old = pixels[self._blank]

    def hide(self, pixels: np.ndarray) -> None:
        """Make them black if they would pass for a colour, so that no method takes them for the scene."""
        if self.value > 0 and (self._dtype.kind == "f" or self.value < full_scale(self._dtype)):
            pixels[self._blank, :3] = 0

    def restored(self, corrected: np.ndarray) -> np.ndarray:
        """A copy with the marks as they were, and in which nothing else has come to look like one."""
        if (corrected.shape, corrected.dtype) != (self._shape, self._dtype):
            return corrected
        result = corrected.copy()
        if self._dtype.kind == "u" and 0 <= self.value <= full_scale(self._dtype):
            colours = result[..., :3]
            colours[(colours == self.value) & ~self._marked] = self.value - 1 if self.value else 1
        result[self._blank] = self._old
        return result
