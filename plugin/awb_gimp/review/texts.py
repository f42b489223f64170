"""What the review says about a photo."""

from .. import catalog
from ..engine_types import PhotoState
from ..language import _
from ..light_texts import light_text
from ..problem import sentence

PROPOSED, AS_SHOT = "proposed", "as-shot"
ADJUSTED = "adjusted"  # the reading that comes from the full dialog
_READINGS = {
    PROPOSED: _("Proposed"),
    "half": _("Half"),
    "alone": _("By itself"),
    "best-guess": _("Best guess"),
    "warmer": _("Warmer"),
    "cooler": _("Cooler"),
    "given": _("Copied correction"),
    ADJUSTED: _("Adjusted"),
}


def reading_text(reading: str) -> str:
    if method := catalog.methods().get(reading):
        return method.label
    return _READINGS.get(reading, _("Accepted"))


def group_text(group: int) -> str:
    return _("Group {number}").format(number=group)


def decision_text(photo: PhotoState) -> str:
    if photo["decision"] == PROPOSED:
        return _("File has changed") if photo["has_changed"] else ""
    return "✓ " + (_("As shot") if photo["decision"] == AS_SHOT else reading_text(photo["reading"]))


def description(photo: PhotoState) -> str:
    """The light that is taken out, and what else the user should know."""
    lines, correction = [], photo["correction"]
    if photo["has_changed"]:
        lines.append(_("The file has changed since the last review, so that decision was dropped."))
    remarks = correction["remarks"] if correction else []
    if correction is None or correction["is_identity"]:
        lines.append(_("It stays as it is."))
    elif all(each["kind"] != "job" for each in remarks):
        lines.append(_("Balanced for a light of {light}.").format(light=light_text(correction)))
    return " ".join([*lines, *(sentence(each["text"]) for each in remarks)])
