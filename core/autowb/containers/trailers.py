"""What phones append to a picture file: videos, sound, Samsung's records, and whatever else.

A trailer is carried whole. Most pointers into one count back from the end of the file, and so stay true.
"""

import re
import struct

from . import names

_VIDEO = re.compile(rb"ftyp(?:mp4|iso|qt  |avc1|3gp|M4V|MSNV|XAVC)")
# Two zeros, a type, the length of a name, and the name.
_SAMSUNG_RECORD = re.compile(rb"\0\0..[\x04-\x40]\0\0\0[A-Za-z][A-Za-z_]{5}", re.DOTALL)
_SAMSUNG_END, _SAMSUNG_SOUND_END = b"SEFT", b"QDIOBS"
# Photo Mechanic's, Canon's, Agfa's and FotoStation's records are known by their last bytes.
_EDITORS_END = re.compile(
    rb"(?:cbipcbbl|CANON OPTIONAL DATA\0.{44}|AXS[!*].{8}|\xa1\xb2\xc3\xd4)\Z", re.DOTALL
)
END_LENGTH = 64
_MARKS = {
    names.SOUND: (b"SoundShot", b"WAVEfmt "),
    names.GAIN_MAP: (b"hdr-gain-map", b"HDRGainMap", b"aux:hdrgainmap", b"urn:iso:std:iso:ts:21496"),
    names.DEPTH_MAP: (b"DepthMap", b"/depthData/", b"/depthmap/"),
    names.MATTES: (b"portraitEffectsMatte", b"semanticSegmentationMatte"),
}


def is_padding(trailer: bytes) -> bool:
    return not trailer.strip(b"\0\xff\xd9\r\n ")


def contents(trailer: bytes) -> list[str]:
    """The names of the things in it that can be told."""
    found = [names.VIDEO] if _VIDEO.search(trailer) else []
    return found + [name for name, marks in _MARKS.items() if any(mark in trailer for mark in marks)]


def describe(trailer: bytes) -> list[str]:
    return [] if is_padding(trailer) else contents(trailer) or [names.OTHER]


def ends_in_one(last_bytes: bytes) -> bool:
    """For a TIFF file, which does not say where it ends."""
    return last_bytes.endswith(_SAMSUNG_END) or bool(_EDITORS_END.search(last_bytes))


def find_start(data: bytes, start: int, end: int) -> int | None:
    """Where a known trailer begins, if one does within this stretch of coded pixels."""
    starts = []
    if video := _VIDEO.search(data, start, end):
        starts.append(video.start() - 4)
    if data.endswith((_SAMSUNG_END, _SAMSUNG_SOUND_END)) and (
        record := _SAMSUNG_RECORD.search(data, start, end)
    ):
        starts.append(record.start())
    return min(starts, default=None)


def moved(trailer: bytes, old_place: int, new_place: int) -> bytes:
    """The trailer for a new place, with the few pointers updated that count from the start of the file."""
    result = bytearray(trailer)
    for position, form in _absolute_pointers(trailer, old_place):
        (pointer,) = struct.unpack_from(form, trailer, position)
        if old_place <= pointer <= old_place + len(trailer):
            struct.pack_into(form, result, position, pointer + new_place - old_place)
    return bytes(result)


def _absolute_pointers(trailer: bytes, place: int) -> list[tuple[int, str]]:
    # Samsung's motion photos of the second kind point to the video, and give its length.
    pointers = [(found.start(1), ">I") for found in re.finditer(rb"(?s)MotionPhoto_Datampv2(.{8})", trailer)]
    # Its Sound & Shot gives the start and the end of the sound.
    if trailer.endswith(_SAMSUNG_SOUND_END) and trailer[-30:-26] == b"QDIO":
        pointers += [(len(trailer) - 18, "<I"), (len(trailer) - 14, "<I")]
    # Agfa's AFCP ends with a pointer to its table, whose rows are a name, a length and a pointer.
    if (mark := trailer[-12:-8]) in (b"AXS!", b"AXS*"):
        order = ">" if mark == b"AXS!" else "<"
        table = struct.unpack_from(order + "I", trailer, len(trailer) - 8)[0] - place
        if table >= 0 and trailer[table : table + 4] == mark:
            (count,) = struct.unpack_from(order + "H", trailer, table + 6)
            rows = range(table + 20, min(table + 20 + 12 * count, len(trailer) - 12), 12)
            pointers += [(position, order + "I") for position in (*rows, len(trailer) - 8)]
    return pointers
