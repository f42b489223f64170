"""How far a result is from right."""

import numpy as np

import autowb
from autowb.colour.differences import lab_from_linear_srgb, mean_difference

_MASKED_CODE = 8  # INTEL-TAU's charts are painted black


def error_left(result: np.ndarray, truth: np.ndarray) -> float:
    """Mean CIEDE2000, brightness matched first. NaN for a black picture."""
    shown = truth.max(axis=2) > _MASKED_CODE
    if not shown.any():
        return np.nan
    return mean_difference(*(autowb.SRGB.to_linear_srgb(each)[shown] for each in (result, truth)))


def chroma_left(result: np.ndarray, shot: np.ndarray, neutral: np.ndarray) -> float:
    """Mean CIELAB chroma of the numbered patches in `neutral`, each at the luminance that it had."""
    numbers = np.unique(neutral[neutral > 0])
    got, was = (
        np.array([light[neutral == number].mean(axis=0) for number in numbers])
        for light in map(autowb.SRGB.to_linear_srgb, (result, shot))
    )
    got *= (was @ autowb.SRGB.luminance / (got @ autowb.SRGB.luminance))[:, None]
    lab = lab_from_linear_srgb(got / got.max(axis=1, keepdims=True).clip(1))
    return float(np.hypot(lab[:, 1], lab[:, 2]).mean())
