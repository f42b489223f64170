"""The requests that a host can make. Each public method is one.

Arguments and answers are what JSON holds, and `bytes`. mypy checks the plug-in's calls against them.
"""

from contextlib import suppress
from dataclasses import asdict
from typing import Any

import numpy as np

from ..api import methods
from ..containers.capture_tags import capture_in_gimp
from ..correction import Correction
from ..errors import Error
from ..sampling.sample import Sample
from ..shoot.capture import read_capture
from .disk_requests import DiskRequests
from .estimates import Alternative, Estimates
from .file_requests import FileRequests
from .filter_requests import FilterRequests
from .layout import Layout, mask_for, space_of
from .light_requests import LightRequests
from .preview_requests import PreviewRequests
from .review_requests import ReviewRequests
from .shoot_requests import ShootRequests
from .strip_requests import StripRequests
from .summary import Summary, summary_of


class Session(
    DiskRequests,
    FileRequests,
    FilterRequests,
    LightRequests,
    PreviewRequests,
    ReviewRequests,
    ShootRequests,
    StripRequests,
):
    """One picture at a time, and any number of corrections in named slots."""

    _layout: Layout
    _sample: Sample
    _estimates: Estimates
    _reference: Sample | None = None

    def __init__(self) -> None:
        self._corrections: dict[str, Correction] = {}
        self._previews = {}
        self._shoot = []

    def declarations(self) -> list[dict[str, Any]]:
        return [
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

    def describe(self, profile: bytes, dtype: str, channels: int, encoding: str) -> str:
        """Say how the pixels of later requests are stored. Returns a note for the user, if there is one."""
        space, note = space_of(profile, encoding)
        self._layout = Layout(dtype, channels, space)
        return note

    def measure(
        self, data: bytes, mask: bytes | None = None, *, width: int, path: str = "", metadata: str = ""
    ) -> int:
        """Make these pixels the sample. Returns how many of them are visible.

        Their EXIF is that of the file at `path`, or is in an open image's `metadata`.
        """
        capture = read_capture(path) if path else capture_in_gimp(metadata)
        pixels = self._measured = self._layout.as_seen(self._layout.pixels(data, width))
        self._sample = Sample.of(pixels, mask_for(pixels, mask), self._layout.space, capture)
        self._estimates = Estimates(self._sample, self._reference)
        return int(np.count_nonzero(self._sample.visible))

    def measure_changed(self, data: bytes, *, width: int) -> None:
        """After `measure`, if the correction goes to more than was measured: a sample of all that."""
        with suppress(Error):  # it can miss a small cut-out
            self._estimates.changed = Sample.of(self._layout.pixels(data, width), None, self._layout.space)

    def alternative(self, id: str, options: dict[str, Any]) -> Alternative:
        return self._estimates.alternative(id, options)

    def keep_reference(self) -> None:
        """Make the sample what the method `match` goes by, for the pictures that are measured after it."""
        self._reference = self._sample

    def estimate(self, slot: str, method: str, options: dict[str, Any]) -> Summary:
        self._corrections[slot] = self._estimates.correction(method, options)
        return summary_of(self._corrections[slot])

    def neutral_bias(self, method: str, options: dict[str, Any], light: list[float]) -> dict[str, float]:
        return self._estimates.neutral_bias(method, options, light)

    def alternatives(self, skin: list[float] | None, offer_brighter: bool) -> list[Alternative]:
        return self._estimates.alternatives(skin, offer_brighter)

    def copy(self, slot: str, into: str) -> None:
        self._corrections[into] = self._corrections[slot]

    def load(self, text: bytes, slot: str) -> Summary:
        self._corrections[slot] = Correction.from_json(text)
        return summary_of(self._corrections[slot], stored=True)

    def summary(self, slot: str) -> Summary:
        return summary_of(self._corrections[slot])

    def stored(self, slot: str, form: str) -> str:
        """The correction as `json`, as `compact` JSON or as a `cube` table."""
        correction = self._corrections[slot]
        return correction.to_cube() if form == "cube" else correction.to_json(2 if form == "json" else None)
