"""The option `brighten`: the last step of any correction, so that each photo can have its own."""

from dataclasses import replace

import numpy as np

from .colour.pixels import check_pixels, warn_of_unscaled_floats
from .colour.space import Space
from .correction import Correction
from .errors import Error
from .measure.blocks import Blocks
from .options import BRIGHTEN
from .sampling.sample import Sample
from .shaping.exposure import needed_brightness
from .shaping.tone_curve import Brightness, folded_in

__all__ = ["Brightness", "brighten", "brightened", "brightness_of", "with_own_brightness"]

_CELLS = 64  # along each side; so few that noise, stars and glints average out


def brighten(
    correction: Correction,
    pixels: np.ndarray,
    amount: float = 1.0,
    *,
    linear: bool | None = None,
    space: Space | None = None,
) -> Correction:
    """Add one picture's own brightening to a correction that was stored, or that many pictures share.

    Parameters: `pixels`, `linear` and `space`, as for `Correction.apply`; `amount`, as the option `brighten`.
    Returns: a new `Correction`, for this picture.
    Raises: Error, for a bad correction, array or amount.

    >>> import autowb
    >>> dark = np.linspace(0, 0.2, 64)[:, None, None] * np.ones((64, 64, 3))
    >>> shared = autowb.estimate(dark, linear=True)
    >>> bool(brighten(shared, dark).apply(dark).max() > 0.7)
    True
    """
    if not isinstance(correction, Correction):
        raise Error("correction must be a Correction, as estimate gives; the picture comes second")
    amount, pixels, stored_as = (
        BRIGHTEN.check(amount),
        check_pixels(pixels),
        correction._space_for(space, linear),
    )
    warn_of_unscaled_floats(pixels, stored_as.curve)
    return with_own_brightness(correction, Sample.of(pixels, None, stored_as), amount)


def with_own_brightness(correction: Correction, sample: Sample, amount: float) -> Correction:
    """Any correction, with the `amount` of brightening that this picture needs after it."""
    return brightened(correction, brightness_of(correction, sample), amount) if amount else correction


def brightness_of(correction: Correction, sample: Sample) -> Brightness:
    """What the picture needs once the correction has been applied."""
    photo = sample.without_border
    blocks, white = Blocks(photo.visible, _CELLS, _CELLS), max(photo.white, 1)
    cells = np.moveaxis(blocks.mean(photo.linear_grid), 0, -1)
    corrected = correction.apply(cells, linear=True, space=photo.space, threads=1)
    light = np.tensordot(photo.space.to_srgb, corrected, (1, 2)).clip(0) / white
    return needed_brightness(light, blocks.shares > 0)._replace(white=white)


def brightened(correction: Correction, brightness: Brightness, amount: float) -> Correction:
    """It cannot be taken off again, so keep the plain correction where the amount may change."""
    brightness = brightness.scaled(amount)
    if not (brightness.black or brightness.stops):
        return correction
    second = correction._second and brightened(correction._second, brightness, 1)
    return replace(correction, formula=folded_in(correction.formula, brightness), _second=second)
