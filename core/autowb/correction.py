"""A finished estimate: small, immutable, and able to correct any picture."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from . import correction_format
from .applying import cube, one_light, two_lights
from .applying.formula import Formula
from .applying.shading import Shading
from .applying.share_map import ShareMap, Window
from .colour.curves import LINEAR, SRGB_CURVE
from .colour.pixels import check_pixels, warn_of_unscaled_floats
from .colour.space import Space, chosen_space
from .errors import Error


@dataclass(frozen=True)
class Correction:
    """Made by `autowb.estimate` or `Correction.from_json`.

    >>> import autowb
    >>> orange = np.full((8, 8, 3), (180, 150, 110), np.uint8)
    >>> fix = Correction.from_json(autowb.estimate(orange, "gray-world").to_json())
    >>> fix.apply(orange[:1, :1]).tolist()
    [[[150, 150, 150]]]
    """

    method: str
    illuminant: tuple[float, ...]  # the light that was found, in the picture's linear RGB; green is 1
    gains: tuple[float, ...]  # what the picture's average colour is multiplied by, before `brighten`
    temperature: float  # kelvin
    tint: float  # negative is green, positive magenta
    formula: Formula = field(repr=False)
    space: Space = field(repr=False)  # of the picture that was measured
    linear: bool = field(repr=False)
    _details: tuple[tuple[str, Any], ...] = field(repr=False)
    # With two lights, the fields above are the main light's.
    _second: "Correction | None" = field(default=None, repr=False)
    _shares: ShareMap | None = field(default=None, repr=False)
    _shading: Shading | None = field(default=None, repr=False)  # evens out the light, after the formula

    @property
    def details(self) -> dict[str, Any]:
        """What is particular to the method, such as its mode or its number of iterations."""
        return dict(self._details)

    @property
    def is_identity(self) -> bool:
        return self.formula.is_identity and not self.varies

    @property
    def varies(self) -> bool:
        """True if it differs from place to place, and so fits only the scene that was measured."""
        return self._second is not None or self._shading is not None

    def parts(self) -> tuple["Correction", "Correction"]:
        """The uniform corrections for the main light and the second. With one light, both are its own."""
        if self._second is None:
            uniform = self if self._shading is None else replace(self, _shading=None)
            return uniform, uniform
        return replace(self, _second=None, _shares=None, _shading=None), self._second

    def second_share(
        self,
        pixels: np.ndarray,
        *,
        linear: bool | None = None,
        space: Space | None = None,
        window: Sequence[int] | None = None,
    ) -> np.ndarray:
        """H×W floats from 0 to 1: how much of the second part each of the uncorrected pixels takes."""
        pixels = check_pixels(pixels)
        place = Window.checked(window, pixels)
        if self._shares is None:
            return np.zeros(pixels.shape[:2], np.float32)
        return two_lights.second_share(self._shares, self._space_for(space, linear), pixels, place)

    def apply(
        self,
        pixels: np.ndarray,
        *,
        linear: bool | None = None,
        space: Space | None = None,
        out: np.ndarray | None = None,
        threads: int | None = None,
        window: Sequence[int] | None = None,
    ) -> np.ndarray:
        """The corrected pixels, in the same shape and dtype.

        Parameters:
            pixels: as for `autowb.estimate`.
            linear, space: how they are stored, if that differs from the picture that was measured.
            out: an array like the pixels, or the pixels themselves, to receive the result.
            threads: how many to use; by default, one for each core.
            window: (left, top, full_width, full_height), if the pixels are a part of the picture.
                Only a correction that `varies` needs it.
        Raises: Error, for a bad array, window or number of threads.
        """
        pixels = check_pixels(pixels)
        place = Window.checked(window, pixels)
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
        if self._second is not None and self._shares is not None:
            formulas = self.formula, self._second.formula
            two_lights.correct(formulas, self._shares, space, pixels, out, place, threads)
        elif self.formula.is_identity:
            out[...] = pixels
        else:
            one_light.correct(self.formula, space, pixels, out, threads)
        if self._shading is not None:
            self._shading.lift(out, space, place, threads)
        return out

    def _space_for(self, space: Space | None, linear: bool | None) -> Space:
        if space is not None:
            return chosen_space(space, bool(linear))
        if linear is False and self.space.curve == LINEAR:
            return replace(self.space, curve=SRGB_CURVE)
        return chosen_space(self.space, self.linear if linear is None else linear)

    def to_dict(self) -> dict[str, Any]:
        """The stored form; see docs/reference/correction-format.md."""
        return correction_format.write(vars(self))

    def to_json(self, indent: int | None = 2) -> str:
        """`to_dict` as text; with an `indent` of None, on one line."""
        return json.dumps(self.to_dict(), indent=indent)

    def to_cube(self, size: int = cube.USUAL_SIZE, *, space: Space | None = None) -> str:
        """The text of a .cube table, for video editors.

        It takes and gives encoded values in `space`: by default the measured picture's, with sRGB's
        curve if that picture held linear light. `size` is the number of steps along each side.

        Raises: Error, for a size out of range, or a correction that `varies`.
        """
        if self.varies:
            raise Error(
                "this correction differs from place to place, which a .cube table cannot hold; "
                "use a method for one light, such as auto"
            )
        return cube.cube_text(self.formula, self._space_for(space, False), size, f"autowb {self.method}")

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Correction":
        """From what `to_dict` gave, in any release. Raises `Error`, which names a damaged field."""
        fields = correction_format.read(data)
        second = correction_format.read_second(data)
        if second is None:
            return cls(**fields)
        light, shares = second
        return cls(
            **fields, _second=cls(**{**fields, **light, "_details": (), "_shading": None}), _shares=shares
        )

    @classmethod
    def from_json(cls, text: str | bytes) -> "Correction":
        """From what `to_json` gave, in any release. Raises `Error`, which names a damaged field."""
        try:
            data = json.loads(text.lstrip("\ufeff") if isinstance(text, str) else text)
        except (ValueError, TypeError, RecursionError) as error:
            raise Error(
                "the correction is not valid JSON ({error}); {cure}",
                error=str(error),
                cure=correction_format.CURE,
            ) from None
        return cls.from_dict(data)
