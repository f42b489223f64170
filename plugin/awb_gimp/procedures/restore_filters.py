"""The procedure that brings back the filters which GIMP 3.2 discards from older XCF files."""

from pathlib import Path
from typing import Any

from .. import arguments, engine
from ..language import _, ngettext
from ..libraries import Gimp
from ..problem import Problem
from . import menu
from .status import with_status

NAME = "python-fu-awb-restore-filters"


def create(plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    procedure = Gimp.ImageProcedure.new(plug_in, NAME, Gimp.PDBProcType.PLUGIN, run, None)
    procedure.set_image_types("*")
    mask = Gimp.ProcedureSensitivityMask
    procedure.set_sensitivity_mask(mask.DRAWABLE | mask.DRAWABLES | mask.NO_DRAWABLES)
    help = _("Open this image's XCF file again, with the white balance filters that GIMP 3.2 discarded")
    menu.add_entry(procedure, _("Restore White Balance Filters"), help, menu.RARE)
    procedure.add_image_return_value("restored", _("Restored"), _("The new image."), False, arguments.FLAGS)
    return procedure


@with_status
def run(procedure: Gimp.Procedure, mode: Gimp.RunMode, image: Gimp.Image, *_rest: Any) -> list[Any]:
    from ..layers.migration import restored_copy

    file = image.get_xcf_file()
    if file is None or file.get_path() is None:
        raise Problem(
            _("This image is not from an XCF file. Open the XCF that had the filter, and try again.")
        )
    with engine.start() as running:
        copy, restored = restored_copy(running, Path(file.get_path()))
    if mode != Gimp.RunMode.NONINTERACTIVE:
        Gimp.Display.new(copy)
        message = ngettext(
            "{count} filter is restored in a copy of the saved file. Save that copy to keep it.",
            "{count} filters are restored in a copy of the saved file. Save that copy to keep them.",
            restored,
        )
        Gimp.message(message.format(count=restored))
    return [copy]
