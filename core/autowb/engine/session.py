"""The requests that a host can make. Each public method is one; binary parts come first."""

from dataclasses import asdict
from typing import Any

import numpy as np

from .. import series
from ..api import methods
from ..correction import Correction
from ..sampling.sample import Sample
from .estimates import Estimates
from .file_requests import FileRequests
from .filter_requests import FilterRequests
from .layout import Layout, Reply, mask_for, space_of
from .preview_requests import PreviewRequests
from .strip_requests import StripRequests


class Session(FileRequests, FilterRequests, PreviewRequests, StripRequests):
    """One picture at a time, and any number of corrections in named slots."""

    _layout: Layout
    _sample: Sample
    _estimates: Estimates

    def __init__(self) -> None:
        self._corrections: dict[str, Correction] = {}
        self._previews = {}
        self._frames: list[series.Frame] = []
        self._steady: list[Correction | None] = []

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
        pixels = self._layout.as_seen(self._layout.pixels(data, width))
        self._sample = Sample.of(pixels, mask_for(pixels, mask), self._layout.space)
        self._estimates = Estimates(self._sample)
        return {"visible": int(np.count_nonzero(self._sample.visible))}, []

    def estimate(self, slot: str, method: str, options: dict[str, Any]) -> Reply:
        self._corrections[slot] = self._estimates.correction(method, options)
        return _summary(self._corrections[slot]), []

    def add_frame(self, slot: str) -> Reply:
        """Make the measured picture, with this correction, the next frame of a series."""
        self._frames.append(series.Frame.of(self._corrections[slot], self._sample))
        return {"frame": len(self._frames) - 1}, []

    def smooth(self, span: int) -> Reply:
        self._steady, self._frames = series.smoothed(self._frames, span), []
        return {}, []

    def take_frame(self, frame: int, slot: str) -> Reply:
        """Put a frame's smoothed correction into the slot."""
        correction = self._steady[frame]
        assert correction is not None
        self._corrections[slot] = correction
        return _summary(correction), []

    def neutral_bias(self, method: str, options: dict[str, Any], light: list[float]) -> Reply:
        return self._estimates.neutral_bias(method, options, light), []

    def load(self, text: np.ndarray, slot: str) -> Reply:
        self._corrections[slot] = Correction.from_json(text.tobytes())
        return {**_summary(self._corrections[slot]), "stored": True}, []

    def stored(self, slot: str, form: str) -> Reply:
        """The correction as `json`, as `compact` JSON or as a `cube` table."""
        correction = self._corrections[slot]
        text = correction.to_cube() if form == "cube" else correction.to_json(2 if form == "json" else None)
        return {**_summary(correction), "text": text}, []


def _summary(correction: Correction) -> dict[str, Any]:
    names = "temperature", "tint", "gains", "details", "is_identity", "varies"
    return {name: getattr(correction, name) for name in names}
