"""Primaries and curves that stand in for an ICC profile made of look-up tables, as scanners' are.

The pixels stay in the profile's own space, so this fit only has to guide their correction. Its curves come
from the profile's gray axis, which makes "neutral" exact; its matrix fits the other colours.
"""

import itertools
import struct
from collections.abc import Callable

import numpy as np

from . import icc_curves

Stage = Callable[[np.ndarray], np.ndarray]  # on (3, N) values

_D50 = np.array([0.9642, 1.0, 0.8249])
_GRAYS = np.linspace(0, 1, 65)[1:] ** 2.4
_NEWTON_STEPS, _NUDGE = 20, 2e-3


def fit(tag: bytes, gives_lab: bool, steps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The matrix to XYZ, and each channel's light at `steps`, for an A2B tag."""
    stages = _stages(tag)
    # The older table of 16 bits has the top of its Lab range at 0xFF00.
    lab_scale = 65535 / 65280 if tag[:4] == b"mft2" else 1

    def to_xyz(values: np.ndarray) -> np.ndarray:
        for stage in stages:
            values = stage(values.clip(0, 1))
        return _xyz_from_lab(values * lab_scale) if gives_lab else values * 65535 / 32768

    knots, levels = _gray_axis(to_xyz)
    # Between the knots, light is closer to a straight line once its usual gamma is taken off.
    light = np.array([np.interp(steps, channel, levels ** (1 / 2.2)) ** 2.2 for channel in knots])
    # Photos hold few of the most vivid colours, which are also where tables bend the most.
    samples = np.array(list(itertools.product(np.linspace(0.2, 0.9, 8), repeat=3))).T
    samples = samples[:, np.ptp(samples, axis=0) < 0.45]
    linear = np.array([np.interp(values, steps, curve) for values, curve in zip(samples, light, strict=True)])
    black, white = to_xyz(knots[:, [0, -2]])[1]
    xyz = (to_xyz(samples) - black * _D50[:, None]) * levels[-2] / (white - black)
    # Green's column is what the others leave of white.
    weights = 1 / np.sqrt(linear.mean(axis=0) + 0.01)
    known, wanted = (linear[[0, 2]] - linear[1]) * weights, (xyz - np.outer(_D50, linear[1])) * weights
    red, blue = np.linalg.lstsq(known.T, wanted.T, rcond=None)[0]
    return np.array([red, _D50 - red - blue, blue]).T, light


def _gray_axis(to_xyz: Stage) -> tuple[np.ndarray, np.ndarray]:
    """The device values of rising grays, from (0, 0, 0) to (1, 1, 1), and their light from 0 to 1."""
    diagonal = np.linspace(0, 1, 256)
    brightness = np.maximum.accumulate(to_xyz(np.tile(diagonal, (3, 1)))[1])
    black, white = brightness[0], brightness[-1]
    goal = np.outer(_D50, black + _GRAYS * (white - black))
    values = np.tile(np.interp(goal[1], brightness, diagonal), (3, 1))
    for _ in range(_NEWTON_STEPS):
        here, nudges = to_xyz(values), np.where(values > 0.5, -_NUDGE, _NUDGE)
        slopes = np.array(
            [(to_xyz(values + nudges * axis[:, None]) - here) / nudges[n] for n, axis in enumerate(np.eye(3))]
        )
        move = np.linalg.pinv(slopes.T) @ (goal - here).T[..., None]
        values = (values + move[..., 0].T.clip(-0.05, 0.05)).clip(0, 1)
    # A device whose own white is tinted does not reach the brightest grays.
    is_met = (np.abs(to_xyz(values) - goal) < 0.01 * goal + 1e-4).all(axis=0) & (values < 1).all(axis=0)
    if is_met.sum() < len(_GRAYS) / 4:
        raise ValueError("the tables hold no grays")
    knots = np.maximum.accumulate(values[:, is_met], axis=1)
    top = min(_GRAYS[np.flatnonzero(is_met)[-1] :][:2][-1], 1)
    return np.hstack([np.zeros((3, 1)), knots, np.ones((3, 1))]), np.r_[0, _GRAYS[is_met] / top, 1]


def _stages(tag: bytes) -> list[Stage]:
    if tag[8:10] != b"\x03\x03":
        raise ValueError("the tables are not for three channels")
    if tag[:4] == b"mAB ":
        last, matrix, middle, grid, first = struct.unpack_from(">5I", tag, 12)
        makers = (
            (first, _curves),
            (grid, _sized_grid),
            (middle, _curves),
            (matrix, _matrix),
            (last, _curves),
        )
        return [make(tag[start:]) for start, make in makers if start]
    size = {b"mft1": 1, b"mft2": 2}[tag[:4]]
    before, after = struct.unpack_from(">HH", tag, 48) if size == 2 else (256, 256)
    counts = np.cumsum([3 * before, 3 * tag[10] ** 3, 3 * after])
    numbers = np.frombuffer(tag, f">u{size}", counts[-1], 44 + 4 * size) / (256**size - 1)
    inputs, table, outputs = np.split(numbers, counts[:2])
    return [_tables(inputs), _grid(table.reshape(*[tag[10]] * 3, 3)), _tables(outputs)]


def _tables(numbers: np.ndarray) -> Stage:
    rows, steps = numbers.reshape(3, -1), np.linspace(0, 1, len(numbers) // 3)
    return lambda values: np.array(
        [np.interp(plane, steps, row) for plane, row in zip(values, rows, strict=True)]
    )


def _curves(data: bytes) -> Stage:
    tags = []
    for _ in range(3):
        tags.append(data[: icc_curves.length(data)])
        data = data[len(tags[-1]) :]
    return lambda values: np.array([icc_curves.evaluate(*pair) for pair in zip(tags, values, strict=True)])


def _matrix(data: bytes) -> Stage:
    numbers = np.array(struct.unpack_from(">12i", data)) / 65536
    return lambda values: numbers[:9].reshape(3, 3) @ values + numbers[9:, None]


def _sized_grid(data: bytes) -> Stage:
    shape, size = (*data[:3], 3), data[16]
    return _grid(np.frombuffer(data, f">u{size}", np.prod(shape), 20).reshape(shape) / (256**size - 1))


def _grid(table: np.ndarray) -> Stage:
    """Tetrahedral interpolation, which keeps the grays between two gray points gray."""
    cells = np.array(table.shape[:3])[:, None] - 1

    def look_up(values: np.ndarray) -> np.ndarray:
        corner = np.minimum((values * cells).astype(int), cells - 1)
        inside, points = values * cells - corner, np.arange(values.shape[1])
        result = previous = table[tuple(corner)]
        for axis in np.argsort(-inside, axis=0):
            corner[axis, points] += 1
            reached = table[tuple(corner)]
            result, previous = result + (reached - previous) * inside[axis, points, None], reached
        return np.asarray(result.T)

    return look_up


def _xyz_from_lab(values: np.ndarray) -> np.ndarray:
    lightness, (a, b) = (100 * values[0] + 16) / 116, 255 * values[1:] - 128
    roots = np.array([lightness + a / 500, lightness, lightness - b / 200])
    return np.where(roots > 6 / 29, roots**3, (roots - 4 / 29) * 108 / 841) * _D50[:, None]
