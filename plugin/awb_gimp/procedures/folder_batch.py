"""The procedure that balances a folder."""

from typing import Any

from .. import arguments, catalog, engine
from ..language import _
from ..libraries import Gimp
from ..problem import Problem
from . import balancing
from .menu import add_entry
from .status import Cancelled, with_status

NAME = "python-fu-awb-batch"
_LONGEST_SPAN = 9999
_THIRD_RELEASE = 3  # its options come after the switches of the second, which scripts pass by position


def create(plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    procedure = Gimp.Procedure.new(plug_in, NAME, Gimp.PDBProcType.PLUGIN, run, None)
    procedure.set_sensitivity_mask(Gimp.ProcedureSensitivityMask.ALWAYS)
    add_entry(procedure, _("_Folder Batch…"), _("White-balance every picture in a folder"))
    flags, modes = arguments.FLAGS, Gimp.RunMode

    def add_switch(name: str, label: str, help: str) -> None:
        procedure.add_boolean_argument(name, label, help, False, flags)

    procedure.add_enum_argument(
        "run-mode", _("Run mode"), _("The run mode."), modes, modes.NONINTERACTIVE, flags
    )
    arguments.add_path(procedure, "input-folder", _("Pictures in"), _("The folder to read."))
    arguments.add_path(
        procedure,
        "output-folder",
        _("Save in"),
        _("The folder to write; made if missing. By default, “balanced” inside the input folder."),
    )
    arguments.add_method(procedure)
    arguments.add_path(
        procedure,
        "same-as",
        _("Same as"),
        _("A photo, a folder or a saved correction, to give the whole series one correction."),
    )
    add_switch(
        "overwrite",
        _("Replace existing files"),
        _("Replace files that exist. Otherwise they are skipped, which resumes a stopped run."),
    )
    options = catalog.merged_options().values()
    arguments.add_options(procedure, (each for each in options if each.since < _THIRD_RELEASE))
    add_switch(
        "subfolders",
        _("Include subfolders"),
        _("Look into subfolders, and repeat them below the output folder."),
    )
    add_switch("keep-dates", _("Keep file dates"), _("Give each result its original's file dates."))
    procedure.add_int_argument(
        "smooth",
        _("Smooth over frames"),
        _("For a time-lapse: follow a changing light without flicker, over this many frames. 1 is off."),
        *(1, _LONGEST_SPAN, 1, flags),
    )
    add_switch(
        "allow-loss",
        _("Allow loss in originals"),
        _("Replace an original even if a part of it cannot be carried along."),
    )
    add_switch(
        "again",
        _("Correct again"),
        _("In place, correct also the pictures that an earlier run has corrected."),
    )
    add_switch(
        "together",
        _("Estimate together"),
        _("Find the photos that share a light, and estimate each such group as one."),
    )
    arguments.add_path(procedure, "match", _("Match"), _("A photo whose look all pictures are given."))
    procedure.add_string_argument(
        "gray-card",
        _("Gray card"),
        _("Where a gray card lies in every picture: left, top, width and height in pixels."),
        *("", flags),
    )
    add_switch(
        "review",
        _("Review before saving"),
        _("Show the results in a window first. A script that runs without dialogs gets none."),
    )
    arguments.add_options(procedure, (each for each in options if each.since >= _THIRD_RELEASE))
    arguments.add_alternative(procedure)
    for name, label, help in (
        ("written", _("Written"), _("How many files were written.")),
        ("failed", _("Failed"), _("How many files failed.")),
    ):
        procedure.add_int_return_value(name, label, help, 0, 2**31 - 1, 0, flags)
    procedure.add_string_return_value(
        "report", _("Report"), _("The counts, and by name the files that failed or have a note."), "", flags
    )
    return procedure


@with_status
def run(procedure: Gimp.Procedure, config: Gimp.ProcedureConfig, _data: None) -> list[Any]:
    from ..folders.batch import Batch

    mode = config.get_property("run-mode")
    is_interactive = mode == Gimp.RunMode.INTERACTIVE
    if is_interactive:
        from ..ui import batch_dialog

        arguments.forget_alternative(config)
        if not batch_dialog.ask(procedure, config):
            raise Cancelled
    with engine.start() as running:
        batch = Batch(running, config)
        if config.get_property("review") and mode != Gimp.RunMode.NONINTERACTIVE and batch.files:
            from ..review.window import review

            reviewed = review(running, batch, config, lambda: balancing.create(procedure.get_plug_in()))
            if reviewed is None:  # not as Cancel, after which GIMP would forget the folder
                message = _("No photo was saved. Review the folder again to go on.")
                Gimp.message(message)
                return [0, 0, message]
            report = batch.run(reviewed, replace=reviewed.to_replace)
        else:
            report = batch.run()
    if is_interactive:  # a message may be gone from the status bar before it is read
        from ..ui.batch_report import show_report

        show_report(str(report))
    elif report.failures and not report.written and not report.done_before:
        raise Problem(str(report))
    else:
        Gimp.message(str(report))
    return [report.written, len(report.failures), str(report)]
