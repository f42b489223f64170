"""The request for a gray card that lies at one place in every frame."""

import math

import numpy as np

from ..errors import Error
from ..sampling.sample import Sample
from .estimates import Estimates
from .layout import Layout


class CardRequests:
    _layout: Layout
    _measured: np.ndarray
    _sample: Sample
    _estimates: Estimates

    def measure_card(self, card: list[int], stored_size: tuple[int, int]) -> None:
        """Narrow the sample to the card: its left, top, width and height in the upright picture's pixels."""
        rows, columns = self._measured.shape[:2]  # which are upright already
        width, height = sorted(stored_size, reverse=columns > rows)
        left, top, across, down = card
        if left + across > width or top + down > height:
            raise Error(
                "the gray card lies outside this picture of {width}×{height} pixels; give another place",
                width=width,
                height=height,
            )
        mask = np.zeros((rows, columns), bool)
        mask[_cells(top, down, rows / height), _cells(left, across, columns / width)] = True
        self._sample = Sample.of(self._measured, mask, self._layout.space, self._sample.capture)
        self._estimates = Estimates(self._sample)


def _cells(start: int, length: int, scale: float) -> slice:
    """Those that lie wholly on the card, or else the one at its middle."""
    first, end = math.ceil(start * scale), math.floor((start + length) * scale)
    middle = math.floor((start + length / 2) * scale)
    return slice(first, end) if end > first else slice(middle, middle + 1)
