"""Copies of the photos under review: a small one of each, and large ones of the latest few."""

import os
import tempfile
from typing import BinaryIO, NamedTuple

import numpy as np

from ..capture import Capture
from ..errors import Error
from ..sampling.grid import centres, grid_shape
from ..sampling.sample import Sample
from .layout import Layout
from .preview import Preview

_LARGE_ONES = 4


class _Place(NamedTuple):
    start: int
    shape: tuple[int, ...]
    dtype: np.dtype
    layout: Layout
    capture: Capture


class Thumbnails:
    """Each holds the very pixels of its photo's sample, so it serves to measure as well as to show.

    They wait in a temporary file, so that memory stays flat.
    """

    def __init__(self) -> None:
        self._file: BinaryIO | None = None
        self._places: dict[int, _Place] = {}
        self.large: dict[int, Preview] = {}

    def __contains__(self, photo: int) -> bool:
        return photo in self._places

    def add_large(self, photo: int, pixels: np.ndarray, layout: Layout) -> None:
        self.large[photo] = Preview(pixels, None, _plain(pixels, layout))
        self.large = dict(list(self.large.items())[-_LARGE_ONES:])

    def add(self, photo: int, pixels: np.ndarray, layout: Layout, capture: Capture) -> None:
        height, width = pixels.shape[:2]
        rows, columns = grid_shape(height, width)
        small = pixels[np.ix_(centres(height, rows), centres(width, columns))]
        try:
            self._file = self._file or tempfile.TemporaryFile(prefix="autowb-")  # noqa: SIM115
            start = self._file.seek(0, os.SEEK_END)
            self._file.write(small.tobytes())
            self._file.flush()
        except OSError as error:
            raise Error(
                "its thumbnail cannot be kept ({cause}); free some space on the disk", cause=error.strerror
            ) from error
        self._places[photo] = _Place(start, small.shape, small.dtype, _plain(small, layout), capture)

    def fine_enough(self, photo: int, side: int) -> Preview:
        """For a picture with this longer side, as far as there is such a copy."""
        is_too_small = max(self._places[photo].shape) < side
        return self.large[photo] if is_too_small and photo in self.large else self[photo]

    def sample_of(self, photo: int) -> Sample:
        return Sample.of(
            self[photo].pixels, None, self._places[photo].layout.space, self._places[photo].capture
        )

    def __getitem__(self, photo: int) -> Preview:
        assert self._file is not None
        place = self._places[photo]
        self._file.seek(place.start)
        data = self._file.read(int(np.prod(place.shape)) * place.dtype.itemsize)
        return Preview(np.frombuffer(data, place.dtype).reshape(place.shape), None, place.layout)


def _plain(pixels: np.ndarray, layout: Layout) -> Layout:
    """Without its file, and without an HDR photo's large table."""
    return Layout(pixels.dtype.name, pixels.shape[2], layout.space)
