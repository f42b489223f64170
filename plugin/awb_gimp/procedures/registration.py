"""Tells GIMP which procedures there are."""

import sys
from collections.abc import Callable
from functools import partial

from .. import catalog
from ..libraries import Gimp, start_gegl
from . import all_images, balancing, comparing, folder_batch, matching, one_click, restore_filters, reuse


def _makers() -> dict[str, Callable[[Gimp.PlugIn], Gimp.Procedure]]:
    return {
        one_click.NAME: one_click.create,
        balancing.NAME: balancing.create,
        comparing.NAME: comparing.create,
        folder_batch.NAME: folder_batch.create,
        matching.NAME: matching.create,
        restore_filters.NAME: restore_filters.create,
        reuse.ESTIMATE: reuse.create_estimate,
        reuse.APPLY: reuse.create_apply,
        reuse.COPY: reuse.create_copy,
        reuse.PASTE: reuse.create_paste,
        all_images.TOGETHER: all_images.create_together,
        all_images.PASTE: all_images.create_paste,
        **{balancing.METHOD_PREFIX + id: partial(balancing.create_for, id) for id in catalog.methods()},
    }


class AutoWhiteBalance(Gimp.PlugIn):
    def do_set_i18n(self, _name: str) -> bool:
        return False  # `language.py` sees to it

    def do_query_procedures(self) -> list[str]:
        return list(_makers())

    def do_create_procedure(self, name: str) -> Gimp.Procedure:
        start_gegl()  # colour arguments need it
        procedure = _makers()[name](self)
        procedure.set_attribution("The autowb authors", "GPL-3.0-or-later", "2026")
        return procedure


def main() -> None:
    Gimp.main(AutoWhiteBalance.__gtype__, sys.argv)
