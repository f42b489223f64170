"""The settings beside the picture: the few that most photos need, and two folds with the rest."""

from collections.abc import Callable

from .. import arguments, catalog, version
from ..language import _
from ..libraries import Gimp, GLib
from ..ui.bias import Bias
from ..ui.controls import choice_widget, option_widget
from ..ui.method_panel import OptionRows, method_chooser
from ..ui.settings import Settings
from ..ui.toolkit import GAP, Gtk, column, fold, labelled, paragraph, scrolled
from ..ui.window_state import WindowState
from .gallery import Gallery
from .know_row import KnowRow
from .light_sliders import LightSliders
from .light_tiles import LightTiles
from .preview_model import PreviewModel, Result
from .remarks import figures_of, remarks_on


class SidePanel:
    def __init__(
        self,
        model: PreviewModel,
        settings: Settings,
        state: WindowState,
        guard: Callable[..., None],
        on_change: Callable[[], None],
    ) -> None:
        """`guard` runs a function, and deals with a lost engine. `on_change` asks for a new picture."""

        def on_method(id: str) -> None:
            settings.measure_this_picture()
            settings.choose(id)

        self._model, config = model, settings.config
        self.know, self.gallery = KnowRow(settings, model, guard), Gallery(model, on_method)
        self.lights = LightTiles(model, on_change)
        self._sliders, rows = LightSliders(model.engine, guard), OptionRows(settings)
        self._remarks, self._problem, self._canvas_remark = paragraph(), paragraph(), paragraph()
        self._figures = paragraph()
        for label in (self._remarks, self._problem, self._canvas_remark):
            label.set_no_show_all(True)
        self._strength = option_widget(config, catalog.merged_options()["strength"])
        self._own_options = rows.usual, rows.rare
        self.gallery_fold = fold(_("_All methods"), column(rows.help, self.gallery.widget))
        options_fold = fold(
            _("More optio_ns"), column(rows.rare, self._figures, paragraph(version.title(), dim=True))
        )
        state.follow("gallery", self.gallery_fold, "expanded", False)
        state.follow("options", options_fold, "expanded", False)
        inside = column(
            self.lights.widget,
            self._sliders.widget,
            self._strength,
            rows.usual,
            self._remarks,
            self.know.widget,
            self.gallery_fold,
            options_fold,
        )
        inside.set_border_width(GAP)
        window = scrolled(inside)
        window.connect("realize", _keep_room_for_scrollbar)
        for each in (self.gallery_fold, options_fold):
            each.connect_after("activate", lambda opened: _scroll_to(opened, window))

        self._labels = labels = Gtk.SizeGroup(mode=Gtk.SizeGroupMode.HORIZONTAL)
        chooser = labelled(_("_Method"), method_chooser(settings, on_method), labels)
        self.widget = column(chooser, window, self._problem, self._canvas_remark)
        self.widget.set_hexpand(False)

    def ask_for_output(self) -> None:
        """Adds the rows that say where the result goes."""
        config, labels = self._model.config, self._labels
        if not Gimp.Selection.is_empty(self._model.layer.get_image()):
            selection = choice_widget(config, "selection", arguments.SELECTIONS)
            self.widget.add(labelled(_("S_election"), selection, labels))
        self.widget.add(labelled(_("O_utput"), choice_widget(config, "output", arguments.OUTPUTS), labels))

    def show_light(self, result: Result) -> None:
        found, reading = result.found, None
        self.lights.follow(found)
        if found and self.lights.light == "second":
            reading = found["details"]["second_temperature"], found["details"]["second_tint"]
        elif found:
            reading = found["temperature"], found["tint"]
        self._sliders.show(reading, Bias(self._model.config, self.lights.light))

    def show(self, result: Result) -> None:
        model = self._model
        self._strength.set_sensitive(not model.taken)
        for widget in self._own_options:
            widget.set_sensitive(model.follows_method)
        self.lights.paint()
        self.gallery.mark(model.method.id if model.follows_method else None)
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


def _keep_room_for_scrollbar(window: Gtk.ScrolledWindow) -> None:
    """Or the picture would shrink under the pointer whenever a remark makes the panel scroll."""
    widths = (
        each.get_preferred_width().minimum_width for each in (window.get_child(), window.get_vscrollbar())
    )
    window.set_size_request(sum(widths), -1)


def _scroll_to(opened: Gtk.Expander, window: Gtk.ScrolledWindow) -> None:
    """Or a fold would open out of sight."""

    def scroll(_fold: Gtk.Widget, place: object) -> None:
        opened.disconnect(once)
        top, height = opened.get_allocation().y, opened.get_allocated_height()
        GLib.idle_add(window.get_vadjustment().clamp_page, top, top + height)

    once = opened.connect("size-allocate", scroll)
