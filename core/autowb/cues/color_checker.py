"""The 24-patch ColorChecker (McCamy, Marcus and Davidson 1976), and how one is read in a sample."""

from dataclasses import dataclass

import numpy as np

from ..colour.curves import SRGB_CURVE
from ..sampling.sample import BLOWN, Sample
from . import geometry
from .colour_map import in_srgb

# X-Rite's CIELAB values for charts made since November 2014, in linear sRGB by Bradford's adaptation.
# fmt: off
COLOURS = np.array([
    (0.1737, 0.0788, 0.0529), (0.5598, 0.2774, 0.2109), (0.1042, 0.1889, 0.3289),
    (0.1057, 0.1508, 0.0508), (0.2274, 0.2124, 0.4264), (0.1153, 0.5074, 0.4111),
    (0.7459, 0.2021, 0.0299), (0.0587, 0.1012, 0.3877), (0.5601, 0.0802, 0.1146),
    (0.1092, 0.0420, 0.1381), (0.3328, 0.4974, 0.0426), (0.7710, 0.3579, 0.0204),
    (0.0210, 0.0475, 0.2841), (0.0461, 0.2920, 0.0615), (0.4462, 0.0364, 0.0406),
    (0.8417, 0.5744, 0.0047), (0.5223, 0.0778, 0.2893), (-0.0439, 0.2337, 0.3772),
    (0.8795, 0.8850, 0.8342), (0.5845, 0.5922, 0.5845), (0.3577, 0.3671, 0.3653),
    (0.1901, 0.1909, 0.1898), (0.0859, 0.0887, 0.0898), (0.0314, 0.0315, 0.0323),
]).T
# fmt: on
COLUMNS, ROWS = 6, 4
WHITE, BLACK = 18, 23
IS_GRAY = np.arange(COLUMNS * ROWS) >= WHITE
CENTRES = geometry.cell_centres((ROWS, COLUMNS))  # on the chart, in steps from patch to patch
CORNERS = np.array([(0, 0), (COLUMNS, 0), (COLUMNS, ROWS), (0, ROWS)]) - 0.5

_ENCODED = SRGB_CURVE.encode(COLOURS.clip(0))
_OPPONENTS = np.array([[1, 1, 1], [1, -1, 0], [1, 1, -2]])
_SPOT = np.linspace(-0.25, 0.25, 9)  # the part of a patch that is read, each way
_SPOTS = CENTRES[:, None] + np.stack(np.meshgrid(_SPOT, _SPOT), axis=-1).reshape(-1, 2)
_MOSTLY_VISIBLE, _PARTLY_BLOWN = 0.8, 0.3
_TRIMMED_FITS, _TRUSTED_SHARE = 4, 0.7
_OUTLIER, _USUAL_MISFIT = 4.5, 0.2  # times the median misfit; and against the spread of the patches
_UNEVEN, _USUAL_UNEVENNESS = 4, 0.1  # likewise
_MOSTLY_HUE = np.eye(3) - 0.5 / 3  # halves lightness, which tone curves and uneven light change too
FEWEST_PATCHES = 12
_TINY = 1e-6


@dataclass(frozen=True, eq=False)
class Chart:
    homography: np.ndarray  # from the chart to the sample's cells
    colours: np.ndarray  # (3, 24) in linear sRGB
    shown: np.ndarray  # neither covered nor outside the picture
    blown: np.ndarray
    likeness: float  # to the chart's true colours, up to 1
    unevenness: float  # within the patches, against the spread between them

    @property
    def counted(self) -> np.ndarray:
        return np.asarray(self.shown & ~self.blown)

    def in_picture(self, sample: Sample, on_chart: np.ndarray) -> np.ndarray:
        """Where points of the chart lie, from 0 to 1 across the picture."""
        return geometry.to_shares(sample.places, geometry.projected(self.homography, on_chart))

    @classmethod
    def read(cls, sample: Sample, homography: np.ndarray) -> "Chart":
        points = geometry.projected(homography, _SPOTS)
        visible = geometry.is_inside(points, sample.visible.shape) & geometry.nearest(sample.visible, points)
        stored = geometry.nearest(sample.linear_grid, points).astype(float)
        blown = ((stored.max(axis=0) >= BLOWN).mean(axis=1) > _PARTLY_BLOWN) & (not sample.beyond_white)
        spots = np.sort(SRGB_CURVE.encode(in_srgb(sample, stored) / sample.white), axis=-1)
        middle_half = spots[..., spots.shape[-1] // 4 : -spots.shape[-1] // 4 + 1]
        values, spreads = middle_half.mean(axis=-1), np.ptp(middle_half, axis=-1).max(axis=0)
        colours = SRGB_CURVE.decode(values) * sample.white

        shown = visible.mean(axis=1) > _MOSTLY_VISIBLE
        if shown.sum() < FEWEST_PATCHES:
            return cls(homography, colours, shown, blown, 0.0, 1.0)
        spreads /= np.linalg.norm(values[:, shown].std(axis=1)) + _TINY
        unevenness = float(np.median(spreads[shown]))
        shown &= spreads <= max(_UNEVEN * unevenness, _USUAL_UNEVENNESS)
        shown = _as_expected(values, shown)
        return cls(homography, colours, shown, blown, float(likeness(values, shown)), unevenness)


def likeness(values: np.ndarray, counted: np.ndarray) -> np.ndarray:
    """The mean correlation of encoded patches (3, ..., 24) with the chart's, in lightness and two hues.

    Each channel is standardised first, which takes any cast out.
    """
    weights = counted / np.maximum(counted.sum(axis=-1, keepdims=True), 1)

    def standardised(planes: np.ndarray) -> np.ndarray:
        centred = planes - (planes * weights).sum(axis=-1, keepdims=True)
        return np.asarray(centred / np.sqrt((centred**2 * weights).sum(axis=-1, keepdims=True) + _TINY))

    true_values = _ENCODED.reshape(3, *[1] * (values.ndim - 2), -1)
    seen, true = (
        standardised(np.tensordot(_OPPONENTS, standardised(each), 1)) for each in (values, true_values)
    )
    return np.asarray((seen * true * weights).sum(axis=-1).mean(axis=0))


def _as_expected(values: np.ndarray, shown: np.ndarray) -> np.ndarray:
    """The patches that one mix of the true colours explains, by least trimmed squares. Others are covered."""
    terms = np.vstack([_ENCODED, np.ones(len(shown))]).T
    trusted = shown
    for _ in range(_TRIMMED_FITS):
        mix = np.linalg.lstsq(terms[trusted], values.T[trusted], rcond=None)[0]
        misfits = np.linalg.norm((terms @ mix - values.T) @ _MOSTLY_HUE, axis=1)
        trusted = shown & (misfits <= np.quantile(misfits[shown], _TRUSTED_SHARE))
    usual = _USUAL_MISFIT * np.linalg.norm(values[:, trusted].std(axis=1))
    return np.asarray(shown & (misfits <= max(_OUTLIER * np.median(misfits[trusted]), usual)))
