"""Colour by correlation (Finlayson, Hordley and Hubel 2001): the colours present vote for a light."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..colour.colorimetry import mix
from ..declaration import Finding, method
from ..errors import Message
from ..options import whole
from ..sampling.sample import Sample

TABLES_FILE = Path(__file__).parent.parent / "data" / "correlation.npz"
BINS = 73  # 3n + 1, so that gray lies in the middle of a bin
STEPS_PER_NAT = 16  # the tables hold −log(probability) in bytes
_PRESENT = 0.04  # the share of the votes beyond which more of a colour adds nothing
_EVIDENCE = 20  # neighbouring bins are not independent; together they count as this many surfaces
_DOUBT = 0.3  # what a strong cast costs before any colour has voted: most photos have a weak one


class Tables(NamedTuple):
    names: np.ndarray
    lights: np.ndarray  # (lights, 3): what white looks like under each, in linear sRGB
    surprise: np.ndarray  # (BINS², lights)


@method(
    "correlation",
    "Color by Correlation",
    "Picks the known light under which the picture's colours are most likely.",
    whole(
        "candidates",
        "Lights to blend",
        "How many of the likeliest lights are blended; 1 takes the winner alone.",
        default=16,
        minimum=1,
        maximum=100,
        expert=True,
    ),
    unused=("domain",),
)
def correlation(sample: Sample, candidates: int) -> Finding:
    light, name = likeliest_light(sample, candidates)
    return Finding(gains=light[1] / light, light=light, details={"best_match": name})


def likeliest_light(sample: Sample, candidates: int = 16) -> tuple[np.ndarray, str]:
    """The light in the picture's linear RGB, and the name of the candidate that won."""
    tables = load_tables()
    roots = np.sqrt(mix(np.array(sample.space.to_srgb), sample.linear).clip(0))
    # Dark pixels count for less, since their chromaticity is mostly noise.
    amounts = np.bincount(chromaticity_bins(roots), roots.sum(axis=0), BINS * BINS)
    present = np.flatnonzero(amounts)
    votes = amounts[present]
    for _ in range(3):  # repeated, so that one large area does not raise the bar for the other colours
        votes = np.minimum(votes, _PRESENT * votes.sum())
    surprise = (votes / votes.sum()) @ tables.surprise[present] / STEPS_PER_NAT
    surprise += _DOUBT * np.minimum(np.linalg.norm(np.log(tables.lights), axis=1), 1)
    best = np.argsort(surprise, kind="stable")[:candidates]
    likelihood = np.exp(_EVIDENCE * (surprise[best[0]] - surprise[best]))
    light = np.exp(likelihood @ np.log(tables.lights[best]) / likelihood.sum())
    return np.linalg.solve(sample.space.to_srgb, light), worded(str(tables.names[best[0]]))


def worded(name: str) -> Message:
    """A table's name for a light, such as "3000 K, green", with its temperature as a fact."""
    kelvin = "".join(filter(str.isdigit, name))
    return Message(name.replace(kelvin, "{kelvin}"), kelvin=kelvin) if " K" in name else Message(name)


def chromaticity_bins(roots: np.ndarray) -> np.ndarray:
    """The bin of each colour, from the square roots of its linear sRGB. Roots spread the bins evenly."""
    red, blue = (roots[::2] * ((BINS - 1) / (roots.sum(axis=0) + 1e-20)) + 0.5).astype(np.intp)
    return red * BINS + blue


@cache
def load_tables() -> Tables:
    with np.load(TABLES_FILE) as file:
        return Tables(*(file[name] for name in Tables._fields))
