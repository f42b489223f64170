"""From the bytes of a HEIC or AVIF file to its items."""

from . import boxes
from .boxes import Box, Fields
from .heif_items import Heif, Item, Property, Reference

_REBUILT = (b"pitm", b"iinf", b"iref", b"iprp", b"iloc", b"idat")
_IN_FILE, _INLINE = 0, 1
_MAX_OVERLAP = 16  # Equal tiles may share their data, but a few bytes must not claim all memory.


def read(data: bytes) -> Heif:
    """Raises `EOFError` if the file lacks a part of any item."""
    spans = list(boxes.spans(data))
    meta = next((span for span in spans if span.kind == b"meta" and span.end <= len(data)), None)
    if meta is None:
        raise EOFError("it has no index")
    index = boxes.split(data[meta.body : meta.end], 4)
    items = _items(boxes.body_of(index, b"iinf"))
    _attach_properties(items, boxes.split(boxes.body_of(index, b"iprp")))
    data_end = _attach_data(items, Fields(boxes.body_of(index, b"iloc")), data, boxes.body_of(index, b"idat"))

    last = [span for span in spans if span.start < max(data_end, meta.end)][-1]
    trailer_place = min(last.end, len(data))
    own = (b"ftyp", b"meta", b"mdat", b"free", b"skip")
    return Heif(
        brands=data[spans[0].body : spans[0].end],
        primary=int.from_bytes(boxes.body_of(index, b"pitm")[4:], "big"),
        items=items,
        references=_references(boxes.body_of(index, b"iref")),
        index_boxes=[box for box in index if box.kind not in _REBUILT],
        front_boxes=[
            Box(span.kind, data[span.body : span.end])
            for span in spans
            if span.start < last.start and span.kind not in own
        ],
        trailer=data[trailer_place:],
        trailer_place=trailer_place,
        slack=data[data_end:trailer_place] if last.kind == b"mdat" else b"",
    )


def _items(body: bytes) -> dict[int, Item]:
    items = {}
    for entry in boxes.split(body, 8 if body[0] else 6):
        fields = Fields(entry.body)
        version, flags = fields.take(1), fields.take(3)
        number = fields.take(4 if version > 2 else 2)
        fields.take(2)  # Its protection
        rest = fields.rest()
        items[number] = Item(rest[:4], labels=rest[4:], is_hidden=bool(flags & 1))
    return items


def _references(body: bytes) -> list[Reference]:
    references = []
    for link in boxes.split(body, 4):
        fields, size = Fields(link.body), 4 if body[0] else 2
        source, count = fields.take(size), fields.take(2)
        references.append(Reference(link.kind, source, tuple(fields.take(size) for _ in range(count))))
    return references


def _attach_properties(items: dict[int, Item], parts: list[Box]) -> None:
    known = boxes.split(boxes.body_of(parts, b"ipco"))
    for fields in (Fields(part.body) for part in parts if part.kind == b"ipma"):
        version, size = fields.take(1), 1 + (fields.take(3) & 1)
        for _ in range(fields.take(4)):
            item = items.get(fields.take(4 if version else 2), Item(b""))
            for _ in range(fields.take(1)):
                is_essential, position = divmod(fields.take(size), 1 << (8 * size - 1))
                if position:
                    item.properties.append(Property(known[position - 1], bool(is_essential)))


def _attach_data(items: dict[int, Item], fields: Fields, data: bytes, inline: bytes) -> int:
    """Returns where the last item ends in the file."""
    version, end, taken = fields.take(4) >> 24, 0, 0
    offset_size, length_size = divmod(fields.take(1), 16)
    base_size, index_size = divmod(fields.take(1), 16)
    number_size = 4 if version == 2 else 2
    for _ in range(fields.take(number_size)):
        item = items.get(fields.take(number_size), Item(b""))
        method = fields.take(2) & 15 if version else _IN_FILE
        if fields.take(2) or method not in (_IN_FILE, _INLINE):
            raise ValueError("an item lies in another item or file")
        item.is_inline = method == _INLINE
        source, base = inline if item.is_inline else data, fields.take(base_size)
        for _ in range(fields.take(2)):
            fields.take(index_size if version else 0)
            start = base + fields.take(offset_size)
            stop = start + (fields.take(length_size) or len(source) - start)
            if stop > len(source):
                raise EOFError("an item lies past its end")
            if (taken := taken + stop - start) > _MAX_OVERLAP * len(data):
                raise ValueError("its items lie on top of each other")
            item.data += source[start:stop]
            end = end if item.is_inline else max(end, stop)
    return end
