"""How the host's bytes hold pixels."""

from dataclasses import dataclass, replace

import numpy as np

from ..colour import icc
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

    def as_seen(self, pixels: np.ndarray) -> np.ndarray:
        return pixels

    def pixels(self, data: bytes | memoryview, width: int) -> np.ndarray:
        pixels = np.frombuffer(data, self.dtype).reshape(-1, width, self.channels)
        return pixels / _LARGEST_UINT32 if self.dtype == "uint32" else pixels

    def data(self, pixels: np.ndarray, old: np.ndarray) -> np.ndarray:
        """The corrected `pixels` of `old`, as the host holds them."""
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


def space_of(profile: bytes, encoding: str) -> tuple[Space, str]:
    """The space of pixels whose `encoding` is `linear`, `srgb` or `profile`, and a note for the user."""
    try:
        space, note = Space.from_icc(profile), icc.HDR_NOTE if icc.is_for_hdr(profile) else ""
    except Error as error:
        space, note = SRGB, Message("{error}, so it is taken as sRGB", error=error.message)
    return replace(space, curve={"linear": LINEAR, "srgb": SRGB_CURVE}.get(encoding, space.curve)), note


def mask_for(pixels: np.ndarray, mask: bytes | None) -> np.ndarray | None:
    """A mask has one row for each row of pixels, but may be wider: hosts need not pick columns."""
    if mask is None:
        return None
    rows = np.frombuffer(mask, np.uint8).reshape(len(pixels), -1)
    return rows if rows.shape[1] == pixels.shape[1] else rows[:, centres(rows.shape[1], pixels.shape[1])]
