"""Prints the figures for `brighten`: mean CIEDE2000 from the photo as published, brightness counted."""

import argparse
import zipfile
from collections.abc import Callable
from pathlib import Path, PurePosixPath

import numpy as np
from PIL import Image, ImageOps

import autowb
from autowb.colour.curves import SRGB_CURVE
from autowb.colour.differences import lab_from_linear_srgb, mean_difference

from . import sets

Case = Callable[[np.ndarray, np.random.Generator], tuple[np.ndarray, np.ndarray]]
_SCORED = np.s_[::3, ::3]
_FACE = np.s_[48:80, 48:80]  # the middle of a portrait of 128 × 128


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.accuracy.brighten", description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder or .zip of photos; every fifth is scored")
    parser.add_argument(
        "--faces",
        type=Path,
        nargs="*",
        default=[],
        help=".zip files of centred faces, a folder for each group",
    )
    arguments = parser.parse_args()
    _print_errors(sets.published_photos(arguments.photos))
    for place in arguments.faces:
        _print_faces(place)


def too_dark(photo: np.ndarray, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    return _codes(SRGB_CURVE.encode(_light(photo) / 2 ** rng.uniform(1, 2.5))), photo


def with_lamp(photo: np.ndarray, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """A blown disc of 1 to 3% of the frame, with a glow around it."""
    y, x = np.mgrid[0 : 1 : photo.shape[0] * 1j, 0 : 1 : photo.shape[1] * 1j]
    away = np.hypot(y - rng.uniform(0.1, 0.5), x - rng.uniform(0.1, 0.9)) / rng.uniform(0.056, 0.1)
    lamp = (1 / away.clip(1) ** 12)[..., None]
    shot, truth = (_codes(SRGB_CURVE.encode(_light(each) + lamp)) for each in too_dark(photo, rng))
    return shot, truth


def with_window(photo: np.ndarray, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """A view that is partly blown, in 6 to 20% of the frame."""
    shot, truth = (each.copy() for each in too_dark(photo, rng))
    height, width = (rng.uniform(0.25, 0.45, 2) * photo.shape[:2]).astype(int)
    left = rng.integers(photo.shape[1] - width)
    view = _light(np.asarray(Image.fromarray(photo).resize((width, height))))
    view = _codes(SRGB_CURVE.encode(0.2 + view * 0.7 / view.mean()))
    shot[8 : 8 + height, left : left + width] = truth[8 : 8 + height, left : left + width] = view
    return shot, truth


def flat(photo: np.ndarray, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    return _codes(rng.uniform(0.08, 0.22) + rng.uniform(0.55, 0.75) * photo / 255), photo


CASES: dict[str, Case] = {
    "1 to 2.5 stops too dark": too_dark,
    "The same, with a small blown lamp": with_lamp,
    "The same, with a window": with_window,
    "Flat: 55 to 75% of the contrast, on a raised black": flat,
    "As published": lambda photo, _rng: (photo, photo),
}


def _print_errors(photos: list[np.ndarray]) -> None:
    print(f"| {len(photos)} photos | Untouched | Pillow's autocontrast | `brighten` |\n|---|--:|--:|--:|")
    for name, case in CASES.items():
        rng, errors = np.random.default_rng(0), []
        for shot, truth in (case(photo, rng) for photo in photos):
            stretched = np.asarray(ImageOps.autocontrast(Image.fromarray(shot), 0.5, preserve_tone=True))
            results = shot[_SCORED], stretched[_SCORED], _brightening(shot).apply(shot[_SCORED])
            wanted = _light(truth[_SCORED])
            errors.append([mean_difference(_light(each), wanted, match_brightness=False) for each in results])
        print(f"| {name} | {' | '.join(f'{each:.1f}' for each in np.mean(errors, axis=0))} |", flush=True)


def _print_faces(place: Path, most: int = 60) -> None:
    """How much lighter faces come out than they were published."""
    print(f"\n| {place.stem} | L* as published | Gained | Gained, from too dark |\n|---|--:|--:|--:|")
    with zipfile.ZipFile(place) as packed:
        names = [PurePosixPath(name) for name in sorted(packed.namelist()) if name.endswith(".jpg")]
        for group in sorted({name.parent.name for name in names}):
            rng, rows = np.random.default_rng(0), []
            for name in [each for each in names if each.parent.name == group][:most]:
                photo = np.asarray(Image.open(packed.open(str(name))).convert("RGB").resize((128, 128)))
                results = [_brightening(each).apply(each[_FACE]) for each in (photo, too_dark(photo, rng)[0])]
                was = _lightness(photo[_FACE])
                rows.append([was, *(_lightness(each) - was for each in results)])
            print("| {} | {:.0f} | {:+.1f} | {:+.1f} |".format(group, *np.mean(rows, axis=0)), flush=True)


def _brightening(shot: np.ndarray) -> autowb.Correction:
    """At no strength every method gives the same, so the quickest is asked."""
    return autowb.estimate(shot, "gray-world", strength=0, brighten=1)


def _lightness(codes: np.ndarray) -> float:
    return float(lab_from_linear_srgb(_light(codes))[..., 0].mean())


def _light(codes: np.ndarray) -> np.ndarray:
    return SRGB_CURVE.decode(codes / 255)


def _codes(values: np.ndarray) -> np.ndarray:
    return np.rint(255 * values.clip(0, 1)).astype(np.uint8)


if __name__ == "__main__":
    main()
