"""`auto`'s choice of job: it hands a faded or an underwater picture to the method made for that.

A job does more harm to a sound photo than missing it does to a faded one. So it is taken only when the
classifier is nearly sure, and merely named when it is less so.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from ..declaration import Finding
from ..learned.job_signs import small_picture
from ..learned.jobs import likeliest_job
from ..measure.old_slides import may_be_old_slide
from ..sampling.darkroom import is_colour_negative, is_toned, spots
from ..sampling.non_photos import is_black_and_white, is_flat_graphic, is_gradient_graphic
from ..sampling.sample import Sample
from .auto import auto
from .faded import faded
from .underwater import underwater
from .white_background import looks_like_white_ground

_JOBS = {"faded": faded, "underwater": underwater}
_TAKEN = {
    "faded": "this looks like a faded print or slide, and was restored as one",
    "underwater": "this looks like a photo taken under water, and was corrected as one",
}
_HINTS = {
    "faded": "this looks like a faded print or slide; try the method faded",
    "underwater": "this looks like a photo taken under water; try the method underwater",
    "white-background": "this looks like something on a white ground; try the method white-background",
}
# The classifier's chances from which a job is taken, and named.
_CLEAR, _LIKELY = {"faded": 0.95, "underwater": 0.993}, 0.8
# Snow and pale scenes are the likeliest to be mistaken. So a picture with such a white needs certainty.
_CLEAN_WHITE, _WHITE_PERCENTILE = {"faded": 0.9, "underwater": 0.75}, 99  # of the lowest channel, encoded
_CERTAIN = 0.998
_NO_WHITE_GROUND = 0.99  # from this chance on, the search for one is spared
_SMALLEST_SIDE, _LEAST_VISIBLE = 32, 0.25  # pixels, and a share of them
_CONFIDENCE = {"faded": 0.65, "underwater": 0.25}  # about how often each leaves less than ΔE 5


def job_or_light(sample: Sample, pick_job: bool, **options: Any) -> Finding:
    """`auto`'s finding: that of the job that the picture calls for, or else the light that its model sees."""
    clicks = (options[each.name] for each in auto.own_options if each.kind == "color")
    user_chose = sample.masked or any(each is not None for each in clicks)
    job, chance = _job_and_chance(sample)
    if not user_chose and chance < _NO_WHITE_GROUND and looks_like_white_ground(sample):
        return _with_hint(auto.find(sample, **options), "white-background")
    if chance < _LIKELY or not _is_colour_photo(sample):
        return auto.find(sample, **options)
    if user_chose or not pick_job or chance < _CLEAR[job]:
        return _with_hint(auto.find(sample, **options), job)
    finding = _JOBS[job].find(sample, **{each.name: each.default for each in _JOBS[job].own_options})
    details: dict[str, str | float] = {
        "job": job,
        "suggestion": job,
        "note": _TAKEN[job],
        "confidence": _CONFIDENCE[job],
    }
    return replace(finding, details=details)


def settings_for(finding: Finding, settings: dict[str, Any]) -> dict[str, Any]:
    """The settings that shape a finding. An option that `auto` or its job ignores has the job's default."""
    if "job" not in finding.details:
        return settings
    job = _JOBS[str(finding.details["job"])]
    ignored = (*auto.unused, *job.unused)
    return settings | {each.name: each.default for each in job.options if each.name in ignored}


def _job_and_chance(sample: Sample) -> tuple[str, float]:
    picture, visible = small_picture(sample)
    if min(sample.visible.shape) < _SMALLEST_SIDE or visible.mean() < _LEAST_VISIBLE:
        return "faded", 0.0
    job, chance = likeliest_job(picture, visible)
    has_white = np.percentile(picture.min(axis=0)[visible], _WHITE_PERCENTILE) > _CLEAN_WHITE[job]
    if has_white and chance < _CERTAIN:
        chance = min(chance, _LIKELY)
    return ("faded", _LIKELY) if chance < _LIKELY and may_be_old_slide(picture, visible) else (job, chance)


def _with_hint(finding: Finding, method: str) -> Finding:
    return replace(finding, details={**finding.details, "suggestion": method, "note": _HINTS[method]})


def _is_colour_photo(sample: Sample) -> bool:
    if is_flat_graphic(sample) or is_gradient_graphic(sample) or is_black_and_white(sample):
        return False
    values = spots(sample)
    return not (is_toned(values) or is_colour_negative(values))
