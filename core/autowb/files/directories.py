"""Move TIFF tag directories, the stuff of EXIF, from one file to another with their types intact."""

import struct
from typing import IO, Any, NamedTuple

from PIL import ExifTags, TiffTags
from PIL.TiffImagePlugin import ImageFileDirectory_v2

from ..containers import ifd
from ..containers.ifd import Structure
from ..containers.tiff import STORAGE

_CHILDREN = {
    None: (ExifTags.IFD.Exif, ExifTags.IFD.GPSInfo),
    ExifTags.IFD.Exif: (ExifTags.IFD.Interop,),
}


class Tag(NamedTuple):
    """`value` is a `Directory` where the tag points to one."""

    type: int
    value: Any


Directory = dict[int, Tag]


def classic_header(big_endian: bool) -> bytes:
    """The start of a TIFF structure whose first directory follows at once."""
    return b"MM\0*" + struct.pack(">I", 8) if big_endian else b"II*\0" + struct.pack("<I", 8)


def read_directory(file: IO[bytes], place: int = 0) -> Directory:
    """A directory of a TIFF structure, by default the first, with its EXIF and GPS directories."""
    header = read_header(file)
    return _read(file, header, place or _empty(header).next, None)


def lacks_tags(found: Directory, structure: Structure, stored: ifd.Directory) -> bool:
    """Whether tags that lie sound in `stored` were not read. One bad tag makes Pillow stop."""
    for code, entry in stored.entries.items():
        if entry.length and code not in found and code not in STORAGE:
            return True
        child = found[code].value if code in found else None
        if isinstance(child, dict) and lacks_tags(child, structure, structure.child(stored, code)):
            return True
    return False


def read_header(file: IO[bytes]) -> bytes:
    file.seek(0)
    start = file.read(16)
    return start if b"+" in start[2:4] else start[:8]


def set_number(file: IO[bytes], code: int, value: int, kind: int = TiffTags.LONG) -> None:
    """Give a tag of the first directory a SHORT or LONG value, without moving anything."""
    header = read_header(file)
    order = ">" if header.startswith(b"MM") else "<"
    count_form, entry_form = (
        (order + "Q", order + "HHQ8s") if len(header) > 8 else (order + "H", order + "HHI4s")
    )
    file.seek(_empty(header).next)
    (count,) = struct.unpack(count_form, file.read(struct.calcsize(count_form)))
    for _ in range(count):
        place = file.tell()
        if struct.unpack(entry_form, file.read(struct.calcsize(entry_form)))[0] == code:
            kind = TiffTags.LONG8 if value >= 2**32 else kind
            form = {TiffTags.SHORT: "H", TiffTags.LONG: "I", TiffTags.LONG8: "Q"}[kind]
            file.seek(place)
            file.write(struct.pack(entry_form, code, kind, 1, struct.pack(order + form, value)))
            return


def pack_directory(directory: Directory, header: bytes, offset: int, group: int | None = None) -> bytes:
    """A directory and its children as they must read at `offset` in a file that starts with `header`."""
    packed = _empty(header, group)
    children = {code: tag.value for code, tag in directory.items() if isinstance(tag.value, dict)}
    for code, tag in directory.items():
        packed.tagtype[code] = TiffTags.LONG if code in children else tag.type
        packed[code] = 0 if code in children else tag.value
    start, tail = offset + len(packed.tobytes(offset)), b""
    for code, child in children.items():
        packed[code] = start + len(tail)
        tail += pack_directory(child, header, start + len(tail), code)
    return packed.tobytes(offset) + tail


def _empty(header: bytes, group: int | None = None) -> ImageFileDirectory_v2:
    # Pillow knows BigTIFF by its little-endian mark only.
    mark = b"II+\0" if len(header) > 8 else header[:4]
    return ImageFileDirectory_v2(mark + header[4:], prefix=header[:2], group=group)


def _read(file: IO[bytes], header: bytes, offset: int, group: Any) -> Directory:
    stored = _empty(header, group)
    file.seek(offset)
    stored.load(file)
    directory = {}
    for code, value in stored.items():
        if code in _CHILDREN.get(group, ()):
            value = _read(file, header, value, code)
        elif stored.tagtype[code] == TiffTags.IFD:
            continue  # A maker's own directory. Its pointer would lead nowhere in another file.
        elif stored.tagtype[code] == TiffTags.ASCII:
            # Back to the stored bytes: Pillow would write the accents in a name as question marks.
            value = (value if isinstance(value, str) else value[0]).encode("latin-1")
        directory[code] = Tag(stored.tagtype[code], value)
    return directory
