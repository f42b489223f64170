"""What the review says about a photo, and about itself."""

from ..engine_types import PhotoState, Summary
from ..language import _
from ..light_texts import cast_text, light_text
from ..problem import sentence
from ..ui.toolkit import shortcut_label

PROPOSED, AS_SHOT = "proposed", "as-shot"


def gist() -> list[str]:
    selecting = _("Arrow keys move. With Shift they select several photos, and {all} selects all.")
    return [
        _("No photo is written until you press Save Photos. Those that you leave alone are saved as shown."),
        _(
            "The most doubtful photos come first. If one looks wrong, pick the best of the small pictures "
            "below it, or press its number."
        ),
        selecting.format(all=shortcut_label("<Primary>a"))
        + " "
        + _("What you do is then done to all of them."),
        _("You can close the window at any time. Review the same folder again to go on."),
    ]


def group_text(group: int) -> str:
    return _("Group {number}").format(number=group)


def remark_on(photo: PhotoState, section_group: int | None) -> str:
    """A word or two, for its tile."""
    if photo["decision"] != PROPOSED:
        return f"✓ {_('As shot')}" if photo["decision"] == AS_SHOT else "✓"
    if photo["has_changed"]:
        return _("Changed")
    if photo["group"] == section_group:
        return ""
    return group_text(photo["group"]) if photo["group"] else _("By itself")


def result_text(photo: PhotoState) -> str:
    """The caption of its result."""
    if photo["decision"] == AS_SHOT:
        return _("After: {choice}").format(choice=_("As shot"))
    if photo["reading"]:
        return _("After: {choice}").format(choice=photo["label"] or _("Adjusted"))
    return _("After")


def description(photo: PhotoState, correction: Summary | None) -> str:
    """What is taken out, and what else the user should know."""
    lines = []
    if photo["has_changed"]:
        lines.append(_("The file has changed since the last review, so that decision was dropped."))
    remarks = correction["remarks"] if correction else []
    if correction is None or correction["is_identity"]:
        lines.append(_("Its colours stay as they are."))
    elif all(each["kind"] != "job" for each in remarks):
        lines += [
            cast_text(correction),
            _("Balanced for a light of {light}.").format(light=light_text(correction)),
        ]
    if photo["decision"] == PROPOSED:  # they are about the proposal
        lines += [sentence(each["text"]) for each in remarks]
    return " ".join(lines)
