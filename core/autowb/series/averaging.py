"""The weighted mean of several corrections of one method."""

from dataclasses import fields, is_dataclass, replace
from typing import Any

import numpy as np

from ..applying.formula import Formula
from ..applying.shading import Shading
from ..applying.share_map import ShareMap
from ..colour.temperature import temperature_and_tint
from ..correction import Correction


def mean_correction(corrections: list[Correction], weights: np.ndarray) -> Correction:
    """`weights` sum to 1. The details are dropped, as each spoke of one frame."""
    weights = _of_one_job(corrections, weights)
    corrections, weights = [corrections[at] for at in np.flatnonzero(weights)], weights[weights > 0]
    cool, warm, warm_shares = zip(*map(_cool_and_warm, corrections), strict=True)
    first = replace(_mean_of_uniform(cool, weights), _shading=_mean_shading(corrections, weights))
    mapped = [at for at, each in enumerate(warm_shares) if each is not None]
    if not mapped:
        return first
    shape = warm_shares[max(mapped, key=weights.__getitem__)].shape
    alike = [at for at in mapped if warm_shares[at].shape == shape]
    rules = np.average([warm_shares[at] for at in alike], axis=0, weights=weights[alike])
    return replace(first, _second=_mean_of_uniform(warm, weights), _shares=ShareMap.of(rules, first.space))


def _of_one_job(corrections: list[Correction], weights: np.ndarray) -> np.ndarray:
    """`auto` may pick a job for only some frames. Unlike formulas have no mean: the majority wins."""
    jobs = np.array([each.details.get("job", "") for each in corrections])
    alike = jobs == max(jobs, key=lambda job: weights @ (jobs == job))
    return weights if alike.all() else weights * alike / (weights @ alike)


def _mean_shading(corrections: list[Correction], weights: np.ndarray) -> Shading | None:
    maps = {at: np.array(each._shading.channels) for at, each in enumerate(corrections) if each._shading}
    if not maps:
        return None
    return Shading.of(1 + np.sum([weights[at] * (gains - 1) for at, gains in maps.items()], axis=0))


def _cool_and_warm(correction: Correction) -> tuple[Correction, Correction, np.ndarray | None]:
    """The parts in an order that all frames agree on, and the rules for the second one's share."""
    first, second = correction.parts()
    if correction._shares is None:
        return first, second, None
    rules = correction._shares.nodes
    if first.temperature >= second.temperature:
        return first, second, rules
    rest = -rules
    rest[-1] += 1  # the rules' constant
    return second, first, rest


def _mean_of_uniform(corrections: tuple[Correction, ...], weights: np.ndarray) -> Correction:
    light = _mean([each.illuminant for each in corrections], weights)
    kelvin, tint = temperature_and_tint(corrections[0].space.to_xyz @ light)
    return replace(
        corrections[0],
        illuminant=light,
        gains=_mean([each.gains for each in corrections], weights),
        temperature=kelvin,
        tint=tint,
        formula=_mean(_in_one_form([each.formula for each in corrections]), weights),
        _details=(),
    )


def _in_one_form(formulas: list[Formula]) -> list[Formula]:
    """Each gets the stages that others have, set so that they change nothing."""
    active = [each for each in formulas if not each.is_identity] or formulas
    idle: dict[str, Any] = {}
    for each in active:
        if each.levels:
            idle["levels"] = tuple((0.0, 1.0, 0.0, top) for *_, top in each.levels)
        if each.curves:
            idle["curves"] = (tuple(np.linspace(0, 1, len(each.curves[0])).tolist()),) * 3
        if each.hinges:
            idle["hinges"] = tuple((*hinge[:3], 0.0, 0.0, 0.0) for hinge in each.hinges)
    # "No change" can be written in any primaries and with any curve.
    unchanged = replace(active[0], matrix=Formula().matrix, **idle)
    return [
        unchanged
        if each.is_identity
        else replace(each, **{stage: getattr(each, stage) or value for stage, value in idle.items()})
        for each in formulas
    ]


def _mean(values: list[Any], weights: np.ndarray) -> Any:
    """Of numbers, or of tuples and dataclasses of them. Those unlike the weightiest are left out."""
    leader = values[int(weights.argmax())]
    alike = [at for at, each in enumerate(values) if _shape(each) == _shape(leader)]
    values, weights = [values[at] for at in alike], weights[alike] / weights[alike].sum()
    if all(each == leader for each in values):
        return leader
    if is_dataclass(leader) and not isinstance(leader, type):
        names = [each.name for each in fields(leader)]
        return replace(
            leader, **{name: _mean([getattr(each, name) for each in values], weights) for name in names}
        )
    if isinstance(leader, tuple):
        return tuple(_mean(list(column), weights) for column in zip(*values, strict=True))
    return float(weights @ values) if isinstance(leader, float) else leader


def _shape(value: Any) -> Any:
    return len(value) if isinstance(value, tuple) else float if isinstance(value, float) else type(value)
