"""Unpack the ICC profile in a JPEG XL header (ISO/IEC 18181-1, annex E)."""

import io
import struct

from .jxl_bits import Reader
from .jxl_entropy import Stream

_CONTEXTS, _HEADER = 41, 128
_LARGEST = 2**24
_TAGS = b"cprt wtpt bkpt rXYZ gXYZ bXYZ kXYZ rTRC gTRC bTRC kTRC chad desc chrm dmnd dmdd lumi".split()
_TYPES = (b"XYZ ", b"desc", b"text", b"mluc", b"para", b"curv", b"sf32", b"gbd ")
_TRIPLES = (b"rXYZ", b"gXYZ", b"bXYZ", b"kXYZ", b"wtpt", b"bkpt", b"lumi")
_USUAL_HEADER = {8: b"\x04", 12: b"mntrRGB XYZ ", 36: b"acsp", 70: b"\xf6\xd6\0\x01\0\0\0\0\xd3\x2d"}
_PLATFORMS = {b"A": b"APPL", b"M": b"MSFT", b"SG": b"SGI ", b"SU": b"SUNW"}
_INSERT, _PREDICT, _XYZ, _FIRST_TYPE = 1, 4, 10, 16
_SHUFFLES = {2: 2, 3: 4}


def read(reader: Reader) -> bytes:
    if (length := reader.long_number()) > _LARGEST:
        raise ValueError("its colour profile is too long")
    stream, packed = Stream(reader, _CONTEXTS), bytearray()
    for place in range(length):
        packed.append(stream.next(_context(packed[-1], packed[-2]) if place > _HEADER else 0))
    stream.check_end()

    data = io.BytesIO(packed)
    size = _number(data)
    commands = io.BytesIO(data.read(_number(data)))
    profile = _header(data.read(min(size, _HEADER)), size)
    _add_tag_table(profile, commands, data)
    while command := commands.read(1):
        _run_command(command[0], profile, commands, data)
    return bytes(profile)


def _context(last: int, before: int) -> int:
    def kind(byte: int, others: int) -> int:
        return 0 if bytes([byte]).isalpha() else 1 if byte in b"0123456789.," else others

    near = 2 + last if last < 2 else 4 if last < 16 else 6 if last == 255 else 5 if last > 240 else 7
    return 1 + kind(last, near) + 8 * kind(before, 2 if before < 16 else 3 if before > 240 else 4)


def _number(stream: io.BytesIO) -> int:
    number = shift = 0
    while byte := stream.read(1):
        number, shift = number | (byte[0] & 127) << shift, shift + 7
        if byte[0] < 128:
            break
    return number


def _header(differences: bytes, size: int) -> bytearray:
    expected, header = bytearray(size.to_bytes(4, "big").ljust(_HEADER, b"\0")), bytearray()
    for place, usual in _USUAL_HEADER.items():
        expected[place : place + len(usual)] = usual
    for place, difference in enumerate(differences):
        if place == 8:  # The creator is likely to be the maker of the preferred colour engine.
            expected[80:84] = header[4:8]
        if platform := _PLATFORMS.get(bytes(header[40:])):
            expected[40:44] = platform
        header.append(difference + expected[place] & 255)
    return header


def _add_tag_table(profile: bytearray, commands: io.BytesIO, data: io.BytesIO) -> None:
    if (count := _number(commands) - 1) < 0:
        return
    profile += count.to_bytes(4, "big")
    start, size = _HEADER + 12 * count, 0
    while (command := int.from_bytes(commands.read(1), "big")) & 63:
        code = command & 63
        name = data.read(4) if code == 1 else (b"rTRC", b"rXYZ", *_TAGS)[code - 2]
        start = _number(commands) if command & 64 else start + size
        size = _number(commands) if command & 128 else 20 if name in _TRIPLES else size
        profile += struct.pack(">4sII", name, start, size)
        # Green and blue share red's curve, or follow its colour.
        for step, letter in ((1, b"g"), (2, b"b")) if code in (2, 3) else ():
            profile += struct.pack(">4sII", letter + name[1:], start + step * size * (code == 3), size)


def _run_command(command: int, profile: bytearray, commands: io.BytesIO, data: io.BytesIO) -> None:
    if command == _INSERT or command in _SHUFFLES:
        profile += _interleaved(data.read(_number(commands)), _SHUFFLES.get(command, 1))
    elif command == _PREDICT:
        flags = commands.read(1)[0]
        width, order = (flags & 3) + 1, flags >> 2 & 3
        stride = _number(commands) if flags & 16 else width
        differences = _interleaved(data.read(_number(commands)), width)
        for place in range(0, len(differences), width):
            ends = (len(profile) - stride * step for step in (1, 2, 3))
            last, before, third = (int.from_bytes(profile[end : end + width], "big") for end in ends)
            guess = (last, 2 * last - before, 3 * last - 3 * before + third)[order] % 256**width
            pairs = zip(guess.to_bytes(width, "big"), differences[place : place + width], strict=False)
            profile += bytes(byte + difference & 255 for byte, difference in pairs)
    elif command == _XYZ:
        profile += b"XYZ " + bytes(4) + data.read(12)
    else:
        profile += _TYPES[command - _FIRST_TYPE] + bytes(4)


def _interleaved(planes: bytes, width: int) -> bytes:
    """The first bytes of all numbers are stored together, then their second bytes, and so on."""
    height = -(-len(planes) // width)
    return b"".join(planes[row::height] for row in range(height))
