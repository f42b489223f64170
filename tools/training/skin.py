"""Fits the numbers behind auto's option `skin` to the installed network, and writes data/skin.npz.

Faces that the network would change least stand for right ones. Every fifth is left out, for scoring.
"""

import argparse
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import minimize

import autowb
from autowb.cues.skin import hypotheses
from autowb.cues.skin_model import MODEL_FILE, Evidence, SkinModel, chroma_of, level_of
from autowb.learned.confidence import USUAL_CAUTION
from autowb.learned.reading import read
from autowb.sampling.sample import Sample

from ..accuracy import cases, sets

_CHEEKS = np.s_[56:80, 40:88]  # and the nose, in a centred face of 128 × 128
_CLICK = np.s_[60:68, 60:68]
_CASTS = ("right", "slight", "warm", "cool", "magenta")
_SPREADS_PER_QUARTILE = 1.48  # of a normal distribution
# Where the search starts, and toward which it is held a little: few cases tell some of the numbers.
_ERRORS = np.array([[0.036, 0.011], [0.01, 0.003], [0.12, 0.06], [0.032, 0.019]])
_LOG_ODDS, _TRUST, _HOLD = np.array([-1.9, 0, -3.3, -4.7]), np.array([1.0, 0.5]), 1e-4


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.training.skin", description=__doc__)
    parser.add_argument("faces", type=Path, help="a .zip of tight crops of faces, for the range of skin")
    parser.add_argument("portraits", type=Path, help="a .zip of centred faces with some background")
    arguments = parser.parse_args()
    model = _with_range(_right_half(sets.published_photos(arguments.faces, slice(1, None, sets.EVERY))))
    portraits = sets.published_photos(arguments.portraits, slice(None))
    del portraits[sets.SCORED]
    model = _with_hypotheses(model, _right_half(portraits))
    rounded: dict[str, Any] = {name: np.round(value, 4) for name, value in model._asdict().items()}
    np.savez(MODEL_FILE, **rounded)
    for name, value in rounded.items():
        print(name, value.tolist())


def _right_half(photos: list[np.ndarray]) -> list[np.ndarray]:
    casts = [read(Sample.of(photo, None, autowb.SRGB))[1].answer.cast_size for photo in photos]
    return [photos[at] for at in np.argsort(casts)[: len(photos) // 2]]


def _with_range(faces: list[np.ndarray]) -> SkinModel:
    """By least absolute deviations, since some crops hold a beard, glasses or paint."""
    skins = [np.median(autowb.SRGB.to_linear_srgb(face[_CHEEKS]), axis=(0, 1)) for face in faces]
    levels, chromas = (np.array([measure(skin) for skin in skins]) for measure in (level_of, chroma_of))
    mean, per_level = np.transpose([_line(levels, each) for each in chromas.T])
    warmth, tint = (chromas - mean - levels[:, None] * per_level).T
    _, tint_per_warmth = _line(warmth, tint)
    spread = _SPREADS_PER_QUARTILE * np.median(np.abs([warmth, tint - tint_per_warmth * warmth]), axis=1)
    return SkinModel(mean, per_level, np.array(tint_per_warmth), spread, _ERRORS, _LOG_ODDS, _TRUST)


def _line(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    return np.array(
        minimize(lambda line: np.abs(line[0] + line[1] * x - y).mean(), [0, 0], method="Powell").x
    )


def _with_hypotheses(model: SkinModel, portraits: list[np.ndarray]) -> SkinModel:
    """The errors and odds that bring the clicked colour nearest to what it was before a simulated cast."""
    clicks, truths = [], []
    columns = cases.from_published(portraits)
    for shot, truth in (pair for name in _CASTS for pair in columns[name]):
        skin, right = (autowb.SRGB.to_linear_srgb(each[_CLICK]).mean(axis=(0, 1)) for each in (shot, truth))
        if skin.min() > 0:
            clicks.append(
                hypotheses(Sample.of(shot, None, autowb.SRGB), skin[:, None], model, USUAL_CAUTION)[1]
            )
            truths.append(chroma_of(right))
    evidence = Evidence(*map(np.array, zip(*clicks, strict=True)))

    def changed(by: np.ndarray) -> SkinModel:
        errors, log_odds, trust = np.split(by, [8, 12])
        return model._replace(
            errors=_ERRORS * np.exp(errors.reshape(4, 2)), log_odds=_LOG_ODDS + log_odds, trust=_TRUST + trust
        )

    def loss(by: np.ndarray) -> float:
        chances, pulls = changed(by).posterior(evidence)
        results = (chances[..., None] * (evidence.chromas + pulls)).sum(axis=1)
        return float(np.linalg.norm(results - truths, axis=1).mean() + _HOLD * by @ by)

    best = minimize(loss, np.zeros(14), method="L-BFGS-B").x
    print(f"{len(truths)} clicks; the error in chroma falls from {loss(0 * best):.4f} to {loss(best):.4f}")
    return changed(best)


if __name__ == "__main__":
    main()
