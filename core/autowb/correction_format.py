"""A correction's stored form. Files of every earlier version must keep loading."""

import base64
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .applying.formula import Formula
from .applying.share_map import STORED, TERMS, ShareMap
from .colour.colorimetry import Matrix, frozen
from .colour.curves import LINEAR, SRGB_CURVE, Curve, Power, Table, Tone
from .colour.space import Space
from .errors import Error

FORMAT, VERSION = "autowb-correction", 2
CURE = "estimate it again from the photo"
_LARGEST = 1e13
_STAGES_OF_VERSION_2 = ("curves", "hinges")


def write(fields: Mapping[str, Any]) -> dict[str, Any]:
    """In the oldest version that can hold the correction, so that older releases read what they can."""
    light, second = _write_light(fields), fields["_second"]
    formula = light.pop("formula")
    needs_version_2 = second is not None or any(stage in formula for stage in _STAGES_OF_VERSION_2)
    data = {
        "format": FORMAT,
        "version": 2 if needs_version_2 else 1,
        "method": fields["method"],
        **light,
        "details": dict(fields["_details"]),
        "formula": formula,
        "picture": {**_write_space(fields["space"]), "linear": fields["linear"]},
    }
    if second is not None:
        data["second"] = {**_write_light(vars(second)), "map": _write_map(fields["_shares"])}
    return data


def read(data: Any) -> dict[str, Any]:
    """The fields of a uniform `Correction`, each checked."""
    if not isinstance(data, Mapping) or data.get("format") != FORMAT:
        raise Error(f'this is not a saved correction (it lacks "format": "{FORMAT}"); {CURE}')
    version = _field(data, "version", int | float)  # some JSON writers make 1.0 of 1
    if isinstance(version, bool) or version % 1 != 0 or version < 1:
        raise _damaged("version")
    if version > VERSION:
        raise Error(f"the correction has format version {int(version)}, newer than {VERSION}; upgrade autowb")
    picture, details = _field(data, "picture", Mapping), _field(data, "details", Mapping)
    if not all(isinstance(value, str | int | float) for value in details.values()):
        raise _damaged("details")
    return {
        "method": _field(data, "method", str),
        **_read_light(data, version),
        "space": _read_space(picture),
        "linear": _field(picture, "linear", bool),
        "_details": tuple(details.items()),
    }


def read_second(data: Mapping[str, Any]) -> tuple[dict[str, Any], ShareMap] | None:
    """Of data that `read` accepts: the fields in which a second light differs, and its map."""
    if data["version"] < 2 or data.get("second") is None:
        return None
    second = _field(data, "second", Mapping)
    return _read_light(second, data["version"]), _read_map(_field(second, "map", Mapping))


def _write_light(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "illuminant": list(fields["illuminant"]),
        "temperature": fields["temperature"],
        "tint": fields["tint"],
        "gains": list(fields["gains"]),
        "formula": _write_formula(fields["formula"]),
    }


def _read_light(data: Mapping[str, Any], version: float) -> dict[str, Any]:
    return {
        "illuminant": tuple(_numbers(data, "illuminant", (3,), low=0).tolist()),
        "gains": tuple(_numbers(data, "gains", (3,)).tolist()),
        "temperature": _number(data, "temperature", 0, _LARGEST),
        "tint": _number(data, "tint", -_LARGEST, _LARGEST),
        "formula": _read_formula(_field(data, "formula", Mapping), version),
    }


def _write_formula(formula: Formula) -> dict[str, Any]:
    data = {
        "primaries": _lists(formula.primaries),
        "curve": _write_curve(formula.curve),
        "levels": formula.levels and _lists(formula.levels),
        "matrix": _lists(formula.matrix),
        "knee": formula.knee,
    }
    if formula.curves is not None:
        data["curves"] = _lists(formula.curves)
    if formula.hinges is not None:
        data["hinges"] = _lists(formula.hinges)
    return data


def _read_formula(data: Mapping[str, Any], version: float) -> Formula:
    levels = None if _field(data, "levels", object) is None else frozen(_numbers(data, "levels", (3, 4)))
    knee = None if _field(data, "knee", object) is None else _number(data, "knee", 0, 0.999)
    matrix = frozen(_numbers(data, "matrix", (3, 3)))
    formula = Formula(_primaries(data), _read_curve(data), levels, matrix, knee)
    if version < 2:  # to which the later keys are unknown, and so ignored
        return formula
    if data.get("curves") is not None:
        curves = _numbers(data, "curves", (3, -1))
        if curves.shape[1] < 2:
            raise _damaged("curves")
        formula = replace(formula, curves=frozen(curves))
    if data.get("hinges") is not None:
        formula = replace(formula, hinges=frozen(_numbers(data, "hinges", (-1, 6))))
    return formula


def _write_map(shares: ShareMap) -> dict[str, Any]:
    rules = base64.b64encode(shares.rules).decode("ascii")
    return {"rows": shares.rows, "columns": shares.columns, **_write_space(shares.space), "rules": rules}


def _read_map(data: Mapping[str, Any]) -> ShareMap:
    rows, columns = (_number(data, name, 2, _LARGEST) for name in ("rows", "columns"))
    text = _field(data, "rules", str)
    try:
        rules = base64.b64decode(text, validate=True)
    except ValueError:
        raise _damaged("rules") from None
    if rows % 1 or columns % 1 or len(rules) != TERMS * rows * columns * STORED.itemsize:
        raise _damaged("map")
    return ShareMap(int(rows), int(columns), rules, _read_space(data))


def _write_space(space: Space) -> dict[str, Any]:
    return {"primaries": _lists(space.to_srgb), "curve": _write_curve(space.curve)}


def _read_space(data: Mapping[str, Any]) -> Space:
    return Space(_primaries(data), _read_curve(data))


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
