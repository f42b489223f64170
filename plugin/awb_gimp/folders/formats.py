"""Has GIMP load a picture, and export it in the form that it came in."""

from pathlib import Path
from typing import Any

from ..libraries import Gimp, Gio
from ..problem import Problem
from . import headers

_EXPORTERS = {
    ".jpg": "jpeg",
    ".png": "png",
    ".tif": "tiff",
    ".webp": "webp",
    ".heic": "heif",
    ".heif": "heif",
    ".avif": "heif-av1",
    ".jxl": "jpegxl",
}
_KEEP = (
    "include-exif",
    "include-iptc",
    "include-xmp",
    "include-comment",
    "save-transparent",
    "save-transparent-pixels",
)
_JPEG_SUBSAMPLING = {(1, 1): "sub-sampling-1x1", (2, 1): "sub-sampling-2x1", (1, 2): "sub-sampling-1x2"}
_TIFF_COMPRESSION = {1: "none", 5: "lzw", 32773: "packbits"}


def load(path: Path, kind: str) -> Gimp.Image:
    headers.check_loads_whole(path, kind)
    result = _run("gimp-file-load", file=Gio.File.new_for_path(str(path)))
    image: Gimp.Image = result.index(1)
    image.undo_disable()
    return image


def export(image: Gimp.Image, source: Path, kind: str, target: Path) -> None:
    """`target` must have the suffix `kind`."""
    file = Gio.File.new_for_path(str(target))
    if kind not in _EXPORTERS:
        _run("gimp-file-save", image=image, file=file)
        return
    settings: dict[str, Any] = dict.fromkeys(_KEEP, True)
    settings["include-color-profile"] = image.get_color_profile() is not None
    settings["include-thumbnail"] = False
    settings.update(_like_source(image, source, kind))
    _run(f"file-{_EXPORTERS[kind]}-export", image=image, file=file, **settings)


def _like_source(image: Gimp.Image, source: Path, kind: str) -> dict[str, Any]:
    if kind == ".jpg":
        parasite = image.get_parasite("jpeg-settings")  # colour space, quality, two counts, sampling
        if parasite is None:
            return {"quality": 0.95}
        _, quality, _, _, *sampling = (byte & 255 for byte in parasite.get_data()[:6])
        subsampling = _JPEG_SUBSAMPLING.get((sampling[0], sampling[1]), "sub-sampling-2x2")
        return {"quality": quality / 100, "sub-sampling": subsampling}
    if kind == ".webp":
        return {"lossless": headers.is_lossless_webp(source), "quality": 95.0}
    if kind == ".tif":
        return {"compression": _TIFF_COMPRESSION.get(headers.tiff_compression(source), "adobe_deflate")}
    if kind == ".png":
        return {"compression": 6, "bkgd": False}
    depth = 8 if image.get_layers()[0].get_bpp() <= 4 else 16 if kind == ".jxl" else 12
    return {"save-bit-depth": depth, "quality": 90}


def _run(name: str, **settings: Any) -> Gimp.ValueArray:
    """Settings that this procedure does not have are left out: they differ between formats."""
    procedure = Gimp.get_pdb().lookup_procedure(name)
    if procedure is None:
        raise Problem("this GIMP cannot save that format; convert the file to TIFF first")
    config = procedure.create_config()
    for key, value in {"run-mode": Gimp.RunMode.NONINTERACTIVE, **settings}.items():
        if config.find_property(key):
            config.set_property(key, value)
    result = procedure.run(config)
    if result.index(0) != Gimp.PDBStatusType.SUCCESS:
        raise Problem(" ".join(Gimp.get_pdb().get_last_error().split()))
    return result
