"""Makes layers look like a reference. The procedure is for scripts; the dialog has its own way here."""

from collections.abc import Callable
from typing import Any

from .. import arguments, catalog, engine
from ..engine import Engine
from ..engine_types import Summary
from ..language import _
from ..layers import reference
from ..layers.balance import SLOT, deliver
from ..layers.outputs import Settings
from ..libraries import Gimp
from ..problem import Problem
from . import menu
from .on_layers import layers_of, new_procedure, tell
from .status import with_status

NAME = "python-fu-awb-match"
_IMAGE, _LAYER, _FILE = "reference-image", "reference-layer", "reference-file"


def create(plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    procedure = new_procedure(plug_in, NAME, run)
    menu.describe(procedure, _("Give layers the white balance that a reference shows"))
    help = _("The picture to match. Give one of the three.")
    procedure.add_image_argument(_IMAGE, _("Reference image"), help, True, arguments.FLAGS)
    procedure.add_layer_argument(_LAYER, _("Reference layer"), help, True, arguments.FLAGS)
    arguments.add_path(procedure, _FILE, _("Reference file"), help)
    arguments.add_output(procedure)
    arguments.add_selection(procedure)
    arguments.add_options(procedure, (catalog.merged_options()[name] for name in catalog.MATCH_OPTIONS))
    procedure.add_string_return_value(
        arguments.CORRECTION, _("Correction"), _("A correction, as JSON."), "", arguments.FLAGS
    )
    return procedure


@with_status
def run(
    _procedure: Gimp.Procedure,
    _mode: Gimp.RunMode,
    image: Gimp.Image,
    drawables: list[Gimp.Drawable],
    config: Gimp.ProcedureConfig,
    _data: None,
) -> list[str]:
    layers = layers_of(image, drawables)
    kinds: dict[str, Callable[[Any], str]] = {
        _IMAGE: reference.of_image,
        _LAYER: reference.of_layer,
        _FILE: reference.of_file,
    }
    given = [text_of(value) for name, text_of in kinds.items() if (value := config.get_property(name))]
    if len(given) != 1:
        raise Problem(_("Give exactly one reference: {arguments}.").format(arguments=", ".join(kinds)))
    with engine.start() as running:
        tell(match(running, layers, given[0], config, replacing=False))
        return [running.do.stored(SLOT, "json")]


def match(
    engine: Engine, layers: list[Gimp.Layer], wanted: str, config: Gimp.ProcedureConfig, replacing: bool
) -> list[str]:
    """`wanted` is a text of `reference`. Returns what the user should be told."""
    output, selection = config.get_property("output"), config.get_property("selection")

    def estimate(_source: object, slot: str) -> tuple[Summary, Settings]:
        summary = engine.do.estimate(slot, catalog.MATCH, arguments.match_options(config))
        # A filter outlives its reference, so it keeps the correction itself.
        return summary, {arguments.CORRECTION: engine.do.stored(slot, "compact")}

    reference.measure_reference(engine, wanted)
    return deliver(engine, layers, output, selection, _("Reference"), estimate, replacing).notices
