"""Which parts of a request contradict each other, and which of them then counts."""

from dataclasses import replace
from typing import Any, NamedTuple

from ..api import check_options, methods
from ..candidates.shortlist import check_id
from ..errors import Error, Message
from ..matching import MATCH
from ..options import COMMON
from ..series import check_span
from .references import saved_correction, unusable
from .request import BRIGHTEN, Request

_MODES = ("review", "correction", "same_as", "match", "alternative", "smooth", "together")
_LIGHT = ("kelvin", "light_tint")
_COMPLETE = ("match", "alternative", "smooth", "together", *_LIGHT, "method", "region")
# Each field of a request, the weightiest first, with those that it leaves without effect.
_OVERRULES = {
    "review": ("correction", "same_as", *_COMPLETE),
    "correction": ("same_as", *_COMPLETE),
    "same_as": ("match", "smooth", "together"),
    "match": ("alternative", "together", "method"),
    "alternative": ("together", "method", *_LIGHT),
    "smooth": ("together",),
    **dict.fromkeys(_LIGHT, ("together",)),
}
_BIAS_OF = dict(zip(_LIGHT, ("warmth", "tint"), strict=True))
_DEFAULT = Request()


class Conflict(NamedTuple):
    """Of two fields of a request, or of a field and an option."""

    winner: str
    loser: str

    @property
    def is_of_modes(self) -> bool:
        """Both say how corrections are chosen. Otherwise the loser is only a setting that is not needed."""
        return self.loser in (*_MODES, *_LIGHT)

    @property
    def error(self) -> Error:
        return Error("{winner} and {loser} each choose the corrections; choose one", **self._asdict())

    @property
    def note(self) -> Message:
        """For a front end that passes it."""
        names = {role: name.replace("_", "-") for role, name in self._asdict().items()}
        return Message("{winner} and {loser} each choose the corrections, so {loser} is left out", **names)


def resolved(request: Request) -> tuple[Request, list[Conflict]]:
    """The request without what is overruled, and with a saved correction read. Raises `Error` if it is bad.

    Front ends differ only in which conflicts they have promised to pass.
    """
    check_span(request.smooth)
    if request.alternative is not None:
        check_id(request.alternative)
    given: dict[str, Any] = {}
    if request.same_as and not (request.review or request.correction):
        try:
            saved = saved_correction(request.same_as)
        except Error as error:
            raise unusable(request.same_as, error.message) from None
        if saved:
            given = {"correction": saved, "same_as": request.same_as}
            request = replace(request, correction=saved, same_as=None)
    conflicts, options = [], _chosen_options(request)
    for winner, losers in _OVERRULES.items():
        if not _is_set(request, winner):
            continue
        if winner == "same_as" and request.same_as and request.same_as.is_dir():
            losers += ("alternative", *_LIGHT)
        name = "same_as" if winner == "correction" and given else winner
        fields = [each for each in losers if _is_set(request, each)]
        unheeded = [each for each in options if _ignores(winner, each)]
        conflicts += [Conflict(name, each) for each in (*fields, *unheeded)]
        options = {name: value for name, value in options.items() if name not in unheeded}
        request = replace(request, **{each: getattr(_DEFAULT, each) for each in fields})
    return replace(request, options=options, **given), conflicts


def _chosen_options(request: Request) -> dict[str, object]:
    """Those that are not at their defaults, checked. Where `match` finds the correction, by its defaults."""
    values = check_options(request.method, request.options)
    is_matched = request.match and not request.same_as
    declared = (*methods()[request.method].options, *(MATCH.options if is_matched else ()))
    defaults = {each.name: each.default for each in declared}
    return {name: value for name, value in request.options.items() if values[name] != defaults[name]}


def _is_set(request: Request, name: str) -> bool:
    value, default = getattr(request, name), getattr(_DEFAULT, name)
    return value is not None if default is None else value != default


def _ignores(field: str, option: str) -> bool:
    if field in ("review", "correction"):
        return option != BRIGHTEN
    if field in ("match", "alternative"):
        return all(option != each.name for each in COMMON)
    return option == _BIAS_OF.get(field)
