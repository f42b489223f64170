"""The requests with which a dialog shows corrections on small copies of the picture."""

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..colour.differences import mean_difference
from ..colour.space import SRGB
from ..correction import Correction
from .layout import Layout, mask_for
from .preview import WHOLE, Patch, Preview


class PreviewRequests:
    _layout: Layout
    _corrections: dict[str, Correction]
    _previews: dict[str, Preview]

    def keep_preview(
        self,
        data: bytes,
        mask: bytes | None = None,
        *,
        name: str,
        width: int,
        size: tuple[int, int],
        place: tuple[float, ...] = WHOLE,
    ) -> None:
        """Keep these pixels at `size`. `place` is where they lie in the measured area; see `Preview`."""
        pixels = self._layout.pixels(data, width)
        self._previews[name] = Preview(pixels, mask_for(pixels, mask), self._layout, place).resized(*size)

    def show(self, preview: str, slot: str | None, coarseness: int = 1) -> bytes:
        """8-bit sRGB. A draft works out one pixel in `coarseness` each way."""
        correction = None if slot is None else self._corrections[slot]
        return self._previews[preview].shown(correction, coarseness).tobytes()

    def where_falls(self, preview: str, slot: str, second: bool) -> bytes:
        """Like `show`, hatched where the other light falls."""
        return self._previews[preview].where_falls(self._corrections[slot], second).tobytes()

    def patch(self, preview: str) -> Patch | None:
        return self._previews[preview].patch()

    def mean_colour(self, preview: str, slot: str | None) -> bytes:
        """What `show` gives, averaged to one pixel without alpha."""
        shown = self._previews[preview].shown(None if slot is None else self._corrections[slot])
        shows = (shown[..., 3:] > 0).all(axis=-1)
        mean = SRGB.to_linear_srgb(shown)[shows].sum(axis=0) / max(shows.sum(), 1)
        return np.rint(255 * SRGB_CURVE.encode(mean[:, None])).astype(np.uint8).tobytes()

    def difference(self, preview: str, *slots: str) -> float:
        """The mean CIEDE2000 between two corrections' results, where the picture shows."""
        first, second = (self._previews[preview].shown(self._corrections[slot]) for slot in slots)
        shows = (first[..., 3:] > 0).all(axis=-1)
        if not shows.any():
            return 0.0
        lights = (SRGB.to_linear_srgb(each)[shows] for each in (first, second))
        return mean_difference(*lights, match_brightness=False)
