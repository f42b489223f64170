"""A correction's stored form. Files of every earlier version must keep loading."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .applying.formula import Formula
from .colour.colorimetry import Matrix, frozen
from .colour.curves import LINEAR, SRGB_CURVE, Curve, Power, Table, Tone
from .colour.space import Space
from .errors import Error

FORMAT, VERSION = "autowb-correction", 1
CURE = "estimate it again from the photo"
_LARGEST = 1e13


def write(fields: Mapping[str, Any]) -> dict[str, Any]:
    formula, space = fields["formula"], fields["space"]
    return {
        "format": FORMAT,
        "version": VERSION,
        "method": fields["method"],
        "illuminant": list(fields["illuminant"]),
        "temperature": fields["temperature"],
        "tint": fields["tint"],
        "gains": list(fields["gains"]),
        "details": dict(fields["_details"]),
        "formula": {
            "primaries": _lists(formula.primaries),
            "curve": _write_curve(formula.curve),
            "levels": formula.levels and _lists(formula.levels),
            "matrix": _lists(formula.matrix),
            "knee": formula.knee,
        },
        "picture": {
            "primaries": _lists(space.to_srgb),
            "curve": _write_curve(space.curve),
            "linear": fields["linear"],
        },
    }


def read(data: Any) -> dict[str, Any]:
    """The fields of a `Correction`, each checked."""
    if not isinstance(data, Mapping) or data.get("format") != FORMAT:
        raise Error(f'this is not a saved correction (it lacks "format": "{FORMAT}"); {CURE}')
    version = _field(data, "version", int | float)  # some JSON writers make 1.0 of 1
    if isinstance(version, bool) or version % 1 != 0 or version < 1:
        raise _damaged("version")
    if version > VERSION:
        raise Error(f"the correction has format version {int(version)}, newer than {VERSION}; upgrade autowb")
    formula, picture = _field(data, "formula", Mapping), _field(data, "picture", Mapping)
    details = _field(data, "details", Mapping)
    if not all(isinstance(value, str | int | float) for value in details.values()):
        raise _damaged("details")
    return {
        "method": _field(data, "method", str),
        "illuminant": tuple(_numbers(data, "illuminant", (3,), low=0).tolist()),
        "gains": tuple(_numbers(data, "gains", (3,)).tolist()),
        "temperature": _number(data, "temperature", 0, _LARGEST),
        "tint": _number(data, "tint", -_LARGEST, _LARGEST),
        "formula": Formula(
            _primaries(formula),
            _read_curve(formula),
            None
            if _field(formula, "levels", object) is None
            else frozen(_numbers(formula, "levels", (3, 4))),
            frozen(_numbers(formula, "matrix", (3, 3))),
            None if _field(formula, "knee", object) is None else _number(formula, "knee", 0, 0.999),
        ),
        "space": Space(_primaries(picture), _read_curve(picture)),
        "linear": _field(picture, "linear", bool),
        "_details": tuple(details.items()),
    }


def _lists(matrix: Matrix) -> list[list[float]]:
    return [list(row) for row in matrix]


def _write_curve(curve: Curve) -> dict[str, Any]:
    if curve in (LINEAR, SRGB_CURVE):
        return {"kind": "linear" if curve == LINEAR else "srgb"}
    if isinstance(curve, Table):
        return {"kind": "table", "channels": _lists(curve.channels)}
    return {"kind": "power" if isinstance(curve, Power) else "tone", **vars(curve)}


def _read_curve(parent: Mapping[str, Any]) -> Curve:
    data = _field(parent, "curve", Mapping)
    match data.get("kind"):
        case "linear":
            return LINEAR
        case "srgb":
            return SRGB_CURVE
        case "power":
            offset, toe = (_number(data, name, 0, 1) for name in ("offset", "toe"))
            return Power(_number(data, "gamma", 0.1, 10), offset, toe)
        case "tone":
            contrast, shoulder = (_number(data, name, 0.1, 100) for name in ("contrast", "shoulder"))
            return Tone(contrast, shoulder, _number(data, "white", 1, _LARGEST))
        case "table":
            channels = _numbers(data, "channels", (3, -1), 0, 1)
            if channels.shape[1] > 1 and (np.diff(channels) > 0).all():
                return Table(frozen(channels))
    raise _damaged("curve")


def _primaries(parent: Mapping[str, Any]) -> Matrix:
    matrix = _numbers(parent, "primaries", (3, 3), -100, 100)
    if abs(np.linalg.det(matrix)) < 1e-5:
        raise _damaged("primaries")
    return frozen(matrix)


def _field(data: Mapping[str, Any], name: str, kind: Any) -> Any:
    if name not in data:
        raise Error(f'the correction is damaged: "{name}" is missing; {CURE}')
    if not isinstance(data[name], kind):
        raise _damaged(name)
    return data[name]


def _number(data: Mapping[str, Any], name: str, low: float, high: float) -> float:
    return float(_numbers(data, name, (), low, high))


def _numbers(
    data: Mapping[str, Any], name: str, shape: tuple[int, ...], low: float = -_LARGEST, high: float = _LARGEST
) -> np.ndarray:
    """An array of `shape`, where -1 is any length, with every number from `low` to `high`."""
    given = _field(data, name, object)
    try:
        array = np.array(given, dtype=object)
    except ValueError:
        raise _damaged(name) from None
    fits = array.ndim == len(shape) and all(
        want in (-1, got) for want, got in zip(shape, array.shape, strict=True)
    )
    if not fits or not all(type(each) in (int, float) and low <= each <= high for each in array.flat):
        raise _damaged(name)
    return array.astype(float)


def _damaged(name: str) -> Error:
    return Error(f'the correction is damaged: "{name}" has an impossible value; {CURE}')
