"""The library's entry point for pictures that share one mistake."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..api import DEFAULT_METHOD, check_options
from ..blas import one_blas_thread
from ..capture import Capture, check_capture
from ..colour.pixels import check_pixels, warn_of_unscaled_floats
from ..colour.space import Space, chosen_space
from ..correction import Correction
from ..errors import Error
from ..sampling.sample import Sample
from .evidence import Evidence
from .pooling import pooled


@one_blas_thread()
def estimate_together(
    pictures: Iterable[np.ndarray],
    method: str = DEFAULT_METHOD,
    *,
    linear: bool = False,
    space: Space | None = None,
    capture: Capture | None = None,
    **options: Any,
) -> Correction:
    """Find one correction for pictures that share a mistake, such as an evening on the wrong preset.

    An odd frame does not pull the rest, and a burst of one scene counts as little more than one photo.
    A picture in which the method finds nothing to measure, such as one without the chart, has no say.

    Parameters: pictures, any iterable of arrays as `estimate` takes them, of any sizes; only a thumbnail
        of each is kept. The other arguments are those of `estimate`, and hold for all of them.
    Returns: a `Correction` for all of them. Its `details["photos"]` says how many were measured.
    Raises: Error, for a bad array or option, or if there is no picture that can be measured.

    >>> walls = (np.full((8, 8, 3), (0.6 * level, 0.5 * level, 0.4 * level)) for level in (0.5, 1))
    >>> [round(gain, 2) for gain in estimate_together(walls, "gray-world", linear=True).gains]
    [0.83, 1.0, 1.25]
    """
    if check_options(method, options)["brighten"]:
        raise Error("each picture needs a brightness of its own; use autowb.brighten(correction, picture)")
    stored_as, capture = chosen_space(space, linear), check_capture(capture)
    is_one_picture = isinstance(pictures, np.ndarray) and pictures.ndim < 4 and pictures.dtype != object
    if is_one_picture or isinstance(pictures, str | bytes) or not isinstance(pictures, Iterable):
        raise Error("pictures must be a list or another iterable of arrays; for one picture, use estimate")
    evidence: list[Evidence] = []
    refusal = "there are no pictures to estimate together; give at least one"
    place = 0
    for pixels in pictures:
        try:
            pixels = check_pixels(pixels)
        except Error as error:
            raise Error("pictures[{place}]: {cause}", place=place, cause=error.message) from None
        place += 1  # noqa: SIM113  `enumerate` would hold each picture while the next is loaded.
        warn_of_unscaled_floats(pixels, stored_as.curve)
        try:
            evidence.append(Evidence.of(Sample.of(pixels, None, stored_as, capture), method, options))
        except Error as error:
            refusal = error.message
        del pixels
    if not evidence:
        raise Error(refusal)
    return replace(pooled(evidence), space=chosen_space(space, False), linear=bool(linear))
