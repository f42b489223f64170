"""An RGB colour space: its primaries and its encoding curve."""

from dataclasses import dataclass, replace

import numpy as np

from ..errors import Error
from . import colorimetry, icc
from .colorimetry import IDENTITY, XYZ_FROM_SRGB, Chromaticity, Matrix
from .curves import LINEAR, SRGB_CURVE, Curve, Power
from .pixels import check_pixels, full_scale, to_planes

_DISPLAY_PIECE = 1 << 15  # pixels that fit the cache
# Profiles round their numbers, so the many sRGB profiles differ by about this much.
_SAME_PRIMARIES = 2e-3


@dataclass(frozen=True)
class Space:
    """An RGB colour space. `to_srgb` takes its linear RGB to linear sRGB, and white to white.

    >>> Space().to_linear_srgb(np.full((1, 1, 3), 128, np.uint8)).astype(float).round(3).tolist()
    [[[0.216, 0.216, 0.216]]]
    """

    to_srgb: Matrix = IDENTITY
    curve: Curve = SRGB_CURVE

    @classmethod
    def from_icc(cls, profile: bytes) -> "Space":
        """The space of an ICC profile.

        Parameters: profile, the bytes of a matrix profile for RGB, such as a `Picture` holds.
        Raises: Error, for a damaged profile or one of any other kind.

        >>> from PIL import ImageCms
        >>> Space.from_icc(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()).to_srgb[0]
        (1.0, 0.0, 0.0)
        """
        return cls._from_xyz(*icc.read(profile))

    @classmethod
    def from_chromaticities(
        cls,
        red: Chromaticity,
        green: Chromaticity,
        blue: Chromaticity,
        white: Chromaticity,
        gamma: float | None = None,
    ) -> "Space":
        """A space from its chromaticities.

        Parameters: red, green, blue and white, each CIE (x, y); gamma, from 0.1 to 10, or None for sRGB's.
        Raises: Error, if they make no colour space.

        >>> adobe = Space.from_chromaticities((0.64, 0.33), (0.21, 0.71), (0.15, 0.06), (0.3127, 0.329), 2.2)
        >>> adobe.luminance.round(2).tolist()
        [0.3, 0.63, 0.08]
        """
        if gamma is not None and not 0.1 <= gamma <= 10:
            raise Error(f"gamma must be from 0.1 to 10, but is {gamma}")
        try:
            with np.errstate(all="ignore"):
                to_xyz = colorimetry.xyz_from_rgb([red, green, blue], white)
        except np.linalg.LinAlgError:
            to_xyz = np.zeros((3, 3))
        return cls._from_xyz(to_xyz, SRGB_CURVE if gamma is None else LINEAR if gamma == 1 else Power(gamma))

    @classmethod
    def _from_xyz(cls, to_xyz: np.ndarray, curve: Curve) -> "Space":
        cones, white = colorimetry.CONES_FROM_XYZ["bradford"], to_xyz.sum(axis=1)
        if not np.isfinite(to_xyz).all() or abs(np.linalg.det(to_xyz)) < 1e-4 or (cones @ white).min() <= 0:
            raise Error("these primaries and white do not make a colour space")
        adapted = colorimetry.von_kries(cones, white, XYZ_FROM_SRGB.sum(axis=1)) @ to_xyz
        to_srgb = np.linalg.solve(XYZ_FROM_SRGB, adapted)
        return cls(IDENTITY if same_primaries(to_srgb, IDENTITY) else colorimetry.frozen(to_srgb), curve)

    @property
    def to_xyz(self) -> np.ndarray:
        """Linear RGB to CIE XYZ, with white at D65."""
        return XYZ_FROM_SRGB @ np.array(self.to_srgb)

    @property
    def luminance(self) -> np.ndarray:
        """Each linear channel's share of luminance."""
        return self.to_xyz[1]

    def as_linear(self) -> "Space":
        """The same primaries, for pixels that hold linear light."""
        return replace(self, curve=LINEAR)

    def to_linear_srgb(self, pixels: np.ndarray) -> np.ndarray:
        """H×W×3 floats, unclipped. Alpha is left out."""
        pixels = check_pixels(pixels)
        with np.errstate(all="ignore"):
            light = colorimetry.mix(np.array(self.to_srgb), self.curve.decode(to_planes(pixels)))
        return light.T.reshape(*pixels.shape[:2], 3)

    def to_display(self, pixels: np.ndarray) -> np.ndarray:
        """8-bit sRGB, with alpha if the pixels have it."""
        pixels = check_pixels(pixels)
        if self == SRGB and pixels.dtype == np.uint8:
            return pixels.copy()
        shown, channels = np.empty(pixels.shape, np.uint8), pixels.shape[-1]
        rows = max(_DISPLAY_PIECE // pixels.shape[1], 1)
        with np.errstate(all="ignore"):
            for top in range(0, len(pixels), rows):
                source, target = pixels[top : top + rows], shown[top : top + rows].reshape(-1, channels)
                light = np.moveaxis(self.to_linear_srgb(source), 2, 0).reshape(3, -1)
                planes = [*SRGB_CURVE.encode(light.clip(0, 1))]
                if channels == 4:
                    planes.append((source[..., 3].ravel() / np.float32(full_scale(source.dtype))).clip(0, 1))
                for index, plane in enumerate(planes):
                    plane[np.isnan(plane)] = 0
                    target[:, index] = np.rint(255 * plane)
        return shown


def same_primaries(first: Matrix | np.ndarray, second: Matrix | np.ndarray) -> bool:
    return bool(np.abs(np.subtract(first, second)).max() < _SAME_PRIMARIES)


def chosen_space(space: Space | None, linear: bool) -> Space:
    """The space that the arguments `space` and `linear` describe together."""
    if space is not None and not isinstance(space, Space):
        raise Error(f"space must be an autowb.Space (see Space.from_icc), but is a {type(space).__name__}")
    return (space or SRGB).as_linear() if linear else space or SRGB


SRGB = Space()
