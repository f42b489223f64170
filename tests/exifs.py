"""EXIF blocks as cameras write them."""

import struct
from fractions import Fraction

from PIL import Image
from PIL.TiffImagePlugin import IFDRational

SECONDS, F_NUMBER, ISO, SHUTTER, APERTURE, FLASH, BALANCE = 33434, 33437, 34855, 37377, 37378, 37385, 41987
_MAKE, _DETAILS, _MAKER_NOTE = 271, 34665, 37500
SUNNY = {F_NUMBER: 16, SECONDS: Fraction(1, 128), ISO: 100, FLASH: 16, BALANCE: 0}


def exif(tags=SUNNY, make="Maker"):
    block = Image.Exif()
    block[_MAKE] = make
    block.get_ifd(_DETAILS).update(
        (code, IFDRational(value) if code in (SECONDS, F_NUMBER, SHUTTER, APERTURE) else value)
        for code, value in tags.items()
        if value is not None
    )
    block.endian = "<"
    return block.tobytes()


def _with_note(make, label, rows):
    """A row is a tag, a type, a count and bytes. Long ones follow the directory."""

    def note(place):
        table, rest = struct.pack("<H", len(rows)), b""
        for tag, kind, count, data in rows:
            if len(data) > 4:
                data, rest = (
                    struct.pack("<I", place + len(label) + 6 + 12 * len(rows) + len(rest)),
                    rest + data,
                )
            table += struct.pack("<HHI4s", tag, kind, count, data)
        return label + table + bytes(4) + rest

    place = exif(SUNNY | {_MAKER_NOTE: note(0)}, make).index(note(0)) - len(b"Exif\0\0")
    return exif(SUNNY | {_MAKER_NOTE: note(place)}, make)


def canon(code):
    return _with_note("Canon", b"", [(4, 3, 34, struct.pack("<34H", 68, *[0] * 6, code, *[0] * 26))])


def pentax(code, label=b"AOC\0II"):
    return _with_note("PENTAX", label, [(0x08, 3, 1, b"\1"), (0x19, 3, 1, bytes([code]))])


def ricoh(code, is_old=False):
    old = [(0x1001, 7, 64, bytes(38) + bytes([code]) + bytes(25))]
    new = [(0x1001, 3, 1, b"\2"), (0x1003, 3, 1, bytes([code]))]
    return _with_note("RICOH", b"RICOH\0\0\0", old if is_old else new)
