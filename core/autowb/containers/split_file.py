"""A file split into its pixels and the rest, and the rest joined to new pixels."""

from dataclasses import dataclass, field
from typing import Protocol, TypedDict

from .previews import Previews
from .spaces import DeclaredSpace


class Coding(TypedDict, total=False):
    """How the pixels were coded, so that the new ones can be coded alike. A format has some of these."""

    bits: int
    chroma: tuple[int, int]  # how many pixels share a colour sample, across and down
    is_lossless: bool
    size: int  # of the coded pixels, in bytes
    pixels: int
    quality: int
    is_plain: bool  # a JPEG as cameras write them, which every decoder reads alike
    is_progressive: bool  # in a PNG, interlaced
    compression: int  # TIFF's number for it
    is_big: bool  # BigTIFF


@dataclass
class JoinedFile:
    """`lost` names what `data` lacks. `notes` are sentences for the user about what it holds."""

    data: bytes
    lost: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class Join(Protocol):
    def __call__(self, written: bytes, mark: str | None = None) -> JoinedFile:
        """The whole file around the pixels of a stripped one, with the text of `mark` in its XMP."""


@dataclass
class SplitFile:
    """`data` is a stripped file: the main picture's stored pixels alone. `join` takes another such file.

    It states no colour space and no orientation, so GIMP has nothing to convert, turn or drop.
    """

    format: str
    data: bytes
    join: Join
    colour: DeclaredSpace
    orientation: int
    coding: Coding
    is_gray: bool = False
    may_be_damaged: bool = False
    no_data: float | None = None  # the value that marks pixels without data
    # A fourth channel that is no opacity, such as a film scanner's infrared.
    has_spare_channel: bool = False
    previews: Previews = field(default_factory=dict)  # JPEG or TIFF files
