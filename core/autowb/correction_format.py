"""A correction's stored form. Files of every earlier version must keep loading."""

import base64
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .applying.formula import Formula
from .applying.shading import MOST_GAIN, Shading
from .applying.share_map import STORED, TERMS, ShareMap
from .colour.colorimetry import Matrix, frozen
from .colour.curves import LINEAR, SRGB_CURVE, Curve, Power, Table, Tone
from .colour.space import Space
from .errors import Error, Message

FORMAT, VERSION = "autowb-correction", 3
CURE = Message("estimate it again from the photo")
_LARGEST, _DIMMEST_WHITE = 1e13, 1e-4
_STEEPEST = 1e4  # of a hinge, so that its arithmetic stays finite in single precision
_KINDS = {str: "text", bool: "true or false", Mapping: "an object, in { }"}
_NUMERIC_DETAILS = ("confidence", "group", "photos", "second_temperature", "second_tint")
_STAGES_OF_VERSION_2 = ("curves", "hinges")


def write(fields: Mapping[str, Any]) -> dict[str, Any]:
    """In the oldest version that can hold the correction, so that older releases read what they can."""
    light, second = _write_light(fields), fields["_second"]
    formula = light.pop("formula")
    needs_version_2 = second is not None or any(stage in formula for stage in _STAGES_OF_VERSION_2)
    needs_version_3 = fields["_shading"] is not None or formula["curve"].get("white", 1) < 1
    data = {
        "format": FORMAT,
        "version": 3 if needs_version_3 else 2 if needs_version_2 else 1,
        "method": fields["method"],
        **light,
        "details": dict(fields["_details"]),
        "formula": formula,
        "picture": {**_write_space(fields["space"]), "linear": fields["linear"]},
    }
    if second is not None:
        data["second"] = {**_write_light(vars(second)), "map": _write_map(fields["_shares"])}
    if fields["_shading"] is not None:
        data["shading"] = [_lists(channel) for channel in fields["_shading"].channels]
    return data


def _write_light(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "illuminant": list(fields["illuminant"]),
        "temperature": fields["temperature"],
        "tint": fields["tint"],
        "gains": list(fields["gains"]),
        "formula": _write_formula(fields["formula"]),
    }


def _write_formula(formula: Formula) -> dict[str, Any]:
    data = {
        "primaries": _lists(formula.primaries),
        "curve": _write_curve(formula.curve),
        "levels": formula.levels and _lists(formula.levels),
        "matrix": _lists(formula.matrix),
        "knee": formula.knee,
    }
    if formula.keep_hue:  # a reader that ignores it differs only in blown highlights, so version 1 holds it
        data["keep_hue"] = True
    if formula.curves is not None:
        data["curves"] = _lists(formula.curves)
    if formula.hinges is not None:
        data["hinges"] = _lists(formula.hinges)
    return data


def _write_map(shares: ShareMap) -> dict[str, Any]:
    rules = base64.b64encode(shares.rules).decode("ascii")
    return {"rows": shares.rows, "columns": shares.columns, **_write_space(shares.space), "rules": rules}


def _write_space(space: Space) -> dict[str, Any]:
    return {"primaries": _lists(space.to_srgb), "curve": _write_curve(space.curve)}


def _lists(matrix: Matrix) -> list[list[float]]:
    return [list(row) for row in matrix]


def _write_curve(curve: Curve) -> dict[str, Any]:
    if curve in (LINEAR, SRGB_CURVE):
        return {"kind": "linear" if curve == LINEAR else "srgb"}
    if isinstance(curve, Table):
        return {"kind": "table", "channels": _lists(curve.channels)}
    return {"kind": "power" if isinstance(curve, Power) else "tone", **vars(curve)}


def read(data: Any) -> dict[str, Any]:
    """The fields of a `Correction` for one light, each checked."""
    if not isinstance(data, Mapping) or data.get("format") != FORMAT:
        raise Error(
            'this is not a saved correction (it lacks "format": "{format}"); {cure}', format=FORMAT, cure=CURE
        )
    whole = _Part(data)
    version = whole.count("version", least=1)
    if version > VERSION:
        raise Error(
            "the correction has format version {version}, newer than {newest}; upgrade autowb",
            version=version,
            newest=VERSION,
        )
    picture = whole.part("picture")
    return {
        "method": whole.field("method", str),
        **_read_light(whole, version),
        "space": _read_space(picture),
        "linear": picture.field("linear", bool),
        "_details": _read_details(whole),
        "_shading": _read_shading(whole) if version >= 3 and data.get("shading") is not None else None,
    }


def read_second(data: Mapping[str, Any]) -> tuple[dict[str, Any], ShareMap] | None:
    """Of data that `read` accepts: the fields in which a second light differs, and its map."""
    if data["version"] < 2 or data.get("second") is None:
        return None
    second = _Part(data).part("second")
    return _read_light(second, data["version"]), _read_map(second.part("map"))


@dataclass(frozen=True)
class _Part:
    """An object in the file. It refuses a wrong value by its full name, and says what it must be."""

    data: Mapping[str, Any]
    path: str = ""

    def field(self, name: str, kind: Any = object) -> Any:
        if name not in self.data:
            raise self.damaged(name, "is missing")
        if not isinstance(self.data[name], kind):
            raise self.damaged(name, "must be {kind}", kind=Message(_KINDS[kind]))
        return self.data[name]

    def part(self, name: str) -> "_Part":
        return _Part(self.field(name, Mapping), f"{self.path}{name}.")

    def count(self, name: str, least: int) -> int:
        value = self.field(name)  # some JSON writers make 1.0 of 1
        if type(value) not in (int, float) or value % 1 != 0 or value < least:
            raise self.damaged(name, "must be a whole number from {least} up", least=least)
        return int(value)

    def number(self, name: str, low: float = -_LARGEST, high: float = _LARGEST) -> float:
        return float(self.numbers(name, (), low, high))

    def numbers(
        self, name: str, shape: tuple[int, ...], low: float = -_LARGEST, high: float = _LARGEST
    ) -> np.ndarray:
        """An array of `shape`, where -1 is any length, with every number from `low` to `high`."""
        array = _array_of(self.field(name), shape)
        if array is None:
            lengths = " by ".join("n" if length == -1 else str(length) for length in shape)
            raise self.damaged(
                name, "must be {lengths} numbers" if shape else "must be a number", lengths=lengths
            )
        for value in array.flat:
            if not low <= value <= high:
                bounds = (
                    Message(" (it goes from {low} to {high})", low=f"{low:g}", high=f"{high:g}")
                    if high < _LARGEST
                    else ""
                )
                raise self.damaged(name, "cannot hold {value}{bounds}", value=f"{value!s:.24}", bounds=bounds)
        return array.astype(float)

    def damaged(self, name: str, fault: str, **facts: Any) -> Error:
        return Error(
            'the correction is damaged: "{name}" {fault}; {cure}',
            name=self.path + name,
            fault=Message(fault, **facts),
            cure=CURE,
        )


def _array_of(given: Any, shape: tuple[int, ...]) -> np.ndarray | None:
    try:
        array = np.array(given, dtype=object)
    except ValueError:
        return None
    if array.ndim != len(shape) or any(type(each) not in (int, float) for each in array.flat):
        return None
    return array if all(want in (-1, got) for want, got in zip(shape, array.shape, strict=True)) else None


def _read_details(whole: _Part) -> tuple[tuple[str, Any], ...]:
    details = whole.part("details")
    for name, value in details.data.items():
        if not isinstance(value, str | int | float):
            raise whole.damaged("details", "may hold only texts, numbers, true and false")
        if name in _NUMERIC_DETAILS or type(value) in (int, float):
            details.number(name, -sys.float_info.max, sys.float_info.max)
    return tuple(details.data.items())


def _read_light(light: _Part, version: float) -> dict[str, Any]:
    return {
        "illuminant": tuple(light.numbers("illuminant", (3,), low=0).tolist()),
        "gains": tuple(light.numbers("gains", (3,)).tolist()),
        "temperature": light.number("temperature", low=0),
        "tint": light.number("tint"),
        "formula": _read_formula(light.part("formula"), version),
    }


def _read_formula(part: _Part, version: float) -> Formula:
    levels = None if part.field("levels") is None else frozen(part.numbers("levels", (3, 4)))
    knee = None if part.field("knee") is None else part.number("knee", 0, 0.999)
    matrix = frozen(part.numbers("matrix", (3, 3)))
    formula = Formula(_read_primaries(part), _curve_of(part), levels, matrix, knee)
    if "keep_hue" in part.data:
        formula = replace(formula, keep_hue=part.field("keep_hue", bool))
    if version < 2:  # to which the later keys are unknown, and so ignored
        return formula
    if part.data.get("curves") is not None:
        curves = part.numbers("curves", (3, -1), 0, 1)
        if curves.shape[1] < 2:
            raise part.damaged("curves", "must have at least 2 numbers for each channel")
        formula = replace(formula, curves=frozen(curves))
    if part.data.get("hinges") not in (None, []):
        formula = replace(formula, hinges=frozen(part.numbers("hinges", (-1, 6), -_STEEPEST, _STEEPEST)))
    return formula


def _read_shading(whole: _Part) -> Shading:
    gains = whole.numbers("shading", (3, -1, -1), 1, MOST_GAIN)
    if min(gains.shape) < 2:
        raise whole.damaged("shading", "must have at least 2 rows and 2 columns for each channel")
    return Shading.of(gains)


def _read_map(part: _Part) -> ShareMap:
    rows, columns = (part.count(name, least=2) for name in ("rows", "columns"))
    text = "".join(part.field("rules", str).split())  # other writers of Base64 break it into lines
    try:
        rules = base64.b64decode(text, validate=True)
    except ValueError:
        raise part.damaged("rules", "must be Base64 text") from None
    if len(rules) != TERMS * rows * columns * STORED.itemsize:
        raise part.damaged(
            "rules", 'has {count} bytes, which does not fit "rows" and "columns"', count=len(rules)
        )
    return ShareMap(rows, columns, rules, _read_space(part))


def _read_space(part: _Part) -> Space:
    return Space(_read_primaries(part), _curve_of(part))


def _read_primaries(part: _Part) -> Matrix:
    matrix = part.numbers("primaries", (3, 3), -100, 100)
    if abs(np.linalg.det(matrix)) < 1e-5:
        raise part.damaged("primaries", "must be a matrix that has an inverse")
    return frozen(matrix)


def read_curve(data: Any, name: str) -> Curve:
    """For a file that stores a curve once. The result may take the place of "curve" in its corrections."""
    return _read_curve(_Part({name: data}).part(name))


def _curve_of(part: _Part) -> Curve:
    curve = part.field("curve")
    return curve if isinstance(curve, Curve) else _read_curve(part.part("curve"))


def _read_curve(part: _Part) -> Curve:
    match part.field("kind"):
        case "linear":
            return LINEAR
        case "srgb":
            return SRGB_CURVE
        case "power":
            offset, toe = (part.number(name, 0, 1) for name in ("offset", "toe"))
            return Power(part.number("gamma", 0.1, 10), offset, toe)
        case "tone":
            contrast, shoulder = (part.number(name, 0.1, 100) for name in ("contrast", "shoulder"))
            return Tone(contrast, shoulder, part.number("white", low=_DIMMEST_WHITE))
        case "table":
            channels = part.numbers("channels", (3, -1), 0, 1)
            if channels.shape[1] < 2 or (np.diff(channels) <= 0).any():
                raise part.damaged("channels", "must each have 2 or more numbers that rise")
            return Table(frozen(channels))
    raise part.damaged("kind", "must be linear, srgb, power, tone or table")
