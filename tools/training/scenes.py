"""The photos that training draws on, as rightly balanced linear sRGB."""

import json
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from PIL import Image

from ..accuracy.sets import EVERY as SCORED_EVERY
from ..accuracy.sets import RawScene
from . import faces
from .colours import decode
from .own_cast import Labeller, own_cast, without

RAW_KINDS = ("outdoors", "indoors")
PEOPLE = ("portraits", "faces")
RAW_SETS = ("intel-tau-canon.npz", "intel-tau-sony.npz")
LABELLED_SETS = ("rooms", "everyday")  # `subjects.py` tells what kind of scene each of their photos is
LABELS_FILE = Path("build/training/subjects.json")
RUN = 20  # neighbouring raw scenes are often one place, so they are held back in runs

_BLOWN_CODE = 253
_SHOT_BY_EVERY_CAMERA = "field3cam"  # in the names of scenes that the scored camera may have seen too
_INDOOR_WARMTH = 0.45  # log(R/B) of the light, above daylight's
# log(R/B) in linear light, of a photo's coolest parts. Wood and food can be warmer all over than a portrait.
_ALL_ORANGE = {"portraits": 0.55, "everyday": 1.0, "things": 1.0}
_RELABELLED = {"rooms": 1.0, "gatherings": 0.95, "things": 0.75}  # how far an own cast is taken out
_MOST_WARMTH, _LEAST_SUPPORT = 0.9, 0.3  # beyond these, an own cast is not trusted
_CAST_OF_FACES = np.array([0.07, 0.0])  # what is left on average in those that `faces.py` keeps


@dataclass(frozen=True)
class Scene:
    pixels: np.ndarray  # (3, height, width); 1 is where the sensor or the file clips
    blown: np.ndarray  # (height, width)
    kind: str  # one of RAW_KINDS, or of `subjects.PROMPTS`, or the name of a set of published photos
    light: np.ndarray  # log(R/G), log(B/G) of a raw scene's light, less its camera's daylight
    for_tuning: bool  # never trained on: it sets the caution and the confidence
    as_published: np.ndarray | None = None  # (height, width, 3) codes, before any cast was taken out


def is_for_tuning(index: int) -> bool:
    """Every tenth, beside those that are scored."""
    return index % 10 == 1


def load(folder: Path, labeller: Labeller) -> list[Scene]:
    """Every scene but those that are scored: the Nikon's, a fifth of each .zip, a fourth of CID22."""
    scenes = [scene for name in RAW_SETS for scene in _balanced_scenes(folder / name)]
    scenes += [scene for kind in PEOPLE for scene in _people(folder / f"{kind}.zip")]
    kinds = json.loads(LABELS_FILE.read_text())
    for stem in (*LABELLED_SETS, "close-ups"):
        for index, (name, photo) in enumerate(named_photos(folder / f"{stem}.zip").items()):
            kind = kinds[stem][name] if stem in LABELLED_SETS else stem
            if index % SCORED_EVERY and (
                scene := _relabelled(_published(photo, kind, is_for_tuning(index)), labeller)
            ):
                scenes.append(scene)
    finished = np.load(folder / "finished.npz")["shot"]
    unscored = np.delete(finished, np.s_[3::4], axis=0)
    scenes += [_published(photo, "everyday", False) for photo in unscored]
    return [scene for scene in scenes if not _is_all_orange(scene)]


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
        for at in faces.least_cast([scene.pixels for scene in group], file.stem):
            yield replace(group[at], pixels=without(group[at].pixels, _CAST_OF_FACES))


def photos(file: Path) -> list[np.ndarray]:
    return list(named_photos(file).values())


def named_photos(file: Path) -> dict[str, np.ndarray]:
    with zipfile.ZipFile(file) as packed:
        names = sorted(name for name in packed.namelist() if name.endswith(".jpg"))
        return {name: np.asarray(Image.open(packed.open(name)).convert("RGB")) for name in names}


def _published(photo: np.ndarray, kind: str, for_tuning: bool) -> Scene:
    pixels = decode(np.arange(256, dtype=np.float32) / 255)[photo.transpose(2, 0, 1)]
    return Scene(pixels, photo.min(-1) >= _BLOWN_CODE, kind, np.zeros(2), for_tuning, photo)


def _relabelled(scene: Scene, labeller: Labeller) -> Scene | None:
    """An indoor photo without its own cast, or None if that cannot be told. Outdoors the camera is right."""
    if scene.kind not in _RELABELLED:
        return scene
    cast, support = own_cast(scene.pixels, labeller)
    if abs(cast[0]) > _MOST_WARMTH or support < _LEAST_SUPPORT:
        return None
    return replace(scene, pixels=without(scene.pixels, _RELABELLED[scene.kind] * cast * labeller.trusted))


def _is_all_orange(scene: Scene) -> bool:
    """Even its coolest parts are orange. Such a photo would teach that lamp-lit faces are right."""
    if scene.kind not in _ALL_ORANGE:
        return False
    red, green, blue = scene.pixels[:, ::2, ::2] + 0.01
    lit = green >= np.quantile(green, 0.2)
    return bool(np.quantile(np.log(red / blue)[lit], 0.03) > _ALL_ORANGE[scene.kind])
