"""One correction from the evidence of photos that share a light."""

from collections.abc import Sequence

import numpy as np

from ..correction import Correction
from ..series.averaging import mean_correction
from .evidence import Evidence


def pooled(evidence: Sequence[Evidence]) -> Correction:
    """All must be of one method, with the same options."""
    if len(evidence) == 1:
        return evidence[0].alone
    corrections = [each.alone.parts()[0] for each in evidence]
    return mean_correction(corrections, np.full(len(evidence), 1 / len(evidence)))
