"""The header of a JPEG XL codestream (ISO/IEC 18181-1, annex D).

libjxl codes all pixels, but no Python binding lets the colour space through, so it is read and set here:
- imagecodecs 2026.11 reports none, and takes no profile. On Windows its libjxl is out of ctypes' reach.
- pillow-jxl-plugin 1.3, pyjpegxl 0.3 and pylibjxl 0.5 do not give a lossy file's profile. The first also
  writes no profile, and no RGB beyond 8 bits; the other two need Python 3.11.
With a binding that does, this module can go, and `jxl_bits`, `jxl_entropy` and `jxl_profile` with it.
"""

from dataclasses import dataclass, field

from ..colour.named_spaces import BT709, PRIMARIES, TRANSFERS, Transfer
from . import boxes, jxl_profile
from .jxl_bits import ENUM, Bits, Choices, Reader, chosen, flag, joined

SIGNATURE = b"\xff\x0a"
ALPHA, BLACK, _SPOT, _MOSAIC = 0, 4, 2, 5
SRGB_TRANSFER, LINEAR_TRANSFER = 13, 8
_RGB, _GRAY, _XYB = 0, 1, 2
_CUSTOM, _RELATIVE_INTENT = 2, 1
_SIDE: Choices = ((1, 9), (1, 13), (1, 18), (1, 30))
_RATIOS = ((1, 1), (12, 10), (4, 3), (3, 2), (16, 9), (5, 4), (2, 1))
_WHOLE_BITS: Choices = ((8, 0), (10, 0), (12, 0), (1, 6))
_FLOAT_BITS: Choices = ((32, 0), (16, 0), (24, 0), (1, 6))
_WHITES = {1: (0.3127, 0.3290), 10: (1 / 3, 1 / 3), 11: (0.314, 0.351)}
_DEFAULT = flag(True)
_TWO_ZEROS = Bits(0, 2)
_PLAIN_CHANNELS = Bits(1, 3)  # Small numbers suffice, and there are no extra channels.


@dataclass
class Colour:
    """`primaries` are a number of ITU-T H.273 or their xy; `transfer` is such a number, or a gamma."""

    stored: Bits = _DEFAULT
    is_gray: bool = False
    white: tuple[float, ...] = _WHITES[1]
    primaries: int | tuple[float, ...] = 1
    transfer: int | float = SRGB_TRANSFER
    icc: bytes | None = None
    stored_icc: Bits = field(default_factory=Bits)

    @property
    def chromaticities(self) -> tuple[float, ...]:
        named = self.primaries
        return (*self.white, *(PRIMARIES[named][2:] if isinstance(named, int) else named))

    @property
    def curve(self) -> Transfer:
        if isinstance(self.transfer, float):
            return self.transfer
        # Unlike viewers of other formats, libjxl takes the video curve at its word.
        return BT709 if self.transfer == 1 else TRANSFERS.get(self.transfer)


@dataclass
class Header:
    """The fields that are `Bits` are written back as they were read."""

    size: tuple[int, int]
    stored_size: Bits
    orientation: int = 1
    # An intended size and a preview's size: neither. Then no animation.
    other_sizes: Bits = _TWO_ZEROS
    bits: int = 8
    exponent_bits: int = 0
    stored_channels: Bits = _PLAIN_CHANNELS
    channels: list[int] = field(default_factory=list)
    is_premultiplied: bool = False
    is_animated: bool = False
    # Lossy files hold absolute colours. Their `colour` only says what a decoder should make of those.
    is_xyb: bool = True
    colour: Colour = field(default_factory=Colour)
    tone_mapping: Bits = _DEFAULT
    extensions: Bits = _TWO_ZEROS
    transform: Bits = _DEFAULT
    frames: bytes = b""

    @property
    def is_lossless(self) -> bool:
        """Or may be: its first frame is modular, not made of cosines."""
        return not self.is_xyb and self.frames[0] & 0b1001 == 0b1000

    def pack(self) -> bytes:
        depth = joined(flag(False), chosen(self.bits, _WHOLE_BITS))
        if self.exponent_bits:
            depth = joined(flag(True), chosen(self.bits, _FLOAT_BITS), Bits(self.exponent_bits - 1, 4))
        value, length = joined(
            *(self.stored_size, flag(False), flag(True), Bits(self.orientation - 1, 3)),
            *(self.other_sizes, flag(False), depth, self.stored_channels, flag(self.is_xyb)),
            *(self.colour.stored, self.tone_mapping, self.extensions, self.transform, self.colour.stored_icc),
        )
        return SIGNATURE + value.to_bytes((length + 7) // 8, "little") + self.frames


def named_colour(is_gray: bool, transfer: int) -> Colour:
    """sRGB's white and primaries, with this curve."""
    numbers = (_GRAY, 1) if is_gray else (_RGB, 1, 1)
    space = [chosen(number, ENUM) for number in numbers]
    stored = joined(Bits(0, 2), *space, flag(False), chosen(transfer, ENUM), chosen(_RELATIVE_INTENT, ENUM))
    return Colour(stored, is_gray, transfer=transfer)


def codestream_of(data: bytes) -> bytes:
    """A file is either a bare one, or boxes that hold it whole or in numbered parts."""
    if data.startswith(SIGNATURE):
        return data
    parts = [box for box in boxes.split(data) if box.kind in (b"jxlc", b"jxlp")]
    return b"".join(body[4:] if kind == b"jxlp" else body for kind, body in parts)


def read(data: bytes) -> Header:
    """That of a file, with or without boxes."""
    codestream = codestream_of(data)
    reader = Reader(codestream, start := 8 * len(SIGNATURE))
    header = Header(_size(reader), reader.since(start))
    has_profile = False if reader.take(1) else _read_metadata(reader, header)
    start = reader.position
    if not reader.take(1):
        if header.is_xyb and not reader.take(1):
            reader.take(16 * 16)  # Its own matrix and biases
        weights = reader.take(3)
        reader.take(16 * sum(count for bit, count in enumerate((15, 55, 210)) if weights >> bit & 1))
    header.transform = reader.since(start)
    if has_profile:
        start = reader.position
        header.colour.icc = jxl_profile.read(reader)
        header.colour.stored_icc = reader.since(start)
    header.frames = codestream[(reader.position + 7) // 8 :]
    return header


def _read_metadata(reader: Reader, header: Header) -> bool:
    """Returns whether a profile follows."""
    if has_extras := reader.take(1):
        header.orientation, start = reader.take(3) + 1, reader.position
        if reader.take(1):
            _size(reader)
        if reader.take(1):
            _skip_preview_size(reader)
        header.other_sizes = reader.since(start)
        if reader.take(1):
            header.is_animated = True
            _skip_timing(reader)
    header.bits, header.exponent_bits = _depth(reader)
    start = reader.position
    reader.take(1)
    header.channels = [
        _channel(reader, header) for _ in range(reader.choose(((0, 0), (1, 0), (2, 4), (1, 12))))
    ]
    header.stored_channels, header.is_xyb = reader.since(start), bool(reader.take(1))
    start = reader.position
    has_profile = False if reader.take(1) else _read_colour(reader, header.colour)
    header.colour.stored, start = reader.since(start), reader.position
    if has_extras and not reader.take(1):
        reader.take(3 * 16 + 1)
        header.tone_mapping = reader.since(start)
    start = reader.position
    reader.take(sum(reader.long_number() for _ in range(reader.long_number().bit_count())))
    header.extensions = reader.since(start)
    return has_profile


def _size(reader: Reader) -> tuple[int, int]:
    def side() -> int:
        return 8 * (reader.take(5) + 1) if is_small else reader.choose(_SIDE)

    is_small = reader.take(1)
    height, ratio = side(), reader.take(3)
    return height * _RATIOS[ratio - 1][0] // _RATIOS[ratio - 1][1] if ratio else side(), height


def _skip_preview_size(reader: Reader) -> None:
    side = ((16, 0), (32, 0), (1, 5), (33, 9)) if reader.take(1) else ((1, 6), (65, 8), (321, 10), (1345, 12))
    reader.choose(side)
    if not reader.take(3):
        reader.choose(side)


def _skip_timing(reader: Reader) -> None:
    reader.choose(((100, 0), (1000, 0), (1, 10), (1, 30)))  # Ticks
    reader.choose(((1, 0), (1001, 0), (1, 8), (1, 10)))  # In so many seconds
    reader.choose(((0, 0), (0, 3), (0, 16), (0, 32)))  # Loops
    reader.take(1)


def _depth(reader: Reader) -> tuple[int, int]:
    return (
        (reader.choose(_FLOAT_BITS), reader.take(4) + 1)
        if reader.take(1)
        else (reader.choose(_WHOLE_BITS), 0)
    )


def _channel(reader: Reader, header: Header) -> int:
    if reader.take(1):
        return ALPHA
    kind = reader.choose(ENUM)
    _depth(reader)
    reader.choose(((0, 0), (3, 0), (4, 0), (1, 3)))  # How much smaller it is
    reader.take(8 * reader.choose(((0, 0), (0, 4), (16, 5), (48, 10))))  # Its name
    if kind == ALPHA:
        header.is_premultiplied |= bool(reader.take(1))
    elif kind == _SPOT:
        reader.take(4 * 16)
    elif kind == _MOSAIC:
        reader.choose(((1, 0), (0, 2), (3, 4), (19, 8)))
    return kind


def _read_colour(reader: Reader, colour: Colour) -> bool:
    has_profile, space = reader.take(1), reader.choose(ENUM)
    colour.is_gray = space == _GRAY
    if has_profile:
        return True
    if space != _XYB:
        white = reader.choose(ENUM)
        colour.white = _coordinates(reader, 2) if white == _CUSTOM else _WHITES[white]
        if not colour.is_gray:
            primaries = reader.choose(ENUM)
            colour.primaries = _coordinates(reader, 6) if primaries == _CUSTOM else primaries
        colour.transfer = 1e7 / reader.take(24) if reader.take(1) else reader.choose(ENUM)
    reader.choose(ENUM)  # The rendering intent
    return False


def _coordinates(reader: Reader, count: int) -> tuple[float, ...]:
    packed = [reader.choose(((0, 19), (2**19, 19), (2**20, 20), (2**21, 21))) for _ in range(count)]
    return tuple((-(number + 1) if number % 2 else number) / 2e6 for number in packed)
