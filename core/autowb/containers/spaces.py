"""The colour space that a file states, in any of the ways there are."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..colour import hdr_curves, named_spaces
from ..colour.curves import LINEAR, SRGB_CURVE, Curve, Power, Table
from ..colour.named_spaces import PRIMARIES, SRGB_CHROMATICITIES, STEPS, TRANSFERS, Transfer
from ..colour.space import SRGB, Space
from ..errors import Error
from .ifd import DAMAGE, EXIF_DIRECTORY, Directory, Structure

_TRANSFER_TABLE, _WHITE, _PRIMARIES = 301, 318, 319
_COLOUR_SPACE, _INTEROPERATION, _RULES, _GAMMA = 40961, 40965, 1, 42240


class DeclaredSpace(NamedTuple):
    """With `hdr`, the number of PQ or HLG, the stored values become `space`'s linear light by that curve."""

    space: Space = SRGB
    hdr: int | None = None
    note: str = ""


def by_profile(icc: bytes) -> DeclaredSpace:
    try:
        return DeclaredSpace(Space.from_icc(icc))
    except Error as error:
        return DeclaredSpace(note=f"{error}, so it is taken as sRGB")


def by_code_points(primaries: int, transfer: int, icc: bytes | None = None) -> DeclaredSpace:
    """A profile goes first, but cannot describe an HDR curve."""
    is_known = primaries in PRIMARIES and transfer in TRANSFERS
    if icc and not (is_known and transfer in hdr_curves.TRANSFERS):
        return by_profile(icc)
    if not is_known:
        return DeclaredSpace(
            note=f"its colour space ({primaries}/{transfer}) is unknown, so it is taken as sRGB"
        )
    stated = by_chromaticities(PRIMARIES[primaries], TRANSFERS[transfer])
    return stated._replace(hdr=transfer if transfer in hdr_curves.TRANSFERS else None)


def by_chromaticities(corners: Sequence[float], transfer: Transfer) -> DeclaredSpace:
    """`corners` are the x and y of white, red, green and blue. Any that make no space count as sRGB's."""
    space = SRGB
    with suppress(Error, ValueError, ZeroDivisionError):
        white, red, green, blue = zip(corners[::2], corners[1::2], strict=True)
        space = Space.from_chromaticities(red, green, blue, white)
    return DeclaredSpace(replace(space, curve=_curve(transfer)))


def by_profile_or_tags(icc: bytes | None, tags: bytes | None, is_float: bool = False) -> DeclaredSpace:
    """`tags` is an EXIF block or a TIFF file. Cameras set to Adobe RGB embed no profile."""
    if icc:
        return by_profile(icc)
    usual = 1.0 if is_float else None
    with suppress(*DAMAGE, ZeroDivisionError):
        return _by_tags(Structure(tags or b""), usual)
    return by_chromaticities(SRGB_CHROMATICITIES, usual)


def _by_tags(structure: Structure, usual: float | None) -> DeclaredSpace:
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
        return by_chromaticities(SRGB_CHROMATICITIES, usual)
    rules = bytes(numbers(structure.child(details, _INTEROPERATION), _RULES))
    if named == named_spaces.EXIF_ADOBE_RGB or rules.startswith(b"R03"):
        return by_chromaticities(named_spaces.ADOBE_RGB, usual or named_spaces.ADOBE_GAMMA)
    white = fractions(main, _WHITE) or SRGB_CHROMATICITIES[:2]
    primaries = fractions(main, _PRIMARIES) or SRGB_CHROMATICITIES[2:]
    transfer = named_spaces.tabled_transfer(numbers(main, _TRANSFER_TABLE))
    gamma = next((each for each in fractions(details, _GAMMA) if 0.1 <= each <= 10), usual)
    return by_chromaticities([*white, *primaries], gamma if transfer is None else transfer)


def _curve(transfer: Transfer) -> Curve:
    if isinstance(transfer, np.ndarray):
        return Table(tuple(map(tuple, np.broadcast_to(transfer, (3, len(STEPS))).tolist())))
    return SRGB_CURVE if transfer is None else LINEAR if transfer == 1 else Power(transfer)
