"""Reads a set of raw scenes or of photos. Only every fifth is taken: training leaves those out."""

import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import numpy as np
from PIL import Image, ImageOps

from autowb import Error

EVERY = 5
SCORED, FOR_TUNING = slice(0, None, EVERY), slice(1, None, 2 * EVERY)  # training leaves both out
_SIDE = 128
_SUFFIXES = (".jpg", ".jpeg", ".png", ".webp")
_PACKED_GAMMA = 2.2
# From balanced sensor values to linear sRGB. Published photos are taken to come from this camera too.
NIKON_D810 = np.array([[1.5816, -0.3897, -0.1919], [-0.1792, 1.5828, -0.4036], [0.0135, -0.4257, 1.4122]])


@dataclass(frozen=True)
class RawScene:
    sensor: np.ndarray  # H×W×3, linear, clipping at 1
    light: np.ndarray  # as the sensor saw it
    to_srgb: np.ndarray


def real_photos(place: Path) -> list[tuple[np.ndarray, np.ndarray]]:
    """Each `shot` of a set, with its mask `neutral`, its `truth`, or else itself. Empty for other sets."""
    data = np.load(place) if place.suffix == ".npz" else {}
    if "shot" not in data:
        return []
    known = next(name for name in ("neutral", "truth", "shot") if name in data)
    return list(zip(data["shot"], data[known], strict=True))


def raw_scenes(place: Path, every: int = EVERY) -> list[RawScene] | None:
    """None if `place` is not a set of raw scenes."""
    if (place / "numpy_data").is_dir():
        files = sorted((place / "numpy_data").glob("N_D810_field_*.npy"))
        return [_thumbnail(file, place / "numpy_labels" / file.name) for file in files[::every]]
    if place.suffix != ".npz":
        return None
    data = dict(np.load(place))
    if not data.keys() >= {"raw", "light", "camera", "matrix"}:
        raise Error("it lacks the arrays raw, light, camera and matrix")
    return [
        RawScene(
            (data["raw"][at] / 255) ** _PACKED_GAMMA, data["light"][at], data["matrix"][data["camera"][at]]
        )
        for at in range(0, len(data["raw"]), every)
    ]


def _thumbnail(pixels: Path, label: Path) -> RawScene:
    sensor = np.load(pixels).astype(float)
    return RawScene(sensor / sensor.max(), np.load(label).astype(float).ravel(), NIKON_D810)


def published_photos(place: Path, which: slice = SCORED) -> list[np.ndarray]:
    """8-bit sRGB, from a folder or a .zip, in the order of their names."""
    return [_small(file) for file in _photo_files(place, which)]


def _photo_files(place: Path, which: slice) -> Iterator[Path | IO[bytes]]:
    if place.is_dir():
        yield from sorted(path for path in place.rglob("*") if path.suffix.lower() in _SUFFIXES)[which]
        return
    with zipfile.ZipFile(place) as packed:
        names = sorted(name for name in packed.namelist() if name.lower().endswith(_SUFFIXES))
        yield from map(packed.open, names[which])


def _small(file: Path | IO[bytes]) -> np.ndarray:
    with Image.open(file) as image:
        upright = ImageOps.exif_transpose(image).convert("RGB")
    return np.asarray(upright.resize((_SIDE, _SIDE), Image.Resampling.LANCZOS))
