"""The main dialog: gallery, preview and options. It never touches the image."""

from typing import Any

from .. import arguments, catalog
from ..engine import Engine
from ..layers.balance import curves_notice
from ..layers.source import SourceLayer, check_unlocked
from ..libraries import Gimp, GLib
from ..problem import EngineLost, Problem
from . import toolkit
from .controls import choice_widget
from .gallery import THUMBNAIL, Gallery
from .method_panel import MethodPanel
from .split_view import SplitView
from .toolkit import Gdk, Gtk, Pango, column, labelled, row

# The room that the rest of the dialog, the window's frame and a task bar take on the screen.
_AROUND_PREVIEW = (700, 300)
_LARGEST_PREVIEW = (840, 600)
_BLUEST = 25000  # kelvin; beyond it the figure says little


def ask(
    procedure: Gimp.Procedure,
    config: Gimp.ProcedureConfig,
    engine: Engine,
    layers: list[Gimp.Layer],
    own_method: str | None,
) -> bool:
    for layer in layers:
        SourceLayer(layer, "ignore")  # what no setting can mend is said at once
    dialog = toolkit.new_dialog(procedure, config, "Auto White Balance")
    content = _Content(dialog, config, engine, layers)
    if own_method:
        content.panel.choose(own_method)
    try:
        content.refresh()
        accepted = not content.lost and toolkit.run(dialog, content.widget)
    finally:
        content.stop()
    if content.lost:
        raise content.lost
    return accepted


class _Content:
    def __init__(
        self, dialog: Gtk.Dialog, config: Gimp.ProcedureConfig, engine: Engine, layers: list[Gimp.Layer]
    ) -> None:
        self._dialog, self._config, self._engine, self._layers = dialog, config, engine, layers
        self.lost: EngineLost | None = None
        self._measured: tuple[str, bool] | None = None
        self._unpainted: list[str] = []
        self._refresh_job = self._gallery_job = 0
        room = _preview_room()
        self._shapes = {"large": _fitted(layers[0], room), "small": _fitted(layers[0], THUMBNAIL)}

        labels = Gtk.SizeGroup(mode=Gtk.SizeGroupMode.HORIZONTAL)
        self.panel = MethodPanel(config, labels)
        self._gallery = Gallery(self._shapes["small"], self.panel.choose)
        self._view = SplitView(self._shapes["large"], room, self._pick_gray)
        self._found, self._notice = (
            Gtk.Label(ellipsize=Pango.EllipsizeMode.END, max_width_chars=1) for _ in "12"
        )
        settings = column(self.panel.widget)
        if not Gimp.Selection.is_empty(layers[0].get_image()):
            settings.add(
                labelled("S_election", choice_widget(config, "selection", arguments.SELECTIONS), labels)
            )
        settings.add(labelled("O_utput", choice_widget(config, "output", arguments.OUTPUTS), labels))
        settings.set_hexpand(False)
        self.widget = row(
            self._gallery.widget,
            column(self._view.widget, self._found, self._notice, gap=2),
            settings,
            gap=12,
        )
        self._following = config.connect("notify", self._changed)

    def stop(self) -> None:
        self._config.disconnect(self._following)
        for job in (self._refresh_job, self._gallery_job):
            if job:
                GLib.source_remove(job)

    def _changed(self, *_: object) -> None:
        # One refresh serves all the changes that came while the last one ran.
        self._refresh_job = self._refresh_job or GLib.idle_add(self._refresh_when_idle)

    def _refresh_when_idle(self) -> bool:
        self._refresh_job = 0
        self.refresh()
        return False

    def refresh(self) -> None:
        method, output = self.panel.method, self._config.get_property("output")
        self._gallery.mark(method.id)
        found, slot = None, None
        try:
            self._measure()
            options = arguments.options_of(self._config, method, self._layers[0])
            if method.needs_gray and options["color"] is None and not self._subject.selected:
                raise Problem("Click something gray or white in the preview.")
            found, _ = self._engine.ask(
                "estimate", slot="preview", method=method.id, options=options, as_matrix=output == "filter"
            )
            slot = "preview"
            for layer in self._layers if output != "new-layer" else []:
                check_unlocked(layer)
            notice, ready = self._notice_for(found), True
        except EngineLost as lost:
            self._give_up(lost)
            return
        except Problem as problem:
            notice, ready = str(problem), False
        self._found.set_text(_describe(found) if found else "")
        self._notice.set_markup(
            ("<i>{}</i>" if ready else "<b>{}</b>").format(GLib.markup_escape_text(notice))
        )
        self._notice.set_tooltip_text(notice)
        self._dialog.set_response_sensitive(Gtk.ResponseType.OK, ready)
        try:
            self._view.show(after=self._picture("large", slot))
        except Problem as problem:
            self._give_up(EngineLost(str(problem)))

    def _measure(self) -> None:
        selection, with_filters = (
            self._config.get_property("selection"),
            self._config.get_property("output") == "filter",
        )
        wanted = selection, with_filters and bool(self._layers[0].get_filters())
        if wanted == self._measured:
            return
        self._measured = None
        self._unpainted.clear()
        try:
            self._subject, missed = SourceLayer(self._layers[0], selection), None
        except Problem as problem:  # show the picture all the same
            self._subject, missed = SourceLayer(self._layers[0], "ignore"), problem
        self._subject.describe(self._engine)
        self._subject.keep_previews(self._engine, self._shapes, wanted[1])
        self._view.show(before=self._picture("large", None))
        if missed:
            raise missed
        self._subject.measure(self._engine, wanted[1])
        self._measured, self._unpainted = wanted, list(catalog.methods())
        self._gallery_job = self._gallery_job or GLib.idle_add(
            self._paint_thumbnail, priority=GLib.PRIORITY_LOW
        )

    def _paint_thumbnail(self) -> bool:
        """One at a time, so that the dialog answers in between."""
        if self._unpainted and not self.lost:
            id = self._unpainted.pop(0)
            try:
                available = not catalog.methods()[id].needs_gray or self._subject.selected
                if available:
                    self._engine.ask("estimate", slot="gallery", method=id, options={})
                self._gallery.show(id, self._picture("small", "gallery" if available else None), available)
            except EngineLost as lost:
                self._give_up(lost)
            except Problem:
                pass  # choosing the method shows the reason
            return True
        self._gallery_job = 0
        return False

    def _pick_gray(self, x: int, y: int) -> None:
        try:
            light = self._engine.ask("pick", preview="large", x=x, y=y)[0]["light"]
        except EngineLost as lost:
            self._give_up(lost)
            return
        if light:
            self.panel.choose("gray-point")
            self._config.set_property("color", arguments.color_from_light(light, self._layers[0]))

    def _picture(self, preview: str, slot: str | None) -> bytes:
        return self._engine.ask("show", preview=preview, slot=slot)[1][0]

    def _notice_for(self, found: dict[str, Any]) -> str:
        if self._config.get_property("output") == "filter" and not found["matrix"]:
            return curves_notice(self.panel.method)
        details = [
            str(value) if name == "note" else f"{name.replace('_', ' ')}: {_short(value)}"
            for name, value in found["details"].items()
        ]
        if len(self._layers) > 1:
            details.append(f"the first of {len(self._layers)} layers, each balanced by itself")
        text = " · ".join(details) or "Click something gray or white in the picture to balance on it."
        return text[:1].upper() + text[1:]

    def _give_up(self, lost: EngineLost) -> None:
        self.lost = lost
        self._dialog.response(Gtk.ResponseType.CANCEL)


def _describe(found: dict[str, Any]) -> str:
    red, green, blue = found["gains"]
    kelvin = found["temperature"]
    temperature = f"over {_BLUEST} K" if kelvin > _BLUEST else f"{round(kelvin, -1):.0f} K"
    light = f"Light: {temperature}, tint {round(found['tint']):+d}"
    return f"{light}     Gains: red {red:.2f}, green {green:.2f}, blue {blue:.2f}"


def _short(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.3g}" if isinstance(value, float) else str(value)


def _preview_room() -> tuple[int, int]:
    display = Gdk.Display.get_default()
    screen = (display.get_primary_monitor() or display.get_monitor(0)).get_geometry()
    return (
        min(max(screen.width - _AROUND_PREVIEW[0], 320), _LARGEST_PREVIEW[0]),
        min(max(screen.height - _AROUND_PREVIEW[1], 240), _LARGEST_PREVIEW[1]),
    )


def _fitted(layer: Gimp.Layer, room: tuple[int, int]) -> tuple[int, int]:
    scale = min(room[0] / layer.get_width(), room[1] / layer.get_height())
    return max(round(layer.get_width() * scale), 1), max(round(layer.get_height() * scale), 1)
