"""The procedure that balances a folder."""

from typing import Any

from .. import arguments, catalog, engine
from ..libraries import Gimp
from ..problem import Problem
from .menu import add_entry
from .status import Cancelled, with_status

NAME = "python-fu-awb-batch"


def create(plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    procedure = Gimp.Procedure.new(plug_in, NAME, Gimp.PDBProcType.PLUGIN, run, None)
    procedure.set_sensitivity_mask(Gimp.ProcedureSensitivityMask.ALWAYS)
    add_entry(procedure, "_Folder Batch…", "White-balance every picture in a folder")
    flags, modes = arguments.FLAGS, Gimp.RunMode
    procedure.add_enum_argument("run-mode", "Run mode", "The run mode.", modes, modes.NONINTERACTIVE, flags)
    arguments.add_path(procedure, "input-folder", "Pictures in", "The folder to read.")
    arguments.add_path(
        procedure,
        "output-folder",
        "Save in",
        "The folder to write; made if missing. By default, “balanced” inside the input folder.",
    )
    arguments.add_method(procedure)
    arguments.add_path(
        procedure,
        "same-as",
        "Same as",
        "A photo or a saved correction, to give the whole series one correction.",
    )
    procedure.add_boolean_argument(
        "overwrite", "Replace existing files", "Replace files that exist.", False, flags
    )
    arguments.add_options(procedure, catalog.merged_options().values())
    procedure.add_int_return_value(
        "written", "Written", "How many files were written.", 0, 2**31 - 1, 0, flags
    )
    procedure.add_int_return_value("failed", "Failed", "How many files failed.", 0, 2**31 - 1, 0, flags)
    procedure.add_string_return_value("report", "Report", "The counts, and the failures by name.", "", flags)
    return procedure


@with_status
def run(procedure: Gimp.Procedure, config: Gimp.ProcedureConfig, _data: None) -> list[Any]:
    from ..folders.batch import Batch

    if config.get_property("run-mode") == Gimp.RunMode.INTERACTIVE:
        from ..ui import batch_dialog

        if not batch_dialog.ask(procedure, config):
            raise Cancelled
    with engine.start() as running:
        tally = Batch(running, config).run()
    if tally.failures and not tally.written and not tally.existing:
        raise Problem(tally.report())
    Gimp.message(tally.report())
    return [tally.written, len(tally.failures), tally.report()]
