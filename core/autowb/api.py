"""The library's entry points."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .colour.pixels import check_mask, check_pixels, warn_of_unscaled_floats
from .colour.space import Space, chosen_space
from .colour.temperature import temperature_and_tint
from .correction import Correction
from .declaration import Finding, Method
from .errors import Error
from .estimators import METHODS
from .looking.sample import Sample
from .shaping.common_options import compose
from .shaping.limits import mean_gains

DEFAULT_METHOD = "auto"


def methods() -> dict[str, Method]:
    """Every method's declaration, by id."""
    return {each.id: each for each in METHODS}


def check_options(method: str, options: Mapping[str, Any]) -> dict[str, Any]:
    """Every option's value for `method`, or an `Error` that names the valid ones."""
    return _declared(method).settings(options)


def estimate(
    pixels: np.ndarray,
    method: str = DEFAULT_METHOD,
    mask: np.ndarray | None = None,
    *,
    linear: bool = False,
    space: Space | None = None,
    **options: Any,
) -> Correction:
    """Find the correction for a picture.

    `pixels` is H×W×3 or H×W×4: uint8, uint16, or float with white at 1. It is taken as sRGB,
    unless `space` names another or `linear` is set. With an H×W `mask`, only those pixels vote.
    """
    check_options(method, options)
    pixels = check_pixels(pixels)
    mask = None if mask is None else check_mask(mask, pixels)
    warn_of_unscaled_floats(pixels, chosen_space(space, linear).curve)
    sample = Sample.of(pixels, mask, chosen_space(space, linear))
    return estimate_from(sample, method, options, chosen_space(space, False), bool(linear))


def balance(
    pixels: np.ndarray,
    method: str = DEFAULT_METHOD,
    mask: np.ndarray | None = None,
    *,
    linear: bool = False,
    space: Space | None = None,
    **options: Any,
) -> np.ndarray:
    """A corrected copy of the whole picture. The arguments are those of `estimate`."""
    return estimate(pixels, method, mask, linear=linear, space=space, **options).apply(pixels)


def estimate_from(
    sample: Sample, method: str, options: Mapping[str, Any], space: Space, linear: bool = False
) -> Correction:
    """`estimate` for a sample that serves many methods."""
    declared = _declared(method)
    settings = declared.settings(options)
    settings.update({each.name: each.default for each in declared.options if each.name in declared.unused})
    sample = sample.seen_as(settings["domain"], settings["exclude_clipped"])
    with np.errstate(all="ignore"):
        own = {each.name: settings[each.name] for each in declared.own_options}
        black = Finding(details={"note": "the picture is black"})
        finding = declared.find(sample, **own) if sample.peak > 0 else black
        formula, light = compose(finding, sample, settings)
        gains = mean_gains(formula, sample)
    kelvin, tint = temperature_and_tint(sample.space.to_xyz @ light)
    details = tuple((name, np.asarray(value).item()) for name, value in finding.details.items())
    return Correction(
        method, tuple(light.tolist()), tuple(gains.tolist()), kelvin, tint, formula, space, linear, details
    )


def _declared(method: str) -> Method:
    for each in METHODS:
        if each.id == method:
            return each
    raise Error(f"unknown method {method!r}; the methods are {', '.join(methods())}")
