"""Wrong presets as a raw converter really renders them (Afifi and Brown, ICCV 2019)."""

from pathlib import Path

import numpy as np


def load(folder: Path) -> np.ndarray:
    """Colour mappings (N, 9, 3), each fitted to one setting on a dozen like scenes."""
    return np.load(folder / "camera-presets.npz")["mapping"].reshape(-1, 9, 3)


def mapped(colours: np.ndarray, mapping: np.ndarray) -> np.ndarray:
    """Encoded `colours` (3, N) as one of the presets renders them."""
    terms = np.concatenate([colours, colours**2, colours[[0, 0, 1]] * colours[[1, 2, 2]]])
    return (mapping.T @ terms).clip(0, 1)
