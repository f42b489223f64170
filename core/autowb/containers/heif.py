"""Put a new main picture into a HEIC or AVIF file, and leave its other items as they are."""

import struct
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ..colour import hdr_curves
from ..errors import Error
from . import (
    boxes,
    heif_metadata,
    heif_reading,
    heif_writing,
    marking,
    names,
    previews,
    spaces,
    trailers,
    xmp,
)
from .heif_items import TURNS, Heif, Item, Reference
from .heif_streams import stream_of
from .refusals import CUT_SHORT, check_same_size, check_size, has_blank_sector
from .split_file import Coding, JoinedFile, SplitFile

_PICTURES = (b"hvc1", b"av01", b"grid", b"iden", b"iovl", b"jpeg")
# Properties that describe the coded pixels, and go with them.
_CODING = (b"hvcC", b"av1C", b"ispe", b"pixi", b"colr", b"clap", b"a1op", b"a1lx", b"lsel", b"rloc")
_ROLES = {
    b"gainmap": names.GAIN_MAP,
    b"auxid:2": names.DEPTH_MAP,
    b"depth": names.DEPTH_MAP,
    b"matte": names.MATTES,
}
_CREDENTIALS = bytes.fromhex("d8fec3d61b0e483c92975828877ec481")  # C2PA's box type
SEQUENCE_BRANDS = (b"msf1", b"avis", b"hevc", b"iso8")
# Where a picture that is made of others gives its size.
_CANVAS_PLACES = {b"grid": 4, b"iovl": 10}
# Coders pad a picture to whole blocks and tiles, which does not count against the limit.
_PADDING, _ANY_TILE = 1.2, 2**20
_SRGB = (1, 13)  # code points
_IDENTITY_MATRIX = 0  # RGB that is coded as it is, which only lossless files do
# How many pixels share a colour sample, across and down, by HEVC's number for the format. 0 is gray.
_CHROMA = {0: (2, 2), 1: (2, 2), 2: (2, 1), 3: (1, 1)}


def read(data: bytes, max_megapixels: float) -> Heif:
    try:
        items = heif_reading.read(data)
    except EOFError:
        raise Error(CUT_SHORT) from None
    check_size(*items.main.size, max_megapixels)
    for number in _decoded_items(items):
        for width, height in _stated_sizes(items.items[number]):
            if width * height > _PADDING * items.main.size[0] * items.main.size[1] + _ANY_TILE:
                check_size(width, height, max_megapixels)
    return items


def may_be_damaged(items: Heif) -> bool:
    return any(has_blank_sector(items.items[number].data) for number in _decoded_items(items))


def _decoded_items(items: Heif) -> set[int]:
    """The main picture, its parts and its alpha."""
    found, waiting = set(), [items.primary]
    while waiting:
        if (number := waiting.pop()) not in found:
            found.add(number)
            waiting += items.targets(b"dimg", number) + items.alphas(number)
    return found


def _stated_sizes(item: Item) -> Iterator[tuple[int, ...]]:
    """Before the crop. A decoder takes memory by any of them."""
    yield from (struct.unpack_from(">II", body, 4) for body in item.bodies(b"ispe"))
    if item.kind in _CANVAS_PLACES:
        yield struct.unpack_from(">II" if item.data[1] & 1 else ">HH", item.data, _CANVAS_PLACES[item.kind])
    if stream := stream_of(item):
        yield stream.size


def declared_space(items: Heif) -> spaces.DeclaredSpace:
    icc, codes = heif_metadata.profile(items), heif_metadata.code_points(items)
    named = codes[:2] if codes else None
    # A profile goes first, but cannot describe an HDR curve.
    if named and named != (heif_metadata.UNSPECIFIED,) * 2 and (not icc or named[1] in hdr_curves.TRANSFERS):
        return spaces.by_code_points(*named, icc)
    return replace(spaces.by_profile_or_tags(icc, heif_metadata.exif(items)), code_points=named)


def coding_of(items: Heif) -> Coding:
    _, bits, chroma = _sampling(items, items.primary)
    codes = heif_metadata.code_points(items)
    return Coding(
        bits=bits,
        chroma=_CHROMA[chroma],
        is_lossless=bool(codes and codes.matrix == _IDENTITY_MATRIX),
        size=sum(len(items.items[number].data) for number in items.with_tiles(items.primary)),
    )


def split(data: bytes, max_megapixels: float) -> SplitFile:
    old, plain = read(data, max_megapixels), heif_reading.read(data)
    format, _, chroma = _sampling(old, old.primary)
    exif = heif_metadata.exif(old)
    small = previews.in_exif(exif, old.main.size, max_megapixels)
    _strip(plain)
    heif_metadata.set_colour(plain, None, _SRGB if heif_metadata.code_points(old) else None)

    def join(written: bytes, mark: str | None = None) -> JoinedFile:
        whole = heif_reading.read(data)
        heif_metadata.set_exif(whole, exif and previews.with_thumbnail(exif, exif, small))
        heif_metadata.set_xmp(whole, marking.added(heif_metadata.xmp(whole), mark))
        return with_new_picture(whole, heif_reading.read(written))

    return SplitFile(
        format,
        heif_writing.pack(plain),
        join,
        declared_space(old),
        old.main.orientation,
        coding_of(old),
        is_gray=not chroma,
        may_be_damaged=may_be_damaged(old),
        previews=small,
    )


def xmp_packets(data: bytes) -> list[bytes]:
    return [heif_metadata.xmp(heif_reading.read(data)) or b""]


def _strip(items: Heif) -> None:
    """Down to the main picture, its parts and its alpha, not turned."""
    items.remove(items.items.keys() - _decoded_items(items))
    for number in items.primary, *items.alphas(items.primary):
        item = items.items[number]
        item.properties = [known for known in item.properties if known.box.kind not in TURNS]
    items.index_boxes = [box for box in items.index_boxes if box.kind != b"grpl"]
    for brand in SEQUENCE_BRANDS:
        items.brands = items.brands.replace(brand, b"mif1")
    items.front_boxes, items.trailer, items.slack = [], b"", b""


def _sampling(items: Heif, picture: int) -> tuple[str, int, int]:
    """The format, the bits of a sample and a key of `_CHROMA`, from the decoder's configuration."""
    for number in [picture, *items.targets(b"dimg", picture)]:
        for record in items.items[number].bodies(b"hvcC"):  # ISO/IEC 14496-15, 8.3.3.1
            return "heic", 8 + (record[17] & 7), record[16] & 3
        for record in items.items[number].bodies(b"av1C"):  # AV1 in ISOBMFF, 2.3.3
            is_deep, is_twelve, is_gray, across, down = (record[2] >> bit & 1 for bit in range(6, 1, -1))
            return "avif", 8 + 2 * is_deep + 2 * is_twelve, 0 if is_gray else 3 - across - down
    raise Error("its pixels are coded neither as HEVC nor as AV1; convert it to TIFF first")


def attachments(heif: Heif) -> list[str]:
    own = _own_items(heif)
    found = [_name(heif, number) for number in heif.items if number not in own]
    beside, _ = _split_trailer(heif.trailer)
    found += trailers.describe(heif.slack + beside)
    return list(dict.fromkeys(name for name in found if name))


def invalidated(heif: Heif) -> list[str]:
    found = [_invalidated(box) for box in heif.front_boxes]
    return list(dict.fromkeys(name for name in found + _split_trailer(heif.trailer)[1] if name))


def with_new_picture(old: Heif, new: Heif) -> JoinedFile:
    """Changes `old`. The pixels of `new` must be turned as those of `old` are stored, and in their space."""
    check_same_size(old.main.size, new.main.size)
    icc, codes = heif_metadata.profile(old), heif_metadata.code_points(old)
    lost = invalidated(old)
    _replace_main(old, new)
    heif_metadata.set_colour(old, icc, codes[:2] if codes else None)

    old.front_boxes = [box for box in old.front_boxes if not _invalidated(box)]
    old.trailer, _ = _split_trailer(old.trailer)
    listed = [brands[at : at + 4] for brands in (old.brands, new.brands) for at in range(8, len(brands), 4)]
    still = [brand for brand in dict.fromkeys(listed) if brand not in SEQUENCE_BRANDS]
    old.brands = new.brands[:8] + b"".join(still)
    if lost and (packet := heif_metadata.xmp(old)):
        heif_metadata.set_xmp(old, xmp.without_pointers(packet, lost))
    notes = [names.UNCORRECTED] if names.PICTURES in attachments(old) else []
    if _has_colour_gain_map(old):
        notes.append(names.COLOUR_GAIN_MAP)
    return JoinedFile(heif_writing.pack(old), lost, notes)


def _has_colour_gain_map(heif: Heif) -> bool:
    """ISO 21496-1 derives the HDR picture from the main one and the map. Apple's own maps are all gray."""
    derived = [number for number, item in heif.items.items() if item.kind == b"tmap"]
    for gain_map in (source for number in derived for source in heif.targets(b"dimg", number)[1:]):
        with suppress(Error, IndexError):
            channels = [body[4] for body in heif.items[gain_map].bodies(b"pixi")]
            return channels != [1] and _sampling(heif, gain_map)[2] > 0
    return False


def _replace_main(old: Heif, new: Heif) -> None:
    kept = [known for known in old.main.properties if known.box.kind not in _CODING]
    turns = [known for known in kept if known.box.kind in TURNS]
    was_hidden = old.main.is_hidden
    old.remove(_own_items(old) - {old.primary})
    old.references = [
        link
        for link in old.references
        if not (link.source == old.primary and link.kind in (b"dimg", b"prem"))
    ]
    numbers = {new.primary: old.primary}
    numbers |= {number: old.add(new.items[number]) for number in sorted(_own_items(new) - {new.primary})}
    old.references += [
        Reference(kind, numbers[source], tuple(numbers[target] for target in targets))
        for kind, source, targets in new.references
        if {source, *targets} <= numbers.keys()
    ]
    for number in new.alphas(new.primary) + new.sources(b"thmb", new.primary):
        item = new.items[number]
        item.properties = [known for known in item.properties if known.box.kind not in TURNS] + turns
    coding = [known for known in new.main.properties if known.box.kind in _CODING]
    # Descriptions come first, then the crop, then the turns.
    properties = sorted(coding + kept, key=lambda known: (known.box.kind in TURNS, known.box.kind == b"clap"))
    main = new.main
    old.items[old.primary] = Item(main.kind, main.data, main.labels, was_hidden, main.is_inline, properties)


def _own_items(heif: Heif) -> set[int]:
    """The main picture and its thumbnails, with their tiles and alpha."""
    pictures = [heif.primary, *heif.sources(b"thmb", heif.primary)]
    if heif.main.kind in (b"iden", b"iovl"):
        pictures += [number for number in heif.targets(b"dimg", heif.primary) if heif.items[number].is_hidden]
    parts = [number for picture in pictures for number in heif.with_tiles(picture)]
    alphas = [alpha for part in parts for alpha in heif.alphas(part)]
    return {*parts, *(number for alpha in alphas for number in heif.with_tiles(alpha))}


def _name(heif: Heif, number: int) -> str | None:
    item = heif.items[number]
    if item.kind == b"tmap":
        return names.GAIN_MAP
    if item.role and not item.is_alpha:
        return next((name for mark, name in _ROLES.items() if mark in item.role.lower()), names.OTHER)
    if item.kind in _PICTURES:
        is_part = (
            item.role or item.is_hidden or heif.sources(b"dimg", number) or heif.targets(b"thmb", number)
        )
        return None if is_part else names.PICTURES
    if item.kind == b"Exif" or item.is_xmp:
        return None
    return names.VIDEO if b"video/" in item.labels else names.OTHER


def _invalidated(box: boxes.Box) -> str | None:
    """The name of a box that cannot stay: a signature of the old pixels, or a track made of them."""
    if box.kind == b"uuid" and box.body.startswith(_CREDENTIALS):
        return names.CREDENTIALS
    return names.SEQUENCE if box.kind == b"moov" else None


def _split_trailer(trailer: bytes) -> tuple[bytes, list[str | None]]:
    """What can stay, and the names of the leading boxes that cannot."""
    lost: list[str | None] = []
    for span in boxes.spans(trailer):
        if not (name := _invalidated(boxes.Box(span.kind, trailer[span.body : span.body + 16]))):
            return trailer[span.start :], lost
        lost.append(name)
    return (b"" if lost else trailer), lost
