"""Reads a `Capture` from EXIF and XMP. A tag that is missing, damaged or absurd says nothing."""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timezone

from ..capture import Capture
from . import ifd, maker_note

# Tags of EXIF 2.32. Those that hold numbers go by Exiv2's names, which GIMP uses too.
_MAKE, _MODEL, _SERIAL_NUMBER = 271, 272, 42033
_TAKEN, _DIGITIZED, _CHANGED = 36867, 36868, 306
_NUMBERS = {
    "ExposureTime": 33434,
    "FNumber": 33437,
    "ISOSpeedRatings": 34855,
    "RecommendedExposureIndex": 34866,
    "ShutterSpeedValue": 37377,
    "ApertureValue": 37378,
    "LightSource": 37384,
    "Flash": 37385,
    "ExposureIndex": 41493,
    "WhiteBalance": 41987,
}
_AUTOMATIC, _MANUAL = 0, 1
_FIRED = 1  # the lowest bit of the flash's tag

# What a camera can have, in stops: f/0.7 to f/256, an hour to 1/250,000 s, and ISO 6 to 4 million.
_APERTURES, _TIMES, _SPEEDS = (-1.1, 16), (-12, 18), (-4.1, 15.3)
_BRIGHTEST = 20  # snow in the sun has a light value of 17

# Adobe's raw converters, and those that write their XMP, say which balance they used.
_CONVERTED_WITH = re.compile(rb"""crs[:.]WhiteBalance(?:\s*=\s*["']|"?>)([\w ]+)""")
_AS_SHOT, _CONVERTERS_AUTOMATIC = b"As Shot", b"Auto"
_GIMP_TAG = re.compile(r'<tag name="Exif\.(\w+)\.(\w+)">(-?\d{1,10})(?:/(\d{1,10}))?[ <]')


def capture_in(exif: ifd.Data, xmp: Iterable[bytes] = ()) -> Capture:
    """`exif` starts with a TIFF header, or is empty."""
    try:
        structure = ifd.Structure(exif)
        first = structure.first()
        tags = first.entries | structure.child(first, ifd.EXIF_DIRECTORY).entries
    except (*ifd.DAMAGE, TypeError):
        return Capture()

    def text(code: int) -> str:
        entry = tags.get(code)
        return structure.raw(entry).partition(b"\0")[0].decode("latin-1").strip() if entry else ""

    numbers = {name: _number(structure, tags[code]) for name, code in _NUMBERS.items() if code in tags}
    times = (_seconds(text(code)) for code in (_TAKEN, _DIGITIZED, _CHANGED))
    return replace(
        _capture(numbers, maker_note.preset(structure, text(_MAKE)), xmp),
        camera=" ".join(filter(None, map(text, (_MAKE, _MODEL, _SERIAL_NUMBER)))),
        time=next((each for each in times if each is not None), None),
    )


def capture_in_gimp(metadata: str) -> Capture:
    """Of an open image, from the XML of `Gimp.Metadata.serialize`. It holds only what an estimate needs."""
    numbers, preset = {}, None
    for group, name, above, below in _GIMP_TAG.findall(metadata):
        if group in ("Image", "Photo"):
            numbers[name] = _ratio(int(above), int(below or 1))
        elif name == "WhiteBalance":
            preset = preset or maker_note.preset_in_group(group, int(above))
    return _capture(numbers, preset, [metadata.encode(errors="replace")])


def _capture(numbers: Mapping[str, float], makers_preset: int | None, xmp: Iterable[bytes]) -> Capture:
    def whole(name: str) -> int | None:
        number = numbers.get(name, math.nan)
        return int(number) if 0 <= number < math.inf else None

    is_automatic = {_AUTOMATIC: True, _MANUAL: False, None: None}.get(whole("WhiteBalance"))
    if makers_preset:
        is_automatic = False
    converted_with = next((found[1] for each in xmp if (found := _CONVERTED_WITH.search(each))), _AS_SHOT)
    if converted_with != _AS_SHOT:
        is_automatic = converted_with == _CONVERTERS_AUTOMATIC
    flash = whole("Flash")
    return Capture(
        light_value=_light_value(numbers),
        is_automatic=is_automatic,
        preset=makers_preset or whole("LightSource") or None,
        has_flash=None if flash is None else bool(flash & _FIRED),
    )


def _light_value(numbers: Mapping[str, float]) -> float | None:
    def stops(name: str) -> float:
        return math.log2(numbers[name]) if numbers.get(name, 0) > 0 else math.nan

    def first_within(limits: tuple[float, float], *values: float) -> float:
        return next((each for each in values if limits[0] <= each <= limits[1]), math.nan)

    # A lens without contacts leaves both of its tags at 0, which as an APEX value would mean f/1.
    aperture = first_within(_APERTURES, 2 * stops("FNumber"), numbers.get("ApertureValue") or math.nan)
    time = first_within(_TIMES, -stops("ExposureTime"), numbers.get("ShutterSpeedValue") or math.nan)
    speeds = ("ISOSpeedRatings", "RecommendedExposureIndex", "ExposureIndex")
    value = aperture + time - first_within(_SPEEDS, *(stops(each) - math.log2(100) for each in speeds))
    return value if value <= _BRIGHTEST else None


def _number(structure: ifd.Structure, entry: ifd.Entry) -> float:
    if not entry.length or entry.type in (ifd.ASCII, ifd.UNDEFINED):
        return math.nan
    return _ratio(*structure.numbers(entry._replace(length=1)))


def _ratio(above: float, below: float = 1) -> float:
    return above / below if below else math.nan


def _seconds(text: str) -> float | None:
    """Programs differ in the signs between the numbers. A clock that was never set gives zeros."""
    with suppress(ValueError, OverflowError):
        year, month, day, hour, minute, second = map(int, re.findall(r"\d+", text)[:6])
        return datetime(year, month, day, hour, minute, second, tzinfo=timezone.utc).timestamp()
    return None
