"""The small JPEG in an EXIF block, which file managers show in place of the picture."""

from .ifd import DAMAGE, Directory, Structure

_START, _LENGTH = 513, 514


def read(exif: bytes) -> bytes | None:
    try:
        structure = Structure(exif)
        start, length = _span(structure, list(structure.chain())[1])
    except DAMAGE:
        return None
    return exif[start : start + length] or None


def replaced(exif: bytes, thumbnail: bytes | None, room: int) -> bytes:
    """The block with another thumbnail, or with none if it would outgrow `room`. Nothing else moves."""
    if read(exif) is None:
        return exif
    block = bytearray(exif)
    structure = Structure(block)
    main, small = list(structure.chain())[:2]
    start, length = _span(structure, small)
    is_last = not exif[start + length :].strip(b"\0")
    block[start : start + length] = bytes(len(exif[start : start + length]))
    if thumbnail and len(thumbnail) > length and not is_last:
        start = len(block)
    if thumbnail and start + len(thumbnail) <= room:
        block[start : start + len(thumbnail)] = thumbnail
        structure.set_numbers(small.entries[_START], start)
        structure.set_numbers(small.entries[_LENGTH], len(thumbnail))
    else:
        block[main.link : main.link + 4] = bytes(4)
    return bytes(block)


def _span(structure: Structure, directory: Directory) -> tuple[int, int]:
    (start,), (length,) = (structure.numbers(directory.entries[code]) for code in (_START, _LENGTH))
    return start, length
