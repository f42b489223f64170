"""The colour space that a file states, in any of the ways there are."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ..colour import hdr_curves, icc, named_spaces
from ..colour.curves import LINEAR, SRGB_CURVE, Curve, Power, Table
from ..colour.named_spaces import PRIMARIES, SRGB_CHROMATICITIES, STEPS, TRANSFERS, Transfer
from ..colour.space import SRGB, Space
from ..errors import Error, Message
from .ifd import DAMAGE, EXIF_DIRECTORY, Data, Directory, Structure

_TRANSFER_TABLE, _WHITE, _PRIMARIES = 301, 318, 319
_COLOUR_SPACE, _INTEROPERATION, _RULES, _GAMMA = 40961, 40965, 1, 42240


@dataclass(frozen=True)
class DeclaredSpace:
    space: Space = SRGB
    # Its chromaticities and curve, where the file gives it by other means than a profile.
    named: tuple[Sequence[float], Transfer] | None = None
    code_points: tuple[int, int] | None = None
    # The number of PQ or HLG. By that curve the stored values become `space`'s linear light.
    hdr: int | None = None
    is_video_range: bool = False
    note: str = ""


def by_profile(profile: bytes) -> DeclaredSpace:
    """Its curves cannot describe HDR, and hold a toned-down likeness for programs that know no better."""
    if len(codes := icc.code_points(profile)) == 4 and codes[1] in hdr_curves.TRANSFERS:
        return replace(by_code_points(codes[0], codes[1], profile), code_points=None)
    declared = _by_curves(profile)
    if icc.is_for_hdr(profile) and declared.space.curve != LINEAR:
        return replace(declared, note=icc.HDR_NOTE)
    return declared


def _by_curves(profile: bytes) -> DeclaredSpace:
    try:
        return DeclaredSpace(Space.from_icc(profile))
    except Error:
        return DeclaredSpace(note="its colour profile is damaged or not for RGB, so sRGB is assumed")


def by_code_points(primaries: int, transfer: int, profile: bytes | None = None) -> DeclaredSpace:
    """The numbers are those of ITU-T H.273. The profile stands in for any that are unknown."""
    if primaries in PRIMARIES and transfer in TRANSFERS:
        declared = by_chromaticities(PRIMARIES[primaries], TRANSFERS[transfer])
    elif profile:
        declared = _by_curves(profile)
    else:
        note = "its colour space ({primaries}/{transfer}) is unknown, so it is taken as sRGB"
        declared = DeclaredSpace(note=Message(note, primaries=primaries, transfer=transfer))
    if transfer in hdr_curves.TRANSFERS:
        declared = replace(declared, space=declared.space.as_linear(), hdr=transfer)
    return replace(declared, code_points=(primaries, transfer))


def by_chromaticities(corners: Sequence[float], transfer: Transfer) -> DeclaredSpace:
    """`corners` are the x and y of white, red, green and blue. Any that make no space count as sRGB's."""
    try:
        white, red, green, blue = zip(corners[::2], corners[1::2], strict=True)
        space = Space.from_chromaticities(red, green, blue, white)
    except (ValueError, ZeroDivisionError):
        space, corners = SRGB, SRGB_CHROMATICITIES
    return DeclaredSpace(replace(space, curve=_curve(transfer)), (corners, transfer))


def by_profile_or_tags(profile: bytes | None, tags: Data | None, is_float: bool = False) -> DeclaredSpace:
    """`tags` is an EXIF block or a TIFF file. Cameras set to Adobe RGB embed no profile."""
    if profile:
        return by_profile(profile)
    with suppress(*DAMAGE, ZeroDivisionError):
        if declared := _by_tags(Structure(tags or b""), 1.0 if is_float else None):
            return declared
    return DeclaredSpace(SRGB.as_linear() if is_float else SRGB)


def in_full_range(samples: np.ndarray) -> np.ndarray:
    """From video range, where black is at 16 and white at 235, times 256 at 16 bits."""
    white = np.iinfo(samples.dtype).max
    steps = (np.arange(white + 1) * 256 / (white + 1) - 16) / 219
    full = np.rint(steps.clip(0, 1) * white).astype(samples.dtype)[samples]
    if samples.shape[2] in (2, 4):
        full[..., -1] = samples[..., -1]
    return full


def _by_tags(structure: Structure, usual: float | None) -> DeclaredSpace | None:
    def numbers(directory: Directory, code: int) -> tuple[int, ...]:
        return structure.numbers(directory.entries[code]) if code in directory.entries else ()

    def fractions(directory: Directory, code: int) -> list[float]:
        terms = numbers(directory, code)
        return [above / below for above, below in zip(terms[::2], terms[1::2], strict=True)]

    main = structure.first()
    details = structure.child(main, EXIF_DIRECTORY)
    named = structure.number(details, _COLOUR_SPACE, 0)
    # An editor that converts to sRGB says so, but may leave the camera's other marks.
    if named == named_spaces.EXIF_SRGB:
        return None
    rules = bytes(numbers(structure.child(details, _INTEROPERATION), _RULES))
    if named == named_spaces.EXIF_ADOBE_RGB or rules.startswith(b"R03"):
        return by_chromaticities(named_spaces.ADOBE_RGB, usual or named_spaces.ADOBE_GAMMA)
    if (
        main.entries.keys().isdisjoint({_WHITE, _PRIMARIES, _TRANSFER_TABLE})
        and _GAMMA not in details.entries
    ):
        return None
    white = fractions(main, _WHITE) or SRGB_CHROMATICITIES[:2]
    primaries = fractions(main, _PRIMARIES) or SRGB_CHROMATICITIES[2:]
    transfer = named_spaces.tabled_transfer(numbers(main, _TRANSFER_TABLE))
    gamma = next((each for each in fractions(details, _GAMMA) if 0.1 <= each <= 10), usual)
    return by_chromaticities([*white, *primaries], gamma if transfer is None else transfer)


def _curve(transfer: Transfer) -> Curve:
    if isinstance(transfer, np.ndarray):
        return Table(tuple(map(tuple, np.broadcast_to(transfer, (3, len(STEPS))).tolist())))
    return SRGB_CURVE if transfer is None else LINEAR if transfer == 1 else Power(transfer)
