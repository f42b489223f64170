"""A HEIC or AVIF file as items, their properties and the references between them (ISO/IEC 23008-12)."""

import struct
from dataclasses import dataclass, field
from typing import NamedTuple

from . import boxes, turning
from .boxes import Box

XMP_TYPE = b"application/rdf+xml"
TURNS = (b"irot", b"imir")
_ALPHA = (b"urn:mpeg:hevc:2015:auxid:1", b"urn:mpeg:mpegB:cicp:systems:auxiliary:alpha")
# As EXIF orientations: quarter turns against the clock, and mirroring top to bottom or left to right.
_ORIENTATIONS = {b"irot": (1, 8, 3, 6), b"imir": (4, 2, 4, 2)}


class Property(NamedTuple):
    box: Box
    is_essential: bool = False


class Reference(NamedTuple):
    kind: bytes
    source: int
    targets: tuple[int, ...]


@dataclass
class Item:
    kind: bytes
    data: bytes = b""
    # Its name and, for some kinds, its content type: strings that end in zeros.
    labels: bytes = b"\0"
    is_hidden: bool = False
    # Whether the data lies within the index, where Apple looks for a grid's layout.
    is_inline: bool = False
    properties: list[Property] = field(default_factory=list)

    def bodies(self, kind: bytes) -> list[bytes]:
        return [box.body for box, _ in self.properties if box.kind == kind]

    @property
    def role(self) -> bytes:
        """The name that says what an auxiliary picture is."""
        return b"".join(self.bodies(b"auxC"))[4:].partition(b"\0")[0]

    @property
    def is_alpha(self) -> bool:
        return self.role in _ALPHA

    @property
    def is_xmp(self) -> bool:
        return self.kind == b"mime" and XMP_TYPE in self.labels

    @property
    def orientation(self) -> int:
        turns = [box for box, _ in self.properties if box.kind in TURNS]
        return turning.combined([_ORIENTATIONS[box.kind][box.body[0] & 3] for box in turns])

    @property
    def size(self) -> tuple[int, int]:
        """After cropping, before turning."""
        for crop in self.bodies(b"clap"):
            width, per_width, height, per_height = struct.unpack_from(">4I", crop)
            return round(width / max(per_width, 1)), round(height / max(per_height, 1))
        width, height = struct.unpack_from(">II", self.bodies(b"ispe")[0], 4)
        return width, height


@dataclass
class Heif:
    brands: bytes
    primary: int
    items: dict[int, Item]
    references: list[Reference]
    # The other boxes in the index, and those beside it that come before the data.
    index_boxes: list[Box]
    front_boxes: list[Box]
    # All that follows the data, where phones put their video, and where it lay.
    trailer: bytes
    trailer_place: int
    # Bytes at the end of the data's box that no item claims.
    slack: bytes

    @property
    def main(self) -> Item:
        return self.items[self.primary]

    def sources(self, kind: bytes, target: int) -> list[int]:
        found = [link.source for link in self.references if link.kind == kind and target in link.targets]
        return [number for number in found if number in self.items]

    def targets(self, kind: bytes, source: int) -> list[int]:
        links = [link for link in self.references if link.kind == kind and link.source == source]
        return [number for link in links for number in link.targets if number in self.items]

    def with_tiles(self, number: int) -> list[int]:
        return [number, *(self.targets(b"dimg", number) if self.items[number].kind == b"grid" else [])]

    def alphas(self, number: int) -> list[int]:
        return [source for source in self.sources(b"auxl", number) if self.items[source].is_alpha]

    def groups(self) -> list[Box]:
        return boxes.split(boxes.body_of(self.index_boxes, b"grpl"))

    def add(self, item: Item) -> int:
        """Items and groups share one range of numbers."""
        taken = [
            *self.items,
            self.primary,
            *(int.from_bytes(group.body[4:8], "big") for group in self.groups()),
        ]
        self.items[max(taken) + 1] = item
        return max(taken) + 1

    def remove(self, numbers: set[int]) -> None:
        self.items = {number: item for number, item in self.items.items() if number not in numbers}
        links = [
            link._replace(targets=tuple(target for target in link.targets if target not in numbers))
            for link in self.references
        ]
        self.references = [link for link in links if link.targets and link.source not in numbers]
