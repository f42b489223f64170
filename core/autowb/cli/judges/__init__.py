"""The kinds of truth that `autowb evaluate` can score a correction against."""

from .base import Judge, Scoring
from .chart import Charts
from .lights import KnownLights
from .references import References

__all__ = ["Charts", "Judge", "KnownLights", "References", "Scoring"]
