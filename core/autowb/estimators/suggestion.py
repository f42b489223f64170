"""`auto`'s choice of job: it hands a faded or an underwater picture to the method made for that.

A job does more harm to a sound photo than missing it does to a faded one. So it is taken only when the
classifier is nearly sure, and merely named when it is less so.
"""

from dataclasses import replace
from typing import Any

from ..declaration import Finding
from ..learned.jobs import likeliest_job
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
_CLEAR, _LIKELY = {"faded": 0.95, "underwater": 0.98}, 0.8
_CONFIDENCE = 0.6  # about how often a job leaves less than ΔE 5


def job_or_light(sample: Sample, pick_job: bool, **options: Any) -> Finding:
    """`auto`'s finding: that of the job that the picture calls for, or else the light that its model sees."""
    clicks = (options[each.name] for each in auto.own_options if each.kind == "color")
    user_chose = sample.masked or any(each is not None for each in clicks)
    if not user_chose and looks_like_white_ground(sample):
        return _with_hint(auto.find(sample, **options), "white-background")
    job, chance = likeliest_job(sample)
    if chance < _LIKELY or not _is_colour_photo(sample):
        return auto.find(sample, **options)
    if user_chose or not pick_job or chance < _CLEAR[job]:
        return _with_hint(auto.find(sample, **options), job)
    finding = _JOBS[job].find(sample, **{each.name: each.default for each in _JOBS[job].own_options})
    details = {"job": job, "suggestion": job, "note": _TAKEN[job], "confidence": _CONFIDENCE}
    return replace(finding, details=details)


def settings_for(finding: Finding, settings: dict[str, Any]) -> dict[str, Any]:
    """The settings that shape a finding. An option that `auto` or its job ignores has the job's default."""
    if "job" not in finding.details:
        return settings
    job = _JOBS[str(finding.details["job"])]
    ignored = (*auto.unused, *job.unused)
    return settings | {each.name: each.default for each in job.options if each.name in ignored}


def _with_hint(finding: Finding, method: str) -> Finding:
    return replace(finding, details={**finding.details, "suggestion": method, "note": _HINTS[method]})


def _is_colour_photo(sample: Sample) -> bool:
    if is_flat_graphic(sample) or is_gradient_graphic(sample) or is_black_and_white(sample):
        return False
    values = spots(sample)
    return not (is_toned(values) or is_colour_negative(values))
