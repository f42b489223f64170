"""Draws labelled cases from sets of photos."""

import zipfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image

from autowb.learned.job_signs import SIDE, signs_of
from autowb.learned.jobs import KINDS

from . import lookalikes, needing
from .planes import Random, decode, encode, mixed, with_contrast

Simulation = Callable[[np.ndarray, Random], np.ndarray]

# Each with its kind, and how often it is drawn.
SIMULATIONS: tuple[tuple[Simulation, str, float], ...] = (
    (needing.faded, "faded", 17),
    (needing.rescanned, "faded", 6),
    (needing.underwater, "underwater", 14),
    (lookalikes.as_it_is, "other", 16),
    (lookalikes.in_wrong_light, "other", 28),
    (lookalikes.in_haze, "other", 2),
    (lookalikes.on_a_pale_ground, "other", 4),
    (lookalikes.under_the_sky, "other", 2.5),
    (lookalikes.glowing, "other", 1),
    (lookalikes.toned, "other", 3),
    (lookalikes.graded, "other", 4),
    (lookalikes.before_a_wall, "other", 4),
    (lookalikes.of_one_colour, "other", 2),
    (lookalikes.pool, "other", 2),
    (lookalikes.snow, "other", 1.5),
    (lookalikes.sunset, "other", 1.5),
)
_HELD_OUT = 5  # every fifth photo is for scoring
_PACKED_GAMMA = 2.2
_EVERYWHERE = np.ones((SIDE, SIDE), bool)


def read_photos(place: Path) -> list[Image.Image]:
    """From a .zip of JPEGs, or from raw scenes packed as for training, developed for their own light."""
    if place.suffix == ".zip":
        with zipfile.ZipFile(place) as packed:
            names = sorted(name for name in packed.namelist() if name.endswith(".jpg"))
            kept = [name for at, name in enumerate(names) if at % _HELD_OUT]
            photos = [Image.open(packed.open(name)).convert("RGB") for name in kept]
        return [photo for photo in photos if not _may_be_a_dive(photo)]
    data = dict(np.load(place))
    scenes = zip(data["raw"], data["light"], data["matrix"][data["camera"]], strict=True)
    return [_developed(*scene) for at, scene in enumerate(scenes) if at % _HELD_OUT]


def _may_be_a_dive(photo: Image.Image) -> bool:
    """Published sets hold a few, which must not be taught as needing no job."""
    red, green, blue = np.asarray(photo.reduce(8), float).reshape(-1, 3).T
    return bool(np.mean((2 * red < green) & (2 * blue > green) & (green > 40)) > 0.5)


def _developed(raw: np.ndarray, light: np.ndarray, matrix: np.ndarray) -> Image.Image:
    sensor = np.minimum((raw / 255) ** _PACKED_GAMMA * light.max() / light, 1)
    scene = mixed(matrix, np.moveaxis(sensor, 2, 0))
    scene = with_contrast(0.85 * scene / max(np.quantile(scene[1], 0.97), 1e-4), 0.3)
    return Image.fromarray(np.moveaxis(np.rint(255 * encode(scene)), 0, 2).astype(np.uint8))


def draw(sets: list[list[Image.Image]], count: int, rng: Random) -> tuple[np.ndarray, np.ndarray]:
    """The signs of `count` cases, and the place of each one's kind in `KINDS`."""
    odds = np.array([often for *_, often in SIMULATIONS])
    signs, kinds = [], []
    for at in rng.choice(len(SIMULATIONS), count, p=odds / odds.sum()):
        simulate, kind, _ = SIMULATIONS[at]
        photos = sets[rng.integers(len(sets))]
        picture = simulate(_view(photos[rng.integers(len(photos))], rng), rng)
        signs.append(signs_of(_saved(picture, rng), _EVERYWHERE))
        kinds.append(KINDS.index(kind))
    return np.array(signs), np.array(kinds)


def _view(photo: Image.Image, rng: Random) -> np.ndarray:
    """Mostly all of it. Single pixels stand for a large photo, of which the sample holds no averages."""
    width, height = np.array(photo.size) * (1 if rng.random() < 0.5 else rng.uniform(0.4, 1, 2))
    left, top = rng.uniform(0, [photo.width - width, photo.height - height])
    way = Image.Resampling.BOX if rng.random() < 0.6 else Image.Resampling.NEAREST
    codes = np.asarray(photo.resize((SIDE, SIDE), way, (left, top, left + width, top + height)))
    return decode(np.moveaxis(codes, 2, 0).astype(np.float32, order="C") / 255)


def _saved(picture: np.ndarray, rng: Random) -> np.ndarray:
    """Encoded, with grain, and at times with specks of dust or a caption."""
    values = encode(picture.astype(np.float32).clip(0, 1))
    values += rng.uniform(0, 0.1) ** 2 * rng.standard_normal(values.shape, np.float32)
    if rng.random() < 0.15:
        rows, columns = rng.integers(0, SIDE, (2, rng.integers(1, 40)))
        values[:, rows, columns] += (rng.integers(2) - values[:, rows, columns]) * rng.random(len(rows))
    return values.clip(0, 1)
