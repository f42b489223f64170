"""Finds what has become of gray in a faded picture, from its black to its white."""

import numpy as np

from .smoothing import steps_to_neighbours

TONES = np.linspace(0, 1, 33)  # from black to white

_END_PERCENT = 0.1  # of each channel lies beyond black, and beyond white
_TAIL = (1.5, 12)  # percentiles; a tail that runs on much further than from one to the other is dirt
_LONGEST_TAIL, _SHORTEST_TAIL = 2.0, 0.12
# Colours are in units of the range from black to white.
_NEAR_GRAY = 0.025
_USUAL_GRAY = np.array([[0.008], [0.002], [-0.01]])  # stone, wood, skin and earth: dull things are warm
_DOUBT = np.diag([0.15, 0.15, 0.05])  # how firmly black, white and the middle stay where the ends put them
_MAGENTA, _MAGENTA_EXCUSED = np.array([1, -2, 1]) / 6**0.5, 0.9
_ROUNDS = 4
_FLAT, _EDGE = 0.003, 0.1  # steps between cells; sky and walls count little, and no edge more than this
_MONOCHROME = (0.02, 0.035)  # the most colour in a black-and-white print, and the least in another


def gray_axis(logarithms: np.ndarray, counted: np.ndarray, least_range: float) -> np.ndarray | None:
    """Each channel's value at each of `TONES`, for a (3, H, W) grid. None if it is all one colour."""
    values, detail = logarithms[:, counted], steps_to_neighbours(logarithms.mean(axis=0), counted)[counted]
    clean = _within_tails(values)
    values, detail = values.compress(clean, axis=1), detail[clean]
    black, white = np.percentile(values, [_END_PERCENT, 100 - _END_PERCENT], axis=1)[..., None]
    if (white - black).max() < least_range:
        return None
    span = np.maximum(white - black, least_range)
    levelled = (values - black) / span
    weights = np.sqrt(np.minimum(detail / span.mean(), _EDGE) + _FLAT)
    stain, colourfulness = _as_monochrome(levelled)
    in_colour = np.interp(colourfulness, _MONOCHROME, (0, 1))
    axis = TONES + in_colour * _cast_of_near_grays(levelled, weights) + (1 - in_colour) * stain
    return black + span * _rising(axis)


def _within_tails(values: np.ndarray) -> np.ndarray:
    """False for blots and tears: a few cells that are far darker or brighter than all the rest."""
    tones = values.mean(axis=0)
    darkest, dark, bright, brightest = np.percentile(tones, [*_TAIL, 100 - _TAIL[1], 100 - _TAIL[0]])
    slack = _SHORTEST_TAIL * (brightest - darkest)
    lowest = darkest - _LONGEST_TAIL * (dark - darkest) - slack
    highest = brightest + _LONGEST_TAIL * (brightest - bright) + slack
    return (tones >= lowest) & (tones <= highest)


def _shapes(tones: np.ndarray) -> np.ndarray:
    """A cast may lie in the shadows, in the highlights or in the middle."""
    tones = tones.clip(0, 1)
    return np.stack([1 - tones, tones, 4 * tones * (1 - tones)])


def _cast_of_near_grays(levelled: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Their colour at each of `TONES`. Each round trusts the cells that lie nearest to the last fit."""
    tones = levelled.mean(axis=0)
    shapes = _shapes(tones)
    colours = levelled - tones - _USUAL_GRAY * shapes[2]
    cast = np.zeros((3, 3))
    for _ in range(_ROUNDS):
        trust = weights * _grayness(colours - cast @ shapes)
        weighted = shapes * (trust / trust.sum())
        cast = np.linalg.solve(weighted @ shapes.T + _DOUBT, weighted @ colours.T).T
    return cast @ _shapes(TONES)


def _grayness(colours: np.ndarray) -> np.ndarray:
    """Few things are magenta, so a magenta cell is more likely a gray that is not yet mended."""
    magenta = np.maximum(_MAGENTA @ colours, 0)
    squared_distances = np.square(colours).sum(axis=0) - _MAGENTA_EXCUSED * np.square(magenta)
    return 1 / np.square(1 + squared_distances / _NEAR_GRAY**2)


def _as_monochrome(levelled: np.ndarray) -> tuple[np.ndarray, float]:
    """The stain at each of `TONES` if the picture is black and white, and how much colour that leaves."""
    tones = levelled.mean(axis=0)
    powers = np.vander(tones.clip(0, 1), 5).T
    ridge = 1e-7 * len(tones) * np.eye(len(powers))  # a picture may have only two tones
    stain = np.linalg.solve(powers @ powers.T + ridge, powers @ (levelled - tones).T).T
    left = np.sqrt(np.square(levelled - tones - stain @ powers).sum(axis=0))
    return stain @ np.vander(TONES, len(powers)).T, float(np.percentile(left, 95))


def _rising(axis: np.ndarray) -> np.ndarray:
    steps = np.maximum(np.diff(axis), TONES[1] / 4)
    return np.cumsum(np.column_stack([axis[:, 0], steps]), axis=1)
