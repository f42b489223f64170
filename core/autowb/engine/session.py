"""The requests that a host can make. Each public method is one; binary parts come first."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np

from ..api import estimate_from, methods
from ..applying.formula import Formula
from ..colour.colorimetry import frozen
from ..colour.curves import LINEAR, SRGB_CURVE
from ..correction import Correction
from ..looking.sample import Sample
from ..shaping.matrix_fit import nearest_matrix
from .filter_requests import FilterRequests
from .layout import Layout, mask_for, space_of
from .preview import Preview
from .strip_requests import StripRequests

Reply = tuple[dict[str, Any], list[np.ndarray]]


class Session(FilterRequests, StripRequests):
    """One picture at a time, and any number of corrections in named slots."""

    _layout: Layout
    _sample: Sample

    def __init__(self) -> None:
        self._corrections: dict[str, Correction] = {}
        self._previews: dict[str, Preview] = {}

    def declarations(self) -> Reply:
        described = [
            {
                "id": each.id,
                "label": each.label,
                "help": each.help,
                "unused": each.unused,
                "own": [option.name for option in each.own_options],
                "options": [asdict(option) for option in each.options],
            }
            for each in methods().values()
        ]
        return {"methods": described}, []

    def describe(self, profile: np.ndarray, dtype: str, channels: int, encoding: str) -> Reply:
        """Say how the pixels of later requests are stored."""
        space, note = space_of(profile.tobytes(), encoding)
        self._layout = Layout(dtype, channels, space)
        return {"note": note}, []

    def measure(self, data: np.ndarray, mask: np.ndarray | None = None, *, width: int) -> Reply:
        pixels = self._layout.pixels(data, width)
        self._sample = Sample.of(pixels, mask_for(pixels, mask), self._layout.space)
        return {"visible": int(np.count_nonzero(self._sample.visible))}, []

    def estimate(self, slot: str, method: str, options: dict[str, Any], as_matrix: bool = False) -> Reply:
        """With `as_matrix`, a correction that one matrix can stand for becomes that matrix."""
        space = self._sample.space
        if options.get("color") is not None:  # hosts give linear light
            light = np.array(options["color"], float).clip(0)[:, None]
            curve = SRGB_CURVE if space.curve == LINEAR else space.curve
            options = {**options, "color": curve.encode(light / max(light.max(), 1))[:, 0].tolist()}
        correction, matrix = estimate_from(self._sample, method, options, space), None
        if as_matrix and (correction.formula.is_matrix or method == "auto"):
            matrix = frozen(nearest_matrix(correction.formula, self._sample))
            correction = replace(correction, formula=Formula(space.to_srgb, matrix=matrix))
        self._corrections[slot] = correction
        return {**_summary(correction), "matrix": matrix}, []

    def load(self, text: np.ndarray, slot: str) -> Reply:
        self._corrections[slot] = Correction.from_json(text.tobytes())
        return {**_summary(self._corrections[slot]), "stored": True}, []

    def keep_previews(
        self, data: np.ndarray, mask: np.ndarray | None = None, *, width: int, shapes: dict[str, list[int]]
    ) -> Reply:
        """Keep a copy of the picture for each name in `shapes`, at its width and height."""
        pixels = self._layout.pixels(data, width)
        source = Preview(pixels, mask_for(pixels, mask), self._layout)
        for name, shape in shapes.items():  # largest first, so that each is made from the one before
            source = self._previews[name] = source.resized(*shape)
        return {}, []

    def show(self, preview: str, slot: str | None) -> Reply:
        return {}, [self._previews[preview].shown(None if slot is None else self._corrections[slot])]

    def pick(self, preview: str, x: int, y: int) -> Reply:
        return {"light": self._previews[preview].light_at(x, y)}, []


def _summary(correction: Correction) -> dict[str, Any]:
    return {
        name: getattr(correction, name)
        for name in ("temperature", "tint", "gains", "details", "is_identity", "varies")
    }
