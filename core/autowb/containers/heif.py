"""Put a new main picture into a HEIC or AVIF file, and leave its other items as they are."""

from . import boxes, item_metadata, item_reading, item_writing, names, thumbnail, trailers, xmp
from .carried import Carried, check_same_size
from .items import TURNS, Heif, Item, Reference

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


def riders(heif: Heif) -> list[str]:
    own = _own_items(heif)
    found = [_name(heif, number) for number in heif.items if number not in own]
    beside, _ = _split_trailer(heif.trailer)
    found += trailers.describe(heif.slack + beside)
    return list(dict.fromkeys(name for name in found if name))


def uncarriable(heif: Heif) -> list[str]:
    found = [_doom(box) for box in heif.front_boxes]
    return list(dict.fromkeys(name for name in found + _split_trailer(heif.trailer)[1] if name))


def carry(original: bytes, written: bytes) -> Carried:
    old, new = item_reading.read(original), item_reading.read(written)
    if block := item_metadata.exif(old):
        small = thumbnail.read(item_metadata.exif(new) or b"")
        item_metadata.set_exif(old, thumbnail.replaced(block, small, room=2**31))
    return graft(old, new)


def graft(old: Heif, new: Heif) -> Carried:
    """Changes `old`. The pixels of `new` must be turned as those of `old` are stored, and in their space."""
    check_same_size(old.main.size, new.main.size)
    icc, codes = item_metadata.profile(old), item_metadata.code_points(old)
    lost = uncarriable(old)
    _replace_main(old, new)
    item_metadata.set_colour(old, icc, codes[:2] if codes else None)

    old.front_boxes = [box for box in old.front_boxes if not _doom(box)]
    old.trailer, _ = _split_trailer(old.trailer)
    listed = [brands[at : at + 4] for brands in (old.brands, new.brands) for at in range(8, len(brands), 4)]
    still = [brand for brand in dict.fromkeys(listed) if brand not in SEQUENCE_BRANDS]
    old.brands = new.brands[:8] + b"".join(still)
    if lost and (packet := item_metadata.xmp(old)):
        item_metadata.set_xmp(old, xmp.without_pointers(packet, lost))
    notes = [names.UNCORRECTED] if names.PICTURES in riders(old) else []
    return Carried(item_writing.pack(old), lost, notes)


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


def _doom(box: boxes.Box) -> str | None:
    """The name of a box that cannot stay: a signature of the old pixels, or a track made of them."""
    if box.kind == b"uuid" and box.body.startswith(_CREDENTIALS):
        return names.CREDENTIALS
    return names.SEQUENCE if box.kind == b"moov" else None


def _split_trailer(trailer: bytes) -> tuple[bytes, list[str | None]]:
    """What can stay, and the names of the leading boxes that cannot."""
    lost: list[str | None] = []
    for span in boxes.spans(trailer):
        if not (name := _doom(boxes.Box(span.kind, trailer[span.body : span.body + 16]))):
            return trailer[span.start :], lost
        lost.append(name)
    return (b"" if lost else trailer), lost
