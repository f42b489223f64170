"""One correction from the evidence of photos that share a light."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..api import DEFAULT_METHOD, Measurement, correction_from, methods
from ..correction import Correction
from ..declaration import Finding
from ..estimators.learned_light import cautious_finding
from ..learned.confidence import UNSURE
from ..sampling.grid import centres
from ..series.averaging import mean_correction
from .consensus import consensus
from .evidence import FADED, Evidence, has_picked_colour, on_axes
from .miniature import joined
from .weighting import agreement, scene_weights

_MOST_MINIATURES = 32  # enough to tell how bright the result is
# `auto` calls a photo faded only when it is plain to see, which in a faded box may be true of few.
_PLAINLY_FADED, _POSSIBLY_FADED = 0.15, 0.7


def pooled(evidence: Sequence[Evidence], options: Mapping[str, Any] | None = None) -> Correction:
    """The photos' one correction. Their evidence must be of one method, with the same options.

    `options` changes some of those: `caution`, and the ones that `shaping/` applies, such as `warmth`.
    """
    if len(evidence) == 1 and not options:
        return with_details(evidence[0].alone, photos=1)
    counted = [each for each in evidence if each.has_a_say]
    if not counted:
        return with_details(_shaped(evidence[0], evidence[0].finding, options), photos=len(evidence))
    scenes = scene_weights([each.miniature for each in counted])
    return with_details(_pooled(counted, scenes, options), photos=len(evidence))


def is_faded_box(evidence: Sequence[Evidence], weights: np.ndarray | None = None) -> bool:
    plainly = np.average([FADED in (each.job, each.method) for each in evidence], weights=weights)
    possibly = np.average([each.as_faded is not None for each in evidence], weights=weights)
    return bool(plainly >= _PLAINLY_FADED and possibly >= _POSSIBLY_FADED)


def drawn_toward(group: Correction, evidence: Evidence, own_share: float) -> Correction:
    """Between a group's correction and a photo's own. Where a job was chosen, the two have no mean."""
    if own_share == 0 or not evidence.has_a_say or evidence.job or "job" in group.details:
        return group
    between = mean_correction([group, evidence.alone.parts()[0]], np.array([1 - own_share, own_share]))
    if between.is_identity:
        return group
    details = {"photos": group.details["photos"]}
    if evidence.finding.confidence is not None and "confidence" in group.details:
        mixed = own_share * evidence.finding.confidence + (1 - own_share) * group.details["confidence"]
        details |= Finding(confidence=round(mixed, 2), is_unsure=mixed < UNSURE).public_details
    return with_details(between, **details)


def _pooled(counted: list[Evidence], scenes: np.ndarray, options: Mapping[str, Any] | None) -> Correction:
    first = counted[0]
    if is_faded_box(counted, scenes):
        faded = [at for at, each in enumerate(counted) if each.as_faded is not None]
        return _mean([counted[at] for at in faded], scenes[faded], options, as_faded=True)
    if first.method != DEFAULT_METHOD or has_picked_colour(first.method, first.options):
        return _mean(counted, scenes, options)
    for job in sorted({each.job for each in counted if each.job}):
        handed = [at for at, each in enumerate(counted) if each.job == job]
        if 2 * scenes[handed].sum() > scenes.sum():
            return _mean([counted[at] for at in handed], scenes[handed], options)
    return _by_consensus(counted, scenes, {**first.options, **(options or {})})


def _by_consensus(counted: list[Evidence], scenes: np.ndarray, options: Mapping[str, Any]) -> Correction:
    captures = sorted((each.capture for each in counted), key=lambda each: each.light_value or 0)
    typical = captures[len(captures) // 2]
    prediction, confidence = consensus(counted, scenes, bool(typical.is_automatic))
    some = [counted[at].miniature for at in centres(len(counted), min(len(counted), _MOST_MINIATURES))]
    sample, auto = replace(joined(some), capture=typical), methods()[DEFAULT_METHOD]
    seen = (np.array(sample.space.to_srgb) @ sample.linear).clip(0)
    finding = cautious_finding(sample, prediction, auto.settings(options)["caution"], seen, confidence)
    return correction_from(Measurement(auto, sample, finding), options, sample.space)


def _mean(
    counted: list[Evidence], scenes: np.ndarray, options: Mapping[str, Any] | None, as_faded: bool = False
) -> Correction:
    """Of the photos' own corrections. Where a photo has two lights, only the main one can be shared."""
    findings = [(each.as_faded if as_faded else None) or each.finding for each in counted]
    corrections = [_shaped(*each, options).parts()[0] for each in zip(counted, findings, strict=True)]
    lights = [np.array(each.space.to_srgb) @ each.illuminant for each in corrections]
    casts = on_axes(np.log(np.clip(lights, 1e-3, None)).T).T
    if as_faded:
        casts = np.array([each.stain for each in counted])
    weights = scenes * agreement(casts, scenes)
    mean = mean_correction(corrections, weights / weights.sum())
    # Blown white in any of the photos needs the full care.
    knees = [each.formula.knee for each in corrections if each.formula.knee is not None]
    mean = replace(mean, formula=replace(mean.formula, knee=min(knees, default=None)))
    handed = next((each.finding.public_details for each in counted if each.job), {})
    return with_details(mean, **{name: value for name, value in handed.items() if name != "border"})


def _shaped(evidence: Evidence, finding: Finding, options: Mapping[str, Any] | None) -> Correction:
    if finding is evidence.finding and not options:
        return evidence.alone
    sample = joined([evidence.miniature])
    found = Measurement(methods()[evidence.method], sample, replace(finding, second=None))
    return correction_from(found, {**evidence.options, **(options or {})}, sample.space)


def with_details(correction: Correction, **details: Any) -> Correction:
    return replace(correction, _details=tuple((correction.details | details).items()))
