"""The requests that correct a picture at full size, one strip at a time."""

from typing import Any

import numpy as np

from ..correction import Correction
from .layout import Layout, mask_for


class StripRequests:
    _layout: Layout
    _corrections: dict[str, Correction]
    _strip: tuple[np.ndarray, np.ndarray | None]

    def apply(
        self,
        data: np.ndarray | None = None,
        mask: np.ndarray | None = None,
        *,
        slot: str,
        width: int,
        window: list[int] | None = None,
    ) -> tuple[dict[str, Any], list[np.ndarray]]:
        """Correct one strip. Without data, the last strip serves again."""
        if data is not None:
            pixels = self._layout.pixels(data, width)
            self._strip = pixels, mask_for(pixels, mask)
        pixels, mask = self._strip
        result = self._corrections[slot].apply(pixels, space=self._layout.space)
        if mask is not None:
            self._layout.blend(pixels, result, mask)
        return {}, [self._layout.data(result)]
