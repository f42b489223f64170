"""The procedure that runs `auto` at its defaults, with no dialog."""

from typing import Any

from .. import catalog, engine
from ..engine_types import Summary
from ..language import _
from ..layers.balance import deliver
from ..libraries import Gimp
from ..light_texts import fault_text
from ..problem import sentence
from . import menu
from .on_layers import layers_of, new_procedure, plain_output, tell
from .status import with_status

NAME = "python-fu-awb-now"
_SELECTION = "limit"


def create(plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    procedure = new_procedure(plug_in, NAME, run)
    help = _("Remove a colour cast in one click, and leave a good photo as it is")
    menu.add_entry(procedure, _("One-Click _White Balance"), help, menu.ONE_CLICK)
    procedure.add_menu_path(menu.AUTO_COLORS)
    return procedure


@with_status
def run(
    _procedure: Gimp.Procedure,
    mode: Gimp.RunMode,
    image: Gimp.Image,
    drawables: list[Gimp.Drawable],
    _config: Gimp.ProcedureConfig,
    _data: None,
) -> None:
    layers = layers_of(image, drawables)
    auto = catalog.methods()[catalog.AUTO]
    with engine.start() as running:

        def estimate(_source: object, slot: str) -> tuple[Summary, dict[str, Any]]:
            summary = running.do.estimate(slot=slot, method=auto.id, options={})
            return summary, {"method": auto.id, "options": {}}

        output = plain_output(layers)
        notices, found, count = deliver(
            running, layers, output, _SELECTION, auto.label, estimate, replacing=True
        )
    if mode == Gimp.RunMode.NONINTERACTIVE:  # a script has no status bar, and would get a window each time
        tell(notices)
    elif count > 1:
        tell(notices, _("Each of the {count} pictures was balanced by itself.").format(count=count))
    elif doubt := _doubt(found):
        tell([doubt, *notices])
    else:
        tell(notices, _success(found))


def _doubt(found: Summary) -> str:
    """Short, since GIMP opens a window for what does not fit its status bar."""
    for remark in found["remarks"]:
        if remark["kind"] == "suggestion":
            return _("“{method}” may do better.").format(method=catalog.methods()[remark["method"]].label)
        if remark["kind"] == "unsure" and found["is_identity"]:
            return _("Unsure, so left as it is. Try the dialog.")
        if remark["kind"] == "unsure":
            return _("A guess. If it is wrong, try the dialog.")
    return ""


def _success(found: Summary) -> str:
    if found["is_identity"]:
        return sentence(found["remarks"][0]["text"] if found["remarks"] else _("no cast found"))
    return fault_text(found)
