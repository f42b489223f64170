"""The library's entry point for alternatives."""

from dataclasses import replace

import numpy as np

from ..capture import Capture, check_capture
from ..colour.pixels import check_mask, check_pixels, warn_of_unscaled_floats
from ..colour.space import Space, chosen_space
from ..correction import Correction
from ..sampling.sample import Sample
from .shortlist import shortlist


def alternatives(
    pixels: np.ndarray,
    mask: np.ndarray | None = None,
    *,
    linear: bool = False,
    space: Space | None = None,
    capture: Capture | None = None,
) -> dict[str, Correction]:
    """A few visibly different corrections, for a person to choose from.

    Parameters: those of `estimate`.
    Returns: at most six corrections by id: that of `auto`, and then the likeliest others.
        docs/reference/alternatives.md lists the ids.
    Raises: Error, for a bad array or mask.

    >>> print_gone_yellow = np.linspace(0.1, 0.9, 64)[:, None, None] * np.full((64, 64, 3), (1, 0.9, 0.7))
    >>> next(iter(alternatives(print_gone_yellow)))
    'auto'
    """
    pixels = check_pixels(pixels)
    mask = None if mask is None else check_mask(mask, pixels)
    warn_of_unscaled_floats(pixels, chosen_space(space, linear).curve)
    sample = Sample.of(pixels, mask, chosen_space(space, linear), check_capture(capture))
    listed = shortlist(sample, chosen_space(space, False))
    return {each.id: replace(each.correction, linear=bool(linear)) for each in listed}
