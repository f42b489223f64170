"""Steady corrections for a time-lapse: each frame's is a weighted mean of its neighbours', up to a cut."""

from .cuts import Frame
from .smoothing import check_span, smoothed

__all__ = ["Frame", "check_span", "smoothed"]
