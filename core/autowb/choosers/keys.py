"""What counts as the same request. A key is stored in each result, so its form must stay."""

import json
from collections.abc import Mapping
from typing import Any

from ..api import methods
from ..correction import Correction
from ..disk.fingerprints import digest
from ..matching import MATCH
from .request import BRIGHTEN, Request

Key = Mapping[str, Any]

GIVEN = "given"  # the mode of a correction that is complete before the run


def key_of(mode: str, request: Request) -> Key:
    """What the user asked for, with the defaults filled in. It names no file."""
    if mode == GIVEN:
        return {"mode": mode, "options": {BRIGHTEN: float(request.brighten)}}
    method = MATCH if request.match else methods()[request.method]
    values = method.settings(request.options)
    options = {each.name: _plain(values[each.name], each.kind) for each in method.options}
    others = {
        "linear": request.linear or None,
        "region": request.region and [int(each) for each in request.region],
        "kelvin": _plain(request.kelvin),
        "light_tint": _plain(request.light_tint),
        "alternative": request.alternative,
        "smooth": request.smooth if request.smooth > 1 else None,
    }
    return {
        "mode": mode,
        "method": method.id,
        "options": {name: value for name, value in options.items() if name not in method.unused},
        **{name: value for name, value in others.items() if value is not None},
    }


def key_digest(key: Key) -> str:
    """Equal for the same request, also once a later release has added options."""
    method = {**methods(), MATCH.id: MATCH}.get(str(key.get("method")))
    defaults = {each.name: each.default for each in method.options} if method else {BRIGHTEN: 0}
    options = {name: value for name, value in key["options"].items() if value != defaults.get(name)}
    return digest(json.dumps({**key, "options": options}, sort_keys=True))


def correction_digest(correction: Correction, brighten: float) -> str:
    """Of what it does to pixels, so that its details and its file's layout play no part."""
    stored = correction.to_dict()
    parts = [stored.get(part) for part in ("formula", "second", "shading")]
    return digest(json.dumps([*parts, float(brighten)], sort_keys=True))


def _plain(value: Any, kind: str = "float") -> Any:
    """GIMP's colours come back from linear light a little off, so they are compared as 8-bit codes."""
    if value is None or kind not in ("float", "color", "corners"):
        return value
    if kind == "float":
        return float(value) + 0.0  # which is never -0.0
    return [round(255 * each) if kind == "color" else each for each in value]
