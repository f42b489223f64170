"""The library's entry points for giving a picture the look of another."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .api import BLACK_PICTURE, Measurement, correction_from
from .blas import one_blas_thread
from .colour.pixels import check_mask, check_pixels, warn_of_unscaled_floats
from .colour.space import Space, chosen_space
from .correction import Correction
from .errors import Error
from .estimators.match import match as MATCH
from .sampling.sample import Sample


@one_blas_thread()
def estimate_match(
    pixels: np.ndarray,
    reference: np.ndarray,
    mask: np.ndarray | None = None,
    *,
    linear: bool = False,
    space: Space | None = None,
    reference_space: Space | None = None,
    **options: Any,
) -> Correction:
    """Find the correction that gives a picture the look of `reference`.

    Where the two overlap, as the frames of a panorama do, it is fitted there, brightness included.
    Otherwise it takes this picture's light out and puts the reference's in.

    Parameters: `pixels`, `mask`, `linear` and `space`, as for `estimate`; `reference`, a picture of any
    size and dtype, in the same space unless `reference_space` names another; the options of every method.
    Returns: a correction whose `details["matched_by"]` is "overlap" or "light". `details["alike"]` is True
        if the two are so alike already that no change can be seen.
    Raises: Error, for a bad array or option, or a black reference.

    >>> frame = np.random.default_rng(0).uniform(0.2, 0.7, (64, 96, 3))
    >>> estimate_match(frame[:, 32:] * (1, 0.9, 0.8), frame[:, :64]).details["matched_by"]
    'overlap'
    """
    MATCH.settings(options)
    own_space = chosen_space(space, linear)
    sample = _sample_of(pixels, mask, own_space)
    try:
        wanted = _sample_of(reference, None, chosen_space(reference_space or own_space, False))
    except Error as error:
        raise Error("the reference: {fault}", fault=error.message) from error
    return correction_from(
        find_match(sample, wanted, options), options, chosen_space(space, False), bool(linear)
    )


def match(
    pixels: np.ndarray,
    reference: np.ndarray,
    mask: np.ndarray | None = None,
    *,
    linear: bool = False,
    space: Space | None = None,
    reference_space: Space | None = None,
    **options: Any,
) -> np.ndarray:
    """A copy of the picture with the look of `reference`. Arguments and errors are those of `estimate_match`.

    >>> match(np.full((8, 8, 3), (0.5, 0.5, 0.6)), np.full((4, 6, 3), (0.6, 0.5, 0.4))).shape
    (8, 8, 3)
    """
    spaces: dict[str, Any] = {"linear": linear, "space": space, "reference_space": reference_space}
    return estimate_match(pixels, reference, mask, **spaces, **options).apply(pixels)


@one_blas_thread()
def find_match(sample: Sample, reference: Sample, options: Mapping[str, Any]) -> Measurement:
    """As `api.find_in`. A reference that serves many pictures is studied once."""
    settings = MATCH.settings(options)
    if not reference.peak > 0:
        raise Error("the reference is black, so it has no look to give; choose another photo")
    with np.errstate(all="ignore"):
        seen, wanted = (
            (each.without_border if settings["border"] == "skip" else each).seen_as(
                "linear", settings["exclude_clipped"]
            )
            for each in (sample, reference)
        )
        if not seen.peak > 0:
            return Measurement(MATCH, seen, BLACK_PICTURE)
        return Measurement(MATCH, seen, MATCH.find(seen, wanted))


def _sample_of(pixels: np.ndarray, mask: np.ndarray | None, space: Space) -> Sample:
    pixels = check_pixels(pixels)
    warn_of_unscaled_floats(pixels, space.curve)
    return Sample.of(pixels, None if mask is None else check_mask(mask, pixels), space)
