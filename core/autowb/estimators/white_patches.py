"""Weng, Chen and Fuh 2005: near-white pixels, found by a threshold that follows the picture's chroma."""

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..declaration import Finding, method
from ..measure.blocks import COLUMNS, ROWS, Blocks
from ..measure.ranking import highest, mean_of, percentile_of
from ..measure.ycbcr import chroma, luma
from ..options import number
from ..sampling.sample import Sample

_FLAT = 0.005  # Db + Dr of a block that holds one colour and noise
_BRIGHTEST = 99.5  # the percentile that stands for the maximum
_RED_LEAN = 1.5  # the paper expects white at this multiple of the mean Cr
_TINY = 0.01  # share of the voters
_DARK = 0.9  # of the encoded luma of the picture's brightest pixels


@method(
    "white-patches",
    "White Patches",
    "Finds the pixels that look white under this light, and makes the brightest of them white (WPYCC).",
    ROWS,
    COLUMNS,
    number(
        "spread",
        "Spread",
        "How far from the expected chroma a pixel may be and count.",
        default=1.5,
        minimum=0.1,
        maximum=10,
    ),
    number(
        "top_percent",
        "Brightest share (%)",
        "The share of the near-white pixels that is averaged, brightest first.",
        default=10,
        minimum=0,
        maximum=100,
    ),
)
def white_patches(sample: Sample, rows: int, columns: int, spread: float, top_percent: float) -> Finding:
    shown = SRGB_CURVE.encode(sample.linear_grid.reshape(3, -1) / sample.white).reshape(sample.grid.shape)
    near_white = sample.voters(_near_white(chroma(shown), Blocks(sample.usable, rows, columns), spread))
    brightness = sample.voters(luma(shown))
    # A small page in a wide black border is less than `top_percent` of the picture.
    chosen = highest(brightness, top_percent) & (brightness >= percentile_of(brightness, _BRIGHTEST) / 2)
    share = float(near_white.mean())
    whites = np.zeros_like(near_white)
    if share >= _TINY:
        whites[near_white] = highest(brightness[near_white], top_percent)
    found = whites.any() and brightness[whites].mean() >= _DARK * brightness[chosen].mean()
    note = ""
    if not found:
        note = "no bright near-white pixels, so the brightest were used"
    white = mean_of(sample.pixels, whites if found else chosen)
    return Finding(gains=luma(sample.pixels).max() / white, note=note, details={"near_white_share": share})


def _near_white(cb_cr: np.ndarray, blocks: Blocks, spread: float) -> np.ndarray:
    means = blocks.mean(cb_cr)
    deviations = blocks.mean(np.abs(blocks.deviations(cb_cr, means)))
    weights = blocks.shares * (deviations.sum(axis=0) > _FLAT)
    if not weights.any():
        weights = blocks.shares
    mb, mr, db, dr = (float(np.average(each, weights=weights)) for each in (*means, *deviations))
    near_cb = np.abs(cb_cr[0] - float(mb + db * np.sign(mb))) < spread * db
    return near_cb & (np.abs(cb_cr[1] - float(_RED_LEAN * mr + dr * np.sign(mr))) < spread * dr)
