"""A 24-patch ColorChecker in the picture says what the light was."""

from dataclasses import replace

import numpy as np

from ..cues import chart_fit, geometry
from ..cues.chart_search import chart_between, find_chart
from ..cues.color_checker import CENTRES, CORNERS, IS_GRAY, Chart
from ..declaration import Finding, method
from ..options import Option, added_in, switch
from ..sampling.sample import Sample
from ..status import Status

_ALL_PATCHES = switch(
    "all_patches", "Fit all patches", "Bring the coloured patches to their true colours too.", False
)
_CORNERS = Option(
    "corners",
    "Corners",
    "X,Y of the four outer corners of the patches, from 0 to 1 across the picture.",
    "corners",
    None,
)
_FEWEST_FITTED = 16
_LEAST_LIKENESS = 0.5  # of a chart that the user points out


@method(
    "chart",
    "Colour Chart",
    "Finds a 24-patch ColorChecker and makes its grays neutral.",
    added_in(3, _ALL_PATCHES),
    added_in(3, _CORNERS),
    unused=("domain", "exclude_clipped"),
)
def chart(sample: Sample, all_patches: bool, corners: tuple[float, ...] | None) -> Finding:
    if corners is None:
        found = find_chart(sample)
        if found is None:
            return Finding(status=Status.NOT_FOUND, note="no colour chart found, left as it is")
        return _corrected_by(found, sample, all_patches)
    given = chart_between(sample, geometry.to_cells(sample.places, np.reshape(corners, (-1, 2))))
    if given.likeness < _LEAST_LIKENESS:
        return Finding(
            status=Status.NOT_FOUND, note="no colour chart lies between the corners, left as it is"
        )
    return _corrected_by(given, sample, all_patches)


def _corrected_by(found: Chart, sample: Sample, all_patches: bool) -> Finding:
    details = {"corners": ",".join(_texts(sample, found, CORNERS))}
    grays = chart_fit.usable_grays(found, sample.white)
    if not grays.any():
        note = "the chart's grays are blown or covered, left as it is"
        return Finding(status=Status.NOT_FOUND, note=note, details=details)
    counted = grays | (found.counted & ~IS_GRAY)
    details["patches"] = " ".join(_texts(sample, found, CENTRES[counted]))
    fit, note = chart_fit.neutral_grays, ""
    if all_patches and counted.sum() >= _FEWEST_FITTED:
        fit = chart_fit.true_colours
    elif all_patches:
        note = "too many patches are blown or covered, so only the grays were used"
    return replace(fit(found, grays, sample.white).finding(sample), note=note, details=details)


def _texts(sample: Sample, found: Chart, on_chart: np.ndarray) -> list[str]:
    return [f"{x:.4f},{y:.4f}" for x, y in found.in_picture(sample, on_chart)]
