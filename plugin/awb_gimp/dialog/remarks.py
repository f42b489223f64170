"""What the dialog says about a result."""

from .. import catalog
from ..engine_types import Summary
from ..language import _, ngettext
from ..layers.balance import group_notice, no_filter_notice
from ..light_texts import kelvin_text
from ..problem import sentence
from .preview_model import PreviewModel, Result


def remarks_on(model: PreviewModel, result: Result) -> list[str]:
    if result.found is None:
        return []
    details, remarks = result.found["details"], []
    if model.taken:
        remarks.append(_("This correction was made before. Choose a result to measure this picture anew."))
    else:
        remarks += map(_worded, result.found["remarks"])
    is_plain_cast = model.follows_method and model.method.id not in catalog.JOBS and "job" not in details
    if is_plain_cast and (setting := model.engine.do.camera_setting(result.found["temperature"])):
        text = _("Very blue: like daylight with the camera set to {kelvin}.")
        remarks.append(text.format(kelvin=kelvin_text(round(setting, -2))))
    if details.get("border") and not model.taken:
        remarks.append(_("The border was left out of the measurement."))
    if model.output == "filter" and result.steps is None:
        remarks.append(no_filter_notice(label_of(model), result.found["varies"]))
    elif model.output not in model.source.outputs:
        remarks.append(group_notice(model.layer))
    elif model.edited:
        remarks.append(_("You are editing this layer's white balance filter."))
    if others := len(model.layers) - 1:
        text = ngettext(
            "{count} more layer is selected, and is balanced too.",
            "{count} more layers are selected, and are balanced too.",
            others,
        )
        remarks.append(text.format(count=others))
    return remarks


def _worded(remark: dict[str, str]) -> str:
    match remark["kind"]:
        case "job":
            text = _("Auto chose “{method}”. Choose that under the picture for its sliders.")
            return text.format(method=catalog.methods()[remark["method"]].label)
        case "suggestion":
            return _hint_at(catalog.methods()[remark["method"]])
        case "unsure":
            return _("This result is a guess. If it looks wrong, click a gray or skin.")
    return sentence(remark["text"])


def _hint_at(job: catalog.Method) -> str:
    """The core's own note names the method by its id."""
    hints = {
        "faded": _("This looks like a faded print or slide. Try “{method}”, under the picture."),
        catalog.WHITE_BACKGROUND: _(
            "This seems to lie on a white ground. Try “{method}”, under the picture."
        ),
        "underwater": _("This looks like a photo taken under water. Try “{method}”, under the picture."),
    }
    return hints.get(job.id, _("Try “{method}”, under the picture.")).format(method=job.label)


def label_of(model: PreviewModel) -> str:
    if model.reference:
        return _("Reference")
    return _("Copied correction") if model.taken else model.method.label


def figures_of(found: Summary | None) -> str:
    """The gains, and what is particular to the method."""
    if found is None:
        return ""
    red, green, blue = (f"{gain:.2f}" for gain in found["gains"])
    lines = [_("Gains: red {red}, green {green}, blue {blue}").format(red=red, green=green, blue=blue)]
    for name, value in found["details"].items():
        if name not in catalog.DETAILS_IN_WORDS:
            lines.append(f"{_(name.replace('_', ' '))}: {_short(value)}")
    return " · ".join(lines)


def _short(value: object) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    return f"{value:.3g}" if isinstance(value, float) else _(str(value))
