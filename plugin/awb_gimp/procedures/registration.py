"""Registers the procedures and their menu entries."""

import sys

from .. import arguments, catalog
from ..libraries import Gegl, Gimp
from . import handlers

MAIN, COMPARE, BATCH = "python-fu-auto-white-balance", "python-fu-awb-compare", "python-fu-awb-batch"
METHOD_PREFIX = "python-fu-awb-"
MENU = "<Image>/Filters/Colors/Auto White Balance"


class AutoWhiteBalance(Gimp.PlugIn):
    def do_set_i18n(self, _name: str) -> bool:
        return False

    def do_query_procedures(self) -> list[str]:
        return [MAIN, COMPARE, BATCH, *(METHOD_PREFIX + id for id in catalog.methods())]

    def do_create_procedure(self, name: str) -> Gimp.Procedure:
        Gegl.init(None)  # colour arguments need it
        create = {MAIN: self._main, COMPARE: self._compare, BATCH: self._batch}.get(name, self._one_method)
        procedure = create(name)
        procedure.set_attribution("The autowb authors", "GPL-3.0-or-later", "2026")
        return procedure

    def _main(self, name: str) -> Gimp.Procedure:
        procedure = self._on_layers(name, handlers.run_balance, None)
        _list(
            procedure, "_Auto White Balance…", "Remove a colour cast, with a preview and a choice of methods"
        )
        arguments.add_method(procedure)
        arguments.add_output(procedure)
        arguments.add_selection(procedure)
        arguments.add_options(procedure, catalog.merged_options().values())
        return procedure

    def _one_method(self, name: str) -> Gimp.Procedure:
        method = catalog.methods()[name.removeprefix(METHOD_PREFIX)]
        procedure = self._on_layers(name, handlers.run_balance, method.id)
        _list(procedure, f"{method.label}…", method.help, section="/[Methods]")
        merged = catalog.merged_options()
        arguments.add_output(procedure)
        arguments.add_selection(procedure)
        arguments.add_options(procedure, (catalog.widened(option) for option in method.arguments))
        # Its dialog can go on to any other method, and Filters → Repeat must then follow.
        arguments.add_method(procedure, method.id, hidden=True)
        own = {option.name for option in method.options}
        arguments.add_options(
            procedure, (each for each in merged.values() if each.name not in own), hidden=True
        )
        return procedure

    def _compare(self, name: str) -> Gimp.Procedure:
        procedure = self._on_layers(name, handlers.run_compare, None)
        _list(procedure, "_Compare on Layers…", "Put each chosen white balance method's result on a layer")
        procedure.add_string_argument(
            "methods", "Methods", "Ids with commas; empty for all.", "", arguments.FLAGS
        )
        arguments.add_selection(procedure)
        return procedure

    def _batch(self, name: str) -> Gimp.Procedure:
        procedure = Gimp.Procedure.new(self, name, Gimp.PDBProcType.PLUGIN, handlers.run_batch, None)
        procedure.set_sensitivity_mask(Gimp.ProcedureSensitivityMask.ALWAYS)
        _list(procedure, "_Folder Batch…", "White-balance every picture in a folder")
        flags, modes = arguments.FLAGS, Gimp.RunMode
        procedure.add_enum_argument(
            "run-mode", "Run mode", "The run mode.", modes, modes.NONINTERACTIVE, flags
        )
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
        procedure.add_string_return_value(
            "report", "Report", "The counts, and the failures by name.", "", flags
        )
        return procedure

    def _on_layers(self, name: str, run: object, method: str | None) -> Gimp.Procedure:
        procedure = Gimp.ImageProcedure.new(self, name, Gimp.PDBProcType.PLUGIN, run, method)
        procedure.set_image_types("RGB*")
        mask = Gimp.ProcedureSensitivityMask
        procedure.set_sensitivity_mask(mask.DRAWABLE | mask.DRAWABLES)
        return procedure


def _list(procedure: Gimp.Procedure, label: str, help: str, section: str = "/[Dialogs]") -> None:
    procedure.set_menu_label(label)
    procedure.add_menu_path(MENU + section)
    procedure.set_documentation(help, help, procedure.get_name())


def main() -> None:
    Gimp.main(AutoWhiteBalance.__gtype__, sys.argv)
