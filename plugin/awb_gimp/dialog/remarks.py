"""What the dialog says about a result, and about itself."""

from .. import catalog
from ..engine_types import Summary
from ..language import _
from ..light_texts import fault_text, kelvin_text
from ..problem import sentence
from ..ui.toolkit import shortcut_label
from .preview_model import PreviewModel, Result


def headline(model: PreviewModel, result: Result) -> str:
    """What was wrong with the photo, or why OK cannot be pressed."""
    found = result.found
    if result.problem or found is None:
        return result.problem
    if found["is_identity"]:
        return _("Nothing was changed.")
    if model.reference:
        return _("The photo is matched to another.")
    if model.taken:
        return _("This correction was made before.")
    return fault_text(found, model.method.id)


def remarks_on(model: PreviewModel, result: Result, step_was_idle: bool, brighter: str) -> list[str]:
    """`step_was_idle` says that the user's last step made no difference to the picture.

    `brighter` names the small picture that would brighten it, if there is one.
    """
    if result.found is None or result.problem:
        return []
    remarks = [] if model.taken else [text for text in map(_worded, result.found["remarks"]) if text]
    if step_was_idle and not result.found["is_identity"]:
        remarks.insert(0, _("That changed nothing."))
    if step_was_idle or result.found["is_identity"]:
        remarks.append(_("If it looks wrong, try another small picture or click something gray."))
    elif any(each["kind"] == "unsure" for each in result.found["remarks"]) and not model.taken:
        remarks.append(_("This is only a guess. One of the small pictures may be better."))
    if brighter:
        remarks.append(_("If it is too dark or flat, try “{name}”.").format(name=brighter))
    if result.found["details"].get("border") and not model.taken:
        remarks.append(_("The border was left out of the measurement."))
    return remarks + model.output_remarks(result)


def _worded(remark: dict[str, str]) -> str:
    """The other kinds are told by the headline, the last remark or the row under the picture."""
    if remark["kind"] == "suggestion":  # the core's own text names the method by its id
        job = catalog.methods()[remark["method"]]
        hints = {
            "faded": _("This looks like a faded print or slide. Try “{method}”."),
            catalog.WHITE_BACKGROUND: _("This seems to lie on a white ground. Try “{method}”."),
            "underwater": _("This looks like a photo taken under water. Try “{method}”."),
        }
        return hints.get(job.id, _("Try “{method}”.")).format(method=job.label)
    return sentence(remark["text"]) if remark["kind"] in ("note", "not-found") and remark["text"] else ""


def help_text() -> list[str]:
    undo = _("{keys} takes back a step. Cancel leaves the photo as it was.")
    return [
        _("The large picture shows the photo with its colours fixed. If it looks right, press OK."),
        _("If not, point at each small picture to see it large, and click the best one."),
        _(
            "If none is right, choose Gray and click something that is really gray or white, such as a shirt "
            "or a plate. Or choose Skin and click a cheek. Drag to average a larger area."
        ),
        _(
            "Brighten lifts a dark or flat photo, and stays set for the next one. Under “Adjust by hand” you "
            "can make the colours cooler, warmer, pinker or greener."
        ),
        _("To keep the original, set Output to “New layer” or “Editable filter”."),
        undo.format(keys=shortcut_label("<Primary>z")),
    ]


def figures_of(model: PreviewModel, found: Summary | None) -> str:
    """The gains, and what is particular to the method."""
    if found is None:
        return ""
    red, green, blue = (f"{gain:.2f}" for gain in found["gains"])
    lines = [_("Gains: red {red}, green {green}, blue {blue}").format(red=red, green=green, blue=blue)]
    for name, value in found["details"].items():
        if name not in catalog.DETAILS_IN_WORDS:
            lines.append(f"{_(name.replace('_', ' '))}: {_short(value)}")
    if setting := model.engine.do.camera_setting(found["temperature"]):
        text = _("Very blue: like daylight with the camera set to {kelvin}.")
        lines.append(text.format(kelvin=kelvin_text(round(setting, -2))))
    return " · ".join(lines)


def _short(value: object) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return f"{value:.3g}" if isinstance(value, float) else _(str(value))
