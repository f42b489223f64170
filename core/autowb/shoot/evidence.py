"""What one photo says of its light. It is small, and can travel between processes."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..api import estimate_from
from ..correction import Correction
from ..sampling.sample import Sample


@dataclass(frozen=True, eq=False)
class Evidence:
    method: str
    options: Mapping[str, Any]
    alone: Correction  # what the photo gets by itself

    @classmethod
    def of(cls, sample: Sample, method: str, options: Mapping[str, Any]) -> "Evidence":
        return cls(method, options, estimate_from(sample, method, options, sample.space))

    @property
    def cast(self) -> np.ndarray:
        return np.log(self.alone.illuminant)
