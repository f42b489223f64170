"""Registers the procedures and their menu entries."""

import sys

from .. import arguments, catalog
from ..libraries import Gegl, Gimp
from . import folder_batch, handlers, restore_filters
from .menu import add_entry

MAIN, COMPARE = "python-fu-auto-white-balance", "python-fu-awb-compare"
METHOD_PREFIX = "python-fu-awb-"


class AutoWhiteBalance(Gimp.PlugIn):
    def do_set_i18n(self, _name: str) -> bool:
        return False

    def do_query_procedures(self) -> list[str]:
        return [
            MAIN,
            COMPARE,
            folder_batch.NAME,
            restore_filters.NAME,
            *(METHOD_PREFIX + id for id in catalog.methods()),
        ]

    def do_create_procedure(self, name: str) -> Gimp.Procedure:
        Gegl.init(None)  # colour arguments need it
        create = {
            MAIN: self._main,
            COMPARE: self._compare,
            folder_batch.NAME: lambda _: folder_batch.create(self),
            restore_filters.NAME: lambda _: restore_filters.create(self),
        }.get(name, self._one_method)
        procedure = create(name)
        procedure.set_attribution("The autowb authors", "GPL-3.0-or-later", "2026")
        return procedure

    def _main(self, name: str) -> Gimp.Procedure:
        procedure = self._on_layers(name, handlers.run_balance, None)
        add_entry(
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
        add_entry(procedure, f"{method.label}…", method.help, section="/[Methods]")
        merged = catalog.merged_options()
        arguments.add_output(procedure)
        arguments.add_selection(procedure)
        arguments.add_options(procedure, (catalog.widened(option) for option in method.arguments))
        # Its dialog can go on to any other method, and Filters → Repeat must then follow.
        arguments.add_method(procedure, method.id, hidden=True)
        own = {option.argument for option in method.options}
        arguments.add_options(
            procedure, (each for each in merged.values() if each.argument not in own), hidden=True
        )
        return procedure

    def _compare(self, name: str) -> Gimp.Procedure:
        procedure = self._on_layers(name, handlers.run_compare, None)
        add_entry(
            procedure, "_Compare on Layers…", "Put each chosen white balance method's result on a layer"
        )
        procedure.add_string_argument(
            "methods", "Methods", "Ids with commas; empty for all.", "", arguments.FLAGS
        )
        arguments.add_selection(procedure)
        return procedure

    def _on_layers(self, name: str, run: object, method: str | None) -> Gimp.Procedure:
        procedure = Gimp.ImageProcedure.new(self, name, Gimp.PDBProcType.PLUGIN, run, method)
        procedure.set_image_types("RGB*")
        mask = Gimp.ProcedureSensitivityMask
        procedure.set_sensitivity_mask(mask.DRAWABLE | mask.DRAWABLES)
        return procedure


def main() -> None:
    Gimp.main(AutoWhiteBalance.__gtype__, sys.argv)
