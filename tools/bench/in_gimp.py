"""The plug-in against GIMP's own command, at scale, and on a folder."""

import os
import struct
import tempfile
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import imagecodecs
import numpy as np
from PIL import Image

from autowb.colour.curves import SRGB_CURVE

from ..gimp.session import Session, Workshop
from ..gimp.system import find_system
from .library import folder_of
from .measures import against, depths, peak_memory, photo, print_table, timed

_LARGE_FILES = 3
_P3_COLORANTS = {
    b"rXYZ": (0.51512, 0.24120, -0.00105),
    b"gXYZ": (0.29198, 0.69225, 0.04189),
    b"bXYZ": (0.15710, 0.06657, 0.78407),
}


def in_gimp(part: Callable[[Workshop, Session], None]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        workshop = Workshop(find_system(), Path(folder))
        with workshop.gimp() as gimp:
            part(workshop, gimp)


def speed(_: Workshop, gimp: Session) -> None:
    rows = defaultdict(list)
    adobe_rgb = bytes(gimp.Gimp.ColorProfile.new_rgb_adobe().get_icc_profile())
    pixels = photo()
    layers: dict[str, tuple[np.ndarray, dict[str, Any]]] = {name: (each, {}) for name, each in depths(pixels)}
    layers["linear float"] = SRGB_CURVE.decode(layers["float"][0]), {"trc": "LINEAR"}
    layers["8-bit Adobe RGB"] = pixels, {"profile": adobe_rgb}
    layers["8-bit Display P3"] = pixels, {"profile": _display_p3()}
    for name, (each, how) in layers.items():
        image = gimp.layer(each, **how).get_image()
        theirs = partial(_on_a_copy, image, lambda layer: gimp.inside.seconds_for(layer.levels_stretch))
        for output in ("replace", "filter"):
            ours = partial(_on_a_copy, image, partial(_balance, gimp, output=output))
            rows[name].append(against(ours, theirs, 4))
        image.delete()
    print_table(["`auto` with start-up, against Auto → White Balance", "`replace`", "`filter`"], rows)


def scale(workshop: Workshop, gimp: Session) -> None:
    rows = defaultdict(list)
    image = gimp.layer(photo()).get_image()
    image.undo_disable()
    gimp.Gimp.context_set_interpolation(gimp.Gimp.InterpolationType.NONE)
    for width, height in ((6000, 4000), (19000, 12632)):
        image.scale(width, height)
        with peak_memory(**_marks(workshop)) as peaks:
            seconds = min(_on_a_copy(image, partial(_balance, gimp)) for _ in range(2))
        rows["Time for each megapixel"].append(f"{seconds / (width * height) * 1e9:.0f} ms")
        for name, peak in peaks.items():
            rows[f"The {name}'s peak memory"].append(f"{peak} MiB")
    image.delete()
    print_table(["`auto`, `replace`", "24 megapixels", "240 megapixels"], rows)


def batch(workshop: Workshop, gimp: Session) -> None:
    _batch_against_coding(workshop, gimp)
    rows = defaultdict(list)
    for count in (10, 100):
        with peak_memory(**_marks(workshop)) as peaks:
            outcome = gimp.call("python-fu-awb-batch", input_folder=folder_of(count, workshop.folder))
        assert outcome.results[0] == count, outcome
        rows["Time for each file"].append(f"{outcome.seconds / count * 1000:.0f} ms")
        for name, peak in peaks.items():
            rows[f"The {name}'s peak memory"].append(f"{peak} MiB")
    print_table(["GIMP's batch on 1.5-megapixel JPEGs", "10 files", "100 files"], rows)


def _batch_against_coding(workshop: Workshop, gimp: Session) -> None:
    folder, out = workshop.folder / "large", workshop.folder / "large out"
    folder.mkdir()
    out.mkdir()
    files = [folder / f"{index}.jpg" for index in range(_LARGE_FILES)]
    Image.fromarray(photo()).save(files[0], quality=90, subsampling="4:2:0")
    for file in files[1:]:
        os.link(files[0], file)

    def ours() -> float:
        outcome = gimp.call("python-fu-awb-batch", input_folder=folder, output_folder=out, overwrite=True)
        assert outcome.results[0] == len(files), outcome
        return outcome.seconds

    def load_and_export(settings: dict[str, Any]) -> None:
        for file in files:
            image = gimp.open(file).get_image()
            saved = gimp.call("file-jpeg-export", image=image, file=out / file.name, **settings)
            assert saved.status == "success", saved
            image.delete()

    alike = {"sub_sampling": "sub-sampling-2x2", "progressive": False, "include_thumbnail": False}
    rows = {
        f"`auto`, against only loading them and exporting {how}": [
            against(ours, timed(load_and_export, settings), 2)
        ]
        for how, settings in (("with GIMP's defaults", {}), ("as the batch does", alike))
    }
    with peak_memory(**_marks(workshop)) as peaks:
        ours()
    rows |= {f"The {name}'s peak memory": [f"{peak} MiB"] for name, peak in peaks.items()}
    print_table(["GIMP's batch", f"{len(files)} JPEGs of 24 megapixels"], rows)


def _display_p3() -> bytes:
    """As phones embed it, with sRGB's curve as a formula."""
    profile = bytearray(imagecodecs.cms_profile("srgb"))
    for name, xyz in _P3_COLORANTS.items():
        (place,) = struct.unpack_from(">I", profile, profile.index(name) + len(name))
        struct.pack_into(">3i", profile, place + 8, *(round(each * 65536) for each in xyz))
    return bytes(profile)


def _marks(workshop: Workshop) -> dict[str, str]:
    return {
        "plug-in": str(workshop.plug_in / "auto-white-balance.py"),
        "engine": str(workshop.plug_in / "engine"),
    }


def _balance(gimp: Session, layer: Any, output: str = "replace") -> float:
    outcome = gimp.balance(layer, output=output)
    assert outcome.status == "success" and layer.get_image().is_dirty(), outcome
    return outcome.seconds


def _on_a_copy(image: Any, work: Callable[[Any], float]) -> float:
    copy = image.duplicate()
    copy.clean_all()
    try:
        return work(copy.get_layers()[0])
    finally:
        copy.delete()
