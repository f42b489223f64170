"""The method, the sliders, and two folds with what few photos need."""

from collections.abc import Callable

from .. import arguments, catalog, version
from ..language import _
from ..libraries import GLib
from ..ui.bias import Bias
from ..ui.controls import option_widget
from ..ui.method_panel import OptionRows, method_chooser
from ..ui.settings import Settings
from ..ui.toolkit import GAP, Gtk, column, fold, labelled, paragraph, scrolled
from ..ui.window_state import WindowState
from .gallery import Gallery
from .light_sliders import LightSliders
from .light_tiles import LightTiles
from .nudges import nudge_buttons
from .preview_model import PreviewModel, Result
from .remarks import figures_of


class AdjustPage:
    def __init__(
        self,
        model: PreviewModel,
        settings: Settings,
        state: WindowState,
        guard: Callable[..., None],
        on_change: Callable[[], None],
        sharing: Gtk.Widget,
    ) -> None:
        """`guard` runs a function, and deals with a lost engine. `on_change` asks for a new picture."""

        def on_method(id: str) -> None:
            settings.measure_this_picture()
            settings.choose(id)

        self._model, config = model, settings.config
        self.gallery, self.lights = Gallery(model, on_method), LightTiles(model, on_change)
        self._sliders, rows = LightSliders(model.engine, guard), OptionRows(settings)
        self._figures = paragraph()
        strength = catalog.merged_options()["strength"]
        self._strength = option_widget(config, strength)
        self._taken_strength = option_widget(
            config, strength._replace(argument=arguments.CORRECTION_BIAS["strength"])
        )
        for slider in (self._strength, self._taken_strength):
            slider.set_no_show_all(True)
        self._own_options = rows.usual, rows.rare
        self.gallery_fold = fold(_("_All methods"), column(rows.help, self.gallery.widget))
        options_fold = fold(
            _("More optio_ns"), column(rows.rare, self._figures, paragraph(version.title(), dim=True))
        )
        state.follow("gallery", self.gallery_fold, "expanded", False)
        state.follow("options", options_fold, "expanded", False)
        inside = column(
            nudge_buttons(config),
            self.lights.widget,
            self._sliders.widget,
            self._strength,
            self._taken_strength,
            labelled(_("_Method"), method_chooser(settings, on_method)),
            rows.usual,
            self.gallery_fold,
            options_fold,
            sharing,
        )
        inside.set_border_width(GAP)
        self.widget = window = scrolled(inside)
        window.connect("style-updated", _keep_room_for_scrollbar)
        for each in (self.gallery_fold, options_fold):
            each.connect_after("activate", lambda opened: _scroll_to(opened, window))

    def show_light(self, result: Result) -> None:
        found, light = result.found, None
        self.lights.follow(found)
        if found and self.lights.light == "second":
            light = found["details"]["second_temperature"], found["details"]["second_tint"]
        elif found:
            light = found["temperature"], found["tint"]
        self._sliders.show(light, Bias(self._model.config, self.lights.light))

    def show(self, result: Result) -> None:
        model = self._model
        self._strength.set_visible(not model.taken)
        self._taken_strength.set_visible(bool(model.taken))
        for widget in self._own_options:
            widget.set_sensitive(model.follows_method)
        self.lights.paint()
        self.gallery.mark(model.method.id if model.follows_method else None)
        self._figures.set_text(figures_of(model, result.found))


def _keep_room_for_scrollbar(window: Gtk.ScrolledWindow) -> None:
    """Or the picture would shrink under the pointer whenever the page starts to scroll."""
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
