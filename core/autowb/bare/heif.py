"""HEIC and AVIF."""

from functools import partial
from typing import Any

from ..containers import heif, item_metadata, item_reading, item_writing
from ..containers.items import TURNS, Heif
from ..errors import Error
from . import spaces
from .parts import Bare

_SRGB = (1, 13)  # code points
_IDENTITY_MATRIX = 0  # RGB that is coded as it is, which only lossless files do
# How many pixels share a colour sample, across and down, by HEVC's number for the format. 0 is gray.
_CHROMA = {0: [2, 2], 1: [2, 2], 2: [2, 1], 3: [1, 1]}


def take_apart(data: bytes) -> Bare:
    items = item_reading.read(data)
    icc, codes, exif = (
        item_metadata.profile(items),
        item_metadata.code_points(items),
        item_metadata.exif(items),
    )
    colour = spaces.by_profile_or_tags(icc, exif)
    if codes and codes[:2] != (item_metadata.UNSPECIFIED,) * 2:
        colour = spaces.by_code_points(codes.primaries, codes.transfer, icc)
    orientation = items.main.orientation
    format, bits, chroma = _sampling(items)
    coding: dict[str, Any] = {
        "bits": bits,
        "chroma": _CHROMA[chroma],
        "is_lossless": bool(codes and codes.matrix == _IDENTITY_MATRIX),
        "bytes": sum(len(items.items[number].data) for number in items.with_tiles(items.primary)),
    }
    _strip(items)
    item_metadata.set_colour(items, None, _SRGB if codes else None)
    return Bare(
        format, item_writing.pack(items), partial(heif.carry, data), colour, orientation, coding, not chroma
    )


def _strip(items: Heif) -> None:
    """Down to the main picture, its parts and its alpha, not turned."""
    kept, waiting = set(), [items.primary]
    while waiting:
        if (number := waiting.pop()) not in kept:
            kept.add(number)
            waiting += items.targets(b"dimg", number) + items.alphas(number)
    items.remove(items.items.keys() - kept)
    for number in items.primary, *items.alphas(items.primary):
        item = items.items[number]
        item.properties = [known for known in item.properties if known.box.kind not in TURNS]
    items.index_boxes = [box for box in items.index_boxes if box.kind != b"grpl"]
    for brand in heif.SEQUENCE_BRANDS:
        items.brands = items.brands.replace(brand, b"mif1")
    items.front_boxes, items.trailer, items.slack = [], b"", b""


def _sampling(items: Heif) -> tuple[str, int, int]:
    """The format, the bits of a sample and a key of `_CHROMA`, from the decoder's configuration."""
    for number in [items.primary, *items.targets(b"dimg", items.primary)]:
        for record in items.items[number].bodies(b"hvcC"):  # ISO/IEC 14496-15, 8.3.3.1
            return "heic", 8 + (record[17] & 7), record[16] & 3
        for record in items.items[number].bodies(b"av1C"):  # AV1 in ISOBMFF, 2.3.3
            is_deep, is_twelve, is_gray, across, down = (record[2] >> bit & 1 for bit in range(6, 1, -1))
            return "avif", 8 + 2 * is_deep + 2 * is_twelve, 0 if is_gray else 3 - across - down
    raise Error("its pixels are coded neither as HEVC nor as AV1; convert it to TIFF first")
