"""Gray world over blocks, each weighted by its standard deviation (as in Zapryanov et al. 2011)."""

import numpy as np

from ..declaration import Finding, method
from ..measure.blocks import COLUMNS, ROWS, Blocks
from ..measure.ycbcr import luma
from ..options import whole
from ..sampling.sample import Sample

_FLAT = 1e-6  # of the brightest block; a smaller deviation is rounding, and all such blocks count alike


@method(
    "sd-gray-world",
    "Detail Gray World",
    "Gray world in which flat areas count for little (SDWGW).",
    ROWS,
    COLUMNS,
)
def sd_gray_world(sample: Sample, rows: int, columns: int) -> Finding:
    average = _weighted_average(sample, rows, columns, by_luma=False)
    return Finding(gains=average.mean() / average)


@method(
    "sd-luma-gray-world",
    "Detail and Luma Gray World",
    "Gray world in which flat areas and dark pixels count for little (SDLWGW 1).",
    ROWS,
    COLUMNS,
)
def sd_luma_gray_world(sample: Sample, rows: int, columns: int) -> Finding:
    average = _weighted_average(sample, rows, columns, by_luma=True)
    return Finding(gains=average.mean() / average)


@method(
    "sd-luma-green",
    "Detail and Luma, Green Kept",
    "Gray world in which flat areas and dark pixels count for little, and green stays (SDLWGW 2).",
    ROWS,
    COLUMNS,
)
def sd_luma_green(sample: Sample, rows: int, columns: int) -> Finding:
    average = _weighted_average(sample, rows, columns, by_luma=True)
    return Finding(gains=average[1] / average)


@method(
    "adjacent-channels",
    "Adjacent Channels",
    "Moves blue, red and green in turn to the mean of the other two (SDL).",
    ROWS,
    COLUMNS,
    whole(
        "passes",
        "Passes",
        "Each further pass brings the channels closer together.",
        default=1,
        minimum=1,
        maximum=10,
    ),
)
def adjacent_channels(sample: Sample, rows: int, columns: int, passes: int) -> Finding:
    average = _weighted_average(sample, rows, columns, by_luma=True)
    red, green, blue = average
    for _ in range(passes):
        blue = (red + green) / 2
        red = (green + blue) / 2
        green = (red + blue) / 2
    return Finding(gains=np.array([red, green, blue]) / average)


def _weighted_average(sample: Sample, rows: int, columns: int, by_luma: bool) -> np.ndarray:
    """S = Σσμ / Σσ for each channel."""
    blocks, grid = Blocks(sample.usable, rows, columns), sample.grid
    means = blocks.mean(grid)
    sigmas = np.sqrt(blocks.mean(np.square(blocks.deviations(grid, means))))
    weights = blocks.shares * np.maximum(sigmas, _FLAT * means.max())
    if by_luma:
        means = np.nan_to_num(blocks.mean(grid * luma(grid)) / luma(means))
    return (weights * means).sum(axis=(1, 2)) / weights.sum(axis=(1, 2))
