"""Beside the picture: a page of small pictures, a page of sliders, and below them what goes with both."""

from collections.abc import Callable

from .. import arguments, catalog
from ..language import _
from ..libraries import Gimp
from ..ui.controls import choice_widget, plain_slider
from ..ui.toolkit import Gtk, column, labelled
from ..ui.window_state import WindowState
from .preview_model import PreviewModel

_CHOOSE, _ADJUST = 0, 1


class SidePanel:
    def __init__(
        self,
        model: PreviewModel,
        pages: tuple[Gtk.Widget, Gtk.Widget],
        state: WindowState,
        on_page: Callable[[], None],
        changes_image: bool,
    ) -> None:
        self._model, config = model, model.config
        self._pages = Gtk.Notebook(show_border=False, vexpand=True)
        for page, label in zip(pages, (_("Pic_k a picture"), _("Ad_just by hand")), strict=True):
            page.show_all()  # or it could not be made the current one
            self._pages.append_page(page, Gtk.Label.new_with_mnemonic(label))
            self._pages.child_set_property(page, "tab-expand", True)
        if changes_image and model.method.id == catalog.AUTO:
            state.follow("page", self._pages, "page", _CHOOSE)
        else:  # the user came for the sliders, or should see which method is at work
            self._pages.set_current_page(_ADJUST)
        self._pages.connect("notify::page", lambda *_page: on_page())
        self.widget = column(self._pages)
        labels = Gtk.SizeGroup(mode=Gtk.SizeGroupMode.HORIZONTAL)
        brighten = plain_slider(config, catalog.merged_options()[catalog.BRIGHTEN])
        self._brighten = labelled(_("_Brighten"), brighten, labels)
        if not changes_image:
            return
        self.widget.add(self._brighten)
        if not Gimp.Selection.is_empty(model.layer.get_image()):
            selection = choice_widget(config, "selection", arguments.SELECTIONS)
            self.widget.add(labelled(_("S_election"), selection, labels))
        self.widget.add(labelled(_("O_utput"), choice_widget(config, "output", arguments.OUTPUTS), labels))

    @property
    def is_adjusting(self) -> bool:
        return bool(self._pages.get_current_page() == _ADJUST)

    def show(self) -> None:
        self._brighten.set_sensitive(not self._model.taken)
