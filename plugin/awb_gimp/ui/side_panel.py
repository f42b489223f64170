"""The settings beside the picture: the few that most photos need, and two folds with the rest."""

from collections.abc import Callable

from .. import arguments, catalog
from ..language import _
from ..libraries import Gimp, GLib
from .controls import choice_widget, option_widget
from .gallery import Gallery
from .gray_clicks import GrayClicks
from .light_sliders import LightSliders
from .method_panel import OptionRows, method_chooser
from .preview_model import PreviewModel, Result
from .remarks import figures_of, remarks_on
from .settings import Settings
from .toolkit import GAP, Gtk, column, fold, labelled, paragraph, scrolled
from .window_state import WindowState


class SidePanel:
    def __init__(
        self, model: PreviewModel, settings: Settings, state: WindowState, on_method: Callable[[str], None]
    ) -> None:
        self._model, config = model, settings.config
        self.clicks, self.gallery = GrayClicks(settings, model), Gallery(model, on_method)
        self._sliders, rows = LightSliders(config), OptionRows(settings)
        self._remarks, self._problem, self._canvas_remark = paragraph(), paragraph(), paragraph()
        self._figures = paragraph()
        for label in (self._remarks, self._problem, self._canvas_remark):
            label.set_no_show_all(True)
        strength = option_widget(config, catalog.merged_options()["strength"])
        self._adjustments = column(self._sliders.widget, strength, rows.usual)
        self._rare = rows.rare
        self.gallery_fold = fold(_("_All methods"), column(rows.help, self.gallery.widget))
        options_fold = fold(_("More optio_ns"), column(rows.rare, self._figures))
        state.follow("gallery", self.gallery_fold, "expanded", False)
        state.follow("options", options_fold, "expanded", False)
        inside = column(self._adjustments, self._remarks, self.clicks.widget, self.gallery_fold, options_fold)
        inside.set_border_width(GAP)
        window = scrolled(inside)
        for each in (self.gallery_fold, options_fold):
            each.connect_after("activate", lambda opened: _scroll_to(opened, window))

        labels = Gtk.SizeGroup(mode=Gtk.SizeGroupMode.HORIZONTAL)
        chooser = labelled(_("_Method"), method_chooser(settings, on_method), labels)
        self.widget = column(chooser, window, self._problem, self._canvas_remark)
        if not Gimp.Selection.is_empty(model.layer.get_image()):
            selection = choice_widget(config, "selection", arguments.SELECTIONS)
            self.widget.add(labelled(_("S_election"), selection, labels))
        self.widget.add(labelled(_("O_utput"), choice_widget(config, "output", arguments.OUTPUTS), labels))
        self.widget.set_hexpand(False)

    def show_light(self, result: Result) -> None:
        self._sliders.show(result.found, biased=not self._model.taken)

    def show(self, result: Result) -> None:
        model = self._model
        self.show_light(result)
        for widget in (self._adjustments, self._rare):
            widget.set_sensitive(not model.taken)
        self.clicks.update()
        self.gallery.mark(None if model.taken else model.method.id)
        self._figures.set_text(figures_of(result.found))
        _say(self._problem, result.problem, "<b>{}</b>")
        _say(self._remarks, "" if result.problem else "\n".join(remarks_on(model, result)))

    def remark_on_canvas(self, text: str) -> None:
        _say(self._canvas_remark, text, "<small>{}</small>")


def _say(label: Gtk.Label, text: str, form: str = "{}") -> None:
    markup = form.format(GLib.markup_escape_text(text))
    if label.get_label() != markup:
        label.set_markup(markup)
    label.set_visible(bool(text))


def _scroll_to(opened: Gtk.Expander, window: Gtk.ScrolledWindow) -> None:
    """Or a fold would open out of sight."""

    def scroll(_fold: Gtk.Widget, place: object) -> None:
        opened.disconnect(once)
        top, height = opened.get_allocation().y, opened.get_allocated_height()
        GLib.idle_add(window.get_vadjustment().clamp_page, top, top + height)

    once = opened.connect("size-allocate", scroll)
