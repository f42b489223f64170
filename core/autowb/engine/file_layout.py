"""From a file's pixels, which GIMP hands over as they are stored, to those that are corrected."""

from dataclasses import dataclass

import numpy as np

from ..colour.hdr_curves import HdrCoding
from ..containers import SplitFile
from ..containers.no_data import NoData
from ..containers.spaces import in_full_range
from ..containers.turning import turned
from .layout import Layout


@dataclass(frozen=True)
class FileLayout(Layout):
    file: SplitFile
    hdr: HdrCoding | None = None

    def as_seen(self, pixels: np.ndarray) -> np.ndarray:
        """Upright, and without what is no part of the picture."""
        pixels = turned(pixels, self.file.orientation).copy()
        if self.file.no_data is not None:
            NoData(pixels, self.file.no_data).hide(pixels)
        return pixels[..., :3] if self.file.has_spare_channel else pixels

    def pixels(self, data: bytes | memoryview, width: int) -> np.ndarray:
        pixels = super().pixels(data, width)
        if self.file.colour.is_video_range:
            pixels = in_full_range(pixels)
        return self.hdr.to_light(pixels) if self.hdr else pixels

    def data(self, pixels: np.ndarray, old: np.ndarray) -> np.ndarray:
        if self.file.no_data is not None:
            pixels = NoData(old, self.file.no_data).restored(pixels)
        return super().data(self.hdr.to_signal(pixels) if self.hdr else pixels, old)
