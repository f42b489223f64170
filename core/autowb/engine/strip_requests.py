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
        result = self._corrections[slot].apply(pixels, space=self._layout.space, window=window)
        if mask is not None:
            self._layout.blend(pixels, result, mask)
        return {}, [self._layout.data(result)]

    def split(self, slot: str, into: list[str]) -> tuple[dict[str, Any], list[np.ndarray]]:
        """Put the uniform corrections for the main light and for the second `into` two slots."""
        self._corrections.update(zip(into, self._corrections[slot].parts(), strict=True))
        return {}, []

    def second_share(
        self, slot: str, width: int, window: list[int]
    ) -> tuple[dict[str, Any], list[np.ndarray]]:
        """How much of the second light each pixel of the last strip has, in single floats."""
        pixels = self._strip[0]
        share = self._corrections[slot].second_share(pixels, space=self._layout.space, window=window)
        return {}, [share.astype(np.float32, copy=False)]
