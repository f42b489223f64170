"""Takes the pictures in screenshots/ from a real GIMP 3 on a virtual screen."""

import argparse
import shutil
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from .gimp.desktop import MAIN, SCREEN, Desktop
from .gimp.dialog import Dialog, add_probe
from .gimp.review import open_review
from .gimp.session import Session, Workshop
from .gimp.system import PROJECT, find_system
from .pictures import save_side_by_side

FOLDER = PROJECT / "screenshots"


def save(picture: Image.Image, name: str, credit: str) -> None:
    framed = Image.new("RGB", (picture.width, picture.height + 22), (32, 32, 32))
    framed.paste(picture)
    ImageDraw.Draw(framed).text(
        (8, picture.height + 11), credit, "silver", ImageFont.load_default(13), anchor="lm"
    )
    framed.save(FOLDER / name, quality=90, subsampling=0)


def in_srgb(gimp: Session, layer: Any) -> np.ndarray:
    copy = layer.get_image().duplicate()
    intent = gimp.Gimp.ColorRenderingIntent.RELATIVE_COLORIMETRIC
    copy.convert_color_profile(gimp.Gimp.ColorProfile.new_rgb_srgb(), intent, False)
    return gimp.view(copy)


def menu_and_layers(gimp: Session, photo: Path, credit: str) -> None:
    desktop, layer = Desktop(gimp), gimp.open(photo)
    desktop.show(layer.get_image())
    desktop.fit_image()
    desktop.open_submenu()
    desktop.settle()
    save(desktop.capture(), "menu.jpg", credit)
    desktop.keys("Escape", "Escape", "Escape")
    gimp.balance(layer, procedure="python-fu-awb-compare", methods="auto,gray-world,gray-edge,retinex,fuzzy")
    desktop.drag((1251, 469), (1251, 200))  # room for the layers and their names, in GIMP 3.0's layout
    desktop.drag((1132, 404), (1020, 404))
    desktop.fit_image()
    save(desktop.capture(), "compare.jpg", credit)

    before, built_in, ours = (gimp.open(photo) for _ in range(3))
    built_in.levels_stretch()
    gimp.balance(ours)
    layers = {"Before": before, "GIMP's Auto > White Balance": built_in, "Auto White Balance": ours}
    pictures = {label: in_srgb(gimp, each) for label, each in layers.items()}
    save_side_by_side(pictures, credit, FOLDER / "before-after.jpg", width=520)


def dialog(gimp: Session, photo: Path, credit: str) -> None:
    desktop = Desktop(gimp)
    desktop.show(gimp.open(photo).get_image())
    window = desktop.open_dialog(*MAIN)
    desktop.keys("alt+v")
    Dialog(desktop).find("Auto")
    desktop.settle()
    save(desktop.capture(window), "dialog.jpg", credit)


def gallery(gimp: Session, photo: Path, credit: str) -> None:
    desktop = Desktop(gimp)
    desktop.show(gimp.open(photo).get_image())
    window = desktop.open_dialog(*MAIN)
    desktop.keys("alt+j", "alt+a")
    Dialog(desktop).find("Gray World")  # the answer comes once every tile is painted
    desktop.settle()
    save(desktop.capture(window), "dialog-light.jpg", credit)


def review(gimp: Session, folder: Path, credit: str) -> None:
    desktop = Desktop(gimp)
    window = open_review(desktop, folder)
    desktop.keys("a", "Down")
    Dialog(desktop).find("1 Proposed")
    desktop.settle()
    save(desktop.capture(window), "review.jpg", credit)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.screenshots", description=__doc__)
    parser.add_argument("photo", type=Path, help="a photo, or for the review window a folder of them")
    parser.add_argument("credit", help="the photo's author and licence; it is written under each picture")
    args = parser.parse_args()
    FOLDER.mkdir(exist_ok=True)
    of_a_photo = [
        (menu_and_layers, "dark", SCREEN),
        (dialog, "dark", SCREEN),
        (gallery, "light", SCREEN),
    ]
    copy: Any = shutil.copytree if args.photo.is_dir() else shutil.copy
    for take, scheme, screen in [(review, "dark", SCREEN)] if args.photo.is_dir() else of_a_photo:
        with tempfile.TemporaryDirectory() as folder:
            workshop = Workshop(find_system(), Path(folder), settings=f"(theme-color-scheme {scheme})")
            add_probe(workshop)
            with workshop.gimp(screen) as gimp:
                take(gimp, copy(args.photo, Path(folder, args.photo.name)), args.credit)


if __name__ == "__main__":
    main()
