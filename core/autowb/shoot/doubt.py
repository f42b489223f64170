"""Which results someone should look at first."""

import numpy as np

from ..correction import Correction
from .evidence import Evidence


def doubt_in(evidence: Evidence, correction: Correction) -> float:
    """From 0 to 1: how likely it is that this correction leaves the photo visibly wrong."""
    disagreement = float(np.abs(evidence.cast - np.log(correction.illuminant)).max())
    return min(1 - float(evidence.alone.details.get("confidence", 0.5)) + disagreement, 1)
