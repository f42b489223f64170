"""The public home of `Space` and `SRGB`."""

from .colour.space import SRGB, Space

__all__ = ["SRGB", "Space"]
