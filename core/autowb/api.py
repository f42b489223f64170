"""The library's entry points."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .applying.shading import Shading
from .applying.share_map import ShareMap
from .blas import one_blas_thread
from .brightening import with_own_brightness
from .capture import Capture, check_capture
from .colour.pixels import check_mask, check_pixels, warn_of_unscaled_floats
from .colour.space import Space, chosen_space
from .colour.temperature import temperature_and_tint
from .correction import Correction
from .declaration import Finding, Method
from .errors import Error, Message
from .estimators import METHODS
from .estimators.mixed_light import for_second_light
from .sampling.sample import Sample
from .shaping.common_options import compose
from .shaping.limits import mean_gains
from .status import Status

DEFAULT_METHOD = "auto"
BLACK_PICTURE = Finding(status=Status.NOT_JUDGED, note="the picture is black")


def methods() -> dict[str, Method]:
    """Every method's declaration, by id.

    >>> [option.name for option in methods()["gray-world"].own_options]
    ['min_brightness', 'tolerance']
    """
    return {each.id: each for each in METHODS}


def check_options(method: str, options: Mapping[str, Any]) -> dict[str, Any]:
    """Check a method's options before there is a picture to use them on.

    Parameters: method, a key of `methods()`; options, by name.
    Returns: every option's value, with the defaults for those not given.
    Raises: Error, for an unknown method or option, or a value out of range. It names the valid ones.

    >>> check_options("gray-world", {"strength": 0.5})["warmth"]
    0.0
    """
    return _declared(method).settings(options)


@one_blas_thread()
def estimate(
    pixels: np.ndarray,
    method: str = DEFAULT_METHOD,
    mask: np.ndarray | None = None,
    *,
    linear: bool = False,
    space: Space | None = None,
    capture: Capture | None = None,
    **options: Any,
) -> Correction:
    """Find the correction for a picture.

    Parameters:
        pixels: (H, W, 3 or 4) of uint8, uint16, or floats with white at 1. Clear pixels do not count.
        method: a key of `methods()`.
        mask: (H, W); only the pixels in it count. The option `brighten` goes by the whole picture.
        linear: the pixels hold linear light.
        space: the pixels' colour space, if it is not sRGB.
        capture: what the photo's EXIF says, from `read_capture`. Without it, the picture alone is judged.
        options: the method's own and the common ones; see docs/reference/options.md.
    Returns: a `Correction`, which can be applied to this picture or any other, and stored.
    Raises: Error, for a bad array, mask, method or option.

    >>> fix = estimate(np.full((8, 8, 3), (0.8, 0.4, 0.2)), "gray-world", linear=True)
    >>> [round(gain, 2) for gain in fix.gains]
    [0.5, 1.0, 2.0]
    """
    brighten = check_options(method, options)["brighten"]
    pixels = check_pixels(pixels)
    mask = None if mask is None else check_mask(mask, pixels)
    warn_of_unscaled_floats(pixels, chosen_space(space, linear).curve)
    sample = Sample.of(pixels, mask, chosen_space(space, linear), check_capture(capture))
    plain = estimate_from(sample, method, options | {"brighten": 0}, chosen_space(space, False), bool(linear))
    if brighten and mask is not None:  # a gray card says nothing of how bright the picture should be
        sample = Sample.of(pixels, None, sample.space)
    return with_own_brightness(plain, sample, brighten)


def balance(
    pixels: np.ndarray,
    method: str = DEFAULT_METHOD,
    mask: np.ndarray | None = None,
    *,
    linear: bool = False,
    space: Space | None = None,
    capture: Capture | None = None,
    **options: Any,
) -> np.ndarray:
    """Remove the colour cast from a picture.

    Parameters: those of `estimate`. A mask says what is measured, and the whole picture is corrected.
    Returns: a new array of the same shape and dtype.
    Raises: Error, for a bad array, mask, method or option.

    >>> balance(np.full((8, 8, 3), (180, 150, 110), np.uint8), "gray-world")[0, 0].tolist()
    [150, 150, 150]
    """
    return estimate(pixels, method, mask, linear=linear, space=space, capture=capture, **options).apply(
        pixels
    )


def estimate_from(
    sample: Sample, method: str, options: Mapping[str, Any], space: Space, linear: bool = False
) -> Correction:
    """`estimate` for a sample that serves many methods."""
    return correction_from(find_in(sample, method, options), options, space, linear)


class Measurement(NamedTuple):
    """The costly half of an estimate. It holds while only the options that `shaping/` applies change."""

    method: Method
    sample: Sample  # as the method saw it
    finding: Finding


@one_blas_thread()
def find_in(sample: Sample, method: str, options: Mapping[str, Any]) -> Measurement:
    declared = _declared(method)
    settings = _settings(declared, options)
    with np.errstate(all="ignore"):
        photo = sample.without_border if settings["border"] == "skip" else sample
        seen = photo.seen_as(settings["domain"], settings["exclude_clipped"])
        if not seen.peak > 0:
            return Measurement(declared, seen, BLACK_PICTURE)
        finding = declared.find(seen, **{each.name: settings[each.name] for each in declared.own_options})
    if photo is not sample:
        finding = replace(finding, details={**finding.details, "border": True})
    return Measurement(declared, seen, finding)


@one_blas_thread()
def correction_from(
    found: Measurement, options: Mapping[str, Any], space: Space, linear: bool = False
) -> Correction:
    settings = _settings(found.method, options, found.finding.job)
    return with_own_brightness(_balancing(found, settings, space, linear), found.sample, settings["brighten"])


def _balancing(found: Measurement, settings: Mapping[str, Any], space: Space, linear: bool) -> Correction:
    method, sample, finding = found

    def uniform(light_finding: Finding, settings: Mapping[str, Any]) -> Correction:
        with np.errstate(all="ignore"):
            formula, light = compose(light_finding, sample, settings)
            gains = tuple(mean_gains(formula, sample, settings["max_gain"]).tolist())
        kelvin, tint = temperature_and_tint(sample.space.to_xyz @ light)
        plain = tuple(
            (name, value if isinstance(value, Message) else np.asarray(value).item())
            for name, value in light_finding.public_details.items()
        )
        return Correction(
            method.id, tuple(light.tolist()), gains, kelvin, tint, formula, space, linear, plain
        )

    first = uniform(finding, settings)
    if finding.shading is not None and settings["strength"] > 0:
        return replace(first, _shading=Shading.of(finding.shading ** settings["strength"]))
    if finding.second is None or finding.share_rules is None:
        return first
    second = uniform(finding.second, for_second_light(settings))
    if second.formula == first.formula:  # as at strength 0
        return first
    details = (
        *first.details.items(),
        ("second_temperature", second.temperature),
        ("second_tint", second.tint),
    )
    shares = ShareMap.of(finding.share_rules, sample.space)
    return replace(first, _details=details, _second=second, _shares=shares)


def _settings(method: Method, options: Mapping[str, Any], job: str = "") -> dict[str, Any]:
    """An option that the method ignores, or the `job` that it handed the picture to, is at its default."""
    doer = _declared(job) if job else method
    unused = {each.name: each.default for each in doer.options if each.name in (*method.unused, *doer.unused)}
    return method.settings(options) | unused


def _declared(method: str) -> Method:
    for each in METHODS:
        if each.id == method:
            return each
    raise Error(
        "unknown method {method}; the methods are {methods}",
        method=repr(method),
        methods=", ".join(methods()),
    )
