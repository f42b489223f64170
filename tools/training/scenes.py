"""The photos that training draws on, as rightly balanced linear sRGB."""

import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image

from ..accuracy.sets import EVERY as SCORED_EVERY
from ..accuracy.sets import RawScene
from . import faces

BLOWN = 12.0  # bright enough to stay white under any cast
LUMA = np.array([[0.2126, 0.7152, 0.0722]], np.float32)
RAW_KINDS = ("outdoors", "indoors")
PEOPLE = ("portraits", "faces")
RAW_SETS = ("intel-tau-canon.npz", "intel-tau-sony.npz")
RUN = 20  # neighbouring raw scenes are often one place, so they are held back in runs

_BLOWN_CODE = 253
_SHOT_BY_EVERY_CAMERA = "field3cam"  # in the names of scenes that the scored camera may have seen too
_INDOOR_WARMTH = 0.45  # log(R/B) of the light, above daylight's
# log(R/B) in linear light, of a photo's coolest parts. Wood and food can be warmer all over than a portrait.
_OWN_CAST = {"portraits": 0.55, "everyday": 1.0}


@dataclass(frozen=True)
class Scene:
    pixels: np.ndarray  # (3, height, width); 1 is where the sensor or the file clips
    blown: np.ndarray  # (height, width)
    kind: str  # one of RAW_KINDS, or the name of a set of published photos
    light: np.ndarray  # log(R/G), log(B/G) of a raw scene's light, less its camera's daylight
    for_tuning: bool  # never trained on: it sets the caution and the confidence


def decode(encoded: np.ndarray) -> np.ndarray:
    return np.where(encoded <= 0.04045, encoded / 12.92, ((np.abs(encoded) + 0.055) / 1.055) ** 2.4)


def level(pixels: np.ndarray) -> np.ndarray:
    """Each case's typical brightness, shaped to multiply the batch."""
    return np.square(np.sqrt((LUMA @ pixels).clip(1e-5, 1)).mean(-1, keepdims=True))


def is_for_tuning(index: int) -> bool:
    """Every tenth, beside those that are scored."""
    return index % 10 == 1


def load(folder: Path) -> list[Scene]:
    """Every scene but those that are scored: the Nikon's, a fifth of each .zip, a fourth of CID22."""
    scenes = [scene for name in RAW_SETS for scene in _balanced_scenes(folder / name)]
    scenes += [scene for kind in PEOPLE for scene in _people(folder / f"{kind}.zip")]
    for kind in ("everyday", "close-ups"):
        for index, photo in enumerate(photos(folder / f"{kind}.zip")):
            if index % SCORED_EVERY:
                scenes.append(_published(photo, kind, is_for_tuning(index)))
    finished = np.load(folder / "finished.npz")["shot"]
    unscored = np.delete(finished, np.s_[3::4], axis=0)
    scenes += [_published(photo, "everyday", False) for photo in unscored]
    return [scene for scene in scenes if scene.for_tuning or not _has_own_cast(scene)]


def raw_scenes(file: Path) -> Iterator[tuple[RawScene, bool]]:
    """Each with whether it is held back for tuning."""
    data = dict(np.load(file))
    for at, name in enumerate(data["name"]):
        if _SHOT_BY_EVERY_CAMERA not in name:
            scene = RawScene(
                (data["raw"][at] / 255) ** 2.2, data["light"][at], data["matrix"][data["camera"][at]]
            )
            yield scene, is_for_tuning(at // RUN)


def _balanced_scenes(file: Path) -> Iterator[Scene]:
    scenes = list(raw_scenes(file))
    lights = np.log([raw.light[::2] / raw.light[1] for raw, _ in scenes])
    lights -= np.median(lights, axis=0)  # most photos of a field set are taken by day
    for (raw, for_tuning), light in zip(scenes, lights, strict=True):
        pixels = np.einsum("ij,hwj->ihw", raw.to_srgb, raw.sensor * (raw.light[1] / raw.light))
        kind = "indoors" if light[0] - light[1] > _INDOOR_WARMTH else "outdoors"
        blown = raw.sensor[..., 1] >= (_BLOWN_CODE / 255) ** 2.2
        yield Scene(pixels.astype(np.float32), blown, kind, light, for_tuning)


def _people(file: Path) -> Iterator[Scene]:
    """Those of each group, which is a folder, that have the least cast."""
    groups = defaultdict(list)
    for index, (name, photo) in enumerate(named_photos(file).items()):
        if index % SCORED_EVERY:
            groups[Path(name).parent].append(_published(photo, file.stem, is_for_tuning(index)))
    for group in groups.values():
        yield from (group[at] for at in faces.least_cast([scene.pixels for scene in group], file.stem))


def photos(file: Path) -> list[np.ndarray]:
    return list(named_photos(file).values())


def named_photos(file: Path) -> dict[str, np.ndarray]:
    with zipfile.ZipFile(file) as packed:
        names = sorted(name for name in packed.namelist() if name.endswith(".jpg"))
        return {name: np.asarray(Image.open(packed.open(name)).convert("RGB")) for name in names}


def _published(photo: np.ndarray, kind: str, for_tuning: bool) -> Scene:
    pixels = decode(np.arange(256, dtype=np.float32) / 255)[photo.transpose(2, 0, 1)]
    return Scene(pixels, photo.min(-1) >= _BLOWN_CODE, kind, np.zeros(2), for_tuning)


def _has_own_cast(scene: Scene) -> bool:
    """Even its coolest parts are orange. Such a photo would teach that lamp-lit faces are right."""
    if scene.kind not in _OWN_CAST:
        return False
    red, green, blue = scene.pixels[:, ::2, ::2] + 0.01
    lit = green >= np.quantile(green, 0.2)
    return bool(np.quantile(np.log(red / blue)[lit], 0.03) > _OWN_CAST[scene.kind])
