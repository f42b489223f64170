"""Signs of a toned print and of a colour negative, whose colour is no light's doing."""

import numpy as np

from ..colour.colorimetry import mix
from ..colour.curves import SRGB_CURVE
from .grid import centres
from .sample import Sample

_SPOTS_ACROSS, _FEWEST_SPOTS = 32, 200
_CLIPPED, _BLACK = 0.98, 0.03  # encoded, as all values here are unless they are called densities

_WHITES = 97  # a percentile
_GRAIN, _JPEG_SMEAR = (
    0.009,
    0.085,
)  # how far a spot may stray from the tone; the second is a share of the tone
_STAINED_SHARE = 0.05
_LEAST_TONE = 0.025  # between the channels; less is the scanner's cast
_SEPIA_GREEN = (0.3, 0.85)  # how far green lies from blue towards red
_RICHEST_SEPIA, _RICHEST_TONE = 0.24, 0.38  # between the channels; water and sky are richer
_PAPER_WHITE, _PAPER_TONE = 0.8, 0.3  # the least level of bare paper, and its share of the richest tone

_BLOCKS, _BLOCK = 8, 6  # across the picture, and cells across each
_EVEN_PAPER = 0.035  # how far a block's paper typically lies from the smooth light

_MOSTLY_ORANGE = 0.7
_LEAST_RANGE_OF_FILM = 0.3  # of density
_BASE, _MIDDLE, _DENSEST = 5, 50, 99.5  # percentiles of density
_MOST_UNLIKE_FILM = 9  # squared spreads; it parts three in four simulated negatives from some 4,000 photos


def _spots(sample: Sample, white: float) -> np.ndarray:
    """Encoded sRGB (3, N) of evenly spread places, each the mean of four cells, which evens out grain."""
    height, width = sample.visible.shape
    if min(height, width) <= _SPOTS_ACROSS:
        return np.zeros((3, 0))
    rows, columns = (centres(length - 1, _SPOTS_ACROSS)[:, None] + [0, 1] for length in (height, width))
    cells = rows[:, None, :, None] * width + columns[None, :, None, :]
    cells = cells.reshape(-1, 4)[sample.visible.take(cells).all(axis=(2, 3)).ravel()]
    light = sample.linear_grid.reshape(3, -1).take(cells.T, axis=1).mean(axis=1)
    values = SRGB_CURVE.encode(mix(np.array(sample.space.to_srgb) / white, light).clip(0, 1))
    return values[:, (values.min(axis=0) < _CLIPPED) & (values.max(axis=0) > _BLACK)]


def is_toned(sample: Sample) -> bool:
    """True for a sepia print or a cyanotype: all tones of gray, each with one colour.

    A gray scene in tinted light is like that too. So the colour must be sepia's, or leave the paper white.
    """
    values = _spots(sample, sample.exposed_white)
    if values.shape[1] < _FEWEST_SPOTS:
        return False
    level = values.mean(axis=0)
    tone, strays = _by_lightness(values - level, level)
    whites = np.percentile(level, _WHITES)
    richness = np.ptp(tone, axis=0)
    if np.mean(strays > _GRAIN + _JPEG_SMEAR * richness.max()) > _STAINED_SHARE:
        return False
    if richness.mean() < _LEAST_TONE or richness.max() > _RICHEST_TONE or _is_one_surface(sample):
        return False
    red, green, blue = tone.mean(axis=1)
    is_brown = _SEPIA_GREEN[0] * (red - blue) < green - blue < _SEPIA_GREEN[1] * (red - blue)
    if is_brown and richness.max() < _RICHEST_SEPIA:
        return True
    is_bare = whites > _PAPER_WHITE and richness[level >= whites].mean() < _PAPER_TONE * richness.max()
    return bool(is_bare and np.mean(values.max(axis=0) > _CLIPPED) < _STAINED_SHARE)  # a cast clips to white


def _is_one_surface(sample: Sample) -> bool:
    """True for a page or a wall, whose shading can pass for a print's tones: it shows in every part."""
    rows, columns = (centres(length, _BLOCKS * _BLOCK) for length in sample.visible.shape)
    green = SRGB_CURVE.encode(sample.linear_grid[1][rows][:, columns] / sample.exposed_white)
    paper = green.reshape(_BLOCKS, _BLOCK, _BLOCKS, _BLOCK).max(axis=(1, 3)).ravel()
    down, across = np.indices((_BLOCKS, _BLOCKS)).reshape(2, -1)
    terms = np.stack([down**0, down, across, down**2, across**2, down * across], axis=1)
    off = paper - terms @ np.linalg.lstsq(terms, paper, rcond=None)[0]
    return bool(off.std() < _EVEN_PAPER)


def is_colour_negative(sample: Sample) -> bool:
    """True for film with an orange mask, on which nothing is white and nothing black.

    A lamp-lit photo shows any one of the signs, so they count together: each as (value - film's) / spread.
    """
    values = _spots(sample, max(sample.white, 1))
    if values.shape[1] < _FEWEST_SPOTS or (orange := np.mean(values[0] > values[2])) < _MOSTLY_ORANGE:
        return False
    densities = -np.log10(SRGB_CURVE.decode(values.clip(_BLACK)))
    level = densities.mean(axis=0)
    clearest, base, middle, densest = np.percentile(level, [0.2, _BASE, _MIDDLE, _DENSEST])
    if densest - clearest < _LEAST_RANGE_OF_FILM:
        return False
    mask = np.diff(densities, axis=0)[:, level <= base]
    drift = np.polyfit(level, densities[2] - densities[0], 1)[0]
    middle_share = (middle - clearest) / (densest - clearest)
    colours = _by_lightness(densities - level, level)[1].mean()
    unlikeness = [
        (mask[0].mean() - 0.32) / 0.08,  # green's density above red's, in the base
        (mask[1].mean() - 0.25) / 0.1,  # blue's above green's
        mask.std(axis=1).max() / 0.08,  # the base has one colour
        min(densities[0].min() - 0.1, 0) / 0.03,  # the base is not clipped
        max(np.percentile(densities[0], _BASE) - 0.55, 0) / 0.12,  # nor is it dark
        (base - clearest) / 0.15,  # the scene's shadows pile up at the base
        min(middle_share - 0.55, 0) / 0.2,  # most of the picture is much denser
        (densest - clearest - 0.85) / 0.22,  # the range is short
        (drift - 0.12) / 0.35,  # the mask is the same at any density
        (orange - 1) / 0.08,  # it is orange all over
        min(colours - 0.03, 0) / 0.008,  # it has colours
    ]
    return bool(sum(each**2 for each in unlikeness) < _MOST_UNLIKE_FILM)


def _by_lightness(colours: np.ndarray, level: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The part of each colour (3, N) that is a smooth function of its level, and the size of the rest."""
    terms = np.vander(level - level.mean(), 4)
    explained = (terms @ np.linalg.lstsq(terms, colours.T, rcond=None)[0]).T
    return explained, np.linalg.norm(colours - explained, axis=0)
