"""Turn what an XMP packet says of sizes and places, such as the boxes around faces, with the pixels."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from xml.dom.minidom import Attr, Document

from . import xmp
from .turning import swaps_sides, turned_point, turned_size
from .xmp import Property

_TIFF, _EXIF = "http://ns.adobe.com/tiff/1.0/", "http://ns.adobe.com/exif/1.0/"
_IPTC = "http://iptc.org/std/Iptc4xmpExt/2008-02-29/"
_MICROSOFT = "http://ns.microsoft.com/photo/1.2/t/Region#"
_CAMERA_RAW = "http://ns.adobe.com/camera-raw-settings/1.0/"
# A centre and a size, as shares of the picture: the Metadata Working Group's, and ACDSee's copy of it.
_AREAS = ("http://ns.adobe.com/xmp/sType/Area#", "http://ns.acdsee.com/sType/Area#")
_DIMENSIONS = ("http://ns.adobe.com/xap/1.0/sType/Dimensions#", "http://ns.acdsee.com/sType/Dimensions#")
_SIZES = {_TIFF: ("ImageWidth", "ImageLength"), _EXIF: ("PixelXDimension", "PixelYDimension")}
_PAIRS = {
    _TIFF: ("XResolution", "YResolution"),
    _EXIF: ("FocalPlaneXResolution", "FocalPlaneYResolution"),
    **dict.fromkeys(_AREAS + _DIMENSIONS, ("w", "h")),
}

Fields = dict[str, Property]
Pair = tuple[float, float]


def turned(packet: bytes, turn: int, old_size: tuple[int, int], orientation: int) -> bytes:
    """The packet for pixels of `old_size` once they have had `turn`, and still need `orientation`."""

    def edit(document: Document) -> None:
        for namespace, fields in _structures(document):
            if namespace == _TIFF and "Orientation" in fields:
                xmp.set_text(fields["Orientation"], str(orientation))
            if turn != 1:
                with suppress(KeyError, ValueError):
                    _turn(namespace, fields, turn, old_size)

    return xmp.edited(packet, edit)


def _structures(document: Document) -> Iterator[tuple[str, Fields]]:
    """The properties that share an owner and a namespace."""
    groups: dict[tuple[int, str], Fields] = defaultdict(dict)
    for node in xmp.properties(document):
        owner = node.ownerElement if isinstance(node, Attr) else node.parentNode
        # A picture has each of its sizes once, but may spread them over several descriptions.
        key = 0 if node.namespaceURI in _SIZES else id(owner)
        groups[key, node.namespaceURI or ""][node.localName or ""] = node
    return ((namespace, fields) for (_, namespace), fields in groups.items())


def _turn(namespace: str, fields: Fields, turn: int, size: Pair) -> None:
    for name, length in zip(_SIZES.get(namespace, ()), turned_size(size, turn), strict=False):
        if name in fields:
            _set(fields, (name,), (length,))
    if swaps_sides(turn) and (pair := _PAIRS.get(namespace)) and fields.keys() >= set(pair):
        for name, value in zip(pair, [xmp.text(fields[name]) for name in pair[::-1]], strict=True):
            xmp.set_text(fields[name], value)

    unit = xmp.text(fields["unit"]) if "unit" in fields else ""
    if namespace in _AREAS:
        corner = size if unit == "pixel" else (1, 1)
        _set(fields, ("x", "y"), turned_point(_pair(fields, "x", "y"), turn, corner))
    elif namespace == _MICROSOFT:
        x, y, width, height = map(float, xmp.text(fields["Rectangle"]).split(","))
        box = _turned_box((x, y), (width, height), turn, (1, 1))
        xmp.set_text(fields["Rectangle"], ", ".join(map(_written, box)))
    elif namespace == _IPTC and "rbUnit" in fields:
        _turn_boundary(fields, turn, size)
    elif namespace == _CAMERA_RAW and "CropLeft" in fields:
        start, end = _pair(fields, "CropLeft", "CropTop"), _pair(fields, "CropRight", "CropBottom")
        x, y, width, height = _turned_box(start, (end[0] - start[0], end[1] - start[1]), turn, (1, 1))
        _set(fields, ("CropLeft", "CropTop", "CropRight", "CropBottom"), (x, y, x + width, y + height))


def _turn_boundary(fields: Fields, turn: int, size: Pair) -> None:
    """IPTC's rectangle, circle or polygon."""
    in_pixels = xmp.text(fields["rbUnit"]) == "pixel"
    corner = size if in_pixels else (1, 1)
    if "rbW" in fields:
        box = _turned_box(_pair(fields, "rbX", "rbY"), _pair(fields, "rbW", "rbH"), turn, corner)
        _set(fields, ("rbX", "rbY", "rbW", "rbH"), box)
        return
    points = [fields]
    if "rbVertices" in fields:
        parts = list(xmp.properties(fields["rbVertices"]))
        across, down = ([node for node in parts if node.localName == name] for name in ("rbX", "rbY"))
        points = [{"rbX": x, "rbY": y} for x, y in zip(across, down, strict=True)]
    for point in points:
        _set(point, ("rbX", "rbY"), turned_point(_pair(point, "rbX", "rbY"), turn, corner))
    if "rbRx" in fields and swaps_sides(turn) and not in_pixels:  # A share of the width
        _set(fields, ("rbRx",), (float(xmp.text(fields["rbRx"])) * size[0] / size[1],))


def _turned_box(start: Pair, size: Pair, turn: int, corner: Pair) -> tuple[float, ...]:
    x, y = turned_point((start[0] + size[0] / 2, start[1] + size[1] / 2), turn, corner)
    width, height = turned_size(size, turn)
    return x - width / 2, y - height / 2, width, height


def _pair(fields: Fields, first: str, second: str) -> Pair:
    return float(xmp.text(fields[first])), float(xmp.text(fields[second]))


def _set(fields: Fields, names: tuple[str, ...], values: tuple[float, ...]) -> None:
    for name, value in zip(names, values, strict=True):
        xmp.set_text(fields[name], _written(value))


def _written(value: float) -> str:
    return f"{round(value, 8) + 0.0:.8f}".rstrip("0").rstrip(".")
