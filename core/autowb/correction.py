"""A finished estimate: small, immutable, and able to correct any picture."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from . import correction_format
from .applying import cube, pieces
from .applying.formula import Formula
from .colour.curves import LINEAR, SRGB_CURVE
from .colour.pixels import check_pixels, warn_of_unscaled_floats
from .colour.space import Space, chosen_space
from .errors import Error


@dataclass(frozen=True)
class Correction:
    """Made by `autowb.estimate` or `Correction.from_json`."""

    method: str
    illuminant: tuple[float, ...]  # the light that was found, in the picture's linear RGB; green is 1
    gains: tuple[float, ...]  # what the picture's average colour is multiplied by, in linear light
    temperature: float  # kelvin
    tint: float  # negative is green, positive magenta
    formula: Formula = field(repr=False)
    space: Space = field(repr=False)  # of the picture that was measured
    linear: bool = field(repr=False)
    _details: tuple[tuple[str, Any], ...] = field(repr=False)

    @property
    def details(self) -> dict[str, Any]:
        """What is particular to the method, such as its mode or its number of iterations."""
        return dict(self._details)

    @property
    def is_identity(self) -> bool:
        return self.formula.is_identity

    def apply(
        self,
        pixels: np.ndarray,
        *,
        linear: bool | None = None,
        space: Space | None = None,
        out: np.ndarray | None = None,
        threads: int | None = None,
    ) -> np.ndarray:
        """The corrected pixels, in the same shape and dtype.

        The pixels are taken to be like those that were measured, unless `linear` or `space` says
        otherwise. `out` receives the result, and may be `pixels` itself.
        """
        pixels = check_pixels(pixels)
        if threads is not None and (not isinstance(threads, int) or threads < 1):
            raise Error(f"threads must be a whole number from 1 up, but is {threads!r}")
        if out is None:
            out = np.empty(pixels.shape, pixels.dtype)
        elif not isinstance(out, np.ndarray) or (out.shape, out.dtype) != (pixels.shape, pixels.dtype):
            raise Error(f"out must be an array like the pixels: shape {pixels.shape}, dtype {pixels.dtype}")
        elif not out.flags.writeable:
            raise Error("out is read-only; pass a writable array, or leave out unset")
        elif np.may_share_memory(pixels, out) and pixels.__array_interface__ != out.__array_interface__:
            pixels = pixels.copy()
        space = self._space_for(space, linear)
        warn_of_unscaled_floats(pixels, space.curve)
        if self.is_identity:
            out[...] = pixels
        else:
            pieces.correct(self.formula, space, pixels, out, threads)
        return out

    def _space_for(self, space: Space | None, linear: bool | None) -> Space:
        if space is not None:
            return chosen_space(space, bool(linear))
        if linear is False and self.space.curve == LINEAR:
            return replace(self.space, curve=SRGB_CURVE)
        return chosen_space(self.space, self.linear if linear is None else linear)

    def to_dict(self) -> dict[str, Any]:
        """The stored form; see docs/correction-format.md."""
        return correction_format.write(vars(self))

    def to_json(self, indent: int | None = 2) -> str:
        return json.dumps(self.to_dict(), indent=indent)

    def to_cube(self, size: int = cube.USUAL_SIZE, *, space: Space | None = None) -> str:
        """The text of a .cube table, for video editors.

        It takes and gives encoded values in `space`: by default the measured picture's, with sRGB's
        curve if that picture held linear light.
        """
        return cube.cube_text(self.formula, self._space_for(space, False), size, f"autowb {self.method}")

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Correction":
        return cls(**correction_format.read(data))

    @classmethod
    def from_json(cls, text: str | bytes) -> "Correction":
        try:
            data = json.loads(text.lstrip("\ufeff") if isinstance(text, str) else text)
        except (ValueError, TypeError, RecursionError) as error:
            raise Error(f"the correction is not valid JSON ({error}); {correction_format.CURE}") from None
        return cls.from_dict(data)
