"""Small copies of a folder's photos. They wait in a temporary file, so that memory stays flat."""

import os
import tempfile
from typing import BinaryIO, NamedTuple

import numpy as np

from ..errors import Error
from ..sampling.grid import centres, grid_shape
from .layout import Layout
from .preview import Preview


class _Place(NamedTuple):
    start: int
    shape: tuple[int, ...]
    dtype: np.dtype
    layout: Layout


class Thumbnails:
    """Each holds the very pixels of its photo's sample, so it serves to measure as well as to show."""

    def __init__(self) -> None:
        self._file: BinaryIO | None = None
        self._places: list[_Place] = []

    def add(self, pixels: np.ndarray, layout: Layout) -> None:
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
        plain = Layout(small.dtype.name, small.shape[2], layout.space)  # without an HDR photo's large table
        self._places.append(_Place(start, small.shape, small.dtype, plain))

    def __getitem__(self, photo: int) -> Preview:
        assert self._file is not None
        place = self._places[photo]
        self._file.seek(place.start)
        data = self._file.read(int(np.prod(place.shape)) * place.dtype.itemsize)
        return Preview(np.frombuffer(data, place.dtype).reshape(place.shape), None, place.layout)
