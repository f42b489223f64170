"""The main dialog. It leaves its answer in the config, and the image as it found it."""

from collections.abc import Iterator
from functools import partial

from .. import arguments, catalog
from ..engine import Engine
from ..language import _
from ..layers.source import SourceLayer
from ..libraries import Gimp, GObject
from ..ui import bias, toolkit
from ..ui.jobs import Jobs
from ..ui.settings import Settings
from ..ui.toolkit import Gtk, column, row
from ..ui.window_state import WindowState
from .canvas_preview import CanvasPreview, remove_leftovers
from .choices import Choice, ChoiceRow
from .nudges import nudge_buttons
from .picture_area import Marks
from .picture_view import PictureView
from .placement import place
from .preview_model import RESULT, VIEW, PreviewModel, Result
from .sharing_menu import SharingMenu
from .side_panel import SidePanel
from .undo import Undo
from .view_bar import ViewBar
from .viewport import Viewport

_SLIDERS = ("strength", *bias.ARGUMENTS)
_SHARPEN_DELAY, _CANVAS_DELAY = 150, 60  # milliseconds; the dialog's own picture goes first
_SLIDER_REST = 120  # milliseconds that a slider stands still before the rest of the dialog follows


def ask(
    procedure: Gimp.Procedure,
    config: Gimp.ProcedureConfig,
    engine: Engine,
    layers: list[Gimp.Layer],
    own_method: str | None,
) -> bool:
    for layer in layers:
        SourceLayer(layer, "ignore")  # what no setting can mend is said at once
        remove_leftovers(layer)
    model, settings, state = PreviewModel(engine, config, layers), Settings(config), WindowState()
    # The first release had no readings to start at, so the bias that it left behind is a deliberate one.
    has_been_used = f"used {procedure.get_name()}"
    if state.get(has_been_used, False):
        settings.clear_bias()
    _start_on(model, settings, own_method)
    dialog = toolkit.new_dialog(procedure, config, _("Auto White Balance"))  # Reset leads back to here
    accepted = _run(dialog, model, settings, state, changes_image=True)
    if accepted:
        state.set(has_been_used, True)
        state.save()
    return accepted


def ask_for_correction(
    procedure: Gimp.Procedure,
    config: Gimp.ProcedureConfig,
    engine: Engine,
    layer: Gimp.Layer,
    start: str,
    parent: Gtk.Window,
    title: str,
) -> str | None:
    """The dialog over another window, opened on the correction `start`, or else on Auto.

    Returns the result as compact JSON, or None after Cancel.
    """
    config.set_property("output", "new-layer")  # which no lock forbids
    config.set_property("selection", "ignore")
    config.set_property(arguments.CORRECTION, start)
    model, dialog = PreviewModel(engine, config, [layer]), toolkit.new_dialog(procedure, config, title)
    dialog.set_properties(transient_for=parent, modal=True)
    if not _run(dialog, model, Settings(config), WindowState(), changes_image=False):
        return None
    return model.stored() if model.run().found else None


def _run(
    dialog: Gtk.Dialog, model: PreviewModel, settings: Settings, state: WindowState, changes_image: bool
) -> bool:
    place(dialog, state)
    content = _Content(dialog, model, settings, state, changes_image)
    try:
        accepted = toolkit.run(dialog, content.widget, content.view.widget, before_closing=content.close)
    finally:
        state.save()
    if content.jobs.failure:
        raise content.jobs.failure
    return accepted


def _start_on(model: PreviewModel, settings: Settings, own_method: str | None) -> None:
    """As the dialog was left, but for what belonged to that photo; or on the layer's own filter."""
    config, ours = model.config, model.our_filter
    settings.forget_the_photo()
    if settings.method.id == catalog.CHART:  # few photos of a shoot hold one
        settings.choose(catalog.AUTO)
    if ours:
        config.set_property("output", "filter")
        config.set_property("selection", ours.selection)
        if ours.method in catalog.methods():
            settings.adopt(ours.method, ours.options, model.layer)
        elif not own_method:
            config.set_property(arguments.CORRECTION, ours.settings.get(arguments.CORRECTION, ""))
    if own_method:
        settings.choose(own_method)


class _Content:
    def __init__(
        self,
        dialog: Gtk.Dialog,
        model: PreviewModel,
        settings: Settings,
        state: WindowState,
        changes_image: bool,
    ) -> None:
        self._dialog, self._model, self._settings = dialog, model, settings
        self._result, self._original = Result(None), b""
        self._choices_of = self._gallery_of = 0  # which measurement their tiles show
        self.jobs = Jobs(on_failure=lambda: dialog.response(Gtk.ResponseType.CANCEL))
        self._canvas = CanvasPreview(model)
        self.view = PictureView(
            Viewport(*model.source.whole[2:]),
            on_moved=lambda: self.jobs.soon("view", self._show_picture),
            on_pick=partial(self.jobs.now, self._pick),
            on_corner=lambda corner, spot: self._panel.know.chart.move(corner, spot),
        )
        self._bar = ViewBar(self.view, state, self._changed, has_canvas=changes_image)
        self._choices = ChoiceRow(model, self._choose_result)
        self._panel = SidePanel(model, settings, state, self.jobs.now, self._changed)
        if changes_image:
            self._panel.ask_for_output()
        self._panel.gallery_fold.connect("notify::expanded", lambda *_: self._paint_tiles())
        self._sharing = SharingMenu(dialog, model, state, self.jobs.now)
        self._panel.widget.add(self._sharing.widget)
        self._undo = Undo(dialog, model.config, self.jobs)
        results = row(self._choices.widget)
        for widget in (self._undo.widget, nudge_buttons(model.config)):
            results.pack_end(widget, False, False, 0)
        self.widget = row(column(self.view.widget, self._bar.widget, results), self._panel.widget)
        self._following = model.config.connect("notify", self._setting_changed)
        self._changed()

    def close(self) -> None:
        self.jobs.stop()
        self._model.config.disconnect(self._following)
        self._canvas.remove()

    def _changed(self) -> None:
        self.jobs.soon("refresh", self._refresh)

    def _setting_changed(self, _config: Gimp.ProcedureConfig, setting: GObject.ParamSpec) -> None:
        if setting.name in _SLIDERS and self._result.found and not self._result.problem:
            self.jobs.soon("slide", self._slide)
        else:
            self._changed()

    def _slide(self) -> None:
        if self.jobs.is_waiting("refresh"):  # more than a slider has changed
            return
        self._result = self._model.run_again(self._result)
        self._panel.show_light(self._result)
        self._draw(quickly=True)
        for name in ("canvas", "sharpen"):
            self.jobs.cancel(name)
        self.jobs.after_rest("rest", self._slider_rests, _SLIDER_REST)

    def _slider_rests(self) -> None:
        if not self.jobs.is_waiting("refresh"):
            self._draw(quickly=False)
            self._show_the_rest()

    def _refresh(self) -> None:
        self.jobs.cancel("slide")  # this does its work too, and may find that there is no result to move
        self._result = self._model.run()
        self._panel.show_light(self._result)
        self._panel.know.show(self._result.found)
        self._show_picture(quickly=True)
        self._show_the_rest()

    def _show_the_rest(self) -> None:
        model, result = self._model, self._result
        self._panel.show(result)
        self._choices.mark(model.method.id if model.follows_method else "", model.options())
        self._undo.note()
        self._sharing.update(has_result=result.found is not None)
        self._dialog.set_response_sensitive(Gtk.ResponseType.OK, not result.problem)
        self.jobs.stepwise("canvas", self._show_on_canvas(), _CANVAS_DELAY)
        self._paint_tiles()

    def _show_picture(self, quickly: bool = False) -> None:
        if self._model.measurements and self._model.layer.is_valid():
            self._draw(quickly)
        else:
            self._changed()

    def _draw(self, quickly: bool) -> None:
        model, viewport = self._model, self.view.viewport
        slot = RESULT if self._result.found else None
        if model.frame(VIEW, viewport.region, viewport.size):
            self._original, quickly = b"", False
        if self._bar.wants_original and not self._original:
            self._original = model.picture(VIEW, None)
        light = self._panel.lights.outlined
        draft = model.draft(slot) if quickly and light == "all" else None
        self.jobs.cancel("sharpen")
        if draft:
            self.jobs.soon("sharpen", self._show_picture, _SHARPEN_DELAY)
        if light == "all":
            shown = draft or model.picture(VIEW, slot)
        else:
            shown = model.where_falls(VIEW, second=light == "second")
        know = self._panel.know
        marks = Marks(know.clicks.spots, know.chart.corners, know.chart.patches)
        self.view.show(shown, self._original, self._bar.split, marks)
        self._bar.update()

    def _show_on_canvas(self) -> Iterator[None]:
        result = self._result if self._bar.wants_canvas else Result(None)
        if not self._model.layer.is_valid():
            self._changed()
            return
        yield
        yield from self._canvas.show(result, self._panel.remark_on_canvas)

    def _paint_tiles(self) -> None:
        latest = self._model.measurements
        if not self._model.is_measured:
            self.jobs.cancel("choices")
            self.jobs.cancel("gallery")
            return
        if self._choices_of != latest:
            self._choices_of = latest
            self.jobs.stepwise("choices", self._choices.paint())
        if self._gallery_of != latest and self._panel.gallery_fold.get_expanded():
            self._gallery_of = latest
            self.jobs.stepwise("gallery", self._panel.gallery.paint())

    def _choose_result(self, choice: Choice) -> None:
        self._settings.measure_this_picture()
        self._settings.adopt(choice.method, choice.options, self._model.layer)

    def _pick(self, x: int, y: int) -> None:
        if self._model.is_measured and self.view.area.after:
            self._panel.know.click(x, y, self.view.viewport.spot_at((x, y)))
