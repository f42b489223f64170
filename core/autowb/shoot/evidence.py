"""What one photo says of its light. It takes a few kilobytes, and can travel between processes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..api import DEFAULT_METHOD, Measurement, correction_from, find_in, methods
from ..blas import one_blas_thread
from ..capture import Capture
from ..colour.curves import SRGB_CURVE
from ..correction import Correction
from ..declaration import Finding
from ..learned.network import Prediction
from ..learned.reading import read
from ..sampling.sample import Sample
from ..status import Status
from .miniature import Miniature

FADED = "faded"

# The axes of a cast: from blue to red, and from green to magenta.
_AXES = np.array([np.array([1, 0, -1]) / 2**0.5, np.array([1, -2, 1]) / 6**0.5])
_BLACK_PERCENT = 0.5
_LIFTED_BLACK = 0.11  # encoded; fading leaves a channel's black above this, as in a fifth of sound photos
_SHADOWS = 0.15  # encoded; a photo's own colours hide the fading least there


@dataclass(frozen=True, eq=False, slots=True)
class Evidence:
    method: str
    options: Mapping[str, Any]
    alone: Correction  # what the photo gets by itself
    finding: Finding  # behind that
    miniature: Miniature
    capture: Capture
    # The network's, whatever the method: it tells a light from a scene best. None if nothing can be told.
    prediction: Prediction | None
    as_faded: Finding | None  # if the photo is restored as faded, or could be when its neighbours are

    @classmethod
    @one_blas_thread()
    def of(cls, sample: Sample, method: str, options: Mapping[str, Any]) -> "Evidence":
        found = find_in(sample, method, options)
        alone = correction_from(found, options, sample.space)
        miniature = Miniature.of(found.sample)
        if found.finding.status is Status.NOT_JUDGED:
            return cls(method, options, alone, found.finding, miniature, sample.capture, None, None)
        with np.errstate(all="ignore"):
            _, prediction = read(found.sample)
        as_faded = _as_faded(found, options, miniature)
        return cls(method, options, alone, found.finding, miniature, sample.capture, prediction, as_faded)

    @property
    def has_a_say(self) -> bool:
        """A photo without the chart that its method needs has no say, but can join a group that has one."""
        return self.prediction is not None and self.finding.status is not Status.NOT_FOUND

    @property
    def job(self) -> str | None:
        """The method to which `auto` handed the photo."""
        return self.finding.job or None

    @property
    def cast(self) -> np.ndarray:
        """What the network takes out of gray: the natural logarithm of the gains, along the two axes."""
        assert self.prediction is not None
        return on_axes(-self.prediction.answer.logarithm.sum(axis=1))

    @property
    def stain(self) -> np.ndarray:
        """The colour that fading gave the shadows, along the two axes."""
        assert self.as_faded is not None and self.as_faded.curves is not None
        codes = np.linspace(0, 1, self.as_faded.curves.shape[1])
        return on_axes(np.array([np.interp(_SHADOWS, curve, codes) for curve in self.as_faded.curves]))


def on_axes(colour: np.ndarray) -> np.ndarray:
    return _AXES @ colour


def _as_faded(found: Measurement, options: Mapping[str, Any], miniature: Miniature) -> Finding | None:
    finding = found.finding
    if FADED not in (found.method.id, finding.job):
        if not (_may_pick_a_job(found, options) and _has_lifted_black(miniature)):
            return None
        as_seen = {"border": "count", "exclude_clipped": found.sample.exclude_clipped}
        finding = replace(find_in(found.sample, FADED, as_seen).finding, job=FADED)
    return None if finding.curves is None else finding


def _may_pick_a_job(found: Measurement, options: Mapping[str, Any]) -> bool:
    if found.method.id != DEFAULT_METHOD or found.sample.masked or found.finding.job:
        return False
    settings = found.method.settings(options)
    return settings["pick_job"] and not has_picked_colour(found.method.id, options)


def has_picked_colour(method: str, options: Mapping[str, Any]) -> bool:
    own = methods()[method].own_options
    return any(options.get(each.name) is not None for each in own if each.kind == "color")


def _has_lifted_black(miniature: Miniature) -> bool:
    black = np.percentile(miniature.colours.astype(float), _BLACK_PERCENT, axis=1)
    return bool(SRGB_CURVE.encode(black.clip(0, 1)).max() > _LIFTED_BLACK)
