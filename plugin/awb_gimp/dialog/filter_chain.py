"""Fits a result's filters into the preview's standing chain, in which the spare ones do nothing."""

from ..layers.filters import Step

_MIXER, _EXPOSURE, _CURVES = "gegl:channel-mixer", "gegl:exposure", "gimp:curves"
_SHIFT, _FLOOR = "gegl:levels", "floor"
_RAMP = [index / 255 for index in range(256)]
_IDLE_SETTINGS: dict[str, Step] = {
    _MIXER: {"values": {f"{to}{source}-gain": float(to == source) for to in "rgb" for source in "rgb"}},
    _EXPOSURE: {"values": {"exposure": 0.0}},
    _CURVES: {"curves": [_RAMP] * 3},
    _SHIFT: {"values": {"out-low": 0.0, "out-high": 1.0}},
}


def kinds_of(steps: list[Step]) -> list[str]:
    """Each step's operation. A mixer that only lightens cannot stand in for a plain one."""
    return [_FLOOR if step.get("lighten") else step["operation"] for step in steps]


def with_room(steps: list[Step]) -> list[Step]:
    """A slider soon takes a gain beyond a mixer's range, which then needs an exposure after it."""
    operations = kinds_of(steps)
    if operations.count(_MIXER) != 1 or _EXPOSURE in operations:
        return steps
    place = operations.index(_MIXER) + 1
    return [*steps[:place], _idle(_EXPOSURE), *steps[place:]]


def laid_over(operations: list[str], steps: list[Step]) -> list[Step] | None:
    """One step for each of `operations`, which together do what `steps` do. None if they do not fit."""
    waiting, chain = list(steps), []
    for operation in operations:
        chain.append(waiting.pop(0) if waiting and kinds_of(waiting)[0] == operation else _idle(operation))
    return None if waiting else chain


def _idle(kind: str) -> Step:
    operation = _MIXER if kind == _FLOOR else kind
    return {"operation": operation, **_IDLE_SETTINGS[operation]}
