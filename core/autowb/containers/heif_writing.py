"""From items to the bytes of a HEIC or AVIF file."""

import struct

from . import boxes, trailers
from .boxes import Box
from .heif_items import Heif

_PLAIN = bytes(4)  # Version 0, and no flags


def pack(heif: Heif) -> bytes:
    # The index is as long whatever its offsets are.
    head = _head(heif, len(_head(heif, 0)) + 8)
    coded = [item.data for item in heif.items.values() if not item.is_inline]
    data = Box(b"mdat", b"".join([*coded, heif.slack])).pack()
    return head + data + trailers.moved(heif.trailer, heif.trailer_place, len(head) + len(data))


def _head(heif: Heif, data_place: int) -> bytes:
    inline = b"".join(item.data for item in heif.items.values() if item.is_inline)
    index = [
        *(box for box in heif.index_boxes if box.kind != b"grpl"),
        Box(b"pitm", _PLAIN + struct.pack(">H", heif.primary)),
        _locations(heif, data_place),
        _entries(heif),
        *([_references(heif)] if heif.references else []),
        _properties(heif),
        *([Box(b"idat", inline)] if inline else []),
        *(box for box in heif.index_boxes if box.kind == b"grpl"),
    ]
    return boxes.join(
        [Box(b"ftyp", heif.brands), Box(b"meta", _PLAIN + boxes.join(index)), *heif.front_boxes]
    )


def _entries(heif: Heif) -> Box:
    entries = [
        Box(b"infe", struct.pack(">B2xBH2x", 2, item.is_hidden, number) + item.kind + item.labels)
        for number, item in heif.items.items()
    ]
    return Box(b"iinf", _PLAIN + struct.pack(">H", len(entries)) + boxes.join(entries))


def _references(heif: Heif) -> Box:
    links = [
        Box(kind, struct.pack(f">HH{len(targets)}H", source, len(targets), *targets))
        for kind, source, targets in heif.references
    ]
    return Box(b"iref", _PLAIN + boxes.join(links))


def _properties(heif: Heif) -> Box:
    described = {number: item.properties for number, item in sorted(heif.items.items()) if item.properties}
    known = list(dict.fromkeys(box for properties in described.values() for box, _ in properties))
    size = 1 if len(known) < 128 else 2
    table = struct.pack(">II", size - 1, len(described))
    for number, properties in described.items():
        table += struct.pack(">HB", number, len(properties))
        for box, is_essential in properties:
            table += (is_essential << (8 * size - 1) | known.index(box) + 1).to_bytes(size, "big")
    return Box(b"iprp", boxes.join([Box(b"ipco", boxes.join(known)), Box(b"ipma", table)]))


def _locations(heif: Heif, data_place: int) -> Box:
    located = {number: item for number, item in heif.items.items() if item.data}
    # Version 1, with offsets and lengths of four bytes.
    table = struct.pack(">B3xBxH", 1, 0x44, len(located))
    places = {False: data_place, True: 0}
    for number, item in located.items():
        table += struct.pack(">HH2xHII", number, item.is_inline, 1, places[item.is_inline], len(item.data))
        places[item.is_inline] += len(item.data)
    return Box(b"iloc", table)
