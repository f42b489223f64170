"""Makes pairs of a picture as it went wrong and as it should be.

It shares no formula with the training's camera, so that a model gains nothing by having learned those.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from autowb.colour.curves import SRGB_CURVE

from .sets import NIKON_D810, RawScene

Pair = tuple[np.ndarray, np.ndarray]
Columns = dict[str, list[Pair]]

# Wien's law for a sensor whose bands lie at these wavelengths: log gain for each mired of warmth.
_MICRONS = np.array([0.60, 0.54, 0.46])
PER_MIRED = 0.014388 * (1 / _MICRONS[1] - 1 / _MICRONS)
_SLIGHT_MIREDS, _TINT = 30, 0.03  # standard deviations; the tint is green's log gain
LAMP_MIREDS = 70, 190  # above daylight's 180: from 4000 K down to 2700 K
_LUMINANCE = np.array([0.2126, 0.7152, 0.0722])
_BLOWN_CODE = 253
_STEPS = np.linspace(0, 1, 1024)


@dataclass(frozen=True)
class Camera:
    to_srgb: np.ndarray
    contrast: float

    @classmethod
    def random(cls, to_srgb: np.ndarray, rng: np.random.Generator) -> "Camera":
        return cls(to_srgb, rng.uniform(0.15, 0.5))

    @property
    def _s_curve(self) -> np.ndarray:
        return _STEPS - self.contrast * np.sin(2 * np.pi * _STEPS) / (2 * np.pi)

    def picture(self, balanced: np.ndarray) -> np.ndarray:
        encoded = SRGB_CURVE.encode((balanced @ self.to_srgb.T).clip(0, 1))
        return np.rint(255 * np.interp(encoded, _STEPS, self._s_curve)).astype(np.uint8)

    def sensor(self, picture: np.ndarray) -> np.ndarray:
        encoded = np.interp(picture / 255, self._s_curve, _STEPS)
        return SRGB_CURVE.decode(encoded) @ np.linalg.inv(self.to_srgb).T


def from_raw(scenes: list[RawScene]) -> Columns:
    """Lamp-lit scenes go warm and daylit ones cool, by their measured light."""
    rng = np.random.default_rng(0)
    daylight = np.median([scene.light / scene.light[1] for scene in scenes], axis=0)
    columns: Columns = defaultdict(list, right=[], slight=[], warm=[], cool=[])
    for scene in scenes:
        camera, light = Camera.random(scene.to_srgb, rng), scene.light / scene.light[1]
        bright = np.percentile((scene.sensor / light) @ _LUMINANCE, 98)
        exposure = rng.uniform(0.6, 1) / max(bright, 1e-4)
        settings = {"right": light, "slight": light * _light(rng.normal(0, _SLIGHT_MIREDS), rng)}
        if _mireds(light / daylight) > LAMP_MIREDS[0]:
            settings["warm"] = daylight
        else:
            settings["cool"] = daylight * _light(rng.uniform(*LAMP_MIREDS), rng)
        # The camera clips after its gains, where the least amplified channel does, so blown stays white.
        shots = {
            name: camera.picture(exposure * np.minimum(scene.sensor / white, 1 / white.max()))
            for name, white in settings.items()
        }
        for name, shot in shots.items():
            columns[name].append((shot, shots["right"]))
    return {name: pairs for name, pairs in columns.items() if pairs}


def from_published(photos: list[np.ndarray]) -> Columns:
    rng = np.random.default_rng(0)
    columns: Columns = defaultdict(list)
    for photo in photos:
        camera, lamp = Camera.random(NIKON_D810, rng), _light(rng.uniform(*LAMP_MIREDS), rng)
        lights = {
            "slight": _light(rng.normal(0, _SLIGHT_MIREDS), rng),
            "warm": lamp,
            "cool": 1 / lamp,
            "mixed": _lamp_and_window(lamp, photo.shape[:2], rng),
        }
        columns["right"].append((photo, photo))
        for name, light in lights.items():
            shot = camera.picture(camera.sensor(photo) * light)
            shot[photo.min(axis=2) >= _BLOWN_CODE] = 255
            columns[name].append((shot, photo))
        columns["faded"].append((_faded(photo, rng), photo))
    columns["magenta"] = [(_under_stage_lamps(photo, rng), photo) for photo in photos]
    return columns


def _light(mireds: float, rng: np.random.Generator) -> np.ndarray:
    off_green = rng.normal(0, _TINT) * np.array([1, 0, 1])
    return np.exp(mireds * PER_MIRED + off_green)


def _mireds(light: np.ndarray) -> float:
    return float(np.log(light[0] / light[2]) / (PER_MIRED[0] - PER_MIRED[2]))


def _lamp_and_window(lamp: np.ndarray, shape: tuple[int, ...], rng: np.random.Generator) -> np.ndarray:
    """A pool of lamp light in a daylit room, with the camera set between the two."""
    down, across = np.meshgrid(*(np.linspace(0, 1, side) for side in shape), indexing="ij")
    (top, left), radius = rng.uniform(0, 1, 2), rng.uniform(0.4, 0.7)
    share = 1 / (1 + (np.hypot(down - top, across - left) / radius) ** 6)
    return (1 + share[..., None] * (lamp - 1)) / lamp ** rng.uniform(0.1, 0.6)


def _under_stage_lamps(photo: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Red and blue LEDs, which lie near sRGB's primaries, and some white light from the room."""
    camera, red, room = Camera.random(np.eye(3), rng), rng.uniform(0.35, 0.6), rng.uniform(0.25, 0.6)
    light = room + (1 - room) * 2 * np.array([red, 0, 1 - red])
    return camera.picture(camera.sensor(photo) * light)


def _faded(photo: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Each dye keeps a share of its density, the base yellows, and the scanner flares."""
    kept = rng.uniform([0.45, 0.65, 0.55], [0.8, 0.95, 0.95])
    base = 1 - rng.uniform(0, 0.35) * np.array([0.15, 0.45, 1])
    flare = rng.uniform(0.002, 0.015)
    through = flare + (1 - flare) * base * SRGB_CURVE.decode(photo / 255).clip(0.003) ** kept
    return np.rint(255 * SRGB_CURVE.encode(through)).astype(np.uint8)
