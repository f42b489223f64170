"""Prints the figures of docs/reference/accuracy.md."""

import argparse
import io
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePosixPath

import numpy as np
from PIL import Image

import autowb
from autowb.api import estimate_from
from autowb.colour.curves import SRGB_CURVE
from autowb.colour.differences import lab_from_linear_srgb, mean_difference
from autowb.sampling.sample import Sample

from . import cases, scenes, sets

_CLICK = np.s_[60:68, 60:68]  # the middle of a portrait of 128 × 128
_SCORED = np.s_[::3, ::3]
_CASTS = ("right", "warm")
_NOISE_CODES, _JPEG_QUALITY = 3, 88


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.accuracy.known", description=__doc__)
    parser.add_argument("--portraits", type=Path, help="a .zip of centred faces, in a folder for each group")
    parser.add_argument("--photos", type=Path, help="a folder or .zip of photos without charts")
    parser.add_argument(
        "--charts", type=Path, help="an .npz with `shot`, and its grays numbered in `neutral`"
    )
    arguments = parser.parse_args()
    if arguments.portraits:
        _skin(arguments.portraits)
    if arguments.photos:
        photos = sets.published_photos(arguments.photos)
        _matching(photos[::2])
        _chart_search(photos[::5])
    if arguments.charts:
        _real_charts(arguments.charts)
    _white_ground()


def _skin(portraits: Path) -> None:
    with zipfile.ZipFile(portraits) as packed:
        names = sorted(name for name in packed.namelist() if name.endswith(".jpg"))
        photos = [
            np.asarray(Image.open(packed.open(name)).convert("RGB").resize((128, 128))) for name in names
        ]
    groups = np.array([PurePosixPath(name).parent.name for name in names])
    columns = cases.from_published(photos)
    rng = np.random.default_rng(0)
    shots = {name: [shot for shot, _ in columns[name]] for name in _CASTS}
    shots["magenta"] = [_under_magenta(photo, rng) for photo in photos]

    def errors(shot: np.ndarray, truth: np.ndarray) -> list[float]:
        skin = shot[_CLICK].mean(axis=(0, 1)) / 255
        sample = Sample.of(shot, None, autowb.SRGB)  # one for both, which spares a reading
        fixes = (estimate_from(sample, "auto", options, autowb.SRGB) for options in ({}, {"skin": skin}))
        return [_error(each.apply(shot[_SCORED]), truth[_SCORED]) for each in fixes]

    table = np.array([list(map(errors, each, photos)) for each in shots.values()])
    chosen = {"All": groups != "", **{group: groups == group for group in sorted(set(groups))}}
    rows = [
        (
            f"{name} ({among.sum()})",
            *(f"{plain:.1f} → {told:.1f}" for plain, told in table[:, among].mean(axis=1)),
        )
        for name, among in chosen.items()
    ]
    _print(("`auto` → with `skin`", *shots), rows)


def _under_magenta(photo: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Lamps that give a quarter to two thirds of the green that they should."""
    light = np.array([rng.uniform(0.7, 1), rng.uniform(0.25, 0.65), rng.uniform(0.7, 1)])
    return _codes(SRGB_CURVE.decode(photo / 255) * light)


def _matching(photos: list[np.ndarray]) -> None:
    rng = np.random.default_rng(0)
    errors = defaultdict(list)
    for photo, other in zip(photos, photos[1:] + photos[:1], strict=True):
        camera = cases.Camera.random(sets.NIKON_D810, rng)
        own, wanted = (np.exp(rng.uniform(-0.4, 0.4) * np.array([1, 0, -1.5])) for _ in range(2))
        shot, truth, elsewhere = (
            camera.picture(camera.sensor(each) * light)
            for each, light in ((photo, own), (photo, wanted), (other, wanted))
        )
        width, drop = rng.integers(77, 100), rng.integers(10)
        frame = np.s_[drop : drop + 118, -width:]
        trials = {
            "Another scene": (shot, elsewhere, truth),
            "Frames that overlap by a third to two thirds": (shot[frame], truth[:118, :width], truth[frame]),
        }
        for name, (given, reference, right) in trials.items():
            errors[name].append((_error(given, right), _error(autowb.match(given, reference), right)))
    rows = [(name, *(f"{mean:.1f}" for mean in np.mean(each, axis=0))) for name, each in errors.items()]
    _print((f"{len(photos)} photos", "Untouched", "Matched"), rows)


def _chart_search(photos: list[np.ndarray]) -> None:
    rng = np.random.default_rng(0)
    rows = [("A chart of a tenth of the width", f"{sum(_finds_chart(each, 0.1, rng) for each in photos)}")]
    _print((f"{len(photos)} photos", "Charts found"), rows)


def _finds_chart(photo: np.ndarray, share: float, rng: np.random.Generator) -> bool:
    size = (900, 600) if rng.random() < 0.5 else (600, 900)
    scene = SRGB_CURVE.decode(np.asarray(Image.fromarray(photo).resize(size), np.float32) / 255)
    corners = scenes.chart_corners(
        scene.shape, share, rng.uniform(0, 360), rng.uniform(0, 0.35), rng.uniform(0.25, 0.75, 2)
    )
    light = rng.uniform(0.3, 1) * np.exp(rng.uniform(-0.6, 0.6) * np.array([1, 0, -1.5]))
    details = autowb.estimate(_photographed(scenes.with_chart(scene, corners) * light, rng), "chart").details
    if "corners" not in details:
        return False
    found = np.array(details["corners"].split(","), float).reshape(4, 2) * size
    return bool(np.abs(found - corners).max() < share * size[0] / 12)  # half a patch


def _real_charts(place: Path) -> None:
    data = np.load(place)
    rows = []
    for method in ("auto", "chart"):
        chromas = []
        for shot, grays in zip(data["shot"], data["neutral"], strict=True):
            light = autowb.SRGB.to_linear_srgb(autowb.balance(shot, method))
            chromas += [
                _lightness_and_chroma(light[grays == each])[1] for each in np.unique(grays[grays > 0])
            ]
        rows.append((f"`{method}`", f"{np.mean(chromas):.1f}"))
    _print((f"{len(data['shot'])} charts", "Chroma left on the grays"), rows)


def _white_ground() -> None:
    scene, parts = scenes.still_life()
    lights = {
        "Even": scenes.falloff(scene.shape, 1),
        "Half as strong in one corner": scenes.falloff(scene.shape, 2),
        "A third as strong there, and bluer": scenes.falloff(scene.shape, 3, (0.8, 1, 1.4)),
    }
    rows = []
    for name, light in lights.items():
        shot = _photographed(scene * light * (0.6, 0.48, 0.3), np.random.default_rng(0))
        result = autowb.SRGB.to_linear_srgb(autowb.balance(shot, "white-background"))
        lightness, chroma = _lightness_and_chroma(result[parts["ground"]])
        others = (_lightness_and_chroma(result[parts[each]])[0] for each in ("whiter", "pencil", "shadow"))
        rows.append((name, f"{chroma:.1f}", *(f"{each:.0f}" for each in (lightness, *others))))
    _print(("Lamp light", "Ground's chroma", "Its L*", "A whiter object", "Pencil", "Shadow"), rows)


def _photographed(light: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    noisy = (_codes(light) + rng.normal(0, _NOISE_CODES, light.shape)).round().clip(0, 255)
    Image.fromarray(noisy.astype(np.uint8)).save(file := io.BytesIO(), "JPEG", quality=_JPEG_QUALITY)
    return np.asarray(Image.open(file))


def _codes(light: np.ndarray) -> np.ndarray:
    return np.rint(255 * SRGB_CURVE.encode(light.clip(0, 1))).astype(np.uint8)


def _lightness_and_chroma(colours: np.ndarray) -> tuple[float, float]:
    lightness, a, b = lab_from_linear_srgb(colours.mean(axis=0, dtype=float))
    return lightness, np.hypot(a, b)


def _error(result: np.ndarray, truth: np.ndarray) -> float:
    shown = truth.max(axis=2) > 8  # the portraits are padded with black
    return mean_difference(*(autowb.SRGB.to_linear_srgb(each)[shown] for each in (result, truth)))


def _print(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"| {' | '.join(heads)} |\n|---|{'--:|' * (len(heads) - 1)}")
    print("".join(f"| {' | '.join(row)} |\n" for row in rows), flush=True)


if __name__ == "__main__":
    main()
