"""Takes the manual's pictures from a real GIMP 3 on a virtual screen, with the photos' credits under them.

The photos are Flickr's, under CC BY 2.0. The repository mahmoudnafifi/WB_sRGB has them as its examples.
"""

import argparse
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageDraw, ImageFont, ImageOps

from .gimp.desktop import MAIN, SCREEN, Desktop
from .gimp.dialog import Dialog, add_probe
from .gimp.review import BATCH_TITLE, REPORT_TITLE, REVIEW_TITLE, fill_in_batch
from .gimp.session import Session, Workshop
from .gimp.system import PROJECT, find_system

FOLDER = PROJECT / "docs" / "img"
AUTHORS = {
    "rhett-sutphin-2.jpg": "Rhett Sutphin",
    "christopher-schmidt.jpg": "Christopher Schmidt",
    "rhett-sutphin-4.jpg": "Rhett Sutphin",
    "rhett-sutphin-3.jpg": "Rhett Sutphin",
    "rhett-sutphin-1.jpg": "Rhett Sutphin",
    "davis-doherty.jpg": "Davis Doherty",
    "michael-figiel.jpg": "Michael Figiel",
    "chispita-666.jpg": "chispita_666",
}
_LOUNGE, _STREET, _RESTAURANT, _TERRACE = list(AUTHORS)[:4]
_CARPET = (0.93, 0.97)  # in the lounge; it is gray
_TILE, _GAP, _LINE = (340, 226), 6, 24


def save(picture: Image.Image, name: str, *photos: str) -> None:
    framed = Image.new("RGB", (picture.width, picture.height + _LINE), (32, 32, 32))
    framed.paste(picture)
    authors = ", ".join(dict.fromkeys(AUTHORS[each] for each in photos))
    credit = f"{'Photos' if len(photos) > 1 else 'Photo'}: {authors} (Flickr, CC BY 2.0); colours changed"
    place = (8, picture.height + _LINE // 2)
    ImageDraw.Draw(framed).text(place, credit, "silver", ImageFont.load_default(13), anchor="lm")
    framed.save(FOLDER / f"{name}.jpg", quality=88, subsampling=0)


def _in_srgb(gimp: Session, layer: Any) -> np.ndarray:
    copy = layer.get_image().duplicate()
    intent = gimp.Gimp.ColorRenderingIntent.RELATIVE_COLORIMETRIC
    copy.convert_color_profile(gimp.Gimp.ColorProfile.new_rgb_srgb(), intent, False)
    return gimp.view(copy)


def before_and_after(gimp: Session, photos: Path) -> None:
    names = _LOUNGE, _STREET, _RESTAURANT, _TERRACE
    across, down = _TILE[0] + _GAP, _TILE[1] + _LINE
    sheet = Image.new("RGB", (len(names) * across + _GAP, 2 * down), (32, 32, 32))
    for column, name in enumerate(names):
        before, after = gimp.open(photos / name), gimp.open(photos / name)
        gimp.balance(after, procedure="python-fu-awb-now")
        for row, layer in enumerate((before, after)):
            tile = ImageOps.fit(Image.fromarray(_in_srgb(gimp, layer)), _TILE, Image.Resampling.LANCZOS)
            sheet.paste(tile, (_GAP + column * across, _LINE + row * down))
    for row, label in enumerate(("As shot", "After one click")):
        place = (8, row * down + _LINE // 2)
        ImageDraw.Draw(sheet).text(place, label, "white", ImageFont.load_default(17), anchor="lm")
    save(sheet, "before-after", *names)


def _showing(gimp: Session, photo: Path) -> Desktop:
    desktop = Desktop(gimp)
    desktop.show(gimp.open(photo).get_image())
    desktop.fit_image()
    return desktop


def _capture(desktop: Desktop, window: str, text: str) -> Image.Image:
    """Once the dialog shows the text, and has painted all its pictures."""
    Dialog(desktop).find(text)
    desktop.settle()
    return desktop.capture(window)


def menu(gimp: Session, photos: Path) -> None:
    desktop = _showing(gimp, photos / _LOUNGE)
    desktop.open_submenu()
    desktop.settle()
    save(desktop.capture(), "menu", _LOUNGE)


def dialog(gimp: Session, photos: Path) -> None:
    desktop = _showing(gimp, photos / _LOUNGE)
    window = desktop.open_dialog(*MAIN)
    desktop.keys("alt+v")
    save(_capture(desktop, window, "The photo was"), "dialog", _LOUNGE)
    desktop.keys("alt+v", "alt+j")
    save(_capture(desktop, window, "Cooler"), "by-hand", _LOUNGE)
    desktop.keys("alt+k")
    Dialog(desktop).click_picture(*_CARPET)
    save(_capture(desktop, window, "Balanced on the gray"), "gray", _LOUNGE)


def review(gimp: Session, photos: Path) -> None:
    folder = photos.with_name("Holiday")
    folder.mkdir()
    for number, name in enumerate(AUTHORS, 2401):
        shutil.copy(photos / name, folder / f"IMG_{number}.jpg")
    (folder / "MVI_2409.mp4").touch()  # for the report to tell of
    desktop = _showing(gimp, photos / _STREET)
    fill_in_batch(desktop, Path("/home/ada/Pictures/Holiday"))
    desktop.keys("Home")
    batch = _capture(desktop, desktop.window(BATCH_TITLE), "Each photo by itself")
    batch.save(FOLDER / "folder-batch.png", optimize=True)
    Dialog(desktop).type("p", str(folder))
    desktop.keys("alt+o")
    window = desktop.window(REVIEW_TITLE)
    Dialog(desktop).find("Decided:")
    desktop.focus(window)
    save(_capture(desktop, window, "Decided:"), "review", *AUTHORS)
    desktop.close_dialog("alt+s", REVIEW_TITLE)
    window = desktop.window(REPORT_TITLE)
    desktop.focus(window)
    desktop.capture(window).save(FOLDER / "report.png", optimize=True)


TAKES: dict[str, Callable[[Session, Path], None]] = {
    each.__name__: each for each in (before_and_after, menu, dialog, review)
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.screenshots", description=__doc__)
    parser.add_argument("photos", type=Path, help=f"a folder that holds {', '.join(AUTHORS)}")
    parser.add_argument("--only", nargs="+", choices=TAKES, default=TAKES, help="take just these")
    args = parser.parse_args()
    if missing := [name for name in AUTHORS if not (args.photos / name).is_file()]:
        parser.error(f"{args.photos} lacks {', '.join(missing)}")
    for name in args.only:
        with tempfile.TemporaryDirectory() as folder:
            workshop = Workshop(find_system(), Path(folder), settings="(theme-color-scheme dark)")
            add_probe(workshop)
            with workshop.gimp(None if name == "before_and_after" else SCREEN) as gimp:
                TAKES[name](gimp, shutil.copytree(args.photos, Path(folder, "photos")))


if __name__ == "__main__":
    main()
