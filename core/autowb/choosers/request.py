"""What the user asks of a batch, and what that means for one picture by itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..api import DEFAULT_METHOD, correction_from, find_in
from ..brightening import with_own_brightness
from ..candidates.shortlist import by_id
from ..correction import Correction
from ..errors import Error
from ..matching import find_match
from ..sampling.sample import Sample
from ..shaping.stated_light import options_for_light
from ..shoot.evidence import Evidence
from .view import Region, View

BRIGHTEN = "brighten"


@dataclass(frozen=True)
class Reference:
    """The photo that others are matched to. Its `sample` is None until it has been measured."""

    path: Path
    sample: Sample | None = field(default=None, repr=False)

    @classmethod
    def of(cls, path: Path, sample: Sample | None) -> "Reference":
        if sample is None or not sample.peak > 0:
            raise Error("it has no colours to match; choose a colour photo")
        return cls(path, sample)


@dataclass(frozen=True)
class Request:
    """The fields of `batch.Settings` that have a say in a file's correction."""

    method: str = DEFAULT_METHOD
    options: Mapping[str, Any] = field(default_factory=dict)
    linear: bool = False
    region: Region | None = None
    kelvin: float | None = None
    light_tint: float | None = None
    correction: Correction | None = None
    same_as: Path | None = None
    subfolders: bool = False
    match: Reference | None = None
    smooth: int = 1
    together: bool = False
    review: Path | None = None
    alternative: str | None = None

    @property
    def brighten(self) -> float:
        return self.options.get(BRIGHTEN, 0.0)

    def correction_for(self, view: View) -> Correction:
        """Whoever gave the colours, the brightness is the picture's own."""
        plain = self.plain_correction(view)
        return with_own_brightness(plain, view.whole, self.brighten) if self.brighten else plain

    def plain_correction(self, view: View) -> Correction:
        """Before it is brightened, so that it can be shared."""
        if self.correction is not None:
            return self.correction
        sample, options = view.sample(self.region), self._plain_options
        if self.alternative:
            return by_id(sample, self.alternative, view.space, options).correction
        if self.match and self.match.sample:
            found = find_match(sample, self.match.sample, options)
        else:
            found = find_in(sample, self.method, options)
        correction = correction_from(found, options, view.space)
        bias = options_for_light((correction.temperature, correction.tint), self.kelvin, self.light_tint)
        return correction_from(found, options | bias, view.space) if bias else correction

    def evidence(self, view: View) -> Evidence:
        return Evidence.of(view.sample(self.region), self.method, self._plain_options)

    @property
    def _plain_options(self) -> dict[str, Any]:
        return {name: value for name, value in self.options.items() if name != BRIGHTEN}
