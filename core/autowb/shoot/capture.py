"""What a file's EXIF says of how it was taken: by which camera, when, and on which white balance."""

import mmap
import os
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timezone

from ..containers import ifd
from ..containers.exif_block import exif_block

# Tags of EXIF 2.32.
_MAKE, _MODEL, _SERIAL_NUMBER = 271, 272, 42033
_TAKEN, _DIGITIZED, _CHANGED = 36867, 36868, 306
_LIGHT_SOURCE, _FLASH, _WHITE_BALANCE = 37384, 37385, 41987
_AUTOMATIC, _MANUAL = 0, 1
_FIRED = 1  # the lowest bit of the flash's tag


@dataclass(frozen=True, slots=True)
class Capture:
    """Whatever the file does not say is empty or None."""

    camera: str = ""
    time: float | None = None  # seconds, by the camera's own clock
    is_automatic: bool | None = None  # the camera chose the white balance
    preset: int | None = None  # EXIF's number for the kind of light that it was set to
    has_flash: bool | None = None
    folder: str = ""
    series: str = ""  # the file's name without its numbers

    @property
    def setup(self) -> tuple[object, ...]:
        """Photos that differ in this never share a correction."""
        return self.folder, self.camera, self.is_automatic, self.preset, self.has_flash, self.time is None


def read_capture(path: str | os.PathLike[str]) -> Capture:
    """It decodes no pixels and raises nothing: a file that cannot be read fails when it is measured."""
    capture = Capture()
    with suppress(OSError, EOFError, *ifd.DAMAGE):
        if os.path.isfile(path):
            with open(path, "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
                capture = capture_in(exif_block(data))
    folder, name = os.path.split(os.path.splitext(path)[0])
    return replace(capture, folder=folder, series=re.sub(r"\d+", "", name).casefold())


def capture_in(exif: ifd.Data) -> Capture:
    """`exif` starts with a TIFF header."""
    try:
        structure = ifd.Structure(exif)
        first = structure.first()
        details = structure.child(first, ifd.EXIF_DIRECTORY)
    except ifd.DAMAGE:
        return Capture()
    tags = ifd.Directory(first.entries | details.entries, 0)

    def text(code: int) -> str:
        entry = tags.entries.get(code)
        return structure.raw(entry).partition(b"\0")[0].decode("latin-1").strip() if entry else ""

    times = (_seconds(text(code)) for code in (_TAKEN, _DIGITIZED, _CHANGED))
    flash = int(structure.number(tags, _FLASH, -1)) if _is_whole(tags, _FLASH) else -1
    return Capture(
        camera=" ".join(filter(None, map(text, (_MAKE, _MODEL, _SERIAL_NUMBER)))),
        time=next((each for each in times if each is not None), None),
        is_automatic={_AUTOMATIC: True, _MANUAL: False}.get(structure.number(tags, _WHITE_BALANCE, -1)),
        preset=structure.number(tags, _LIGHT_SOURCE, 0) or None,
        has_flash=None if flash < 0 else bool(flash & _FIRED),
    )


def _is_whole(tags: ifd.Directory, code: int) -> bool:
    return code in tags.entries and tags.entries[code].type in (ifd.SHORT, ifd.LONG)


def _seconds(text: str) -> float | None:
    """Programs differ in the signs between the numbers. A clock that was never set gives zeros."""
    try:
        year, month, day, hour, minute, second = map(int, re.findall(r"\d+", text)[:6])
        return datetime(year, month, day, hour, minute, second, tzinfo=timezone.utc).timestamp()
    except (ValueError, OverflowError):
        return None
