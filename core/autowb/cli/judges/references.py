"""Score the corrected picture against one that is known to be right."""

import math
from pathlib import Path

import numpy as np

from ... import Correction, Error
from ...batch import Settings
from ...colour.differences import mean_difference
from ...files import Picture
from ..inputs import find_inputs
from ..matching import ByName
from .base import Scoring

_SAMPLE_PIXELS = 50_000


class References:
    measure = "CIEDE2000 to the reference, at equal brightness"

    def __init__(self, place: str, recursive: bool, settings: Settings) -> None:
        found = find_inputs([place], recursive)
        if not found.sources or not found.sources[0].path.exists():
            raise Error(f"--against {place}: there are no reference pictures; check the name")
        self._only = found.sources[0].path if found.is_single else None
        self._paths = ByName(((str(source.relative), source.path) for source in found.sources), place)
        self._settings = settings

    def prepare(self, path: Path, picture: Picture) -> Scoring:
        reference = self._read(self._only or self._paths.find(path))
        height, width = picture.upright.shape[:2]
        if (shape := reference.upright.shape[:2]) != (height, width):
            raise Error(f"it is {width}x{height} but its reference is {shape[1]}x{shape[0]}; use one size")

        step = max(1, math.isqrt(height * width // _SAMPLE_PIXELS))
        sample, wanted = picture.upright[::step, ::step], reference.upright[::step, ::step]
        usable = np.ones(sample.shape[:2], bool)
        for pixels in sample, wanted:
            usable &= np.isfinite(pixels).all(axis=2) & (pixels[..., 3:] > 0).all(axis=2)
        if not usable.any():
            raise Error("it has no visible pixel in common with its reference; leave it out")
        sample = sample[usable][None, :, :3]
        truth = reference.space.to_linear_srgb(wanted[usable][None, :, :3])

        def error(correction: Correction | None) -> float:
            result = sample if correction is None else correction.apply(sample)
            return mean_difference(picture.space.to_linear_srgb(result), truth)

        return Scoring(error)

    def _read(self, path: Path) -> Picture:
        try:
            reference = self._settings.read(path)
        except Error as error:
            raise Error(f"its reference {path}: {error}") from error
        if reference.is_gray:
            raise Error(f"its reference {path} is a gray picture; save that as RGB")
        return reference
