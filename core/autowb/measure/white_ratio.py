"""Chikane and Fuh's finding that white's Cr/Cb stays in one range under common lights."""

from ..errors import Error
from ..options import number

RATIO_LOW = number(
    "ratio_low",
    "Lowest Cr/Cb",
    "The lowest Cr/Cb that white is expected to have.",
    default=-1.5,
    minimum=-10,
    maximum=0,
    expert=True,
)
RATIO_HIGH = number(
    "ratio_high",
    "Highest Cr/Cb",
    "The highest Cr/Cb that white is expected to have.",
    default=-0.5,
    minimum=-10,
    maximum=0,
    expert=True,
)


def check_ratios(low: float, high: float) -> None:
    if low > high:
        raise Error(
            "ratio_low ({low}) must not be above ratio_high ({high})", low=f"{low:g}", high=f"{high:g}"
        )
