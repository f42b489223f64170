"""Fast paths for integer pictures whose channels mix: an entry table, the matrix, and an exit table."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..colour.pixels import full_scale, to_stored
from .float_path import Transform
from .formula import through_hinges
from .highlights import at_risk, protect, taken
from .lookup_tables import GROUP, Kernel, every_code, pair_table, with_protection

_BYTE = np.dtype(np.uint8)
_FINE_STEPS = 1 << 15  # so many that 8-bit results need no interpolation
_KNOTS = 1 << 14  # with interpolation, enough for 16 bits
_SIDE_BY_SIDE = {3: 4, 4: 2}  # BLAS is slow on a few columns, so one product serves this many pixels


def mixing_kernel(transform: Transform, dtype: np.dtype, channels: int) -> Kernel:
    if transform.keeps_hue:  # which doubles the rounding of green, so it is done before rounding
        return _planar(transform, dtype)
    interleaved = _interleaved(transform, channels) if dtype == _BYTE and may_interleave(transform) else None
    return with_protection(interleaved or _planar(transform, dtype), transform, dtype, channels)


def may_interleave(transform: Transform) -> bool:
    """Its result can depend on the pixel's position, by BLAS's rounding, so it cannot be cached by colour."""
    return transform.has_channel_curves and not transform.keeps_hue and transform.formula.curves is None


def _interleaved(transform: Transform, channels: int) -> Kernel | None:
    """For 8-bit pixels as they lie, so the channels must share their curves. None if they do not."""
    entries = transform.before(every_code(_BYTE)).astype(np.float32)
    top = float(entries[0, -1])
    steps = np.linspace(0, top, _FINE_STEPS, dtype=np.float32)
    exits = _exit_codes(transform, steps)
    share_curves = (entries == entries[0]).all() and (exits == exits[0]).all()
    if not share_curves or (exits[0, 0], exits[0, -1]) != (0, 255):
        return None
    # A pure gamma curve is too steep at black for even steps; steps of the square root fit it.
    by_root = np.diff(exits[0]).max() > 1
    if by_root:
        exits = _exit_codes(transform, steps * steps / top)
    to_steps = (_FINE_STEPS - 1) ** (2 if by_root else 1) / top
    entry_table, exit_table = pair_table(entries[0], entries[0], np.uint64), exits[0].copy()
    for_a_pixel = np.pad(transform.matrix.T * to_steps, (0, channels - 3))
    matrix = np.kron(np.eye(_SIDE_BY_SIDE[channels]), for_a_pixel).astype(np.float32)
    group_shape = GROUP // _SIDE_BY_SIDE[channels], len(matrix)

    def correct(source: np.ndarray, target: np.ndarray) -> None:
        working = entry_table.take(source.ravel().view(np.uint16), mode="wrap").view(np.float32)
        places = working.reshape(-1, *group_shape) @ matrix
        np.clip(places, 0, np.float32(top * to_steps), out=places)
        if by_root:
            np.sqrt(places, out=places)
        exit_table.take(places.ravel().astype(np.uint16), out=target.ravel(), mode="wrap")
        target[:, 3:] = source[:, 3:]

    return correct


def _exit_codes(transform: Transform, working: np.ndarray) -> np.ndarray:
    return to_stored(transform.after(np.tile(working, (3, 1))), _BYTE)


def _up_to_the_hinges(
    transform: Transform, light: np.ndarray
) -> tuple[np.ndarray, Callable[[np.ndarray], np.ndarray]]:
    """A table of `light` through the stages that treat each channel alone, and the rest of `on_light`."""
    hinges = np.array(transform.formula.hinges)
    entries = replace(transform.formula, hinges=None).before_matrix(light)
    return entries, lambda values: transform.to_light(transform.mixed(through_hinges(values, hinges)))


def _planar(transform: Transform, dtype: np.dtype) -> Kernel:
    """Planes of floats between the tables. With no curves of each channel, the tables are the space's own."""
    between: Callable[[np.ndarray], np.ndarray]
    leave: Callable[[np.ndarray], np.ndarray]
    if transform.has_channel_curves:
        enter, between, leave = transform.before, transform.mixed, transform.after
        top = float(transform.formula.curve.encode(np.ones((3, 1))).max())
    else:
        enter, between, leave = transform.space.curve.decode, transform.on_light, transform.space.curve.encode
        top = 1.0
    entries = enter(every_code(dtype)).astype(np.float32)
    if transform.formula.hinges is not None and not transform.changes_primaries:
        entries, between = _up_to_the_hinges(transform, entries)
    # Curves are steep at black, but nearly straight against the square root.
    knots = np.linspace(0, 1, _KNOTS + 1) ** 2 * top
    codes = leave(np.tile(knots, (3, 1))).clip(0, 1) * full_scale(dtype)
    exits = (codes + 0.5).astype(np.float32)  # with the half added, cutting off the fraction rounds
    rises = np.diff(codes, append=codes[:, -1:]).astype(np.float32)
    entries, exits, rises = map(_one_if_alike, (entries, exits, rises))

    def correct(source: np.ndarray, target: np.ndarray) -> None:
        old = source[:, :3].T.copy()
        planes = np.empty(old.shape, np.float32)
        for table, plane, entered in zip(entries, old, planes, strict=True):
            table.take(plane, out=entered, mode="wrap")
        places = between(planes)
        for channel, result in enumerate(places):  # in place, to stay in the processor's cache
            result.clip(0, top, out=result)
            result *= _KNOTS**2 / top
            np.sqrt(result, out=result)
            below = result.astype(np.uint16)
            result -= below
            knot = below.astype(np.intp)  # two casts are faster than the one
            result *= rises[channel].take(knot, mode="wrap")
            result += exits[channel].take(knot, mode="wrap")
        if transform.keeps_hue:
            _protect(old, places, transform.stored_knee)
        for channel, result in enumerate(places):
            target[:, channel] = result
        target[:, 3:] = source[:, 3:]

    return correct


def _one_if_alike(tables: np.ndarray) -> np.ndarray:
    """One table that serves all three channels stays in the processor's cache."""
    return np.broadcast_to(tables[0].copy(), tables.shape) if (tables == tables[0]).all() else tables


def _protect(old_codes: np.ndarray, codes: np.ndarray, knee: float) -> None:
    """Keeps the highlights of `old_codes` in the planes of `codes`, to which a half has been added."""
    white = np.float32(full_scale(old_codes.dtype))
    bright = at_risk(old_codes, codes, int(knee * white), keep_hue=True)
    if not bright.size:
        return
    old, new = taken(old_codes, bright).astype(np.float32), taken(codes, bright)
    old /= white
    new -= 0.5
    new /= white
    protected = protect(old, new, knee, keep_hue=True)
    protected *= white
    protected += 0.5
    for plane, kept in zip(codes, protected, strict=True):
        plane[bright] = kept
