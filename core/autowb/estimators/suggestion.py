"""Tells `auto` which other method a picture calls for: faded, underwater or white-background.

A job does more harm to a sound photo than missing it does to a faded one. So it is taken only when the
classifier is nearly sure, and merely named when it is less so.
"""

from typing import NamedTuple

import numpy as np

from ..learned.confidence import USUAL_CAUTION
from ..learned.job_signs import small_picture
from ..learned.jobs import classify_degradation
from ..measure.old_slides import may_be_old_slide
from ..sampling.sample import Sample
from .learned_light import why_left_alone
from .white_background import looks_like_white_ground, white_background

# The classifier's chances from which a job is taken, and named.
_CLEAR, _LIKELY = {"faded": 0.95, "underwater": 0.993}, 0.8
# Snow and pale scenes are the likeliest to be mistaken. So a picture with such a white needs certainty.
_CLEAN_WHITE, _WHITE_PERCENTILE = {"faded": 0.9, "underwater": 0.75}, 99  # of the lowest channel, encoded
_CERTAIN = 0.998
_NO_WHITE_GROUND = 0.99  # from this chance on, the search for one is spared
_SMALLEST_SIDE, _LEAST_VISIBLE = 32, 0.25  # pixels, and a share of them


class Suggestion(NamedTuple):
    method: str
    is_clear: bool  # enough for `auto` to use that method itself


def suggestion_for(sample: Sample, may_be_white_ground: bool) -> Suggestion | None:
    job, chance = _job_and_chance(sample)
    if may_be_white_ground and chance < _NO_WHITE_GROUND and looks_like_white_ground(sample):
        return Suggestion(white_background.id, is_clear=False)
    if chance < _LIKELY or why_left_alone(sample, USUAL_CAUTION):
        return None
    return Suggestion(job, is_clear=chance >= _CLEAR[job])


def _job_and_chance(sample: Sample) -> tuple[str, float]:
    picture, visible = small_picture(sample)
    if min(sample.visible.shape) < _SMALLEST_SIDE or visible.mean() < _LEAST_VISIBLE:
        return "faded", 0.0
    job, chance = classify_degradation(picture, visible)
    has_white = np.percentile(picture.min(axis=0)[visible], _WHITE_PERCENTILE) > _CLEAN_WHITE[job]
    if has_white and chance < _CERTAIN:
        chance = min(chance, _LIKELY)
    return ("faded", _LIKELY) if chance < _LIKELY and may_be_old_slide(picture, visible) else (job, chance)
