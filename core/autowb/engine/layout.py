"""How the host's bytes hold pixels."""

from dataclasses import dataclass, replace

import numpy as np

from ..colour import hdr_curves
from ..colour.curves import LINEAR, SRGB_CURVE
from ..colour.pixels import to_planes, to_stored
from ..colour.space import SRGB, Space
from ..errors import Error, Message
from ..sampling.grid import centres

_LARGEST_UINT32 = 2**32 - 1


@dataclass(frozen=True)
class Layout:
    dtype: str
    channels: int
    space: Space
    orientation: int = 1  # EXIF's
    has_spare_channel: bool = False  # the fourth is no opacity

    def as_seen(self, pixels: np.ndarray) -> np.ndarray:
        """Upright, and without a channel that is no part of the picture."""
        if self.orientation != 1:
            from ..containers.turning import turned  # late, since a layer never needs that package

            pixels = np.ascontiguousarray(turned(pixels, self.orientation))
        return pixels[..., :3] if self.has_spare_channel else pixels

    def pixels(self, data: bytes | memoryview, width: int) -> np.ndarray:
        pixels = np.frombuffer(data, self.dtype).reshape(-1, width, self.channels)
        return pixels / _LARGEST_UINT32 if self.dtype == "uint32" else pixels

    def data(self, pixels: np.ndarray) -> np.ndarray:
        if self.dtype == "uint32":
            return np.rint(pixels.clip(0, 1) * _LARGEST_UINT32).astype(np.uint32)
        return pixels

    def blend(self, old: np.ndarray, new: np.ndarray, mask: np.ndarray) -> None:
        """Fade `new` into `old` where the 8-bit mask is below full, in linear light."""
        np.copyto(new, old, where=(mask == 0)[..., None])
        partly = (mask > 0) & (mask < 255)
        if partly.any():
            with np.errstate(all="ignore"):
                before, after = (self.space.curve.decode(to_planes(each[partly])) for each in (old, new))
                mixed = self.space.curve.encode(before + (after - before) * (mask[partly] / 255))
                new[partly, :3] = to_stored(mixed, new.dtype).T


@dataclass(frozen=True, kw_only=True)
class HdrLayout(Layout):
    """Whole numbers in PQ or HLG, which are corrected as linear floats."""

    transfer: int
    light: np.ndarray
    headroom: float

    @classmethod
    def fitting(cls, plain: Layout, transfer: int, sample: bytes) -> "HdrLayout":
        light, headroom = hdr_curves.light_table(plain.pixels(sample, 1), transfer)
        return cls(**vars(plain), transfer=transfer, light=light, headroom=headroom)

    def pixels(self, data: bytes | memoryview, width: int) -> np.ndarray:
        stored = super().pixels(data, width)
        pixels = self.light[stored]
        pixels[..., 3:] = stored[..., 3:] / (len(self.light) - 1)
        return pixels

    def data(self, pixels: np.ndarray) -> np.ndarray:
        signal = pixels.astype(np.float64)
        signal[..., :3] = hdr_curves.signal_of(signal[..., :3], self.transfer, self.headroom)
        return np.rint(signal.clip(0, 1) * (len(self.light) - 1)).astype(self.dtype)


def space_of(profile: bytes, encoding: str) -> tuple[Space, str]:
    """The space of pixels whose `encoding` is `linear`, `srgb` or `profile`, and a note for the user."""
    try:
        space, note = Space.from_icc(profile), ""
    except Error as error:
        space, note = SRGB, Message("{error}, so it is taken as sRGB", error=error.message)
    return replace(space, curve={"linear": LINEAR, "srgb": SRGB_CURVE}.get(encoding, space.curve)), note


def mask_for(pixels: np.ndarray, mask: bytes | None) -> np.ndarray | None:
    """A mask has one row for each row of pixels, but may be wider: hosts need not pick columns."""
    if mask is None:
        return None
    rows = np.frombuffer(mask, np.uint8).reshape(len(pixels), -1)
    return rows if rows.shape[1] == pixels.shape[1] else rows[:, centres(rows.shape[1], pixels.shape[1])]
